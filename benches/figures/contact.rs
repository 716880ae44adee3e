//! Folding and pulling with contact, and how the search for contacts grows.

use crate::patterns::miura;
use crate::solids::Solid;
use crate::{handling, timed};
use anyhow::{Result, anyhow, ensure};
use isomarch::Control;
use isomarch::internal::document::State;
use isomarch::internal::document::edit::creasing::folded_by;
use isomarch::internal::energy::Patch;
use isomarch::internal::energy::contact::Contact;
use isomarch::internal::io::{self, Scene};
use isomarch::internal::model::Conditions;
use isomarch::internal::numerics::potential::Potential;

/// The vertices along a side of the sheet that is timed, and of one with ten times as many.
const SIDES: [usize; 2] = [31, 99];

pub fn contact() -> Result<()> {
    let control = &Control::default();
    let uncrossed = Conditions::NONE.without_crossing();
    let sheet = |side: usize, part: f64| -> Result<Scene> {
        let scene = io::open::parse(miura(side).to_string().as_bytes(), "fold").map_err(|fault| anyhow!("{fault}"))?;
        Ok(folded_by(scene, part)?)
    };

    for (part, target) in [(0.95, "target 3"), (1.0, "no target")] {
        let scene = sheet(SIDES[0], part)?.under(uncrossed)?;
        let (time, state) = timed(1, || State::open(scene.clone(), control));
        ensure!(state.is_embedding() && state.all_notes().is_empty(), "the sheet did not fold");
        println!("contact   a Miura sheet of 961 vertices, folded by {part}: {:.2} s ({target})", time / 1e3);
    }

    for side in SIDES {
        let state = State::open(sheet(side, 0.95)?, control);
        let framework = state.framework().with_no_crossing(true);
        let contact = Contact::new(&Patch::unpinned(&framework), state.positions());
        let squeezed: Vec<_> = state.positions().iter().map(|point| point * 0.9).collect();
        let (time, _) = timed(5, || contact.largest_step(state.positions(), &squeezed));
        let count = side * side;
        let each = 1e3 * time / count as f64;
        println!("contact   the search along one step, on {count} vertices: {time:.1} ms, or {each:.1} µs a vertex");
    }

    let solid = Solid::pebble(7, 0.1);
    let pebble = Scene::new(solid.framework(), Some(solid.shape)).under(uncrossed)?;
    handling::report("a pebble with contact", pebble, "target 30")?;
    handling::report("a Miura sheet at 0.9, with contact", sheet(22, 0.9)?.under(uncrossed)?, "target 30")
}
