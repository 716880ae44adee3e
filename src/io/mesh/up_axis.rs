//! Whether y or z is up in an OBJ or PLY file. Neither format says, so it is judged by the first evidence there is: the
//! header's comments, the way that a sheet faces, textures, and the symmetry of a figure. Only the camera uses it.

use super::polygons::Mesh;
use crate::geometry::{self, Point};
use std::collections::HashSet;

/// What Isomarch adds to its own comment when y is up.
pub const Y_UP: &str = ", y up";
/// A header is within this many bytes of the start.
pub const HEADER_BYTES: usize = 4096;

const Y_UP_PROGRAMS: [&str; 8] = ["maya", "houdini", "zbrush", "cinema 4d", "modo", "wings 3d", "three js", "zipper"];
const Z_UP_PROGRAMS: [&str; 4] = ["isomarch", "freecad", "openscad", "cloudcompare"];
/// These have z up, but turn a model to y up when they write an OBJ.
const TURNING_PROGRAMS: [&str; 2] = ["blender", "3ds max"];

/// A sheet faces along an axis if its shadow that way is this part of its area. A hemisphere's is a half.
const FACING: f64 = 0.4;
/// Symmetry is judged on a grid of this many cells a side, coarse enough to forgive an uneven mesh.
const CELLS: f64 = 12.0;
/// With fewer vertices, a mesh is a polyhedron rather than a figure.
const FEWEST_IN_A_FIGURE: usize = 200;
/// A mesh is symmetric if this part of its cells have a mirror image.
const SYMMETRIC: f64 = 0.85;

#[derive(Default)]
pub struct Evidence<'a> {
    pub comments: Vec<&'a str>,
    pub is_obj: bool,
    /// Texture coordinates or materials, which come from graphics programs.
    pub is_textured: bool,
}

impl Evidence<'_> {
    pub fn is_y_up(&self, mesh: &Mesh) -> bool {
        let known = self.stated().or_else(|| faces_y(mesh));
        known.unwrap_or_else(|| self.is_textured || is_figure(&mesh.points))
    }

    fn stated(&self) -> Option<bool> {
        let text = self.comments.join(" ").to_lowercase();
        let words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let text = format!(" {} ", words.join(" "));
        let rules: [(&[&str], bool); 5] = [
            (&["y up", "up axis y"], true),
            (&["z up", "up axis z"], false),
            (&Z_UP_PROGRAMS, false),
            (&Y_UP_PROGRAMS, true),
            (&TURNING_PROGRAMS, self.is_obj),
        ];
        let mentions = |phrase: &&str| text.contains(&format!(" {phrase} "));
        rules.into_iter().find(|(phrases, _)| phrases.iter().any(mentions)).map(|(_, y_up)| y_up)
    }
}

/// For a sheet that faces along y or z, which of them. A closed mesh faces no way.
fn faces_y(mesh: &Mesh) -> Option<bool> {
    let mut facing = Point::zeros();
    let mut area = 0.0;
    for polygon in &mesh.polygons {
        for pair in polygon.windows(2).skip(1) {
            let [a, b, c] = [polygon[0], pair[0], pair[1]].map(|vertex| mesh.points.get(vertex));
            let normal = (b? - a?).cross(&(c? - a?));
            facing += normal;
            area += normal.norm();
        }
    }
    let y = facing.y.abs();
    let z = facing.z.abs();
    (y.max(z) > FACING * area).then_some(y > z)
}

/// Whether it is its own mirror image in x alone, as a creature is when it is modelled with y up.
fn is_figure(points: &[Point]) -> bool {
    if points.len() < FEWEST_IN_A_FIGURE {
        return false;
    }
    let (low, high) = geometry::bounding_box(points);
    let last = CELLS as u8 - 1;
    let cell = |point: &Point| {
        let place = (point - low).component_div(&(high - low)) * CELLS;
        [place.x, place.y, place.z].map(|along| (along as u8).min(last))
    };
    let filled: HashSet<[u8; 3], foldhash::fast::FixedState> = points.iter().map(cell).collect();
    let is_symmetric = |axis: usize| {
        let has_image = |cell: &&[u8; 3]| {
            let mut image = **cell;
            image[axis] = last - image[axis];
            filled.contains(&image)
        };
        filled.iter().filter(has_image).count() as f64 >= SYMMETRIC * filled.len() as f64
    };
    [0, 1, 2].map(is_symmetric) == [true, false, false]
}
