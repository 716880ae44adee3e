//! `render` and `film`.

use crate::Colouring;
use crate::cli::input::one_of;
use crate::cli::input::{self, Options};
use crate::cli::reporter::Reporter;
use crate::document::State;
use crate::document::explore::reel::{Reel, Repeat};
use crate::io::Scene;
use crate::picture::figure::Format;
use crate::picture::film::Film as FilmFile;
use crate::picture::image::{MAX_SIDE, MIN_SIDE};
use crate::use_cases::{filming, handling};
use anyhow::{Context, Result};
use serde_json::json;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
struct Look {
    /// What the colours show; otherwise as saved in the scene
    #[arg(long, value_name = "BY", alias = "color", value_parser = one_of::<Colouring>())]
    colour: Option<Colouring>,
    /// No background
    #[arg(long)]
    transparent: bool,
    /// The dark theme's colours
    #[arg(long)]
    dark: bool,
    /// Shade the faces as one smooth surface; otherwise as saved in the scene
    #[arg(long)]
    smooth: bool,
}

impl Look {
    fn at(&self, size: [usize; 2]) -> crate::Look {
        let Self { colour: colouring, transparent, dark, smooth } = *self;
        crate::Look { colouring, transparent, dark, smooth, ..crate::Look::new(size) }
    }
}

fn size(text: &str) -> Result<[usize; 2]> {
    let side = |side: &str| side.trim().parse().ok().filter(|side| (MIN_SIDE..=MAX_SIDE).contains(side));
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.with_context(|| format!("expected WIDTHxHEIGHT, each from {MIN_SIDE} to {MAX_SIDE}"))
}

#[derive(clap::Args)]
pub struct Render {
    /// A file or a built-in scene
    input: PathBuf,
    /// NAME.png, or NAME.svg for a vector figure
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The picture's size in pixels
    #[arg(long, value_name = "WxH", default_value = "1600x1000", value_parser = size)]
    size: [usize; 2],
    /// Show the march after this many steps
    #[arg(long, value_name = "N")]
    step: Option<usize>,
    #[command(flatten)]
    look: Look,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Subject {
    /// The march, step by step
    March,
    /// From the scene's shape to the one with the --flip vertices flipped
    Morph,
    /// A flex, followed as a real motion where it is one
    Flex,
    /// The motion that leaves the first flex's at the --branch point
    Branch,
    /// The scene's actuators together, through their ranges and back
    Stroke,
    /// A metric growing from flat
    Growth,
    /// A crease pattern folding from flat
    Fold,
    /// The --parameter over its range
    Sweep,
}

/// How frames are drawn.
#[derive(clap::Args)]
pub struct Frames {
    /// The size of a frame in pixels
    #[arg(long, value_name = "WxH", default_value = "800x500", value_parser = size)]
    size: [usize; 2],
    /// Show this vertex's path, in place of those that the scene traces
    #[arg(long, value_name = "VERTEX")]
    trace: Vec<String>,
    #[command(flatten)]
    look: Look,
}

impl Frames {
    pub fn traced(&self, scene: Scene) -> Result<Scene> {
        let vertices = input::vertices(&scene, &self.trace)?;
        Ok(if vertices.is_empty() { scene } else { handling::traced(scene, &vertices)? })
    }
}

#[derive(clap::Args)]
pub struct Film {
    /// A file or a built-in scene
    input: PathBuf,
    /// NAME.gif; .glb for animated glTF; .csv for positions; .svg for traces; or .png or .obj, for frames NAME-0001 and so on
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// What to film
    #[arg(long, default_value = "march")]
    of: Subject,
    /// About how many frames; a flex takes as many as its motion has
    #[arg(long, value_name = "N", default_value_t = 40, value_parser = clap::value_parser!(u16).range(2..=2000))]
    frames: u16,
    /// A vertex to flip, for a morph
    #[arg(long, value_name = "VERTEX", required_if_eq("of", "morph"))]
    flip: Vec<String>,
    /// Which flex, counting from 1
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    flex: u16,
    /// The parameter to sweep
    #[arg(long, value_name = "NAME", required_if_eq("of", "sweep"))]
    parameter: Option<String>,
    /// Which branch point, counting from 1
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    branch: u16,
    #[command(flatten)]
    look: Frames,
}

pub fn render(command: &Render, options: &Options, reporter: &Reporter) -> Result<()> {
    Format::of(&command.output)?;
    let state = input::shaped(options.load(&command.input, reporter)?, reporter)?;
    filming::render(&state, &crate::Look { step: command.step, ..command.look.at(command.size) }, &command.output)?;
    let object = json!({ "width": command.size[0], "height": command.size[1], "max_length_error": state.shape.max_length_error() });
    reporter.result(&object, &format!("Wrote {}.", command.output.display()));
    Ok(())
}

pub fn film(command: &Film, options: &Options, reporter: &Reporter) -> Result<()> {
    let path = &command.output;
    FilmFile::check(path)?;
    let state = input::shaped(command.look.traced(options.load(&command.input, reporter)?)?, reporter)?;
    let subject = match command.of {
        Subject::March => crate::Subject::March,
        Subject::Morph => crate::Subject::Morph(input::vertices(&state.scene, &command.flip)?),
        Subject::Flex => crate::Subject::Flex(usize::from(command.flex) - 1),
        Subject::Branch => crate::Subject::Branch(usize::from(command.branch) - 1),
        Subject::Stroke => crate::Subject::Stroke,
        Subject::Fold => crate::Subject::Fold,
        Subject::Growth => crate::Subject::Growth,
        Subject::Sweep => crate::Subject::Sweep(command.parameter.clone().unwrap_or_default()),
    };
    reporter.stop_gently();
    let reel =
        reporter.working("Following", |control| filming::reel(&state, &subject, command.frames.into(), control))?;
    let events = reel.events();
    reporter.remark(&reel.remarks);
    reporter.remark(&events);
    write_film(&state, &reel, &command.look, path, reporter)?;
    reporter.result(
        &json!({ "frames": reel.frames.len(), "events": events, "closes": reel.repeat == Repeat::Round }),
        &format!("Wrote {} frames as {}.", reel.frames.len(), path.display()),
    );
    Ok(())
}

pub fn write_film(state: &State, reel: &Reel, frames: &Frames, path: &Path, reporter: &Reporter) -> Result<()> {
    let look = frames.look.at(frames.size);
    reporter.remark(&reporter.working("Filming", |control| filming::write_film(state, reel, &look, path, control))?);
    Ok(())
}
