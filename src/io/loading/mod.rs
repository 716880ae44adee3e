//! A loaded structure as tables, and as a model for another program.

pub mod opensees;
pub mod tables;
