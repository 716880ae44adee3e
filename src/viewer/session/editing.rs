//! The commands that edit the mesh: which edit each one asks for.

use super::document::{OpenDocument, Opened};
use super::editor::EditRequest;
use super::playback::Playback;
use super::pulling::Pulling;
use super::selection::Selection;
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::runtime::frame::{Reply, Respond};
use bevy::prelude::*;
use isomarch::front::document::{Edit, State};
use isomarch::front::generation::Layout;
use isomarch::front::generation::mesh_bracing::Additions;
use isomarch::front::use_cases::loading;
use isomarch::front::use_cases::types::{Actuator, Drive};
use std::collections::BTreeMap;

/// Whether clicks in the view draw joints and bars.
#[derive(Resource, Default)]
pub struct Sketching(pub bool);

pub fn plugin(app: &mut App) {
    app.init_resource::<Sketching>().add_systems(Respond, (obey.in_set(Reply::Commands), sketch.in_set(Reply::Follow)));
}

/// A scene with no edges has nothing to offer but drawing.
fn sketch(
    mut runs: MessageReader<Run>,
    mut opened: MessageReader<Opened>,
    document: Res<OpenDocument>,
    mut sketching: ResMut<Sketching>,
) {
    for Run(command) in runs.read() {
        sketching.0 = (sketching.0 ^ (*command == Command::Draw)) && *command != Command::Deselect;
    }
    if opened.read().count() > 0 {
        sketching.0 = document.state().framework().edges().is_empty();
    }
}

fn obey(
    mut runs: MessageReader<Run>,
    document: Res<OpenDocument>,
    selection: Res<Selection>,
    playback: Res<Playback>,
    pulling: Res<Pulling>,
    mut edits: MessageWriter<EditRequest>,
    mut surprises: Local<u64>,
) {
    let state = document.state();
    let is_edge = |[a, b]: [usize; 2]| state.framework().graph().edge_between(a, b).is_some();
    for Run(command) in runs.read() {
        // The selection, or else the vertex of the step that is spelled out.
        let subjects = match playback.lit_step(state) {
            Some(step) if selection.is_empty() => vec![state.plan.vertex(step)],
            _ => selection.0.clone(),
        };
        let pair = selection.pair().unwrap_or_default();
        let edit = match command {
            Command::Flip => {
                edits.write(EditRequest::Flip(subjects));
                continue;
            }
            Command::Pin if subjects.iter().all(|&vertex| state.framework().is_pinned(vertex)) => Edit::Unpin(subjects),
            Command::Pin => Edit::Pin(subjects),
            Command::Lock => {
                let locked = subjects.iter().all(|vertex| state.scene.locks.contains(vertex));
                Edit::Lock(subjects, !locked)
            }
            Command::Trace => {
                let are_traced = subjects.iter().all(|vertex| state.scene.traces.contains(vertex));
                Edit::Trace(subjects, !are_traced)
            }
            Command::DriveBar => toggled_actuator(state, Drive::Bar(pair)),
            Command::DriveFold => toggled_actuator(state, Drive::Fold(pair)),
            Command::Force => {
                let mut mechanics = state.framework().mechanics().clone();
                toggle(&mut mechanics.loads, &subjects, loading::usual_force(&state.scene));
                Edit::Mechanics(mechanics.into())
            }
            Command::Roller => {
                let mut mechanics = state.framework().mechanics().clone();
                toggle(&mut mechanics.rollers, &subjects, vec![loading::down(&state.scene)]);
                Edit::Mechanics(mechanics.into())
            }
            Command::Cable => Edit::Cable(pair, !state.framework().is_cable(pair)),
            Command::FindForm => Edit::FindForm,
            Command::Surprise => {
                *surprises += 1;
                Edit::Surprise(*surprises)
            }
            Command::Keep => match pulling.hold.as_ref().and_then(|hold| hold.frame.as_ref()) {
                Some((held, _)) if state.scene.can_rest_in(&held.shape) => Edit::Favourite(held.shape.clone()),
                Some((held, _)) => Edit::Sketch(held.shape.shared()),
                None => Edit::Favourite(state.shape.clone()),
            },
            Command::ToggleLayout => Edit::ToggleLayout,
            Command::Regular => Edit::Layout(Layout::Regular),
            Command::Braced => Edit::Layout(Layout::Braced),
            Command::Brace => Edit::Add(Additions { braces: vec![pair], pins: Vec::new() }),
            Command::UnpinAll => Edit::Unpin(state.framework().pin_map().keys().copied().collect()),
            Command::Delete if selection.pair().is_some_and(is_edge) => Edit::DeleteEdge(pair),
            Command::Delete | Command::DeleteVertices => Edit::DeleteVertices(subjects),
            Command::DeleteFace if let Ok(corners) = subjects[..].try_into() => Edit::DeleteFace(corners),
            Command::FlipEdge => Edit::FlipEdge(pair),
            Command::Attach => Edit::Attach(subjects),
            Command::Solve => Edit::Solve(state.scene.method),
            _ => continue,
        };
        edits.write(EditRequest::Once(edit));
    }
}

/// Gives the `value` to those vertices that have none, or if all have one takes it away.
fn toggle<T: Clone>(by_vertex: &mut BTreeMap<usize, T>, vertices: &[usize], value: T) {
    if vertices.iter().all(|vertex| by_vertex.contains_key(vertex)) {
        by_vertex.retain(|vertex, _| !vertices.contains(vertex));
    } else {
        vertices.iter().for_each(|&vertex| _ = by_vertex.entry(vertex).or_insert_with(|| value.clone()));
    }
}

fn toggled_actuator(state: &State, drive: Drive) -> Edit {
    match state.scene.is_actuated(drive) {
        true => Edit::RemoveActuator(drive),
        false => Edit::FitActuator(Actuator::around(drive, state.framework(), &state.shape)),
    }
}
