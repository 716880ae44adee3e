//! Finding the roots of a whole framework, one part after another.
//!
//! Under each root of the earlier parts, the next part's roots are found and proved. If they are as many as its bound allows, there
//! is no other, not even a motion. Only a real root can have real ones under it, so a large tree is followed under those alone.

use super::arithmetic::ball::value;
use super::arithmetic::complex::C64;
use super::bounds::plan::{MOST_ROOTS, Plan, Stage};
use super::homotopy::family::Family;
use super::homotopy::tracker::{End, step_work};
use super::homotopy::{carrying, monodromy};
use super::symmetry::{NEAR, RootSet, size};
use super::tree::{Root, Tree};
use crate::{Control, work};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Up to this bound, the tree is also followed under roots that are not real, which counts the complex ones.
const MOST_COMPLEX: u64 = 1 << 17;
/// So many paths are one job, where each root of the earlier parts has few.
const PATHS_IN_A_JOB: usize = 512;
/// A search that is stopped has this much more work, to finish some of the roots that it has.
const GRACE: u64 = 600 * work::MILLION;
/// A path that ends with less of its line left has come to the true lengths. If it is this many mean lengths out, it is at infinity.
const AT_THE_END: f64 = 1e-6;
const FAR: f64 = 300.0;
/// Over their size: paths to one multiple root end this near each other.
const SAME_SINGULARITY: f64 = 1e-2;
/// How many paths monodromy follows for each root, how many steps each takes, and the work of proving one unknown of one root.
const PATHS_PER_ROOT: u64 = 6;
const STEPS_PER_PATH: u64 = 50;
const PROOF_PER_UNKNOWN: u64 = 4000;

/// The paths that came to no root that could be proved, by why.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Losses {
    pub at_infinity: usize,
    /// Several came to one point.
    pub multiple: usize,
    /// It came alone to a singular point, which is then on a curve of roots.
    pub on_a_curve: usize,
    /// It could not be followed, or its root could not be told from another's.
    pub lost: usize,
}

impl std::ops::AddAssign for Losses {
    fn add_assign(&mut self, other: Self) {
        self.at_infinity += other.at_infinity;
        self.multiple += other.multiple;
        self.on_a_curve += other.on_a_curve;
        self.lost += other.lost;
    }
}

/// What is known of one kind of root: the real ones, or all.
#[derive(Clone, Copy, Debug, Default)]
pub struct Coverage {
    pub losses: Losses,
    /// Some part has fewer proved roots than its bound.
    pub is_short: bool,
}

pub struct Roots {
    pub tree: Tree,
    pub real: Coverage,
    /// `None` if only real roots were followed.
    pub complex: Option<Coverage>,
    pub was_stopped: bool,
    /// Some level had more branches than are followed.
    pub was_cut: bool,
}

/// What a search is for.
#[derive(Clone, Copy)]
pub enum Purpose {
    /// As much as can be proved, even if it is stopped.
    Proof,
    /// The roots that are this near to real, in mean lengths.
    Shapes(f64),
}

/// About how much work finding the real roots takes, if all of them are.
pub fn estimated_work(plan: &Plan) -> u64 {
    let mut branches = 1u64;
    let mut sum = 0u64;
    for stage in &plan.stages {
        let path = STEPS_PER_PATH * step_work(&Family::new(&plan.system, &stage.part));
        let root = path + PROOF_PER_UNKNOWN * stage.part.unknowns.len() as u64;
        branches *= stage.most_kept() as u64;
        sum = sum
            .saturating_add(PATHS_PER_ROOT * path * stage.most_kept() as u64)
            .saturating_add(root.saturating_mul(branches));
    }
    sum
}

impl Roots {
    pub fn find(plan: Plan, purpose: Purpose, control: &Control) -> Self {
        let is_one_part =
            plan.stages.last().is_some_and(|last| last.most_kept() as u64 * plan.images() == plan.bound());
        let follows_all = matches!(purpose, Purpose::Proof) && (plan.bound() <= MOST_COMPLEX || is_one_part);
        let complex = follows_all.then(Coverage::default);
        let mut roots =
            Self { tree: Tree::new(plan), real: Coverage::default(), complex, was_stopped: false, was_cut: false };
        for stage in roots.tree.plan.stages.clone() {
            roots.add_level(&stage, purpose, control);
        }
        roots
    }

    /// The roots of the last level that are to be followed, or before the first level the one way to have nothing.
    fn branches(&self, purpose: Purpose) -> Vec<usize> {
        let Some(level) = self.tree.levels.last() else { return vec![0] };
        let is_wanted = |root: &Root| match purpose {
            Purpose::Proof => root.is_real || (self.complex.is_some() && !self.was_stopped),
            Purpose::Shapes(nearness) => root.off_real <= nearness,
        };
        (0..level.len()).filter(|&index| is_wanted(&level[index]) && !level[index].is_ruled_out).collect()
    }

