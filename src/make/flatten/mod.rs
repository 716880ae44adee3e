//! The flat sheet that swells into a surface.

pub mod bilayer;
mod conformal;
mod cuts;
pub mod layers;
pub mod mask;
pub mod outline;
mod registration;
pub mod regrowth;
pub mod sheet;
