//! Writing shapes as numbered OBJ files, or in another space as tables of coordinates.

use super::gallery::Entry;
use crate::document::{Feature, State};
use crate::io::loading::tables;
use crate::io::mesh::obj;
use crate::io::table::{pins, sheet};
use crate::io::{self, FileError, Scene};
use crate::make::flatten::regrowth::Regrown;
use crate::make::flatten::sheet::FlatSheet;
use crate::model::Framework;
use crate::model::embedding::congruence::{Fingerprint, first_congruent};
use crate::motion::loading::path::LoadPath;
use crate::path::Transition;
use std::path::Path;

/// A folder of numbered OBJ files, with `index.csv`.
pub struct Album<'a> {
    folder: &'a Path,
    y_up: bool,
    rows: Vec<Vec<String>>,
    fingerprints: Vec<Fingerprint>,
}

impl<'a> Album<'a> {
    /// Refuses a folder that holds an earlier album or path, whose files would mix with these.
    pub fn check_free(folder: &Path) -> Result<(), FileError> {
        ["obj", "csv"]
            .into_iter()
            .try_for_each(|extension| refuse_if_holding(folder, &Self::file_name(1, extension), "embeddings"))
            .and_then(|()| refuse_if_holding(folder, &frame_name(1), "frames"))
            .and_then(|()| refuse_if_holding(folder, &grown_name(1), "grown shapes"))
            .and_then(|()| refuse_if_holding(folder, &frame_name(1).replace("obj", "csv"), "frames"))
    }

    /// Writes all that `fill` adds, with the index, or else nothing. Gives the number of embeddings.
    pub fn write(
        folder: &'a Path,
        framework: &Framework,
        y_up: bool,
        fill: impl FnOnce(&mut Self) -> Result<(), FileError>,
    ) -> Result<usize, FileError> {
        io::write_together(|| {
            let mut album = Self::new(folder, y_up)?;
            fill(&mut album)?;
            album.close(framework)
        })
    }

    fn new(folder: &'a Path, y_up: bool) -> Result<Self, FileError> {
        Self::check_free(folder)?;
        io::create_folder(folder)?;
        let header = [
            "file",
            "max_length_error",
            "bending",
            "max_target_error",
            "self_intersects",
            "energy",
            "keeps_lengths",
            "waves",
        ];
        Ok(Self { folder, y_up, rows: vec![header.map(String::from).into()], fingerprints: Vec::new() })
    }

    fn file_name(number: usize, extension: &str) -> String {
        format!("embedding-{number:05}.{extension}")
    }

    pub fn add(&mut self, framework: &Framework, entry: &Entry) -> Result<(), FileError> {
        self.fingerprints.push(entry.fingerprint);
        if !framework.offers(Feature::Surfaces) {
            let name = Self::file_name(self.rows.len(), "csv");
            io::write_atomically(&self.folder.join(&name), |out| pins::write(out, framework, &entry.shape))?;
            // The other columns are those of faces.
            self.rows[0].truncate(2);
            self.rows.push(vec![name, format!("{:e}", entry.shape.max_length_error())]);
            return Ok(());
        }
        let name = Self::file_name(self.rows.len(), "obj");
        io::write_atomically(&self.folder.join(&name), |out| {
            obj::write(out, framework, entry.shape.positions(), self.y_up)
        })?;
        let target = entry.target_distance.map(|distance| format!("{distance:?}")).unwrap_or_default();
        self.rows.push(vec![
            name,
            format!("{:e}", entry.shape.max_length_error()),
            format!("{:?}", entry.bending),
            target,
            entry.self_intersects.to_string(),
            format!("{:e}", entry.energy),
            entry.is_embedding.to_string(),
            entry.waves.map(|waves| waves.to_string()).unwrap_or_default(),
        ]);
        Ok(())
    }

