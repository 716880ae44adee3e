//! Where a glTF file's nodes stand, and which meshes a scene has.

use super::accessors::entry;
use crate::geometry::Point;
use crate::io::Fault;
use gltf::json::{Index, Mesh, Node, Root, Skin};
use nalgebra::{Matrix4, Quaternion, UnitQuaternion};
use std::collections::{BTreeMap, BTreeSet};

pub struct Placed {
    pub mesh: Index<Mesh>,
    pub placement: Matrix4<f64>,
    /// A skinned mesh is posed by its joints, and not by its node.
    pub skin: Option<Index<Skin>>,
}

/// The nodes of one scene.
#[derive(Default)]
pub struct Nodes {
    pub meshes: Vec<Placed>,
    placements: BTreeMap<usize, Matrix4<f64>>,
}

fn transform(node: &Node) -> Matrix4<f64> {
    let vector = |values: [f32; 3]| Point::from(values.map(f64::from));
    let [x, y, z, w] = node.rotation.map_or([0.0, 0.0, 0.0, 1.0], |rotation| rotation.0.map(f64::from));
    let composed = Matrix4::new_translation(&vector(node.translation.unwrap_or_default()))
        * UnitQuaternion::from_quaternion(Quaternion::new(w, x, y, z)).to_homogeneous()
        * Matrix4::new_nonuniform_scaling(&vector(node.scale.unwrap_or([1.0; 3])));
    node.matrix.map_or(composed, |matrix| Matrix4::from_column_slice(&matrix.map(f64::from)))
}

impl Nodes {
    /// A file with no scene gives each of its trees of nodes, or with no nodes each of its meshes.
    pub fn of(root: &Root, scene: usize) -> Result<Self, Fault> {
        let mut nodes = Self::default();
        if root.nodes.is_empty() {
            let in_place = |mesh: u32| Placed { mesh: Index::new(mesh), placement: Matrix4::identity(), skin: None };
            nodes.meshes.extend((0..root.meshes.len() as u32).map(in_place));
            return Ok(nodes);
        }
        let children: BTreeSet<usize> =
            root.nodes.iter().flat_map(|node| node.children.iter().flatten()).map(Index::value).collect();
        let tops = match root.scenes.is_empty() {
            true => (0..root.nodes.len())
                .filter(|node| !children.contains(node))
                .map(|node| Index::new(node as u32))
                .collect(),
            false => entry(&root.scenes, Index::new(scene as u32), "scenes")?.nodes.clone(),
        };
        let mut waiting: Vec<_> = tops.into_iter().rev().map(|node| (node, Matrix4::identity())).collect();
        while let Some((index, above)) = waiting.pop() {
            let node = entry(&root.nodes, index, "nodes")?;
            let placement = above * transform(node);
            if nodes.placements.insert(index.value(), placement).is_some() {
                return Err(Fault::new(format!("nodes[{}] is its own ancestor, or has two parents", index.value())));
            }
            nodes.meshes.extend(node.mesh.map(|mesh| Placed { mesh, placement, skin: node.skin }));
            waiting.extend(node.children.iter().flatten().rev().map(|&child| (child, placement)));
        }
        Ok(nodes)
    }

    /// `None` if it is not in the scene.
    pub fn placement(&self, node: Index<Node>) -> Option<Matrix4<f64>> {
        self.placements.get(&node.value()).copied()
    }
}
