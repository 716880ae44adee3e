//! Whether two shapes are one and the same, or each other's mirror image. A closed surface's mirror image is that surface inside out.

use super::Embedding;
use crate::geometry::align::Mirror;
use crate::geometry::farthest_apart;
use crate::model::Framework;
use rand::{RngExt, SeedableRng};

/// In mean lengths. Near a flat step, round-off moves a vertex by its own square root.
const SAME_PLACE: f64 = 1e-6;
/// Up to this many vertices a fingerprint takes in every distance. Beyond, it takes so many from each vertex.
const ALL_PAIRS: usize = 48;
const PARTNERS: usize = 6;
/// Fingerprints of congruent shapes differ by less than this many times what one vertex may, since each sums many distances.
const SUMMED: f64 = 30.0;

/// How one shape stands to another of the same framework.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resemblance {
    /// They are one shape. With no pins, it may stand elsewhere.
    Same,
    /// Every distance is the same in both, but no motion that keeps the pins leads from one to the other.
    MirrorImage,
    /// Some distance differs.
    Different,
}

impl Embedding {
    /// Whether this is the `other` shape again, or only its mirror image. Shapes that are not both the framework's are different.
    pub fn resemblance(&self, framework: &Framework, other: &Self) -> Resemblance {
        let is_foreign = |shape: &Self| {
            shape.positions().len() != framework.vertex_count()
                || shape.coordinates_of(0).len() != framework.space().width()
        };
        if is_foreign(self) || is_foreign(other) {
            return Resemblance::Different;
        }
        let near = (SAME_PLACE + framework.tolerance()) * framework.mean_length();
        let coincides = |shape: &Self| farthest_apart(shape.positions(), other.positions()) <= near;
        let is_adrift = framework.pin_map().is_empty();
        if coincides(self) || (is_adrift && coincides(&self.aligned_with(framework, other, Mirror::Forbidden))) {
            Resemblance::Same
        } else if coincides(&self.aligned_with(framework, other, Mirror::Allowed)) {
            Resemblance::MirrorImage
        } else {
            Resemblance::Different
        }
    }
}

/// Sums of a shape's distances with random weights, in mean lengths. Congruent shapes share them, and others almost surely do not.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fingerprint([f64; 4]);

impl Fingerprint {
    pub fn of(framework: &Framework, shape: &Embedding) -> Self {
        let count = framework.vertex_count();
        let mut random = rand_pcg::Pcg64::seed_from_u64(0);
        let mut sums = [0.0; 4];
        for vertex in 0..count {
            for index in 0..if count <= ALL_PAIRS { vertex } else { PARTNERS } {
                let partner = if count <= ALL_PAIRS { index } else { random.random_range(0..count) };
                let distance = shape.distance(framework, [vertex, partner]) / framework.mean_length();
                sums.iter_mut().for_each(|sum| *sum += distance * random.random_range(-1.0..1.0));
            }
        }
        Self(sums)
    }
}

/// For each shape, the place of the first that is congruent to it, which may be itself.
pub fn first_congruent(framework: &Framework, prints: &[Fingerprint]) -> Vec<usize> {
    let near = SUMMED * (SAME_PLACE + framework.tolerance());
    let mut order: Vec<usize> = (0..prints.len()).collect();
    order.sort_by(|&one, &other| prints[one].0[0].total_cmp(&prints[other].0[0]));
    let mut first: Vec<usize> = (0..prints.len()).collect();
    for (at, &one) in order.iter().enumerate() {
        let gap = |other: usize, sum: usize| (prints[one].0[sum] - prints[other].0[sum]).abs();
        for &other in order[at + 1..].iter().take_while(|&&other| gap(other, 0) <= near) {
            if (1..4).all(|sum| gap(other, sum) <= near) {
                first[one.max(other)] = first[one.max(other)].min(one.min(other));
            }
        }
    }
    // A shape may be near only the second of a group.
    (0..first.len()).for_each(|index| first[index] = first[first[index]]);
    first
}
