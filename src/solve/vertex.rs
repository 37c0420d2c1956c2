//! The answer at a vertex of the user's model. It needs no factorisation, only a few passes over the matrix.

use super::proof::{self, Levels};
use crate::linalg::kernels::dot_line;
use crate::model::{BasisStatus, Model, Residuals, Solution, Status, Stop};
use crate::presolve::Vertex;

/// The answer at a point with its duals and basis.
pub(super) fn at_vertex(model: &Model, vertex: Vertex, status: Status) -> Solution {
    let Vertex { values, duals, basis } = vertex;
    let levels = Levels::new(model, &values);
    let reduced_cost = |(column, cost): (usize, &f64)| cost - dot_line(model.matrix.line(column), &duals) + 0.0;
    let mut reduced_costs: Vec<f64> = model.costs.iter().enumerate().map(reduced_cost).collect();
    let residuals = Some(levels.residuals(&reduced_costs, &duals, &basis));
    clear_basic_prices(&mut reduced_costs, &basis.columns);
    let objective = (levels.violation <= proof::TOLERANCE).then(|| proof::objective(model, &values));
    let (activities, basis) = (levels.activities(), Some(basis));
    Solution { objective, values, activities, reduced_costs, duals, basis, residuals, ..Solution::new(status) }
}

pub(super) fn clear_basic_prices(prices: &mut [f64], statuses: &[BasisStatus]) {
    prices
        .iter_mut()
        .zip(statuses)
        .filter(|(_, status)| **status == BasisStatus::Basic)
        .for_each(|(price, _)| *price = 0.0);
}

/// The answer that `vertex` is optimal, if the check proves it.
pub(super) fn optimal_at(model: &Model, vertex: Vertex) -> Option<Solution> {
    let solution = at_vertex(model, vertex, Status::Optimal);
    let Residuals { primal, dual, .. } = solution.residuals?;
    (primal <= proof::TOLERANCE && dual <= proof::TOLERANCE).then_some(solution)
}

/// The answer that the model is unbounded along `ray` from `vertex`, if the check proves it.
pub(super) fn unbounded_from(model: &Model, vertex: &Vertex, ray: &[f64]) -> Option<Solution> {
    let unbounded_ray = proof::unbounded_ray(model, ray)?;
    let levels = Levels::new(model, &vertex.values);
    let (primal, values, activities) = (levels.violation, vertex.values.clone(), levels.activities());
    let (residuals, basis) = (Some(Residuals { primal, ..Residuals::default() }), Some(vertex.basis.clone()));
    let solution = Solution { values, activities, unbounded_ray, residuals, basis, ..Solution::new(Status::Unbounded) };
    (primal <= proof::TOLERANCE).then_some(solution)
}

/// The answer of a cold run that is stopped before its method is set up.
pub(super) fn at_first_vertex(model: &Model, stop: Stop) -> Solution {
    at_vertex(model, Vertex::first(model), stop.into())
}
