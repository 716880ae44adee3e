//! Sparse Gaussian elimination with the pivots chosen once, so that many matrices of one pattern can be factored side by side.
//!
//! They are chosen on a sample, by the rule of Markowitz (1957): the entry that makes least fill. A complex pivot is seldom near 0
//! by chance, since both its parts would have to be.

use crate::algebraic::arithmetic::complex::{self, C64, Complex};
use crate::algebraic::arithmetic::lanes::Real;
use nalgebra::DMatrix;

/// A pivot is at least this part of the largest entry in its column.
const THRESHOLD: f64 = 0.02;

struct Pivot {
    row: usize,
    column: usize,
    entry: usize,
    /// The other rows of its column and the other columns of its row, each with its entry.
    below: Vec<[usize; 2]>,
    beside: Vec<[usize; 2]>,
    /// The entry where each of those rows meets each of those columns.
    crossings: Vec<usize>,
}

pub struct Elimination {
    pivots: Vec<Pivot>,
    /// Those of the matrix come first, and then the fill.
    pub entries: usize,
}

impl Elimination {
    /// For a square matrix whose entries are given as row, column and a value in general position.
    pub fn new(order: usize, sample: &[(usize, usize, C64)]) -> Self {
        let mut values = DMatrix::<C64>::zeros(order, order);
        let mut numbers = DMatrix::<Option<usize>>::from_element(order, order, None);
        for (number, &(row, column, value)) in sample.iter().enumerate() {
            values[(row, column)] = value;
            numbers[(row, column)] = Some(number);
        }
        let mut entries = sample.len();
        let mut rows: Vec<usize> = (0..order).collect();
        let mut columns = rows.clone();
        let mut pivots = Vec::new();
        while let Some((row, column, entry)) = best_pivot(&values, &numbers, &rows, &columns) {
            rows.retain(|&other| other != row);
            columns.retain(|&other| other != column);
            let below: Vec<_> = rows.iter().filter_map(|&other| Some([other, numbers[(other, column)]?])).collect();
            let beside: Vec<_> = columns.iter().filter_map(|&other| Some([other, numbers[(row, other)]?])).collect();
            let mut crossings = Vec::new();
            for place in below.iter().flat_map(|down| beside.iter().map(|across| (down[0], across[0]))) {
                let change = values[(place.0, column)] * values[(row, place.1)] / values[(row, column)];
                values[place] -= change;
                let number = numbers[place].unwrap_or(entries);
                entries = entries.max(number + 1);
                numbers[place] = Some(number);
                crossings.push(number);
            }
            pivots.push(Pivot { row, column, entry, below, beside, crossings });
        }
        Self { pivots, entries }
    }

    /// The products that factoring takes, and those that solving does.
    pub fn products(&self) -> [usize; 2] {
        [self.pivots.iter().map(|pivot| pivot.crossings.len()).sum(), self.entries]
    }

    /// In place. Each pivot is left as its inverse.
    #[inline(always)]
    pub fn factor<T: Real>(&self, values: &mut [Complex<T>]) {
        for pivot in &self.pivots {
            let inverse = complex::inverse(values[pivot.entry]);
            values[pivot.entry] = inverse;
            let mut crossings = pivot.crossings.iter();
            for &[_, entry] in &pivot.below {
                let multiplier = complex::times(values[entry], inverse);
                values[entry] = multiplier;
                for (&[_, beside], &crossing) in pivot.beside.iter().zip(&mut crossings) {
                    values[crossing] = complex::minus_product(values[crossing], multiplier, values[beside]);
                }
            }
        }
    }

    /// It overwrites the `right` side.
    #[inline(always)]
    pub fn solve<T: Real>(&self, factors: &[Complex<T>], right: &mut [Complex<T>], solution: &mut [Complex<T>]) {
        for pivot in &self.pivots {
            let own = right[pivot.row];
            for &[row, entry] in &pivot.below {
                right[row] = complex::minus_product(right[row], factors[entry], own);
            }
        }
        for pivot in self.pivots.iter().rev() {
            let mut rest = right[pivot.row];
            for &[column, entry] in &pivot.beside {
                rest = complex::minus_product(rest, factors[entry], solution[column]);
            }
            solution[pivot.column] = complex::times(rest, factors[pivot.entry]);
        }
    }
}

/// Its row, its column and its number, among the `rows` and `columns` that are left.
fn best_pivot(
    values: &DMatrix<C64>,
    numbers: &DMatrix<Option<usize>>,
    rows: &[usize],
    columns: &[usize],
) -> Option<(usize, usize, usize)> {
    let in_row = |&row: &usize| columns.iter().filter(|&&column| numbers[(row, column)].is_some()).count();
    let row_counts: Vec<usize> = rows.iter().map(in_row).collect();
    let mut candidates = Vec::new();
    for &column in columns {
        let size = |row: usize| complex::modulus_bound(values[(row, column)]);
        let largest = rows.iter().map(|&row| size(row)).fold(0.0, f64::max);
        let own: Vec<_> = rows
            .iter()
            .zip(&row_counts)
            .filter_map(|(&row, &count)| Some((row, count, numbers[(row, column)]?)))
            .collect();
        let usable = own.iter().filter(|entry| size(entry.0) >= THRESHOLD * largest);
        candidates.extend(usable.map(|&(row, count, number)| ((count - 1) * (own.len() - 1), (row, column, number))));
    }
    candidates.into_iter().min().map(|best| best.1)
}
