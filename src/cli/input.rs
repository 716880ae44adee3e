//! Loading INPUT, with the options that every command shares.

use super::names::one_of;
use super::reporter::Reporter;
use anyhow::{Context, Result, anyhow, bail};
use isomarch::internal::document::edit::vertices::welding;
use isomarch::internal::document::edit::{creasing, layouts};
use isomarch::internal::document::explore::sweep;
use isomarch::internal::document::note::Note;
use isomarch::internal::document::{Refusal, Standing, State};
use isomarch::internal::generation::noise::{Noise, Subject};
use isomarch::internal::generation::{Layout, Recipe};
use isomarch::internal::geometry::points::extent;
use isomarch::internal::geometry::space::Space;
use isomarch::internal::io::scene::catalogue;
use isomarch::internal::io::source::Wishes;
use isomarch::internal::io::{self, Notice, Scene};
use isomarch::internal::make::units::Unit;
use isomarch::internal::model::Conditions;
use isomarch::internal::solve::Remark;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(next_help_heading = "Scene options")]
pub struct Options {
    /// Grid a generated surface this way, or brace any other mesh to match
    #[arg(long, global = true, value_parser = one_of::<Layout>())]
    layout: Option<Layout>,
    /// Vertices in the first row of a generated grid
    #[arg(long, global = true, value_name = "N")]
    around: Option<usize>,
    /// Rows of a generated grid, the pinned one included
    #[arg(long, global = true, value_name = "M")]
    rows: Option<usize>,
    /// Set a parameter of a generated scene, or a metric's growth
    #[arg(long, global = true, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, f64)>,
    /// A table of pins: vertex, x, y, z, or as many coordinates as the space has
    #[arg(long, global = true, value_name = "FILE")]
    pins: Option<PathBuf>,
    /// The dimension of the space to embed in; 3 unless the scene says otherwise
    #[arg(long, global = true, value_name = "D")]
    dimension: Option<usize>,
    /// The curvature of that space: 0 for flat, positive for a sphere, negative for hyperbolic
    #[arg(long, global = true, value_name = "K", allow_hyphen_values = true)]
    curvature: Option<f64>,
    /// The relative uncertainty of the lengths; 0 for exact
    #[arg(long, global = true, value_name = "T")]
    tolerance: Option<f64>,
    /// Only shapes in which no side of a face passes through another face
    #[arg(long, global = true)]
    no_crossing: bool,
    /// Only shapes in which no two faces fold further than this from flat
    #[arg(long, global = true, value_name = "DEGREES")]
    max_fold: Option<f64>,
    /// Only shapes in which no mountain folds as a valley, and no valley as a mountain
    #[arg(long, global = true)]
    keep_creases: bool,
    /// Fold a crease pattern this far: from 0, flat, to 1
    #[arg(long, global = true, value_name = "PART")]
    fold: Option<f64>,
    /// The unit of the lengths. If they have another already, they are converted
    #[arg(long, global = true, value_parser = one_of::<Unit>())]
    unit: Option<Unit>,
    /// Scale the scene until the longest side of its shape's bounding box is this long
    #[arg(long, global = true, value_name = "SIZE", value_parser = positive)]
    real_size: Option<f64>,
    /// Merge vertices that stand in one place
    #[arg(long, global = true)]
    weld: bool,
    /// Make each polygon a stiff panel, which does not bend on its diagonals
    #[arg(long, global = true)]
    rigid_faces: bool,
    /// Which frame of a FOLD file, sheet of a workbook or scene of a glTF file to read, by its number or its name
    #[arg(long, global = true, value_name = "WHICH", visible_alias = "sheet")]
    frame: Option<String>,
    /// Add normal noise with this deviation
    #[arg(long, global = true, value_name = "DEVIATION", value_parser = not_negative)]
    noise: Option<f64>,
    /// The mean of the noise
    #[arg(
        long,
        global = true,
        value_name = "MEAN",
        default_value_t = 0.0,
        allow_negative_numbers = true,
        requires = "noise"
    )]
    noise_mean: f64,
    /// What the noise is added to
    #[arg(long, global = true, value_name = "WHAT", default_value = "lengths", requires = "noise", value_parser = one_of::<Subject>())]
    noise_on: Subject,
    /// The seed of the noise
    #[arg(long, global = true, default_value_t = 1)]
    seed: u64,
}

fn assignment(text: &str) -> Result<(String, f64)> {
    let (name, value) = text.split_once('=').context("expected NAME=VALUE")?;
    Ok((name.trim().to_owned(), io::text::number(value.trim()).context("the value is not a number")?))
}

pub fn positive(text: &str) -> Result<f64> {
    text.parse().ok().filter(|value: &f64| value.is_finite() && *value > 0.0).context("expected a positive number")
}

pub fn not_negative(text: &str) -> Result<f64> {
    text.parse()
        .ok()
        .filter(|value: &f64| value.is_finite() && *value >= 0.0)
        .context("expected a number that is not negative")
}

impl Options {
    /// For a `command` that works in ordinary space only.
    pub fn load_ordinary(&self, command: &str, input: &Path, reporter: &Reporter) -> Result<Scene> {
        let scene = self.load(input, reporter)?;
        require_ordinary(scene.framework.space(), &[(command, true)])?;
        Ok(scene)
    }

