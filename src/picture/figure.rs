//! A finished picture of a state: the view without its panels.

pub mod product;
pub mod thumbnail;

use super::annotation::{self, Annotation, LEGEND_HEIGHT};
use super::drawing::Drawing;
use super::image::{Image, Lettering};
use super::mesh::{Painter, handling};
use super::overlay::Overlay;
use super::palette::{Palette, faded};
use super::picking::Picker;
use super::raster::Shot;
use super::spotlight::{other_candidate, ring, spotlight};
use super::vector::svg;
use crate::document::State;
use crate::document::explore::reel::Frame;
use crate::geometry::Point;
use crate::geometry::camera::{Camera, Pixel};
use crate::io::scene::Shape;
use crate::io::scene::view::{Colouring, View};
use crate::io::{self, Fault, FileError};
use crate::motion::pull::Grasp;
use std::path::Path;

/// Marks have their size on screen in a picture whose shorter side has this many pixels, and grow with it.
const NATURAL_SIDE: f64 = 700.0;
/// Any smaller, and the lettering could not be read.
const LEAST_SCALE: f64 = 0.55;

pub enum Format {
    Png,
    Svg,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self, FileError> {
        match io::extension(path).as_str() {
            "png" => Ok(Self::Png),
            "svg" => Ok(Self::Svg),
            _ => Err(Fault::new("a picture's name must end in .png or .svg").in_file(path)),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Style {
    pub size: [usize; 2],
    pub palette: &'static Palette,
    pub transparent: bool,
}

#[derive(Clone)]
pub struct Figure<'a> {
    state: &'a State,
    view: View,
    style: Style,
    overlay: Overlay,
    has_legend: bool,
    other: Option<Shape>,
    /// The ways that the traced vertices have gone, and the hand.
    paths: Vec<Vec<Point>>,
    grasp: Option<Grasp>,
    camera: Camera,
    /// Pixels to a unit of line width.
    scale: f64,
}

impl<'a> Figure<'a> {
    pub fn new(state: &'a State, view: View, style: Style) -> Self {
        let view = View { colouring: view.colouring.within(state.framework().space()), ..view };
        let overlay = Overlay::new(state, view.colouring, style.palette);
        let scale = (style.size[0].min(style.size[1]) as f64 / NATURAL_SIDE).max(LEAST_SCALE);
        let mut figure = Self {
            scale,
            state,
            view,
            style,
            overlay,
            has_legend: view.colouring != Colouring::Plain,
            other: None,
            paths: Vec::new(),
            grasp: None,
            camera: state.camera(&view),
        };
        if view.camera.is_none() {
            figure.frame(state.positions());
        }
        figure
    }

    /// With another embedding laid over it.
    #[must_use]
    pub fn beside(self, other: Option<Shape>) -> Self {
        Self { other, ..self }
    }

    /// With the `paths` that the traced vertices take.
    #[must_use]
    pub fn tracing(self, paths: Vec<Vec<Point>>) -> Self {
        Self { paths, ..self }
    }

    /// With a frame's hand, and its colours of strain on a scale up to the `largest`.
    #[must_use]
    pub fn dressed_as(mut self, frame: &Frame, largest: f64) -> Self {
        if frame.strains.len() == self.state.framework().edges().len() && !frame.strains.is_empty() {
            self.overlay = Overlay::of_strain(self.state.framework(), &frame.strains, largest, self.style.palette);
            self.has_legend = true;
        }
        Self { grasp: frame.grasp, ..self }
    }

    pub fn camera(&self) -> &Camera {
        &self.camera
    }

    fn size(&self) -> Pixel {
        self.style.size.map(|side| side as f64).into()
    }

    pub fn frame(&mut self, points: &[Point]) {
        let legend = if self.has_legend { LEGEND_HEIGHT * self.scale } else { 0.0 };
        self.camera.frame_between(&[points, &self.state.surroundings()].concat(), self.size(), [0.0, legend]);
    }

    /// Seen from the same direction, but filling the picture, if `fit`.
    #[must_use]
    pub fn fitted(mut self, shape: &[Point], fit: bool) -> Self {
        if fit {
            self.frame(shape);
        }
        self
    }

    /// The same picture, marks and lettering too, made just to fit in `room`.
    #[must_use]
    pub fn scaled_to(mut self, room: Pixel) -> Self {
        let factor = room.component_div(&self.size()).min();
        self.style.size = self.style.size.map(|side| ((side as f64 * factor).round() as usize).max(1));
        self.scale *= factor;
        self
    }

    /// The mesh in `shape`, marched as far as `step`.
    pub fn render(&self, shape: &[Point], step: Option<usize>) -> Image {
        let mut image = self.shot(step).of(&self.drawing(shape, step));
        self.annotations(shape, step).iter().for_each(|annotation| annotation.paint(&mut image));
        image
    }

    /// Writes the same picture in the format of the path's extension.
    pub fn save(&self, path: &Path, shape: &[Point], step: Option<usize>) -> Result<(), FileError> {
        match Format::of(path)? {
            Format::Png => self.render(shape, step).save_png(path),
            Format::Svg => io::write_atomically(path, |out| {
                svg::write(out, &self.shot(step), &self.drawing(shape, step), &self.annotations(shape, step))
            }),
        }
    }

    fn shown(&self, step: Option<usize>) -> usize {
        step.unwrap_or(usize::MAX).min(self.state.steps())
    }

    fn shot(&self, step: Option<usize>) -> Shot<'_> {
        let palette = self.style.palette;
        // On a page, the view's off-white would show as a box.
        let paper = if *palette == Palette::LIGHT { [255; 4] } else { palette.background };
        let background = faded(paper, if self.style.transparent { 0 } else { 255 });
        Shot { camera: &self.camera, size: self.style.size, background, scale: self.scale, step: self.shown(step) }
    }

    fn drawing(&self, shape: &[Point], step: Option<usize>) -> Drawing {
        let state = self.state;
        let palette = self.style.palette;
        let mut drawing =
            Painter { state, shape, other: self.other.as_deref(), overlay: &self.overlay, view: &self.view, palette }
                .draw();
        if let Some(step) = lit_step(state, self.shown(step)) {
            spotlight(&mut drawing, state, shape, step, self.view.spheres, palette);
            other_candidate(state, shape, step).iter().for_each(|place| ring(&mut drawing, place, palette));
        }
        handling::traces(&mut drawing, state, shape, &self.paths, palette);
        self.grasp.iter().for_each(|grasp| handling::hand(&mut drawing, shape, grasp, palette));
        drawing
    }

    fn annotations(&self, shape: &[Point], step: Option<usize>) -> Vec<Annotation> {
        let scale = self.scale;
        let lettering = Lettering { height: 15.0 * scale, colour: self.style.palette.ink, align: 0.0, upright: false };
        let mut annotations = Vec::new();
        if self.view.numbers || self.view.names {
            let picker = Picker::new(self.state, shape, self.shown(step), self.camera.lens(self.size()));
            for (text, at) in labels(self.state, &View { step, ..self.view }, &picker, 34.0 * scale) {
                annotations.push(Annotation::Text { at: at + Pixel::new(7.0, -10.0) * scale, text, lettering });
            }
        }
        if self.has_legend {
            annotations.extend(annotation::legend(&self.overlay, self.size().y, lettering, scale));
        }
        annotations
    }
}

/// The step to spell out when `shown` steps are taken: the last one, or the one at which the march is stuck.
pub fn lit_step(state: &State, shown: usize) -> Option<usize> {
    match shown < state.steps() {
        true => shown.checked_sub(1),
        false => (state.steps() < state.plan.len()).then(|| state.steps()),
    }
}

/// The labels that the view asks for, with their pixels, at least `room` apart.
pub fn labels(state: &State, view: &View, picker: &Picker, room: f64) -> Vec<(String, Pixel)> {
    let text = |vertex: usize| match state.plan.step_of(vertex) {
        Some(step) if view.numbers => format!("#{}", step + 1),
        _ => state.framework().names().of(vertex),
    };
    let all: Vec<usize> = (0..state.positions().len()).filter(|_| !view.numbers).collect();
    let marched = &state.plan.order()[..view.step.unwrap_or(usize::MAX).min(state.steps())];
    picker
        .spaced(if view.numbers { marched } else { &all }, room)
        .into_iter()
        .map(|(vertex, at)| (text(vertex), at))
        .collect()
}
