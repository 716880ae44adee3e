//! Shapes whose answers are known, and short ways to ask about them.

use isomarch::internal::document::State;
use isomarch::internal::document::explore::gallery::{Entry, Pick, gather};
use isomarch::internal::document::explore::sweep;
use isomarch::internal::generation::metric::Metric;
use isomarch::internal::generation::recipe::Source;
use isomarch::internal::generation::{Layout, Recipe};
use isomarch::internal::geometry::Point;
use isomarch::internal::io::{self, Scene};
use isomarch::internal::model::Parts;
use isomarch::internal::solve::{Method, NoEmbedding, Options, Solution, solve};
use isomarch::{Control, Count, Framework};
use rand::{RngExt, SeedableRng};
use std::sync::Arc;

pub type Random = rand_pcg::Pcg64;

pub fn random(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

pub fn random_points(random: &mut Random, count: usize) -> Vec<Point> {
    (0..count).map(|_| Point::from_fn(|_, _| random.random_range(-1.0..1.0))).collect()
}

pub fn free() -> Control {
    Control::default()
}

pub fn scene(name: &str) -> Scene {
    io::open(name.as_ref()).unwrap()
}

/// A small input that once got a false answer.
pub fn fixture(name: &str) -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/measured").join(name)
}

pub fn bird_base() -> Scene {
    parse(include_str!("../fixtures/bird-base.svg"), "svg").unwrap()
}

pub fn state(name: &str) -> State {
    State::open(scene(name), &free())
}

pub fn grid(name: &str, layout: Layout, around: usize, rows: usize) -> Scene {
    Scene::generate(Recipe { layout, around, rows, ..scene(name).recipe.unwrap() }).unwrap()
}

pub fn measured(shape: &[Point], bars: &[[usize; 2]], pins: impl IntoIterator<Item = usize>) -> Arc<Framework> {
    let pins = pins.into_iter().map(|vertex| (vertex, shape[vertex])).collect();
    Arc::new(Parts { pins, ..Parts::measured(shape, Vec::new(), bars.iter().copied()) }.build().unwrap())
}

/// Four pins, then vertices that are each joined to three earlier ones, and sometimes a fourth.
pub fn random_march(seed: u64, count: usize, chance_of_fourth: f64) -> (Vec<Point>, Vec<[usize; 2]>) {
    let mut random = random(seed);
    let shape = random_points(&mut random, count);
    let mut bars = Vec::new();
    for vertex in 4..count {
        let references = 3 + usize::from(random.random_bool(chance_of_fourth));
        bars.extend(
            rand::seq::index::sample(&mut random, vertex, references).into_iter().map(|earlier| [earlier, vertex]),
        );
    }
    (shape, bars)
}

pub fn solved(framework: &Arc<Framework>, method: Method) -> Vec<Point> {
    solve(framework, Options::default().with_method(method), &free()).unwrap().embedding.positions().to_vec()
}

/// Whatever the method ends on, embedding or not.
pub fn attempted(framework: &Arc<Framework>, method: Method) -> Result<Solution, NoEmbedding> {
    solve(framework, Options::default().with_method(method).with_best_fit(true), &free())
}

pub fn count(framework: &Framework) -> Count {
    isomarch::count(framework, &free().within(60.0)).unwrap()
}

pub fn parse(text: &str, extension: &str) -> Result<Scene, String> {
    io::open::parse(text.as_bytes(), extension).map_err(|fault| fault.in_file("file".as_ref()).to_string())
}

/// A box whose six flat sides are each a grid of `cells` × `cells` quads, turned off the axes.
pub fn box_obj(cells: usize) -> String {
    let turn = nalgebra::Rotation3::new(Point::new(0.3, -0.5, 0.9));
    let mut corners = Vec::new();
    let mut faces = String::new();
    for (axis, side, i, j) in (0..6)
        .flat_map(|face| (0..cells * cells).map(move |cell| (face / 2, face % 2 * cells, cell / cells, cell % cells)))
    {
        faces += "f";
        for (i, j) in [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)] {
            let mut corner = [side, i, j];
            corner.rotate_right(axis);
            let index = corners.iter().position(|&known| known == corner).unwrap_or_else(|| {
                corners.push(corner);
                corners.len() - 1
            });
            faces += &format!(" {}", index + 1);
        }
        faces += "\n";
    }
    let line = |corner: &[usize; 3]| {
        let point = turn * Point::new(corner[0] as f64, 0.7 * corner[1] as f64, 1.3 * corner[2] as f64);
        format!("v {} {} {}\n", point.x, point.y, point.z)
    };
    corners.iter().map(line).collect::<String>() + &faces
}

/// Six hubs, each joined to every one of five or six rim vertices. It has no triangle, so no march and no loop.
pub fn bipartite(seed: u64) -> Arc<Framework> {
    let rim = 5 + seed as usize % 2;
    let bars: Vec<[usize; 2]> = (0..6).flat_map(|hub| (6..6 + rim).map(move |end| [hub, end])).collect();
    measured(&random_points(&mut random(seed), 6 + rim), &bars, [])
}

/// Whether a side of some face passes through another, by signed volumes over every pair.
pub fn crosses_by_brute_force(faces: &[[usize; 3]], shape: &[Point]) -> bool {
    let volume =
        |[a, b, c, d]: [usize; 4]| (shape[b] - shape[a]).cross(&(shape[c] - shape[a])).dot(&(shape[d] - shape[a]));
    let pierces = |[p, q]: [usize; 2], face @ [a, b, c]: [usize; 3]| {
        let turns = [[a, b], [b, c], [c, a]].map(|[r, s]| volume([p, q, r, s]) > 0.0);
        let is_apart = !face.contains(&p) && !face.contains(&q);
        is_apart && volume([a, b, c, p]) * volume([a, b, c, q]) < 0.0 && (turns == [true; 3] || turns == [false; 3])
    };
    let mut sides = faces.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    sides.any(|side| faces.iter().any(|&face| pierces(side, face)))
}

pub fn embeddings(framework: &Framework) -> Vec<Vec<Point>> {
    let mut shapes = Vec::new();
    isomarch::for_each_embedding(framework, &free().within(60.0), |shape| {
        shapes.push(shape.positions().to_vec());
        true
    });
    shapes
}

pub fn gathered(state: &State, pick: Pick, most: usize) -> Vec<Entry> {
    let mut entries = Vec::new();
    gather(state, Some(pick), most, &free(), &mut |entry| entries.push(entry));
    entries
}

/// A built-in scene with some of its parameters set.
pub fn with_values(name: &str, values: &[(&str, f64)]) -> Recipe {
    values
        .iter()
        .fold(scene(name).recipe.unwrap(), |recipe, &(knob, value)| sweep::with_value(&recipe, knob, value).unwrap())
}

pub fn opened(recipe: Recipe) -> State {
    State::open(Scene::generate(recipe).unwrap(), &free())
}

pub fn with_metric(name: &str, change: impl FnOnce(&mut Metric)) -> Recipe {
    let mut recipe = scene(name).recipe.unwrap();
    let Source::Metric(metric) = &mut recipe.source else { panic!("{name} is no metric") };
    change(metric);
    recipe
}

/// Everything that the user is told about a scene.
pub fn said(scene: &Scene) -> String {
    scene.remarks().join(" ")
}

pub fn saved_and_opened(scene: &Scene, extension: &str, shape: Option<&[Point]>) -> Scene {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved").with_extension(extension);
    io::export::export(&path, scene, shape).unwrap();
    io::open(&path).unwrap()
}
