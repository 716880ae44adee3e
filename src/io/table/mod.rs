//! Files that hold lengths alone.

pub mod cut_list;
pub mod edges;
mod headings;
pub mod lengths;
pub mod matrix;
mod networkx;
pub mod nmr;
pub mod pins;
pub(super) mod precision;
mod row;
pub mod sheet;
mod thousands;
pub mod workbook;
