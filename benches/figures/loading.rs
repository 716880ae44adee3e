//! Load paths: the star dome's, and those of domes of many joints.

use crate::solids::Solid;
use crate::timed;
use anyhow::{Result, ensure};
use isomarch::internal::design::targets::rim;
use isomarch::internal::model::Parts;
use isomarch::{Control, Embedding, LoadOptions, Scene};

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
    let Solid { shape, faces } = Solid::hexagon(rings, |x, y| (2.0 - x * x - y * y).sqrt());
    let surface = Parts::measured(&shape, faces, []).build()?;
    let bars: Vec<_> = surface.edges().iter().map(|edge| edge.ends).collect();
    let pins = rim(&surface).into_iter().map(|vertex| (vertex, shape[vertex])).collect();
    let framework = Parts { pins, ..Parts::measured(&shape, Vec::new(), bars) }.build()?;
    let crown = shape.len() / 2;
    let shape = Embedding::new(&framework, shape);
    Ok(Scene::new(framework).with_shape(&shape)?.with_forces(&[(crown, [0.0, 0.0, -1.0])])?)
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
