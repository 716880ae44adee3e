//! Closed solids to print, and the simplest of them: a sheet that is given a thickness.

mod boolean;
mod frame;
pub mod hinged;
pub mod hubs;
mod lettering;

use super::mending::{Repairs, mended};
use super::pieces::{Pieces, Unsuited};
use crate::geometry::Point;
use crate::geometry::intersection::crosses_itself;
use crate::geometry::points::{extent, longest};
use crate::model::Framework;
use nalgebra::Matrix3;

/// At a crease the two sides must move further apart to keep the thickness. This is the most, which suits a fold of 140°.
const LONGEST_MITRE: f64 = 3.0;
/// Over the faces' weight: how firmly a vertex's offset is kept to their mean normal, where they leave it free to slide.
const STEADYING: f64 = 1e-3;
/// A wall that is off by more than this part of its thickness is named.
pub const UNEVEN: f64 = 0.05;

/// Every edge has two faces, and every face looks outwards.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub points: Vec<Point>,
    pub faces: Vec<[usize; 3]>,
}

impl Mesh {
    /// Whether it is near enough to the origin, for its size, that STL keeps its shape.
    pub fn suits_single_precision(&self) -> bool {
        const FARTHEST: f64 = 100.0;
        const SIZES: std::ops::Range<f64> = 1e-30..1e30;
        let size = extent(&self.points);
        SIZES.contains(&size) && longest(&self.points) <= FARTHEST * size
    }
}

#[derive(Clone, Debug, Default)]
pub struct Solid {
    pub mesh: Mesh,
    /// Whether the sheet's sides pass through each other somewhere, or its panels do.
    pub crosses_itself: bool,
    /// The mesh's vertices at which some face's wall is not as thick as was asked, the worst first.
    pub uneven: Vec<usize>,
    pub struts: usize,
    pub hinged: Option<Box<Hinged>>,
    pub repairs: Repairs,
}

/// What a solid of [panels on hinges](hinged) consists of.
#[derive(Clone, Debug)]
pub struct Hinged {
    /// The panels and the film, which touch and do not overlap.
    pub materials: [Mesh; 2],
    pub panels: usize,
    /// If it lies flat: how many pairs of edges are to be joined once it is folded.
    pub joints: Option<usize>,
    /// A face of each panel that its gaps leave nothing of.
    pub lost: Vec<[usize; 3]>,
}

/// Half of the `thickness` goes on each side.
pub fn thickened(framework: &Framework, shape: &[Point], thickness: f64) -> Result<Solid, Unsuited> {
    let (charts, repairs) = mended(framework)?;
    if let Some(&edge) = repairs.parted.iter().chain(&repairs.twisted).next() {
        return Err(Unsuited::NotManifold(framework.names().edge(edge)));
    }
    let pieces = Pieces::new(&charts, &charts.twins);
    let normal = |face: &[usize; 3]| {
        (shape[face[1]] - shape[face[0]])
            .cross(&(shape[face[2]] - shape[face[0]]))
            .try_normalize(0.0)
            .unwrap_or_default()
    };
    let normals: Vec<Point> = charts.faces.iter().map(normal).collect();
    let count = pieces.origins.len();
    let mut around = vec![Vec::new(); count];
    for (half, &angle) in charts.corners.iter().enumerate() {
        around[pieces.start(half)].push((normals[half / 3], angle));
    }
    let offsets: Vec<Point> = around.iter().map(|faces| mitre(faces)).collect();
    let error = |vertex: usize| {
        around[vertex].iter().map(|face| (face.0.dot(&offsets[vertex]) - 1.0).abs()).fold(0.0, f64::max)
    };
    let mut uneven: Vec<usize> = (0..count).filter(|&vertex| error(vertex) > UNEVEN).collect();
    uneven.sort_by(|&one, &other| error(other).total_cmp(&error(one)));
    let uneven = uneven.into_iter().map(|vertex| pieces.origins[vertex]).collect();

    let side = |sign: f64| {
        pieces
            .origins
            .iter()
            .zip(&offsets)
            .map(move |(&origin, offset)| shape[origin] + offset * (sign * thickness / 2.0))
    };
    let points: Vec<Point> = side(1.0).chain(side(-1.0)).collect();
    let backs = pieces.faces.iter().map(|&[a, b, c]| [a + count, c + count, b + count]);
    let rim = (0..charts.twins.len()).filter(|&half| charts.twins[half].is_none()).map(|half| pieces.ends(half));
    let walls = rim.flat_map(|[a, b]| [[b, a, a + count], [b, a + count, b + count]]);
    let faces: Vec<[usize; 3]> = pieces.faces.iter().copied().chain(backs).chain(walls).collect();
    // Where opposite walls have passed right through each other no faces cross, but the edges between them are reversed.
    let is_reversed = |half: usize| {
        let [from, to] = pieces.ends(half);
        let own = shape[pieces.origins[to]] - shape[pieces.origins[from]];
        [0, count].into_iter().any(|side| (points[to + side] - points[from + side]).dot(&own) < 0.0)
    };
    let crosses_itself = (0..charts.twins.len()).any(is_reversed) || crosses_itself(&faces, &points);
    Ok(Solid { mesh: Mesh { points, faces }, crosses_itself, uneven, repairs, ..Solid::default() })
}

/// The offset of a vertex that comes nearest to standing 1 above each of its `faces`, which are unit normals with weights. Where more
/// than three planes meet there may be none that does.
fn mitre(faces: &[(Point, f64)]) -> Point {
    let weight: f64 = faces.iter().map(|face| face.1).sum();
    let mean: Point = faces.iter().map(|(normal, own)| normal * (own / weight)).sum();
    let spread: Matrix3<f64> = faces.iter().map(|(normal, own)| normal * normal.transpose() * (own / weight)).sum();
    let along_mean = mean.try_normalize(0.0).unwrap_or(Point::z()) * mean.norm().recip().min(LONGEST_MITRE);
    let steadied = (spread + Matrix3::identity() * STEADYING).cholesky();
    steadied.map_or(along_mean, |matrix| matrix.solve(&(mean + along_mean * STEADYING))).cap_magnitude(LONGEST_MITRE)
}
