//! The unit that budgets are counted in, and what each kind of step is charged.
//!
//! A budget in seconds gives another answer on another machine, or on a busy one. A budget in work does not. The
//! charges are rough, and chosen so that a unit takes about a nanosecond on one core of the machine in
//! `docs/performance.md`.

pub const MILLION: u64 = 1_000_000;
pub const BILLION: u64 = 1000 * MILLION;

/// One reference of one step of the stabilised march, which carries its error estimate along.
pub const STABILISED_REFERENCE: u64 = 150;
/// One step of one march in a beam, with its cost.
pub const BEAM_STEP: u64 = 150;
/// One step of a march, held against the faces placed before it.
pub const CROSSING_STEP: u64 = 1000;
/// One face of a whole shape, searched for crossings.
pub const CROSSING_FACE: u64 = 600;
/// One step of one branch in the vector count.
pub const SIMD_STEP: u64 = 8;
/// One step of a march in another space.
pub const SPACE_STEP: u64 = 400;
/// One step of a loop at one angle.
pub const LOOP_STEP: u64 = 70;
/// One angle of a vertex, set against one of the vertex before it in its row.
pub const ANGLE_PAIR: u64 = 2;
/// One vertex of one shape, set against another to see whether they are the same.
pub const COMPARED_VERTEX: u64 = 3;
/// One vertex in one iteration of conjugate gradient.
pub const GRADIENT_VERTEX: u64 = 200;
/// One vertex in one iteration in five dimensions.
pub const LIFTED_VERTEX: u64 = 150;
/// One squared distance, filled in by a Cayley-Menger form.
pub const GRAM_ENTRY: u64 = 300;

/// Assembling and factoring a sparse matrix of this `order`, with so many entries in it and in its factor.
pub fn factorisation(order: usize, entries: usize, factor_entries: usize) -> u64 {
    let mean_column = factor_entries / order.max(1);
    (40 * entries + factor_entries * (4 + mean_column / 12)) as u64
}

/// The rank of a rigidity matrix, by a dense SVD while it is small.
pub fn rank(vertices: usize) -> u64 {
    let dense_order = 3 * vertices.min(80) as u64;
    2 * dense_order.pow(3) + 20_000 * vertices as u64
}
