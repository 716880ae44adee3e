//! Moving from one shape to another of any mesh, by mirroring a vertex or a patch and letting the rest settle.

pub mod mend;
pub mod pop;
pub mod relaxer;
pub mod ring;
pub mod settler;
pub mod tour;
