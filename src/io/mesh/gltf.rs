//! glTF 2.0, as text or as GLB: the meshes of one scene, each where its node puts it.
//!
//! The format splits a vertex wherever normals or textures change, so each mesh is welded.

mod accessors;
mod document;
mod nodes;

use super::polygons::{Mesh, check_declared, outline, strip};
use crate::geometry::Point;
use crate::io::source::{Frames, Source};
use crate::io::{Caveat, Fault, Scene, text};
use crate::make::units::Unit;
use crate::model::parts::{MAX_EDGES, MAX_VERTICES};
use accessors::{Buffers, entry};
use document::Document;
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;
use gltf::json::{Index, Root, Skin};
use nalgebra::Matrix4;
use nodes::{Nodes, Placed};
use std::collections::HashMap;

const GLB_HEADER: usize = 12;

pub fn read(bytes: &[u8], source: Source) -> Result<Scene, Fault> {
    let glb = bytes.starts_with(b"glTF").then(|| unpacked(bytes)).transpose()?;
    let Document { root, mut unused, compression } =
        Document::read(&text::decode(glb.as_ref().map_or(bytes, |glb| &glb.json))?)?;
    let titles = root.scenes.iter().map(|scene| scene.name.clone().unwrap_or_default()).collect();
    let mut frames = Frames::new("scene", 0, titles, source);
    let own = root.scene.map_or(0, |scene| scene.value());
    let is_empty = root.scenes.get(own).is_some_and(|scene| scene.nodes.is_empty());
    let instead = root.scenes.iter().position(|scene| is_empty && !scene.nodes.is_empty());
    frames.shown = frames.wanted(source)?.or(instead).unwrap_or(own);

    let nodes = Nodes::of(&root, frames.shown)?;
    let mut assembly = Assembly {
        root: &root,
        nodes: &nodes,
        buffers: Buffers::new(&root, glb.as_ref().and_then(|glb| glb.bin.as_deref()), source),
        whole: Mesh { y_up: true, ..Mesh::default() },
        welded: 0,
        farthest: 0.0,
        read: 0,
    };
    let compressed = |name| Fault::new(format!("its meshes are compressed ({name}); export it without compression"));
    for placed in &nodes.meshes {
        assembly.add(placed).map_err(|fault| compression.map_or(fault, compressed))?;
    }
    let Assembly { mut whole, welded, farthest, .. } = assembly;
    whole.caveats.extend((welded > 0).then_some(Caveat::Welded { count: welded, farthest }));
    unused.extend((!root.skins.is_empty()).then(|| "skins, but for the pose that they give".into()));
    whole.caveats.extend(Caveat::not_used(unused));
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

struct Assembly<'a> {
    root: &'a Root,
    nodes: &'a Nodes,
    buffers: Buffers<'a>,
    whole: Mesh,
    welded: usize,
    farthest: f64,
    /// How many positions and indices have been read. A small file can name the same ones over and over.
    read: usize,
}

impl Assembly<'_> {
    fn add(&mut self, &Placed { mesh: index, placement, skin }: &Placed) -> Result<(), Fault> {
        let joints = skin.map(|skin| self.joint_matrices(skin)).transpose()?.unwrap_or_default();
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
                    if !joints.is_empty() {
                        self.pose(&mut mesh.points[first..], primitive, &joints)?;
                    }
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
        let is_mirrored = joints.first().unwrap_or(&placement).determinant() < 0.0;
        let placement = if joints.is_empty() { placement } else { Matrix4::identity() };
        self.whole.points.extend(mesh.points.iter().map(|point| (placement * point.push(1.0)).xyz()));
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

    /// What each joint does to the vertices that follow it.
    fn joint_matrices(&mut self, skin: Index<Skin>) -> Result<Vec<Matrix4<f64>>, Fault> {
        let skin = entry(&self.root.skins, skin, "skins")?;
        let numbers =
            skin.inverse_bind_matrices.map(|matrices| self.numbers(matrices, 16)).transpose()?.unwrap_or_default();
        self.count(skin.joints.len())?;
        let inverse_binds =
            numbers.chunks_exact(16).map(Matrix4::from_column_slice).chain(std::iter::repeat(Matrix4::identity()));
        let matrix = |(&joint, inverse_bind)| {
            self.nodes.placement(joint).map_or_else(Matrix4::identity, |own| own * inverse_bind)
        };
        Ok(skin.joints.iter().zip(inverse_binds).map(matrix).collect())
    }

    /// Linear blend skinning: each point goes to the weighted mean of where its joints take it.
    fn pose(&mut self, points: &mut [Point], primitive: &Primitive, joints: &[Matrix4<f64>]) -> Result<(), Fault> {
        const JOINTS_IN_A_SET: usize = 4;
        let attribute = |semantic| primitive.attributes.get(&Checked::Valid(semantic)).copied();
        let sets = (0..).map_while(|set| attribute(Semantic::Joints(set)).zip(attribute(Semantic::Weights(set))));
        let mut sums = vec![nalgebra::Vector4::zeros(); points.len()];
        for (numbers, weights) in sets {
            let shares =
                self.numbers(numbers, JOINTS_IN_A_SET)?.into_iter().zip(self.numbers(weights, JOINTS_IN_A_SET)?);
            for (index, (joint, weight)) in shares.take(JOINTS_IN_A_SET * points.len()).enumerate() {
                let vertex = index / JOINTS_IN_A_SET;
                if let Some(matrix) = joints.get(joint as usize) {
                    sums[vertex] += matrix * points[vertex].push(1.0) * weight;
                }
            }
        }
        // The fourth coordinate has summed the weights. A vertex with none follows the first joint.
        for (point, sum) in points.iter_mut().zip(sums) {
            *point = if sum.w > 0.0 { sum.xyz() / sum.w } else { (joints[0] * point.push(1.0)).xyz() };
        }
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
