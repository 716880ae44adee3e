//! One moment of the document: a scene, the shape on screen, and what is known about that shape.

mod solving;
mod space;

use super::note::Note;
use crate::Control;
use crate::analysis::report::{Report, TooLarge};
use crate::count::bounds::Bound;
use crate::count::{Count, Uncountable};
use crate::generation::Layout;
use crate::geometry::Point;
use crate::geometry::trilateration::Side;
use crate::io::Scene;
use crate::model::EdgeId;
use crate::model::origami::Assignment;
use crate::model::{Breach, Embedding, Framework};
use crate::solve::folding;
use crate::solve::global::journal::Frame;
use crate::solve::global::starts::{flat_start, spread_out};
use crate::solve::global::suspects::strained_vertices;
use crate::solve::march::branch_and_prune::Stuck;
use crate::solve::march::search::Impasse;
use crate::solve::march::trace::{self, Choice};
use crate::solve::sheet::rivals::Buckling;
use crate::solve::{Method, Plan, Problem, Remark, Verdict};
use crate::space::engine::Engine;
use crate::space::order::Order;
use crate::wording::counting::power;
use crate::wording::solving::waves;
use std::sync::Arc;

/// A minimiser takes about a second over this many vertices.
const SOLVED_AT_ONCE: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    /// An embedding: it keeps every length.
    Embedded,
    /// An embedding, but the one that the lengths were measured on. No solver found it.
    AsGiven,
    /// The least-squares fit of lengths that are noisy or measured.
    BestFit,
    /// A minimum of the elastic energy. A real sheet could rest in it, but it does not keep the lengths.
    Strained,
    /// A march without repair that stopped. Later vertices stand where they last did.
    Stuck(Stuck),
    /// Only where a method ended.
    Failed,
}

impl From<Verdict> for Standing {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Keeps => Self::Embedded,
            Verdict::BestFit => Self::BestFit,
            Verdict::Fails => Self::Failed,
        }
    }
}

#[derive(Clone, Debug)]
pub struct State {
    pub scene: Scene,
    pub plan: Arc<Plan>,
    /// In another space: the order whose steps the plan lists.
    pub order: Option<Arc<Order>>,
    pub shape: Embedding,
    pub standing: Standing,
    /// A place at which the shape breaks the scene's conditions.
    pub breach: Option<Breach>,
    /// The waves and the energy of a grown sheet.
    pub buckling: Option<Buckling>,
    /// Whether it is a crease pattern that can lie flat, and so be folded from there.
    pub unfolds: bool,
    /// One for each step of the plan.
    pub choices: Arc<[Choice]>,
    /// The number of steps with two candidates.
    pub open_choices: usize,
    /// What the user should know about this shape.
    pub notes: Vec<Note>,
    /// A minimiser's shapes on its way here.
    pub frames: Vec<Frame>,
    /// Edges to point at: the likeliest wrong ones, or those of an impossible simplex.
    pub suspects: Vec<EdgeId>,
    /// Another shape that fits measured lengths as well.
    pub rival: Option<Embedding>,
    /// No edit was made since the layout was, so making it again would lose nothing.
    pub(super) is_untouched: bool,
}

impl State {
    /// The scene shown in `shape`, with the march read off that shape.
    pub fn showing(scene: Scene, shape: Embedding, standing: Standing) -> Self {
        if !scene.framework.is_ordinary() {
            return Self::showing_in_space(scene, shape, standing);
        }
        let plan = Plan::new(&scene.framework);
        Self::planned(scene, plan, shape, standing)
    }

    pub(super) fn planned(mut scene: Scene, mut plan: Plan, shape: Embedding, standing: Standing) -> Self {
        plan.hold_as_in(shape.positions());
        scene.shape = None;
        scene.branches = None;
        scene.is_strained = false;
        let choices: Arc<[Choice]> = trace::choices(&plan, shape.positions()).into();
        let open_choices =
            (0..plan.len()).filter(|&step| choices[step].open || plan.references(step).len() == 3).count();
        Self {
            breach: scene.framework.breach(shape.positions()),
            buckling: Buckling::of(&scene.framework, shape.positions()),
            unfolds: scene.framework.is_creased() && folding::layout::flat(&scene.framework).is_some(),
            scene,
            plan: Arc::new(plan),
            order: None,
            shape,
            standing,
            choices,
            open_choices,
            notes: Vec::new(),
            frames: Vec::new(),
            suspects: Vec::new(),
            rival: None,
            is_untouched: false,
        }
    }

