//! A basis with its factors, values and reduced costs: the state that the primal and the dual simplex share.

use fastrand::Rng;

use super::Problem;
use super::pivot_row::PivotRow;
use super::variables::{Basics, Place};
use crate::linalg::kernels::{dot_line, subtract_line, subtract_multiple};
use crate::linalg::{Lu, SparseVector};
use crate::model::{Monitor, Stop};

/// A basis that is still singular after this many repairs is given up for the logical one.
const MAX_REPAIRS: usize = 5;

/// A basic variable within this many tolerances of a bound is degenerate. That covers the perturbation.
pub(super) const DEGENERATE_TOLERANCES: f64 = 100.0;

/// The counted work of setting up a problem, per entry and per variable.
const SETUP_ENTRY_COST: usize = 12;
const SETUP_VARIABLE_COST: usize = 60;

/// Any seed will do; a fixed one makes runs repeat.
const SEED: u64 = 0x1b5;

/// The violations of a bound, and of a reduced cost's sign, that count as none on scaled data.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerances {
    pub primal: f64,
    pub dual: f64,
}

impl Default for Tolerances {
    fn default() -> Self {
        Self { primal: 1e-7, dual: 1e-7 }
    }
}

/// A problem and a basis of it.
///
/// `cost`, `lower` and `upper` are the working data: the problem's own, unless perturbed or replaced for a phase.
#[derive(Clone, Debug)]
pub struct Simplex {
    pub problem: Problem,
    pub tolerances: Tolerances,
    pub cost: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub place: Vec<Place>,
    /// Per variable; current for the nonbasic ones only.
    pub value: Vec<f64>,
    /// Per variable; those of fixed ones are current only after [`Self::compute_duals`].
    pub reduced: Vec<f64>,
    pub basics: Basics,
    pub lu: Lu,
    pub rng: Rng,
    /// Whether this problem's objective is the one to report, as that of a complementary problem is not.
    pub reports_objective: bool,
    /// Whether the primal names its phase in the reports, as it does not within a larger step.
    pub reports_phase: bool,
    /// How many singular bases were repaired.
    pub repairs: usize,
    pub(super) pivot_row: PivotRow,
    /// Scratch for a right-hand side, zero between uses, and the duals of [`Self::compute_duals`].
    pub(super) right: SparseVector,
    pub duals: SparseVector,
    has_factors: bool,
}

impl Simplex {
    /// The basis of all logicals, with each structural at the bound nearest zero.
    pub fn new(problem: Problem) -> Self {
        let (rows, variables) = (problem.rows, problem.variables());
        let mut simplex = Self {
            tolerances: Tolerances::default(),
            cost: problem.cost.clone(),
            lower: problem.lower.clone(),
            upper: problem.upper.clone(),
            place: vec![Place::Between; variables],
            value: vec![0.0; variables],
            reduced: vec![0.0; variables],
            basics: Basics {
                variable: Vec::new(),
                value: vec![0.0; rows],
                lower: vec![0.0; rows],
                upper: vec![0.0; rows],
            },
            lu: Lu::default(),
            rng: Rng::with_seed(SEED),
            reports_objective: true,
            reports_phase: true,
            repairs: 0,
            pivot_row: PivotRow::new(&problem),
            right: SparseVector::zeros(rows),
            duals: SparseVector::zeros(rows),
            has_factors: false,
            problem,
        };
        (0..variables).for_each(|variable| simplex.place_at_nearest_bound(variable));
        simplex.set_basis((variables - rows..variables).map(|variable| variable as u32).collect());
        simplex
    }

    /// Forgets the basis and the point.
    pub fn start_afresh(&mut self) {
        *self = Self::new(std::mem::take(&mut self.problem));
    }

    /// The state for a problem that is a step in solving this one.
    pub fn subproblem(&self, problem: Problem, monitor: &mut Monitor) -> Self {
        monitor.work +=
            (SETUP_ENTRY_COST * problem.columns.entry_count() + SETUP_VARIABLE_COST * problem.variables()) as u64;
        let rng = Rng::with_seed(SEED + monitor.progress.iterations);
        Self { tolerances: self.tolerances, reports_phase: false, rng, ..Self::new(problem) }
    }

    /// Takes over the factors of a state whose basis has the same columns in the same positions.
    pub fn take_factors(&mut self, other: &mut Self) {
        std::mem::swap(&mut self.lu, &mut other.lu);
        (self.has_factors, other.has_factors) = (other.has_factors, false);
    }

