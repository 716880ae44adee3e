//! A drawing as an SVG figure: polygons, lines and text, with what is hidden cut away.

mod capsules;
pub mod load_curve;
pub mod markup;
pub mod occlusion;
pub mod svg;
pub mod traces;
