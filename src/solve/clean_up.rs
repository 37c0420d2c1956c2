//! The clean-up of an answer until its check proves it.

use super::answer::{Loaded, stopped_in_set_up};
use super::method::steepest_primal;
use super::polish::polish;
use super::solver::Start;
use super::vertex::at_vertex;
use crate::model::{Algorithm, Model, Monitor, Solution, Statistics, Stop};
use crate::presolve::Scaling;
use crate::simplex::{Tolerances, Verdict, solve_primal};

/// The tolerances of the attempts that follow an answer which fails its check, and whether each is scaled.
const RETRIES: [(f64, bool); 5] = [(1e-9, true), (1e-11, true), (1e-8, false), (1e-10, false), (1e-12, false)];

/// The attempts go on from each other's basis. If all fail, that basis is too near a singular one, and they are
/// repeated from the logical basis, this many times. Each repeat begins with another attempt, and so takes another path.
const FRESH_STARTS: usize = 3;

/// Loads the model, runs a method on it, and proves its outcome. After a stop the answer has the last point.
pub(super) fn run_and_prove(
    model: &Model,
    start: &Start,
    statistics: &mut Statistics,
    monitor: &mut Monitor,
    method: impl FnOnce(&mut Loaded, &mut Statistics, &mut Monitor) -> Result<Verdict, Stop>,
) -> Solution {
    let mut loaded = match Loaded::scaled(model, start, monitor) {
        Ok(loaded) => loaded,
        Err(stop) => return stopped_in_set_up(model, start, stop),
    };
    let outcome = method(&mut loaded, statistics, monitor);
    monitor.enter("proof");
    prove(&mut loaded, outcome, statistics, monitor)
        .unwrap_or_else(|stop| at_vertex(model, loaded.last_vertex(), stop.into()))
}

/// Proves the outcome of a method, cleaning it up as far as that takes.
pub(super) fn prove(
    loaded: &mut Loaded,
    mut outcome: Result<Verdict, Stop>,
    statistics: &mut Statistics,
    monitor: &mut Monitor,
) -> Result<Solution, Stop> {
    let round = |number: usize| (0..RETRIES.len()).map(move |step| (number, step));
    let mut retries = (0..=FRESH_STARTS).flat_map(round);
    loop {
        match outcome {
            Ok(verdict) => {
                if let Some(solution) = loaded.proved(&verdict) {
                    return Ok(polish(loaded, solution, monitor));
                }
            }
            Err(Stop::NumericalTrouble) => {}
            Err(stop) => return Err(stop),
        }
        let (round, step) = retries.next().ok_or(Stop::NumericalTrouble)?;
        let (tolerance, scaled) = RETRIES[(round + step) % RETRIES.len()];
        let (start, how) =
            if round > 0 && step == 0 { (Start::Cold, "afresh on") } else { (Start::Basis(loaded.basis()), "on") };
        let data = if scaled { "scaled" } else { "unscaled" };
        monitor.log(&format!(
            "clean-up   {how} {data} data with tolerance {tolerance:e}, since the answer fails its check"
        ));
        let scaling = if scaled { Scaling::new(loaded.model, monitor)? } else { Scaling::none(loaded.model) };
        *loaded = Loaded::new(loaded.model, scaling, &start, monitor)?;
        let simplex = &mut loaded.simplex;
        simplex.tolerances = Tolerances { primal: tolerance, dual: tolerance };
        simplex.lu.tighten();
        let iterations = monitor.progress.iterations;
        outcome = solve_primal(simplex, steepest_primal(simplex), monitor);
        if monitor.progress.iterations > iterations && statistics.algorithm != Algorithm::Primal {
            statistics.finished_by = Some(Algorithm::Primal);
        }
    }
}
