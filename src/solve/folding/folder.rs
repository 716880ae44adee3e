//! Folding a sheet by a spring at each hinge.
//!
//! The springs turn in short steps, and are then weakened until the lengths alone are left: a penalty method. If crossing is ruled
//! out, the faces press on each other throughout.

use super::goals::{BETWEEN_LAYERS, Goal, Role};
use crate::Control;
use crate::energy::Patch;
use crate::energy::bars::Bars;
use crate::energy::contact::Contact;
use crate::energy::folds::{Fold, FoldSpring, FoldSprings};
use crate::energy::patch::Slots;
use crate::energy::stretch::fit_lengths;
use crate::geometry::{self, Point};
use crate::model::Framework;
use crate::model::hinges::{FacePair, axis};
use crate::numerics::continuation::{Continuation, Homotopy, SharedMatrix, StepLimits};
use crate::numerics::hessian::Hessian;
use crate::numerics::minimise::{SolverSettings, newton};
use crate::numerics::potential::{Pair, Potential, is_clear};
use std::collections::HashMap;
use std::convert::Infallible;

/// In radians: no crease is asked to move further in one step.
const STRIDE: f64 = 0.26;
/// A step that moves a vertex by this part of the sheet's size is cut, down to this part of a whole step.
const LARGEST_MOVE: f64 = 0.3;
const SHORTEST_STEP: f64 = 0.25;
const STEP: SolverSettings = SolverSettings { iterations: 5, damping: 1e-7, tolerance: 0.02, target_cost: 0.0 };
const SETTLING: SolverSettings = SolverSettings { iterations: 30, damping: 1e-9, tolerance: 1e-3, target_cost: 0.0 };
/// Each new contact cuts an iteration short, so with contact there are so many times as many.
const WITH_CONTACT: usize = 4;
/// What a radian at a crease weighs against a strain of one: while stepping, and then stage by stage.
const STEPPING: f64 = 0.02;
const WEAKENING: [f64; 2] = [2e-3, 2e-4];
/// A diagonal weighs this much where polygons must stay flat. Otherwise, with no material, it weighs so many times a crease.
const STIFF: f64 = 0.3;
const BENDING: f64 = 3.0;
/// An unassigned crease is drawn to flat only where nothing else decides.
const FREE: f64 = 0.02;
/// In degrees. Lengths that are kept well enough are made no more exact, if that opens a crease by more than this.
const UNFOLDING: f64 = 2.0;
/// One fold inside another has room for no gap between its layers unless the sheet gives, as paper does. It may strain by this.
const LAYER_STRAIN: f64 = 0.01;

#[derive(Clone, Copy, PartialEq)]
pub enum Polygons {
    StayFlat,
    MayBend,
}

/// One way to go about folding.
#[derive(Clone)]
pub struct Course<'a> {
    pub start: &'a [Point],
    /// How far the start is folded, and how far the end is to be.
    pub parts: [f64; 2],
    pub polygons: Polygons,
    /// For each goal, what its spring's weight is multiplied by.
    pub insistence: Vec<f64>,
}

pub struct Folded {
    pub shape: Vec<Point>,
    /// Two faces that keep it from folding further.
    pub stopped_by: Option<FacePair>,
}

pub struct Folder<'a> {
    patch: Patch<'a>,
    pub goals: &'a [Goal],
    slots: Slots,
    /// For each goal that is flat, its weight over a crease's if it may bend.
    bending: Vec<f64>,
}

impl<'a> Folder<'a> {
    /// `None` if nothing can move.
    pub fn new(framework: &'a Framework, goals: &'a [Goal]) -> Option<Self> {
        let patch = Some(Patch::unpinned(framework)).filter(|patch| patch.free() > 0)?;
        let bending = bending_by_material(framework, goals).unwrap_or_else(|| vec![BENDING; goals.len()]);
        Some(Self { slots: patch.slots(), patch, goals, bending })
    }

