//! The shapes that keep a framework's lengths, near one of them: which ways lead along them, and the way back onto them.
//!
//! With R the rigidity matrix, the flexes are its null space. For a small shift μ, μ (RᵀR + μI)⁻¹ keeps a flex as it is and
//! all but removes any other motion, so one sparse factorisation projects onto them. Gauss-Newton steps are at right angles
//! to the flexes, and so restore the lengths by the least motion.

use crate::Control;
use crate::energy::Patch;
use crate::energy::bars::Bars;
use crate::energy::contact::Contact;
use crate::energy::coordinates::Coordinates;
use crate::energy::folds::{Fold, FoldSpring, FoldSprings};
use crate::energy::rigid_motions::rigid_motions;
use crate::geometry::Point;
use crate::geometry::angles::fold_angle;
use crate::geometry::points::{dot, longest, norm, orthogonal_part, plus, scaled};
use crate::model::hinges::{FacePair, Hinge, sorted};
use crate::model::{Embedding, Framework};
use crate::numerics::continuation::SharedMatrix;
use crate::numerics::hessian::Hessian;
use crate::numerics::minimise::{SolverSettings, newton};
use crate::numerics::potential::Pair;
use crate::numerics::sparse::BlockMatrix;
use std::f64::consts::PI;
use std::sync::Arc;

/// The relative length error that a real motion may leave. A flex that is blocked at second order leaves about 1e-4.
const KEPT: f64 = 1e-11;
/// Over the mean diagonal. A motion that strains the bars by less than its root counts as a flex.
const SHIFT: f64 = 1e-12;
/// Lengths rougher than this let any shaky shape move a little, so no motion is read into them.
const ROUGHEST_TOLERANCE: f64 = 1e-4;
/// A mechanism whose lengths are off by some fraction has a singular value of up to this many times that.
const FLEX_PER_TOLERANCE: f64 = 30.0;
/// The corrector starts close, and one that slows down is up against a blocked flex.
const CORRECTOR: SolverSettings = SolverSettings { iterations: 40, damping: 1e-9, tolerance: 0.05, target_cost: 0.0 };
/// A random vector of length 1 has at least this much along any given flex, but for a chance of the same size.
const LEAST_OVERLAP: f64 = 1e-5;
/// A nudge that keeps this part of its length when the lengths are restored has found a real motion.
const LEAST_PROGRESS: f64 = 0.2;
/// Of a contact's reach: a motion ends before a gap is narrower, so that a load or a pull from there has room to work in.
const LEAST_GAP: f64 = 0.25;

/// Why a motion goes no farther.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// No step on keeps the lengths.
    Lock,
    /// These two faces meet.
    Contact(FacePair),
    /// A step on would break the conditions, or fold a crease past shut.
    Barred,
    /// It was followed no farther, and may go on.
    Unexplored,
}

pub struct Mechanism {
    pub framework: Arc<Framework>,
    pub coordinates: Coordinates,
    /// The bars, and the folds within rigid panels.
    pub constraints: Pair<Bars, FoldSprings>,
    pub contact: Contact,
    /// Whether turning about one or two pins counts as a motion. With no pins, moving as a whole never does.
    turns_about_pins: bool,
    /// Whether the shape met the framework's conditions at the start, and so has to go on meeting them.
    keeps_conditions: bool,
    allowed_strain: f64,
    shift: f64,
}

/// The flexes at one shape.
pub struct Flexes<'a> {
    matrix: &'a BlockMatrix,
    shift: f64,
    /// The rigid motions that are left out.
    pub rigid: Vec<Vec<Point>>,
}

