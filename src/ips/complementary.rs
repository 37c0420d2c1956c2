//! The complementary problem (Omer et al., C-GNI): the best direction `d` with `Ad = 0` that passes no bound.
//!
//! It is left untransformed. The free variables have no bounds here, so they stay basic, and the dual simplex pivots
//! on the degenerate positions only. Its basis is thus one of the whole problem at the same point, with better duals.
//! Only the variables that are nonbasic at first are normalised, since they determine the others.

use super::partition::Subspace;
use crate::linalg::kernels::dot;
use crate::model::{Monitor, Stop};
use crate::simplex::{Dual, Place, Problem, Simplex, Verdict};

/// Under the row, directions are collected until they hold this share of the variables (Omer et al., 3.5).
const SUPPORT_SHARE: f64 = 0.1;

/// What keeps a direction finite.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Normalisation {
    /// The paper's row `sum |d| <= 1`. Each solve gives one direction, of least mean cost.
    Row,
    /// `|d| <= 1` for each variable. Only bounds then differ from the whole problem, so its factors carry over, any
    /// basis is dual feasible after bound flips, and one solve gives the sum of many directions. Boxes weighted by
    /// edge lengths measure no better.
    #[default]
    Boxes,
}

/// A feasible direction from the current point.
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

/// What a round of the complementary problem yields.
pub(super) struct Found {
    /// The optimal direction; `None` if the pivots ran out first.
    pub first: Option<Direction>,
    /// The variables of the improving directions, or of the unfinished one. Empty if no direction improves.
    pub support: Vec<u32>,
}

/// What one complementary problem leaves to the next, beside the basis.
pub(super) struct WarmStart {
    /// The dual edge weight of each position. Pivots within the subspace leave the others' exact.
    row_weights: Vec<f64>,
    /// Each variable's random number in the cost perturbation. A new one each round would undo the last one's pivots.
    jitter: Vec<f64>,
}

impl WarmStart {
    pub fn new(whole: &mut Simplex) -> Self {
        Self {
            row_weights: vec![1.0; whole.rows()],
            jitter: (0..whole.problem.variables()).map(|_| whole.rng.f64()).collect(),
        }
    }

