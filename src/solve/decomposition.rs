//! The methods of `decomposition/`. They take the model without presolve, since weights and clusters refer to it.

use super::answer::Loaded;
use super::clean_up::run_and_prove;
use super::method::{announce, steepest_primal};
use super::solver::Start;
use super::{Error, Options, checks};
use crate::decomposition::{PivotRule, Weights, aggregation, vector_space};
use crate::linalg::kernels::dot;
use crate::model::{Algorithm, Model, Monitor, Solution, Statistics, Stop};
use crate::simplex::{Verdict, solve_primal};

/// A method that fits its model.
pub(super) enum Method {
    /// With the weight of each column and row.
    VectorSpace(PivotRule, Vec<f64>),
    /// With whether each row is one of set partitioning.
    Aggregation(Vec<bool>),
}

impl Method {
    /// The method of the options, if it is one of these.
    pub fn of_options(model: &Model, options: &Options) -> Result<Option<Self>, Error> {
        match options.algorithm {
            Algorithm::VectorSpace => options.rule.as_ref().map(|rule| Self::of_rule(model, rule)).transpose(),
            Algorithm::Mmcc => Self::of_rule(model, &PivotRule::mmcc()).map(Some),
            Algorithm::Dca => {
                let is_partitioning = aggregation::partitioning_rows(model);
                if is_partitioning.contains(&true) {
                    return Ok(Some(Self::Aggregation(is_partitioning)));
                }
                let reason = "no row is one of set partitioning, a sum of nonnegative columns that must equal 1";
                Err(Error::Unfit { algorithm: Algorithm::Dca, reason: reason.to_owned() })
            }
            _ => Ok(None),
        }
    }

    fn of_rule(model: &Model, rule: &PivotRule) -> Result<Self, Error> {
        let count = model.column_count() + model.row_count();
        if let Some(&index) = rule.subspace.list().iter().find(|&&index| index >= count) {
            return Err(Error::OutOfRange { what: "variable", index, count });
        }
        if rule.cycles_per_round == 0 {
            return Err(Error::Number { what: "the cycles per round".to_owned(), value: 0.0 });
        }
        let mut weights = vec![1.0; count];
        match &rule.weights {
            Weights::Unit => {}
            Weights::Norm => {
                for column in (0..model.column_count()).filter(|&column| !model.matrix.span(column).is_empty()) {
                    let entries = model.matrix.line(column).1;
                    weights[column] = dot(entries, entries).sqrt().max(f64::MIN_POSITIVE);
                }
            }
            Weights::Given(given) => {
                checks::length("weights", count, given.len())?;
                for (variable, &weight) in given.iter().enumerate() {
                    let what = || format!("the weight of variable {variable}");
                    checks::finite(weight, what)?;
                    if weight <= 0.0 {
                        return Err(Error::Number { what: what(), value: weight });
                    }
                }
                weights.copy_from_slice(given);
            }
        }
        Ok(Self::VectorSpace(rule.clone(), weights))
    }

    /// Solves, and proves the answer. `statistics` must name the algorithm.
    pub fn solve(&self, model: &Model, start: &Start, statistics: &mut Statistics, monitor: &mut Monitor) -> Solution {
        announce(statistics.algorithm, "it was asked for", monitor);
        run_and_prove(model, start, statistics, monitor, |loaded, statistics, monitor| {
            self.run(loaded, statistics, monitor)
        })
    }

    fn run(&self, loaded: &mut Loaded, statistics: &mut Statistics, monitor: &mut Monitor) -> Result<Verdict, Stop> {
        let Loaded { scaling, simplex, .. } = loaded;
        match self {
            Self::Aggregation(is_partitioning) => aggregation::solve(simplex, is_partitioning, monitor),
            Self::VectorSpace(rule, weights) => {
                let units = scaling.units();
                let weights: Vec<f64> = weights.iter().zip(units).map(|(weight, unit)| weight / unit.abs()).collect();
                if let Some(verdict) = vector_space::solve(simplex, rule, &weights, monitor)? {
                    return Ok(verdict);
                }
                statistics.finished_by = Some(announce(Algorithm::Primal, "the rounds have stalled", monitor));
                solve_primal(simplex, steepest_primal(simplex), monitor)
            }
        }
    }
}
