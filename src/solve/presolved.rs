//! The solve of a reduced model, and the proof of its answer on the original one.
//!
//! Nothing rests on presolve being right: what postsolve restores is checked, and mended by pivots if it fails.

use super::answer::Loaded;
use super::clean_up::prove;
use super::method::run_method;
use super::solver::Start;
use super::vertex::{at_first_vertex, at_vertex, unbounded_from};
use super::{Options, proof};
use crate::model::{Model, Monitor, Solution, Statistics, Status, Stop};
use crate::presolve::{Postsolve, Presolved, Vertex, presolve};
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
        Err(stop) => return Some(at_first_vertex(model, stop)),
    };
    let size =
        |of: &Model| format!("{} rows, {} columns, {} nonzeros", of.row_count(), of.column_count(), of.nonzero_count());
    monitor.log(&format!("presolve   from {} to {}", size(model), size(&reduced)));

    let mut loaded = match Loaded::scaled(&reduced, &Start::Cold, monitor) {
        Ok(loaded) => loaded,
        Err(stop) => return Some(at_first_vertex(model, stop)),
    };
    let outcome = run_method(&mut loaded.simplex, options, statistics, monitor);
    if let Err(stop) = outcome
        && stop != Stop::NumericalTrouble
    {
        return Some(at_vertex(model, postsolve.vertex(&reduced, &loaded.last_vertex()), stop.into()));
    }
    let vertex = postsolve.vertex(&reduced, &loaded.vertex());
    if let Some(solution) = outcome.ok().and_then(|verdict| proved_ray(model, &loaded, &postsolve, &verdict, &vertex)) {
        return Some(solution);
    }
    drop((loaded, postsolve));
    drop(reduced);
    finish(model, vertex, statistics, monitor)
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

/// Goes on from the restored basis to a proved answer, which seldom takes a pivot.
fn finish(model: &Model, vertex: Vertex, statistics: &mut Statistics, monitor: &mut Monitor) -> Option<Solution> {
    let before = monitor.progress.iterations;
    let answer = Loaded::scaled(model, &Start::Basis(vertex.basis.clone()), monitor).and_then(|mut loaded| {
        let outcome = clean_up(&mut loaded.simplex, monitor);
        prove(&mut loaded, outcome, statistics, monitor)
    });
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