    pub fn forget(&mut self, subspace: &Subspace) {
        subspace.positions(true).for_each(|position| self.row_weights[position] = 1.0);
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
    /// The problem over the basic variables and `candidates`, which are at a bound, from the whole problem's basis.
    pub fn new(
        whole: &mut Simplex,
        free: &Subspace,
        candidates: &[u32],
        normalisation: Normalisation,
        warm_start: &WarmStart,
        monitor: &mut Monitor,
    ) -> Self {
        let (rows, point) = (whole.rows(), whole.point());
        let variables = [&whole.basics.variable, candidates].concat();
        let has_row = normalisation == Normalisation::Row;
        let mut problem = Problem::with_rows(rows + usize::from(has_row));
        for (number, variable) in variables.iter().map(|&variable| variable as usize).enumerate() {
            let (is_basic, columns) = (number < rows, &whole.problem.columns);
            let (can_fall, can_rise) = if is_basic {
                let (value, near) = (point[variable], whole.tolerances.primal);
                let is_free = free.contains[number];
                (
                    is_free || value - whole.problem.lower[variable] > near,
                    is_free || whole.problem.upper[variable] - value > near,
                )
            } else {
                (whole.place[variable].can_fall(), whole.place[variable].can_rise())
            };
            let reach = if is_basic || has_row { f64::INFINITY } else { 1.0 };
            let (lower, upper) = (if can_fall { -reach } else { 0.0 }, if can_rise { reach } else { 0.0 });
            let in_row = (has_row && !is_basic).then_some((rows, if can_rise { 1.0 } else { -1.0 }));
            problem.push_variable(columns.entries(variable).chain(in_row), whole.cost[variable], lower, upper);
        }
        (0..rows).for_each(|row| problem.push_variable([(row, 1.0)], 0.0, 0.0, 0.0));
        let mut basis: Vec<u32> = (0..rows as u32).collect();
        if has_row {
            // With the most attractive variable in the basis, it is dual feasible (Omer et al., 3.5).
            let appeal = |&number: &usize| whole.appeal(variables[number] as usize);
            let best = (rows..variables.len())
                .filter(|number| appeal(number) > 0.0)
                .max_by(|a, b| appeal(a).total_cmp(&appeal(b)));
            basis.push(best.unwrap_or(problem.variables()) as u32);
            problem.push_variable([(rows, 1.0)], 0.0, -1.0, f64::INFINITY);
        }
        let mut simplex = whole.subproblem(problem, monitor);
        simplex.reports_objective = false;
        simplex.set_basis(basis);
        if !has_row {
            simplex.take_factors(whole);
        }
        simplex.perturb_costs_by(|number| {
            variables.get(number).map_or(0.0, |&variable| warm_start.jitter[variable as usize])
        });
        let mut dual = Dual::new(&simplex);
        dual.weights_mut()[..rows].copy_from_slice(&warm_start.row_weights);
        Self { simplex, dual, normalisation, variables, point }
    }

    /// Solves for at most `pivots`: once under the boxes, and under the row again without each direction found.
    pub fn find_directions(&mut self, pivots: u64, monitor: &mut Monitor) -> Result<Found, Stop> {
        let last_pivot = monitor.progress.iterations.saturating_add(pivots);
        let mut found = Found { first: None, support: Vec::new() };
        loop {
            let left = last_pivot.saturating_sub(monitor.progress.iterations);
            let is_solved = self.dual.run(&mut self.simplex, left, monitor)? == Some(Verdict::Optimal);
            if !is_solved {
                if found.first.is_none() {
                    found.support = (0..self.variables.len())
                        .filter(|&number| self.may_help(number))
                        .map(|number| self.variables[number])
                        .collect();
                }
                return Ok(found);
            }
            if !self.improves() {
                found.first.get_or_insert_default();
                return Ok(found);
            }
            let direction = self.direction();
            found.support.extend(direction.rates.iter().map(|&(variable, _)| variable));
            found.support.sort_unstable();
            found.support.dedup();
            found.first.get_or_insert(direction);
            if self.normalisation == Normalisation::Boxes
                || found.support.len() as f64 > SUPPORT_SHARE * self.variables.len() as f64
                || !self.exclude_direction()
            {
                return Ok(found);
            }
        }
    }

    /// Whether a variable may belong to the direction that an unfinished solve was seeking.
    fn may_help(&self, number: usize) -> bool {
        self.normalisation == Normalisation::Row || self.simplex.value[number] != 0.0
    }

    /// Whether the normalisation binds at a price. If not, the duals prove that no direction improves.
    fn improves(&self) -> bool {
        let simplex = &self.simplex;
        (0..simplex.problem.variables()).any(|number| {
            let (value, reduced) = (simplex.value[number], simplex.reduced[number]);
            simplex.place[number] != Place::Basic && value != 0.0 && -reduced * value.signum() > simplex.tolerances.dual
        })
    }

    fn direction(&self) -> Direction {
        let (rates, near) = (self.simplex.point(), self.simplex.tolerances.primal);
        let mu = dot(&self.simplex.problem.cost, &rates);
        Direction {
            mu,
            rates: self.variables.iter().copied().zip(rates).filter(|(_, rate)| rate.abs() > near).collect(),
        }
    }

    /// Bars the variables that the direction takes off a bound from the next ones; false if there are none.
    fn exclude_direction(&mut self) -> bool {
        let (rates, simplex) = (self.simplex.point(), &mut self.simplex);
        let mut has_excluded = false;
        for (number, rate) in rates.into_iter().enumerate().take(self.variables.len()) {
            if rate.abs() > simplex.tolerances.primal && (simplex.lower[number] == 0.0 || simplex.upper[number] == 0.0)
            {
                (simplex.lower[number], simplex.upper[number], has_excluded) = (0.0, 0.0, true);
            }
        }
        has_excluded
    }

    /// Hands its basis to the whole problem, whose point stays as it was.
    pub fn finish(mut self, whole: &mut Simplex, warm_start: &mut WarmStart) {
        let (mut basis, mut weights) = (self.simplex.basics.variable.clone(), self.dual.weights_mut().to_vec());
        if self.normalisation == Normalisation::Row {
            // That row's logical leaves with it, or else a variable that the direction takes off a bound.
            let (basics, logical) = (&self.simplex.basics, self.simplex.problem.variables() as u32 - 1);
            let claim = |&position: &usize| {
                let is_bounded = basics.lower[position] == 0.0 || basics.upper[position] == 0.0;
                if basis[position] == logical {
                    f64::INFINITY
                } else {
                    f64::from(is_bounded) * basics.value[position].abs()
                }
            };
            let position = (0..basis.len()).max_by(|a, b| claim(a).total_cmp(&claim(b))).unwrap_or(0);
            basis.swap_remove(position);
            weights.swap_remove(position);
        }
        // An artificial variable, from the repair of a singular basis, stands for its row's logical.
        let (count, first_logical) = (self.variables.len() as u32, whole.problem.structurals() as u32);
        let in_whole = |&number: &u32| {
            if number < count { self.variables[number as usize] } else { first_logical + number - count }
        };
        warm_start.row_weights = weights;
        whole.set_point(basis.iter().map(in_whole).collect(), &self.point);
        if self.normalisation == Normalisation::Boxes {
            whole.take_factors(&mut self.simplex);
        }
    }
}
