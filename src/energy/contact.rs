//! Contact between faces, without friction: a [barrier] on the distance of each vertex from each face and of each edge from each
//! edge, with every step cut short before two would meet. It follows Li and others, *Incremental Potential Contact* (2020).
//!
//! It keeps apart what starts apart. Parts that touch at the start have no side to keep, and are left alone. A start that
//! crosses itself would only be locked in its tangle, and gets no contact at all.

pub mod barrier;

use super::patch::{Patch, Slot};
use crate::geometry::Point;
use crate::geometry::intersection::crosses_itself;
use crate::geometry::proximity::distance::Nearest;
use crate::geometry::proximity::impact::time_of_impact;
use crate::geometry::proximity::surface::{Pair, Surface};
use crate::model::hinges::{FacePair, sides};
use crate::model::{EdgeId, Framework};
use crate::numerics::potential::{BlockSink, Potential, Stresses};
use crate::numerics::residuals::RowSink;
use barrier::{Margin, Touch};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

/// In mean lengths: the gap at which faces start to push. It is too small to see, and leaves a shut crease a tenth of a degree.
pub const REACH: f64 = 2e-3;
/// In [unit forces](Framework::unit_force). Much more makes the barrier start abruptly, and much less leaves a hard push no gap.
const USUAL_FORCE: f64 = 0.01;
/// Of the least height of the faces around them: the most that thickness and reach add up to. Any more, and neighbours in a flat
/// sheet would push each other.
const LOCAL_ROOM: f64 = 0.5;
/// In mean lengths: parts that are nearer than this touch. It is what round-off leaves of a sheet that is folded flat.
pub const TOUCHING: f64 = 1e-7;
/// One step leaves a pair at least this part of its gap, or else goes to this part of its reach, where it is felt.
const GAP_LEFT: f64 = 0.2;
const FIRST_FELT: f64 = 0.5;
/// A step ends once a gap is within this factor of that.
const NEAR_ENOUGH: f64 = 1.5;
/// Of a pair's distance, if it starts within the thickness: the thickness that it keeps.
const SQUEEZED: f64 = 0.9;
/// A minimiser asks about its place and its trial in turn, so the touches of so many shapes are kept.
const REMEMBERED: usize = 3;

type Touches = Arc<[Touch]>;

#[derive(Default)]
pub struct Contact {
    /// F: about the force that a pair bears with half of its reach left. Far more only narrows the gap.
    pub force: f64,
    free: usize,
    surface: Surface,
    /// As the framework numbers their corners.
    faces: Vec<[usize; 3]>,
    margin: Option<Margin>,
    /// For each point, the part of that margin that its faces have room for.
    scales: Vec<f64>,
    start: Vec<Point>,
    /// Pairs that started too near for it. Those that touched have none.
    exceptions: HashMap<Pair, Option<Margin>>,
    recent: Mutex<Vec<(Vec<Point>, Touches)>>,
}

impl Contact {
    /// For the [whole](Patch::unpinned) of a framework, which is at the `start`. It does nothing unless crossing is ruled out.
    pub fn new(patch: &Patch, start: &[Point]) -> Self {
        let framework = patch.framework();
        let force = USUAL_FORCE * framework.unit_force();
        let idle = Self { force, free: patch.free(), ..Self::default() };
        if !framework.conditions().no_crossing {
            return idle;
        }
        let slots = patch.slots();
        let in_slots = |&face: &[usize; 3]| Some(slots.of_all(face)?.map(|slot| slot.0));
        let faces: Vec<[usize; 3]> = framework.faces().iter().filter_map(in_slots).collect();
        if crosses_itself(&faces, start) {
            return idle;
        }
        let margin = Margin { thickness: framework.face_thickness(), reach: REACH * framework.mean_length() };
        let scales = least_heights(framework).into_iter();
        let scales: Vec<f64> = scales.map(|height| (LOCAL_ROOM * height / margin.whole()).min(1.0)).collect();
        let surface = Surface::new(&faces, patch.free());
        let mut contact = Self {
            surface,
            faces: framework.faces().to_vec(),
            margin: Some(margin),
            scales: patch.gather(&scales),
            start: start.to_vec(),
            ..idle
        };
        contact.exceptions = contact.exceptions_at_start(patch);
        contact
    }

