//! The sections of an MPS file, their headers and their order.

use super::fields::words;
use crate::io::cause::Cause;
use crate::io::text::trim;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    Sos,
    End,
}

const HEADERS: &[(&str, Section)] = &[
    ("NAME", Section::Name),
    ("OBJSENSE", Section::Sense),
    ("OBJSEN", Section::Sense),
    ("OBJNAME", Section::ObjectiveName),
    ("ROWS", Section::Rows),
    ("LAZYCONS", Section::Rows),
    ("USERCUTS", Section::Rows),
    ("COLUMNS", Section::Columns),
    ("RHS", Section::Rhs),
    ("RANGES", Section::Ranges),
    ("BOUNDS", Section::Bounds),
    ("SOS", Section::Sos),
    ("ENDATA", Section::End),
];

/// Sections that are refused: the header, the most values it carries, and what it holds.
const NOT_LINEAR: &[(&str, usize, &str)] = &[
    ("QUADOBJ", 0, "a quadratic objective"),
    ("QMATRIX", 0, "a quadratic objective"),
    ("QSECTION", 1, "quadratic terms"),
    ("QCMATRIX", 1, "a quadratic constraint"),
    ("CSECTION", 3, "a conic constraint"),
    ("INDICATORS", 0, "indicator constraints"),
    ("GENCONS", 0, "general constraints"),
    ("PWLOBJ", 0, "a piecewise-linear objective"),
    ("PWLNAM", 0, "piecewise-linear constraints"),
    ("PWLCON", 0, "piecewise-linear constraints"),
];

impl Section {
    /// Sections come in the order of their stages, and in any order within one.
    pub fn stage(self) -> u8 {
        match self {
            Self::Name | Self::Sense | Self::ObjectiveName => 0,
            Self::Rows => 1,
            Self::Columns => 2,
            Self::Rhs | Self::Ranges | Self::Bounds | Self::Sos => 3,
            Self::End => 4,
        }
    }
}

fn section_named(word: &[u8]) -> Option<Section> {
    HEADERS.iter().find(|(header, _)| word.eq_ignore_ascii_case(header.as_bytes())).map(|&(_, section)| section)
}

/// Whether a file that opens with this word is MPS.
pub(in crate::io) fn is_opening_word(word: &[u8]) -> bool {
    section_named(word).is_some_and(|section| section.stage() <= Section::Rows.stage())
}

/// The section that an unindented line opens and the value it carries, or `None` if the line is a record.
pub(super) fn header(line: &str, stage: u8) -> Result<Option<(Section, &str)>, Cause> {
    let word = words(line).next().unwrap_or_default();
    let value = trim(&line[word.len()..]);
    let has_at_most = |count| words(value).nth(count).is_none();
    if let Some(found) = NOT_LINEAR.iter().find(|found| word.eq_ignore_ascii_case(found.0) && has_at_most(found.1)) {
        return Err(Cause::NotLinear(found.2));
    }
    let section = section_named(word.as_bytes()).filter(|section| match section {
        // Past the opening sections, such a line with more fields is the record of a column with that name.
        Section::Name | Section::Sense | Section::ObjectiveName => stage == 0 || has_at_most(1),
        _ => value.is_empty(),
    });
    match section {
        // The sense changes nothing that was read, so it may come late.
        Some(section) if section != Section::Sense && section.stage() < stage => {
            Err(Cause::syntax("the order NAME, ROWS, COLUMNS, then RHS, RANGES and BOUNDS", word))
        }
        section => Ok(section.map(|section| (section, value))),
    }
}
