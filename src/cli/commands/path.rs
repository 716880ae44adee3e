//! `path`.

use crate::cli::input::{Options, positive};
use crate::cli::reporter::Reporter;
use crate::document::Feature;
use crate::document::explore::album::{self, Album};
use crate::model::EdgeId;
use crate::use_cases::paths::{path, shape_in};
use crate::wording::paths;
use anyhow::Result;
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
    /// What every energy is multiplied by: a bar's EA, if the scene has no material
    #[arg(long, value_name = "K", default_value_t = 1.0, value_parser = positive)]
    stiffness: f64,
}

pub fn run(command: &Path, options: &Options, reporter: &Reporter) -> Result<()> {
    let scene = options.load(&command.input, reporter)?;
    Feature::Picks.require(scene.framework.space(), "path")?;
    let framework = &*scene.framework;
    let stiffness = command.stiffness;
    command.out_dir.as_deref().map(Album::check_free).transpose()?;
    let end = |file: &PathBuf| shape_in(file, framework).inspect(|(_, remarks)| reporter.remark(remarks));
    let (from, _) = end(&command.from)?;
    let (to, _) = end(&command.to)?;
    let way = reporter.working("Finding the way", |control| path(framework, &from, &to, control))?;
    let mut lines = vec![paths::barrier(&way, stiffness, scene.units())];
    lines.extend(paths::strain(&way, framework));
    reporter.remark(paths::warning(&way, framework).as_slice());
    if let Some(folder) = &command.out_dir {
        album::write_frames(folder, &scene, &way, stiffness)?;
        lines.push(format!("Wrote {} frames to {}.", way.frames.len(), folder.display()));
    }
    let bearer = |&(edge, strain): &(EdgeId, f64)| json!({ "ends": framework.edges()[edge].ends.map(|end| framework.names().of(end)), "strain": strain });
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
