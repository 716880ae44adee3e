//! The commands and their flags.

use super::commands::{advise, analyse, count, design, handle, load, make, path, pictures, solve, study};
use super::input;
use std::path::PathBuf;

/// These are my edge lengths; what shapes can they make?
#[derive(clap::Parser)]
#[command(
    name = "isomarch",
    version,
    after_help = "Exit status: 0 done, 1 no embedding found or out of time, 2 bad input or usage."
)]
pub struct Arguments {
    /// A file or built-in scene to open in the window
    pub input: Option<PathBuf>,
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Print one JSON object on standard output
    #[arg(long, global = true)]
    pub json: bool,
    /// Say which strategies were tried, and why each ended
    #[arg(short, long, global = true)]
    pub verbose: bool,
    /// End the whole call after this long. `solve`, `count`, `load` and `design` give what they have by then, and other commands fail
    #[arg(long, global = true, value_name = "S", value_parser = input::not_negative)]
    pub seconds: Option<f64>,
    #[command(flatten)]
    pub options: input::Options,
}

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find one embedding: the least bent, then the flips
    Solve(solve::Solve),
    /// Count the embeddings, and write each as an OBJ
    Count(count::Count),
    /// Pull a vertex to a point and let go: a mechanism follows, and anything else gives
    Pull(handle::Pull),
    /// Drive bars to other lengths and folds to other angles, with the shape following
    Drive(handle::Actuate),
    /// Follow a structure as it is loaded or pressed: force against displacement, with its snaps and buckling
    Load(load::Load),
    /// Find the form that struts and cables take
    Form(load::Form),
    /// Find the easiest way from one shape to another, and its barrier
    Path(path::Path),
    /// Find lengths that several shapes share, and the snap between them
    Design(design::Design),
    /// Report rigidity, marchability and bounds
    #[command(alias = "analyze")]
    Analyse(analyse::Analyse),
    /// Propose few braces or pins that keep the shape and leave fewer others
    Advise(advise::Advise),
    /// Write another format; .json is an explicit scene
    Convert(solve::Convert),
    /// Find the flat sheet that swells into the shape
    Flatten(make::Flatten),
    /// Unfold the faces into a net to cut and fold
    Net(make::Net),
    /// List the struts to cut, and the order in which to join them
    Struts(make::Struts),
    /// Draw a picture, with no window
    Render(pictures::Render),
    /// Write the march, a morph, a motion or a sweep as a GIF, frames, glTF, CSV or traces
    Film(pictures::Film),
    /// Run the paper's experiments again
    Study(study::Study),
    /// List the built-in scenes
    Scenes,
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}
