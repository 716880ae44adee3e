//! The bars and side panels, and which panels each holds.

use super::panel::draw;
use crate::viewer::controls::widgets;
use crate::viewer::inspector::embeddings::Browser;
use crate::viewer::inspector::tabs::Tab;
use crate::viewer::inspector::{
    accuracy, advice, branch_tree, embeddings, gallery, load, loop_plot, make, rigidity, tabs, vertex,
};
use crate::viewer::panels::scene::{motion, space};
use crate::viewer::panels::sidebars::Sidebars;
use crate::viewer::panels::timeline::{energy_plot, strip};
use crate::viewer::panels::{contents, designer, menu, scene, study, timeline};
use crate::viewer::runtime::frame::{EachFrame, Gui, Step};
use crate::viewer::session::document::OpenDocument;
use crate::viewer::view::viewport::Pane;
use crate::viewer::view::{beside, viewport};
use bevy::prelude::*;
use bevy_egui::egui::{self, Frame, Margin, Panel, Ui};
use isomarch::front::document::Feature;

/// The side panels' widths, in points, in a window of the usual width.
const SCENE_WIDTH: f32 = 232.0;
const INSPECTOR_WIDTH: f32 = 340.0;
const USUAL_WIDTH: f32 = 1280.0;
/// In a wider window each gains a twelfth of the difference, up to this.
const MOST_GAIN: f32 = 70.0;

pub fn plugin(app: &mut App) {
    app.add_systems(EachFrame, lay_out.in_set(Step::Panels));
}

fn lay_out(world: &mut World) {
    let context = world.resource::<Gui>().0.clone();
    let bounds = context.viewport_rect();
    let builder = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(bounds);
    let ui = &mut Ui::new(context, "window".into(), builder);
    let frame = Frame::side_top_panel(ui.style());

    Panel::top("menu").frame(frame.inner_margin(Margin::symmetric(6, 3))).show(ui, |ui| draw(world, ui, menu::show));
    Panel::bottom("timeline").resizable(false).frame(frame.inner_margin(Margin::symmetric(10, 6))).show(ui, |ui| {
        draw(world, ui, timeline::show);
        draw(world, ui, strip::show);
        draw(world, ui, energy_plot::show);
    });
    let gain = ((bounds.width() - USUAL_WIDTH) / 12.0).clamp(0.0, MOST_GAIN);
    let side = |panel: Panel, width: f32| {
        let margin = Margin { left: 10, right: 6, top: 6, bottom: 4 };
        panel.resizable(false).exact_size(width + gain).frame(frame.inner_margin(margin))
    };
    if world.resource::<Sidebars>().scene {
        side(Panel::left("scene"), SCENE_WIDTH).show(ui, |ui| scene_panel(world, ui));
    }
    if world.resource::<Sidebars>().inspector {
        side(Panel::right("inspector"), INSPECTOR_WIDTH).show(ui, |ui| inspector_panel(world, ui));
    }
    egui::CentralPanel::no_frame().show(ui, |ui| {
        let within = |ui: &mut Ui, pane: egui::Rect| ui.new_child(egui::UiBuilder::new().max_rect(pane));
        match draw(world, ui, viewport::show) {
            Some(Pane::Shape(pane)) => draw(world, &mut within(ui, pane), beside::controls),
            Some(Pane::Net(pane)) => draw(world, &mut within(ui, pane), make::net_pane::show),
            None => {}
        }
    });
}

fn scrolling(ui: &mut Ui, id: impl egui::AsIdSalt, contents: impl FnOnce(&mut Ui)) {
    egui::ScrollArea::vertical().id_salt(id).auto_shrink(false).show(ui, |ui| {
        ui.set_width(ui.available_width() - 4.0);
        contents(ui);
    });
}

/// What has no meaning in a space is left out there.
fn offers(world: &World, feature: Feature) -> bool {
    world.resource::<OpenDocument>().state().framework().offers(feature)
}

fn scene_panel(world: &mut World, ui: &mut Ui) {
    if world.resource::<OpenDocument>().loaded {
        scrolling(ui, "left", |ui| {
            draw(world, ui, scene::summary);
            draw(world, ui, motion::cycle);
            draw(world, ui, motion::actuators);
            draw(world, ui, contents::frames);
            draw(world, ui, space::show);
            if offers(world, Feature::Grids) {
                draw(world, ui, contents::weld);
                draw(world, ui, contents::folding);
                draw(world, ui, scene::layout);
                draw(world, ui, designer::show);
            }
        });
    }
}

fn inspector_panel(world: &mut World, ui: &mut Ui) {
    draw(world, ui, tabs::show);
    if !world.resource::<OpenDocument>().loaded {
        return;
    }
    let tab = *world.resource::<Tab>();
    scrolling(ui, tab, |ui| match tab {
        Tab::Vertex => draw(world, ui, vertex::show),
        Tab::Shapes => shapes_tab(world, ui),
        Tab::Rigidity => {
            draw(world, ui, rigidity::verdict);
            if offers(world, Feature::Advice) {
                draw(world, ui, advice::show);
            }
            draw(world, ui, rigidity::deviations::show);
            draw(world, ui, rigidity::evidence);
        }
        Tab::Load => draw(world, ui, load::show),
        Tab::Make => draw(world, ui, make::show),
        Tab::Accuracy => {
            draw(world, ui, accuracy::method);
            draw(world, ui, accuracy::shape);
            draw(world, ui, accuracy::noise);
            draw(world, ui, study::buttons);
        }
    });
}

fn shapes_tab(world: &mut World, ui: &mut Ui) {
    let row = ui.horizontal(|ui| {
        let browser = draw(world, ui, embeddings::choose_browser);
        widgets::options_menu(ui, "Options", |ui| {
            if offers(world, Feature::Surfaces) {
                draw(world, ui, embeddings::conditions);
            }
            draw(world, ui, gallery::options);
        });
        widgets::options_menu(ui, "Count", |ui| draw(world, ui, embeddings::summary));
        browser
    });
    draw(world, ui, embeddings::progress);
    match row.inner {
        Browser::Gallery => draw(world, ui, gallery::show),
        Browser::BranchTree => draw(world, ui, branch_tree::show),
        Browser::Loop => draw(world, ui, loop_plot::show),
    }
}
