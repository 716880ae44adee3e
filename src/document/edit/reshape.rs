//! Edits to the framework itself, after which the shape stays if it can and follows if it must.

mod sizing;

use super::refusal::{Refusal, refuse};
use super::request::Edit;
use super::vertices;
use crate::document::{Standing, State};
use crate::energy::stretch::fit_lengths;
use crate::generation::Layout;
use crate::geometry::Point;
use crate::io::scene::Added;
use crate::io::{Scene, open};
use crate::model::EdgeId;
use crate::model::hinges::{sides, sorted};
use crate::model::{Edge, Embedding, Framework};
use crate::solve::Plan;
use crate::solve::march::flip::{Patience, nearest};
use crate::solve::march::search::Search;
use crate::solve::sheet::growth;
use crate::{Control, work};
use std::sync::Arc;

/// For solving afresh when the shape cannot follow an edit. The user may be in the middle of a drag.
const AFRESH_BUDGET: u64 = work::BILLION;
const AFRESH_BUDGET_PER_VERTEX: u64 = work::MILLION / 2;

impl State {
    pub(super) fn restructured(&self, edit: Edit, control: &Control) -> Result<Self, Refusal> {
        let framework = self.framework();
        let mut shape = self.positions().to_vec();
        let mut scene = Scene { notices: Vec::new(), ..self.scene.clone() };
        let changed = match edit {
            Edit::Pin(vertices) => {
                framework.edited(|parts| parts.pins.extend(vertices.iter().map(|&v| (v, shape[v]))))?
            }
            Edit::Unpin(vertices) => unpinned(framework, &vertices)?,
            Edit::LoadPins(path) => open::with_pins(framework, &path).or_else(|error| refuse(error.to_string()))?,
            Edit::Tolerance(tolerance) => framework.edited(|parts| parts.tolerance = tolerance)?,
            Edit::Add(additions) => match additions.braces.iter().find(|&&ends| self.edge_index(ends).is_ok()) {
                Some(&ends) => return refuse(format!("{} is an edge already.", framework.names().edge(ends))),
                None => {
                    // Where there are no faces, nothing else tells a brace from the bars that the user gave.
                    if framework.faces().is_empty() {
                        let added = scene.added.get_or_insert(Added {
                            layout: Layout::Regular,
                            braces: Vec::new(),
                            pins: Vec::new(),
                        });
                        added.braces.extend(&additions.braces);
                        added.pins.extend(&additions.pins);
                    }
                    additions.applied(framework, &shape)?
                }
            },
            Edit::DeleteEdge(ends) => self.without_edge(ends)?,
            Edit::FlipEdge(ends) => flipped_edge(framework, self.edge_index(ends)?, &shape)?,
            Edit::Attach(base) => {
                let attached = vertices::attached(framework, &base, &mut shape)?;
                // The target has no place for the new vertex.
                scene = Scene { target: None, ..vertices::off_the_grid(scene) };
                attached
            }
            Edit::DeleteVertices(gone) => {
                let (smaller, rest) = vertices::deleted(scene, &gone, &shape)?;
                scene = smaller;
                shape = rest;
                (*scene.framework).clone()
            }
            _ => return refuse("That edit does not change the framework."),
        };
        let mut state = Self::following(scene.with_framework(changed.into()), shape, control);
        if self.standing == Standing::AsGiven && state.positions() == self.positions() && state.is_embedding() {
            state.standing = Standing::AsGiven;
        }
        Ok(state)
    }

    /// The framework without an edge and its faces.
    pub(super) fn without_edge(&self, ends: [usize; 2]) -> Result<Framework, Refusal> {
        let index = self.edge_index(ends)?;
        Ok(self.framework().edited(|parts| {
            parts.edges.remove(index.0);
            parts.faces.retain(|face| !ends.iter().all(|end| face.contains(end)));
        })?)
    }

    pub(super) fn edge_index(&self, ends: [usize; 2]) -> Result<EdgeId, Refusal> {
        match self.framework().graph().edge_between(ends[0], ends[1]) {
            Some(index) => Ok(index),
            None => refuse(format!("There is no edge {}.", self.framework().names().edge(ends))),
        }
    }

