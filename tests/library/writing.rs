//! Files appear whole or not at all, and what is not a plain file is written through.

use isomarch::internal::io::{create_folder, write_atomically, write_together};
use std::path::Path;

fn write(path: &Path, text: &str) -> Result<(), isomarch::FileError> {
    write_atomically(path, |out| out.write_all(text.as_bytes()))
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn several_files_appear_together_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let [old, inner, nowhere] = ["old.txt", "new/deep/one.txt", "missing/two.txt"].map(|name| folder.path().join(name));
    write(&old, "old").unwrap();
    let write_set = |last: &Path| {
        write_together(|| {
            create_folder(inner.parent().unwrap())?;
            write(&old, "new")?;
            write_together(|| write(&inner, "one"))?;
            assert!(!inner.exists() && read(&old) == "old");
            write(last, "two")
        })
    };
    assert!(write_set(&nowhere).unwrap_err().to_string().contains("two.txt"));
    assert_eq!((folder.path().read_dir().unwrap().count(), read(&old).as_str()), (1, "old"));

    write_set(&folder.path().join("two.txt")).unwrap();
    assert_eq!((folder.path().read_dir().unwrap().count(), read(&old) + &read(&inner)), (3, "newone".into()));
}

#[test]
fn a_command_with_one_bad_output_writes_none() {
    let folder = tempfile::tempdir().unwrap();
    let mut flatten = std::process::Command::new(env!("CARGO_BIN_EXE_isomarch"));
    flatten.args(["flatten", "snapping-dome", "-o", "good.obj", "-o", "missing/bad.csv"]).current_dir(folder.path());
    let run = flatten.output().unwrap();
    assert!(String::from_utf8_lossy(&run.stderr).contains("bad.csv"));
    assert_eq!((run.status.code(), folder.path().read_dir().unwrap().count()), (Some(2), 0));
}

#[cfg(unix)]
#[test]
fn links_and_pipes_are_written_through() {
    use std::os::unix::fs::{FileTypeExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [link, target, twin, pipe, circle] =
        ["link", "target", "twin", "pipe", "circle"].map(|name| folder.path().join(name));
    symlink("target", &link).unwrap();
    for text in ["made", "changed"] {
        write_together(|| write(&link, text)).unwrap();
        assert!(link.is_symlink() && read(&target) == text);
    }
    std::fs::hard_link(&target, &twin).unwrap();
    write(&twin, "both").unwrap();
    assert_eq!(read(&target), "both");
    symlink("circle", &circle).unwrap();
    assert!(write(&circle, "lost").is_err() && circle.is_symlink());

    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let far_end = pipe.clone();
    let reader = std::thread::spawn(move || read(&far_end));
    write(&pipe, "piped").unwrap();
    assert_eq!(reader.join().unwrap(), "piped");
    assert!(pipe.metadata().unwrap().file_type().is_fifo());
}
