//! A whole design, and bringing its snap to a barrier or a force that is asked for.
//!
//! Two shapes with the same lengths are u + v and u − v, where v is a [flex](super::flex) of their mean u. So u ± tv share their
//! lengths for any contrast t, and the barrier between them goes nearly as t⁴, and the force as t³. The secant method finds t, on
//! the logarithms of both. More shapes than two, or limits, need their lengths shared again at each t.

use super::gap::laid_on;
use super::options::NoDesign;
use super::sharing::{Limits, shared};
use super::states::{Separation, Snap, Stability, settled};
use crate::Control;
use crate::geometry::Point;
use crate::geometry::points::lerp;
use crate::model::Framework;
use std::sync::Arc;

/// The search goes on until it is this near, as a part of what is asked, and counts as having met it within the second.
const AIM: f64 = 0.01;
pub const MET: f64 = 0.05;
const MOST_TRIES: usize = 12;
/// After each try that comes no nearer, the next of these parts of the secant's step is taken, since the easiest way can jump.
const STRIDES: [f64; 6] = [1.0, 0.5, 1.5, 0.25, 0.75, 2.0];
/// Beyond these the shapes are hardly two, or are hardly those that were given.
const CONTRASTS: [f64; 2] = [0.02, 2.5];
/// A power that is measured outside this range comes of a jump to another way, and says nothing.
const POWERS: [f64; 2] = [1.0, 8.0];

/// What the snap from the first shape to the second is to take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    Barrier(f64),
    Force(f64),
}

impl Goal {
    pub fn wanted(self) -> f64 {
        let (Self::Barrier(wanted) | Self::Force(wanted)) = self;
        wanted
    }

    pub fn reached_by(self, snap: &Snap) -> Option<f64> {
        match self {
            Self::Barrier(_) => snap.barrier(),
            Self::Force(_) => snap.force(),
        }
    }

    pub fn is_met_by(self, snap: &Snap) -> bool {
        self.reached_by(snap).is_some_and(|reached| (reached / self.wanted() - 1.0).abs() <= MET)
    }

