//! A count that is proved, or how much of it is and what stands in the way.

use super::monodromy::sifted;
use super::result::{Count, Evidence, Uncountable};
use crate::algebraic::bounds::plan::{MOST_ROOTS, NoPlan, Plan};
use crate::algebraic::roots::{Losses, Purpose, Roots};
use crate::model::{Embedding, Framework};
use crate::named::named_enum;
use crate::solve::Completeness;
use crate::{Control, work};
use num_bigint::BigUint;

/// The work for an ordinary search, where there is nothing to prove, and where special lengths leave the proof short.
const QUICK_SEARCH: u64 = 700 * work::MILLION;
const LONG_SEARCH: u64 = 10 * work::BILLION;

named_enum! {
    /// Why a count is not proved.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Unproved {
        /// It has too few edges to be rigid, or was seen to move
        Flexible = "flexible",
        /// An edge between two pins, or one too long for its sphere, cannot be kept, so no root was sought
        Impossible = "impossible",
        /// There may be more roots than are followed
        TooMany = "too-many",
        /// It was stopped, or ran out of time
        Stopped = "stopped",
        /// The lengths are special: some roots meet
        MultipleRoot = "multiple-root",
        /// The lengths are special: some roots lie on a curve, real or not
        Curve = "curve",
        /// The lengths are special: some roots are at infinity
        AtInfinity = "at-infinity",
        /// Some roots could not be followed, or told apart
        Lost = "lost",
        /// The roots that were found are fewer than the best bound allows
        BoundNotMet = "bound-not-met",
        /// Intervals cannot show that an extra edge is kept exactly
        ExtraEdges = "extra-edges",
        /// Crossings and folds are judged without intervals
        Conditions = "conditions",
    }
}

pub struct Proof {
    /// The best that is known, proved or not.
    pub count: Count,
    pub obstacle: Option<Unproved>,
    pub roots: Result<Roots, NoPlan>,
    /// Whether the count is that of the real roots.
    is_of_roots: bool,
}

impl Proof {
    /// `search` is the ordinary count, which is asked where the roots fall short.
    pub fn new(
        framework: &Framework,
        search: &dyn Fn(&Control) -> Result<Count, Uncountable>,
        control: &Control,
    ) -> Result<Self, Uncountable> {
        if framework.has_ranges() {
            return Err(Uncountable);
        }
        let roots = Plan::new(framework, MOST_ROOTS, control).map(|plan| Roots::find(plan, Purpose::Proof, control));
        let found = match &roots {
            Ok(found) => found,
            Err(why) => {
                let obstacle = Some(match why {
                    NoPlan::Flexible => Unproved::Flexible,
                    NoPlan::Impossible(_) => Unproved::Impossible,
                    NoPlan::TooMany(_) | NoPlan::TooLarge(_) => Unproved::TooMany,
                });
                return Ok(Self {
                    count: search(&control.budgeted(QUICK_SEARCH))?,
                    obstacle,
                    roots,
                    is_of_roots: false,
                });
            }
        };
        let obstacle = obstacle(framework, found);
        let real = found.tree.counts()[0];
        let is_filtered = framework.has_conditions() || found.tree.plan.has_extra_edges();
        let is_whole = !found.was_stopped && !found.was_cut && found.real.losses == Losses::default();
        let numerical = Count::finite(real, Completeness::Numerical, Evidence::Monodromy { meets_bound: false });
        let own = match obstacle {
            None => Some(Count::finite(real, Completeness::Exhaustive, Evidence::Proved)),
            Some(_) if is_filtered => None,
            Some(Unproved::Stopped) => Some(Count::finite(real, Completeness::LowerBound, Evidence::ProvedRoots)),
            Some(_) => is_whole.then(|| numerical.clone()),
        };
        if let Some(count) = own {
            return Ok(Self { count, obstacle, roots, is_of_roots: true });
        }

        let can_filter = is_whole && (framework.is_exact() || !found.tree.plan.has_extra_edges());
        let filtered = can_filter.then(|| sifted(framework, found, 0.0, None, control)).flatten();
        let searched = filtered.map_or_else(|| search(&control.budgeted(LONG_SEARCH)), |listed| Ok(listed.count))?;
        let is_beaten = !is_filtered && searched.to_u64().is_some_and(|searched| searched < real);
        let only_diverges = Losses { at_infinity: 0, ..found.real.losses } == Losses::default()
            && obstacle == Some(Unproved::AtInfinity);
        let adds_nothing =
            !is_filtered && searched.completeness() == Completeness::LowerBound && searched.to_u64() == Some(real);
        let obstacle = if searched.is_infinite() { Some(Unproved::Flexible) } else { obstacle };
        let is_of_roots = is_beaten || adds_nothing;
        let count = match () {
            () if is_of_roots && only_diverges => numerical,
            () if is_of_roots => Count::finite(real, Completeness::LowerBound, Evidence::ProvedRoots),
            () => searched,
        };
        Ok(Self { count, obstacle, roots, is_of_roots })
    }

    /// So many real embeddings are proved to exist, whether or not they meet the conditions.
    pub fn proved(&self) -> u64 {
        self.roots.iter().filter(|roots| !roots.tree.plan.has_extra_edges()).map(|roots| roots.tree.counts()[0]).sum()
    }

    /// The complex embeddings that were found, the real ones included, if all were sought.
    pub fn complex(&self) -> Option<u64> {
        self.roots.as_ref().ok().filter(|roots| roots.complex.is_some()).map(|roots| roots.tree.counts()[1])
    }

    /// Whether that is proved to be all.
    pub fn is_complex_proved(&self) -> bool {
        let is_met = self.roots.as_ref().is_ok_and(|roots| roots.complex.is_some_and(|all| !all.is_short));
        is_met && self.obstacle.is_none() && self.roots.as_ref().is_ok_and(|roots| !roots.tree.plan.has_extra_edges())
    }

    /// A proved upper bound on the isolated complex embeddings.
    pub fn bound(&self) -> Option<BigUint> {
        match &self.roots {
            Ok(roots) => roots.tree.plan.system.is_faithful().then(|| roots.tree.plan.bound().into()),
            Err(NoPlan::TooMany(bound)) => Some(bound.clone()),
            Err(_) => None,
        }
    }

    /// The shapes that were counted, if those are the real roots.
    pub fn shapes<'a>(&'a self, framework: &'a Framework) -> Option<impl Iterator<Item = Embedding> + 'a> {
        self.roots.as_ref().ok().filter(|_| self.is_of_roots).map(|roots| roots.tree.shapes(framework, 0.0))
    }
}

fn obstacle(framework: &Framework, roots: &Roots) -> Option<Unproved> {
    let losses = roots.real.losses;
    let is_short = roots.real.is_short;
    let has_real = roots.tree.counts()[0] > 0;
    let reasons = [
        (roots.was_stopped, Unproved::Stopped),
        (roots.was_cut, Unproved::TooMany),
        (is_short && losses.on_a_curve > 0, Unproved::Curve),
        (is_short && losses.multiple > 0, Unproved::MultipleRoot),
        (is_short && losses.at_infinity > 0, Unproved::AtInfinity),
        (is_short && losses.lost > 0, Unproved::Lost),
        (has_real && roots.tree.plan.has_extra_edges(), Unproved::ExtraEdges),
        (is_short || !roots.tree.plan.system.is_faithful(), Unproved::BoundNotMet),
        (has_real && framework.has_conditions(), Unproved::Conditions),
    ];
    reasons.into_iter().find(|reason| reason.0).map(|reason| reason.1)
}
