//! The shape of a sheet that is grown from a metric: a minimum of the [plate's energy](crate::energy::plate).
//!
//! The flat sheet is buckled a little on a coarse grid, and relaxed as it thins. Waves that were asked for are held
//! meanwhile and then let go, so they last only if they are stable. The shape is then carried to ever finer grids.

use super::levels::{coarser, refined};
use super::starts::buckled;
use super::waves::waves;
use crate::Control;
use crate::energy::guides::Heights;
use crate::generation::Recipe;
use crate::geometry::Point;
use crate::geometry::align::{Mirror, Motion};
use crate::model::material::sheet::{Sheet, Start};
use crate::model::{Embedding, Framework, Material};
use crate::numerics::minimise::Stop;
use crate::numerics::minimise::relaxation::Rest;
use crate::solve::attempt::Attempt;
use crate::solve::conditions::parting::clear_start;
use crate::solve::following::{self, Limit};
use crate::solve::global::journal::{Frame, Journal, Stage};
use crate::solve::global::starts::onto_pins;
use crate::solve::global::thinning::thinning;
use crate::solve::local::relaxer::Relaxer;
use crate::solve::outcome::{Solution, Verdict};
use crate::solve::remark::Remark;
use std::f64::consts::TAU;
use std::sync::Arc;

/// On its way up from flat a sheet grows by at most this part in a step, and is at least so many mean lengths thick.
const GROWTH_STEP: f64 = 0.2;
const THICKNESS_WHILE_YOUNG: f64 = 0.5;
/// A free round sheet is turned to open downwards. This slope says which way that is, and is too small to tilt it.
const DROOP: f64 = 1e-3;
/// So many of the coarsest grid's frames are carried over to be played.
const COARSE_FRAMES: usize = 16;

/// A relaxed sheet, on one of the grids.
pub struct Grown {
    pub shape: Vec<Point>,
    pub energy: f64,
    pub rest: Rest,
    frames: Vec<Frame>,
}

/// A sheet with its coarser grids.
pub struct Levels<'a> {
    framework: &'a Framework,
    pub sheet: &'a Sheet,
    coarser: Vec<Framework>,
}

pub fn grow(framework: &Framework, control: &Control) -> Attempt {
    let Some(levels) = Levels::new(framework) else { return Attempt::Nothing(None) };
    let Some(coarse) = levels.buckle(levels.sheet.start, &control.quiet()) else { return Attempt::Nothing(None) };
    let (grown, mut journal) = levels.refine(coarse, control);
    let upright = levels.upright(&grown.shape);
    journal.carry(|frame| upright.carry(frame));
    let mut solution = Solution::reached(journal, upright.carry(&grown.shape), Vec::new());
    let found = waves(framework, levels.sheet, &grown.shape);
    if let Start::Waves(asked @ 1..) = levels.sheet.start
        && asked != found
        && !control.should_stop()
    {
        solution.remarks.push(Remark::WavesUnstable { asked, found });
    }
    solution.remarks.push(Remark::SheetRelaxed { rest: grown.rest, strain: solution.embedding.max_length_error() });
    if solution.verdict == Verdict::Fails && !control.is_cancelled() {
        solution.verdict = Verdict::BestFit;
        solution.remarks.push(Remark::SheetOverstrained { allowed: framework.allowed_error() });
    }
    Attempt::Final(solution)
}

/// Lets a sheet come to rest again after a change to its edges or to which vertices are pinned.
pub fn settle(framework: &Framework, shape: &mut [Point], control: &Control) {
    framework.place_pins(shape);
    if let Some(mut relaxer) = relaxer(framework, shape, control) {
        relaxer.rest(shape, &mut Journal::blank(framework, control));
    }
}

/// If crossing is ruled out, it keeps the faces apart. A start that crosses a little, as one from a coarser grid may, is parted first.
fn relaxer<'a>(framework: &'a Framework, shape: &mut [Point], control: &Control) -> Option<Relaxer<'a>> {
    if framework.no_crossing() {
        let (start, _) = clear_start(framework, &Embedding::new(framework, &*shape), control);
        shape.copy_from_slice(start.positions());
    }
    Some(Relaxer::new(framework, shape)?.keeping_apart(shape))
}

/// The shape that a sheet comes to as its lengths and pins change from one framework's to another's.
pub fn follow(from: &Arc<Framework>, shape: &Embedding, to: &Framework, control: &Control) -> Vec<Point> {
    let reached = following::at_rest(from, shape, &|part| following::between(from, to, part), 1.0, control);
    let mut shape = reached.shape.positions().to_vec();
    if reached.limit.is_some() {
        settle(to, &mut shape, control);
    }
    shape
}

impl<'a> Levels<'a> {
    pub fn new(framework: &'a Framework) -> Option<Self> {
        let sheet = framework.sheet()?;
        let coarser = coarser(sheet).iter().map(|grid| grid.with_no_crossing(framework.no_crossing())).collect();
        Some(Self { framework, sheet, coarser })
    }

    pub fn coarsest(&self) -> &Framework {
        self.coarser.first().unwrap_or(self.framework)
    }

