//! What the 3D view shows besides the document: what panels lend it, and other shapes of the same mesh.

pub mod foresight;

use crate::viewer::runtime::frame::{EachFrame, Reply, Respond, Step};
use crate::viewer::session::document::{Changed, OpenDocument, Opened};
use crate::viewer::session::editor::{BLINK, Editor};
use crate::viewer::session::playback::Playback;
use crate::viewer::session::pulling::Pulling;
use crate::viewer::session::snapping::Snapping;
use bevy::prelude::*;
use isomarch::Embedding;
use isomarch::front::document::making::Product;
use isomarch::front::generation::mesh_bracing::Additions;
use isomarch::front::geometry::align::{Mirror, aligned};
use isomarch::front::geometry::trilateration::Circle;
use isomarch::front::io::scene::Shape;
use isomarch::front::use_cases::types::Grasp;
use std::sync::Arc;

/// The scale of a pull's colours grows with its strain. It begins at this, so that the first touch is not shown in full colour.
const LEAST_PULLED: f64 = 1e-3;

/// What panels show in the view, for as long as they set it, frame by frame.
#[derive(Resource, Default)]
pub struct Preview {
    /// In place of the document's.
    pub shape: Option<Shape>,
    /// The one that a panel or a solve lent in the frame before.
    pub last_lent: Option<Shape>,
    is_handled: bool,
    /// Each edge's strain, in place of the colouring, with the largest on the scale.
    pub strains: Option<(Arc<[f64]>, f64)>,
    pub grasp: Option<Grasp>,
    /// Braces and pins that advice would add.
    pub proposal: Additions,
    /// What the flip under the pointer would give.
    pub flipped: Option<Shape>,
    /// A swinging vertex's circle, and the edge that must close.
    pub swing: Option<(Circle, [usize; 2])>,
    /// Edges to point out.
    pub edges: Vec<[usize; 2]>,
    /// A net, which has a pane of its own.
    pub net: Option<Arc<Product>>,
}

#[derive(Resource, Clone, Default)]
pub struct OtherShapes {
    /// Another embedding, laid over this one.
    pub compared: Option<Shape>,
    /// Another shape, shown in a pane of its own.
    pub beside: Option<Embedding>,
    /// The shape before the last change.
    pub earlier: Option<Embedding>,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Preview>()
        .init_resource::<OtherShapes>()
        .add_systems(EachFrame, (clear_preview.in_set(Step::Begin), show_best_so_far.in_set(Step::Playback)))
        .add_systems(EachFrame, show_handling.after(Step::Playback).before(Step::Pointer))
        .add_systems(Respond, follow.in_set(Reply::Follow));
}

fn clear_preview(mut preview: ResMut<Preview>) {
    let last_lent = preview.shape.take().filter(|_| !preview.is_handled);
    *preview = Preview { last_lent, ..default() };
}

/// A pull, the snap after it, or a frame that is coloured by its strain.
fn show_handling(
    pulling: Res<Pulling>,
    snapping: Res<Snapping>,
    playback: Res<Playback>,
    mut preview: ResMut<Preview>,
) {
    let own = pulling.hold.as_ref().and_then(|hold| hold.frame.as_ref()).or(snapping.frame.as_ref());
    let played = playback.player.as_ref().map(|player| (&player.reel.frames[player.frame], player.largest_strain));
    let Some((frame, largest)) = own.map(|(frame, largest)| (frame, largest.max(LEAST_PULLED))).or(played) else {
        return;
    };
    preview.shape = own.map(|_| frame.shape.shared()).or(preview.shape.take());
    preview.strains = (!frame.strains.is_empty()).then(|| (frame.strains.clone(), largest));
    preview.is_handled = own.is_some();
    preview.grasp = frame.grasp;
}

/// While a long solve runs, its best shape stands where the document's does.
fn show_best_so_far(
    editor: Res<Editor>,
    document: Res<OpenDocument>,
    mut preview: ResMut<Preview>,
    mut last: Local<Option<[Shape; 2]>>,
) {
    let state = document.state();
    let running = editor.progress().filter(|&(_, age)| age > BLINK);
    let best =
        running.and_then(|(control, _)| control.glimpse()).filter(|best| best.shape.len() == state.positions().len());
    let Some(best) = best else { return *last = None };
    last.take_if(|[found, _]| !Arc::ptr_eq(found, &best.shape));
    let placed = || match state.framework().pin_map().is_empty() {
        true => aligned(&best.shape, state.positions(), Mirror::Forbidden).into(),
        false => best.shape.clone(),
    };
    preview.shape = Some(last.get_or_insert_with(|| [best.shape.clone(), placed()])[1].clone());
}

fn follow(mut changes: MessageReader<Changed>, mut opened: MessageReader<Opened>, mut others: ResMut<OtherShapes>) {
    for change in changes.read() {
        let same_mesh = change.keeps_mesh();
        if change.before.positions() != change.now.positions() {
            others.earlier = (same_mesh && change.keeps_space()).then(|| change.before.shape.clone());
        }
        others.compared.take_if(|_| !same_mesh);
        if !Arc::ptr_eq(change.before.framework(), change.now.framework()) {
            let kept = others.beside.take().filter(|_| same_mesh && change.keeps_space());
            others.beside = kept.map(|shape| change.now.framework().remeasured(&shape));
        }
    }
    if opened.read().count() > 0 {
        *others = OtherShapes::default();
    }
}
