//! Small random changes of costs and bounds that break the ties of degenerate vertices, and their removal.

use super::{Place, Simplex};
use crate::linalg::kernels::greatest_magnitude;

/// Costs move by this many dual tolerances, times their size.
const COST_TOLERANCES: f64 = 5.0;

/// Above this mean cost the perturbation grows with its fourth root only, lest it change the optimal basis much.
const LARGE_COST: f64 = 100.0;

/// Bounds move by this many primal tolerances, times their size: well clear of what the Harris test blurs.
const BOUND_TOLERANCES: f64 = 10.0;

impl Simplex {
    /// Moves each cost in the direction that keeps its reduced cost feasible.
    pub fn perturb_costs(&mut self) {
        let mut rng = self.rng.fork();
        self.perturb_costs_by(|_| rng.f64());
    }

    /// As [`Self::perturb_costs`], with the caller's random number between 0 and 1 for each variable.
    pub fn perturb_costs_by(&mut self, mut jitter: impl FnMut(usize) -> f64) {
        let greatest = greatest_magnitude(&self.problem.cost);
        let boxed = (0..self.cost.len()).filter(|&each| (self.upper[each] - self.lower[each]).is_finite()).count();
        let mut size = if greatest > LARGE_COST {
            greatest.sqrt().sqrt()
        } else if greatest == 0.0 {
            1.0
        } else {
            greatest
        };
        if boxed * 100 < self.cost.len() {
            size = size.min(1.0);
        }
        let base = COST_TOLERANCES * self.tolerances.dual * size;
        for variable in 0..self.cost.len() {
            let (has_lower, has_upper) = (self.lower[variable].is_finite(), self.upper[variable].is_finite());
            let upward = match self.place[variable] {
                Place::Lower => true,
                Place::Upper => false,
                Place::Basic if (has_lower || has_upper) && !self.problem.is_fixed(variable) => {
                    self.lower[variable].abs() <= self.upper[variable].abs()
                }
                _ => continue,
            };
            let amount = base * (1.0 + self.cost[variable].abs()) * (1.0 + jitter(variable));
            self.cost[variable] += if upward { amount } else { -amount };
        }
    }

    /// Changes a nonbasic variable's cost so that its reduced cost becomes `reduced`.
    #[inline]
    pub(super) fn shift_cost(&mut self, variable: usize, reduced: f64) {
        self.cost[variable] += reduced - self.reduced[variable];
        self.reduced[variable] = reduced;
    }

    /// Widens the bounds of the variable at `position`, unless that was done before. A fixed variable keeps its
    /// bounds, since it leaves the basis at most once.
    #[inline]
    pub(super) fn perturb_bounds(&mut self, position: usize) {
        let variable = self.basics.variable[position] as usize;
        let (lower, upper) = (self.problem.lower[variable], self.problem.upper[variable]);
        if lower == upper {
            return;
        }
        let base = BOUND_TOLERANCES * self.tolerances.primal * (1.0 + self.rng.f64());
        if self.lower[variable] == lower {
            self.lower[variable] -= base * (1.0 + lower.abs());
        }
        if self.upper[variable] == upper {
            self.upper[variable] += base * (1.0 + upper.abs());
        }
        self.basics.lower[position] = self.lower[variable];
        self.basics.upper[position] = self.upper[variable];
    }

    /// Moves the violated bound of the variable at `position` just past its value.
    pub(super) fn shift_bound(&mut self, position: usize) {
        let (variable, value) = (self.basics.variable[position] as usize, self.basics.value[position]);
        let margin = self.tolerances.primal * self.rng.f64();
        if self.problem.is_fixed(variable) {
            (self.lower[variable], self.upper[variable]) = (value, value);
        } else if value < self.lower[variable] {
            self.lower[variable] = value - margin;
        } else {
            self.upper[variable] = value + margin;
        }
        self.basics.lower[position] = self.lower[variable];
        self.basics.upper[position] = self.upper[variable];
    }

    /// Returns to the problem's own costs. The reduced costs are then to be computed.
    pub fn restore_costs(&mut self) {
        self.cost.copy_from_slice(&self.problem.cost);
    }

    /// Returns to the problem's own bounds, and nonbasic variables with them. The values are then to be computed.
    pub fn restore_bounds(&mut self) {
        self.lower.copy_from_slice(&self.problem.lower);
        self.upper.copy_from_slice(&self.problem.upper);
        for variable in 0..self.place.len() {
            match self.place[variable] {
                Place::Basic => {}
                Place::Between => self.place_at(variable, self.value[variable]),
                place => self.place_at_bound(variable, place == Place::Upper),
            }
        }
    }
}
