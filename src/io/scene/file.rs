//! The scene file: JSON, version 1.

use super::contents::Scene;
use super::json::{Object, Whole, parse_json, rows};
use super::mechanics::{self, EdgeValue, LoadRow, RollerRow};
use super::view::View;
use super::{Added, Shape};
use crate::generation::Recipe;
use crate::geometry::Point;
use crate::geometry::space::{MOST_COORDINATES, Space, place};
use crate::geometry::trilateration::Side;
use crate::io::Fault;
use crate::io::Notice;
use crate::make::seams::Seams;
use crate::make::units::Unit;
use crate::model::hinges::sorted;
use crate::model::origami::{Assignment, Crease, Panels, Pattern};
use crate::model::parts::is_in_range;
use crate::model::{Conditions, Edge, Embedding, Loading, Names, Parts, Stock};
use crate::motion::actuator::{Actuator, Drive};
use crate::numerics::digits;
use crate::solve::Method;
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::sync::Arc;

const FORMAT: &str = "isomarch-scene";
const VERSION: u64 = 1;

#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
struct Pin {
    vertex: Whole,
    position: Vec<f64>,
}

#[derive(Deserialize)]
#[serde(expecting = "an edge: [vertex, vertex, length]")]
struct EdgeRow(Whole, Whole, f64, #[serde(default)] f64);

#[derive(Deserialize)]
#[serde(expecting = "a crease: [vertex, vertex, letter, angle]")]
struct CreaseRow(Whole, Whole, Assignment, #[serde(default)] Option<f64>);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ActuatorRow {
    #[serde(skip_serializing_if = "Option::is_none")]
    bar: Option<[Whole; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fold: Option<[Whole; 2]>,
    range: [f64; 2],
}

impl ActuatorRow {
    fn of(&Actuator { drive, range }: &Actuator) -> Self {
        let ends = Some(drive.ends().map(Whole));
        let is_bar = matches!(drive, Drive::Bar(_));
        Self { bar: ends.filter(|_| is_bar), fold: ends.filter(|_| !is_bar), range }
    }

    fn read(&self, scene: &Scene) -> Result<Actuator, &'static str> {
        let drive = match [self.bar, self.fold].map(|ends| ends.map(|ends| sorted(ends.map(|end| end.0)))) {
            [Some(ends), None] => Drive::Bar(ends),
            [None, Some(ends)] => Drive::Fold(ends),
            _ => return Err("it needs either a bar or a fold"),
        };
        match drive {
            Drive::Bar(_) if !drive.fits(&scene.framework) => Err("its bar is no edge, or is pinned at both ends"),
            Drive::Fold(_) if !drive.fits(&scene.framework) => {
                Err("its fold is no edge between two faces, or is pinned fast")
            }
            _ if scene.actuators.iter().any(|earlier| earlier.drive == drive) => Err("it is given twice"),
            _ if self.range.iter().all(|&value| drive.allows(value)) => Ok(Actuator { drive, range: self.range }),
            _ => Err("its range must be of positive lengths, or of angles from -180 to 180"),
        }
    }
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "a scene object")]
struct File {
    format: Option<String>,
    version: Option<Whole>,
    name: Option<String>,
    about: Option<String>,
    generate: Option<Recipe>,
    other_around: Option<Whole>,
    vertex_count: Option<Whole>,
    names: Names,
    unit: Option<Unit>,
    dimension: Option<Whole>,
    curvature: f64,
    tolerance: f64,
    conditions: Conditions,
    pins: Vec<Pin>,
    edges: Option<Vec<EdgeRow>>,
    faces: Vec<[Whole; 3]>,
    joins: Vec<[Whole; 2]>,
    panel_braces: Option<Vec<[Whole; 2]>>,
    creases: Vec<CreaseRow>,
    fold: Option<f64>,
    material: Stock,
    stiffnesses: Vec<EdgeValue>,
    rest_angles: Vec<EdgeValue>,
    cables: Vec<[Whole; 2]>,
    rollers: Vec<RollerRow>,
    loads: Vec<LoadRow>,
    gravity: Option<[f64; 3]>,
    loading: Option<Loading>,
    added: Option<Added>,
    method: Method,
    target: Option<Vec<[f64; 3]>>,
    branches: Option<Vec<i8>>,
    shape: Option<Vec<[f64; 3]>>,
    coordinates: Option<Vec<Vec<f64>>>,
    strained: bool,
    locks: BTreeSet<usize>,
    flips: Vec<usize>,
    favourites: Vec<Vec<Vec<f64>>>,
    sketches: Vec<Vec<[f64; 3]>>,
    traces: Vec<Whole>,
    actuators: Vec<ActuatorRow>,
    seams: Seams,
    other_layouts: Vec<File>,
    view: View,
    #[serde(flatten)]
    unknown: BTreeMap<String, IgnoredAny>,
}

