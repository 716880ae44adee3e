//! The [two layers](super::layers) that give a flat sheet the curvature of its target as well as the lengths. The target then
//! holds no energy, and so is the state of least.

use super::layers::{Bilayer, greatest_thickness, layers, natural_curvature};
use super::sheet::FlatSheet;
use crate::energy::Patch;
use crate::energy::plate::Plate;
use crate::geometry::angles::area_from_sides;
use crate::geometry::{self, Point};
use crate::make::pieces::Unsuited;
use crate::model::Names;
use crate::model::hinges::sides;
use nalgebra::Matrix2;

/// A sheet of no given thickness has this part of its size, or if that is less, this part of the most that its sharpest bend
/// allows. Its layers then differ by up to a factor of 1.2.
const USUAL_THICKNESS: f64 = 0.01;
const USUAL_PART_OF_GREATEST: f64 = 0.2;

/// The sheet with the layers that curl it as the `target` is. It is resized, so that their swelling lies in the material's range as
/// its own did.
pub fn with_layers(
    mut sheet: FlatSheet,
    target: &[Point],
    names: &Names,
    thickness: Option<f64>,
) -> Result<FlatSheet, Unsuited> {
    let framework = sheet.grown_by(1.0)?;
    let goal = sheet.laid_on(target);
    let mut curvatures = vec![Matrix2::zeros(); sheet.pieces.faces.len()];
    for (face, curvature) in Plate::new(&Patch::unpinned(&framework), 0.0).curvatures(&goal) {
        curvatures[face] = curvature;
    }

    let limits = curvatures.iter().map(|&curvature| greatest_thickness(curvature)).enumerate();
    let (sharpest, greatest) = limits.min_by(|one, other| one.1.total_cmp(&other.1)).ok_or(Unsuited::NoFaces)?;
    let usual = (USUAL_THICKNESS * geometry::size(&goal)).min(USUAL_PART_OF_GREATEST * greatest);
    let thickness = thickness.unwrap_or(usual);
    if thickness >= greatest {
        let face = names.list(&sheet.pieces.faces[sharpest].map(|corner| sheet.pieces.origins[corner]));
        return Err(Unsuited::TooThick { face, times: thickness / greatest });
    }

    let of_face = |(face, &curvature): (usize, &Matrix2<f64>)| layers(stretch(&sheet, face), curvature, thickness);
    sheet.layers = Some(Bilayer { thickness, faces: curvatures.iter().enumerate().map(of_face).collect() });
    sheet.centre_swelling();
    Ok(sheet)
}

/// Of each face, from the sheet and its layers alone.
pub fn natural_curvatures(sheet: &FlatSheet, bilayer: &Bilayer) -> Vec<Matrix2<f64>> {
    let faces = bilayer.faces.iter().enumerate();
    faces.map(|(face, &layers)| natural_curvature(stretch(sheet, face), layers, bilayer.thickness)).collect()
}

/// The linear map from a flat face to the grown one, laid with its first side along x.
fn stretch(sheet: &FlatSheet, face: usize) -> Matrix2<f64> {
    let corners = sheet.pieces.faces[face];
    let [a, b, c] = corners.map(|corner| sheet.points[corner].xy());
    let lengths @ [ab, bc, ca] = sides(corners).map(|side| sheet.grown_length(side));
    let foot = (ab * ab + ca * ca - bc * bc) / (2.0 * ab);
    let height = 2.0 * area_from_sides(lengths).unwrap_or(0.0) / ab;
    Matrix2::new(ab, foot, 0.0, height) * Matrix2::from_columns(&[b - a, c - a]).try_inverse().unwrap_or_default()
}
