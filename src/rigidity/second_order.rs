//! Proving that a shaky shape is rigid: prestress stability, and second-order rigidity.
//!
//! A flex u lengthens each edge by |Δu|² / 2L at second order. A self-stress t turns those into a quadratic form on the
//! flexes, and a flex on which some such form is not zero is blocked. If one form is positive definite the shape is
//! prestress stable. If the forms have no common zero it is second-order rigid. Either implies that it is rigid. The
//! terms are those of PyRigi's manual, "Second-Order Theory".

use super::first_order::{Rank, Rigidity, TOLERANCE, balance, factored};
use crate::Control;
use crate::energy::Patch;
use crate::geometry::Point;
use crate::numerics::sparse::BlockMatrix;
use nalgebra::{DMatrix, DVector};

/// The forms are dense, so the flexes are held to the first, and flexes times vertices to the second.
const MOST_FLEXES: usize = 300;
const MOST_VELOCITIES: usize = 200_000;
/// A block weaker than this part of the lengthening itself could be due to the rank's tolerance.
const MARGIN: f64 = 30.0 * TOLERANCE;
/// Steps of the search for a stabilising stress. Where one exists, it mostly takes a handful.
const STRESS_STEPS: usize = 100;
/// The sphere of flexes is covered with cells, which is only affordable in a few dimensions.
const MOST_FLEXES_COVERED: usize = 5;
const MOST_CELLS: usize = 200_000;

/// The weakest test that shows a shape to be rigid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum RigidBy {
    /// It has no flex.
    FirstOrder,
    /// One self-stress blocks every flex.
    Prestress,
    /// Each flex is blocked by some self-stress.
    SecondOrder,
    /// A finished count found finitely many shapes.
    Count,
}

impl Rigidity<'_> {
    /// `None` proves nothing: the shape may be rigid at a higher order, or too large to test.
    pub fn rigid_by(&self, rank: Rank, control: &Control) -> Option<RigidBy> {
        if rank.flexes == 0 {
            return Some(RigidBy::FirstOrder);
        }
        let is_small = rank.flexes <= MOST_FLEXES && rank.flexes * self.shape.len() <= MOST_VELOCITIES;
        if rank.stresses == 0 || self.held.pin_span() < 3 || !is_small {
            return None;
        }
        let forms = Forms::of(self, rank.flexes)?;
        if forms.has_stabilising_stress(control) {
            return Some(RigidBy::Prestress);
        }
        let blocks_each = rank.flexes <= MOST_FLEXES_COVERED && has_no_zero(&forms.blocked_pairs(), forms.scale());
        blocks_each.then_some(RigidBy::SecondOrder)
    }
}

/// The quadratic forms that the self-stresses put on the flexes.
struct Forms<'a> {
    patch: Patch<'a>,
    local: Vec<Point>,
    matrix: BlockMatrix,
    /// Δu / √L: three rows for each bar, and a column for each flex. The columns are orthonormal.
    turns: DMatrix<f64>,
}

impl<'a> Forms<'a> {
    fn of(rigidity: &'a Rigidity, flex_count: usize) -> Option<Self> {
        let patch = rigidity.loose_part();
        let flexes: Vec<_> = rigidity.flexes_with_hubs(flex_count).iter().map(|flex| patch.gather(flex)).collect();
        let has_lengths = patch.bars.iter().all(|bar| patch.edge(bar.1).length > 0.0);
        if flexes.len() < flex_count || 3 * patch.bars.len() < flex_count || !has_lengths {
            return None;
        }
        let local = patch.gather(&rigidity.shape);
        let matrix = factored(&patch, &local, TOLERANCE * TOLERANCE)?;
        let turns = DMatrix::from_fn(3 * patch.bars.len(), flex_count, |row, flex| {
            let ([a, b], edge) = patch.bars[row / 3];
            (flexes[flex][a] - flexes[flex][b])[row % 3] / patch.edge(edge).length.sqrt()
        });
        // A flex that turns no bar carries a separate piece along, and nothing blocks it.
        let (turns, sizes) = turns.qr().unpack();
        let sizes = sizes.diagonal().abs();
        (sizes.min() > MARGIN * sizes.max()).then_some(Self { patch, local, matrix, turns })
    }

    /// About how large the lengthening by a unit flex is.
    fn scale(&self) -> f64 {
        (self.patch.bars.len() as f64).sqrt().recip()
    }

