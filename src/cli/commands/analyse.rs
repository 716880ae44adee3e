//! `analyse`.

use crate::Rank;
use crate::cli::input::Options;
use crate::cli::reporter::Reporter;
use crate::use_cases::analysing::{Analysis, analyse};
use crate::wording::{counting, verdicts};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Analyse {
    /// A file or a built-in scene
    input: PathBuf,
}

pub fn run(command: &Analyse, options: &Options, reporter: &Reporter) -> anyhow::Result<()> {
    let scene = options.load(&command.input, reporter)?;
    let framework = &scene.framework;
    let Analysis { report, steps, unreached } = reporter.working("Analysing", |control| analyse(&scene, control))?;
    let summary = verdicts::summary(&report, framework.names());
    let bounds: Vec<_> = report.bounds.iter().copied().map(counting::bound).collect();
    let row = |title: &str, rank: Rank| {
        format!("{title:16}{:>8}{:>8}{:>10}{:>9}", rank.rank, rank.flexes, rank.stresses, rank.maxwell)
    };
    let mut lines = vec![summary.clone()];
    lines.extend(report.at_embedding.then(|| format!("This shape: {}.", verdicts::mobility(&report))));
    lines.push(format!("\n{:16}{:>8}{:>8}{:>10}{:>9}", "", "rank", "flexes", "stresses", "Maxwell"));
    lines.push(row(if report.at_embedding { "As it stands" } else { "At random" }, report.pinned));
    lines.extend((!framework.pin_map().is_empty()).then(|| row("Without pins", report.without_pins)));
    lines.push(row("Generic", report.generic));
    lines.push(match report.marchable {
        true => format!("\nMarchable in {steps} steps, {} of them with a choice.", report.choices),
        false => format!("\nNot marchable: no march reaches vertices {}.", framework.names().list(&unreached)),
    });
    lines.extend(bounds.iter().map(|bound| format!("Bound: {} ({}).", bound.value, bound.why)));
    let mut object = serde_json::to_value(&report)?;
    object["summary"] = summary.into();
    object["bounds"] = serde_json::to_value(bounds)?;
    reporter.result(&object, &lines.join("\n"));
    Ok(())
}
