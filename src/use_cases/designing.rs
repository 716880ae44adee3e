//! Designing lengths that several shapes share, and writing the result.

use super::opening::shaped;
use super::types::{Design, DesignGoal};
use crate::Control;
use crate::design::options::{DesignOptions, MOST_SHAPES, NoDesign};
use crate::design::tuning::Brief;
use crate::design::{flex, targets};
use crate::document::explore::album::Album;
use crate::document::explore::gallery::Entry;
use crate::document::{Feature, Refusal};
use crate::geometry::Point;
use crate::io::scene::Shape;
use crate::io::{self, FileError, Scene};
use crate::model::{Embedding, Framework};
use crate::solve::Plan;
use crate::solve::conditions::parting::clear_start;
use crate::wording::designing;
use std::path::Path;

#[derive(Clone, Debug)]
pub struct Designed {
    /// It is saved in the first shape, and keeps them all.
    pub scene: Scene,
    pub design: Design,
    /// For each shape, how far each vertex is from where it was wanted.
    pub moves: Vec<Vec<f64>>,
    /// How many turns and reflections were kept, if that was asked for.
    pub symmetries: Option<usize>,
    pub goal: Option<DesignGoal>,
    /// What came of it, the most important first.
    pub sentences: Vec<String>,
}

impl Designed {
    pub fn is_goal_met(&self) -> Option<bool> {
        self.goal.map(|goal| goal.is_met_by(&self.design.snaps[0]))
    }
}

/// [`design`] for the shapes of several scenes, of which the first gives the rest.
pub fn design_from(scenes: &[Scene], options: &DesignOptions, control: &Control) -> Result<Designed, Refusal> {
    let first = scenes.first().ok_or(NoDesign::ShapeCount(0))?;
    design(first, &shapes_of(scenes, control)?, options, control)
}

/// The shape of each scene: its saved or own one, or else the solver's. They must all be of one mesh.
fn shapes_of(scenes: &[Scene], control: &Control) -> Result<Vec<Shape>, Refusal> {
    for (index, scene) in scenes.iter().enumerate() {
        Feature::Making.require(scene.framework.space(), "design")?;
        targets::check_alike(&scenes[0].framework, &scene.framework, index + 1)?;
    }
    let shape =
        |scene: &Scene| match scene.given_shape().filter(|shape| !scene.framework.is_unfolded(shape.positions())) {
            Some(shape) => Ok(shape.shared()),
            None => Ok(shaped(scene.clone(), control)?.shape.shared()),
        };
    scenes.iter().map(shape).collect()
}

/// The shape in a file, which must be of this scene's mesh.
pub fn shape_in(path: &Path, scene: &Scene, control: &Control) -> Result<Shape, Refusal> {
    let shapes = shapes_of(&[scene.clone(), io::open(path)?], control)?;
    Ok(targets::near_pins(&scene.framework, &shapes[1]).into())
}

pub fn has_rim(framework: &Framework) -> bool {
    !targets::rim(framework).is_empty()
}

/// Lengths for the scene's mesh that shapes near all the `wanted` ones have. A single shape gives a pair along its flex.
pub fn design(
    scene: &Scene,
    wanted: &[Shape],
    options: &DesignOptions,
    control: &Control,
) -> Result<Designed, Refusal> {
    Feature::Making.require(scene.framework.space(), "design")?;
    let goal = check(&scene.framework, wanted.len(), options)?;
    let held = targets::held(&scene.framework, options)?;
    let mut given: Vec<Vec<Point>> = wanted.iter().map(|shape| targets::near_pins(&scene.framework, shape)).collect();
    let framework = targets::pinned(&scene.framework, &given, &held)?;
    let mut starts = match &given[..] {
        [only] => flex::pair(&framework, only)?,
        several => several.to_vec(),
    };
    given.resize(starts.len(), given[0].clone());
    for start in &mut starts {
        framework.place_pins(start);
        *start = parted(&framework, start, control)?;
    }
    let limits = targets::limits(&framework, &starts, held, options)?;
    let design = Brief { framework: &framework, targets: &starts, limits: &limits, goal }.design(control)?;

    let moves =
        |(shape, given): (&Vec<Point>, &Vec<Point>)| shape.iter().zip(given).map(|(p, q)| (p - q).norm()).collect();
    let moves: Vec<Vec<f64>> = design.shapes.iter().zip(&given).map(moves).collect();
    let symmetries = options.keep_symmetry.then(|| limits.symmetry.count());
    let designed = scene_of(scene, wanted, &design)?;
    let units = scene.units();
    let mut sentences = vec![designing::headline(&design)];
    sentences.extend(goal.map(|goal| designing::goal(&design, goal, units)));
    sentences.extend(moves.iter().enumerate().map(|(index, moves)| designing::shape(&design, index, moves, units)));
    sentences.extend(design.snaps.iter().filter_map(|snap| designing::snap(&design, snap, units)));
    sentences.extend(symmetries.map(designing::symmetries));
    sentences.extend(designing::warnings(&design, &limits, &scene.framework, units));
    sentences.extend(designed.remarks());
    Ok(Designed { scene: Scene { notices: Vec::new(), ..designed }, design, moves, symmetries, goal, sentences })
}

