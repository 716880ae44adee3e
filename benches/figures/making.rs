//! Flattening and unfolding 10,000 faces.

use crate::solids::Solid;
use crate::{grid, timed};
use anyhow::{Context, Result};
use isomarch::Control;
use isomarch::internal::generation::Layout;
use isomarch::internal::make::flatten::sheet::flatten;
use isomarch::internal::make::net::pages::print;
use isomarch::internal::make::net::paper::Paper;

pub fn making() -> Result<()> {
    let control = &Control::default();
    let lily = grid("calla-lily", Layout::Regular, 101, 51)?;
    let pebble = Solid::pebble(23, 0.1);
    let meshes = [
        ("an open lily", &*lily.framework, lily.target.context("no target")?.to_vec()),
        ("a closed pebble", &pebble.framework(), pebble.shape.clone()),
    ];
    for (name, framework, shape) in meshes {
        let (flattening, sheet) = timed(3, || flatten(framework, &Default::default(), None, control));
        let in_millimetres = framework.scaled(100.0)?;
        let paper = Paper::new(Paper::NAMED[0].1, true);
        let (unfolding, net) = timed(3, || print(&in_millimetres, &shape, paper, &Default::default(), name, control));
        let [least, most] = sheet?.range();
        let net = net?;
        println!(
            "making    {name}, {} faces: flattened in {flattening:.0} ms (target 1000), to a range of {:.2}; unfolded in {unfolding:.0} ms (target 5000), to {} pieces on {} pages",
            framework.faces().len(),
            most / least,
            net.net.pieces.len(),
            net.pages.len()
        );
    }
    Ok(())
}
