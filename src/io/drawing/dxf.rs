//! A page as DXF in millimetres.

use crate::geometry::Point;
use crate::make::blueprint::{Layer, Page};
use dxf::entities::{Entity, EntityType, Line, Text};
use dxf::enums::{AcadVersion, HorizontalTextJustification, Units};
use std::io::{self, Write};

/// A text's height is that of its capitals, which are this part of a font's size.
const CAPITALS: f64 = 0.72;

pub fn write(mut out: &mut dyn Write, page: &Page) -> io::Result<()> {
    let mut drawing = dxf::Drawing::new();
    // From this version on, text is UTF-8.
    drawing.header.version = AcadVersion::R2007;
    drawing.header.default_drawing_units = Units::Millimeters;
    // AutoCAD's black, red, blue and two greys.
    for (layer, colour) in Layer::ALL.into_iter().zip([7, 1, 5, 8, 9]) {
        drawing.add_layer(dxf::tables::Layer {
            name: layer.name().into(),
            color: dxf::Color::from_index(colour),
            ..Default::default()
        });
    }
    let point = |point: Point| dxf::Point::new(point.x, point.y, 0.0);
    let lines =
        page.lines.iter().map(|&(layer, [from, to])| (layer, EntityType::Line(Line::new(point(from), point(to)))));
    let texts = page.labels.iter().map(|label| Text {
        location: point(label.at),
        second_alignment_point: point(label.at),
        horizontal_text_justification: HorizontalTextJustification::Center,
        text_height: CAPITALS * label.height,
        rotation: label.angle.to_degrees(),
        // Two per cent signs begin a control code, and three stand for one.
        value: if label.text.contains("%%") { label.text.replace('%', "%%%") } else { label.text.clone() },
        ..Text::default()
    });
    for (layer, kind) in lines.chain(texts.map(|text| (Layer::Labels, EntityType::Text(text)))) {
        let mut entity = Entity::new(kind);
        entity.common.layer = layer.name().into();
        drawing.add_entity(entity);
    }
    drawing.save(&mut out).map_err(|error| io::Error::other(error.to_string()))
}
