//! `count`.

use super::input::{Options, not_negative, require_ordinary};
use super::names::one_of;
use super::reporter::Reporter;
use anyhow::Result;
use isomarch::internal::count::bounds::{self, Bound};
use isomarch::internal::count::{count, counterpart};
use isomarch::internal::document::State;
use isomarch::internal::document::explore::album::Album;
use isomarch::internal::document::explore::gallery::{Entry, Pick, SAMPLE, gather, rank};
use isomarch::internal::geometry::Point;
use isomarch::internal::io::Scene;
use isomarch::internal::solve::Problem;
use isomarch::internal::space::{self, order::Order};
use isomarch::internal::wording::counting;
use isomarch::internal::work;
use isomarch::{Completeness, Control, Framework, Uncountable};
use serde_json::json;
use std::path::{Path, PathBuf};

/// Without `--seconds`, a count stops after this long.
const DEFAULT_SECONDS: f64 = 20.0;
/// Writing gets as long again as counting, and at least this long.
const LEAST_WRITING_SECONDS: f64 = 5.0;
/// Without `--limit`, no more files than this are written.
const DEFAULT_FILES: u64 = 10_000;

/// With `--pick` the shapes are what is wanted, and the count gets only this much work.
const BESIDE_A_PICK: u64 = 200 * work::MILLION;
/// For the count without the conditions, which is only given beside the one asked for.
const COUNTERPART_BUDGET: u64 = 500 * work::MILLION;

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
    require_ordinary(scene.framework.space(), &[("--pick", command.pick.is_some())])?;
    reporter.stop_gently();
    let report = match (&command.out_dir, command.pick) {
        (Some(folder), Some(pick)) => picked(command, scene, (pick, folder), reporter)?,
        _ if !scene.framework.is_ordinary() => counted_in_space(command, &scene, reporter)?,
        _ => counted(command, &scene, reporter)?,
    };
    reporter.result(&report.object, &report.lines.join("\n"));
    Ok(())
}

struct Report {
    object: serde_json::Value,
    lines: Vec<String>,
}

impl Report {
    fn of(found: &isomarch::Count, problem: &Problem, known: Option<&[Point]>) -> Self {
        let framework = problem.framework();
        let plan = problem.plan();
        let bounds = bounds::bounds(plan, bounds::choices(plan, known.filter(|shape| framework.admits(shape))));
        Self::with_bounds(found, framework, bounds)
    }

