//! The rules in docs/architecture.md, checked on the source's text.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Each may use only those before it.
const LAYERS: [&str; 22] = [
    "geometry",
    "model",
    "numerics",
    "energy",
    "generation",
    "solve",
    "rigidity",
    "algebraic",
    "count",
    "path",
    "make",
    "analysis",
    "space",
    "motion",
    "design",
    "wording",
    "io",
    "document",
    "picture",
    "use_cases",
    "api",
    "cli",
];
const MOST_FILES_IN_A_FOLDER: usize = 13;

type ModulePath = Vec<String>;

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let all = entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

/// `a::{b, c::{d, e}}` as `a::b`, `a::c::d` and `a::c::e`.
fn expand(tree: &str) -> Vec<String> {
    let Some((prefix, rest)) = tree.split_once('{') else { return vec![tree.to_owned()] };
    let mut depth = 0;
    let branches = rest.strip_suffix('}').unwrap_or(rest).split(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ',' && depth == 0
    });
    branches.filter(|branch| !branch.is_empty()).flat_map(expand).map(|leaf| format!("{prefix}{leaf}")).collect()
}

struct Module {
    code: String,
    /// Every path that it names, from the crate's root.
    mentions: Vec<ModulePath>,
    /// What it passes on with `pub use`, by name.
    exports: BTreeMap<String, ModulePath>,
}

impl Module {
    fn read(own: &[String], file: &Path) -> Self {
        let text = std::fs::read_to_string(file).unwrap();
        let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
        let code = lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
        let absolute = |path: &str| {
            let mut whole = own.to_vec();
            for segment in path.split("::").filter(|segment| !["self", ""].contains(segment)) {
                match segment {
                    "crate" => whole.clear(),
                    "super" => _ = whole.pop(),
                    name => whole.push(name.to_owned()),
                }
            }
            whole
        };
        let mut mentions = Vec::new();
        let mut exports = BTreeMap::new();
        for statement in code.split(';') {
            let compact = |tree: &str| tree.split_whitespace().collect::<String>();
            if let Some((_, tree)) = statement.split_once("pub use ") {
                let paths = expand(&compact(tree)).into_iter().map(|path| absolute(&path));
                exports.extend(paths.map(|path| (path[path.len() - 1].clone(), path)));
            } else if let Some((_, tree)) = statement.split_once("\nuse ") {
                mentions.extend(expand(&compact(tree)).iter().map(|path| absolute(path)));
            } else {
                let words = statement.split(|c: char| !(c.is_alphanumeric() || "_:".contains(c)));
                mentions.extend(words.filter(|word| word.contains("::")).map(absolute));
            }
        }
        Self { code, mentions, exports }
    }
}

struct Source(BTreeMap<ModulePath, Module>);

impl Source {
    fn root() -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
    }

    fn read() -> Self {
        let modules = files(&Self::root()).into_iter().map(|file| {
            let stem = file.strip_prefix(Self::root()).unwrap().with_extension("");
            let names = stem.iter().map(|name| name.to_string_lossy().into_owned());
            let path: ModulePath = names.filter(|name| name != "mod" && name != "lib").collect();
            (path.clone(), Module::read(&path, &file))
        });
        Self(modules.collect())
    }

    /// The module that defines what `path` names, seen through re-exports.
    fn definer(&self, path: &[String]) -> ModulePath {
        let known = (0..=path.len()).rev().find(|&length| self.0.contains_key(&path[..length])).unwrap();
        match path.get(known).and_then(|item| self.0[&path[..known]].exports.get(item)) {
            Some(origin) if origin != path => self.definer(origin),
            _ => path[..known].to_vec(),
        }
    }

    fn imports(&self) -> BTreeMap<ModulePath, BTreeSet<ModulePath>> {
        let used_by = |(path, module): (&ModulePath, &Module)| {
            let used = module.mentions.iter().map(|mention| self.definer(mention));
            (path.clone(), used.filter(|other| other != path).collect())
        };
        self.0.iter().map(used_by).collect()
    }
}

