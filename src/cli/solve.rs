//! `solve` and `convert`: the commands that write one shape.

use super::input::{self, Options, not_negative, positive};
use super::names::one_of;
use super::reporter::Reporter;
use super::{interrupt, make};
use anyhow::{Result, ensure};
use isomarch::Embedding;
use isomarch::internal::analysis::fields;
use isomarch::internal::analysis::trust::Trust;
use isomarch::internal::document::making::Route;
use isomarch::internal::document::note::Note;
use isomarch::internal::document::{Edit, Refusal, Standing, State};
use isomarch::internal::geometry::Point;
use isomarch::internal::io::export::{Format, export, export_shape};
use isomarch::internal::io::scene::Shape;
use isomarch::internal::io::{Scene, extension};
use isomarch::internal::solve::folding::goals::largest_miss;
use isomarch::internal::solve::sheet::rivals::Buckling;
use isomarch::internal::solve::{self, Method, Problem, Remark, Solution, Verdict};
use isomarch::internal::wording::{solving, verdicts};
use serde_json::json;
use std::path::{Path, PathBuf};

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
    /// Give the shape that the method ended on, even if it does not keep the lengths
    #[arg(long)]
    best_fit: bool,
    /// Stop searching after this long; with --best-fit, give the nearest shape reached
    #[arg(long, value_name = "S", value_parser = not_negative)]
    seconds: Option<f64>,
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
    /// Where to write: .json, .obj, .ply, .stl, .fold, or .csv for a cut list
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

/// Writes the file, and says what it could not hold.
pub fn written(path: &Path, scene: &Scene, shape: Option<&[Point]>, reporter: &Reporter) -> Result<()> {
    let losses = export(path, scene, shape)?;
    reporter.remark(&losses.iter().map(ToString::to_string).collect::<Vec<_>>());
    Ok(())
}

/// Flips each vertex in turn, locking it so that later repairs leave it flipped.
pub fn flipped(mut state: State, vertices: &[usize], reporter: &Reporter) -> Result<State> {
    let locks = state.scene.locks.clone();
    for &vertex in vertices {
        let outcome = reporter
            .working("Flipping", |control| state.apply(Edit::Flip { vertices: vec![vertex], repair: true }, control))?;
        reporter.remark(&[outcome.message]);
        state = outcome.state;
        state.scene.locks.insert(vertex);
    }
    state.scene.locks = locks;
    Ok(state)
}

/// The solver's shape; or the file's own, with `true`, if the search fails and that keeps the lengths.
fn solved(command: &Solve, scene: &Scene, problem: &Problem, reporter: &Reporter) -> Result<(Solution, bool)> {
    reporter.stop_gently();
    let how = solve::Options::default().with_method(command.method).with_best_fit(true);
    let found = reporter
        .working("Solving", |control| problem.solve(how, &control.within(command.seconds.unwrap_or(f64::INFINITY))));
    let framework = &scene.framework;
    let is_answer =
        |solution: &Solution| solution.verdict == Verdict::Keeps || command.best_fit || reporter.control.is_cancelled();
    let own = [&scene.shape, &scene.target]
        .into_iter()
        .flatten()
        .find(|shape| framework.accepts(shape) && !framework.is_unfolded(shape));
    match (found, own.filter(|_| command.method == Method::March)) {
        (Ok(solution), _) if is_answer(&solution) => Ok((solution, false)),
        (found, Some(own)) => {
            let mut remarks = found.map(|solution| solution.remarks).unwrap_or_default();
            remarks.retain(|remark| matches!(remark, Remark::Near { .. }));
            Ok((Solution::judged(framework, own.to_vec(), 0.0, remarks), true))
        }
        (Ok(solution), None) if solution.verdict == Verdict::BestFit => Ok((solution, false)),
        (Ok(solution), None) => Err(solution.into_failure(framework).into()),
        (Err(why), None) => Err(why.into()),
    }
}

