//! Angles of triangles and between them.

use super::Point;
use nalgebra::Matrix3;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2};

/// How far two triangles on the edge `a b`, with tips `c` and `d`, are folded: 0 when flat, ±π when shut.
#[inline]
pub fn fold_angle([a, b, c, d]: [Point; 4]) -> f64 {
    let edge = b - a;
    let first = edge.cross(&(c - a));
    let second = (d - a).cross(&edge);
    ((d - a).dot(&first) * edge.norm()).atan2(first.dot(&second))
}

/// The square of `y.atan2(x)`, to 1e-11. A search that ranks shapes by their folds spends much of its time here, and this
/// is quicker: it turns the angle to within π/8 of a multiple of π/4, and sums the arctangent's series.
#[inline(always)]
pub fn squared_angle(y: f64, x: f64) -> f64 {
    const TERMS: usize = 14;
    const SERIES: [f64; TERMS] = {
        let mut series = [0.0; TERMS];
        let mut term = 0;
        while term < TERMS {
            series[term] = (if term % 2 == 0 { 1.0 } else { -1.0 }) / (2 * term + 1) as f64;
            term += 1;
        }
        series
    };
    // These are factors of 0 or 1, since a branch on them would be guessed wrong half the time.
    let low = x.abs().min(y.abs());
    let high = x.abs().max(y.abs());
    let [wide, steep, back] = [low > (SQRT_2 - 1.0) * high, y.abs() > x.abs(), x < 0.0].map(f64::from);
    let slope = (low - wide * high) / (high + wide * low + f64::MIN_POSITIVE);
    // The even and the odd terms are summed side by side, which halves the wait.
    let square = slope * slope;
    let fourth = slope.powi(4);
    let [even, odd] = SERIES
        .as_chunks::<2>()
        .0
        .iter()
        .rfold([0.0; 2], |sum, pair| [sum[0] * fourth + pair[0], sum[1] * fourth + pair[1]]);
    let octant = wide * FRAC_PI_4 + slope * (even + odd * square);
    (back * PI - (steep * FRAC_PI_2 - octant).abs()).powi(2)
}

/// The same angle, from −π to π. A fold that is shut has either sign.
pub fn wrapped(angle: f64) -> f64 {
    angle - std::f64::consts::TAU * (angle / std::f64::consts::TAU).round()
}

/// The gradient of [`fold_angle`] with respect to each of its four points.
pub fn fold_gradient([a, b, c, d]: [Point; 4]) -> [Point; 4] {
    let edge = b - a;
    let first = edge.cross(&(c - a));
    let second = (d - a).cross(&edge);
    if first.norm_squared() == 0.0 || second.norm_squared() == 0.0 {
        return [Point::zeros(); 4];
    }
    let [at_c, at_d] = [first, second].map(|normal| normal * edge.norm() / normal.norm_squared());
    let [s, t] = [c, d].map(|tip| (tip - a).dot(&edge) / edge.norm_squared());
    [at_c * (s - 1.0) + at_d * (t - 1.0), -at_c * s - at_d * t, at_c, at_d]
}

/// The Hessian of [`fold_angle`], as a block for each pair of its four points.
///
/// It is the derivative of [`fold_gradient`], taken with respect to e = b − a and to each tip's offset from a.
pub fn fold_hessian([a, b, c, d]: [Point; 4]) -> [[Matrix3<f64>; 4]; 4] {
    let mut blocks = [[Matrix3::zeros(); 4]; 4];
    let edge = b - a;
    let squared_length = edge.norm_squared();
    // The two faces add to the angle separately. The second one's normal is taken the other way round.
    for (tip, offset, sign) in [(2, c - a, 1.0), (3, d - a, -1.0)] {
        let normal = edge.cross(&offset) * sign;
        if normal.norm_squared() == 0.0 {
            return [[Matrix3::zeros(); 4]; 4];
        }
        let scale = edge.norm() / normal.norm_squared();
        let at_tip = normal * scale;
        let by_normal = (Matrix3::identity() - normal * normal.transpose() * (2.0 / normal.norm_squared())) * scale;
        let tip_by_offset = by_normal * edge.cross_matrix() * sign;
        let tip_by_edge = at_tip * edge.transpose() / squared_length - by_normal * offset.cross_matrix() * sign;

        // The gradient at b is −s times that at the tip, whose foot on the edge is at a + s e.
        let s = offset.dot(&edge) / squared_length;
        let s_by_edge = (offset - edge * (2.0 * s)) / squared_length;
        blocks[tip][tip] = tip_by_offset;
        blocks[tip][1] = tip_by_edge;
        blocks[1][tip] = tip_by_edge.transpose();
        blocks[1][1] -= tip_by_edge * s + at_tip * s_by_edge.transpose();
    }
    // Moving all four points together changes nothing, which gives the blocks of a.
    for row in &mut blocks[1..] {
        row[0] = -(row[1] + row[2] + row[3]);
    }
    blocks[0] = std::array::from_fn(|column| -(blocks[1][column] + blocks[2][column] + blocks[3][column]));
    blocks
}

/// The area of a triangle from its sides (Kahan's form), or `None` when they make no triangle.
pub fn area_from_sides(mut sides: [f64; 3]) -> Option<f64> {
    sides.sort_by(|a, b| b.total_cmp(a));
    let [a, b, c] = sides;
    let product = (a + (b + c)) * (c - (a - b)) * (c + (a - b)) * (a + (b - c));
    (product >= 0.0).then(|| product.sqrt() / 4.0)
}

/// The angle opposite the side `opposite`, or `None` when the sides make no triangle.
pub fn angle_from_sides(opposite: f64, b: f64, c: f64) -> Option<f64> {
    area_from_sides([opposite, b, c]).map(|area| (4.0 * area).atan2(b * b + c * c - opposite * opposite))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_regular_tetrahedron_folds_by_the_supplement_of_its_dihedral_angle() {
        let corners = [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]].map(Point::from);
        assert!((fold_angle(corners).abs() - (-1.0f64 / 3.0).acos()).abs() < 1e-14);
    }

    #[test]
    fn the_gradient_matches_finite_differences() {
        let hinge = [[0.0, 0.1, 0.0], [1.1, 0.0, 0.2], [0.3, 0.9, 0.4], [0.8, -1.0, 0.5]].map(Point::from);
        for (corner, axis) in (0..4).flat_map(|corner| (0..3).map(move |axis| (corner, axis))) {
            let mut moved = hinge;
            moved[corner][axis] += 1e-7;
            let slope = (fold_angle(moved) - fold_angle(hinge)) / 1e-7;
            assert!((slope - fold_gradient(hinge)[corner][axis]).abs() < 1e-5);
        }
    }

    #[test]
    fn the_quick_angle_is_the_exact_one_all_the_way_round() {
        for (sine, cosine) in (-1000..=1000).map(|step| (f64::from(step) * PI / 1000.0).sin_cos()) {
            assert!((squared_angle(3.0 * sine, 3.0 * cosine) - sine.atan2(cosine).powi(2)).abs() < 1e-11);
        }
        assert_eq!(squared_angle(0.0, 0.0), 0.0);
    }

    #[test]
    fn an_impossible_triangle_has_no_area() {
        assert_eq!(area_from_sides([3.0, 4.0, 5.0]), Some(6.0));
        assert_eq!(area_from_sides([1.0, 1.0, 2.1]), None);
    }
}