#[test]
fn folders_depend_one_way() {
    let layer = |path: &ModulePath| LAYERS.iter().position(|layer| path.first().is_some_and(|top| top == layer));
    let imports = Source::read().imports();
    assert!(imports.values().map(BTreeSet::len).sum::<usize>() > 300, "the imports were not read");
    for (user, used) in imports.iter().filter(|(user, _)| layer(user).is_some()) {
        for other in used {
            assert!(layer(other) <= layer(user), "{user:?} uses {other:?}");
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = Source::read().imports();
    // A file that uses none of the rest, or that none of the rest uses, is on no circle.
    while let Some(loose) = left.keys().find(|path| {
        left[*path].iter().all(|used| !left.contains_key(used)) || left.values().all(|used| !used.contains(*path))
    }) {
        left.remove(&loose.clone());
    }
    assert!(left.is_empty(), "{:?}", left.keys().collect::<Vec<_>>());
}

#[test]
fn the_library_knows_nothing_of_the_window_or_the_command_line() {
    for (path, module) in
        Source::read().0.iter().filter(|(path, _)| path.first().is_none_or(|top| top != "cli" && top != "viewer"))
    {
        for name in ["bevy::", "egui::", "clap::"] {
            assert!(!module.code.contains(name), "{path:?} has {name}");
        }
    }
}

/// The source of each front end: the command line, the window, the documented API and the Python module.
fn front_ends() -> Vec<(PathBuf, Module)> {
    let folders = ["cli", "viewer", "api", "../python/src"].map(|folder| Source::root().join(folder));
    let files: Vec<PathBuf> = folders.iter().flat_map(|folder| files(folder)).collect();
    assert!(files.len() > 80, "the front ends were not read");
    files
        .into_iter()
        .map(|file| (file.clone(), Module::read(&["one".into(), "two".into(), "three".into(), "four".into()], &file)))
        .collect()
}

#[test]
fn front_ends_reach_the_solvers_only_through_use_cases() {
    const SOLVERS: [&str; 10] =
        ["numerics", "energy", "solve", "rigidity", "count", "path", "make", "analysis", "space", "motion"];
    for (file, module) in front_ends() {
        let roots = SOLVERS.iter().flat_map(|folder| [format!("crate::{folder}::"), format!("front::{folder}")]);
        for forbidden in roots.chain(["internal".into(), "#[path".into(), ".engine()".into(), ".problem()".into()]) {
            assert!(!module.code.contains(&forbidden), "{file:?} has {forbidden}");
        }
    }
    // What the use cases pass on from those folders are types, and no functions.
    let passed_on = Source::read().0.remove(&vec!["use_cases".to_owned()]).unwrap().exports;
    assert!(passed_on.len() > 10 && passed_on.keys().all(|name| name.starts_with(char::is_uppercase)), "{passed_on:?}");
}

#[test]
fn front_ends_never_ask_which_space_is_in_use() {
    for (file, module) in front_ends() {
        for forbidden in ["is_ordinary", "Space::ORDINARY)", ".places()", "scene.places", ".in_space()", "state.order"]
        {
            assert!(!module.code.contains(forbidden), "{file:?} has {forbidden}");
        }
    }
}

#[test]
fn a_line_has_one_statement() {
    for (path, module) in Source::read().0 {
        let is_tuple_assignment =
            |line: &&str| line.trim_start().starts_with("let (") && line.contains(") = (") && line.ends_with(");");
        let has_two_values = |line: &&str| {
            let values = line.split_once(") = (").unwrap().1.strip_suffix(");").unwrap();
            let mut depth = 0;
            let depths: Vec<_> = values
                .chars()
                .map(|c| {
                    depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
                    (c, depth)
                })
                .collect();
            depths.iter().all(|at| at.1 >= 0) && depths.contains(&(',', 0))
        };
        let packed: Vec<&str> = module.code.lines().filter(is_tuple_assignment).filter(has_two_values).collect();
        assert!(packed.is_empty(), "{path:?}: {packed:?}");
    }
}

#[test]
fn the_library_sets_no_deadline_of_its_own() {
    let is_library = |top: &String| top != "cli" && LAYERS.contains(&top.as_str());
    for (path, module) in Source::read().0.iter().filter(|(path, _)| path.first().is_some_and(is_library)) {
        assert!(!module.code.contains("control.within(") && !module.code.contains("Instant"), "{path:?}");
    }
}

#[test]
fn no_folder_is_crowded() {
    let mut counts = BTreeMap::<PathBuf, usize>::new();
    for file in files(&Source::root()).iter().filter(|file| !file.ends_with("mod.rs")) {
        *counts.entry(file.parent().unwrap().to_owned()).or_default() += 1;
    }
    counts.retain(|_, count| *count > MOST_FILES_IN_A_FOLDER);
    assert!(counts.is_empty(), "{counts:?}");
}
