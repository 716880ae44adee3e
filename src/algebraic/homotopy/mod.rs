//! Following roots as the lengths change through complex values.

pub mod carrying;
pub mod elimination;
pub mod family;
pub mod monodromy;
pub mod series;
pub mod tracker;
