//! Algorithms 1 and 2 of Kim and Santangelo (arXiv:2505.07696), as printed: no search, no least squares, no polish.

use crate::geometry::angles::fold_angle;
use crate::geometry::trilateration::{Side, Sphere, Trilateration};
use crate::geometry::{self, Point, placement};
use crate::model::layers::{layers, rows};
use crate::solve::march::branch_and_prune::Stuck;
use crate::solve::march::objective::completed_at;
use crate::solve::march::order::Plan;
use crate::solve::march::stabilised::DeadEnd;
use crate::solve::march::step::{Places, Step};
use nalgebra::Matrix3;

/// The relative error that a march with no polish is allowed before a miss is called a dead end.
const UNPOLISHED_NOISE: f64 = 1e-9;

/// Trilateration, taking the flatter candidate at each step. Where the spheres miss it takes the real part and goes
/// on; the first such step is returned.
pub fn greedy(plan: &Plan) -> (Vec<Point>, Option<Stuck>) {
    let mut positions = plan.start();
    let mut stuck = None;
    let mut completed = vec![Vec::new(); plan.len()];
    for hinge in plan.framework().hinges() {
        completed_at(plan, hinge).into_iter().for_each(|step| completed[step].push(*hinge));
    }
    completed.iter_mut().for_each(|hinges| hinges.sort_unstable());
    for (step, &vertex) in plan.order().iter().enumerate() {
        let spheres = plan.spheres(step, |v| positions[v]);
        let Some(met @ Step { meeting, .. }) = Step::of(&spheres[..3]) else {
            stuck.get_or_insert(Stuck { step, why: DeadEnd::Collinear { circle: false } });
            positions[vertex] = spheres[0].centre;
            continue;
        };
        if met.places(UNPOLISHED_NOISE) == Places::None {
            let gap = placement::misfit(&meeting.foot, &spheres[..3]);
            stuck.get_or_insert(Stuck { step, why: DeadEnd::SpheresMiss { gap } });
        }
        let [above, below] = [Side::Above, Side::Below].map(|side| meeting.candidate(side));
        // Past a dead end the last digits decide, so these are the exact angles, and not the search's quick ones.
        let cost = |point: Point| -> f64 {
            let corner = |v: usize| if v == vertex { point } else { positions[v] };
            completed[step].iter().map(|hinge| fold_angle(hinge.map(corner)).powi(2)).sum()
        };
        positions[vertex] = if cost(above) <= cost(below) { above } else { below };
    }
    (positions, stuck)
}

/// Algorithm 2. `None` when the four centres are coplanar.
fn linear_matrix(spheres: &[Sphere]) -> Option<Point> {
    let last = spheres[3];
    let rows = [0, 1, 2].map(|i| (last.centre - spheres[i].centre).transpose());
    let right = Point::from_fn(|i, _| {
        (spheres[i].radius.powi(2) - last.radius.powi(2) - spheres[i].centre.norm_squared()
            + last.centre.norm_squared())
            / 2.0
    });
    Matrix3::from_rows(&rows).lu().solve(&right).filter(crate::model::parts::is_in_range)
}

/// Algorithm 2 with four references; with three, trilateration on the side where `known` lies.
fn place(spheres: &[Sphere], known: &Point) -> Option<Point> {
    let trilaterated =
        || Trilateration::of(*spheres.first_chunk()?).map(|meeting| meeting.candidate(meeting.side_of(known)));
    if spheres.len() >= 4 { linear_matrix(spheres) } else { trilaterated() }
}

/// The linear matrix method. The paper gives a row's first vertex "a known solution choice": `sides` supplies it.
/// The error is the vertex at which the matrix is singular.
pub fn linear(plan: &Plan, sides: &[Point]) -> Result<Vec<Point>, usize> {
    let mut positions = plan.start();
    for (step, &vertex) in plan.order().iter().enumerate() {
        positions[vertex] = place(&plan.spheres(step, |v| positions[v]), &sides[vertex]).ok_or(vertex)?;
    }
    Ok(positions)
}

/// The linear matrix method with each row averaged over marches in both directions from four starts.
pub fn averaged(plan: &Plan, sides: &[Point]) -> Result<Vec<Point>, usize> {
    const STARTS: usize = 4;
    let framework = plan.framework();
    let mut positions = plan.start();
    let mut placed = vec![false; framework.vertex_count()];
    plan.anchors().iter().for_each(|anchor| placed[anchor.0] = true);
    for row in rows(&layers(framework, plan.anchors().iter().map(|anchor| anchor.0))).into_iter().skip(1) {
        let mut estimates = vec![Vec::new(); row.len()];
        for (start, backwards) in (0..STARTS).flat_map(|start| [(start, false), (start, true)]) {
            row.iter().for_each(|&vertex| placed[vertex] = false);
            for along in (0..row.len()).map(|i| (i + start * row.len() / STARTS) % row.len()) {
                let index = if backwards { row.len() - 1 - along } else { along };
                let links = framework.graph().links(row[index]).iter().filter(|link| placed[link.vertex()]);
                let spheres: Vec<Sphere> = links
                    .map(|link| Sphere::new(positions[link.vertex()], framework.edges()[link.edge()].length))
                    .collect();
                if let Some(point) = place(&spheres, &sides[row[index]]) {
                    positions[row[index]] = point;
                    placed[row[index]] = true;
                    estimates[index].push(point);
                }
            }
        }
        for (&vertex, estimates) in row.iter().zip(&estimates) {
            if estimates.is_empty() {
                return Err(vertex);
            }
            positions[vertex] = geometry::centroid(estimates);
            placed[vertex] = true;
        }
    }
    Ok(positions)
}
