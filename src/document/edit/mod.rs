//! Changing the document.

pub mod adapting;
mod apply;
mod conditions;
pub mod creasing;
pub mod dragging;
pub mod flipping;
pub mod layouts;
pub mod outcome;
pub mod refusal;
pub mod request;
pub mod reshape;
pub mod switching;
pub mod vertices;
