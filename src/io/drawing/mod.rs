//! Drawings at true size, and images of swelling.

pub mod dxf;
pub mod mask;
pub mod pdf;
pub mod svg;
