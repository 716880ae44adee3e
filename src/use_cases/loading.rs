//! Giving a structure a material and loads, following it as it is loaded, and writing what comes of that.

use super::opening;
use crate::Control;
use crate::document::explore::album;
use crate::document::explore::reel::Reel;
use crate::document::{Refusal, State};
use crate::geometry::{Point, size};
use crate::io::loading::{opensees, tables};
use crate::io::{self, Fault, FileError, Scene};
use crate::model::{Edge, EdgeId, Embedding, Framework, Loading, Mechanics, Stock};
use crate::motion::loading::arc_length::{self, Course};
use crate::motion::loading::path::{CriticalKind, Equilibrium, LoadPath, PathWatch};
use crate::motion::loading::{forces, imperfection, press};
use crate::picture::vector::load_curve;
use crate::solve::conditions::parting::clear_start;
use crate::wording::loading;
use crate::wording::solving;
use std::path::Path;
use std::sync::Arc;

/// In m/s².
const GRAVITY: f64 = 9.80665;

/// How a structure is loaded. By default that is as its scene says, or else up to a factor of 1 or a little past its first
/// critical point, along the path that it starts on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
#[deny(missing_docs)]
pub struct LoadOptions {
    /// How far to load it, in place of what the scene says.
    pub loading: Option<Loading>,
    /// Leaves the path for the branch at the bifurcation of this number, counted from 1.
    pub branch: Option<usize>,
    /// Builds the structure with its first critical mode in it, which moves a vertex by at most this length.
    pub imperfection: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct Loaded {
    /// The scene that was loaded.
    pub scene: Scene,
    pub path: LoadPath,
    /// With an imperfection: the peak force without it.
    pub perfect_peak: Option<f64>,
    pub remarks: Vec<String>,
}

pub fn with_stock(scene: Scene, stock: Stock) -> Result<Scene, Refusal> {
    let mechanics = Mechanics { stock, ..scene.framework.mechanics().clone() };
    Ok(scene.with_mechanics(mechanics)?)
}

/// Changes to what acts on a structure. A list that is given replaces the scene's.
#[derive(Default)]
pub struct Actions<'a> {
    pub forces: Option<&'a [(usize, [f64; 3])]>,
    /// Each with a direction in which it is held. A vertex may come several times.
    pub rollers: Option<&'a [(usize, [f64; 3])]>,
    pub own_weight: Option<bool>,
}

pub fn with_actions(scene: Scene, actions: &Actions) -> Result<Scene, Refusal> {
    let mut mechanics = scene.framework.mechanics().clone();
    if let Some(forces) = actions.forces {
        mechanics.loads.clear();
        forces.iter().for_each(|&(vertex, force)| *mechanics.loads.entry(vertex).or_default() += Point::from(force));
    }
    if let Some(rollers) = actions.rollers {
        mechanics.rollers.clear();
        rollers.iter().for_each(|&(vertex, held)| mechanics.rollers.entry(vertex).or_default().push(held.into()));
    }
    if let Some(own_weight) = actions.own_weight {
        mechanics.gravity = own_weight.then(|| mechanics.gravity.unwrap_or_else(|| gravity(&scene)));
    }
    Ok(scene.with_mechanics(mechanics)?)
}

/// The unit vector that points down in the scene's view.
pub fn down(scene: &Scene) -> Point {
    if scene.view.is_y_up() || scene.framework.dimension() < 3 { -Point::y() } else { -Point::z() }
}

pub fn gravity(scene: &Scene) -> Point {
    down(scene) * GRAVITY
}

/// The scene in the shape that it is loaded from. A saved one is taken even if it does not keep the lengths, as a prestressed
/// structure's does not.
pub fn start(scene: Scene, control: &Control) -> Result<State, Refusal> {
    match scene.saved_shape() {
        Some(shape) => Ok(State::resting(scene, shape)),
        None => opening::shaped(scene, control),
    }
}

