//! FOLD, the origami format, by versions 1.0 to 1.2 of its specification (github.com/edemaine/fold).

pub(super) mod complex;
mod creases;
pub(super) mod crossings;
mod cuts;
mod frames;
mod planar;
mod tolerance;
pub mod writing;

use super::polygons::{Mesh, Triangles, survey_graph};
use crate::io::source::Source;
use crate::io::{Caveat, Fault, Notice, Oddity, Scene};
use crate::model::hinges::{sides, sorted};
use crate::model::origami::{Panels, Pattern};
use crate::model::{Edge, Parts};
use crate::solve::folding::fold::OPENING_PART;
use crate::solve::folding::goals::{NOTICEABLE, largest_miss};
use complex::{Complex, Mark};
use frames::Frame;
use std::collections::HashSet;

/// Coordinates that keep the stated lengths to this were only rounded. Any others belong to another state of the model.
const ROUNDED_COORDINATES: f64 = 1e-3;
/// Seeking where edges cross is quadratic at worst.
const MOST_EDGES_FOR_FACES: usize = 100_000;

pub fn read(text: &str, source: Source) -> Result<Scene, Fault> {
    let (frame, frames) = frames::chosen(text, source)?;
    let placed = |fault: Fault| {
        if frames.titles.len() > 1 { fault.in_frame(frames.noun, &frames.label(frames.shown)) } else { fault }
    };
    let scene = scene_of(&frame).map_err(placed)?;
    let [name, about] = [frame.title(), frame.description()].map(|text| text.unwrap_or_default().to_owned());
    Ok(Scene {
        name: if name.contains(['/', '\\']) { String::new() } else { name },
        about,
        unit: frame.unit(),
        ..scene
    }
    .among(frames))
}

fn scene_of(frame: &Frame) -> Result<Scene, Fault> {
    let mut complex = Complex::of(frame)?;
    let caveats: Vec<Caveat> = creases::check_angles(&mut complex.lines)?.into_iter().collect();
    let is_misplaced = !complex.points.is_empty() && !keeps_lengths(&complex);
    if is_misplaced {
        complex.points.clear();
    }
    let is_pattern = frame.is("creasePattern")
        || complex.has_marks() && !["foldedForm", "linkage", "graph"].iter().any(|class| frame.is(class));
    let mut scene = scene_from(complex, is_pattern, caveats)?;
    scene.notices.splice(0..0, is_misplaced.then_some(Notice::CoordinatesIgnored));
    scene.notices.extend(Caveat::not_used(frame.unused()).map(Notice::from));
    Ok(scene)
}

/// The `caveats` are those of reading it so far. A flat pattern with no faces gets those that its lines enclose.
pub(super) fn scene_from(mut complex: Complex, is_pattern: bool, mut caveats: Vec<Caveat>) -> Result<Scene, Fault> {
    let has_marks = complex.has_marks();
    if let Some(axis) = complex.level_axis().filter(|_| is_pattern) {
        complex.cycle_axes(2 - axis);
        caveats.extend(complete_faces(&mut complex)?);
        complex.cycle_axes(1 + axis);
    }
    caveats.extend(cuts::cut(&mut complex));
    let mut scene = if complex.states_lengths { by_lengths(&complex)? } else { by_coordinates(&complex)? };
    let creases = creases::creases(&complex.lines, &scene.framework, &mut caveats);
    let joins = complex.lines.iter().filter(|line| line.mark == Some(Mark::Join)).map(|line| line.ends);
    let mut framework = scene.framework.edited(|parts| {
        parts.pattern = Pattern { creases, part: 1.0 };
        parts.panels.joins.extend(joins);
    })?;
    match scene.target.as_deref().map(|shape| (framework.is_unfolded(shape), largest_miss(&framework, shape))) {
        Some((true, None)) => framework = framework.edited(|parts| parts.pattern.part = OPENING_PART)?,
        Some((false, Some(miss))) if miss > NOTICEABLE => caveats.push(Caveat::AnglesUnlikeShape(miss)),
        _ => {}
    }
    // Paper that is cut or folded has vertices in one place by right, and its faces are meant to be polygons.
    if has_marks {
        scene.notices.retain(|notice| {
            !matches!(notice, Notice::Oddities { kind: Oddity::DuplicateVertex | Oddity::Polygon, .. })
        });
    }
    scene.notices.extend(caveats.into_iter().map(Notice::from));
    let is_flat = scene.target.as_deref().is_some_and(|shape| framework.is_unfolded(shape));
    if let Some(tolerance) = is_flat.then(|| tolerance::of_pattern(&framework, &complex)).flatten() {
        framework = framework.with_tolerance(tolerance)?;
        scene.notices.push(Notice::ToleranceFromDigits(tolerance));
    }
    Ok(Scene { framework: framework.into(), ..scene })
}

