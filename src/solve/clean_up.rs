//! The clean-up of an answer until its check proves it.

use super::answer::Loaded;
use super::method::steepest_primal;
use super::solver::Start;
use crate::model::{Algorithm, Monitor, Solution, Statistics, Status, Stop};
use crate::presolve::Scaling;
use crate::simplex::{Simplex, Tolerances, Verdict, clean_up, solve_primal};

/// The tolerances of the attempts that follow an answer which fails its check, and whether each is scaled.
const RETRIES: [(f64, bool); 5] = [(1e-9, true), (1e-11, true), (1e-8, false), (1e-10, false), (1e-12, false)];

/// A reduced cost under the tolerance still matters if, over the distances of the problem, it could gain this share
/// of the objective.
const HIDDEN_GAIN: f64 = 1e-8;

/// The dual tolerance that then applies. Anything smaller is rounding.
const FINEST_DUAL_TOLERANCE: f64 = 1e-12;

/// Proves the outcome of a method, cleaning it up as far as that takes.
pub(super) fn prove(
    loaded: &mut Loaded,
    mut outcome: Result<Verdict, Stop>,
    statistics: &mut Statistics,
    monitor: &mut Monitor,
) -> Result<Solution, Stop> {
    let mut retries = RETRIES.into_iter();
    loop {
        match outcome {
            Ok(verdict) => {
                if let Some(solution) = loaded.proved(&verdict) {
                    return polish(loaded, solution, monitor);
                }
            }
            Err(Stop::NumericalTrouble) => {}
            Err(stop) => return Err(stop),
        }
        let (tolerance, scaled) = retries.next().ok_or(Stop::NumericalTrouble)?;
        let data = if scaled { "scaled" } else { "unscaled" };
        monitor
            .log(&format!("clean-up   on {data} data with tolerance {tolerance:e}, since the answer fails its check"));
        let scaling = if scaled { loaded.scaling.clone() } else { Scaling::none(loaded.model) };
        *loaded = Loaded::new(loaded.model, scaling, &Start::Basis(loaded.basis()));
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

/// Goes on from a proved optimum if a reduced cost under the tolerance could still gain much.
fn polish(loaded: &mut Loaded, solution: Solution, monitor: &mut Monitor) -> Result<Solution, Stop> {
    if solution.status != Status::Optimal || !may_hide_gain(&loaded.simplex) {
        return Ok(solution);
    }
    loaded.simplex.tolerances.dual = FINEST_DUAL_TOLERANCE;
    Ok(clean_up(&mut loaded.simplex, monitor).ok().and_then(|verdict| loaded.proved(&verdict)).unwrap_or(solution))
}

fn may_hide_gain(simplex: &Simplex) -> bool {
    let point = simplex.point();
    let sizes = point.iter().chain(&simplex.lower).chain(&simplex.upper).map(|value| value.abs());
    let reach = sizes.filter(|size| size.is_finite()).fold(1.0, f64::max);
    let problem = &simplex.problem;
    let enough = HIDDEN_GAIN * (1.0 + problem.objective(&point).abs()) / problem.objective_factor.abs();
    simplex.reduced.iter().enumerate().any(|(variable, &reduced)| {
        let range = simplex.upper[variable] - simplex.lower[variable];
        simplex.place[variable].allows(-reduced, FINEST_DUAL_TOLERANCE) && reduced.abs() * range.min(reach) > enough
    })
}
