//! The route of Kim and Santangelo (arXiv:2505.07696) without marching coordinates: complete the distance matrix with
//! Cayley-Menger determinants, then take coordinates from the Gram matrix's eigenvectors.

use crate::geometry::Point;
use crate::geometry::align::{Mirror, Motion};
use crate::solve::march::order::Plan;
use crate::{Control, work};
use nalgebra::{DMatrix, DVector};

/// An axis with less than this part of the largest eigenvalue is round-off.
const NO_EXTENT: f64 = 1e-13;
/// Many times what the eigenvalues need, for each of them. It only ends the loop for a matrix that is not finite.
const SWEEPS: usize = 100;
/// The matrix is dense and its eigendecomposition cubic.
pub const MAX_VERTICES: usize = 400;
/// A squared height below this, in mean lengths, is flat; a known squared distance may be missed by ten times it.
const FLAT: f64 = 1e-7;
/// Backtracking is exponential where the march has many choices. This is about as long as anyone waits for it.
const BUDGET: u64 = 10 * work::BILLION;

/// For base points with Cayley-Menger matrix C, and b(x) = (1, d²(x, base)), the form b(x)ᵀ C⁻¹ b(y) is the squared
/// distance between the projections of x and y on the base's span, plus both their squared heights above it.
struct Base {
    points: Vec<usize>,
    inverse: DMatrix<f64>,
}

impl Base {
    fn new(squares: &DMatrix<f64>, points: Vec<usize>) -> Option<Self> {
        let entry = |i: usize, j: usize| match (i, j) {
            (0, 0) => 0.0,
            (0, _) | (_, 0) => 1.0,
            _ => squares[(points[i - 1], points[j - 1])],
        };
        let inverse = DMatrix::from_fn(points.len() + 1, points.len() + 1, entry).lu().try_inverse()?;
        Some(Self { points, inverse })
    }

    fn form(&self, squares: &DMatrix<f64>, x: usize, y: usize) -> f64 {
        let border = |v: usize| {
            DVector::from_fn(self.points.len() + 1, |i, _| if i == 0 { 1.0 } else { squares[(v, self.points[i - 1])] })
        };
        border(x).dot(&(&self.inverse * border(y)))
    }

    fn height_squared(&self, squares: &DMatrix<f64>, x: usize) -> f64 {
        self.form(squares, x, x) / 2.0
    }

    /// Of the `points`, the one highest above the base, if any is off it.
    fn highest(&self, squares: &DMatrix<f64>, points: &[usize]) -> Option<usize> {
        let heights = points.iter().map(|&point| (point, self.height_squared(squares, point)));
        heights.filter(|entry| entry.1 > FLAT).max_by(|one, other| one.1.total_cmp(&other.1)).map(|entry| entry.0)
    }

    fn with(&self, squares: &DMatrix<f64>, point: usize) -> Option<Self> {
        Self::new(squares, self.points.iter().copied().chain([point]).collect())
    }
}

struct Completion<'a> {
    plan: &'a Plan,
    /// Squared distances, in mean lengths.
    squares: DMatrix<f64>,
    control: Control,
}

impl Completion<'_> {
    fn set(&mut self, a: usize, b: usize, square: f64) {
        self.squares[(a, b)] = square;
        self.squares[(b, a)] = square;
    }

    /// Fills in the distances of every vertex from `step` on, backtracking over the roots of each quadratic.
    fn complete(&mut self, step: usize) -> Option<()> {
        let plan = self.plan;
        if step == plan.len() {
            return Some(());
        }
        let vertex = plan.vertex(step);
        let known: Vec<usize> = plan.reached().take(plan.anchors().len() + step).collect();
        // Finding the base costs as much as some twenty entries.
        self.control.spend(work::GRAM_ENTRY * (20 + 2 * known.len() as u64));
        let references: Vec<usize> = plan.references(step).iter().map(|link| link.vertex()).collect();
        let mut base = Base::new(&self.squares, vec![references[0]]).filter(|_| !self.control.should_stop())?;
        while let Some(point) = base.highest(&self.squares, &references).filter(|_| base.points.len() < 4) {
            base = base.with(&self.squares, point)?;
        }
        let height = base.height_squared(&self.squares, vertex);
        let slack = 10.0 * FLAT.max(plan.framework().tolerance());
        let unmet = |&r: &usize| (base.form(&self.squares, vertex, r) - self.squares[(vertex, r)]).abs() > slack;
        if base.points.len() < 3
            || height < -slack
            || (base.points.len() == 4 && height > slack)
            || references.iter().any(unmet)
        {
            return None;
        }
        let witness = base.highest(&self.squares, &known).filter(|_| base.points.len() == 3 && height > FLAT);
        let Some(witness) = witness else { return self.fill(step, &base, &known, &references) };
        // The five-point determinant is quadratic in the missing distance. The farther root is the unfolded one.
        let spread = 2.0 * (height * base.height_squared(&self.squares, witness)).sqrt();
        let middle = base.form(&self.squares, vertex, witness);
        let wider = base.with(&self.squares, witness)?;
        [middle + spread, middle - spread].into_iter().find_map(|square| {
            self.set(vertex, witness, square);
            self.fill(step, &wider, &known, &references)
        })
    }

    fn fill(&mut self, step: usize, base: &Base, known: &[usize], references: &[usize]) -> Option<()> {
        let vertex = self.plan.vertex(step);
        for &other in known.iter().filter(|other| !references.contains(other) && !base.points.contains(other)) {
            self.set(vertex, other, base.form(&self.squares, vertex, other));
        }
        self.complete(step + 1)
    }
}

/// A shape for a complete plan of at most [`MAX_VERTICES`], or `None` if no completion is consistent.
pub fn gram(plan: &Plan, control: &Control) -> Option<Vec<Point>> {
    let count = plan.framework().vertex_count();
    let unit = plan.framework().mean_length();
    let mut completion = Completion { plan, squares: DMatrix::zeros(count, count), control: control.budgeted(BUDGET) };
    plan.framework()
        .edges()
        .iter()
        .for_each(|edge| completion.set(edge.ends[0], edge.ends[1], (edge.length / unit).powi(2)));
    for (a, p) in plan.anchors() {
        plan.anchors().iter().for_each(|(b, q)| completion.set(*a, *b, ((p - q) / unit).norm_squared()));
    }
    completion.complete(0)?;
    let squares = completion.squares;
    let gram = DMatrix::from_fn(count, count, |i, j| (squares[(0, i)] + squares[(0, j)] - squares[(i, j)]) / 2.0);
    let axes = gram.try_symmetric_eigen(f64::EPSILON, SWEEPS * count)?;
    let mut largest: Vec<usize> =
        (0..count).filter(|&i| axes.eigenvalues[i] > NO_EXTENT * axes.eigenvalues.amax()).collect();
    largest.sort_by(|&i, &j| axes.eigenvalues[j].total_cmp(&axes.eigenvalues[i]));
    let coordinate =
        |vertex: usize, axis: usize| axes.eigenvectors[(vertex, axis)] * axes.eigenvalues[axis].sqrt() * unit;
    let points: Vec<Point> =
        (0..count).map(|v| Point::from_fn(|i, _| largest.get(i).map_or(0.0, |&axis| coordinate(v, axis)))).collect();
    let (from, to): (Vec<_>, Vec<_>) = plan.anchors().iter().map(|&(v, position)| (points[v], position)).unzip();
    let mut shape = Motion::fitting(&from, &to, Mirror::Allowed).carry(&points);
    plan.anchors().iter().for_each(|&(vertex, position)| shape[vertex] = position);
    Some(shape)
}
