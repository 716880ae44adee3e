//! Points, and measures of a set of them.

use nalgebra::Matrix3;

/// A position or a direction in space.
pub type Point = nalgebra::Vector3<f64>;

/// The lowest and highest corner of the box around the points; the origin when there are none.
pub fn bounding_box(points: &[Point]) -> (Point, Point) {
    let first = points.first().copied().unwrap_or_default();
    points.iter().fold((first, first), |(low, high), p| (low.inf(p), high.sup(p)))
}

/// The diagonal of the bounding box.
pub fn size(points: &[Point]) -> f64 {
    let (low, high) = bounding_box(points);
    (high - low).norm()
}

pub fn centroid(points: &[Point]) -> Point {
    points.iter().sum::<Point>() / points.len().max(1) as f64
}

/// The farthest that any vertex of one shape lies from its twin in the other.
pub fn farthest_apart(one: &[Point], other: &[Point]) -> f64 {
    one.iter().zip(other).map(|(p, q)| (p - q).norm()).fold(0.0, f64::max)
}

/// The product of two lists of vectors, taken as long vectors.
pub fn dot(one: &[Point], other: &[Point]) -> f64 {
    one.iter().zip(other).map(|(p, q)| p.dot(q)).sum()
}

/// `to` plus `times` × `more`. Points beyond the end of `more` stay as they are.
pub fn plus(to: &[Point], times: f64, more: &[Point]) -> Vec<Point> {
    let mut sums = to.to_vec();
    sums.iter_mut().zip(more).for_each(|(sum, more)| *sum += more * times);
    sums
}

/// The length of a list of vectors, taken as one long vector.
pub fn norm(vector: &[Point]) -> f64 {
    dot(vector, vector).sqrt()
}

/// The length of its longest part.
pub fn longest(vector: &[Point]) -> f64 {
    vector.iter().map(Point::norm).fold(0.0, f64::max)
}

pub fn scaled(vector: &[Point], factor: f64) -> Vec<Point> {
    vector.iter().map(|part| part * factor).collect()
}

/// What is left of a long vector without its parts along an orthonormal `basis`.
pub fn orthogonal_part(vector: Vec<Point>, basis: &[Vec<Point>]) -> Vec<Point> {
    basis.iter().fold(vector, |rest, unit| plus(&rest, -dot(&rest, unit), unit))
}

/// The distance between two shapes, taken as long vectors.
pub fn distance(one: &[Point], other: &[Point]) -> f64 {
    one.iter().zip(other).map(|(p, q)| (p - q).norm_squared()).sum::<f64>().sqrt()
}

/// The shape so far, from 0 to 1, along the straight way between two.
pub fn lerp(from: &[Point], to: &[Point], part: f64) -> Vec<Point> {
    from.iter().zip(to).map(|(p, q)| p + (q - p) * part).collect()
}

/// The volume that closed faces enclose: positive if they look outwards.
pub fn enclosed_volume(faces: &[[usize; 3]], shape: &[Point]) -> f64 {
    volume_from(&centroid(shape), faces, shape)
}

/// The same for the cone from `centre` to any faces.
pub fn volume_from(centre: &Point, faces: &[[usize; 3]], shape: &[Point]) -> f64 {
    faces.iter().map(|face| face.map(|v| shape[v] - centre)).map(|[a, b, c]| a.cross(&b).dot(&c) / 6.0).sum()
}

/// The mirror image in the plane z = 0.
pub fn upside_down(shape: &[Point]) -> Vec<Point> {
    shape.iter().map(|point| Point::new(point.x, point.y, -point.z)).collect()
}

/// Some unit vector at right angles to `direction`.
pub fn perpendicular(direction: &Point) -> Point {
    let axis = if direction.z.abs() < 0.9 * direction.norm() { Point::z() } else { Point::x() };
    axis.cross(direction).try_normalize(0.0).unwrap_or_else(Point::x)
}

/// Indices of up to four points that span the set: one for a point, two for a line, three for a plane.
pub fn spanning_points(points: &[Point]) -> Vec<usize> {
    /// Over the size of the set. Points placed on a line by a formula are nearer to it than this.
    const NEGLIGIBLE: f64 = 1e-11;
    let Some(origin) = points.first() else { return Vec::new() };
    let mut rest: Vec<Point> = points.iter().map(|p| p - origin).collect();
    let threshold = NEGLIGIBLE * size(points) + 8.0 * f64::EPSILON * origin.amax();
    let mut chosen = vec![0];
    while chosen.len() < 4 {
        let far = (0..rest.len()).fold(0, |far, i| if rest[i].norm() > rest[far].norm() { i } else { far });
        let Some(axis) = rest[far].try_normalize(threshold) else { break };
        rest.iter_mut().for_each(|p| *p -= axis * p.dot(&axis));
        chosen.push(far);
    }
    chosen
}

/// The centre and normal of the plane that fits the points best. The normal's largest component is positive.
pub fn best_plane(points: &[Point]) -> (Point, Point) {
    let centre = centroid(points);
    let spread: Matrix3<f64> = points.iter().map(|p| (p - centre) * (p - centre).transpose()).sum();
    /// Just enough to settle a line of points, which has many planes, in favour of the level one.
    const LEVEL_BIAS: f64 = 1e-9;
    let bias = Matrix3::from_diagonal(&Point::new(1.0, 1.0, 0.0)) * LEVEL_BIAS * spread.trace();
    let axes = (spread + bias).symmetric_eigen();
    let normal: Point = axes.eigenvectors.column(axes.eigenvalues.imin()).into();
    (centre, normal * normal[normal.iamax()].signum())
}

/// The longest side of the bounding box, which is what a ruler would call the size.
pub fn extent(points: &[Point]) -> f64 {
    let (low, high) = bounding_box(points);
    (high - low).max()
}
