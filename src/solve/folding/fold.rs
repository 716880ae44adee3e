//! The shape with every length kept and the folds nearest to those asked for.
//!
//! Angles that fit together are [laid out](super::layout) at once. Others, such as those part of the way from flat, are
//! approached in short steps by a sheet with a spring at each hinge. The springs are then weakened until the lengths alone
//! are left: a penalty method. Polygons stay flat if the creases can fold without their bending.

use super::goals::{Goal, NOTICEABLE, Role, goals, misfolds};
use super::layout::{flat, laid_out};
use crate::Control;
use crate::energy::Patch;
use crate::energy::bars::Bars;
use crate::energy::folds::{Fold, FoldSpring, FoldSprings};
use crate::energy::patch::Slots;
use crate::energy::stretch::fit_lengths;
use crate::geometry::align::{Mirror, aligned};
use crate::geometry::{self, Point};
use crate::model::Framework;
use crate::numerics::continuation::{Continuation, Homotopy, SharedMatrix, StepLimits};
use crate::numerics::hessian::Hessian;
use crate::numerics::minimise::{SolverSettings, newton};
use crate::numerics::potential::{Pair, Potential};
use crate::solve::global::starts::onto_pins;
use crate::solve::outcome::{Solution, Verdict};
use crate::solve::remark::Remark;
use std::convert::Infallible;

/// A layout that strains no edge by more than this has angles that were only rounded, and needs no steps.
const NEARLY_FITS: f64 = 0.02;
/// In radians: no crease is asked to move further in one step.
const STRIDE: f64 = 0.26;
/// A step that moves a vertex by this part of the sheet's size is cut, down to this part of a whole step.
const LARGEST_MOVE: f64 = 0.3;
const SHORTEST_STEP: f64 = 0.25;
const STEP: SolverSettings = SolverSettings { iterations: 5, damping: 1e-7, tolerance: 0.02, target_cost: 0.0 };
const SETTLING: SolverSettings = SolverSettings { iterations: 30, damping: 1e-9, tolerance: 1e-3, target_cost: 0.0 };
/// What a radian at a crease weighs against a strain of one: while stepping, and then stage by stage.
const STEPPING: f64 = 0.02;
const WEAKENING: [f64; 3] = [2e-3, 2e-4, 0.0];
/// A diagonal weighs this much where polygons must stay flat, and otherwise so many times what a crease does.
const STIFF: f64 = 0.3;
const BENDING: f64 = 3.0;
/// An unassigned crease is drawn to flat only where nothing else decides.
const FREE: f64 = 0.02;
/// Creases are marked as conflicting if they miss by this part of what the worst one does.
const MARKED: f64 = 0.5;

#[derive(Clone, Copy, PartialEq)]
enum Polygons {
    StayFlat,
    MayBend,
}

/// `None` if that is not the way to this shape, or the lengths were not kept.
pub fn fold(framework: &Framework, control: &Control) -> Option<Solution> {
    let goals = goals(framework);
    let flat = flat(framework);
    // Without a flat state, mountains and valleys say too little to start from.
    if flat.is_none() && framework.folds().iter().all(|(_, crease)| crease.angle.is_none()) {
        return None;
    }
    let part = if flat.is_some() { framework.parts().pattern.part } else { 1.0 };
    let pinned = |shape: Vec<Point>| {
        let mut shape = if framework.pin_map().is_empty() { shape } else { onto_pins(framework, &shape).carry(&shape) };
        framework.place_pins(&mut shape);
        shape
    };
    let direct = laid_out(framework, &goals, part)?;
    // It stands over the flat sheet, as a shape that was folded from there does.
    let direct = pinned(flat.as_ref().map(|flat| aligned(&direct, flat, Mirror::Forbidden)).unwrap_or(direct));
    let strain = framework.max_length_error(&direct);
    let shape = if framework.admits(&direct) {
        direct
    } else {
        // Near flat any angles nearly fit, so only those that were given can have been rounded.
        let from_flat = flat.filter(|_| strain > NEARLY_FITS || part < 1.0).map(pinned);
        let reach = goals.iter().map(|goal| goal.angle(part).abs()).fold(0.0, f64::max);
        let steps = if from_flat.is_some() { (reach / STRIDE).ceil() as usize } else { 0 };
        Folder::new(framework, &goals, control)?.best(&from_flat.unwrap_or(direct), part, steps)
    };
    let solution = Solution::judged(framework, shape, Vec::new());
    (solution.verdict == Verdict::Keeps).then(|| compared(framework, solution, part))
}

/// The solution, with what it lacks of the pattern folded by `part`.
pub fn compared(framework: &Framework, mut solution: Solution, part: f64) -> Solution {
    let goals = goals(framework);
    let shape = solution.embedding.positions();
    let flats = goals.iter().filter(|goal| goal.role == Role::Flat);
    let bent = flats.map(|goal| goal.miss(shape, part)).fold(0.0, f64::max);
    let mut misfolds = misfolds(&goals, shape, part);
    let count = misfolds.len();
    let worst = misfolds.first().map_or(0.0, |worst| worst.miss);
    misfolds.retain(|misfold| misfold.miss >= MARKED * worst);
    let edges = misfolds
        .iter()
        .filter_map(|misfold| framework.graph().edge_between(misfold.crease.ends[0], misfold.crease.ends[1]));
    solution.suspects.extend(edges);
    let conflict = (count > 0).then_some(Remark::FoldsConflict { count, worst: misfolds });
    let bending = (bent > NOTICEABLE).then_some(Remark::FacesBend { degrees: bent });
    solution.remarks.splice(0..0, conflict.into_iter().chain(bending));
    solution
}

