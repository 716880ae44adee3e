//! The gallery: shapes as thumbnails, to visit, compare, keep, export and find the way to.

pub mod design;
pub mod source;
mod state_map;
mod thumbnails;

use self::design::Designer;
use self::source::{Gatherer, Source};
use self::state_map::{Choice, StateMap};
use self::thumbnails::{Grid, Thumbnails, Wish};
use super::tabs::{ShowTab, Tab};
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::controls::notices::Notice;
use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::widgets;
use crate::viewer::files::requests::{AskPath, Purpose};
use crate::viewer::runtime::frame::{Reply, Respond};
use crate::viewer::session::actions::Actions;
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::session::document::{Changed, OpenDocument, Opened};
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::insight::Insight;
use crate::viewer::session::reels::MakeReel;
use crate::viewer::view::extras::OtherShapes;
use crate::viewer::view::shown::Shown;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::Ui;
use isomarch::front::document::explore::gallery::{self, Entry};
use isomarch::front::document::explore::reel::Reel;
use isomarch::front::document::{Edit, Feature, State};
use isomarch::front::geometry::{Point, farthest_apart};
use isomarch::{Count, Embedding};

#[derive(Clone, Copy, Default, PartialEq)]
enum Sort {
    #[default]
    Energy,
    Target,
    /// From the shape that was on screen when this was chosen, so that the order holds while browsing.
    Current,
}

#[derive(Resource, Default)]
pub struct Gallery {
    /// A command that waits for the gallery to be on show.
    pending: Option<Command>,
    pub chosen: Option<Source>,
    sort: Sort,
    origin: Vec<Point>,
    shows_mirrors: bool,
    gatherer: Gatherer,
    thumbnails: Thumbnails,
    map: StateMap,
}

/// The entries on show, in order.
#[derive(Default)]
struct Shelf {
    entries: Vec<Entry>,
    /// A shape's number is its rank by energy, however the gallery is sorted. Its mirror image has the same, with a prime.
    numbers: Vec<usize>,
    labels: Vec<String>,
}

/// What a click on a thumbnail acts on.
#[derive(SystemParam)]
pub struct Outlets<'w> {
    others: ResMut<'w, OtherShapes>,
    shown: Res<'w, Shown>,
    edits: MessageWriter<'w, EditRequest>,
    paths: MessageWriter<'w, AskPath>,
    designer: Designer<'w>,
    reels: MessageWriter<'w, MakeReel>,
    notices: MessageWriter<'w, Notice>,
}

impl Outlets<'_> {
    fn grant(&mut self, wish: Wish, shape: Embedding) {
        match wish {
            Wish::Visit => _ = self.edits.write(EditRequest::Once(Edit::Visit(shape))),
            Wish::Keep => _ = self.edits.write(EditRequest::Once(Edit::Favourite(shape))),
            Wish::DropSketch => _ = self.edits.write(EditRequest::Once(Edit::Sketch(shape.shared()))),
            Wish::Compare => self.others.beside = Some(shape),
            Wish::Path => _ = self.reels.write(MakeReel::path_to(shape)),
        }
    }

    fn export(&mut self, entries: Vec<Entry>) {
        match entries.is_empty() {
            true => _ = self.notices.write(Notice::info("The gallery has no shapes to export.")),
            false => _ = self.paths.write(AskPath(Purpose::Album(entries))),
        }
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Gallery>().add_plugins(design::plugin);
    app.add_systems(Respond, (obey.in_set(Reply::Commands), reveal_kept.in_set(Reply::Follow)));
}

fn obey(mut runs: MessageReader<Run>, mut gallery: ResMut<Gallery>, mut tabs: MessageWriter<ShowTab>) {
    for Run(command) in runs.read() {
        match command {
            Command::Next | Command::Previous | Command::ExportShapes => gallery.pending = Some(*command),
            // Its progress is shown there.
            Command::Prove => {}
            _ => continue,
        }
        tabs.write(ShowTab(Tab::Shapes));
    }
}

