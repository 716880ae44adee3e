//! What a sheet that is grown from a metric knows beyond its lengths. None of it is a shape.

use super::parts::Parts;
use serde::{Deserialize, Serialize};
use std::fmt::Debug;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

#[derive(Debug)]
pub struct Sheet {
    /// In the units of the lengths. It weighs bending against stretching.
    pub thickness: f64,
    /// The curvature that costs nothing, the same in every direction. If it is positive, the front is hollow.
    pub curvature: f64,
    pub start: Start,
    /// Each vertex's place across and along the rows, from 0 to 1.
    pub chart: Vec<[f64; 2]>,
    /// The vertices of each row, in the order of the chart.
    pub rows: Vec<Range<usize>>,
    /// Whether each row closes on itself.
    pub is_round: bool,
    pub growth: Box<dyn Growth>,
}

/// What a sheet was made from. The bounds keep a framework free to cross threads and unwinding.
pub trait Growth: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The lengths and pins when it had done only `part` of its growing.
    fn parts_at(&self, part: f64) -> Option<Parts>;

    /// The same metric on a grid with so many vertices in its last row, and so many rows.
    fn regridded(&self, size: [usize; 2]) -> Option<(Parts, Arc<Sheet>)>;
}

/// How the flat state's symmetry is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Start {
    /// So many waves along the free edge; none is a dome.
    Waves(u32),
    Seed(u64),
    /// The paper's force balance, with the pins held.
    ForceBalance,
}
