//! Moving a pin or changing a length, with the shape following continuously.

use super::refusal::{Refusal, refuse};
use crate::Control;
use crate::document::State;
use crate::document::note::{Note, PinMove};
use crate::geometry::Point;
use crate::io::Notice;
use crate::model::{Edge, Framework, FrameworkError};
use crate::solve::continuation::{self, Limit};

/// A length that differs by less than this part has only been rounded again.
const UNCHANGED: f64 = 1e-13;

impl State {
    /// The pin goes as far towards `goal` as the shape can follow.
    pub(super) fn with_pin_moved(&self, vertex: usize, goal: Point, control: &Control) -> Result<Self, Refusal> {
        let framework = self.framework();
        let Some(&from) = framework.pin_map().get(&vertex) else { return refuse("Only a pin can be moved.") };
        let whole_way = moved_pin(framework, vertex, goal)?;
        let (state, limit) = if self.is_on_a_branch() {
            let place = |part: f64| if part < 1.0 { from.lerp(&goal, part) } else { goal };
            let way = |part: f64| moved_pin(framework, vertex, place(part)).ok();
            let reached = continuation::follow((framework, self.positions()), way, (goal - from).norm(), control);
            if let Some(limit) = reached.limit.filter(|_| reached.part == 0.0 && self.pin_move(vertex).is_none()) {
                let stuck = PinMove { vertex, way: [from, from, goal], lengths: Vec::new(), limit: Some(limit) };
                return refuse(Note::PinMoved(stuck).sentence(framework.names()));
            }
            (Self::fitted(self.scene_with(reached.framework), reached.shape), reached.limit)
        } else {
            (Self::following(self.scene_with(whole_way.into()), self.positions().to_vec(), control), None)
        };
        Ok(self.with_move_told(state, vertex, goal, limit))
    }

    /// The pin alone goes to `goal`, and its edges take whatever lengths that needs.
    pub(super) fn with_pin_forced(&self, vertex: usize, goal: Point) -> Result<Self, Refusal> {
        let framework = self.framework();
        let mut shape = self.positions().to_vec();
        if !framework.is_pinned(vertex) {
            return refuse("Only a pin can be moved.");
        }
        shape[vertex] = goal;
        let forced = framework.edited(|parts| {
            parts.pins.insert(vertex, goal);
            for link in framework.graph().links(vertex) {
                let edge = &mut parts.edges[link.edge()];
                edge.length = edge.span(&shape).norm();
            }
        })?;
        Ok(self.with_move_told(Self::fitted(self.scene_with(forced.into()), shape), vertex, goal, None))
    }

    /// Adds to `moved` a note of what changed. Moves of one pin in a row are told as one.
    fn with_move_told(&self, mut moved: Self, vertex: usize, goal: Point, limit: Option<Limit>) -> Self {
        let earlier = self.pin_move(vertex);
        let mut lengths = Vec::new();
        for link in self.framework().graph().links(vertex) {
            let old = self.framework().edges()[link.edge()];
            let after = moved.framework().edges()[link.edge()].length;
            let told = earlier.and_then(|earlier| earlier.lengths.iter().find(|change| change.0 == old.ends));
            let before = told.map_or(old.length, |change| change.1[0]);
            if (after - before).abs() > UNCHANGED * before {
                lengths.push((old.ends, [before, after]));
                moved.suspects.push(link.edge());
            }
        }
        if limit.is_some() || !lengths.is_empty() {
            let from = earlier.map_or(self.positions()[vertex], |earlier| earlier.way[0]);
            let way = [from, moved.positions()[vertex], goal];
            moved.notes.insert(0, Note::PinMoved(PinMove { vertex, way, lengths, limit }));
        }
        moved
    }

    /// The length is set whatever comes of it. If the shape cannot follow all the way, the user is told.
    pub(super) fn with_length(&self, ends: [usize; 2], length: f64, control: &Control) -> Result<Self, Refusal> {
        let framework = self.framework();
        let index = self.edge_index(ends)?;
        if ends.iter().all(|&end| framework.is_pinned(end)) {
            return refuse("Both ends are pinned, so the pins set this length. Move or unpin one.");
        }
        let old = framework.edges()[index];
        let resized = |length: f64| framework.edited(|parts| parts.edges[index] = Edge { length, slack: 0.0, ..old });
        let scene = self.scene_with(resized(length)?.into());
        if !self.is_on_a_branch() {
            return Ok(Self::following(scene, self.positions().to_vec(), control));
        }
        let from = old.span(self.positions()).norm();
        let way = |part: f64| resized(from + (length - from) * part).ok();
        let reached = continuation::follow((framework, self.positions()), way, (length - from).abs(), control);
        let mut state = Self::following(scene, reached.shape, control);
        state.scene.notices.extend((reached.limit.is_some() && state.is_embedding()).then_some(Notice::ShapeJumped));
        Ok(state)
    }

    /// A grown sheet keeps its lengths only roughly, and relaxes instead.
    fn is_on_a_branch(&self) -> bool {
        self.is_embedding() && self.framework().sheet().is_none()
    }

    /// The move of this pin that led here, if that was the last edit.
    fn pin_move(&self, vertex: usize) -> Option<&PinMove> {
        self.notes.iter().find_map(|note| match note {
            Note::PinMoved(moved) if moved.vertex == vertex => Some(moved),
            _ => None,
        })
    }
}

/// Edges between two pins follow the pins.
fn moved_pin(framework: &Framework, vertex: usize, position: Point) -> Result<Framework, FrameworkError> {
    framework.edited(|parts| {
        parts.pins.insert(vertex, position);
        for link in framework.graph().links(vertex) {
            if let Some(other) = parts.pins.get(&link.vertex()) {
                parts.edges[link.edge()].length = (position - other).norm();
            }
        }
    })
}
