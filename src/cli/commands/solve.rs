//! `solve` and `convert`: the commands that write one shape.

use super::make;
use crate::Method;
use crate::cli::input::one_of;
use crate::cli::input::{self, Options, positive};
use crate::cli::interrupt;
use crate::cli::reporter::Reporter;
use crate::document::making::Route;
use crate::io;
use crate::io::export::Format;
use crate::use_cases::solving::{self, Request, Solved};
use crate::use_cases::types::{Buckling, Hinging};
use crate::use_cases::writing::{self, Conversion};
use crate::wording::solving::waves;
use anyhow::Result;
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Solve {
    /// A file or a built-in scene
    input: PathBuf,
    /// How to solve
    #[arg(long, value_name = "M", default_value = "march", value_parser = one_of::<Method>())]
    method: Method,
    /// Put this vertex on the other side of its references or neighbours, and repair the rest. Earlier flips are kept
    #[arg(long, value_name = "VERTEX")]
    flip: Vec<String>,
    /// Go on to a clearly different shape that does not cross itself. Other numbers may give others
    #[arg(long, value_name = "N")]
    surprise: Option<u64>,
    /// Give the shape that the method ended on, even if it does not keep the lengths
    #[arg(long)]
    best_fit: bool,
    /// Follow this shape from its own lengths to the input's: a mesh, a scene or a table of coordinates, with the same vertices
    #[arg(long, value_name = "SHAPE", conflicts_with = "method")]
    from: Option<PathBuf>,
    /// Where to write another shape that fits measured lengths as well, if one is found
    #[arg(long, value_name = "OUT")]
    rival: Option<PathBuf>,
    /// Where to write the shape: .obj, .ply, .stl, .fold or .json; in another space, .csv or .json
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Convert {
    /// A file or a built-in scene
    input: PathBuf,
    /// Leave out the target, the saved shape and choices, and the recipe
    #[arg(long)]
    lengths_only: bool,
    /// Write the faces as a closed solid this thick: .stl, .3mf, .obj or .ply
    #[arg(long, value_name = "T", value_parser = positive, conflicts_with = "lengths_only")]
    thicken: Option<f64>,
    /// Write the edges as round struts of this diameter; with --thicken, only those in no face
    #[arg(long, value_name = "DIAMETER", value_parser = positive, conflicts_with = "lengths_only")]
    struts: Option<f64>,
    /// Leave out the struts that only cut polygons into triangles
    #[arg(long, requires = "struts")]
    no_diagonals: bool,
    /// Make the faces stiff panels on hinges this thick, and lay them flat if they unfold
    #[arg(long, value_name = "T", value_parser = positive, requires = "thicken", conflicts_with = "struts")]
    hinges: Option<f64>,
    /// The gap between panels beyond what their fold needs. Otherwise it is half of their thickness
    #[arg(long, value_name = "LENGTH", value_parser = input::not_negative, requires = "hinges")]
    clearance: Option<f64>,
    /// Where to write: .json, .obj, .ply, .stl or .fold; .svg or .cp for a crease pattern; or .csv for a cut list
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

pub fn solve(command: &Solve, options: &Options, reporter: &Reporter) -> Result<()> {
    let output = command.output.as_deref();
    let format = output.map(Format::of).transpose()?;
    let scene = options.load(&command.input, reporter)?;
    for path in [&command.output, &command.rival].into_iter().flatten() {
        writing::check_output(path, &scene, &command.input)?;
    }
    let start = command.from.as_deref().map(|path| io::open::shape_of(&scene.framework, path)).transpose()?;
    let request = Request {
        options: crate::Options::default().with_method(command.method).with_best_fit(command.best_fit),
        flips: &input::vertices(&scene, &command.flip)?,
        surprise: command.surprise,
        records_choices: format == Some(Format::Scene),
        start: start.as_ref(),
    };
    reporter.stop_gently();
    let solved = reporter.working("Solving", |control| solving::solve(scene, &request, control))?;
    reporter.remark(&solved.remarks);
    reporter.remark(&solved.flips);
    reporter.remark(solved.warning.clone().map(|warning| warning + " --layout braced cures that.").as_slice());
    match (&solved.rival, &command.rival) {
        (Some(_), None) => reporter.remark(&["--rival OUT writes the other shape.".into()]),
        (None, Some(_)) => {
            reporter.remark(&["No other shape was found that fits as well, so --rival wrote nothing.".into()])
        }
        _ => {}
    }
    io::write_together(|| {
        if let Some(path) = output {
            reporter.remark(&writing::write(path, &solved.scene, Some(&solved.shape))?);
        }
        if let Some((path, rival)) = command.rival.as_ref().zip(solved.rival.as_ref()) {
            writing::write(path, &solved.scene.clone().saved_in(Some(rival)), Some(rival))?;
        }
        anyhow::Ok(())
    })?;
    let (object, text) = described(&solved);
    reporter.result(&object, &text);
    // A script must not take the shape that Ctrl+C left for a finished one.
    if reporter.control.is_cancelled() {
        std::process::exit(interrupt::STATUS.into());
    }
    Ok(())
}

/// As JSON, and as sentences.
fn described(solved: &Solved) -> (Value, String) {
    let Solved { scene, shape, .. } = solved;
    let framework = &scene.framework;
    let vertices = framework.vertex_count();
    let error = shape.max_length_error();
    let suspects =
        solved.suspects.iter().map(|&edge| framework.edges()[edge].ends.map(|end| framework.names().of(end)));
    let mut object = json!({
        "method": scene.method,
        "vertices": vertices,
        "max_length_error": error,
        "keeps_lengths": solved.keeps_lengths,
        "meets_conditions": solved.meets_conditions,
        "from_file": solved.is_from_file,
        "tolerance": framework.tolerance(),
        "remarks": solved.remarks,
        "suspect_edges": suspects.collect::<Vec<_>>(),
    });
    if let Some(has_snapped) = solved.has_snapped {
        object["snapped"] = json!(has_snapped);
    }
    if let Some(resemblance) = solved.resemblance {
        object["is_new_shape"] = json!(resemblance == crate::Resemblance::Different);
    }
    if let Some(rival) = &solved.rival {
        object["rival_length_error"] = json!(rival.max_length_error());
    }
    let mut text = format!("{vertices} vertices placed");
    if let Some(space) = framework.space().if_named() {
        object["dimension"] = json!(space.dimension);
        object["curvature"] = json!(space.curvature);
        text += &format!(" {}", space.within());
    }
    text += &format!(". Largest relative length error: {error:.1e}.");

    let measures = solving::measure(scene, shape);
    if let Some((error, target)) = measures.target_error.zip(scene.target.as_ref()) {
        object["max_target_error"] = json!(error);
        if !framework.is_unfolded(target) {
            text += &format!(" Farthest from the target: {error:.1e}.");
        }
    }
    if let Some(miss) = measures.fold_error {
        object["max_fold_error"] = json!(miss);
        text += &format!(" Largest error of a fold: {miss:.1e}°.");
    }
    if let Some([prescribed, achieved]) = measures.mean_curvature {
        object["mean_curvature"] = json!({ "prescribed": prescribed, "achieved": achieved });
        let [prescribed, achieved] = [prescribed, achieved].map(Option::unwrap_or_default);
        text += &format!(" Mean Gaussian curvature: {achieved:.4}, prescribed {prescribed:.4}.");
    }
    if let Some(Buckling { waves: count, energy }) = measures.buckling {
        object["waves"] = json!(count);
        object["energy"] = json!(energy);
        text += &format!(" It has {}, and an energy of {energy:.4e}.", waves(count));
    }
    (object, text)
}

pub fn convert(command: &Convert, options: &Options, reporter: &Reporter) -> Result<()> {
    if command.thicken.or(command.struts).is_some() {
        let route = match command.thicken.zip(command.hinges) {
            Some((panel, hinge)) => Route::Hinged(Hinging { panel, hinge, clearance: command.clearance }),
            None => Route::Solid {
                thickness: command.thicken,
                diameter: command.struts,
                has_diagonals: !command.no_diagonals,
            },
        };
        return make::solid(&command.input, route, &command.output, options, reporter);
    }
    let scene = options.load(&command.input, reporter)?;
    let framework = scene.framework.clone();
    let how = Conversion { lengths_only: command.lengths_only, folds: options.folds() };
    let remarks = reporter.working("Solving", |control| writing::convert(scene, &how, &command.output, control))?;
    reporter.remark(&remarks);
    let vertices = framework.vertex_count();
    let edges = framework.edges().len();
    let faces = framework.faces().len();
    let pins = framework.pins().len();
    let path = command.output.display();
    let text = format!("Wrote {path}, from {vertices} vertices, {edges} edges, {faces} faces and {pins} pins.");
    reporter.result(&json!({ "vertices": vertices, "edges": edges, "faces": faces, "pins": pins }), &text);
    Ok(())
}
