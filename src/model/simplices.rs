//! Lengths that no triangle or tetrahedron can have, by the Cayley-Menger determinant.
//!
//! See Kim and Santangelo (arXiv:2505.07696), "Algebraic Conditions for Finite Realizations".

use super::Framework;
use nalgebra::Matrix3;

/// The most tetrahedra to look at. A dense table has far more, and finding none proves nothing in any case.
const MOST_TETRAHEDRA: usize = 30_000_000;
/// How far a relative error in six lengths can move the determinant, over the longest to the sixth power.
const SENSITIVITY: f64 = 100.0;

/// The Cayley-Menger determinant of four points from their distances 01, 02, 03, 12, 13, 23. It is 288 V².
pub fn cayley_menger(distances: [f64; 6]) -> f64 {
    let [a, b, c, ab, ac, bc] = distances.map(|distance| distance * distance);
    Matrix3::new(2.0 * a, a + b - ab, a + c - ac, a + b - ab, 2.0 * b, b + c - bc, a + c - ac, b + c - bc, 2.0 * c)
        .determinant()
}

/// The first triangle that breaks the triangle inequality, or tetrahedron with a negative determinant.
pub fn impossible(framework: &Framework) -> Option<Vec<usize>> {
    if framework.has_ranges() {
        return None;
    }
    let graph = framework.graph();
    let allowed = framework.allowed_error();
    // Pins are at known distances whether or not an edge says so, so the search starts from each free vertex.
    let mut effort = 0..MOST_TETRAHEDRA;
    for apex in (0..framework.vertex_count()).filter(|&vertex| !framework.is_pinned(vertex)) {
        let around: Vec<(usize, f64)> = (graph.links(apex).iter())
            .filter(|link| link.vertex() < apex || framework.is_pinned(link.vertex()))
            .map(|link| (link.vertex(), framework.edges()[link.edge()].length))
            .collect();
        for (i, &(a, to_a)) in around.iter().enumerate() {
            for (j, &(b, to_b)) in around[..i].iter().enumerate() {
                let Some(ab) = framework.distance(a, b) else { continue };
                let longest = ab.max(to_a).max(to_b);
                let total = ab + to_a + to_b;
                if 2.0 * longest - total > allowed * total {
                    return Some(vec![b, a, apex]);
                }
                for &(c, to_c) in &around[..j] {
                    effort.next()?;
                    let Some((ac, bc)) = framework.distance(a, c).zip(framework.distance(b, c)) else { continue };
                    if cayley_menger([to_a, to_b, to_c, ab, ac, bc])
                        < -SENSITIVITY * allowed * longest.max(to_c).powi(6)
                    {
                        return Some(vec![c, b, a, apex]);
                    }
                }
            }
        }
    }
    None
}
