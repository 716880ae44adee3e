//! Polygons, kept as the edges that cut them into triangles. That outlasts edits, and allows for holes and slits.

use crate::model::graph::Graph;
use crate::model::hinges::{sides, sorted};
use std::collections::{HashMap, HashSet};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Panels {
    /// Edges whose two faces are parts of one polygon. FOLD calls them joins.
    pub joins: Vec<[usize; 2]>,
    /// While the polygons are rigid, the edges that were added to make them so.
    pub braces: Option<Vec<[usize; 2]>>,
}

impl Panels {
    pub fn are_rigid(&self) -> bool {
        self.braces.is_some()
    }

    /// The joins, each with its lower end first.
    pub fn join_set(&self) -> HashSet<[usize; 2]> {
        self.joins.iter().copied().map(sorted).collect()
    }

    pub fn brace_set(&self) -> HashSet<[usize; 2]> {
        self.braces.iter().flatten().copied().map(sorted).collect()
    }

    /// The faces of each polygon.
    pub fn polygons(&self, faces: &[[usize; 3]]) -> Vec<Vec<[usize; 3]>> {
        let joins = self.join_set();
        let mut first_faces = HashMap::new();
        let mut pairs = Vec::new();
        for (index, &face) in faces.iter().enumerate() {
            for side in sides(face).map(sorted).into_iter().filter(|side| joins.contains(side)) {
                let first = *first_faces.entry(side).or_insert(index);
                pairs.extend((first != index).then_some([first, index]));
            }
        }
        let groups = Graph::new(faces.len(), pairs.iter().copied()).components(|_| true).into_iter();
        groups
            .filter(|group| group.len() > 1)
            .map(|group| group.into_iter().map(|index| faces[index]).collect())
            .collect()
    }
}
