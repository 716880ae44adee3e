//! What shows a shape being handled: the hand with its force, the traces of vertices, and actuators.

use super::Painter;
use super::space::arc;
use super::struts::SLEEVE;
use crate::document::State;
use crate::geometry::{self, Point};
use crate::motion::pull::Grasp;
use crate::picture::drawing::{Drawing, Mark};
use crate::picture::palette::{Palette, Rgba};
use std::f64::consts::TAU;

/// The arrow's head is this part of the shape's size, and at most this part of the arrow.
const HEAD: [f64; 2] = [0.035, 0.35];
const HEAD_SIDES: u32 = 20;

/// A dot on the vertex that is held, and an arrow for any force on it.
pub fn hand(drawing: &mut Drawing, shape: &[Point], grasp: &Grasp, palette: &Palette) {
    let at = shape[grasp.vertex];
    arrow(drawing, [at, grasp.arrow_tip(shape)], geometry::size(shape), palette.current, 4.0);
    drawing.markers.push(drawing.marker(&at, Mark::Dot, [palette.current, palette.background], 7.0).on_top());
}

/// On a shape of this `size`.
pub(super) fn arrow(drawing: &mut Drawing, [tail, tip]: [Point; 2], size: f64, colour: Rgba, width: f32) {
    let Some(direction) = (tip - tail).try_normalize(0.0) else { return };
    let head = (HEAD[0] * size).min(HEAD[1] * (tip - tail).norm());
    let neck = tip - direction * head;
    let across = geometry::perpendicular(&direction) * (0.4 * head);
    let rim = |side: u32| {
        let (sine, cosine) = (TAU * f64::from(side) / f64::from(HEAD_SIDES)).sin_cos();
        neck + across * cosine + direction.cross(&across) * sine
    };
    // Lines, unlike faces, can be drawn over the mesh that the arrow points into.
    let outline = (0..HEAD_SIDES).flat_map(|side| [[rim(side), tip], [rim(side), rim(side + 1)], [rim(side), neck]]);
    let lines: Vec<_> = outline.map(|ends| drawing.line(ends, colour, 1.6).on_top()).collect();
    drawing.lines.extend(lines);
    drawing.lines.push(drawing.line([tail, neck], colour, width).on_top());
}

/// The `paths` that the traced vertices have taken, and a ring on each of those vertices.
pub fn traces(drawing: &mut Drawing, state: &State, shape: &[Point], paths: &[Vec<Point>], palette: &Palette) {
    for pair in paths.iter().flat_map(|path| path.windows(2)).filter(|pair| pair[0] != pair[1]) {
        drawing.lines.push(drawing.line([pair[0], pair[1]], palette.trace, 2.2));
    }
    for point in state.scene.traces.iter().filter_map(|&vertex| shape.get(vertex)) {
        drawing.markers.push(drawing.marker(point, Mark::Dot, [palette.trace, palette.background], 5.5).on_top());
    }
}

impl Painter<'_> {
    /// A sleeve on the middle of each edge that is driven, like a piston's.
    pub(super) fn actuators(&self, drawing: &mut Drawing) {
        for actuator in &self.state.scene.actuators {
            let [from, to] = actuator.drive.ends().map(|end| self.shape[end]);
            let segments = arc(self.state.framework().space(), [from, to]);
            let sleeve = match segments.len() {
                count @ 4.. => segments[count / 4..count - count / 4].to_vec(),
                _ => vec![[from.lerp(&to, 0.3), from.lerp(&to, 0.7)]],
            };
            for ends in sleeve {
                match self.struts() {
                    Some(struts) => drawing.capsules.push(struts.capsule(drawing, ends, self.palette.current, SLEEVE)),
                    None => drawing.lines.push(drawing.line(ends, self.palette.current, 8.0)),
                }
            }
        }
    }
}
