//! A page as SVG in millimetres, with a group for each layer that Inkscape and cutters' programs take as one.

use crate::make::blueprint::{Layer, Page};
use std::io::{self, Write};

pub fn write(out: &mut dyn Write, page: &Page) -> io::Result<()> {
    let [width, height] = page.size;
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    let spaces = r#"xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#;
    writeln!(
        out,
        r#"<svg {spaces} width="{width:.4}mm" height="{height:.4}mm" viewBox="0 0 {width:.4} {height:.4}">"#
    )?;
    for layer in Layer::ALL {
        let name = layer.name();
        let [r, g, b] = layer.colour();
        let style = format!(
            r##"stroke="#{r:02x}{g:02x}{b:02x}" fill="#{r:02x}{g:02x}{b:02x}" stroke-width="0.2" stroke-linecap="round""##
        );
        writeln!(out, r#"<g id="{name}" inkscape:groupmode="layer" inkscape:label="{name}" {style}>"#)?;
        for outline in page.outlines.iter().filter(|_| layer == Layer::Cuts) {
            let corners: Vec<String> = outline.iter().map(|at| format!("{:.4} {:.4}", at.x, height - at.y)).collect();
            writeln!(out, r#"<path d="M{}Z" fill="none" stroke-linejoin="round"/>"#, corners.join("L"))?;
        }
        for (_, [a, b]) in page.lines.iter().filter(|line| line.0 == layer) {
            writeln!(
                out,
                r#"<line x1="{:.4}" y1="{:.4}" x2="{:.4}" y2="{:.4}"/>"#,
                a.x,
                height - a.y,
                b.x,
                height - b.y
            )?;
        }
        for label in page.labels.iter().filter(|_| layer == Layer::Labels) {
            let place = format!(
                "translate({:.3} {:.3}) rotate({:.2})",
                label.at.x,
                height - label.at.y,
                -label.angle.to_degrees()
            );
            let style = r#"font-family="sans-serif" text-anchor="middle" stroke="none""#;
            writeln!(
                out,
                r#"<text transform="{place}" font-size="{:.3}" {style}>{}</text>"#,
                label.height,
                escaped(&label.text)
            )?;
        }
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")
}

/// Text that stays text. What XML cannot hold at all becomes the replacement character.
pub fn escaped(text: &str) -> String {
    let mut out = String::new();
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => out.push(char::REPLACEMENT_CHARACTER),
            _ => out.push(character),
        }
    }
    out
}
