//! The library and the command line, tested against closed forms, published values and invariants.

mod accuracy;
mod advice;
mod api;
mod chains;
mod command_line;
mod conditions;
mod counting;
mod documents;
mod dragging;
mod energies;
mod flips;
mod formats;
mod fuzz;
mod layering;
mod layouts;
mod making;
mod marching;
mod materials;
mod meshes;
mod metrics;
mod origami;
mod paths;
mod pictures;
mod planted;
mod popping;
mod readers;
mod rigidity;
mod sheets;
#[path = "../common/solids.rs"]
mod solids;
mod strategies;
mod support;
mod surfaces;
mod tables;
mod variety;
mod verdicts;
