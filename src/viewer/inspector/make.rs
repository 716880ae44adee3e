//! The Make tab: a route's preview, what there is to say about it, and its export.

pub mod net_pane;
mod net_view;
mod options;
mod regrowth;

use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::widgets;
use crate::viewer::files::requests::{AskPath, Purpose};
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::session::camera::Viewpoint;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::{EditRequest, Refused};
use crate::viewer::session::playback::Playback;
use crate::viewer::session::selection::Selection;
use crate::viewer::view::extras::{OtherShapes, Preview};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::front::document::making::{Made, Product, Route};
use isomarch::front::document::{Edit, Refusal, State};
use isomarch::front::picture::figure::product::preview;
use isomarch::front::picture::image::Image;
use isomarch::front::use_cases::making::{Seam, make, seams_to_fit, seams_with};
use isomarch::front::use_cases::types::{FlatSheet, Kit, Seams};
use std::sync::Arc;

/// In points. The export button then stays in sight in a window 720 high.
const PREVIEW: f32 = 270.0;
const LISTED_LENGTHS: usize = 12;
/// A selection with more vertices was made with a box, and is not a line.
const MOST_LEGS: usize = 20;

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
    /// The last net, which stays in its pane while the next is worked out.
    net: Option<Arc<Product>>,
    texture: Option<(Same<Product>, egui::TextureHandle)>,
    regrowth: regrowth::Regrowth,
}

/// What the tab's buttons act on.
#[derive(SystemParam)]
pub struct Buttons<'w> {
    others: ResMut<'w, OtherShapes>,
    preview: ResMut<'w, Preview>,
    selection: Res<'w, Selection>,
    edits: MessageWriter<'w, EditRequest>,
    refusals: MessageWriter<'w, Refused>,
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
    let last_net = workshop.net.take();
    let latest = made.as_deref().map_or(last_net, |made| made.as_ref().ok().map(|made| made.product.clone()));
    workshop.net = latest.filter(|product| matches!((route, &product.made), (Route::Net(_), Made::Net(_))));
    buttons.preview.net = workshop.net.clone();
    let previewed = match made.as_deref() {
        Some(Ok(previewed)) => previewed,
        Some(Err(why)) => {
            ui.colored_label(ui.visuals().warn_fg_color, why.to_string());
            if matches!(route, Route::Swelling(_) | Route::Bilayer { .. }) {
                buttons.slits(ui, document.state(), None);
            }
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
    if product.sheet().is_some() {
        buttons.slits(ui, &product.of, Some(product));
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
        let seams = &product.of.scene.seams;
        let tip = "Forget the cuts, tabs and places that you chose.";
        if workshop.net.is_some()
            && **seams != seams.of_sheet()
            && ui.button("Unfold afresh").on_hover_text(tip).clicked()
        {
            buttons.choose(seams.of_sheet());
        }
    });
}

impl Buttons<'_> {
    fn choose(&mut self, seams: Seams) {
        self.edits.write(EditRequest::Once(Edit::Seams(seams.into())));
    }

    /// The buttons that cut a sheet. Its cuts are shown on the model too.
    fn slits(&mut self, ui: &mut Ui, state: &State, product: Option<&Product>) {
        if let Some(sheet) = product.and_then(Product::sheet) {
            let on_model = |side: &[usize; 2]| side.map(|end| sheet.pieces.origins[end]);
            self.preview.edges = sheet.cut_sides.iter().map(on_model).filter(|[from, to]| from < to).collect();
        }
        let seams = &state.scene.seams;
        ui.horizontal_wrapped(|ui| {
            let tip = "Make the cuts that bring the swelling within the material's range.";
            let has_offer = product.and_then(Product::sheet).is_some_and(|sheet| sheet.offer.is_some());
            if has_offer && ui.button("Cut to fit").on_hover_text(tip).clicked() {
                product.and_then(seams_to_fit).into_iter().for_each(|seams| self.choose(seams));
            }

            let pairs: Vec<[usize; 2]> = self.selection.array_windows().copied().collect();
            let tip = "Select two or more vertices in turn, with Shift. The cut takes the shortest way from each to the next.";
            let button = ui.add_enabled((1..=MOST_LEGS).contains(&pairs.len()), egui::Button::new("Cut along selection"));
            if button.on_hover_text(tip).on_disabled_hover_text(tip).clicked() {
                match seams_with(&state.scene, Seam::Slit, &pairs) {
                    Ok(seams) => self.choose(seams),
                    Err(why) => _ = self.refusals.write(Refused(why)),
                }
            }
            if !seams.slits.is_empty() && ui.button("Remove cuts").clicked() {
                self.choose(Seams { slits: Default::default(), ..Seams::clone(seams) });
            }
        });
    }
}

impl Workshop {
    fn picture(&mut self, ui: &mut Ui, previewed: &Previewed) {
        let Some(image) = &previewed.picture else { return };
        self.texture.take_if(|texture| texture.0 != Same::of(&previewed.product));
        let (_, texture) =
            self.texture.get_or_insert_with(|| (Same::of(&previewed.product), widgets::texture(ui, image)));
        widgets::picture(ui, texture, "Preview");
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
    // The hubs' picture takes the room of most of the list.
    let listed = if kit.hubs.is_some() { LISTED_LENGTHS / 4 } else { LISTED_LENGTHS };
    for group in kit.groups.iter().take(listed) {
        widgets::fact(
            ui,
            &group.label,
            format!("{} × {}{unit}", group.count, widgets::number(group.cut_length)),
            "How many to cut, and how long.",
        );
    }
    if kit.groups.len() > listed {
        widgets::hint(ui, format!("And {} more in the export.", kit.groups.len() - listed));
    }
}
