//! Crease patterns that are drawn as loose lines, with no vertices or faces of their own.

pub mod cp;
mod joining;
pub mod lines;
mod screening;
pub mod svg;
