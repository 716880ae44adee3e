//! Moving a pin or changing a length, with the shape following continuously.

use super::refusal::Refusal;
use crate::Control;
use crate::document::State;
use crate::document::note::{Note, PinMove};
use crate::geometry::Point;
use crate::geometry::space::{Place, place};
use crate::io::Notice;
use crate::model::{Edge, Embedding, Framework, FrameworkError};
use crate::solve::following::{self, Limit};
use crate::solve::sheet::growth;
use std::sync::Arc;

/// A length that differs by less than this part has only been rounded again.
const UNCHANGED: f64 = 1e-13;

impl State {
    /// Where a pin is, and the point that is drawn at `goal`.
    fn pin_and_goal(&self, vertex: usize, goal: Point) -> Result<[Place; 2], Refusal> {
        let space = self.framework().space();
        if !self.framework().is_pinned(vertex) {
            return Err(Refusal::NotAPin);
        }
        let from = place(self.shape.coordinates_of(vertex));
        Ok([from, space.drawn_at(&goal, &from).ok_or(Refusal::NoSuchPoint(space))?])
    }

    /// The pin goes as far towards `goal` as the shape can follow.
    pub(super) fn with_pin_moved(&self, vertex: usize, goal: Point, control: &Control) -> Result<Self, Refusal> {
        let framework = self.framework();
        let space = framework.space();
        let [from, to] = self.pin_and_goal(vertex, goal)?;
        let whole_way = moved_pin(framework, vertex, &to)?;
        if !self.is_on_a_branch() {
            return Ok(self.with_move_told(self.settled_on(whole_way.into(), control), vertex, goal, None));
        }
        let change = |part: f64| match part {
            1.0 => Some(whole_way.clone()),
            _ => moved_pin(framework, vertex, &space.between(&from, &to, part)).ok(),
        };
        let reached = following::keeping_lengths(framework, &self.shape, &change, space.distance(&from, &to), control);
        if let Some(limit) = reached.limit.filter(|_| reached.part == 0.0 && self.pin_move(vertex).is_none()) {
            let here = self.positions()[vertex];
            let moved = PinMove { vertex, way: [here, here, goal], lengths: Vec::new(), limit: Some(limit) };
            return Err(Refusal::PinStuck { moved: moved.into(), names: framework.names().clone() });
        }
        let state = Self::fitted(self.scene_with(reached.framework), reached.shape);
        Ok(self.with_move_told(state, vertex, goal, reached.limit))
    }

    /// The pin alone goes to `goal`, and its edges take whatever lengths that needs.
    pub(super) fn with_pin_forced(&self, vertex: usize, goal: Point) -> Result<Self, Refusal> {
        let framework = self.framework();
        let mut places = self.shape.to_places();
        places[vertex] = self.pin_and_goal(vertex, goal)?[1];
        let forced = framework.edited(|parts| {
            parts.set_pin(vertex, places[vertex].as_slice());
            for link in framework.graph().links(vertex) {
                parts.edges[link.edge()].length = framework.space().distance(&places[vertex], &places[link.vertex()]);
            }
        })?;
        let shape = Embedding::in_space(&forced, places);
        Ok(self.with_move_told(Self::fitted(self.scene_with(forced.into()), shape), vertex, goal, None))
    }

    /// The state on `changed` lengths or pins, for a shape that has no branch to stay on.
    fn settled_on(&self, changed: Arc<Framework>, control: &Control) -> Self {
        let scene = self.scene_with(changed.clone());
        if !changed.material().is_plate() {
            return Self::following(scene, &self.shape, control);
        }
        Self::fitted(scene, Embedding::new(&changed, growth::follow(self.framework(), &self.shape, &changed, control)))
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
            return Err(Refusal::LengthBetweenPins);
        }
        let old = framework.edges()[index];
        let resized = |length: f64| framework.edited(|parts| parts.edges[index] = Edge { length, slack: 0.0, ..old });
        let changed = Arc::new(resized(length)?);
        if !self.is_on_a_branch() {
            let is_at_rest = self.can_be_handled() && !framework.material().is_plate();
            return if is_at_rest {
                Self::adapted(self.scene_with(changed), &self.shape, control)
            } else {
                Ok(self.settled_on(changed, control))
            };
        }
        let from = self.shape.distance(framework, ends);
        let change = |part: f64| resized(from + (length - from) * part).ok();
        let reached = following::keeping_lengths(framework, &self.shape, &change, (length - from).abs(), control);
        let mut state = Self::following(self.scene_with(changed), &reached.shape, control);
        state.scene.notices.extend((reached.limit.is_some() && state.is_embedding()).then_some(Notice::Snapped));
        Ok(state)
    }

    /// A grown sheet keeps its lengths only roughly, and relaxes instead.
    fn is_on_a_branch(&self) -> bool {
        self.is_embedding() && !self.framework().material().is_plate()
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
fn moved_pin(framework: &Framework, vertex: usize, position: &Place) -> Result<Framework, FrameworkError> {
    framework.edited(|parts| {
        parts.set_pin(vertex, position.as_slice());
        for link in framework.graph().links(vertex) {
            if let Some(other) = parts.pin(link.vertex()) {
                parts.edges[link.edge()].length = parts.space.distance(position, &other);
            }
        }
    })
}
