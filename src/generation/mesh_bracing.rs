//! Layouts for a mesh that is no grid: braces, and a few pins, measured on a shape that it already has.

use super::bracing::Dilution;
use crate::geometry::{self, Point};
use crate::model::frontier::Frontier;
use crate::model::{Edge, Framework, FrameworkError};

/// Over the mesh's size. A vertex nearer than this to the span of others adds nothing to it.
const IN_SPAN: f64 = 1e-9;
/// A vertex with its references is left alone up to this weakness, since each brace is something to build.
const TOLERABLE: f64 = 10.0 * WEAK;
/// A brace beyond those wanted must bring the weakness below this part.
const WORTHWHILE: f64 = 0.8;
/// Bounds on the search for a partner, which would otherwise be quadratic: the neighbours followed at a hub, the sample
/// of distant vertices, and the nearest few among the latest placed.
pub const NEIGHBOURS_FOLLOWED: usize = 12;
const DISTANT_SAMPLE: usize = 150;
const LATEST: usize = 5000;
const NEAREST: usize = 12;
/// For one shape on any mesh. Four would do in general position, but any four may be coplanar.
pub const I4_REFERENCES: usize = 5;
/// Past this [`Dilution::weakness`], nearby braces are nearly coplanar with the vertex, and distant ones are tried.
const WEAK: f64 = 12.0;
/// Three references weaker than this lie on a line.
const USELESS: f64 = 1.2e5;

/// Braces and pins that keep a shape as it is.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Additions {
    pub braces: Vec<[usize; 2]>,
    pub pins: Vec<usize>,
}

impl Additions {
    pub fn applied(&self, framework: &Framework, shape: &[Point]) -> Result<Framework, FrameworkError> {
        framework.edited(|parts| {
            parts.edges.extend(self.braces.iter().map(|&ends| Edge::measured(ends, shape)));
            parts.pins.extend(self.pins.iter().map(|&vertex| (vertex, shape[vertex])));
        })
    }

    pub fn is_empty(&self) -> bool {
        self.braces.is_empty() && self.pins.is_empty()
    }

    pub fn extend(&mut self, more: Self) {
        self.braces.extend(more.braces);
        self.pins.extend(more.pins);
    }
}

/// The fewest vertices among `pool` that, with the `held` ones, span as much of space as the pool does.
pub fn spanning_more(held: &[usize], pool: &[usize], shape: &[Point]) -> Vec<usize> {
    let at = |vertices: &[usize]| vertices.iter().map(|&vertex| shape[vertex]).collect::<Vec<_>>();
    let mut base: Vec<usize> = geometry::spanning_points(&at(held)).into_iter().map(|index| held[index]).collect();
    let had = base.len();
    base.extend(pool.first().filter(|_| had == 0));
    while let 1..4 = base.len() {
        let corners: Vec<Point> = base.iter().map(|&vertex| shape[vertex] - shape[base[0]]).collect();
        let height = |vertex: &usize| match (shape[*vertex] - shape[base[0]], &corners[1..]) {
            (offset, [u]) => offset.cross(u).norm() / u.norm(),
            (offset, [u, v]) => offset.dot(&u.cross(v)).abs() / u.cross(v).norm(),
            (offset, _) => offset.norm(),
        };
        let highest = pool.iter().copied().max_by(|one, other| height(one).total_cmp(&height(other)));
        let Some(vertex) = highest.filter(|vertex| height(vertex) > IN_SPAN * geometry::size(shape)) else { break };
        base.push(vertex);
    }
    base.split_off(had)
}

struct Bracer<'a> {
    framework: &'a Framework,
    shape: &'a [Point],
    frontier: Frontier<'a>,
    order: Vec<usize>,
    /// Well-spread vertices that stand from the start.
    beacons: Vec<usize>,
    braces: Vec<[usize; 2]>,
}

impl<'a> Bracer<'a> {
    fn new(framework: &'a Framework, shape: &'a [Point], start: Vec<usize>) -> Self {
        let beacons = spanning_more(&[], &start, shape);
        let frontier = Frontier::new(framework.graph(), start.iter().copied(), 1);
        let order = start.into_iter().filter(|&vertex| !framework.graph().links(vertex).is_empty()).collect();
        Self { framework, shape, frontier, order, beacons, braces: Vec::new() }
    }

    fn run(mut self, references: usize) -> Vec<[usize; 2]> {
        let mut unplaced = 0..self.shape.len();
        while let Some(vertex) =
            self.frontier.pop().or_else(|| unplaced.find(|&vertex| !self.frontier.is_placed(vertex)))
        {
            self.brace(vertex, references);
            self.frontier.place(vertex);
            self.order.push(vertex);
        }
        self.braces
    }

