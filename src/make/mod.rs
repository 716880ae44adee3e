//! From a shape to what a printer or a cutter needs.

pub mod blueprint;
pub mod diagonals;
pub mod flatten;
mod intrinsic;
pub mod mending;
pub mod net;
mod overlap;
pub mod pieces;
pub mod seams;
pub mod solid;
pub mod struts;
pub mod units;
