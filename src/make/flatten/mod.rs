//! The flat sheet that swells into a surface.

mod attempt;
pub mod bilayer;
mod conformal;
mod cuts;
mod holes;
pub mod layers;
pub mod mask;
pub mod outline;
mod registration;
pub mod regrowth;
pub mod sheet;
