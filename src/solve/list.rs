//! Every shape: what each strategy finds, until one has found them all.

use super::attempt::{Coverage, Listing, Reception, Sink};
use super::completeness::Completeness;
use super::global::distinct::Distinct;
use super::local::tour::tour;
use super::problem::Problem;
use super::strategy::{Strategy, Wanted};
use super::{census, sieve};
use crate::geometry::Point;
use crate::{Control, work};

/// Shapes are remembered, so that a later strategy does not list them again, until they have this many vertices in
/// all. A list that grows longer is left to the strategy that began it.
const REMEMBERED_VERTICES: usize = 1_000_000;

/// Every shape that flips reach must be remembered, so they end at about 100 MB.
const MOST_FLIPPED_VERTICES: usize = 4_000_000;

/// An exact march with more shapes than this is listed as it comes, since comparing them all would be most of the work.
pub const FEW_LEAVES: u64 = 64;
/// The work spent on finding that out.
const LOOK_AHEAD: u64 = 100 * work::MILLION;

impl Problem {
    /// Gives `sink` each embedding once, until it returns false.
    pub fn list(&self, control: &Control, sink: Sink) -> Listing {
        self.list_with(None, control, sink)
    }

    /// The same, given a shape that is `known` to be one. Only flips start from it.
    pub fn list_with(&self, known: Option<&[Point]>, control: &Control, sink: Sink) -> Listing {
        let unmarched_simplex = || (!self.plan().is_complete()).then(|| self.impossible_simplex()).flatten();
        if let Some(contradiction) = self.broken_pins().or_else(unmarched_simplex) {
            return Listing::Impossible(contradiction);
        }
        let known = known.filter(|shape| self.framework().accepts(shape));
        if sieve::applies(self.framework()) && !self.has_many_exact_leaves(control) {
            return census::list(self, known, control, sink);
        }
        let most_remembered = (REMEMBERED_VERTICES / self.framework().vertex_count()).max(2);
        let mut earlier = Distinct::new(self.framework());
        let mut wanted = true;
        for strategy in Strategy::for_problem(self, Wanted::All) {
            if strategy.is_minimiser() && (known.is_some() || earlier.len() > 0) {
                continue;
            }
            let mut own = Vec::new();
            let coverage = strategy.list(self, control, &mut |shape: Vec<Point>| {
                if !earlier.contains(&shape) {
                    own.extend((own.len() < most_remembered).then(|| shape.clone()));
                    wanted = sink(self.plan().onto_held_triangle(shape));
                }
                wanted
            });
            match coverage {
                Coverage::Whole(Completeness::Numerical) if wanted && own.len() + earlier.len() <= 1 => {
                    return census::refute(
                        self,
                        own.pop().or(earlier.first().map(<[Point]>::to_vec)),
                        known,
                        control,
                        sink,
                    );
                }
                Coverage::Whole(completeness) if wanted => return Listing::Whole(completeness),
                Coverage::Partial if wanted && own.len() < most_remembered && !control.should_stop() => {
                    earlier.extend(own);
                }
                _ => return Listing::Unfinished,
            }
        }
        self.list_by_flips(known, earlier, control, sink);
        Listing::Unfinished
    }

    /// Adds to the shapes `listed` those that flips reach from one of them.
    fn list_by_flips(&self, known: Option<&[Point]>, mut listed: Distinct, control: &Control, sink: Sink) {
        let Some(start) = known.or(listed.first()).map(<[Point]>::to_vec) else { return };
        let mut receive = |shape: Vec<Point>| {
            if listed.contains(&shape) {
                return Reception::Known;
            }
            listed.extend([shape.clone()]);
            let has_room = listed.len() * shape.len() < MOST_FLIPPED_VERTICES;
            if sink(self.plan().onto_held_triangle(shape)) && has_room { Reception::New } else { Reception::Enough }
        };
        let mirror_image = sieve::mirror(self.framework()).map(|mirror| {
            let mut image = mirror.carry(&start);
            self.framework().place_pins(&mut image);
            image
        });
        let mut ready = [start.clone()].into_iter().chain(mirror_image.filter(|image| self.framework().admits(image)));
        if ready.all(|shape| !matches!(receive(shape), Reception::Enough)) && !self.framework().has_ranges() {
            tour(self.framework(), vec![start], control, &mut receive);
        }
    }

    /// Whether exact lengths march to more than [`FEW_LEAVES`] shapes, or to too many branches to tell.
    fn has_many_exact_leaves(&self, control: &Control) -> bool {
        if !(self.framework().is_exact() && self.plan().is_complete()) {
            return false;
        }
        let mut leaves = 0;
        let coverage = Strategy::March.list(self, &control.budgeted(LOOK_AHEAD), &mut |_| {
            leaves += 1;
            leaves <= FEW_LEAVES
        });
        coverage == Coverage::Unfinished
    }
}
