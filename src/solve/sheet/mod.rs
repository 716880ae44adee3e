//! The shapes of a sheet that is grown from a metric.

pub mod growth;
