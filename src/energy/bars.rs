//! The stretching of bars in any space, with lengths measured along the space.
//!
//! It is [`Stretch`](super::Stretch) on [packed coordinates](super::coordinates), and it owns its lengths, so that they can
//! change while a shape is followed.

use super::coordinates::Packing;
use super::patch::{Patch, Slot};
use super::stretch::{straight_bar_rows, straight_bar_stiffness};
use crate::Control;
use crate::geometry::Point;
use crate::geometry::space::{Geometry, Place};
use crate::model::{Edge, EdgeId};
use crate::numerics::minimise::{SolverSettings, levenberg_marquardt};
use crate::numerics::potential::{BlockSink, Stresses, SumOfSquares};
use crate::numerics::residuals::{Residuals, RowSink};
use nalgebra::Matrix3;
use smallvec::SmallVec;

#[derive(Clone, Copy)]
pub struct Bar {
    pub id: EdgeId,
    pub ends: [Slot; 2],
    pub edge: Edge,
    /// What its error in length is multiplied by, to give its residual.
    pub weight: f64,
}

#[derive(Clone)]
pub struct Bars {
    pub packing: Packing,
    pub bars: Vec<Bar>,
    free_vertices: usize,
    mean_length: f64,
    /// On a sphere, distances go by directions alone. So each vertex has one more residual, which keeps it on the sphere.
    radial_weight: f64,
}

impl Bars {
    /// The residuals are (d − L) / L.
    pub fn strains(patch: &Patch) -> Self {
        Self::weighted(patch, f64::recip)
    }

    /// The residuals are (d − L) √(k / L), so that the potential is the bars' energy, in the framework's
    /// [unit of force](crate::model::framework::Springs::force_unit).
    pub fn elastic(patch: &Patch) -> Self {
        let framework = patch.framework();
        let springs = framework.springs();
        let mut bars = Self::weighted(patch, |length| 1.0 / length.sqrt());
        for bar in &mut bars.bars {
            bar.edge = bar.edge.as_cable().unwrap_or(bar.edge);
            bar.weight = (springs.stiffness(bar.id) / springs.force_unit).sqrt() / framework.scale_of(&bar.edge).sqrt();
        }
        bars
    }

    /// The residuals are d − L, for a range or a cable too, so that the Jacobian is the rigidity matrix.
    pub fn distances(patch: &Patch) -> Self {
        let mut bars = Self::weighted(patch, |_| 1.0);
        bars.bars.iter_mut().for_each(|bar| bar.edge = Edge { slack: 0.0, is_cable: false, ..bar.edge });
        bars
    }

    /// The rows that keep vertices on a sphere come after these.
    pub fn edge_of_each_row(&self) -> impl Iterator<Item = EdgeId> + '_ {
        let rows = |bar: &Bar| if self.is_straight() && bar.edge.length == 0.0 { 3 } else { 1 };
        self.bars.iter().flat_map(move |bar| std::iter::repeat_n(bar.id, rows(bar)))
    }

    fn weighted(patch: &Patch, weight: fn(f64) -> f64) -> Self {
        let framework = patch.framework();
        let bar = |&(ends, id): &([Slot; 2], EdgeId)| {
            let edge = *patch.edge(id);
            Bar { id, ends, edge, weight: weight(framework.scale_of(&edge)) }
        };
        Self {
            packing: Packing(framework.space()),
            bars: patch.bars.iter().map(bar).collect(),
            free_vertices: patch.free(),
            mean_length: framework.mean_length(),
            radial_weight: weight(framework.mean_length()),
        }
    }

    /// Whether each vertex is one point, and each bar a straight line.
    fn is_straight(&self) -> bool {
        self.packing.0.geometry() == Geometry::Flat && self.packing.points_a_vertex() == 1
    }

    fn ends(&self, points: &[Point], bar: &Bar) -> [Place; 2] {
        bar.ends.map(|end| self.packing.join(points, end))
    }

    /// The largest relative error of any bar.
    pub fn largest_strain(&self, points: &[Point]) -> f64 {
        let strain = |bar: &Bar| {
            let distance = if self.is_straight() {
                (points[bar.ends[0]] - points[bar.ends[1]]).norm()
            } else {
                let [p, q] = self.ends(points, bar);
                self.packing.0.distance(&p, &q)
            };
            let scale = if bar.edge.length > 0.0 { bar.edge.length } else { self.mean_length };
            bar.edge.excess(distance).abs() / scale
        };
        self.bars.iter().map(strain).fold(0.0, |most, own| if own.is_nan() { f64::INFINITY } else { own.max(most) })
    }

    /// The cost that round-off alone leaves at these points.
    pub fn round_off_cost(&self, points: &[Point]) -> f64 {
        let grain = if self.is_straight() {
            f64::EPSILON * points.iter().map(Point::amax).fold(self.mean_length, f64::max)
        } else {
            let grains =
                (0..self.free_vertices).map(|slot| self.packing.0.grain(&self.packing.join(points, Slot(slot))));
            grains.fold(f64::EPSILON * self.mean_length, f64::max)
        };
        self.bars.iter().map(|bar| (grain * bar.weight).powi(2)).sum()
    }
}

