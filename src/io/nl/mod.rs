//! AMPL's `.nl` format, as far as it describes linear programs.
//!
//! Ten lines of text are followed by segments, in text or in binary. The header's counts are only compared with what
//! follows: memory grows with the bytes that were read, never with a count that was announced.

mod header;
mod reader;
mod scanner;

use std::path::Path;

pub use header::NlHeader;

use super::cause::Cause;
use super::source::Source;
use super::{Loaded, ReadError, ReadOptions};
use scanner::Scanner;

/// Whether a file that opens with this word is `.nl`: the letter of its form, then the number of its options.
pub(super) fn is_opening_word(word: &[u8]) -> bool {
    matches!(word, [b'g' | b'b', b'0'..=b'9'])
}

pub(super) fn read(source: &mut Source, name: &str) -> Result<Loaded, ReadError> {
    scan(source, name, |scanner| reader::read(scanner, name))
}

impl NlHeader {
    /// Reads the header of an `.nl` file. It succeeds also where [`read_model`](super::read_model) refuses the rest.
    ///
    /// # Errors
    /// The file cannot be read, or does not open with such a header.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let name = path.as_ref().to_string_lossy();
        // Only the first lines are read, so the length of the file does not matter.
        let options = ReadOptions { input_limit: u64::MAX };
        let mut source = Source::open(path.as_ref(), &options).map_err(|fault| fault.in_file(&name))?;
        scan(&mut source, &name, Self::parse)
    }
}

/// Runs `parse` from the start of the source, and blames a failure on the place that it had reached.
fn scan<T>(
    source: &mut Source,
    name: &str,
    parse: impl FnOnce(&mut Scanner) -> Result<T, Cause>,
) -> Result<T, ReadError> {
    let mut scanner = Scanner::new(source.unpacked().map_err(|fault| fault.in_file(name))?);
    parse(&mut scanner).map_err(|cause| scanner.locate(cause, name))
}