fn check_header(format: Option<&str>, version: Option<u64>) -> Result<(), Fault> {
    match (format, version) {
        (Some(FORMAT), Some(VERSION)) => Ok(()),
        (Some(FORMAT), Some(version)) => {
            Err(Fault::new(format!("version: {version} is not one this release reads; it reads version {VERSION}")))
        }
        (Some(FORMAT), None) => Err(Fault::new("version: the field is missing")),
        _ => Err(Fault::new(format!("format: it must be \"{FORMAT}\""))),
    }
}

pub fn read(text: &str) -> Result<Scene, Fault> {
    // A newer version may fail to parse, and then its version is the real cause.
    let newer = || {
        serde_json::from_str::<Header>(text)
            .ok()
            .and_then(|header| check_header(Some(&header.format), Some(header.version)).err())
    };
    let mut file: File = parse_json(text).map_err(|fault| newer().unwrap_or(fault))?;
    check_header(file.format.as_deref(), file.version.map(|version| version.0 as u64))?;
    let others = std::mem::take(&mut file.other_layouts);
    let mut scene = scene_of(file)?;
    for (index, other) in others.into_iter().enumerate() {
        let placed = |fault: Fault| fault.within(&format!("other_layouts[{index}]"));
        let mut other = scene_of(other).map_err(placed)?;
        scene.notices.append(&mut other.notices);
        scene.other_layouts.push(other.into());
    }
    Ok(scene)
}

fn pin(parts: &mut Parts, pins: Vec<Pin>) -> Result<(), Fault> {
    // A pin in the plane may have a z of 0.
    let widths = parts.space.width().min(MOST_COORDINATES)..=parts.space.width().clamp(3, MOST_COORDINATES);
    for (index, Pin { vertex: Whole(vertex), position }) in pins.into_iter().enumerate() {
        if !widths.contains(&position.len()) {
            return Err(Fault::new(format!(
                "pins[{index}].position: it has {} coordinates, and needs {}",
                position.len(),
                widths.start()
            )));
        }
        if parts.pin(vertex).is_some_and(|earlier| earlier != place(&position)) {
            return Err(Fault::new(format!("pins[{index}]: vertex {vertex} is pinned in two places")));
        }
        parts.set_pin(vertex, &position);
    }
    Ok(())
}

