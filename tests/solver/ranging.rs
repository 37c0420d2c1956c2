//! Ranging, checked by solving again at the ends of each interval and just beyond them.

use fastrand::Rng;
use ips_lp::{Basis, BasisStatus, Error, Interval, Solver, Status};

use crate::dense::Dense;
use crate::{BAKERY, INF, assert_optimum, is_close, solver_of};

const MODELS: u64 = 120;

/// Stands in for an endless move.
const FAR: f64 = 1000.0;

/// The share of the way by which a check stops short of an end, so that rounding in the end itself does not count.
const HAIR: f64 = 1e-10;

/// Far enough past an end for the solver's tolerances to notice.
const BEYOND: f64 = 0.5;

/// Checks both ends of an interval. `moved` gives the model with the number at another value.
fn check(interval: &Interval, slope: f64, objective: f64, basis: &Basis, moved: impl Fn(f64) -> Dense) {
    assert!(interval.lower <= interval.value && interval.value <= interval.upper, "{interval:?}");
    let resolved = |value: f64| {
        let mut solver = moved(value).solver();
        solver.options_mut().set("algorithm", "primal").unwrap();
        solver.set_basis(basis.clone()).unwrap();
        solver.solve(&mut ()).unwrap().clone()
    };
    let ends =
        [(interval.lower, interval.objective_at_lower, -1.0), (interval.upper, interval.objective_at_upper, 1.0)];
    for (end, objective_at_end, direction) in ends {
        if end.is_finite() {
            let hair = HAIR * (interval.value - end).clamp(-FAR, FAR);
            let (inside, expected) = (resolved(end + hair), objective_at_end + slope * hair);
            assert!(inside.objective.is_some_and(|found| is_close(found, expected)), "{interval:?} {inside:?}");
            let outside = resolved(end + direction * BEYOND * (1.0 + end.abs()));
            assert!(
                outside.status != Status::Optimal || outside.statistics.iterations > 0,
                "{interval:?} is too short"
            );
        } else if interval.value.is_finite() {
            let far = resolved(interval.value + direction * FAR);
            let expected = objective + slope * direction * FAR;
            assert!(far.objective.is_some_and(|found| is_close(found, expected)), "{interval:?} {far:?}");
            assert_eq!(objective_at_end, if slope == 0.0 { objective } else { slope * end });
        }
    }
}

#[test]
fn intervals_end_where_the_basis_changes() {
    let mut optima = 0;
    for seed in 0..MODELS {
        let dense = Dense::random(&mut Rng::with_seed(seed));
        let mut solver = dense.solver();
        let solution = solver.solve(&mut ()).unwrap().clone();
        let (Some(objective), Some(basis)) = (solution.objective, &solution.basis) else { continue };
        optima += 1;
        let ranging = solver.ranging().unwrap();
        for (column, interval) in ranging.costs.iter().enumerate() {
            check(interval, solution.values[column], objective, basis, |cost| {
                let mut moved = dense.clone();
                moved.columns[column].cost = cost;
                moved
            });
        }
        for (row, interval) in ranging.right_hand_sides.iter().enumerate() {
            let (lower, upper) = dense.rows[row];
            assert!(interval.value == lower || interval.value == upper);
            check(interval, solution.duals[row], objective, basis, |bound| {
                let follow = |old: f64| if old == interval.value { bound } else { old };
                let mut moved = dense.clone();
                moved.rows[row] = (follow(lower), follow(upper));
                moved
            });
        }
    }
    assert!(optima > MODELS / 3);
}

#[test]
fn a_small_model_has_the_intervals_found_on_paper() {
    let mut solver = solver_of("Maximize\n 3 x + 5 y\nSubject To\n x <= 4\n 2 y <= 12\n 3 x + 2 y <= 18\nEnd\n");
    assert_optimum(&mut solver, 36.0);
    assert_eq!(solver.basis().unwrap().rows[0], BasisStatus::Basic);
    let ranging = solver.ranging().unwrap();
    let expected = [
        [3.0, 0.0, 7.5, 30.0, 45.0],
        [5.0, 2.0, INF, 18.0, INF],
        [4.0, 2.0, INF, 36.0, 36.0],
        [12.0, 6.0, 18.0, 27.0, 45.0],
        [18.0, 12.0, 24.0, 30.0, 42.0],
    ];
    for (of, expected) in ranging.costs.iter().chain(&ranging.right_hand_sides).zip(expected) {
        let found = [of.value, of.lower, of.upper, of.objective_at_lower, of.objective_at_upper];
        assert!(found.into_iter().zip(expected).all(|(found, expected)| is_close(found, expected)), "{of:?}");
    }
}

#[test]
fn ranging_needs_a_current_optimum() {
    let mut solver = solver_of(BAKERY);
    assert_eq!(solver.ranging(), Err(Error::NoOptimum));
    solver.solve(&mut ()).unwrap();
    assert!(solver.ranging().is_ok());
    solver.set_row_bounds(0, -INF, -1.0).unwrap();
    assert_eq!(solver.ranging(), Err(Error::NoOptimum));
    assert_eq!(solver.solve(&mut ()).unwrap().status, Status::Infeasible);
    assert_eq!(solver.ranging(), Err(Error::NoOptimum));
}

#[test]
fn ranging_can_be_interrupted_and_asked_for_again() {
    let mut solver = solver_of(BAKERY);
    solver.solve(&mut ()).unwrap();
    solver.interrupter().interrupt();
    assert_eq!(solver.ranging(), Err(Error::Stopped(Status::Interrupted)));
    assert_eq!(solver.ranging().unwrap().costs.len(), 4);
}

#[test]
fn an_empty_model_has_an_empty_ranging() {
    let mut solver = Solver::default();
    assert_optimum(&mut solver, 0.0);
    let ranging = solver.ranging().unwrap();
    assert!(ranging.costs.is_empty() && ranging.right_hand_sides.is_empty());
}
