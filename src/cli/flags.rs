//! Which flags do nothing where. A command's help leaves those out, and giving one earns a warning but no error.

use super::arguments::Arguments;
use super::input::Options;
use crate::io::extension;
use clap::parser::ValueSource;
use clap::{ArgMatches, Args, CommandFactory};
use std::path::PathBuf;

/// The flags that every command accepts, and that this one has no use for. The window's name is empty.
fn never_used_by(command: &str) -> Vec<String> {
    let scene_options = Options::augment_args(clap::Command::new(""));
    let scene_options = scene_options.get_arguments().map(|flag| flag.get_id().to_string());
    match command {
        "" => vec!["json".into(), "seconds".into()],
        "study" => scene_options.collect(),
        "scenes" => scene_options.chain(["verbose".into(), "seconds".into()]).collect(),
        "completions" => scene_options.chain(["verbose".into(), "json".into(), "seconds".into()]).collect(),
        _ => Vec::new(),
    }
}

/// The whole command line, with each command's help cut to the flags that it uses.
pub fn command() -> clap::Command {
    let whole = Arguments::command();
    let shared: Vec<clap::Arg> = whole.get_arguments().filter(|flag| flag.is_global_set()).cloned().collect();
    whole.mut_subcommands(|command| {
        // A command's own flag takes the place of the shared one of that name.
        let unused = never_used_by(command.get_name());
        let hidden = shared.iter().filter(|flag| unused.iter().any(|id| flag.get_id() == id));
        command.args(hidden.map(|flag| flag.clone().hide(true)))
    })
}

/// The flags that do nothing in this call because of its other flags, each with the reason.
fn unused_in(command: &str, matches: &ArgMatches) -> Vec<(&'static str, &'static str)> {
    let word = |id: &str| Some(matches.try_get_raw(id).ok()??.next()?.to_string_lossy().into_owned());
    let is_handling = ["pull", "drive", "load"].contains(&command);
    let format = word(if is_handling { "film" } else { "output" })
        .map(|output| extension(&PathBuf::from(output)))
        .unwrap_or_default();
    let subject = word("of").unwrap_or_default();
    let is_film = command == "film";
    let mut rules = vec![
        ("seed", word("noise").is_none(), "without --noise"),
        ("flip", is_film && subject != "morph", "without --of morph"),
        ("flex", is_film && subject != "flex", "without --of flex"),
        ("parameter", is_film && subject != "sweep", "without --of sweep"),
        ("branch", is_film && subject != "branch", "without --of branch"),
        (
            "frames",
            is_film && ["flex", "branch"].contains(&subject.as_str()),
            "for a flex, which takes as many as its motion has",
        ),
    ];
    let of_pages = ["page", "tabs", "tab_on", "kerf", "perforate"];
    rules.extend(of_pages.map(|flag| (flag, command == "net" && format == "obj", "for a net that is one flat mesh")));
    let has_no_pixels = (is_film || is_handling) && !["gif", "png"].contains(&format.as_str());
    let looks = ["size", "colour", "transparent", "dark", "smooth"];
    rules.extend(looks.map(|flag| (flag, has_no_pixels, "for frames that are not pictures")));
    rules.into_iter().filter(|rule| rule.1).map(|(flag, _, why)| (flag, why)).collect()
}

/// A sentence for each flag that was given, and that does nothing.
pub fn warnings(matches: &ArgMatches) -> Vec<String> {
    let (command, matches) = matches.subcommand().unwrap_or(("", matches));
    let place = if command.is_empty() { "for the window".into() } else { format!("for `{command}`") };
    let never = never_used_by(command);
    let not_now = unused_in(command, matches).into_iter().filter(|(flag, _)| !never.iter().any(|id| id == flag));
    let unused = never.iter().map(|flag| (flag.as_str(), place.as_str())).chain(not_now);
    let is_given =
        |flag: &str| matches.ids().any(|id| id == flag) && matches.value_source(flag) == Some(ValueSource::CommandLine);
    let warning = |(flag, why): (&str, &str)| {
        format!("warning: --{} does nothing {why}, and is ignored.", flag.replace('_', "-"))
    };
    unused.filter(|(flag, _)| is_given(flag)).map(warning).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_flags_clash() {
        super::command().debug_assert();
    }
}
