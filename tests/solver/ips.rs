//! How IPS starts, and when `auto` picks it.

use fastrand::Rng;
use ips_lp::{Algorithm, Solver};

use crate::warm::{Log, covering, optimum};
use crate::{INF, is_close};

fn with_algorithm(mut solver: Solver, algorithm: &str) -> Solver {
    solver.options_mut().set("algorithm", algorithm).unwrap();
    solver
}

#[test]
fn a_rough_start_is_logged_and_saves_pivots() {
    let solve = |algorithm, log: &mut Log| optimum(&mut with_algorithm(covering(600, 6000, 5, 9), algorithm), log);
    let log = &mut Log::default();
    let (ips, primal) = (solve("ips", log), solve("primal", &mut Log::default()));
    assert!(log.0.contains("iterations of PDHG"), "{}", log.0);
    assert_eq!((ips.statistics.algorithm, ips.statistics.finished_by), (Algorithm::Ips, None));
    assert!(is_close(ips.objective.unwrap(), primal.objective.unwrap()));
    assert!(ips.statistics.iterations < primal.statistics.iterations);
}

/// With equal costs, a few iterations of PDHG leave most columns off their bounds.
#[test]
fn a_rough_point_far_from_any_vertex_gives_only_its_duals() {
    let takes_duals_alone = |solver| {
        let log = &mut Log::default();
        optimum(&mut with_algorithm(solver, "ips"), log);
        assert!(log.0.contains("iterations of PDHG"), "{}", log.0);
        log.0.contains("rough duals")
    };
    assert!(takes_duals_alone(covering(200, 3000, 3, 1)));
    assert!(!takes_duals_alone(covering(600, 900, 5, 100)));
}

#[test]
fn a_small_model_gets_no_rough_start() {
    let log = &mut Log::default();
    optimum(&mut with_algorithm(covering(40, 400, 4, 9), "ips"), log);
    assert!(!log.0.contains("PDHG"), "{}", log.0);
}

/// The algorithm of each solve of a set-partitioning master that gains `batch` random columns a round.
fn algorithms_of_column_generation(rows: usize, batch: usize) -> Vec<Algorithm> {
    let (mut rng, mut solver) = (Rng::with_seed(1), Solver::default());
    for row in 0..rows {
        solver.add_row(1.0, 1.0, &[]).unwrap();
        solver.add_column(100.0, 0.0, INF, &[(row, 1.0)]).unwrap();
    }
    optimum(&mut solver, &mut Log::default());
    let round = |_| {
        for _ in 0..batch {
            let first = rng.usize(..rows - 8);
            let entries: Vec<_> = rng.choose_multiple(first..first + 8, 3).into_iter().map(|row| (row, 1.0)).collect();
            solver.add_column(f64::from(rng.u8(50..100)), 0.0, INF, &entries).unwrap();
        }
        optimum(&mut solver, &mut Log::default()).statistics.algorithm
    };
    (0..3).map(round).collect()
}

#[test]
fn auto_turns_to_ips_after_a_long_degenerate_solve_only() {
    let long = algorithms_of_column_generation(1500, 800);
    assert!(long.contains(&Algorithm::Ips), "{long:?}");
    let short = algorithms_of_column_generation(40, 10);
    assert!(!short.contains(&Algorithm::Ips), "{short:?}");
}
