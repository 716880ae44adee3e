//! A framework as an elastic body that is pulled or driven, and the way that it comes to rest.
//!
//! Whatever rigid motions the pins leave are held by Eckart's conditions: the shape neither shifts nor turns on the whole. So a
//! force on a free body is balanced by its inertia, as in an aircraft's inertia relief, and deforms it.

use super::actuator::Setting;
use crate::Control;
use crate::energy::Patch;
use crate::energy::contact::Contact;
use crate::energy::coordinates::Coordinates;
use crate::energy::elastic::Elastic;
use crate::energy::folds::{Fold, FoldSpring, FoldSprings};
use crate::energy::rigid_motions::rigid_motions;
use crate::geometry::points::lerp;
use crate::geometry::{Point, farthest_apart};
use crate::model::Framework;
use crate::numerics::continuation::SharedMatrix;
use crate::numerics::minimise::Watch;
use crate::numerics::minimise::relaxation::{Relaxation, Rest};
use crate::numerics::potential::{Pair, Potential, Total, is_clear};
use crate::numerics::residuals::Residuals;
use crate::numerics::sparse::BlockMatrix;
use std::sync::Arc;

/// A fold's actuator is so many times stiffer than the bars around it, so that it holds its angle to a small part of their strain.
const ACTUATOR_STIFFNESS: f64 = 100.0;
/// The frames of a snap, or of springing back.
const SNAP_FRAMES: usize = 12;

pub struct Body {
    pub framework: Arc<Framework>,
    pub coordinates: Coordinates,
    /// The material, and the actuators that hold folds.
    pub energy: Pair<Elastic, FoldSprings>,
    /// It is idle until the body is [kept apart](Self::keep_apart).
    pub contact: Contact,
}

impl Body {
    /// The folds among the `settings` are held. The lengths are the framework's.
    pub fn new(framework: Arc<Framework>, settings: &[Setting]) -> Self {
        let patch = Patch::unpinned(&framework);
        let slots = patch.slots();
        let elastic = Elastic::new(&patch);
        let weight = (ACTUATOR_STIFFNESS * framework.unit_force() * framework.mean_length()).sqrt();
        let spring = |setting: &Setting| {
            let fold = Fold(slots.of_all(setting.drive.hinge(&framework)?)?);
            Some(FoldSpring { fold, angle: setting.value.to_radians(), weight })
        };
        let springs = FoldSprings { free: elastic.unknowns(), springs: settings.iter().filter_map(spring).collect() };
        let coordinates = Coordinates::of(&patch);
        Self { coordinates, energy: Pair(elastic, springs), contact: Contact::default(), framework: framework.clone() }
    }

    /// From these `points` on its faces press on each other, if crossing is ruled out.
    pub fn keep_apart(&mut self, points: &[Point]) {
        if self.framework.no_crossing() {
            self.contact = Contact::new(&Patch::unpinned(&self.framework), points);
        }
    }

    pub fn is_plate(&self) -> bool {
        self.energy.0.plate.is_some()
    }

    /// Makes the `matrix`, and has it keep the body's pose as it is at these `points`. `None` if nothing can move.
    pub fn hold_pose<'a>(
        &self,
        points: &[Point],
        matrix: &'a mut SharedMatrix,
        potential: &dyn Potential,
    ) -> Option<&'a mut BlockMatrix> {
        let matrix = matrix.of(potential, points)?;
        matrix.constrain(rigid_motions(&self.framework, &self.coordinates, points));
        Some(matrix)
    }

    /// Goes down to a minimum. The `matrix` must [hold the pose](Self::hold_pose).
    pub fn rest(&self, matrix: &mut BlockMatrix, points: &mut [Point], control: &Control, watch: Watch) -> Rest {
        let Pair(elastic, springs) = &self.energy;
        let allowed = self.framework.allowed_error();
        let is_unloaded = |points: &[Point]| springs.cost(points) <= allowed.powi(2) * self.framework.mean_length();
        let relaxation = Relaxation {
            potential: &Total(&[&self.energy, &self.contact]),
            is_plate: self.is_plate(),
            gauge: &|_| Vec::new(),
            is_ground_state: &|points| elastic.is_ground_state(points, allowed) && is_unloaded(points),
            target_cost: elastic.bars.round_off_cost(points),
            control,
        };
        relaxation.approach(matrix, points, watch);
        relaxation.rest(matrix, points, watch)
    }
}

/// Frames that go evenly along a minimiser's `iterates`, without the first and the last. Where the straight way between two would
/// cut through a `contact`, the iterates that went round it are frames too.
pub fn evenly_along(iterates: &[Vec<Point>], contact: &Contact) -> Vec<Vec<Point>> {
    let mut gone = vec![0.0];
    for pair in iterates.windows(2) {
        gone.push(gone[gone.len() - 1] + farthest_apart(&pair[0], &pair[1]));
    }
    let whole = gone[gone.len() - 1];
    if !whole.is_normal() {
        return Vec::new();
    }
    let mut frames = vec![iterates[0].clone()];
    let mut passed = 1;
    for index in 1..=SNAP_FRAMES {
        let wanted = (whole * index as f64 / SNAP_FRAMES as f64).min(whole);
        let after = gone.partition_point(|&distance| distance < wanted);
        let part = (wanted - gone[after - 1]) / (gone[after] - gone[after - 1]);
        let frame = lerp(&iterates[after - 1], &iterates[after], part);
        if !is_clear(contact, &frames[frames.len() - 1], &frame) {
            frames.extend_from_slice(&iterates[passed..after]);
        }
        frames.push(frame);
        passed = after;
    }
    frames.pop();
    frames.split_off(1)
}
