//! The export commands, and what they ask before a path.

use super::picture::clipboard::CopyPicture;
use super::picture::preview::Preview;
use super::picture::snapshot::OnShow;
use super::requests::{AskPath, FilmChoice, FilmSubject, Purpose};
use crate::viewer::controls::commands::{Command, Run};
use crate::viewer::controls::dialogs::{Dialog, OpenDialog};
use crate::viewer::controls::settings::Settings;
use crate::viewer::controls::{dialogs, widgets};
use crate::viewer::runtime::frame::{EachFrame, Gui, Reply, Respond, Step};
use crate::viewer::runtime::wake;
use crate::viewer::session::document::OpenDocument;
use crate::viewer::session::playback::Playback;
use crate::viewer::view::extras::OtherShapes;
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use isomarch::front::document::Feature;
use isomarch::front::picture::film;
use isomarch::front::picture::image::{MAX_SIDE, MIN_SIDE};

struct PictureDialog(Preview);

impl Dialog for PictureDialog {}

struct FilmDialog(FilmChoice);

impl Dialog for FilmDialog {}

pub fn plugin(app: &mut App) {
    app.add_systems(Respond, obey.in_set(Reply::Commands))
        .add_systems(EachFrame, (show_picture, show_film).in_set(Step::Dialogs));
}

fn obey(
    mut runs: MessageReader<Run>,
    document: Res<OpenDocument>,
    mut dialog: ResMut<OpenDialog>,
    mut paths: MessageWriter<AskPath>,
) {
    for Run(command) in runs.read() {
        match command {
            Command::ExportMesh if !document.state().framework().offers(Feature::Surfaces) => {
                _ = paths.write(AskPath(Purpose::Coordinates))
            }
            Command::ExportMesh => _ = paths.write(AskPath(Purpose::Mesh)),
            Command::ExportCutList => _ = paths.write(AskPath(Purpose::CutList)),
            Command::ExportPicture => dialog.open(PictureDialog(Preview::default())),
            Command::ExportFilm => dialog.open(FilmDialog(FilmChoice::default())),
            _ => {}
        }
    }
}

fn show_picture(
    gui: Res<Gui>,
    mut dialog: ResMut<OpenDialog>,
    on_show: OnShow,
    mut settings: ResMut<Settings>,
    mut copies: MessageWriter<CopyPicture>,
    mut paths: MessageWriter<AskPath>,
) {
    dialog.show(&gui, |ui, PictureDialog(preview)| {
        ui.heading("Export a picture");
        preview.show(ui, on_show.snapshot(&settings));
        let before = settings.clone();
        picture_options(ui, &mut settings);
        if *settings != before {
            wake::now();
        }
        widgets::hint(ui, "Name it .png for pixels, or .svg for a vector figure.");
        let answer = dialogs::answers(ui, &["Export…", "Copy", "Cancel"]);
        match answer {
            Some(0) => _ = paths.write(AskPath(Purpose::Picture)),
            Some(1) => _ = copies.write(CopyPicture),
            _ => {}
        }
        answer.is_some()
    });
}

fn show_film(
    gui: Res<Gui>,
    mut dialog: ResMut<OpenDialog>,
    playback: Res<Playback>,
    others: Res<OtherShapes>,
    mut paths: MessageWriter<AskPath>,
) {
    dialog.show(&gui, |ui, FilmDialog(choice)| {
        ui.heading("Export a film");
        film_options(ui, &playback, others.earlier.is_some(), choice);
        let answer = dialogs::answers(ui, &["Export…", "Cancel"]);
        if answer == Some(0) {
            paths.write(AskPath(Purpose::Film(*choice)));
        }
        answer.is_some()
    });
}

fn size_row(ui: &mut Ui, size: &mut [usize; 2]) {
    ui.horizontal(|ui| {
        for (side, name) in size.iter_mut().zip(["Width", "Height"]) {
            let label = ui.label(name);
            ui.add(egui::DragValue::new(side).range(MIN_SIDE..=MAX_SIDE).speed(8).suffix(" px")).labelled_by(label.id);
        }
    });
}

fn picture_options(ui: &mut Ui, settings: &mut Settings) {
    size_row(ui, &mut settings.picture_size);
    ui.horizontal(|ui| {
        for size in [[1280, 720], [1920, 1080], [2400, 1500], [2000, 2000]] {
            ui.selectable_value(&mut settings.picture_size, size, format!("{}×{}", size[0], size[1]));
        }
    });
    ui.checkbox(&mut settings.fit_picture, "Fill the picture with the mesh")
        .on_hover_text("Otherwise it is zoomed and placed as in the view.");
    ui.checkbox(&mut settings.transparent, "Transparent background");
}

fn film_options(ui: &mut Ui, playback: &Playback, can_morph: bool, choice: &mut FilmChoice) {
    let playing = playback.player.as_ref().map_or("The march", |player| &player.reel.title);
    ui.radio_value(&mut choice.subject, FilmSubject::Playing, playing);
    ui.add_enabled_ui(can_morph, |ui| {
        ui.radio_value(&mut choice.subject, FilmSubject::Morph, "The morph from the last shape")
            .on_disabled_hover_text("Flip a vertex or pick an embedding first.");
    });
    widgets::hint(ui, "To film a flex or growth, start it playing first.");
    let formats = [
        ("GIF", "A film that loops."),
        ("PNG frames", "A picture for each frame."),
        ("OBJ frames", "A mesh for each frame."),
        ("glTF", "An animated mesh, for Blender or the web."),
        ("CSV", "Every vertex's position in every frame."),
        ("SVG traces", "The paths of the traced vertices at true scale, or of all if none is traced."),
    ];
    ui.horizontal_wrapped(|ui| {
        for (format, (name, tip)) in formats.into_iter().enumerate() {
            ui.selectable_value(&mut choice.format, format, name).on_hover_text(tip);
        }
    });
    if ["gif", "png"].contains(&film::EXTENSIONS[choice.format]) {
        size_row(ui, &mut choice.size);
    }
}
