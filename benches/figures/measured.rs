//! Lengths with errors in them, and a long braced tube.

use crate::solids::Solid;
use crate::timed;
use anyhow::{Context, Result};
use isomarch::internal::energy::stretch::fit_lengths;
use isomarch::internal::generation::noise::Noise;
use isomarch::internal::generation::{Layout, Recipe};
use isomarch::internal::geometry::{Point, farthest_apart};
use isomarch::internal::io::{self, Scene};
use isomarch::{Control, Embedding, Framework, Options};

pub fn measured() -> Result<()> {
    let ruffle = io::open("ruffle-12".as_ref())?.recipe.context("ruffle-12 is generated")?;
    let ring = Scene::generate(Recipe { layout: Layout::I4, around: 256, rows: 5, ..ruffle })?;
    for (name, scene) in [("calla-lily", io::open("calla-lily".as_ref())?), ("an I4 ring of 256", ring)] {
        [1e-6, 1e-5, 1e-4].into_iter().try_for_each(|deviation| best_fit(name, &scene, deviation))?;
    }
    deviations()?;
    [30, 300, 3000].into_iter().try_for_each(tube)
}

fn best_fit(name: &str, scene: &Scene, deviation: f64) -> Result<()> {
    let control = &Control::default();
    let truth = scene.target.as_deref().context("a generated scene has a target")?;
    let noisy = Noise { deviation, seed: 1, ..Noise::default() }.applied(&scene.framework, truth)?;
    let mut known = truth.to_vec();
    fit_lengths(&noisy, &mut known, control);
    let (time, found) = timed(1, || isomarch::solve_with(&noisy, Options::default().with_best_fit(true), control));
    let found = found?;
    let squares = |shape: &[Point]| noisy.edges().iter().map(|edge| noisy.strain(edge, shape).powi(2)).sum::<f64>();
    println!(
        "measured  {name} with noise of {deviation:e}: {time:.0} ms, {:.2} times the squared error of a fit from the truth, {:.1e} from the truth{}",
        squares(found.embedding.positions()) / squares(&known),
        farthest_apart(found.embedding.positions(), truth),
        if found.rival.is_some() { ", with a rival" } else { "" }
    );
    Ok(())
}

fn deviations() -> Result<()> {
    let solid = Solid::pebble(10, 0.1);
    let framework: Framework = solid.framework();
    let shape = Embedding::new(&framework, solid.shape);
    let (time, found) = timed(3, || isomarch::deviations(&framework, Some(&shape), 0.001, &Control::default()));
    println!("measured  the deviations of {} joints: {time:.0} ms (target 1000)", found?.vertices.len());
    Ok(())
}

/// A cylinder of 32 vertices a row, with square cells.
fn tube(rows: usize) -> Result<()> {
    let recipe = serde_json::json!({
        "source": { "surface": ["cos(u)", "sin(u)", "v"] }, "topology": "ring", "layout": "braced", "around": 32, "rows": rows,
        "across": ["0", "2 pi"], "along": ["0", format!("{} pi / 16", rows - 1)],
    });
    let framework = Scene::generate(serde_json::from_value(recipe)?)?.framework;
    let (time, shape) = timed(3, || isomarch::solve(&framework, &Control::default()));
    println!(
        "measured  a braced tube of 32 by {rows}: {time:.0} ms, to a length error of {:.0e}",
        shape?.max_length_error()
    );
    Ok(())
}
