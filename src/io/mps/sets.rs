//! The rule that only the first set of `RHS`, `RANGES` or `BOUNDS` is used.

use crate::io::warning::{WarningKind, Warnings};

/// The set names seen in one section.
#[derive(Default)]
pub(super) struct Sets {
    first: Option<String>,
    latest: String,
    ignoring: bool,
}

impl Sets {
    /// Whether a record of this set counts. An empty name repeats the previous one.
    #[inline]
    pub fn admits(&mut self, name: &str, line: u64, warnings: &mut Warnings) -> bool {
        if self.first.is_none() || (!name.is_empty() && name != self.latest) {
            name.clone_into(&mut self.latest);
            self.ignoring = self.first.get_or_insert_with(|| name.to_owned()) != name;
            if self.ignoring {
                warnings.add(WarningKind::ExtraSet, line, name);
            }
        }
        !self.ignoring
    }

    /// Whether the records so far came without a set name.
    pub fn is_unnamed(&self) -> bool {
        self.first.as_deref() == Some("")
    }
}
