//! One solve: the choice of method, and the clean-up of an answer until it is proved.

use super::answer::Loaded;
use super::solver::Start;
use super::{Options, proof};
use crate::ips;
use crate::model::{Algorithm, Model, Monitor, Solution, Statistics, Status, Stop, TraceStep};
use crate::presolve::Scaling;
use crate::simplex::{EdgeRule, Primal, Simplex, Tolerances, Verdict, clean_up, solve_dual, solve_primal};

/// The tolerances of the attempts that follow an answer which fails its check, and whether each is scaled.
const RETRIES: [(f64, bool); 5] = [(1e-9, true), (1e-11, true), (1e-8, false), (1e-10, false), (1e-12, false)];

/// A reduced cost under the tolerance still matters if, over the distances of the problem, it could gain this share
/// of the objective.
const HIDDEN_GAIN: f64 = 1e-8;

/// The dual tolerance that then applies. Anything smaller is rounding.
const FINEST_DUAL_TOLERANCE: f64 = 1e-12;

pub(super) fn solve(model: &Model, options: &Options, start: &Start, monitor: &mut Monitor) -> Solution {
    let mut statistics = Statistics { algorithm: choose(options.algorithm, start, monitor), ..Statistics::default() };
    let solution = if proof::bounds_cross(model) {
        monitor.log("A lower bound exceeds its upper bound.");
        Solution::new(Status::Infeasible)
    } else {
        let mut loaded = Loaded::new(model, Scaling::new(model), start);
        solve_and_prove(&mut loaded, options, &mut statistics, monitor).unwrap_or_else(|stop| loaded.stopped(stop))
    };
    if let Some(objective) = solution.objective {
        monitor.trace(TraceStep { kind: "end", objective, ..TraceStep::default() });
    }
    if crate::tune!("V", 0.0) > 0.0 { eprintln!("work {}M", monitor.work / 1000000); }
    if crate::tune!("WK", 0.0) > 0.0 { eprintln!("{}", monitor.work); }
    statistics.iterations = monitor.progress.iterations;
    statistics.degenerate_iterations = monitor.progress.degenerate_iterations;
    statistics.seconds = monitor.seconds();
    Solution { statistics, ..solution }
}

fn choose(asked: Algorithm, start: &Start, monitor: &mut Monitor) -> Algorithm {
    let (algorithm, reason) = match (asked, start) {
        (Algorithm::Auto, Start::Point(_)) => (Algorithm::Ips, ", which can use the starting point"),
        (Algorithm::Auto, _) => (Algorithm::Dual, ", the default without a starting point"),
        _ => (asked, ""),
    };
    monitor.log(&format!("Algorithm: {}{reason}", algorithm.name()));
    algorithm
}

fn steepest_primal(simplex: &Simplex) -> Primal {
    Primal::new(simplex, if crate::tune!("DEVEX", 0.0) > 0.0 { EdgeRule::Devex } else { EdgeRule::Steepest })
}

fn run_method(simplex: &mut Simplex, options: &Options, statistics: &mut Statistics, monitor: &mut Monitor) -> Result<Verdict, Stop> {
    simplex.ensure_factors(monitor)?;
    let _ = options;
    let normalisation = if crate::tune!("ROW", 0.0) > 0.0 { ips::Normalisation::Row } else { ips::Normalisation::Boxes };
    let (verdict, obstacle) = match statistics.algorithm {
        Algorithm::Primal => return solve_primal(simplex, steepest_primal(simplex), monitor),
        Algorithm::PositiveEdge => return solve_primal(simplex, steepest_primal(simplex).with_positive_edge(simplex), monitor),
        Algorithm::Ips => (ips::solve(simplex, normalisation, monitor)?, "The rounds of IPS have stalled"),
        Algorithm::Dual | Algorithm::Auto => (solve_dual(simplex, monitor)?, "No basis is dual feasible"),
    };
    if let Some(verdict) = verdict {
        return Ok(verdict);
    }
    monitor.log(&format!("{obstacle}: the primal simplex takes over."));
    statistics.finished_by = Some(Algorithm::Primal);
    solve_primal(simplex, steepest_primal(simplex), monitor)
}

fn solve_and_prove(loaded: &mut Loaded, options: &Options, statistics: &mut Statistics, monitor: &mut Monitor) -> Result<Solution, Stop> {
    let mut outcome = run_method(&mut loaded.simplex, options, statistics, monitor);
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
        monitor.log(&format!("The answer fails its check: cleaning up on {data} data with tolerance {tolerance:e}."));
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
