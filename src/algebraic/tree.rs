//! The roots that have been proved, with one level for each part. A root hangs from the root of the earlier parts that it stands on.

use super::arithmetic::ball::{Ball, excludes_zero, value};
use super::arithmetic::complex::{self, C64, Complex};
use super::arithmetic::digits::Digits;
use super::arithmetic::double_double::DoubleDouble;
use super::arithmetic::fixed_point::FixedPoint;
use super::bounds::plan::Plan;
use super::constants::Constants;
use super::krawczyk::{Enclosure, Prover};
use crate::geometry::space::Place;
use crate::model::{Embedding, Framework};
use std::sync::OnceLock;

/// In mean lengths, squared: a root that misses an extra edge by less is kept, for a fit to decide.
const EXTRA_EDGE: f64 = 1e-6;

#[derive(Clone, Debug)]
pub struct Root {
    /// Its place in the level before.
    pub parent: usize,
    pub enclosure: Enclosure<DoubleDouble>,
    /// A smaller one, if this root or one under it took more digits to prove.
    pub fine: OnceLock<Option<Box<Enclosure<FixedPoint>>>>,
    /// Proved, as is the opposite.
    pub is_real: bool,
    /// In mean lengths: how far it and those above it are from real.
    pub off_real: f64,
    /// It is proved to break an extra edge.
    pub is_ruled_out: bool,
}

pub struct Tree {
    pub plan: Plan,
    pub levels: Vec<Vec<Root>>,
    pub constants: Constants<DoubleDouble>,
    fine_constants: Constants<FixedPoint>,
}

impl Tree {
    pub fn new(plan: Plan) -> Self {
        Self {
            constants: Constants::new(&plan.system),
            fine_constants: Constants::new(&plan.system),
            levels: Vec::new(),
            plan,
        }
    }

    /// Every coordinate, as far as the root of this `index` in the last level and those above it place them.
    fn coordinates(&self, mut index: usize) -> Vec<Complex<Ball<DoubleDouble>>> {
        let mut coordinates = self.constants.fixed.clone();
        for (depth, level) in self.levels.iter().enumerate().rev() {
            self.place(depth, &level[index].enclosure, &mut coordinates);
            index = level[index].parent;
        }
        coordinates
    }

    pub fn values(&self, index: usize) -> Vec<C64> {
        self.coordinates(index).into_iter().map(value).collect()
    }

    fn place<M: Digits>(&self, depth: usize, enclosure: &Enclosure<M>, coordinates: &mut [Complex<Ball<M>>]) {
        self.plan.stages[depth]
            .part
            .unknowns
            .iter()
            .zip(enclosure.balls())
            .for_each(|(&unknown, ball)| coordinates[unknown] = ball);
    }

    fn prover<'a, M>(
        &'a self,
        depth: usize,
        constants: &'a Constants<M>,
        coordinates: Vec<Complex<Ball<M>>>,
    ) -> Prover<'a, M> {
        Prover { system: &self.plan.system, part: &self.plan.stages[depth].part, constants, coordinates }
    }

    /// The coordinates with more digits, for a root in the last of so many `levels`. Each root above is proved again for that.
    fn fine_coordinates(&self, levels: usize, index: usize) -> Option<Vec<Complex<Ball<FixedPoint>>>> {
        let Some(depth) = levels.checked_sub(1) else { return Some(self.fine_constants.fixed.clone()) };
        let root = &self.levels[depth][index];
        let mut coordinates = self.fine_coordinates(depth, root.parent)?;
        let fine = root.fine.get_or_init(|| {
            let guess: Vec<C64> = root.enclosure.balls().map(value).collect();
            let (fine, is_real) =
                self.prover(depth, &self.fine_constants, coordinates.clone()).prove(&guess, root.is_real)?;
            (is_real == root.is_real && fine.is_within(&root.enclosure)).then(|| fine.into())
        });
        self.place(depth, fine.as_ref()?, &mut coordinates);
        Some(coordinates)
    }

    /// The root of the next part near the `guess`, under this `parent`. More digits are used only if it `may_take_long`.
    pub fn proved(&self, parent: usize, guess: &[C64], may_take_long: bool) -> Option<Root> {
        let system = &self.plan.system;
        let depth = self.levels.len();
        let part = &self.plan.stages[depth].part;
        let above = self.levels.last().map(|level| &level[parent]);
        let is_base_real = above.is_none_or(|above| above.is_real);
        let mut coordinates = self.coordinates(parent);
        let (enclosure, is_real, fine) =
            match self.prover(depth, &self.constants, coordinates.clone()).prove(guess, is_base_real) {
                Some((enclosure, is_real)) => (enclosure, is_real, OnceLock::new()),
                None if !may_take_long => return None,
                None => {
                    let prover = self.prover(depth, &self.fine_constants, self.fine_coordinates(depth, parent)?);
                    let (fine, is_real) = prover.prove(guess, is_base_real)?;
                    (fine.converted(), is_real, Some(Box::new(fine)).into())
                }
            };
        self.place(depth, &enclosure, &mut coordinates);
        let is_broken = |miss: Complex<Ball<_>>| {
            complex::modulus_bound(value(miss)) > EXTRA_EDGE * system.scale.powi(2) && excludes_zero(miss)
        };
        let is_ruled_out =
            part.checks.iter().any(|check| is_broken(self.constants.residual(system, check, &coordinates)));
        let off = |(&unknown, own): (&usize, C64)| if system.is_imaginary(unknown) { own.re } else { own.im };
        let offs = part.unknowns.iter().zip(enclosure.balls().map(value)).map(|own| off(own).abs() / system.scale);
        let off_real = offs.fold(above.map_or(0.0, |above| above.off_real), f64::max);
        Some(Root { parent, enclosure, fine, is_real, off_real, is_ruled_out })
    }

    /// The whole roots that no extra edge rules out, each with its number. With nothing unknown there is one, which is `None`.
    fn leaves(&self) -> Vec<(usize, Option<&Root>)> {
        let Some(level) = self.levels.last() else { return vec![(0, None)] };
        level.iter().map(Some).enumerate().filter(|leaf| leaf.1.is_some_and(|root| !root.is_ruled_out)).collect()
    }

    /// How many embeddings there are among the roots: the real ones, and all.
    pub fn counts(&self) -> [u64; 2] {
        let leaves = self.leaves();
        let real = leaves.iter().filter(|leaf| leaf.1.is_none_or(|root| root.is_real)).count();
        [real, leaves.len()].map(|count| count as u64 * self.plan.images())
    }

    /// The real embeddings, and the real parts of those that are this near to real. Each is followed by its mirror image.
    pub fn shapes<'a>(&'a self, framework: &'a Framework, nearness: f64) -> impl Iterator<Item = Embedding> + 'a {
        let system = &self.plan.system;
        let pins = framework.pinned_places();
        let on_pins = move |mut places: Vec<Place>| {
            pins.iter().for_each(|&(vertex, pin)| places[vertex] = pin);
            Embedding::in_space(framework, places)
        };
        let with_image = |(index, _)| {
            let own = self.values(index);
            let image = system.mirror().map(|axis| {
                let mut image = own.clone();
                image.iter_mut().skip(axis).step_by(system.width).for_each(|value| *value = -*value);
                image
            });
            [own].into_iter().chain(image).map(|coordinates| system.places(&coordinates))
        };
        let is_near = move |root: &Root| root.is_real || root.off_real < nearness;
        self.leaves().into_iter().filter(move |leaf| leaf.1.is_none_or(is_near)).flat_map(with_image).map(on_pins)
    }
}