/// A new sketch is not on screen, so its thumbnail is the only sign of it. A scene that comes with several shapes is about them.
fn reveal_kept(
    mut changes: MessageReader<Changed>,
    mut opened: MessageReader<Opened>,
    document: Res<OpenDocument>,
    mut gallery: ResMut<Gallery>,
    mut tabs: MessageWriter<ShowTab>,
) {
    if opened.read().count() > 0 {
        let has_several = document.state().scene.kept_shapes().len() > 1;
        gallery.chosen =
            if has_several { Some(Source::Kept) } else { gallery.chosen.filter(|&source| source != Source::Kept) };
    }
    if changes.read().any(|change| change.now.scene.sketches.len() > change.before.scene.sketches.len()) {
        gallery.chosen = Some(Source::Kept);
        tabs.write(ShowTab(Tab::Shapes));
    }
}

impl Gallery {
    /// Whether a command needs the gallery to be on show.
    pub fn is_wanted(&self) -> bool {
        self.pending.is_some()
    }

    pub fn source(&self, state: &State) -> Source {
        let chosen = Source::offered(state).find(|&source| Some(source) == self.chosen);
        chosen.or(Source::offered(state).next()).unwrap_or(Source::Kept)
    }

    fn arrange(&self, state: &State, source: Source, mut entries: Vec<Entry>, own: &Embedding) -> Shelf {
        // Kept shapes stay in their order, by which a design numbers them.
        if source != Source::Kept {
            gallery::rank(&mut entries, source.pick());
        }
        let firsts = match source.pairs_mirrors() {
            true => gallery::twins(state.framework(), &entries),
            false => (0..entries.len()).collect(),
        };
        // Of each pair, the one that is hidden is never the shape on screen.
        let on_screen =
            entries.iter().position(|entry| state.framework().is_same_shape(entry.shape.positions(), own.positions()));
        let stands_for = |first: usize| on_screen.filter(|&own| firsts[own] == first).unwrap_or(first);
        let mut numbers: Vec<usize> = Vec::new();
        let mut count = 0;
        for (index, &first) in firsts.iter().enumerate() {
            count += usize::from(first == index);
            numbers.push(if first == index { count } else { numbers[first] });
        }
        let mut shown: Vec<usize> =
            (0..entries.len()).filter(|&index| self.shows_mirrors || stands_for(firsts[index]) == index).collect();
        // The bits of a non-negative f64 sort as the number does.
        shown.sort_by_cached_key(|&index| (self.measure(&entries[firsts[index]]).to_bits(), numbers[index]));
        let label = |index: usize| format!("{}{}", numbers[index], if firsts[index] == index { "" } else { "′" });
        Shelf {
            labels: shown.iter().map(|&index| label(index)).collect(),
            numbers: shown.iter().map(|&index| numbers[index]).collect(),
            entries: shown.iter().map(|&index| entries[index].clone()).collect(),
        }
    }

    fn measure(&self, entry: &Entry) -> f64 {
        match self.sort {
            Sort::Energy => 0.0,
            Sort::Target => entry.target_distance.unwrap_or(0.0),
            Sort::Current => farthest_apart(entry.shape.positions(), &self.origin),
        }
    }
}

