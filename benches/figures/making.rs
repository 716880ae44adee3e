//! Flattening and unfolding 10,000 faces, and ten times as many.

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
    let mut meshes = Vec::new();
    for (around, rows) in [(101, 51), (317, 159)] {
        let lily = grid("calla-lily", Layout::Regular, around, rows)?;
        meshes.push(("an open lily", (*lily.framework).clone(), lily.target.context("no target")?.to_vec()));
    }
    for pebble in [23, 71].map(|divisions| Solid::pebble(divisions, 0.1)) {
        meshes.push(("a closed pebble", pebble.framework(), pebble.shape));
    }
    for (name, framework, shape) in meshes {
        let (flattening, sheet) = timed(3, || flatten(&framework, &Default::default(), None, control));
        // A face keeps its size on paper, so that the larger mesh has as much room for its tabs and labels.
        let in_millimetres = framework.scaled((framework.faces().len() as f64).sqrt())?;
        let paper = Paper::new(Paper::NAMED[0].1, true);
        let (unfolding, net) = timed(3, || print(&in_millimetres, &shape, paper, &Default::default(), name, control));
        let [least, most] = sheet?.range();
        let net = net?;
        println!(
            "making    {name}, {} faces: flattened in {flattening:.0} ms, to a range of {:.2}; unfolded in {unfolding:.0} ms, to {} pieces on {} pages",
            framework.faces().len(),
            most / least,
            net.net.pieces.len(),
            net.pages.len()
        );
    }
    println!("making    targets: 1000 ms and 5000 ms for 10,000 faces, and 15 times the time for 100,000");
    Ok(())
}
