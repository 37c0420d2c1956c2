//! The ways into a model, and its names.

use ips_lp::io::{self, ModelFormat, Packing};
use ips_lp::sprs::TriMat;
use ips_lp::{Bounds, Lines, Model, Names, Sense, Solver};

use crate::{INF, assert_optimum};

const COSTS: [f64; 3] = [-3.0, -2.0, 1.0];
const COLUMNS: Bounds = Bounds { lower: &[0.0, 0.0, -1.0], upper: &[3.0, INF, INF] };
const ROWS: Bounds = Bounds { lower: &[-INF, 1.0], upper: &[4.0, 9.0] };
const BY_COLUMN: Lines = Lines { starts: &[0, 2, 3, 4], indices: &[0, 1, 0, 1], values: &[1.0, 2.0, 1.0, 5.0] };
const BY_ROW: Lines = Lines { starts: &[0, 2, 4], indices: &[0, 1, 0, 2], values: &[1.0, 1.0, 2.0, 5.0] };

fn model() -> Model {
    Model::from_columns(&COSTS, COLUMNS, ROWS, BY_COLUMN).unwrap()
}

fn listed(names: &Names) -> Vec<&str> {
    names.iter().collect()
}

#[test]
fn every_way_in_gives_the_same_model() {
    assert_eq!(Model::from_rows(&COSTS, COLUMNS, ROWS, BY_ROW), Ok(model()));

    let triplets = TriMat::from_triplets((2, 3), vec![0, 1, 0, 1], vec![0, 0, 1, 2], vec![1.0, 2.0, 1.0, 5.0]);
    for matrix in [triplets.to_csc::<usize>(), triplets.to_csr()] {
        assert_eq!(Model::from_sprs(&COSTS, COLUMNS, ROWS, matrix.view()), Ok(model()));
    }

    let mut solver = Solver::default();
    solver.add_column(-3.0, 0.0, 3.0, &[]).unwrap();
    solver.add_row(-1e30, 4.0, &[(0, 7.0)]).unwrap();
    solver.add_column(-2.0, 0.0, 1e20, &[(0, 1.0)]).unwrap();
    solver.add_row(1.0, 9.0, &[(1, 0.0), (0, 2.0)]).unwrap();
    solver.add_column(1.0, -1.0, INF, &[(1, 5.0), (0, 0.0)]).unwrap();
    solver.set_coefficient(0, 0, 1.0).unwrap();
    assert_eq!(*solver.model(), model());
    assert_optimum(&mut solver, -12.0);
}

#[test]
fn the_matrix_comes_back_sorted_either_way() {
    let shuffled = Lines { indices: &[1, 0, 0, 1], values: &[2.0, 1.0, 1.0, 5.0], ..BY_COLUMN };
    let model = Model::from_columns(&COSTS, COLUMNS, ROWS, shuffled).unwrap();
    for (matrix, lines) in [(model.to_csc(), BY_COLUMN), (model.to_csr(), BY_ROW)] {
        assert_eq!(matrix.shape(), (2, 3));
        assert_eq!(matrix.into_raw_storage(), (lines.starts.to_vec(), lines.indices.to_vec(), lines.values.to_vec()));
    }
    assert_eq!(Model::default().to_csc().shape(), (0, 0));
}

#[test]
fn a_built_model_survives_both_file_formats() {
    let mut solver = Solver::new(model());
    solver.set_sense(Sense::Maximize);
    solver.set_constant(2.5).unwrap();
    solver.set_model_name("plan").unwrap();
    solver.set_column_name(1, "größe").unwrap();
    solver.set_row_name(0, "cap").unwrap();
    for format in [ModelFormat::Mps, ModelFormat::Lp] {
        let mut bytes = Vec::new();
        io::write_model(solver.model(), format, Packing::Plain, &mut bytes).unwrap();
        assert_eq!(io::read_model_from(bytes.as_slice(), "test").unwrap().model, *solver.model());
    }
}

#[test]
fn made_up_names_avoid_those_in_use() {
    let mut solver = Solver::new(model());
    solver.set_column_name(0, "C4").unwrap();
    solver.add_column(0.0, 0.0, 1.0, &[]).unwrap();
    solver.delete_columns(&[1]).unwrap();
    solver.add_column(0.0, 0.0, 1.0, &[]).unwrap();
    let names = solver.model().column_names();
    assert_eq!(listed(names), ["C4", "C3", "C5", "C6"]);
    assert_eq!(["C4", "C5", "C2"].map(|name| names.position(name)), [Some(0), Some(2), None]);
}

#[test]
fn a_name_is_free_again_once_replaced() {
    let mut solver = Solver::new(model());
    assert_optimum(&mut solver, -12.0);
    for round in 0..50 {
        solver.set_row_name(1, &format!("round_{round}")).unwrap();
    }
    solver.set_row_name(0, "round_48").unwrap();
    solver.set_row_name(0, "round_48").unwrap();
    solver.set_column_name(0, "round_48").unwrap();
    assert_eq!(listed(solver.model().row_names()), ["round_48", "round_49"]);
    assert_eq!(solver.model().row_names().position("round_49"), Some(1));
    assert!(solver.solution().is_some());
}
