//! Making frameworks: formulas, grids on surfaces, metrics, and bracing.

pub mod boundary;
pub mod bracing;
pub mod error;
pub mod formula;
pub mod generate;
pub mod grid;
pub mod halving;
pub mod mesh_bracing;
pub mod metric;
pub mod noise;
pub mod panels;
pub mod quadrature;
pub mod recipe;

pub use error::RecipeError;
pub use grid::{Layout, Topology};
pub use recipe::Recipe;
