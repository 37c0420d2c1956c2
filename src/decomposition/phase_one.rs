//! Phase I for a method that needs a feasible point, whether or not that is basic.
//!
//! A variable that violates a bound may move up to that bound and no further, and gains a unit for each unit of the
//! way. All other costs are zero. That is a feasible problem, and it is restated whenever a variable has arrived.

use crate::linalg::kernels::dot;
use crate::simplex::{Place, Simplex};

/// The true costs and bounds, while the problem holds others.
pub(super) struct PhaseOne {
    cost: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
}

impl PhaseOne {
    pub fn new(whole: &Simplex) -> Self {
        let problem = &whole.problem;
        Self { cost: problem.cost.clone(), lower: problem.lower.clone(), upper: problem.upper.clone() }
    }

    /// States the problem for the violations at the current point, and returns their sum.
    pub fn restate(&self, whole: &mut Simplex) -> f64 {
        let (point, near) = (whole.point(), whole.tolerances.primal);
        let (problem, mut sum) = (&mut whole.problem, 0.0);
        for (variable, &value) in point.iter().enumerate() {
            let (lower, upper) = (self.lower[variable], self.upper[variable]);
            (problem.cost[variable], problem.lower[variable], problem.upper[variable]) = if lower - value > near {
                sum += lower - value;
                (-1.0, f64::NEG_INFINITY, lower)
            } else if value - upper > near {
                sum += value - upper;
                (1.0, upper, f64::INFINITY)
            } else {
                (0.0, lower, upper)
            };
        }
        take_in(whole, &point, false);
        sum
    }

    /// The user's objective at a point.
    pub fn objective(&self, whole: &Simplex, point: &[f64]) -> f64 {
        whole.problem.objective_offset + whole.problem.objective_factor * dot(&self.cost, point)
    }

    /// Gives the problem its true costs and bounds again.
    pub fn end(self, whole: &mut Simplex) {
        let (point, problem) = (whole.point(), &mut whole.problem);
        (problem.cost, problem.lower, problem.upper) = (self.cost, self.lower, self.upper);
        take_in(whole, &point, true);
    }
}

/// Makes the problem's data the working data.
fn take_in(whole: &mut Simplex, point: &[f64], is_true_objective: bool) {
    whole.reports_objective = is_true_objective;
    whole.restore_costs();
    whole.restore_bounds();
    for (variable, &value) in point.iter().enumerate() {
        if whole.place[variable] != Place::Basic {
            whole.place_at(variable, value);
        }
    }
}
