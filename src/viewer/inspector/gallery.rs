//! The gallery: shapes as thumbnails, to sort, visit, keep, export and find the way to.

mod state_map;
mod thumbnails;

use self::state_map::{Choice, StateMap};
use self::thumbnails::{Grid, Thumbnails};
use super::tabs::{ShowTab, Tab};
use crate::viewer::controls::commands::{Command, Run, local_keys};
use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::theme;
use crate::viewer::controls::widgets;
use crate::viewer::files::requests::{AskPath, Purpose};
use crate::viewer::runtime::derived::{Derived, Same, Stream};
use crate::viewer::runtime::frame::{Reply, Respond};
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::insight::Insight;
use crate::viewer::session::reels::MakeReel;
use crate::viewer::view::extras::OtherShapes;
use crate::viewer::view::shown::Shown;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::Embedding;
use isomarch::front::document::Feature;
use isomarch::front::document::explore::gallery::{self, Entry, Pick, SAMPLE};
use isomarch::front::document::explore::reel::Reel;
use isomarch::front::document::{Edit, State};
use isomarch::front::geometry::{Point, farthest_apart};
use isomarch::front::use_cases::paths::path;
use isomarch::{Completeness, Framework};
use std::sync::Arc;

/// Gathering stops after this long, with what it has.
const GATHER_BUDGET: u64 = 20 * isomarch::front::work::BILLION;

#[derive(Clone, Copy, Default, PartialEq)]
enum Sort {
    #[default]
    Energy,
    Target,
    /// From the shape that was on screen when this was chosen, so that the order holds while browsing.
    Current,
}

#[derive(Clone, Copy, PartialEq)]
enum Source {
    Picked(Pick),
    All,
    Kept,
}

impl Source {
    fn pick(self) -> Option<Pick> {
        if let Self::Picked(pick) = self { Some(pick) } else { None }
    }
}

const SOURCES: [(Source, &str, &str); 5] = [
    (
        Source::Picked(Pick::Varied),
        "Varied",
        "Embeddings that look different from each other, and do not cross if they can help it.",
    ),
    (Source::Picked(Pick::LeastBent), "Least bent", "The smoothest embeddings that are found."),
    (
        Source::Picked(Pick::Stable),
        "Stable",
        "States that a real one could rest in, and the barriers between them. Every rigid embedding is one, at no energy, and some are strained.",
    ),
    (Source::All, "All", "Every embedding, as far as the gallery holds."),
    (Source::Kept, "Kept", "The favourites that you kept. They are saved with the scene."),
];

/// The framework, where its held vertices are, and what is gathered.
type GatherKey = (Same<Framework>, Vec<[f32; 3]>, Option<Pick>);

#[derive(Resource, Default)]
pub struct Gallery {
    /// A request to go to the next (1) or the previous (-1) embedding.
    turn: isize,
    /// The user's choice, once they have made one.
    source: Option<Source>,
    /// Whether the next thumbnail that is clicked is where a path ends.
    is_choosing_end: bool,
    sort: Sort,
    origin: Vec<Point>,

    hide_mirrors: bool,

    found: Stream<GatherKey, Entry, Completeness>,
    /// How many of those the count has been told of.
    noted: usize,
    favourites: Derived<Vec<Same<[Point]>>, Vec<Entry>>,
    thumbnails: Thumbnails,
    map: StateMap,
}

/// What the gallery's buttons act on.
#[derive(SystemParam)]
pub struct Buttons<'w> {
    others: ResMut<'w, OtherShapes>,
    shown: Res<'w, Shown>,
    edits: MessageWriter<'w, EditRequest>,
    paths: MessageWriter<'w, AskPath>,
    reels: MessageWriter<'w, MakeReel>,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Gallery>().add_systems(Respond, obey.in_set(Reply::Commands));
}

fn obey(mut runs: MessageReader<Run>, mut gallery: ResMut<Gallery>, mut tabs: MessageWriter<ShowTab>) {
    for Run(command) in runs.read() {
        gallery.turn = match command {
            Command::Next => 1,
            Command::Previous => -1,
            _ => continue,
        };
        tabs.write(ShowTab(Tab::Embeddings));
    }
}

