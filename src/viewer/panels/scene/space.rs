//! The space that the lengths are embedded in.

use crate::viewer::controls::widgets;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::editor::EditRequest;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::front::document::Edit;
use isomarch::front::document::Feature;
use isomarch::front::geometry::space::{MOST_DIMENSIONS, Space};

/// The spaces on offer, by their dimension and the sign of their curvature.
const USUAL: [(usize, f64); 5] = [(3, 0.0), (2, 0.0), (2, 1.0), (2, -1.0), (4, 0.0)];

fn name(space: Space) -> String {
    widgets::capitalised(space.to_string().trim_start_matches("the "))
}

/// A mesh is a thing of ordinary space, so this is offered only for bare bars and for what is in another space already.
pub fn show(InMut(ui): InMut<Ui>, document: Res<OpenDocument>, mut edits: MessageWriter<EditRequest>) {
    let framework = document.state().framework();
    if framework.offers(Feature::Surfaces) && !framework.faces().is_empty() {
        return;
    }
    let own = framework.space();
    let mut space = framework.space();
    widgets::section(ui, "Space", "Where the shapes lie. Lengths are measured along it.");
    // A radius of 1 is the usual one, if the lengths fit on it.
    let longest = framework.edges().iter().map(|edge| edge.length).fold(0.0, f64::max);
    let curvature = if own.curvature != 0.0 {
        own.curvature.abs()
    } else if longest <= std::f64::consts::PI {
        1.0
    } else {
        longest.powi(-2)
    };
    let list =
        egui::ComboBox::from_id_salt("space").width(ui.available_width()).selected_text(name(own)).show_ui(ui, |ui| {
            for usual in USUAL.map(|(dimension, sign)| Space { dimension, curvature: sign * curvature }) {
                ui.selectable_value(&mut space, usual, name(usual));
            }
        });
    widgets::name(&list.response, "Kind of space");
    if own.if_named().is_some() {
        ui.horizontal(|ui| {
            ui.weak("Dimension");
            ui.add(
                egui::DragValue::new(&mut space.dimension)
                    .range(1..=MOST_DIMENSIONS)
                    .speed(0.02)
                    .update_while_editing(false),
            );
        });
        ui.horizontal(|ui| {
            ui.weak("Curvature")
                .on_hover_text("0 is flat. A sphere of radius R has 1/R², and hyperbolic space less than 0.");
            space.curvature = widgets::number_field(ui, own.curvature, curvature / 200.0).unwrap_or(space.curvature);
        });
    }
    if space != own {
        edits.write(EditRequest::Live(Edit::Space(space)));
    }
}
