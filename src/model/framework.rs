//! The question put to every solver: lengths, pins and faces, with no target shape.
#![deny(missing_docs)]

mod judging;
mod space;
mod structure;

pub use judging::FIT_ALLOWANCE;
pub use structure::{HingeSpring, Springs};

use super::conditions::Conditions;
use super::edge::{Edge, EdgeId};
use super::graph::Graph;
use super::hinges::{self, Hinge};
use super::material::Material;
use super::material::mechanics::Loading;
use super::material::sheet::Sheet;
use super::names::Names;
use super::origami::Crease;
use super::parts::{FrameworkError, MAX_MAGNITUDE, Parts, is_in_range, require};
use crate::geometry::Point;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

impl Parts {
    /// Checks the parts. An edge listed again with the same length is dropped.
    pub fn build(mut self) -> Result<Framework, FrameworkError> {
        self.check()?;
        let graph = Graph::new(self.vertex_count, self.edges.iter().map(|edge| edge.ends));
        let pairs = (0..self.vertex_count).flat_map(|vertex| graph.links(vertex).windows(2));
        let mut repeats = BTreeSet::new();
        for pair in pairs.filter(|pair| pair[0].vertex() == pair[1].vertex()) {
            let [first, again] = [pair[0], pair[1]].map(|link| self.edges[link.edge()]);
            require(
                (first.length, first.slack) == (again.length, again.slack),
                || format!("edges[{}]", pair[1].edge().0),
                || {
                    format!(
                        "{} is given twice, as {} and as {}",
                        self.names.edge(again.ends),
                        first.length,
                        again.length
                    )
                },
            )?;
            repeats.insert(pair[1].edge().0);
        }
        if !repeats.is_empty() {
            let mut indices = 0..;
            self.edges.retain(|_| indices.next().is_some_and(|index| !repeats.contains(&index)));
            return self.build();
        }
        for (list, marked) in self.marked_edges() {
            let is_edge = |&[a, b]: &[usize; 2]| a.max(b) < self.vertex_count && graph.edge_between(a, b).is_some();
            if let Some(index) = marked.iter().position(|ends| !is_edge(ends)) {
                require(
                    false,
                    || format!("{list}[{index}]"),
                    || format!("there is no edge {}", self.names.edge(marked[index])),
                )?;
            }
        }
        let total: f64 = self.edges.iter().map(|edge| edge.length).sum();
        let mean_length = if total > 0.0 { total / self.edges.len() as f64 } else { 1.0 };
        let mut pinned = vec![false; self.vertex_count];
        self.pins.keys().for_each(|&vertex| pinned[vertex] = true);
        let has_ranges = self.edges.iter().any(|edge| edge.slack > 0.0 || edge.is_cable);
        let hinges = OnceLock::new();
        let folds = OnceLock::new();
        let springs = OnceLock::new();
        Ok(Framework { parts: self, graph, pinned, mean_length, has_ranges, hinges, folds, springs, rounding: 0.0 })
    }
}

/// Vertices joined by edges of fixed length, some of them pinned. It holds no shape.
#[derive(Clone, Debug)]
pub struct Framework {
    parts: Parts,
    graph: Graph,
    pinned: Vec<bool>,
    mean_length: f64,
    has_ranges: bool,
    hinges: OnceLock<Vec<Hinge>>,
    folds: OnceLock<Vec<(Hinge, Crease)>>,
    springs: OnceLock<Springs>,
    /// How finely the coordinates that the lengths were measured on were written. The lengths still count as exact.
    rounding: f64,
}

impl PartialEq for Framework {
    fn eq(&self, other: &Self) -> bool {
        self.parts == other.parts
    }
}

impl Framework {
    /// A framework from its pins, its edges as `(a, b, length)`, and its faces, which may be none.
    ///
    /// # Errors
    /// A vertex out of range, an edge given with two lengths, or a length that is negative or not finite.
    pub fn new(
        vertex_count: usize,
        pins: &[(usize, [f64; 3])],
        edges: &[(usize, usize, f64)],
        faces: &[[usize; 3]],
    ) -> Result<Self, FrameworkError> {
        let pins = pins.iter().map(|&(vertex, position)| (vertex, position.into())).collect();
        let edges = edges.iter().map(|&(a, b, length)| Edge::new(a, b, length)).collect();
        Parts { vertex_count, pins, edges, faces: faces.to_vec(), ..Parts::default() }.build()
    }