    /// The state that the coarsest grid comes to from this start.
    pub fn buckle(&self, start: Start, control: &Control) -> Option<Grown> {
        let framework = self.coarsest();
        let sheet = self.coarsest().sheet()?;
        let direct = || {
            let (shape, guide) = buckled(framework, sheet, start, control);
            Some(thinned(framework, shape, guide, control))
        };
        // A sheet may have to stand across its pins' plane, as a cylinder does, and only growing it gets it there.
        let gradual = || {
            let shape = (framework.pin_span() >= 3).then(|| grown_from_flat(framework, start, control))??;
            Some(thinned(framework, shape, None, control))
        };
        let ways: [&dyn Fn() -> Option<Grown>; 2] =
            if start == Start::Waves(0) { [&gradual, &direct] } else { [&direct, &gradual] };
        let mut attempts = ways.into_iter().filter_map(|way| way());
        let first = attempts.next()?;
        let second = (!framework.admits(&first.shape)).then(|| attempts.next()).flatten();
        Some(second.filter(|second| second.energy < first.energy).unwrap_or(first))
    }

    /// Carries a state of the coarsest grid to the real one, with the way there.
    pub fn refine<'b>(&'b self, mut grown: Grown, control: &'b Control) -> (Grown, Journal<'b>) {
        let mut journal = Journal::new(self.framework, control);
        let spacing = if self.coarser.is_empty() { 1 } else { grown.frames.len().div_ceil(COARSE_FRAMES).max(1) };
        for frame in std::mem::take(&mut grown.frames).into_iter().step_by(spacing) {
            journal.note(frame.stage, || carried(self.coarsest(), frame.shape.positions(), self.framework));
        }
        let grids: Vec<&Framework> = self.coarser.iter().chain([self.framework]).collect();
        for (index, pair) in grids.windows(2).enumerate() {
            control.report(index + 1, grids.len());
            grown.shape = carried(pair[0], &grown.shape, pair[1]);
            let Some(mut relaxer) = relaxer(pair[1], &mut grown.shape, control) else { continue };
            let blank = &mut Journal::blank(pair[1], control);
            let journal = if index + 2 == grids.len() { &mut journal } else { blank };
            grown.rest = relaxer.rest(&mut grown.shape, journal);
            grown.energy = relaxer.energy(&grown.shape);
        }
        (grown, journal)
    }

    /// The motion that lays a free sheet level. A pinned one stays.
    pub fn upright(&self, shape: &[Point]) -> Motion {
        match self.framework.pin_map().is_empty() {
            true => Motion::fitting(
                shape,
                &laid_level(self.sheet),
                if self.framework.is_handed() { Mirror::Forbidden } else { Mirror::Allowed },
            ),
            false => Motion::none(),
        }
    }
}

/// A shape of one grid on another, and on that one's pins, which the user may have changed.
fn carried(from: &Framework, shape: &[Point], to: &Framework) -> Vec<Point> {
    let mut shape = match from.sheet().zip(to.sheet()) {
        Some((coarse, fine)) if !std::ptr::eq(coarse, fine) => refined(coarse, shape, fine),
        _ => shape.to_vec(),
    };
    if from.pin_map().is_empty() && !to.pin_map().is_empty() {
        shape = onto_pins(to, &shape).carry(&shape);
    }
    to.place_pins(&mut shape);
    shape
}

/// Relaxes an ever thinner sheet under the `guide`, and lets it go at its own thickness.
fn thinned(framework: &Framework, mut shape: Vec<Point>, guide: Option<Heights>, control: &Control) -> Grown {
    framework.place_pins(&mut shape);
    let mut journal = Journal::new(framework, control);
    journal.note(Stage::Start, || shape.clone());
    let Some(mut relaxer) = relaxer(framework, &mut shape, control) else {
        return Grown { shape, energy: f64::INFINITY, rest: Rest::Stopped(Stop::Stalled), frames: Vec::new() };
    };
    for thickness in thinning(framework, framework.material().thickness().unwrap_or_default()) {
        relaxer.set_thickness(thickness);
        match &guide {
            Some(guide) => _ = relaxer.approach(&mut shape, Some(guide), &mut journal),
            None => _ = relaxer.rest(&mut shape, &mut journal),
        }
    }

    let rest = relaxer.rest(&mut shape, &mut journal);
    Grown { energy: relaxer.energy(&shape), rest, frames: journal.ending_in(&shape), shape }
}

/// The sheet one step short of its full growth.
fn grown_from_flat(framework: &Framework, start: Start, control: &Control) -> Option<Vec<Point>> {
    let sheet = framework.sheet()?;
    let at = |part: f64| {
        let young = Recipe::of_sheet(sheet)?.parts_at(part * (1.0 - GROWTH_STEP))?.build().ok()?;
        let young = young.with_no_crossing(framework.no_crossing());
        let thickness = young.material().thickness()?.max(THICKNESS_WHILE_YOUNG * young.mean_length());
        young.edited(|parts| parts.material = Material::Plate { thickness, curvature: 0.0 }).ok()
    };
    let flat = Arc::new(at(0.0)?);
    let shape = Embedding::new(&flat, buckled(&flat, sheet, start, control).0);
    let reached = following::at_rest(&flat, &shape, &at, GROWTH_STEP / (1.0 - GROWTH_STEP), control);
    (reached.limit != Some(Limit::NoWayOn)).then(|| reached.shape.positions().to_vec())
}

/// Where a free sheet's vertices would be if it lay level, for turning the result upright.
fn laid_level(sheet: &Sheet) -> Vec<Point> {
    let place = |&[across, along]: &[f64; 2]| match sheet.is_round {
        true => Point::new((TAU * across).cos(), (TAU * across).sin(), -DROOP * along) * along,
        false => Point::new(across, along, 0.0),
    };
    sheet.chart.iter().map(place).collect()
}
