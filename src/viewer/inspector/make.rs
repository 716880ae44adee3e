//! The Make tab: a route's preview, what there is to say about it, and its export.

mod options;
mod regrowth;

use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::widgets;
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
use isomarch::front::picture::figure::product::preview;
use isomarch::front::picture::image::Image;
use isomarch::front::use_cases::making::make;
use isomarch::front::use_cases::types::FlatSheet;
use isomarch::front::use_cases::types::Kit;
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
    regrowth: regrowth::Regrowth,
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
    // What it grows into is the news, so it takes the preview's place.
    if !workshop.regrowth.show(ui, product, side, palette, &mut buttons.others) {
        workshop.picture(ui, previewed);
        match &product.made {
            Made::Swelling(sheet) => key(ui, sheet),
            Made::Struts(kit) => lengths(ui, kit, &product.of.scene.unit_suffix()),
            _ => {}
        }
        ui.label(egui::RichText::new(previewed.sentences.join(" ")).size(12.0));
    }
    if let Some(assumed) = product.assumed_size().filter(|_| matches!(product.made, Made::Net(_) | Made::Swelling(_))) {
        widgets::hint(ui, assumed);
    }
    ui.horizontal(|ui| {
        let tip = format!("The name's ending picks the format: {}.", route.extensions().join(", "));
        if widgets::primary(ui, "Export…").on_hover_text(tip).clicked() {
            buttons.paths.write(AskPath(Purpose::Product(product.clone())));
        }
        workshop.regrowth.button(ui, product);
    });
}

impl Workshop {
    fn picture(&mut self, ui: &mut Ui, previewed: &Previewed) {
        let Some(image) = &previewed.picture else { return };
        self.texture.take_if(|texture| texture.0 != Same::of(&previewed.product));
        let (_, texture) =
            self.texture.get_or_insert_with(|| (Same::of(&previewed.product), widgets::texture(ui, image)));
        let response = widgets::picture(ui, texture, "Preview");
        if matches!(previewed.product.made, Made::Net(_)) {
            ui.painter().rect_stroke(response.rect, 0, ui.visuals().window_stroke, egui::StrokeKind::Outside);
            response.on_hover_text("Cuts are black, mountains red and valleys blue. The first nine pages are shown.");
        }
    }
}

fn key(ui: &mut Ui, sheet: &FlatSheet) {
    if sheet.layers.is_some() {
        ui.columns(2, |columns| {
            columns
                .iter_mut()
                .zip(["Front", "Back"])
                .for_each(|(ui, layer)| _ = ui.vertical_centered(|ui| ui.small(layer)))
        });
    }
    let tip = "The factor by which lengths swell. A layer swells most along its strokes. Pink is out of the material's reach, and orange is a cut.";
    widgets::colour_key(ui, sheet.range().map(|swelling| format!("{swelling:.2}")), tip);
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
