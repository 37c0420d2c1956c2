//! An output is replaced whole or not at all.

use std::fs;
use std::io::Write;
use std::path::Path;

use ips_lp::io::OutputFile;

fn filled(path: &Path) -> OutputFile {
    let mut file = OutputFile::create(path).unwrap();
    file.write_all(b"new").unwrap();
    file
}

#[test]
fn the_old_file_stays_until_the_commit() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("answer");
    let state = || (fs::read_to_string(&path).unwrap(), fs::read_dir(&folder).unwrap().count());
    fs::write(&path, "old").unwrap();
    OutputFile::check(&path).unwrap();
    drop(filled(&path));
    assert_eq!(state(), ("old".to_owned(), 1));
    let file = filled(&path);
    assert_eq!(state().0, "old");
    file.commit().unwrap();
    assert_eq!(state(), ("new".to_owned(), 1));
}

#[test]
fn folders_and_paths_without_one_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["", "missing/answer", "missing/"] {
        assert!(OutputFile::check(folder.path().join(name)).is_err(), "{name}");
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    use super::*;

    #[test]
    fn links_and_permissions_survive() {
        let folder = tempfile::tempdir().unwrap();
        let (link, target) = (folder.path().join("link"), folder.path().join("target"));
        symlink("target", &link).unwrap();
        filled(&link).commit().unwrap();
        fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
        filled(&link).commit().unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&target).unwrap(), b"new");
        assert_eq!(target.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[test]
    fn a_named_pipe_is_written_in_place() {
        let folder = tempfile::tempdir().unwrap();
        let pipe = folder.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        OutputFile::check(&pipe).unwrap();
        std::thread::scope(|scope| {
            scope.spawn(|| filled(&pipe).commit().unwrap());
            assert_eq!(fs::read(&pipe).unwrap(), b"new");
        });
        assert!(pipe.metadata().unwrap().file_type().is_fifo());
    }

    #[test]
    fn a_device_is_never_replaced() {
        assert_eq!(OutputFile::destination(Path::new("/dev/null")).unwrap(), None);
    }
}
