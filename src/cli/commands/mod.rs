//! Each command's flags, and what it prints.

pub mod advise;
pub mod analyse;
pub mod count;
pub mod design;
pub mod handle;
pub mod load;
pub mod make;
pub mod path;
pub mod pictures;
pub mod solve;
pub mod study;
