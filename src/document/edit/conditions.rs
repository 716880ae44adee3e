//! Changing the conditions, and taking the shape along.

use crate::document::note::Note;
use crate::document::{Standing, State};
use crate::io::{Notice, Scene};
use crate::model::Embedding;
use crate::solve::Remark;
use crate::solve::conditions::parting::{parted, tangle};
use crate::solve::conditions::untangle::untangle;
use crate::solve::march::flip::{Patience, nearest};
use crate::solve::march::search::Search;
use crate::{Control, work};

/// The user may be dragging the fold limit.
const BUDGET: u64 = 2 * work::BILLION;
const BUDGET_PER_VERTEX: u64 = work::MILLION;

impl State {
    /// `scene` differs from this state's in its conditions alone. The shape stays unless a better one is found.
    pub(super) fn within_conditions(&self, mut scene: Scene, control: &Control) -> Self {
        let framework = scene.framework.clone();
        let shape = self.positions();
        let plan = self.plan.under(framework.parts().conditions);
        let mut notes = self.notes.clone();
        notes.retain(|note| !matches!(note, Note::PinMoved(_) | Note::Solver(Remark::Breaks { .. })));
        let breach = framework.breach(shape);

        // How a pattern folds depends on whether its faces press on each other.
        let was_stopped = notes.iter().any(|note| {
            matches!(
                note,
                Note::Solver(Remark::FoldingStopped(_) | Remark::WayUnchecked | Remark::LayersNeedRoom { .. })
            )
        });
        let is_switched = framework.no_crossing() != self.framework().no_crossing();
        if self.unfolds && is_switched && (was_stopped || tangle(&framework, shape).is_some()) {
            scene.notices.push(Notice::FoldedAgain);
            return Self::solved(scene, Some(shape), control);
        }

        if let Some(breach) = breach.filter(|_| self.is_embedding() && !framework.material().is_plate()) {
            let control = control.budgeted(BUDGET + BUDGET_PER_VERTEX * shape.len() as u64);
            let found = match plan.is_complete() {
                true => nearest(&Search { plan: &plan, forced: &[], control: &control }, shape, 0, Patience::Full)
                    .map_err(|failure| failure.proved),
                false => {
                    let nudged = parted(&framework, shape, &control).filter(|nudged| framework.accepts(nudged));
                    nudged.or_else(|| untangle(&framework, shape, &control)).ok_or(false)
                }
            };
            match found {
                Ok(found) => {
                    scene.notices.push(Notice::MovedWithinConditions);
                    return Self::planned(scene, plan, Embedding::new(&framework, found), Standing::Embedded);
                }
                Err(proved) => notes.insert(0, Note::Solver(Remark::Breaks { breach, proved })),
            }
        }
        Self { scene, plan: plan.into(), breach, notes, ..self.clone() }
    }
}
