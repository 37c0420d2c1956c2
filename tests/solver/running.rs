//! Starts, options, interruption and threads.

use std::sync::mpsc;
use std::thread;

use ips_lp::{BasisStatus, Observer, Options, Solver, Status};

use crate::{BAKERY, CREW, CREW_OPTIMUM, INF, assert_optimum, solver_of};

fn iterations(solver: &mut Solver) -> u64 {
    solver.solve(&mut ()).unwrap().statistics.iterations
}

/// Calls its function for each line of the log.
struct OnLog<F>(F);

impl<F: FnMut()> Observer for OnLog<F> {
    fn log(&mut self, _line: &str) {
        self.0();
    }
}

#[test]
fn changes_that_keep_the_basis_optimal_cost_no_iteration() {
    let mut solver = solver_of(CREW);
    solver.options_mut().set("presolve", "off").unwrap();
    let cold = iterations(&mut solver);
    assert!(cold > 0);
    let column = solver.add_column(1e4, 0.0, INF, &[(0, 1.0)]).unwrap();
    let row = solver.add_row(-INF, 50.0, &[(0, 1.0), (column, 1.0)]).unwrap();
    assert_eq!(iterations(&mut solver), 0);

    let idle = solver.basis().unwrap().columns.iter().position(|&status| status == BasisStatus::Lower).unwrap();
    solver.delete_columns(&[idle]).unwrap();
    solver.delete_rows(&[row]).unwrap();
    assert_eq!(iterations(&mut solver), 0);
    assert_optimum(&mut solver, CREW_OPTIMUM);

    solver.clear_start();
    assert!(solver.basis().is_none() && iterations(&mut solver) > 0);
}

#[test]
fn a_basis_or_a_point_carries_over_to_another_solver() {
    let mut first = solver_of(CREW);
    let solution = first.solve(&mut ()).unwrap();
    let mut second = solver_of(CREW);
    second.set_basis(solution.basis.clone().unwrap()).unwrap();
    assert_eq!(iterations(&mut second), 0);
    second.set_start(solution.values.clone()).unwrap();
    assert!(second.basis().is_none());
    assert_optimum(&mut second, CREW_OPTIMUM);
}

#[test]
fn a_nonbasic_status_follows_the_bounds() {
    let mut solver = solver_of(BAKERY);
    solver.solve(&mut ()).unwrap();
    let column = solver.add_column(0.0, -INF, INF, &[]).unwrap();
    assert_eq!(solver.basis().unwrap().columns[column], BasisStatus::Free);
    for (lower, upper, status) in [(-9.0, 1.0, BasisStatus::Upper), (2.0, INF, BasisStatus::Lower)] {
        solver.set_column_bounds(column, lower, upper).unwrap();
        assert_eq!(solver.basis().unwrap().columns[column], status);
    }
}

#[test]
fn crossed_bounds_are_infeasible_and_keep_the_basis() {
    let mut solver = solver_of(CREW);
    solver.solve(&mut ()).unwrap();
    let column = solver.add_column(1e4, 2.0, 1.0, &[]).unwrap();
    assert_eq!(solver.solve(&mut ()).unwrap().status, Status::Infeasible);
    solver.set_column_bounds(column, 0.0, 1.0).unwrap();
    assert_eq!(iterations(&mut solver), 0);
}

#[test]
fn options_read_back_as_they_are_set() {
    let settings = [
        ("algorithm", "ips"),
        ("time-limit", "2.5"),
        ("iteration-limit", "7"),
        ("threads", "2"),
        ("interior", "pdhg"),
        ("presolve", "off"),
    ];
    let mut options = Options::default();
    for (name, value) in settings {
        options.set(name, value).unwrap();
        assert_eq!(options.get(name).unwrap(), value);
        options.set(name, &Options::default().get(name).unwrap()).unwrap();
    }
    assert_eq!(options, Options::default());
}

#[test]
fn an_observer_can_interrupt_one_solve() {
    let mut solver = solver_of(CREW);
    let interrupter = solver.interrupter();
    assert_eq!(solver.solve(&mut OnLog(|| interrupter.interrupt())).unwrap().status, Status::Interrupted);
    assert_optimum(&mut solver, CREW_OPTIMUM);
}

#[test]
fn a_stop_during_the_set_up_loses_no_start() {
    // With this many columns the set-up looks at the limits.
    let count = 1000;
    let mut solver = Solver::default();
    for pair in 0..count / 2 {
        let entries = [2.0, 3.0].map(|cost| (solver.add_column(-cost, 0.0, 4.0, &[]).unwrap(), 2.0));
        assert_eq!(solver.add_row(-INF, 10.0, &entries).unwrap(), pair);
    }
    let optimum = solver.solve(&mut ()).unwrap().clone();
    let stopped = |solver: &mut Solver| {
        solver.interrupter().interrupt();
        let answer = solver.solve(&mut ()).unwrap().clone();
        assert_eq!((answer.status, answer.values.len()), (Status::Interrupted, count));
        answer
    };
    let answer = stopped(&mut solver);
    assert_eq!((answer.values, answer.basis), (optimum.values, optimum.basis));
    assert_eq!(iterations(&mut solver), 0);

    solver.set_start(vec![1.5; count]).unwrap();
    let answer = stopped(&mut solver);
    assert_eq!((answer.values, answer.objective), (vec![1.5; count], Some(-3750.0)));
    assert_optimum(&mut solver, -7000.0);
}

#[test]
fn another_thread_interrupts_one_solver_and_not_the_other() {
    let (mut stopped, mut other) = (solver_of(CREW), solver_of(CREW));
    let interrupter = stopped.interrupter();
    let ((started, has_started), (go_on, may_go_on)) = (mpsc::channel(), mpsc::channel::<()>());
    let worker =
        thread::spawn(move || stopped.solve(&mut OnLog(|| _ = (started.send(()), may_go_on.recv()))).unwrap().status);
    has_started.recv().unwrap();
    interrupter.interrupt();
    assert_optimum(&mut other, CREW_OPTIMUM);
    drop(go_on);
    assert_eq!(worker.join().unwrap(), Status::Interrupted);
}
