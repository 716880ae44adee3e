//! `load` and `form`.

use super::pictures::{self, Frames};
use crate::Loading;
use crate::cli::input::{Options, positive};
use crate::cli::reporter::{FellShort, Reporter};
use crate::document::explore::album::Album;
use crate::io::{Scene, text, write_together};
use crate::named::Named;
use crate::picture::film::Film;
use crate::use_cases::loading::{self, Actions, LoadOptions, Loaded};
use crate::use_cases::types::{CriticalPoint, Equilibrium};
use crate::use_cases::{opening, writing};
use crate::wording::loading::{critical, figure};
use anyhow::{Context, Result};
use serde_json::{Value, json};
use std::path::PathBuf;

/// So many critical points are told of in words.
const LISTED: usize = 8;

/// A vertex's name with a vector.
type AtVertex<Vertex = String> = (Vertex, [f64; 3]);

#[derive(clap::Args)]
pub struct Load {
    /// A file or a built-in scene
    input: PathBuf,
    /// Multiply the loads by a factor that goes from 0 to this, through any snap; otherwise as the scene says, or to 1 or just past
    /// the first critical point
    #[arg(long, value_name = "FACTOR", value_parser = positive, allow_negative_numbers = true)]
    until: Option<f64>,
    /// Move the loaded vertices this far along their forces and back, as a testing machine does
    #[arg(long, value_name = "DISTANCE", value_parser = positive, conflicts_with_all = ["until", "branch", "imperfection"])]
    press: Option<f64>,
    /// A force on a vertex, in place of the scene's forces. It may be given several times
    #[arg(long, value_name = "VERTEX=X,Y,Z", value_parser = at_vertex)]
    force: Vec<AtVertex>,
    /// Hold a vertex in this direction only, in place of the scene's rollers. It may be given several times
    #[arg(long, value_name = "VERTEX=X,Y,Z", value_parser = at_vertex)]
    roller: Vec<AtVertex>,
    /// Add the structure's own weight to the loads. It needs a material
    #[arg(long)]
    own_weight: bool,
    /// Leave the path for the branch at this bifurcation, counting from 1
    #[arg(long, value_name = "K")]
    branch: Option<usize>,
    /// Build the structure with its first critical mode in it, which moves a vertex by at most this length
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    imperfection: Option<f64>,
    /// Write each frame here as an OBJ, with index.csv
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// Where to write force against displacement: .csv or .svg
    #[arg(long, value_name = "FILE")]
    curve: Option<PathBuf>,
    /// Where to write the last frame's bar forces and reactions, as CSV
    #[arg(long, value_name = "FILE")]
    forces: Option<PathBuf>,
    /// Where to write the model as a script for OpenSeesPy
    #[arg(long, value_name = "FILE")]
    opensees: Option<PathBuf>,
    /// Where to write the frames, in any format that `film` writes
    #[arg(long, value_name = "FILE")]
    film: Option<PathBuf>,
    #[command(flatten)]
    look: Frames,
}

