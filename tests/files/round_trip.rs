//! What is written reads back as the same model.

use std::fmt::Write;

use fastrand::Rng;
use ips_lp::Model;
use ips_lp::io::{self, Alterations, ModelFormat, Packing, WriteError};

use crate::{INF, format_cases, load, model, try_load};

const FORMATS: [ModelFormat; 2] = [ModelFormat::Mps, ModelFormat::Lp];

/// Names that both formats can carry, and that a careless writer or reader takes for something else.
const AWKWARD_NAMES: [&str; 16] = [
    "inf", "free", "st", "end", "e1", "E", "RHS", "BND", "NAME", "ENDATA", "$x", "'MARKER'", "x[1,2]", "größe", "obj",
    "max",
];

fn written(model: &Model, format: ModelFormat) -> (Vec<u8>, Alterations) {
    let mut bytes = Vec::new();
    let alterations = io::write_model(model, format, Packing::Plain, &mut bytes).unwrap();
    (bytes, alterations)
}

fn number(rng: &mut Rng) -> f64 {
    let magnitude = match rng.u8(..4) {
        0 => f64::from(rng.u8(..4)),
        1 => f64::from(rng.u32(..100_000)) / 1000.0,
        2 => rng.f64() * 10f64.powi(rng.i32(-320..19)),
        _ => rng.f64(),
    };
    if rng.bool() { magnitude } else { -magnitude }
}

/// Limits of every shape, in order.
fn limits(rng: &mut Rng) -> (f64, f64) {
    let (a, b) = (number(rng), number(rng));
    let infinity = f64::INFINITY;
    [(a, a), (a.min(b), a.max(b)), (a, infinity), (-infinity, a), (-infinity, infinity)][rng.usize(..5)]
}

fn names(rng: &mut Rng) -> Vec<&'static str> {
    let mut names = AWKWARD_NAMES.to_vec();
    rng.shuffle(&mut names);
    names.truncate(rng.usize(..=names.len()));
    names
}

/// A model with free, ranged and empty rows, empty columns, crossed bounds and numbers of every size.
fn random_model(rng: &mut Rng) -> Model {
    let (columns, rows) = (names(rng), names(rng));
    let mut text = format!("\\Problem name: a model\n{} goal: {:e}", ["min", "max"][rng.usize(..2)], number(rng));
    for column in &columns {
        write!(text, " + {:e} {column}", number(rng)).unwrap();
    }
    text.push_str("\nst\n");
    for row in rows {
        let ((lower, upper), density) = (limits(rng), rng.f64());
        write!(text, "{row}: {lower:e} <= 0").unwrap();
        for column in &columns {
            if rng.f64() < density {
                write!(text, " + {:e} {column}", number(rng)).unwrap();
            }
        }
        writeln!(text, " <= {upper:e}").unwrap();
    }
    text.push_str("bounds\n");
    for column in &columns {
        let (lower, upper) = if rng.u8(..4) == 0 { (0.0, number(rng)) } else { limits(rng) };
        writeln!(text, "{lower:e} <= {column} <= {upper:e}").unwrap();
    }
    model(text + "end")
}

#[test]
fn random_models_read_back_exactly() {
    let mut exact_in_mps = 0;
    for seed in 0..500 {
        let original = random_model(&mut Rng::with_seed(seed));
        for format in FORMATS {
            let (bytes, alterations) = written(&original, format);
            let copy = load(&bytes);
            assert_eq!((alterations.renamed, &copy.warnings[..]), (0, &[][..]), "seed {seed}");
            if alterations.rounded_ranges == 0 {
                assert_eq!(format!("{:?}", copy.model), format!("{original:?}"), "seed {seed}, {format:?}");
                exact_in_mps += usize::from(format == ModelFormat::Mps);
            } else {
                assert_eq!(format, ModelFormat::Mps);
                assert_eq!(moved_limits(&original, &copy.model), alterations.rounded_ranges, "seed {seed}");
            }
        }
    }
    assert!(exact_in_mps > 400, "{exact_in_mps}");
}

/// Counts the row limits that differ, each of which must be within rounding of the original.
fn moved_limits(original: &Model, copy: &Model) -> usize {
    let limits = |model: &Model| [model.row_lower(), model.row_upper()].concat();
    let moved: Vec<_> = limits(original).into_iter().zip(limits(copy)).filter(|(a, b)| a != b).collect();
    assert!(moved.iter().all(|&(a, b)| b == a.next_up() || b == a.next_down()), "{moved:?}");
    moved.len()
}

