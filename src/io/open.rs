//! Opening any input: a file of a known kind, or a built-in scene.

use super::Notice;
use super::disk::read_bytes;
use super::mesh::{drawn, fold, gltf, obj, off, ply, stl};
use super::scene::{catalogue, file};
use super::source::{Source, Wishes};
use super::table::{edges, nmr, pins, sheet, workbook};
use super::{Fault, FileError, Scene, extension, text};
use crate::model::{Embedding, Framework, Names};
use std::path::Path;

pub const EXTENSIONS: [&str; 17] = [
    "json", "obj", "off", "ply", "stl", "gltf", "glb", "fold", "svg", "cp", "csv", "tsv", "txt", "dat", "xlsx", "nmr",
    "png",
];
/// The formats that hold frames, sheets or scenes.
const WITH_FRAMES: [&str; 4] = ["fold", "xlsx", "gltf", "glb"];

/// A scene from a file's contents and its extension in lower case.
pub fn parse(bytes: &[u8], extension: &str) -> Result<Scene, Fault> {
    parse_from(bytes, extension, Source { path: None, wishes: &Wishes::default() })
}

fn parse_from(bytes: &[u8], extension: &str, source: Source) -> Result<Scene, Fault> {
    let mut scene = parse_as(bytes, extension, source)?;
    let has_foreign_names =
        matches!(scene.framework.names(), Names::Listed(names) if names.iter().any(|name| !name.is_ascii()));
    if let Some(code_page) = has_foreign_names.then(|| text::legacy_code_page(bytes)).flatten() {
        scene.notices.push(Notice::CodePageGuessed(code_page.name()));
    }
    Ok(scene)
}

fn parse_as(bytes: &[u8], extension: &str, source: Source) -> Result<Scene, Fault> {
    match extension {
        "json" => file::read(&text::decode(bytes)?),
        "obj" => obj::read(&text::decode(bytes)?)?.into_scene(),
        "off" => off::read(&text::decode(bytes)?)?.into_scene(),
        "ply" => ply::read(bytes)?.into_scene(),
        "stl" => stl::read(bytes)?.into_scene(),
        "gltf" | "glb" => gltf::read(bytes, source),
        "fold" => fold::read(&text::decode(bytes)?, source),
        "svg" => drawn::svg::read(&text::decode(bytes)?),
        "cp" => drawn::cp::read(&text::decode(bytes)?),
        "csv" | "tsv" | "txt" | "dat" => edges::read(sheet::table(&text::decode(bytes)?)?, source.wishes.tolerance),
        "xlsx" => workbook::read(bytes, source),
        "png" => super::drawing::mask::read(bytes),
        "nmr" => nmr::read(&text::decode(bytes)?, source),
        "xls" | "ods" => Err(Fault::new("this kind of workbook is not read; save it as .xlsx or CSV")),
        _ => Err(Fault::new(format!("its extension is not one of {}", EXTENSIONS.join(", ")))),
    }
}

/// The file at `input`, or else the built-in scene of that name.
pub fn open(input: &Path) -> Result<Scene, FileError> {
    open_as(input, &Wishes::default())
}

pub fn open_as(input: &Path, wishes: &Wishes) -> Result<Scene, FileError> {
    let read = || {
        if wishes.frame.is_some() && !WITH_FRAMES.contains(&extension(input).as_str()) {
            return Err(Fault::new("it has no frames or sheets to pick from"));
        }
        if !input.is_file() && input.extension().is_none() && input.components().count() == 1 {
            let names = || catalogue::names().collect::<Vec<_>>().join(", ");
            let unknown = || Err(Fault::new(format!("no such file or built-in scene; the scenes are {}", names())));
            return catalogue::built_in(&input.to_string_lossy()).unwrap_or_else(unknown);
        }
        parse_from(&read_bytes(input)?, &extension(input), Source { path: Some(input), wishes })
    };
    let mut scene = read().map_err(|fault| fault.in_file(input))?;
    if scene.name.is_empty() {
        scene.name = input.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    }
    Ok(scene)
}

/// The rows of a table of vertices and their coordinates.
fn coordinates(framework: &Framework, path: &Path) -> Result<Vec<(usize, Vec<f64>)>, Fault> {
    let bytes = read_bytes(path)?;
    let columns = (1 + framework.space().width()).min(3);
    match extension(path).as_str() {
        "xlsx" => pins::read(&workbook::first_table(&bytes)?, framework),
        _ => pins::read(&sheet::table_of(&text::decode(&bytes)?, columns)?, framework),
    }
}

/// The framework with its pins replaced by those in a table. Its tolerance grows by what their digits leave open.
pub fn with_pins(framework: &Framework, path: &Path) -> Result<Framework, FileError> {
    let read = || Ok(pins::allowing_for_digits(framework.with_pins_in_space(&coordinates(framework, path)?)?)?);
    read().map_err(|fault: Fault| fault.in_file(path))
}

/// The shape in a mesh, a scene or a table of coordinates, as one of this framework. It need not keep the lengths or the pins.
pub fn shape_of(framework: &Framework, path: &Path) -> Result<Embedding, FileError> {
    let rows: Vec<Vec<f64>> = match extension(path).as_str() {
        "csv" | "tsv" | "txt" | "dat" | "xlsx" => {
            coordinates(framework, path).map_err(|fault| fault.in_file(path))?.into_iter().map(|row| row.1).collect()
        }
        _ => {
            let shape =
                open(path)?.given_shape().ok_or_else(|| Fault::new("it holds lengths, and no shape").in_file(path))?;
            shape.to_places().iter().map(|place| place.as_slice().to_vec()).collect()
        }
    };
    let wanted = framework.vertex_count();
    if rows.len() != wanted {
        return Err(Fault::new(format!("it has {} vertices, and the input has {wanted}", rows.len())).in_file(path));
    }
    Embedding::measure_in_space(framework, &rows).map_err(|why| Fault::from(why).in_file(path))
}
