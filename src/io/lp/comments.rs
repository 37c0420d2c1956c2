//! The few comments that say something about the model. Whoever skips them still reads an equivalent one.

use crate::io::limits::MAX_TOKEN_BYTES;
use crate::io::text::trim;
use crate::io::warning::{WarningKind, Warnings};

/// Before the objective: the model's name, as CPLEX keeps it too.
pub(super) const NAME_COMMENT: &str = "\\Problem name:";

/// Before the objective: the brackets in names are [swapped](super::brackets).
pub(super) const BRACKETS_COMMENT: &str = "\\Brackets: ( ) in names stand for [ ]";

/// Between the two rows that are written for a row with two limits.
pub(super) const RANGE_COMMENT: &str = "\\Range: the rows above and below are one";

/// All that GLPK writes of the constant of an objective.
const CONSTANT_COMMENT: &str = "\\* constant term =";

/// What the comments so far have said.
#[derive(Default)]
pub(super) struct Comments {
    pub model_name: String,
    pub swaps_brackets: bool,
    /// The line of the latest [`RANGE_COMMENT`], or 0.
    pub range_line: u64,
}

impl Comments {
    /// Takes note of the comment that opens `text`.
    pub fn note(&mut self, text: &str, line: u64, is_before_objective: bool, warnings: &mut Warnings) {
        if text.starts_with(RANGE_COMMENT) {
            self.range_line = line;
        } else if text.starts_with(CONSTANT_COMMENT) {
            warnings.add(WarningKind::ConstantInComment, line, "");
        } else if is_before_objective {
            self.swaps_brackets |= text.starts_with(BRACKETS_COMMENT);
            if let Some(name) = text.strip_prefix(NAME_COMMENT) {
                let name = trim(name.lines().next().unwrap_or_default());
                trim(&name[..name.floor_char_boundary(MAX_TOKEN_BYTES)]).clone_into(&mut self.model_name);
            }
        }
    }
}
