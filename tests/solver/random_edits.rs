//! After any changes, the solve from the last basis agrees with a fresh solver's solve of the same model.

use std::collections::HashSet;

use fastrand::Rng;
use ips_lp::{Algorithm, Model, Sense, Solver, Status};

use crate::dense::{self, Column, Dense};
use crate::is_close;

const MODELS: u64 = 150;
const SOLVES_PER_MODEL: usize = 40;

fn entries(rng: &mut Rng, line: &[f64]) -> Vec<(usize, f64)> {
    let mut entries: Vec<_> = line.iter().copied().enumerate().filter(|entry| entry.1 != 0.0).collect();
    rng.shuffle(&mut entries);
    entries
}

/// One or two indices under `count`, the greater first.
fn victims(rng: &mut Rng, count: usize) -> Vec<usize> {
    let mut victims: Vec<usize> = (0..2).map(|_| rng.usize(..count)).take(1 + count % 2).collect();
    victims.sort_by(|a, b| b.cmp(a));
    victims.dedup();
    victims
}

/// Makes one random change to both forms of the model.
fn edit(rng: &mut Rng, dense: &mut Dense, solver: &mut Solver) {
    let (rows, columns) = (dense.rows.len(), dense.columns.len());
    let (row, column) = (rng.usize(..rows.max(1)), rng.usize(..columns.max(1)));
    let (value, (lower, upper)) = (dense::number(rng), dense::bounds(rng));
    match rng.u8(..14) {
        0 | 1 => {
            let new = Column::random(rng, rows);
            let index = solver.add_column(new.cost, new.bounds.0, new.bounds.1, &entries(rng, &new.coefficients));
            assert_eq!(index, Ok(columns));
            dense.columns.push(new);
        }
        2 | 3 => {
            let line = dense::line(rng, columns);
            assert_eq!(solver.add_row(lower, upper, &entries(rng, &line)), Ok(rows));
            dense.rows.push((lower, upper));
            dense.columns.iter_mut().zip(line).for_each(|(column, value)| column.coefficients.push(value));
        }
        4 if columns > 0 => {
            let victims = victims(rng, columns);
            solver.delete_columns(&victims).unwrap();
            victims.into_iter().for_each(|column| drop(dense.columns.remove(column)));
        }
        5 if rows > 0 => {
            let victims = victims(rng, rows);
            solver.delete_rows(&victims).unwrap();
            for row in victims {
                dense.rows.remove(row);
                dense.columns.iter_mut().for_each(|column| _ = column.coefficients.remove(row));
            }
        }
        6 | 7 if columns > 0 => {
            solver.set_column_bounds(column, lower, upper).unwrap();
            dense.columns[column].bounds = (lower, upper);
        }
        8 if rows > 0 => {
            solver.set_row_bounds(row, lower, upper).unwrap();
            dense.rows[row] = (lower, upper);
        }
        9 if columns > 0 => {
            solver.set_cost(column, value).unwrap();
            dense.columns[column].cost = value;
        }
        10 | 11 if rows > 0 && columns > 0 => {
            let value = if rng.bool() { value } else { 0.0 };
            solver.set_coefficient(row, column, value).unwrap();
            dense.columns[column].coefficients[row] = value;
        }
        12 => {
            dense.sense = if dense.sense == Sense::Minimize { Sense::Maximize } else { Sense::Minimize };
            solver.set_sense(dense.sense);
        }
        _ => {
            solver.set_constant(value).unwrap();
            dense.constant = value;
        }
    }
    assert!(solver.solution().is_none());
}

fn assert_same_numbers(edited: &Model, fresh: &Model) {
    let lists = |of: &Model| {
        [of.costs(), of.column_lower(), of.column_upper(), of.row_lower(), of.row_upper()].map(<[f64]>::to_vec)
    };
    assert_eq!((lists(edited), edited.to_csc()), (lists(fresh), fresh.to_csc()));
    assert_eq!(edited.column_names().iter().collect::<HashSet<_>>().len(), edited.column_count());
    assert_eq!(edited.row_names().iter().collect::<HashSet<_>>().len(), edited.row_count());
}

#[test]
fn a_warm_solve_equals_a_cold_one() {
    let mut statuses = Vec::new();
    for seed in 0..MODELS {
        let rng = &mut Rng::with_seed(seed);
        let mut dense = Dense::random(rng);
        let mut solver = dense.solver();
        let algorithms = [Algorithm::Auto, Algorithm::Ips, Algorithm::Primal, Algorithm::PositiveEdge, Algorithm::Dual];
        solver.options_mut().set("algorithm", algorithms[seed as usize % algorithms.len()].name()).unwrap();
        for step in 0..SOLVES_PER_MODEL {
            if rng.u8(..10) == 0 {
                solver.set_start(dense::line(rng, dense.columns.len())).unwrap();
            }
            let edits = if rng.u8(..4) == 0 { rng.usize(2..8) } else { 1 };
            (0..edits).for_each(|_| edit(rng, &mut dense, &mut solver));
            let mut fresh = dense.solver();
            assert_same_numbers(solver.model(), fresh.model());
            let (warm, cold) = (solver.solve(&mut ()).unwrap(), fresh.solve(&mut ()).unwrap());
            assert!(cold.status.is_verdict(), "seed {seed}, step {step}: {:?}", cold.status);
            assert_eq!(warm.status, cold.status, "seed {seed}, step {step}");
            if let (Some(warm), Some(cold)) = (warm.objective, cold.objective) {
                assert!(is_close(warm, cold), "seed {seed}, step {step}: {warm} against {cold}");
            }
            statuses.push(warm.status);
        }
    }
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        let count = statuses.iter().filter(|&&each| each == status).count();
        assert!(count > statuses.len() / 20, "only {count} of the models are {status:?}");
    }
}