fn keeps_lengths(complex: &Complex) -> bool {
    let stated =
        complex.lines.iter().filter_map(|line| Some((line.length?, Edge::measured(line.ends, &complex.points).length)));
    let size = crate::geometry::size(&complex.points);
    stated
        .into_iter()
        .all(|(length, found)| (found - length).abs() <= ROUNDED_COORDINATES * if length > 0.0 { length } else { size })
}

/// Finds a flat pattern's faces if it has none, and otherwise has them all face one way.
fn complete_faces(complex: &mut Complex) -> Result<Vec<Caveat>, Fault> {
    if !complex.polygons.is_empty() {
        return Ok(Some(planar::orient(complex))
            .filter(|&count| count > 0)
            .map(Caveat::FacesTurned)
            .into_iter()
            .collect());
    }
    if complex.lines.len() > MOST_EDGES_FOR_FACES {
        return Ok(vec![Caveat::TooManyEdgesForFaces(MOST_EDGES_FOR_FACES)]);
    }
    let split = crossings::split(complex)?;
    planar::find_faces(complex);
    Ok((split > 0)
        .then_some(Caveat::EdgesSplit(split))
        .into_iter()
        .chain([Caveat::FacesFound(complex.polygons.len())])
        .collect())
}

fn by_coordinates(complex: &Complex) -> Result<Scene, Fault> {
    let lines = complex.lines.iter().map(|line| line.ends).collect();
    Mesh { points: complex.points.clone(), polygons: complex.polygons.clone(), lines, ..Mesh::default() }.into_scene()
}

/// The lengths that are stated stand, and the coordinates give only those that are not.
fn by_lengths(complex: &Complex) -> Result<Scene, Fault> {
    if let Some(index) = complex.polygons.iter().position(|face| face.len() < 3) {
        return Err(Fault::new(format!("faces_vertices[{index}]: a face needs three or more vertices")));
    }
    let points = &complex.points;
    let ends: Vec<[usize; 2]> = complex.lines.iter().map(|line| line.ends).collect();
    let mut edges: Vec<Edge> =
        complex.lines.iter().filter_map(|line| Some(Edge::new(line.ends[0], line.ends[1], line.length?))).collect();
    let triangles = if points.is_empty() {
        let faces: Vec<[usize; 3]> =
            complex.polygons.iter().filter_map(|polygon| polygon[..].try_into().ok()).collect();
        let notices =
            Some(complex.polygons.len() - faces.len()).filter(|&count| count > 0).map(Notice::FacesDrawnAsBars);
        Triangles { faces, notices: notices.into_iter().collect(), ..Triangles::default() }
    } else {
        let triangles = Triangles::of(&complex.polygons, &ends, points)?;
        let mut known: HashSet<[usize; 2]> = edges.iter().map(|edge| sorted(edge.ends)).collect();
        let all =
            triangles.faces.iter().flat_map(|&face| sides(face)).chain(triangles.bars.iter().copied()).chain(ends);
        edges.extend(all.filter(|&side| known.insert(sorted(side))).map(|side| Edge::measured(side, points)));
        triangles
    };
    let Triangles { faces, joins, mut notices, .. } = triangles;
    let panels = Panels { joins, braces: None };
    let framework = Parts { vertex_count: complex.vertex_count, edges, faces, panels, ..Parts::default() }.build()?;
    survey_graph(&framework, &mut notices);
    Ok(Scene { notices, ..Scene::new(framework, (!points.is_empty()).then(|| points.clone())) })
}
