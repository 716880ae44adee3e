//! How many embeddings there are.

pub mod bounds;
pub mod estimate;
pub mod leaves;
pub mod monodromy;
pub mod proof;
pub mod result;
pub mod simd;
pub mod tally;
pub mod total;
pub mod tree;

pub use result::{Count, Uncountable};
pub use total::{count, counterpart};
