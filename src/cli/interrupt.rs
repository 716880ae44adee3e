//! Ctrl+C. It ends the process with no half-written file left behind, unless the command has a gentler way to stop.

use crate::io::disk;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

/// The status that shells give to a process that Ctrl+C ended.
pub const STATUS: u8 = 130;

static GENTLE_STOP: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();
static PRESSED: AtomicBool = AtomicBool::new(false);

/// A job that a script starts in the background ignores Ctrl+C, and this leaves it so.
pub fn listen() {
    _ = ctrlc::try_set_handler(respond);
}

/// From now on the first Ctrl+C calls `stop`, and a second ends the process.
pub fn first_calls(stop: impl Fn() + Send + Sync + 'static) {
    _ = GENTLE_STOP.set(Box::new(stop));
    // A background job can be stopped gently too. Otherwise the handler is there already.
    _ = ctrlc::set_handler(respond);
}

fn respond() {
    let pressed_before = PRESSED.swap(true, Ordering::SeqCst);
    let gentle_stop = GENTLE_STOP.get();
    if let Some(stop) = gentle_stop.filter(|_| !pressed_before) {
        return stop();
    }
    disk::stop_writing();
    if cfg!(unix) && gentle_stop.is_none() {
        die_of_the_signal();
    }
    std::process::exit(STATUS.into());
}

/// A shell leaves its loop only if the command died of the signal. An exit status would have it start the next one.
#[expect(unsafe_code, reason = "the standard library cannot raise a signal")]
fn die_of_the_signal() {
    // SAFETY: neither call takes a pointer to memory, and the default action runs none of our code.
    unsafe {
        libc::signal(libc::SIGINT, libc::SIG_DFL);
        libc::raise(libc::SIGINT);
    }
}
