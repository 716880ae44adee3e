//! A grid of small pictures of embeddings, drawn off the frame and only for those in sight.

use crate::viewer::controls::{theme, widgets};
use crate::viewer::runtime::derived::Same;
use crate::viewer::runtime::jobs::{Job, Pool};
use bevy_egui::egui::{self, Rect, Sense, Ui, vec2};
use isomarch::front::document::explore::gallery::Entry;
use isomarch::front::document::{Feature, State};
use isomarch::front::geometry::Point;
use isomarch::front::geometry::camera::Camera;
use isomarch::front::io::scene::Shape;
use isomarch::front::picture::Palette;
use isomarch::front::picture::figure::thumbnail::thumbnail;
use isomarch::front::picture::image::Image;
use isomarch::front::wording::loading::Units;
use isomarch::front::wording::solving::{percent, waves};
use std::sync::Arc;

/// In points. It is drawn a little larger than it is shown, which keeps it sharp in a wider panel.
const SIZE: [f32; 2] = [200.0, 160.0];
/// Several screenfuls, so that scrolling back draws nothing again.
const KEPT: usize = 80;
/// So many are drawn by one job, so that the first appear soon.
const BATCH: usize = 4;
const COLUMNS: usize = 2;
const GAP: f32 = 4.0;

/// The direction and colours that a thumbnail was drawn with, and the shape that it was tinted against.
type Look = ([f64; 2], &'static Palette, Same<[Point]>);

/// What the user wants done with a shape.
#[derive(Clone, Copy)]
pub enum Wish {
    Visit,
    Compare,
    Path,
    Keep,
    DropSketch,
}

/// What to lay out.
pub struct Grid<'a> {
    pub state: &'a Arc<State>,
    pub entries: &'a [Entry],
    /// What each entry is called.
    pub labels: &'a [String],
    /// The entry that is on screen.
    pub current: Option<usize>,
    /// An entry to scroll to.
    pub reveal: Option<usize>,
    pub camera: Camera,
    pub palette: &'static Palette,
}

#[derive(Default)]
pub struct Thumbnails {
    /// The shapes that the user has picked, for an export or a design.
    marked: Vec<Same<[Point]>>,
    drawn: Vec<(Same<[Point]>, Look, egui::TextureHandle)>,
    job: Option<Job<Vec<(Shape, Look, Image)>>>,
}

fn description(entry: &Entry, is_sketch: bool, units: Units) -> String {
    if is_sketch {
        return format!(
            "A shape to design for. Its lengths are off by up to {}.",
            percent(entry.shape.max_length_error())
        );
    }
    let mut lines = vec![match entry.is_embedding {
        true => format!("Keeps all lengths, to {:.0e}", entry.shape.max_length_error()),
        false => format!("Rests under strain, with lengths off by up to {}", percent(entry.shape.max_length_error())),
    }];

    lines.push(match entry.energy {
        0.0 => "Energy 0, since nothing is stretched".into(),
        energy => format!("Energy {}", units.energy(energy)),
    });
    lines.extend((entry.bending > 0.0).then(|| format!("Bending {:.2}", entry.bending)));
    lines.extend(entry.target_distance.map(|distance| format!("Distance from target {distance:.1e}")));
    lines.extend(entry.self_intersects.then(|| "It passes through itself.".into()));
    lines.join("\n")
}

impl Thumbnails {
    pub fn is_marked(&self, entry: &Entry) -> bool {
        self.marked.contains(&Same(entry.shape.shared()))
    }

