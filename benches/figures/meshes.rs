//! Meshes that no march reaches: solving, flipping, and how the cost grows.

use crate::solids::Solid;
use crate::{median, peak_megabytes, timed};
use anyhow::Result;
use isomarch::internal::document::{Edit, State};
use isomarch::internal::geometry::align::{Mirror, aligned};
use isomarch::internal::geometry::{Point, farthest_apart, size};
use isomarch::internal::io::{self, Scene};
use isomarch::internal::use_cases::counting::pick;
use isomarch::{Control, Framework, Options, Pick};
use std::process::Command;

pub const CHILD: &str = "--pebble-child";

pub fn meshes() -> Result<()> {
    for path in std::env::var_os("ISOMARCH_MESHES").iter().flat_map(std::env::split_paths) {
        let scene = io::open(&path)?;
        report(&scene.name, 3, &scene.framework, scene.target.as_deref())?;
        gallery(scene)?;
    }
    let torus = Solid::torus(50, 20);
    report("a torus", 3, &torus.framework(), Some(&torus.shape))?;
    flips()?;
    let mut before: Option<[f64; 2]> = None;
    for frequency in [22, 71] {
        let output = Command::new(std::env::current_exe()?).args([CHILD, &frequency.to_string()]).output()?;
        let text = String::from_utf8(output.stdout)?;
        let (line, figures) = text.split_once('\n').unwrap_or_default();
        let [time, megabytes]: [f64; 2] = serde_json::from_str(figures)?;
        let growth = before
            .replace([time, megabytes])
            .map(|[t, m]| format!("; {:.0} and {:.0} times the last (targets 25 and 15)", time / t, megabytes / m));
        println!("{line}, {megabytes:.0} MB{}", growth.unwrap_or_default());
    }
    Ok(())
}

/// In a process of its own, so that its peak memory is its own.
pub fn pebble_child(frequency: usize) -> Result<()> {
    let pebble = Solid::pebble(frequency, 0.1);
    let time = report("a pebble", 1, &pebble.framework(), Some(&pebble.shape))?;
    println!("{}", serde_json::json!([time, peak_megabytes()]));
    Ok(())
}

/// Solves from the lengths, prints how near that came to the `truth`, and gives the time.
fn report(name: &str, runs: usize, framework: &Framework, truth: Option<&[Point]>) -> Result<f64> {
    let options = Options::default().with_best_fit(true);
    let (time, solution) = timed(runs, || isomarch::solve_with(framework, options, &Control::default()));
    let shape = solution?.embedding;
    let distance = truth.map(|truth| {
        let found = aligned(shape.positions(), truth, Mirror::Forbidden);
        let squares: f64 = found.iter().zip(truth).map(|(p, q)| (p - q).norm_squared()).sum();
        format!(", {:.1e} of its size off", (squares / truth.len() as f64).sqrt() / size(truth))
    });
    let count = framework.vertex_count();
    let strain = shape.max_length_error();
    println!("meshes    {name}, {count} vertices: {time:.0} ms, strain {strain:.1e}{}", distance.unwrap_or_default());
    Ok(time)
}

fn flips() -> Result<()> {
    let pebble = Solid::pebble(7, 0.1);
    let state = State::open(Scene::new(pebble.framework(), Some(pebble.shape)), &Control::default());
    let flip = |vertex| state.apply(Edit::Flip { vertices: vec![vertex], repair: true }, &Control::default());
    let (times, outcomes): (Vec<f64>, Vec<_>) =
        (0..state.positions().len()).step_by(5).map(|v| timed(1, || flip(v))).unzip();
    let made: Vec<_> = outcomes.iter().flatten().collect();
    let exact = made.iter().filter(|outcome| outcome.state.is_embedding()).count();
    let slowest = times.iter().copied().fold(0.0, f64::max);
    println!(
        "meshes    {} flips of a pebble, {} vertices: {:.0} ms (target 30), the slowest {slowest:.0} ms; {exact} exact, {} strained",
        outcomes.len(),
        state.positions().len(),
        median(times),
        made.len() - exact
    );
    Ok(())
}

/// Six varied shapes of a surface, with how far each is from the nearest of the others.
fn gallery(scene: Scene) -> Result<()> {
    if scene.framework.is_bare() {
        return Ok(());
    }
    let control = &Control::default();
    let (time, picked) = timed(1, || pick(&State::open(scene.clone(), control), Pick::Varied, 6, control));
    let entries = picked?.entries.unwrap_or_default();
    let figures = entries.iter().map(|entry| {
        let own = entry.shape.positions();
        let others = entries.iter().filter(|other| other.shape != entry.shape);
        let nearest = others.map(|other| farthest_apart(own, other.shape.positions())).fold(f64::INFINITY, f64::min);
        format!("{:.0}% apart at a strain of {:.0e}", 100.0 * nearest / size(own), entry.shape.max_length_error())
    });
    println!(
        "meshes    {}, varied: {time:.0} ms (target 10000); {}",
        scene.name,
        figures.collect::<Vec<_>>().join(", ")
    );
    Ok(())
}