    /// Must follow a change of the problem's bounds that lets a fixed variable move, as pivot rows leave those out.
    pub fn release_fixed_variables(&mut self) {
        self.pivot_row = PivotRow::new(&self.problem);
    }

    #[inline]
    pub fn rows(&self) -> usize {
        self.problem.rows
    }

    /// Makes these variables the basic ones; the next factorisation repairs the list if it is no basis. A variable
    /// that leaves the basis keeps its value.
    pub fn set_basis(&mut self, variables: Vec<u32>) {
        for position in 0..self.basics.variable.len() {
            let variable = self.basics.variable[position] as usize;
            if self.place[variable] == Place::Basic {
                self.place_at(variable, self.basics.value[position]);
            }
        }
        variables.iter().for_each(|&variable| self.place[variable as usize] = Place::Basic);
        self.basics.value.clear();
        self.basics.value.extend(variables.iter().map(|&variable| self.value[variable as usize]));
        self.basics.variable = variables;
        self.has_factors = false;
        self.pivot_row.forget_basis();
    }

    /// As [`Self::set_basis`], at a point with a value for every variable.
    pub fn set_point(&mut self, basic_variables: Vec<u32>, point: &[f64]) {
        point.iter().enumerate().for_each(|(variable, &value)| self.place_at(variable, value));
        basic_variables.iter().for_each(|&variable| self.value[variable as usize] = point[variable as usize]);
        self.set_basis(basic_variables);
    }

    /// Makes a variable nonbasic at `value`, or at a bound that this is beyond or within the tolerance of.
    pub fn place_at(&mut self, variable: usize, value: f64) {
        let (lower, upper) = (self.lower[variable], self.upper[variable]);
        self.value[variable] = value;
        if value - lower <= self.tolerances.primal || upper - value <= self.tolerances.primal {
            self.place_at_nearest_bound(variable);
        } else {
            self.place[variable] = Place::Between;
        }
    }

    /// Makes a variable nonbasic at the bound nearest its value, or at zero if it has none.
    pub fn place_at_nearest_bound(&mut self, variable: usize) {
        let value = self.value[variable];
        self.place_at_bound(variable, self.upper[variable] - value < value - self.lower[variable]);
    }

    /// Makes a variable nonbasic at the bound asked for, else at its other one, else at zero.
    #[inline]
    pub fn place_at_bound(&mut self, variable: usize, at_upper: bool) {
        let (lower, upper) = (self.lower[variable], self.upper[variable]);
        (self.place[variable], self.value[variable]) = if lower == upper {
            (Place::Fixed, lower)
        } else if upper.is_finite() && (at_upper || lower.is_infinite()) {
            (Place::Upper, upper)
        } else if lower.is_finite() {
            (Place::Lower, lower)
        } else {
            (Place::Between, 0.0)
        };
    }

    /// Factorises the basis unless its factors are fresh. Logicals replace dependent columns, which become superbasic.
    pub fn refactorise(&mut self, monitor: &mut Monitor) -> Result<(), Stop> {
        if self.has_factors && self.lu.update_count() == 0 {
            return Ok(());
        }
        let was_factorised = std::mem::take(&mut self.has_factors);
        let first_logical = self.problem.structurals() as u32;
        for attempt in 0.. {
            let deficiency = self.lu.factorise(&self.problem.columns, self.rows(), &self.basics.variable, monitor)?;
            if deficiency.is_none() {
                break;
            }
            if was_factorised {
                self.repairs += 1;
                self.lu.tighten();
            }
            let mut variables = self.basics.variable.clone();
            let mut logicals = deficiency.rows.iter().map(|row| first_logical + row);
            for &position in deficiency.positions.iter().rev() {
                match logicals.next() {
                    Some(logical) => variables[position as usize] = logical,
                    None => drop(variables.swap_remove(position as usize)),
                }
            }
            variables.extend(logicals);
            if attempt == MAX_REPAIRS {
                variables = (first_logical..self.problem.variables() as u32).collect();
            }
            self.set_basis(variables);
        }
        self.has_factors = true;
        Ok(())
    }

    /// Factorises the basis if it has no factors that can take an update.
    pub fn ensure_factors(&mut self, monitor: &mut Monitor) -> Result<(), Stop> {
        if !self.has_factors || self.factors_are_worn() { self.refactorise(monitor) } else { Ok(()) }
    }

    pub fn has_factors(&self) -> bool {
        self.has_factors
    }

    /// The counted work of recomputing the values and the reduced costs.
    pub(super) fn recomputation_work(&self) -> usize {
        self.problem.columns.entry_count() + 12 * self.problem.variables()
    }

