//! A motion as binary glTF 2.0: one mesh, a morph target for each frame after the first, and an animation of their weights.

use crate::geometry::{self, Point};
use crate::model::Framework;
use serde_json::{Value, json};
use std::io::{self, Write};

/// The weights take the square of this, and few programs play more targets.
pub const MOST_FRAMES: usize = 256;

// The standard's codes.
const UNSIGNED_INT: u32 = 5125;
const FLOAT: u32 = 5126;
const VERTEX_DATA: u32 = 34962;
const INDEX_DATA: u32 = 34963;
const LINES: u32 = 1;
const TRIANGLES: u32 = 4;

pub struct Animation<'a> {
    pub name: &'a str,
    pub framework: &'a Framework,
    /// Each with its time in seconds. There are at least two.
    pub frames: Vec<(f64, &'a [Point])>,
    /// glTF has y up and is in metres. The node turns and scales the mesh, whose coordinates stay as they are.
    pub is_y_up: bool,
    pub metres: f64,
}

#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
}

impl Buffer {
    /// Adds an accessor with a view of its own, and gives its index.
    fn add(&mut self, words: impl Iterator<Item = [u8; 4]>, target: Option<u32>, mut accessor: Value) -> usize {
        let offset = self.bytes.len();
        self.bytes.extend(words.flatten());
        let mut view = json!({ "buffer": 0, "byteOffset": offset, "byteLength": self.bytes.len() - offset });
        target.into_iter().for_each(|target| view["target"] = json!(target));
        accessor["bufferView"] = json!(self.views.len());
        self.views.push(view);
        self.accessors.push(accessor);
        self.accessors.len() - 1
    }

    fn vectors(&mut self, vectors: &[Point]) -> usize {
        let (low, high) = geometry::bounding_box(vectors);
        let [min, max] = [low, high].map(|corner| <[f64; 3]>::from(corner.cast::<f32>().cast::<f64>()));
        let accessor =
            json!({ "componentType": FLOAT, "type": "VEC3", "count": vectors.len(), "min": min, "max": max });
        self.add(vectors.iter().flatten().map(|&value| (value as f32).to_le_bytes()), Some(VERTEX_DATA), accessor)
    }

    fn indices(&mut self, indices: &[usize]) -> usize {
        let accessor = json!({ "componentType": UNSIGNED_INT, "type": "SCALAR", "count": indices.len() });
        self.add(indices.iter().map(|&index| (index as u32).to_le_bytes()), Some(INDEX_DATA), accessor)
    }

    fn scalars(&mut self, values: &[f32]) -> usize {
        let [min, max] = [f32::min, f32::max].map(|pick| values.iter().copied().reduce(pick).map(f64::from));
        let accessor =
            json!({ "componentType": FLOAT, "type": "SCALAR", "count": values.len(), "min": [min], "max": [max] });
        self.add(values.iter().map(|value| value.to_le_bytes()), None, accessor)
    }
}

pub fn write(out: &mut dyn Write, animation: &Animation) -> io::Result<()> {
    let Animation { name, framework, frames, .. } = animation;
    let [(_, first), later @ ..] = &frames[..] else { return Err(io::Error::other("there are no frames")) };
    let mut buffer = Buffer::default();

    // The mesh: its faces, and as lines the edges that are in none.
    let position = buffer.vectors(first);
    let target = |(_, shape): &(f64, &[Point])| json!({ "POSITION": buffer.vectors(&geometry::points::plus(shape, -1.0, first)) });
    let targets: Vec<Value> = later.iter().map(target).collect();
    let bars = framework.edges().iter().zip(framework.edges_in_faces()).filter(|(_, is_in_face)| !is_in_face);
    let corners = [(TRIANGLES, framework.faces().concat()), (LINES, bars.flat_map(|(edge, _)| edge.ends).collect())];
    let primitive = |(mode, corners): (u32, Vec<usize>)| {
        let indices = buffer.indices(&corners);
        json!({ "mode": mode, "attributes": { "POSITION": position }, "indices": indices, "targets": targets, "material": 0 })
    };
    let primitives: Vec<Value> =
        corners.into_iter().filter(|(_, corners)| !corners.is_empty()).map(primitive).collect();

    // At each frame's time, its own target has all the weight.
    let times: Vec<f32> = frames.iter().map(|frame| frame.0 as f32).collect();
    let weights: Vec<f32> =
        (0..frames.len()).flat_map(|frame| (1..frames.len()).map(move |own| f32::from(own == frame))).collect();
    let sampler =
        json!({ "input": buffer.scalars(&times), "output": buffer.scalars(&weights), "interpolation": "LINEAR" });

    let half_root = std::f64::consts::FRAC_1_SQRT_2;
    let rotation = if animation.is_y_up { [0.0, 0.0, 0.0, 1.0] } else { [-half_root, 0.0, 0.0, half_root] };
    let surface = json!({ "baseColorFactor": [0.26, 0.52, 0.87, 1.0], "metallicFactor": 0.0, "roughnessFactor": 0.7 });
    let document = json!({
        "asset": { "version": "2.0", "generator": "Isomarch" },
        "scene": 0,
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "name": name, "mesh": 0, "rotation": rotation, "scale": ([animation.metres; 3]) }],
        "meshes": [{ "name": name, "primitives": primitives }],
        "materials": [{ "doubleSided": true, "pbrMetallicRoughness": surface }],
        "animations": [{ "samplers": [sampler], "channels": [{ "sampler": 0, "target": { "node": 0, "path": "weights" } }] }],
        "accessors": buffer.accessors,
        "bufferViews": buffer.views,
        "buffers": [{ "byteLength": buffer.bytes.len() }],
    });
    write_container(out, serde_json::to_vec(&document)?, &buffer.bytes)
}

fn write_container(out: &mut dyn Write, mut text: Vec<u8>, bytes: &[u8]) -> io::Result<()> {
    const HEADERS: usize = 28;
    text.resize(text.len().next_multiple_of(4), b' ');
    let word = |number: usize| {
        u32::try_from(number).map(u32::to_le_bytes).map_err(|_| io::Error::other("glTF holds at most 4 GB"))
    };
    out.write_all(&[*b"glTF", word(2)?, word(HEADERS + text.len() + bytes.len())?].concat())?;
    for (kind, chunk) in [(b"JSON", &text[..]), (b"BIN\0", bytes)] {
        out.write_all(&[word(chunk.len())?, *kind].concat())?;
        out.write_all(chunk)?;
    }
    Ok(())
}
