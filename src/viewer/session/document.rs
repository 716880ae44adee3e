//! The open document, and the messages that tell every feature when it has changed.

use crate::viewer::runtime::frame;
use crate::viewer::runtime::frame::{EachFrame, Step};
use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use isomarch::front::document::{Document, Standing, State};
use isomarch::front::geometry::Point;
use isomarch::front::io::Scene;
use isomarch::front::io::scene::view::View;
use isomarch::{Embedding, Framework};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Resource, Deref, DerefMut)]
pub struct OpenDocument {
    #[deref]
    pub history: Document,
    /// False until the first scene is solved.
    pub loaded: bool,
    /// The scene file that Save writes to.
    pub path: Option<PathBuf>,
}

impl Default for OpenDocument {
    /// Something to hold until the solver is done, so that the window opens at once.
    fn default() -> Self {
        let framework = Framework::point();
        let shape = Embedding::new(&framework, vec![Point::zeros()]);
        let blank = State::showing(Scene::new(framework, None), shape, Standing::Embedded);
        Self { history: Document::new(blank), loaded: false, path: None }
    }
}

/// Another document has replaced the last.
#[derive(Message)]
pub struct Opened {
    /// The view that was saved with it.
    pub view: View,
    /// The file of unsaved work that it came from.
    pub recovered: Option<PathBuf>,
}

/// An edit, an undo or a redo.
#[derive(Message)]
pub struct Changed {
    pub before: Arc<State>,
    pub now: Arc<State>,
    /// False during a drag, which the shape must follow at once.
    pub animate: bool,
    /// Vertices whose choice a repair changed.
    pub repaired: Vec<usize>,
    /// If it was a flip, a vertex that was flipped.
    pub flipped: Option<usize>,
}

impl Changed {
    /// Whether the vertices and faces are the same, so that one shape can be compared with the other.
    pub fn keeps_mesh(&self) -> bool {
        self.before.positions().len() == self.now.positions().len()
            && self.before.framework().faces() == self.now.framework().faces()
    }

    pub fn keeps_space(&self) -> bool {
        self.before.framework().space() == self.now.framework().space()
    }

    /// Whether the grid is another, or has other vertices, so that numbers and steps no longer mean what they did.
    pub fn is_regridded(&self) -> bool {
        let before = self.before.framework();
        let now = self.now.framework();
        let is_regenerated = now.faces() != before.faces() && self.now.scene.recipe != self.before.scene.recipe;
        is_regenerated || now.vertex_count() != before.vertex_count()
    }

    /// The one vertex that was added, if the others stayed as they were.
    pub fn new_vertex(&self) -> Option<usize> {
        let (_, others) = self.now.positions().split_last()?;
        self.now.framework().is_same_shape(others, self.before.positions()).then_some(others.len())
    }
}

pub fn plugin(app: &mut App) {
    frame::add_message::<Opened>(app);
    frame::add_message::<Changed>(app);
    app.init_resource::<OpenDocument>().add_systems(EachFrame, set_title.in_set(Step::Dispatch));
}

/// A run condition.
pub fn is_loaded(document: Res<OpenDocument>) -> bool {
    document.loaded
}

fn set_title(document: Res<OpenDocument>, mut window: Single<&mut Window, With<PrimaryWindow>>) {
    if !document.loaded {
        return;
    }
    let mark = if document.is_modified() { "*" } else { "" };
    let title = format!("{}{mark} - Isomarch", document.state().scene.name);
    if window.title != title {
        window.title = title;
    }
}
