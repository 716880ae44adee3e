//! The energies. Each is a [`Potential`](crate::numerics::potential::Potential) over the points of one [`Patch`].

pub mod bars;
pub mod bending;
pub mod contact;
pub mod coordinates;
pub mod elastic;
pub mod folds;
pub mod guides;
pub mod hand;
pub mod load;
pub mod patch;
pub mod plate;
pub mod rigid_motions;
pub mod stretch;

pub use bending::Bending;
pub use patch::{Patch, Slot};
pub use stretch::{Measure, Stretch};
