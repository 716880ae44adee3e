//! Reading and writing files and folders.

use super::{Fault, FileError, batch};
use atomic_write_file::AtomicWriteFile;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

pub const MAX_BYTES: u64 = 2 << 30;

/// A hidden file that takes its real name once it is whole. Dropping it removes it.
type Draft = Mutex<Option<AtomicWriteFile>>;

/// Every draft, because a process that is ended drops nothing.
static DRAFTS: Mutex<Vec<Weak<Draft>>> = Mutex::new(Vec::new());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The draft, and a handle to write it with that needs no lock.
fn begin_draft(path: &Path) -> std::io::Result<(Arc<Draft>, std::fs::File)> {
    let mut drafts = lock(&DRAFTS);
    let file = AtomicWriteFile::open(path)?;
    let handle = file.as_file().try_clone()?;
    let draft = Arc::new(Mutex::new(Some(file)));
    drafts.retain(|earlier| earlier.strong_count() > 0);
    drafts.push(Arc::downgrade(&draft));
    Ok((draft, handle))
}

/// Removes every half-written file. Call it only as the process ends: any thread that goes on writing waits for good.
pub fn stop_writing() {
    let drafts = lock(&DRAFTS);
    for draft in drafts.iter().filter_map(Weak::upgrade) {
        let mut file = lock(&draft);
        *file = None;
        std::mem::forget(file);
    }
    std::mem::forget(drafts);
    batch::abandon_all();
}

/// Where a write to `path` ends up. A link is followed even if nothing is there yet, since replacing it would break it.
fn destination(path: &Path) -> PathBuf {
    /// As many as Linux follows.
    const MOST_LINKS: usize = 40;
    let next = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS).last().unwrap_or_default()
}

/// Whether a new file under this name would cut something off: a pipe's reader, a device, or a hard link's other names.
fn must_be_written_through(path: &Path) -> bool {
    let Ok(found) = path.metadata() else { return destination(path).is_symlink() };
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::nlink(&found) > 1 {
        return true;
    }
    !found.is_file()
}

/// Nothing can be taken back, so the contents are made first.
fn write_through(path: &Path, contents: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> std::io::Result<()> {
    let mut bytes = Vec::new();
    contents(&mut bytes)?;
    std::fs::write(path, bytes)
}

fn replace(path: &Path, contents: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> std::io::Result<()> {
    let (draft, handle) = begin_draft(path)?;
    let mut out = BufWriter::with_capacity(1 << 16, handle);
    let written = contents(&mut out).and_then(|()| out.flush());
    drop(out);
    // The lock is held until the draft is renamed or removed, so that `stop_writing` waits for either.
    let mut slot = lock(&draft);
    let file = slot.take().ok_or(std::io::ErrorKind::Interrupted)?;
    written.and_then(|()| file.commit())
}

/// Writes a file whole or not at all: a failure leaves an older file as it was.
pub fn write_atomically(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
) -> Result<(), FileError> {
    let written = match must_be_written_through(path) {
        true => write_through(path, contents),
        false => replace(&batch::stand_in_for(destination(path)), contents),
    };
    written.map_err(|error| batch::unwritable(path, &error))
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Fault> {
    let unreadable = |error| Fault::new(format!("cannot be read: {error}"));
    let found = path.metadata().map_err(unreadable)?;
    match found.len() {
        _ if !found.is_file() => Err(Fault::new("it is not a regular file")),
        size if size > MAX_BYTES => Err(Fault::new(format!("its {size} bytes are over the limit of 2 GiB"))),
        _ => std::fs::read(path).map_err(unreadable),
    }
}

pub fn create_folder(path: &Path) -> Result<(), FileError> {
    batch::note_new_folders(path);
    std::fs::create_dir_all(path).map_err(|error| Fault::new(format!("cannot be made a folder: {error}")).in_file(path))
}

/// The extension in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