    fn with_bounds(found: &isomarch::Count, framework: &Framework, bounds: Vec<Bound>) -> Self {
        let bounds: Vec<_> = bounds.into_iter().filter(|bound| bound.holds_for(found)).map(counting::bound).collect();
        let evidence = counting::evidence(found, framework.names());
        let mut object = json!({ "embeddings": found.to_string(), "completeness": found.completeness(), "evidence": evidence, "bounds": bounds });
        let at_least = if found.completeness() == Completeness::LowerBound { "at least " } else { "" };
        let restriction = counting::restriction(found).map(|words| format!(" {words}")).unwrap_or_default();
        let mut lines =
            vec![format!("Embeddings{restriction}: {at_least}{found} ({}: {evidence}).", found.completeness())];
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

fn counted(command: &Count, scene: &Scene, reporter: &Reporter) -> Result<Report> {
    let problem = Problem::new(&scene.framework);
    let known = scene.shape.as_deref().or(scene.target.as_deref());
    let found = command.timed(reporter, |control| count(&problem, known, command.limit, control))?;
    let mut report = Report::of(&found, &problem, known);
    let is_compared = scene.framework.has_conditions() && command.limit.is_none();
    let control = reporter.control.within(command.seconds).budgeted(COUNTERPART_BUDGET);
    if let Some(all) = is_compared.then(|| counterpart(&problem, known, &control)).flatten() {
        report.lines.insert(1, format!("In all: {}.", counting::both(&found, &all)));
        report.object["without_conditions"] =
            json!({ "embeddings": all.to_string(), "completeness": all.completeness() });
    }
    command.write(&found, scene, &mut report, reporter, |control, sink| {
        let entry = |shape: Vec<Point>| Entry::new(problem.plan(), scene.target.as_deref(), shape.into());
        problem.list_with(known, control, &mut |shape| sink(entry(shape)));
    })?;
    Ok(report)
}

fn counted_in_space(command: &Count, scene: &Scene, reporter: &Reporter) -> Result<Report> {
    let order = Order::new(&scene.framework);
    let known = scene.places.as_deref();
    let found = command.timed(reporter, |control| space::counting::count(&order, known, command.limit, control))?;
    let mut report = Report::with_bounds(&found, &scene.framework, space::analysis::bounds(&order, order.choices()));
    command.write(&found, scene, &mut report, reporter, |control, sink| {
        space::counting::list(&order, known, control, &mut |places| sink(Entry::in_space(&scene.framework, places)));
    })?;
    Ok(report)
}

impl Count {
    /// Counts for as long as was allowed, and says so if that cut it short.
    fn timed(
        &self,
        reporter: &Reporter,
        count: impl FnOnce(&Control) -> Result<isomarch::Count, Uncountable>,
    ) -> Result<isomarch::Count> {
        let started = std::time::Instant::now();
        let seconds = self.seconds;
        let found = reporter.working("Counting", |control| count(&control.within(seconds)))?;
        if found.completeness() == Completeness::LowerBound && started.elapsed().as_secs_f64() >= seconds {
            reporter.remark(&[format!(
                "Stopped after {seconds} s. The default is {DEFAULT_SECONDS} s; --seconds sets another."
            )]);
        }
        Ok(found)
    }

    /// Writes what `list` gives to the folder, if there is one.
    fn write(
        &self,
        found: &isomarch::Count,
        scene: &Scene,
        report: &mut Report,
        reporter: &Reporter,
        list: impl FnOnce(&Control, &mut dyn FnMut(Entry) -> bool),
    ) -> Result<()> {
        let Some(folder) = &self.out_dir else { return Ok(()) };
        if found.is_infinite() {
            reporter.remark(&[NO_LIST.into()]);
            return Ok(());
        }
        let mut left = self.limit.unwrap_or(DEFAULT_FILES).min(found.to_u64().unwrap_or(u64::MAX));
        let mut album = Album::new(folder, scene.view.is_y_up())?;
        let mut outcome = Ok(());
        if left > 0 {
            // What was found is still written after Ctrl+C; a second one ends that too.
            list(&Control::default().within(self.seconds.max(LEAST_WRITING_SECONDS)), &mut |entry| {
                outcome = album.add(&scene.framework, &entry);
                left -= 1;
                left > 0 && outcome.is_ok()
            });
        }
        outcome?;
        let written = album.close()?;
        report.wrote(written, folder, if written as u64 == DEFAULT_FILES { "; --limit writes more" } else { "" });
        Ok(())
    }
}

/// Writes the shapes that the gallery would show, in its order.
fn picked(command: &Count, scene: Scene, (pick, folder): (Pick, &Path), reporter: &Reporter) -> Result<Report> {
    let control = reporter.control.within(command.seconds);
    let state = reporter.working("Solving", |_| State::open(scene, &control));
    let problem = state.problem();
    let known = Some(state.positions());
    let found = count(&problem, known, None, &control.budgeted(BESIDE_A_PICK))?;
    if found.is_infinite() && !(state.buckling.is_some() && pick == Pick::Stable) {
        reporter.remark(&[NO_LIST.into()]);
        return Ok(Report::of(&found, &problem, known));
    }
    let most = command.limit.map_or(SAMPLE, |limit| usize::try_from(limit).unwrap_or(usize::MAX));
    let mut entries = Vec::new();
    reporter.working("Picking", |_| gather(&state, Some(pick), most, &control, &mut |entry| entries.push(entry)));
    rank(&mut entries, Some(pick));
    let mut album = Album::new(folder, state.scene.view.is_y_up())?;
    entries.iter().try_for_each(|entry| album.add(state.framework(), entry))?;
    let embeddings = entries.iter().filter(|entry| entry.is_embedding).count();
    let mut report = Report::of(&found.with_known(embeddings as u64), &problem, known);
    let is_short = entries.len() < most && command.limit.is_some();
    report.wrote(album.close()?, folder, if is_short { ": no more were found" } else { "" });
    if pick == Pick::Stable {
        let strained = entries.len() - embeddings;
        report.lines.push(format!("Of these stable states, {embeddings} with no strain, and {strained} with some. index.csv has their energies."));
    }
    Ok(report)
}
