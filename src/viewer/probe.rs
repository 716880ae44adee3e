//! For window tests: with `ISOMARCH_PROBE=FILE`, each frame writes where the widgets and vertices are, so that a test
//! can aim real clicks and wait for conditions. It only reports; nothing can be driven through it.

use super::runtime::frame::{EachFrame, Step};
use super::runtime::tasks::Tasks;
use super::session::camera::Viewpoint;
use super::session::camera::glide::Gliding;
use super::session::editor::Editor;
use super::session::pulling::Pulling;
use super::session::selection::Selection;
use super::session::snapping::Snapping;
use super::view::pointer::ring::FlipRing;
use super::view::stage::OnScreen;
use crate::viewer::controls::notices::Noticeboard;
use crate::viewer::runtime::jobs;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::Event;
use bevy_egui::{EguiContext, EguiInput, EguiOutput};
use serde_json::json;
use std::path::PathBuf;
use std::time::{Duration, Instant};

#[derive(Resource)]
struct Probe {
    path: PathBuf,
    /// Presses and releases so far.
    inputs: usize,
    /// When our systems began this frame, and how long they took.
    began: Instant,
    frame_time: Duration,
    /// How many jobs had been started when this frame began, if none of them was still running.
    jobs: Option<usize>,
}

/// The work that a test may be waiting for.
#[derive(SystemParam)]
struct Work<'w> {
    editor: Res<'w, Editor>,
    tasks: Res<'w, Tasks>,
    notices: Res<'w, Noticeboard>,
    pulling: Res<'w, Pulling>,
    snapping: Res<'w, Snapping>,
    gliding: Res<'w, Gliding>,
}

pub fn plugin(app: &mut App) {
    if let Some(path) = std::env::var_os("ISOMARCH_PROBE") {
        app.insert_resource(Probe {
            path: path.into(),
            inputs: 0,
            began: Instant::now(),
            frame_time: Duration::ZERO,
            jobs: None,
        });
        app.add_systems(Update, count_inputs).add_systems(Last, report);
        app.add_systems(EachFrame, (start_clock.before(Step::Begin), stop_clock.after(Step::End)));
    }
}

fn start_clock(mut probe: ResMut<Probe>) {
    probe.began = Instant::now();
    probe.jobs = jobs::all_ended();
}

fn stop_clock(mut probe: ResMut<Probe>) {
    probe.frame_time = probe.began.elapsed();
}

fn count_inputs(mut probe: ResMut<Probe>, input: Single<&EguiInput>) {
    probe.inputs +=
        input.events.iter().filter(|event| matches!(event, Event::Key { .. } | Event::PointerButton { .. })).count();
}

fn report(
    probe: Res<Probe>,
    screen: OnScreen,
    work: Work,
    viewpoint: Res<Viewpoint>,
    selection: Res<Selection>,
    ring: Res<FlipRing>,
    egui: Single<(&mut EguiContext, &EguiOutput)>,
) {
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
            let text = node.label().or(node.value())?;
            let role = format!("{:?}", node.role());
            Some(json!({ "text": text, "value": node.value(), "role": role, "rect": rect }))
        })
        .collect();
    let state = screen.state();
    let is_moving = work.pulling.hold.as_ref().is_some_and(|hold| !hold.is_still()) || work.snapping.frame.is_some();
    let settled = !is_moving
        && !work.editor.is_busy()
        && work.tasks.is_empty()
        && !viewpoint.reframe
        && work.gliding.0.is_none()
        && screen.stage.is_settled();
    let rect = viewpoint.rect;
    let is_pinned = |vertex: &usize| state.framework().is_pinned(*vertex);
    let pixel = |point: &_| viewpoint.on_screen(point).map(|at| [f64::from(at.x) * scale, f64::from(at.y) * scale]);
    let held = work.pulling.hold.as_ref().and_then(|hold| {
        let shape = &hold.frame.as_ref()?.0.shape;
        Some(json!({ "at": pixel(&shape.positions()[hold.vertex]), "length_error": shape.max_length_error() }))
    });
    let report = json!({
        "held": held,
        "frame": context.cumulative_pass_nr(),
        "pointer": context.pointer_latest_pos().map(|at| [f64::from(at.x) * scale, f64::from(at.y) * scale]),
        "inputs": probe.inputs,
        "typing": context.text_edit_focused(),
        "settled": settled,
        // Every result is on screen, so nothing will move or change until there is input.
        "idle": settled && probe.jobs.is_some() && probe.jobs == jobs::all_ended(),
        "news": work.notices.latest,
        "frame_ms": probe.frame_time.as_secs_f64() * 1e3,
        "camera": viewpoint.camera,
        "view": ([rect.left(), rect.top(), rect.right(), rect.bottom()].map(|edge| f64::from(edge) * scale)),
        "shown": screen.shown(),
        "selection": selection.0,
        "pins": state.framework().pins().len(),
        "pinned": (0..state.positions().len().min(MOST_VERTICES)).filter(is_pinned).collect::<Vec<_>>(),
        "vertex_count": state.positions().len(),
        "vertices": state.positions().iter().take(MOST_VERTICES).map(pixel).collect::<Vec<_>>(),
        "force_tails": state.force_tails(screen.shape()).iter().map(|tail| pixel(&tail.1)).collect::<Vec<_>>(),
        "ghost": ring.0.map(|(_, at)| [f64::from(at.x) * scale, f64::from(at.y) * scale]),
        "widgets": widgets,
    });
    let draft = probe.path.with_extension("draft");
    _ = std::fs::write(&draft, report.to_string()).and_then(|()| std::fs::rename(draft, &probe.path));
}
