//! Finding embeddings from lengths and pins alone.

pub mod attempt;
pub mod census;
pub mod completeness;
pub mod conditions;

pub mod find;
pub mod folding;
pub mod following;
pub mod global;
pub mod list;
pub mod local;
pub mod march;
pub mod measured;
pub mod options;
pub mod outcome;
pub mod problem;
pub mod reference;
pub mod remark;
pub mod sheet;
pub mod sieve;
pub mod strategy;
pub mod surface;
pub mod variety;

pub use completeness::Completeness;
pub use find::solve;
pub use march::order::Plan;
pub use options::{Method, Options};
pub use outcome::{Failure, NoEmbedding, Solution, Verdict};
pub use problem::Problem;
pub use remark::Remark;