fn check(framework: &Framework, shapes: usize, options: &DesignOptions) -> Result<Option<DesignGoal>, Refusal> {
    if !(1..=MOST_SHAPES).contains(&shapes) {
        return Err(NoDesign::ShapeCount(shapes).into());
    }
    if framework.edges().is_empty() {
        return Err(NoDesign::NoEdges.into());
    }
    if let Some(vertex) = options.held.iter().find(|&&vertex| vertex >= framework.vertex_count()) {
        return Err(Refusal::NoSuchVertex(vertex.to_string()));
    }
    let DesignOptions { shortest, longest, barrier, force, .. } = *options;
    let is_positive = |value: Option<f64>| value.is_none_or(|value| (1e-30..=1e30).contains(&value));
    let rules = [
        (is_positive(shortest) && is_positive(longest), "a bound on the lengths", "a positive number"),
        (
            shortest.zip(longest).is_none_or(|(least, most)| least < most),
            "the shortest length",
            "less than the longest",
        ),
        (is_positive(barrier) && is_positive(force), "the barrier or the force", "a positive number"),
        (barrier.is_none() || force.is_none(), "what the snap is to take", "a barrier or a force, and not both"),
    ];
    match rules.into_iter().find(|rule| !rule.0) {
        Some((_, what, rule)) => Err(Refusal::OutOfRange { what, rule }),
        None => Ok(barrier.map(DesignGoal::Barrier).or(force.map(DesignGoal::Force))),
    }
}

/// If crossing is ruled out, the shape with any slight crossing undone.
fn parted(framework: &Framework, shape: &[Point], control: &Control) -> Result<Vec<Point>, Refusal> {
    let own = framework.measured_on(shape)?;
    Ok(clear_start(&own, &Embedding::new(&own, shape), control).0.positions().to_vec())
}

/// Kept shapes that took no part no longer fit the lengths, and stay as sketches. A scene with pins and no loads gets the snap's press.
fn scene_of(old: &Scene, wanted: &[Shape], design: &Design) -> Result<Scene, Refusal> {
    let first: Shape = design.shapes[0].as_slice().into();
    let sketches = old.kept_shapes().into_iter().filter(|kept| !wanted.contains(kept)).collect();
    let bare = Scene { added: None, about: String::new(), notices: Vec::new(), ..old.clone() }.lengths_only();
    let mut scene = Scene {
        target: Some(first.clone()),
        shape: Some(first),
        sketches,
        ..bare.with_framework(design.framework.clone())
    };
    let mechanics = design.framework.mechanics();
    let is_unloaded = mechanics.loads.is_empty() && mechanics.gravity.is_none();
    if let Some(press) = design.snaps[0].press.as_ref().filter(|press| is_unloaded && press.against.is_none()) {
        scene = scene.with_mechanics(press.on(mechanics))?;
    }
    scene.favourites = design.shapes.iter().map(|shape| Embedding::new(&scene.framework, shape.as_slice())).collect();
    Ok(scene)
}

/// Writes each shape as an OBJ, in the order in which they were given, with an index.
pub fn write_shapes(folder: &Path, scene: &Scene) -> Result<usize, FileError> {
    let plan = Plan::new(&scene.framework);
    let mut entries = scene.favourites.iter().map(|shape| Entry::new(&plan, None, shape.clone()));
    Album::write(folder, &scene.framework, scene.view.is_y_up(), |album| {
        entries.try_for_each(|entry| album.add(&scene.framework, &entry))
    })
}
