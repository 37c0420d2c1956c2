//! An output file that is replaced whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// The symbolic links that are followed from one path, as many as Linux follows.
const MAX_LINKS: usize = 40;

/// The folders whose entries stand for open descriptors. Renaming over the file behind one would cut it loose.
const DESCRIPTOR_FOLDERS: [&str; 2] = ["/proc", "/dev/fd"];

/// A file being written. Until [`commit`](Self::commit) the bytes go to a draft in its folder, which a drop removes.
/// Where Linux allows it the draft has no name, so that not even a killed process leaves it behind.
///
/// A symbolic link is followed, and a replaced file keeps its permissions. A device, a pipe or an open descriptor
/// such as `/dev/stdout` cannot be replaced, and is written directly.
#[derive(Debug)]
pub struct OutputFile {
    file: File,
    /// The hidden name of the draft if it has one, and the path that it will take.
    pending: Option<(Option<TempPath>, PathBuf)>,
}

impl OutputFile {
    /// Starts to write `path`. On a named pipe this waits for a reader.
    ///
    /// # Errors
    /// The file or its folder may not be written.
    pub fn create(path: impl AsRef<Path>) -> io::Result<Self> {
        match Self::destination(path.as_ref())? {
            Some(target) => Self::beside(target),
            None => Ok(Self { file: OpenOptions::new().append(true).open(path)?, pending: None }),
        }
    }

    /// Tests that `path` can be replaced, and changes nothing. What is written directly is not opened.
    ///
    /// # Errors
    /// As [`create`](Self::create).
    pub fn check(path: impl AsRef<Path>) -> io::Result<()> {
        Self::destination(path.as_ref())?.map(Self::beside).transpose().map(drop)
    }

    /// The file that writing `path` replaces or creates, without links. `None` if `path` is written directly.
    ///
    /// # Errors
    /// `path` is a folder, or its folder does not exist.
    #[doc(hidden)]
    pub fn destination(path: &Path) -> io::Result<Option<PathBuf>> {
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => return Ok(None),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ if path.to_string_lossy().ends_with(std::path::is_separator) => {
                return Err(io::ErrorKind::IsADirectory.into());
            }
            _ => {}
        }
        let mut path = std::path::absolute(path)?;
        for _ in 0..MAX_LINKS {
            let (folder, name) = path.parent().zip(path.file_name()).ok_or(io::ErrorKind::NotFound)?;
            let folder = folder.canonicalize()?;
            if DESCRIPTOR_FOLDERS.iter().any(|special| folder.starts_with(special)) {
                return fs::metadata(&path).map(|_| None);
            }
            match fs::read_link(&path) {
                Ok(link) => path = folder.join(link),
                Err(_) => return Ok(Some(folder.join(name))),
            }
        }
        Err(io::Error::other("too many symbolic links"))
    }

    /// Puts the file in its place.
    ///
    /// # Errors
    /// The rename fails, and the old file stays.
    pub fn commit(self) -> io::Result<()> {
        let Some((hidden, target)) = self.pending else { return Ok(()) };
        // A link cannot replace a file, so a draft without a name takes a hidden one first.
        let name_it = || hide(&target, |path| unnamed::link(&self.file, path)).map(|((), hidden)| hidden);
        let hidden = hidden.map_or_else(name_it, Ok)?;
        drop(self.file);
        hidden.persist(target).map_err(|failure| failure.error)
    }

    fn beside(target: PathBuf) -> io::Result<Self> {
        // A rename would replace a read-only file, so ask for the right to write it.
        let permissions = match OpenOptions::new().write(true).open(&target) {
            Ok(old) => Some(old.metadata()?.permissions()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let (file, hidden) = match target.parent().and_then(unnamed::create) {
            Some(file) => (file, None),
            None => hide(&target, |path| File::create_new(path)).map(|(file, hidden)| (file, Some(hidden)))?,
        };
        if let Some(permissions) = permissions {
            file.set_permissions(permissions)?;
        }
        Ok(Self { file, pending: Some((hidden, target)) })
    }
}

/// Has `make` put a file under a new hidden name beside `target`.
fn hide<T>(target: &Path, make: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
    // With 64 random bits a clash needs no retry. The names that `tempfile` draws would leave a thread handle
    // allocated in the main thread of a C program, which leak checkers report.
    let hidden = target.with_file_name(format!(".ips-{:016x}", RandomState::new().hash_one(target)));
    Ok((make(&hidden)?, TempPath::try_from_path(hidden)?))
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, Path, PathBuf, io};

    /// The permissions of any new file, before the umask.
    const USUAL_MODE: Mode = Mode::from_raw_mode(0o666);

    /// `None` if the file system has no such files, or there is no `/proc` to link them through.
    pub fn create(folder: &Path) -> Option<File> {
        let file =
            rustix::fs::open(folder, OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC, USUAL_MODE).ok()?.into();
        descriptor_path(&file).exists().then_some(file)
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, descriptor_path(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn descriptor_path(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use super::{File, Path, io};

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
