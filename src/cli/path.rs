//! `path`.

use super::input::{Options, positive};
use super::reporter::Reporter;
use anyhow::{Context, Result, anyhow, ensure};
use isomarch::Framework;
use isomarch::internal::document::explore::album::{self, Album};
use isomarch::internal::geometry::Point;
use isomarch::internal::io;
use isomarch::internal::path::transition::{onto_pins, transition};
use isomarch::internal::wording::{paths, solving};
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Path {
    /// A file or a built-in scene
    input: PathBuf,
    /// The shape to start from: a mesh or a scene with the same vertices in the same order
    #[arg(long, value_name = "A")]
    from: PathBuf,
    /// The shape to end in
    #[arg(long, value_name = "B")]
    to: PathBuf,
    /// Write each frame here as an OBJ, with index.csv
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// What every energy is multiplied by: a bar's EA
    #[arg(long, value_name = "K", default_value_t = 1.0, value_parser = positive)]
    stiffness: f64,
}

/// The shape in a file, on the framework's pins.
fn shape_in(path: &std::path::Path, framework: &Framework, reporter: &Reporter) -> Result<Vec<Point>> {
    let scene = io::open(path)?;
    let file = path.display();
    let shape =
        scene.shape.or(scene.target).with_context(|| format!("{file}: it holds lengths, and no shape"))?.to_vec();
    let found = shape.len();
    let wanted = framework.vertex_count();
    ensure!(found == wanted, "{file}: it has {found} vertices, and the input has {wanted}");
    let (shape, was_moved) = onto_pins(framework, &shape).map_err(|why| anyhow!("{file}: {why}"))?;
    reporter.remark(was_moved.then(|| format!("{file} was moved onto the pins.")).as_slice());
    if !framework.admits(&shape) {
        let strain = solving::percent(framework.max_length_error(&shape));
        reporter.remark(&[format!("{file} is not an embedding: its lengths are off by up to {strain}.")]);
    }
    Ok(shape)
}

pub fn run(command: &Path, options: &Options, reporter: &Reporter) -> Result<()> {
    let scene = options.load_ordinary("path", &command.input, reporter)?;
    let framework = &*scene.framework;
    let stiffness = command.stiffness;
    command.out_dir.as_deref().map(Album::check_free).transpose()?;
    let from = shape_in(&command.from, framework, reporter)?;
    let to = shape_in(&command.to, framework, reporter)?;
    let way = reporter.working("Finding the way", |control| transition(framework, [&from, &to], control))?;
    let mut lines = vec![paths::barrier(&way, stiffness)];
    lines.extend(paths::strain(&way, framework));
    reporter.remark(paths::warning(&way, framework).as_slice());
    if let Some(folder) = &command.out_dir {
        album::write_frames(folder, &scene, &way, stiffness)?;
        lines.push(format!("Wrote {} frames to {}.", way.frames.len(), folder.display()));
    }
    let bearer = |&(edge, strain): &(isomarch::internal::model::EdgeId, f64)| json!({ "ends": framework.edges()[edge].ends.map(|end| framework.names().of(end)), "strain": strain });
    let object = json!({
        "barrier": stiffness * way.barrier(),
        "barrier_back": stiffness * way.barrier_back(),
        "summit": way.summit,
        "top_frame": way.top + 1,
        "max_strain": way.largest_strain(),
        "bearing_edges": way.bearers.iter().map(bearer).collect::<Vec<_>>(),
        "self_intersects": way.crossing.is_some(),
        "energies": way.energies.iter().map(|energy| stiffness * energy).collect::<Vec<_>>(),
    });
    reporter.result(&object, &lines.join("\n"));
    Ok(())
}
