//! The solve of a reduced model, and the proof of its answer on the original one.
//!
//! Nothing rests on presolve being right: what postsolve restores is checked, and mended by pivots if it fails.

use super::answer::Loaded;
use super::clean_up::prove;
use super::method::run_method;
use super::solver::Start;
use super::{Options, proof};
use crate::linalg::kernels::dot_line;
use crate::model::{BasisStatus, Model, Monitor, Residuals, Solution, Statistics, Status, Stop};
use crate::presolve::{Postsolve, Presolved, Scaling, Vertex, presolve};
use crate::simplex::{Verdict, clean_up};

/// Solves by way of presolve. `None` if the model has to be solved as it is.
pub(super) fn solve(
    model: &Model,
    options: &Options,
    statistics: &mut Statistics,
    monitor: &mut Monitor,
) -> Option<Solution> {
    let (reduced, postsolve) = match presolve(model, monitor) {
        Ok(Presolved::Reduced(parts)) => *parts,
        Ok(Presolved::Unchanged) => {
            monitor.log("presolve   not used, since it removes next to nothing");
            return None;
        }
        Ok(Presolved::NoOptimum) => {
            monitor.log("presolve   not used, since it finds no optimum, and the proof takes the original model");
            return None;
        }
        Err(Stop::OutOfMemory) => {
            monitor.log("presolve   not used, since there is not enough memory");
            return None;
        }
        Err(stop) => return Some(at_vertex(model, Vertex::first(model), stop.into())),
    };
    let size =
        |of: &Model| format!("{} rows, {} columns, {} nonzeros", of.row_count(), of.column_count(), of.nonzero_count());
    monitor.log(&format!("presolve   from {} to {}", size(model), size(&reduced)));

    let mut loaded = Loaded::new(&reduced, Scaling::new(&reduced), &Start::Cold);
    let outcome = run_method(&mut loaded.simplex, options, statistics, monitor);
    if let Err(stop) = outcome
        && stop != Stop::NumericalTrouble
    {
        let Solution { values, duals, basis, .. } = loaded.stopped(stop);
        let last = Vertex { values, duals, basis: basis.unwrap_or_else(|| loaded.basis()) };
        return Some(at_vertex(model, postsolve.vertex(&reduced, &last), stop.into()));
    }
    let vertex = postsolve.vertex(&reduced, &vertex_of(&loaded));
    if let Some(solution) = outcome.ok().and_then(|verdict| proved_ray(model, &loaded, &postsolve, &verdict, &vertex)) {
        return Some(solution);
    }
    drop((loaded, postsolve));
    drop(reduced);
    finish(model, vertex, statistics, monitor)
}

fn vertex_of(loaded: &Loaded) -> Vertex {
    let Loaded { scaling, simplex, .. } = loaded;
    let (values, duals) = (scaling.unscale_point(&simplex.point()), scaling.unscale_duals(simplex.duals.values()));
    Vertex { values, duals, basis: loaded.basis() }
}

/// The answer with the restored ray of `verdict`, if it has one that the check on the original model proves.
fn proved_ray(
    model: &Model,
    reduced: &Loaded,
    postsolve: &Postsolve,
    verdict: &Verdict,
    vertex: &Vertex,
) -> Option<Solution> {
    match verdict {
        Verdict::Optimal => None,
        Verdict::Infeasible(ray) => {
            let ray = proof::farkas_ray(reduced.model, &reduced.scaling.unscale_duals(ray))?;
            let farkas_ray = proof::farkas_ray(model, &postsolve.farkas_ray(reduced.model, &ray))?;
            Some(Solution { farkas_ray, basis: Some(vertex.basis.clone()), ..Solution::new(Status::Infeasible) })
        }
        Verdict::Unbounded(ray) => {
            unbounded_from(model, vertex, &postsolve.unbounded_ray(&reduced.scaling.unscale_point(ray)))
        }
    }
}

/// The answer that the model is unbounded along `ray` from `vertex`, if the check proves it.
pub(super) fn unbounded_from(model: &Model, vertex: &Vertex, ray: &[f64]) -> Option<Solution> {
    let unbounded_ray = proof::unbounded_ray(model, ray)?;
    let (values, activities) = (vertex.values.clone(), proof::activities(model, &vertex.values));
    let primal = proof::primal_residual(model, &values, &activities);
    let (residuals, basis) = (Some(Residuals { primal, ..Residuals::default() }), Some(vertex.basis.clone()));
    let solution = Solution { values, activities, unbounded_ray, residuals, basis, ..Solution::new(Status::Unbounded) };
    (primal <= proof::TOLERANCE).then_some(solution)
}

/// Goes on from the restored basis to a proved answer, which seldom takes a pivot.
fn finish(model: &Model, vertex: Vertex, statistics: &mut Statistics, monitor: &mut Monitor) -> Option<Solution> {
    let mut loaded = Loaded::new(model, Scaling::new(model), &Start::Basis(vertex.basis.clone()));
    let before = monitor.progress.iterations;
    let outcome = clean_up(&mut loaded.simplex, monitor);
    let answer = prove(&mut loaded, outcome, statistics, monitor);
    let further = monitor.progress.iterations - before;
    if further > 0 {
        monitor.log(&format!("postsolve  iterations on the original model: {further}"));
    }
    match answer {
        Ok(solution) => Some(solution),
        Err(Stop::NumericalTrouble) => {
            monitor.log("postsolve  the restored basis leads to no proof, so the original model is solved afresh");
            None
        }
        Err(stop) => Some(at_vertex(model, vertex, stop.into())),
    }
}

/// The answer at a point with its duals and basis. It needs no factorisation, so it comes at once.
pub(super) fn at_vertex(model: &Model, vertex: Vertex, status: Status) -> Solution {
    let Vertex { values, duals, basis } = vertex;
    let activities = proof::activities(model, &values);
    let reduced_cost = |(column, cost): (usize, &f64)| cost - dot_line(model.matrix.line(column), &duals) + 0.0;
    let mut reduced_costs: Vec<f64> = model.costs.iter().enumerate().map(reduced_cost).collect();
    let residuals = proof::residuals(model, (&values, &activities), (&reduced_costs, &duals), &basis);
    for (cost, _) in reduced_costs.iter_mut().zip(&basis.columns).filter(|(_, status)| **status == BasisStatus::Basic) {
        *cost = 0.0;
    }
    let is_feasible =
        residuals.primal <= proof::TOLERANCE || proof::primal_residual(model, &values, &activities) <= proof::TOLERANCE;
    let objective = is_feasible.then(|| proof::objective(model, &values));
    let (basis, residuals) = (Some(basis), Some(residuals));
    Solution { objective, values, activities, reduced_costs, duals, basis, residuals, ..Solution::new(status) }
}
