//! The shapes of a sheet that is grown from a metric.

pub mod growth;
pub mod levels;
pub mod rivals;
pub mod starts;
pub mod waves;
