//! The choice of method, and its run on a loaded problem.

use super::Options;
use crate::ips;
use crate::model::{Algorithm, Monitor, Statistics, Stop};
use crate::simplex::{DualEnd, EdgeRule, Place, Primal, Simplex, Verdict, solve_dual, solve_primal};

/// From a cold start, `auto` looks at the dual simplex after this many pivots. They are its cheapest, and a model
/// that needs no more is not worth a second thought.
const TRIAL_PIVOTS: u64 = 1500;

/// It turns to IPS if this share of them were degenerate, so that the dual stalls, and IPS has something to drop:
/// the rows of this share of degenerate basic variables, or the columns of a wide model.
const STALLING_SHARE: f64 = 0.1;
const DEGENERATE_SHARE: f64 = 0.25;

fn is_cold(simplex: &Simplex) -> bool {
    simplex.place[simplex.problem.structurals()..].iter().all(|&place| place == Place::Basic)
}

/// The method that `auto` takes from the current basis and point, and why.
fn choose(simplex: &mut Simplex, monitor: &mut Monitor) -> (Algorithm, &'static str) {
    simplex.compute_values(monitor);
    let is_superbasic = |variable: usize| simplex.place[variable] == Place::Between && simplex.value[variable] != 0.0;
    if (0..simplex.problem.variables()).any(is_superbasic) {
        (Algorithm::Ips, "the start is not a vertex")
    } else if is_cold(simplex) {
        (Algorithm::Dual, "the start is cold")
    } else if simplex.is_primal_feasible() {
        (Algorithm::Primal, "the starting basis is feasible")
    } else {
        (Algorithm::Dual, "the starting basis is infeasible")
    }
}

fn suits_ips(simplex: &Simplex, monitor: &Monitor) -> bool {
    monitor.progress.degenerate_iterations as f64 >= STALLING_SHARE * monitor.progress.iterations as f64
        && (simplex.degenerate_share() >= DEGENERATE_SHARE || ips::is_wide(simplex))
}

pub(super) fn steepest_primal(simplex: &Simplex) -> Primal {
    Primal::new(simplex, EdgeRule::Steepest)
}

pub(super) fn announce(algorithm: Algorithm, reason: &str, monitor: &mut Monitor) -> Algorithm {
    monitor.log(&format!("method     {}, since {reason}", algorithm.name()));
    algorithm
}

/// Runs the method of the options, and records in `statistics` what really ran.
pub(super) fn run_method(
    simplex: &mut Simplex,
    options: &Options,
    statistics: &mut Statistics,
    monitor: &mut Monitor,
) -> Result<Verdict, Stop> {
    simplex.ensure_factors(monitor)?;
    let is_auto = options.algorithm == Algorithm::Auto;
    let (algorithm, reason) = if is_auto { choose(simplex, monitor) } else { (options.algorithm, "it was asked for") };
    statistics.algorithm = announce(algorithm, reason, monitor);
    let obstacle = loop {
        match statistics.algorithm {
            Algorithm::Primal => return solve_primal(simplex, steepest_primal(simplex), monitor),
            Algorithm::PositiveEdge => {
                return solve_primal(simplex, steepest_primal(simplex).with_positive_edge(simplex), monitor);
            }
            Algorithm::Ips => match ips::solve(simplex, options.normalisation, monitor)? {
                Some(verdict) => return Ok(verdict),
                None => break "the rounds of IPS have stalled",
            },
            Algorithm::Network | Algorithm::Mmcc | Algorithm::CancelAndTighten | Algorithm::ContractionExpansion => {
                break "the model is not a network";
            }
            Algorithm::Dca | Algorithm::VectorSpace => break "that method needs the model itself",
            Algorithm::Dual | Algorithm::Auto => {
                let trial_pivots = if is_auto && is_cold(simplex) { TRIAL_PIVOTS } else { u64::MAX };
                match solve_dual(simplex, trial_pivots, |simplex, monitor| !suits_ips(simplex, monitor), monitor)? {
                    DualEnd::Verdict(verdict) => return Ok(verdict),
                    DualEnd::NoFeasibleBasis => break "no basis is dual feasible",
                    DualEnd::Abandoned => {
                        *simplex = Simplex::new(std::mem::take(&mut simplex.problem));
                        let reason = "a trial of the dual found the model degenerate";
                        statistics.algorithm = announce(Algorithm::Ips, reason, monitor);
                    }
                }
            }
        }
    };
    statistics.finished_by = Some(announce(Algorithm::Primal, obstacle, monitor));
    solve_primal(simplex, steepest_primal(simplex), monitor)
}
