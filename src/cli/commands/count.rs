//! `count`.

use crate::cli::input::Options;
use crate::cli::input::one_of;
use crate::cli::reporter::Reporter;
use crate::document::State;
use crate::document::explore::album::Album;
use crate::document::explore::gallery::SAMPLE;
use crate::io::Scene;
use crate::named::Named;
use crate::use_cases::counting::{COUNTERPART_BUDGET, Census, Picked, pick};
use crate::use_cases::writing::{check_apart, write_album};
use crate::wording::counting;
use crate::{Completeness, Control, Framework, Pick};
use anyhow::Result;
use serde_json::json;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Without `--seconds`, a count stops after this long, and so does writing.
const DEFAULT_SECONDS: f64 = 20.0;
const DEFAULT_SECONDS_TO_PROVE: f64 = 600.0;
/// The part of `--seconds` for a search whose shapes are to be written. They have to be found again, and written too.
const BEFORE_WRITING: f64 = 1.0 / 3.0;
/// The same for a pick or a proof, whose shapes are kept.
const BEFORE_WRITING_KEPT: f64 = 0.9;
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
    /// Prove the count, by finding every complex root and putting each in a box. It takes up to 10 minutes without --seconds
    #[arg(long, conflicts_with_all = ["pick", "limit"])]
    certify: bool,
    /// Write the equations and those boxes, for another program to check: .json
    #[arg(long, value_name = "FILE", requires = "certify")]
    certificate: Option<PathBuf>,
}

/// `--seconds`, and when the call began.
struct Clock {
    seconds: Option<f64>,
    started: Instant,
}

impl Clock {
    /// This `part` of the seconds that are left.
    fn allows(&self, part: f64) -> f64 {
        self.seconds.map_or(DEFAULT_SECONDS, |seconds| part * (seconds - self.started.elapsed().as_secs_f64()).max(0.0))
    }
}

pub fn run(command: &Count, seconds: Option<f64>, options: &Options, reporter: &Reporter) -> Result<()> {
    let clock = Clock { seconds, started: Instant::now() };
    let scene = options.load(&command.input, reporter)?;
    command.out_dir.as_deref().map(Album::check_free).transpose()?;
    command.certificate.iter().try_for_each(|output| check_apart(output, &command.input))?;
    reporter.stop_gently();
    let report = match (&command.out_dir, command.pick) {
        (Some(folder), Some(pick)) => picked(command, &clock, scene, (pick, folder), reporter)?,
        _ if command.certify => certified(command, &clock, scene, reporter)?,
        _ => counted(command, &clock, scene, reporter)?,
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

fn counted(command: &Count, clock: &Clock, scene: Scene, reporter: &Reporter) -> Result<Report> {
    let framework = scene.framework.clone();
    let census = Census::of_scene(scene);
    let part = if command.out_dir.is_some() { BEFORE_WRITING } else { 1.0 };
    let seconds = clock.allows(part);
    let started = Instant::now();
    let found = reporter.working("Counting", |control| census.count(command.limit, &control.within(seconds)))?;
    if found.completeness() == Completeness::LowerBound && started.elapsed().as_secs_f64() >= seconds {
        reporter.remark(&[format!(
            "Stopped after {seconds:.1} s. The default is {DEFAULT_SECONDS} s; --seconds sets another."
        )]);
    }
    let mut report = Report::of(&found, &census, &framework);

    let is_compared = framework.has_conditions() && command.limit.is_none();
    let control = reporter.control.within(clock.allows(part)).budgeted(COUNTERPART_BUDGET);
    if let Some(all) = is_compared.then(|| census.counterpart(&control)).flatten() {
        report.lines.insert(1, format!("In all: {}.", counting::both(&found, &all)));
        report.object["without_conditions"] =
            json!({ "embeddings": all.to_string(), "completeness": all.completeness() });
    }

    write_shapes(command, clock, &census, &found, &mut report, reporter)?;
    Ok(report)
}

fn certified(command: &Count, clock: &Clock, scene: Scene, reporter: &Reporter) -> Result<Report> {
    let framework = scene.framework.clone();
    let mut census = Census::of_scene(scene);
    let seconds = clock.seconds.map_or(DEFAULT_SECONDS_TO_PROVE, |_| clock.allows(BEFORE_WRITING_KEPT));
    let certified = reporter.working("Proving", |control| census.certify(&control.within(seconds)))?;
    let proof = &certified.proof;
    let mut report = Report::of(&proof.count, &census, &framework);
    report.lines.splice(1.., certified.sentences.iter().cloned());
    report.object["certified"] = json!(proof.count.is_certified());
    report.object["obstacle"] = json!(proof.obstacle.map(Named::key));
    report.object["proved_embeddings"] = json!(proof.proved().to_string());
    report.object["complex_embeddings"] = json!(proof.complex().map(|count| count.to_string()));
    report.object["upper_bound"] = json!(proof.bound().map(|bound| bound.to_string()));
    match &command.certificate {
        Some(path) if certified.has_certificate() => {
            certified.write(path)?;
            report.lines.push(format!("Wrote {}.", path.display()));
        }
        Some(_) => reporter.remark(&["No root was sought, so no certificate was written.".into()]),
        None => {}
    }
    write_shapes(command, clock, &census, &proof.count, &mut report, reporter)?;
    Ok(report)
}

fn write_shapes(
    command: &Count,
    clock: &Clock,
    census: &Census,
    found: &crate::Count,
    report: &mut Report,
    reporter: &Reporter,
) -> Result<()> {
    match &command.out_dir {
        Some(_) if found.is_infinite() => reporter.remark(&[NO_LIST.into()]),
        Some(folder) => {
            let most = command.limit.unwrap_or(DEFAULT_FILES).min(found.to_u64().unwrap_or(u64::MAX));
            // What was found is still written after Ctrl+C; a second one ends that too.
            let written = census.write(folder, most, &Control::default().within(clock.allows(1.0)))?;
            let note = match written as u64 {
                DEFAULT_FILES => "; --limit writes more",
                fewer if fewer < most => ", which is all that were listed in the time; --seconds allows more",
                _ => "",
            };
            report.wrote(written, folder, note);
        }
        None => {}
    }
    Ok(())
}

/// Writes the shapes that the gallery would show, in its order.
fn picked(
    command: &Count,
    clock: &Clock,
    scene: Scene,
    (which, folder): (Pick, &Path),
    reporter: &Reporter,
) -> Result<Report> {
    let control = reporter.control.within(clock.allows(BEFORE_WRITING_KEPT));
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
    let embeddings = entries.iter().filter(|entry| entry.is_embedding).count();
    let strained = entries.len() - embeddings;
    let errors: Vec<f64> = entries.iter().map(|entry| entry.shape.max_length_error()).collect();
    if which == Pick::Stable {
        report.lines.push(format!("Of these stable states, {embeddings} with no strain, and {strained} with some. index.csv has their energies."));
    } else if strained > 0 {
        let listed: Vec<String> = errors.iter().map(|error| format!("{error:.1e}")).collect();
        report.lines.push(format!(
            "Of these, {strained} only come near the lengths, and are not counted. Length errors: {}.",
            listed.join(", ")
        ));
    }
    report.object["max_length_errors"] = json!(errors);
    Ok(report)
}
