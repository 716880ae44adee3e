//! A motion as data: a table of positions, and an animated glTF.

pub mod glb;
pub mod table;
