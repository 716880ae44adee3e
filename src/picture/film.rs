//! A reel as a GIF, or as numbered PNG or OBJ frames.

use super::figure::{Figure, Style};
use super::image::Image;
use crate::Control;
use crate::document::State;
use crate::document::explore::reel::{Frame, Reel};
use crate::io::export::Format;
use crate::io::mesh::obj;
use crate::io::scene::view::View;
use crate::io::{self, Fault, FileError};
use rayon::prelude::*;
use std::path::{Path, PathBuf};

pub const EXTENSIONS: [&str; 3] = ["gif", "png", "obj"];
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
        is_known.then_some(()).ok_or_else(|| Fault::new("a film's name must end in .gif, .png or .obj").in_file(path))
    }

    /// Writes the film in the format of the path's extension. A failed or cancelled film leaves no file.
    pub fn save(&self, path: &Path, control: &Control) -> Result<(), FileError> {
        let mut figure = Figure::new(self.state, self.view, self.style);
        if self.view.camera.is_none() {
            figure.frame(&self.reel.extent());
        }
        let picture = |frame: &Frame| figure.render(frame.shape.positions(), frame.step);
        match io::extension(path).as_str() {
            "gif" => io::write_atomically(path, |out| self.write_gif(out, &picture, control)),
            "png" => self.save_frames(path, control, &|path, frame| picture(frame).save_png(path)),
            "obj" if let Err(why) = Format::Obj.check(path, self.state.framework()) => Err(why),
            "obj" => self.save_frames(path, control, &|path, frame| {
                io::write_atomically(path, |out| self.write_obj(out, frame))
            }),
            _ => Self::check(path),
        }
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
        for (index, frame) in self.reel.frames.iter().enumerate() {
            let saved = if control.should_stop() {
                Err(Fault::new("cancelled").in_file(path))
            } else {
                save(&numbered(path, index), frame)
            };
            if saved.is_err() {
                (0..index).for_each(|earlier| _ = std::fs::remove_file(numbered(path, earlier)));
                return saved;
            }
            control.report(index + 1, self.reel.frames.len());
        }
        Ok(())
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
        let order: Vec<usize> =
            (0..count).chain((1..count.saturating_sub(1)).rev().filter(|_| self.reel.swings)).collect();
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
                frame.delay = DELAYS[usize::from(index + 1 == count || (index == 0 && self.reel.swings))];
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
