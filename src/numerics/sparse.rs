//! Sparse symmetric systems with a 3 × 3 block for each pair of vertices, factored as LDLᵀ by faer.

use super::constraints::Constraints;
use crate::geometry::Point;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::perm::PermRef;
use faer::sparse::linalg::amd;
use faer::sparse::linalg::cholesky::supernodal::SupernodalLdltRef;
use faer::sparse::linalg::cholesky::{
    LdltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};
use nalgebra::Matrix3;

/// A symmetric matrix, such as JᵀJ or a Hessian, stored as its upper triangle. Its pattern is ordered and analysed once, and
/// every factorisation reuses that.
pub struct BlockMatrix {
    blocks: Blocks,
    starts: Vec<usize>,
    rows: Vec<usize>,
    values: Vec<f64>,
    symbolic: SymbolicCholesky<usize>,
    factors: Vec<f64>,
    constraints: Constraints,
}

/// A row couples two vertices that the matrix has no block for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutsidePattern;

impl BlockMatrix {
    /// A zero matrix over `size` vertices. Pairs that name a later vertex are left out. `None` without memory.
    pub fn new(size: usize, pairs: impl Iterator<Item = [usize; 2]>) -> Option<Self> {
        let blocks = Blocks::new(size, pairs);
        let mut starts = vec![0];
        let mut rows = Vec::with_capacity(9 * blocks.rows.len());
        for column in blocks.starts.windows(2).map(|range| &blocks.rows[range[0]..range[1]]) {
            for axis in 0..3 {
                rows.extend(column.iter().flat_map(|block| 3 * block..3 * block + 3));
                rows.truncate(rows.len() + axis - 2);
                starts.push(rows.len());
            }
        }
        let [forward, inverse] = blocks
            .fill_reducing_order()?
            .map(|order| order.iter().flat_map(|vertex| 3 * vertex..3 * vertex + 3).collect::<Vec<_>>());
        let pattern = SymbolicSparseColMatRef::new_checked(3 * size, 3 * size, &starts, None, &rows);
        let ordering = SymmetricOrdering::Custom(PermRef::new_checked(&forward, &inverse, 3 * size));
        let symbolic = factorize_symbolic_cholesky(pattern, Side::Upper, ordering, Default::default()).ok()?;
        let mut factors = Vec::new();
        factors.try_reserve_exact(symbolic.len_val()).ok()?;
        factors.resize(symbolic.len_val(), 0.0);
        Some(Self {
            blocks,
            values: vec![0.0; rows.len()],
            starts,
            rows,
            symbolic,
            factors,
            constraints: Constraints::default(),
        })
    }

    fn size(&self) -> usize {
        self.blocks.starts.len() - 1
    }

    /// The [work](crate::work) of filling and factoring it once.
    pub fn work(&self) -> u64 {
        crate::work::factorisation(3 * self.size(), self.values.len(), self.factors.len())
    }

    /// From the next factorisation on, solutions and pivots are those at right angles to these orthonormal `directions`.
    pub fn constrain(&mut self, directions: Vec<Vec<Point>>) {
        self.constraints = Constraints::unsolved(directions);
    }

    /// Takes the pattern of a `wider` matrix, and keeps its own constraints.
    pub fn widen_to(&mut self, wider: Self) {
        let narrower = std::mem::replace(self, wider);
        self.constrain(narrower.constraints.directions);
    }

    pub fn clear(&mut self) {
        self.values.fill(0.0);
    }

    /// Adds one row of J, given as each vertex's part of the gradient. After an error the values are of no use.
    pub fn add_row(&mut self, gradient: &[(usize, Point)]) -> Result<(), OutsidePattern> {
        let size = self.size();
        for (column, across) in gradient.iter().filter(|part| part.0 < size) {
            let blocks = &self.blocks.rows[self.blocks.starts[*column]..self.blocks.starts[column + 1]];
            for (row, down) in gradient.iter().filter(|part| part.0 <= *column) {
                let block = blocks.binary_search(row).map_err(|_| OutsidePattern)?;
                for j in 0..3 {
                    let start = self.starts[3 * column + j] + 3 * block;
                    let height = if row == column { j + 1 } else { 3 };
                    (0..height).for_each(|i| self.values[start + i] += down[i] * across[j]);
                }
            }
        }
        Ok(())
    }

    /// Adds the block that couples two vertices. The caller gives its transpose too, and only the upper one is kept.
    pub fn add_block(&mut self, [row, column]: [usize; 2], values: &Matrix3<f64>) -> Result<(), OutsidePattern> {
        if row > column || column >= self.size() {
            return Ok(());
        }
        let blocks = &self.blocks.rows[self.blocks.starts[column]..self.blocks.starts[column + 1]];
        let block = blocks.binary_search(&row).map_err(|_| OutsidePattern)?;
        for j in 0..3 {
            let start = self.starts[3 * column + j] + 3 * block;
            let height = if row == column { j + 1 } else { 3 };
            (0..height).for_each(|i| self.values[start + i] += values[(i, j)]);
        }
        Ok(())
    }

    pub fn mean_diagonal(&self) -> f64 {
        self.starts[1..].iter().map(|end| self.values[end - 1]).sum::<f64>() / (3 * self.size()).max(1) as f64
    }

