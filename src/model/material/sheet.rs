//! What a sheet that is grown from a metric knows beyond its lengths. None of it is a shape.

use serde::{Deserialize, Serialize};
use std::any::Any;
use std::fmt::Debug;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

#[derive(Debug)]
pub struct Sheet {
    pub start: Start,
    /// Each vertex's place across and along the rows, from 0 to 1.
    pub chart: Vec<[f64; 2]>,
    /// The vertices of each row, in the order of the chart.
    pub rows: Vec<Range<usize>>,
    /// Whether each row closes on itself.
    pub is_round: bool,
    pub origin: Box<dyn Origin>,
}

/// What a sheet was made from, which a higher layer knows as a recipe. The bounds keep a framework free to cross threads and unwinding.
pub trait Origin: Any + Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn is_same_as(&self, other: &dyn Origin) -> bool;
}

/// All else follows from what it was made from.
impl PartialEq for Sheet {
    fn eq(&self, other: &Self) -> bool {
        self.origin.is_same_as(&*other.origin)
    }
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
