//! Crease patterns in SVG, by Origami Simulator's convention: a line's colour says what it is, and its opacity how far it folds.
//!
//! `usvg` resolves the styles, transforms, shapes and copies. It keeps seven digits of each number.

use super::lines::{self, Stroke};
use super::screening::{MOST_DEPTH, screened};
use crate::geometry::{self, Point};
use crate::io::mesh::fold::complex::{Mark, Rounding};
use crate::io::{Caveat, Fault, Scene, text};
use crate::make::units::Unit;
use crate::model::origami::Assignment;
use crate::model::parts::is_in_range;
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::ops::Range;
use usvg::tiny_skia_path::{self, PathSegment};
use usvg::{Color, Group, Node, Paint, Transform};

/// Each colour as it is written, and the hues in degrees that are read as it. Print colours are far from the pure ones.
const COLOURS: [(Mark, &str, Range<i32>); 5] = [
    (Mark::Crease(Assignment::Mountain), "#ff0000", -25..25),
    (Mark::Crease(Assignment::Flat), "#ffff00", 45..75),
    (Mark::Cut, "#00ff00", 90..165),
    (Mark::Crease(Assignment::Valley), "#0000ff", 195..270),
    (Mark::Crease(Assignment::Unassigned), "#ff00ff", 285..335),
];
/// A colour whose channels differ by less than the first is a grey, and is black if none is over the second.
const GREY: i32 = 64;
const BLACK: i32 = 90;
/// Over its chord: a curve whose handles are this near to that is a straight line, as drawing programs often save one.
const STRAIGHT: f64 = 1e-4;
const MILLIMETRES_AN_INCH: f32 = 25.4;
/// Over the pattern's size, in a file that is written.
const LINE_WIDTH: f64 = 2e-3;
const MARGIN: f64 = 0.01;

/// The lines of a drawing, as they are collected.
#[derive(Default)]
struct Drawing {
    strokes: Vec<Stroke>,
    /// Each coordinate as it was written, and each transform that applies to any.
    numbers: Vec<f64>,
    transforms: Vec<Transform>,
    other_colours: BTreeSet<String>,
}

/// The decimal that was written, if it had few enough digits.
fn decimal(single: f32) -> f64 {
    single.to_string().parse().unwrap_or(single.into())
}

pub fn read(contents: &str) -> Result<Scene, Fault> {
    let screened = screened(contents)?;
    let mut options = usvg::Options { max_depth: 2 * MOST_DEPTH, ..Default::default() };
    if screened.has_real_size {
        options.dpi = MILLIMETRES_AN_INCH;
    }
    let image_href =
        usvg::ImageHrefResolver { resolve_data: Box::new(|_, _, _, _| None), resolve_string: Box::new(|_, _, _| None) };
    let tree = usvg::Tree::from_str(&screened.text, &options, &usvg::Resolvers { image_href }).map_err(fault)?;
    let mut drawing = Drawing::default();
    drawing.collect(tree.root(), 1.0)?;
    if !lines::has_folds(&drawing.strokes) {
        let found: Vec<String> = drawing.other_colours.into_iter().take(3).collect();
        let others = if found.is_empty() { String::new() } else { format!(". It has {}", found.join(", ")) };
        return Err(Fault::new(format!(
            "it has no creases: no line is red, for a mountain, or blue, for a valley{others}"
        )));
    }

    // Lines that are all opaque say no more than mountains and valleys do.
    if drawing.strokes.iter().filter_map(|stroke| stroke.angle).all(|angle| angle.abs() == 180.0) {
        drawing.strokes.iter_mut().for_each(|stroke| stroke.angle = None);
    }
    let (rounding, has_lost_digits) = drawing.rounding();
    let unused = screened.left_out.into_iter().map(String::from).chain(drawing.other_colours);
    let caveats = Caveat::not_used(unused).into_iter().chain(has_lost_digits.then_some(Caveat::SevenDigitsRead));
    let scene = lines::scene(drawing.strokes, rounding, caveats.collect())?;
    Ok(Scene { unit: screened.has_real_size.then_some(Unit::Mm), ..scene })
}

fn fault(error: usvg::Error) -> Fault {
    match error {
        usvg::Error::ParsingFailed(usvg::roxmltree::Error::NodesLimitReached) | usvg::Error::ElementsLimitReached => {
            Fault::new(format!(
                "with its copies, it has over a million elements or nests over {MOST_DEPTH} deep, which are the limits"
            ))
        }
        usvg::Error::ParsingFailed(why) => Fault::new(format!("it is not an SVG: {why}")),
        other => Fault::new(other),
    }
}

fn mark_of(Color { red, green, blue }: Color) -> Option<Mark> {
    let [red, green, blue] = [red, green, blue].map(i32::from);
    let most = red.max(green).max(blue);
    let spread = most - red.min(green).min(blue);
    let hue = match most {
        _ if spread < GREY => return (most <= BLACK).then_some(Mark::Boundary),
        _ if most == red => 60 * (green - blue) / spread,
        _ if most == green => 120 + 60 * (blue - red) / spread,
        _ => 240 + 60 * (red - green) / spread,
    };
    COLOURS.iter().find(|colour| colour.2.contains(&hue) || colour.2.contains(&(hue + 360))).map(|colour| colour.0)
}

