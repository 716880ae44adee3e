//! Load paths: the star dome's, and those of domes of many joints.

use crate::timed;
use anyhow::{Result, ensure};
use isomarch::{Control, Embedding, Framework, LoadOptions, Scene};
use std::collections::HashMap;

pub fn loading() -> Result<()> {
    for (name, target) in [("star-dome", " (target 20)"), ("kresling-press", "")] {
        report(name, &Scene::open(name)?, target)?;
    }
    for (rings, target) in [(9, ""), (18, " (target 3000)"), (36, "")] {
        report("a dome", &dome(rings)?, target)?;
    }
    Ok(())
}

/// A hexagon of triangles on a sphere, with its rim pinned and a force on its crown.
fn dome(rings: i32) -> Result<Scene> {
    let ring = |(i, j): (i32, i32)| i.abs().max(j.abs()).max((i + j).abs());
    let grid = (-rings..=rings).flat_map(|i| (-rings..=rings).map(move |j| (i, j)));
    let cells: Vec<_> = grid.filter(|&cell| ring(cell) <= rings).collect();
    let number: HashMap<_, _> = cells.iter().copied().zip(0..).collect();
    let place = |&(i, j): &(i32, i32)| {
        let x = (f64::from(i) + f64::from(j) / 2.0) / f64::from(rings);
        let y = f64::from(j) * 0.75f64.sqrt() / f64::from(rings);
        [x, y, (2.0 - x * x - y * y).sqrt()]
    };
    let shape: Vec<_> = cells.iter().map(place).collect();
    let bars = cells.iter().flat_map(|&(i, j)| [(i + 1, j), (i, j + 1), (i - 1, j + 1)].map(|other| ((i, j), other)));
    let bars: Vec<_> = bars.filter_map(|(own, other)| Some([number[&own], *number.get(&other)?])).collect();
    let rim = cells.iter().filter(|&&cell| ring(cell) == rings);
    let pins: Vec<_> = rim.map(|cell| (number[cell], place(cell))).collect();
    let framework = Framework::from_shape(&shape, &[], &bars)?.with_pins(&pins)?;
    let shape = Embedding::measure(&framework, &shape)?;
    Ok(Scene::new(framework).with_shape(&shape)?.with_forces(&[(number[&(0, 0)], [0.0, 0.0, -1.0])])?)
}

fn report(name: &str, scene: &Scene, target: &str) -> Result<()> {
    let vertices = scene.framework().vertex_count();
    let runs = if vertices < 100 { 15 } else { 1 };
    let (time, path) = timed(runs, || isomarch::load(scene, &LoadOptions::default(), &Control::default()));
    let path = path?;
    ensure!(path.halt().is_none(), "{name} did not reach its goal");
    let frames = path.frames().len();
    println!(
        "loading   {name}, {vertices} joints: {time:.1} ms{target} for {frames} frames and {} critical points, {:.2} ms a frame",
        path.critical_points().len(),
        time / frames as f64
    );
    Ok(())
}
