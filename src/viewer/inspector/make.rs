//! The Make tab: a route's preview, what there is to say about it, and its export.

mod options;

use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::{theme, widgets};
use crate::viewer::files::requests::{AskPath, Purpose};
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use crate::viewer::session::playback::Playback;
use crate::viewer::view::extras::OtherShapes;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::front::document::Refusal;
use isomarch::front::document::State;
use isomarch::front::document::making::{Made, Product, Route};
use isomarch::front::io::scene::Shape;
use isomarch::front::picture::figure::product::{preview, shade};
use isomarch::front::picture::image::Image;
use isomarch::front::use_cases::making::{make, regrow};
use isomarch::front::use_cases::types::FlatSheet;
use isomarch::front::use_cases::types::Kit;
use isomarch::front::use_cases::types::Regrown;
use isomarch::front::wording::making;
use std::sync::Arc;

/// In points. The export button then stays in sight in a window 720 high.
const PREVIEW: f32 = 270.0;
const LISTED_LENGTHS: usize = 12;

struct Previewed {
    product: Arc<Product>,
    picture: Option<Image>,
    sentences: Vec<String>,
}

#[derive(Default)]
pub struct Workshop {
    options: options::Options,
    /// By the state, the route and whether the theme is dark.
    made: Derived<(Same<State>, Route, bool), Result<Previewed, Refusal>>,
    texture: Option<(Same<Product>, egui::TextureHandle)>,
    /// The sheet that the user asked to have grown, and the shapes that it takes.
    growing: Option<Same<Product>>,
    grown: Derived<Same<Product>, Result<Vec<Regrown>, Refusal>>,
}

/// What the tab's buttons act on.
#[derive(SystemParam)]
pub struct Buttons<'w> {
    others: ResMut<'w, OtherShapes>,
    edits: MessageWriter<'w, EditRequest>,
    paths: MessageWriter<'w, AskPath>,
}

pub fn show(
    InMut(ui): InMut<Ui>,
    document: Res<OpenDocument>,
    viewpoint: Res<Viewpoint>,
    settings: Res<Settings>,
    playback: Res<Playback>,
    mut workshop: Local<Workshop>,
    mut buttons: Buttons,
) {
    if playback.player.is_some() {
        widgets::hint(
            ui,
            "Make needs one shape, and the view is playing several. Below it, keep this one, or press Close.",
        );
        return;
    }
    let state = document.state().clone();
    buttons.edits.write_batch(options::real_size(ui, &state).map(EditRequest::Live));
    let route = workshop.options.show(ui, &state);
    let camera = viewpoint.camera.unwrap_or_default();
    let palette = settings.palette();
    let side = (PREVIEW * ui.pixels_per_point()) as usize;
    let made = workshop.made.get((Same::of(&state), route, settings.dark), move |control| {
        let product = make(&state, route, control)?;
        Ok(Previewed {
            picture: preview(&product, camera, side, palette),
            sentences: product.sentences(),
            product: product.into(),
        })
    });
    let previewed = match made.as_deref() {
        Some(Ok(previewed)) => previewed,
        Some(Err(why)) => {
            ui.colored_label(ui.visuals().warn_fg_color, why.to_string());
            return;
        }
        None => {
            widgets::hint(ui, "Working it out…");
            return;
        }
    };
    let product = &previewed.product;
    workshop.picture(ui, previewed);
    match &product.made {
        Made::Swelling(sheet) => key(ui, sheet),
        Made::Struts(kit) => lengths(ui, kit, &product.of.scene.unit_suffix()),
        _ => {}
    }
    ui.label(egui::RichText::new(previewed.sentences.join(" ")).size(12.0));
    if let Some(assumed) = product.assumed_size().filter(|_| matches!(route, Route::Net(_) | Route::Swelling(_))) {
        widgets::hint(ui, assumed);
    }
    ui.horizontal(|ui| {
        let tip = format!("The name's ending picks the format: {}.", route.extensions().join(", "));
        if widgets::primary(ui, "Export…").on_hover_text(tip).clicked() {
            buttons.paths.write(AskPath(Purpose::Product(product.clone())));
        }
        let tip = "Grow this sheet from flat, without the target, and see which shapes it takes.";
        if matches!(route, Route::Swelling(_)) && ui.button("Grow it again").on_hover_text(tip).clicked() {
            workshop.growing = Some(Same::of(product));
        }
    });
    if workshop.growing == Some(Same::of(product)) {
        workshop.regrowth(ui, product, &mut buttons.others);
    }
}

