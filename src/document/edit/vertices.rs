//! Adding and deleting vertices. Those that stay keep their names.

pub mod welding;

use super::refusal::Refusal;
use crate::geometry::{self, Point};
use crate::io::scene::{Added, Shape};
use crate::io::{Notice, Scene};
use crate::model::Embedding;
use crate::model::{Edge, Framework, Names, Parts};
use crate::motion::actuator::Actuator;

/// The scene without its recipe, whose grid no longer has the same vertices. Its layout stays what it was.
pub fn off_the_grid(scene: Scene) -> Scene {
    let added = scene.layout().map(|layout| Added { layout, braces: Vec::new(), pins: Vec::new() });
    Scene { recipe: None, other_around: None, added: scene.added.clone().or(added), ..scene }
}

/// The scene and the shape without the `gone` vertices, their edges and their faces.
pub fn deleted(scene: Scene, gone: &[usize], shape: &Embedding) -> Result<(Scene, Embedding), Refusal> {
    let mut numbers = vec![Some(0); scene.framework.vertex_count()];
    gone.iter().for_each(|&vertex| numbers[vertex] = None);
    numbers.iter_mut().flatten().enumerate().for_each(|(new, number)| *number = new);
    let kept: Vec<usize> = (0..numbers.len()).filter(|&vertex| numbers[vertex].is_some()).collect();
    let scene = renumbered(scene, &numbers, &kept)?;
    let rest = shape.of_vertices(&scene.framework, &kept);
    Ok((scene, rest))
}

/// The scene with only the `kept` vertices, in order. Any other has the new number of one of those, or none.
fn renumbered(scene: Scene, numbers: &[Option<usize>], kept: &[usize]) -> Result<Scene, Refusal> {
    let Some(&last) = kept.last() else { return Err(Refusal::NoVertexLeft) };
    let one = |vertex: &usize| numbers[*vertex];
    let pair = |&[a, b]: &[usize; 2]| Some([numbers[a]?, numbers[b]?]);
    let rest = |shape: &[Point]| kept.iter().map(|&vertex| shape[vertex]).collect::<Shape>();
    let framework = scene.framework.edited(|parts| {
        if last >= kept.len() || matches!(parts.names, Names::Listed(_)) {
            parts.names = Names::Listed(kept.iter().map(|&vertex| parts.names.of(vertex)).collect());
        }
        parts.vertex_count = kept.len();
        parts.renumber(numbers);
    })?;
    let scene = off_the_grid(scene);
    let added = scene.added.as_ref().map(|added| Added {
        layout: added.layout,
        braces: added.braces.iter().filter_map(pair).collect(),
        pins: added.pins.iter().filter_map(one).collect(),
    });
    let actuator = |own: &Actuator| Some(Actuator { drive: own.drive.at(pair(&own.drive.ends())?), ..*own });
    let actuators: Vec<Actuator> =
        scene.actuators.iter().filter_map(actuator).filter(|own| own.drive.fits(&framework)).collect();
    let dropped = scene.actuators.len() - actuators.len();
    Ok(Scene {
        favourites: scene.favourites.iter().map(|shape| shape.of_vertices(&framework, kept)).collect(),
        sketches: scene.sketches.iter().map(|shape| rest(shape)).collect(),
        framework: framework.into(),
        added,
        target: scene.target.as_deref().map(rest),
        locks: scene.locks.iter().filter_map(one).collect(),
        flips: scene.flips.iter().filter_map(one).collect(),
        traces: scene.traces.iter().filter_map(one).collect(),
        actuators,
        seams: scene.seams.renumbered(|vertex| numbers[vertex]).into(),
        notices: scene
            .notices
            .iter()
            .cloned()
            .chain((dropped > 0).then_some(Notice::ActuatorsDropped(dropped)))
            .collect(),

        ..scene
    })
}

/// The next number if all the names are numbers, and otherwise the first free "new-n".
fn unused_name(names: &[String]) -> String {
    let numbers: Option<Vec<usize>> = names.iter().map(|name| name.parse().ok()).collect();
    let next = numbers.and_then(|numbers| numbers.into_iter().max()?.checked_add(1));
    let first_free = || (names.len()..).map(|number| format!("new-{number}")).find(|name| !names.contains(name));
    next.map(|number| number.to_string()).or_else(first_free).unwrap_or_default()
}

/// The framework and its shape with one more vertex, at the point that is drawn `at` there, and a bar to it `from` another.
pub fn with_joint(
    framework: &Framework,
    shape: &Embedding,
    at: &Point,
    from: Option<usize>,
) -> Result<(Framework, Embedding), Refusal> {
    let space = framework.space();
    let mut places = shape.to_places();
    let place = space.drawn_at(at, &places[from.unwrap_or(0)]).ok_or(Refusal::NoSuchPoint(space))?;
    let larger = framework.edited(|parts| {
        parts.edges.extend(from.map(|from| Edge::new(from, places.len(), space.distance(&places[from], &place))));
        add_vertex(parts);
    })?;
    places.push(place);
    let shape = Embedding::in_space(&larger, places);
    Ok((larger, shape))
}

fn add_vertex(parts: &mut Parts) {
    if let Names::Listed(names) = &mut parts.names {
        names.push(unused_name(names));
    }
    parts.vertex_count += 1;
}

/// Raises a new vertex over `base`, on the side away from the mesh, and appends it to `shape`.
pub fn attached(framework: &Framework, base: &[usize], shape: &mut Vec<Point>) -> Result<Framework, Refusal> {
    let corners: Vec<Point> = base.iter().map(|&vertex| shape[vertex]).collect();
    if !(3..=4).contains(&base.len()) || geometry::spanning_points(&corners).len() < 3 {
        return Err(Refusal::NoBase);
    }
    let (centre, mut normal) = geometry::best_plane(&corners);
    let around: Vec<Point> = base
        .iter()
        .flat_map(|&vertex| framework.graph().neighbours(vertex))
        .map(|v| shape[v])
        .chain([centre])
        .collect();
    if (geometry::centroid(&around) - centre).dot(&normal) > 0.0 {
        normal = -normal;
    }
    let radius = corners.iter().map(|corner| (corner - centre).norm()).sum::<f64>() / base.len() as f64;
    let tip = shape.len();
    shape.push(centre + normal * (radius * std::f64::consts::SQRT_2));
    let right = geometry::perpendicular(&normal);
    let bearing =
        |vertex: usize| (shape[vertex] - centre).dot(&normal.cross(&right)).atan2((shape[vertex] - centre).dot(&right));
    let mut ring = base.to_vec();
    ring.sort_by(|&a, &b| bearing(a).total_cmp(&bearing(b)));
    let rim = (0..ring.len())
        .map(|i| [ring[i], ring[(i + 1) % ring.len()]])
        .filter(|&[a, b]| framework.distance(a, b).is_some());
    Ok(framework.edited(|parts| {
        add_vertex(parts);
        parts.edges.extend(base.iter().map(|&vertex| Edge::measured([vertex, tip], shape)));
        if !parts.faces.is_empty() {
            // The face that is glued over ends up inside.
            parts.faces.retain(|face| !face.iter().all(|corner| base.contains(corner)));
            if parts.faces.is_empty() && ring.len() == 3 {
                // A lone triangle has no inside, and becomes the base.
                parts.faces.push([ring[2], ring[1], ring[0]]);
            }
            parts.faces.extend(rim.map(|[a, b]| [a, b, tip]));
        }
    })?)
}
