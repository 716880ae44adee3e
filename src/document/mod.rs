//! The open scene, its edits and undo. The window and the command line both work through it.

pub mod description;
pub mod edit;
pub mod explore;
pub mod feature;
pub mod handling;
pub mod history;
pub mod making;
pub mod note;
pub mod presentation;
pub mod state;
pub mod study;

pub use edit::outcome::Outcome;
pub use edit::refusal::Refusal;
pub use edit::request::Edit;
pub use feature::Feature;
pub use history::Document;
pub use state::{Standing, State};
