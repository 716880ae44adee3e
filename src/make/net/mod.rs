//! A net to cut out and fold.

mod cutter;
pub mod editing;
mod gluing;
mod hull;
mod labels;
mod packing;
pub mod pages;
pub mod paper;
mod tabs;
mod tiling;
pub mod unfolding;
