//! The crossover: IPS from a nearly optimal point and its duals (Omer et al., 3.1).
//!
//! Its first round differs from the others in that nothing needs pricing. The reduced problem has only to remove the
//! superbasic variables, and the duals at hand nearly solve the complementary problem, which has only to make them basic.

use super::complementary::Normalisation;
use super::partition::Subspace;
use super::reduced::Reduced;
use super::rounds;
use crate::linalg::kernels::greatest_magnitude;
use crate::linalg::{Lu, PerPosition, PerVariable, Position, Variable};
use crate::model::memory::Margin;
use crate::model::{Monitor, Stop, TraceStep};
use crate::simplex::{Dual, EdgeRule, Primal, Pushes, Simplex, Verdict, clean_up, is_on_bound};

/// The dual simplex gets this many pivots for each violated bound, and a few more; the primal likewise for each
/// attractive variable. If either needs more it is wandering among degenerate vertices, which IPS does not.
const PIVOTS_PER_FAULT: u64 = 3;
const LEAST_PIVOTS: u64 = 100;

/// The primal simplex is tried only with this many attractive variables per row, or fewer.
const FEW_ATTRACTIVE: f64 = 0.02;

/// It then gets the work of a few rounds: this much per entry of the matrix and per variable.
const PRICING_WORK: (usize, usize) = (100, 1000);

/// The work of the dual pushes that are left is forecast from each run of this many.
const FORECAST_PUSHES: usize = 256;

/// The memory of the reduced problem without its factors, per entry of the matrix and per variable.
const REDUCED_BYTES: (usize, usize) = (24, 200);

/// A problem partitioned at a point.
pub struct Crossover {
    /// The reduced costs of the point's duals.
    reduced: PerVariable<f64>,
    /// The most that the point misses a row by.
    residual: f64,
}

impl Crossover {
    /// The restricted phase I: the factorisation picks independent ones among the variables that are inside their
    /// bounds, and completes them with logicals.
    pub fn new(
        whole: &mut Simplex,
        point: PerVariable<f64>,
        duals: &[f64],
        monitor: &mut Monitor,
    ) -> Result<Self, Stop> {
        let (problem, near) = (whole.problem(), whole.tolerances().primal);
        let (reduced, residual) = (problem.reduced_costs(duals), greatest_magnitude(&problem.residuals(&point)));
        let inside: PerPosition<Variable> = problem.inside_bounds(&point, near).collect();
        let free = inside.len();
        whole.set_point(inside, &point);
        whole.refactorise(monitor)?;
        let objective = whole.problem().objective(&point);
        monitor.trace(TraceStep { kind: "partition", objective, free: Some(free), ..TraceStep::default() });
        Ok(Self { reduced, residual })
    }

    /// The first round, after which the basis is as near to optimal as the point was.
    pub fn reach_basis(&self, whole: &mut Simplex, monitor: &mut Monitor) -> Result<(), Stop> {
        self.reach_vertex(whole, monitor)?;
        self.complete_basis(whole, u64::MAX, monitor).map(drop)
    }

    /// Its first half: the primal pushes, in the reduced problem of the basic variables that they move.
    pub fn reach_vertex(&self, whole: &mut Simplex, monitor: &mut Monitor) -> Result<(), Stop> {
        monitor.progress.phase = "crossover";
        Pushes::new(whole, self.residual).improve_conditioning(whole, monitor)?;
        let superbasics: Vec<Variable> = whole.variables().filter(|&each| whole.is_superbasic(each)).collect();
        if superbasics.is_empty() {
            return Ok(());
        }
        let _margin = Margin::new(whole.problem().bytes(REDUCED_BYTES))?;
        let subspace = Subspace::of_columns(whole, &superbasics);
        let mut reduced = Reduced::new(whole, &subspace, &superbasics, &mut Lu::default(), monitor)?;
        monitor.progress.reduced_size = Some(reduced.size());
        reduced.reach_vertex(self.residual, monitor)?;
        if !reduced.lift(whole, &subspace) {
            Pushes::new(whole, self.residual).reach_vertex(whole, monitor)?;
        }
        monitor.log(&format!("crossover  a vertex after {} primal pushes", superbasics.len()));
        let objective = whole.problem().objective(&whole.point());
        monitor.trace(TraceStep { kind: "reduced", objective, ..TraceStep::default() });
        whole.refactorise(monitor).map(drop)
    }

