//! The complementary problem (Omer et al., C-GNI): the best direction `d` with `Ad = 0` that leaves no bound.
//!
//! It is left untransformed. The free variables have no bounds here, so they stay basic, and the dual simplex pivots
//! on the degenerate positions only. Its basis is thus one of the whole problem at the same point, with better duals.

use super::partition::Subspace;
use crate::model::{Monitor, Stop};
use crate::simplex::{Dual, Place, Problem, Simplex};

/// What keeps a direction finite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Normalisation {
    /// The paper's row `sum w|d| <= 1`. Each solve gives one direction, of least mean cost.
    Row,
    /// `w|d| <= 1` for each variable. Only bounds then differ from the whole problem, so its factors carry over, any
    /// basis is dual feasible after bound flips, and one solve gives the sum of many directions.
    Boxes,
}

/// A direction from the current point.
#[derive(Clone, Debug, Default)]
pub(super) struct Direction {
    /// Its cost, which is negative if it improves.
    pub mu: f64,
    /// Its nonzero rates, by variable of the whole problem.
    pub rates: Vec<(u32, f64)>,
}

impl Direction {
    /// The longest step from `point` that passes no bound (thesis 3.36).
    pub fn step(&self, problem: &Problem, point: &[f64]) -> f64 {
        let step = |&(variable, rate): &(u32, f64)| {
            let variable = variable as usize;
            let bound = if rate > 0.0 { problem.upper[variable] } else { problem.lower[variable] };
            (bound - point[variable]) / rate
        };
        self.rates.iter().map(step).filter(|&step| step >= 0.0).fold(f64::INFINITY, f64::min)
    }
}

pub(super) struct Complementary {
    simplex: Simplex,
    dual: Dual,
    normalisation: Normalisation,
    /// The whole problem's number of each variable here but the artificial ones; the first basis comes first.
    variables: Vec<u32>,
    /// The point that directions start from.
    point: Vec<f64>,
}

impl Complementary {
    /// The problem over the basic variables and `candidates`, warm started from the whole problem's basis and from
    /// `row_weights`, the dual edge weights of its positions. `weight` gives each variable's `w`.
    pub fn new(
        whole: &mut Simplex,
        free: &Subspace,
        candidates: &[u32],
        (normalisation, weight): (Normalisation, impl Fn(usize) -> f64),
        (row_weights, jitter): (&[f64], &[f64]),
        monitor: &mut Monitor,
    ) -> Self {
        let (rows, point) = (whole.rows(), whole.point());
        let variables = [&whole.basics.variable, candidates].concat();
        let mut problem = Problem::with_rows(rows + usize::from(normalisation == Normalisation::Row));
        for (number, variable) in variables.iter().map(|&variable| variable as usize).enumerate() {
            let (value, near) = (point[variable], whole.tolerances.primal);
            let is_free = number < rows && free.contains[number];
            let is_boxed = normalisation == Normalisation::Boxes && !is_free && (number >= rows || crate::tune!("ZB", 0.0) > 0.0);
            let reach = if is_boxed { 1.0 / weight(variable) } else { f64::INFINITY };
            let lower = if is_free || value - whole.problem.lower[variable] > near { -reach } else { 0.0 };
            let upper = if is_free || whole.problem.upper[variable] - value > near { reach } else { 0.0 };
            let is_normalised = normalisation == Normalisation::Row && number >= rows;
            let share = is_normalised.then(|| (rows, if upper > 0.0 { weight(variable) } else { -weight(variable) }));
            problem.push_variable(whole.problem.columns.entries(variable).chain(share), whole.cost[variable], lower, upper);
        }
        (0..rows).for_each(|row| problem.push_variable([(row, 1.0)], 0.0, 0.0, 0.0));
        let mut basis: Vec<u32> = (0..rows as u32).collect();
        if normalisation == Normalisation::Row {
            // With the most attractive variable per unit of weight in the basis, it is dual feasible (Omer et al., 3.5).
            let appeal = |&number: &usize| whole.appeal(variables[number] as usize) / weight(variables[number] as usize);
            let best = (rows..variables.len()).filter(|number| appeal(number) > 0.0).max_by(|a, b| appeal(a).total_cmp(&appeal(b)));
            basis.push(best.unwrap_or(problem.variables()) as u32);
            problem.push_variable([(rows, 1.0)], 0.0, -1.0, f64::INFINITY);
        }
        let mut simplex = whole.subproblem(problem, monitor);
        simplex.reports_objective = false;
        simplex.set_basis(basis);
        if normalisation == Normalisation::Boxes {
            simplex.take_factors(whole);
        }
        simplex.perturb_costs_by(|number| variables.get(number).map_or(0.0, |&variable| jitter[variable as usize]));
        let mut dual = Dual::new(&simplex);
        dual.weights_mut()[..rows].copy_from_slice(row_weights);
        Self { simplex, dual, normalisation, variables, point }
    }

