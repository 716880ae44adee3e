//! Struts and joints as SVG. Each strut is cut into pieces, and all are painted from far to near.

use super::markup::{hex, number, polyline};
use crate::geometry::camera::Pixel;
use crate::picture::projection::Capsule;

/// A piece is about so many radii long, so that the order is right where struts cross. A strut has at most so many.
const PIECE: f64 = 6.0;
const MOST_PIECES: f64 = 12.0;
/// Pieces overlap by so many pixels, or viewers would show the background between them.
const OVERLAP: f64 = 0.4;
/// A strut stops so many of its radii short of its ends, where it enters a joint.
const INSET: f64 = 1.2;
/// A gradient has a stop at each of these offsets from the axis.
const STOPS: [f64; 7] = [-1.0, -0.75, -0.4, 0.0, 0.4, 0.75, 1.0];
/// Where a ball is brightest.
const HIGHLIGHT: Pixel = Pixel::new(-0.25, -0.38);

pub fn elements(capsules: &[Capsule]) -> Vec<String> {
    let mut gradients = Vec::new();
    let mut pieces = Vec::new();
    for (index, capsule) in capsules.iter().enumerate() {
        let id = format!("c{index}");
        let is_ball = (capsule.ends[1] - capsule.ends[0]).xy().norm() <= 2.0 * INSET * capsule.radii[0];
        gradients.push(if is_ball { ball(capsule, &id, &mut pieces) } else { strut(capsule, &id, &mut pieces) });
    }
    pieces.sort_by(|one: &(f64, String), other| one.0.total_cmp(&other.0));
    gradients.into_iter().chain(pieces.into_iter().map(|piece| piece.1)).collect()
}

fn stop(capsule: &Capsule, part: f64, offset: Pixel) -> String {
    format!(r#"<stop offset="{}" stop-color="{}"/>"#, number(part), hex(capsule.shade(offset)))
}

/// Adds the ball with its nearness, and gives its gradient.
fn ball(capsule: &Capsule, id: &str, pieces: &mut Vec<(f64, String)>) -> String {
    let centre = capsule.ends[0];
    let [x, y, radius] = [centre.x, centre.y, capsule.radii[0]].map(number);
    pieces.push((centre.z, format!(r#"<circle cx="{x}" cy="{y}" r="{radius}" fill="url(#{id})"/>"#)));
    let stops = [0.0, 0.25, 0.6, 1.0].map(|part| stop(capsule, part, HIGHLIGHT.lerp(&-HIGHLIGHT.normalize(), part)));
    let [x, y] = [HIGHLIGHT.x, HIGHLIGHT.y].map(|offset| number(0.5 + offset / 2.0));
    format!(r#"<radialGradient id="{id}" cx="{x}" cy="{y}" r="0.73">{}</radialGradient>"#, stops.concat())
}

/// The same for the pieces of a strut.
fn strut(capsule: &Capsule, id: &str, pieces: &mut Vec<(f64, String)>) -> String {
    let [from, to] = capsule.ends;
    let radius = (capsule.radii[0] + capsule.radii[1]) / 2.0;
    let length = (to - from).xy().norm();
    let reach = length - 2.0 * INSET * radius;
    let count = (reach / (PIECE * radius)).ceil().clamp(1.0, MOST_PIECES);
    let at = |piece: f64, further: f64| from.lerp(&to, (INSET * radius + reach * piece / count + further) / length);
    for piece in (0..count as u32).map(f64::from) {
        let path = polyline(&[at(piece, -OVERLAP), at(piece + 1.0, OVERLAP)]);
        let width = number(2.0 * radius);
        pieces.push((
            at(piece + 0.5, 0.0).z,
            format!(r#"<path d="{path}" stroke="url(#{id})" stroke-width="{width}"/>"#),
        ));
    }
    let across = Pixel::new(from.y - to.y, to.x - from.x) / length;
    let [start, end] = [-radius, radius].map(|offset| from.xy() + across * offset);
    let [x1, y1, x2, y2] = [start.x, start.y, end.x, end.y].map(number);
    let stops = STOPS.map(|offset| stop(capsule, (offset + 1.0) / 2.0, across * offset)).concat();
    format!(
        r#"<linearGradient id="{id}" gradientUnits="userSpaceOnUse" x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}">{stops}</linearGradient>"#
    )
}
