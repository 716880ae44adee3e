//! Beam search: many partial marches side by side, keeping the cheapest at each step. It proves nothing.
//!
//! With a width of one and bending as the cost it is the greedy rule of Kim and Santangelo (arXiv:2505.07696), which meets
//! dead ends that a wider beam passes by.

use super::branch_and_prune::{Forced, allows};
use super::objective::Objective;
use super::order::Plan;
use super::step::Step;
use crate::geometry::Point;
use crate::geometry::boxes::IndexEntry;
use crate::geometry::placement;
use crate::geometry::trilateration::{Side, Sphere};
use crate::model::graph::Link;
use crate::numerics::tolerances::{ROUND_OFF, SAME_POINT};
use crate::solve::conditions::pruner::Pruner;
use crate::{Control, work};
use rand::{RngExt, SeedableRng};

/// A beam has no error estimate and no polish, so its checks are loose: this many tolerances, and at least this misfit.
/// What survives is polished and verified afterwards.
const SLACK_PER_TOLERANCE: f64 = 30.0;
const LEAST_SLACK: f64 = 1e-4;
/// Steps between looks at the control, which may read the clock.
const LOOK_EVERY: usize = 16;
/// After this many steps the best march's older half is made final, which bounds time and memory for each step.
const HORIZON: usize = 2048;
/// Spheres that miss by a relative squared height of this, plus so many times the slack, are not worth fitting.
const WIDE_MISS: f64 = 0.01;
const WIDE_MISS_PER_SLACK: f64 = 100.0;

/// Over the reach: a barred place covers those that tiny flips of earlier steps would move it to.
const BARRED: f64 = 0.002;

pub struct Beam<'a> {
    pub plan: &'a Plan,
    pub objective: &'a Objective<'a>,
    pub width: usize,
    pub forced: &'a Forced,
    /// The relative misfit at which a candidate is dropped.
    pub slack: f64,
    /// The cost of a squared relative misfit.
    pub misfit_cost: f64,
    /// With a seed, survivors are drawn at random instead of by cost.
    pub lottery: Option<u64>,
    /// For each step, places that its vertex may not take. It may be empty.
    pub barred: &'a [Vec<Point>],
}

#[derive(Default)]
pub struct Harvest {
    pub shapes: Vec<Vec<Point>>,
    /// How many marches reached the end.
    pub survivors: usize,
    /// log₁₀ of the factor by which the beam was thinned on the way.
    pub thinning: f64,
    /// The step at which every march ended, if one did, and the cheapest march until then.
    pub dead_end: Option<(usize, Vec<Point>)>,
}

struct Child {
    cost: f64,
    parent: usize,
    position: Point,
}

/// The marches in the beam. Each names, for every open step, its entry in that step's table of positions.
struct Front {
    committed: Vec<Point>,
    first_open: usize,
    tables: Vec<Vec<Point>>,
    marches: Vec<(f64, Vec<u16>)>,
    /// Under conditions, the pruner's entries up to the first open step, and a table of them for each open one.
    committed_index: Vec<IndexEntry>,
    index_tables: Vec<Vec<IndexEntry>>,
}

impl Front {
    #[inline(always)]
    fn position(&self, plan: &Plan, path: &[u16], vertex: usize) -> Point {
        match plan.step_of(vertex).and_then(|step| step.checked_sub(self.first_open)) {
            Some(open) => self.tables[open][usize::from(path[open])],
            None => self.committed[vertex],
        }
    }

    /// Keeps the cheapest `width` children that meet the conditions. Gives how many were looked at.
    fn prune(
        &mut self,
        (plan, pruner): (&Plan, &Pruner),
        children: &mut Vec<Child>,
        width: usize,
        control: &Control,
    ) -> usize {
        let step = self.first_open + self.tables.len();
        let mut table = Vec::new();
        let mut examined = 0;
        children.sort_by(|one, other| one.cost.total_cmp(&other.cost));
        children.retain(|child| {
            if table.len() == width {
                return false;
            }
            let path = &self.marches[child.parent].1;
            let placed =
                |vertex| if vertex == plan.vertex(step) { child.position } else { self.position(plan, path, vertex) };
            let earlier = |number: usize| match number.checked_sub(self.committed_index.len()) {
                Some(open) => &self.index_tables[open][usize::from(path[open])],
                None => &self.committed_index[number],
            };
            let entry = pruner.entry(step + 1, placed, earlier, control);
            examined += 1;
            table.extend(entry);
            entry.is_some()
        });
        self.index_tables.push(table);
        examined
    }

