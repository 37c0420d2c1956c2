//! Inputs that are over a limit.

use std::io::{ErrorKind, Read, repeat};

use ips_lp::Options;
use ips_lp::io::{self, ReadError, ReadErrorKind, ReadOptions};

use crate::{bzip2, cause, file, gzip, model};

const SMALL: &str = "min x\nst\n r: x >= 1\nend\n";

fn limited_to(bytes: usize) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.input_limit = bytes as u64;
    options
}

#[track_caller]
fn assert_over_limit<T: std::fmt::Debug>(result: Result<T, ReadError>, words: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == ReadErrorKind::OverLimit && error.to_string().contains(words), "{error}");
}

#[test]
fn names_and_numbers_stop_at_64_kilobytes() {
    let files = |name: &str, number: &str| {
        [format!("min {number} {name}\nend"), format!("ROWS\n N c\nCOLUMNS\n {name} c {number}\nENDATA")]
    };
    let (name, number) = ("x".repeat(1 << 16), "0".repeat(1 << 16));
    assert!(files(&name, &number).into_iter().all(|text| model(text).column_names().get(0) == Some(&name)));
    for text in [files(&format!("{name}x"), "1"), files("x", &format!("{number}0"))].concat() {
        assert_eq!(cause(text), "a name or number is longer than 64 kB");
    }
    let (long, small) = (format!("{name}x"), model(SMALL));
    assert_over_limit(io::read_basis(file(format!("NAME\n XU x {long}\nENDATA")), &small), "64 kB");
    assert_over_limit(io::read_start(file(format!(r#"{{"columns": [{{"name": "{long}"}}]}}"#)), &small), "64 kB");
}

#[test]
fn every_kind_of_file_may_reach_the_input_limit_and_not_pass_it() {
    type Reader = fn(&ReadOptions, &[u8]) -> Result<(), ReadError>;
    let from_file: Reader = |options, bytes| options.read_model(file(bytes)).map(drop);
    let from_stream: Reader = |options, bytes| options.read_model_from(bytes, "test").map(drop);
    let basis: Reader = |options, bytes| options.read_basis(file(bytes), &model(SMALL)).map(drop);
    let start: Reader = |options, bytes| options.read_start(file(bytes), &model(SMALL)).map(drop);
    let models = [SMALL, "ROWS\nENDATA\nnotes\n", "p min 1 0\n", include_str!("../nl/text.nl")];
    let others = [("NAME\n XL x r\nENDATA\n", basis), (r#"{"columns": [{"name": "x", "value": 1}]}"#, start)];
    for (text, read) in models.into_iter().flat_map(|text| [(text, from_file), (text, from_stream)]).chain(others) {
        for bytes in [text.into(), gzip(text.as_bytes()), bzip2(text.as_bytes())] {
            read(&limited_to(text.len()), &bytes).unwrap();
            assert_over_limit(read(&limited_to(text.len() - 1), &bytes), "--input-limit");
        }
    }
}

#[test]
fn an_endless_stream_stops_at_the_input_limit() {
    for opening in ["", "* ", "ROWS\n N ", "ROWS\nENDATA\nnotes\n", "min x \\", "p min 1 0\n", "g3 1 1 0 #"] {
        let stream = opening.as_bytes().chain(repeat(b' '));
        assert_over_limit(limited_to(300_000).read_model_from(stream, "test"), "limit of 300000 bytes");
    }
}

#[test]
fn a_plain_file_of_over_16_gibibytes_is_refused_unread() {
    let sparse = file("no model");
    sparse.as_file().set_len((16 << 30) + 1).unwrap();
    assert_over_limit(io::read_model(&sparse), "limit of 17179869184 bytes");
}

#[test]
fn packed_input_that_expands_beyond_reason_is_refused() {
    let mut megabyte = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    std::io::copy(&mut repeat(b'x').take(1_000_000), &mut megabyte).unwrap();
    let packed = [gzip(b"min x\nend\n"), megabyte.finish().unwrap().repeat(101)].concat();
    assert_over_limit(io::read_model_from(packed.as_slice(), "test"), "500-fold");
}

#[test]
fn the_option_takes_bytes_or_a_unit() {
    let mut options = Options::default();
    for (text, bytes) in [("4096", 4096), ("2k", 2048), ("500M", 500 << 20), ("64G", 64 << 30), ("1T", 1 << 40)] {
        options.set("input-limit", text).unwrap();
        assert_eq!((options.reading().input_limit, options.get("input-limit").unwrap()), (bytes, bytes.to_string()));
    }
    for text in ["", "G", "-1", "1.5G", "3X", "99999999T"] {
        assert!(options.set("input-limit", text).is_err(), "{text}");
    }
}

#[test]
fn refusals_have_kinds() {
    let kind = |text: &str| io::read_model_from(text.as_bytes(), "test").unwrap_err().kind();
    assert_eq!(kind("min x y"), ReadErrorKind::Malformed);
    assert_eq!(kind("min x ^ 2"), ReadErrorKind::NotLinear);
    assert_eq!(kind("max: 3x;"), ReadErrorKind::Unsupported);
    assert_eq!(kind("p min 2147483648 0"), ReadErrorKind::OverLimit);
    assert_eq!(io::read_model("absent.mps").unwrap_err().kind(), ReadErrorKind::Io(ErrorKind::NotFound));
}