impl Flexes<'_> {
    /// The part of a motion that changes no length.
    pub fn project(&self, motion: &[Point]) -> Vec<Point> {
        let once = |motion: &[Point]| scaled(&self.matrix.solve(motion), self.shift);
        orthogonal_part(once(&once(motion)), &self.rigid)
    }

    /// Among the motions at right angles to the `known` ones, the softest, with the strain that it makes for its size.
    /// It is found by inverse iteration from a `guess`.
    pub fn softest_besides(&self, known: &[Vec<Point>], guess: &[Point], iterations: usize) -> (Vec<Point>, f64) {
        let deflated = |motion: Vec<Point>| {
            let rest = orthogonal_part(orthogonal_part(motion, &self.rigid), known);
            scaled(&rest, norm(&rest).max(f64::MIN_POSITIVE).recip())
        };
        let mode = (0..iterations).fold(deflated(guess.to_vec()), |mode, _| deflated(self.matrix.solve(&mode)));
        let stiffness = dot(&mode, &self.matrix.times(&mode)) / self.matrix.mean_diagonal();
        (mode, stiffness.max(0.0).sqrt())
    }
}

impl Mechanism {
    /// `None` unless `shape` keeps the lengths.
    pub fn new(framework: &Arc<Framework>, shape: &Embedding) -> Option<Self> {
        if !framework.is_kept_by(shape) {
            return None;
        }
        let patch = Patch::unpinned(framework);
        let coordinates = Coordinates::of(&patch);
        let mut bars = Bars::strains(&patch);
        // A range is no play to move in, so it is held at the length that it has. So is a length that was only measured.
        if !framework.is_exact() {
            for bar in &mut bars.bars {
                bar.edge.length = shape.distance(framework, bar.edge.ends);
                bar.edge.slack = 0.0;
                bar.edge.is_cable = false;
            }
        }
        let points = coordinates.gather(shape);
        let tolerance = Some(framework.tolerance()).filter(|&own| own <= ROUGHEST_TOLERANCE).unwrap_or(0.0);
        let round_off = bars.round_off_cost(&points).sqrt();
        Some(Self {
            framework: framework.clone(),
            turns_about_pins: false,
            keeps_conditions: framework.has_conditions() && framework.meets_conditions(shape.positions()),
            allowed_strain: KEPT.max(round_off).max(2.0 * bars.largest_strain(&points)).max(tolerance),
            shift: SHIFT.max((FLEX_PER_TOLERANCE * tolerance).powi(2)),
            coordinates,
            contact: Contact::new(&patch, &points),
            constraints: Pair(bars, panel_folds(&patch, &points)),
        })
    }

    /// The same, with turning about one or two pins counted as a motion.
    #[must_use]
    pub fn turning_about_pins(self) -> Self {
        let turns_about_pins = !self.framework.pin_map().is_empty();
        Self { turns_about_pins, ..self }
    }

    pub fn embedding(&self, points: &[Point]) -> Embedding {
        self.coordinates.embedding(&self.framework, points)
    }

    /// The rigid motions that do not count.
    pub fn rigid_motions(&self, points: &[Point]) -> Vec<Vec<Point>> {
        if self.turns_about_pins { Vec::new() } else { rigid_motions(&self.framework, &self.coordinates, points) }
    }

