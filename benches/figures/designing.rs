//! Lengths that a dome and a saddle share, and a bilayer that grows into z = xy.

use crate::solids::Solid;
use crate::timed;
use anyhow::{Context, Result};
use isomarch::internal::design::sharing::{Limits, shared};
use isomarch::internal::geometry::farthest_apart;
use isomarch::{Control, Process};

pub fn designing() -> Result<()> {
    let control = &Control::default();
    for (rings, runs, target) in [(6, 7, 200), (25, 1, 10_000)] {
        let dome = Solid::hexagon(rings, |x, y| 0.3 * (1.0 - x * x - y * y));
        let saddle = Solid::hexagon(rings, |x, y| 0.3 * (x * x - y * y));
        let framework = dome.framework();
        let targets = [dome.shape.clone(), saddle.shape.clone()];
        let (sharing, shapes) = timed(runs, || shared(&framework, &targets, &Limits::default(), control));
        let moved =
            shapes?.iter().zip(&targets).map(|(shape, target)| farthest_apart(shape, target)).fold(0.0, f64::max);
        let (whole, design) =
            timed(1, || isomarch::design(&[dome.scene(), saddle.scene()], &Default::default(), control));
        println!(
            "designing a dome and a saddle, {} vertices: lengths shared in {sharing:.0} ms (target {target}), by moving up to {moved:.3}; the whole report in {whole:.0} ms. {}",
            dome.shape.len(),
            design?.remarks[0]
        );
    }

    let saddle = Solid::hexagon(41, |x, y| x * y);
    let scene = saddle.scene();
    let (designing, product) = timed(3, || isomarch::make(&scene, Process::bilayer(None, None), control));
    let product = product?;
    let (growing, grown) = timed(1, || product.regrow(control));
    println!(
        "designing a bilayer of {} faces: designed in {designing:.0} ms (target 2000); regrown in {growing:.0} ms (target 15000), to {:.1e} of its size",
        saddle.faces.len(),
        grown?.first().context("nothing grew")?.distance
    );
    Ok(())
}