    pub fn framework(&self) -> &'a Framework {
        self.patch.framework()
    }

    pub fn folded(&self, course: &Course, control: &Control) -> Folded {
        let [from, part] = course.parts;
        let start = self.patch.gather(course.start);
        let elastic = Pair(Bars::strains(&self.patch), FoldSprings { free: self.patch.free(), springs: Vec::new() });
        let mut folding = Folding { folder: self, course, sheet: Pair(elastic, Contact::new(&self.patch, &start)) };

        // Follow the springs. A start that has its folds already takes no steps.
        let turn = self.goals.iter().map(|goal| goal.angle(part - from).abs()).fold(0.0, f64::max);
        let longest = (part - from).abs() / (turn / STRIDE).ceil().max(1.0);
        let largest_move = LARGEST_MOVE * geometry::size(course.start);
        let limits = StepLimits { longest, shortest: SHORTEST_STEP * longest, largest_move, may_snap: true };
        let mut continuation = Continuation::new(start, from, limits);
        _ = continuation.follow(&mut folding, part, control, &mut |_, _, _| {});

        // Weaken them until only the lengths are left.
        let Continuation { mut positions, mut matrix, .. } = continuation;
        let mut stages = Vec::new();
        let mut pressing = None;
        for weight in WEAKENING.into_iter().take_while(|_| !control.should_stop()) {
            folding.set(part, weight);
            folding.descend(&folding.sheet, &mut positions, &mut matrix, SETTLING, control);
            pressing = pressing.or(folding.sheet.1.pressing(&positions));
            stages.push(self.whole(course, &positions));
        }

        // Let go of them. That moves it so little that the contacts are seldom needed, and they are slow to fade.
        folding.set(part, 0.0);
        let Pair(elastic, contact) = &folding.sheet;
        let mut released = positions.clone();
        folding.descend(elastic, &mut released, &mut matrix, SETTLING, control);
        let mut last = self.whole(course, &released);
        fit_lengths(self.framework(), &mut last, control);
        if !is_clear(contact, &positions, &self.patch.gather(&last)) {
            folding.descend(&folding.sheet, &mut positions, &mut matrix, SETTLING, control);
            last = self.whole(course, &positions);
        }

        // Where nothing touches, no layers need room.
        stages.retain(|stage| pressing.is_some() || self.framework().admits(stage));
        let shape = self.most_folded(stages, last, part);
        Folded { stopped_by: pressing.filter(|_| self.largest_miss(&shape, part) > BETWEEN_LAYERS), shape }
    }

    fn whole(&self, course: &Course, positions: &[Point]) -> Vec<Point> {
        let mut shape = course.start.to_vec();
        self.patch.scatter(positions, &mut shape);
        shape
    }

    /// In degrees.
    fn largest_miss(&self, shape: &[Point], part: f64) -> f64 {
        let folds = self.goals.iter().filter(|goal| matches!(goal.role, Role::Fold(_)));
        folds.map(|goal| goal.miss(shape, part)).fold(0.0, f64::max)
    }

    /// Whether the lengths are kept, or with contact give no more than layers need.
    pub fn keeps_well_enough(&self, shape: &[Point]) -> bool {
        let framework = self.framework();
        framework.admits(shape) || (framework.no_crossing() && framework.max_length_error(shape) <= LAYER_STRAIN)
    }

    /// The `last` shape, unless it has unfolded. If the lengths are rounded, or layers need room, the flat sheet may be all that
    /// keeps them exactly. One of the earlier `stages` is then the answer.
    fn most_folded(&self, mut stages: Vec<Vec<Point>>, last: Vec<Point>, part: f64) -> Vec<Point> {
        let framework = self.framework();
        let may_give = framework.tolerance() > 0.0 || framework.no_crossing();
        stages.retain(|stage| may_give && self.keeps_well_enough(stage));
        let Some(first) = stages.first() else { return last };
        let allowed = self.largest_miss(first, part) + UNFOLDING;
        let is_folded = |shape: &Vec<Point>| self.keeps_well_enough(shape) && self.largest_miss(shape, part) <= allowed;
        if is_folded(&last) { last } else { stages.into_iter().rfind(is_folded).unwrap_or(last) }
    }

    fn springs(&self, course: &Course, part: f64, crease_weight: f64) -> Vec<FoldSpring> {
        let spring = |(index, goal): (usize, &Goal)| {
            let weight = match (goal.role, course.polygons) {
                (Role::Fold(_), _) => crease_weight * course.insistence[index],
                (Role::Flat, Polygons::StayFlat) => STIFF,
                (Role::Flat, Polygons::MayBend) => (self.bending[index] * crease_weight).min(STIFF),
                (Role::Free, _) => FREE * crease_weight,
            };
            Some(FoldSpring { fold: Fold(self.slots.of_all(goal.hinge)?), angle: goal.angle(part), weight })
        };
        self.goals.iter().enumerate().filter_map(spring).collect()
    }
}