    /// `None` if nothing can move, or without memory.
    pub fn flexes<'a>(&self, points: &[Point], matrix: &'a mut SharedMatrix, control: &Control) -> Option<Flexes<'a>> {
        let matrix = matrix.of(&self.constraints, points)?;
        control.spend(matrix.work());
        Hessian::gauss_newton(&self.constraints).assemble(points, matrix)?;
        // Vertices with no bar at all have a zero matrix.
        let scale = Some(matrix.mean_diagonal()).filter(|&mean| mean > 0.0).unwrap_or(1.0);
        let shift = self.shift * scale;
        matrix.factor(shift).then(|| Flexes { matrix, shift, rigid: self.rigid_motions(points) })
    }

    /// Brings the `points` back onto the lengths by the least motion. False if they do not get there.
    pub fn restore(&self, points: &mut [Point], matrix: &mut SharedMatrix, control: &Control) -> bool {
        let Some(matrix) = matrix.of(&self.constraints, points) else { return false };
        let bars = &self.constraints.0;
        let target_cost = bars.round_off_cost(points);
        let settings = SolverSettings { target_cost, damping: CORRECTOR.damping.max(self.shift), ..CORRECTOR };
        newton::descend(Hessian::gauss_newton(&self.constraints), matrix, points, settings, control, &mut |_| {});
        let keeps_lengths = bars.largest_strain(points) <= self.allowed_strain;
        keeps_lengths && (self.framework.is_exact() || self.framework.is_kept_by(&self.embedding(points)))
    }

    /// What is in the way of a short step from one shape to another.
    pub fn obstacle(&self, from: &[Point], to: &[Point]) -> Option<End> {
        let narrowest = |points: &[Point]| {
            self.contact.touches(points).iter().map(|touch| touch.gap() / touch.margin.reach).fold(LEAST_GAP, f64::min)
        };
        if let Some(faces) = self.contact.first_met(from, to) {
            return Some(End::Contact(faces));
        }
        if narrowest(to) < narrowest(from) {
            return self.contact.pressing(to).map(End::Contact);
        }
        self.is_barred(from, to).then_some(End::Barred)
    }

    /// Whether it breaks the conditions, or takes a crease pattern's fold past shut.
    fn is_barred(&self, from: &[Point], to: &[Point]) -> bool {
        let framework = &self.framework;
        if !self.keeps_conditions && !framework.is_creased() {
            return false;
        }
        let [before, after] = [from, to].map(|points| self.embedding(points));
        let passes_shut = |hinge: &[usize; 4]| {
            let [old, new] = [&before, &after].map(|shape| fold_angle(hinge.map(|vertex| shape.positions()[vertex])));
            (new - old).abs() > PI
        };
        (self.keeps_conditions && !framework.meets_conditions(after.positions()))
            || (framework.is_creased() && framework.hinges().iter().any(passes_shut))
    }

    /// An orthonormal basis of the flexes, or the first `most` of one.
    pub fn flex_basis(&self, flexes: &Flexes, most: usize) -> Vec<Vec<Point>> {
        let mut basis: Vec<Vec<Point>> = Vec::new();
        for seed in 0..most as u64 {
            let fresh = orthogonal_part(flexes.project(&self.coordinates.random_motion(seed)), &basis);
            // What is only soft shrinks each time that it is projected, and what is only round-off falls back into the basis.
            let again = orthogonal_part(flexes.project(&fresh), &basis);
            if norm(&fresh) < LEAST_OVERLAP / (fresh.len() as f64).sqrt() || norm(&again) < norm(&fresh) / 2.0 {
                break;
            }
            basis.push(scaled(&again, norm(&again).recip()));
        }
        basis
    }

    /// The real motion that a nudge along a `flex` ends up on, as the displacement that is left of it.
    ///
    /// At a singular shape most flexes lead nowhere, and restoring the lengths then finds a nearby one that does.
    pub fn real_motion_near(
        &self,
        points: &[Point],
        flex: &[Point],
        reach: f64,
        matrix: &mut SharedMatrix,
        control: &Control,
    ) -> Option<Vec<Point>> {
        let nudge = scaled(flex, reach / Some(longest(flex)).filter(|&longest| longest > 0.0)?);
        let mut nudged = plus(points, 1.0, &nudge);
        if !self.restore(&mut nudged, matrix, control) {
            return None;
        }
        let displacement = orthogonal_part(plus(&nudged[..flex.len()], -1.0, points), &self.rigid_motions(points));
        (norm(&displacement) >= LEAST_PROGRESS * norm(&nudge)).then_some(displacement)
    }
}

/// The braces of a flat panel let it bend to first order, so its folds are held as well.
fn panel_folds(patch: &Patch, points: &[Point]) -> FoldSprings {
    /// In radians: the root of round-off in the lengths, and some more, is all that bends a flat panel.
    const FLAT: f64 = 1e-4;
    let framework = patch.framework();
    let panels = &framework.parts().panels;
    let joins = if panels.are_rigid() { panels.join_set() } else { Default::default() };
    let slots = patch.slots();
    let spring = |hinge: &Hinge| {
        let fold = Fold(slots.of_all(*hinge).filter(|_| joins.contains(&sorted([hinge[0], hinge[1]])))?);
        let angle = Some(fold.angle(points)).filter(|angle| angle.abs() > FLAT).unwrap_or(0.0);
        Some(FoldSpring { fold, angle, weight: 1.0 })
    };
    FoldSprings { free: patch.free(), springs: framework.hinges().iter().filter_map(spring).collect() }
}
