//! Nets, sheets that swell, solids and struts.

use super::types::{FlatSheet, Hinging, KitOptions, Regrown, Seams};
use crate::Control;
use crate::document::explore::album;
use crate::document::making::{Product, Route};
use crate::document::{Edit, Feature, Refusal, State};
use crate::geometry::space::Space;
use crate::io::{FileError, Scene};
use crate::make::flatten::sheet;
use crate::model::Framework;
use crate::model::hinges::sorted;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

/// In millimetres: from what holds a scale bar, to what a PDF can hold.
pub const PAGE_SIDES: RangeInclusive<f64> = 60.0..=5000.0;

/// In millimetres. A wider cut would leave the page.
pub const KERFS: RangeInclusive<f64> = 0.0..=5.0;

/// Refuses a route that cannot be taken, before any shape is sought for it.
pub fn check(route: Route, space: Space) -> Result<(), Refusal> {
    let is_positive = |value: &f64| *value > 0.0 && value.is_finite();
    let (name, is_in_range, what, rule) = match route {
        Route::Net(Some(paper)) if !KERFS.contains(&paper.kerf) => ("net", false, "a kerf", "from 0 to 5 millimetres"),
        Route::Net(paper) => {
            let fits = paper.is_none_or(|paper| paper.size.iter().all(|side| PAGE_SIDES.contains(side)));
            ("net", fits, "each side of a page", "from 60 to 5000 millimetres")
        }
        Route::Bilayer { thickness: Some(thickness), .. } if !is_positive(&thickness) => {
            ("flatten", false, "a bilayer's thickness", "a positive number")
        }
        Route::Swelling(range) | Route::Bilayer { material: range, .. } => {
            let is_range = range.is_none_or(|range| range.iter().all(is_positive) && range[0] <= range[1]);
            ("flatten", is_range, "a material's range", "two positive numbers, the lesser first")
        }
        Route::Solid { thickness, diameter, .. } => {
            let has_size = thickness.or(diameter).is_some() && thickness.iter().chain(&diameter).all(is_positive);
            ("a solid", has_size, "a solid's thickness or its struts' diameter", "given, and positive")
        }
        Route::Hinged(Hinging { clearance: Some(clearance), .. }) if clearance != 0.0 && !is_positive(&clearance) => {
            ("a solid", false, "a clearance", "a number that is not negative")
        }
        Route::Hinged(Hinging { panel, hinge, .. }) => {
            let are_sizes = is_positive(&hinge) && is_positive(&(panel - hinge));
            ("a solid", are_sizes, "a hinge's thickness", "positive, and less than a panel's")
        }
        Route::Struts(KitOptions { diameter: Some(diameter), .. }) if !is_positive(&diameter) => {
            ("struts", false, "the struts' diameter", "a positive number")
        }
        Route::Struts(KitOptions { tolerance, hub, .. }) => {
            let are_sizes = [tolerance, hub].iter().all(|value| *value == 0.0 || is_positive(value));
            ("struts", are_sizes, "the struts' tolerance and hub", "numbers that are not negative")
        }
    };
    Feature::Making.require(space, name)?;
    if is_in_range { Ok(()) } else { Err(Refusal::OutOfRange { what, rule }) }
}

pub fn make(state: &Arc<State>, route: Route, control: &Control) -> Result<Product, Refusal> {
    check(route, state.framework().space())?;
    Ok(Product::new(state, route, control)?)
}

/// One choice of where to cut, by two vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seam {
    Cut,
    Join,
    /// On the face round which the two run anticlockwise.
    Tab,
    /// In a sheet that swells, along a shortest way between the two.
    Slit,
}

/// The scene's seams, with one more of this `kind` for each pair of vertices.
pub fn seams_with(scene: &Scene, kind: Seam, pairs: &[[usize; 2]]) -> Result<Seams, Refusal> {
    let framework = &scene.framework;
    let mut seams = Seams::clone(&scene.seams);
    for &ends in pairs {
        if let Some(vertex) = ends.into_iter().find(|&vertex| vertex >= framework.vertex_count()) {
            return Err(Refusal::NoSuchVertex(vertex.to_string()));
        }
        let is_edge = framework.graph().edge_between(ends[0], ends[1]).is_some();
        match kind {
            Seam::Slit if is_edge => _ = seams.slits.insert(sorted(ends)),
            Seam::Slit => seams.slits.extend(sheet::slit_between(framework, ends)?),
            _ if !is_edge => return Err(Refusal::NoSuchEdge(framework.names().edge(ends))),
            Seam::Cut => seams.cut(ends),
            Seam::Join => seams.join(ends),
            Seam::Tab => seams.put_tab_on(ends),
        }
    }
    Ok(seams)
}

/// The scene's seams with the cuts that would bring a sheet within its material's range, if any were found.
pub fn seams_to_fit(product: &Product) -> Option<Seams> {
    let slits = product.sheet()?.offer.as_ref()?.slits.clone();
    Some(Seams { slits, ..Seams::clone(&product.of.scene.seams) })
}

/// The same product with those cuts made.
pub fn cut_to_fit(product: Product, control: &Control) -> Result<Product, Refusal> {
    let Some(seams) = seams_to_fit(&product) else { return Ok(product) };
    let state = product.of.apply(Edit::Seams(seams.into()), control)?.state;
    make(&state.into(), product.route, control)
}

/// The flat sheet alone, which needs the lengths and no shape.
pub fn flatten(framework: &Framework, material: Option<[f64; 2]>, control: &Control) -> Result<FlatSheet, Refusal> {
    check(Route::Swelling(material), framework.space())?;
    Ok(sheet::flatten(framework, &BTreeSet::new(), material, control)?)
}

/// The shapes that a sheet that swells grows into from flat, the least energy first. Any other product has none.
pub fn regrow(product: &Product, control: &Control) -> Result<Vec<Regrown>, Refusal> {
    Ok(product.regrow(control)?)
}

/// Writes each grown shape as an OBJ with the mesh's own vertices, the least energy first, with an index.
pub fn write_regrown(folder: &Path, product: &Product, shapes: &[Regrown]) -> Result<(), FileError> {
    let Some(sheet) = product.sheet() else { return Ok(()) };
    album::write_regrown(folder, &product.of, sheet, shapes)
}