    /// The saved shape or choices if there are any, a file's own shape, or else the solver's.
    pub fn open(scene: Scene, control: &Control) -> Self {
        let is_untouched = !scene.has_marks() && scene.shape.is_none() && scene.branches.is_none();
        let mut state = Self::first_shape(scene, control);
        // Hinges that were given no shape to rest in take this one.
        if state.framework().lacks_rest_angles() && state.can_be_handled() {
            let mechanics = state.framework().mechanics().clone();
            state = state.with_mechanics(state.scene.clone(), mechanics, control).unwrap_or(state);
        }
        Self { is_untouched, ..state }
    }

    /// The same, unless that means a long minimisation. Then it is only a start, to show while [`Self::solved`] runs.
    pub fn open_at_once(scene: Scene, control: &Control) -> Self {
        let framework = scene.framework.clone();
        let has_shape = scene.shape.is_some() || scene.target.is_some() || scene.branches.is_some();
        let is_quick = has_shape
            || !framework.is_ordinary()
            || framework.vertex_count() <= SOLVED_AT_ONCE
            || framework.material().is_plate();
        let Some(plan) = (!is_quick).then(|| Plan::new(&framework)).filter(|plan| !plan.is_complete()) else {
            return Self::open(scene, control);
        };
        let start = Embedding::new(&framework, spread_out(&framework, 3));
        Self { notes: vec![Note::Unsolved], ..Self::planned(scene, plan, start, Standing::Failed) }
    }

    fn first_shape(scene: Scene, control: &Control) -> Self {
        if !scene.framework.is_ordinary() {
            return Self::opened_in_space(scene, control);
        }
        let framework = scene.framework.clone();
        let embedded = |shape: &Option<Arc<[Point]>>| {
            shape.clone().filter(|shape| framework.admits(shape)).map(|shape| Embedding::new(&framework, shape))
        };
        if let Some(shape) = embedded(&scene.shape) {
            let standing = if scene.shape == scene.target { Standing::AsGiven } else { Standing::Embedded };
            return Self::showing(scene, shape, standing);
        }
        let mut plan = Plan::new(&framework);
        // Scenes from before there was a mark for it had strained states only by flips off a march.
        let is_marked = scene.is_strained || (!plan.is_complete() && !scene.flips.is_empty());
        if let Some(shape) = scene.saved_shape().filter(|shape| is_marked && scene.can_rest_in(shape)) {
            return Self::planned(scene, plan, shape, Standing::Strained).with_strain_noted();
        }
        if let Some(sides) = scene.branches.as_ref().filter(|_| plan.is_complete()) {
            let sides: Vec<Side> = plan.order().iter().map(|&vertex| sides[vertex]).collect();
            let backdrop = scene.shape.clone().unwrap_or_else(|| flat_start(&framework).into());
            plan.hold_as_in(&backdrop);
            return Self::replayed(scene, plan, &sides, &backdrop);
        }
        let keeps_own_shape = scene.recipe.as_ref().is_none_or(|recipe| recipe.effective_layout() == Layout::Regular);
        let own = embedded(&scene.target)
            .filter(|shape| !framework.is_unfolded(shape.positions()) && framework.parts().pattern.part == 1.0);
        match own.filter(|_| keeps_own_shape && scene.method == Method::March) {
            Some(shape) => Self::planned(scene, plan, shape, Standing::AsGiven),
            None => Self::solved(scene, None, control),
        }
    }

    /// The same framework in another `shape`, which keeps its lengths or else is a strained state.
    pub(super) fn at_rest_in(&self, scene: Scene, shape: Embedding) -> Self {
        let standing = if scene.framework.is_kept_by(&shape) { Standing::Embedded } else { Standing::Strained };
        let state = match self.order.as_deref().zip(shape.places()) {
            Some((order, places)) => Self::ordered(scene, order.clone(), places.clone(), standing),
            None => Self::planned(scene, (*self.plan).clone(), shape, standing),
        };
        state.with_strain_noted()
    }