    /// The framework whose edges are the sides of the `faces` and the `bars`, as long as they are among these `coordinates`.
    /// It does not keep those, so solving it is a search like any other.
    ///
    /// # Errors
    /// A vertex is out of range, or a coordinate is not finite.
    pub fn from_shape(
        coordinates: &[[f64; 3]],
        faces: &[[usize; 3]],
        bars: &[[usize; 2]],
    ) -> Result<Self, FrameworkError> {
        let shape: Vec<Point> = coordinates.iter().map(|&point| point.into()).collect();
        let count = coordinates.len();
        for (index, point) in shape.iter().enumerate() {
            require(
                is_in_range(point),
                || format!("coordinates[{index}]"),
                || format!("it is not within ±{MAX_MAGNITUDE:e}"),
            )?;
        }
        for (list, vertices, each) in [("faces", faces.as_flattened(), 3), ("bars", bars.as_flattened(), 2)] {
            for (index, vertex) in vertices.iter().enumerate() {
                require(
                    *vertex < count,
                    || format!("{list}[{}]", index / each),
                    || format!("vertex {vertex} does not exist; there are {count}"),
                )?;
            }
        }
        Parts::measured(&shape, faces.to_vec(), bars.iter().copied()).build()
    }

    /// The same framework with a name for each vertex, which messages and files then use.
    ///
    /// # Errors
    /// There is not one name for each vertex, or two are the same.
    pub fn with_names(&self, names: Vec<String>) -> Result<Self, FrameworkError> {
        let given = names.len();
        let different = names.iter().collect::<BTreeSet<_>>().len();
        let cause = || format!("{given} were given, of which {different} differ, for {} vertices", self.vertex_count());
        require(given == self.vertex_count() && different == given, || "names".into(), cause)?;
        self.edited(|parts| parts.names = Names::Listed(names))
    }

    /// The number of vertices, pinned or not.
    pub fn vertex_count(&self) -> usize {
        self.parts.vertex_count
    }

    /// Every edge, once.
    pub fn edges(&self) -> &[Edge] {
        &self.parts.edges
    }

    /// The triangles, each as its three vertices. They decide bending and pictures, and add no lengths.
    pub fn faces(&self) -> &[[usize; 3]] {
        &self.parts.faces
    }

    /// Each pinned vertex with its x, y and z, in the vertices' order.
    pub fn pins(&self) -> impl ExactSizeIterator<Item = (usize, [f64; 3])> + '_ {
        self.parts.pins.iter().map(|(&vertex, &position)| (vertex, position.into()))
    }

    /// Whether it is a truss or a plate. Frameworks of different materials are not equal, and a scene file keeps it.
    pub fn material(&self) -> Material {
        self.parts.material
    }

    /// The relative uncertainty of the lengths; 0 when they are exact.
    pub fn tolerance(&self) -> f64 {
        self.parts.tolerance
    }

    /// The same framework with lengths that are uncertain by this fraction.
    ///
    /// # Errors
    /// The tolerance is not from 0 to below 1.
    pub fn with_tolerance(&self, tolerance: f64) -> Result<Self, FrameworkError> {
        self.edited(|parts| parts.tolerance = tolerance)
    }

    /// The same framework with these pins in place of its own.
    ///
    /// # Errors
    /// A vertex is out of range, or a position is not finite.
    pub fn with_pins(&self, pins: &[(usize, [f64; 3])]) -> Result<Self, FrameworkError> {
        self.with_pins_in_space(pins)
    }

    /// Whether only shapes are wanted in which no side of a face passes through another face.
    pub fn no_crossing(&self) -> bool {
        self.parts.conditions.no_crossing
    }

    /// The same framework, with or without that condition. Solving, flipping, counting and advice all honour it, and faces press on
    /// each other in pulls, loads, folds, growth and paths. It cannot be set in [another space](Self::in_space).
    ///
    /// ```
    /// let octahedron = isomarch::open("octahedron-16")?.with_no_crossing(true);
    /// assert!(isomarch::count(&octahedron, &Default::default())?.to_u64() < Some(16));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_no_crossing(&self, no_crossing: bool) -> Self {
        self.under(Conditions { no_crossing: no_crossing && self.is_ordinary(), ..self.parts.conditions })
    }

    /// The most that two faces may fold from flat, in degrees, if there is a limit.
    pub fn max_fold(&self) -> Option<f64> {
        self.parts.conditions.max_fold
    }

    /// The same framework with this limit, which is honoured as [no crossing](Self::with_no_crossing) is.
    ///
    /// # Errors
    /// The limit is not from 0 to 180.
    pub fn with_max_fold(&self, degrees: Option<f64>) -> Result<Self, FrameworkError> {
        self.edited(|parts| parts.conditions.max_fold = degrees)
    }

    /// What its file calls a vertex, and so what messages do: an OBJ counts from 1, and a table gives names.
    pub fn vertex_name(&self, vertex: usize) -> Option<String> {
        (vertex < self.vertex_count()).then(|| self.names().of(vertex))
    }

    /// The vertex that has this [name](Self::vertex_name).
    pub fn find_vertex(&self, name: &str) -> Option<usize> {
        self.names().find(name, self.vertex_count())
    }
}

