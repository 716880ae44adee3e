//! The browser of examples: pictures, grouped by what one wants to do. It greets a new user.

use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::controls::dialogs::{Dialog, OpenDialog};
use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::files::requests::Leave;
use crate::viewer::runtime::frame::{EachFrame, Gui, Reply, Respond, Step};
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, FontId, Rect, Sense, TextureHandle, Ui, pos2, vec2};
use isomarch::front::io::scene::catalogue::{self, Example};
use std::collections::HashMap;

/// In points: a card's least width, the room for its words, and the gap between cards.
const CARD_WIDTH: f32 = 156.0;
const WORDS_HEIGHT: f32 = 56.0;
const GAP: f32 = 8.0;
/// A picture's height over its width.
const ASPECT: f32 = 2.0 / 3.0;
/// What the dialog leaves of the window's height, with its own heading.
const CLEARANCE: f32 = 120.0;

#[derive(Default)]
struct Browser {
    search: String,
    pictures: HashMap<&'static str, Option<TextureHandle>>,
    /// What each is searched by, in lower case.
    keywords: HashMap<&'static str, String>,
}

impl Dialog for Browser {
    const WIDTH: f32 = 1000.0;
}

pub fn plugin(app: &mut App) {
    app.add_systems(Respond, obey.in_set(Reply::Commands)).add_systems(EachFrame, show.in_set(Step::Dialogs));
}

/// For a window that was started with nothing to open.
pub fn greet(mut settings: ResMut<Settings>, mut dialog: ResMut<OpenDialog>) {
    if !settings.greeted && !dialog.is_open() {
        settings.greeted = true;
        dialog.open(Browser::default());
    }
}

fn obey(mut runs: MessageReader<Run>, mut dialog: ResMut<OpenDialog>) {
    for _ in runs.read().filter(|run| run.0 == Command::Examples) {
        dialog.open(Browser::default());
    }
}

fn show(gui: Res<Gui>, mut dialog: ResMut<OpenDialog>, mut leaves: MessageWriter<Leave>) {
    dialog.show(&gui, |ui, browser: &mut Browser| {
        let is_closed = browser.heading(ui);
        let height = gui.content_rect().height() - CLEARANCE;
        let scroll = egui::ScrollArea::vertical().id_salt("examples").max_height(height).min_scrolled_height(height);
        let chosen = scroll.auto_shrink(false).show(ui, |ui| browser.groups(ui)).inner;
        leaves.write_batch(chosen.map(|name| Leave::Open(name.into())));
        is_closed || chosen.is_some()
    });
}

impl Browser {
    /// True if it is to close.
    fn heading(&mut self, ui: &mut Ui) -> bool {
        let search = |ui: &mut Ui| {
            let is_closed = ui.button("Close").clicked();
            // The key that opened the browser is not the start of a search.
            if self.keywords.is_empty() {
                ui.input_mut(|input| input.events.clear());
            }
            let field = ui.add(egui::TextEdit::singleline(&mut self.search).hint_text("Search").desired_width(200.0));
            widgets::name(&field, "Search the examples");
            field.request_focus();
            is_closed
        };
        egui::Sides::new().show(ui, |ui| ui.heading("What would you like to do?"), search).1
    }

    fn matches(&mut self, group: &str, example: &Example) -> bool {
        let Example { name, invitation, .. } = *example;
        let all = || format!("{group} {name} {invitation} {}", catalogue::about(name)).to_lowercase();
        let keywords = self.keywords.entry(name).or_insert_with(all);
        self.search.to_lowercase().split_whitespace().all(|word| keywords.contains(word))
    }

    /// Gives the example that was clicked, or on Enter the first that was found.
    fn groups(&mut self, ui: &mut Ui) -> Option<&'static str> {
        let room = ui.available_width() - GAP;
        let columns = (((room + GAP) / (CARD_WIDTH + GAP)) as usize).max(1);
        let width = (room + GAP) / columns as f32 - GAP;
        let mut first = None;
        let mut clicked = None;
        for (group, examples) in catalogue::GROUPS {
            let found: Vec<&Example> = examples.iter().filter(|example| self.matches(group, example)).collect();
            let Some(leading) = found.first() else { continue };
            first = first.or(Some(leading.name));
            ui.label(egui::RichText::new(*group).size(14.0).color(theme::accent(ui)));
            for row in found.chunks(columns) {
                ui.horizontal(|ui| {
                    ui.spacing_mut().item_spacing.x = GAP;
                    row.iter().for_each(|example| {
                        clicked = self.card(ui, example, width).then_some(example.name).or(clicked)
                    });
                });
            }
        }
        if first.is_none() {
            ui.weak("No example has those words.");
        }
        clicked.or(first.filter(|_| ui.input(|input| input.key_pressed(egui::Key::Enter))))
    }

    /// True when it is clicked.
    fn card(&mut self, ui: &mut Ui, example: &Example, width: f32) -> bool {
        let (rect, response) = ui.allocate_exact_size(vec2(width, ASPECT * width + WORDS_HEIGHT), Sense::click());
        widgets::name(&response, example.name);
        if !ui.is_rect_visible(rect) {
            return false;
        }
        let painter = ui.painter();
        let visuals = ui.visuals();
        let frame = rect.with_max_y(rect.bottom() - WORDS_HEIGHT);
        if let Some(picture) = self.pictures.entry(example.name).or_insert_with(|| picture(ui.ctx(), example)) {
            let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
            painter.add(
                egui::epaint::RectShape::filled(frame.shrink(1.0), 5, Color32::WHITE).with_texture(picture.id(), whole),
            );
        }
        let corner = frame.left_bottom() + vec2(8.0, 2.0);
        painter.text(corner, egui::Align2::LEFT_TOP, example.name, FontId::proportional(13.0), visuals.text_color());
        let line = painter.layout(
            example.invitation.into(),
            FontId::proportional(11.5),
            visuals.weak_text_color(),
            width - 16.0,
        );
        painter.galley(corner + vec2(0.0, 18.0), line, visuals.weak_text_color());
        let stroke = if response.hovered() { egui::Stroke::new(2.0, theme::accent(ui)) } else { visuals.window_stroke };
        painter.rect_stroke(rect, 6, stroke, egui::StrokeKind::Inside);
        response.on_hover_ui(|ui| _ = ui.label(catalogue::about(example.name))).clicked()
    }
}

fn picture(context: &egui::Context, example: &Example) -> Option<TextureHandle> {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(example.picture));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().ok()?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    let frame = reader.next_frame(&mut pixels).ok().filter(|frame| frame.color_type == png::ColorType::Rgba)?;
    let image =
        egui::ColorImage::from_rgba_unmultiplied([frame.width, frame.height].map(|side| side as usize), &pixels);
    Some(context.load_texture(example.name, image, egui::TextureOptions::LINEAR))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_example_has_a_picture_of_the_cards_shape() {
        for example in catalogue::GROUPS.iter().flat_map(|group| group.1) {
            let picture = picture(&egui::Context::default(), example).expect(example.name);
            assert!((picture.aspect_ratio() * ASPECT - 1.0).abs() < 1e-6, "{}", example.name);
        }
    }
}
