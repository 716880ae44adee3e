//! The rule in docs/architecture.md: each folder uses only those above it.

const FOLDERS: [&str; 8] = ["geometry", "model", "design", "solve", "analysis", "io", "document", "picture"];

#[test]
fn folders_depend_one_way_and_the_library_has_no_bevy() {
    let source = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (level, folder) in FOLDERS.iter().enumerate() {
        for file in source.join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let text = std::fs::read_to_string(&file).unwrap();
            let below = FOLDERS[level + 1..].iter().map(|lower| format!("crate::{lower}"));
            for forbidden in below.chain(["bevy::", "egui::", "use crate::{"].map(String::from)) {
                assert!(!text.contains(&forbidden), "{} has {forbidden}", file.display());
            }
        }
    }
}