    fn exceptions_at_start(&self, patch: &Patch) -> HashMap<Pair, Option<Margin>> {
        let framework = patch.framework();
        let strain = |&([a, b], edge): &([Slot; 2], EdgeId)| {
            let edge = patch.edge(edge);
            edge.excess((self.start[a] - self.start[b]).norm()).abs() / framework.scale_of(edge)
        };
        let is_unstrained = patch.bars.iter().map(strain).all(|strain| strain <= framework.allowed_error());
        let touching = TOUCHING * framework.mean_length();
        let mut exceptions = HashMap::new();
        self.each_pair([&self.start, &self.start], |pair, usual| {
            let distance = Nearest::of(pair.kind, &pair.corners(&self.start)).distance();
            if distance < usual.whole().max(touching) {
                // An embedding is left at rest, so there the barrier starts where the pair is.
                let whole = if is_unstrained { distance } else { usual.whole() };
                let thickness =
                    if distance > usual.thickness + touching { usual.thickness } else { SQUEEZED * distance };
                exceptions
                    .insert(pair, (distance > touching).then_some(Margin { thickness, reach: whole - thickness }));
            }
        });
        exceptions
    }

    pub fn is_idle(&self) -> bool {
        self.margin.is_none()
    }

    /// For a list of terms.
    pub fn unless_idle(&self) -> Option<&dyn Potential> {
        (!self.is_idle()).then_some(self)
    }

    fn named(&self, faces: [usize; 2]) -> FacePair {
        faces.map(|face| self.faces[face])
    }

    /// Two faces that touched at the start, and so are not kept apart.
    pub fn touching_at_start(&self) -> Option<FacePair> {
        self.exceptions.iter().filter(|entry| entry.1.is_none()).map(|entry| self.named(entry.0.faces)).min()
    }

    /// The two faces that push each other hardest, if any do.
    pub fn pressing(&self, positions: &[Point]) -> Option<FacePair> {
        let touches = self.touches(positions);
        let hardest = touches.iter().max_by(|one, other| one.push(1.0).total_cmp(&other.push(1.0)));
        hardest.map(|touch| self.named(touch.pair.faces))
    }

    /// The two faces that cut a step short, if any do.
    pub fn first_met(&self, from: &[Point], to: &[Point]) -> Option<FacePair> {
        self.first_impact(from, to).map(|impact| self.named(impact.0))
    }

    /// The same, with the part of the step that is left.
    fn first_impact(&self, from: &[Point], to: &[Point]) -> Option<([usize; 2], f64)> {
        let mut first: Option<([usize; 2], f64)> = None;
        let mut touches = Vec::new();
        self.each_pair([from, to], |pair, margin| {
            let start = pair.corners(from);
            let gap = Nearest::of(pair.kind, &start).distance() - margin.thickness;
            let least = (GAP_LEFT * gap).min(FIRST_FELT * margin.reach);
            let distances = [least, NEAR_ENOUGH * least].map(|gap| margin.thickness + gap);
            let time = time_of_impact(pair.kind, [&start, &pair.corners(to)], distances);
            if time < first.map_or(1.0, |impact| impact.1) {
                first = Some((pair.faces, time));
            }
            // The value at the end is asked for next, and needs no search of its own.
            if first.is_none() {
                touches.extend(Touch::of(pair, margin, to, &self.start));
            }
        });
        if first.is_none() && !self.is_idle() {
            self.remember(to, touches);
        }
        first
    }

    pub fn touches(&self, positions: &[Point]) -> Touches {
        if self.is_idle() {
            return Touches::default();
        }
        let recent = self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = recent.iter().find(|known| known.0 == positions) {
            return known.1.clone();
        }
        drop(recent);
        let mut touches = Vec::new();
        self.each_pair([positions, positions], |pair, margin| {
            touches.extend(Touch::of(pair, margin, positions, &self.start));
        });
        self.remember(positions, touches)
    }

