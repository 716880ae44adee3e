//! The `isomarch` binary: the library's command line, and the window that it opens.
#![cfg_attr(not(test), warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::unreachable))]

#[cfg(feature = "viewer")]
mod viewer;

use isomarch::front::cli;

#[cfg(feature = "viewer")]
const WINDOW: Option<cli::Window> =
    Some(cli::Window { run: viewer::run, interrupt: viewer::interrupt, is_interrupted: viewer::is_interrupted });
#[cfg(not(feature = "viewer"))]
const WINDOW: Option<cli::Window> = None;

fn main() -> std::process::ExitCode {
    cli::run(std::env::args_os().collect(), WINDOW).into()
}
