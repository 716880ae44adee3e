//! What is remembered between runs.

use super::commands::{Command, Run};
use super::notices::Notice;
use crate::viewer::runtime::frame::{EachFrame, Gui, Reply, Respond, Step};
use bevy::prelude::*;
use bevy_egui::egui;
use isomarch::front::io;
use isomarch::front::picture::Palette;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// As many as fit in a menu at a glance.
const MOST_RECENT: usize = 8;

#[derive(Resource, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub dark: bool,
    pub scale: f32,
    /// Whether the examples have been offered.
    #[serde(alias = "toured")]
    pub greeted: bool,
    pub picture_size: [usize; 2],
    pub transparent: bool,
    /// Whether a picture is framed on the mesh, instead of showing what the view shows.
    pub fit_picture: bool,
    pub recent: Vec<PathBuf>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            dark: false,
            scale: 1.0,
            greeted: false,
            picture_size: [2400, 1500],
            transparent: false,
            fit_picture: true,
            recent: Vec::new(),
        }
    }
}

/// The settings as they are on disk.
#[derive(Resource)]
struct Stored(Settings);

pub fn plugin(app: &mut App) {
    let settings = Settings::load();
    app.insert_resource(Stored(settings.clone()))
        .insert_resource(settings)
        .add_systems(Respond, obey.in_set(Reply::Commands))
        .add_systems(EachFrame, (apply.in_set(Step::Begin), store.in_set(Step::Dispatch)));
}

fn obey(mut runs: MessageReader<Run>, mut settings: ResMut<Settings>) {
    for Run(command) in runs.read() {
        settings.dark ^= *command == Command::Dark;
    }
}

fn apply(gui: Res<Gui>, settings: Res<Settings>) {
    gui.set_theme(if settings.dark { egui::Theme::Dark } else { egui::Theme::Light });
    gui.set_zoom_factor(settings.scale);
}

/// Waits for the end of a drag, which would otherwise write the file in every frame.
fn store(gui: Res<Gui>, settings: Res<Settings>, mut stored: ResMut<Stored>, mut notices: MessageWriter<Notice>) {
    if *settings == stored.0 || gui.input(|input| input.pointer.any_down()) {
        return;
    }
    stored.0 = settings.clone();
    if let Err(error) = settings.save() {
        notices.write(Notice::failure(error));
    }
}

fn path() -> Option<PathBuf> {
    Some(dirs::config_dir()?.join("isomarch/settings.json"))
}

impl Settings {
    pub const SCALES: [f32; 6] = [0.85, 1.0, 1.15, 1.3, 1.5, 2.0];

    /// A missing or damaged file gives the defaults.
    fn load() -> Self {
        let settings: Self =
            path().and_then(|path| serde_json::from_slice(&std::fs::read(path).ok()?).ok()).unwrap_or_default();
        Self { scale: settings.scale.clamp(Self::SCALES[0], 2.0), ..settings }
    }

    fn save(&self) -> Result<(), io::FileError> {
        let Some(path) = path() else { return Ok(()) };
        path.parent().map(io::create_folder).transpose()?;
        io::write_atomically(&path, |out| Ok(serde_json::to_writer_pretty(out, self)?))
    }

    pub fn palette(&self) -> &'static Palette {
        if self.dark { &Palette::DARK } else { &Palette::LIGHT }
    }

    pub fn remember(&mut self, file: &Path) {
        let Some(file) = file.canonicalize().ok().filter(|file| file.is_file() && file.to_str().is_some()) else {
            return;
        };
        self.recent.retain(|earlier| *earlier != file);
        self.recent.insert(0, file);
        self.recent.truncate(MOST_RECENT);
    }
}
