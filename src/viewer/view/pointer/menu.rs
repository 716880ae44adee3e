//! The menu that a right-click opens: all that can be done to the vertex, the edge or the face under the pointer.

use super::target::Mouse;
use crate::viewer::controls::commands::Command;
use crate::viewer::controls::widgets;
use crate::viewer::session::actions::Actions;
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::selection::Selection;
use crate::viewer::view::stage::OnScreen;
use crate::viewer::view::viewport::ViewArea;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::Drive;
use isomarch::front::document::{Edit, State};
use isomarch::front::model::EdgeId;

/// The menu is always on the selection. A right-click selects what it is on, unless that is a vertex of the selection.
pub fn show(
    area: Res<ViewArea>,
    screen: OnScreen,
    mouse: Res<Mouse>,
    viewpoint: Res<Viewpoint>,
    mut selection: ResMut<Selection>,
    mut edits: MessageWriter<EditRequest>,
    mut actions: Actions,
) {
    let Some((_, response)) = &area.0 else { return };
    if let Some(aim) = mouse.aim.filter(|_| response.secondary_clicked()) {
        let picker = screen.picker(viewpoint.lens());
        selection.0 = match aim.vertex.or(aim.ghost) {
            Some(vertex) if selection.contains(&vertex) => selection.0.clone(),
            Some(vertex) => vec![vertex],
            None => aim.edge(&picker).map(Vec::from).or_else(|| picker.face(aim.at).map(Vec::from)).unwrap_or_default(),
        };
        // Which commands can run is worked out for the new selection by the next frame.
        response.ctx.request_repaint();
    }
    let state = screen.state();
    let framework = state.framework();
    egui::Popup::context_menu(response).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.set_width(200.0);
        let edge = selection.pair().and_then(|[a, b]| framework.graph().edge_between(a, b));
        match edge {
            Some(edge) => edits.write_batch(on_edge(ui, state, edge, &mut actions)).for_each(drop),
            None if selection.is_empty() => on_nothing(ui, &mut actions),
            None => on_vertices(ui, state, &selection, &mut actions),
        }
    });
}

fn title(ui: &mut Ui, text: String) {
    ui.weak(text);
    ui.separator();
}

fn on_nothing(ui: &mut Ui, actions: &mut Actions) {
    use Command::{Compare, Draw, FindForm, Frame, Keep, Solve, Surprise};
    for command in [Surprise, Keep, Compare, Solve, FindForm, Draw, Frame] {
        actions.entry(ui, command, command.label());
    }
}

fn on_edge(ui: &mut Ui, state: &State, index: EdgeId, actions: &mut Actions) -> Option<EditRequest> {
    let framework = state.framework();
    let edge = framework.edges()[index];
    title(ui, format!("Edge {}", framework.names().edge(edge.ends)));
    let label = |ui: &mut Ui| {
        ui.add_space(ui.spacing().button_padding.x);
        ui.label(format!("Length{}", state.scene.unit_suffix()))
    };
    let field = |ui: &mut Ui| {
        // A menu's own style has no frames, and the number would not look like a field.
        ui.set_style(ui.ctx().global_style());
        widgets::number_field(ui, edge.length, 0.002 * framework.scale_of(&edge))
    };
    let (_, length) = egui::Sides::new().show(ui, label, field);
    for (drive, command) in [(Drive::Bar(edge.ends), Command::DriveBar), (Drive::Fold(edge.ends), Command::DriveFold)] {
        if drive.fits(framework) {
            let label = if state.scene.is_actuated(drive) {
                command.label().replace("Drive", "Stop driving")
            } else {
                command.label().into()
            };
            actions.entry(ui, command, &label);
        }
    }
    actions.entry(ui, Command::Cable, if framework.is_cable(edge.ends) { "Make it a bar" } else { "Make it a cable" });
    let are_pinned = edge.ends.iter().all(|&end| framework.is_pinned(end));
    actions.entry(ui, Command::Pin, if are_pinned { "Unpin its ends" } else { "Pin its ends" });
    if framework.hinges().iter().any(|hinge| edge.ends.iter().all(|end| hinge[..2].contains(end))) {
        actions.entry(ui, Command::FlipEdge, "Take the other diagonal");
    }
    actions.entry(ui, Command::Delete, "Delete");
    length.map(|length| EditRequest::Live(Edit::SetLength(edge.ends, length)))
}

fn on_vertices(ui: &mut Ui, state: &State, vertices: &[usize], actions: &mut Actions) {
    let framework = state.framework();
    let is_face = actions.obstacle(Command::DeleteFace).is_none();
    title(
        ui,
        match vertices {
            &[vertex] => format!("Vertex {}", framework.names().of(vertex)),
            _ if is_face => format!("Face of {}", framework.names().list(vertices)),
            _ => format!("{} vertices", vertices.len()),
        },
    );
    let are_pinned = vertices.iter().all(|&vertex| framework.is_pinned(vertex));
    if vertices.iter().any(|&vertex| state.has_side(vertex)) {
        let are_locked = vertices.iter().all(|vertex| state.scene.locks.contains(vertex));
        actions.entry(ui, Command::Flip, "Flip");
        actions.entry(ui, Command::Lock, if are_locked { "Unlock" } else { "Lock its side" });
    }
    actions.entry(ui, Command::Pin, if are_pinned { "Unpin" } else { "Pin" });
    if !are_pinned {
        let are_traced = vertices.iter().all(|vertex| state.scene.traces.contains(vertex));
        actions.entry(ui, Command::Trace, if are_traced { "Stop tracing" } else { "Trace" });
        let mechanics = framework.mechanics();
        let are_loaded = vertices.iter().all(|vertex| mechanics.loads.contains_key(vertex));
        actions.entry(ui, Command::Force, if are_loaded { "Remove the force" } else { "Add a force" });
        let are_rollers = vertices.iter().all(|vertex| mechanics.rollers.contains_key(vertex));
        actions.entry(ui, Command::Roller, if are_rollers { "Remove the roller" } else { "Put on a roller" });
    }
    if vertices.len() == 1 {
        actions.entry(ui, Command::Draw, "Draw bars from here");
    }
    actions.entry(ui, Command::Brace, "Add brace");
    actions.entry(ui, Command::Attach, "Raise a vertex over it");
    actions.entry(ui, if is_face { Command::DeleteFace } else { Command::Delete }, "Delete");
}
