//! The command line. Exit 0 is done, 1 is no embedding found or out of time, 2 is bad input or usage, and 130 is Ctrl+C.

mod arguments;
mod commands;
mod deadline;
mod flags;
mod input;
mod interrupt;
mod reporter;

use crate::document::Refusal;
use crate::io::scene::catalogue;
use crate::io::{Scene, disk};
use arguments::{Arguments, Command};
use clap::FromArgMatches;
use commands::{advise, analyse, count, design, handle, load, make, path, pictures, solve, study};
use reporter::{FellShort, Reporter};
use std::ffi::OsString;
use std::path::PathBuf;

/// The window, in a program that has one.
#[derive(Clone, Copy)]
pub struct Window {
    /// Shows a scene, which came from this file, until the user quits.
    pub run: fn(Scene, Option<PathBuf>) -> anyhow::Result<()>,
    /// Asks it to close, as Ctrl+C does.
    pub interrupt: fn(),
    pub is_interrupted: fn() -> bool,
}

/// Gives the exit status. The first of the `words` is the program's name.
pub fn run(words: Vec<OsString>, window: Option<Window>) -> u8 {
    let parsed = flags::command().try_get_matches_from(&words);
    let parsed = parsed.and_then(|matches| Ok((Arguments::from_arg_matches(&matches)?, matches)));
    let (arguments, matches) = parsed.unwrap_or_else(|error| {
        if error.use_stderr() && words.iter().any(|argument| argument == "--json") {
            let message = error.to_string();
            Reporter::print(
                &serde_json::json!({ "error": message.trim_start_matches("error: ").lines().next() }).to_string(),
            );
        }
        error.exit()
    });
    let mut reporter = Reporter::new(arguments.json, arguments.verbose);
    let deadline = match (&arguments.command, arguments.seconds) {
        (Some(Command::Solve(_) | Command::Count(_) | Command::Load(_) | Command::Design(_)), Some(seconds)) => {
            reporter.control = reporter.control.within(seconds);
            None
        }
        (None | Some(Command::Scenes | Command::Completions { .. }), _) => None,
        (_, seconds) => seconds,
    };
    reporter.remark(&flags::warnings(&matches));
    interrupt::listen();
    match deadline::enforced(deadline, &reporter, || dispatch(arguments, window, &reporter)) {
        Ok(()) => 0,
        Err(error) if error.is::<FellShort>() => {
            reporter.remark(&[format!("error: {error}")]);
            if reporter.control.is_cancelled() { interrupt::STATUS } else { 1 }
        }
        Err(error) => {
            reporter.fail(&error);
            if error.downcast_ref().is_some_and(Refusal::found_no_shape) { 1 } else { 2 }
        }
    }
}

fn dispatch(arguments: Arguments, window: Option<Window>, reporter: &Reporter) -> anyhow::Result<()> {
    let options = &arguments.options;
    let Some(command) = arguments.command else { return open_window(window, arguments.input, options, reporter) };
    match command {
        Command::Solve(command) => solve::solve(&command, options, reporter),
        Command::Convert(command) => solve::convert(&command, options, reporter),
        Command::Count(command) => count::run(&command, arguments.seconds, options, reporter),
        Command::Pull(command) => handle::pull(&command, options, reporter),
        Command::Drive(command) => handle::drive(&command, options, reporter),
        Command::Load(command) => load::load(&command, options, reporter),
        Command::Form(command) => load::form(&command, options, reporter),
        Command::Path(command) => path::run(&command, options, reporter),
        Command::Design(command) => design::run(&command, options, reporter),
        Command::Analyse(command) => analyse::run(&command, options, reporter),
        Command::Advise(command) => advise::run(&command, options, reporter),
        Command::Flatten(command) => make::flatten(&command, options, reporter),
        Command::Net(command) => make::net(&command, options, reporter),
        Command::Struts(command) => make::struts(&command, options, reporter),
        Command::Render(command) => pictures::render(&command, options, reporter),
        Command::Film(command) => pictures::film(&command, options, reporter),
        Command::Study(command) => study::run(&command, reporter),
        Command::Scenes => input::list_scenes(reporter),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut flags::command(), "isomarch", &mut script);
            Reporter::print(&String::from_utf8_lossy(&script));
            Ok(())
        }
    }
}

fn open_window(
    window: Option<Window>,
    path: Option<PathBuf>,
    options: &input::Options,
    reporter: &Reporter,
) -> anyhow::Result<()> {
    let Some(window) = window else {
        anyhow::bail!(
            "this build has no window; build it with the default feature `viewer`, or see `isomarch --help` for the commands"
        )
    };
    let scene = options.load(&path.clone().unwrap_or_else(|| catalogue::OPENING.into()), reporter)?;
    interrupt::first_calls(window.interrupt);
    let outcome = (window.run)(scene, path);
    // An export may still be under way.
    disk::stop_writing();
    if outcome.is_ok() && (window.is_interrupted)() {
        std::process::exit(interrupt::STATUS.into());
    }
    outcome
}
