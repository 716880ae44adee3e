//! The documented functions. They take and give only documented types, so that the rest is free to change.

pub mod analysing;
pub mod designing;
pub mod error;
pub mod files;
pub mod filming;
pub mod handling;
pub mod loading;
pub mod making;
pub mod physical;
pub mod proving;
pub mod scene;
pub mod solving;
