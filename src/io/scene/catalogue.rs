//! The built-in scenes, embedded in the binary. They feed the menu and the tests.

use super::file;
use crate::io::{Fault, Scene};

macro_rules! scenes {
    ($($group:literal: [$($name:literal),*]),* $(,)?) => {
        /// Each group's title, and its scenes' names and files.
        pub const GROUPS: &[(&str, &[(&str, &str)])] =
            &[$(($group, &[$(($name, include_str!(concat!("../../../scenes/", $name, ".json")))),*])),*];
    };
}

scenes! {
    "Start here": ["blossom", "two-tetrahedra", "small-ring", "tetrahelix"],
    "Any mesh": ["gem", "dome", "starfruit"],
    "Snapping": ["kresling-tower", "snapping-dome"],
    "Origami": ["miura", "waterbomb"],
    "The paper's surfaces": ["ruffle-4", "ruffle-8", "ruffle-12", "ruffle-16", "calla-lily"],
    "Loops": ["octahedron-16", "bipyramid-48", "annulus-4"],
    "Rigidity": ["strip-finite", "strip-flexible", "double-banana", "bricard", "pyramid"],
    "From a metric": ["sphere-cap", "hyperbolic-disc", "cone", "leaf-edge", "plane", "cylinder"],
    "Other spaces": ["jansen-leg", "sphere-linkage", "disc-linkage", "sensor-network"],
    "Materials": ["printed-bump", "elastomer-cone", "bilayer"],
}

/// What the window opens on.
pub const OPENING: &str = "blossom";

fn all() -> impl Iterator<Item = &'static (&'static str, &'static str)> {
    GROUPS.iter().flat_map(|group| group.1)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    all().map(|scene| scene.0)
}

pub fn built_in(name: &str) -> Option<Result<Scene, Fault>> {
    all().find(|scene| scene.0 == name).map(|scene| file::read(scene.1))
}

/// The scene's sentences on what to try, without generating it.
pub fn about(name: &str) -> String {
    let file =
        all().find(|scene| scene.0 == name).and_then(|scene| serde_json::from_str::<serde_json::Value>(scene.1).ok());
    file.and_then(|file| Some(file.get("about")?.as_str()?.to_owned())).unwrap_or_default()
}
