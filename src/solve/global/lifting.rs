//! Bars without faces: untangle them in five dimensions, then squeeze the extra two out.
//!
//! In three dimensions a fold can only be undone by stretching bars, so least squares is full of local minima. With room
//! to swing through, most of those go. The start is the scaling of the graph's path lengths, the squeeze is a rising
//! penalty, and each stage is limited-memory BFGS, since a network's normal matrix in five dimensions is nearly dense.

use super::journal::{Journal, Stage};
use super::starts::{onto_pins, scaled};
use crate::geometry::Point;
use crate::model::{Edge, Framework};
use crate::numerics::minimise::Stop;
use crate::numerics::minimise::lbfgs;
use crate::solve::attempt::Attempt;
use crate::solve::local::settler::{FIRST_ROUND, Settler};
use crate::solve::march::order::floating;
use crate::{Control, work};
use nalgebra::SVector;
use rand::{RngExt, SeedableRng};

const AXES: usize = 5;
type Lifted = SVector<f64, AXES>;

/// The penalty on a vertex's squared distance from space, in mean lengths, against an edge's squared error.
const FIRST_SQUEEZE: f64 = 1e-4;
const SQUEEZE_RATIO: f64 = 3.0;
const STAGES: i32 = 10;
const ITERATIONS: usize = 300;
/// A start that ends in a local minimum is lifted again from there, by this many mean lengths, up to so many times.
const RELIFT: f64 = 1.0;
const ROUNDS: u64 = 4;
/// In mean lengths: enough to part vertices that the scaling puts in one place.
const JITTER: f64 = 0.05;

pub fn unfold(framework: &Framework, control: &Control) -> Attempt {
    let loose = floating(framework);
    let bars = loose.as_ref().unwrap_or(framework);
    let unit = framework.mean_length();
    let edges: Vec<Edge> = bars
        .edges()
        .iter()
        .map(|edge| Edge { length: edge.length / unit, slack: edge.slack / unit, ..*edge })
        .collect();
    let mut lifted: Vec<Lifted> = scaled(bars, AXES).into_iter().map(|point| point / unit).collect();
    let mut journal = Journal::new(framework, control);
    let mut best: Option<(f64, Vec<Point>, _)> = None;
    for round in 0..ROUNDS {
        let mut random = rand_pcg::Pcg64::seed_from_u64(round);
        let reach = |axis: usize| if round > 0 && axis >= 3 { RELIFT } else { JITTER };
        let reaches = Lifted::from_fn(|axis, _| reach(axis));
        lifted
            .iter_mut()
            .for_each(|point| *point += Lifted::from_fn(|axis, _| reaches[axis] * random.random_range(-1.0..1.0)));
        let mut shape = squeezed(&edges, &mut lifted, &mut journal);
        if loose.is_some() {
            let motion = onto_pins(framework, &shape);
            shape = motion.carry(&shape);
            framework.place_pins(&mut shape);
        }
        let settler = Settler::new(framework, &shape);
        let stop =
            settler.map_or(Stop::Stalled, |mut settler| settler.fit_in_rounds(&mut shape, FIRST_ROUND, &mut journal));
        let error = framework.max_length_error(&shape);
        if best.as_ref().is_none_or(|best| error < best.0) {
            best = Some((error, shape, stop));
        }
        if error <= framework.allowed_error() || control.should_stop() {
            break;
        }
    }
    best.map_or(Attempt::Nothing(None), |(_, shape, stop)| Attempt::minimised(journal, shape, stop))
}

fn squeezed(edges: &[Edge], lifted: &mut Vec<Lifted>, journal: &mut Journal) -> Vec<Point> {
    let framework = journal.framework;
    let control = journal.control;
    let shadow =
        |lifted: &[Lifted]| lifted.iter().map(|point| point.xyz() * framework.mean_length()).collect::<Vec<_>>();
    let shown = |lifted: &[Lifted]| {
        let shape = shadow(lifted);
        if framework.pin_map().is_empty() { shape } else { onto_pins(framework, &shape).carry(&shape) }
    };
    journal.note(Stage::Start, || shown(lifted));
    for stage in (0..STAGES).take_while(|_| !control.should_stop()) {
        let squeeze = FIRST_SQUEEZE * SQUEEZE_RATIO.powi(stage);
        let energy = |points: &[Lifted], gradient: &mut [Lifted]| {
            control.spend(work::LIFTED_VERTEX * points.len() as u64);
            energy(edges, squeeze, points, gradient)
        };
        lbfgs::minimise(&energy, lifted, ITERATIONS, control);
        journal.note(Stage::Lifted, || shown(lifted));
        control.report(stage as usize + 1, STAGES as usize);
    }
    shadow(lifted)
}

/// Half the squared errors and the penalty. It fills in the gradient.
fn energy(edges: &[Edge], squeeze: f64, points: &[Lifted], gradient: &mut [Lifted]) -> f64 {
    let mut cost = 0.0;
    for (point, gradient) in points.iter().zip(&mut *gradient) {
        *gradient = Lifted::from_fn(|axis, _| if axis < 3 { 0.0 } else { squeeze * point[axis] });
        cost += gradient.dot(point);
    }
    for edge in edges {
        let [a, b] = edge.ends;
        let span = points[a] - points[b];
        let distance = span.norm().max(f64::MIN_POSITIVE);
        let excess = edge.excess(distance);
        let pull = span / distance * excess;
        cost += excess * excess;
        gradient[a] += pull;
        gradient[b] -= pull;
    }
    cost / 2.0
}
