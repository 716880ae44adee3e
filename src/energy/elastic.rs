//! The elastic energy of a whole framework, in its [unit of force](crate::model::framework::Springs::force_unit).
//!
//! A [`Plate`] has a thickness, and resists bending. A truss has the energy ½ k (d − L)² / L in each edge, unless that is a slack
//! cable, and ½ κ L (θ − θ₀)² in each hinge that has a spring.

use super::bars::Bars;
use super::contact::Contact;
use super::coordinates::Coordinates;
use super::folds::{Fold, HingeSprings};
use super::patch::Patch;
use super::plate::Plate;
use crate::geometry::Point;
use crate::geometry::angles::fold_gradient;
use crate::geometry::points::{dot, norm, orthogonal_part, scaled};
use crate::model::Embedding;
use crate::model::Framework;
use crate::model::hinges::Hinge;
use crate::numerics::potential::{BlockSink, Potential, Stresses, SumOfSquares};
use crate::numerics::residuals::{Residuals, RowSink};

pub struct Elastic {
    /// A plate has them too, but only to measure its strain by.
    pub bars: Bars,
    hinges: HingeSprings,
    pub plate: Option<Plate>,
}

impl Elastic {
    /// Of the framework's own material.
    pub fn new(patch: &Patch) -> Self {
        let plate = patch.framework().material().thickness().map(|thickness| Plate::new(patch, thickness));
        Self { bars: Bars::elastic(patch), hinges: HingeSprings::new(patch), plate }
    }

    pub fn of_plate(patch: &Patch, thickness: f64) -> Self {
        Self { bars: Bars::elastic(patch), hinges: HingeSprings::new(patch), plate: Some(Plate::new(patch, thickness)) }
    }

    /// Whether it is known to be at its least, since every length is kept to this strain and nothing else holds energy.
    pub fn is_ground_state(&self, points: &[Point], allowed_strain: f64) -> bool {
        self.plate.is_none() && self.hinges.is_empty() && self.bars.largest_strain(points) <= allowed_strain
    }

    fn terms(&self) -> impl Iterator<Item = &dyn SumOfSquares> {
        let terms: [Option<&dyn SumOfSquares>; 2] = match &self.plate {
            Some(plate) => [Some(plate), None],
            None => [Some(&self.bars), Some(&self.hinges)],
        };
        terms.into_iter().flatten()
    }
}

/// In the material's own units.
pub fn elastic_energy(framework: &Framework, shape: &Embedding) -> f64 {
    let patch = Patch::unpinned(framework);
    framework.springs().force_unit * Elastic::new(&patch).value(&Coordinates::of(&patch).gather(shape))
}

/// Whether `shape` keeps the pins, and the tensions in its edges nearly balance at the other vertices. Actuators may
/// put any moment on the `held` hinges, and faces that touch any force on each other.
pub fn is_at_rest(framework: &Framework, shape: &Embedding, held: &[Hinge]) -> bool {
    /// The force left over, against that in the edges. A shape that is not at rest has about as much of each.
    const UNBALANCED: f64 = 0.1;
    if !framework.has_pins_as_in(shape) {
        return false;
    }
    // An edge that is squeezed to a point pushes no way in particular, and only seems to balance.
    if framework.edges().iter().any(|edge| edge.length > 0.0 && shape.distance(framework, edge.ends) == 0.0) {
        return false;
    }
    let patch = Patch::unpinned(framework);
    let points = Coordinates::of(&patch).gather(shape);
    let reactions = reactions(&patch, &points, held);
    let balances = |energy: &dyn Residuals, length: f64| {
        let (cost, gradient) = energy.cost_and_gradient(&points);
        let gradient = orthogonal_part(gradient, &reactions);
        dot(&gradient, &gradient) * length <= UNBALANCED.powi(2) * cost
    };
    // A state that was saved at rest by its relative strains alone still is.
    let unit = framework.mean_length();
    balances(&Elastic::new(&patch), if framework.material().is_plate() { 1.0 } else { unit })
        || balances(&Bars::strains(&patch), unit * unit)
}

/// An orthonormal basis of the forces that contacts, and moments on these hinges, put on the free points.
fn reactions(patch: &Patch, points: &[Point], hinges: &[Hinge]) -> Vec<Vec<Point>> {
    /// Of a reaction's forces: less is left only if the others span it.
    const INDEPENDENT: f64 = 1e-8;
    let slots = patch.slots();
    let folds = hinges.iter().filter_map(|&hinge| slots.of_all(hinge).map(Fold));
    let moments = folds.map(|fold| fold.row(fold_gradient(fold.corners(points)), 1.0));
    let touches = Contact::new(patch, points).touches(points);
    let pushes = touches.iter().map(|touch| touch.row(&touch.nearest.gradient()));
    let mut basis: Vec<Vec<Point>> = Vec::new();
    for row in moments.chain(pushes) {
        let mut forces = vec![Point::zeros(); points.len()];
        row.into_iter().for_each(|(point, part)| forces[point] = part);
        forces.truncate(patch.free());
        let whole = norm(&forces);
        let rest = orthogonal_part(forces, &basis);
        basis.extend((norm(&rest) > INDEPENDENT * whole).then(|| scaled(&rest, norm(&rest).recip())));
    }
    basis
}

impl Residuals for Elastic {
    fn free(&self) -> usize {
        self.bars.free()
    }

    fn cost(&self, positions: &[Point]) -> f64 {
        self.terms().map(|term| term.cost(positions)).sum()
    }

    fn values(&self, positions: &[Point]) -> Vec<f64> {
        self.terms().flat_map(|term| term.values(positions)).collect()
    }

    fn rows(&self, positions: &[Point], sink: RowSink) {
        for term in self.terms() {
            term.rows(positions, sink);
        }
    }
}

impl SumOfSquares for Elastic {
    fn second_derivatives(&self, positions: &[Point], stresses: &mut Stresses, sink: BlockSink) {
        for term in self.terms() {
            term.second_derivatives(positions, stresses, sink);
        }
    }
}
