//! Taking hold of the shape on screen: pulling it, driving it, and following its motions.

mod driving;
pub mod motions;
pub mod pulling;
