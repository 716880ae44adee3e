//! The vertices that are selected, and the one under the pointer.

use super::document::{Changed, OpenDocument, Opened};
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::runtime::frame::{Reply, Respond};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use std::collections::HashSet;

/// In the order in which they were picked.
#[derive(Resource, Default, Deref)]
pub struct Selection(pub Vec<usize>);

impl Selection {
    pub fn pair(&self) -> Option<[usize; 2]> {
        self.0[..].try_into().ok()
    }

    /// Replaces the selection, or extends it. Extending it by one vertex that it already has takes that vertex out.
    pub fn pick(&mut self, vertices: &[usize], extend: bool) {
        if !extend {
            self.0 = vertices.to_vec();
        } else if let Some(index) = self.0.iter().position(|vertex| [*vertex] == vertices) {
            self.0.remove(index);
        } else {
            let had: HashSet<usize> = self.0.iter().copied().collect();
            self.0.extend(vertices.iter().filter(|vertex| !had.contains(vertex)));
        }
    }
}

#[derive(Resource, Default)]
pub struct Hover {
    /// The vertex that is lit.
    pub vertex: Option<usize>,
    /// The vertex under the pointer on the flat map or the branch strip, for the 3D view to light.
    pub mapped: Option<usize>,
}

/// What a picture of the vertices needs to share the selection with the others.
#[derive(SystemParam)]
pub struct Picked<'w> {
    pub selection: ResMut<'w, Selection>,
    pub hover: ResMut<'w, Hover>,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Selection>()
        .init_resource::<Hover>()
        .add_systems(Respond, (obey.in_set(Reply::Commands), follow.in_set(Reply::Follow)));
}

fn obey(mut runs: MessageReader<Run>, document: Res<OpenDocument>, mut selection: ResMut<Selection>) {
    for Run(command) in runs.read() {
        match command {
            Command::SelectAll => selection.0 = (0..document.state().positions().len()).collect(),
            Command::Deselect => selection.0.clear(),
            _ => {}
        }
    }
}

fn follow(
    mut changes: MessageReader<Changed>,
    mut opened: MessageReader<Opened>,
    mut selection: ResMut<Selection>,
    mut hover: ResMut<Hover>,
    document: Res<OpenDocument>,
) {
    for change in changes.read() {
        if change.is_regridded() {
            selection.0 = change.new_vertex().into_iter().collect();
        }
        hover.vertex = None;
    }
    if opened.read().count() > 0 {
        // Drawing starts from the selection, and a lone vertex is all that there is to start from.
        selection.0 = if document.state().positions().len() == 1 { vec![0] } else { Vec::new() };
        *hover = Hover::default();
    }
}
