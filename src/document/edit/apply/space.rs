//! Edits in another space, and the change from one space to another. What does not apply there is refused by name.

use crate::Control;
use crate::document::edit::outcome::Outcome;
use crate::document::edit::refusal::{Refusal, refuse};
use crate::document::edit::request::Edit;
use crate::document::edit::vertices;
use crate::document::note::{Note, PinMove};
use crate::document::{Standing, State};
use crate::geometry::Point;
use crate::geometry::space::{Geometry, Place, Space, place};
use crate::geometry::trilateration::Side;
use crate::io::{Notice, Scene, open};
use crate::model::{Edge, Framework, Parts};
use crate::solve::Method;
use crate::solve::continuation::Limit;
use crate::space::order::Order;
use crate::space::{find, flip};
use std::sync::Arc;

/// A pin goes at most so many mean lengths in a step, and stops where a step of this part of that fails.
const PIN_STRIDE: f64 = 0.1;
const SHORTEST_STRIDE: f64 = 1e-4;
const MOST_STRIDES: usize = 300;
/// A pin that is dragged out of the Poincaré ball stays this near its centre.
const FARTHEST_OUT: f64 = 0.999;

impl State {
    pub(super) fn apply_in_space(&self, edit: Edit, control: &Control) -> Result<Outcome, Refusal> {
        if let Edit::Space(space) = edit {
            return Ok(self.with_space(space, control)?.into());
        }
        let framework = self.framework();
        let mut scene = Scene { notices: Vec::new(), ..self.scene.clone() };
        let Some((order, places)) = self.in_space() else { return refuse("The scene has no shape in its space.") };
        let width = order.space().width();
        let mut places = places.to_vec();
        let changed = match edit {
            Edit::Flip { vertices, .. } => return self.flip_in_space(order, &places, &vertices, control),
            Edit::MovePin(vertex, goal) => return Ok(self.with_pin_led(places, vertex, goal, control)?.into()),
            Edit::AdoptPlaces(other) | Edit::VisitPlaces(other) if framework.admits_places(&other) => {
                return Ok(self.succeeded_by(Self::ordered(scene, order.clone(), other, Standing::Embedded)).into());
            }
            Edit::AdoptPlaces(_) | Edit::VisitPlaces(_) => {
                return refuse("That shape does not keep these lengths and pins.");
            }
            Edit::Solve(Method::March) => return Ok(self.succeeded_by(Self::opened_in_space(scene, control)).into()),
            Edit::Lock(vertices, locked) => {
                scene.locks.retain(|vertex| !vertices.contains(vertex));
                scene.locks.extend(vertices.into_iter().filter(|_| locked));
                return Ok(self.marked(scene).into());
            }
            Edit::Pin(vertices) => framework
                .edited(|parts| vertices.iter().for_each(|&v| parts.set_pin(v, &places[v].as_slice()[..width])))?,
            Edit::Unpin(vertices) => {
                framework.edited(|parts| parts.pins.retain(|vertex, _| !vertices.contains(vertex)))?
            }
            Edit::LoadPins(path) => open::with_pins(framework, &path).or_else(|error| refuse(error.to_string()))?,
            Edit::ForcePin(vertex, goal) => {
                places[vertex] = dragged(order.space(), &places[vertex], goal)?;
                with_pin_at(framework, &places, vertex, |_| true)?
            }
            Edit::Tolerance(tolerance) => framework.with_tolerance(tolerance)?,
            Edit::SetLength(ends, length) => {
                let index = self.edge_index(ends)?;
                framework.edited(|parts| parts.edges[index].length = length)?
            }
            Edit::Add(additions) if additions.pins.is_empty() => {
                let braces = additions
                    .braces
                    .iter()
                    .map(|&ends| Edge::new(ends[0], ends[1], self.shape.distance(framework, ends)));
                framework.edited(|parts| parts.edges.extend(braces))?
            }
            Edit::DeleteEdge(ends) => self.without_edge(ends)?,
            Edit::DeleteVertices(gone) => {
                scene = vertices::deleted(scene, &gone, self.positions())?.0;
                let mut numbers = 0..;
                places.retain(|_| numbers.next().is_some_and(|vertex| !gone.contains(&vertex)));
                (*scene.framework).clone()
            }
            other => {
                return refuse(format!(
                    "The {} needs ordinary space, and this scene is in {}.",
                    other.name(),
                    order.space()
                ));
            }
        };
        let state =
            Self::opened_in_space(Scene { framework: changed.into(), places: Some(places.into()), ..scene }, control);
        Ok(self.succeeded_by(state).into())
    }

    /// The `next` state, without the user's flips that it has undone.
    fn succeeded_by(&self, mut next: Self) -> Self {
        let side = |state: &Self, vertex: usize| state.plan.step_of(vertex).map(|step| state.choices[step].side);
        let is_same_mesh = self.positions().len() == next.positions().len();
        next.scene.flips = next
            .scene
            .flips
            .iter()
            .copied()
            .filter(|&vertex| !is_same_mesh || side(self, vertex) == side(&next, vertex))
            .collect();
        next
    }

