//! A reel as a file: a GIF, numbered PNG or OBJ frames, an animated glTF, a table of positions, or its traces as SVG.

use super::figure::{Figure, Style};
use super::image::Image;
use super::vector::traces;
use crate::Control;
use crate::document::State;
use crate::document::explore::reel::{Frame, Reel, Repeat};
use crate::geometry::camera::Camera;
use crate::io::animation::{glb, table};
use crate::io::export::Format;
use crate::io::mesh::obj;
use crate::io::scene::view::View;
use crate::io::{self, Fault, FileError, Scene};
use rayon::prelude::*;
use std::path::{Path, PathBuf};

pub const EXTENSIONS: [&str; 6] = ["gif", "png", "obj", "glb", "csv", "svg"];
/// Those of them that are a file for each frame.
pub const NUMBERED: [&str; 2] = ["png", "obj"];
/// Hundredths of a second for each frame, and for the two ends.
const DELAYS: [u16; 2] = [6, 70];

pub struct Film<'a> {
    pub state: &'a State,
    pub reel: &'a Reel,
    pub view: View,
    pub style: Style,
}

/// `name.png` becomes `name-0001.png`.
fn numbered(path: &Path, index: usize) -> PathBuf {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    path.with_file_name(format!("{stem}-{:04}.{}", index + 1, io::extension(path)))
}