    pub fn load(&self, input: &Path, reporter: &Reporter) -> Result<Scene> {
        let wishes = Wishes { frame: self.frame.clone(), tolerance: self.tolerance };
        let mut scene = self.regridded(io::open::open_as(input, &wishes)?)?;
        let own = scene.framework.space();
        let space = Space {
            dimension: self.dimension.unwrap_or(own.dimension),
            curvature: self.curvature.unwrap_or(own.curvature),
        };
        let ordinary_flags = [
            ("--layout", self.layout.is_some_and(|layout| scene.layout() != Some(layout))),
            ("--no-crossing", self.no_crossing),
            ("--max-fold", self.max_fold.is_some()),
            ("--keep-creases", self.keep_creases),
            ("--fold", self.fold.is_some()),
            ("--rigid-faces", self.rigid_faces),
            ("--noise", self.noise.is_some()),
            ("--real-size", self.real_size.is_some()),
        ];
        require_ordinary(space, &ordinary_flags)?;
        require_ordinary(own, &[("--weld", self.weld)])?;
        if self.weld {
            scene = welding::welded(scene)?;
        }
        if self.rigid_faces {
            scene = creasing::with_rigid_faces(scene, None)?;
        }
        if let Some(part) = self.fold {
            scene = creasing::folded_by(scene, part)?;
        }
        if self.pins.is_some() && space != own {
            scene.framework = scene.framework.with_pins(&[])?.into();
        }
        scene = scene.in_space(space)?;
        if let Some(path) = &self.pins {
            scene.framework = io::open::with_pins(&scene.framework, path)?.into();
        }
        if let Some(tolerance) = self.tolerance {
            scene.framework = scene.framework.edited(|parts| parts.tolerance = tolerance)?.into();
            scene.notices.retain(|notice| !matches!(notice, Notice::ToleranceFromDigits(_)));
        }
        let saved = scene.framework.parts().conditions;
        let no_crossing = self.no_crossing || saved.no_crossing;
        let max_fold = self.max_fold.or(saved.max_fold);
        scene =
            scene.under(Conditions { no_crossing, max_fold, keep_creases: self.keep_creases || saved.keep_creases })?;
        if let Some(layout) = self.layout.filter(|&layout| space.is_ordinary() && !layouts::can_regrid(&scene, layout))
        {
            let state = shaped(scene.clone(), reporter)?;
            let earlier = scene.notices.clone();
            scene = layouts::braced(&scene, state.positions(), layout)?;
            scene.notices.splice(0..0, earlier);
            scene.shape = Some(state.positions().into());
        }
        if let Some(deviation) = self.noise {
            let truth = match scene.target.clone() {
                Some(target) => target,
                None => shaped(scene.clone(), reporter)?.positions().into(),
            };
            let noise = Noise { subject: self.noise_on, mean: self.noise_mean, deviation, seed: self.seed };
            scene = Scene {
                framework: noise.applied(&scene.framework, &truth)?.into(),
                target: Some(truth),
                shape: None,
                branches: None,
                ..scene
            };
        }
        if self.unit.is_some() {
            scene = scene.in_unit(self.unit)?;
        }
        if let Some(size) = self.real_size {
            let state = reporter.working("Solving", |control| State::open(scene.clone(), control));
            scene = scene.scaled(size / extent(state.positions()))?;
        }
        reporter.remark(&scene.remarks());
        Ok(scene)
    }

    pub fn folds(&self) -> bool {
        self.fold.is_some()
    }

    fn regridded(&self, scene: Scene) -> Result<Scene> {
        let relaid = self.layout.filter(|&layout| layouts::can_regrid(&scene, layout));
        let resized = self.around.is_some() || self.rows.is_some() || !self.set.is_empty();
        if !resized && relaid.is_none() {
            return Ok(scene);
        }
        let Some(mut recipe) = scene.recipe.clone() else {
            bail!("--around, --rows and --set need a generated scene, and '{}' is not one", scene.name)
        };
        recipe.around = self.around.unwrap_or(recipe.around);
        recipe.rows = self.rows.unwrap_or(recipe.rows);
        for (name, value) in &self.set {
            recipe = sweep::with_value(&recipe, name, *value)?;
        }
        Ok(match relaid {
            Some(layout) if self.around.is_none() => layouts::regridded(&scene, recipe, layout)?,
            _ => scene.regenerated(Recipe { layout: relaid.unwrap_or(recipe.layout), ..recipe })?,
        })
    }
}

/// Refuses by name the first of the `features` that is in use, unless the space is the ordinary one.
pub fn require_ordinary(space: Space, features: &[(&str, bool)]) -> Result<()> {
    match features.iter().find(|feature| feature.1 && !space.is_ordinary()) {
        Some((name, _)) => bail!("{name} needs ordinary space, and this is {space}"),
        None => Ok(()),
    }
}

/// The scene in its saved, own or solved shape. It is an error if it has none.
pub fn shaped(scene: Scene, reporter: &Reporter) -> Result<State> {
    let state = reporter.working("Solving", |control| State::open(scene, control));
    let none_meets = state.notes.iter().any(|note| matches!(note, Note::Solver(Remark::Breaks { .. })));
    if none_meets || matches!(state.standing, Standing::Failed | Standing::Stuck(_)) {
        return Err(Refusal::NoShape(state.remarks().join(" ")).into());
    }
    reporter.remark(&state.remarks());
    Ok(state)
}

/// The vertices with these names, as the input calls them.
pub fn vertices(scene: &Scene, names: &[String]) -> Result<Vec<usize>> {
    let known = scene.framework.names();
    let count = scene.framework.vertex_count();
    let find = |name: &String| {
        known.find(name, count).ok_or_else(|| {
            anyhow!("there is no vertex {name}; they run from {} to {}", known.of(0), known.of(count - 1))
        })
    };
    names.iter().map(find).collect()
}

pub fn list_scenes(reporter: &Reporter) -> Result<()> {
    let lines: Vec<String> = catalogue::names().map(|name| format!("{name:16} {}", catalogue::about(name))).collect();
    reporter.result(&serde_json::json!({ "scenes": catalogue::names().collect::<Vec<_>>() }), &lines.join("\n"));
    Ok(())
}
