//! The flat sheet that swells into a surface.

mod conformal;
mod cuts;
pub mod mask;
mod registration;
pub mod regrowth;
pub mod sheet;
