//! Edits to the framework itself, after which the shape stays if it can and follows if it must.

mod sizing;

use super::refusal::Refusal;
use crate::generation::mesh_bracing::Additions;

use super::vertices;
use crate::document::{Feature, Standing, State};
use crate::energy::stretch::fit_lengths;
use crate::generation::Layout;
use crate::geometry::Point;
use crate::io::Scene;
use crate::io::scene::Added;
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
    /// The scene on a `changed` framework with the same vertices, in the shape that this one goes over into.
    pub(super) fn refitted(&self, scene: Scene, changed: Framework, control: &Control) -> Self {
        let mut state = Self::following(scene.with_framework(changed.into()), &self.shape, control);
        if self.standing == Standing::AsGiven && state.positions() == self.positions() && state.is_embedding() {
            state.standing = Standing::AsGiven;
        }
        state
    }

    /// The framework with these vertices pinned where they stand.
    pub(super) fn pinned(&self, vertices: &[usize]) -> Result<Framework, Refusal> {
        Ok(self.framework().edited(|parts| {
            vertices.iter().for_each(|&vertex| parts.set_pin(vertex, self.shape.coordinates_of(vertex)));
        })?)
    }

    /// A scene may leave out edges between pins. Those that are sides of faces come back when a pin goes.
    pub(super) fn unpinned(&self, vertices: &[usize]) -> Result<Framework, Refusal> {
        let framework = self.framework();
        let mut is_freed = vec![false; framework.vertex_count()];
        vertices.iter().for_each(|&vertex| is_freed[vertex] = true);
        let is_implied = |&[a, b]: &[usize; 2]| {
            framework.is_pinned(a) && framework.is_pinned(b) && framework.graph().edge_between(a, b).is_none()
        };
        let sides = framework.faces().iter().flat_map(|&face| sides(face));
        let restored =
            sides.filter(is_implied).filter(|&[a, b]| is_freed[a] || is_freed[b]).map(|ends| self.brace(ends));
        Ok(framework.edited(|parts| {
            parts.edges.extend(restored);
            parts.pins.retain(|&vertex, _| !is_freed[vertex]);
        })?)
    }

    /// An edge as long as its ends are apart in this shape.
    fn brace(&self, ends: [usize; 2]) -> Edge {
        Edge::new(ends[0], ends[1], self.shape.distance(self.framework(), ends))
    }

    pub(super) fn with_additions(
        &self,
        mut scene: Scene,
        additions: &Additions,
        control: &Control,
    ) -> Result<Self, Refusal> {
        let framework = self.framework();
        if let Some(&ends) = additions.braces.iter().find(|&&ends| self.edge_index(ends).is_ok()) {
            return Err(Refusal::AlreadyAnEdge(framework.names().edge(ends)));
        }
        // Where there are no faces, nothing else tells a brace from the bars that the user gave.
        if framework.faces().is_empty() && framework.offers(Feature::Grids) {
            let none = Added { layout: Layout::Regular, braces: Vec::new(), pins: Vec::new() };
            let added = scene.added.get_or_insert(none);
            added.braces.extend(&additions.braces);
            added.pins.extend(&additions.pins);
        }
        let braces = additions.braces.iter().map(|&ends| self.brace(ends));
        let changed = self.pinned(&additions.pins)?.edited(|parts| parts.edges.extend(braces))?;
        Ok(self.refitted(scene, changed, control))
    }

    pub(super) fn with_vertex_attached(
        &self,
        scene: Scene,
        base: &[usize],
        control: &Control,
    ) -> Result<Self, Refusal> {
        let mut shape = self.positions().to_vec();
        let attached = vertices::attached(self.framework(), base, &mut shape)?;
        let shape = Embedding::new(&attached, shape);
        // The target has no place for the new vertex.
        let scene = Scene { target: None, ..vertices::off_the_grid(scene) };
        Ok(Self::following(scene.with_framework(attached.into()), &shape, control))
    }

    pub(super) fn with_joint(
        &self,
        scene: Scene,
        at: &Point,
        from: Option<usize>,
        control: &Control,
    ) -> Result<Self, Refusal> {
        let (larger, shape) = vertices::with_joint(self.framework(), &self.shape, at, from)?;
        // The target has no place for the new vertex.
        let scene = Scene { target: None, ..vertices::off_the_grid(scene) };
        Ok(Self::following(scene.with_framework(larger.into()), &shape, control))
    }

    pub(super) fn with_bar(&self, ends: [usize; 2]) -> Result<Framework, Refusal> {
        if self.edge_index(ends).is_ok() {
            return Err(Refusal::AlreadyAnEdge(self.framework().names().edge(ends)));
        }
        Ok(self.framework().edited(|parts| parts.edges.push(self.brace(ends)))?)
    }

    pub(super) fn without_face(&self, corners: [usize; 3]) -> Result<Framework, Refusal> {
        let index = self.framework().face_with(&corners).ok_or(Refusal::NoSuchFace)?;
        Ok(self.framework().edited(|parts| _ = parts.faces.remove(index))?)
    }

    pub(super) fn without_vertices(&self, scene: Scene, gone: &[usize], control: &Control) -> Result<Self, Refusal> {
        let (scene, shape) = vertices::deleted(scene, gone, &self.shape)?;
        let framework = scene.framework.clone();
        Ok(Self::following(scene.with_framework(framework), &shape, control))
    }

    /// The framework without an edge and its faces.
    pub(super) fn without_edge(&self, ends: [usize; 2]) -> Result<Framework, Refusal> {
        let index = self.edge_index(ends)?;
        Ok(self.framework().edited(|parts| {
            parts.edges.remove(index.0);
            parts.faces.retain(|face| !ends.iter().all(|end| face.contains(end)));
        })?)
    }

    pub(in crate::document) fn edge_index(&self, ends: [usize; 2]) -> Result<EdgeId, Refusal> {
        match self.framework().graph().edge_between(ends[0], ends[1]) {
            Some(index) => Ok(index),
            None => Err(Refusal::NoSuchEdge(self.framework().names().edge(ends))),
        }
    }

    pub(super) fn scene_with(&self, framework: Arc<Framework>) -> Scene {
        Scene { notices: Vec::new(), ..self.scene.clone() }.with_framework(framework)
    }

    /// The scene in `shape`, whether or not that keeps its lengths.
    pub(crate) fn fitted(scene: Scene, shape: Embedding) -> Self {
        let inexact = if scene.framework.is_exact() { Standing::Failed } else { Standing::BestFit };
        let standing = if scene.framework.is_kept_by(&shape) { Standing::Embedded } else { inexact };
        Self::showing(scene, shape, standing)
    }

    /// The embedding nearest `shape`, which belongs to slightly different lengths or pins.
    pub(crate) fn following(scene: Scene, shape: &Embedding, control: &Control) -> Self {
        if let Some(places) = shape.places() {
            return Self::opened_in_space(Scene { places: Some(places.clone()), ..scene }, control);
        }
        let framework = scene.framework.clone();
        let fitted = |scene: Scene, shape: Vec<Point>| Self::fitted(scene, Embedding::new(&framework, shape));
        let mut shape = shape.positions().to_vec();
        framework.place_pins(&mut shape);
        if framework.admits(&shape) {
            return fitted(scene, shape);
        }
        if framework.material().is_plate() {
            growth::settle(&framework, &mut shape, control);
            return fitted(scene, shape);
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
            return fitted(scene, followed);
        }
        let budget = AFRESH_BUDGET + AFRESH_BUDGET_PER_VERTEX * shape.len() as u64;
        let afresh = Self::solved(scene.clone(), Some(&shape), &control.budgeted(budget));
        // When nothing fits, the shape that stayed close is the more telling failure.
        if afresh.is_embedding() {
            afresh
        } else {
            Self { notes: afresh.notes, suspects: afresh.suspects, ..fitted(scene, followed) }
        }
    }

    pub(super) fn with_edge_flipped(&self, ends: [usize; 2]) -> Result<Framework, Refusal> {
        let framework = self.framework();
        let index = self.edge_index(ends)?;
        let borders = |face: &[usize; 3]| ends.iter().all(|end| face.contains(end));
        let hinge = framework.hinges().iter().find(|hinge| ends.iter().all(|end| hinge[..2].contains(end)));
        let Some(&[a, b, c, d]) = hinge.filter(|_| framework.faces().iter().filter(|face| borders(face)).count() == 2)
        else {
            return Err(Refusal::NotAHinge);
        };
        if framework.graph().edge_between(c, d).is_some() {
            return Err(Refusal::DiagonalTaken(framework.names().edge([c, d])));
        }
        Ok(framework.edited(|parts| {
            parts.edges[index] = self.brace([c, d]);
            parts.panels.joins.iter_mut().filter(|join| sorted(**join) == sorted(ends)).for_each(|join| *join = [c, d]);
            parts.faces.retain(|face| !borders(face));
            parts.faces.extend([[a, d, c], [d, b, c]]);
        })?)
    }
}
