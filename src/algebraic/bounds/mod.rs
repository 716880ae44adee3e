//! Theorems that limit how many isolated roots a part has, wherever the vertices before it stand.

pub mod bezout;
pub mod laman;
pub mod plan;
