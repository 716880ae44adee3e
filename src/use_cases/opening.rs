//! Opening a file or a built-in scene, with changes to it.

use crate::Control;
use crate::document::edit::vertices::welding;
use crate::document::edit::{creasing, layouts};
use crate::document::explore::sweep;
use crate::document::note::Note;
use crate::document::{Feature, Refusal, Standing, State};
use crate::generation::noise::{Noise, NoiseOn};
use crate::generation::{Layout, Recipe};
use crate::geometry::space::Space;
use crate::io::source::Wishes;
use crate::io::{self, Notice, Scene};
use crate::make::units::Unit;
use crate::model::{Conditions, Mechanics, Stock};
use crate::solve::Remark;
use std::path::{Path, PathBuf};

/// Changes to a scene as it is opened. They are the command line's scene options, and by default change nothing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[deny(missing_docs)]
pub struct SceneOptions {
    /// Grids a generated surface this way, or braces any other mesh to match.
    pub layout: Option<Layout>,
    /// The vertices in the first row of a generated grid.
    pub around: Option<usize>,
    /// The rows of a generated grid, the pinned one included.
    pub rows: Option<usize>,
    /// Values for a generated scene's parameters, or for a metric's `growth`.
    pub parameters: Vec<(String, f64)>,
    /// A table of pins, which replace the scene's.
    pub pins: Option<PathBuf>,
    /// The dimension of the [space](crate::Framework::in_space) to embed in.
    pub dimension: Option<usize>,
    /// The curvature of that space.
    pub curvature: Option<f64>,
    /// The relative uncertainty of the lengths; 0 for exact.
    pub tolerance: Option<f64>,
    /// Allows only shapes in which no side of a face passes through another face.
    pub no_crossing: bool,
    /// Allows only shapes in which no two faces fold by more degrees than this.
    pub max_fold: Option<f64>,
    /// Allows only shapes in which no mountain folds as a valley, and no valley as a mountain.
    pub keep_creases: bool,
    /// Folds a crease pattern this far: from 0, flat, to 1.
    pub fold: Option<f64>,
    /// The unit of the lengths. If they have another already, they are converted.
    pub unit: Option<Unit>,
    /// Scales the scene until the longest side of its shape's bounding box is this long.
    pub real_size: Option<f64>,
    /// What it sets replaces that part of the scene's material.
    pub stock: Stock,
    /// Merges vertices that stand in one place.
    pub weld: bool,
    /// Makes each polygon a stiff panel.
    pub rigid_faces: bool,
    /// Which frame of a FOLD file, sheet of a workbook or scene of a glTF file to read, by its number or its name.
    pub frame: Option<String>,
    /// Adds normal noise with this deviation.
    pub noise: Option<f64>,
    /// The mean of that noise.
    pub noise_mean: f64,
    /// What the noise is added to.
    pub noise_on: NoiseOn,
    /// The seed of the noise, which is 1 unless it is given.
    pub seed: Option<u64>,
}

pub struct Opened {
    pub scene: Scene,
    /// On reading it, and on any shape that the options needed.
    pub remarks: Vec<String>,
}

pub fn open(input: &Path, options: &SceneOptions, control: &Control) -> Result<Opened, Refusal> {
    options.check()?;
    let wishes = Wishes { frame: options.frame.clone(), tolerance: options.tolerance };
    let mut scene = options.regridded(io::open::open_as(input, &wishes)?)?;
    let space = options.space_for(&scene)?;
    let mut remarks = Vec::new();
    let mut shape_of = |scene: &Scene| {
        let state = shaped(scene.clone(), control)?;
        remarks.extend(state.remarks());
        Ok::<_, Refusal>(state.shape.shared())
    };

    // The mesh itself.
    if options.weld {
        scene = welding::welded(scene)?;
    }
    if options.rigid_faces {
        scene = creasing::with_rigid_faces(scene, None)?;
    }
    if let Some(part) = options.fold {
        scene = creasing::folded_by(scene, part)?;
    }

    // What is asked of its shapes.
    if options.pins.is_some() && space != scene.framework.space() {
        scene.framework = scene.framework.with_pins(&[])?.into();
    }
    scene = scene.in_space(space)?;
    if let Some(path) = &options.pins {
        let pinned = io::open::with_pins(&scene.framework, path)?;
        scene.notices.extend(Notice::of_rounded_pins(scene.framework.tolerance(), pinned.tolerance()));
        scene.framework = pinned.into();
    }
    if let Some(tolerance) = options.tolerance {
        scene.framework = scene.framework.with_tolerance(tolerance)?.into();
        scene.notices.retain(|notice| !matches!(notice, Notice::ToleranceFromDigits(_) | Notice::ToleranceFromPins(_)));
    }
    let saved = scene.framework.parts().conditions;
    scene = scene.under(Conditions {
        no_crossing: options.no_crossing || saved.no_crossing,
        max_fold: options.max_fold.or(saved.max_fold),
        keep_creases: options.keep_creases || saved.keep_creases,
    })?;

    // What is measured on a shape.
    let is_braced = |layout: &Layout| Feature::Grids.is_in(space) && !layouts::can_regrid(&scene, *layout);
    if let Some(layout) = options.layout.filter(is_braced) {
        let shape = shape_of(&scene)?;
        let earlier = scene.notices.clone();
        scene = layouts::braced(&scene, &shape, layout)?;
        scene.notices.splice(0..0, earlier);
        scene.shape = Some(shape);
    }
    if let Some(deviation) = options.noise {
        let truth = scene.target.clone().map_or_else(|| shape_of(&scene), Ok)?;
        let noise =
            Noise { subject: options.noise_on, mean: options.noise_mean, deviation, seed: options.seed.unwrap_or(1) };
        let framework = noise.applied(&scene.framework, &truth)?.into();
        scene = Scene { framework, target: Some(truth), shape: None, branches: None, ..scene };
    }
    if options.unit.is_some() {
        scene = scene.in_unit(options.unit)?;
    }
    if let Some(size) = options.real_size {
        scene = scene.scaled(size / State::open(scene.clone(), control).extent())?;
    }
    if options.stock != Stock::default() {
        let own = scene.framework.mechanics();
        let mechanics = Mechanics { stock: own.stock.with(options.stock), ..own.clone() };
        scene = scene.with_mechanics(mechanics)?;
    }
    remarks.extend(scene.remarks());
    scene.notices.clear();
    Ok(Opened { scene, remarks })
}