    #[inline]
    pub fn factors_are_worn(&self) -> bool {
        self.lu.is_worn(self.recomputation_work())
    }

    /// Computes the basic values from the nonbasic ones, and takes in the working bounds.
    pub fn compute_values(&mut self, monitor: &mut Monitor) {
        let mut right = vec![0.0; self.rows()];
        for (variable, (&value, &place)) in self.value.iter().zip(&self.place).enumerate() {
            if value != 0.0 && place != Place::Basic {
                subtract_line(&mut right, self.problem.columns.line(variable), value);
            }
        }
        right
            .iter()
            .enumerate()
            .filter(|(_, value)| **value != 0.0)
            .for_each(|(row, &value)| self.right.add(row, value));
        let mut solved = SparseVector::zeros(self.rows());
        self.lu.ftran(&self.right, &mut solved);
        self.right.clear();
        self.basics.value.copy_from_slice(solved.values());
        for (position, &variable) in self.basics.variable.iter().enumerate() {
            self.basics.lower[position] = self.lower[variable as usize];
            self.basics.upper[position] = self.upper[variable as usize];
        }
        monitor.work += 3 * self.problem.variables() as u64 + self.lu.take_work();
    }

    /// Computes the duals and every reduced cost from the working costs.
    pub fn compute_duals(&mut self, monitor: &mut Monitor) {
        for (position, &variable) in self.basics.variable.iter().enumerate() {
            if self.cost[variable as usize] != 0.0 {
                self.right.add(position, self.cost[variable as usize]);
            }
        }
        self.lu.btran(&self.right, &mut self.duals);
        self.right.clear();
        self.pivot_row.all_products(&self.problem, self.duals.values(), &mut self.reduced);
        for ((reduced, cost), &place) in self.reduced.iter_mut().zip(&self.cost).zip(&self.place) {
            *reduced = if place == Place::Basic { 0.0 } else { cost - *reduced };
        }
        monitor.work += self.recomputation_work() as u64 / 2 + self.lu.take_work();
    }

    /// One step of iterative refinement on the basic values and on the duals.
    pub fn refine(&mut self) {
        let mut correction = SparseVector::zeros(self.rows());
        for (variable, value) in self.point().into_iter().enumerate().filter(|&(_, value)| value != 0.0) {
            self.right.add_line(self.problem.columns.line(variable), -value);
        }
        self.lu.ftran(&self.right, &mut correction);
        self.right.clear();
        correction.entries().for_each(|(position, change)| self.basics.value[position] += change);
        for (position, &variable) in self.basics.variable.iter().enumerate() {
            let priced = dot_line(self.problem.columns.line(variable as usize), self.duals.values());
            self.right.add(position, self.cost[variable as usize] - priced);
        }
        self.lu.btran(&self.right, &mut correction);
        self.right.clear();
        correction.entries().for_each(|(row, change)| self.duals.add(row, change));
    }

    /// The value of every variable.
    pub fn point(&self) -> Vec<f64> {
        let mut point = self.value.clone();
        for (&variable, &value) in self.basics.variable.iter().zip(&self.basics.value) {
            point[variable as usize] = value;
        }
        point
    }

    /// The sum of the bound violations.
    pub fn infeasibility(&self) -> f64 {
        (0..self.rows()).map(|position| self.basics.violation(position).max(0.0)).sum()
    }

    pub fn violation_count(&self) -> usize {
        (0..self.rows()).filter(|&position| self.basics.violation(position) > self.tolerances.primal).count()
    }

    pub fn is_primal_feasible(&self) -> bool {
        (0..self.rows()).all(|position| self.basics.violation(position) <= self.tolerances.primal)
    }

    /// Whether moving this nonbasic variable would lower the working objective.
    #[inline]
    pub fn is_attractive(&self, variable: usize) -> bool {
        self.place[variable].allows(-self.reduced[variable], self.tolerances.dual)
    }

    /// The fall of the working objective per unit of a nonbasic variable's better move; negative if both raise it.
    #[inline]
    pub fn appeal(&self, variable: usize) -> f64 {
        match self.place[variable] {
            Place::Lower => -self.reduced[variable],
            Place::Upper => self.reduced[variable],
            _ => self.reduced[variable].abs(),
        }
    }

    /// Whether the variable at `position` is on a true bound, but for the perturbation.
    pub fn is_nearly_degenerate(&self, position: usize) -> bool {
        let (variable, value) = (self.basics.variable[position] as usize, self.basics.value[position]);
        let is_at =
            |bound: f64| (value - bound).abs() <= DEGENERATE_TOLERANCES * self.tolerances.primal * (1.0 + value.abs());
        is_at(self.problem.lower[variable]) || is_at(self.problem.upper[variable])
    }