impl Drawing {
    fn collect(&mut self, group: &Group, opacity: f64) -> Result<(), Fault> {
        let opacity = opacity * decimal(group.opacity().get());
        for node in group.children() {
            match node {
                Node::Group(inner) => self.collect(inner, opacity)?,
                Node::Path(path) if path.is_visible() => self.add(path, opacity)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn add(&mut self, path: &usvg::Path, opacity: f64) -> Result<(), Fault> {
        let Some(stroke) = path.stroke() else { return Ok(()) };
        let &Paint::Color(colour) = stroke.paint() else { return Ok(()) };
        let name = || format!("#{:02x}{:02x}{:02x}", colour.red, colour.green, colour.blue);
        let Some(mark) = mark_of(colour) else {
            self.other_colours.insert(format!("lines of the colour {}", name()));
            return Ok(());
        };
        let sign = if let Mark::Crease(assignment) = mark { assignment.sign() } else { None };
        let angle = sign.map(|sign| sign * 180.0 * opacity * decimal(stroke.opacity().get()));

        let transform = path.abs_transform();
        if self.transforms.last() != Some(&transform) {
            self.transforms.push(transform);
        }
        let mut start = Point::zeros();
        let mut here = start;
        for segment in path.data().segments() {
            let (handles, end) = match segment {
                PathSegment::MoveTo(point) => {
                    start = self.placed(point, transform)?;
                    here = start;
                    continue;
                }
                PathSegment::LineTo(end) => (vec![], self.placed(end, transform)?),
                PathSegment::QuadTo(handle, end) => (vec![handle], self.placed(end, transform)?),
                PathSegment::CubicTo(first, second, end) => (vec![first, second], self.placed(end, transform)?),
                PathSegment::Close => (vec![], start),
            };
            let chord = end - here;
            let is_bent = |&handle| {
                let offset = transformed(handle, transform) - here;
                offset.cross(&chord).norm() > STRAIGHT * chord.norm_squared()
                    || offset.norm() > chord.norm() * (1.0 + STRAIGHT)
            };
            if handles.iter().any(is_bent) {
                let id = if path.id().is_empty() { String::new() } else { format!(" {}", text::quoted(path.id())) };
                return Err(Fault::new(format!(
                    "the line{id} of the colour {} is curved, from ({}, {}) on. Draw a curve as short straight lines",
                    name(),
                    here.x as f32,
                    -here.y as f32
                )));
            }
            if end != here {
                self.strokes.push(Stroke { ends: [here, end], mark, angle });
                lines::check_count(self.strokes.len())?;
            }
            here = end;
        }
        Ok(())
    }

    fn placed(&mut self, point: tiny_skia_path::Point, transform: Transform) -> Result<Point, Fault> {
        self.numbers.extend([point.x, point.y].map(decimal));
        Some(transformed(point, transform)).filter(is_in_range).ok_or_else(|| Fault::new("a line is not within ±1e30"))
    }

    /// Of the placed ends, and whether the file had more digits than were kept.
    fn rounding(&self) -> (Rounding, bool) {
        let written = Rounding::of(self.numbers.iter().copied());
        let stretch = |own: &Transform| f64::from(own.sx.hypot(own.ky).max(own.kx.hypot(own.sy)));
        let scale = self.transforms.iter().map(stretch).fold(0.0, f64::max);
        let largest_written = scale * self.numbers.iter().map(|number| number.abs()).fold(0.0, f64::max);
        let largest =
            self.strokes.iter().flat_map(|own| own.ends).map(|end| end.amax()).fold(largest_written, f64::max);
        let single = f64::from(f32::EPSILON) * largest;
        let has_lost_digits = written.plain > 0.0 && scale * written.plain < single;
        // Parts that are transformed apart are rounded apart.
        let least = if written.plain > 0.0 || self.transforms.len() > 1 { single } else { 0.0 };
        let [plain, possible] = [written.plain, written.possible].map(|own| (scale * own).max(least));
        (Rounding { plain, possible, joined: 0.0 }, has_lost_digits)
    }
}

/// With y up.
fn transformed(point: tiny_skia_path::Point, Transform { sx, kx, ky, sy, tx, ty }: Transform) -> Point {
    let [x, y, sx, kx, ky, sy, tx, ty] = [point.x, point.y, sx, kx, ky, sy, tx, ty].map(decimal);
    Point::new(sx * x + kx * y + tx, 0.0 - (ky * x + sy * y + ty), 0.0)
}

/// With a `unit`, it prints at its real size.
pub fn write(out: &mut dyn Write, strokes: &[Stroke], unit: Option<Unit>) -> io::Result<()> {
    let ends: Vec<Point> = strokes.iter().flat_map(|stroke| stroke.ends).collect();
    let (low, high) = geometry::bounding_box(&ends);
    let size = geometry::size(&ends);
    let margin = 10f64.powf((MARGIN * size).log10().round());
    let [width, height] = [0, 1].map(|axis| high[axis] - low[axis] + 2.0 * margin);
    let real_size = unit
        .map(|unit| format!(r#" width="{}mm" height="{}mm""#, width * unit.millimetres(), height * unit.millimetres()));
    let frame = format!(r#"viewBox="{} {} {width} {height}""#, low.x - margin, -high.y - margin);
    writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg"{} {frame}>"#, real_size.unwrap_or_default())?;
    let line_width = (LINE_WIDTH * size) as f32;
    for Stroke { ends: [from, to], mark, angle } in strokes {
        let colour = COLOURS.iter().find(|colour| colour.0 == *mark).map_or("#000000", |colour| colour.1);
        let opacity = angle.map(|angle| format!(r#" opacity="{}""#, angle.abs() / 180.0)).unwrap_or_default();
        let place = format!(r#"x1="{}" y1="{}" x2="{}" y2="{}""#, from.x, 0.0 - from.y, to.x, 0.0 - to.y);
        writeln!(out, r#"<line {place} stroke="{colour}" stroke-width="{line_width}"{opacity}/>"#)?;
    }
    writeln!(out, "</svg>")
}
