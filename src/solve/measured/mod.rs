//! Lengths with errors in them: fitting within a tolerance, what the digits leave open, and searches that noise does not defeat.

pub mod ambiguity;
pub mod fitting;
pub mod refitting;
pub mod rival;
pub mod rows;
