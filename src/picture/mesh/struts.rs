//! A framework of bars as shaded struts and joints, so that depth can be read.

use super::Painter;
use crate::geometry::{self, Point};
use crate::model::EdgeId;
use crate::picture::drawing::{Drawing, Primitive};
use crate::picture::palette::{Rgba, faded};
use std::collections::HashSet;

/// More bars than this are each under a pixel wide, and are drawn as lines.
const MOST_STRUTS: usize = 20_000;
/// A strut's radius is at most this part of a mean length, this part of the shape's size, and so many pixels.
const OF_A_LENGTH: f64 = 0.035;
const OF_THE_SIZE: f64 = 0.007;
const WIDEST: f32 = 5.5;
/// Over a strut's thickness.
const JOINT: f32 = 1.8;
pub(super) const SLEEVE: f32 = 1.7;
const BRACE: f32 = 0.6;
const CABLE: f32 = 0.35;

/// The capsules of one drawing.
#[derive(Clone, Copy)]
pub(super) struct Struts {
    radius: f64,
}

impl Struts {
    pub(super) fn capsule(self, drawing: &Drawing, ends: [Point; 2], colour: Rgba, thickness: f32) -> Primitive {
        drawing.capsule(ends, faded(colour, 255), self.radius * f64::from(thickness), WIDEST * thickness)
    }

    pub(super) fn joint(self, drawing: &Drawing, at: Point, colour: Rgba) -> Primitive {
        self.capsule(drawing, [at; 2], colour, JOINT)
    }
}

impl Painter<'_> {
    /// `None` for a surface, and on the sphere or in the disc, where bars are arcs that are drawn on something.
    pub(super) fn struts(&self) -> Option<Struts> {
        let framework = self.state.framework();
        let is_bars =
            if framework.is_ordinary() { framework.faces().is_empty() } else { self.state.horizon().is_none() };
        (is_bars && framework.edges().len() <= MOST_STRUTS).then(|| {
            let size = geometry::size(self.state.positions());
            Struts { radius: (OF_A_LENGTH * framework.mean_length()).min(OF_THE_SIZE * size) }
        })
    }

    pub(super) fn draw_struts(&self, drawing: &mut Drawing, struts: Struts) {
        let palette = self.palette;
        let braces: HashSet<&[usize; 2]> = self.state.scene.added.iter().flat_map(|added| &added.braces).collect();
        for (index, edge) in self.state.framework().edges().iter().enumerate() {
            let (colour, thickness) = match self.overlay.edges.get(index).copied().flatten() {
                _ if self.state.suspects.contains(&EdgeId(index)) => (palette.trouble, 1.0),
                Some(colour) => (colour, 1.0),
                None if !self.overlay.edges.is_empty() => (palette.neutral, BRACE),
                None if braces.contains(&edge.ends) && !self.view.braces => continue,
                None if braces.contains(&edge.ends) => (palette.brace, BRACE),
                None if edge.as_cable().is_some() => (palette.bar, 1.0),
                None => (palette.strut, 1.0),
            };
            let thickness = if edge.as_cable().is_some() { CABLE } else { thickness };
            let ends = edge.ends.map(|end| self.shape[end]);
            let step = self.step_of(&edge.ends);
            drawing.capsules.push(Primitive { step, ..struts.capsule(drawing, ends, colour, thickness) });
            // Until its step, it is only a faint line.
            let colours = [[0; 4], faded(palette.waiting, 90), [0; 4]];
            drawing.lines.push(Primitive { step, colours, ..drawing.line(ends, colour, 1.4) });
        }
    }
}
