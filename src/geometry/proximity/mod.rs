//! What contact needs of geometry: which parts of a surface are near each other, how near, and when they meet as they move.

pub mod distance;
pub mod impact;
pub mod surface;
pub mod tree;