impl SceneOptions {
    fn check(&self) -> Result<(), Refusal> {
        if self.real_size.is_some_and(|size| !(size > 0.0 && size.is_finite())) {
            return Err(Refusal::OutOfRange { what: "the real size", rule: "a positive number" });
        }
        if self.noise.is_some_and(|deviation| !(deviation >= 0.0 && deviation.is_finite())) {
            return Err(Refusal::OutOfRange { what: "the noise", rule: "a number that is not negative" });
        }
        Ok(())
    }

    /// The space that is asked for, if it has all that the other options need.
    fn space_for(&self, scene: &Scene) -> Result<Space, Refusal> {
        let own = scene.framework.space();
        let space = Space {
            dimension: self.dimension.unwrap_or(own.dimension),
            curvature: self.curvature.unwrap_or(own.curvature),
        };
        let needs = [
            ("--layout", Feature::Grids, self.layout.is_some_and(|layout| scene.layout() != Some(layout))),
            ("--no-crossing", Feature::Surfaces, self.no_crossing),
            ("--max-fold", Feature::Surfaces, self.max_fold.is_some()),
            ("--keep-creases", Feature::Surfaces, self.keep_creases),
            ("--fold", Feature::Surfaces, self.fold.is_some()),
            ("--rigid-faces", Feature::Surfaces, self.rigid_faces),
            ("--noise", Feature::MarchDetails, self.noise.is_some()),
            ("--real-size", Feature::Grids, self.real_size.is_some()),
        ];
        for (flag, feature, _) in needs.into_iter().filter(|need| need.2) {
            feature.require(space, flag)?;
        }
        if self.weld {
            Feature::Surfaces.require(own, "--weld")?;
        }
        Ok(space)
    }

    fn regridded(&self, scene: Scene) -> Result<Scene, Refusal> {
        let relaid = self.layout.filter(|&layout| layouts::can_regrid(&scene, layout));
        let is_resized = self.around.is_some() || self.rows.is_some() || !self.parameters.is_empty();
        if !is_resized && relaid.is_none() {
            return Ok(scene);
        }
        let Some(mut recipe) = scene.recipe.clone() else { return Err(Refusal::NotGenerated(scene.name)) };
        recipe.around = self.around.unwrap_or(recipe.around);
        recipe.rows = self.rows.unwrap_or(recipe.rows);
        for (name, value) in &self.parameters {
            recipe = sweep::with_value(&recipe, name, *value)?;
        }
        Ok(match relaid {
            Some(layout) if self.around.is_none() => layouts::regridded(&scene, recipe, layout)?,
            _ => scene.regenerated(Recipe { layout: relaid.unwrap_or(recipe.layout), ..recipe })?,
        })
    }
}

/// The scene in its saved, own or solved shape. It is refused if it has none.
pub fn shaped(scene: Scene, control: &Control) -> Result<State, Refusal> {
    let state = State::open(scene, control);
    let none_meets = state.notes.iter().any(|note| matches!(note, Note::Solver(Remark::Breaks { .. })));
    if none_meets || matches!(state.standing, Standing::Failed | Standing::Stuck(_)) {
        return Err(Refusal::NoShape { notes: state.all_notes(), names: state.framework().names().clone() });
    }
    Ok(state)
}

/// The vertex that the input calls by this name.
pub fn vertex(scene: &Scene, name: &str) -> Result<usize, Refusal> {
    let names = scene.framework.names();
    let count = scene.framework.vertex_count();
    let unknown = || Refusal::UnknownName { name: name.into(), first: names.of(0), last: names.of(count - 1) };
    names.find(name, count).ok_or_else(unknown)
}
