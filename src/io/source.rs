//! Bytes that can be read again from their start, as a second layout or encoding needs.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

use super::error::{Cause, Fault, ReadError};
use super::packing::Unpacked;
use super::text::{Text, UTF_8};

/// An input that is read once or several times.
pub(super) struct Source<'a> {
    bytes: Bytes<'a>,
    /// An earlier pass met bytes that are not UTF-8.
    latin1: bool,
}

enum Bytes<'a> {
    File(File),
    /// A stream cannot seek, so what it gave is kept, still packed.
    Stream {
        stream: Box<dyn Read + 'a>,
        copy: Vec<u8>,
        position: usize,
    },
}

impl<'a> Source<'a> {
    pub fn open(path: &Path) -> Result<Self, Fault> {
        let file = File::open(path).map_err(Cause::Io)?;
        if file.metadata().map_err(Cause::Io)?.is_file() {
            Ok(Self { bytes: Bytes::File(file), latin1: false })
        } else {
            Ok(Self::stream(file))
        }
    }

    pub fn stream(stream: impl Read + 'a) -> Self {
        Self { bytes: Bytes::Stream { stream: Box::new(stream), copy: Vec::new(), position: 0 }, latin1: false }
    }

    /// The bytes from their start.
    pub fn unpacked(&mut self) -> Result<Unpacked<'_>, Fault> {
        match &mut self.bytes {
            Bytes::File(file) => file.rewind().map_err(Cause::Io)?,
            Bytes::Stream { position, .. } => *position = 0,
        }
        Ok(Unpacked::open(&mut self.bytes)?)
    }

    /// Runs `parse` on the text from its start. If that turns out not to be UTF-8, it runs again on Latin-1.
    pub fn pass<T>(&mut self, mut parse: impl FnMut(Text) -> Result<T, Fault>) -> Result<T, Fault> {
        loop {
            let latin1 = self.latin1;
            let result = Text::open(self.unpacked()?, latin1).and_then(&mut parse);
            match result {
                Err(fault) if matches!(*fault.cause, Cause::Encoding(UTF_8)) && !self.latin1 => self.latin1 = true,
                result => return result,
            }
        }
    }
}

/// Runs `parse` on the text of a file.
pub(super) fn parse_file<T>(path: &Path, parse: impl FnMut(Text) -> Result<T, Fault>) -> Result<T, ReadError> {
    Source::open(path).and_then(|mut source| source.pass(parse)).map_err(|fault| fault.in_file(&path.to_string_lossy()))
}

impl Read for Bytes<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::File(file) => file.read(buffer),
            Self::Stream { stream, copy, position } => {
                let mut count = (&copy[*position..]).read(buffer)?;
                if count == 0 {
                    count = stream.read(buffer)?;
                    copy.extend_from_slice(&buffer[..count]);
                }
                *position += count;
                Ok(count)
            }
        }
    }
}
