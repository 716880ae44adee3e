//! Pictures of a shape, and sequences of shapes to play or to film.

use super::solving::flip_in_turn;
use crate::Control;
use crate::document::explore::reel::Reel;
use crate::document::explore::sweep;
use crate::document::{Edit, Feature, Refusal, State};
use crate::io::scene::view::{Colouring, View};
use crate::picture::Palette;
use crate::picture::figure::{Figure, Format, Style};
use crate::picture::film::Film;
use crate::picture::image::{MAX_SIDE, MIN_SIDE};
use std::ops::RangeInclusive;
use std::path::Path;

/// From a film that moves at all, to one that still fits in memory.
pub const FRAMES: RangeInclusive<usize> = 2..=2000;

/// What a film shows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[deny(missing_docs)]
pub enum Subject {
    /// The march, step by step.
    March,
    /// From the scene's shape to the one with these vertices flipped. Lengths hold at the two ends only.
    Morph(Vec<usize>),
    /// The flex of this number, from 0. It is followed as a real motion where it is one.
    Flex(usize),
    /// The motion that leaves the first flex's at the branch point of this number, from 0.
    Branch(usize),
    /// The scene's actuators together, through their ranges and back.
    Stroke,
    /// A metric growing from flat.
    Growth,
    /// A crease pattern folding from flat.
    Fold,
    /// The parameter of this name, over its range.
    Sweep(String),
}

/// How a picture or a film is drawn. All else is as in the scene's saved view.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[deny(missing_docs)]
pub struct Look {
    /// In pixels, width first. Each is from 16 to 8192.
    pub size: [usize; 2],
    /// What the colours show, if not what the scene says.
    pub colouring: Option<Colouring>,
    /// No background.
    pub transparent: bool,
    /// The dark theme's colours.
    pub dark: bool,
    /// Shades the faces as one smooth surface, even if the scene does not.
    pub smooth: bool,
    /// In a picture, shows the march after this many steps.
    pub step: Option<usize>,
}

impl Look {
    /// The scene's own view, at this size.
    pub fn new(size: [usize; 2]) -> Self {
        Self { size, colouring: None, transparent: false, dark: false, smooth: false, step: None }
    }

    /// The view and the style for a state, if its space has what they show.
    fn dress(&self, state: &State) -> Result<(View, Style), Refusal> {
        if self.size.iter().any(|side| !(MIN_SIDE..=MAX_SIDE).contains(side)) {
            return Err(Refusal::OutOfRange { what: "each side of a picture", rule: "from 16 to 8192" });
        }
        let is_coloured =
            self.colouring.is_some_and(|colouring| ![Colouring::Plain, Colouring::Deviation].contains(&colouring));
        for (flag, _) in [("--colour", is_coloured), ("--smooth", self.smooth)].into_iter().filter(|flag| flag.1) {
            Feature::Surfaces.require(state.framework().space(), flag)?;
        }
        let own = state.scene.view;
        let view =
            View { colouring: self.colouring.unwrap_or(own.colouring), smooth: self.smooth || own.smooth, ..own };
        let palette = if self.dark { &Palette::DARK } else { &Palette::LIGHT };
        Ok((view, Style { size: self.size, palette, transparent: self.transparent }))
    }
}

pub fn render(state: &State, look: &Look, path: &Path) -> Result<(), Refusal> {
    Format::of(path)?;
    let (view, style) = look.dress(state)?;
    Ok(Figure::new(state, view, style).save(path, state.positions(), look.step.or(view.step))?)
}

pub(super) fn check_frames(frames: usize) -> Result<(), Refusal> {
    FRAMES
        .contains(&frames)
        .then_some(())
        .ok_or(Refusal::OutOfRange { what: "the number of frames", rule: "from 2 to 2000" })
}

/// About so many `frames` of the `subject`. A flex takes as many as its motion has.
pub fn reel(state: &State, subject: &Subject, frames: usize, control: &Control) -> Result<Reel, Refusal> {
    check_frames(frames)?;
    if matches!(subject, Subject::Growth | Subject::Fold | Subject::Sweep(_)) {
        Feature::Grids.require(state.framework().space(), "a film of growth, folding or a sweep")?;
    }
    let reel = match subject {
        Subject::March => Reel::march(state, frames),
        Subject::Morph(vertices) => {
            let (flipped, messages) = flip_in_turn(state.clone(), vertices, control)?;
            Reel { remarks: messages, ..Reel::morph(state.framework(), &state.shape, &flipped.shape, frames) }
        }
        Subject::Flex(index) => {
            Reel::flex(state, *index, true, control).ok_or(Refusal::NoSuchFlex(index.saturating_add(1)))?
        }
        Subject::Branch(index) => {
            let own = reel(state, &Subject::Flex(0), frames, control)?;
            let mut others = own.frames.iter().filter_map(|frame| frame.other_way.clone());
            let missing = Refusal::NoSuchBranch { wanted: index.saturating_add(1), found: others.clone().count() };
            let other = state.apply(Edit::Visit(others.nth(*index).ok_or(missing)?), control)?.state;
            reel(&other, &Subject::Flex(0), frames, control)?
        }
        Subject::Stroke => Reel::stroke(state, frames, control)?,
        Subject::Fold => sweep::folding(state, frames, control)?,
        Subject::Growth => sweep::sweep(&state.scene, sweep::GROWTH, frames, control)?,
        Subject::Sweep(parameter) => sweep::sweep(&state.scene, parameter, frames, control)?,
    };
    if control.is_cancelled() { Err(Refusal::Cancelled) } else { Ok(reel) }
}

/// Gives sentences on what the file could not hold.
pub fn write_film(
    state: &State,
    reel: &Reel,
    look: &Look,
    path: &Path,
    control: &Control,
) -> Result<Vec<String>, Refusal> {
    let (view, style) = look.dress(state)?;
    Ok(Film { state, reel, view, style }.save(path, control)?)
}
