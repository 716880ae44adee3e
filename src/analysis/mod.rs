//! What can be said about a framework and a shape: its verdict, its error, and advice.

pub mod advice;
pub mod deviations;
pub mod fields;
pub mod report;
pub mod tensegrity;
pub mod trust;
