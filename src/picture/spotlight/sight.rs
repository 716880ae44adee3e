//! Finding a camera from which a flip can be seen: the nearest direction in which nothing hides it, and near enough.

use crate::document::State;
use crate::geometry::Point;
use crate::geometry::camera::{Camera, Pixel};
use crate::picture::picking::Picker;
use std::f64::consts::{FRAC_PI_2, TAU};

/// In pixels: a move that can be seen, and the one that a zoom aims for.
const SEEN: f64 = 12.0;
const PLAIN: f64 = 30.0;
/// However small the move, the view stays so many of the vertex's edges high.
const LEAST_EDGES: f64 = 5.0;
/// A zoom by less than this is not worth the disturbance.
const LEAST_ZOOM: f64 = 1.25;
/// The flipped vertex is what to look at, unless it moves by less than this part of the farthest move.
const LEADING: f64 = 0.3;
/// A direction must show at least this part of the move's length.
const SIDE_ON: f64 = 0.4;
/// Directions are tried in steps of this part of a turn.
const TURNS: i32 = 12;
/// Each direction projects the whole mesh, so on more vertices the window would stall.
const LARGEST: usize = 20_000;

/// `None` if the flip that led from `before` to the state can be seen as it is, or from nowhere.
pub fn camera_for(state: &State, before: &[Point], flipped: usize, camera: Camera, size: Pixel) -> Option<Camera> {
    let after = state.positions();
    if after.len() > LARGEST {
        return None;
    }
    let moved = |vertex: usize| (after[vertex] - before[vertex]).norm();
    let farthest = (0..after.len()).max_by(|&one, &other| moved(one).total_cmp(&moved(other)))?;
    let vertex = if moved(flipped) >= LEADING * moved(farthest) { flipped } else { farthest };
    let travel = |camera: &Camera| {
        let [from, to] = [before, after].map(|shape| camera.lens(size).project(&shape[vertex]));
        from.zip(to).map_or(0.0, |(from, to)| (to - from).xy().norm())
    };
    let shows =
        |camera: &Camera, shape: &[Point]| Picker::new(state, shape, usize::MAX, camera.lens(size)).sees(vertex);
    if travel(&camera) >= SEEN && shows(&camera, after) {
        return None;
    }

    let edge = state.framework().graph().neighbours(vertex).map(|other| (after[other] - after[vertex]).norm());
    let most_zoom = size.y / (LEAST_EDGES * edge.fold(f64::INFINITY, f64::min) * camera.lens(size).zoom);
    let brought_near = |turned: Camera| {
        let zoom = (PLAIN / travel(&turned)).min(most_zoom);
        let on_screen =
            turned.lens(size).project(&after[vertex]).is_some_and(|at| at.xy().min() >= 0.0 && at.xy() <= size);
        match travel(&turned) < SEEN && zoom > LEAST_ZOOM {
            true => Camera { focus: after[vertex].into(), distance: turned.distance / zoom, ..turned },
            false if on_screen => turned,
            false => Camera { focus: after[vertex].into(), ..turned },
        }
    };
    let is_side_on = |turned: &Camera| travel(turned) >= SIDE_ON * moved(vertex) * turned.lens(size).zoom;
    let candidates: Vec<Camera> =
        directions(camera, state.is_planar()).into_iter().filter(is_side_on).map(brought_near).collect();
    // A vertex that went inside may be seen only where it was.
    let found = [after, before].into_iter().find_map(|shape| candidates.iter().find(|own| shows(own, shape)));
    found.copied().filter(|found| *found != camera)
}

/// The camera turned in every way, the least turned first.
fn directions(camera: Camera, is_planar: bool) -> Vec<Camera> {
    if is_planar {
        return vec![camera];
    }
    let step = TAU / f64::from(TURNS);
    let turns = (-TURNS / 2..TURNS / 2).flat_map(|yaw| (-TURNS / 2..=TURNS / 2).map(move |pitch| [yaw, pitch]));
    let mut turns: Vec<[i32; 2]> = turns.collect();
    // Going round is less confusing than going under.
    turns.sort_by_key(|[yaw, pitch]| yaw * yaw + 2 * pitch * pitch);
    let turned = |[yaw, pitch]: [i32; 2]| Camera {
        yaw: camera.yaw + step * f64::from(yaw),
        pitch: camera.pitch + step * f64::from(pitch),
        ..camera
    };
    turns.into_iter().map(turned).filter(|turned| turned.pitch.abs() <= FRAC_PI_2).collect()
}
