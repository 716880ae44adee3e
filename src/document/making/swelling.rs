//! What a sheet has to do, as a table and as maps.

use crate::geometry::centroid;
use crate::io::drawing::mask;
use crate::io::{FileError, write_atomically};
use crate::make::flatten::layers::{Bilayer, Growth};
use crate::make::flatten::mask::Mask;
use crate::make::flatten::sheet::FlatSheet;
use std::path::Path;

/// A mask's longer side, which is about what a projector's is. A bilayer has six maps, and each is half as long.
const MASK_PIXELS: usize = 2048;

/// A row for each vertex, or for each face of a bilayer. `name` is given a vertex of the mesh.
pub fn rows(flat: &FlatSheet, name: impl Fn(usize) -> String) -> Vec<Vec<String>> {
    let name = |vertex: usize| name(flat.pieces.origins[vertex]);
    if let Some(bilayer) = &flat.layers {
        return face_rows(flat, bilayer, name);
    }
    let mut rows = vec![["vertex", "x", "y", "swelling"].map(String::from).to_vec()];
    for (vertex, (point, &swelling)) in flat.points.iter().zip(&flat.swelling).enumerate() {
        rows.push([name(vertex)].into_iter().chain([point.x, point.y, swelling].map(exact)).collect());
    }
    rows
}

fn face_rows(flat: &FlatSheet, bilayer: &Bilayer, name: impl Fn(usize) -> String) -> Vec<Vec<String>> {
    let header = "a b c x y front_along front_across front_direction back_along back_across back_direction thickness";
    let mut rows = vec![header.split(' ').map(String::from).collect()];
    for (face, layers) in flat.pieces.faces.iter().zip(&bilayer.faces) {
        let centre = centroid(&face.map(|corner| flat.points[corner]));
        let growths = layers.iter().flat_map(|layer| [layer.along, layer.across, layer.direction]);
        let numbers = [centre.x, centre.y].into_iter().chain(growths).chain([bilayer.thickness]);
        rows.push(face.map(&name).into_iter().chain(numbers.map(exact)).collect());
    }
    rows
}

fn exact(number: f64) -> String {
    format!("{number:?}")
}

/// Gives the key to the image. `millimetres` are those of a length of 1.
pub fn save_maps(path: &Path, flat: &FlatSheet, millimetres: f64) -> Result<String, FileError> {
    let range @ [least, most] = flat.range();
    let key = |map: &Mask| {
        format!("Black is {least:.4} and white is {most:.4}, and a pixel is {:.3e} mm.", map.pixel * millimetres)
    };
    let Some(bilayer) = &flat.layers else {
        let map = Mask::of_vertices(flat, &flat.swelling, MASK_PIXELS);
        write_atomically(path, |out| mask::write(out, &map, range, millimetres))?;
        return Ok(key(&map));
    };
    let values: [fn(Growth) -> f64; 3] = [|own| own.along, |own| own.across, |own| own.direction];
    let maps = [0, 1].map(|layer| {
        values.map(|value| Mask::of_faces(flat, |face| value(bilayer.faces[face][layer]), MASK_PIXELS / 2))
    });
    write_atomically(path, |out| mask::write_layers(out, &maps, range, millimetres))?;
    Ok(format!(
        "The front layer is above the back. Each has its swelling along its direction, its swelling across, and the direction from 0° to 180°. {}",
        key(&maps[0][0])
    ))
}
