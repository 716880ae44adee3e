//! Writing several files so that all of them appear, or none.
//!
//! While a batch is open on a thread, each file that the thread writes goes under a hidden name beside its own. They are renamed
//! once the last is whole.

use super::{Fault, FileError};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};

struct Batch {
    thread: ThreadId,
    /// Each hidden name, with the one that it will take.
    files: Vec<[PathBuf; 2]>,
    /// Those that it made, each after its parent.
    folders: Vec<PathBuf>,
}

/// Every open one, because a process that is ended drops nothing.
static BATCHES: Mutex<Vec<Batch>> = Mutex::new(Vec::new());

fn batches() -> MutexGuard<'static, Vec<Batch>> {
    BATCHES.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Batch {
    fn is_own(&self) -> bool {
        self.thread == thread::current().id()
    }

    fn commit(&self) -> Result<(), FileError> {
        for [hidden, real] in &self.files {
            if let Ok(older) = real.metadata() {
                _ = std::fs::set_permissions(hidden, older.permissions());
            }
            std::fs::rename(hidden, real).map_err(|error| unwritable(real, &error))?;
        }
        Ok(())
    }

    fn abandon(&self) {
        self.files.iter().for_each(|[hidden, _]| _ = std::fs::remove_file(hidden));
        self.folders.iter().rev().for_each(|folder| _ = std::fs::remove_dir(folder));
    }
}

/// Abandons the thread's batch if it is still open, as it is after an error or a panic.
struct Closer;

impl Drop for Closer {
    fn drop(&mut self) {
        batches().extract_if(.., |batch| batch.is_own()).for_each(|batch| batch.abandon());
    }
}

/// The files that `write` writes appear only if it succeeds. Within another such call, they wait for that one.
pub fn write_together<T, E: From<FileError>>(write: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    if batches().iter().any(Batch::is_own) {
        return write();
    }
    batches().push(Batch { thread: thread::current().id(), files: Vec::new(), folders: Vec::new() });
    let _closer = Closer;
    let outcome = write()?;

    // The lock is held while they are renamed, so that Ctrl+C waits for the last.
    let mut open = batches();
    open.iter().filter(|batch| batch.is_own()).try_for_each(Batch::commit)?;
    open.retain(|batch| !batch.is_own());
    Ok(outcome)
}

/// The name to write under, which outside a batch is the `real` one.
pub(super) fn stand_in_for(real: PathBuf) -> PathBuf {
    let mut open = batches();
    let Some(batch) = open.iter_mut().find(|batch| batch.is_own()) else { return real };
    let hidden = real.with_file_name(format!(".isomarch-{:016x}", rand::random::<u64>()));
    batch.files.push([hidden.clone(), real]);
    hidden
}

/// The folders on this `path` that are missing are about to be made.
pub(super) fn note_new_folders(path: &Path) {
    if let Some(batch) = batches().iter_mut().find(|batch| batch.is_own()) {
        let missing: Vec<&Path> = path.ancestors().take_while(|folder| !folder.exists()).collect();
        batch.folders.extend(missing.into_iter().rev().map(Path::to_owned));
    }
}

/// For a process that is ending. Any thread that goes on writing waits for good.
pub(super) fn abandon_all() {
    let open = batches();
    open.iter().for_each(Batch::abandon);
    std::mem::forget(open);
}

pub(super) fn unwritable(path: &Path, error: &std::io::Error) -> FileError {
    Fault::new(format!("cannot be written: {error}")).in_file(path)
}