    fn remember(&self, positions: &[Point], mut touches: Vec<Touch>) -> Touches {
        // Their order is that of the rows, and must not depend on how they were found.
        touches.sort_unstable_by_key(|touch| (touch.pair.points, touch.pair.faces, touch.pair.kind.first_count()));
        let touches = Touches::from(touches);
        let mut recent = self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        recent.insert(0, (positions.to_vec(), touches.clone()));
        recent.truncate(REMEMBERED);
        touches
    }

    /// Shows `visit` each pair that may come within its margin on the straight `way`.
    fn each_pair(&self, way: [&[Point]; 2], mut visit: impl FnMut(Pair, Margin)) {
        let Some(usual) = self.margin else { return };
        self.surface.pairs_within(usual.whole(), way, &mut |pair| {
            let scale = pair.points.iter().map(|&point| self.scales[point]).fold(1.0, f64::min);
            let own = Margin { thickness: scale * usual.thickness, reach: scale * usual.reach };
            if let Some(margin) = self.exceptions.get(&pair).copied().unwrap_or(Some(own)) {
                visit(pair, margin);
            }
        });
    }
}

/// For each vertex, the least height of any face at it.
fn least_heights(framework: &Framework) -> Vec<f64> {
    let mut heights = vec![f64::INFINITY; framework.vertex_count()];
    for &face in framework.faces() {
        let longest = sides(face).into_iter().filter_map(|[a, b]| framework.distance(a, b)).fold(0.0, f64::max);
        let height = (2.0 * framework.area(face) / longest).max(TOUCHING * framework.mean_length());
        face.iter().for_each(|&corner| heights[corner] = heights[corner].min(height));
    }
    heights
}

impl Potential for Contact {
    fn unknowns(&self) -> usize {
        self.free
    }

    fn value(&self, positions: &[Point]) -> f64 {
        self.touches(positions).iter().fold(0.0, |sum, touch| sum + touch.energy(self.force))
    }

    fn value_and_gradient(&self, positions: &[Point]) -> (f64, Vec<Point>) {
        let mut gradient = vec![Point::zeros(); self.free];
        for touch in self.touches(positions).iter() {
            let parts = touch.row(&touch.gradient(self.force));
            parts.into_iter().filter(|part| part.0 < self.free).for_each(|(point, part)| gradient[point] += part);
        }
        (self.value(positions), gradient)
    }

    fn material_stiffness(&self, positions: &[Point], sink: RowSink) {
        for touch in self.touches(positions).iter() {
            let [weight, residual] = touch.spring(self.force);
            sink(residual, &touch.row(&(touch.nearest.gradient() * weight)));
        }
    }

    fn residuals(&self, positions: &[Point]) -> Vec<f64> {
        self.touches(positions).iter().map(|touch| touch.spring(self.force)[1]).collect()
    }

    fn geometric_stiffness(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        for touch in self.touches(positions).iter() {
            let stiffness = touch.geometric_stiffness(self.force, stresses.take_one());
            for (down, row) in touch.pair.points.into_iter().enumerate() {
                for (across, column) in touch.pair.points.into_iter().enumerate() {
                    sink([row, column], stiffness.fixed_view::<3, 3>(3 * down, 3 * across).into());
                }
            }
        }
    }

    fn residuals_after(&self, from: &[Point], to: &[Point]) -> Vec<f64> {
        let after = |touch: &Touch| {
            let [weight, residual] = touch.spring(self.force);
            let distance = Nearest::of(touch.pair.kind, &touch.pair.corners(to)).distance();
            residual + weight * (distance - touch.nearest.distance())
        };
        self.touches(from).iter().map(after).collect()
    }

    fn largest_step(&self, from: &[Point], to: &[Point]) -> f64 {
        if self.is_idle() {
            return 1.0;
        }
        if !to.iter().flatten().all(|coordinate| coordinate.is_finite()) {
            return 0.0;
        }
        self.first_impact(from, to).map_or(1.0, |impact| impact.1)
    }
}
