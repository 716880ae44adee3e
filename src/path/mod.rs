//! The states that a sheet or a truss can rest in, and the ways between them.

mod detour;
pub mod landscape;
pub mod map;
pub mod saddle;
pub mod states;
pub mod string;
mod towing;
pub mod transition;

pub use transition::{Transition, transition};
