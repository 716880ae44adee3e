//! The command line. Exit 0 is done, 1 is no embedding found, 2 is bad input or usage, and 130 is Ctrl+C.

mod advise;
mod analyse;
mod arguments;
mod count;
mod input;
mod interrupt;
mod make;
mod names;
mod path;
mod pictures;
mod reporter;
mod solve;
mod study;

use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use isomarch::internal::document::Refusal;
use isomarch::internal::document::edit::refusal::FlipObstacle;
use isomarch::internal::solve::{Failure, NoEmbedding};
use reporter::Reporter;
use std::ffi::OsString;

/// Gives the exit status. The first of the `words` is the program's name.
pub fn run(words: Vec<OsString>) -> u8 {
    let arguments = Arguments::try_parse_from(&words).unwrap_or_else(|error| {
        if error.use_stderr() && words.iter().any(|argument| argument == "--json") {
            Reporter::print(
                &serde_json::json!({ "error": error.to_string().trim_start_matches("error: ").lines().next() })
                    .to_string(),
            );
        }
        error.exit()
    });
    let reporter = Reporter::new(arguments.json);
    interrupt::listen();
    match dispatch(arguments, &reporter) {
        Ok(()) => 0,
        Err(error) => {
            reporter.fail(&error);
            if found_none(&error) { 1 } else { 2 }
        }
    }
}

/// Whether the call was in order, and there was just no shape to give.
fn found_none(error: &anyhow::Error) -> bool {
    match error.downcast_ref() {
        Some(Refusal::NoShape(_)) => true,
        Some(Refusal::Flip(refusal)) => refusal.obstacle != FlipObstacle::Held,
        _ => error.downcast_ref::<NoEmbedding>().is_some_and(|why| why.failure() != Failure::Misapplied),
    }
}

fn dispatch(arguments: Arguments, reporter: &Reporter) -> anyhow::Result<()> {
    let options = &arguments.options;
    let Some(command) = arguments.command else { return window(arguments.input, options, reporter) };
    match command {
        Command::Solve(command) => solve::solve(&command, options, reporter),
        Command::Convert(command) => solve::convert(&command, options, reporter),
        Command::Count(command) => count::run(&command, options, reporter),
        Command::Path(command) => path::run(&command, options, reporter),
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
            clap_complete::generate(shell, &mut Arguments::command(), "isomarch", &mut script);
            Reporter::print(&String::from_utf8_lossy(&script));
            Ok(())
        }
    }
}

#[cfg(feature = "viewer")]
fn window(path: Option<std::path::PathBuf>, options: &input::Options, reporter: &Reporter) -> anyhow::Result<()> {
    let name = path.clone().unwrap_or_else(|| isomarch::internal::io::scene::catalogue::OPENING.into());
    let scene = options.load(&name, reporter)?;
    interrupt::first_calls(crate::viewer::interrupt);
    let outcome = crate::viewer::run(scene, path);
    // An export may still be under way.
    isomarch::internal::io::disk::stop_writing();
    if outcome.is_ok() && crate::viewer::is_interrupted() {
        std::process::exit(interrupt::STATUS.into());
    }
    outcome
}

#[cfg(not(feature = "viewer"))]
fn window(_: Option<std::path::PathBuf>, _: &input::Options, _: &Reporter) -> anyhow::Result<()> {
    anyhow::bail!(
        "this build has no window; build it with the default feature `viewer`, or see `isomarch --help` for the commands"
    )
}
