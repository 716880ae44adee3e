//! `render` and `film`.

use super::input::{self, Options};
use super::names::one_of;
use super::reporter::Reporter;
use super::solve::flipped;
use anyhow::{Context, Result, ensure};
use isomarch::internal::document::State;
use isomarch::internal::document::explore::reel::Reel;
use isomarch::internal::document::explore::sweep;
use isomarch::internal::io::extension;
use isomarch::internal::io::scene::view::{Colouring, View};
use isomarch::internal::picture::figure::{Figure, Format, Style};
use isomarch::internal::picture::image::{MAX_SIDE, MIN_SIDE};
use isomarch::internal::picture::{Palette, film};
use serde_json::json;
use std::path::PathBuf;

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
    fn check(&self, state: &State) -> Result<()> {
        let is_coloured = self.colour.is_some_and(|colouring| colouring != Colouring::Plain);
        input::require_ordinary(state.framework().space(), &[("--colour", is_coloured), ("--smooth", self.smooth)])
    }

    fn dress(&self, view: View, size: [usize; 2]) -> (View, Style) {
        let palette = if self.dark { &Palette::DARK } else { &Palette::LIGHT };
        (
            View { colouring: self.colour.unwrap_or(view.colouring), smooth: self.smooth || view.smooth, ..view },
            Style { size, palette, transparent: self.transparent },
        )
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
    /// A metric growing from flat
    Growth,
    /// A crease pattern folding from flat
    Fold,
    /// The --parameter over its range
    Sweep,
}

#[derive(clap::Args)]
pub struct Film {
    /// A file or a built-in scene
    input: PathBuf,
    /// NAME.gif; or NAME.png or NAME.obj, for frames NAME-0001 and so on
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// What to film
    #[arg(long, default_value = "march")]
    of: Subject,
    /// The size of a frame in pixels
    #[arg(long, value_name = "WxH", default_value = "800x500", value_parser = size)]
    size: [usize; 2],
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
    #[command(flatten)]
    look: Look,
}

pub fn render(command: &Render, options: &Options, reporter: &Reporter) -> Result<()> {
    Format::of(&command.output)?;
    let state = input::shaped(options.load(&command.input, reporter)?, reporter)?;
    command.look.check(&state)?;
    let (view, style) = command.look.dress(state.scene.view, command.size);
    Figure::new(&state, view, style).save(&command.output, state.positions(), command.step.or(view.step))?;
    let object = json!({ "width": command.size[0], "height": command.size[1], "max_length_error": state.shape.max_length_error() });
    reporter.result(&object, &format!("Wrote {}.", command.output.display()));
    Ok(())
}

pub fn film(command: &Film, options: &Options, reporter: &Reporter) -> Result<()> {
    let path = &command.output;
    let count = usize::from(command.frames);
    ensure!(
        film::EXTENSIONS.contains(&extension(path).as_str()),
        "{}: a film's name must end in .gif, .png or .obj",
        path.display()
    );
    let state = input::shaped(options.load(&command.input, reporter)?, reporter)?;
    command.look.check(&state)?;
    let of_sheets = matches!(command.of, Subject::Growth | Subject::Fold | Subject::Sweep);
    input::require_ordinary(
        state.framework().space(),
        &[("a film of growth, folding or a sweep", of_sheets), ("--flex", command.flex > 1)],
    )?;
    reporter.stop_gently();
    let reel = match command.of {
        Subject::March => Reel::march(&state, count),
        Subject::Morph => Reel::morph(
            state.positions(),
            flipped(state.clone(), &input::vertices(&state.scene, &command.flip)?, reporter)?.positions(),
            count,
        ),
        Subject::Flex => {
            let reel = reporter
                .working("Following", |control| Reel::flex(&state, usize::from(command.flex) - 1, true, control));
            reel.with_context(|| format!("the mesh has no flex {}; `isomarch analyse` counts them", command.flex))?
        }
        Subject::Fold => reporter.working("Folding", |control| sweep::folding(&state, count, control))?,
        Subject::Growth | Subject::Sweep => {
            let knob = command.parameter.as_deref().filter(|_| command.of == Subject::Sweep).unwrap_or(sweep::GROWTH);
            reporter.working("Sweeping", |control| sweep::sweep(&state.scene, knob, count, control))?
        }
    };
    ensure!(!reporter.control.is_cancelled(), "cancelled");
    let events = (1..)
        .zip(&reel.frames)
        .filter_map(|(number, frame)| Some(format!("Frame {number} ({}): {}.", frame.caption, frame.event?)));
    let events: Vec<String> = events.collect();
    reporter.remark(&events);
    let (view, style) = command.look.dress(state.scene.view, command.size);
    reporter
        .working("Filming", |control| film::Film { state: &state, reel: &reel, view, style }.save(path, control))?;
    reporter.result(
        &json!({ "frames": reel.frames.len(), "events": events }),
        &format!("Wrote {} frames as {}.", reel.frames.len(), path.display()),
    );
    Ok(())
}
