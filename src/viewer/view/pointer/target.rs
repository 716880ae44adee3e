//! What the pointer is doing, and what it is on.

use bevy::prelude::*;
use bevy_egui::egui::{Pos2, Response, Vec2};
use isomarch::front::geometry::camera::Pixel;
use isomarch::front::picture::picking::Picker;

/// How near, in points, the pointer must come to an edge.
const EDGE_REACH: f64 = 6.0;

#[derive(Clone, Copy)]
pub enum Drag {
    Orbit,
    Pan,
    Box(Pos2),
    Pin(usize),
    /// The tail of the force on this vertex.
    Force(usize),
    /// With the way from the pointer to the vertex, which is kept so that the vertex does not jump.
    Pull(Vec2),
}

#[derive(Clone, Copy)]
pub struct Target {
    /// From the view's corner.
    pub at: Pixel,
    pub vertex: Option<usize>,
    /// The vertex whose other place this is.
    pub ghost: Option<usize>,
}

impl Target {
    pub fn edge(&self, picker: &Picker) -> Option<[usize; 2]> {
        picker.edge(self.at, EDGE_REACH)
    }
}

#[derive(Resource, Default)]
pub struct Mouse {
    pub drag: Option<Drag>,
    /// Absent during a drag, and outside the view.
    pub aim: Option<Target>,
    /// Whether there has been a flip since the pointer last moved.
    pub has_flipped: bool,
}

pub fn position(response: &Response) -> Option<Pos2> {
    response.hover_pos().or(response.interact_pointer_pos())
}

impl Mouse {
    /// Where the pointer is, if it is over the view and not dragging.
    pub fn resting(&self, response: &Response) -> Option<Pos2> {
        position(response).filter(|_| self.drag.is_none() && response.contains_pointer())
    }
}
