//! Shapes gathered for browsing, with what they are sorted and filtered by.

use crate::analysis::fields;
use crate::document::{Feature, Standing, State};
use crate::energy::elastic::elastic_energy;
use crate::geometry::Point;
use crate::geometry::intersection::crosses_itself;
use crate::model::crowding::awkwardness;
use crate::model::embedding::congruence::{Fingerprint, first_congruent};
use crate::named::named_enum;
use crate::path::states::resting_states;
use crate::solve::attempt::Sink;
use crate::solve::sheet::waves::waves;
use crate::solve::variety::dents;
use crate::solve::variety::pick::varied;
use crate::{Control, work};

use crate::model::{Embedding, Framework};
use crate::solve::march::list;
use crate::solve::{Completeness, Plan};

/// A gallery holds so many vertices in all, about 100 MB, within this range of shapes.
const HELD_VERTICES: usize = 4_000_000;
const HELD: [usize; 2] = [4, 2000];

/// How many shapes are picked, unless another number is asked for.
pub const SAMPLE: usize = 48;
/// Where the least bent cannot be sought, they are picked from a list that takes at most this much work.
const LISTING_BUDGET: u64 = 5 * work::BILLION;

named_enum! {
    /// Which few of a framework's shapes are wanted.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Pick {
        /// Embeddings that look different from each other; any that cross themselves come last. A large mesh with no march has strained ones too
        Varied = "varied",
        /// The least bent embeddings that are found
        LeastBent = "least-bent",
        /// States that it can rest in, strained ones too
        Stable = "stable",
    }
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub shape: Embedding,

    /// False for a strained state.
    pub is_embedding: bool,
    /// Its elastic energy. That of a truss is 0 in any embedding.
    pub energy: f64,
    /// Along the free edge of a grown sheet.
    pub waves: Option<u32>,
    pub bending: f64,
    pub target_distance: Option<f64>,
    pub self_intersects: bool,
    pub fingerprint: Fingerprint,
}

impl Entry {
    pub fn new(plan: &Plan, target: Option<&[Point]>, embedding: Embedding) -> Self {
        let framework = plan.given();
        let shape = embedding.positions();
        let has_surface = framework.offers(Feature::Surfaces);
        let is_embedding = framework.is_kept_by(&embedding);
        let is_unstrained = is_embedding && !framework.resists_bending();
        Self {
            is_embedding,
            energy: if is_unstrained { 0.0 } else { elastic_energy(framework, &embedding) },
            waves: framework.sheet().map(|sheet| waves(framework, sheet, shape)),
            bending: if has_surface { framework.bending(shape) } else { 0.0 },
            target_distance: target.map(|target| fields::largest(&fields::target_errors(framework, target, shape))),
            self_intersects: has_surface && crosses_itself(framework.faces(), shape),
            fingerprint: Fingerprint::of(framework, &embedding),
            shape: embedding,
        }
    }
}

/// Puts entries in order of energy. A sheet of no thickness has none in any embedding, and one of a little prefers the
/// least bent. Among varied ones, those that no sheet could take come last.
pub fn rank(entries: &mut [Entry], pick: Option<Pick>) {
    let is_last = |entry: &Entry| entry.self_intersects && pick == Some(Pick::Varied);
    entries.sort_by(|one, other| {
        // Mirror images differ only by round-off, and keep the order in which they were found.
        let by = |measure: fn(&Entry) -> f64| (measure(one) as f32).total_cmp(&(measure(other) as f32));
        let by_energy = by(|entry| entry.energy).then(by(|entry| entry.bending));
        is_last(one).cmp(&is_last(other)).then(by_energy)
    });
}

/// For each entry, the place of the first that is the same but for mirroring. That may be itself.
pub fn twins(framework: &Framework, entries: &[Entry]) -> Vec<usize> {
    first_congruent(framework, &entries.iter().map(|entry| entry.fingerprint).collect::<Vec<_>>())
}

/// How many embeddings a gallery holds.
pub fn capacity(framework: &Framework) -> usize {
    (HELD_VERTICES / framework.vertex_count()).clamp(HELD[0], HELD[1])
}

/// Gives `sink` up to `most` entries as they are found: those that are picked, or else every embedding. Another space has no picks.
pub fn gather(
    state: &State,
    pick: Option<Pick>,
    most: usize,
    control: &Control,
    sink: &mut dyn FnMut(Entry),
) -> Completeness {
    let pick = pick.filter(|_| state.framework().offers(Feature::Picks));
    let mut given = 0;
    let mut take_embedding = |shape: Embedding| {
        if given == most {
            return false;
        }
        given += 1;
        control.report(given, most);
        sink(Entry::new(&state.plan, state.scene.target.as_deref(), shape));
        // A list must see one more shape to know that it was cut short.
        (given < most || pick.is_none()) && !control.is_cancelled()
    };
    let Some(pick) = pick else { return list_all(state, control, &mut take_embedding) };
    let mut take = |shape: Vec<Point>| take_embedding(Embedding::new(state.framework(), shape));
    let problem = state.problem();
    let own = state.is_embedding().then(|| state.positions());
    match pick {
        Pick::Varied if dents::applies(&state.plan) && state.can_be_handled() => {
            // Dents in a strained state would pile strain on strain.
            let file = state.scene.target.as_deref().filter(|target| state.framework().admits(target));
            dents::dents(&state.plan, own.or(file).unwrap_or(state.positions()), control, &mut take);
        }
        Pick::Varied => varied(&problem, own, control, &mut take),
        Pick::LeastBent => least_bent(state, most, control, &mut take),
        Pick::Stable => {
            let is_at_rest = state.breach.is_none() && !matches!(state.standing, Standing::Failed | Standing::Stuck(_));
            if !is_at_rest || take(state.positions().to_vec()) {
                resting_states(&problem, state.positions(), control, &mut take);
            }
        }
    }
    Completeness::LowerBound
}

/// The shape on screen comes first, whether or not the search would reach it.
fn list_all(state: &State, control: &Control, sink: &mut dyn FnMut(Embedding) -> bool) -> Completeness {
    let own = (state.is_embedding() && state.breach.is_none()).then_some(&state.shape);
    own.into_iter().for_each(|shape| _ = sink(shape.clone()));
    let is_own =
        |shape: &Embedding| own.is_some_and(|own| state.framework().is_same_shape(own.positions(), shape.positions()));
    state.engine().list(own, control, &mut |shape| is_own(&shape) || sink(shape))
}

fn least_bent(state: &State, most: usize, control: &Control, sink: Sink) {
    let framework = state.framework();
    if state.plan.is_complete() && state.plan.checks() == 0 {
        return list::least_bent(&state.plan, most, control, sink);
    }
    let mut shapes = Vec::new();
    let listed = list_all(state, &control.quiet().budgeted(LISTING_BUDGET), &mut |shape| {
        shapes.push((awkwardness(framework, shape.positions()), shape.positions().to_vec()));
        shapes.len() < capacity(framework).max(most)
    });
    if listed == Completeness::LowerBound && state.plan.is_complete() {
        return list::least_bent(&state.plan, most, control, sink);
    }
    shapes.sort_by(|one, other| one.0.total_cmp(&other.0));
    shapes.into_iter().all(|shape| sink(shape.1));
}
