//! Results go to standard output; messages and progress go to standard error.

use super::interrupt;
use crate::Control;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::fmt::time::uptime;
use tracing_subscriber::layer::SubscriberExt;

/// Why a result that has been printed is less than what was asked for.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct FellShort(pub String);

pub struct Reporter {
    json: bool,
    pub control: Control,
}

impl Reporter {
    pub fn new(json: bool, is_verbose: bool) -> Self {
        if is_verbose {
            let own_events = Targets::new().with_target("isomarch", Level::DEBUG);
            let lines = tracing_subscriber::fmt::layer()
                .with_writer(std::io::stderr)
                .with_ansi(false)
                .with_target(false)
                .with_level(false);
            _ = tracing::subscriber::set_global_default(
                tracing_subscriber::registry().with(lines.with_timer(uptime())).with(own_events),
            );
        }
        Self { json, control: Control::default() }
    }

    /// A closed pipe is the reader's choice, not an error.
    pub fn print(text: &str) {
        _ = writeln!(std::io::stdout(), "{text}");
    }

    pub fn remark(&self, remarks: &[String]) {
        remarks.iter().for_each(|remark| _ = writeln!(std::io::stderr(), "{remark}"));
    }

    pub fn result(&self, object: &serde_json::Value, text: &str) {
        Self::print(&if self.json { object.to_string() } else { text.to_owned() });
    }

    pub fn fail(&self, error: &anyhow::Error) {
        _ = writeln!(std::io::stderr(), "error: {error}");
        if self.json {
            Self::print(&serde_json::json!({ "error": error.to_string() }).to_string());
        }
    }

    /// From now on the first Ctrl+C asks the work to stop and keep what it has, and a second ends the process.
    pub fn stop_gently(&self) {
        let control = self.control.clone();
        interrupt::first_calls(move || control.cancel());
    }

    /// Runs `work`, with a progress bar if it is slow and someone is watching.
    pub fn working<T>(&self, title: &'static str, work: impl FnOnce(&Control) -> T) -> T {
        if !std::io::stderr().is_terminal() {
            return work(&self.control);
        }
        let (running, ended) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let style = ProgressStyle::with_template("{msg} {bar:30} {percent}% {elapsed}")
                    .unwrap_or_else(|_| ProgressStyle::default_bar());
                let bar = ProgressBar::new(1000).with_style(style).with_message(title);
                while ended.recv_timeout(Duration::from_millis(250)) == Err(RecvTimeoutError::Timeout) {
                    bar.set_position((1000.0 * self.control.progress()) as u64);
                    if let Some(best) = self.control.glimpse() {
                        bar.set_message(format!("{title}, best length error {:.1e}", best.length_error));
                    }
                }
                bar.finish_and_clear();
            });
            let _running = running;
            work(&self.control)
        })
    }
}