impl Workshop {
    fn picture(&mut self, ui: &mut Ui, previewed: &Previewed) {
        let Some(image) = &previewed.picture else { return };
        self.texture.take_if(|texture| texture.0 != Same::of(&previewed.product));
        let (_, texture) = self.texture.get_or_insert_with(|| {
            let pixels = egui::ColorImage::from_rgba_unmultiplied(image.size, image.bytes());
            (Same::of(&previewed.product), ui.ctx().load_texture("product", pixels, egui::TextureOptions::LINEAR))
        });
        let shown = egui::Image::new((texture.id(), texture.size_vec2() / ui.pixels_per_point()));
        let response = ui.vertical_centered(|ui| ui.add(shown)).inner;
        widgets::name(&response, "Preview");
        if matches!(previewed.product.made, Made::Net(_)) {
            ui.painter().rect_stroke(response.rect, 0, ui.visuals().window_stroke, egui::StrokeKind::Outside);
            response.on_hover_text("Cuts are black, mountains red and valleys blue. The first nine pages are shown.");
        }
    }

    fn regrowth(&mut self, ui: &mut Ui, product: &Arc<Product>, others: &mut OtherShapes) {
        let (Made::Swelling(sheet), subject) = (&product.made, product.clone()) else { return };
        let grown = self.grown.get(Same::of(product), move |control| regrow(&subject, control));
        match grown.as_deref() {
            Some(Ok(shapes)) => {
                for (index, grown) in shapes.iter().enumerate() {
                    widgets::hint(ui, making::regrown(index, grown));
                    // The two sides of a cut are one vertex of the mesh, which the ghost is drawn on.
                    let mut ghost = product.of.positions().to_vec();
                    sheet.pieces.origins.iter().zip(&grown.shape).for_each(|(&origin, &point)| ghost[origin] = point);
                    let is_shown = others.compared.as_deref() == Some(&ghost[..]);
                    if ui
                        .add(egui::Button::new("Overlay").selected(is_shown))
                        .on_hover_text("Show it as a ghost on the shape.")
                        .clicked()
                    {
                        others.compared = (!is_shown).then(|| Shape::from(ghost));
                    }
                }
            }
            Some(Err(why)) => _ = ui.colored_label(ui.visuals().warn_fg_color, why.to_string()),
            None if self.grown.running().is_some_and(|control| widgets::progress(ui, "Growing", control, "Stop")) => {
                (self.growing, self.grown) = Default::default();
            }
            None => {}
        }
    }
}

/// The colours of the swelling, between its least and its most.
fn key(ui: &mut Ui, sheet: &FlatSheet) {
    const SHADES: u8 = 48;
    let [least, most] = sheet.range();
    ui.horizontal(|ui| {
        ui.small(format!("{least:.2}"));
        let (bar, response) =
            ui.allocate_exact_size(egui::vec2(ui.available_width() - 40.0, 9.0), egui::Sense::hover());
        for step in 0..SHADES {
            let part = f32::from(step) / f32::from(SHADES);
            ui.painter().rect_filled(
                bar.with_min_x(bar.left() + part * bar.width()),
                0,
                theme::colour(shade(part.into())),
            );
        }
        response.on_hover_text(
            "The factor by which lengths swell. Pink is out of the material's reach, and orange is a cut.",
        );
        ui.small(format!("{most:.2}"));
    });
}

fn lengths(ui: &mut Ui, kit: &Kit, unit: &str) {
    for group in kit.groups.iter().take(LISTED_LENGTHS) {
        widgets::fact(
            ui,
            &group.label,
            format!("{} × {}{unit}", group.count, widgets::number(group.cut_length)),
            "How many to cut, and how long.",
        );
    }
    if kit.groups.len() > LISTED_LENGTHS {
        widgets::hint(ui, format!("And {} more in the export.", kit.groups.len() - LISTED_LENGTHS));
    }
}
