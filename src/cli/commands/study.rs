//! `study`.

use crate::cli::input::one_of;
use crate::cli::reporter::Reporter;
use crate::document::Refusal;
use crate::document::study::{Chart, Experiment};
use crate::io::write_together;
use crate::named::Named;
use crate::use_cases::writing::write_chart;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Study {
    /// Which experiments to run; all of them if none is named
    #[arg(value_parser = one_of::<Experiment>())]
    experiments: Vec<Experiment>,
    /// Write each here as CSV and PNG
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
}

fn table(chart: &Chart) -> String {
    let row = |name: &str, cells: Vec<String>| {
        cells.iter().fold(format!("{name:34}"), |line, cell| format!("{line}{cell:>14}"))
    };
    let cell = |value: &f64| if chart.logarithmic { format!("{value:.1e}") } else { format!("{value:.2}") };
    let rows = chart.series.iter().map(|(name, values)| row(name, values.iter().map(cell).collect()));
    [format!("{}: {}", chart.title, chart.y_label), row(chart.x_label, chart.categories.clone())]
        .into_iter()
        .chain(rows)
        .collect::<Vec<_>>()
        .join("\n")
}

pub fn run(command: &Study, reporter: &Reporter) -> anyhow::Result<()> {
    let experiments = if command.experiments.is_empty() { Experiment::ALL } else { &command.experiments };
    reporter.stop_gently();
    let run = |experiment: &Experiment| reporter.working(experiment.title(), |control| experiment.run(control));
    let charts: Vec<Chart> = experiments.iter().map(run).collect::<Option<_>>().ok_or(Refusal::Cancelled)?;
    let names = experiments.iter().map(|experiment| experiment.key());
    let named: std::collections::BTreeMap<&str, &Chart> = names.zip(&charts).collect();
    if let Some(folder) = &command.out_dir {
        write_together(|| named.iter().try_for_each(|(name, found)| write_chart(folder, name, found)))?;
    }
    reporter.result(&serde_json::to_value(named)?, &charts.iter().map(table).collect::<Vec<_>>().join("\n\n"));
    Ok(())
}
