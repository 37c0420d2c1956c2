//! AMPL's `.nl` files. The samples in `tests/nl` all hold one model, and the AMPL reader of CBC 2.10.3 agrees on them.

use std::io::Write;

use ips_lp::io::{NlHeader, WarningKind};

use crate::{cause, gzip, load, model, try_load};

const TEXT: &str = include_str!("../nl/text.nl");
const LITTLE_ENDIAN: &[u8] = include_bytes!("../nl/little-endian.nl");
const SAMPLES: [&[u8]; 3] = [TEXT.as_bytes(), LITTLE_ENDIAN, include_bytes!("../nl/big-endian.nl")];

/// The text sample with the first `old` replaced.
#[track_caller]
fn edited(old: &str, new: &str) -> String {
    assert!(TEXT.contains(old));
    TEXT.replacen(old, new, 1)
}

#[test]
fn every_form_gives_the_model_of_the_lp_file() {
    let wanted = model(include_str!("../nl/same.lp"));
    for sample in SAMPLES {
        let loaded = load(sample);
        assert_eq!(loaded.model, wanted);
        assert!(!loaded.dropped.any() && loaded.warnings.is_empty());
        assert_eq!(model(gzip(sample)), wanted);
    }
}

#[test]
fn the_habits_of_other_writers_change_nothing() {
    for text in [
        TEXT.replace('\n', "\r\n"),
        edited(" 0 0\t# nonlinear rows", " 0 1\t# nonlinear rows"),
        edited("C0\n", &format!("C0\t#{}\n", "a long name ".repeat(10_000))),
        edited("0 4\n1 2\n", "1 2\n0 4\n"),
        edited(" 10 5\t", " 11 5\t").replace("J4 1\n", "J4 2\n0 0\n"),
        edited("n10", "s10") + "\n",
        edited("C0\nn0", "C0\nn2").replace("r\n1 8", "r\n1 10"),
    ] {
        assert_eq!(model(&text), model(TEXT));
    }
}

#[test]
fn segments_may_come_in_any_order() {
    let (header, rest) = TEXT.split_at(TEXT.find("S0 1").unwrap());
    let (early, late) = rest.split_at(rest.find("J3").unwrap());
    let reordered = model([header, late, early].concat());
    assert_eq!(reordered.costs(), model(TEXT).costs());
    assert_eq!(reordered.column(0), Some((&[3, 0, 2][..], &[1.0, 1.0, -1.0][..])));
}

#[test]
fn discrete_conditions_and_further_objectives_are_reported() {
    assert_eq!(load(edited(" 0 0 0 0 0\t# discrete", " 1 2 0 0 0\t#")).dropped.integer_columns, 3);
    assert!(load(edited("priority", "sosno")).dropped.sos);
    let two = load(edited(" 5 5 1 1 1", " 5 5 2 1 1").replace(" 10 5\t", " 10 6\t") + "O1 0\nn3\nG1 1\n0 9\n");
    assert_eq!(two.model, model(TEXT));
    assert_eq!((two.warnings[0].kind, two.warnings[0].line), (WarningKind::ExtraObjective, 2));
}

#[test]
fn a_fault_in_text_names_its_line_and_cause() {
    for (old, new, line, words) in [
        ("C1\nn0", "C1\no2\nv0\nv1", 18, "not linear: it has a nonlinear expression"),
        ("S0 1", "V5 0 0\no5\nv0\nn2\nS0 1", 11, "not linear"),
        ("S0 1", "F0 1 -1 gamma\nS0 1", 11, "imported function"),
        ("r\n1 8", "r\n5 1 1", 33, "complementarity"),
        (" 5 5 1 1 1", " -5 5 1 1 1", 2, "a count of 0 or more"),
        (" 5 5 1 1 1", " 5 99999999999 1", 2, "32 bits"),
        ("C1\n", "C0\n", 17, "'segment C0' is listed twice"),
        ("C4\n", "C5\n", 23, "a row that the header counts"),
        ("O0 1", "O0 2", 25, "the sense 0 or 1"),
        ("r\n1 8", "r\n1 8 9", 33, "the end of the line, found '9'"),
        ("r\n1 8", "r\n1 nan", 33, "not a number"),
        ("J0 3", "J0 2000000000", 49, "no more entries"),
        ("4 2\nJ1", "5 2\nJ1", 52, "a column that the header counts"),
        ("4 2\nJ1", "4 1e30\nJ1", 52, "under 1e20"),
        ("4 2\nJ1", "0 2\nJ1", 52, "'column 0' is listed twice"),
        ("k4", "q4", 44, "the letter of a segment"),
    ] {
        let error = try_load(edited(old, new)).unwrap_err();
        assert!(error.line == Some(line) && error.to_string().contains(words), "{new}: {error}");
    }
}

#[test]
fn a_fault_in_binary_names_its_byte() {
    let mut bytes = LITTLE_ENDIAN.to_vec();
    let last_number = bytes.len() - size_of::<f64>();
    bytes[last_number..].copy_from_slice(&f64::NAN.to_le_bytes());
    let error = try_load(bytes).unwrap_err();
    assert_eq!(error.to_string(), format!("test: byte {last_number}: 'NaN' is not a number"));
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    for sample in SAMPLES {
        for length in 0..sample.len() {
            assert!(try_load(&sample[..length]).is_err(), "{length} bytes");
        }
    }
}

#[test]
fn the_largest_counts_allocate_nothing() {
    let most = i32::MAX;
    let header = format!("g3 1 1 0\n{most} {most} {most}\n0 0\n0 0\n0 0\n0 0\n0 0\n{most} {most}\n0 0\n0 0\n");
    let last = most - 1;
    for body in [String::new(), "b\n3\n".into(), format!("J{last} {most}\n{last} 1\n"), format!("G0 1\n{last} 1\n")] {
        assert!(cause(header.clone() + &body).starts_with("the file ends without"), "{body}");
    }
}

#[test]
fn a_damaged_file_gives_a_sound_model_or_an_error_with_a_place() {
    let mut rng = fastrand::Rng::with_seed(1);
    for sample in SAMPLES.repeat(2000) {
        let mut bytes = sample.to_vec();
        for _ in 0..rng.usize(1..4) {
            bytes[rng.usize("g3 ".len()..sample.len())] = if rng.bool() { rng.u8(..) } else { rng.u8(b'0'..=b'9') };
        }
        match try_load(bytes) {
            Ok(loaded) => {
                let columns = (0..loaded.model.column_count()).filter_map(|column| loaded.model.column(column));
                assert!(columns.flat_map(|(rows, _)| rows).all(|&row| (row as usize) < loaded.model.row_count()));
            }
            Err(error) => assert!(error.line.is_some() != error.byte.is_some(), "{error}"),
        }
    }
}

#[test]
fn the_header_is_read_without_the_rest() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(edited("g3 1 1 0", "g3 1 3 0 1e-5").replace("n10", "o5").as_bytes()).unwrap();
    let header = NlHeader::read(file.path()).unwrap();
    assert_eq!((header.options, header.bound_tolerance), (vec![1, 3, 0], Some(1e-5)));
    assert_eq!((header.rows, header.columns), (5, 5));
}
