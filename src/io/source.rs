//! What a reader knows besides a file's bytes: where it lies, and what the user wants of it.

use super::{Fault, text};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, Default)]
pub struct Wishes {
    /// The number or the name of a frame, a sheet or a scene.
    pub frame: Option<String>,
    /// How far two readings of one length may each be from it.
    pub tolerance: Option<f64>,
}

#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// `None` for text that was pasted.
    pub path: Option<&'a Path>,
    pub wishes: &'a Wishes,
}

/// The things in a file of which only one can be open: frames, sheets or scenes.
#[derive(Clone, Debug, PartialEq)]
pub struct Frames {
    pub noun: &'static str,
    /// What the format calls the first.
    pub first_number: usize,
    pub titles: Vec<String>,
    pub shown: usize,
    pub path: Option<PathBuf>,
}

impl Frames {
    pub fn new(noun: &'static str, first_number: usize, titles: Vec<String>, source: Source) -> Self {
        Self { noun, first_number, titles, shown: 0, path: source.path.map(Path::to_owned) }
    }

    pub fn number(&self, index: usize) -> usize {
        self.first_number + index
    }

    pub fn label(&self, index: usize) -> String {
        match self.titles[index].as_str() {
            "" => self.number(index).to_string(),
            title => format!("{} {}", self.number(index), text::quoted(title)),
        }
    }

    pub fn labels(&self) -> Vec<String> {
        (0..self.titles.len()).map(|index| self.label(index)).collect()
    }

    /// The one that the user asked for, if they did. A number goes before a name.
    pub fn wanted(&self, source: Source) -> Result<Option<usize>, Fault> {
        let Some(wanted) = source.wishes.frame.as_deref() else { return Ok(None) };
        let numbered = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(self.first_number));
        let named = || self.titles.iter().position(|title| title.to_lowercase() == wanted.to_lowercase());
        let found = numbered.filter(|&index| index < self.titles.len()).or_else(named);
        let known = || (0..self.titles.len().min(20)).map(|index| self.label(index)).collect::<Vec<_>>().join(", ");
        found
            .map(Some)
            .ok_or_else(|| Fault::new(format!("it has no {} {}; it has {}", self.noun, text::quoted(wanted), known())))
    }
}
