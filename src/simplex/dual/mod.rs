//! The bounded dual simplex (Koberstein 2005).
//!
//! The basis stays dual feasible for the working costs: a reduced cost of the wrong sign is mended by a bound flip,
//! or else by a shift of the cost, which the caller removes.

mod pricing;
mod ratio;

use super::breakpoints::Breakpoints;
use super::patience::Patience;
use super::{ITERATION_COST, Place, SMALL_PIVOT, Simplex, Step, Verdict, WEIGHT_ACCEPTANCE, pivots_agree};
use crate::linalg::SparseVector;
use crate::model::{Monitor, Stop};
use pricing::RowPricing;
pub(super) use ratio::offer_breakpoints;

/// A pivot is degenerate if the entering reduced cost was within this many tolerances of zero, which covers the
/// perturbation of a cost near 1.
const DEGENERATE_TOLERANCES: f64 = 100.0;

/// After this many pivots in a row without progress, the costs are perturbed.
const STALL_PIVOTS: usize = 60;

/// The dual simplex's own data for one [`Simplex`]. Its edge weights carry over from run to run.
#[derive(Clone, Debug)]
pub struct Dual {
    pricing: RowPricing,
    breakpoints: Breakpoints,
    flips: Vec<usize>,
    /// The leaving row of `B^-1`, the entering column, and a further solve.
    inverse_row: SparseVector,
    column: SparseVector,
    solved: SparseVector,
    /// Whether the values were computed afresh since the last pivot.
    is_fresh: bool,
    /// Whether some row was put off for its small pivot, and whether such pivots must now be taken.
    has_put_off: bool,
    takes_small_pivots: bool,
    stalled_pivots: usize,
    patience: Patience,
    mends_by_flips: bool,
}

impl Dual {
    pub fn new(simplex: &Simplex) -> Self {
        let rows = simplex.rows();
        Self {
            pricing: RowPricing::new(rows),
            breakpoints: Breakpoints::default(),
            flips: Vec::new(),
            inverse_row: SparseVector::zeros(rows),
            column: SparseVector::zeros(rows),
            solved: SparseVector::zeros(rows),
            is_fresh: false,
            has_put_off: false,
            takes_small_pivots: false,
            stalled_pivots: 0,
            patience: Patience::default(),
            mends_by_flips: true,
        }
    }

    /// Mends every reduced cost of the wrong sign by a shift, which leaves the point where it is.
    pub fn with_shifts_only(self) -> Self {
        Self { mends_by_flips: false, ..self }
    }

    /// The edge weight of each position, for a caller that changes the basis and knows better than 1.
    pub fn weights_mut(&mut self) -> &mut [f64] {
        &mut self.pricing.weights
    }

    /// Iterates on the working data until the basis is feasible or cannot be, or for `budget` iterations.
    pub fn run(&mut self, simplex: &mut Simplex, budget: u64, monitor: &mut Monitor) -> Result<Option<Verdict>, Stop> {
        let last_iteration = monitor.progress.iterations.saturating_add(budget);
        self.run_while(simplex, |monitor| monitor.progress.iterations < last_iteration, monitor)
    }

    pub(super) fn run_while(
        &mut self,
        simplex: &mut Simplex,
        goes_on: impl Fn(&Monitor) -> bool,
        monitor: &mut Monitor,
    ) -> Result<Option<Verdict>, Stop> {
        simplex.ensure_factors(monitor)?;
        self.recompute(simplex, monitor);
        while goes_on(monitor) {
            self.patience.permit_step(simplex)?;
            match self.iterate(simplex, monitor)? {
                Step::End(verdict) => {
                    self.patience = Patience::default();
                    return Ok(Some(verdict));
                }
                Step::Done if self.stalled_pivots >= STALL_PIVOTS => {
                    self.stalled_pivots = 0;
                    simplex.perturb_costs();
                }
                Step::Done if !simplex.factors_are_worn() => continue,
                Step::Done | Step::Doubt => {}
            }
            simplex.refactorise(monitor)?;
            self.recompute(simplex, monitor);
        }
        Ok(None)
    }

    fn recompute(&mut self, simplex: &mut Simplex, monitor: &mut Monitor) {
        simplex.compute_duals(monitor);
        for variable in 0..simplex.problem.variables() {
            if simplex.is_attractive(variable) {
                let wants_upper = simplex.reduced[variable] < 0.0;
                let bound = if wants_upper { simplex.upper[variable] } else { simplex.lower[variable] };
                if self.mends_by_flips && bound.is_finite() {
                    simplex.place_at_bound(variable, wants_upper);
                } else {
                    let margin = simplex.tolerances.dual * (1.0 + simplex.rng.f64());
                    let margin = if simplex.place[variable] == Place::Between { 0.0 } else { margin };
                    simplex.shift_cost(variable, if wants_upper { margin } else { -margin });
                }
            }
        }
        simplex.compute_values(monitor);
        self.pricing.rescore_all(simplex);
        self.is_fresh = true;
    }

