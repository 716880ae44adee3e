//! Flipping a vertex or a patch of any mesh: mirror it in the plane of the ring around it, and let the rest settle by
//! Levenberg-Marquardt on the lengths.
//!
//! That ends in another embedding, in a strained state, or back where it began. If it is not the first, the patch is held
//! on its new side while the rest settles, then its neighbours are mirrored with it, and last the strain is mended.

use super::mend;
use super::relaxer::Relaxer;
use super::ring::{Ring, Stars};
use super::settler::{AFTER_A_FLIP, Settler};
use crate::Control;
use crate::energy::Stretch;
use crate::energy::guides::{Clearance, Sides};
use crate::geometry::align::{Mirror, aligned};
use crate::geometry::intersection::crosses_itself;
use crate::geometry::{self, Point};
use crate::model::{Embedding, Resemblance};
use crate::numerics::minimise::{SolverSettings, Stop};
use crate::numerics::residuals::{Residuals, Sum};
use crate::solve::global::journal::{Frame, Journal, Stage};
use crate::work;
use std::cell::LazyCell;

/// A strained state is shown, so it is brought to rest.
const RESTING: SolverSettings = SolverSettings { iterations: 200, damping: 1e-8, tolerance: 1e-4, target_cost: 0.0 };
/// Its steps times its vertices are held to this, which is a second or so.
const RESTING_VERTEX_STEPS: usize = 150_000;
/// Up to this many vertices it is then taken to a checked minimum of the elastic energy, which may take as long again.
const LARGEST_CHECKED: usize = 1500;
/// Nearly every flip that reaches an embedding does so within this.
const BRIEF: SolverSettings = SolverSettings { iterations: 30, ..AFTER_A_FLIP };
/// While it is held, a patch must stand out by this part of its old height.
const CLEARANCE: f64 = 0.5;
/// Holding couples every vertex of a ring to every other, so larger patches are only mirrored.
const LARGEST_HELD: usize = 200;
/// Over the shape's size: how far the rest may move, as a root mean square, and still be the old shape.
const NEAR: f64 = 0.1;
/// The work of the tries after the first: a few tenths of a second, and more for a large mesh. The user is waiting.
const BUDGET: u64 = 300 * work::MILLION;
const BUDGET_PER_VERTEX: u64 = work::MILLION / 4;

/// For mending a strained state into an embedding. With edges to spare, that would only succeed by chance.
const MENDING: u64 = 1500 * work::MILLION;

/// A shape with the patches on their other sides. It keeps the lengths, or else is a minimum of the strain.
pub struct Popped {
    pub shape: Vec<Point>,
    pub frames: Vec<Frame>,
}

