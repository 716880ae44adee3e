//! Following a structure as it is loaded or pressed, with every frame in balance.

pub mod arc_length;
mod critical;
pub mod forces;
pub mod imperfection;
pub mod path;
pub mod press;
pub mod structure;
mod supports;
