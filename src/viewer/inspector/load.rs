//! The Load tab: force against displacement, drawn as it is found, and what happens along it.

mod curve;
mod setup;

use super::tabs::{ShowTab, Tab};
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::widgets;
use crate::viewer::files::requests::{AskPath, Purpose};
use crate::viewer::runtime::derived::{Same, Stream};
use crate::viewer::runtime::frame::{Reply, Respond};
use crate::viewer::session::actions::Actions;
use crate::viewer::session::document::{OpenDocument, Opened};
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::playback::{PlayReel, Playback};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};
use isomarch::front::document::explore::reel::Reel;
use isomarch::front::document::{Edit, Refusal, State};
use isomarch::front::model::EdgeId;
use isomarch::front::use_cases::loading::{self, Loaded};
use isomarch::front::use_cases::types::LoadPath;
use isomarch::front::wording::loading as words;
use isomarch::{CriticalKind, LoadOptions, Loading};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How often the curve so far is sent to be drawn.
const GLIMPSE: Duration = Duration::from_millis(150);
/// So many critical points are listed. The curve marks them all.
const LISTED: usize = 5;

struct Followed {
    loaded: Arc<Loaded>,
    reel: Arc<Reel>,
}

#[derive(Resource, Default)]
pub struct LoadTab {
    options: LoadOptions,
    followed: Stream<(Same<State>, LoadOptions), LoadPath, Result<Followed, Refusal>>,
}

/// What the tab's controls act on.
#[derive(SystemParam)]
pub struct Controls<'w> {
    playback: ResMut<'w, Playback>,
    edits: MessageWriter<'w, EditRequest>,
    paths: MessageWriter<'w, AskPath>,
    reels: MessageWriter<'w, PlayReel>,
    actions: Actions<'w>,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<LoadTab>().add_systems(Respond, follow.in_set(Reply::Follow));
}

/// A force is put on to see what it does, so the tab opens with it, and with a scene that says how far to load.
fn follow(
    mut runs: MessageReader<Run>,
    mut opened: MessageReader<Opened>,
    document: Res<OpenDocument>,
    mut tab: ResMut<LoadTab>,
    mut tabs: MessageWriter<ShowTab>,
) {
    let is_new = opened.read().count() > 0;
    if is_new {
        *tab = LoadTab::default();
    }
    let is_loaded = is_new && !document.state().framework().mechanics().loads.is_empty();
    if runs.read().filter(|run| run.0 == Command::Force).count() > 0 || is_loaded {
        tabs.write(ShowTab(Tab::Load));
    }
}

impl LoadTab {
    fn follow(&mut self, state: &Arc<State>) -> Option<Arc<Result<Followed, Refusal>>> {
        let is_press = matches!(state.framework().mechanics().loading, Some(Loading::Press(_)));
        let options = if is_press { LoadOptions::default() } else { self.options };
        let subject = state.clone();
        let end = self.followed.follow((Same::of(state), options), move |control, feed| {
            let mut sent = Instant::now();
            let loaded = loading::load(&subject, &options, control, &mut |path| {
                if sent.elapsed() > GLIMPSE {
                    feed.push(path.clone());
                    sent = Instant::now();
                }
            })?;
            Ok(Followed { reel: loaded.reel().into(), loaded: loaded.into() })
        });
        let outdated = self.followed.items.len().saturating_sub(1);
        self.followed.items.drain(..outdated);
        end
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    settings: Res<Settings>,
    mut tab: ResMut<LoadTab>,
    mut controls: Controls,
) {
    let state = document.state();
    let mechanics = state.framework().mechanics();
    let is_loaded = !mechanics.loads.is_empty() || mechanics.gravity.is_some();
    let end = is_loaded.then(|| tab.follow(state)).flatten();
    let followed = end.as_deref().and_then(|end| end.as_ref().ok());
    let is_shown = |followed: &Followed| {
        controls.playback.player.as_ref().is_some_and(|own| Arc::ptr_eq(&own.reel, &followed.reel))
    };
    let frame =
        followed.filter(|followed| is_shown(followed)).and(controls.playback.player.as_ref()).map(|own| own.frame);

    let mut changed = mechanics.clone();
    ui.horizontal(|ui| {
        widgets::options_menu(ui, "Material", |ui| setup::material(ui, state, &mut changed));
        if is_loaded {
            widgets::options_menu(ui, "Forces", |ui| setup::forces(ui, state, &mut changed));
        }
        if let Some(followed) = followed {
            ui.menu_button("Export curve", |ui| controls.exports(ui, followed, frame));
        }
    });
    if is_loaded {
        setup::goal(ui, state, followed.map(|followed| followed.loaded.path.loading), &mut changed);
    } else {
        widgets::hint(
            ui,
            "Right-click a vertex and choose Add a force, to see what the structure bears and where it snaps.",
        );
    }
    if changed != *mechanics {
        controls.edits.write(EditRequest::Live(Edit::Mechanics(changed.into())));
    }

    match end.as_deref() {
        Some(Ok(followed)) => controls.result(ui, followed, frame, &settings),
        Some(Err(why)) => _ = ui.colored_label(ui.visuals().warn_fg_color, why.to_string()),
        None if is_loaded => {
            if let Some(control) = tab.followed.end.running()
                && widgets::progress(ui, "Loading", control, "Stop")
            {
                control.cancel();
            }
            curve::show(ui, tab.followed.items.last(), None, state.scene.units(), settings.palette());
        }
        None => {}
    }
    if is_loaded && !matches!(mechanics.loading, Some(Loading::Press(_))) {
        controls.critical_points(ui, state, followed, &mut tab.options);
    }
    if let Some(followed) = followed {
        followed.loaded.remarks.iter().for_each(|remark| _ = widgets::hint(ui, remark));
    }
}

impl Controls<'_> {
    fn exports(&mut self, ui: &mut Ui, followed: &Followed, frame: Option<usize>) {
        let loaded = || followed.loaded.clone();
        let path = &followed.loaded.path;
        let frame = frame.or(path.peak()).unwrap_or(path.frames.len() - 1);
        for (label, purpose) in [
            ("Curve, as CSV or SVG…".into(), Purpose::Curve(loaded())),
            (format!("Bar forces and reactions of frame {frame}…"), Purpose::Forces(loaded(), frame)),
            ("Frames, as OBJ…".into(), Purpose::LoadFrames(loaded())),
            ("Model, for OpenSees…".into(), Purpose::OpenSees(loaded())),
        ] {
            if ui.button(label).clicked() {
                self.paths.write(AskPath(purpose));
            }
        }
        if ui.button("Film, as GIF or glTF…").clicked() {
            self.playback.show_frame(followed.reel.clone(), frame);
            self.actions.run(Command::ExportFilm);
        }
    }

