//! One output of the command: a file or standard output.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ips_lp::io::{OutputFile, WriteError, write_basis};
use ips_lp::{Model, Solution};

use super::args::is_standard_stream;
use super::console::diagnose;
use super::failure::Failure;

/// The paths by which the standard streams can be compared with files.
pub const STDIN_PATH: &str = "/dev/stdin";
const STDOUT_PATH: &str = "/dev/stdout";

/// The device that many outputs may share with standard output without being on it.
const NULL_PATH: &str = "/dev/null";

#[derive(Clone)]
pub struct Target {
    pub flag: &'static str,
    pub path: PathBuf,
    pub is_stdout: bool,
}

impl Target {
    pub fn new(flag: &'static str, path: &Path) -> Self {
        let is_stdout =
            is_standard_stream(path) || (path != Path::new(NULL_PATH) && is_same_file(path, Path::new(STDOUT_PATH)));
        Self { flag, path: path.to_owned(), is_stdout }
    }

    /// Tests that the output can be written. Returns the file that it replaces or creates, if it is one.
    pub fn check(&self) -> Result<Option<PathBuf>, Failure> {
        if self.is_stdout {
            return Ok(None);
        }
        let destination = OutputFile::check(&self.path).and_then(|()| OutputFile::destination(&self.path));
        destination.map_err(|error| self.failure(error))
    }

    /// Fails if writing it would replace one of the `files`, which are called `victim`.
    pub fn spare<'a>(&self, files: impl IntoIterator<Item = &'a Path>, victim: &str) -> Result<(), Failure> {
        let is_hit = files.into_iter().any(|file| file.is_file() && is_same_file(&self.path, file));
        if is_hit { Err(self.overwrites(victim)) } else { Ok(()) }
    }

    pub fn overwrites(&self, victim: &str) -> Failure {
        Failure::Overwrite { file: self.name(), flag: self.flag, victim: victim.to_owned() }
    }

    /// Warns that it stays as it was.
    pub fn pass_over(&self, reason: impl Display) {
        diagnose("warning", format_args!("{}: not written, as {reason}", self.name()));
    }

    pub fn open(&self) -> Result<Stream, Failure> {
        if self.is_stdout {
            return Ok(Stream::Stdout(io::stdout()));
        }
        OutputFile::create(&self.path).map(Stream::File).map_err(|error| self.failure(error))
    }

    /// Writes the whole output.
    pub fn write<E: Into<WriteError>>(&self, fill: impl FnOnce(&mut Stream) -> Result<(), E>) -> Result<(), Failure> {
        let mut stream = self.open()?;
        let filled = fill(&mut stream);
        self.close(stream, filled)
    }

    /// Writes the basis of an answer, or warns that it has none.
    pub fn write_basis(&self, model: &Model, solution: &Solution) -> Result<(), Failure> {
        let Some(basis) = &solution.basis else {
            self.pass_over("the answer has no basis");
            return Ok(());
        };
        self.write(|out| write_basis(model, basis, out))
    }

    /// Puts the output in place if it was `filled`. A reader that leaves its pipe early is no failure.
    pub fn close(&self, stream: Stream, filled: Result<(), impl Into<WriteError>>) -> Result<(), Failure> {
        let closed = filled.map_err(Into::into).and_then(|()| match stream {
            Stream::Stdout(mut stdout) => Ok(stdout.flush()?),
            Stream::File(file) => Ok(file.commit()?),
        });
        match closed {
            Err(WriteError::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            result => result.map_err(|cause| self.failure(cause)),
        }
    }

    pub fn name(&self) -> String {
        if is_standard_stream(&self.path) { "<stdout>".to_owned() } else { self.path.display().to_string() }
    }

    fn failure(&self, cause: impl Into<WriteError>) -> Failure {
        Failure::Write { file: self.name(), cause: cause.into() }
    }
}

/// An open [`Target`].
pub enum Stream {
    Stdout(io::Stdout),
    File(OutputFile),
}

impl Stream {
    fn inner(&mut self) -> &mut dyn Write {
        match self {
            Self::Stdout(stdout) => stdout,
            Self::File(file) => file,
        }
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.inner().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner().flush()
    }
}

/// Whether both paths lead to one file that exists. Neither is opened, as a named pipe would wait.
pub fn is_same_file(first: &Path, second: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        path.metadata().ok().map(|found| (found.dev(), found.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| path.canonicalize().ok();
    identity(first).is_some_and(|first| Some(first) == identity(second))
}
