//! Lengths, pins and faces, and the positions that realise them.

pub mod conditions;
pub mod crowding;
pub mod edge;
pub mod embedding;
pub mod framework;
pub mod frontier;
pub mod graph;
pub mod hinges;
pub mod layers;
pub mod material;
pub mod names;
pub mod origami;
pub mod parts;

pub mod simplices;

pub use conditions::{Breach, Conditions};
pub use edge::{Edge, EdgeId};
pub use embedding::Embedding;
pub use embedding::congruence::Resemblance;
pub use framework::{FIT_ALLOWANCE, Framework};
pub use material::Material;
pub use material::mechanics::{Loading, Mechanics};
pub use material::stock::{Stock, Substance};
pub use names::Names;
pub use parts::{FrameworkError, Parts};
