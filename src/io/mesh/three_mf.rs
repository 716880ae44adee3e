//! 3MF, for printing: closed meshes in millimetres, as the parts of one object, each of its own material.
//!
//! It is a ZIP archive of XML, as in the 3MF Core Specification. The `threemf` crate writes materials after the objects that use
//! them, which that forbids.

use crate::make::solid::Mesh;
use std::io::{self, BufWriter, Cursor, Write};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const CORE: &str = "http://schemas.microsoft.com/3dmanufacturing/core/2015/02";
const START_PART: &str = "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel";
const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
const MODEL: &str = "3D/3dmodel.model";
/// Grey and orange, so that a slicer shows the materials apart.
const COLOURS: [&str; 2] = ["#B4B9C0", "#E8833A"];

/// Each part has a name. `millimetres` are those of a length of 1.
pub fn write(out: &mut dyn Write, parts: &[(&'static str, &Mesh)], millimetres: f64) -> io::Result<()> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default();
    archive.start_file("[Content_Types].xml", options)?;
    writeln!(archive, r#"{DECLARATION}<Types xmlns="{PACKAGE}/content-types">"#)?;
    writeln!(
        archive,
        r#"<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>"#
    )?;
    writeln!(
        archive,
        r#"<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/></Types>"#
    )?;
    archive.start_file("_rels/.rels", options)?;
    writeln!(archive, r#"{DECLARATION}<Relationships xmlns="{PACKAGE}/relationships">"#)?;
    writeln!(archive, r#"<Relationship Id="model" Target="/{MODEL}" Type="{START_PART}"/></Relationships>"#)?;
    archive.start_file(MODEL, options)?;
    model(&mut BufWriter::new(&mut archive), parts, millimetres)?;
    out.write_all(archive.finish()?.get_ref())
}

/// The materials are resource 1, the whole is resource 2, and the parts follow.
fn model(out: &mut impl Write, parts: &[(&'static str, &Mesh)], millimetres: f64) -> io::Result<()> {
    const FIRST_PART: usize = 3;
    writeln!(out, r#"{DECLARATION}<model unit="millimeter" xmlns="{CORE}"><resources><basematerials id="1">"#)?;
    for ((name, _), colour) in parts.iter().zip(COLOURS.iter().cycle()) {
        writeln!(out, r#"<base name="{name}" displaycolor="{colour}"/>"#)?;
    }
    writeln!(out, "</basematerials>")?;
    for (index, (name, mesh)) in parts.iter().enumerate() {
        let id = FIRST_PART + index;
        writeln!(out, r#"<object id="{id}" name="{name}" type="model" pid="1" pindex="{index}"><mesh><vertices>"#)?;
        for point in mesh.points.iter().map(|point| point * millimetres) {
            writeln!(out, r#"<vertex x="{}" y="{}" z="{}"/>"#, point.x, point.y, point.z)?;
        }
        writeln!(out, "</vertices><triangles>")?;
        mesh.faces.iter().try_for_each(|[a, b, c]| writeln!(out, r#"<triangle v1="{a}" v2="{b}" v3="{c}"/>"#))?;
        writeln!(out, "</triangles></mesh></object>")?;
    }
    if parts.len() > 1 {
        writeln!(out, r#"<object id="2" type="model"><components>"#)?;
        (0..parts.len()).try_for_each(|index| writeln!(out, r#"<component objectid="{}"/>"#, FIRST_PART + index))?;
        writeln!(out, "</components></object>")?;
    }
    let built = if parts.len() > 1 { 2 } else { FIRST_PART };
    writeln!(out, r#"</resources><build><item objectid="{built}"/></build></model>"#)?;
    out.flush()
}
