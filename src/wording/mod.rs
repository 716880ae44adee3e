//! Sentences for what the solvers and analyses give as data. Nothing reads them back.

pub mod counting;
pub mod designing;
pub mod loading;
pub mod making;
pub mod paths;
pub mod proving;
pub mod solving;
pub mod verdicts;