    /// A parent's last child takes over its path, so only forks are copied, into paths that have died.
    fn adopt(&mut self, children: &[Child]) {
        let mut heirs = vec![0u8; self.marches.len()];
        children.iter().for_each(|child| heirs[child.parent] += 1);
        let mut parents = std::mem::take(&mut self.marches);
        let dead = parents.iter_mut().zip(&heirs).filter(|(_, heirs)| **heirs == 0);
        let mut spare: Vec<Vec<u16>> = dead.map(|(march, _)| std::mem::take(&mut march.1)).collect();
        self.marches.reserve(children.len());
        for (entry, child) in children.iter().enumerate() {
            heirs[child.parent] -= 1;
            let mut path = if heirs[child.parent] == 0 {
                std::mem::take(&mut parents[child.parent].1)
            } else {
                let mut path = spare.pop().unwrap_or_default();
                path.clone_from(&parents[child.parent].1);
                path
            };
            path.push(entry as u16);
            self.marches.push((child.cost, path));
        }
        self.tables.push(children.iter().map(|child| child.position).collect());
    }

    /// The cheapest march, as far as it has come.
    fn cheapest(&self, plan: &Plan) -> Option<Vec<Point>> {
        let best = self.marches.iter().min_by(|one, other| one.0.total_cmp(&other.0))?;
        let mut shape = self.committed.clone();
        for (open, (table, &entry)) in self.tables.iter().zip(&best.1).enumerate() {
            shape[plan.vertex(self.first_open + open)] = table[usize::from(entry)];
        }
        Some(shape)
    }

    fn commit(&mut self, plan: &Plan, steps: usize) {
        let Some(best) = self.marches.iter().min_by(|one, other| one.0.total_cmp(&other.0)) else { return };
        let kept = best.1[..steps].to_vec();
        for (open, (table, &entry)) in self.tables.drain(..steps).zip(&kept).enumerate() {
            self.committed[plan.vertex(self.first_open + open)] = table[usize::from(entry)];
        }
        let indexed = self.index_tables.drain(..steps.min(self.index_tables.len())).zip(&kept);
        self.committed_index.extend(indexed.map(|(table, &entry)| table[usize::from(entry)]));
        self.first_open += steps;
        self.marches.retain_mut(|march| march.1.drain(..steps).eq(kept.iter().copied()));
    }
}

impl<'a> Beam<'a> {
    pub fn new(plan: &'a Plan, objective: &'a Objective<'a>, width: usize) -> Self {
        let framework = plan.framework();
        let slack = if plan.checks() == 0 {
            framework.allowed_error()
        } else {
            (SLACK_PER_TOLERANCE * framework.tolerance()).max(LEAST_SLACK)
        };
        Self { plan, objective, width, forced: &[], slack, misfit_cost: 0.0, lottery: None, barred: &[] }
    }

