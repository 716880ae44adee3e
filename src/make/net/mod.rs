//! A net to cut out and fold.

mod hull;
pub mod pages;
pub mod unfolding;