    fn usual_power(self) -> f64 {
        match self {
            Self::Barrier(_) => 4.0,
            Self::Force(_) => 3.0,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Design {
    /// With the shared lengths. Hinges that have springs rest as in the first shape.
    pub framework: Arc<Framework>,
    pub shapes: Vec<Vec<Point>>,
    pub stabilities: Vec<Stability>,
    /// For every pair of shapes, the first two first.
    pub snaps: Vec<Snap>,
    /// What the shapes' difference was multiplied by, to meet a goal.
    pub contrast: f64,
}

impl Design {
    pub fn has_merged(&self) -> bool {
        self.snaps.iter().any(|snap| snap.separation == Separation::Merged)
    }

    /// Whether every shape was shown to be stable, with a barrier to each other one.
    pub fn is_multistable(&self) -> bool {
        let is_apart = |snap: &Snap| snap.separation == Separation::Barrier;
        self.stabilities.iter().all(|&own| own == Stability::Stable) && self.snaps.iter().all(is_apart)
    }
}

/// What there is to design from. The targets stand on the framework's pins, which are among the held vertices.
pub struct Brief<'a> {
    pub framework: &'a Framework,
    pub targets: &'a [Vec<Point>],
    pub limits: &'a Limits,
    pub goal: Option<Goal>,
}

/// Shapes that share their lengths, with the snap from the first to the second.
struct Trial {
    design: Design,
    targets: Vec<Vec<Point>>,
    rest: Vec<Vec<Point>>,
}

impl Brief<'_> {
    /// If it is stopped once the lengths are shared, it gives what is known by then.
    pub fn design(&self, control: &Control) -> Result<Design, NoDesign> {
        let mut trial = self.trial(self.targets.to_vec(), 1.0, true, control)?;
        if let Some(goal) = self.goal {
            trial = self.tuned(trial, goal, control);
        }
        let Trial { mut design, targets, rest } = trial;
        let pairs = (2..rest.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
        let snap =
            |shapes| Snap::new(&design.framework, &rest, &targets, shapes, control).pressed(&design.framework, control);
        design.snaps.extend(pairs.map(snap));
        Ok(design)
    }

    fn trial(
        &self,
        targets: Vec<Vec<Point>>,
        contrast: f64,
        is_pressed: bool,
        control: &Control,
    ) -> Result<Trial, NoDesign> {
        let shapes = shared(self.framework, &targets, self.limits, control)?;
        let measured = self.framework.measured_on(&shapes[0])?.edited(|parts| parts.mechanics.rest_angles.clear())?;
        let framework =
            Arc::new(if measured.lacks_rest_angles() { measured.resting_as_in(&shapes[0])? } else { measured });
        let (stabilities, rest): (_, Vec<_>) =
            (0..shapes.len()).map(|index| settled(&framework, &shapes, index, control)).unzip();
        let mut snap = Snap::new(&framework, &rest, &targets, [0, 1], control);
        if is_pressed {
            snap = snap.pressed(&framework, control);
        }
        Ok(Trial { design: Design { framework, shapes, stabilities, snaps: vec![snap], contrast }, targets, rest })
    }

    /// The trial that comes nearest.
    fn tuned(&self, first: Trial, goal: Goal, control: &Control) -> Trial {
        let miss = |trial: &Trial| Some((goal.reached_by(&trial.design.snaps[0])? / goal.wanted()).ln());
        let Some(mut least_miss) = miss(&first) else { return first };
        let shapes = first.design.shapes.clone();
        // A force is measured in one way throughout.
        let is_pressed = first.design.snaps[0].press.is_some();
        let mut best = first;
        let mut power = goal.usual_power();
        let mut failures = 0;
        for done in (0..MOST_TRIES).take_while(|_| !control.should_stop()) {
            control.report(done, MOST_TRIES);
            let from = best.design.contrast;
            let contrast = (from * (-STRIDES[failures % STRIDES.len()] * least_miss / power).exp())
                .clamp(CONTRASTS[0], CONTRASTS[1]);
            if least_miss.abs() <= AIM || contrast == from {
                break;
            }
            let trial = self.trial(self.contrasted(&shapes, contrast), contrast, is_pressed, &control.quiet()).ok();
            let is_alike =
                |trial: &Trial| matches!(goal, Goal::Barrier(_)) || trial.design.snaps[0].press.is_some() == is_pressed;
            match trial
                .filter(is_alike)
                .and_then(|trial| Some((miss(&trial)?, trial)))
                .filter(|own| own.0.abs() < least_miss.abs())
            {
                Some((own_miss, trial)) => {
                    power = ((own_miss - least_miss) / (contrast / from).ln()).clamp(POWERS[0], POWERS[1]);
                    least_miss = own_miss;
                    best = trial;
                    failures = 0;
                }
                None => failures += 1,
            }
        }
        best
    }

    /// The shapes, each with its difference from their mean multiplied by the `contrast`.
    fn contrasted(&self, shapes: &[Vec<Point>], contrast: f64) -> Vec<Vec<Point>> {
        let laid: Vec<_> = shapes.iter().map(|shape| laid_on(self.framework, shape, &shapes[0])).collect();
        let mean_at = |vertex: usize| laid.iter().map(|shape| shape[vertex]).sum::<Point>() / shapes.len() as f64;
        let mean: Vec<Point> = (0..shapes[0].len()).map(mean_at).collect();
        let moved = |(laid, own): (&Vec<Point>, &Vec<Point>)| {
            let mut moved = laid_on(self.framework, &lerp(&mean, laid, contrast), own);
            self.limits.held.iter().for_each(|&vertex| moved[vertex] = own[vertex]);
            moved
        };
        laid.iter().zip(shapes).map(moved).collect()
    }
}