    /// Up to `keep` shapes, cheapest first. Steps before `from` stay as they are in `start`.
    pub fn run(&self, start: Vec<Point>, from: usize, keep: usize, control: &Control) -> Harvest {
        let plan = self.plan;
        let width = self.width.clamp(1, usize::from(u16::MAX));
        let pruner = Pruner::new(plan);
        let Some(committed_index) =
            pruner.as_ref().map_or(Some(Vec::new()), |pruner| pruner.index(&start, from, control))
        else {
            return Harvest::default();
        };
        let tables = Vec::new();
        let index_tables = Vec::new();
        let marches = vec![(0.0, Vec::new())];
        let mut front = Front { committed: start, first_open: from, tables, marches, committed_index, index_tables };
        let mut children = Vec::new();
        let mut thinning = 0.0;
        let mut lottery = self.lottery.map(rand_pcg::Pcg64::seed_from_u64);
        for step in from..plan.len() {
            children.clear();
            control.spend(work::BEAM_STEP * front.marches.len() as u64);
            (0..front.marches.len()).for_each(|parent| self.expand(&front, parent, step, &mut children));

            if let Some(random) = &mut lottery {
                children.iter_mut().for_each(|child: &mut Child| child.cost = random.random());
            }
            if let Some(pruner) = &pruner {
                let born = children.len();
                thinning += (born as f64 / front.prune((plan, pruner), &mut children, width, control) as f64).log10();
            } else if children.len() > width {
                thinning += (children.len() as f64 / width as f64).log10();
                children.select_nth_unstable_by(width, |one, other| one.cost.total_cmp(&other.cost));
                children.truncate(width);
            }
            if children.is_empty() {
                return Harvest { dead_end: front.cheapest(plan).map(|shape| (step, shape)), ..Harvest::default() };
            }
            if step % LOOK_EVERY == 0 && control.should_stop() {
                return Harvest::default();
            }
            front.adopt(&children);
            if front.tables.len() == HORIZON {
                let before = front.marches.len();
                front.commit(plan, HORIZON / 2);
                thinning += (before as f64 / front.marches.len() as f64).log10();
            }
        }
        front.marches.sort_by(|one, other| one.0.total_cmp(&other.0));
        let shape =
            |path: &[u16]| (0..front.committed.len()).map(|vertex| front.position(plan, path, vertex)).collect();
        let shapes = front.marches.iter().take(keep).map(|march| shape(&march.1)).collect();
        Harvest { shapes, survivors: front.marches.len(), thinning, dead_end: None }
    }

    fn expand(&self, front: &Front, parent: usize, step: usize, children: &mut Vec<Child>) {
        let placed = |vertex: usize| front.position(self.plan, &front.marches[parent].1, vertex);
        let sphere =
            |link: &Link| Sphere::new(placed(link.vertex()), self.plan.framework().edges()[link.edge()].length);
        match self.plan.references(step) {
            // With their number known, the usual three stay in registers.
            [a, b, c] => self.branch(front, (parent, step), &[sphere(a), sphere(b), sphere(c)], children),
            _ => self.branch(front, (parent, step), &self.plan.spheres(step, placed), children),
        }
    }

    #[inline(always)]
    fn branch(&self, front: &Front, (parent, step): (usize, usize), spheres: &[Sphere], children: &mut Vec<Child>) {
        let (so_far, path) = &front.marches[parent];
        let placed = |vertex: usize| front.position(self.plan, path, vertex);
        let Some(met @ Step { meeting, reach }) = Step::of(spheres) else { return };
        if met.height() < -WIDE_MISS - WIDE_MISS_PER_SLACK * self.slack {
            return;
        }
        let sides = met.places(ROUND_OFF).sides();
        let mut options = [(Point::zeros(), 0.0); 2];
        let mut count = 0;
        for &side in sides.iter().filter(|&&side| allows(self.forced, step, side)) {
            let position = placement::place(&meeting, side, spheres);
            let fits_by_construction = spheres.len() == 3 && side != Side::Level;
            let misfit = if fits_by_construction { 0.0 } else { placement::misfit(&position, spheres) / reach };
            let repeats =
                !fits_by_construction && count == 1 && (options[0].0 - position).norm() < (SAME_POINT + misfit) * reach;
            let is_barred = self
                .barred
                .get(step)
                .is_some_and(|barred| barred.iter().any(|place| (place - position).norm() < BARRED * reach));
            if misfit <= self.slack && !repeats && !is_barred {
                options[count] = (position, so_far + self.misfit_cost * misfit * misfit);
                count += 1;
            }
        }
        self.objective.charge(step, self.plan.vertex(step), &mut options[..count], placed);
        options[..count].iter().for_each(|&(position, cost)| children.push(Child { cost, parent, position }));
    }
}
