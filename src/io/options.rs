//! The settings under which files are read.

use super::limits::DEFAULT_INPUT_BYTES;

/// Settings for reading. The functions of this module read with the default ones, and have namesakes here.
///
/// ```
/// use ips_lp::io::{ReadErrorKind, ReadOptions};
///
/// let mut options = ReadOptions::default();
/// options.input_limit = 10;
/// let refusal = options.read_model_from(&b"Minimize x + y\nEnd\n"[..], "example").unwrap_err();
/// assert_eq!(refusal.kind(), ReadErrorKind::OverLimit);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The most bytes that a file may hold once it is unpacked. The default is 16 GiB.
    pub input_limit: u64,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self { input_limit: DEFAULT_INPUT_BYTES }
    }
}
