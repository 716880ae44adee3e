//! A small picture of another shape of a state's mesh, tinted where it differs from the state's own.

use crate::document::State;
use crate::geometry::Point;
use crate::geometry::align::{Mirror, aligned};
use crate::geometry::camera::Camera;
use crate::io::scene::view::{Colouring, View};
use crate::model::Edge;
use crate::picture::drawing::{Drawing, Finish};
use crate::picture::image::Image;
use crate::picture::mesh::Painter;
use crate::picture::overlay::Overlay;
use crate::picture::palette::{Palette, mixed};
use crate::picture::raster::Shot;

/// The tint begins, and is full, at these parts of the farthest that any vertex has moved. One flip stirs a whole mesh a
/// little, and that is not what differs.
const TINTED: [f64; 2] = [0.2, 0.7];
/// In mean lengths. A shape that is nowhere farther off than this is the same to look at.
const UNSEEN: f64 = 0.02;

/// For each vertex, how much it differs, from 0 to 1.
pub fn differences(state: &State, shape: &[Point]) -> Vec<f64> {
    let framework = state.framework();
    let own = state.positions();
    let beside = if framework.pin_map().is_empty() && framework.is_ordinary() {
        aligned(shape, own, Mirror::Forbidden)
    } else {
        shape.to_vec()
    };
    let moves: Vec<f64> = beside.iter().zip(own).map(|(p, q)| (p - q).norm()).collect();
    let farthest = moves.iter().copied().fold(UNSEEN * framework.mean_length(), f64::max);
    moves.iter().map(|moved| ((moved / farthest - TINTED[0]) / (TINTED[1] - TINTED[0])).clamp(0.0, 1.0)).collect()
}

/// The `shape`, tinted where it differs from the state's own.
pub fn tinted(state: &State, shape: &[Point], view: &View, palette: &Palette) -> Drawing {
    let framework = state.framework();
    let differences = differences(state, shape);
    let mut overlay = Overlay::new(state, Colouring::Plain, palette);
    let is_surface = framework.is_ordinary() && !framework.faces().is_empty();
    if !is_surface {
        let part = |edge: &Edge| differences[edge.ends[0]].max(differences[edge.ends[1]]);
        overlay.edges =
            framework.edges().iter().map(|edge| Some(mixed(palette.strut, palette.changed, part(edge)))).collect();
    }
    let mut drawing = Painter { state, shape, other: None, overlay: &overlay, view, palette }.draw();
    for (primitive, face) in drawing.faces.iter_mut().zip(framework.faces()).filter(|_| is_surface) {
        let parts = face.map(|vertex| differences[vertex]);
        primitive.colours = parts.map(|part| mixed(palette.front, palette.changed, part));
        // A two-sided face would show the tint only from the front.
        if parts.iter().sum::<f64>() > 1.0 {
            primitive.style = Finish::Data as u32;
        }
    }
    drawing
}

/// On a clear background, seen from the camera's direction.
pub fn thumbnail(state: &State, shape: &[Point], mut camera: Camera, size: [usize; 2], palette: &Palette) -> Image {
    /// Lines have their width on screen in a thumbnail that is this many pixels wide.
    const NATURAL_WIDTH: f64 = 280.0;
    let has_faces = !state.framework().faces().is_empty();
    let view = View { vertices: !has_faces, braces: false, shadow: false, ..View::default() };
    let mut drawing = tinted(state, shape, &view, palette);
    if has_faces {
        drawing.markers.clear();
    }
    camera.frame(shape, size.map(|side| side as f64).into());
    Shot { camera: &camera, size, background: [0; 4], scale: size[0] as f64 / NATURAL_WIDTH, step: usize::MAX }
        .of(&drawing)
}
