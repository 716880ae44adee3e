//! Taking hold of the shape on screen: pulling it, driving it, loading it, and following its motions.

mod driving;
pub mod loading;
pub mod motions;
pub mod pulling;