impl Residuals for Bars {
    fn free(&self) -> usize {
        self.free_vertices * self.packing.points_a_vertex()
    }

    fn rows(&self, points: &[Point], sink: RowSink) {
        if self.is_straight() {
            return self.bars.iter().for_each(|bar| straight_bar_rows(points, bar.ends, &bar.edge, bar.weight, sink));
        }
        let Packing(space) = self.packing;
        for bar in &self.bars {
            let [p, q] = self.ends(points, bar);
            let distance = space.distance(&p, &q);
            let excess = bar.edge.excess(distance);
            let weight = if bar.edge.is_idle_at(distance) { 0.0 } else { bar.weight };
            let at_p = self.packing.split(bar.ends[0], space.away(&p, &q) * (weight * space.stretch(&p)));
            let at_q = self.packing.split(bar.ends[1], space.away(&q, &p) * (weight * space.stretch(&q)));
            sink(excess * bar.weight, &at_p.chain(at_q).collect::<SmallVec<[_; 12]>>());
        }
        let Some(shell) = space.shell() else { return };
        for slot in (0..self.free_vertices).map(Slot) {
            let place = self.packing.join(points, slot);
            let outwards: SmallVec<[_; 6]> = self.packing.split(slot, place.normalize() * self.radial_weight).collect();
            sink((place.norm() - shell.radius) * self.radial_weight, &outwards);
        }
    }
}

impl SumOfSquares for Bars {
    fn second_derivatives(&self, points: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        let Packing(space) = self.packing;
        if self.is_straight() {
            // A strut in the plane cannot buckle out of it.
            let identity: Matrix3<f64> = space.identity().fixed_view::<3, 3>(0, 0).into();
            for bar in &self.bars {
                straight_bar_stiffness(points, bar.ends, &bar.edge, identity, bar.weight, stresses, sink);
            }
            return;
        }
        for bar in &self.bars {
            let tension = stresses.take_one() * bar.weight;
            let [p, q] = self.ends(points, bar);
            let [a, b] = bar.ends;
            for (own, other, blocks) in [(a, b, space.distance_hessian(&p, &q)), (b, a, space.distance_hessian(&q, &p))]
            {
                let Some([with_itself, with_other]) = blocks else { continue };
                self.packing.split_block([own, own], &(with_itself * tension), sink);
                self.packing.split_block([own, other], &(with_other * tension), sink);
            }
        }
        for slot in (0..self.free_vertices).map(Slot).filter(|_| space.shell().is_some()) {
            let place = self.packing.join(points, slot);
            let across = space.identity() - place * place.transpose() / place.norm_squared();
            let tension = stresses.take_one() * self.radial_weight;
            self.packing.split_block([slot, slot], &(across * (tension / place.norm())), sink);
        }
    }
}

/// Moves the patch's free vertices downhill, and gives the largest relative error that is left among their edges.
pub fn settle(patch: &Patch, shape: &mut [Place], settings: SolverSettings, control: &Control) -> f64 {
    /// The relative error of an edge at which nothing is left to gain.
    const ROUND_OFF: f64 = 1e-15;
    let framework = patch.framework();
    let bars = Bars::strains(patch);
    let mut points = bars.packing.pack(patch.gather(shape).into_iter());
    let settings = SolverSettings { target_cost: ROUND_OFF.powi(2) * patch.bars.len() as f64, ..settings };
    levenberg_marquardt::minimise(&bars, &mut points, settings, control);
    for (slot, &vertex) in patch.vertices[..patch.free()].iter().enumerate() {
        shape[vertex] = framework.space().onto(bars.packing.join(&points, Slot(slot))).unwrap_or(shape[vertex]);
    }
    patch.bars.iter().map(|bar| framework.strain_among(patch.edge(bar.1), shape).abs()).fold(0.0, f64::max)
}
