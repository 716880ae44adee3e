//! Every complex solution of the length equations, and proofs of how many are real.

pub mod arithmetic;
pub mod bounds;
pub mod constants;
pub mod homotopy;
pub mod krawczyk;
pub mod parts;
pub mod roots;
pub mod symmetry;
pub mod system;
pub mod tree;
