//! Shapes that a real sheet can take: conditions, varied picks, paths and grown sheets.

use crate::solids::Solid;
use crate::{grid, timed};
use anyhow::{Context, Result};
use isomarch::Control;
use isomarch::internal::document::explore::gallery::{Pick, gather};
use isomarch::internal::document::{Edit, State};
use isomarch::internal::generation::Layout;
use isomarch::internal::io::{self, Scene};
use isomarch::internal::path::transition;

pub fn physical() -> Result<()> {
    let control = &Control::default();
    let ring = grid("small-ring", Layout::I3, 20, 2)?.framework;
    let [all, clear] =
        [false, true].map(|no_crossing| timed(5, || isomarch::count(&ring.with_no_crossing(no_crossing), control)));
    println!(
        "physical  a ring of 20: {} embeddings in {:.1} ms; {} without crossings in {:.0} ms",
        all.1?, all.0, clear.1?, clear.0
    );

    let blossom = State::open(io::open("blossom".as_ref())?, control);
    let (time, picked) = timed(5, || {
        let mut picked = 0;
        gather(&blossom, Some(Pick::Varied), 12, control, &mut |_| picked += 1);
        picked
    });
    println!("physical  blossom's first {picked} varied shapes: {time:.0} ms (target 1000)");

    let pebble = Solid::pebble(5, 0.1);
    let round = State::open(Scene::new(pebble.framework(), Some(pebble.shape)), control);
    let dented = round.apply(Edit::Flip { vertices: vec![100], repair: true }, control)?.state;
    let (time, way) = timed(3, || transition(round.framework(), [round.positions(), dented.positions()], control));
    println!(
        "physical  a dimple's path on {} vertices: {time:.0} ms (target 2000 for 200); {:?}",
        round.positions().len(),
        way?.summit
    );

    for name in ["hyperbolic-disc", "sphere-cap"] {
        let (time, shape) = timed(3, || -> Result<_> {
            Ok(isomarch::solve(&grid(name, Layout::Regular, 84, 59)?.framework, control)?)
        });
        let shape = shape.context(name)?;
        println!(
            "physical  {name}, {} vertices: {time:.0} ms (target 4000), strain {:.1e}",
            shape.positions().len(),
            shape.max_length_error()
        );
    }
    Ok(())
}