#[doc(hidden)]
impl Framework {
    /// One free vertex and nothing else.
    pub fn point() -> Self {
        let parts = Parts { vertex_count: 1, ..Parts::default() };
        let graph = Graph::new(1, std::iter::empty());
        Self {
            parts,
            graph,
            pinned: vec![false],
            mean_length: 1.0,
            has_ranges: false,
            hinges: OnceLock::new(),
            folds: OnceLock::new(),
            springs: OnceLock::new(),
            rounding: 0.0,
        }
    }

    pub fn parts(&self) -> &Parts {
        &self.parts
    }

    pub fn into_parts(self) -> Parts {
        self.parts
    }

    /// A copy with `change` made, checked afresh.
    pub fn edited(&self, change: impl FnOnce(&mut Parts)) -> Result<Self, FrameworkError> {
        let mut parts = self.parts.clone();
        change(&mut parts);
        parts.drop_stale_marks();
        Ok(parts.build()?.with_rounding(self.rounding))
    }

    /// The same lengths, measured on coordinates that may each be off by `rounding`.
    #[must_use]
    pub(crate) fn with_rounding(self, rounding: f64) -> Self {
        Self { rounding, ..self }
    }

    /// How far a length may be from the one that was meant, as a fraction: by its tolerance, or by its ends' rounding.
    pub(crate) fn uncertainty(&self) -> f64 {
        self.tolerance().max(2.0 * 3f64.sqrt() * self.rounding / self.mean_length)
    }

    /// The sheet that the lengths belong to, if they come from a metric.
    pub(crate) fn sheet(&self) -> Option<&Sheet> {
        self.parts.sheet.as_deref()
    }

    /// The same graph with exactly the lengths and pin positions of `shape`.
    pub fn measured_on(&self, shape: &[Point]) -> Result<Self, FrameworkError> {
        self.edited(|parts| {
            for edge in &mut parts.edges {
                *edge = Edge { is_cable: edge.as_cable().is_some(), ..Edge::measured(edge.ends, shape) };
            }
            parts.pins.iter_mut().for_each(|(&vertex, pin)| *pin = shape[vertex]);
            parts.tolerance = 0.0;
        })
    }

    /// The same with every length and pin multiplied by `factor`.
    pub fn scaled(&self, factor: f64) -> Result<Self, FrameworkError> {
        let scaled = self.edited(|parts| {
            parts.space.curvature /= factor * factor;
            parts
                .edges
                .iter_mut()
                .for_each(|edge| (edge.length, edge.slack) = (edge.length * factor, edge.slack * factor));
            if let Some(Loading::Press(distance)) = &mut parts.mechanics.loading {
                *distance *= factor;
            }
            // The Poincaré ball has a radius of 1 at any scale.
            if parts.space.curvature >= 0.0 {
                parts.pins.values_mut().for_each(|pin| *pin *= factor);
                parts.further_pins.values_mut().flatten().for_each(|coordinate| *coordinate *= factor);
            }
        })?;
        Ok(scaled.with_rounding(self.rounding * factor))
    }

