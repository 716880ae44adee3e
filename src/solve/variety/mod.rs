//! A few embeddings that look different from each other, out of a great many that mostly look alike.

pub mod dents;
pub mod likeness;
pub mod pick;
pub mod proposals;