    fn brace(&mut self, vertex: usize, wanted: usize) {
        let graph = self.framework.graph();
        let shape = self.shape;
        let mut references: Vec<usize> = graph.neighbours(vertex).filter(|&v| self.frontier.is_placed(v)).collect();
        let lengths = graph.neighbours(vertex).map(|v| (shape[v] - shape[vertex]).norm());
        let scale = Some(lengths.sum::<f64>() / graph.links(vertex).len() as f64)
            .filter(|&scale| scale > 0.0)
            .unwrap_or(self.framework.mean_length());
        let mut dilution = Dilution::new(shape[vertex], scale, wanted > 3);
        references.iter().for_each(|&v| dilution.add(&shape[v]));
        let is_done = |dilution: &Dilution, references: &[usize]| {
            references.len() >= wanted && dilution.weakness() < if wanted > 3 { TOLERABLE } else { USELESS }
        };
        if is_done(&dilution, &references) {
            return;
        }
        let mut candidates = self.nearby(vertex);
        for _ in 0..wanted.saturating_sub(references.len()).max(1) {
            candidates.retain(|candidate| !references.contains(candidate));
            let mut trial = dilution.clone();
            let mut pick = trial.take_best(&mut candidates.clone(), shape);
            let is_last = references.len() + 1 >= wanted;
            if pick.is_none() || (is_last && trial.weakness() > if wanted > 3 { WEAK } else { USELESS }) {
                // In a flat region only a brace that leaves the plane can hold the vertex's height.
                candidates
                    .extend(self.distant(vertex, pick.is_none()).into_iter().filter(|far| !references.contains(far)));
                trial = dilution.clone();
                pick = trial.take_best(&mut candidates.clone(), shape);
            }
            // Where nothing helps, as in a sheet that is flat throughout, a brace beyond those wanted is left out.
            let Some(pick) =
                pick.filter(|_| references.len() < wanted || trial.weakness() < WORTHWHILE * dilution.weakness())
            else {
                return;
            };
            dilution = trial;
            references.push(pick);
            self.braces.push([pick, vertex]);
        }
    }

    /// Placed vertices within three edges.
    fn nearby(&self, vertex: usize) -> Vec<usize> {
        let mut around = vec![vertex];
        for _ in 0..3 {
            around = around
                .iter()
                .flat_map(|&v| self.framework.graph().neighbours(v).take(NEIGHBOURS_FOLLOWED).chain([v]))
                .collect();
            around.sort_unstable();
            around.dedup();
        }
        around.retain(|&v| self.frontier.is_placed(v));
        around
    }

    /// The beacons and an even sample of all that is placed; for a vertex with nothing nearby, the nearest too.
    fn distant(&self, vertex: usize, stranded: bool) -> Vec<usize> {
        let mut far: Vec<usize> =
            self.order.iter().step_by(self.order.len() / DISTANT_SAMPLE + 1).chain(&self.beacons).copied().collect();
        if stranded {
            let mut recent = self.order[self.order.len().saturating_sub(LATEST)..].to_vec();
            recent.sort_by(|&a, &b| {
                (self.shape[a] - self.shape[vertex])
                    .norm_squared()
                    .total_cmp(&(self.shape[b] - self.shape[vertex]).norm_squared())
            });
            far.extend(recent.into_iter().take(NEAREST));
        }
        far
    }
}

/// Braces that let a march from the `start` vertices reach every other. One is added only where it would be stuck.
pub fn marchable(framework: &Framework, shape: &[Point], mut start: Vec<usize>) -> Additions {
    let mut braces = Vec::new();
    if spanning_more(&[], &start, shape).len() < 3 {
        // Too little is held to march from, so a triangle is completed first.
        let near = start.first().map_or_else(Vec::new, |&first| framework.graph().neighbours(first).collect());
        for pool in [near, (0..shape.len()).collect()] {
            let lacking = 3usize.saturating_sub(spanning_more(&[], &start, shape).len());
            for vertex in spanning_more(&start, &pool, shape).into_iter().take(lacking) {
                braces.extend(
                    start.iter().take(2).filter(|&&v| framework.distance(v, vertex).is_none()).map(|&v| [v, vertex]),
                );
                start.push(vertex);
            }
        }
    }
    braces.extend(Bracer::new(framework, shape, start).run(3));
    Additions { braces, pins: Vec::new() }
}

/// Pins that span space, and braces that give each other vertex so many `references`, not all in one plane.
/// With the same number everywhere, the solver's most-connected-first order meets each vertex fully braced.
pub fn unique(framework: &Framework, shape: &[Point], references: usize) -> Additions {
    let (used, unused): (Vec<usize>, Vec<usize>) =
        (0..shape.len()).partition(|&vertex| !framework.graph().links(vertex).is_empty());
    let held: Vec<usize> = framework.pin_map().keys().copied().collect();
    let mut pins = spanning_more(&held, &used, shape);
    let start: Vec<usize> = held.iter().chain(&pins).copied().collect();
    pins.extend(unused.into_iter().filter(|&vertex| !framework.is_pinned(vertex)));
    let mut bracer = Bracer::new(framework, shape, start);
    pins.iter()
        .filter(|&&vertex| framework.graph().links(vertex).is_empty())
        .for_each(|&vertex| bracer.frontier.place(vertex));
    Additions { braces: bracer.run(references), pins }
}
