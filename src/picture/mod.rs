//! From a state to pixels. A [`Drawing`] is the common ground: the window draws it on the GPU, and exports and
//! thumbnails draw it here, with no GPU at all.

pub mod annotation;
pub mod chart;
pub mod drawing;
pub mod figure;
pub mod film;
pub mod image;
pub mod lighting;
pub mod mesh;
pub mod overlay;
pub mod palette;
pub mod picking;
pub mod projection;
pub mod raster;
pub mod spotlight;

pub mod vector;

pub use drawing::Drawing;
pub use palette::{Palette, Rgba};
