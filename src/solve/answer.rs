//! From the engine's state back to the user's model, and from a user's start to the engine's state.

use super::proof;
use super::solver::Start;
use super::vertex::{at_first_vertex, at_vertex, clear_basic_prices, optimal_at, unbounded_from};
use crate::model::{Basis, BasisStatus, Interrupter, Limits, Model, Monitor, Solution, Status, Stop};
use crate::presolve::{Scaling, Vertex};
use crate::simplex::{Place, Simplex, Verdict, regain_feasibility};

/// What the last point may still take after a stop.
const GRACE: Limits = Limits { seconds: 0.3, iterations: 1000 };

/// Removing a perturbation leaves violations under this; larger ones mean that no feasible point was reached.
const MENDABLE_VIOLATION: f64 = 1e-3;

/// The answer of a run that is stopped while it is loaded. The point of a warm start takes the engine, so it is left
/// out if loading takes longer than the grace.
pub(super) fn stopped_in_set_up(model: &Model, start: &Start, stop: Stop) -> Solution {
    let basis = match start {
        Start::Cold => return at_first_vertex(model, stop),
        Start::Basis(basis) => Some(basis),
        Start::Point(_) => None,
    };
    match Loaded::scaled(model, start, &mut Monitor::new(None, GRACE, Interrupter::default())) {
        Ok(mut loaded) => at_vertex(model, loaded.last_vertex(), stop.into()),
        Err(_) => Solution { basis: basis.cloned(), ..Solution::new(stop.into()) },
    }
}

/// A model in the engine, with the scaling that leads back.
pub(super) struct Loaded<'a> {
    pub model: &'a Model,
    pub scaling: Scaling,
    pub simplex: Simplex,
}

impl<'a> Loaded<'a> {
    pub fn scaled(model: &'a Model, start: &Start, monitor: &mut Monitor) -> Result<Self, Stop> {
        Self::new(model, Scaling::new(model, monitor)?, start, monitor)
    }

    pub fn new(model: &'a Model, scaling: Scaling, start: &Start, monitor: &mut Monitor) -> Result<Self, Stop> {
        let mut simplex = Simplex::new(scaling.problem(model, monitor)?);
        match start {
            Start::Cold => {}
            Start::Basis(basis) => {
                let mut basics = Vec::new();
                for (variable, &status) in basis.columns.iter().chain(&basis.rows).enumerate() {
                    // A row's logical is its activity with the sign turned.
                    let upper_status =
                        if variable < basis.columns.len() { BasisStatus::Upper } else { BasisStatus::Lower };
                    simplex.place_at_bound(variable, status == upper_status);
                    if status == BasisStatus::Basic {
                        basics.push(variable as u32);
                    }
                }
                simplex.set_basis(basics);
            }
            Start::Point(values) => {
                let bounds = model.column_lower.iter().zip(&model.column_upper);
                let values: Vec<f64> =
                    values.iter().zip(bounds).map(|(value, (&lower, &upper))| value.clamp(lower, upper)).collect();
                let point = scaling.scale_point(&values, &proof::activities(model, &values));
                // The factorisation picks independent ones among these, and completes them with logicals.
                let (lower, upper, near) = (&simplex.lower, &simplex.upper, simplex.tolerances.primal);
                let is_off_bounds =
                    |&each: &usize| (point[each] - lower[each]).abs().min((point[each] - upper[each]).abs()) > near;
                let basics = (0..point.len()).filter(is_off_bounds).map(|variable| variable as u32).collect();
                simplex.set_point(basics, &point);
            }
        }
        Ok(Self { model, scaling, simplex })
    }

    pub fn basis(&self) -> Basis {
        let structurals = self.model.column_count();
        let status = |(variable, &place): (usize, &Place)| {
            let at_upper = match place {
                Place::Basic => return BasisStatus::Basic,
                Place::Between => return BasisStatus::Free,
                Place::Fixed => self.simplex.reduced[variable] < 0.0,
                Place::Lower | Place::Upper => place == Place::Upper,
            };
            if at_upper == (variable < structurals) { BasisStatus::Upper } else { BasisStatus::Lower }
        };
        let mut columns: Vec<_> = self.simplex.place.iter().enumerate().map(status).collect();
        let rows = columns.split_off(structurals);
        Basis { columns, rows }
    }

    /// The engine's point, duals and basis in the model's terms.
    pub fn vertex(&self) -> Vertex {
        let (values, basis) = (self.scaling.unscale_point(&self.simplex.point()), self.basis());
        Vertex { values, duals: self.scaling.unscale_duals(self.simplex.duals.values()), basis }
    }

    /// The same as it is reported, with no rounding errors in the place of zero duals.
    fn clean_vertex(&self) -> Vertex {
        let mut vertex = self.vertex();
        clear_basic_prices(&mut vertex.duals, &vertex.basis.rows);
        vertex
    }

    /// The answer that states `verdict`, if the check on the original model proves it.
    pub fn proved(&mut self, verdict: &Verdict) -> Option<Solution> {
        let model = self.model;
        match verdict {
            Verdict::Optimal => {
                self.simplex.refine();
                optimal_at(model, self.clean_vertex())
            }
            Verdict::Infeasible(ray) => {
                let farkas_ray = proof::farkas_ray(model, &self.scaling.unscale_duals(ray))?;
                Some(Solution { farkas_ray, basis: Some(self.basis()), ..Solution::new(Status::Infeasible) })
            }
            Verdict::Unbounded(ray) => unbounded_from(model, &self.vertex(), &self.scaling.unscale_point(ray)),
        }
    }

    /// The last point, after a stop. If perturbed bounds are all that kept it from being feasible, a few more pivots,
    /// which are not counted, try to mend that.
    pub fn last_vertex(&mut self) -> Vertex {
        let simplex = &mut self.simplex;
        let monitor = &mut Monitor::new(None, GRACE, Interrupter::default());
        simplex.restore_bounds();
        if simplex.ensure_factors(monitor).is_ok() {
            simplex.compute_values(monitor);
            if (0..simplex.rows()).all(|position| simplex.basics.violation(position) <= MENDABLE_VIOLATION) {
                // Whether that works shows in the residuals.
                let _ = regain_feasibility(simplex, monitor);
            }
        }
        if simplex.has_factors() {
            simplex.restore_costs();
            simplex.compute_duals(monitor);
        }
        self.clean_vertex()
    }
}
