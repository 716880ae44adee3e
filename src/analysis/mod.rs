//! What can be said about a framework and a shape: counts, rigidity, error and advice.

pub mod advice;
pub mod bounds;
pub mod count;
pub mod crossings;
pub mod fields;
pub mod generic;
pub mod motion;
pub mod noise;
pub mod report;
pub mod rigidity;
pub mod simplices;
pub mod trust;