    /// Goes on for at most `pivots`. Returns whether it is solved, and so whether [`Self::direction`] is feasible.
    pub fn solve(&mut self, pivots: u64, monitor: &mut Monitor) -> Result<bool, Stop> {
        Ok(self.dual.run(&mut self.simplex, pivots, monitor)?.is_some())
    }

    pub fn direction(&self) -> Direction {
        let (rates, near) = (self.simplex.point(), self.simplex.tolerances.primal);
        let mu = crate::linalg::kernels::dot(&self.simplex.problem.cost, &rates);
        Direction { mu, rates: self.variables.iter().copied().zip(rates).filter(|(_, rate)| rate.abs() > near).collect() }
    }

    /// Whether the duals leave some variable attractive, as the costs are perturbed here.
    pub fn improves(&self) -> bool {
        let simplex = &self.simplex;
        let gain = |variable: usize| -simplex.reduced[variable] * simplex.value[variable].signum();
        (0..simplex.problem.variables()).any(|variable| {
            simplex.place[variable] != Place::Basic && simplex.value[variable] != 0.0 && gain(variable) > simplex.tolerances.dual
        })
    }

    /// Bars the bounded variables of the current direction from the next ones (Omer et al., 3.5).
    pub fn exclude_direction(&mut self) {
        let (rates, simplex) = (self.simplex.point(), &mut self.simplex);
        for (variable, rate) in rates.into_iter().enumerate().take(self.variables.len()) {
            if rate.abs() > simplex.tolerances.primal && (simplex.lower[variable] == 0.0 || simplex.upper[variable] == 0.0) {
                (simplex.lower[variable], simplex.upper[variable]) = (0.0, 0.0);
            }
        }
    }

    /// Hands its basis and edge weights to the whole problem, whose point stays as it was.
    pub fn finish(mut self, whole: &mut Simplex, row_weights: &mut [f64]) {
        let (mut basis, mut weights) = (self.simplex.basics.variable.clone(), self.dual.weights_mut().to_vec());
        if self.normalisation == Normalisation::Row {
            // Any variable of the direction can leave with the normalising row, and so can that row's logical.
            let basics = &self.simplex.basics;
            let claim = |&position: &usize| match basis[position] as usize + 1 == self.simplex.problem.variables() {
                true => f64::INFINITY,
                false if basics.lower[position] == 0.0 || basics.upper[position] == 0.0 => basics.value[position].abs(),
                false => 0.0,
            };
            let position = (0..basis.len()).max_by(|a, b| claim(a).total_cmp(&claim(b))).unwrap_or(0);
            basis.swap_remove(position);
            weights.swap_remove(position);
        }
        // An artificial one, from the repair of a singular basis, stands for its row's logical.
        let to_logical = |variable: u32| variable - self.variables.len() as u32 + whole.problem.structurals() as u32;
        let basis = basis.iter().map(|&variable| self.variables.get(variable as usize).copied().unwrap_or_else(|| to_logical(variable))).collect();
        row_weights.copy_from_slice(&weights);
        whole.set_point(basis, &self.point);
        if self.normalisation == Normalisation::Boxes && self.simplex.has_factors() {
            whole.take_factors(&mut self.simplex);
        }
    }
}