impl Film<'_> {
    /// Refuses a name that no film can have.
    pub fn check(path: &Path) -> Result<(), FileError> {
        let is_known = EXTENSIONS.contains(&io::extension(path).as_str());
        is_known
            .then_some(())
            .ok_or_else(|| Fault::new("a film's name must end in .gif, .png, .obj, .glb, .csv or .svg").in_file(path))
    }

    /// Writes the film in the format of the path's extension, and gives sentences on what the file could not hold. A failed or
    /// cancelled film leaves no file.
    pub fn save(&self, path: &Path, control: &Control) -> Result<Vec<String>, FileError> {
        let paths = self.state.scene.traces.iter().map(|&vertex| self.reel.path_of(vertex)).collect();
        let largest = self.reel.largest_strain();
        let figure = Figure::new(self.state, self.framed_view(), self.style).tracing(paths);
        let picture =
            |frame: &Frame| figure.clone().dressed_as(frame, largest).render(frame.shape.positions(), frame.step);
        let shapes = self.reel.frames.iter().map(|frame| &frame.shape);
        let saved = match io::extension(path).as_str() {
            "glb" => return self.save_glb(path),
            "csv" => io::write_atomically(path, |out| table::write(out, self.state.framework(), shapes)),
            "svg" => io::write_atomically(path, |out| self.write_traces(out, figure.camera())),
            "gif" => io::write_atomically(path, |out| self.write_gif(out, &picture, control)),
            "png" => self.save_frames(path, control, &|path, frame| picture(frame).save_png(path)),
            "obj" if let Err(why) = Format::Obj.check(path, self.state.framework()) => Err(why),
            "obj" => self.save_frames(path, control, &|path, frame| {
                io::write_atomically(path, |out| self.write_obj(out, frame))
            }),
            _ => Self::check(path),
        };
        saved.map(|()| Vec::new())
    }

    /// The view, with a camera that holds every frame if it has none.
    fn framed_view(&self) -> View {
        let mut figure = Figure::new(self.state, self.view, self.style);
        if let Some(with_legend) = self.reel.frames.iter().find(|frame| !frame.strains.is_empty()) {
            figure = figure.dressed_as(with_legend, 0.0);
        }
        figure.frame(&self.reel.extent());
        View { camera: self.view.camera.or(Some(*figure.camera())), ..self.view }
    }

    /// The frames in the order in which they play once through.
    fn order(&self) -> Vec<usize> {
        let count = self.reel.frames.len();
        let back = (1..count.saturating_sub(1)).rev().filter(|_| self.reel.repeat == Repeat::ToAndFro);
        (0..count).chain(back).collect()
    }

    fn save_glb(&self, path: &Path) -> Result<Vec<String>, FileError> {
        let frames = &self.reel.frames;
        let framework = self.state.framework();
        // A motion that goes round ends on its first frame, so that it loops without a jump.
        let last = frames.len() - usize::from(self.reel.repeat != Repeat::Round);
        if last == 0 || framework.edges().is_empty() {
            return Err(Fault::new("an animation needs an edge and two frames").in_file(path));
        }
        let intervals = last.min(glb::MOST_FRAMES - 1);
        let frame = |index: usize| {
            (index as f64 * f64::from(DELAYS[0]) / 100.0, frames[index % frames.len()].shape.positions())
        };
        let animation = glb::Animation {
            name: &self.state.scene.name,
            framework,
            frames: (0..=intervals).map(|index| frame(index * last / intervals)).collect(),
            is_y_up: self.view.is_y_up() || self.state.is_planar(),
            metres: self.state.scene.unit.map_or(1.0, |unit| unit.millimetres() / 1000.0),
        };
        io::write_atomically(path, |out| glb::write(out, &animation))?;
        let thinned = format!(
            "The glTF holds {} of the {} frames, evenly spaced. A .csv holds them all.",
            intervals + 1,
            frames.len()
        );
        Ok((intervals < last).then_some(thinned).into_iter().collect())
    }

    /// Of the traced vertices, or if there are none of all that are free.
    fn write_traces(&self, out: &mut dyn std::io::Write, camera: &Camera) -> std::io::Result<()> {
        let Scene { traces: traced, framework, .. } = &self.state.scene;
        let is_traced =
            |vertex: &usize| if traced.is_empty() { !framework.is_pinned(*vertex) } else { traced.contains(vertex) };
        let paths: Vec<_> =
            (0..framework.vertex_count()).filter(is_traced).map(|vertex| (vertex, self.reel.path_of(vertex))).collect();
        let start = self.reel.frames.get(self.reel.start).map_or(&self.state.shape, |frame| &frame.shape);
        traces::write(out, self.state, start.positions(), &paths, camera)
    }

    /// A frame of the march holds only the faces and edges placed so far.
    fn write_obj(&self, out: &mut dyn std::io::Write, frame: &Frame) -> std::io::Result<()> {
        let framework = self.state.framework();
        let plan = &self.state.plan;
        let Some(step) = frame.step.filter(|&step| step < plan.len()) else {
            return obj::write(out, framework, frame.shape.positions(), self.view.is_y_up());
        };
        let so_far = framework.edited(|parts| {
            parts.faces.retain(|face| face.iter().all(|&vertex| plan.is_placed(vertex, step)));
            parts.edges.retain(|edge| edge.ends.iter().all(|&vertex| plan.is_placed(vertex, step)));
        });
        obj::write(out, &so_far.map_err(std::io::Error::other)?, frame.shape.positions(), self.view.is_y_up())
    }

    fn save_frames(
        &self,
        path: &Path,
        control: &Control,
        save: &dyn Fn(&Path, &Frame) -> Result<(), FileError>,
    ) -> Result<(), FileError> {
        let mut names = (0..self.reel.frames.len()).map(|index| numbered(path, index));
        if let Some(taken) = names.find(|name| name.exists()) {
            return Err(Fault::new("frames of that name exist already; choose another name").in_file(&taken));
        }
        io::write_together(|| {
            for (index, frame) in self.reel.frames.iter().enumerate() {
                if control.should_stop() {
                    return Err(Fault::new("cancelled").in_file(path));
                }
                save(&numbered(path, index), frame)?;
                control.report(index + 1, self.reel.frames.len());
            }
            Ok(())
        })
    }

    fn write_gif(
        &self,
        out: &mut dyn std::io::Write,
        picture: &(dyn Fn(&Frame) -> Image + Sync),
        control: &Control,
    ) -> std::io::Result<()> {
        let [width, height] = self.style.size.map(|side| side as u16);
        let mut encoder = gif::Encoder::new(out, width, height, &[]).map_err(std::io::Error::other)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(std::io::Error::other)?;
        let count = self.reel.frames.len();
        let order = self.order();
        let pauses_at = |index: usize| match self.reel.repeat {
            Repeat::Once => index + 1 == count,
            Repeat::ToAndFro => index + 1 == count || index == 0,
            Repeat::Round => false,
        };
        for (done, batch) in order.chunks(4).enumerate() {
            if control.should_stop() {
                return Err(std::io::Error::other("cancelled"));
            }
            let quantised = |&index: &usize| {
                let mut frame = gif::Frame::from_rgba_speed(
                    width,
                    height,
                    picture(&self.reel.frames[index]).pixels.as_flattened_mut(),
                    10,
                );
                frame.delay = DELAYS[usize::from(pauses_at(index))];
                frame.dispose = gif::DisposalMethod::Background;
                frame
            };
            batch
                .par_iter()
                .map(quantised)
                .collect::<Vec<_>>()
                .iter()
                .try_for_each(|frame| encoder.write_frame(frame))
                .map_err(std::io::Error::other)?;
            control.report(4 * (done + 1), order.len());
        }
        encoder.into_inner().map(drop).map_err(std::io::Error::other)
    }
}