    /// The same for a `scene` whose lengths may be others.
    pub(super) fn at_rest_on(&self, scene: Scene, shape: Embedding) -> Self {
        if Arc::ptr_eq(&scene.framework, self.framework()) {
            return self.at_rest_in(scene, shape);
        }
        Self::resting(scene, shape)
    }

    /// The scene in a `shape` that keeps its lengths or else is a strained state.
    pub fn resting(scene: Scene, shape: Embedding) -> Self {
        let standing = if scene.framework.is_kept_by(&shape) { Standing::Embedded } else { Standing::Strained };
        Self::showing(scene, shape, standing).with_strain_noted()
    }

    pub(super) fn with_strain_noted(mut self) -> Self {
        if self.standing == Standing::Strained {
            let vertices = strained_vertices(self.framework(), &self.shape);
            self.notes.push(Note::Strained { strain: self.shape.max_length_error(), vertices });
        }
        self
    }

    /// Marches the `sides` with no repair. Vertices that are not reached stay as in `backdrop`.
    pub(super) fn replayed(scene: Scene, plan: Plan, sides: &[Side], backdrop: &[Point]) -> Self {
        let (marched, stuck) = trace::replay(&plan, sides);
        let steps = stuck.map_or(plan.len(), |stuck| stuck.step);
        let mut shape: Vec<Point> =
            (0..marched.len()).map(|v| if plan.is_placed(v, steps) { marched[v] } else { backdrop[v] }).collect();
        if stuck.is_none() {
            shape = plan.onto_pins(&shape).unwrap_or(shape);
        }
        let standing = stuck.map_or(
            if scene.framework.admits(&shape) { Standing::Embedded } else { Standing::Failed },
            Standing::Stuck,
        );
        let notes = stuck.map(|stuck| Note::Stuck(Impasse::new(&plan, stuck))).into_iter().collect();
        let shape = Embedding::new(&scene.framework, shape);
        let mut state = Self { notes, ..Self::planned(scene, plan, shape, standing) };
        state.choices = (0..sides.len())
            .map(|step| if step < steps { state.choices[step] } else { Choice { side: sides[step], open: true } })
            .collect();
        state
    }

    pub fn framework(&self) -> &Arc<Framework> {
        &self.scene.framework
    }

    /// The framework as a problem whose shapes share this one's frame.
    pub fn problem(&self) -> Problem {
        Problem::planned(&self.plan)
    }

    /// The search of this space, whose shapes share this one's frame.
    pub fn engine(&self) -> Arc<dyn Engine> {
        match &self.order {
            Some(order) => order.clone(),
            None => Arc::new(self.problem()),
        }
    }

    /// The number of embeddings, of which this shape may be one.
    pub fn count(&self, control: &Control) -> Result<Count, Uncountable> {
        self.engine().count(Some(&self.shape), None, control)
    }

    /// Upper bounds on that number.
    pub fn bounds(&self) -> Vec<Bound> {
        self.engine().bounds(self.open_choices)
    }

    /// Rigidity at this shape, unless it is only where a method ended.
    pub fn analyse(&self, control: &Control) -> Result<Report, TooLarge> {
        let has_shape = self.is_embedding() || self.standing == Standing::BestFit;
        self.engine().analyse(has_shape.then_some(&self.shape), control)
    }

    /// Whether the march gives the vertex a step with too few references to place it.
    pub fn swings(&self, vertex: usize) -> bool {
        self.order.as_ref().zip(self.plan.step_of(vertex)).is_some_and(|(order, step)| order.swings(step))
    }

    /// The notes, led by one on a broken condition unless the solver has told of that.
    pub fn all_notes(&self) -> Vec<Note> {
        let is_told = self.notes.iter().any(|note| matches!(note, Note::Solver(Remark::Breaks { .. })));
        let has_shape = !matches!(self.standing, Standing::Failed | Standing::Stuck(_));
        let breach = self.breach.filter(|_| has_shape && !is_told).map(Note::Breaks);
        breach.into_iter().chain(self.notes.iter().cloned()).collect()
    }