/// The root of each hinge's stiffness over the mean crease's. `None` unless the material gives hinges one.
fn bending_by_material(framework: &Framework, goals: &[Goal]) -> Option<Vec<f64>> {
    let stock = framework.stock();
    stock.thickness.or(stock.hinge_stiffness)?;
    let flat = goals.iter().map(|goal| (axis(&goal.hinge), 0.0)).collect();
    let sprung = framework.edited(|parts| parts.mechanics.rest_angles = flat).ok()?;
    let springs: HashMap<_, _> = sprung.springs().hinges.iter().map(|own| (axis(&own.hinge), own.stiffness)).collect();
    let creases = framework.folds().iter().filter_map(|fold| springs.get(&axis(&fold.0)));
    let mean = creases.sum::<f64>() / framework.folds().len() as f64;
    goals.iter().map(|goal| Some((springs.get(&axis(&goal.hinge))? / mean).sqrt())).collect()
}

/// The sheet as its springs turn. The parameter is the part of the fold.
struct Folding<'a> {
    folder: &'a Folder<'a>,
    course: &'a Course<'a>,
    sheet: Pair<Pair<Bars, FoldSprings>, Contact>,
}

impl Folding<'_> {
    fn set(&mut self, part: f64, crease_weight: f64) {
        self.sheet.0.1.springs = self.folder.springs(self.course, part, crease_weight);
        // A contact has to bear what a crease that is a radian short pushes with.
        if crease_weight > 0.0 {
            self.sheet.1.force = crease_weight.powi(2) / self.folder.framework().mean_length();
        }
    }

    fn descend(
        &self,
        potential: &dyn Potential,
        positions: &mut [Point],
        matrix: &mut SharedMatrix,
        settings: SolverSettings,
        control: &Control,
    ) {
        let Some(matrix) = matrix.of(&self.sheet, positions) else { return };
        let iterations = settings.iterations * if self.sheet.1.is_idle() { 1 } else { WITH_CONTACT };
        let settings = SolverSettings { iterations, target_cost: self.sheet.0.0.round_off_cost(positions), ..settings };
        newton::descend(Hessian::gauss_newton(potential), matrix, positions, settings, control, &mut |_| {});
    }
}

impl Homotopy for Folding<'_> {
    type Obstacle = Infallible;

    fn potential(&self) -> &dyn Potential {
        &self.sheet
    }

    fn predict(&mut self, _: f64, part: f64, _: &mut [Point]) -> Result<(), Infallible> {
        self.set(part, STEPPING);
        Ok(())
    }

    fn correct(
        &mut self,
        points: &mut [Point],
        matrix: &mut SharedMatrix,
        control: &Control,
    ) -> Result<(), Infallible> {
        self.descend(&self.sheet, points, matrix, STEP, control);
        Ok(())
    }
}