/// The scene in the form that its struts and cables take, from its own shape or else the one that fits them best.
pub fn find_form(scene: Scene, control: &Control) -> Result<State, Refusal> {
    let shape = scene.given_shape().unwrap_or_else(|| State::open(scene.clone(), control).shape);
    State::formed(scene, &shape, control)
}

/// A path that ends early is no refusal: it has its frames, and says why.
pub fn load(state: &State, options: &LoadOptions, control: &Control, watch: PathWatch) -> Result<Loaded, Refusal> {
    if !state.can_be_handled() {
        return Err(Refusal::NothingToHandle);
    }
    let mechanics = state.framework().mechanics();
    let scene = state.scene.clone().saved_in(Some(&state.shape)).with_mechanics(mechanics.clone())?;
    let (start, tangle) = clear_start(&scene.framework, &state.shape, control);
    let given = options.loading.or(mechanics.loading);
    let loading = given.map_or_else(|| usual_loading(&scene.framework, &start, control), Ok)?;
    options.check(loading)?;
    let units = scene.units();
    let follow = |framework: &Arc<Framework>, shape, stops_at_critical: bool, watch: PathWatch| match loading {
        Loading::Until(until) => arc_length::follow(
            framework,
            shape,
            Course { until, branch: options.branch, stops_at_critical },
            control,
            watch,
        ),
        Loading::Press(distance) => press::follow(framework, shape, distance, control, watch),
    };

    let mut remarks: Vec<String> =
        tangle.iter().map(|tangle| solving::tangle(tangle, scene.framework.names())).collect();
    let mut perfect_peak = None;
    let path = match options.imperfection.filter(|&amplitude| amplitude != 0.0) {
        None => follow(&scene.framework, &start, false, watch)?,
        Some(amplitude) => {
            let perfect = follow(&scene.framework, &start, true, &mut |_| {})?;
            let (built, shape) = imperfection::built_with(&perfect, amplitude).ok_or(Refusal::NoMode)??;
            let change = largest_change(&scene.framework, &built);
            let path = follow(&built.into(), &shape, false, watch)?;
            perfect_peak = perfect.peak().map(|frame| perfect.frames[frame].force);
            remarks.extend(perfect_peak.map(|peak| loading::imperfection(&path, amplitude, peak, change, units)));
            path
        }
    };
    if let Some(wanted) = options.branch.filter(|_| path.branched_at.is_none()) {
        let found = path.critical.iter().filter(|point| point.kind == CriticalKind::Bifurcation).count();
        remarks.push(format!("The path has no bifurcation {wanted}: it meets {found}. So no branch was taken."));
    }
    remarks.extend(loading::warnings(&path, units));
    Ok(Loaded { scene, path, perfect_peak, remarks })
}

/// To the loads as they are given, or to a little past the first critical point if that comes well before.
fn usual_loading(framework: &Arc<Framework>, shape: &Embedding, control: &Control) -> Result<Loading, Refusal> {
    /// Far enough to show the other side of a snap, and near enough that the snap fills the curve.
    const PAST: f64 = 1.3;
    let course = Course { until: 1.0, branch: None, stops_at_critical: true };
    let path = arc_length::follow(framework, shape, course, &control.quiet(), &mut |_| {})?;
    let past = path.critical.first().map_or(1.0, |point| rounded(PAST * point.factor));
    Ok(Loading::Until(if past > 0.0 { past.min(1.0) } else { 1.0 }))
}

/// To two figures.
fn rounded(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}

/// A force to begin with: downwards, and as large as the others, or else enough to move the structure visibly.
pub fn usual_force(scene: &Scene) -> Point {
    /// Of a bar that bore it alone.
    const STRAIN: f64 = 0.02;
    let framework = &scene.framework;
    let springs = framework.springs();
    let moments: f64 = springs.hinges.iter().map(|spring| spring.stiffness).sum();
    let by_hinges = (moments > 0.0 && framework.spare_edges() < 0)
        .then(|| moments / springs.hinges.len() as f64 / framework.mean_length());
    let largest = framework.mechanics().loads.values().map(Point::norm).reduce(f64::max).filter(|&size| size > 0.0);
    down(scene) * largest.unwrap_or_else(|| rounded(by_hinges.unwrap_or(STRAIN * springs.force_unit)))
}

