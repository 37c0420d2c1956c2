//! The way from a model to bytes, and the names that a format cannot carry.

use std::borrow::Cow;
use std::io::Write;
use std::path::Path;

use super::packing::{Packing, inner_extension};
use super::table::NameTable;
use super::text::MAX_TOKEN_BYTES;
use super::{WriteError, lp, mps};
use crate::model::{Model, Names};

/// The bytes of an unfit name that its substitute keeps. With a suffix it stays within CPLEX's 255.
const SUBSTITUTE_BYTES: usize = 200;

/// A format of model files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelFormat {
    /// MPS.
    Mps,
    /// LP, in CPLEX's dialect.
    Lp,
}

impl ModelFormat {
    /// LP for `.lp`, also before `.gz` or `.bz2`, and otherwise MPS.
    pub fn from_path(path: &Path) -> Self {
        if inner_extension(path) == "lp" { Self::Lp } else { Self::Mps }
    }
}

/// How a written file differs from its model. With every count at 0, it reads back as an equal model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Alterations {
    /// The names that the format cannot carry, which got substitutes.
    pub renamed: usize,
    /// The rows with two limits that no MPS range joins exactly. One limit of each moved by a rounding error.
    pub rounded_ranges: usize,
}

/// Writes a model, with the shortest numbers that read back exactly. `out` needs no buffer.
///
/// # Errors
/// `out` fails, or the format cannot express the model. In the second case nothing was written.
pub fn write_model(
    model: &Model,
    format: ModelFormat,
    packing: Packing,
    mut out: impl Write,
) -> Result<Alterations, WriteError> {
    match format {
        ModelFormat::Mps => {
            let writer = mps::Writer::new(model)?;
            packing.write(&mut out, |sink| writer.write(sink))?;
            Ok(writer.alterations())
        }
        ModelFormat::Lp => {
            let writer = lp::Writer::new(model);
            packing.write(&mut out, |sink| writer.write(sink))?;
            Ok(writer.alterations())
        }
    }
}

/// What a format allows in a name. It must allow `_` anywhere.
pub(super) struct NameRules {
    pub may_open: fn(char) -> bool,
    pub may_hold: fn(char) -> bool,
}

impl NameRules {
    fn allows(&self, name: &str) -> bool {
        name.starts_with(self.may_open) && name.chars().all(self.may_hold) && name.len() <= MAX_TOKEN_BYTES
    }

    fn repair(&self, name: &str) -> String {
        let kept = name[..name.floor_char_boundary(SUBSTITUTE_BYTES)].replace(|each| !(self.may_hold)(each), "_");
        if kept.starts_with(self.may_open) { kept } else { format!("_{kept}") }
    }

    /// The names with each unfit or repeated one replaced, and a table of them all.
    fn apply<'a>(&self, names: &'a Names, renamed: &mut usize) -> (Cow<'a, Names>, NameTable) {
        let mut taken = NameTable::default();
        let kept: Vec<bool> = names.iter().map(|name| self.allows(name) && taken.intern(name).1).collect();
        if taken.len() == names.len() {
            return (Cow::Borrowed(names), taken);
        }
        *renamed += names.len() - taken.len();
        let mut fit = Names::default();
        for (index, name) in names.iter().enumerate() {
            fit.push(if kept[index] { name } else { taken.add_fresh(&self.repair(name), index) });
        }
        (Cow::Owned(fit), taken)
    }
}

/// The names of a model as a file will hold them: legal and distinct.
pub(super) struct FitNames<'a> {
    pub objective: String,
    pub rows: Cow<'a, Names>,
    pub columns: Cow<'a, Names>,
    pub renamed: usize,
}

impl<'a> FitNames<'a> {
    pub fn new(model: &'a Model, rules: &NameRules) -> Self {
        let mut renamed = 0;
        let (columns, _) = rules.apply(&model.column_names, &mut renamed);
        let (rows, taken) = rules.apply(&model.row_names, &mut renamed);
        let wanted = &model.objective_name;
        let objective = taken.unused(&if rules.allows(wanted) { wanted.clone() } else { rules.repair(wanted) });
        renamed += usize::from(objective != *wanted);
        Self { objective, rows, columns, renamed }
    }

    pub fn row(&self, row: usize) -> &str {
        self.rows.get(row).unwrap_or_default()
    }

    pub fn column(&self, column: usize) -> &str {
        self.columns.get(column).unwrap_or_default()
    }
}
