//! Finding shapes where no march goes.

pub mod best_fit;
pub mod distinct;

pub mod journal;
pub mod lifting;
pub mod loops;
pub mod multistart;
pub mod pieces;
pub mod starts;
pub mod suspects;
pub mod thinning;
