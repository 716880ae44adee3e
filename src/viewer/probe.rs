//! For window tests: with `ISOMARCH_PROBE=FILE`, each frame writes where the widgets and vertices are, so that a test
//! can aim real clicks and wait for conditions. It only reports; nothing can be driven through it.

use super::Workspace;
use bevy::prelude::*;
use bevy_egui::egui::Event;
use bevy_egui::{EguiContext, EguiInput, EguiOutput};
use serde_json::json;
use std::path::PathBuf;

#[derive(Resource)]
struct Probe {
    path: PathBuf,
    /// Presses and releases so far.
    inputs: usize,
}

pub fn plugin(app: &mut App) {
    if let Some(path) = std::env::var_os("ISOMARCH_PROBE") {
        app.insert_resource(Probe { path: path.into(), inputs: 0 });
        app.add_systems(Update, count_inputs).add_systems(Last, report);
    }
}

fn count_inputs(mut probe: ResMut<Probe>, input: Single<&EguiInput>) {
    probe.inputs +=
        input.events.iter().filter(|event| matches!(event, Event::Key { .. } | Event::PointerButton { .. })).count();
}

fn report(probe: Res<Probe>, workspace: NonSend<Workspace>, egui: Single<(&mut EguiContext, &EguiOutput)>) {
    const MOST_VERTICES: usize = 2000;
    let (mut context, output) = egui.into_inner();
    let context = context.get_mut();
    context.enable_accesskit();
    let scale = f64::from(context.pixels_per_point());
    let nodes = output.platform_output.accesskit_update.iter().flat_map(|tree| &tree.nodes);
    let widgets: Vec<_> = nodes
        .filter_map(|(_, node)| {
            let bounds = node.bounds()?;
            let rect = [bounds.x0, bounds.y0, bounds.x1, bounds.y1].map(|edge| edge * scale);
            let (text, role) = (node.label().or(node.value())?, format!("{:?}", node.role()));
            Some(json!({ "text": text, "value": node.value(), "role": role, "rect": rect }))
        })
        .collect();
    let (state, stage) = (workspace.state(), &workspace.stage);
    let pixel = |point| workspace.on_screen(point).map(|at| [f64::from(at.x) * scale, f64::from(at.y) * scale]);
    let report = json!({
        "frame": context.cumulative_pass_nr(),
        "pointer": context.pointer_latest_pos().map(|at| [f64::from(at.x) * scale, f64::from(at.y) * scale]),
            "inputs": probe.inputs,
        "typing": context.text_edit_focused(),
        "settled": workspace.is_settled(),
        "frame_ms": workspace.frame_time.as_secs_f64() * 1e3,
        "camera": workspace.view.camera,
        "shown": workspace.shown(),
        "selection": workspace.selection,
        "pins": state.framework().pins().len(),
        "vertex_count": state.positions().len(),
        "vertices": state.positions().iter().take(MOST_VERTICES).map(pixel).collect::<Vec<_>>(),
        "ghost": stage.ghost.as_ref().and_then(|ghost| pixel(&ghost.1)),
        "widgets": widgets,
    });
    let draft = probe.path.with_extension("draft");
    _ = std::fs::write(&draft, report.to_string()).and_then(|()| std::fs::rename(draft, &probe.path));
}
