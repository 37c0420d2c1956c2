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

/// A file being written. Until [`commit`](Self::commit) the bytes go to a hidden file beside it, which a drop removes.
///
/// A symbolic link is followed, and a replaced file keeps its permissions. A device, a pipe or an open descriptor
/// such as `/dev/stdout` cannot be replaced, and is written directly.
#[derive(Debug)]
pub struct OutputFile {
    file: File,
    /// The hidden file, and the path that it will take.
    pending: Option<(TempPath, PathBuf)>,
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
        drop(self.file);
        self.pending.map_or(Ok(()), |(hidden, target)| hidden.persist(target).map_err(|failure| failure.error))
    }

    fn beside(target: PathBuf) -> io::Result<Self> {
        // A rename would replace a read-only file, so ask for the right to write it.
        let permissions = match OpenOptions::new().write(true).open(&target) {
            Ok(old) => Some(old.metadata()?.permissions()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let folder = target.parent().ok_or(io::ErrorKind::NotFound)?;
        // With 64 random bits a clash needs no retry. The names that `tempfile` draws would leave a thread handle
        // allocated in the main thread of a C program, which leak checkers report.
        let hidden = folder.join(format!(".ips-{:016x}", RandomState::new().hash_one(&target)));
        let file = File::create_new(&hidden)?;
        let hidden = TempPath::try_from_path(hidden)?;
        if let Some(permissions) = permissions {
            file.set_permissions(permissions)?;
        }
        Ok(Self { file, pending: Some((hidden, target)) })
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
