//! The marching order: what is held, and which references place each other vertex.
//!
//! The vertex with the most placed neighbours goes next, so that checks come as early as they can. Any order with three
//! or more at each step is a sequential construction in the sense of Kim and Santangelo (arXiv:2505.07696).

use crate::geometry::align::{Mirror, Motion};
use crate::geometry::angles::area_from_sides;
use crate::geometry::trilateration::Sphere;
use crate::geometry::{self, Point};
use crate::model::frontier::Frontier;
use crate::model::graph::Link;
use crate::model::{Conditions, Edge, Framework};
use crate::numerics::tolerances::is_clearly_less;
use smallvec::SmallVec;
use std::sync::Arc;

/// Each triangle tried costs a pass over the graph, so tries times its size is held to this, within the range below.
const TRIED_SIZE: usize = 4_000_000;
const TRIED: [usize; 2] = [3, 400];
/// The triangles ranked by shape. A dense table has far more, and any good one will do.
const TRIANGLES_RANKED: usize = 4096;
/// Qualities of a triangle, where an equilateral one has 0.58. Above the first all are as good; below the second it is a
/// line.
const WELL_SHAPED: f64 = 0.2;
const DEGENERATE: f64 = 1e-6;

pub type Spheres = SmallVec<[Sphere; 12]>;

const ANCHOR: u32 = 0;
const UNREACHED: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub struct Plan {
    /// What is marched. When the plan floats, pins have become edges between them.
    framework: Arc<Framework>,
    /// The framework as given, if the plan floats: it then marches from a triangle and moves onto the pins last.
    pinned: Option<Arc<Framework>>,
    anchors: Vec<(usize, Point)>,
    order: Vec<usize>,
    starts: Vec<usize>,
    references: Vec<Link>,
    /// Anchors, then steps counted from 1.
    ranks: Vec<u32>,
}

impl Plan {
    /// Marches from the pins. With none, or none that reach every vertex, it holds a well-shaped triangle.
    pub fn new(framework: &Arc<Framework>) -> Self {
        let from_pins = Self::from_anchors(framework, framework.pin_map().iter().map(|(&v, &p)| (v, p)).collect());
        if from_pins.is_complete() {
            return from_pins;
        }
        let best =
            Self::from_triangles(framework).reduce(|best, plan| if plan.len() > best.len() { plan } else { best });
        best.filter(|plan| plan.is_complete() || framework.pin_map().is_empty()).unwrap_or(from_pins)
    }

    /// Plans from well-shaped triangles, ending with the first that is complete.
    pub fn from_triangles(framework: &Arc<Framework>) -> impl Iterator<Item = Self> + use<> {
        let (marched, pinned) = match floating(framework) {
            Some(loose) => (Arc::new(loose), Some(framework.clone())),
            None => (framework.clone(), None),
        };
        let tries = (TRIED_SIZE / (framework.vertex_count() + framework.edges().len())).clamp(TRIED[0], TRIED[1]);
        let mut covered_by = vec![usize::MAX; framework.vertex_count()];
        let mut finished = false;
        let plans = seed_triangles(&marched).into_iter().enumerate().filter_map(move |(index, seed)| {
            // A triangle inside an earlier march cannot reach farther than that march did.
            let cover = covered_by[seed[0].0];
            if finished || (cover != usize::MAX && seed.iter().all(|corner| covered_by[corner.0] == cover)) {
                return None;
            }
            let plan = Self { pinned: pinned.clone(), ..Self::from_anchors(&marched, seed.to_vec()) };
            plan.reached().for_each(|vertex| covered_by[vertex] = index);
            finished = plan.is_complete();
            Some(plan)
        });
        plans.take(tries)
    }

    /// Marches as far as it can from vertices at known positions.
    pub fn from_anchors(framework: &Arc<Framework>, anchors: Vec<(usize, Point)>) -> Self {
        let mut plan = Self::holding(framework, anchors);
        let positions = plan.start();
        let graph = framework.graph();
        let mut frontier = Frontier::new(graph, plan.anchors.iter().map(|anchor| anchor.0), 3);
        while let Some(vertex) = frontier.pop() {
            let placed = graph.neighbours(vertex).filter(|&v| frontier.is_placed(v));
            // Anchors on one line are only a hinge: the vertex waits for a reference off it.
            let hinged = placed.clone().all(|v| plan.is_anchor(v))
                && geometry::spanning_points(&placed.map(|v| positions[v]).collect::<Vec<_>>()).len() < 3;
            if !hinged {
                plan.push(vertex);
                frontier.place(vertex);
            }
        }
        plan
    }

