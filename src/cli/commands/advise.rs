//! `advise`.

use crate::Goal;
use crate::cli::input::{self, Options};
use crate::cli::reporter::Reporter;
use crate::document::{Edit, Feature};
use crate::io::export::Format;
use crate::use_cases::analysing::advise;
use crate::use_cases::writing;
use crate::wording::counting::{self, brief};
use serde_json::json;
use std::path::PathBuf;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Make {
    Rigid,
    Marchable,
    Unique,
}

#[derive(clap::Args)]
pub struct Advise {
    /// A file or a built-in scene
    input: PathBuf,
    /// What the mesh should become
    #[arg(long, required_unless_present = "at_most")]
    make: Option<Make>,
    /// Leave at most this many embeddings
    #[arg(long, value_name = "N", conflicts_with = "make", value_parser = clap::value_parser!(u64).range(1..))]
    at_most: Option<u64>,
    /// Apply the advice and write the result; without this it is a preview
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

pub fn run(command: &Advise, options: &Options, reporter: &Reporter) -> anyhow::Result<()> {
    command.output.as_deref().map(Format::of).transpose()?;
    let scene = options.load(&command.input, reporter)?;
    Feature::Advice.require(scene.framework.space(), "advise")?;
    let state = input::shaped(scene, reporter)?;
    let goal = match command.make {
        Some(Make::Rigid) => Goal::Rigid,
        Some(Make::Marchable) => Goal::Marchable,
        Some(Make::Unique) | None => Goal::AtMost(command.at_most.unwrap_or(1)),
    };
    let advice = reporter.working("Advising", |control| advise(&state, goal, control))?;
    if let Some(path) = &command.output {
        let advised = state.apply(Edit::Add(advice.additions.clone()), &reporter.control)?.state;
        reporter.remark(&writing::write(path, &advised.to_scene(), Some(&advised.shape))?);
    }
    let names = state.framework().names();
    let additions = &advice.additions;
    let length = |[a, b]: [usize; 2]| (state.positions()[a] - state.positions()[b]).norm();
    let mut lines = vec![format!("Add {}.", counting::additions(additions.braces.len(), additions.pins.len()))];
    lines.extend(additions.braces.iter().map(|&ends| format!("  brace {}, length {}", names.edge(ends), length(ends))));
    lines.extend(additions.pins.iter().map(|&vertex| format!("  pin {}", names.of(vertex))));
    lines.extend(
        advice
            .counts
            .iter()
            .map(|[before, after]| format!("Embeddings: {} before, {} after.", brief(before), brief(after))),
    );
    lines.extend((!advice.reached).then(|| "That the goal is met could not be confirmed.".into()));
    let count = |index: usize| {
        advice.counts.as_ref().map(
            |counts| json!({ "embeddings": counts[index].to_string(), "completeness": counts[index].completeness() }),
        )
    };
    let object = json!({
        "braces": additions.braces.iter().map(|&ends| json!({ "ends": ends.map(|end| names.of(end)), "length": length(ends) })).collect::<Vec<_>>(),
        "pins": additions.pins.iter().map(|&vertex| names.of(vertex)).collect::<Vec<_>>(),
        "before": count(0),
        "after": count(1),
        "confirmed": advice.reached,
    });
    reporter.result(&object, &lines.join("\n"));
    Ok(())
}
