//! Loading INPUT, with the options that every command shares, and the parsers of flags' values.

use super::reporter::Reporter;
use crate::document::State;
use crate::io::scene::catalogue;
use crate::io::{self, Scene};
use crate::named::Named;
use crate::use_cases::opening;
use crate::{Layout, NoiseOn, SceneOptions, Stock, Substance, Unit};
use anyhow::{Context, Result};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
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
    /// What the bars or the faces are made of. It needs a unit, and --diameter or --thickness
    #[arg(long, global = true, value_name = "SUBSTANCE", value_parser = one_of::<Substance>())]
    material: Option<Substance>,
    /// Young's modulus in GPa, in place of the material's
    #[arg(long, global = true, value_name = "GPA", value_parser = positive)]
    modulus: Option<f64>,
    /// The density in kg/m³, in place of the material's
    #[arg(long, global = true, value_name = "RHO", value_parser = positive)]
    density: Option<f64>,
    /// The bars' diameter in mm
    #[arg(long, global = true, value_name = "MM", value_parser = positive)]
    diameter: Option<f64>,
    /// The faces' thickness in mm
    #[arg(long, global = true, value_name = "MM", value_parser = positive)]
    thickness: Option<f64>,
    /// The stiffness of every edge between two faces: its moment for each radian and each unit of its length
    #[arg(long, global = true, value_name = "KAPPA", value_parser = not_negative)]
    hinge_stiffness: Option<f64>,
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
    #[arg(long, global = true, value_name = "WHAT", default_value = "lengths", requires = "noise", value_parser = one_of::<NoiseOn>())]
    noise_on: NoiseOn,
    /// The seed of the noise
    #[arg(long, global = true, default_value_t = 1)]
    seed: u64,
}

/// A key, and another word that is taken for it.
const ALIASES: [(&str, &str); 2] = [("march", "default"), ("greedy", "trilateration")];

fn possible_value(option: impl Named) -> PossibleValue {
    let aliases = ALIASES.into_iter().filter(|alias| alias.0 == option.key()).map(|alias| alias.1);
    PossibleValue::new(option.key()).help(option.help()).aliases(aliases)
}

pub fn one_of<T: Named>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::ALL.iter().copied().map(possible_value)).try_map(|word| {
        let option = T::ALL.iter().copied().find(|&option| possible_value(option).matches(&word, false));
        option.ok_or("it is not one of the possible values")
    })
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
    pub fn load(&self, input: &Path, reporter: &Reporter) -> Result<Scene> {
        let options = SceneOptions {
            layout: self.layout,
            around: self.around,
            rows: self.rows,
            parameters: self.set.clone(),
            pins: self.pins.clone(),
            dimension: self.dimension,
            curvature: self.curvature,
            tolerance: self.tolerance,
            no_crossing: self.no_crossing,
            max_fold: self.max_fold,
            keep_creases: self.keep_creases,
            fold: self.fold,
            unit: self.unit,
            real_size: self.real_size,
            stock: Stock {
                substance: self.material,
                modulus: self.modulus,
                density: self.density,
                diameter: self.diameter,
                thickness: self.thickness,
                hinge_stiffness: self.hinge_stiffness,
                stiffness: None,
            },
            weld: self.weld,
            rigid_faces: self.rigid_faces,
            frame: self.frame.clone(),
            noise: self.noise,
            noise_mean: self.noise_mean,
            noise_on: self.noise_on,
            seed: Some(self.seed),
        };
        let opened = reporter.working("Opening", |control| opening::open(input, &options, control))?;
        reporter.remark(&opened.remarks);
        Ok(opened.scene)
    }

    pub fn folds(&self) -> bool {
        self.fold.is_some()
    }
}

/// The scene in its saved, own or solved shape. It is an error if it has none.
pub fn shaped(scene: Scene, reporter: &Reporter) -> Result<State> {
    let state = reporter.working("Solving", |control| opening::shaped(scene, control))?;
    reporter.remark(&state.remarks());
    Ok(state)
}

/// The vertices with these names, as the input calls them.
pub fn vertices(scene: &Scene, names: &[String]) -> Result<Vec<usize>> {
    Ok(names.iter().map(|name| opening::vertex(scene, name)).collect::<Result<_, _>>()?)
}

pub fn list_scenes(reporter: &Reporter) -> Result<()> {
    let lines: Vec<String> = catalogue::names().map(|name| format!("{name:16} {}", catalogue::about(name))).collect();
    reporter.result(&serde_json::json!({ "scenes": catalogue::names().collect::<Vec<_>>() }), &lines.join("\n"));
    Ok(())
}
