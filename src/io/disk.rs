//! Reading and writing files and folders.

use super::{Fault, FileError};
use atomic_write_file::AtomicWriteFile;
use std::io::{BufWriter, Write};
use std::path::Path;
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
}

/// Writes a file whole or not at all: a failure leaves an older file as it was.
pub fn write_atomically(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
) -> Result<(), FileError> {
    let write = || {
        // Replacing a link would leave the file it points to unchanged.
        let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if real.metadata().is_ok_and(|found| !found.is_file()) {
            return Err(std::io::Error::other("it is not a regular file"));
        }
        let (draft, handle) = begin_draft(&real)?;
        let mut out = BufWriter::with_capacity(1 << 16, handle);
        let written = contents(&mut out).and_then(|()| out.flush());
        drop(out);
        // The lock is held until the draft is renamed or removed, so that `stop_writing` waits for either.
        let mut slot = lock(&draft);
        let file = slot.take().ok_or(std::io::ErrorKind::Interrupted)?;
        written.and_then(|()| file.commit())
    };
    write().map_err(|error| Fault::new(format!("cannot be written: {error}")).in_file(path))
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
    std::fs::create_dir_all(path).map_err(|error| Fault::new(format!("cannot be made a folder: {error}")).in_file(path))
}

/// The extension in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
