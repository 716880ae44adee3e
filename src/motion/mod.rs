//! Moving a shape that is in hand, in any space: along its motions, by a pull, and by actuators.

pub mod actuator;
pub mod adapting;
pub mod body;
pub mod branching;
pub mod curve;
pub mod driving;
pub mod form_finding;
pub mod loading;
pub mod mechanism;
pub mod pull;
pub mod resting;
mod sliding;
mod steering;
mod straining;
