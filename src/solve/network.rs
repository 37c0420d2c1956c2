//! The solve of a model that is a network, and the proof of its answer.

use super::clean_up::run_and_prove;
use super::method::announce;
use super::solver::Start;
use super::vertex::{at_vertex, optimal_at, unbounded_from};
use super::{Error, Options, proof};
use crate::model::{Algorithm, Model, Monitor, Solution, Statistics, Status, Stop};
use crate::network::{self, Answer, Canceling, Finding, Method, Network};
use crate::presolve::Vertex;

/// A value of a starting point is cut to this magnitude, beyond which no bound lies.
const FARTHEST_START: f64 = 1e20;

/// A network, and the method that is to solve it.
pub(super) struct Plan<'a> {
    network: Network<'a>,
    algorithm: Algorithm,
    method: Method,
}

/// The plan for `model`, unless it goes to the general methods.
pub(super) fn plan<'a>(model: &'a Model, options: &Options) -> Result<Option<Plan<'a>>, Error> {
    let (algorithm, method) = match options.algorithm {
        Algorithm::Auto | Algorithm::Network => (Algorithm::Network, Method::Simplex),
        asked @ Algorithm::Mmcc => (asked, Method::Canceling(Canceling::MinimumMean)),
        asked @ Algorithm::CancelAndTighten => (asked, Method::Canceling(Canceling::CancelAndTighten)),
        asked @ Algorithm::ContractionExpansion => {
            (asked, Method::Canceling(Canceling::ContractionExpansion(options.expansion, options.end_phase)))
        }
        _ => return Ok(None),
    };
    match Network::recognise(model) {
        Ok(network) => Ok(Some(Plan { network, algorithm, method })),
        Err(_) if matches!(options.algorithm, Algorithm::Auto | Algorithm::Mmcc) => Ok(None),
        Err(reason) => Err(Error::Unfit { algorithm, reason: format!("it is not a network, since {reason}") }),
    }
}

impl Plan<'_> {
    pub fn solve(&self, start: &Start, statistics: &mut Statistics, monitor: &mut Monitor) -> Solution {
        let model = self.network.model;
        let reason =
            if statistics.algorithm == Algorithm::Auto { "the model is a network" } else { "it was asked for" };
        announce(self.algorithm, reason, monitor);
        statistics.algorithm = self.algorithm;

        let point;
        let start = match start {
            Start::Cold => network::Start::Cold,
            Start::Basis(basis) => network::Start::Basis(basis),
            Start::Point(values) => {
                point = with_activities(model, values);
                network::Start::Point(&point)
            }
        };
        let Answer { outcome, values, duals, basis } = network::solve(&self.network, self.method, start, monitor);
        monitor.enter("proof");
        let vertex = Vertex { values, duals, basis: basis.clone() };
        let solution = match outcome {
            Ok(finding) => proved(model, finding, vertex),
            Err(Stop::NumericalTrouble) => None,
            Err(stop) => Some(at_vertex(model, vertex, stop.into())),
        };
        solution.unwrap_or_else(|| {
            statistics.finished_by = Some(Algorithm::Primal);
            run_and_prove(model, &Start::Basis(basis), statistics, monitor, |_, _, _| Err(Stop::NumericalTrouble))
        })
    }
}

/// `values`, moved into their bounds, and then the activities of the rows.
fn with_activities(model: &Model, values: &[f64]) -> Vec<f64> {
    let bounds = model.column_lower.iter().zip(&model.column_upper);
    let inside = |(value, (&lower, &upper)): (&f64, (&f64, &f64))| {
        value.clamp(-FARTHEST_START, FARTHEST_START).clamp(lower, upper)
    };
    let mut point: Vec<f64> = values.iter().zip(bounds).map(inside).collect();
    point.extend(proof::activities(model, &point));
    point
}

/// The answer that states `finding`, if the check on the model proves it.
fn proved(model: &Model, finding: Finding, vertex: Vertex) -> Option<Solution> {
    match finding {
        Finding::Optimal => optimal_at(model, vertex),
        Finding::Infeasible(ray) => {
            let farkas_ray = proof::farkas_ray(model, &ray)?;
            Some(Solution { farkas_ray, basis: Some(vertex.basis), ..Solution::new(Status::Infeasible) })
        }
        Finding::Unbounded(ray) => unbounded_from(model, &vertex, &ray),
    }
}
