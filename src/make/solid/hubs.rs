//! A hub to print for each joint of a kit: a ball with a socket for each strut. Lengths here are in struts' diameters.
//!
//! A socket is six-sided. One side is engraved with its strut's letter and the joint that the strut leads to, and the opposite side
//! of a hub's first socket with its own joint.

use super::Mesh;
use super::boolean::{Body, bounds, extruded, mesh, placed, united};
use super::frame::{SIDES, axes};
use super::lettering::outlines;
use crate::Control;
use crate::geometry::Point;
use crate::make::pieces::Unsuited;
use crate::model::{EdgeId, Framework};
use rayon::prelude::*;
use std::f64::consts::PI;

/// From a socket's axis to the sides of its bore, which leaves 2% of play, and to its outer sides.
const BORE: f64 = 0.51;
const OUTSIDE: f64 = 0.8;
/// How far a strut goes in.
pub const DEPTH: f64 = 2.5;
/// Of the ball. It is wider than a socket's corners.
const RADIUS: f64 = 1.0;
/// The least material between two bores, and between a bore and the middle.
const WALL: f64 = 0.15;
const LEAST_HUB: f64 = 0.6;
/// The width, height and depth of a label, and how far its middle is from the socket's mouth.
const LABEL: [f64; 2] = [1.8, 0.65];
const ENGRAVING: f64 = 0.1;
const LABEL_FROM_MOUTH: f64 = 1.05;
const SPACING: f64 = 1.0;
/// More would take minutes, and could not be printed together.
const MOST_HUBS: usize = 2000;

/// The unit vector along each of a joint's struts, with its edge and the joint at its other end.
fn struts_at(frame: &Framework, shape: &[Point], joint: usize) -> Vec<(Point, EdgeId, usize)> {
    let links = frame.graph().links(joint).iter();
    links
        .filter_map(|link| {
            Some(((shape[link.vertex()] - shape[joint]).try_normalize(0.0)?, link.edge(), link.vertex()))
        })
        .collect()
}

/// What hubs must take from each end of a strut so that no two struts meet, and the joint that needs most.
pub fn least_hub(frame: &Framework, shape: &[Point]) -> (f64, usize) {
    let needed = |joint: usize| {
        let struts = struts_at(frame, shape, joint);
        let pairs = (0..struts.len()).flat_map(|one| (0..one).map(move |other| [one, other]));
        let sharpest = pairs.map(|[one, other]| struts[one].0.angle(&struts[other].0)).fold(PI, f64::min);
        (((BORE + WALL / 2.0) / (sharpest / 2.0).tan()).max(LEAST_HUB), joint)
    };
    (0..shape.len()).map(needed).max_by(|one, other| one.0.total_cmp(&other.0)).unwrap_or((LEAST_HUB, 0))
}

/// All the hubs in rows on the plane z = 0, and how many there are. `hub` and the mesh are in the scene's unit.
pub fn hubs(
    frame: &Framework,
    shape: &[Point],
    letter: impl Fn(EdgeId) -> String + Sync,
    [hub, diameter]: [f64; 2],
    control: &Control,
) -> Result<(Mesh, usize), Unsuited> {
    let joints: Vec<usize> = (0..shape.len()).filter(|&joint| !struts_at(frame, shape, joint).is_empty()).collect();
    if joints.len() > MOST_HUBS {
        return Err(Unsuited::TooManyHubs(joints.len()));
    }
    let made = |&joint: &usize| {
        let label = |(along, edge, other): (Point, EdgeId, usize)| {
            (along, format!("{} {}", letter(edge), frame.names().of(other)))
        };
        let sockets: Vec<_> = struts_at(frame, shape, joint).into_iter().map(label).collect();
        one_hub(&sockets, &frame.names().of(joint), hub / diameter, control)
    };
    let bodies: Vec<Body> = joints.par_iter().map(made).collect();
    if control.is_cancelled() {
        return Err(Unsuited::Cancelled);
    }
    let pitch = bodies.iter().map(bounds).map(|own| (own.high - own.low).xy().max()).fold(0.0, f64::max) + SPACING;
    let across = (bodies.len() as f64).sqrt().ceil() as usize;
    let in_its_row = |(index, body): (usize, &Body)| {
        let corner = Point::new((index % across) as f64, (index / across) as f64, 0.0) * pitch;
        placed(body, corner - bounds(body).low, [Point::x(), Point::y(), Point::z()])
    };
    let all = Body::compose(&bodies.iter().enumerate().map(in_its_row).collect::<Vec<_>>());
    Ok((mesh(&all, diameter), joints.len()))
}

fn one_hub(sockets: &[(Point, String)], name: &str, hub: f64, control: &Control) -> Body {
    let mouth = hub + DEPTH;
    let corner_radius = |to_sides: f64, sides: i32| to_sides / (PI / f64::from(sides)).cos();
    let [outer, inner] = [corner_radius(OUTSIDE, 6), corner_radius(BORE, 2 * SIDES)];
    let mut material = vec![Body::sphere(RADIUS, SIDES)];
    let mut hollows = Vec::new();
    let inwards: Point = sockets.iter().map(|socket| socket.0).sum();
    for (index, (along, label)) in sockets.iter().enumerate() {
        // The label faces away from the other sockets, or where they balance, out of their plane.
        let across =
            sockets.iter().map(|other| along.cross(&other.0)).max_by(|one, other| one.norm().total_cmp(&other.norm()));
        let away = [along * along.dot(&inwards) - inwards, across.unwrap_or_default()];
        let up = away.into_iter().find_map(|own| own.try_normalize(0.1)).unwrap_or(axes(*along, 0.0)[0]);
        let frame = [up.cross(along), up, *along];
        // Each begins a little off the middle, so that no two have faces in one plane.
        let start = WALL * (1.0 + 1.0 / (index + 2) as f64);
        material.push(placed(&Body::cylinder(mouth - start, outer, outer, 6), along * start, frame));
        hollows.push(placed(&Body::cylinder(2.0 * DEPTH, inner, inner, 2 * SIDES), along * hub, frame));
        for (text, up) in [(label.as_str(), up)].into_iter().chain((index == 0).then_some((name, -up))) {
            let letters = extruded(&outlines(text, LABEL), &[], [OUTSIDE - ENGRAVING, OUTSIDE + ENGRAVING]);
            let middle = along * (mouth - LABEL_FROM_MOUTH);
            hollows.extend(letters.map(|letters| placed(&letters, middle, [*along, up.cross(along), up])));
        }
    }
    united(material, control).difference(&united(hollows, control))
}