    /// How many points span the pins: with fewer than the dimension, the mesh can turn about them.
    pub fn pin_span(&self) -> usize {
        if !self.is_ordinary() {
            let pins: Vec<_> = self.pinned_places().into_iter().map(|pin| pin.1).collect();
            return crate::geometry::space::isometry::spanning(self.space(), &pins).len();
        }
        crate::geometry::spanning_points(&self.pin_map().values().copied().collect::<Vec<_>>()).len()
    }

    pub fn edge_ids(&self) -> impl Iterator<Item = EdgeId> + use<> {
        (0..self.edges().len()).map(EdgeId)
    }

    pub fn pin_map(&self) -> &BTreeMap<usize, Point> {
        &self.parts.pins
    }

    pub fn names(&self) -> &Names {
        &self.parts.names
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The place of the face that has just these corners, in any order.
    pub fn face_with(&self, corners: &[usize]) -> Option<usize> {
        let corners: &[usize; 3] = corners.try_into().ok()?;
        self.faces().iter().position(|face| face.iter().all(|corner| corners.contains(corner)))
    }

    pub fn hinges(&self) -> &[Hinge] {
        self.hinges.get_or_init(|| hinges::hinges(self.faces()))
    }

    /// The hinges that are mountains or valleys.
    pub fn folds(&self) -> &[(Hinge, Crease)] {
        let pattern = &self.parts.pattern;
        self.folds.get_or_init(|| if pattern.creases.is_empty() { Vec::new() } else { pattern.folds(self.hinges()) })
    }

    /// Whether it has any of those.
    pub fn is_creased(&self) -> bool {
        !self.folds().is_empty()
    }

    /// Whether it tells a shape from its mirror image, by its creases or by a natural curvature.
    pub fn is_handed(&self) -> bool {
        self.is_creased() || self.material().natural_curvature() != 0.0
    }

    /// Whether `shape` is a crease pattern that has yet to be folded.
    pub fn is_unfolded(&self, shape: &[Point]) -> bool {
        /// In radians: more than the rounding of a flat sheet's coordinates makes.
        const FLAT: f64 = 1e-3;
        self.is_creased() && self.largest_fold(shape) < FLAT
    }

    /// Whether it has faces, and they leave no boundary.
    pub fn is_closed(&self) -> bool {
        !self.faces().is_empty() && 2 * self.hinges().len() == 3 * self.faces().len()
    }

    /// By Maxwell's count, how many more edges it has than it needs to be rigid; negative if it has too few.
    pub(crate) fn spare_edges(&self) -> isize {
        let edges = self.edges().iter().filter(|edge| !edge.ends.iter().all(|&end| self.is_pinned(end))).count();
        let dimension = self.dimension();
        // The directions that the pins do not span, and the rigid motions within them.
        let open = (dimension + 1).saturating_sub(self.pin_span());
        let rigid_motions = open * open.saturating_sub(1) / 2;
        (edges + rigid_motions) as isize - (dimension * (self.vertex_count() - self.pin_map().len())) as isize
    }

    pub fn is_pinned(&self, vertex: usize) -> bool {
        self.pinned[vertex]
    }

    pub fn mean_length(&self) -> f64 {
        self.mean_length
    }

    /// A cable counts as one.
    pub fn has_ranges(&self) -> bool {
        self.has_ranges
    }

    /// Whether lengths are known to round-off, as opposed to measured or given as ranges.
    pub fn is_exact(&self) -> bool {
        self.tolerance() == 0.0 && !self.has_ranges
    }

    /// The distance between two vertices, where an edge or two pins fix it.
    pub fn distance(&self, a: usize, b: usize) -> Option<f64> {
        let between_pins = || Some((self.pin_map().get(&a)? - self.pin_map().get(&b)?).norm());
        self.graph.edge_between(a, b).map(|edge| self.edges()[edge].length).or_else(between_pins)
    }

    /// For each edge, whether it is a side of a face. The others are braces.
    pub fn edges_in_faces(&self) -> Vec<bool> {
        let mut in_face = vec![false; self.edges().len()];
        let sides = self.faces().iter().flat_map(|&face| hinges::sides(face));
        sides.filter_map(|[a, b]| self.graph.edge_between(a, b)).for_each(|edge| in_face[edge.0] = true);
        in_face
    }

    pub fn place_pins(&self, positions: &mut [Point]) {
        self.pin_map().iter().for_each(|(&vertex, pin)| positions[vertex] = *pin);
    }
}
