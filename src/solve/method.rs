//! The choice of method, and its run on a loaded problem.

use super::Options;
use super::solver::Start;
use crate::ips;
use crate::model::{Algorithm, Monitor, Statistics, Stop};
use crate::simplex::{EdgeRule, Primal, Simplex, Verdict, solve_dual, solve_primal};

pub(super) fn choose(asked: Algorithm, start: &Start, monitor: &mut Monitor) -> Algorithm {
    let (algorithm, reason) = match (asked, start) {
        (Algorithm::Auto, Start::Point(_)) => (Algorithm::Ips, ", which can use the starting point"),
        (Algorithm::Auto, _) => (Algorithm::Dual, ", the default without a starting point"),
        _ => (asked, ""),
    };
    monitor.log(&format!("Algorithm: {}{reason}", algorithm.name()));
    algorithm
}

pub(super) fn steepest_primal(simplex: &Simplex) -> Primal {
    Primal::new(simplex, if crate::tune!("DEVEX", 0.0) > 0.0 { EdgeRule::Devex } else { EdgeRule::Steepest })
}

pub(super) fn run_method(
    simplex: &mut Simplex,
    options: &Options,
    statistics: &mut Statistics,
    monitor: &mut Monitor,
) -> Result<Verdict, Stop> {
    simplex.ensure_factors(monitor)?;
    let _ = options;
    let normalisation =
        if crate::tune!("ROW", 0.0) > 0.0 { ips::Normalisation::Row } else { ips::Normalisation::Boxes };
    let (verdict, obstacle) = match statistics.algorithm {
        Algorithm::Primal => return solve_primal(simplex, steepest_primal(simplex), monitor),
        Algorithm::PositiveEdge => {
            return solve_primal(simplex, steepest_primal(simplex).with_positive_edge(simplex), monitor);
        }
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
