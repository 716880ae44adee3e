//! A page as DXF in millimetres: release 12, which cutters and CAD programs all read.
//!
//! The format is a list of pairs, each a group code on one line and its value on the next.

use crate::geometry::Point;
use crate::make::blueprint::{Label, Layer, Page};
use std::fmt::Display;
use std::io::{self, Write};

/// A text's height is that of its capitals, which are this part of a font's size.
const CAPITALS: f64 = 0.72;
/// AutoCAD's black, red, blue and two greys, one for each layer.
const COLOURS: [u8; 5] = [7, 1, 5, 8, 9];
/// The values of `$INSUNITS` for millimetres, and of a text's group 72 for centred.
const MILLIMETRES: u8 = 4;
const CENTRED: u8 = 1;
/// The value of a polyline's group 70.
const CLOSED: u8 = 1;

struct Groups<'a>(&'a mut dyn Write);

impl Groups<'_> {
    fn write(&mut self, groups: &[(u16, &dyn Display)]) -> io::Result<()> {
        groups.iter().try_for_each(|(code, value)| write!(self.0, "{code:>3}\r\n{value}\r\n"))
    }

    /// An entity's first point has the codes 10, 20 and 30, and its second 11, 21 and 31.
    fn point(&mut self, number: u16, point: Point) -> io::Result<()> {
        self.write(&[(10 + number, &point.x), (20 + number, &point.y), (30 + number, &0)])
    }

    fn section(&mut self, name: &str, body: impl FnOnce(&mut Self) -> io::Result<()>) -> io::Result<()> {
        self.write(&[(0, &"SECTION"), (2, &name)])?;
        body(self)?;
        self.write(&[(0, &"ENDSEC")])
    }

    fn tables(&mut self) -> io::Result<()> {
        self.write(&[(0, &"TABLE"), (2, &"LTYPE"), (70, &1)])?;
        self.write(&[(0, &"LTYPE"), (2, &"CONTINUOUS"), (70, &0), (3, &"Solid line"), (72, &65), (73, &0), (40, &0)])?;
        self.write(&[(0, &"ENDTAB"), (0, &"TABLE"), (2, &"LAYER"), (70, &Layer::ALL.len())])?;
        for (layer, colour) in Layer::ALL.into_iter().zip(COLOURS) {
            self.write(&[(0, &"LAYER"), (2, &layer.name()), (70, &0), (62, &colour), (6, &"CONTINUOUS")])?;
        }
        self.write(&[(0, &"ENDTAB")])
    }

    fn line(&mut self, layer: Layer, [from, to]: [Point; 2]) -> io::Result<()> {
        self.write(&[(0, &"LINE"), (8, &layer.name())])?;
        self.point(0, from)?;
        self.point(1, to)
    }

    fn outline(&mut self, corners: &[Point]) -> io::Result<()> {
        let layer = Layer::Cuts.name();
        self.write(&[(0, &"POLYLINE"), (8, &layer), (66, &1), (70, &CLOSED)])?;
        self.point(0, Point::zeros())?;
        for &corner in corners {
            self.write(&[(0, &"VERTEX"), (8, &layer)])?;
            self.point(0, corner)?;
        }
        self.write(&[(0, &"SEQEND"), (8, &layer)])
    }

    fn text(&mut self, label: &Label) -> io::Result<()> {
        self.write(&[(0, &"TEXT"), (8, &Layer::Labels.name())])?;
        self.point(0, label.at)?;
        self.write(&[(40, &(CAPITALS * label.height)), (1, &escaped(&label.text))])?;
        self.write(&[(50, &label.angle.to_degrees()), (72, &CENTRED)])?;
        self.point(1, label.at)
    }
}

/// The text in printable ASCII, with any other character as its UTF-16 code.
fn escaped(text: &str) -> String {
    // Two per cent signs begin a control code, and three stand for one.
    let text = if text.contains("%%") { text.replace('%', "%%%") } else { text.to_owned() };
    let unit = |unit: u16| match char::from_u32(unit.into()) {
        Some(plain @ ' '..='~') if plain != '\\' => plain.to_string(),
        _ => format!("\\U+{unit:04X}"),
    };
    text.encode_utf16().map(unit).collect()
}

pub fn write(out: &mut dyn Write, page: &Page) -> io::Result<()> {
    let mut groups = Groups(out);
    groups.section("HEADER", |groups| {
        groups.write(&[(9, &"$ACADVER"), (1, &"AC1009"), (9, &"$INSUNITS"), (70, &MILLIMETRES)])
    })?;
    groups.section("TABLES", Groups::tables)?;
    groups.section("ENTITIES", |groups| {
        page.lines.iter().try_for_each(|&(layer, ends)| groups.line(layer, ends))?;
        page.outlines.iter().try_for_each(|outline| groups.outline(outline))?;
        page.labels.iter().try_for_each(|label| groups.text(label))
    })?;
    groups.write(&[(0, &"EOF")])
}
