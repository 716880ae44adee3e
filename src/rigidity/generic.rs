//! The rank that a rigidity matrix has at almost every shape, found exactly by working modulo a prime.
//!
//! In floating point a deep mesh is too ill-conditioned for this, even at random positions. Here positions are random
//! residues, and the result is wrong (too low) with a chance of about the matrix's size over 2³¹.

use crate::numerics::sparse::elimination_order;
use rand::{RngExt, SeedableRng};
use std::collections::BTreeMap;

const PRIME: u64 = (1 << 31) - 1;

/// Congruent to `value` and below 2³⁴, so that many can be summed.
fn fold(value: u64) -> u64 {
    (value & PRIME) + (value >> 31)
}

fn inverse(value: u64) -> u64 {
    (0..31)
        .rev()
        .fold(1, |power, bit| power * power % PRIME * if (PRIME - 2) >> bit & 1 == 1 { value } else { 1 } % PRIME)
}

/// The generic rank for these `bars` among `count` vertices, of which the first `free` can move. It is the same in
/// every space of that `dimension`, whatever its curvature.
pub fn rank(dimension: usize, free: usize, count: usize, bars: &[[usize; 2]]) -> Option<usize> {
    let place = elimination_order(free, bars.iter().copied())?;
    let mut random = rand_pcg::Pcg64::seed_from_u64(1);
    let positions: Vec<u64> = (0..count * dimension).map(|_| random.random_range(0..PRIME)).collect();
    let at = |vertex: usize, axis: usize| positions[dimension * vertex + axis];
    // The lower triangle of RᵀDR by columns, for a random diagonal D. It has R's rank, and as over the reals, a zero
    // pivot comes with a zero column.
    let mut matrix: Vec<BTreeMap<u32, u64>> = vec![BTreeMap::new(); dimension * free];
    for &[a, b] in bars {
        let ends = [(a, b), (b, a)].into_iter().filter(|end| end.0 < free);
        let row: Vec<(usize, u64)> = ends
            .flat_map(|(v, other)| (0..dimension).map(move |axis| (v, other, axis)))
            .map(|(v, other, axis)| (dimension * place[v] + axis, (at(v, axis) + PRIME - at(other, axis)) % PRIME))
            .collect();
        let weight = random.random_range(1..PRIME);
        for (&(i, down), &(j, across)) in
            row.iter().flat_map(|one| row.iter().map(move |other| (one, other))).filter(|(one, other)| one.0 >= other.0)
        {
            *matrix[j].entry(i as u32).or_default() += down * across % PRIME * weight % PRIME;
        }
    }
    Some(count_pivots(matrix))
}

/// What is left to subtract from later columns: a dense lower triangle over some rows, stored by columns.
#[derive(Default)]
struct Front {
    rows: Vec<u32>,
    columns: Vec<Vec<u64>>,
}

impl Front {
    fn over(rows: Vec<u32>) -> Self {
        Self { columns: (0..rows.len()).map(|column| vec![0; rows.len() - column]).collect(), rows }
    }

    fn add(&mut self, other: &Self) {
        let slots: Vec<usize> = other.rows.iter().map(|row| self.rows.partition_point(|own| own < row)).collect();
        for (j, column) in other.columns.iter().enumerate() {
            column
                .iter()
                .zip(&slots[j..])
                .for_each(|(value, slot)| self.columns[slots[j]][slot - slots[j]] += fold(*value));
        }
    }

    /// Eliminates the first row. True if its pivot is not zero.
    fn eliminate(&mut self) -> bool {
        self.rows.remove(0);
        let pivot: Vec<u32> = self.columns.remove(0).iter().map(|value| (value % PRIME) as u32).collect();
        let scale = PRIME - inverse(pivot[0].into());
        for (j, column) in self.columns.iter_mut().enumerate().filter(|_| pivot[0] != 0) {
            let factor = (u64::from(pivot[j + 1]) * scale % PRIME) as u32;
            column
                .iter_mut()
                .zip(&pivot[j + 1..])
                .for_each(|(value, &below)| *value += fold(u64::from(below) * u64::from(factor)));
        }
        pivot[0] != 0
    }
}

/// Multifrontal elimination.
fn count_pivots(matrix: Vec<BTreeMap<u32, u64>>) -> usize {
    let mut waiting: Vec<Vec<Front>> = matrix.iter().map(|_| Vec::new()).collect();
    let mut pivots = 0;
    for (index, column) in matrix.into_iter().enumerate() {
        let mut fronts = std::mem::take(&mut waiting[index]);
        let mut rows: Vec<u32> =
            fronts.iter().flat_map(|front| &front.rows).chain(column.keys()).copied().chain([index as u32]).collect();
        rows.sort_unstable();
        rows.dedup();
        let whole = fronts.iter().position(|front| front.rows.len() == rows.len());
        let mut front = whole.map_or_else(|| Front::over(rows), |whole| fronts.swap_remove(whole));
        fronts.iter().for_each(|other| front.add(other));
        column
            .into_iter()
            .for_each(|(row, value)| front.columns[0][front.rows.partition_point(|&own| own < row)] += value);
        pivots += usize::from(front.eliminate());
        if let Some(&next) = front.rows.first() {
            waiting[next as usize].push(front);
        }
    }
    pivots
}