    /// The part of a lengthening, given axis by axis, that no movement of the vertices can take up.
    fn blocked(&self, by_axis: &DVector<f64>) -> DVector<f64> {
        let mut lengthening: Vec<f64> = by_axis.as_slice().chunks_exact(3).map(|axes| axes.iter().sum()).collect();
        balance(&self.patch, &self.local, &self.matrix, &mut lengthening);
        lengthening.into()
    }

    fn form(&self, stress: &DVector<f64>) -> DMatrix<f64> {
        let weighted = self.turns.map_with_location(|row, _, turn| turn * stress[row / 3]);
        self.turns.transpose() * weighted
    }

    /// Raises the form's eigenvalues towards 1, by conjugate gradient on the sum of their squared shortfalls.
    fn has_stabilising_stress(&self, control: &Control) -> bool {
        let bars = self.patch.bars.len();
        let flexes = self.turns.ncols();
        let mut stress = DVector::zeros(bars);
        let mut form = DMatrix::zeros(flexes, flexes);
        let mut last_gradient = DVector::zeros(bars);
        let mut heading = DVector::zeros(bars);
        for _ in (0..STRESS_STEPS).take_while(|_| !control.should_stop()) {
            control.spend(((2 * bars + 10 * flexes) * flexes * flexes) as u64);
            let eigen = form.clone().symmetric_eigen();
            if eigen.eigenvalues.min() > MARGIN * self.scale() * stress.norm() {
                return true;
            }
            let short: Vec<usize> = (0..flexes).filter(|&i| eigen.eigenvalues[i] < 1.0).collect();
            let weak = eigen.eigenvectors.select_columns(&short);
            let shortfalls = DVector::from_iterator(short.len(), short.iter().map(|&i| 1.0 - eigen.eigenvalues[i]));
            let gradient = self.blocked(&((&self.turns * &weak).map(|turn| turn * turn) * &shortfalls));
            if gradient.norm() <= MARGIN * self.scale() * shortfalls.sum() {
                return false;
            }
            let memory = gradient.dot(&(&gradient - &last_gradient)) / last_gradient.norm_squared();
            heading = &gradient + heading * if memory.is_finite() { memory.max(0.0) } else { 0.0 };
            let change = self.form(&heading);
            let step = gradient.dot(&heading) / (&change * &weak).norm_squared();
            if !step.is_finite() {
                return false;
            }
            stress += &heading * step;
            form += change * step;
            last_gradient = gradient;
        }
        false
    }

    /// A column for each ordered pair of flexes: the blocked part of their product.
    fn blocked_pairs(&self) -> DMatrix<f64> {
        let columns = || self.turns.column_iter();
        let products = columns().flat_map(|one| columns().map(move |other| one.component_mul(&other)));
        DMatrix::from_columns(&products.map(|product| self.blocked(&product)).collect::<Vec<_>>())
    }
}

/// Whether `pairs` times u ⊗ u stays clear of zero for every u. Cells on the faces of a cube are split until, in each,
/// the value at its centre is more than it can change by.
fn has_no_zero(pairs: &DMatrix<f64>, scale: f64) -> bool {
    let flexes = pairs.ncols().isqrt();
    let gram = pairs.transpose() * pairs;
    let steepest = gram.symmetric_eigenvalues().max().max(0.0).sqrt();
    let face = |axis: usize| DVector::from_fn(flexes, |i, _| f64::from(i == axis));
    let mut cells: Vec<_> = (0..flexes).map(|axis| (face(axis), face(axis).map(|fixed| 1.0 - fixed))).collect();
    for _ in 0..MOST_CELLS {
        let Some((centre, mut half)) = cells.pop() else { return true };
        let square = centre.kronecker(&centre);
        let clearance = square.dot(&(&gram * &square)).max(0.0).sqrt() - MARGIN * scale * square.norm();
        if clearance <= 0.0 {
            return false;
        }
        if clearance <= steepest * half.norm() * (2.0 * centre.norm() + half.norm()) {
            let widest = half.imax();
            half[widest] /= 2.0;
            cells.extend([-1.0, 1.0].map(|sign| (&centre + face(widest) * (sign * half[widest]), half.clone())));
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forms_with_no_definite_mix_can_still_block_every_flex() {
        // x² − y² and 2xy vanish together only at the origin. x² − 2y² alone vanishes on two lines.
        assert!(has_no_zero(&DMatrix::from_row_slice(2, 4, &[1.0, 0.0, 0.0, -1.0, 0.0, 1.0, 1.0, 0.0]), 1.0));
        assert!(!has_no_zero(&DMatrix::from_row_slice(1, 4, &[1.0, 0.0, 0.0, -2.0]), 1.0));
    }
}
