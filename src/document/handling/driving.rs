//! Fitting actuators, and driving them.

use crate::Control;
use crate::document::{Outcome, Refusal, State};
use crate::io::{Notice, Scene};
use crate::motion::actuator::{Actuator, Drive, Setting};
use crate::motion::driving::{self, Station};
use crate::solve::conditions::parting::clear_start;

impl State {
    fn check_drive(&self, drive: Drive, values: &[f64]) -> Result<(), Refusal> {
        let framework = self.framework();
        let ends = drive.ends();
        if let Some(vertex) = ends.into_iter().find(|&end| end >= framework.vertex_count()) {
            return Err(Refusal::NoSuchVertex(vertex.to_string()));
        }
        self.edge_index(ends)?;
        if !drive.fits(framework) {
            return Err(match drive {
                Drive::Bar(_) => Refusal::LengthBetweenPins,
                Drive::Fold(_) => Refusal::NoFoldToDrive(framework.names().edge(ends)),
            });
        }
        match drive {
            _ if values.iter().all(|&value| drive.allows(value)) => Ok(()),
            Drive::Bar(_) => Err(Refusal::OutOfRange { what: "a bar's length", rule: "a positive number" }),
            Drive::Fold(_) => Err(Refusal::OutOfRange { what: "a fold's angle", rule: "from -180 to 180 degrees" }),
        }
    }

    /// Adds the actuator to the `scene`, or changes the range of the one that is there.
    pub(in crate::document) fn fit_actuator(&self, scene: &mut Scene, actuator: Actuator) -> Result<(), Refusal> {
        self.check_drive(actuator.drive, &actuator.range)?;
        let actuator = Actuator { drive: actuator.drive.at(actuator.drive.ends()), ..actuator };
        match scene.actuators.iter_mut().find(|own| own.drive == actuator.drive) {
            Some(own) => *own = actuator,
            None => scene.actuators.push(actuator),
        }
        Ok(())
    }

    /// A shape that only this actuator held goes to where it rests without it.
    pub(in crate::document) fn without_actuator(
        &self,
        mut scene: Scene,
        drive: Drive,
        control: &Control,
    ) -> Result<Outcome, Refusal> {
        scene.actuators.retain(|own| own.drive != drive.at(drive.ends()));
        let freed = Self { scene: scene.with_framework(self.framework().clone()), ..self.clone() };
        if !self.is_strained() || freed.scene.can_rest_in(&self.shape) {
            return Ok(freed.into());
        }
        Ok(freed.driven(&[], 1, control)?.0.into())
    }

    /// The state once the `settings` are reached, with every other actuator holding still, and the shapes on the way after so
    /// many equal `parts`. What is driven becomes an actuator, if it is none yet.
    pub fn driven(
        &self,
        settings: &[Setting],
        parts: usize,
        control: &Control,
    ) -> Result<(Self, Vec<Station>), Refusal> {
        if !self.can_be_handled() {
            return Err(Refusal::NothingToHandle);
        }
        let framework = self.framework();
        let mut scene = self.scene.clone();
        let mut all = self.held_settings();
        for setting in settings {
            self.check_drive(setting.drive, &[setting.value])?;
            let drive = setting.drive.at(setting.drive.ends());
            match all.iter_mut().find(|own| own.drive == drive) {
                Some(own) => own.value = setting.value,
                None => {
                    scene
                        .actuators
                        .push(Actuator { drive, range: [drive.value(framework, &self.shape), setting.value] });
                    all.push(Setting { drive, ..*setting });
                }
            }
        }
        let (start, tangle) = clear_start(framework, &self.ready_to_move(control), control);
        scene.notices.extend(tangle.map(|tangle| Notice::Tangled(tangle, framework.names().clone())));
        let stations = driving::drive(framework, &start, &all, parts, control)?.ok_or(Refusal::Cancelled)?;
        let Some(Station { framework, shape, .. }) = stations.last() else { return Err(Refusal::Cancelled) };
        let scene = scene.with_framework(framework.clone());
        if !scene.can_rest_in(shape) {
            return Err(Refusal::NoRest);
        }
        Ok((self.at_rest_on(scene, shape.clone()), stations))
    }

    /// The same as an edit, which shows its snaps.
    pub(in crate::document) fn with_settings(
        &self,
        settings: &[Setting],
        control: &Control,
    ) -> Result<Outcome, Refusal> {
        let before = Self { scene: Scene { notices: Vec::new(), ..self.scene.clone() }, ..self.clone() };
        let (state, stations) = before.driven(settings, 1, control)?;
        let way: Vec<_> =
            stations.into_iter().filter(|station| station.is_snapping).map(|station| station.shape).collect();
        let mut outcome = Outcome { way, ..state.into() };
        if !outcome.way.is_empty() {
            outcome.message = format!("It snapped. {}", outcome.message).trim_end().into();
        }
        Ok(outcome)
    }
}
