//! Pure f64 kernels, with no knowledge of meshes.

pub mod align;
pub mod angles;
pub mod boxes;
pub mod camera;
pub mod intersection;
pub mod placement;
pub mod points;
pub mod proximity;
pub mod space;
pub mod triangulation;
pub mod trilateration;
pub mod weld;

pub use points::{
    Point, best_plane, bounding_box, centroid, enclosed_volume, farthest_apart, perpendicular, size, spanning_points,
    upside_down,
};
