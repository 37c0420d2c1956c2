//! The choice of method, and its run on a loaded problem.

use super::Options;
use crate::ips;
use crate::model::{Algorithm, Monitor, Statistics, Stop};
use crate::simplex::{EdgeRule, Place, Primal, Simplex, Verdict, solve_dual, solve_primal};

/// The method that `auto` takes from the current basis and point, and why.
fn choose(simplex: &mut Simplex, monitor: &mut Monitor) -> (Algorithm, &'static str) {
    simplex.compute_values(monitor);
    let is_superbasic = |variable: usize| simplex.place[variable] == Place::Between && simplex.value[variable] != 0.0;
    let is_cold = simplex.place[simplex.problem.structurals()..].iter().all(|&place| place == Place::Basic);
    if (0..simplex.problem.variables()).any(is_superbasic) {
        (Algorithm::Ips, "the start is not a vertex")
    } else if !is_cold && simplex.is_primal_feasible() {
        (Algorithm::Primal, "the starting basis is feasible")
    } else {
        (Algorithm::Dual, "there is no feasible start")
    }
}

pub(super) fn steepest_primal(simplex: &Simplex) -> Primal {
    Primal::new(simplex, EdgeRule::Steepest)
}

/// Runs the method of the options, and records in `statistics` what really ran.
pub(super) fn run_method(
    simplex: &mut Simplex,
    options: &Options,
    statistics: &mut Statistics,
    monitor: &mut Monitor,
) -> Result<Verdict, Stop> {
    simplex.ensure_factors(monitor)?;
    let (algorithm, reason) = if options.algorithm == Algorithm::Auto {
        choose(simplex, monitor)
    } else {
        (options.algorithm, "it was asked for")
    };
    statistics.algorithm = algorithm;
    monitor.log(&format!("method     {}, since {reason}", algorithm.name()));
    let (verdict, obstacle) = match algorithm {
        Algorithm::Primal => return solve_primal(simplex, steepest_primal(simplex), monitor),
        Algorithm::PositiveEdge => {
            return solve_primal(simplex, steepest_primal(simplex).with_positive_edge(simplex), monitor);
        }
        Algorithm::Ips => (ips::solve(simplex, options.normalisation, monitor)?, "the rounds of IPS have stalled"),
        Algorithm::Dual | Algorithm::Auto => (solve_dual(simplex, monitor)?, "no basis is dual feasible"),
    };
    if let Some(verdict) = verdict {
        return Ok(verdict);
    }
    monitor.log(&format!("method     primal, since {obstacle}"));
    statistics.finished_by = Some(Algorithm::Primal);
    solve_primal(simplex, steepest_primal(simplex), monitor)
}
