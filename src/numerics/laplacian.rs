//! A weighted graph's Laplacian with some vertices held at zero, factored by faer's sparse Cholesky.

use faer::linalg::solvers::Solve;
use faer::sparse::linalg::solvers::{Llt, SymbolicLlt};
use faer::sparse::{SparseColMat, SymbolicSparseColMat, Triplet};
use faer::{MatMut, Side};

/// Added to the diagonal, so that a vertex whose weights all vanish does not stop the factorisation.
const SHIFT: f64 = 1e-12;

#[derive(Default)]
pub struct Laplacian {
    /// The last pattern and its analysis, which serve for as long as the edges stay the same.
    analysed: Option<(SymbolicSparseColMat<usize>, SymbolicLlt<usize>)>,
    factors: Option<Llt<usize, f64>>,
}

impl Laplacian {
    /// `None` if it is not positive definite. An edge may be given more than once.
    pub fn factor(&mut self, is_held: &[bool], edges: &[([usize; 2], f64)]) -> Option<()> {
        let mut diagonal: Vec<f64> = is_held.iter().map(|&is_held| if is_held { 1.0 } else { SHIFT }).collect();
        let mut entries = Vec::with_capacity(edges.len() + is_held.len());
        for &([a, b], weight) in edges.iter().filter(|([a, b], _)| a != b) {
            [a, b].into_iter().filter(|&end| !is_held[end]).for_each(|end| diagonal[end] += weight);
            entries.extend((!is_held[a] && !is_held[b]).then(|| Triplet::new(a.max(b), a.min(b), -weight)));
        }
        entries.extend(diagonal.into_iter().enumerate().map(|(vertex, value)| Triplet::new(vertex, vertex, value)));
        let matrix = SparseColMat::try_new_from_triplets(is_held.len(), is_held.len(), &entries).ok()?;

        let pattern = matrix.symbolic();
        self.analysed.take_if(|(old, _)| old.col_ptr() != pattern.col_ptr() || old.row_idx() != pattern.row_idx());
        if self.analysed.is_none() {
            self.analysed = Some((pattern.to_owned().ok()?, SymbolicLlt::try_new(pattern, Side::Lower).ok()?));
        }
        let symbolic = self.analysed.as_ref()?.1.clone();
        self.factors = Llt::try_new_with_symbolic(symbolic, matrix.as_ref(), Side::Lower).ok();
        self.factors.is_some().then_some(())
    }

    /// Solves with the last factorisation. A held vertex keeps its value.
    pub fn solve(&self, mut right: Vec<f64>) -> Vec<f64> {
        let size = right.len();
        if let Some(factors) = &self.factors {
            factors.solve_in_place(MatMut::from_column_major_slice_mut(&mut right, size, 1));
        }
        right
    }
}
