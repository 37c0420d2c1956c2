//! Bytes that can be read again from their start, as a second layout or encoding needs.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

use super::cause::{Cause, Fault};
use super::text::{Text, UTF_8};
use super::unpack::Unpacked;
use super::{ReadError, ReadOptions};

/// An input that is read once or several times.
pub(super) struct Source<'a> {
    bytes: Bytes<'a>,
    /// An earlier pass met bytes that are not UTF-8.
    latin1: bool,
    limit: u64,
}

enum Bytes<'a> {
    File {
        file: File,
        length: u64,
    },
    /// A stream cannot seek, so what it gave is kept, still packed.
    Stream {
        stream: Box<dyn Read + 'a>,
        copy: Vec<u8>,
        position: usize,
    },
}

impl<'a> Source<'a> {
    pub fn open(path: &Path, options: &ReadOptions) -> Result<Self, Fault> {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_file() {
            Ok(Self::new(Bytes::File { file, length: metadata.len() }, options))
        } else {
            Ok(Self::stream(file, options))
        }
    }

    pub fn stream(stream: impl Read + 'a, options: &ReadOptions) -> Self {
        Self::new(Bytes::Stream { stream: Box::new(stream), copy: Vec::new(), position: 0 }, options)
    }

    fn new(bytes: Bytes<'a>, options: &ReadOptions) -> Self {
        Self { bytes, latin1: false, limit: options.input_limit }
    }

    /// The bytes from their start.
    pub fn unpacked(&mut self) -> Result<Unpacked<'_>, Fault> {
        let length = match &mut self.bytes {
            Bytes::File { file, length } => {
                file.rewind()?;
                Some(*length)
            }
            Bytes::Stream { position, .. } => {
                *position = 0;
                None
            }
        };
        Ok(Unpacked::open(&mut self.bytes, length, self.limit)?)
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
pub(super) fn parse_file<T>(
    path: &Path,
    options: &ReadOptions,
    parse: impl FnMut(Text) -> Result<T, Fault>,
) -> Result<T, ReadError> {
    Source::open(path, options)
        .and_then(|mut source| source.pass(parse))
        .map_err(|fault| fault.in_file(&path.to_string_lossy()))
}

impl Read for Bytes<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::File { file, .. } => file.read(buffer),
            Self::Stream { stream, copy, position } => {
                let mut count = (&copy[*position..]).read(buffer)?;
                if count == 0 {
                    count = stream.read(buffer)?;
                    copy.try_reserve(count)?;
                    copy.extend_from_slice(&buffer[..count]);
                }
                *position += count;
                Ok(count)
            }
        }
    }
}
