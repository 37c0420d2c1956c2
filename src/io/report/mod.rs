//! Answers as JSON, as CSV or as text for people, and what those forms have in common.

mod flows;
mod ranging;
mod solution;

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

pub use flows::write_flows;
pub use ranging::write_ranging;
pub use solution::{write_solution, write_status};

use super::packing::{Sink, lower_case};
use super::quote::printable;

/// The version of the JSON layout. It rises only if a field changes its meaning or goes.
pub(super) const FORMAT_VERSION: u64 = 1;

/// The first characters by which a spreadsheet takes a cell for a formula, and the apostrophe that disarms them.
const FORMULA_MARKS: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

/// A table pads names up to this width, so that one long name does not stretch every line.
const MAX_NAME_WIDTH: usize = 40;

/// The width of the longest number that is printed.
const NUMBER_WIDTH: usize = 24;

/// The padding of cells. `write!` pads one character at a time, which would take most of a table's time.
const SPACES: [u8; MAX_NAME_WIDTH] = [b' '; MAX_NAME_WIDTH];

/// A format of solution files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SolutionFormat {
    /// One JSON object, which [`read_start`](super::read_start) reads.
    Json,
    /// One CSV record per column and row.
    Csv,
    /// Aligned text for people.
    Table,
}

impl SolutionFormat {
    /// JSON for `.json`, CSV for `.csv`, and otherwise a table.
    pub fn from_path(path: &Path) -> Self {
        match lower_case(path.extension()).as_str() {
            "json" => Self::Json,
            "csv" => Self::Csv,
            _ => Self::Table,
        }
    }
}

#[inline]
fn json_number(out: &mut Sink, value: Option<f64>) -> io::Result<()> {
    match value {
        Some(0.0) => out.write_all(b"0.0"),
        Some(value) if value.is_finite() => out.write_all(zmij::Buffer::new().format_finite(value).as_bytes()),
        _ => out.write_all(b"null"),
    }
}

/// Keeps the kind of the failure, by which a caller knows a closed pipe.
fn csv_failure(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(inner) => io::Error::new(inner.kind(), error),
        _ => io::Error::other(error),
    }
}

/// A name as a cell of CSV, which no spreadsheet runs as a formula.
fn csv_name(name: &str) -> Cow<'_, [u8]> {
    if name.starts_with(FORMULA_MARKS) { [b"'", name.as_bytes()].concat().into() } else { name.as_bytes().into() }
}

/// Writes a name as the first cell of a table's line.
#[inline]
fn name_cell(out: &mut Sink, name: &str, width: usize) -> io::Result<()> {
    if !name.bytes().all(|byte| byte.is_ascii_graphic()) {
        return write!(out, "{:width$}", printable(name.chars()));
    }
    out.write_all(name.as_bytes())?;
    out.write_all(&SPACES[..width.saturating_sub(name.len())])
}

/// Writes a printed number as a later cell.
#[inline]
fn number_cell(out: &mut Sink, number: &str) -> io::Result<()> {
    out.write_all(&SPACES[..=NUMBER_WIDTH.saturating_sub(number.len())])?;
    out.write_all(number.as_bytes())
}

/// The width to which a table pads these names.
fn name_width<'a>(names: impl Iterator<Item = &'a str>) -> usize {
    names.map(|name| name.chars().count()).max().unwrap_or(0).min(MAX_NAME_WIDTH)
}
