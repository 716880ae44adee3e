//! Files that hold positions and faces.

pub mod drawn;
pub mod fold;
pub mod gltf;
pub mod obj;
pub mod off;
pub mod ply;
pub mod polygons;
pub mod stl;
pub mod three_mf;
pub mod up_axis;
mod welding;
mod words;