    /// The matrix as it is now filled, times a vector. That need not be the one last factored.
    pub fn times(&self, vector: &[Point]) -> Vec<Point> {
        let flat: Vec<f64> = vector[..self.size()].iter().flatten().copied().collect();
        let mut product = vec![0.0; flat.len()];
        for (column, range) in self.starts.windows(2).enumerate() {
            let diagonal = range[1] - 1;
            let mut sum = 0.0;
            for (&row, value) in self.rows[range[0]..diagonal].iter().zip(&self.values[range[0]..diagonal]) {
                product[row] += value * flat[column];
                sum += value * flat[row];
            }
            product[column] += sum + self.values[diagonal] * flat[column];
        }
        as_points(&product)
    }

    /// Factors the matrix plus `shift` times the identity. False when a pivot vanishes.
    pub fn factor(&mut self, shift: f64) -> bool {
        if !self.factor_unconstrained(shift) {
            return false;
        }
        let directions = &self.constraints.directions;
        if directions.is_empty() {
            return true;
        }
        let mut flat: Vec<f64> = directions.iter().flatten().flatten().copied().collect();
        self.solve_in_place(&mut flat, directions.len());
        let images = flat.chunks_exact(3 * self.size()).map(as_points).collect();
        Constraints::new(directions.clone(), images).map(|constraints| self.constraints = constraints).is_some()
    }

    fn factor_unconstrained(&mut self, shift: f64) -> bool {
        let mut shifted = self.values.clone();
        self.starts[1..].iter().for_each(|end| shifted[end - 1] += shift);
        let order = 3 * self.size();
        let pattern = SymbolicSparseColMatRef::new_checked(order, order, &self.starts, None, &self.rows);
        let needs = self.symbolic.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default());
        let Ok(mut scratch) = MemBuffer::try_new(needs) else { return false };
        let matrix = SparseColMatRef::new(pattern, &shifted);
        let stack = MemStack::new(&mut scratch);
        self.symbolic
            .factorize_numeric_ldlt(
                &mut self.factors,
                matrix,
                Side::Upper,
                Default::default(),
                Par::Seq,
                stack,
                Default::default(),
            )
            .is_ok()
    }

    /// Solves with the last factorisation.
    pub fn solve(&self, right: &[Point]) -> Vec<Point> {
        let inverse = |right: &[Point]| {
            let mut flat: Vec<f64> = right.iter().flatten().copied().collect();
            self.solve_in_place(&mut flat, 1);
            as_points(&flat)
        };
        let right = &right[..self.size()];
        if self.constraints.directions.is_empty() { inverse(right) } else { self.constraints.solve(right, inverse) }
    }

    fn solve_in_place(&self, flat: &mut [f64], count: usize) {
        let mut scratch = MemBuffer::new(self.symbolic.solve_in_place_scratch::<f64>(count, Par::Seq));
        let columns = MatMut::from_column_major_slice_mut(flat, 3 * self.size(), count);
        let factors = LdltRef::new(&self.symbolic, &self.factors);
        factors.solve_in_place_with_conj(Conj::No, columns, Par::Seq, MemStack::new(&mut scratch));
    }

    /// By Sylvester's law of inertia, the number of negative eigenvalues of the matrix last factored.
    pub fn negative_pivots(&self) -> usize {
        self.all_negative_pivots().saturating_sub(self.constraints.negative_eigenvalues)
    }

    fn all_negative_pivots(&self) -> usize {
        match self.symbolic.raw() {
            SymbolicCholeskyRaw::Simplicial(shape) => {
                shape.col_ptr()[..shape.ncols()].iter().filter(|&&start| self.factors[start] < 0.0).count()
            }
            SymbolicCholeskyRaw::Supernodal(shape) => {
                let factors = SupernodalLdltRef::new(shape, &self.factors);
                let negatives = |block: faer::MatRef<f64>| (0..block.ncols()).filter(|&i| block[(i, i)] < 0.0).count();
                (0..shape.n_supernodes()).map(|node| negatives(factors.supernode(node).val())).sum()
            }
        }
    }
}

fn as_points(flat: &[f64]) -> Vec<Point> {
    flat.chunks_exact(3).map(Point::from_column_slice).collect()
}

/// Which vertices are coupled: the upper triangle, by columns.
struct Blocks {
    starts: Vec<usize>,
    rows: Vec<usize>,
}

impl Blocks {
    fn new(size: usize, pairs: impl Iterator<Item = [usize; 2]>) -> Self {
        let couplings = pairs.map(|[a, b]| (a.max(b), a.min(b))).filter(|&(column, _)| column < size);
        let mut blocks: Vec<(usize, usize)> = couplings.chain((0..size).map(|v| (v, v))).collect();
        blocks.sort_unstable();
        blocks.dedup();
        let starts = (0..=size).map(|column| blocks.partition_point(|block| block.0 < column)).collect();
        Self { starts, rows: blocks.into_iter().map(|block| block.1).collect() }
    }

    /// The order and its inverse. Ordering vertices, not coordinates, makes the graph a ninth of the size.
    fn fill_reducing_order(&self) -> Option<[Vec<usize>; 2]> {
        let size = self.starts.len() - 1;
        let mut forward = vec![0; size];
        let mut inverse = vec![0; size];
        let pattern = SymbolicSparseColMatRef::new_checked(size, size, &self.starts, None, &self.rows);
        let mut scratch = MemBuffer::try_new(amd::order_scratch::<usize>(size, self.rows.len())).ok()?;
        amd::order(&mut forward, &mut inverse, pattern, Default::default(), MemStack::new(&mut scratch)).ok()?;
        Some([forward, inverse])
    }
}

/// For each of the first `size` vertices, its place in an elimination that makes little fill.
pub fn elimination_order(size: usize, pairs: impl Iterator<Item = [usize; 2]>) -> Option<Vec<usize>> {
    Blocks::new(size, pairs).fill_reducing_order().map(|[_, inverse]| inverse)
}
