//! What can go wrong with a file.

use std::path::{Path, PathBuf};

/// What is wrong with a file's contents, and where.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    line: Option<usize>,
    cause: String,
}

impl Fault {
    pub fn new(cause: impl ToString) -> Self {
        Self { line: None, cause: cause.to_string() }
    }

    pub fn at(line: usize, cause: impl ToString) -> Self {
        Self { line: Some(line), cause: cause.to_string() }
    }

    /// The same fault, in a part of a larger file.
    #[must_use]
    pub fn within(self, part: &str) -> Self {
        Self { cause: format!("{part}.{}", self.cause), ..self }
    }

    /// The same fault, in a frame or a sheet that has this `label`.
    #[must_use]
    pub fn in_frame(self, noun: &str, label: &str) -> Self {
        Self { cause: format!("in {noun} {label}, {}", self.cause), ..self }
    }

    pub fn in_file(self, path: &Path) -> FileError {
        FileError { path: path.to_owned(), fault: self }
    }
}

impl std::fmt::Display for Fault {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.line {
            Some(line) => write!(out, "Line {line}: {}", self.cause),
            None => out.write_str(&self.cause),
        }
    }
}

impl From<crate::model::FrameworkError> for Fault {
    fn from(error: crate::model::FrameworkError) -> Self {
        Self::new(error)
    }
}

/// A file that could not be read or written. The message names the file, the place and the cause.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}{}: {}", path.display(), fault.line.map(|line| format!(", line {line}")).unwrap_or_default(), fault.cause)]
pub struct FileError {
    path: PathBuf,
    fault: Fault,
}