/// A distance to begin pressing by.
pub fn usual_press(state: &State) -> f64 {
    /// Of the shape's size.
    const PART: f64 = 0.1;
    rounded(PART * size(state.positions()))
}

/// The most that any length of one framework differs from the other's, as a fraction.
fn largest_change(from: &Framework, to: &Framework) -> f64 {
    let greatest = |edge: &Edge| edge.length + edge.slack;
    let changes = from.edges().iter().zip(to.edges()).map(|(old, new)| (greatest(new) / greatest(old) - 1.0).abs());
    changes.fold(0.0, f64::max)
}

impl LoadOptions {
    fn check(&self, loading: Loading) -> Result<(), Refusal> {
        let is_press = matches!(loading, Loading::Press(_));
        let rules = [
            ((1e-30..=1e30).contains(&loading.goal()), "the factor or the distance to load to", "a positive number"),
            (self.imperfection.is_none_or(f64::is_finite), "the imperfection", "a finite length"),
            (self.branch != Some(0), "the number of the branch", "1 or more"),
            (
                !is_press || (self.branch.is_none() && self.imperfection.is_none()),
                "a branch or an imperfection",
                "asked of a load, since a press buckles by itself",
            ),
        ];
        let broken = rules.into_iter().find(|rule| !rule.0);
        broken.map_or(Ok(()), |(_, what, rule)| Err(Refusal::OutOfRange { what, rule }))
    }
}

/// Each edge's force in a frame, positive in tension.
pub fn tensions(path: &LoadPath, frame: &Equilibrium) -> Vec<f64> {
    forces::tensions(&path.framework, &frame.shape)
}

/// The edges that are pulled and pushed hardest in a frame, if any is, each with its tension.
pub fn extremes(path: &LoadPath, frame: &Equilibrium) -> [Option<(EdgeId, f64)>; 2] {
    let tensions = tensions(path, frame);
    [1.0, -1.0].map(|sign: f64| {
        let hardest =
            (0..tensions.len()).max_by(|&one, &other| (sign * tensions[one]).total_cmp(&(sign * tensions[other])));
        hardest.map(|edge| (EdgeId(edge), tensions[edge])).filter(|entry| sign * entry.1 > 0.0)
    })
}

/// Refuses a name that no curve can have.
pub fn check_curve(file: &Path) -> Result<(), FileError> {
    let is_known = ["csv", "svg"].contains(&io::extension(file).as_str());
    is_known.then_some(()).ok_or_else(|| Fault::new("a curve's name must end in .csv or .svg").in_file(file))
}

impl Loaded {
    pub fn summary(&self) -> String {
        loading::summary(&self.path, self.scene.units())
    }

    /// Why it ends short of its goal, if it does.
    pub fn halt(&self) -> Option<String> {
        loading::halt(&self.path, self.scene.units())
    }

    pub fn reel(&self) -> Reel {
        Reel::load(&self.path, self.scene.units())
    }

    pub fn write_curve(&self, file: &Path) -> Result<(), FileError> {
        check_curve(file)?;
        let write = if io::extension(file) == "svg" { load_curve::write } else { tables::write_curve };
        io::write_atomically(file, |out| write(out, &self.path, self.scene.units()))
    }

    pub fn write_forces(&self, file: &Path, frame: &Equilibrium) -> Result<(), FileError> {
        io::write_atomically(file, |out| tables::write_forces(out, &self.path, frame, self.scene.units()))
    }

    pub fn write_frames(&self, folder: &Path) -> Result<(), FileError> {
        album::write_load_frames(folder, &self.scene, &self.path)
    }

    /// Gives sentences on what the script could not hold.
    pub fn write_opensees(&self, file: &Path) -> Result<Vec<String>, FileError> {
        io::write_atomically(file, |out| opensees::write(out, &self.path))?;
        Ok(opensees::omissions(&self.path))
    }
}
