//! A march for measured lengths that fits all its vertices again wherever a candidate misses, in any space.
//!
//! Beside a flat tetrahedron an error ε in a length moves a vertex by √ε, which no first-order estimate allows for. So no candidate
//! is judged by its own misfit. A branch is cut only when the least-squares fit of all that is placed has too large a mean square
//! for any shape near it to keep the tolerance.

use crate::energy::Patch;
use crate::energy::bars::settle;
use crate::geometry::space::Place;
use crate::geometry::space::meeting::{Choose, Meeting};
use crate::model::Framework;
use crate::numerics::minimise::SolverSettings;
use crate::solve::march::order::Plan;
use crate::{Control, work};

/// Each miss costs a fit of the whole, so this is for few vertices, and gets only so much work.
const LARGEST: usize = 300;
const BUDGET: u64 = 300 * work::MILLION;
/// In roots of the tolerance: the least height that a candidate is given, so that a fit can go on to either side.
const LIFT: f64 = 2.0;
/// A misfit of up to so many tolerances needs no fit, since the lift alone makes two.
const FINE: f64 = 3.0;
/// In roots of the tolerance: a larger misfit is not worth a fit.
const HOPELESS: f64 = 30.0;
const FIT: SolverSettings = SolverSettings { iterations: 60, damping: 1e-5, tolerance: 1e-2, target_cost: 0.0 };

pub fn applies(framework: &Framework) -> bool {
    framework.tolerance() > 0.0
        && framework.vertex_count() <= LARGEST
        && !framework.material().is_plate()
        && !framework.has_ranges()
}

/// Gives `sink` rough shapes, until it returns false. They are to be fitted, and several may be one. `start` has the plan's anchors.
pub fn rough_shapes(plan: &Plan, start: Vec<Place>, control: &Control, sink: &mut dyn FnMut(Vec<Place>) -> bool) {
    let control = &control.budgeted(BUDGET);
    let mut open = vec![(0, start)];
    while let Some((step, shape)) = open.pop().filter(|_| !control.should_stop()) {
        control.spend(work::SPACE_STEP);
        if step < plan.len() {
            let fitting = candidates(plan, step, &shape, control)
                .into_iter()
                .filter_map(|shape| refitted(plan, step, shape, control));
            open.extend(fitting.map(|shape| (step + 1, shape)));
        } else if !sink(shape) {
            return;
        }
    }
}

/// The shape with this step's vertex on each side of its references.
fn candidates(plan: &Plan, step: usize, shape: &[Place], control: &Control) -> Vec<Vec<Place>> {
    let framework = plan.framework();
    let space = framework.space();
    let vertex = plan.vertex(step);
    let references = plan.references(step);
    let balls = references.iter().map(|link| space.ball(&shape[link.vertex()], framework.edges()[link.edge()].length));
    let balls: Vec<_> = balls.chain(space.shell()).collect();
    let Some(mut meeting) = Meeting::of(&balls, space.width(), Choose::Widest) else { return Vec::new() };
    let lift = LIFT * framework.tolerance().sqrt() * meeting.reach;
    meeting.height_squared = meeting.height_squared.max(lift * lift);
    let rise = meeting.rise(Place::zeros());

    let mut found: Vec<Vec<Place>> = Vec::new();
    for place in [rise, -rise].into_iter().filter_map(|rise| space.onto(meeting.foot + rise)) {
        let mut candidate = shape.to_vec();
        candidate[vertex] = place;
        if references.len() > space.dimension {
            settle(
                &Patch::new(framework, vec![vertex], |other| plan.is_placed(other, step)),
                &mut candidate,
                FIT,
                control,
            );
        }
        if found.iter().all(|other| (other[vertex] - candidate[vertex]).norm() > lift) {
            found.push(candidate);
        }
    }
    found
}

/// `None` if no shape near this one keeps the lengths up to the `step`.
fn refitted(plan: &Plan, step: usize, mut shape: Vec<Place>, control: &Control) -> Option<Vec<Place>> {
    let framework = plan.framework();
    let tolerance = framework.tolerance();
    let strains =
        plan.references(step).iter().map(|link| framework.strain_among(&framework.edges()[link.edge()], &shape));
    let misfit = strains.map(f64::abs).fold(0.0, f64::max);
    if misfit <= FINE * tolerance {
        return Some(shape);
    }
    if misfit > HOPELESS * tolerance.sqrt() {
        return None;
    }
    // Vertices that are only held to start the march move too, since their lengths are as uncertain as any.
    let is_placed = |vertex: usize| plan.is_placed(vertex, step + 1);
    let moving = (0..shape.len()).filter(|&vertex| is_placed(vertex) && !framework.is_pinned(vertex));
    let patch = Patch::new(framework, moving.collect(), is_placed);
    settle(&patch, &mut shape, FIT, control);
    let squares: f64 = patch.bars.iter().map(|bar| framework.strain_among(patch.edge(bar.1), &shape).powi(2)).sum();
    (squares <= tolerance * tolerance * patch.bars.len() as f64).then_some(shape)
}
