//! Going to a shape that is clearly different from this one, and does not cross itself.

use super::gallery::{Pick, gather};
use crate::document::{Feature, Refusal, State};
use crate::model::Embedding;
use crate::solve::variety::dents;
use crate::solve::variety::likeness::{BARELY, Likeness, apart};
use crate::{Control, work};

/// The user is waiting, so the search gets a few seconds.
const BUDGET: u64 = 8 * work::BILLION;
/// It chooses among so many varied shapes, or dents, which take a second each. Where nothing is picked it lists many more.
const VARIED: usize = 8;
const DENTS: usize = 3;
const LISTED: usize = 256;
/// A candidate differs by at least this part of what the most different one does.
const CLEARLY: f64 = 0.5;

impl State {
    /// The `seed` chooses among the candidates.
    pub fn surprise(&self, seed: u64, control: &Control) -> Result<Embedding, Refusal> {
        let pick = if self.buckling.is_some() { Pick::Stable } else { Pick::Varied };
        let most = match self.framework().offers(Feature::Picks) {
            true if dents::applies(&self.plan) => DENTS + usize::from(self.is_strained()),
            true => VARIED,
            false => LISTED,
        };
        let likeness = Likeness::new(self.positions());
        let own = likeness.signature(self.positions());
        let mut found = Vec::new();
        gather(self, Some(pick), most, &control.budgeted(BUDGET), &mut |entry| {
            let difference = apart(&likeness.signature(entry.shape.positions()), &own);
            found.extend((!entry.self_intersects && difference >= BARELY).then_some((difference, entry.shape)));
        });
        let farthest = found.iter().map(|shape| shape.0).fold(0.0, f64::max);
        found.retain(|shape| shape.0 >= CLEARLY * farthest);
        let chosen = seed.checked_rem(found.len() as u64).ok_or(Refusal::NothingDifferent)?;
        Ok(found.swap_remove(chosen as usize).1)
    }
}
