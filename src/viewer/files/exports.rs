//! Writing exports off the frame.

use super::picture::snapshot::{OnShow, Snapshot};
use super::requests::{FilmChoice, FilmSubject, PathChosen, Purpose};
use crate::viewer::controls::notices::Notice;
use crate::viewer::controls::settings::Settings;
use crate::viewer::runtime::frame::{Reply, Respond};
use crate::viewer::runtime::tasks::Tasks;
use bevy::prelude::*;
use isomarch::Control;
use isomarch::Embedding;
use isomarch::front::document::explore::reel::Reel;
use isomarch::front::io::export::{export, export_shape};
use isomarch::front::io::{self, FileError, Scene};
use isomarch::front::picture::chart;
use isomarch::front::picture::figure::Style;
use isomarch::front::picture::film::Film;
use isomarch::front::use_cases::writing::write_album;
use std::path::Path;
use std::sync::Arc;

/// The frames in a film of a morph and of the march. As GIFs they last about two seconds and eight.
const MORPH_FRAMES: usize = 24;
const MARCH_FRAMES: usize = 120;

/// What was on show when an export was asked for.
struct Export {
    snapshot: Snapshot,
    reel: Option<Arc<Reel>>,
    /// The shape before the last change.
    earlier: Option<Embedding>,
    shape: Embedding,
}

pub fn plugin(app: &mut App) {
    app.add_systems(Respond, start.in_set(Reply::Files));
}

fn start(mut chosen: MessageReader<PathChosen>, on_show: OnShow, settings: Res<Settings>, mut tasks: ResMut<Tasks>) {
    for PathChosen(purpose, path) in chosen.read() {
        if !purpose.writes() || matches!(purpose, Purpose::Save(_)) {
            continue;
        }
        let export = Export {
            snapshot: on_show.snapshot(&settings),
            reel: on_show.view.playback.player.as_ref().map(|player| player.reel.clone()),
            earlier: on_show.others.earlier.clone(),
            shape: on_show.shown.shape.clone(),
        };
        let purpose = purpose.clone();
        let path = path.clone();
        tasks.spawn("Exporting", move |control| written(&path, export.write(purpose, &path, control)));
    }
}

/// With a word on whatever the format could not hold.
fn written(path: &Path, result: Result<Vec<String>, FileError>) -> Notice {
    match result {
        Ok(remarks) if !remarks.is_empty() => Notice::info(format!("Wrote {}. {}", path.display(), remarks.join(" "))),
        result => Notice::written(path, &result.map(drop)),
    }
}

impl Export {
    fn write(&self, purpose: Purpose, path: &Path, control: &Control) -> Result<Vec<String>, FileError> {
        let state = &self.snapshot.state.0;
        let shape = &self.snapshot.shape.0;
        let result = match purpose {
            Purpose::Picture => self.snapshot.figure().save(path, shape, self.snapshot.view.step),
            Purpose::Film(choice) => return self.film(choice, path, control),
            Purpose::Album(entries) => {
                write_album(path, state, &entries, self.snapshot.view.is_y_up(), control).map(drop)
            }
            Purpose::ChartTable(found) => io::write_atomically(path, |out| found.write_csv(out)),
            Purpose::ChartPicture(found) => chart::render(&found).save_png(path),
            Purpose::Coordinates => export_shape(path, &state.scene, &self.shape).map(drop),
            Purpose::Certificate(certified) => certified.write(path),
            Purpose::Curve(loaded) => loaded.write_curve(path),
            Purpose::Forces(loaded, frame) => loaded.write_forces(path, &loaded.path.frames[frame]),
            Purpose::LoadFrames(loaded) => loaded.write_frames(path),
            Purpose::OpenSees(loaded) => return loaded.write_opensees(path),
            Purpose::Product(product) => return product.save(path),
            _ => {
                let losses = export(path, &Scene { view: self.snapshot.view, ..state.scene.clone() }, Some(shape))?;
                return Ok(losses.iter().map(ToString::to_string).collect());
            }
        };
        result.map(|()| Vec::new())
    }

    fn film(&self, choice: FilmChoice, path: &Path, control: &Control) -> Result<Vec<String>, FileError> {
        let state = &self.snapshot.state.0;
        let reel = match (choice.subject, &self.earlier, &self.reel) {
            (FilmSubject::Morph, Some(earlier), _) => {
                Reel::morph(state.framework(), earlier, &state.shape, MORPH_FRAMES).into()
            }
            (_, _, Some(playing)) => playing.clone(),
            _ => Reel::march(state, MARCH_FRAMES).into(),
        };
        let style = Style { size: choice.size, transparent: false, ..self.snapshot.style };
        Film { state, reel: &reel, view: self.snapshot.view_for(choice.size), style }.save(path, control)
    }
}