impl Gallery {
    /// Whether a key has asked for another embedding, which the gallery must be on show to give.
    pub fn is_turning(&self) -> bool {
        self.turn != 0
    }

    /// The entries to show, in order, with their numbers, and how many there are before filtering.
    fn entries(&mut self, state: &Arc<State>, source: Source) -> ((Vec<usize>, Vec<Entry>), usize) {
        let mut entries = if source == Source::Kept { self.kept(state) } else { self.gathered(state, source.pick()) };
        let all = entries.len();
        // A shape's number is its rank by energy, however the gallery is sorted or filtered.
        gallery::rank(&mut entries, source.pick());
        // Of each pair, the one that is hidden is never the shape on screen.
        let is_own = |entry: &&Entry| state.framework().is_same_shape(entry.shape.positions(), state.positions());
        let shows_mirrors = entries.iter().find(is_own).is_some_and(|own| own.is_mirror);
        let is_hidden =
            |entry: &Entry| self.hide_mirrors && state.buckling.is_none() && entry.is_mirror != shows_mirrors;
        let mut shown: Vec<(usize, Entry)> = (1..).zip(entries).filter(|(_, entry)| !is_hidden(entry)).collect();
        // The bits of a non-negative f64 sort as the number does.
        shown.sort_by_cached_key(|(_, entry)| self.measure(entry).to_bits());
        (shown.into_iter().unzip(), all)
    }

    fn kept(&mut self, state: &Arc<State>) -> Vec<Entry> {
        let key = state.scene.favourites.iter().map(|shape| Same(shape.shared())).collect();
        let subject = state.clone();
        let described = self.favourites.get(key, move |_| {
            let describe =
                |shape: &Embedding| Entry::new(&subject.plan, subject.scene.target.as_deref(), shape.clone());
            subject.scene.favourites.iter().map(describe).collect()
        });
        described.map(Arc::unwrap_or_clone).unwrap_or_default()
    }

    fn gathered(&mut self, state: &Arc<State>, pick: Option<Pick>) -> Vec<Entry> {
        /// Held vertices are rounded to this many parts of an edge, so that rounding error starts no new search.
        const PARTS: f64 = 1e3;
        let coarse =
            |position: Point| (position / state.framework().mean_length() * PARTS).map(f64::round).cast::<f32>().into();
        let held = state.plan.anchors().iter().take(3).map(|anchor| coarse(anchor.1)).collect();
        let most = room(state, pick);
        let subject = state.clone();
        let first = self.found.items.first().map(|entry| Same(entry.shape.shared()));
        self.found.follow((Same::of(state.framework()), held, pick), move |control, feed| {
            gallery::gather(&subject, pick, most, &control.budgeted(GATHER_BUDGET), &mut |entry| feed.push(entry))
        });
        // A new search starts the list again.
        if first != self.found.items.first().map(|entry| Same(entry.shape.shared())) {
            self.noted = 0;
        }
        self.found.items.clone()
    }

    /// Whether the search stopped for want of room.
    fn is_full(&self, state: &State, source: Source) -> bool {
        source != Source::Kept && self.found.items.len() >= room(state, source.pick())
    }

    fn measure(&self, entry: &Entry) -> f64 {
        match self.sort {
            Sort::Energy => 0.0,
            Sort::Target => entry.target_distance.unwrap_or(0.0),
            Sort::Current => farthest_apart(entry.shape.positions(), &self.origin),
        }
    }

    /// Gives the source that is chosen. A grown sheet has only its stable states to list.
    fn choose_source(&mut self, ui: &mut Ui, state: &State) -> Source {
        let applies = |source: Source| match source {
            Source::Kept => true,
            Source::Picked(_) if !state.framework().offers(Feature::Picks) => false,
            Source::Picked(Pick::Stable) => true,
            _ => state.buckling.is_none(),
        };
        let offered: Vec<_> = SOURCES.into_iter().filter(|source| applies(source.0)).collect();
        let current = self.source.filter(|&source| applies(source)).unwrap_or(offered[0].0);
        let clicked = widgets::segments(ui, Some(current), &offered);
        self.source = clicked.or(self.source);
        clicked.unwrap_or(current)
    }