impl Settler<'_> {
    /// The embedding that the first try alone reaches, if it does. It is for surveying every vertex.
    pub fn pop_briefly(&mut self, shape: &[Point], ring: &Ring, control: &Control) -> Option<Vec<Point>> {
        let framework = self.patch.framework();
        let mut popped = ring.has_sides(framework, shape).then(|| shape.to_vec())?;
        ring.mirror(&mut popped);
        self.settle(&mut popped, BRIEF, &mut Journal::blank(framework, control));
        (framework.admits(&popped) && ring.has_flipped(framework, shape, &popped)).then_some(popped)
    }

    /// The `flipped` patches change side, and the `kept` ones do not. `None` if no such state was found.
    pub fn pop(
        &mut self,
        stars: &Stars,
        shape: &[Point],
        flipped: &[Ring],
        kept: &[Ring],
        control: &Control,
    ) -> Option<Popped> {
        let framework = self.patch.framework();
        let is_wanted = |other: &[Point]| {
            let squares: f64 = shape.iter().zip(other).map(|(p, q)| (p - q).norm_squared()).sum();
            let mirrored: f64 =
                flipped.iter().map(|ring| 4.0 * ring.rise(shape).norm_squared() * ring.inside.len() as f64).sum();
            flipped.iter().all(|ring| ring.has_flipped(framework, shape, other))
                && !kept.iter().any(|ring| ring.has_flipped(framework, shape, other))
                && squares <= 4.0 * mirrored + (NEAR * geometry::size(shape)).powi(2) * shape.len() as f64
                && framework.meets_conditions(other)
        };
        // An embedding that newly crosses itself, or is only the mirror image, is kept only until the tries run out.
        let own = Embedding::new(framework, shape);
        let was_clear = LazyCell::new(|| !crosses_itself(framework.faces(), shape));
        let mut second_best = None;
        let unwatched = control.quiet();
        let mut strained = None::<(f64, Vec<Point>, Journal)>;
        let settings = if shape.len() * AFTER_A_FLIP.iterations > RESTING_VERTEX_STEPS { BRIEF } else { AFTER_A_FLIP };
        let later = unwatched.budgeted(BUDGET + BUDGET_PER_VERTEX * shape.len() as u64);
        for (index, (companions, is_held)) in Self::tries(stars, flipped).into_iter().enumerate() {
            if index > 0 && later.should_stop() {
                break;
            }
            let mut journal = Journal::new(framework, if index == 0 { &unwatched } else { &later });
            journal.note(Stage::Start, || shape.to_vec());
            let mut popped = shape.to_vec();
            companions.iter().for_each(|ring| ring.mirror(&mut popped));
            journal.note(Stage::Mirrored, || popped.clone());
            if is_held {
                self.hold(shape, (flipped, kept), &mut popped, &mut journal);
            }
            self.settle(&mut popped, settings, &mut journal);
            if is_wanted(&popped) && framework.admits(&popped) {
                let is_new =
                    Embedding::new(framework, &popped[..]).resemblance(framework, &own) == Resemblance::Different;
                if is_new && !(crosses_itself(framework.faces(), &popped) && *was_clear) {
                    return Some(in_place(shape, popped, journal));
                }
                second_best.get_or_insert_with(|| in_place(shape, popped, journal));
                continue;
            }
            let energy = self.energy(&popped);
            if is_wanted(&popped) && strained.as_ref().is_none_or(|best| energy < best.0) {
                strained = Some((energy, popped, journal));
            }
        }
        if second_best.is_some() {
            return second_best;
        }
        let (_, mut popped, journal) = strained?;
        let mut journal = journal.under(&unwatched);
        if framework.spare_edges() <= 0 {
            mend::search(self, &mut popped, &is_wanted, &unwatched.budgeted(MENDING), &mut journal);
        }
        let iterations = (RESTING_VERTEX_STEPS / shape.len()).clamp(BRIEF.iterations, RESTING.iterations);
        let stop = self.settle(&mut popped, SolverSettings { iterations, ..RESTING }, &mut journal);
        if is_wanted(&popped) && !framework.admits(&popped) && popped.len() <= LARGEST_CHECKED {
            Relaxer::new(framework, &popped)?.rest(&mut popped, &mut journal);
        }
        (is_wanted(&popped) && stop != Stop::Interrupted).then(|| in_place(shape, popped, journal))
    }

    /// What to mirror, and whether to hold it, from the plainest on.
    fn tries(stars: &Stars, flipped: &[Ring]) -> Vec<(Vec<Ring>, bool)> {
        let wider: Vec<Ring> = flipped.iter().map(|ring| stars.widened(ring)).collect();
        let mut tries = vec![(flipped.to_vec(), false), (flipped.to_vec(), true)];
        if let [ring] = flipped {
            tries.extend(ring.around.iter().map(|&neighbour| (vec![stars.with(ring, neighbour)], true)));
        }
        tries.push((wider, true));
        if let [ring] = flipped {
            let beyond = stars.widened(ring).around;
            tries.extend(beyond.into_iter().map(|other| (vec![ring.clone(), stars.ring([other])], true)));
        }
        tries
    }

    /// Settles `popped` with each patch held on the side that it must end on.
    fn hold(&self, shape: &[Point], (flipped, kept): (&[Ring], &[Ring]), popped: &mut [Point], journal: &mut Journal) {
        let slots = self.patch.slots();
        let clearance = |ring: &Ring, way: f64| {
            let share = |vertices: &[usize], total: f64| {
                let each = total / vertices.len() as f64;
                vertices.iter().filter_map(|&vertex| Some((slots.of(vertex)?, each))).collect::<Vec<_>>()
            };
            let shares = [share(&ring.inside, 1.0), share(&ring.around, -1.0)].concat();
            (shares.len() <= LARGEST_HELD).then(|| Clearance { shares, rise: ring.rise(shape) * (way * CLEARANCE) })
        };
        let ways = flipped.iter().map(|ring| (ring, -1.0)).chain(kept.iter().map(|ring| (ring, 1.0)));
        let clearances = ways.filter_map(|(ring, way)| clearance(ring, way)).collect();
        let sides = Sides { free: self.patch.free(), clearances, weight: self.patch.framework().mean_length().recip() };
        let stretch = Stretch::strain(&self.patch);
        let energy = Sum(&[&stretch, &sides]);
        if let Some(mut matrix) = energy.normal_matrix(&self.patch.gather(popped)) {
            journal.descend(Stage::Fitting, (&self.patch, &energy), &mut matrix, popped, AFTER_A_FLIP);
        }
    }
}

/// A shape that nothing pins is put where the old one was.
fn in_place(old: &[Point], mut shape: Vec<Point>, journal: Journal) -> Popped {
    if journal.framework.pin_map().is_empty() {
        shape = aligned(&shape, old, Mirror::Forbidden);
    }
    Popped { frames: journal.ending_in(&shape), shape }
}
