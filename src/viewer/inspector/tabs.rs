//! Which of the inspector's tabs is open.

use crate::viewer::controls::theme;
use crate::viewer::runtime::frame;
use crate::viewer::runtime::frame::{Reply, Respond};
use crate::viewer::session::document::OpenDocument;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::front::document::Feature;

#[derive(Resource, Clone, Copy, Default, PartialEq, Hash, Debug)]
pub enum Tab {
    #[default]
    Vertex,
    Shapes,
    Rigidity,
    Load,
    Accuracy,
    Make,
}

#[derive(Message)]
pub struct ShowTab(pub Tab);

pub fn plugin(app: &mut App) {
    frame::add_message::<ShowTab>(app);
    app.init_resource::<Tab>().add_systems(Respond, switch.in_set(Reply::Follow));
}

fn switch(mut requests: MessageReader<ShowTab>, mut current: ResMut<Tab>) {
    if let Some(ShowTab(tab)) = requests.read().last() {
        *current = *tab;
    }
}

pub fn show(InMut(ui): InMut<Ui>, document: Res<OpenDocument>, mut current: ResMut<Tab>) {
    let applies = |tab: Tab| match tab {
        Tab::Accuracy | Tab::Make => document.state().framework().offers(Feature::Making),
        Tab::Load => document.state().framework().offers(Feature::Loads),
        _ => true,
    };
    if !applies(*current) {
        *current = Tab::Vertex;
    }
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.spacing_mut().button_padding.x = 5.5;
        for (tab, tip) in [
            (Tab::Vertex, "The selected vertex, edge or group."),
            (Tab::Shapes, "Count and browse every shape that keeps these lengths."),
            (Tab::Rigidity, "Why the mesh flexes or is ambiguous, and how to fix that."),
            (Tab::Load, "What force it takes, and where it snaps."),
            (Tab::Accuracy, "Methods, error, noise and the paper's experiments."),
            (Tab::Make, "A net, a sheet that swells, a solid or a kit of struts."),
        ]
        .into_iter()
        .filter(|tab| applies(tab.0))
        {
            let open = *current == tab;
            let ink = if open { theme::accent(ui) } else { ui.visuals().text_color() };
            let button = ui
                .add(
                    egui::Button::new(egui::RichText::new(format!("{tab:?}")).size(12.5).color(ink))
                        .frame_when_inactive(false),
                )
                .on_hover_text(tip);
            if open {
                ui.painter().hline(button.rect.shrink(2.0).x_range(), button.rect.bottom() + 2.0, (2.0, ink));
            }
            if button.clicked() {
                *current = tab;
            }
        }
    });
    ui.add_space(4.0);
}