    pub(super) fn scene_with(&self, framework: Arc<Framework>) -> Scene {
        Scene { notices: Vec::new(), ..self.scene.clone() }.with_framework(framework)
    }

    /// The scene in `shape`, whether or not that keeps its lengths.
    pub(crate) fn fitted(scene: Scene, shape: Vec<Point>) -> Self {
        let inexact = if scene.framework.is_exact() { Standing::Failed } else { Standing::BestFit };
        let standing = if scene.framework.admits(&shape) { Standing::Embedded } else { inexact };
        let shape = Embedding::new(&scene.framework, shape);
        Self::showing(scene, shape, standing)
    }

    /// The embedding nearest `shape`, which belongs to slightly different lengths or pins.
    pub(crate) fn following(scene: Scene, mut shape: Vec<Point>, control: &Control) -> Self {
        let framework = scene.framework.clone();
        framework.place_pins(&mut shape);
        if framework.admits(&shape) {
            return Self::fitted(scene, shape);
        }
        if framework.sheet().is_some() {
            growth::follow(&framework, &mut shape, control);
            return Self::fitted(scene, shape);
        }
        let mut plan = Plan::new(&framework);
        plan.hold_as_in(&shape);
        let search = Search { plan: &plan, forced: &[], control };
        let marched = plan.is_complete().then(|| nearest(&search, &shape, 0, Patience::Brief).ok()).flatten();
        let followed = marched.filter(|marched| framework.admits(marched)).unwrap_or_else(|| {
            let mut relaxed = shape.clone();
            fit_lengths(&framework, &mut relaxed, control);
            relaxed
        });
        if framework.admits(&followed) {
            return Self::fitted(scene, followed);
        }
        let budget = AFRESH_BUDGET + AFRESH_BUDGET_PER_VERTEX * shape.len() as u64;
        let afresh = Self::solved(scene.clone(), Some(&shape), &control.budgeted(budget));
        // When nothing fits, the shape that stayed close is the more telling failure.
        if afresh.is_embedding() {
            afresh
        } else {
            Self { notes: afresh.notes, suspects: afresh.suspects, ..Self::fitted(scene, followed) }
        }
    }
}

/// A scene may leave out edges between pins. Those that are sides of faces come back when a pin goes.
fn unpinned(framework: &Framework, vertices: &[usize]) -> Result<Framework, Refusal> {
    let mut freed = vec![false; framework.vertex_count()];
    vertices.iter().for_each(|&vertex| freed[vertex] = true);
    let all = framework.faces().iter().flat_map(|&face| sides(face));
    let implied = all.filter(|&[a, b]| (freed[a] || freed[b]) && framework.graph().edge_between(a, b).is_none());
    let restored: Vec<Edge> = implied.filter_map(|[a, b]| Some(Edge::new(a, b, framework.distance(a, b)?))).collect();
    Ok(framework.edited(|parts| {
        parts.edges.extend(restored);
        parts.pins.retain(|&vertex, _| !freed[vertex]);
    })?)
}

fn flipped_edge(framework: &Framework, index: EdgeId, shape: &[Point]) -> Result<Framework, Refusal> {
    let ends = framework.edges()[index].ends;
    let borders = |face: &[usize; 3]| ends.iter().all(|end| face.contains(end));
    let hinge = framework.hinges().iter().find(|hinge| ends.iter().all(|end| hinge[..2].contains(end)));
    let Some(&[a, b, c, d]) = hinge.filter(|_| framework.faces().iter().filter(|face| borders(face)).count() == 2)
    else {
        return refuse("Only an edge between exactly two faces can be flipped.");
    };
    if framework.graph().edge_between(c, d).is_some() {
        return refuse(format!("The other diagonal, {}, is an edge already.", framework.names().edge([c, d])));
    }
    Ok(framework.edited(|parts| {
        parts.edges[index] = Edge::measured([c, d], shape);
        parts.panels.joins.iter_mut().filter(|join| sorted(**join) == sorted(ends)).for_each(|join| *join = [c, d]);
        parts.faces.retain(|face| !borders(face));
        parts.faces.extend([[a, d, c], [d, b, c]]);
    })?)
}