fn scene_of(file: File) -> Result<Scene, Fault> {
    if !file.other_layouts.is_empty() {
        return Err(Fault::new("other_layouts: only the outermost scene may have them"));
    }
    let pairs = |rows: Vec<[Whole; 2]>| rows.into_iter().map(|ends| ends.map(|end| end.0)).collect();
    let panels = Panels { joins: pairs(file.joins), braces: file.panel_braces.map(pairs) };
    let crease = |CreaseRow(Whole(a), Whole(b), assignment, angle)| Crease { ends: [a, b], assignment, angle };
    let pattern = Pattern { creases: file.creases.into_iter().map(crease).collect(), part: file.fold.unwrap_or(1.0) };
    let space = Space { dimension: file.dimension.map_or(3, |dimension| dimension.0), curvature: file.curvature };
    if !space.is_ordinary() {
        let of_ordinary_space = [
            ("generate", file.generate.is_some() && file.edges.is_some()),
            ("target", file.target.is_some()),
            ("shape", file.shape.is_some()),
            ("branches", file.branches.is_some()),
            ("sketches", !file.sketches.is_empty()),
        ];
        if let Some((field, _)) = of_ordinary_space.into_iter().find(|field| field.1) {
            return Err(Fault::new(format!("{field}: that belongs to ordinary space, and this scene is in {space}")));
        }
    }
    let mut scene = match (file.edges, file.generate) {
        (None, Some(_)) if (&panels, &pattern) != (&Panels::default(), &Pattern::default()) => {
            return Err(Fault::new("edges: the field is missing, and creases and joins need it"));
        }
        (None, Some(recipe)) => {
            Scene::generate(recipe).map_err(|error| Fault::new(format!("generate: {error}")))?.in_space(space)?
        }
        (None, None) => return Err(Fault::new("edges: the field is missing")),
        (Some(rows), recipe) => {
            let Whole(vertex_count) =
                file.vertex_count.ok_or_else(|| Fault::new("vertex_count: the field is missing"))?;
            let edges = rows
                .into_iter()
                .map(|EdgeRow(Whole(a), Whole(b), length, slack)| Edge { slack, ..Edge::new(a, b, length) })
                .collect();
            let faces = file.faces.into_iter().map(|face| face.map(|corner| corner.0)).collect();
            let mut parts = Parts {
                vertex_count,
                space,
                edges,
                faces,
                tolerance: file.tolerance,
                names: file.names,
                pattern,
                panels,
                ..Parts::default()
            };
            pin(&mut parts, file.pins)?;
            Scene { recipe, ..Scene::new(parts.build()?, None) }
        }
    };
    scene = scene.under(file.conditions).map_err(|error| Fault::from(error).within("conditions"))?;
    let count = scene.framework.vertex_count();
    let one_each = |field: &str, length: usize| match length == count {
        true => Ok(()),
        false => Err(Fault::new(format!("{field}: {length} entries for {count} vertices"))),
    };
    let shape = |field: &str, rows: Vec<[f64; 3]>| -> Result<Shape, Fault> {
        one_each(field, rows.len())?;
        let points: Shape = rows.into_iter().map(Point::from).collect();
        points
            .iter()
            .position(|point| !is_in_range(point))
            .map_or(Ok(points.clone()), |index| Err(Fault::new(format!("{field}[{index}]: beyond ±1e30"))))
    };
    scene.target = file.target.map(|rows| shape("target", rows)).transpose()?.or(scene.target);
    if let Some(rounding) = scene.target.as_deref().map(digits::rounding).filter(|&rounding| rounding > 0.0) {
        scene.framework = Arc::new(Arc::unwrap_or_clone(scene.framework).with_rounding(rounding));
    }
    scene.shape = file.shape.map(|rows| shape("shape", rows)).transpose()?;
    for (index, rows) in file.sketches.into_iter().enumerate() {
        scene.sketches.push(shape(&format!("sketches[{index}]"), rows)?);
    }
    if let Some(rows) = file.coordinates {
        let measured = Embedding::measure_in_space(&scene.framework, &rows)?;
        scene.places = measured.places().cloned();
        scene.shape = space.is_ordinary().then(|| measured.shared());
    }
    scene.unit = file.unit;
    let File { material, stiffnesses, rest_angles, cables, rollers, loads, gravity, loading, .. } = file;
    scene = mechanics::Fields { material, stiffnesses, rest_angles, cables, rollers, loads, gravity, loading }
        .read(scene)?;
    for (index, rows) in file.favourites.iter().enumerate() {
        let kept = Embedding::measure_in_space(&scene.framework, rows);
        scene.favourites.push(kept.map_err(|error| Fault::from(error).within(&format!("favourites[{index}]")))?);
    }
    for (index, row) in file.actuators.iter().enumerate() {
        scene.actuators.push(row.read(&scene).map_err(|why| Fault::new(format!("actuators[{index}]: {why}")))?);
    }
    scene.traces = file.traces.iter().map(|vertex| vertex.0).collect();
    if let Some(signs) = file.branches {
        one_each("branches", signs.len())?;
        scene.branches = Some(
            signs.iter().map(|sign| [Side::Below, Side::Level, Side::Above][(sign.signum() + 1) as usize]).collect(),
        );
    }
    let added = file
        .added
        .iter()
        .flat_map(|added| added.braces.iter().flatten().chain(&added.pins))
        .map(|&vertex| ("added", vertex));
    let locks = file.locks.iter().map(|&vertex| ("locks", vertex));
    let flips = file.flips.iter().map(|&vertex| ("flips", vertex));
    let traces = scene.traces.iter().map(|&vertex| ("traces", vertex));
    let seams = file.seams.vertices().map(|vertex| ("seams", vertex));
    let mut named = locks.chain(flips).chain(traces).chain(added).chain(seams);
    if let Some((field, vertex)) = named.find(|entry| entry.1 >= count) {
        return Err(Fault::new(format!("{field}: vertex {vertex} does not exist")));
    }
    if let Some(index) = file.seams.stray_placement() {
        return Err(Fault::new(format!("seams.placements[{index}]: it is nowhere near a page")));
    }
    scene.seams = file.seams.renumbered(Some).into();
    if file
        .view
        .camera
        .is_some_and(|camera| !(1e-30..=1e32).contains(&camera.distance) || camera.focus.iter().any(|x| x.abs() > 1e33))
    {
        return Err(Fault::new("view.camera: the distance must be positive, and it and the focus within range"));
    }
    scene.notices.extend(file.unknown.into_keys().map(Notice::UnknownField));
    Ok(Scene {
        name: file.name.unwrap_or_default(),
        about: file.about.unwrap_or_default(),
        other_around: file.other_around.map(|around| around.0),
        added: file.added,
        method: file.method,
        is_strained: file.strained,
        locks: file.locks,
        flips: file.flips,
        view: file.view,
        ..scene
    }
    .with_own_sheet())
}