    fn sort_menu(&mut self, ui: &mut Ui, state: &State) {
        let sorts = [
            (Sort::Energy, "Energy", "By elastic energy. Embeddings have none, and go by their bending."),
            (Sort::Current, "Nearness", "By distance from the shape now on screen."),
            (Sort::Target, "Target", "By distance from the target."),
        ];
        for (sort, label, tip) in sorts.into_iter().take(2 + usize::from(state.scene.target.is_some())) {
            if ui.radio(self.sort == sort, label).on_hover_text(tip).clicked() {
                self.sort = sort;
                self.origin = state.positions().to_vec();
            }
        }
        if state.buckling.is_none() {
            ui.separator();
            ui.checkbox(&mut self.hide_mirrors, "Hide mirror images").on_hover_text("Show one of each pair.");
        }
    }

    fn path_row(&mut self, ui: &mut Ui, state: &State, has_others: bool) {
        self.is_choosing_end &= has_others && !ui.input(|input| input.key_pressed(egui::Key::Escape));
        ui.horizontal(|ui| {
            let button = ui.add_enabled(has_others, egui::Button::new("Path to…").selected(self.is_choosing_end));
            let tip = "Find the easiest way from the shape on screen to one that you pick, and its barrier.";
            self.is_choosing_end ^=
                button.on_hover_text(tip).on_disabled_hover_text("It needs another shape.").clicked();
            ui.menu_button("Sort and hide", |ui| self.sort_menu(ui, state));
        });
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    mut insight: ResMut<Insight>,
    viewpoint: Res<Viewpoint>,
    settings: Res<Settings>,
    mut gallery: ResMut<Gallery>,
    mut buttons: Buttons,
) {
    let state = document.state();
    if state.buckling.is_none() && insight.count.is_none() {
        return;
    }
    if state.buckling.is_none() && insight.count().is_some_and(|count| count.is_infinite()) {
        widgets::hint(ui, "A mesh that moves has no list of shapes. Follow its motion in the Rigidity tab.");
        return;
    }
    let source = gallery.choose_source(ui, state);
    let ((numbers, entries), all) = gallery.entries(state, source);
    if source != Source::Kept {
        let noted = std::mem::replace(&mut gallery.noted, all);
        insight.note_shapes(state, gallery.found.items[noted..].iter().map(|entry| entry.shape.shared()));
    }
    let current = entries
        .iter()
        .position(|entry| state.framework().is_same_shape(entry.shape.positions(), buttons.shown.shape.positions()));
    if source == Source::Picked(Pick::Stable) && StateMap::suits(state) {
        let is_complete = gallery.found.end.running().is_none();
        match gallery.map.show(ui, state, is_complete.then_some((&numbers, &entries))) {
            Some(Choice::State(shape)) => _ = buttons.edits.write(EditRequest::Once(Edit::Visit(shape))),
            Some(Choice::Way(way)) => {
                _ = buttons.reels.write(MakeReel::new("Playing", move |_, _| Ok(Reel::transition(way.clone()))))
            }
            None => {}
        }
    }
    let turn = std::mem::take(&mut gallery.turn) + button_row(ui, state, &entries, &gallery.thumbnails, &mut buttons);
    if state.framework().offers(Feature::Picks) {
        gallery.path_row(ui, state, entries.len() > usize::from(current.is_some()));
    }
    let turned = (turn != 0 && !entries.is_empty())
        .then(|| current.map_or(0, |at| (at as isize + turn).rem_euclid(entries.len() as isize) as usize));

    match gallery.found.end.running().filter(|_| source != Source::Kept) {
        _ if gallery.is_choosing_end => {
            _ = ui.label(egui::RichText::new("Click the shape to go to.").size(12.0).color(theme::accent(ui)))
        }
        Some(control) if widgets::progress(ui, &format!("{all} so far"), control, "Stop") => control.cancel(),
        Some(_) => {}
        None if source == Source::Kept && all == 0 => {
            _ = widgets::hint(ui, "Nothing is kept yet. Keep adds the shape on screen.")
        }
        None => _ = widgets::hint(ui, key(&entries, all, gallery.is_full(state, source))),
    }
    let camera = viewpoint.camera.unwrap_or_default();
    let grid = Grid {
        state,
        entries: &entries,
        numbers: &numbers,
        current,
        reveal: turned,
        camera,
        palette: settings.palette(),
    };
    match (gallery.thumbnails.show(ui, &grid), turned) {
        (Some(index), _) if gallery.is_choosing_end => {
            gallery.is_choosing_end = false;
            buttons.reels.write(path_to(entries[index].shape.clone()));
        }
        (Some(index), _) | (None, Some(index)) => {
            _ = buttons.edits.write(EditRequest::Once(Edit::Visit(entries[index].shape.clone())))
        }
        (None, None) => {}
    }
}

fn key(shown: &[Entry], all: usize, is_full: bool) -> String {
    let crossing = if shown.iter().any(|entry| entry.self_intersects) { "; ×\u{a0}crosses itself" } else { "" };
    let amount = match shown.len() {
        some if is_full => format!("the first {some}"),
        some => format!("{some} of the {all}"),
    };
    format!("Showing {amount}. Purple is what differs{crossing}.")
}

fn room(state: &State, pick: Option<Pick>) -> usize {
    let capacity = gallery::capacity(state.framework());
    if pick.is_none() { capacity } else { capacity.min(SAMPLE) }
}

fn path_to(end: Embedding) -> MakeReel {
    MakeReel::new("Finding the way", move |state, control| {
        let way = path(state.framework(), &state.shape, &end, control);
        way.map(|way| Reel::transition(way.into())).map_err(|why| format!("No path: {why}."))
    })
}

/// Gives how far the user turned.
fn button_row(ui: &mut Ui, state: &State, entries: &[Entry], thumbnails: &Thumbnails, buttons: &mut Buttons) -> isize {
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        ui.spacing_mut().button_padding.x = 7.0;
        let [back, on] = [("←", Command::Previous), ("→", Command::Next)].map(|(label, command)| {
            let tip = format!("{} ({})", command.label(), command.keys(ui.ctx()));
            ui.button(label).on_hover_text(tip).clicked()
        });
        let kept = state.favourite_index(state.positions()).is_some();
        if ui
            .add_enabled(state.is_embedding() || state.is_strained(), egui::Button::new("★ Keep").selected(kept))
            .on_disabled_hover_text("Only a shape that is at rest can be kept.")
            .on_hover_text("Keep the shape on screen as a favourite, saved with the scene.")
            .clicked()
        {
            buttons.edits.write(EditRequest::Once(Edit::Favourite(state.shape.clone())));
        }
        let compared = &mut buttons.others.compared;
        if ui
            .add(egui::Button::new("Overlay").selected(compared.is_some()))
            .on_hover_text("Leave this shape as a ghost, then pick another to compare it with.")
            .clicked()
        {
            *compared = compared.is_none().then(|| state.shape.shared());
        }
        let marked: Vec<Entry> = entries.iter().filter(|entry| thumbnails.is_marked(entry)).cloned().collect();
        let label = if marked.is_empty() { "Export all…".into() } else { format!("Export {}…", marked.len()) };
        let export = ui.add_enabled(!entries.is_empty(), egui::Button::new(label));
        let tip = local_keys("Write a file for each, and a CSV index. Ctrl+click thumbnails to export only some.");
        if export.on_hover_text(tip).clicked() {
            buttons.paths.write(AskPath(Purpose::Album(if marked.is_empty() { entries.to_vec() } else { marked })));
        }
        isize::from(on) - isize::from(back)
    });
    row.inner
}