#[derive(clap::Args)]
pub struct Form {
    /// A file or a built-in scene, with cables
    input: PathBuf,
    /// Where to write the form: .json keeps any cables that were shortened; or .obj, .ply, .stl or .fold
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

fn at_vertex(given: &str) -> Result<AtVertex> {
    let (name, parts) = given.rsplit_once('=').context("expected VERTEX=X,Y,Z")?;
    let parts: Option<Vec<f64>> = parts.split(',').map(|part| text::number(part.trim())).collect();
    let parts =
        parts.filter(|parts| (2..=3).contains(&parts.len())).context("expected two or three numbers after =")?;
    Ok((name.trim().to_owned(), std::array::from_fn(|axis| parts.get(axis).copied().unwrap_or(0.0))))
}

/// `None` if none were given.
fn numbered(scene: &Scene, given: &[AtVertex]) -> Result<Option<Vec<AtVertex<usize>>>> {
    let numbered = given.iter().map(|(name, vector)| Ok((opening::vertex(scene, name)?, *vector)));
    Ok(Some(numbered.collect::<Result<Vec<_>>>()?).filter(|list| !list.is_empty()))
}

pub fn load(command: &Load, options: &Options, reporter: &Reporter) -> Result<()> {
    command.out_dir.as_deref().map(Album::check_free).transpose()?;
    command.curve.as_deref().map(loading::check_curve).transpose()?;
    command.film.as_deref().map(Film::check).transpose()?;
    for file in [&command.curve, &command.forces, &command.opensees, &command.film].into_iter().flatten() {
        writing::check_apart(file, &command.input)?;
    }
    let scene = command.look.traced(options.load(&command.input, reporter)?)?;
    let forces = numbered(&scene, &command.force)?;
    let rollers = numbered(&scene, &command.roller)?;
    let own_weight = command.own_weight.then_some(true);
    let scene =
        loading::with_actions(scene, &Actions { forces: forces.as_deref(), rollers: rollers.as_deref(), own_weight })?;
    let state = reporter.working("Solving", |control| loading::start(scene, control))?;

    let goal = command.until.map(Loading::Until).or(command.press.map(Loading::Press));
    let how = LoadOptions { loading: goal, branch: command.branch, imperfection: command.imperfection };
    reporter.stop_gently();
    let loaded = reporter.working("Loading", |control| loading::load(&state, &how, control, &mut |_| {}))?;
    reporter.remark(&loaded.remarks);
    let last = &loaded.path.frames[loaded.path.frames.len() - 1];
    write_together(|| {
        command.out_dir.as_deref().map(|folder| loaded.write_frames(folder)).transpose()?;
        command.curve.as_deref().map(|file| loaded.write_curve(file)).transpose()?;
        command.forces.as_deref().map(|file| loaded.write_forces(file, last)).transpose()?;
        if let Some(file) = &command.opensees {
            reporter.remark(&loaded.write_opensees(file)?);
        }
        if let Some(file) = command.film.as_ref().filter(|_| !reporter.control.is_cancelled()) {
            pictures::write_film(&state, &loaded.reel(), &command.look, file, reporter)?;
        }
        anyhow::Ok(())
    })?;
    reporter.result(&as_json(&loaded, last), &as_text(&loaded, last));
    loaded.halt().map_or(Ok(()), |why| Err(FellShort(why).into()))
}

fn as_json(loaded: &Loaded, last: &Equilibrium) -> Value {
    let path = &loaded.path;
    let names = path.framework.names();
    let each = |value: fn(&Equilibrium) -> f64| path.frames.iter().map(value).collect::<Vec<_>>();
    let critical = |point: &CriticalPoint| {
        json!({
            "kind": point.kind.key(),
            "factor": point.factor,
            "force": path.frames[point.frame].force,
            "frame": point.frame + 1,
            "multiplicity": point.multiplicity,
            "mode": point.mode,
        })
    };
    let reactions = path.reactions(last).into_iter();
    let overloads = path.overloads().into_iter().map(|own| {
        let ends = path.framework.edges()[own.edge].ends.map(|end| names.of(end));
        json!({ "ends": ends, "frame": own.frame + 1, "euler_load": own.euler_load })
    });
    json!({
        "summary": loaded.summary(),
        "reached": path.halt.is_none(),
        "halt": loaded.halt(),
        "factors": each(|frame| frame.factor),
        "forces": each(|frame| frame.force),
        "displacements": each(|frame| frame.displacement),
        "energies": each(|frame| frame.energy),
        "stable": path.frames.iter().map(|frame| frame.is_stable).collect::<Vec<_>>(),
        "critical": path.critical.iter().map(critical).collect::<Vec<_>>(),
        "jumps": path.jumps.iter().map(|jump| json!({ "frame": jump.frame + 1, "energy_lost": jump.energy_lost })).collect::<Vec<_>>(),
        "peak": path.peak().map(|frame| path.frames[frame].force),
        "perfect_peak": loaded.perfect_peak,
        "max_residual": path.largest_residual(),
        "tensions": loading::tensions(path, last),
        "reactions": reactions.map(|(vertex, force)| json!({ "vertex": names.of(vertex), "force": force.as_slice() })).collect::<Vec<_>>(),
        "buckling_struts": overloads.collect::<Vec<_>>(),
        "remarks": loaded.remarks,
    })
}

fn as_text(loaded: &Loaded, last: &Equilibrium) -> String {
    let path = &loaded.path;
    let units = loaded.scene.units();
    let mut lines = vec![loaded.summary()];
    for point in path.critical.iter().take(LISTED) {
        lines.push(format!(
            "{}: factor {}, frame {}.",
            critical(path, point, units),
            figure(point.factor),
            point.frame + 1
        ));
    }
    lines.extend(
        (path.critical.len() > LISTED).then(|| format!("--json lists all {} critical points.", path.critical.len())),
    );
    for (what, extreme) in ["tension", "compression"].into_iter().zip(loading::extremes(path, last)) {
        if let Some((edge, tension)) = extreme.filter(|_| !path.is_press()) {
            let edge = path.framework.names().edge(path.framework.edges()[edge].ends);
            lines.push(format!("The most {what} at the end is {}, in {edge}.", units.force(tension.abs())));
        }
    }
    let residual = format!("{:.1e} {}", path.largest_residual(), units.force);
    lines.push(format!("{} frames, each in balance to {}.", path.frames.len(), residual.trim_end()));
    lines.join("\n")
}

pub fn form(command: &Form, options: &Options, reporter: &Reporter) -> Result<()> {
    let scene = options.load(&command.input, reporter)?;
    command.output.as_deref().map(|output| writing::check_output(output, &scene, &command.input)).transpose()?;
    let state = reporter.working("Finding the form", |control| loading::find_form(scene, control))?;
    let remarks = state.scene.remarks();
    reporter.remark(&remarks);
    if let Some(output) = &command.output {
        reporter.remark(&writing::write(output, &state.to_scene(), Some(&state.shape))?);
    }
    let error = state.shape.max_length_error();
    let text = if state.is_strained() {
        "The cables are too short for the struts, so the form is prestressed."
    } else {
        "The cables are just taut."
    };
    let object = json!({ "keeps_lengths": state.is_embedding(), "max_length_error": error, "remarks": remarks });
    reporter.result(&object, &format!("{text} Largest relative length error: {error:.1e}."));
    Ok(())
}
