//! Moving a shape that is in hand, in any space.

pub mod curve;
pub mod mechanism;