    /// A plan with no steps yet.
    pub fn holding(framework: &Arc<Framework>, anchors: Vec<(usize, Point)>) -> Self {
        let mut ranks = vec![UNREACHED; framework.vertex_count()];
        anchors.iter().for_each(|anchor| ranks[anchor.0] = ANCHOR);
        let order = Vec::new();
        let references = Vec::new();
        Self { framework: framework.clone(), pinned: None, anchors, order, starts: vec![0], references, ranks }
    }

    /// Appends a step, whose references are all the vertex's placed neighbours.
    pub fn push(&mut self, vertex: usize) {
        let links = self.framework.graph().links(vertex);
        self.references.extend(links.iter().filter(|link| self.ranks[link.vertex()] != UNREACHED));
        self.starts.push(self.references.len());
        self.order.push(vertex);
        self.ranks[vertex] = self.order.len() as u32;
    }

    /// The same anchors with only the given steps, which must not lean on any left out.
    #[must_use]
    pub fn only(&self, steps: impl IntoIterator<Item = usize>) -> Self {
        let mut part = Self::holding(&self.framework, self.anchors.clone());
        steps.into_iter().for_each(|step| part.push(self.vertex(step)));
        part
    }

    /// Whether a marched shape may have to be mirrored to fit the pins, which turns its mountains into valleys.
    pub fn may_be_mirrored(&self) -> bool {
        self.pin_span() == Some(4)
    }

    /// The same order under other `conditions`.
    #[must_use]
    pub fn under(&self, conditions: Conditions) -> Self {
        let under = |framework: &Arc<Framework>| Arc::new(framework.under(conditions));
        Self { framework: under(&self.framework), pinned: self.pinned.as_ref().map(under), ..self.clone() }
    }

    /// Moves a held triangle to where it stands in `shape`, so that every result shares that frame.
    pub fn hold_as_in(&mut self, shape: &[Point]) {
        if self.holds_triangle() {
            let (from, to): (Vec<_>, Vec<_>) = self.anchors.iter().map(|&(v, p)| (p, shape[v])).unzip();
            let moved = Motion::fitting(&from, &to, Mirror::Forbidden).carry(&from);
            self.anchors.iter_mut().zip(moved).for_each(|(anchor, position)| anchor.1 = position);
        }
    }

    /// Carries a marched shape onto the pins, if the plan floats. `None` if only its mirror image fits them.
    pub fn onto_pins(&self, marched: &[Point]) -> Option<Vec<Point>> {
        let Some(pinned) = &self.pinned else { return Some(marched.to_vec()) };
        let (from, to): (Vec<_>, Vec<_>) = pinned.pin_map().iter().map(|(&v, &pin)| (marched[v], pin)).unzip();
        let miss = |mirror| geometry::farthest_apart(&Motion::fitting(&from, &to, mirror).carry(&from), &to);
        if self.pin_span() == Some(4) && is_clearly_less(miss(Mirror::Allowed), miss(Mirror::Forbidden)) {
            return None;
        }
        let mut positions = Motion::fitting(&from, &to, Mirror::Forbidden).carry(marched);
        pinned.place_pins(&mut positions);
        Some(positions)
    }

    /// Carries a shape that nothing pins to where this plan holds its triangle, so that all shapes share one frame.
    pub fn onto_held_triangle(&self, shape: Vec<Point>) -> Vec<Point> {
        let is_held = |&(vertex, position): &(usize, Point)| shape[vertex] == position;
        if !self.given().pin_map().is_empty() || self.anchors.iter().all(is_held) {
            return shape;
        }
        let (from, to): (Vec<_>, Vec<_>) = self.anchors.iter().map(|&(v, position)| (shape[v], position)).unzip();
        Motion::fitting(&from, &to, Mirror::Forbidden).carry(&shape)
    }

    /// For a floating plan, the [`Framework::pin_span`] of the framework as given.
    pub fn pin_span(&self) -> Option<usize> {
        self.pinned.as_ref().map(|pinned| pinned.pin_span())
    }

    /// Whether the pins are a point or a line, about which all that is marched can turn.
    pub fn turns_about_pins(&self) -> bool {
        self.pin_span().is_some_and(|span| span < 3)
    }

    pub fn framework(&self) -> &Arc<Framework> {
        &self.framework
    }

    /// The framework that was asked about, with its pins.
    pub fn given(&self) -> &Arc<Framework> {
        self.pinned.as_ref().unwrap_or(&self.framework)
    }

    pub fn holds_triangle(&self) -> bool {
        self.framework.pin_map().is_empty() && !self.anchors.is_empty()
    }

    pub fn anchors(&self) -> &[(usize, Point)] {
        &self.anchors
    }

