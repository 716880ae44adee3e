//! Finding embeddings from lengths and pins alone.

pub mod beam;
pub mod best_fit;
pub mod conjugate;
pub mod drift;
pub mod elastic;
pub mod enumerate;
pub mod flat;
pub mod flip;
pub mod gram;
pub mod lanes;
pub mod least_squares;
pub mod loops;
pub mod march;
pub mod method;
pub mod newton;
pub mod objective;
pub mod paper;
pub mod patch;
pub mod plan;
pub mod roots;
pub mod search;
pub mod sparse;
pub mod tally;
pub mod trace;
pub mod walk;

pub use method::{Method, NoEmbedding, Solution, Verdict};
pub use plan::Plan;
