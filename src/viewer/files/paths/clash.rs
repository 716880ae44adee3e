//! What is on disk already where the user is about to write.

use crate::viewer::files::requests::Purpose;
use isomarch::front::document::explore::album::Album;
use isomarch::front::io;
use isomarch::front::picture::film;
use std::path::{Path, PathBuf};

/// A frame's number is padded to this many digits.
const FRAME_DIGITS: usize = 4;

#[derive(Debug, PartialEq)]
pub enum Clash {
    /// This file would be replaced, which the user may allow.
    Replaces(PathBuf),
    /// Why the path cannot be used. A set of files is never replaced, since a longer one would mix with the new.
    Refused(&'static str),
}

pub fn find(purpose: &Purpose, path: &Path) -> Option<Clash> {
    let replaces = |file: PathBuf| file.exists().then_some(Clash::Replaces(file));
    match purpose {
        _ if !purpose.writes() => None,
        Purpose::Film(_) if film::NUMBERED.contains(&io::extension(path).as_str()) => {
            has_frames(path).then_some(Clash::Refused("Choose another name: frames of that name exist already."))
        }
        Purpose::Album(_) if path.is_file() => Some(Clash::Refused("Choose another name: that is a file.")),
        Purpose::Album(_) if Album::check_free(path).is_err() => {
            Some(Clash::Refused("Choose another folder: that one holds embeddings already."))
        }
        Purpose::Album(_) => replaces(path.join("index.csv")),
        _ if path.is_dir() => Some(Clash::Refused("Choose another name: that is a folder.")),
        _ => replaces(path.to_owned()),
    }
}

/// Whether `name.png` has any `name-0001.png`, `name-0002.png` and so on beside it, whatever their case.
fn has_frames(path: &Path) -> bool {
    let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let prefix = stem(path) + "-";
    let is_number = |text: &str| text.len() == FRAME_DIGITS && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_frame = |file: PathBuf| {
        io::extension(&file) == io::extension(path) && stem(&file).strip_prefix(&prefix).is_some_and(is_number)
    };
    let neighbours = path.with_file_name(".").read_dir().into_iter().flatten().flatten();
    neighbours.map(|entry| entry.path()).any(is_frame)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::viewer::files::requests::FilmChoice;

    fn clash(purpose: Purpose, files: &[&str], name: &str) -> Option<Clash> {
        let folder = tempfile::tempdir().unwrap();
        files.iter().for_each(|file| std::fs::write(folder.path().join(file), "").unwrap());
        find(&purpose, &folder.path().join(name))
    }

    #[test]
    fn frames_clash_with_frames_of_any_number_and_not_with_their_bare_name() {
        let film = || Purpose::Film(FilmChoice::default());
        assert!(matches!(clash(film(), &["a-0007.png"], "a.png"), Some(Clash::Refused(_))));
        assert_eq!(clash(film(), &["a.png", "a-0001.obj", "a-b-0001.png", "a-1.png"], "a.png"), None);
        assert!(matches!(clash(film(), &["a.gif"], "a.gif"), Some(Clash::Replaces(_))));
    }

    #[test]
    fn an_album_asks_about_an_index_and_refuses_another_album() {
        let album = || Purpose::Album(Vec::new());
        assert!(matches!(clash(album(), &["index.csv"], ""), Some(Clash::Replaces(_))));
        assert!(matches!(clash(album(), &["embedding-00001.obj"], ""), Some(Clash::Refused(_))));
        assert_eq!(clash(album(), &["notes.txt"], ""), None);
    }

    #[test]
    fn opening_a_file_replaces_nothing() {
        assert_eq!(clash(Purpose::Open, &["a.obj"], "a.obj"), None);
    }
}
