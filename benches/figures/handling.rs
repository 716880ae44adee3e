//! The steps of a pull, and settling after one.

use crate::solids::Solid;
use crate::{median, timed};
use anyhow::Result;
use isomarch::Control;
use isomarch::internal::document::State;
use isomarch::internal::energy::hand::Aim;
use isomarch::internal::geometry::{centroid, perpendicular, size};
use isomarch::internal::io::{self, Scene};

/// The hand goes this part of the shape's size towards its middle, in so many steps, at each of so many vertices.
const REACH: f64 = 0.15;
const STEPS: u32 = 30;
const VERTICES: usize = 5;

pub fn handling() -> Result<()> {
    let pebble = |frequency: usize| {
        let solid = Solid::pebble(frequency, 0.1);
        Scene::new(solid.framework(), Some(solid.shape))
    };
    report("blossom", io::open("blossom".as_ref())?, "target 4")?;
    report("a pebble", pebble(7), "target 16")?;
    report("a pebble", pebble(17), "no target")?;
    for path in std::env::var_os("ISOMARCH_MESHES").iter().flat_map(std::env::split_paths) {
        let scene = io::open(&path)?;
        report(&scene.name.clone(), scene, "spot's target 60")?;
    }
    Ok(())
}

pub fn report(name: &str, scene: Scene, target: &str) -> Result<()> {
    let control = &Control::default();
    let state = State::open(scene, control);
    let shape = state.positions();
    let free: Vec<usize> = (0..shape.len()).filter(|&vertex| !state.framework().is_pinned(vertex)).collect();
    let mut steps = Vec::new();
    let mut releases = Vec::new();
    for vertex in (0..VERTICES).map(|index| free[(2 * index + 1) * free.len() / (2 * VERTICES)]) {
        let mut pull = state.grab(vertex, None, control)?;
        let way = (centroid(shape) - shape[vertex]).normalize() * (REACH * size(shape));
        for step in 1..=STEPS {
            let aim = Aim {
                point: shape[vertex] + way * (f64::from(step) / f64::from(STEPS)),
                depth: Some(perpendicular(&way)),
            };
            steps.push(timed(1, || pull.step(&aim, control)).0);
        }
        let mut held = Some(pull);
        releases.push(timed(1, || held.take().map(|pull| state.let_go(pull, control))).0);
    }
    let [slowest_step, slowest_release] = [&steps, &releases].map(|times| times.iter().copied().fold(0.0, f64::max));
    println!(
        "handling  {name}, {} vertices: a step {:.1} ms ({target}), the slowest {slowest_step:.1}; settling {:.0} ms, the slowest {slowest_release:.0} (target 300 up to 500 vertices)",
        shape.len(),
        median(steps),
        median(releases)
    );
    Ok(())
}