    fn close(mut self, framework: &Framework) -> Result<usize, FileError> {
        let count = self.rows.len() - 1;
        self.rows[0].push("mirror_of".into());
        for (index, first) in first_congruent(framework, &self.fingerprints).into_iter().enumerate() {
            let twin = if first < index { self.rows[first + 1][0].clone() } else { String::new() };
            self.rows[index + 1].push(twin);
        }
        io::write_atomically(&self.folder.join("index.csv"), |out| sheet::write(out, self.rows)).map(|()| count)
    }
}

fn refuse_if_holding(folder: &Path, file: &str, what: &str) -> Result<(), FileError> {
    let fault =
        || io::Fault::new(format!("it holds {what} already; choose another folder, or empty it")).in_file(folder);
    if folder.join(file).exists() { Err(fault()) } else { Ok(()) }
}

fn frame_name(number: usize) -> String {
    format!("frame-{number:04}.obj")
}

/// Writes each frame of the way, with `index.csv`.
pub fn write_frames(folder: &Path, scene: &Scene, way: &Transition, stiffness: f64) -> Result<(), FileError> {
    Album::check_free(folder)?;
    io::write_together(|| write_each_frame(folder, scene, way, stiffness))
}

fn write_each_frame(folder: &Path, scene: &Scene, way: &Transition, stiffness: f64) -> Result<(), FileError> {
    io::create_folder(folder)?;
    let mut rows = vec![["file", "part_of_way", "energy", "max_strain"].map(String::from).to_vec()];
    for (index, frame) in way.frames.iter().enumerate() {
        let name = frame_name(index + 1);
        io::write_atomically(&folder.join(&name), |out| {
            obj::write(out, &scene.framework, frame.positions(), scene.view.is_y_up())
        })?;
        let [energy, strain] =
            [stiffness * way.energies[index], frame.max_length_error()].map(|value| format!("{value:e}"));
        rows.push(vec![name, format!("{:?}", way.parts[index]), energy, strain]);
    }
    io::write_atomically(&folder.join("index.csv"), |out| sheet::write(out, rows))
}

/// Writes each frame of a load path, with its curve as `index.csv`. In another space a frame is a table of coordinates.
pub fn write_load_frames(folder: &Path, scene: &Scene, path: &LoadPath) -> Result<(), FileError> {
    Album::check_free(folder)?;
    let framework = &path.framework;
    io::write_together(|| {
        io::create_folder(folder)?;
        for (index, frame) in path.frames.iter().enumerate() {
            let file = folder.join(frame_name(index + 1));
            if framework.offers(Feature::Surfaces) {
                io::write_atomically(&file, |out| {
                    obj::write(out, framework, frame.shape.positions(), scene.view.is_y_up())
                })?;
            } else {
                io::write_atomically(&file.with_extension("csv"), |out| pins::write(out, framework, &frame.shape))?;
            }
        }
        io::write_atomically(&folder.join("index.csv"), |out| tables::write_curve(out, path, scene.units()))
    })
}

fn grown_name(number: usize) -> String {
    format!("grown-{number}.obj")
}

/// Writes each shape that the `sheet` of a state grows into, with `index.csv`.
pub fn write_regrown(folder: &Path, state: &State, sheet: &FlatSheet, shapes: &[Regrown]) -> Result<(), FileError> {
    Album::check_free(folder)?;
    io::write_together(|| {
        io::create_folder(folder)?;
        let mut rows = vec![["file", "distance", "energy", "max_strain", "stable"].map(String::from).to_vec()];
        for (number, grown) in (1..).zip(shapes) {
            let shape = sheet.rejoined(&grown.shape, state.positions());
            let y_up = state.scene.view.is_y_up();
            io::write_atomically(&folder.join(grown_name(number)), |out| {
                obj::write(out, state.framework(), &shape, y_up)
            })?;
            let [distance, energy, strain] =
                [grown.distance(), grown.energy, grown.strain].map(|value| format!("{value:e}"));
            rows.push(vec![grown_name(number), distance, energy, strain, grown.is_stable.to_string()]);
        }
        io::write_atomically(&folder.join("index.csv"), |out| sheet::write(out, rows))
    })
}
