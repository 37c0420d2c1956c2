//! Dynamic constraint aggregation, cold and in column generation.

use fastrand::Rng;
use ips_lp::{Algorithm, Error, Observer, Solver, Status, TraceStep};

use crate::dense::{Column, Dense, bounds, line, number};
use crate::{BAKERY, INF, is_close, solver_of};

/// The number of clusters in each round.
#[derive(Default)]
struct Clusters(Vec<usize>);

impl Observer for Clusters {
    fn trace(&mut self, step: &TraceStep) {
        self.0.extend(step.clusters);
    }
}

fn with_dca(mut solver: Solver) -> Solver {
    solver.options_mut().set("algorithm", "dca").unwrap();
    solver
}

/// A column that covers one or two runs of tasks.
fn duty(rng: &mut Rng, tasks: usize) -> Column {
    let mut coefficients = vec![0.0; tasks];
    for _ in 0..rng.usize(1..=2) {
        coefficients.iter_mut().skip(rng.usize(..tasks)).take(rng.usize(1..8)).for_each(|entry| *entry = 1.0);
    }
    Column { cost: f64::from(rng.u8(5..30)), bounds: (0.0, INF), coefficients }
}

#[test]
fn it_proves_each_kind_of_verdict_with_side_constraints_and_bounds() {
    let mut statuses = Vec::new();
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let (tasks, sides) = (rng.usize(1..25), rng.usize(..4));
        let mut dense = Dense { rows: vec![(1.0, 1.0); tasks], ..Dense::default() };
        dense.rows.extend((0..sides).map(|_| bounds(rng)));
        for _ in 0..rng.usize(1..8 * tasks) {
            let mut column = duty(rng, tasks);
            match rng.u8(..60) {
                0 => column.bounds.0 = 0.25,
                1..4 => column.bounds.1 = [0.0, 0.5, 1.0][rng.usize(..3)],
                4 => column = Column { cost: number(rng), bounds: bounds(rng), coefficients: vec![0.0; tasks] },
                _ => {}
            }
            column.coefficients.extend(line(rng, sides));
            dense.columns.push(column);
        }
        let anywhere = dense.columns.iter().map(|_| if rng.f64() < 0.2 { rng.f64() } else { 0.0 }).collect();
        for start in [None, Some(anywhere)] {
            let mut solver = with_dca(dense.solver());
            start.into_iter().for_each(|start| solver.set_start(start).unwrap());
            let answer = solver.solve(&mut ()).unwrap();
            assert_eq!(dense.fault(answer), None, "seed {seed}");
            let ran = (answer.statistics.algorithm, answer.statistics.finished_by);
            assert_eq!(ran, (Algorithm::Dca, None), "seed {seed}");
            statuses.push(answer.status);
        }
    }
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        assert!(statuses.iter().filter(|&&found| found == status).count() > 10, "{status:?}");
    }
}

#[test]
fn a_re_solve_after_added_columns_starts_from_the_clusters_of_the_last_optimum() {
    let (rng, tasks) = (&mut Rng::with_seed(1), 120);
    let mut dense = Dense { rows: vec![(1.0, 1.0); tasks], ..Dense::default() };
    for first in (0..tasks).step_by(6) {
        let coefficients = (0..tasks).map(|task| f64::from((first..first + 6).contains(&task))).collect();
        dense.columns.push(Column { cost: 30.0, bounds: (0.0, INF), coefficients });
    }
    let mut solver = with_dca(dense.solver());
    let (mut last, mut checked) = (solver.solve(&mut ()).unwrap().clone(), 0);
    for _ in 0..12 {
        let positive = || dense.columns.iter().zip(&last.values).filter(|(_, value)| **value > 1e-7);
        let mut patterns: Vec<Vec<bool>> =
            (0..tasks).map(|task| positive().map(|(column, _)| column.coefficients[task] > 0.0).collect()).collect();
        patterns.sort();
        patterns.dedup();
        for column in (0..25).map(|_| duty(rng, tasks)) {
            let entries: Vec<_> = column.coefficients.iter().copied().enumerate().collect();
            solver.add_column(column.cost, 0.0, INF, &entries).unwrap();
            dense.columns.push(column);
        }
        let mut clusters = Clusters::default();
        last = solver.solve(&mut clusters).unwrap().clone();
        assert_eq!(dense.fault(&last), None);
        assert!(is_close(last.objective.unwrap(), dense.solver().solve(&mut ()).unwrap().objective.unwrap()));
        assert!(clusters.0.first().is_none_or(|&first| first == patterns.len()), "{:?}", clusters.0);
        checked += usize::from(!clusters.0.is_empty() && patterns.len() < tasks);
    }
    assert!(checked > 3 && last.objective < Some(600.0), "{checked}");
}

#[test]
fn a_model_without_set_partitioning_rows_is_refused() {
    let refusal = with_dca(solver_of(BAKERY)).solve(&mut ()).unwrap_err();
    assert!(matches!(refusal, Error::Unfit { algorithm: Algorithm::Dca, .. }), "{refusal}");
}
