//! Writes an answer as JSON, as CSV or as a table for people.

use std::io::{self, Write};
use std::path::Path;

use super::error::printable;
use super::number::Printer;
use super::packing::{Packing, Sink, lower_case};
use crate::model::{BasisStatus, Model, Names, Solution, Status};

/// The version of the JSON layout. It rises only if a field changes its meaning or goes.
pub(super) const FORMAT_VERSION: u64 = 1;

/// The first characters by which a spreadsheet takes a cell for a formula, and the apostrophe that disarms them.
pub(super) const FORMULA_MARKS: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

/// A table pads names up to this width, so that one long name does not stretch every line.
pub(super) const MAX_NAME_WIDTH: usize = 40;

/// The width of the longest number that is printed.
pub(super) const NUMBER_WIDTH: usize = 24;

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

/// Writes the answer to `model`, with numbers that read back exactly. `out` needs no buffer.
///
/// # Errors
/// `out` fails.
pub fn write_solution(
    model: &Model,
    solution: &Solution,
    format: SolutionFormat,
    mut out: impl Write,
) -> io::Result<()> {
    let parts = Part::both(model, solution);
    Packing::Plain.write(&mut out, |sink| match format {
        SolutionFormat::Json => json(solution, &parts, sink),
        SolutionFormat::Csv => csv(model, solution, &parts, sink),
        SolutionFormat::Table => table(solution, &parts, sink),
    })
}

/// Writes a solution file with a status and no entries, for a run that stopped before it had a model.
///
/// # Errors
/// `out` fails.
pub fn write_status(status: Status, format: SolutionFormat, out: impl Write) -> io::Result<()> {
    write_solution(&Model::default(), &Solution::new(status), format, out)
}

/// The columns or the rows of an answer. A list is empty where the status gives it no meaning.
struct Part<'a> {
    kind: &'static str,
    names: &'a Names,
    /// The level, the price and the ray, each with the name of its field.
    numbers: [(&'static str, &'a [f64]); 3],
    basis: &'a [BasisStatus],
}

impl<'a> Part<'a> {
    fn both(model: &'a Model, answer: &'a Solution) -> [Self; 2] {
        let basis = answer.basis.as_ref();
        let columns = Self {
            kind: "column",
            names: &model.column_names,
            numbers: [
                ("value", &answer.values),
                ("reduced_cost", &answer.reduced_costs),
                ("ray", &answer.unbounded_ray),
            ],
            basis: basis.map_or(&[], |basis| &basis.columns),
        };
        let rows = Self {
            kind: "row",
            names: &model.row_names,
            numbers: [("activity", &answer.activities), ("dual", &answer.duals), ("ray", &answer.farkas_ray)],
            basis: basis.map_or(&[], |basis| &basis.rows),
        };
        [columns, rows]
    }

    fn given_numbers(&self) -> impl Iterator<Item = (&'static str, &'a [f64])> {
        self.numbers.into_iter().filter(|(_, values)| !values.is_empty())
    }
}

fn json(solution: &Solution, parts: &[Part], out: &mut Sink) -> io::Result<()> {
    write!(out, r#"{{"format_version": {FORMAT_VERSION}, "status": "{}", "objective": "#, solution.status.name())?;
    json_number(out, solution.objective)?;
    for part in parts {
        let fields: Vec<_> = part.given_numbers().map(|(key, values)| (format!(r#", "{key}": "#), values)).collect();
        write!(out, ",\n \"{}s\": [", part.kind)?;
        for (index, name) in part.names.iter().enumerate() {
            if index > 0 {
                out.write_all(b",")?;
            }
            out.write_all(b"\n  {\"name\": ")?;
            serde_json::to_writer(&mut *out, name)?;
            for (key, values) in &fields {
                out.write_all(key.as_bytes())?;
                json_number(out, values.get(index).copied())?;
            }
            if let Some(status) = part.basis.get(index) {
                out.write_all(br#", "basis": ""#)?;
                out.write_all(status.name().as_bytes())?;
                out.write_all(b"\"")?;
            }
            out.write_all(b"}")?;
        }
        out.write_all(b"]")?;
    }
    out.write_all(b"}\n")
}

#[inline]
pub(super) fn json_number(out: &mut Sink, value: Option<f64>) -> io::Result<()> {
    match value {
        Some(0.0) => out.write_all(b"0.0"),
        Some(value) if value.is_finite() => out.write_all(zmij::Buffer::new().format_finite(value).as_bytes()),
        _ => out.write_all(b"null"),
    }
}

fn csv(model: &Model, solution: &Solution, parts: &[Part], out: &mut Sink) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let mut printer = Printer::default();
    writer.write_record(["kind", "name", "value", "dual", "ray", "basis"]).map_err(csv_failure)?;
    let mut put = |kind: &str, name: &str, numbers: [Option<f64>; 3], basis: &str| {
        writer.write_field(kind)?;
        if name.starts_with(FORMULA_MARKS) {
            writer.write_field(format!("'{name}"))?;
        } else {
            writer.write_field(name)?;
        }
        for number in numbers {
            writer.write_field(number.map_or("", |number| printer.print(number)))?;
        }
        writer.write_record([basis])
    };
    put("status", solution.status.name(), [None; 3], "").map_err(csv_failure)?;
    put("objective", &model.objective_name, [solution.objective, None, None], "").map_err(csv_failure)?;
    for part in parts {
        for (index, name) in part.names.iter().enumerate() {
            let numbers = part.numbers.map(|(_, values)| values.get(index).copied());
            put(part.kind, name, numbers, part.basis.get(index).map_or("", |status| status.name()))
                .map_err(csv_failure)?;
        }
    }
    writer.flush()
}

/// Keeps the kind of the failure, by which a caller knows a closed pipe.
pub(super) fn csv_failure(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(inner) => io::Error::new(inner.kind(), error),
        _ => io::Error::other(error),
    }
}

fn table(solution: &Solution, parts: &[Part], out: &mut Sink) -> io::Result<()> {
    let mut printer = Printer::default();
    writeln!(out, "status     {}", solution.status.name())?;
    if let Some(objective) = solution.objective {
        writeln!(out, "objective  {}", printer.print(objective))?;
    }
    let names = parts.iter().flat_map(|part| part.names.iter().chain([part.kind]));
    let width = names.map(|name| name.chars().count()).max().unwrap_or(0).min(MAX_NAME_WIDTH);
    for part in parts.iter().filter(|part| !part.names.is_empty()) {
        write!(out, "\n{:width$}", part.kind)?;
        for (title, _) in part.given_numbers() {
            write!(out, " {:>NUMBER_WIDTH$}", title.replace('_', " "))?;
        }
        writeln!(out, "{}", if part.basis.is_empty() { "" } else { "  basis" })?;
        for (index, name) in part.names.iter().enumerate() {
            write!(out, "{:width$}", printable(name.chars()))?;
            for (_, values) in part.given_numbers() {
                write!(out, " {:>NUMBER_WIDTH$}", values.get(index).map_or("", |&value| printer.print(value)))?;
            }
            match part.basis.get(index) {
                Some(status) => writeln!(out, "  {}", status.name())?,
                None => writeln!(out)?,
            }
        }
    }
    Ok(())
}