    /// Its second half: the dual pushes. The working costs are shifted until the basis has the point's duals, and then
    /// shifted back one degenerate variable at a time. False once those that are left look to take over `work_limit`.
    pub fn complete_basis(&self, whole: &mut Simplex, work_limit: u64, monitor: &mut Monitor) -> Result<bool, Stop> {
        let point = whole.point();
        let is_complementary = |variable: Variable, whole: &Simplex| {
            let (lower, upper) = whole.working_bounds(variable);
            let bound = if self.reduced[variable] > 0.0 { lower } else { upper };
            is_on_bound(point[variable], bound, 2.0 * whole.tolerances().primal)
        };
        for (variable, reduced) in self.reduced.indexed() {
            if whole.is_basic(variable) || !is_complementary(variable, whole) {
                whole.shift_cost(variable, -reduced);
            }
        }
        let mut waiting: Vec<(Position, Variable)> = whole.basis().indexed().collect();
        waiting
            .retain(|&(_, each)| self.reduced[each].abs() > whole.tolerances().dual && is_complementary(each, whole));
        waiting.sort_by(|left, right| self.reduced[left.1].abs().total_cmp(&self.reduced[right.1].abs()));

        whole.compute_values(monitor);
        whole.compute_duals(monitor);
        let (mut pushes, mut runs_left) = (Pushes::new(whole, self.residual), waiting.len() / FORECAST_PUSHES);
        for run in waiting.chunks(FORECAST_PUSHES) {
            let work_before = monitor.work;
            for &(position, variable) in run {
                if whole.needs_refactorisation() {
                    whole.refactorise(monitor)?;
                    whole.compute_duals(monitor);
                }
                if whole.basis()[position] == variable {
                    pushes.push_cost(whole, position, self.reduced[variable], monitor)?;
                }
            }
            runs_left = runs_left.saturating_sub(1);
            if (monitor.work - work_before) * runs_left as u64 > work_limit {
                return Ok(false);
            }
        }
        monitor.log(&format!("crossover  a basis after {} dual pushes", waiting.len()));
        Ok(true)
    }

    /// The other rounds, after the few pivots that often make them needless. `None` as for [`rounds::solve`].
    pub fn finish(
        &self,
        whole: &mut Simplex,
        normalisation: Normalisation,
        monitor: &mut Monitor,
    ) -> Result<Option<Verdict>, Stop> {
        if let Some(verdict) = repair(whole, monitor)? {
            return Ok(Some(verdict));
        }
        whole.restore_costs();
        if let Some(verdict) = price_out(whole, monitor)? {
            return Ok(Some(verdict));
        }
        self.solve_further_rounds(whole, normalisation, monitor)
    }

    /// The other rounds alone. The point's reduced costs choose their working set.
    pub fn solve_further_rounds(
        &self,
        whole: &mut Simplex,
        normalisation: Normalisation,
        monitor: &mut Monitor,
    ) -> Result<Option<Verdict>, Stop> {
        whole.restore_bounds();
        rounds::solve(whole, Some(&self.reduced), normalisation, monitor)
    }
}

/// Mends the violations that come of the point's residuals, as far as the dual simplex does that at once. Returns
/// the verdict if they cannot be mended.
fn repair(whole: &mut Simplex, monitor: &mut Monitor) -> Result<Option<Verdict>, Stop> {
    whole.restore_bounds();
    whole.ensure_factors(monitor)?;
    whole.compute_values(monitor);
    let violations = whole.violation_count();
    if violations == 0 {
        return Ok(None);
    }
    let (basis, point, infeasibility) = (whole.basis().clone(), whole.point(), whole.infeasibility());
    let budget = PIVOTS_PER_FAULT * violations as u64 + LEAST_PIVOTS;
    match Dual::new(whole).with_shifts_only().run(whole, budget, monitor)? {
        Some(Verdict::Infeasible(ray)) => return Ok(Some(Verdict::Infeasible(ray))),
        None if whole.infeasibility() > infeasibility => whole.set_point(basis, &point),
        _ => {}
    }
    Ok(None)
}

/// Finishes a feasible basis with few attractive variables, as far as the primal simplex does that at once. A round
/// would cost passes over the whole problem, and its perturbation would undo more than is left to do.
fn price_out(whole: &mut Simplex, monitor: &mut Monitor) -> Result<Option<Verdict>, Stop> {
    whole.ensure_factors(monitor)?;
    whole.compute_values(monitor);
    whole.compute_duals(monitor);
    let attractive = whole.variables().filter(|&variable| whole.is_attractive(variable)).count();
    if attractive as f64 > FEW_ATTRACTIVE * whole.rows() as f64 || !whole.is_primal_feasible() {
        return Ok(None);
    }
    let budget = PIVOTS_PER_FAULT * attractive as u64 + LEAST_PIVOTS;
    let work = whole.problem().bytes(PRICING_WORK) as u64;
    let verdict = monitor.within(work, |monitor| Primal::new(whole, EdgeRule::Devex).run(whole, budget, monitor))?;
    if verdict.flatten().is_some() {
        return clean_up(whole, monitor).map(Some);
    }
    Ok(None)
}