    /// Gives the entry that was clicked.
    pub fn show(&mut self, ui: &mut Ui, grid: &Grid) -> Option<(usize, Wish)> {
        let height = 0.8 * (ui.available_width() + GAP) / COLUMNS as f32;
        let rows = grid.entries.len().div_ceil(COLUMNS);
        let mut clicked = None;
        let room = (ui.clip_rect().bottom() - ui.cursor().top() - GAP).max(2.0 * height);
        egui::ScrollArea::vertical().max_height(room).min_scrolled_height(room).show(ui, |ui| {
            let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), height * rows as f32), Sense::hover());
            let pitch = vec2((area.width() + GAP) / COLUMNS as f32, height);
            let cell = |index: usize| {
                let place = vec2((index % COLUMNS) as f32, (index / COLUMNS) as f32);
                Rect::from_min_size(area.min + pitch * place, pitch - vec2(GAP, GAP))
            };
            if let Some(index) = grid.reveal {
                ui.scroll_to_rect(cell(index), None);
            }
            let visible: Vec<usize> =
                (0..grid.entries.len()).filter(|&index| ui.is_rect_visible(cell(index))).collect();
            let shapes: Vec<Shape> = visible.iter().map(|&index| grid.entries[index].shape.shared()).collect();
            self.refresh(ui, grid.state, shapes.iter(), grid.camera, grid.palette);
            for index in visible {
                clicked = self.cell(ui, grid, index, cell(index)).map(|wish| (index, wish)).or(clicked);
            }
        });
        clicked
    }

    /// A click with Ctrl or Shift marks the entry.
    fn cell(&mut self, ui: &Ui, grid: &Grid, index: usize, rect: Rect) -> Option<Wish> {
        let entry = &grid.entries[index];
        let palette = grid.palette;
        let response = ui.interact(rect, ui.id().with(index), Sense::click());
        let is_sketch = grid.state.scene.sketches.contains(&entry.shape.shared());
        let kind = match () {
            () if is_sketch => "Sketch",
            () if entry.is_embedding => "Shape",
            () => "Strained state",
        };
        widgets::name(&response, &format!("{kind} {}", grid.labels[index]));
        let marked = self.is_marked(entry);
        ui.painter().rect_filled(
            rect,
            5,
            if marked { ui.visuals().selection.bg_fill } else { theme::colour(palette.background) },
        );
        // An energy is written under the picture.
        let picture = if entry.energy > 0.0 { rect.scale_from_center(0.88).translate(vec2(0.0, -4.0)) } else { rect };
        self.paint(ui, &entry.shape.shared(), picture);
        let stroke = if grid.current == Some(index) {
            egui::Stroke::new(2.0, theme::accent(ui))
        } else if response.hovered() {
            egui::Stroke::new(1.0, theme::accent(ui))
        } else {
            ui.visuals().window_stroke
        };
        ui.painter().rect_stroke(rect, 5, stroke, egui::StrokeKind::Inside);
        let kept = grid.state.favourite_index(entry.shape.positions()).is_some();
        let badge = |corner: egui::Align2, text: String, ink| {
            ui.painter().text(
                corner.pos_in_rect(&rect.shrink(4.0)),
                corner,
                text,
                egui::FontId::proportional(11.0),
                ink,
            )
        };
        badge(
            egui::Align2::LEFT_TOP,
            format!("{}{}", grid.labels[index], if kept { " ★" } else { "" }),
            ui.visuals().weak_text_color(),
        );
        badge(
            egui::Align2::RIGHT_TOP,
            if entry.self_intersects { "×" } else { "" }.into(),
            theme::colour(palette.trouble),
        );
        if is_sketch {
            badge(egui::Align2::LEFT_BOTTOM, "sketch".into(), ui.visuals().weak_text_color());
        } else if let Some(count) = entry.waves {
            badge(egui::Align2::LEFT_BOTTOM, waves(count), ui.visuals().weak_text_color());
        } else if !entry.is_embedding {
            badge(
                egui::Align2::LEFT_BOTTOM,
                format!("{} strain", percent(entry.shape.max_length_error())),
                ui.visuals().warn_fg_color,
            );
        }
        if entry.energy > 0.0 && !is_sketch {
            badge(egui::Align2::RIGHT_BOTTOM, format!("{:.1e}", entry.energy), ui.visuals().weak_text_color());
        }
        let is_marking = ui.input(|input| input.modifiers.command || input.modifiers.shift);
        let mut marks = response.clicked() && is_marking;
        let mut wish =
            (response.clicked() && !is_marking).then_some(if is_sketch { Wish::Compare } else { Wish::Visit });
        response.on_hover_text(description(entry, is_sketch, grid.state.scene.units())).context_menu(|ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            let has_way = grid.state.framework().offers(Feature::Picks) && grid.current != Some(index) && !is_sketch;
            let offers = [
                (Wish::Compare, "Compare side by side", true),
                (Wish::Path, "Find the way there", has_way),
                (Wish::Keep, if kept { "Stop keeping" } else { "Keep" }, !is_sketch),
                (Wish::DropSketch, "Stop keeping", is_sketch),
            ];
            for (offer, label, _) in offers.into_iter().filter(|offer| offer.2) {
                wish = ui.button(label).clicked().then_some(offer).or(wish);
            }
            marks |= ui.button(if marked { "Unmark" } else { "Mark" }).clicked();
        });
        if marks && marked {
            self.marked.retain(|other| *other != Same(entry.shape.shared()));
        } else if marks {
            self.marked.push(Same(entry.shape.shared()));
        }
        wish
    }

    fn refresh<'a>(
        &mut self,
        ui: &Ui,
        state: &Arc<State>,
        wanted: impl Iterator<Item = &'a Shape>,
        camera: Camera,
        palette: &'static Palette,
    ) {
        for (shape, look, image) in Job::finish(&mut self.job).unwrap_or_default() {
            let texture = widgets::texture(ui, &image);
            self.drawn.retain(|drawn| drawn.0 != Same::of(&shape));
            self.drawn.push((Same(shape), look, texture));
        }
        self.drawn.drain(..self.drawn.len().saturating_sub(KEPT));
        let look = ([camera.yaw, camera.pitch], palette, Same(state.shape.shared()));
        // While the user orbits, the old direction will do.
        let is_moving = ui.input(|input| input.pointer.any_down());
        let will_do = |drawn: &Look| *drawn == look || is_moving;
        let is_missing =
            |shape: &&Shape| !self.drawn.iter().any(|drawn| drawn.0 == Same::of(shape) && will_do(&drawn.1));
        let missing: Vec<Shape> = wanted.filter(is_missing).take(BATCH).cloned().collect();
        if self.job.is_none() && !missing.is_empty() {
            let state = state.clone();
            let size = SIZE.map(|side| (side * ui.pixels_per_point()) as usize);
            self.job = Some(Job::spawn(Pool::Background, move |_| {
                missing
                    .into_iter()
                    .map(|shape| (shape.clone(), look.clone(), thumbnail(&state, &shape, camera, size, palette)))
                    .collect()
            }));
        }
    }

    fn paint(&self, ui: &Ui, shape: &Shape, rect: Rect) {
        if let Some(drawn) = self.drawn.iter().find(|drawn| drawn.0 == Same::of(shape)) {
            ui.painter().image(
                drawn.2.id(),
                rect,
                Rect::from_min_max(egui::Pos2::ZERO, egui::pos2(1.0, 1.0)),
                egui::Color32::WHITE,
            );
        }
    }
}