    fn result(&mut self, ui: &mut Ui, followed: &Followed, frame: Option<usize>, settings: &Settings) {
        let Loaded { path, scene, .. } = &*followed.loaded;
        let units = scene.units();
        let residual = format!("Every frame is in balance to {:.1e} {}", path.largest_residual(), units.force);
        ui.add(egui::Label::new(RichText::new(followed.loaded.summary()).size(14.0)).wrap()).on_hover_text(residual);
        if let Some(why) = followed.loaded.halt() {
            ui.colored_label(ui.visuals().warn_fg_color, why);
        }
        if let Some(frame) = curve::show(ui, Some(path), frame, units, settings.palette()) {
            self.playback.show_frame(followed.reel.clone(), frame);
        }
        let Some(frame) = frame.map(|frame| &path.frames[frame]) else {
            let ways = if path.jumps.is_empty() { "" } else { " Blue is the way there, and orange the way back." };
            widgets::hint(ui, format!("Click or drag along the curve, and the shape follows.{ways}"));
            return;
        };
        ui.label(widgets::capitalised(&words::frame(frame, units)));
        let titles = [("Most tension", "It is red in the view."), ("Most compression", "It is blue in the view.")];
        for ((title, tip), extreme) in titles.into_iter().zip(loading::extremes(path, frame)) {
            let text = |(edge, tension): (EdgeId, f64)| {
                format!(
                    "{} in {}",
                    units.force(tension.abs()),
                    path.framework.names().edge(path.framework.edges()[edge].ends)
                )
            };
            widgets::fact(ui, title, extreme.map_or("none".into(), text), tip);
        }
        let largest = path.reactions(frame).into_iter().max_by(|one, other| one.1.norm().total_cmp(&other.1.norm()));
        if let Some((vertex, force)) = largest {
            let text = format!("{} at {}", units.force(force.norm()), path.framework.names().of(vertex));
            widgets::fact(ui, "Largest reaction", text, "The force that a pin or a roller bears.");
        }
    }

    fn critical_points(&mut self, ui: &mut Ui, state: &State, followed: Option<&Followed>, options: &mut LoadOptions) {
        let has_any = followed.is_some_and(|followed| !followed.loaded.path.critical.is_empty());
        if !has_any && options.imperfection.is_none() {
            return;
        }
        widgets::section(
            ui,
            "Critical points",
            "At a limit the structure snaps. At a bifurcation it buckles onto another path.",
        );
        setup::imperfection(ui, state, &mut options.imperfection);
        let Some(Followed { loaded, reel }) = followed else { return };
        let path = &loaded.path;
        let mut bifurcations = 0;
        for point in path.critical.iter().take(LISTED) {
            ui.horizontal(|ui| {
                if ui.link(words::critical(path, point, loaded.scene.units())).clicked() {
                    self.playback.show_frame(reel.clone(), point.frame);
                }
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    if ui.small_button("Mode").on_hover_text("Rock the shape along the way that it gives.").clicked() {
                        self.reels.write(PlayReel(Reel::mode(path, point).into()));
                    }
                    bifurcations += usize::from(point.kind == CriticalKind::Bifurcation);
                    let is_taken = path.branched_at == Some(point.frame);
                    if point.kind == CriticalKind::Bifurcation
                        && path.branched_at.is_none_or(|frame| point.frame <= frame)
                    {
                        let button = ui.add(egui::Button::new("Branch").small().selected(is_taken));
                        if button.on_hover_text("Follow the buckled path from here.").clicked() {
                            options.branch = (!is_taken).then_some(bifurcations);
                        }
                    }
                });
            });
        }
        if path.critical.len() > LISTED {
            widgets::hint(ui, format!("And {} more, which the exported curve lists.", path.critical.len() - LISTED));
        }
    }
}
