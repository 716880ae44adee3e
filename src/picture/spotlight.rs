//! A choice, spelled out: a step of the march with its references, their spheres and its other candidate, or the ghost
//! of a patch.

pub mod change;
pub mod sight;

use super::drawing::{Drawing, Finish, Mark, Primitive};
use super::mesh::arc;
use super::palette::{Palette, Rgba, faded};
use crate::document::{Standing, State};
use crate::geometry::Point;
use crate::geometry::space::{Space, place};
use crate::geometry::trilateration::{Circle, Sphere};
use crate::solve::local::ring::Ring;
use crate::solve::march::trace;
use crate::space::step::SpaceStep;
use std::collections::BTreeSet;
use std::f64::consts::{PI, TAU};

/// The candidate that the step passed over, if it had a choice.
pub fn other_candidate(state: &State, shape: &[Point], step: usize) -> Option<Point> {
    (step < state.steps() && state.choices[step].open).then(|| match state.in_space() {
        Some((order, shape)) => order.space().picture(&SpaceStep { order, index: step, shape }.choice().1),
        None => trace::choice(&state.plan, step, shape).1,
    })
}

pub fn spotlight(
    drawing: &mut Drawing,
    state: &State,
    shape: &[Point],
    step: usize,
    with_spheres: bool,
    palette: &Palette,
) {
    let spheres = state.plan.spheres(step, |vertex| shape[vertex]);
    let stuck = matches!(state.standing, Standing::Stuck(stuck) if stuck.step == step);
    let point = shape[state.plan.vertex(step)];
    let accent = if stuck { palette.trouble } else { palette.current };
    let space = state.framework().space();
    if with_spheres && !space.is_ordinary() {
        spheres.iter().take(4).for_each(|sphere| geodesic_sphere(drawing, space, sphere, accent));
    } else if with_spheres || stuck {
        spheres.iter().take(4).for_each(|sphere| bubble(drawing, sphere, faded(accent, 80)));
        for [a, b] in [[0, 1], [1, 2], [2, 0]] {
            Circle::of(spheres[a], spheres[b])
                .into_iter()
                .for_each(|shared| circle(drawing, &shared, faded(accent, 190)));
        }
    }
    let other = other_candidate(state, shape, step);
    for sphere in &spheres {
        let mut lines: Vec<Primitive> = other
            .into_iter()
            .flat_map(|other| dashed_arc(drawing, space, [sphere.centre, other], palette.ghost, 1.5))
            .collect();
        lines.extend(
            arc(space, [sphere.centre, point])
                .into_iter()
                .filter(|_| !stuck)
                .map(|ends| drawing.line(ends, accent, 2.6).on_top()),
        );
        drawing.lines.extend(lines);
        drawing.markers.push(drawing.marker(&sphere.centre, Mark::Ring, [accent, palette.background], 6.0).on_top());
    }
    drawing.markers.push(
        drawing.marker(&point, if stuck { Mark::Cross } else { Mark::Dot }, [accent, palette.background], 7.5).on_top(),
    );
}

/// In pixels.
pub const RING_RADIUS: f32 = 8.0;

/// Marks a vertex's other place. The window draws its own, which it can move to where it can be clicked.
pub fn ring(drawing: &mut Drawing, place: &Point, palette: &Palette) {
    drawing.markers.push(drawing.marker(place, Mark::Ring, [palette.ghost, palette.background], RING_RADIUS).on_top());
}

/// Where each patch would go if it were mirrored in its ring. Gives each vertex with its place.
pub fn ghosts(
    drawing: &mut Drawing,
    state: &State,
    shape: &[Point],
    patches: &[Ring],
    palette: &Palette,
) -> Vec<(usize, Point)> {
    /// Up to this many vertices of a patch each get a [`ring`].
    const FEW: usize = 12;
    let mut mirrored = shape.to_vec();
    patches.iter().for_each(|patch| patch.mirror(&mut mirrored));
    let moved: BTreeSet<usize> = patches.iter().flat_map(|patch| patch.inside.iter().copied()).collect();
    for &vertex in &moved {
        for other in
            state.framework().graph().neighbours(vertex).filter(|&other| other < vertex || !moved.contains(&other))
        {
            drawing.lines.extend(dashes(drawing, [mirrored[other], mirrored[vertex]], palette.ghost, 1.5));
        }
        if (2..=FEW).contains(&moved.len()) {
            ring(drawing, &mirrored[vertex], palette);
        }
    }
    moved.into_iter().map(|vertex| (vertex, mirrored[vertex])).collect()
}

pub fn dashes(drawing: &Drawing, [from, to]: [Point; 2], colour: Rgba, width: f32) -> Vec<Primitive> {
    const PARTS: usize = 11;
    let at = |part: usize| from.lerp(&to, part as f64 / PARTS as f64);
    (0..PARTS).step_by(2).map(|part| drawing.line([at(part), at(part + 1)], colour, width).on_top()).collect()
}

/// [`dashes`] along a geodesic.
pub fn dashed_arc(drawing: &Drawing, space: Space, ends: [Point; 2], colour: Rgba, width: f32) -> Vec<Primitive> {
    /// An arc of fewer segments is as good as straight.
    const CURVED: usize = 4;
    match arc(space, ends) {
        segments if segments.len() < CURVED => dashes(drawing, ends, colour, width),
        segments => segments.into_iter().step_by(2).map(|ends| drawing.line(ends, colour, width).on_top()).collect(),
    }
}

/// The points at the sphere's radius from its centre, along another space. A projection cannot show them.
fn geodesic_sphere(drawing: &mut Drawing, space: Space, sphere: &Sphere, colour: Rgba) {
    let ball = space.ball(&place(sphere.centre.as_slice()), sphere.radius);
    let drawn = Sphere::new(space.picture(&ball.centre), ball.radius);
    let shared = match (space.width(), space.shell()) {
        (3, Some(shell)) => Circle::of(drawn, Sphere::new(Point::zeros(), shell.radius)),
        (3, None) => return bubble(drawing, &drawn, faded(colour, 80)),
        (2, _) => Some(Circle::level(drawn)),
        _ => None,
    };
    shared.into_iter().for_each(|shared| circle(drawing, &shared, faded(colour, 190)));
}

pub fn circle(drawing: &mut Drawing, circle: &Circle, colour: Rgba) {
    const SEGMENTS: u32 = 64;
    for segment in 0..SEGMENTS {
        let ends = [segment, segment + 1].map(|end| circle.at(TAU * f64::from(end) / f64::from(SEGMENTS)));
        drawing.lines.push(drawing.line(ends, colour, 1.2));
    }
}

fn bubble(drawing: &mut Drawing, sphere: &Sphere, colour: Rgba) {
    const BANDS: usize = 20;
    let turns: Vec<(f64, f64)> = (0..=2 * BANDS).map(|index| (PI * index as f64 / BANDS as f64).sin_cos()).collect();
    let at = |band: usize, turn: usize| {
        let (ring, height) = turns[band];
        let (y, x) = turns[turn];
        sphere.centre + Point::new(ring * x, ring * y, height) * sphere.radius
    };
    for (i, j) in (0..BANDS).flat_map(|i| (0..2 * BANDS).map(move |j| (i, j))) {
        for corners in [[at(i, j), at(i + 1, j), at(i + 1, j + 1)], [at(i, j), at(i + 1, j + 1), at(i, j + 1)]] {
            drawing.glass.push(drawing.triangle(corners, [colour; 3], Finish::Bubble));
        }
    }
}
