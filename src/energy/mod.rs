//! What the minimisers lower. Each term is a set of residuals over one [`Patch`], and any of them can be summed.

pub mod bending;
pub mod drive;
pub mod elastic;
pub mod fold_angles;
pub mod fold_range;
pub mod heights;

pub mod patch;
pub mod plate;
pub mod sides;
pub mod springs;
pub mod stretch;
pub mod sum;

pub use bending::Bending;
pub use patch::Patch;
pub use stretch::{Measure, Stretch};
pub use sum::Sum;
