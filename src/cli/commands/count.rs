//! `count`.

use crate::cli::input::one_of;
use crate::cli::input::{Options, not_negative};
use crate::cli::reporter::Reporter;
use crate::document::State;
use crate::document::explore::album::Album;
use crate::document::explore::gallery::SAMPLE;
use crate::io::Scene;
use crate::use_cases::counting::{COUNTERPART_BUDGET, Census, Picked, pick};
use crate::use_cases::writing::write_album;
use crate::wording::counting;
use crate::{Completeness, Control, Framework, Pick};
use anyhow::Result;
use serde_json::json;
use std::path::{Path, PathBuf};

/// Without `--seconds`, a count stops after this long.
const DEFAULT_SECONDS: f64 = 20.0;
/// Writing gets as long again as counting, and at least this long.
const LEAST_WRITING_SECONDS: f64 = 5.0;
/// Without `--limit`, no more files than this are written.
const DEFAULT_FILES: u64 = 10_000;

#[derive(clap::Args)]
pub struct Count {
    /// A file or a built-in scene
    input: PathBuf,
    /// Write each embedding here as an OBJ, or in another space as a table, with index.csv; 10,000 at most without --limit
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// Write a chosen few, as the gallery does: --limit of them, or 48
    #[arg(long, value_name = "WHICH", requires = "out_dir", value_parser = one_of::<Pick>())]
    pick: Option<Pick>,
    /// Stop searching once this many are found
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    limit: Option<u64>,
    /// Stop searching after this long
    #[arg(long, value_name = "S", value_parser = not_negative, default_value_t = DEFAULT_SECONDS)]
    seconds: f64,
}

pub fn run(command: &Count, options: &Options, reporter: &Reporter) -> Result<()> {
    let scene = options.load(&command.input, reporter)?;
    command.out_dir.as_deref().map(Album::check_free).transpose()?;
    reporter.stop_gently();
    let report = match (&command.out_dir, command.pick) {
        (Some(folder), Some(pick)) => picked(command, scene, (pick, folder), reporter)?,
        _ => counted(command, scene, reporter)?,
    };
    reporter.result(&report.object, &report.lines.join("\n"));
    Ok(())
}

struct Report {
    object: serde_json::Value,
    lines: Vec<String>,
}

impl Report {
    fn of(found: &crate::Count, census: &Census, framework: &Framework) -> Self {
        let bounds: Vec<_> = census.bounds(found).into_iter().map(counting::bound).collect();
        let evidence = counting::evidence(found, framework.names());
        let mut object = json!({ "embeddings": found.to_string(), "completeness": found.completeness(), "evidence": evidence, "bounds": bounds });
        let at_least = if found.completeness() == Completeness::LowerBound { "at least " } else { "" };
        let restriction = counting::restriction(found).map(|words| format!(" {words}")).unwrap_or_default();
        let mut lines =
            vec![format!("Embeddings{restriction}: {at_least}{found} ({}: {evidence}).", found.completeness())];
        if let Some(range) = found.range() {
            object["range"] = json!(range);
        }
        if let Some(estimate) = counting::estimate(found) {
            lines.push(format!("Estimate from random probes, not a count: {estimate}."));
            object["estimate"] = json!(estimate);
        }
        lines.extend(bounds.iter().map(|bound| format!("Bound: {} ({}).", bound.value, bound.why)));
        Self { object, lines }
    }

    fn wrote(&mut self, written: usize, folder: &Path, note: &str) {
        self.lines.push(format!("Wrote {written} to {}{note}.", folder.display()));
        self.object["written"] = json!(written);
    }
}

const NO_LIST: &str = "A mesh that moves has no list of embeddings, so nothing was written.";

fn counted(command: &Count, scene: Scene, reporter: &Reporter) -> Result<Report> {
    let framework = scene.framework.clone();
    let census = Census::of_scene(scene);
    let seconds = command.seconds;
    let started = std::time::Instant::now();
    let found = reporter.working("Counting", |control| census.count(command.limit, &control.within(seconds)))?;
    if found.completeness() == Completeness::LowerBound && started.elapsed().as_secs_f64() >= seconds {
        reporter.remark(&[format!(
            "Stopped after {seconds} s. The default is {DEFAULT_SECONDS} s; --seconds sets another."
        )]);
    }
    let mut report = Report::of(&found, &census, &framework);

    let is_compared = framework.has_conditions() && command.limit.is_none();
    let control = reporter.control.within(seconds).budgeted(COUNTERPART_BUDGET);
    if let Some(all) = is_compared.then(|| census.counterpart(&control)).flatten() {
        report.lines.insert(1, format!("In all: {}.", counting::both(&found, &all)));
        report.object["without_conditions"] =
            json!({ "embeddings": all.to_string(), "completeness": all.completeness() });
    }

    match &command.out_dir {
        Some(_) if found.is_infinite() => reporter.remark(&[NO_LIST.into()]),
        Some(folder) => {
            let most = command.limit.unwrap_or(DEFAULT_FILES).min(found.to_u64().unwrap_or(u64::MAX));
            // What was found is still written after Ctrl+C; a second one ends that too.
            let written = census.write(folder, most, &Control::default().within(seconds.max(LEAST_WRITING_SECONDS)))?;
            report.wrote(written, folder, if written as u64 == DEFAULT_FILES { "; --limit writes more" } else { "" });
        }
        None => {}
    }
    Ok(report)
}

/// Writes the shapes that the gallery would show, in its order.
fn picked(command: &Count, scene: Scene, (which, folder): (Pick, &Path), reporter: &Reporter) -> Result<Report> {
    let control = reporter.control.within(command.seconds);
    let state = reporter.working("Solving", |_| State::open(scene, &control));
    let most = command.limit.map_or(SAMPLE, |limit| usize::try_from(limit).unwrap_or(usize::MAX));
    let Picked { count, entries } = reporter.working("Picking", |_| pick(&state, which, most, &control))?;
    let mut report = Report::of(&count, &Census::of_state(&state), state.framework());
    let Some(entries) = entries else {
        reporter.remark(&[NO_LIST.into()]);
        return Ok(report);
    };
    let written = write_album(folder, &state, &entries, state.scene.view.is_y_up(), &Control::default())?;
    let is_short = entries.len() < most && command.limit.is_some();
    report.wrote(written, folder, if is_short { ": no more were found" } else { "" });
    if which == Pick::Stable {
        let embeddings = entries.iter().filter(|entry| entry.is_embedding).count();
        let strained = entries.len() - embeddings;
        report.lines.push(format!("Of these stable states, {embeddings} with no strain, and {strained} with some. index.csv has their energies."));
    }
    Ok(report)
}
