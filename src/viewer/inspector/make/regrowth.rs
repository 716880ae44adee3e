//! What a sheet grows into from flat: whether it comes back, where it misses, and its rivals.

use crate::viewer::controls::widgets;
use crate::viewer::runtime::derived::{Derived, Same};
use crate::viewer::view::extras::OtherShapes;
use bevy_egui::egui::{self, Ui};
use isomarch::front::document::Refusal;
use isomarch::front::document::making::Product;
use isomarch::front::io::scene::Shape;
use isomarch::front::picture::Palette;
use isomarch::front::picture::figure::product::distances;
use isomarch::front::picture::image::Image;
use isomarch::front::use_cases::making::regrow;
use isomarch::front::use_cases::types::{FlatSheet, Regrown};
use isomarch::front::wording::making;
use isomarch::front::wording::solving::percent;
use std::sync::Arc;

struct Grown {
    shapes: Vec<Regrown>,
    /// Of the first one's distances from the target.
    map: Option<Image>,
}

#[derive(Default)]
pub struct Regrowth {
    /// The sheet that the user asked to have grown.
    asked: Option<Same<Product>>,
    grown: Derived<Same<Product>, Result<Grown, Refusal>>,
    texture: Option<egui::TextureHandle>,
}

impl Regrowth {
    pub fn button(&mut self, ui: &mut Ui, product: &Arc<Product>) {
        let is_on = self.asked == Some(Same::of(product));
        let tip = "Grow this sheet from flat, without the target, and see which shapes it takes.";
        let button = egui::Button::new("Grow it again").selected(is_on);
        if product.sheet().is_some() && ui.add(button).on_hover_text(tip).clicked() {
            *self = Self { asked: (!is_on).then(|| Same::of(product)), ..Self::default() };
        }
    }

    /// Gives whether it has a result on show.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        product: &Arc<Product>,
        side: usize,
        palette: &'static Palette,
        others: &mut OtherShapes,
    ) -> bool {
        let Some(sheet) = product.sheet().filter(|_| self.asked == Some(Same::of(product))) else {
            *self = Self::default();
            return false;
        };
        let subject = product.clone();
        let grown = self.grown.get(Same::of(product), move |control| {
            let shapes = regrow(&subject, control)?;
            let map = subject
                .sheet()
                .zip(shapes.first())
                .map(|(sheet, first)| distances(sheet, first, side * 2 / 3, palette));
            Ok(Grown { shapes, map })
        });
        match grown.as_deref() {
            Some(Ok(grown)) => {
                self.result(ui, product, sheet, grown, others);
                return true;
            }
            Some(Err(why)) => _ = ui.colored_label(ui.visuals().warn_fg_color, why.to_string()),
            None if self.grown.running().is_some_and(|control| widgets::progress(ui, "Growing", control, "Stop")) => {
                *self = Self::default();
            }
            None => {}
        }
        false
    }

    fn result(&mut self, ui: &mut Ui, product: &Product, sheet: &FlatSheet, grown: &Grown, others: &mut OtherShapes) {
        let has_come_back = grown.shapes.first().is_some_and(Regrown::has_come_back);
        let ink = if has_come_back { ui.visuals().text_color() } else { ui.visuals().warn_fg_color };
        ui.colored_label(ink, making::regrowth(sheet, &grown.shapes, product.of.framework().names()));
        if let Some((map, first)) = grown.map.as_ref().zip(grown.shapes.first()).filter(|_| !has_come_back) {
            let texture = self.texture.get_or_insert_with(|| widgets::texture(ui, map));
            widgets::picture(ui, texture, "Distances");
            widgets::colour_key(ui, ["0".into(), percent(first.distance())], "How far each part ends from the target.");
        }
        for (index, shape) in grown.shapes.iter().enumerate() {
            let ghost = sheet.rejoined(&shape.shape, product.of.positions());
            let is_shown = others.compared.as_deref() == Some(&ghost[..]);
            ui.horizontal(|ui| {
                let button = egui::Button::new("Overlay").selected(is_shown);
                if ui.add(button).on_hover_text("Show it as a ghost on the shape.").clicked() {
                    others.compared = (!is_shown).then(|| Shape::from(ghost));
                }
                widgets::hint(ui, making::regrown(index, shape));
            });
        }
    }
}
