//! `pull` and `drive`.

use super::pictures::{self, Frames};
use crate::cli::input::{self, Options};
use crate::cli::reporter::Reporter;
use crate::document::State;
use crate::io::{Scene, write_together};
use crate::named::Named;
use crate::picture::film::Film;
use crate::use_cases::handling::{self, Handled};
use crate::use_cases::types::{Drive, Setting};
use crate::use_cases::{opening, writing};
use anyhow::{Context, Result};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
struct Outputs {
    /// Where to write the shape that it ends in: .obj, .ply, .stl, .fold or .json; in another space, .csv or .json
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Where to write the frames, in any format that `film` writes
    #[arg(long, value_name = "FILE")]
    film: Option<PathBuf>,
    /// How many frames the way takes; a snap adds some
    #[arg(long, value_name = "N", default_value_t = 40, value_parser = clap::value_parser!(u16).range(2..=2000))]
    frames: u16,
    #[command(flatten)]
    look: Frames,
}

#[derive(clap::Args)]
pub struct Pull {
    /// A file or a built-in scene
    input: PathBuf,
    /// The vertex to take hold of
    #[arg(long, value_name = "VERTEX")]
    vertex: String,
    /// The point to pull it to
    #[arg(
        long,
        value_name = "X,Y,Z",
        required = true,
        value_delimiter = ',',
        allow_hyphen_values = true,
        num_args = 1
    )]
    to: Vec<f64>,
    #[command(flatten)]
    outputs: Outputs,
}

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("settings").required(true).multiple(true))]
pub struct Actuate {
    /// A file or a built-in scene
    input: PathBuf,
    /// Drive the edge between two vertices to this length. It may be given several times
    #[arg(long, value_names = ["A", "B", "LENGTH"], num_args = 3, allow_negative_numbers = true, group = "settings")]
    bar: Vec<String>,
    /// Drive the fold at that edge to this angle from flat; a valley's is positive. It may be given several times
    #[arg(long, value_names = ["A", "B", "DEGREES"], num_args = 3, allow_negative_numbers = true, group = "settings")]
    hinge: Vec<String>,
    #[command(flatten)]
    outputs: Outputs,
}

impl Outputs {
    /// The input's shape, once it is known that the outputs can take what comes of it.
    fn start(&self, input: &Path, options: &Options, reporter: &Reporter) -> Result<State> {
        self.film.as_deref().map(Film::check).transpose()?;
        let scene = self.look.traced(options.load(input, reporter)?)?;
        self.output.as_deref().map(|output| writing::check_output(output, &scene, input)).transpose()?;
        let state = input::shaped(scene, reporter)?;
        reporter.stop_gently();
        Ok(state)
    }

    /// Writes the files, and gives the result as JSON and as sentences.
    fn finish(&self, Handled { state, reel, ending }: &Handled, reporter: &Reporter) -> Result<(Value, String)> {
        let events = reel.events();
        reporter.remark(&reel.remarks);
        reporter.remark(&events);
        write_together(|| {
            if let Some(path) = &self.film {
                pictures::write_film(state, reel, &self.look, path, reporter)?;
            }
            if let Some(path) = &self.output {
                reporter.remark(&writing::write(path, &state.to_scene(), Some(&state.shape))?);
            }
            anyhow::Ok(())
        })?;
        let error = state.shape.max_length_error();
        let object = json!({
            "ending": ending.key(),
            "keeps_lengths": state.is_embedding(),
            "max_length_error": error,
            "frames": reel.frames.len(),
            "events": events,
        });
        Ok((object, format!("{} Largest relative length error: {error:.1e}.", ending.sentence())))
    }
}

pub fn pull(command: &Pull, options: &Options, reporter: &Reporter) -> Result<()> {
    let state = command.outputs.start(&command.input, options, reporter)?;
    let vertex = opening::vertex(&state.scene, &command.vertex)?;
    let frames = command.outputs.frames.into();
    let pulled = reporter.working("Pulling", |control| handling::pull(&state, vertex, &command.to, frames, control))?;
    let (mut object, text) = command.outputs.finish(&pulled.handled, reporter)?;
    object["miss"] = json!(pulled.miss);
    object["forces"] = json!(pulled.handled.reel.forces());
    reporter.result(&object, &format!("The vertex came within {:.1e} of the point. {text}", pulled.miss));
    Ok(())
}

fn settings(scene: &Scene, words: &[String], drive: fn([usize; 2]) -> Drive) -> Result<Vec<Setting>> {
    let setting = |[a, b, value]: &[String; 3]| {
        let ends = [opening::vertex(scene, a)?, opening::vertex(scene, b)?];
        let value =
            value.parse().ok().with_context(|| format!("the setting for {a} and {b}, '{value}', is not a number"))?;
        Ok(Setting { drive: drive(ends), value })
    };
    words.as_chunks().0.iter().map(setting).collect()
}

pub fn drive(command: &Actuate, options: &Options, reporter: &Reporter) -> Result<()> {
    let state = command.outputs.start(&command.input, options, reporter)?;
    let bars = settings(&state.scene, &command.bar, Drive::Bar)?;
    let all = [bars, settings(&state.scene, &command.hinge, Drive::Fold)?].concat();
    let frames = command.outputs.frames.into();
    let handled = reporter.working("Driving", |control| handling::drive(&state, &all, frames, control))?;
    let (object, text) = command.outputs.finish(&handled, reporter)?;
    reporter.result(&object, &text);
    Ok(())
}