#[test]
fn every_format_case_survives_both_writers() {
    let mut compared = 0;
    for (path, bytes) in format_cases() {
        let Ok(original) = try_load(bytes) else { continue };
        for format in FORMATS {
            let (bytes, alterations) = written(&original.model, format);
            assert_eq!(model(bytes) == original.model, alterations == Alterations::default(), "{path:?}, {format:?}");
            compared += usize::from(alterations == Alterations::default());
        }
    }
    assert!(compared > 270, "{compared}");
}

#[test]
fn unfit_names_get_substitutes_that_clash_with_no_other() {
    let original = model("ROWS\n N c\n L 1st\nCOLUMNS\n a-b 1st 1\n a_b 1st 2\n a+b 1st 3\nENDATA\n");
    let (bytes, alterations) = written(&original, ModelFormat::Lp);
    let copy = model(bytes);
    assert_eq!(alterations.renamed, 3);
    assert_eq!(copy.column_names().iter().collect::<Vec<_>>(), ["a_b_1", "a_b", "a_b_3"]);
    assert_eq!(copy.row_names().get(0), Some("_1st"));
    assert_eq!(copy.column(2), original.column(2));
}

#[test]
fn an_objective_named_like_a_row_is_renamed() {
    let (bytes, alterations) = written(&model("min c: x\nst c: x >= 1\nend"), ModelFormat::Mps);
    let copy = model(bytes);
    assert_eq!((alterations.renamed, copy.row_names().get(0), copy.costs()), (1, Some("c"), &[1.0][..]));
}

#[test]
fn mps_refuses_row_limits_that_no_range_expresses() {
    for row in ["5 <= x <= 3", "-9e19 <= x <= 9e19"] {
        let original = model(format!("min x\nst r: {row}\nend"));
        let mut bytes = Vec::new();
        let refusal = io::write_model(&original, ModelFormat::Mps, Packing::Plain, &mut bytes);
        assert!(matches!(refusal, Err(WriteError::Range(name)) if name == "r"));
        assert!(bytes.is_empty());
        assert_eq!(model(written(&original, ModelFormat::Lp).0), original);
    }
}

#[test]
fn lp_states_a_ranged_row_as_two_rows_that_any_reader_takes() {
    let original = model("min x\nst\n r: 1 <= x + y <= 4\n r_upper: x >= 0\nend");
    let text = String::from_utf8(written(&original, ModelFormat::Lp).0).unwrap();
    assert_eq!(model(&text), original);
    let plain = model(text.replace("\\Range", "\\"));
    assert_eq!(plain.row_names().iter().collect::<Vec<_>>(), ["r", "r_upper_1", "r_upper"]);
    assert_eq!((plain.row_lower(), plain.row_upper()), (&[1.0, -INF, 0.0][..], &[INF, 4.0, INF][..]));
    assert_eq!(plain.column(1), Some((&[0, 1][..], &[1.0, 1.0][..])));
}

#[test]
fn the_halves_of_a_ranged_row_stay_apart_once_one_is_edited() {
    let text = String::from_utf8(written(&model("min x\nst r: 1 <= x + 2 y <= 4\nend"), ModelFormat::Lp).0).unwrap();
    for (old, new) in [("2 y <=", "3 y <="), ("+ 2 y >=", ">="), ("<= 4", "= 4"), (">= 1", "= 1")] {
        assert_eq!(model(text.replace(old, new)).row_count(), 2, "{new}");
    }
}

#[test]
fn lp_spells_square_brackets_as_round_ones_unless_it_has_those_too() {
    for (other, spelling) in [("y", " x(1,2)"), ("x(1,2)", " x[1,2]")] {
        let original = model(format!("min c[0]: x[1,2] + {other}\nst r[a]: 1 <= x[1,2] <= 2\nend"));
        let text = String::from_utf8(written(&original, ModelFormat::Lp).0).unwrap();
        assert!(text.contains(&format!("+ 1{spelling} >= 1")), "{text}");
        assert_eq!(model(text), original);
    }
}

#[test]
fn a_model_with_enough_names_to_be_prefetched_reads_back() {
    let count = 270_000;
    let name = |stem: &str, index: usize| format!("{stem}{}{index}", ["", "_long_größe_"][index % 2]);
    let row = |index| format!("{}: {} + 2 {} >= 1\n", name("r", index), name("x", index), name("x", index / 2));
    let original = model(format!("min\nst\n{}end\n", (0..count).map(row).collect::<String>()));
    assert_eq!(
        (original.row_count(), original.column_count(), original.nonzero_count()),
        (count, count, 2 * count - 1)
    );
    assert!(model(written(&original, ModelFormat::Mps).0) == original);
}
