//! Keeping to the shapes that do not cross themselves or fold too far.

pub mod parting;
pub mod pruner;
pub mod untangle;