    /// The share of the basic variables that are so.
    pub fn degenerate_share(&self) -> f64 {
        (0..self.rows()).filter(|&position| self.is_nearly_degenerate(position)).count() as f64
            / self.rows().max(1) as f64
    }

    /// Fills the right-hand side with random signs.
    pub(super) fn draw_signs(&mut self) {
        (0..self.rows()).for_each(|place| self.right.add(place, if self.rng.bool() { 1.0 } else { -1.0 }));
    }

    /// The squared length of each variable's edge, estimated from its products with random vectors.
    pub fn estimate_edge_weights(&mut self, probes: usize, monitor: &mut Monitor) -> Vec<f64> {
        let (mut weights, mut products) = (vec![1.0; self.cost.len()], vec![0.0; self.cost.len()]);
        let mut solved = SparseVector::zeros(self.rows());
        for _ in 0..probes {
            self.draw_signs();
            self.lu.btran(&self.right, &mut solved);
            self.right.clear();
            self.pivot_row.all_products(&self.problem, solved.values(), &mut products);
            weights
                .iter_mut()
                .zip(&products)
                .for_each(|(weight, product)| *weight += product * product / probes as f64);
            monitor.work += self.recomputation_work() as u64 / 2;
        }
        weights
    }

    /// The counted work of a pivot on this basis, as a mean over a few random rows and columns.
    pub fn probe_pivot_work(&mut self, monitor: &mut Monitor) -> Result<u64, Stop> {
        const PROBES: u64 = 8;
        let (before, mut solved) = (monitor.work, SparseVector::zeros(self.rows()));
        self.pivot_row.follow_basis(&self.problem, &self.place, monitor)?;
        for _ in 0..PROBES * u64::from(self.rows() > 0) {
            monitor.check_clock()?;
            self.lu.btran_leaving(self.rng.usize(..self.problem.rows), &mut solved);
            monitor.work += self.pivot_row.compute(&solved);
            self.lu.ftran_entering(&self.problem.columns, self.rng.usize(..self.cost.len()), &mut solved);
            monitor.work += super::ITERATION_COST + 2 * self.lu.take_work() + 8 * solved.count() as u64;
        }
        Ok((monitor.work - before) / PROBES)
    }

    pub fn is_dual_feasible(&self) -> bool {
        !(0..self.problem.variables()).any(|variable| self.is_attractive(variable))
    }

    /// A variable's reduced cost, from its column of `B^-1 A`.
    #[inline]
    pub(super) fn reduced_cost_by_column(&self, variable: usize, column: &SparseVector) -> f64 {
        let basic_cost = |(position, entry): (usize, f64)| self.cost[self.basics.variable[position] as usize] * entry;
        self.cost[variable] - column.entries().map(basic_cost).sum::<f64>()
    }

    /// Moves the basic values as the variable with this column of `B^-1 A` moves by `change`.
    #[inline]
    pub(super) fn move_basics(&mut self, column: &SparseVector, change: f64) {
        if column.is_dense() {
            subtract_multiple(&mut self.basics.value, column.values(), change);
        } else {
            column.entries().for_each(|(position, entry)| self.basics.value[position] -= change * entry);
        }
    }

    /// Puts `entering`, at `value`, in the place of the variable at `position`. The caller has placed the latter,
    /// and made the two solves that the update needs.
    #[inline]
    pub(super) fn exchange(&mut self, position: usize, entering: usize, value: f64, pivot: f64) {
        let leaving = std::mem::replace(&mut self.basics.variable[position], entering as u32) as usize;
        self.place[entering] = Place::Basic;
        self.reduced[entering] = 0.0;
        self.basics.value[position] = value;
        self.basics.lower[position] = self.lower[entering];
        self.basics.upper[position] = self.upper[entering];
        self.lu.update(position, pivot);
        self.pivot_row.exchange(&self.problem, entering, leaving);
    }

    /// Books the work of the solves, reports progress if that is due, and checks the limits.
    #[inline]
    pub(super) fn begin_iteration(&mut self, monitor: &mut Monitor) -> Result<(), Stop> {
        self.pivot_row.follow_basis(&self.problem, &self.place, monitor)?;
        monitor.work += self.lu.take_work();
        if monitor.report_is_due() {
            if self.reports_objective {
                monitor.progress.objective = self.problem.objective(&self.point());
                monitor.progress.infeasibility = self.infeasibility();
            }
            monitor.report();
        }
        monitor.permit_iteration()
    }
}