    /// A sentence for each note.
    pub fn remarks(&self) -> Vec<String> {
        self.all_notes().iter().map(|note| note.sentence(self.framework().names())).collect()
    }

    pub fn positions(&self) -> &[Point] {
        self.shape.positions()
    }

    pub fn is_strained(&self) -> bool {
        self.standing == Standing::Strained
    }

    pub fn is_embedding(&self) -> bool {
        matches!(self.standing, Standing::Embedded | Standing::AsGiven)
    }

    /// Whether the way to this shape is told by a minimiser's frames, there being little or no march to step through.
    pub fn plays_descent(&self) -> bool {
        !self.plan.is_complete() && (!self.frames.is_empty() || self.plan.len() < self.plan.unreached_count())
    }

    /// How many steps of the march can be shown.
    pub fn steps(&self) -> usize {
        if let Standing::Stuck(stuck) = self.standing { stuck.step } else { self.plan.len() }
    }

    /// Where `shape` is among the favourites, if it was kept.
    pub fn favourite_index(&self, shape: &[Point]) -> Option<usize> {
        self.scene.favourites.iter().position(|kept| self.framework().is_same_shape(kept.positions(), shape))
    }

    /// The longest side of the shape's bounding box. A vertex with no edge is no part of it.
    pub fn extent(&self) -> f64 {
        let ends = self.framework().edges().iter().flat_map(|edge| edge.ends);
        let joined: Vec<Point> = ends.map(|end| self.positions()[end]).collect();
        crate::geometry::points::extent(if joined.is_empty() { self.positions() } else { &joined })
    }

    /// One line on how many shapes there can be, or on which state a grown sheet is in.
    pub fn headline(&self) -> String {
        if let Some(order) = &self.order {
            return self.headline_in_space(order);
        }
        let choices = self.open_choices;
        let unreached = self.plan.unreached_count();
        if let Some(Buckling { waves: count, energy }) = self.buckling.filter(|_| unreached > 0) {
            return format!("A sheet with {} · energy {energy:.2e}", waves(count));
        }
        if self.unfolds && unreached > 0 {
            let folds = self.framework().folds();
            let mountains = folds.iter().filter(|fold| fold.1.assignment == Assignment::Mountain).count();
            let [mountains, valleys] = [(mountains, "mountain"), (folds.len() - mountains, "valley")]
                .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
            return format!("A crease pattern: {mountains}, {valleys}");
        }
        match (choices, unreached) {
            (_, 0) if self.plan.turns_about_pins() => "Turns about its pins".into(),
            (0, 0) => "No choices · at most 1 embedding".into(),
            (1, 0) => "1 choice · at most 2 embeddings".into(),
            (_, 0) => format!("{choices} choices · at most {} embeddings", power(2, choices)),

            _ => "No marching order".into(),
        }
    }

    /// Why no march reaches the vertex.
    pub fn why_unreached(&self, vertex: usize) -> Option<String> {
        let placed =
            self.framework().graph().neighbours(vertex).filter(|&v| self.plan.is_placed(v, usize::MAX)).count();
        (!self.plan.is_placed(vertex, usize::MAX)).then(|| match placed {
            0 => "None of its neighbours is placed, and it needs three.".into(),
            1 => "Only one of its neighbours is placed, and it needs three.".into(),
            2 => "Only two of its neighbours are placed, so it can swing on a circle.".into(),
            _ => "Its placed neighbours lie on a line, so it can swing about it.".into(),
        })
    }

    /// The scene with this shape and its choices in it, ready to save.
    pub fn to_scene(&self) -> Scene {
        if let Some(places) = self.shape.places() {
            let is_strained = self.standing == Standing::Strained;
            return Scene { places: Some(places.clone()), is_strained, ..self.scene.clone() };
        }
        let side = |vertex: usize| self.plan.step_of(vertex).map_or(Side::Level, |step| self.choices[step].side);
        let replayable = self.is_embedding() || matches!(self.standing, Standing::Stuck(_));
        let branches = replayable.then(|| (0..self.positions().len()).map(side).collect());
        Scene {
            shape: Some(self.positions().into()),
            branches,
            is_strained: self.standing == Standing::Strained,
            ..self.scene.clone()
        }
    }
}