#[derive(Serialize)]
#[serde(untagged)]
enum WrittenEdge {
    Length(usize, usize, f64),
    Range(usize, usize, f64, f64),
}

pub fn write(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    let parts = scene.framework.parts();
    let mut object = Object::new(out);
    object.field("format", FORMAT)?;
    object.field("version", VERSION)?;
    object.field("name", &scene.name)?;
    object.optional("about", Some(&scene.about).filter(|about| !about.is_empty()))?;
    object.optional("unit", scene.unit)?;
    object.optional("dimension", Some(parts.space.dimension).filter(|_| !parts.space.is_ordinary()))?;
    object.optional("curvature", Some(parts.space.curvature).filter(|&curvature| curvature != 0.0))?;
    object.optional("generate", scene.recipe.as_ref())?;
    object.optional("other_around", scene.other_around)?;
    object.field("vertex_count", parts.vertex_count)?;
    object.optional("names", Some(&parts.names).filter(|&names| *names != Names::default()))?;
    object.optional("tolerance", Some(parts.tolerance).filter(|&tolerance| tolerance > 0.0))?;
    object.optional("conditions", Some(parts.conditions).filter(|&conditions| conditions != Conditions::NONE))?;
    object.list(
        "pins",
        scene.framework.pins_in_space().map(|(vertex, position)| Pin { vertex: Whole(vertex), position }),
    )?;
    let written = |&Edge { ends: [a, b], length, slack, .. }: &Edge| {
        if slack > 0.0 { WrittenEdge::Range(a, b, length, slack) } else { WrittenEdge::Length(a, b, length) }
    };
    object.list("edges", parts.edges.iter().map(written))?;
    object.list("faces", parts.faces.iter())?;
    object.optional("joins", Some(&parts.panels.joins).filter(|joins| !joins.is_empty()))?;
    object.optional("panel_braces", parts.panels.braces.as_ref())?;
    if !parts.pattern.creases.is_empty() {
        let row = |&Crease { ends: [a, b], assignment, angle }: &Crease| (a, b, assignment, angle);
        object.list("creases", parts.pattern.creases.iter().map(row))?;
        object.field("fold", parts.pattern.part)?;
    }
    mechanics::write(&mut object, &scene.framework)?;
    object.optional("added", scene.added.as_ref())?;
    object.optional("method", Some(scene.method).filter(|&method| method != Method::March))?;
    for (name, shape) in [("target", &scene.target), ("shape", &scene.shape)] {
        shape.iter().try_for_each(|shape| object.list(name, rows(shape)))?;
    }
    if let Some(places) = &scene.places {
        object.list("coordinates", places.iter().map(|place| &place.as_slice()[..parts.space.width()]))?;
    }
    object.optional(
        "strained",
        (scene.is_strained && (scene.shape.is_some() || scene.places.is_some())).then_some(true),
    )?;
    let sign = |side: &Side| i8::from(*side == Side::Above) - i8::from(*side == Side::Below);
    object.optional("branches", scene.branches.as_ref().map(|sides| sides.iter().map(sign).collect::<Vec<_>>()))?;
    object.optional("locks", Some(&scene.locks).filter(|locks| !locks.is_empty()))?;
    object.optional("flips", Some(&scene.flips).filter(|flips| !flips.is_empty()))?;
    if !scene.favourites.is_empty() {
        object.list(
            "favourites",
            scene.favourites.iter().map(|shape| shape.coordinates_in_space().collect::<Vec<_>>()),
        )?;
    }
    object.list_if_any("sketches", scene.sketches.iter().map(|shape| rows(shape).collect::<Vec<_>>()))?;
    object.optional("traces", Some(&scene.traces).filter(|traces| !traces.is_empty()))?;
    object.list_if_any("actuators", scene.actuators.iter().map(ActuatorRow::of))?;
    object.optional("seams", Some(&*scene.seams).filter(|seams| !seams.is_empty()))?;
    if !scene.other_layouts.is_empty() {
        object.nested("other_layouts", &scene.other_layouts, |out, other| write(out, other))?;
    }
    object.optional("view", Some(scene.view).filter(|&view| view != View::default()))?;
    object.close()
}