pub fn solve(command: &Solve, options: &Options, reporter: &Reporter) -> Result<()> {
    let format = command.output.as_deref().map(Format::of).transpose()?;
    let scene = Scene { method: command.method, ..options.load(&command.input, reporter)? };
    if !scene.framework.is_ordinary() {
        return solve_in_space(command, scene, reporter);
    }
    let flips = input::vertices(&scene, &command.flip)?;
    let framework = scene.framework.clone();
    let problem = Problem::new(&framework);
    let (solution, is_files_own) = solved(command, &scene, &problem, reporter)?;
    let plan = problem.plan();
    let mut remarks = solving::remarks(&solution.remarks, framework.names());
    remarks.extend(is_files_own.then(|| Note::ShownAsMeasured.sentence(framework.names())));
    reporter.remark(&remarks);
    let mut shape = solution.embedding;
    let mut keeps_lengths = solution.verdict == Verdict::Keeps;
    let mut saved = scene.clone();
    let flips = if reporter.control.is_cancelled() { Vec::new() } else { flips };
    if !flips.is_empty() || format == Some(Format::Scene) {
        let state = flipped(State::showing(scene.clone(), shape, Standing::from(solution.verdict)), &flips, reporter)?;
        if state.standing == Standing::Strained && !command.best_fit {
            return Err(Refusal::NoShape(state.remarks().join(" ") + " --best-fit writes it.").into());
        }
        shape = state.shape.clone();
        saved = state.to_scene();
        keeps_lengths = state.is_embedding();
    }
    if plan.is_complete()
        && 2 * plan.checks() < plan.len()
        && scene.recipe.as_ref().is_none_or(|recipe| recipe.metric().is_none())
    {
        let warning = Trust::of(plan, shape.positions()).as_ref().and_then(verdicts::warning);
        reporter.remark(warning.map(|warning| warning + " --layout braced cures that.").as_slice());
    }
    command.output.iter().try_for_each(|path| written(path, &saved, Some(shape.positions()), reporter))?;

    let meets_conditions = framework.meets_conditions(shape.positions());
    let mut object = json!({
        "method": command.method,
        "vertices": framework.vertex_count(),
        "max_length_error": shape.max_length_error(),
        "keeps_lengths": keeps_lengths || (!meets_conditions && framework.admits(shape.positions())),
    "meets_conditions": meets_conditions,
        "from_file": is_files_own,
        "tolerance": framework.tolerance(),
        "remarks": remarks,
        "suspect_edges": solution.suspects.iter().map(|&edge| framework.edges()[edge].ends.map(|end| framework.names().of(end))).collect::<Vec<_>>(),
    });
    let mut text = format!(
        "{} vertices placed. Largest relative length error: {:.1e}.",
        framework.vertex_count(),
        shape.max_length_error()
    );
    if let Some(target) = &scene.target {
        let error = fields::largest(&fields::target_errors(&framework, target, shape.positions()));
        object["max_target_error"] = json!(error);
        if !framework.is_unfolded(target) {
            text += &format!(" Farthest from the target: {error:.1e}.");
        }
    }
    if let Some(miss) = largest_miss(&framework, shape.positions()) {
        object["max_fold_error"] = json!(miss);
        text += &format!(" Largest error of a fold: {miss:.1e}°.");
    }
    if scene.metric().is_some() {
        let [prescribed, achieved] =
            [None, Some(shape.positions())].map(|shape| fields::mean(fields::curvature(&framework, shape)));
        object["mean_curvature"] = json!({ "prescribed": prescribed, "achieved": achieved });
        text += &format!(
            " Mean Gaussian curvature: {:.4}, prescribed {:.4}.",
            achieved.unwrap_or(0.0),
            prescribed.unwrap_or(0.0)
        );
    }
    if let Some(Buckling { waves, energy }) = Buckling::of(&framework, shape.positions()) {
        object["waves"] = json!(waves);
        object["energy"] = json!(energy);
        text += &format!(" It has {}, and an energy of {energy:.4e}.", solving::waves(waves));
    }
    reporter.result(&object, &text);
    // A script must not take the shape that Ctrl+C left for a finished one.
    if reporter.control.is_cancelled() {
        std::process::exit(interrupt::STATUS.into());
    }
    Ok(())
}

