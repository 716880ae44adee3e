//! The open scene, its edits and undo. The window and the command line both work through it.

pub mod edit;
pub mod gallery;
pub mod history;
pub mod layouts;
pub mod reel;
pub mod reshape;
pub mod solving;
pub mod state;
pub mod study;
pub mod sweep;
pub mod swing;
pub mod tree;

pub use edit::{Edit, Outcome, Refusal};
pub use history::Document;
pub use state::{Standing, State};
