//! Reads a starting point from a solution in JSON.

use std::borrow::Cow;
use std::path::Path;

use serde::Deserialize;

use super::error::{Cause, Fault, ReadError};
use super::solution::FORMAT_VERSION;
use super::source::parse_file;
use super::table::NameTable;
use crate::model::Model;

#[derive(Deserialize)]
#[serde(expecting = "an object with a list of columns")]
struct Document<'a> {
    format_version: Option<u64>,
    #[serde(borrow)]
    columns: Vec<Entry<'a>>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with a name and a value")]
struct Entry<'a> {
    #[serde(borrow)]
    name: Cow<'a, str>,
    value: Option<f64>,
}

/// Reads the value of each column of `model` from a solution in JSON. Columns are matched by name.
///
/// # Errors
/// The file is not such JSON, or does not give exactly one value to each column of the model and to no other.
pub fn read_start(path: impl AsRef<Path>, model: &Model) -> Result<Vec<f64>, ReadError> {
    parse_file(path.as_ref(), |mut text| {
        text.ensure(usize::MAX)?;
        parse(text.rest(), model)
    })
}

fn parse(json: &str, model: &Model) -> Result<Vec<f64>, Fault> {
    let document: Document = serde_json::from_str(json).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |parts| parts.0);
        Cause::Json(cause.to_owned()).at(error.line().max(1) as u64)
    })?;
    if let Some(version) = document.format_version.filter(|&version| version != FORMAT_VERSION) {
        return Err(Cause::Json(format!("format_version is {version}, and only {FORMAT_VERSION} is known")).into());
    }
    let columns = NameTable::of(&model.column_names);
    let mut values = vec![None; model.column_count()];
    for Entry { name, value } in &document.columns {
        let refuse = |cause: fn(String) -> Cause| Fault { line: line_of(name, json), ..cause(name.to_string()).into() };
        let column = columns.find(name).ok_or_else(|| refuse(Cause::UnknownColumn))?;
        if values[column].replace(value.ok_or_else(|| refuse(Cause::MissingValue))?).is_some() {
            return Err(refuse(Cause::Repeated));
        }
    }
    let given = values.into_iter().zip(model.column_names.iter());
    given.map(|(value, name)| value.ok_or_else(|| Cause::MissingValue(name.to_owned()).into())).collect()
}

/// The line of `part`, if it is borrowed from `whole`. A name with escapes is not.
fn line_of(part: &str, whole: &str) -> Option<u64> {
    let before = whole.as_bytes().get(..part.as_ptr().addr().checked_sub(whole.as_ptr().addr())?)?;
    Some(1 + memchr::memchr_iter(b'\n', before).count() as u64)
}