/// The gallery's part of the Options menu.
pub fn options(InMut(ui): InMut<Ui>, document: Res<OpenDocument>, mut gallery: ResMut<Gallery>, mut actions: Actions) {
    let state = document.state();
    ui.weak("Order by");
    let sorts = [
        (
            Sort::Energy,
            "Energy and bending",
            "By elastic energy. Shapes that keep their lengths have none, and go by their bending.",
        ),
        (Sort::Current, "Nearness to this shape", "By distance from the shape now on screen."),
        (Sort::Target, "Nearness to the target", "By distance from the surface that the lengths were measured on."),
    ];
    for (sort, label, tip) in sorts.into_iter().take(2 + usize::from(state.scene.target.is_some())) {
        if ui.radio(gallery.sort == sort, label).on_hover_text(tip).clicked() {
            gallery.sort = sort;
            gallery.origin = state.positions().to_vec();
        }
    }
    ui.separator();
    if gallery.source(state).pairs_mirrors() {
        let tip = "Give each mirror image a thumbnail of its own. That of a closed surface is the surface inside out.";
        ui.checkbox(&mut gallery.shows_mirrors, "Show mirror images").on_hover_text(tip);
    }
    actions.entry(ui, Command::ExportShapes, Command::ExportShapes.label());
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    mut insight: ResMut<Insight>,
    viewpoint: Res<Viewpoint>,
    settings: Res<Settings>,
    gallery: ResMut<Gallery>,
    mut outlets: Outlets,
) {
    let state = document.state();
    let gallery = gallery.into_inner();
    let source = gallery.source(state);
    let needs_count = state.buckling.is_none() && source != Source::Kept;
    // Only the count tells whether there is a list at all. A mesh that is too large to count unasked is taken to have one.
    if needs_count && insight.count.is_none() && (insight.counting().is_some() && insight.times_asked() == 0) {
        ui.weak("Counting…");
        return;
    }
    if needs_count && insight.count().is_some_and(Count::is_infinite) {
        gallery.pending = None;
        widgets::hint(ui, "A mesh that moves has no list of shapes. Drag a vertex, and keep the ones that you like.");
        return;
    }
    let found = gallery.gatherer.entries(state, source);
    let all = found.len();
    if source != Source::Kept {
        insight.note_shapes(state, gallery.gatherer.news().iter().map(|entry| entry.shape.shared()));
    }
    let own = outlets.shown.shape.clone();
    let Shelf { entries, numbers, labels } = gallery.arrange(state, source, found, &own);
    let current =
        entries.iter().position(|entry| state.framework().is_same_shape(entry.shape.positions(), own.positions()));
    let running = gallery.gatherer.running(source).cloned();
    if source == Source::STABLE && StateMap::suits(state) {
        match gallery.map.show(ui, state, running.is_none().then_some((&numbers, &entries))) {
            Some(Choice::State(shape)) => outlets.grant(Wish::Visit, shape),
            Some(Choice::Way(way)) => {
                _ = outlets.reels.write(MakeReel::new("Playing", move |_, _| Ok(Reel::transition(way.clone()))))
            }
            None => {}
        }
    }
    match &running {
        Some(control) if widgets::progress(ui, &format!("{all} so far"), control, "Stop") => control.cancel(),
        Some(_) => {}
        None => _ = widgets::hint(ui, key(&entries, all, source, gallery.gatherer.is_full(state, source))),
    }
    if source == Source::Kept && state.framework().offers(Feature::Making) {
        let marked = entries.iter().filter(|entry| gallery.thumbnails.is_marked(entry));
        let marked: Vec<_> = marked.map(|entry| entry.shape.shared()).collect();
        if outlets.designer.show(ui, state, &marked) {
            outlets.paths.write(AskPath(Purpose::Sketch));
        }
    }

    // An export waits for the whole list, and a turn for something to turn to.
    let is_ready =
        |command: &mut Command| running.is_none() || (*command != Command::ExportShapes && entries.len() > 1);
    let can_visit = |&index: &usize| !state.scene.sketches.contains(&entries[index].shape.shared());
    let step = |by: usize| {
        (0..entries.len())
            .map(|steps| current.map_or(steps, |at| at + (steps + 1) * by) % entries.len())
            .find(can_visit)
    };
    let turned = match gallery.pending.take_if(is_ready) {
        Some(Command::Next) => step(1),
        Some(Command::Previous) => step(entries.len().saturating_sub(1)),
        Some(_) => {
            let marked: Vec<Entry> =
                entries.iter().filter(|entry| gallery.thumbnails.is_marked(entry)).cloned().collect();
            outlets.export(if marked.is_empty() { entries.clone() } else { marked });
            None
        }
        None => None,
    };
    let camera = viewpoint.camera.unwrap_or_default();
    let grid = Grid {
        state,
        entries: &entries,
        labels: &labels,
        current,
        reveal: turned,
        camera,
        palette: settings.palette(),
    };
    if let Some((index, wish)) = gallery.thumbnails.show(ui, &grid).or(turned.map(|index| (index, Wish::Visit))) {
        outlets.grant(wish, entries[index].shape.clone());
    }
}

fn key(shown: &[Entry], all: usize, source: Source, is_full: bool) -> String {
    let amount = match all {
        0 if source == Source::Kept => {
            return "Nothing is kept yet. S keeps the shape on screen, even while you pull it.".into();
        }
        0 => return "No shape was found.".into(),
        1 => "1 shape".into(),
        _ if is_full => format!("The first {all} shapes"),
        _ => format!("{all} shapes"),
    };
    let paired =
        if shown.len() < all { format!(", shown as {} with mirror images paired", shown.len()) } else { String::new() };
    let crossing = if shown.iter().any(|entry| entry.self_intersects) { ", and ×\u{a0}crosses itself" } else { "" };
    format!("{amount}{paired}. Purple differs{crossing}. Right-click for more.")
}
