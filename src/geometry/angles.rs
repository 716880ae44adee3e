//! Angles of triangles and between them.

use super::Point;

/// How far two triangles on the edge `a b`, with tips `c` and `d`, are folded: 0 when flat, ±π when shut.
#[inline]
pub fn fold_angle([a, b, c, d]: [Point; 4]) -> f64 {
    let edge = b - a;
    let (first, second) = (edge.cross(&(c - a)), (d - a).cross(&edge));
    ((d - a).dot(&first) * edge.norm()).atan2(first.dot(&second))
}

/// The same angle, from −π to π. A fold that is shut has either sign.
pub fn wrapped(angle: f64) -> f64 {
    angle - std::f64::consts::TAU * (angle / std::f64::consts::TAU).round()
}

/// The gradient of [`fold_angle`] with respect to each of its four points.
pub fn fold_gradient([a, b, c, d]: [Point; 4]) -> [Point; 4] {
    let edge = b - a;
    let (first, second) = (edge.cross(&(c - a)), (d - a).cross(&edge));
    if first.norm_squared() == 0.0 || second.norm_squared() == 0.0 {
        return [Point::zeros(); 4];
    }
    let [at_c, at_d] = [first, second].map(|normal| normal * edge.norm() / normal.norm_squared());
    let [s, t] = [c, d].map(|tip| (tip - a).dot(&edge) / edge.norm_squared());
    [at_c * (s - 1.0) + at_d * (t - 1.0), -at_c * s - at_d * t, at_c, at_d]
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
    fn an_impossible_triangle_has_no_area() {
        assert_eq!(area_from_sides([3.0, 4.0, 5.0]), Some(6.0));
        assert_eq!(area_from_sides([1.0, 1.0, 2.1]), None);
    }
}