    fn add_level(&mut self, stage: &Stage, purpose: Purpose, control: &Control) {
        /// Of a level's progress, in percent.
        const MONODROMY: usize = 75;
        let mut parents = self.branches(purpose);
        let most = stage.most_kept();
        let room = (MOST_ROOTS as usize / most).max(1);
        self.was_cut |= parents.len() > room;
        parents.truncate(room);
        if parents.is_empty() {
            return self.tree.levels.push(Vec::new());
        }
        let stages = self.tree.plan.stages.len() as u64;
        let going_on = || match purpose {
            Purpose::Proof if control.should_stop() => Control::default().budgeted(GRACE / stages.isqrt()),
            _ => control.quiet(),
        };

        let family = Family::new(&self.tree.plan.system, &stage.part);
        let generic =
            monodromy::solve(&family, most, &going_on(), &|found| control.report(MONODROMY * found / most, 100));
        let carrying = going_on();
        let done = AtomicUsize::new(0);
        let under = |parents_of_job: &[usize]| {
            let target = |&parent: &usize| family.actual(&self.tree.constants, &self.tree.values(parent));
            let targets: Vec<_> = parents_of_job.iter().map(target).collect();
            let ends = carrying::carry(&family, &generic, &targets, &carrying);
            let children = |(&parent, ends): (&usize, &Vec<_>)| self.proved(&family, parent, ends, &carrying);
            let all: Vec<_> = parents_of_job.iter().zip(&ends).map(children).collect();
            let finished = done.fetch_add(all.len(), Relaxed) + all.len();
            control.report(MONODROMY + (100 - MONODROMY) * finished / parents.len(), 100);
            all
        };
        let jobs = parents.par_chunks((PATHS_IN_A_JOB / generic.roots.len()).max(1));
        let families: Vec<(Vec<Root>, Losses)> =
            jobs.filter(|_| !carrying.should_stop()).flat_map_iter(under).collect();

        let is_whole = families.len() == parents.len() && families.iter().all(|own| own.0.len() == most);
        self.was_stopped |= control.should_stop() && (!is_whole || self.tree.levels.len() + 1 < stages as usize);
        for (&parent, (children, losses)) in parents.iter().zip(&families) {
            let is_real = matches!(purpose, Purpose::Shapes(_))
                || self.tree.levels.last().is_none_or(|level| level[parent].is_real);
            for coverage in is_real.then_some(&mut self.real).into_iter().chain(&mut self.complex) {
                coverage.losses += *losses;
                coverage.is_short |= children.len() != most;
            }
        }
        self.tree.levels.push(families.into_iter().flat_map(|own| own.0).collect());
    }

    /// The different roots that can be proved at the `ends` of the paths under one `parent`.
    fn proved(&self, family: &Family, parent: usize, ends: &[Option<End>], control: &Control) -> (Vec<Root>, Losses) {
        let ends: Vec<&End> = ends.iter().flatten().collect();
        let prove = |end: &&End| {
            let guess: Vec<C64> = family
                .part
                .unknowns
                .iter()
                .zip(&end.point)
                .map(|(&unknown, &own)| family.unscaled(unknown, own))
                .collect();
            control.spend(PROOF_PER_UNKNOWN * guess.len() as u64);
            self.tree.proved(parent, &guess, end.has_arrived && !control.should_stop())
        };
        let proofs: Vec<_> = ends.par_iter().with_min_len(16).map(prove).collect();
        let mirrors = &family.part.mirrors;
        let mut known = RootSet::new(mirrors);
        let mut roots: Vec<Root> = Vec::new();
        let mut singular = RootSet::new(mirrors);
        let mut arrivals = Vec::new();
        let mut losses = Losses::default();
        for (end, proof) in ends.into_iter().zip(proofs) {
            let Some(root) = proof else {
                match end.left <= AT_THE_END {
                    true if size(&end.point) > FAR => losses.at_infinity += 1,
                    true => {
                        singular.push(end.point.clone());
                        arrivals.push(end.has_arrived);
                    }
                    false => losses.lost += 1,
                }
                continue;
            };
            let centre = family.part.unknowns.iter().zip(root.enclosure.balls());
            let centre: Vec<C64> = centre.map(|(&unknown, ball)| family.scaled(unknown, value(ball))).collect();
            let is_apart = |other: usize| {
                mirrors.signs().iter().all(|signs| root.enclosure.is_apart_from(&roots[other].enclosure, signs))
            };
            if known.near(&centre, NEAR).all(is_apart) {
                known.push(centre);
                roots.push(root);
            } else {
                losses.lost += 1;
            }
        }
        for (point, has_arrived) in singular.points.iter().zip(arrivals) {
            let is_own_image = mirrors.gaps(point, point).skip(1).any(|gap| gap <= SAME_SINGULARITY);
            let is_shared = is_own_image || singular.near(point, SAME_SINGULARITY).nth(1).is_some();
            match () {
                () if is_shared => losses.multiple += 1,
                () if has_arrived => losses.lost += 1,
                () => losses.on_a_curve += 1,
            }
        }
        (roots, losses)
    }
}