    /// Pins carry over between flat spaces that hold them, and between spheres and between hyperbolic spaces of one radius.
    fn with_space(&self, space: Space, control: &Control) -> Result<Self, Refusal> {
        let framework = self.framework();
        let mut scene = Scene { notices: Vec::new(), ..self.to_scene() };
        let carries_over =
            space.curvature == framework.curvature() && framework.pinned_places().iter().all(|pin| space.holds(&pin.1));
        if !carries_over && framework.pins().len() > 0 {
            scene.framework = framework.edited(|parts| parts.pins.clear())?.into();
            scene.notices.push(Notice::PinsLeftBehind(framework.pins().len()));
        }
        let mut scene = scene.in_space(space)?;
        // Every state has a shape, and the user sees that this one is new.
        let had_more = self.scene.target.is_some() || self.scene.has_marks() || !self.scene.other_layouts.is_empty();
        scene.notices.retain(|notice| had_more || !matches!(notice, Notice::ShapesLeftBehind(_)));
        Ok(Self::open(scene, control))
    }

    fn flip_in_space(
        &self,
        order: &Order,
        places: &[Place],
        vertices: &[usize],
        control: &Control,
    ) -> Result<Outcome, Refusal> {
        let flippable = |vertex: &usize| {
            self.plan
                .step_of(*vertex)
                .filter(|&step| self.choices[step].side != Side::Level && !self.framework().is_pinned(*vertex))
        };
        let steps: Vec<usize> = vertices.iter().filter_map(flippable).collect();
        let Some(&first) = vertices.first() else { return refuse("Select a vertex to flip.") };
        if steps.is_empty() {
            return Err(self.why_unflippable(first));
        }
        let mut scene = Scene { notices: Vec::new(), ..self.scene.clone() };
        scene.flips.retain(|vertex| !vertices.contains(vertex));
        let earlier: Vec<usize> = scene.flips.iter().filter_map(|&vertex| self.plan.step_of(vertex)).collect();
        scene.flips.extend(steps.iter().map(|&step| self.plan.vertex(step)));
        let keeping =
            |kept: &[usize]| flip::flip(order, places, (&steps, &[&self.locked_steps(), kept].concat()), control);
        let flipped = keeping(&earlier).or_else(|failure| if earlier.is_empty() { Err(failure) } else { keeping(&[]) });
        let flipped = flipped.map_err(|failure| self.no_repair(&self.subject_of(&steps), failure))?;
        Ok(self.flipped_to(Self::ordered(scene, order.clone(), flipped.into(), Standing::Embedded), &steps, ""))
    }

    /// Leads a pin towards where the `goal` is drawn, as far as the shape can follow. Its edges to other pins change.
    fn with_pin_led(
        &self,
        mut places: Vec<Place>,
        vertex: usize,
        goal: Point,
        control: &Control,
    ) -> Result<Self, Refusal> {
        let mut framework = self.framework().clone();
        let space = self.framework().space();
        if !framework.is_pinned(vertex) {
            return refuse(format!("Vertex {} is not pinned.", framework.names().of(vertex)));
        }
        let end = dragged(space, &places[vertex], goal)?;
        let longest = PIN_STRIDE * framework.mean_length();
        let mut stride = longest;
        let mut limit = Some(Limit::GaveUp);
        for _ in (0..MOST_STRIDES).take_while(|_| !control.should_stop()) {
            let left = space.distance(&places[vertex], &end);
            let mut next = places.clone();
            next[vertex] = if left <= stride { end } else { space.between(&places[vertex], &end, stride / left) };
            let moved = with_pin_at(&framework, &next, vertex, |other| framework.is_pinned(other))?;
            match find::follow(&moved, &next, control) {
                Some(followed) => {
                    framework = Arc::new(moved);
                    places = followed;
                    if left <= stride {
                        limit = None;
                        break;
                    }
                    stride = longest.min(2.0 * stride);
                }
                None if stride < SHORTEST_STRIDE * longest => {
                    limit = Some(Limit::NoWayOn);
                    break;
                }
                None => stride = stride.min(left) / 4.0,
            }
        }
        let pairs = self.framework().edges().iter().zip(framework.edges());
        let lengths: Vec<_> =
            pairs.filter(|(old, new)| old != new).map(|(old, new)| (old.ends, [old.length, new.length])).collect();
        let way = [self.positions()[vertex], space.picture(&places[vertex]), goal];
        let note =
            (limit.is_some() || !lengths.is_empty()).then_some(Note::PinMoved(PinMove { vertex, way, lengths, limit }));
        let order = Order::new(&framework);
        let is_embedding = framework.admits_places(&places);
        let scene = Scene { framework, notices: Vec::new(), ..self.scene.clone() };
        let state =
            Self::ordered(scene, order, places.into(), if is_embedding { Standing::Embedded } else { self.standing });
        Ok(self.succeeded_by(Self { notes: note.into_iter().collect(), ..state }))
    }
}

/// The point that is drawn at `goal`, and has the further coordinates of the `old` one.
fn dragged(space: Space, old: &Place, goal: Point) -> Result<Place, Refusal> {
    let moved = old + place(&(goal - space.picture(old)).as_slice()[..space.width().min(3)]);
    let inside = if space.geometry() == Geometry::Hyperbolic { moved.cap_magnitude(FARTHEST_OUT) } else { moved };
    space.onto(inside).map_or_else(|| refuse(format!("That is no point of {space}.")), Ok)
}

/// With the `vertex` pinned at its place, and its edges to the vertices that `stay` measured again.
fn with_pin_at(
    framework: &Framework,
    places: &[Place],
    vertex: usize,
    stay: impl Fn(usize) -> bool,
) -> Result<Framework, Refusal> {
    let space = framework.space();
    let change = |parts: &mut Parts| {
        parts.set_pin(vertex, &places[vertex].as_slice()[..space.width()]);
        for link in framework.graph().links(vertex).iter().filter(|link| stay(link.vertex())) {
            parts.edges[link.edge()].length = space.distance(&places[vertex], &places[link.vertex()]);
        }
    };
    Ok(framework.edited(change)?)
}