    /// Positions with the anchors in place and all else at the origin.
    pub fn start(&self) -> Vec<Point> {
        let mut positions = vec![Point::zeros(); self.ranks.len()];
        self.anchors.iter().for_each(|&(vertex, position)| positions[vertex] = position);
        positions
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn is_empty(&self) -> bool {
        self.order.is_empty()
    }

    pub fn is_complete(&self) -> bool {
        self.anchors.len() + self.order.len() == self.ranks.len()
    }

    pub fn vertex(&self, step: usize) -> usize {
        self.order[step]
    }

    pub fn order(&self) -> &[usize] {
        &self.order
    }

    #[inline]
    pub fn step_of(&self, vertex: usize) -> Option<usize> {
        let rank = self.ranks[vertex];
        (rank != ANCHOR && rank != UNREACHED).then(|| rank as usize - 1)
    }

    pub fn is_anchor(&self, vertex: usize) -> bool {
        self.ranks[vertex] == ANCHOR
    }

    /// Whether the vertex stands once `steps` steps are taken.
    pub fn is_placed(&self, vertex: usize, steps: usize) -> bool {
        self.ranks[vertex] as usize <= steps.min(self.len())
    }

    pub fn reached(&self) -> impl Iterator<Item = usize> + '_ {
        self.anchors.iter().map(|anchor| anchor.0).chain(self.order.iter().copied())
    }

    pub fn unreached_count(&self) -> usize {
        self.framework.vertex_count() - self.anchors.len() - self.order.len()
    }

    pub fn unreached(&self) -> Vec<usize> {
        (0..self.ranks.len()).filter(|&vertex| self.ranks[vertex] == UNREACHED).collect()
    }

    #[inline]
    pub fn references(&self, step: usize) -> &[Link] {
        &self.references[self.starts[step]..self.starts[step + 1]]
    }

    #[inline]
    pub fn spheres(&self, step: usize, position: impl Fn(usize) -> Point) -> Spheres {
        let edges = self.framework.edges();
        let mut spheres = Spheres::new();
        for link in self.references(step) {
            spheres.push(Sphere::new(position(link.vertex()), edges[link.edge()].length));
        }
        spheres
    }

    /// The number of steps with exactly three references.
    pub fn choices(&self) -> usize {
        self.starts.windows(2).filter(|range| range[1] - range[0] == 3).count()
    }

    /// The number of edges beyond three a step, each of which checks a candidate.
    pub fn checks(&self) -> usize {
        self.references.len().saturating_sub(3 * self.len())
    }
}

/// The framework with its pins let go and braced to each other instead; `None` when it has no pins.
pub fn floating(framework: &Framework) -> Option<Framework> {
    let (vertices, positions): (Vec<usize>, Vec<Point>) = framework.pin_map().iter().map(|(&v, &p)| (v, p)).unzip();
    let base = geometry::spanning_points(&positions);
    if base.is_empty() {
        return None;
    }
    let pairs = base.iter().flat_map(|&b| (0..vertices.len()).map(move |pin| (b, pin)));
    let braces = pairs
        .filter(|&(b, pin)| pin > b || !base.contains(&pin))
        .filter(|&(b, pin)| framework.graph().edge_between(vertices[b], vertices[pin]).is_none())
        .map(|(b, pin)| Edge::new(vertices[b], vertices[pin], (positions[b] - positions[pin]).norm()));
    let loosen = |parts: &mut crate::model::Parts| {
        parts.edges.extend(braces);
        parts.pins.clear();
    };
    framework.edited(loosen).ok()
}

/// Triangles laid in the plane z = 0: well-shaped ones first, and otherwise in the framework's order.
fn seed_triangles(framework: &Framework) -> Vec<[(usize, Point); 3]> {
    let laid_out = |[a, b, c]: [usize; 3]| {
        let [ab, ac, bc] = [framework.distance(a, b)?, framework.distance(a, c)?, framework.distance(b, c)?];
        let area = area_from_sides([ab, ac, bc])?;
        let quality = 4.0 * area / (ab * ab + ac * ac + bc * bc);
        let tip = Point::new(((ac - bc) * (ac + bc) + ab * ab) / (2.0 * ab), 2.0 * area / ab, 0.0);
        (quality > DEGENERATE)
            .then(|| (quality.min(WELL_SHAPED), [(a, Point::zeros()), (b, Point::x() * ab), (c, tip)]))
    };
    let mut seeds: Vec<_> = framework.graph().triangles().filter_map(laid_out).take(TRIANGLES_RANKED).collect();
    seeds.sort_by(|one, other| other.0.total_cmp(&one.0));
    seeds.into_iter().map(|seed| seed.1).collect()
}
