//! Rigidity with cables, which hold a shape only where a self-stress pulls on them.
//!
//! By the theorem of Roth and Whiteley, a tensegrity has no first-order flex just if it has none as bars, and some self-stress
//! pulls on every cable. Such a stress is called proper. It is found by least squares: ask every cable to shorten at unit speed
//! with the bars kept, and what cannot be met is in balance and pulls on no cable the wrong way.

use super::report::{Finding, Grounds, Mobility, Report};
use crate::Control;
use crate::energy::Patch;
use crate::energy::bars::Bars;
use crate::energy::coordinates::Coordinates;
use crate::energy::rigid_motions::rigid_motions;
use crate::geometry::{Point, farthest_apart};
use crate::model::{Edge, EdgeId, Embedding, Framework, FrameworkError};
use crate::numerics::hessian::Hessian;
use crate::numerics::minimise::{SolverSettings, levenberg_marquardt};
use crate::numerics::potential::hessian_pattern;
use crate::numerics::residuals::{Residuals, RowSink};
use crate::rigidity::first_order::TOLERANCE;
use crate::rigidity::second_order::RigidBy;

/// Of the unit speed: a cable that falls short of it by more is pulled on.
const PULLED: f64 = 1e-4;
const EXACTLY: SolverSettings = SolverSettings { iterations: 100, damping: 1e-13, tolerance: 1e-12, target_cost: 0.0 };
/// A shape whose cables can be shortened by this part, with no vertex moving by the second part of a length, moves.
const SHORTENING: f64 = 1e-4;
const NEAR: f64 = 0.2;
/// Strains at which the stress is tried for stiffening every flex, and the least stiffness that counts, over the strain.
const PRESTRAINS: [f64; 3] = [1e-2, 1e-4, 1e-6];
const STIFFENED: f64 = 1e-4;

/// A shape with cables, and the stress that pulls on as many of them as any does.
pub struct Tensegrity {
    /// The edges that are not slack, as bars of the lengths that they have.
    pub taut: Framework,
    pub shape: Embedding,
    /// For each edge of that, whether it is a cable.
    is_cable: Vec<bool>,
    /// For each row of its rigidity matrix, the edge and its tension. The largest is 1 or -1.
    rows: Vec<(Option<EdgeId>, f64)>,
    slack: usize,
    unpulled: Vec<EdgeId>,
}

/// The speeds of a framework's edges under a velocity, less what is asked of them.
struct Speeds {
    free: usize,
    gradients: Vec<Vec<(usize, Point)>>,
    /// For each row, whether it is asked to shorten. The others are asked to stay.
    is_shortening: Vec<bool>,
    /// Singular values below this count as zero, since the velocity is made to cost so much.
    tolerance: f64,
}

impl Residuals for Speeds {
    fn free(&self) -> usize {
        self.free
    }

    fn rows(&self, velocities: &[Point], sink: RowSink) {
        for (gradient, &is_shortening) in self.gradients.iter().zip(&self.is_shortening) {
            let speed: f64 = gradient.iter().map(|(point, part)| part.dot(&velocities[*point])).sum();
            match is_shortening {
                true if speed < -1.0 => sink(0.0, &[]),
                true => sink(speed + 1.0, gradient),
                false => sink(speed, gradient),
            }
        }
        for (point, axis) in (0..self.free).flat_map(|point| (0..3).map(move |axis| (point, axis))) {
            sink(self.tolerance * velocities[point][axis], &[(point, Point::ith(axis, self.tolerance))]);
        }
    }
}

impl Tensegrity {
    pub fn new(framework: &Framework, shape: &Embedding, control: &Control) -> Result<Self, FrameworkError> {
        let distance = |edge: &Edge| shape.distance(framework, edge.ends);
        let is_slack = |edge: &&Edge| {
            edge.as_cable().is_some_and(|cable| distance(edge) < cable.length * (1.0 - framework.allowed_fit()))
        };
        let kept: Vec<&Edge> = framework.edges().iter().filter(|edge| !is_slack(edge)).collect();
        let bars = kept.iter().map(|edge| Edge::new(edge.ends[0], edge.ends[1], distance(edge))).collect();
        let taut = framework.edited(|parts| parts.edges = bars)?;
        let mut tensegrity = Self {
            shape: taut.remeasured(shape),
            taut,
            is_cable: kept.iter().map(|edge| edge.as_cable().is_some()).collect(),
            rows: Vec::new(),
            slack: framework.edges().len() - kept.len(),
            unpulled: Vec::new(),
        };
        tensegrity.find_stress(control);
        Ok(tensegrity)
    }

