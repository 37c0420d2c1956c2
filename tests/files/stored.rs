//! Files that version 0.1.0 wrote, which every later release must read. Those in `tests/stored` are never renewed.

use ips_lp::BasisStatus::{Basic, Lower, Upper};
use ips_lp::Model;
use ips_lp::io::{self, ReadErrorKind};

use crate::file;

fn path(name: &str) -> String {
    format!("{}/tests/stored/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn stored_model() -> Model {
    io::read_model(path("model.mps")).unwrap().model
}

#[test]
fn a_stored_basis_opens() {
    let basis = io::read_basis(path("0.1.0.bas"), &stored_model()).unwrap();
    assert_eq!(basis.columns, [Upper, Basic, Basic, Basic, Lower]);
    assert_eq!(basis.rows, [Upper, Lower, Upper, Basic]);
}

#[test]
fn a_stored_solution_opens() {
    assert_eq!(io::read_start(path("0.1.0.json"), &stored_model()).unwrap(), [3.0, 1.0 / 3.0, 0.125, -2.5, 0.0]);
}

#[test]
fn a_stored_lp_file_keeps_its_ranged_row() {
    let model = io::read_model(path("0.1.0.lp")).unwrap().model;
    assert_eq!((model.row_lower()[3], model.row_upper()[3], model.row_count()), (-1.0, 9.0, 4));
}

#[test]
fn a_later_format_version_is_refused_as_such_whatever_else_it_changes() {
    for text in [r#"{"format_version": 2}"#, r#"{"columns": {"x": 3}, "format_version": 2}"#] {
        let error = io::read_start(file(text), &stored_model()).unwrap_err();
        assert_eq!(error.kind(), ReadErrorKind::Unsupported);
        assert!(error.to_string().contains("format_version is 2, and this release reads only 1"), "{error}");
    }
}

#[test]
fn fields_that_a_later_release_adds_are_passed_over() {
    let text = std::fs::read_to_string(path("0.1.0.json")).unwrap().replace('{', r#"{"added": [{"value": null}], "#);
    let model = stored_model();
    assert_eq!(io::read_start(file(text), &model).unwrap(), io::read_start(path("0.1.0.json"), &model).unwrap());
}
