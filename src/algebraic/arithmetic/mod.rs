//! Numbers for tracking and proving roots.

pub mod ball;
pub mod complex;
pub mod digits;
pub mod double_double;
pub mod fixed_point;
pub mod lanes;
