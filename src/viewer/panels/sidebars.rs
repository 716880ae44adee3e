//! Which of the two side panels are open.

use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::inspector::tabs::ShowTab;
use crate::viewer::runtime::frame::{EachFrame, Gui, Reply, Respond, Step};
use bevy::prelude::*;

/// Below this width, in points, only one side panel is open at a time.
const NARROW: f32 = 900.0;

#[derive(Resource)]
pub struct Sidebars {
    pub scene: bool,
    pub inspector: bool,
    narrow: bool,
}

pub fn plugin(app: &mut App) {
    app.insert_resource(Sidebars { scene: true, inspector: true, narrow: false })
        .add_systems(Respond, obey.in_set(Reply::Commands))
        .add_systems(Respond, reveal.in_set(Reply::Follow))
        .add_systems(EachFrame, fit_window.in_set(Step::Begin));
}

fn fit_window(gui: Res<Gui>, mut sidebars: ResMut<Sidebars>) {
    let narrow = gui.viewport_rect().width() < NARROW;
    if sidebars.narrow != narrow {
        *sidebars = Sidebars { scene: true, inspector: !narrow, narrow };
    }
}

fn obey(mut runs: MessageReader<Run>, mut sidebars: ResMut<Sidebars>) {
    for Run(command) in runs.read() {
        let Sidebars { scene, inspector, narrow } = &mut *sidebars;
        let [own, other] = match command {
            Command::ScenePanel => [scene, inspector],
            Command::Inspector => [inspector, scene],
            _ => continue,
        };
        *own ^= true;
        *other &= !*narrow;
    }
}

/// A tab that is asked for must be in sight.
fn reveal(mut requests: MessageReader<ShowTab>, mut sidebars: ResMut<Sidebars>) {
    if requests.read().count() > 0 {
        sidebars.inspector = true;
        sidebars.scene &= !sidebars.narrow;
    }
}
