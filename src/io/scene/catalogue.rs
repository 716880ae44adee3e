//! The built-in scenes, embedded in the binary. They feed the browser of examples and the tests.

use super::file;
use crate::io::{Fault, Scene};

pub struct Example {
    pub name: &'static str,
    /// One line on what to try.
    pub invitation: &'static str,
    file: &'static str,
    /// A PNG, which `scripts/example-pictures` draws.
    #[cfg(feature = "viewer")]
    pub picture: &'static [u8],
}

macro_rules! scenes {
    ($($group:literal: [$($name:literal $invitation:literal),* $(,)?]),* $(,)?) => {
        /// By what one wants to do.
        pub const GROUPS: &[(&str, &[Example])] = &[$(($group, &[$(Example {
            name: $name,
            invitation: $invitation,
            file: include_str!(concat!("../../../scenes/", $name, ".json")),
            #[cfg(feature = "viewer")]
            picture: include_bytes!(concat!("../../../assets/examples/", $name, ".png")),
        }),*])),*];
    };
}

scenes! {
    "Pull it, dent it, snap it": [
        "blossom" "Drag a petal, or flip a vertex.",
        "gem" "Push a vertex in to dent it.",
        "snapping-dome" "Drag the crown down until it snaps.",
        "kresling-tower" "Find the way to its twisted state.",
        "dome" "Find the hubs that pop in exactly.",
        "starfruit" "Watch it being found from its lengths.",
    ],
    "Load it, press it": [
        "star-dome" "Find the force at which it snaps.",
        "kresling-press" "Press it down to its twisted state.",
        "tensegrity-prism" "See what stiffens it, and load it.",
        "waterbomb-base" "Push it through to its other state.",
    ],
    "Design it backwards": [
        "lemon-apple" "One set of lengths, made for two shapes.",
        "jessen-pair" "Snap between the two sides of a flex.",
    ],
    "Move a linkage": [
        "jansen-leg" "Turn the crank, and it walks.",
        "bricard" "An octahedron that moves. Pull it.",
        "sphere-linkage" "Turn a four-bar on a sphere.",
        "disc-linkage" "Flip a joint in the hyperbolic plane.",
    ],
    "Count and browse shapes": [
        "two-tetrahedra" "Flip either tip: there are four.",
        "small-ring" "Count them, then leave only one.",
        "tetrahelix" "Flip in the middle to kink the chain.",
        "octahedron-16" "Swing a vertex to find all 16.",
        "bipyramid-48" "The most that seven vertices have.",
        "annulus-4" "Six shapes, where 16 were expected.",
    ],
    "Fold paper": [
        "miura" "Drag fold, and it all closes at once.",
        "waterbomb" "Drag fold, and it curls up.",
        "bird-base" "Drag fold to 1, and no layer crosses.",
    ],
    "Grow a sheet into a shape": [
        "hyperbolic-disc" "Play its growth, and it buckles.",
        "sphere-cap" "Grow a flat disc into a dome.",
        "leaf-edge" "Swell one edge, and it ripples.",
        "printed-bump" "Raise a bump from a grey picture.",
        "elastomer-cone" "Shrink along circles to get a cone.",
        "bilayer" "Swell one layer, and it curls.",
        "cone" "Sweep the opening to see it close.",
        "cylinder" "Roll a flat metric from a curved edge.",
        "plane" "The same metric from a straight edge.",
    ],
    "Learn why it flexes": [
        "double-banana" "Enough bars, and it still turns.",
        "strip-flexible" "Find the wasted bar, and make it rigid.",
        "strip-finite" "As many bars, and it holds.",
    ],
    "Find points from distances": [
        "sensor-network" "Find the sensor that has two places.",
        "pyramid" "Measure the diagonal that is missing.",
    ],
    "Repeat the paper": [
        "ruffle-4" "Toggle I3 and I4, with 4 peaks.",
        "ruffle-8" "Toggle I3 and I4, with 8 peaks.",
        "ruffle-12" "Toggle I3 and I4, with 12 peaks.",
        "ruffle-16" "Toggle I3 and I4, with 16 peaks.",
        "calla-lily" "Compare the methods' errors.",
    ],
}

/// What the window opens on.
pub const OPENING: &str = "blossom";

fn all() -> impl Iterator<Item = &'static Example> {
    GROUPS.iter().flat_map(|group| group.1)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    all().map(|scene| scene.name)
}

pub fn built_in(name: &str) -> Option<Result<Scene, Fault>> {
    all().find(|scene| scene.name == name).map(|scene| file::read(scene.file))
}

/// The scene's sentences on what to try, without generating it.
pub fn about(name: &str) -> String {
    let file = all()
        .find(|scene| scene.name == name)
        .and_then(|scene| serde_json::from_str::<serde_json::Value>(scene.file).ok());
    file.and_then(|file| Some(file.get("about")?.as_str()?.to_owned())).unwrap_or_default()
}
