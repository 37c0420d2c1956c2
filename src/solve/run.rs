//! One solve, from the model down to the engine and back up to a proved answer.

use super::clean_up::run_and_prove;
use super::method::run_method;
use super::solver::Start;
use super::{Error, Options, decomposition, network, presolved, proof};
use crate::linalg::memory;
use crate::model::{Model, Monitor, Solution, Statistics, Status, TraceStep};

/// The least memory for a method's copies of the model and for the answer, per entry and per row or column.
const SIMPLEX_BYTES: (usize, usize) = (36, 160);
const NETWORK_BYTES: (usize, usize) = (0, 96);

pub(super) fn solve(model: &Model, options: &Options, start: &Start, monitor: &mut Monitor) -> Result<Solution, Error> {
    let mut statistics = Statistics { algorithm: options.algorithm, ..Statistics::default() };
    let network = network::plan(model, options)?;
    let decomposition = decomposition::Method::of_options(model, options)?;
    let solution = if proof::bounds_cross(model) {
        monitor.log("A lower bound exceeds its upper bound.");
        Solution::new(Status::Infeasible)
    } else if memory::ensure_room(model.bytes(if network.is_some() { NETWORK_BYTES } else { SIMPLEX_BYTES })).is_err() {
        Solution::new(Status::OutOfMemory)
    } else if let Some(network) = network {
        network.solve(start, &mut statistics, monitor)
    } else if let Some(method) = decomposition {
        method.solve(model, start, &mut statistics, monitor)
    } else if options.presolve
        && matches!(start, Start::Cold)
        && let Some(solution) = presolved::solve(model, options, &mut statistics, monitor)
    {
        solution
    } else {
        run_and_prove(model, start, &mut statistics, monitor, |loaded, statistics, monitor| {
            run_method(&mut loaded.simplex, options, statistics, monitor)
        })
    };
    if let Some(objective) = solution.objective {
        monitor.trace(TraceStep { kind: "end", objective, ..TraceStep::default() });
    }
    statistics.iterations = monitor.progress.iterations;
    statistics.degenerate_iterations = monitor.progress.degenerate_iterations;
    statistics.phase_seconds = monitor.phase_seconds();
    statistics.seconds = monitor.seconds();
    Ok(Solution { statistics, ..solution })
}