    /// Each round pulls on some more cables. No flex shortens those, so they count as bars in the next.
    fn find_stress(&mut self, control: &Control) {
        let patch = Patch::unpinned(&self.taut);
        let points = Coordinates::of(&patch).gather(&self.shape);
        let bars = Bars::distances(&patch);
        let mut gradients = Vec::new();
        bars.rows(&points, &mut |_, gradient| gradients.push(gradient.to_vec()));
        let edges: Vec<Option<EdgeId>> =
            bars.edge_of_each_row().map(Some).chain(std::iter::repeat(None)).take(gradients.len()).collect();
        let is_cable: Vec<bool> = edges.iter().map(|edge| edge.is_some_and(|edge| self.is_cable[edge.0])).collect();
        let tolerance = TOLERANCE.max(self.taut.uncertainty());
        let mut speeds = Speeds { free: bars.free(), gradients, is_shortening: is_cable.clone(), tolerance };

        let mut stress = vec![0.0; edges.len()];
        while !control.should_stop() {
            let mut velocities = vec![Point::zeros(); points.len()];
            levenberg_marquardt::minimise(&speeds, &mut velocities, EXACTLY, control);
            let found = speeds.values(&velocities);
            let pulled: Vec<usize> =
                (0..edges.len()).filter(|&row| speeds.is_shortening[row] && found[row] > PULLED).collect();
            if pulled.is_empty() {
                break;
            }
            // Enough of the earlier stress is kept to outweigh any push on its cables.
            let earlier = (0..edges.len()).filter(|&row| is_cable[row] && !speeds.is_shortening[row]);
            let times = earlier.map(|row| -2.0 * found[row] / stress[row]).fold(1.0, f64::max);
            stress.iter_mut().zip(&found).for_each(|(sum, more)| *sum = *sum * times + more);
            pulled.into_iter().for_each(|row| speeds.is_shortening[row] = false);
        }
        let largest = stress.iter().fold(f64::MIN_POSITIVE, |largest, tension| tension.abs().max(largest));
        self.unpulled =
            edges.iter().zip(&speeds.is_shortening).filter_map(|(edge, &is_left)| edge.filter(|_| is_left)).collect();
        self.rows = edges.into_iter().zip(stress).map(|(edge, tension)| (edge, tension / largest)).collect();
    }

    /// The tension in each edge of the `framework` that it was made from.
    pub fn stress(&self, framework: &Framework) -> Vec<f64> {
        /// Less than this is what the velocity's cost leaves.
        const NONE: f64 = 1e-6;
        let mut stress = vec![0.0; framework.edges().len()];
        for (edge, tension) in self.rows.iter().filter_map(|&(edge, tension)| Some((edge?, tension))) {
            let [a, b] = self.taut.edges()[edge].ends;
            if let Some(own) = framework.graph().edge_between(a, b).filter(|_| tension.abs() > NONE) {
                stress[own.0] = tension;
            }
        }
        stress
    }

    /// Whether the cables that nothing pulls on can really go slack.
    fn slackens(&self, control: &Control) -> bool {
        let patch = Patch::unpinned(&self.taut);
        let start = Coordinates::of(&patch).gather(&self.shape);
        let mut bars = Bars::strains(&patch);
        for bar in &mut bars.bars {
            bar.edge.is_cable = self.is_cable[bar.id.0];
            bar.edge.length *= if self.unpulled.contains(&bar.id) { 1.0 - SHORTENING } else { 1.0 };
        }
        let mut points = start.clone();
        let settings = SolverSettings { target_cost: bars.round_off_cost(&start), ..SolverSettings::DESCENT };
        levenberg_marquardt::minimise(&bars, &mut points, settings, control);
        bars.largest_strain(&points) <= SHORTENING.powi(3)
            && farthest_apart(&points, &start) <= NEAR * self.taut.mean_length()
    }

    /// Whether a little of the stress makes the stiffness definite, but for rigid motions.
    fn is_stabilised(&self) -> bool {
        let patch = Patch::unpinned(&self.taut);
        let coordinates = Coordinates::of(&patch);
        let points = coordinates.gather(&self.shape);
        let bars = Bars::distances(&patch);
        let Some(mut matrix) = hessian_pattern(&bars, &points) else { return false };
        matrix.constrain(rigid_motions(&self.taut, &coordinates, &points));
        let unused_axes = 3 * bars.free() - self.taut.space().width() * patch.free();
        PRESTRAINS.into_iter().any(|strain| {
            let stresses: Vec<f64> = self.rows.iter().map(|row| row.1 * strain * self.taut.mean_length()).collect();
            let hessian = Hessian { stresses: Some(&stresses), ..Hessian::exact(&bars) };
            hessian.assemble(&points, &mut matrix).is_some()
                && matrix.factor(-STIFFENED * strain)
                && matrix.negative_pivots() == unused_axes
        })
    }

    /// What holds with the cables, from the report on the [taut](Self::taut) edges as bars.
    pub fn judged(&self, as_bars: Report, control: &Control) -> Report {
        let is_proper = self.unpulled.is_empty();
        let (this_shape, rigid_by) = match as_bars.this_shape {
            Mobility::Flexible | Mobility::FlexibleWithinDigits => (as_bars.this_shape, None),
            _ if !is_proper && self.slackens(control) => (Mobility::Flexible, None),
            _ if is_proper && as_bars.pinned.flexes == 0 => (Mobility::Rigid, Some(RigidBy::FirstOrder)),
            _ if is_proper && self.is_stabilised() => (Mobility::Rigid, Some(RigidBy::Prestress)),
            _ => (Mobility::Unknown, None),
        };
        let moves = matches!(this_shape, Mobility::Flexible | Mobility::FlexibleWithinDigits);
        let unpulled = self.unpulled.iter().map(|&edge| self.taut.edges()[edge].ends).collect();
        Report {
            verdict: if moves { Finding::Flexible } else { Finding::Unknown },
            grounds: Grounds::Tensegrity { slack: self.slack, unpulled },
            this_shape,
            rigid_by,
            real_motion: this_shape == Mobility::Flexible,
            another_shape_moves: false,
            bounds: Vec::new(),
            ..as_bars
        }
    }
}