fn solve_in_space(command: &Solve, scene: Scene, reporter: &Reporter) -> Result<()> {
    let framework = scene.framework.clone();
    let flips = input::vertices(&scene, &command.flip)?;
    command.output.iter().try_for_each(|path| Format::of(path)?.check(path, &framework))?;
    let is_input =
        |path: &&PathBuf| path.canonicalize().is_ok_and(|path| command.input.canonicalize().ok() == Some(path));
    if let Some(path) = command.output.as_ref().filter(is_input) {
        ensure!(
            Format::of(path)? == Format::Scene,
            "{} holds the lengths, and coordinates would replace them; choose another name",
            path.display()
        );
    }
    reporter.stop_gently();
    let how = solve::Options::default().with_method(command.method).with_best_fit(command.best_fit);
    let seconds = command.seconds.unwrap_or(f64::INFINITY);
    let solution =
        reporter.working("Solving", |control| isomarch::solve_with(&framework, how, &control.within(seconds)))?;
    reporter.remark(&solution.remarks);
    let state = flipped(State::showing(scene, solution.embedding, solution.verdict.into()), &flips, reporter)?;
    command.output.iter().try_for_each(|path| export_shape(path, &state.scene, &state.shape).map(drop))?;
    let vertices = framework.vertex_count();
    let error = state.shape.max_length_error();
    let object = json!({
        "method": command.method,
        "vertices": vertices,
        "dimension": framework.dimension(),
        "curvature": framework.curvature(),
        "max_length_error": error,
        "keeps_lengths": solution.verdict == Verdict::Keeps,
        "meets_conditions": true,
        "from_file": false,
        "tolerance": framework.tolerance(),
        "remarks": solution.remarks,
        "suspect_edges": [],
    });
    reporter.result(
        &object,
        &format!(
            "{vertices} vertices placed {}. Largest relative length error: {error:.1e}.",
            framework.space().within()
        ),
    );
    if reporter.control.is_cancelled() {
        std::process::exit(interrupt::STATUS.into());
    }
    Ok(())
}

pub fn convert(command: &Convert, options: &Options, reporter: &Reporter) -> Result<()> {
    if command.thicken.or(command.struts).is_some() {
        let route = Route::Solid { thickness: command.thicken, diameter: command.struts };
        return make::write(&command.input, route, &command.output, options, reporter);
    }
    ensure!(extension(&command.output) != "3mf", "3MF holds solids: add --thicken or --struts");
    let format = Format::of(&command.output)?;
    let mut scene = options.load(&command.input, reporter)?;
    format.check(&command.output, &scene.framework)?;
    let mut shape = None;
    let is_pattern = |target: &Shape| scene.shape.is_none() && !options.folds() && scene.framework.is_unfolded(target);
    let unfolded = scene.target.clone().filter(is_pattern);
    if command.lengths_only {
        scene = scene.lengths_only();
    } else if let Some(flat) = unfolded.filter(|_| format.needs_shape() || format == Format::Fold) {
        reporter.remark(&["The crease pattern is written flat, as it was given. `solve` folds it.".into()]);
        shape = Some(Embedding::new(&scene.framework, flat));
    } else if format.needs_shape() || format == Format::Fold {
        shape = match input::shaped(scene.clone(), reporter) {
            // FOLD can hold the lengths alone.
            Err(error) if format == Format::Fold && error.is::<Refusal>() => None,
            state => Some(state?.shape),
        };
    }
    written(&command.output, &scene, shape.as_ref().map(Embedding::positions), reporter)?;
    let framework = &scene.framework;
    let [vertices, edges, faces, pins] =
        [framework.vertex_count(), framework.edges().len(), framework.faces().len(), framework.pin_map().len()];
    if pins > 0 && format != Format::Scene {
        reporter.remark(&["Only a .json scene holds pins, so they are not in this file.".into()]);
    }
    let text = format!(
        "Wrote {}, from {vertices} vertices, {edges} edges, {faces} faces and {pins} pins.",
        command.output.display()
    );
    reporter.result(&json!({ "vertices": vertices, "edges": edges, "faces": faces, "pins": pins }), &text);
    Ok(())
}