    fn iterate(&mut self, simplex: &mut Simplex, monitor: &mut Monitor) -> Result<Step, Stop> {
        let Some(position) = self.choose_leaving(simplex, monitor)? else { return self.conclude(simplex, monitor) };
        simplex.begin_iteration(monitor)?;
        let violation = simplex.basics.violation(position);
        let at_upper = simplex.basics.value[position] > simplex.basics.upper[position];
        let sign = if at_upper { 1.0 } else { -1.0 };
        let updates = simplex.lu.update_count();

        monitor.work += simplex.pivot_row.compute(&self.inverse_row);
        self.breakpoints.start(violation, simplex.tolerances.dual, f64::INFINITY);
        offer_breakpoints(simplex, sign, &mut self.breakpoints);
        let Some((chosen, passed)) = self.breakpoints.choose() else {
            let ray = || Step::End(Verdict::Infeasible(self.inverse_row.values().to_vec()));
            return Ok(if updates == 0 && self.is_fresh { ray() } else { Step::Doubt });
        };
        self.flips.clear();
        self.flips.extend(passed.iter().map(|breakpoint| breakpoint.id));
        let entering = chosen.id;
        if chosen.pivot < SMALL_PIVOT && !self.takes_small_pivots {
            return Ok(self.put_off(position));
        }

        simplex.lu.ftran_entering(&simplex.problem.columns, entering, &mut self.column);
        let pivot = self.column.values()[position];
        if !pivots_agree(simplex.pivot_row.entry(entering), pivot, updates) {
            return match (updates, self.takes_small_pivots) {
                (0, true) => Ok(Step::End(Verdict::Infeasible(self.inverse_row.values().to_vec()))),
                (0, false) => Ok(self.put_off(position)),
                _ => Ok(Step::Doubt),
            };
        }

        let room = chosen.step * chosen.pivot;
        if room <= 0.0 {
            simplex.shift_cost(entering, 0.0);
        }
        let dual_step = simplex.reduced[entering] / simplex.pivot_row.entry(entering);
        if dual_step != 0.0 {
            simplex.pivot_row.row().subtract_from(&mut simplex.reduced, dual_step);
        }
        self.flip_bounds(simplex);
        self.pivot(simplex, position, entering, at_upper, dual_step);

        self.stalled_pivots = if room <= 0.01 * simplex.tolerances.dual { self.stalled_pivots + 1 } else { 0 };
        monitor.count_iteration(room <= DEGENERATE_TOLERANCES * simplex.tolerances.dual);
        monitor.work += ITERATION_COST + 3 * self.column.count() as u64 + self.pricing.shortlist.take_work();
        Ok(Step::Done)
    }

    /// The position with the best score, checked against its true weight. Leaves its row of `B^-1` at hand.
    fn choose_leaving(&mut self, simplex: &mut Simplex, monitor: &mut Monitor) -> Result<Option<usize>, Stop> {
        while let Some(position) = self.pricing.shortlist.best() {
            simplex.lu.btran_leaving(position, &mut self.inverse_row);
            let weight = self.inverse_row.squared_norm();
            let stored = std::mem::replace(&mut self.pricing.weights[position], weight);
            if stored >= WEIGHT_ACCEPTANCE * weight {
                return Ok(Some(position));
            }
            let work = simplex.lu.take_work();
            monitor.work += work;
            monitor.poll()?;
            self.pricing.reject(simplex, position, work);
        }
        Ok(None)
    }

    fn put_off(&mut self, position: usize) -> Step {
        self.pricing.shortlist.set(position, 0.0);
        self.has_put_off = true;
        Step::Done
    }

    /// No row is a candidate. That is optimality once fresh values confirm it and no row was put off.
    fn conclude(&mut self, simplex: &mut Simplex, monitor: &mut Monitor) -> Result<Step, Stop> {
        if std::mem::take(&mut self.has_put_off) {
            self.takes_small_pivots = true;
            return Ok(Step::Doubt);
        }
        if self.is_fresh {
            return Ok(Step::End(Verdict::Optimal));
        }
        monitor.poll()?;
        self.recompute(simplex, monitor);
        Ok(Step::Done)
    }

    fn flip_bounds(&mut self, simplex: &mut Simplex) {
        if self.flips.is_empty() {
            return;
        }
        for &variable in &self.flips {
            let before = simplex.value[variable];
            simplex.place_at_bound(variable, simplex.place[variable] == Place::Lower);
            simplex.right.add_line(simplex.problem.columns.line(variable), simplex.value[variable] - before);
        }
        simplex.lu.ftran(&simplex.right, &mut self.solved);
        simplex.right.clear();
        self.pricing.move_values(simplex, &self.solved, 1.0);
    }

    fn pivot(&mut self, simplex: &mut Simplex, position: usize, entering: usize, at_upper: bool, dual_step: f64) {
        if self.column.count() > 1 {
            simplex.lu.ftran(&self.inverse_row, &mut self.solved);
        }
        self.pricing.update_weights(position, &self.column, self.solved.values());
        let leaving = simplex.basics.variable[position] as usize;
        let pivot = self.column.values()[position];
        simplex.place_at_bound(leaving, at_upper);
        simplex.reduced[leaving] = -dual_step;
        let step = (simplex.basics.value[position] - simplex.value[leaving]) / pivot;
        self.pricing.move_values(simplex, &self.column, step);
        simplex.exchange(position, entering, simplex.value[entering] + step, pivot);
        self.pricing.rescore(simplex, position);
        (self.is_fresh, self.takes_small_pivots) = (false, false);
    }
}
