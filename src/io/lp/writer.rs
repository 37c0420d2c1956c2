//! Writes the LP format.
//!
//! No line opens with a bare name, so a column that is spelled like a keyword or like `inf` stays a column.

use std::io::{self, Write};

use super::grammar::{NAME_COMMENT, is_name_byte, may_open_name};
use crate::io::Alterations;
use crate::io::number::Printer;
use crate::io::packing::Sink;
use crate::io::write::{FitNames, NameRules};
use crate::model::{Model, Sense};

/// A name may not open with a semicolon, since one on its own is taken for lp_solve's format.
const NAME_RULES: NameRules = NameRules {
    may_open: |first| first != ';' && u8::try_from(first).map_or(true, may_open_name),
    may_hold: |each| !each.is_whitespace() && u8::try_from(each).map_or(true, is_name_byte),
};

/// A line is broken once its terms pass this length. It suits people, and readers that limit a line.
const LINE_BYTES: usize = 80;

pub(in crate::io) struct Writer<'a> {
    model: &'a Model,
    names: FitNames<'a>,
}

impl<'a> Writer<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, names: FitNames::new(model, &NAME_RULES) }
    }

    pub fn alterations(&self) -> Alterations {
        Alterations { renamed: self.names.renamed, ..Alterations::default() }
    }

    pub fn write(&self, out: &mut Sink) -> io::Result<()> {
        if !self.model.name.is_empty() {
            writeln!(out, "{NAME_COMMENT} {}", self.model.name)?;
        }
        self.objective(out)?;
        self.rows(out)?;
        self.bounds(out)?;
        out.write_all(b"End\n")
    }

    /// Lists every column, also those without a cost, since the first mention fixes a column's place.
    fn objective(&self, out: &mut Sink) -> io::Result<()> {
        let sense = if self.model.sense == Sense::Maximize { "Maximize" } else { "Minimize" };
        write!(out, "{sense}\n {}:", self.names.objective)?;
        self.terms(out, self.model.costs.iter().copied().enumerate())?;
        if self.model.constant != 0.0 {
            put_signed(out, self.model.constant)?;
        }
        out.write_all(b"\n")
    }

    fn rows(&self, out: &mut Sink) -> io::Result<()> {
        let mut printer = Printer::default();
        let by_row = self.model.matrix.transposed(self.model.row_count());
        out.write_all(b"Subject To\n")?;
        for (row, name) in self.names.rows.iter().enumerate() {
            let (lower, upper) = (self.model.row_lower[row], self.model.row_upper[row]);
            write!(out, " {name}:")?;
            if lower.is_finite() && upper.is_finite() && lower != upper {
                write!(out, " {} <=", printer.print(lower))?;
            }
            // Other readers want a term in every row.
            let filler = (by_row.span(row).is_empty() && self.model.column_count() > 0).then_some((0, 0.0));
            self.terms(out, by_row.entries(row).chain(filler))?;
            let (comparison, limit) = match upper.is_finite() {
                true if lower == upper => ("=", upper),
                true => ("<=", upper),
                false => (">=", lower),
            };
            writeln!(out, " {comparison} {}", printer.print(limit))?;
        }
        Ok(())
    }

    fn terms(&self, out: &mut Sink, terms: impl Iterator<Item = (usize, f64)>) -> io::Result<()> {
        let mut length = 0;
        for (column, value) in terms {
            if length > LINE_BYTES {
                out.write_all(b"\n  ")?;
                length = 0;
            }
            let name = self.names.column(column);
            length += put_signed(out, value)? + 1 + name.len();
            out.write_all(b" ")?;
            out.write_all(name.as_bytes())?;
        }
        Ok(())
    }

    fn bounds(&self, out: &mut Sink) -> io::Result<()> {
        let (mut left, mut right) = (Printer::default(), Printer::default());
        let mut header: &[u8] = b"Bounds\n";
        for (column, name) in self.names.columns.iter().enumerate() {
            let (lower, upper) = (self.model.column_lower[column], self.model.column_upper[column]);
            if lower != 0.0 || upper.is_finite() {
                out.write_all(std::mem::take(&mut header))?;
                let upper = if upper.is_finite() { right.print(upper) } else { "+inf" };
                writeln!(out, " {} <= {name} <= {upper}", left.print(lower))?;
            }
        }
        Ok(())
    }
}

/// Writes a blank, a sign and a magnitude. Returns their length.
fn put_signed(out: &mut Sink, value: f64) -> io::Result<usize> {
    let mut printer = Printer::default();
    let (sign, magnitude) = (if value < 0.0 { " - " } else { " + " }, printer.print(value.abs()));
    out.write_all(sign.as_bytes())?;
    out.write_all(magnitude.as_bytes())?;
    Ok(sign.len() + magnitude.len())
}
