//! glTF 2.0, as text or as GLB: the meshes of one scene, each where its node puts it.
//!
//! The format splits a vertex wherever normals or textures change, so each mesh is welded.

mod accessors;

use super::polygons::{Mesh, check_declared, outline, strip};
use crate::geometry::Point;
use crate::io::scene::file::parse_json;
use crate::io::source::{Frames, Source};
use crate::io::{Caveat, Fault, Scene, text};
use crate::make::units::Unit;
use crate::model::parts::{MAX_EDGES, MAX_VERTICES};
use accessors::{Buffers, entry};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;
use gltf::json::{Index, Node, Root};
use nalgebra::{Matrix4, Quaternion, UnitQuaternion};
use std::collections::{BTreeSet, HashMap};

const GLB_HEADER: usize = 12;
const COMPRESSIONS: [&str; 3] = ["KHR_draco_mesh_compression", "EXT_meshopt_compression", "KHR_meshopt_compression"];

pub fn read(bytes: &[u8], source: Source) -> Result<Scene, Fault> {
    let glb = bytes.starts_with(b"glTF").then(|| unpacked(bytes)).transpose()?;
    let root: Root = parse_json(&text::decode(glb.as_ref().map_or(bytes, |glb| &glb.json))?)?;
    if let Some(compression) = root.extensions_required.iter().find(|name| COMPRESSIONS.contains(&name.as_str())) {
        return Err(Fault::new(format!("its meshes are compressed ({compression}); export it without compression")));
    }
    let titles = root.scenes.iter().map(|scene| scene.name.clone().unwrap_or_default()).collect();
    let mut frames = Frames::new("scene", 0, titles, source);
    frames.shown = frames.wanted(source)?.or(root.scene.map(|scene| scene.value())).unwrap_or(0);
    let buffers = Buffers::new(&root, glb.as_ref().and_then(|glb| glb.bin.as_deref()), source);
    let mut assembly = Assembly {
        root: &root,
        buffers,
        whole: Mesh { y_up: true, ..Mesh::default() },
        welded: 0,
        farthest: 0.0,
        read: 0,
    };
    for (mesh, placement) in placed_meshes(&root, frames.shown)? {
        assembly.add(mesh, &placement)?;
    }
    let Assembly { mut whole, welded, farthest, .. } = assembly;
    whole.caveats.extend((welded > 0).then_some(Caveat::Welded { count: welded, farthest }));
    let has_morphs = root.meshes.iter().flat_map(|mesh| &mesh.primitives).any(|primitive| primitive.targets.is_some());
    let unused = [
        (!root.materials.is_empty(), "materials"),
        (!root.animations.is_empty(), "animations"),
        (!root.skins.is_empty(), "skins"),
        (has_morphs, "morph targets"),
        (!root.cameras.is_empty(), "cameras"),
    ];
    let extensions =
        root.extensions_used.iter().filter(|name| *name != "KHR_mesh_quantization").map(|name| text::quoted(name));
    whole.caveats.extend(Caveat::not_used(
        unused.into_iter().filter(|part| part.0).map(|part| part.1.to_owned()).chain(extensions),
    ));
    Ok(Scene { unit: Some(Unit::M), ..whole.into_scene()? }.among(frames))
}

fn unpacked(bytes: &[u8]) -> Result<gltf::Glb<'_>, Fault> {
    let declared =
        bytes.get(8..GLB_HEADER).and_then(|length| Some(u32::from_le_bytes(length.try_into().ok()?) as usize));
    if declared.is_none_or(|length| length > bytes.len() || length < GLB_HEADER) {
        return Err(Fault::new("the file is cut short, or its header gives a wrong size"));
    }
    gltf::Glb::from_slice(bytes).map_err(|error| Fault::new(format!("it is not a GLB file of version 2: {error}")))
}

fn transform(node: &Node) -> Matrix4<f64> {
    let vector = |values: [f32; 3]| Point::from(values.map(f64::from));
    let [x, y, z, w] = node.rotation.map_or([0.0, 0.0, 0.0, 1.0], |rotation| rotation.0.map(f64::from));
    let composed = Matrix4::new_translation(&vector(node.translation.unwrap_or_default()))
        * UnitQuaternion::from_quaternion(Quaternion::new(w, x, y, z)).to_homogeneous()
        * Matrix4::new_nonuniform_scaling(&vector(node.scale.unwrap_or([1.0; 3])));
    node.matrix.map_or(composed, |matrix| Matrix4::from_column_slice(&matrix.map(f64::from)))
}

type Placed = (Index<gltf::json::Mesh>, Matrix4<f64>);

/// A file with no scene gives each of its trees of nodes, or with no nodes each of its meshes.
fn placed_meshes(root: &Root, scene: usize) -> Result<Vec<Placed>, Fault> {
    if root.nodes.is_empty() {
        return Ok((0..root.meshes.len() as u32).map(|mesh| (Index::new(mesh), Matrix4::identity())).collect());
    }
    let children: BTreeSet<usize> =
        root.nodes.iter().flat_map(|node| node.children.iter().flatten()).map(Index::value).collect();
    let tops = match root.scenes.is_empty() {
        true => {
            (0..root.nodes.len()).filter(|node| !children.contains(node)).map(|node| Index::new(node as u32)).collect()
        }
        false => entry(&root.scenes, Index::new(scene as u32), "scenes")?.nodes.clone(),
    };
    let mut waiting: Vec<_> = tops.into_iter().rev().map(|node| (node, Matrix4::identity())).collect();
    let mut seen = BTreeSet::new();
    let mut placed = Vec::new();
    while let Some((index, above)) = waiting.pop() {
        let node = entry(&root.nodes, index, "nodes")?;
        if !seen.insert(index.value()) {
            return Err(Fault::new(format!("nodes[{}] is its own ancestor, or has two parents", index.value())));
        }
        let placement = above * transform(node);
        // A skinned mesh is posed by its joints, and not by its node.
        placed.extend(node.mesh.map(|mesh| (mesh, if node.skin.is_some() { Matrix4::identity() } else { placement })));
        waiting.extend(node.children.iter().flatten().rev().map(|&child| (child, placement)));
    }
    Ok(placed)
}

