//! Compression: told by content when reading, and by extension when writing.

use std::ffi::OsStr;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use super::Cause;

/// The length of the longest signature in [`Packing::of_content`].
const SIGNATURE_BYTES: u64 = 6;

/// The bytes gathered before each write: few system calls, and still inside the second-level cache.
const WRITE_BUFFER_BYTES: usize = 1 << 16;

/// The buffered stream that every writer fills.
pub(super) type Sink<'a> = BufWriter<&'a mut dyn Write>;

/// The compression of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Packing {
    /// None.
    Plain,
    /// gzip.
    Gzip,
    /// bzip2.
    Bzip2,
}

impl Packing {
    /// Gzip for `.gz`, bzip2 for `.bz2`, and otherwise plain.
    pub fn from_path(path: &Path) -> Self {
        match lower_case(path.extension()).as_str() {
            "gz" => Self::Gzip,
            "bz2" => Self::Bzip2,
            _ => Self::Plain,
        }
    }

    fn of_content(head: &[u8]) -> Result<Self, Cause> {
        match head {
            [0x1f, 0x8b, ..] => Ok(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Ok(Self::Bzip2),
            [b'P', b'K', 3, 4, ..] => Err(Cause::Packing("zip")),
            [0xfd, b'7', b'z', b'X', b'Z', 0] => Err(Cause::Packing(".xz")),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Err(Cause::Packing("Zstandard")),
            _ => Ok(Self::Plain),
        }
    }

    fn unpack<'a>(self, packed: impl Read + 'a) -> Box<dyn Read + 'a> {
        match self {
            Self::Plain => Box::new(packed),
            Self::Gzip => Box::new(flate2::read::MultiGzDecoder::new(packed)),
            Self::Bzip2 => Box::new(bzip2::read::MultiBzDecoder::new(packed)),
        }
    }

    /// Tells damaged data from a failure of the stream beneath it.
    pub(super) fn read_failure(self, error: io::Error) -> Cause {
        let from_unpacking = self != Self::Plain && error.raw_os_error().is_none();
        if from_unpacking { Cause::Damaged(error) } else { Cause::Io(error) }
    }

    /// Sends what `fill` writes to `out`, packed and flushed.
    pub(super) fn write(self, out: &mut dyn Write, fill: impl FnOnce(&mut Sink) -> io::Result<()>) -> io::Result<()> {
        let buffered = |target: &mut dyn Write| {
            let mut sink = BufWriter::with_capacity(WRITE_BUFFER_BYTES, target);
            fill(&mut sink)?;
            sink.flush()
        };
        match self {
            Self::Plain => buffered(out),
            Self::Gzip => {
                let mut encoder = flate2::write::GzEncoder::new(out, flate2::Compression::default());
                buffered(&mut encoder)?;
                encoder.finish()?.flush()
            }
            Self::Bzip2 => {
                let mut encoder = bzip2::write::BzEncoder::new(out, bzip2::Compression::default());
                buffered(&mut encoder)?;
                encoder.finish()?.flush()
            }
        }
    }
}

/// The bytes of a stream, with whatever packing it had taken off.
pub(super) struct Unpacked<'a> {
    pub bytes: Box<dyn Read + 'a>,
    pub packing: Packing,
}

impl<'a> Unpacked<'a> {
    pub fn open(mut raw: impl Read + 'a) -> Result<Self, Cause> {
        let signature = head(&mut raw, SIGNATURE_BYTES).map_err(Cause::Io)?;
        let packing = Packing::of_content(&signature)?;
        Ok(Self { bytes: packing.unpack(io::Cursor::new(signature).chain(raw)), packing })
    }
}

/// Takes up to `count` bytes.
pub(super) fn head(bytes: &mut impl Read, count: u64) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    bytes.take(count).read_to_end(&mut head)?;
    Ok(head)
}

/// The extension that is left of a path once `.gz` or `.bz2` is taken off, in lower case.
pub(super) fn inner_extension(path: &Path) -> String {
    match Packing::from_path(path) {
        Packing::Plain => lower_case(path.extension()),
        _ => lower_case(path.with_extension("").extension()),
    }
}

pub(super) fn lower_case(extension: Option<&OsStr>) -> String {
    extension.unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
