//! Giving a scene a unit and a real size.

use crate::document::State;
use crate::document::edit::refusal::Refusal;
use crate::geometry::Point;
use crate::io::Scene;
use crate::make::units::Unit;
use crate::model::Embedding;

impl State {
    /// The same shape, with the longest side of its bounding box this long.
    pub(in crate::document) fn with_size(&self, size: f64) -> Result<Self, Refusal> {
        let factor = size / self.extent();
        if !(factor > 0.0 && factor.is_finite()) {
            return Err(Refusal::NoSize);
        }
        Ok(self.resized(self.scene_with(self.framework().clone()).scaled(factor)?, factor))
    }

    pub(in crate::document) fn with_unit(&self, unit: Option<Unit>) -> Result<Self, Refusal> {
        let factor = self.scene.unit.zip(unit).map_or(1.0, |(old, new)| old.millimetres() / new.millimetres());
        Ok(self.resized(self.scene_with(self.framework().clone()).in_unit(unit)?, factor))
    }

    fn resized(&self, scene: Scene, factor: f64) -> Self {
        let shape = Embedding::new(
            &scene.framework,
            self.positions().iter().map(|point| point * factor).collect::<Vec<Point>>(),
        );
        Self {
            notes: self.notes.clone(),
            suspects: self.suspects.clone(),
            ..Self::showing(scene, shape, self.standing)
        }
    }
}