struct Assembly<'a> {
    root: &'a Root,
    buffers: Buffers<'a>,
    whole: Mesh,
    welded: usize,
    farthest: f64,
    /// How many positions and indices have been read. A small file can name the same ones over and over.
    read: usize,
}

impl Assembly<'_> {
    fn add(&mut self, index: Index<gltf::json::Mesh>, placement: &Matrix4<f64>) -> Result<(), Fault> {
        let mut mesh = Mesh::default();
        let mut ranges = HashMap::new();
        for (number, primitive) in entry(&self.root.meshes, index, "meshes")?.primitives.iter().enumerate() {
            let Some(&positions) = primitive.attributes.get(&Checked::Valid(Semantic::Positions)) else { continue };
            let range = match ranges.get(&positions.value()) {
                Some(range) => std::ops::Range::clone(range),
                None => {
                    let first = mesh.points.len();
                    let numbers = self.numbers(positions, 3)?;
                    mesh.points.extend(numbers.chunks_exact(3).map(Point::from_column_slice));
                    ranges.entry(positions.value()).or_insert(first..mesh.points.len()).clone()
                }
            };
            let place = format!("meshes[{}].primitives[{number}]", index.value());
            self.join(&mut mesh, primitive, range, &place)?;
        }
        self.welded += mesh.weld_equal();
        mesh.weld_cracks();
        if let Some(Caveat::Welded { count, farthest }) = mesh.caveats.pop() {
            self.welded += count;
            self.farthest = self.farthest.max(farthest);
        }
        let first = self.whole.points.len();
        check_declared("vertices", (first + mesh.points.len()) as u64, MAX_VERTICES).map_err(Fault::new)?;
        self.whole.points.extend(mesh.points.iter().map(|point| (placement * point.push(1.0)).xyz()));
        let is_mirrored = placement.determinant() < 0.0;
        for mut polygon in mesh.polygons {
            polygon.iter_mut().for_each(|corner| *corner += first);
            if is_mirrored {
                polygon.reverse();
            }
            self.whole.polygons.push(polygon);
        }
        self.whole.lines.extend(mesh.lines.into_iter().map(|ends| ends.map(|end| first + end)));
        Ok(())
    }

    fn numbers(&mut self, accessor: Index<gltf::json::Accessor>, width: usize) -> Result<Vec<f64>, Fault> {
        let numbers = self.buffers.numbers(accessor, width, MAX_EDGES)?;
        self.count(numbers.len() / width)?;
        Ok(numbers)
    }

    fn count(&mut self, entries: usize) -> Result<(), Fault> {
        self.read += entries;
        check_declared("positions and indices", self.read as u64, MAX_EDGES).map(drop).map_err(Fault::new)
    }

    /// Adds the faces or lines of a primitive whose positions are these `vertices`.
    fn join(
        &mut self,
        mesh: &mut Mesh,
        primitive: &Primitive,
        vertices: std::ops::Range<usize>,
        place: &str,
    ) -> Result<(), Fault> {
        let vertex = |index: f64| {
            vertices
                .clone()
                .nth(index as usize)
                .ok_or_else(|| Fault::new(format!("{place}: vertex {index} does not exist")))
        };
        let corners: Vec<usize> = match primitive.indices {
            Some(indices) => self.numbers(indices, 1)?.into_iter().map(vertex).collect::<Result<_, _>>()?,
            None => self.count(vertices.len()).map(|()| vertices.clone().collect())?,
        };
        match primitive.mode {
            Checked::Valid(Mode::Points) => {}
            Checked::Valid(Mode::Lines) if corners.len().is_multiple_of(2) => {
                mesh.lines.extend(corners.as_chunks::<2>().0)
            }
            Checked::Valid(Mode::LineStrip) => {
                mesh.lines.extend(outline(&corners).take(corners.len().saturating_sub(1)))
            }
            Checked::Valid(Mode::LineLoop) => mesh.lines.extend(outline(&corners)),
            Checked::Valid(Mode::Triangles) if corners.len().is_multiple_of(3) => {
                mesh.polygons.extend(corners.chunks_exact(3).map(<[usize]>::to_vec))
            }
            Checked::Valid(Mode::TriangleStrip) => mesh.polygons.extend(strip(&corners)),
            Checked::Valid(Mode::TriangleFan) => {
                mesh.polygons.extend(corners.windows(2).skip(1).map(|pair| vec![corners[0], pair[0], pair[1]]))
            }
            Checked::Valid(_) => return Err(Fault::new(format!("{place}: its last line or triangle lacks a corner"))),
            Checked::Invalid => return Err(Fault::new(format!("{place}: its mode is not known"))),
        }
        Ok(())
    }
}
