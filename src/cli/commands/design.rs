//! `design`.

use crate::DesignOptions;
use crate::cli::input::{self, Options, positive};
use crate::cli::reporter::{FellShort, Reporter};
use crate::document::explore::album::Album;
use crate::io::{FileError, write_together};
use crate::named::Named;
use crate::use_cases::designing::{Designed, design_from, write_shapes};
use crate::use_cases::types::Snap;
use crate::use_cases::writing;
use anyhow::{Result, ensure};
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Design {
    /// Files or built-in scenes with the same faces or bars. One alone gives a pair of shapes along its flex
    #[arg(required = true, value_name = "SHAPE")]
    shapes: Vec<PathBuf>,
    /// Write the scene that has the shared lengths, and keeps every shape: .json
    #[arg(short, long, value_name = "SCENE")]
    output: Option<PathBuf>,
    /// Write each shape here as an OBJ, in the order given, with index.csv
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// Vertices that may not move. If every shape has them in one place, they become pins
    #[arg(long, value_name = "V,…", value_delimiter = ',')]
    hold: Vec<String>,
    /// Hold the free edge of the surface
    #[arg(long)]
    hold_rim: bool,
    /// Keep each turn and reflection of the first shape that the others nearly have too
    #[arg(long)]
    keep_symmetry: bool,
    /// The least length of any edge
    #[arg(long, value_name = "LENGTH", value_parser = positive)]
    shortest: Option<f64>,
    /// The greatest length of any edge
    #[arg(long, value_name = "LENGTH", value_parser = positive)]
    longest: Option<f64>,
    /// Move the first two shapes together or apart until it takes this energy to go from one to the other
    #[arg(long, value_name = "ENERGY", value_parser = positive, conflicts_with = "force")]
    barrier: Option<f64>,
    /// The same for the force of that snap
    #[arg(long, value_name = "FORCE", value_parser = positive)]
    force: Option<f64>,
}

pub fn run(command: &Design, options: &Options, reporter: &Reporter) -> Result<()> {
    if let Some(output) = &command.output {
        ensure!(
            crate::io::extension(output) == "json",
            "{}: only a .json scene can keep several shapes",
            output.display()
        );
        command.shapes.iter().try_for_each(|input| writing::check_apart(output, input))?;
    }
    command.out_dir.as_deref().map(Album::check_free).transpose()?;
    let scenes = command.shapes.iter().map(|shape| options.load(shape, reporter)).collect::<Result<Vec<_>>>()?;
    let wishes = DesignOptions {
        held: input::vertices(&scenes[0], &command.hold)?,
        hold_rim: command.hold_rim,
        keep_symmetry: command.keep_symmetry,
        shortest: command.shortest,
        longest: command.longest,
        barrier: command.barrier,
        force: command.force,
    };
    reporter.stop_gently();
    let designed = reporter.working("Designing", |control| design_from(&scenes, &wishes, control))?;

    let mut lines = designed.sentences.clone();
    write_together(|| -> Result<(), FileError> {
        if let Some(output) = &command.output {
            writing::write(output, &designed.scene, None)?;
            lines.push(format!("Wrote {}.", output.display()));
        }
        if let Some(folder) = &command.out_dir {
            let count = write_shapes(folder, &designed.scene)?;
            lines.push(format!("Wrote {count} shapes to {}.", folder.display()));
        }
        Ok(())
    })?;
    reporter.result(&summary(&designed), &lines.join("\n"));
    if reporter.control.should_stop() {
        return Err(FellShort("it was stopped after the lengths were shared, so the rest is incomplete".into()).into());
    }
    Ok(())
}

fn summary(designed: &Designed) -> Value {
    let names = designed.scene.framework.names();
    let shape = |index: usize| {
        let moves = &designed.moves[index];
        let farthest = (0..moves.len()).max_by(|&a, &b| moves[a].total_cmp(&moves[b])).unwrap_or(0);
        json!({
            "max_move": moves[farthest],
            "moved_most": names.of(farthest),
            "moves": moves,
            "stability": designed.design.stabilities[index].key(),
            "max_length_error": designed.scene.favourites[index].max_length_error(),
        })
    };
    let snap = |snap: &Snap| {
        json!({
            "shapes": snap.shapes.map(|shape| shape + 1),
            "separation": snap.separation.key(),
            "barrier": snap.barrier(),
            "force": snap.force(),
            "pressed": snap.pressed_vertices().map(|vertex| names.of(vertex)).collect::<Vec<_>>(),
        })
    };
    json!({
        "multistable": designed.design.is_multistable(),
        "shapes": (0..designed.moves.len()).map(shape).collect::<Vec<_>>(),
        "snaps": designed.design.snaps.iter().map(snap).collect::<Vec<_>>(),
        "symmetries": designed.symmetries,
        "goal_met": designed.is_goal_met(),
    })
}
