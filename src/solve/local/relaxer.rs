//! A framework's [relaxation](crate::numerics::minimise::relaxation) under its own elastic energy, with the steps noted.

use crate::Control;
use crate::energy::Patch;
use crate::energy::contact::Contact;
use crate::energy::elastic::Elastic;
use crate::energy::rigid_motions::gauge;
use crate::geometry::Point;
use crate::model::Framework;
use crate::numerics::minimise::relaxation::{Relaxation, Rest};
use crate::numerics::minimise::{Stop, Watch};
use crate::numerics::potential::{Potential, Total, hessian_pattern};
use crate::numerics::sparse::BlockMatrix;
use crate::solve::global::journal::{Journal, Stage};
use nalgebra::Matrix2;

/// Lends `work` the relaxation of a `material`, with `others` acting on it too.
///
/// A truss that keeps its lengths to `allowed_strain`, and on which nothing else acts, is at rest.
pub fn with_relaxation<T>(
    material: &Elastic,
    others: &[&dyn Potential],
    allowed_strain: f64,
    near: &[Point],
    control: &Control,
    work: impl FnOnce(Relaxation) -> T,
) -> T {
    let terms = [&[material as &dyn Potential], others].concat();
    let total = Total(&terms);
    let is_plate = material.plate.is_some();
    let has_gauge = material.bars.packing.0.is_ordinary();
    work(Relaxation {
        potential: if others.is_empty() { material } else { &total },
        is_plate,
        gauge: &|points| if has_gauge { gauge(points, material.unknowns()) } else { Vec::new() },
        is_ground_state: &|points| others.is_empty() && material.is_ground_state(points, allowed_strain),
        target_cost: material.bars.round_off_cost(near),
        control,
    })
}

pub struct Relaxer<'a> {
    patch: Patch<'a>,
    elastic: Elastic,
    contact: Contact,
    matrix: BlockMatrix,
}

impl<'a> Relaxer<'a> {
    /// `None` if nothing is free to move, or without memory.
    pub fn new(framework: &'a Framework, shape: &[Point]) -> Option<Self> {
        let patch = Patch::unpinned(framework);
        Self::of(Elastic::new(&patch), patch, shape)
    }

    /// The same for a framework that is not a plate itself, taken as one of this `thickness`.
    pub fn of_plate(framework: &'a Framework, thickness: f64, shape: &[Point]) -> Option<Self> {
        let patch = Patch::unpinned(framework);
        Self::of(Elastic::of_plate(&patch, thickness), patch, shape)
    }

    fn of(elastic: Elastic, patch: Patch<'a>, shape: &[Point]) -> Option<Self> {
        if patch.free() == 0 {
            return None;
        }
        let matrix = hessian_pattern(&elastic, &patch.gather(shape))?;
        Some(Self { patch, elastic, contact: Contact::default(), matrix })
    }

    /// From this `shape` on its faces press on each other, if crossing is ruled out.
    #[must_use]
    pub fn keeping_apart(self, shape: &[Point]) -> Self {
        Self { contact: Contact::new(&self.patch, &self.patch.gather(shape)), ..self }
    }

    pub fn set_thickness(&mut self, thickness: f64) {
        self.elastic.plate.iter_mut().for_each(|plate| plate.thickness = thickness);
    }

    pub fn set_natural_curvatures(&mut self, of_face: impl Fn(usize) -> Matrix2<f64>) {
        self.elastic.plate.iter_mut().for_each(|plate| plate.set_natural_curvatures(&of_face));
    }

    pub fn energy(&self, shape: &[Point]) -> f64 {
        self.elastic.value(&self.patch.gather(shape))
    }

    /// Goes most of the way down, with the `guide` added if there is one.
    pub fn approach(&mut self, shape: &mut [Point], guide: Option<&dyn Potential>, journal: &mut Journal) -> Stop {
        self.run(shape, guide.as_slice(), journal, |relaxation, matrix, local, watch| {
            relaxation.approach(matrix, local, watch)
        })
    }

    /// Goes down to a minimum, from a start that is near one or near a saddle.
    pub fn rest(&mut self, shape: &mut [Point], journal: &mut Journal) -> Rest {
        self.run(shape, &[], journal, |relaxation, matrix, local, watch| relaxation.rest(matrix, local, watch))
    }

    fn run<T>(
        &mut self,
        shape: &mut [Point],
        others: &[&dyn Potential],
        journal: &mut Journal,
        work: impl FnOnce(Relaxation, &mut BlockMatrix, &mut [Point], Watch) -> T,
    ) -> T {
        let stage = if self.elastic.plate.is_some() { Stage::Thinning } else { Stage::Fitting };
        let allowed = self.patch.framework().allowed_error();
        let control = journal.control;
        let near = self.patch.gather(shape);
        let others: Vec<&dyn Potential> = others.iter().copied().chain(self.contact.unless_idle()).collect();
        with_relaxation(&self.elastic, &others, allowed, &near, control, |relaxation| {
            journal.watch(stage, &self.patch, shape, |local, watch| work(relaxation, &mut self.matrix, local, watch))
        })
    }
}