struct Folder<'a> {
    patch: Patch<'a>,
    goals: &'a [Goal],
    slots: Slots,
    control: &'a Control,
}

impl<'a> Folder<'a> {
    fn new(framework: &'a Framework, goals: &'a [Goal], control: &'a Control) -> Option<Self> {
        let patch = Some(Patch::unpinned(framework)).filter(|patch| patch.free() > 0)?;
        Some(Self { slots: patch.slots(), patch, goals, control })
    }

    fn best(&self, start: &[Point], part: f64, steps: usize) -> Vec<Point> {
        let framework = self.patch.framework();
        let refusals = |shape: &[Point]| match framework.admits(shape) {
            true => self.goals.iter().filter(|goal| goal.is_refused(shape, part)).count(),
            false => usize::MAX,
        };
        let stiff = self.folded(start, part, steps, Polygons::StayFlat);
        let may_bend = !framework.parts().panels.are_rigid() && self.goals.iter().any(|goal| goal.role == Role::Flat);
        if refusals(&stiff) == 0 || !may_bend {
            return stiff;
        }
        Some(self.folded(start, part, steps, Polygons::MayBend))
            .filter(|bent| refusals(bent) < refusals(&stiff))
            .unwrap_or(stiff)
    }

    fn folded(&self, start: &[Point], part: f64, steps: usize, polygons: Polygons) -> Vec<Point> {
        let mut folding = Folding {
            folder: self,
            polygons,
            sheet: Pair(Bars::strains(&self.patch), self.springs(0.0, STEPPING, polygons)),
        };

        // Follow the springs from flat. A start that has its folds already takes no steps.
        let longest = part / steps.max(1) as f64;
        let largest_move = LARGEST_MOVE * geometry::size(start);
        let limits = StepLimits { longest, shortest: SHORTEST_STEP * longest, largest_move, may_snap: true };
        let mut continuation = Continuation::new(self.patch.gather(start), if steps > 0 { 0.0 } else { part }, limits);
        _ = continuation.follow(&mut folding, part, self.control, &mut |_, _, _| {});

        // Weaken them until only the lengths are left.
        let Continuation { mut positions, mut matrix, .. } = continuation;
        for weight in WEAKENING.into_iter().take_while(|_| !self.control.should_stop()) {
            folding.sheet.1 = self.springs(part, weight, polygons);
            folding.descend(&mut positions, &mut matrix, SETTLING);
        }
        let mut shape = start.to_vec();
        self.patch.scatter(&positions, &mut shape);
        fit_lengths(self.patch.framework(), &mut shape, self.control);
        shape
    }

    fn springs(&self, part: f64, crease_weight: f64, polygons: Polygons) -> FoldSprings {
        let spring = |goal: &Goal| {
            let weight = match (goal.role, polygons) {
                (Role::Fold(_), _) => crease_weight,
                (Role::Flat, Polygons::StayFlat) => STIFF,
                (Role::Flat, Polygons::MayBend) => BENDING * crease_weight,
                (Role::Free, _) => FREE * crease_weight,
            };
            Some(FoldSpring { fold: Fold(self.slots.of_all(goal.hinge)?), angle: goal.angle(part), weight })
        };
        FoldSprings { free: self.patch.free(), springs: self.goals.iter().filter_map(spring).collect() }
    }
}

/// The sheet as its springs turn from flat. The parameter is the part of the fold.
struct Folding<'a> {
    folder: &'a Folder<'a>,
    polygons: Polygons,
    sheet: Pair<Bars, FoldSprings>,
}

impl Folding<'_> {
    fn descend(&self, positions: &mut [Point], matrix: &mut SharedMatrix, settings: SolverSettings) {
        let Some(matrix) = matrix.of(&self.sheet, positions) else { return };
        let settings = SolverSettings { target_cost: self.sheet.0.round_off_cost(positions), ..settings };
        newton::descend(
            Hessian::gauss_newton(&self.sheet),
            matrix,
            positions,
            settings,
            self.folder.control,
            &mut |_| {},
        );
    }
}

impl Homotopy for Folding<'_> {
    type Obstacle = Infallible;

    fn potential(&self) -> &dyn Potential {
        &self.sheet
    }

    fn predict(&mut self, _: f64, part: f64, _: &mut [Point]) -> Result<(), Infallible> {
        self.sheet.1 = self.folder.springs(part, STEPPING, self.polygons);
        Ok(())
    }

    fn correct(&mut self, positions: &mut [Point], matrix: &mut SharedMatrix, _: &Control) -> Result<(), Infallible> {
        self.descend(positions, matrix, STEP);
        Ok(())
    }
}
