//! Every method that fits on the models of [`crate::hard_models`], with presolve on and off.
//!
//! `IPS_HARD_SEEDS=FIRST..END` runs other seeds than the quick sample.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use ips_lp::{Basis, BasisStatus, Sense, Solution, Solver, Status};

use crate::dense::Dense;
use crate::exact;
use crate::hard_models::{Family, Hard, generate, with_extremes};
use crate::methods::METHODS;

/// Models of up to this many rows and columns together are solved exactly too.
const SMALL: usize = 15;

/// Sums over so many orders of magnitude cancel, and may be off by this share of their terms.
const ROUNDING: f64 = 1e-11;

/// No run comes near this many iterations unless it cycles.
const HANG: &str = "2000000";

/// An algorithm, a further option, and the setting of presolve.
type Run = (&'static str, (&'static str, &'static str), &'static str);

fn seeds(quick_sample: Range<u64>) -> Range<u64> {
    let Ok(seeds) = std::env::var("IPS_HARD_SEEDS") else { return quick_sample };
    let (first, end) = seeds.split_once("..").unwrap();
    first.parse().unwrap()..end.parse().unwrap()
}

fn runs(family: Family) -> Vec<Run> {
    let special: &[&str] = match family {
        Family::Network => &["network", "cancel-and-tighten", "contraction-expansion"],
        Family::Partitioning => &["dca"],
        Family::General | Family::Uneven => &[],
    };
    let methods = METHODS.into_iter().chain(special.iter().map(|&algorithm| (algorithm, ("threads", "1"))));
    methods.flat_map(|(algorithm, option)| [(algorithm, option, "on"), (algorithm, option, "off")]).collect()
}

fn solver(dense: &Dense, (algorithm, option, presolve): Run) -> Solver {
    let mut solver = dense.solver();
    for (name, value) in [("algorithm", algorithm), option, ("presolve", presolve), ("iteration-limit", HANG)] {
        solver.options_mut().set(name, value).unwrap();
    }
    solver
}

/// A point that is not feasible, or a basis that is singular and has the wrong size.
fn start_anywhere(solver: &mut Solver, rng: &mut Rng) {
    let (rows, columns) = (solver.row_count(), solver.column_count());
    if rng.bool() {
        return solver.set_start((0..columns).map(|_| 6.0 * rng.f64() - 3.0).collect()).unwrap();
    }
    let kinds = [BasisStatus::Basic, BasisStatus::Lower, BasisStatus::Upper];
    let mut statuses = |count: usize| (0..count).map(|_| kinds[rng.usize(..3)]).collect();
    solver.set_basis(Basis { columns: statuses(columns), rows: statuses(rows) }).unwrap();
}

/// A point that is feasible within the tolerance may beat the true optimum, or exist where no exact one does. Nothing
/// else may differ from the truth.
fn contradiction(answer: &Solution, (status, objective): (Status, Option<f64>), sense: Sense) -> Option<&'static str> {
    let sign = if sense == Sense::Maximize { -1.0 } else { 1.0 };
    match (answer.objective, objective) {
        (Some(found), Some(best)) => (sign * (found - best) > 1e-6 * (1.0 + best.abs())).then_some("a point is better"),
        _ => (answer.status != status && status != Status::Infeasible).then_some("the exact status is another"),
    }
}

/// Fails on a wrong verdict, and unless under one run in 10,000 ends without a verdict.
fn assert_right(seeds: impl IntoIterator<Item = u64>) {
    let (mut counts, mut faults) = (BTreeMap::<&str, usize>::new(), 0);
    for seed in seeds {
        let (Hard { family, dense, plain, has_point }, rng) = (generate(seed), &mut Rng::with_seed(!seed));
        let truth = (dense.rows.len() + dense.columns.len() <= SMALL).then(|| exact::solve(&plain));
        *counts.entry("models solved exactly").or_default() += usize::from(truth.is_some());
        let (runs, mut first_with_point) = (runs(family), None);
        let warm = [(); 2].map(|()| (runs[rng.usize(..runs.len())], true));
        for (run, is_warm) in runs.into_iter().map(|run| (run, false)).chain(warm) {
            let mut solver = solver(&dense, run);
            if is_warm {
                start_anywhere(&mut solver, rng);
            }
            let answer = solver.solve(&mut ()).unwrap();
            let status = answer.status;
            ["runs", status.name()].into_iter().for_each(|name| *counts.entry(name).or_default() += 1);
            let is_with_point = matches!(status, Status::Optimal | Status::Unbounded);
            let fault = (dense.fault_beyond(ROUNDING, answer))
                .or_else(|| contradiction(answer, truth?, dense.sense))
                .or((has_point && status == Status::Infeasible).then_some("the planted point is feasible"))
                .or((is_with_point && *first_with_point.get_or_insert(status) != status).then_some("methods differ"));
            if let Some(fault) = fault {
                faults += usize::from(status != Status::NumericalTrouble);
                let found = (status, answer.objective);
                println!("seed {seed}, {family:?}, {run:?}, warm {is_warm}: {fault}: {found:?}, truly {truth:?}");
            }
        }
    }
    println!("{counts:?}");
    assert_eq!(faults, 0);
    assert!(counts.get("numerical_trouble").unwrap_or(&0) * 10_000 < counts["runs"]);
}

/// Such numbers are beyond double precision, so a run may end without a verdict. It must end, though.
fn assert_extremes_end(seeds: impl IntoIterator<Item = u64>) {
    for seed in seeds {
        let Some((family, dense)) = with_extremes(seed) else { continue };
        for run in runs(family) {
            let mut solver = solver(&dense, run);
            let answer = solver.solve(&mut ()).unwrap();
            if answer.status != Status::NumericalTrouble {
                assert_eq!(dense.fault_beyond(ROUNDING, answer), None, "seed {seed}, {run:?}: {:?}", answer.status);
            }
        }
    }
}

#[test]
fn no_method_gives_a_wrong_verdict() {
    assert_right(seeds(0..250));
}

#[test]
fn a_nearly_singular_basis_is_left_for_a_fresh_start() {
    assert_right([3161, 3702]);
}

#[test]
fn a_gain_under_the_tolerance_that_has_no_end_is_unbounded() {
    assert_right([8440, 57373]);
}

#[test]
fn extreme_numbers_cause_no_panic_and_no_hang() {
    assert_extremes_end(seeds(0..60));
}

#[test]
fn the_dual_simplex_pdhg_and_ips_each_stop_going_in_circles() {
    assert_extremes_end([94, 1290, 1658]);
}
