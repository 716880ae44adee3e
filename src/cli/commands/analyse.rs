//! `analyse`.

use crate::Rank;
use crate::cli::input::{Options, not_negative};
use crate::cli::reporter::Reporter;
use crate::use_cases::analysing::{Analysis, analyse, deviations};
use crate::wording::solving::percent;
use crate::wording::{counting, verdicts};
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Analyse {
    /// A file or a built-in scene
    input: PathBuf,
    /// Say how far each vertex may move, when every length has an independent error of this deviation, in its own units
    #[arg(long, value_name = "SIGMA", value_parser = not_negative)]
    error: Option<f64>,
}

pub fn run(command: &Analyse, options: &Options, reporter: &Reporter) -> anyhow::Result<()> {
    let scene = options.load(&command.input, reporter)?;
    let framework = &scene.framework;
    let Analysis { report, steps, unreached, shape } =
        reporter.working("Analysing", |control| analyse(&scene, control))?;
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
    if let Some(error) = command.error {
        let found = reporter
            .working("Following the errors", |control| deviations(framework, shape.as_ref(), error, control))?;
        let names = framework.names();
        let leading = || found.leading_edges().iter().map(|&(edge, share)| (framework.edges()[edge].ends, share));
        let listed: Vec<String> =
            leading().map(|(ends, share)| format!("{} ({})", names.edge(ends), percent(share))).collect();
        lines.push(format!("\nWith errors of {error} in the lengths:"));
        lines.extend(verdicts::deviations(&found, names));
        lines.extend(
            (!listed.is_empty()).then(|| format!("The edges whose errors matter most: {}.", listed.join(", "))),
        );
        object["deviations"] = json!(found.vertices);
        object["sensitive_edges"] =
            leading().map(|(ends, share)| json!({ "ends": ends.map(|end| names.of(end)), "share": share })).collect();
    }
    reporter.result(&object, &lines.join("\n"));
    Ok(())
}
