//! What the fuzz targets demand of a reader, beyond that it returns.

use std::collections::HashSet;
use std::sync::LazyLock;

use ips_lp::io::{self, Alterations, ModelFormat, Packing, ReadError, WriteError};
use ips_lp::{Model, Names};
use tempfile::NamedTempFile;

/// A DIMACS file of one line may have a million rows. Checking those would take most of the time.
const MOST_CHECKED_ROWS: usize = 1000;

/// The model of the basis and start files in `tests/stored`.
pub static MODEL: LazyLock<Model> = LazyLock::new(|| {
    io::read_model_from(&include_bytes!("../../../tests/stored/model.mps")[..], "model").unwrap().model
});

/// A temporary file that holds `bytes`.
pub fn file(bytes: &[u8]) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    file
}

/// The bytes are refused in a plain message, or give a sound model that survives both writers.
pub fn check_model(bytes: &[u8], name: &str) {
    match io::read_model_from(bytes, name) {
        Ok(loaded) if loaded.model.row_count() > MOST_CHECKED_ROWS => {}
        Ok(loaded) => {
            loaded.warnings.iter().for_each(|warning| check_message(&warning.to_string()));
            check_soundness(&loaded.model);
            check_round_trip(&loaded.model, ModelFormat::Mps);
            check_round_trip(&loaded.model, ModelFormat::Lp);
        }
        Err(error) => check_refusal(&error),
    }
}

pub fn check_refusal(error: &ReadError) {
    assert_ne!(error.line, Some(0), "{error}");
    check_message(&error.to_string());
}

/// A message is one short line that a terminal only shows.
fn check_message(message: &str) {
    assert!(message.len() < 1000 && !message.contains(char::is_control), "{message:?}");
}

fn check_soundness(model: &Model) {
    let distinct = |names: &Names| names.iter().filter(|name| !name.is_empty()).collect::<HashSet<_>>().len();
    assert_eq!(distinct(model.column_names()), model.column_count());
    assert_eq!(distinct(model.row_names()), model.row_count());
    let is_finite = |value: f64| value.abs() < 1e20;
    assert!(is_finite(model.constant()) && model.costs().iter().all(|&cost| is_finite(cost)));
    let (lowers, uppers) = ([model.column_lower(), model.row_lower()], [model.column_upper(), model.row_upper()]);
    assert!(lowers.concat().into_iter().all(|lower| is_finite(lower) || lower == f64::NEG_INFINITY));
    assert!(uppers.concat().into_iter().all(|upper| is_finite(upper) || upper == f64::INFINITY));
    for entries in columns(model) {
        assert!(entries.is_sorted_by(|a, b| a.0 < b.0));
        assert!(entries.iter().all(|&(row, value)| row < model.row_count() && value != 0.0 && is_finite(value)));
    }
}

/// The entries of each column, by row.
fn columns(model: &Model) -> Vec<Vec<(usize, f64)>> {
    let entries = |column| {
        let (rows, values) = model.column(column).unwrap();
        let mut entries: Vec<_> = rows.iter().zip(values).map(|(&row, &value)| (row as usize, value)).collect();
        entries.sort_by_key(|entry| entry.0);
        entries
    };
    (0..model.column_count()).map(entries).collect()
}

fn check_round_trip(model: &Model, format: ModelFormat) {
    let mut bytes = Vec::new();
    let alterations = match io::write_model(model, format, Packing::Plain, &mut bytes) {
        Err(WriteError::Range(_)) if format == ModelFormat::Mps => return,
        written => written.unwrap(),
    };
    let copy = io::read_model_from(bytes.as_slice(), "copy").unwrap().model;
    assert_eq!((copy.sense(), copy.constant(), copy.costs()), (model.sense(), model.constant(), model.costs()));
    assert_eq!((copy.column_lower(), copy.column_upper()), (model.column_lower(), model.column_upper()));
    assert_eq!(columns(&copy), columns(model));
    if alterations.rounded_ranges == 0 {
        assert_eq!((copy.row_lower(), copy.row_upper()), (model.row_lower(), model.row_upper()));
    }
    if alterations == Alterations::default() {
        assert_eq!(copy.name(), model.name());
        assert_eq!((copy.row_names(), copy.column_names()), (model.row_names(), model.column_names()));
    }
}
