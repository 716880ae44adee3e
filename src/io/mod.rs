//! Files: one module a format.

pub mod animation;
mod batch;
pub mod caveat;
pub mod certificate;
pub mod disk;
pub mod drawing;
pub mod error;
pub mod export;
pub mod loading;
pub mod mesh;
pub mod notice;
pub mod open;
pub mod scene;
pub mod source;
pub mod table;
pub mod text;

pub use batch::write_together;
pub use caveat::Caveat;
pub use disk::{create_folder, extension, write_atomically};
pub use error::{Fault, FileError};
pub use notice::{Notice, Oddity};
pub use open::open;
pub use scene::Scene;
