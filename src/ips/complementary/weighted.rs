//! The complementary problem for any subspace and any weights: the pricing problem of the thesis (6.129).
//!
//! A variable of the subspace is hidden: it is free, and has no weight. Each other one is visible, as a forward and a
//! backward rate, of which those without residual capacity are fixed at zero. Moving the point thus changes bounds
//! only, and after a cycle is canceled the basis is still dual feasible (Gauthier and Desrosiers 2021, Proposition 2).

use super::{Complementary, Direction, Normalisation, Rate, has_room};
use crate::ips::Subspace;
use crate::model::{Monitor, Stop};
use crate::simplex::{Place, Simplex, Verdict, clean_up};

/// The weights are divided by the greatest, and the weighted rates sum to this. It keeps the rates of a long cycle
/// clear of the primal tolerance.
const RATE_SUM: f64 = 100.0;

/// Each rate has a bound of this many times what the row allows it. That never binds at an optimum, and it makes any
/// basis dual feasible after bound flips.
const BOX_SLACK: f64 = 2.0;

impl Complementary {
    /// The problem from the whole problem's basis, whose reduced costs must be current. `weights` has a positive number
    /// for each variable.
    pub fn weighted(whole: &Simplex, hidden: &Subspace, weights: &[f64], monitor: &mut Monitor) -> Result<Self, Stop> {
        let (rows, basis) = (whole.rows(), &whole.basics.variable);
        let nonbasic = (0..weights.len() as u32).filter(|&variable| whole.place[variable as usize] != Place::Basic);
        let mut variables: Vec<u32> = basis.iter().copied().chain(nonbasic.clone()).collect();
        variables.extend(hidden.positions(false).map(|position| basis[position]).chain(nonbasic));
        let (point, greatest) = (whole.point(), weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max));
        let rate = |number: usize, variable: usize| {
            if number < rows && hidden.contains[number] {
                return Rate { lower: f64::NEG_INFINITY, upper: f64::INFINITY, weight: 0.0 };
            }
            let sign = if number < weights.len() { 1.0 } else { -1.0 };
            residual_rate(whole, variable, point[variable], sign * weights[variable] / greatest)
        };
        let mut problem = Self::assemble(whole, variables, rate, (Normalisation::Row, RATE_SUM), monitor)?;
        problem.radius *= greatest;
        let mut rng = problem.simplex.rng.fork();
        problem.simplex.perturb_costs_by(|_| rng.f64());
        Ok(problem)
    }

    /// Takes in a new point, and the whole problem's bounds and costs as they now are.
    pub fn move_to(&mut self, whole: &Simplex, point: &[f64]) {
        self.point.copy_from_slice(point);
        let (simplex, mut has_released) = (&mut self.simplex, false);
        for (number, variable) in self.variables.iter().map(|&variable| variable as usize).enumerate() {
            simplex.problem.cost[number] = whole.problem.cost[variable];
            let last = simplex.problem.columns.entries(number).last();
            if let Some((_, weight)) = last.filter(|&(row, _)| row == whole.rows()) {
                let rate = residual_rate(whole, variable, point[variable], weight);
                has_released |= simplex.problem.is_fixed(number) && rate.lower < rate.upper;
                (simplex.problem.lower[number], simplex.problem.upper[number]) = (rate.lower, rate.upper);
            }
        }
        if has_released {
            simplex.release_fixed_variables();
        }
        simplex.restore_costs();
        simplex.restore_bounds();
        for number in 0..self.variables.len() {
            if simplex.place[number] != Place::Basic {
                simplex.place_at(number, 0.0);
            }
        }
    }

    /// The cycle of least mean cost, if that is negative.
    pub fn least_cycle(&mut self, monitor: &mut Monitor) -> Result<Option<Direction>, Stop> {
        let mut verdict = self.dual.run(&mut self.simplex, u64::MAX, monitor)?;
        if self.simplex.cost != self.simplex.problem.cost {
            verdict = Some(clean_up(&mut self.simplex, monitor)?);
        }
        // The zero direction is feasible and the row is finite, so any other verdict comes from rounding.
        if verdict != Some(Verdict::Optimal) {
            return Err(Stop::NumericalTrouble);
        }
        self.simplex.refine();
        Ok(self.improves().then(|| self.direction()))
    }

    /// The duals of the whole problem's rows. If no cycle is negative, they prove it.
    pub fn duals(&self) -> Vec<f64> {
        self.simplex.duals.values()[..self.simplex.rows() - 1].to_vec()
    }
}

/// The forward rate of a variable if `weight` is positive, and else the backward one.
fn residual_rate(whole: &Simplex, variable: usize, value: f64, weight: f64) -> Rate {
    let ((can_fall, can_rise), reach) = (has_room(whole, variable, value), BOX_SLACK * RATE_SUM / weight);
    let lower = if can_fall && weight < 0.0 { reach } else { 0.0 };
    let upper = if can_rise && weight > 0.0 { reach } else { 0.0 };
    Rate { lower, upper, weight }
}
