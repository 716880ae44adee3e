//! All the roots of a part for parameters in general position, from one.
//!
//! Two random sets of parameters are joined by several routes. Each root that is known at either is carried along each route, and
//! may come to one that is new. Every root can be reached so, since the lengths are a function of the positions. This is the graph
//! of homotopies of Duff, Hill, Jensen, Lee, Leykin and Sommars, *Solving polynomial systems via homotopy continuation and
//! monodromy* (2019). It ends at the bound, or else when new routes have stopped giving anything, which proves nothing.

use super::family::{Family, Parameters};
use super::series::Path;
use super::tracker::{Care, track};
use crate::Control;
use crate::algebraic::arithmetic::complex::C64;
use crate::algebraic::symmetry::RootSet;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use std::collections::BTreeSet;
use std::f64::consts::TAU;

/// So many routes are straight, which halves their cost. More would be too much alike.
const STRAIGHT_ROUTES: usize = 3;
/// So many paths are followed between two looks at what has been found.
const BATCH: usize = 1024;
/// Where a rigid piece can be turned over, a route turns it for every root or for none. So before a route is added, so many are
/// tried with one root each.
const PROBES: usize = 64;
/// It gives up after so many routes in a row with no new root. Few roots are cheap, and so get more: these many paths in all.
const QUIET_ROUTES: usize = 5;
const QUIET_PATHS: usize = 2000;
const MOST_QUIET_ROUTES: usize = 12;

pub struct Generic {
    pub parameters: Parameters,
    /// None is another's mirror image.
    pub roots: Vec<Vec<C64>>,
}

/// From the first node to the second, in straight lines.
struct Route {
    /// The last is the second node, multiplied by the `turn`.
    stops: Vec<Parameters>,
    turn: C64,
    /// The roots of each node that have been along it, either way.
    done: [BTreeSet<usize>; 2],
}

struct Graph<'a> {
    family: &'a Family<'a>,
    parameters: [Parameters; 2],
    nodes: [RootSet<'a>; 2],
    generator: Pcg64,
    control: &'a Control,
}

/// Seeks up to `most` roots, and tells `report` how many it has.
pub fn solve(family: &Family, most: usize, control: &Control, report: &dyn Fn(usize)) -> Generic {
    let mut graph = Graph::new(family, control);
    let mut routes: Vec<Route> = (0..STRAIGHT_ROUTES).map(|_| graph.route(0)).collect();
    let mut quiet_routes = 0;
    while graph.counts().iter().all(|&count| count < most) && !control.should_stop() {
        let counts = graph.counts();
        // The most is to be gained where many roots wait, and those that they may come to are mostly unknown.
        let promise = |route: &Route, side: usize| {
            let waiting = (counts[side] - route.done[side].len()).min(BATCH);
            waiting as f64 * (most - counts[1 - side]) as f64 / (most - route.done[1 - side].len()) as f64
        };
        let choices =
            (0..routes.len()).flat_map(|route| [0, 1].map(|side| (promise(&routes[route], side), route, side)));
        if let Some((_, route, side)) =
            choices.filter(|choice| choice.0 > 0.0).max_by(|one, other| one.0.total_cmp(&other.0))
        {
            graph.carry(&mut routes[route], side);
        } else if !graph.probe() {
            if quiet_routes >= (QUIET_PATHS / counts[0]).clamp(QUIET_ROUTES, MOST_QUIET_ROUTES) {
                break;
            }
            routes.push(graph.route(1));
            quiet_routes += 1;
        }
        if graph.counts() != counts {
            quiet_routes = 0;
            report(counts[0].max(counts[1]));
        }
    }

    let counts = graph.counts();
    tracing::debug!("Monodromy: {} of at most {most} roots, by {} routes", counts[0].max(counts[1]), routes.len());
    let [first, second] = graph.parameters;
    let [one, other] = graph.nodes.map(|node| node.points);
    if one.len() >= other.len() {
        Generic { parameters: first, roots: one }
    } else {
        Generic { parameters: second, roots: other }
    }
}

impl<'a> Graph<'a> {
    fn new(family: &'a Family<'a>, control: &'a Control) -> Self {
        let mut generator = Pcg64::seed_from_u64(3);
        let (first, root) = family.random(&mut generator);
        let second = family.random(&mut generator).0;
        let mut nodes = [0, 1].map(|_| RootSet::new(&family.part.mirrors));
        nodes[0].push(root);
        Self { family, parameters: [first, second], nodes, generator, control }
    }

    fn counts(&self) -> [usize; 2] {
        [0, 1].map(|side| self.nodes[side].points.len())
    }

    /// With so many random stops on the way.
    fn route(&mut self, detours: usize) -> Route {
        let (sine, cosine) = self.generator.random_range(0.0..TAU).sin_cos();
        let turn = C64::new(cosine, sine);
        let mut stops = vec![self.parameters[0].clone()];
        stops.extend((0..detours).map(|_| self.family.random(&mut self.generator).0));
        stops.push(self.parameters[1].scaled(turn));
        Route { stops, turn, done: Default::default() }
    }

    /// Whether a new root was found.
    fn probe(&mut self) -> bool {
        let before = self.counts();
        let routes: Vec<Route> = (0..PROBES).map(|_| self.route(1)).collect();
        let trips = routes.iter().map(|route| (route, self.generator.random_range(0..before[0]))).collect();
        self.follow(trips, 0);
        self.counts() != before
    }

    /// Takes a batch of the roots on one `side` to the other.
    fn carry(&mut self, route: &mut Route, side: usize) {
        let waiting = (0..self.counts()[side]).filter(|root| !route.done[side].contains(root));
        let waiting: Vec<usize> = waiting.take(BATCH).collect();
        let arrivals = self.follow(waiting.iter().map(|&root| (&*route, root)).collect(), side);
        route.done[1 - side].extend(arrivals);
        route.done[side].extend(waiting);
    }

    /// Takes each root from this `side` along its route, and gives the numbers of those that they come to. The routes have as many stops.
    fn follow(&mut self, trips: Vec<(&Route, usize)>, side: usize) -> Vec<usize> {
        let turned = |route: &Route, point: &[C64], power: i32| {
            point.iter().map(|value| value * route.turn.powi(power)).collect::<Vec<_>>()
        };
        let legs = trips.first().map_or(0, |trip| trip.0.stops.len() - 1);
        let start = |(route, root): (_, usize)| (route, turned(route, &self.nodes[side].points[root], side as i32));
        let mut travellers: Vec<(&Route, Vec<C64>)> = trips.into_iter().map(start).collect();
        for leg in 0..legs {
            let [from, to] = if side == 0 { [leg, leg + 1] } else { [legs - leg, legs - leg - 1] };
            let mut waiting = std::mem::take(&mut travellers);
            for care in [Care::Quick, Care::Careful] {
                let paths =
                    waiting.iter().map(|(route, start)| Path { start, from: &route.stops[from], to: &route.stops[to] });
                let ends = track(self.family, &paths.collect::<Vec<_>>(), care, self.control);
                for (traveller, end) in std::mem::take(&mut waiting).into_iter().zip(ends) {
                    match end.filter(|end| end.has_arrived) {
                        Some(end) => travellers.push((traveller.0, end.point)),
                        None => waiting.push(traveller),
                    }
                }
            }
        }
        travellers
            .into_iter()
            .map(|(route, point)| self.nodes[1 - side].number_of(turned(route, &point, side as i32 - 1)))
            .collect()
    }
}
