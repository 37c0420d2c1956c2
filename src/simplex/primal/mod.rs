//! The bounded primal simplex. It starts from any basis, with nonbasic variables anywhere within their bounds.

mod phase_one;
mod pricing;
mod ratio;

use super::breakpoints::Breakpoints;
use super::patience::Patience;
use super::pivot_row::Row;
use super::positive_edge::PositiveEdge;
use super::state::DEGENERATE_TOLERANCES;
use super::{ITERATION_COST, SMALL_PIVOT, Simplex, Step, Verdict, WEIGHT_ACCEPTANCE, pivots_agree};
use crate::linalg::SparseVector;
use crate::model::{Monitor, Stop};
pub use phase_one::{CostShare, Violations};
use pricing::ColumnPricing;
pub use pricing::EdgeRule;
pub(super) use ratio::{Block, test_column};

/// The bounds are perturbed once degenerate pivots outnumber the others by this many.
const STALL_PIVOTS: usize = 20;

/// In phase II a violation up to this many tolerances is drift, and shifts its bound; a larger one reopens phase I.
const DRIFT_TOLERANCES: f64 = 100.0;

/// The primal simplex's own data for one [`Simplex`]. Its edge weights carry over from run to run.
#[derive(Clone, Debug)]
pub struct Primal {
    pricing: ColumnPricing,
    positive_edge: Option<PositiveEdge>,
    violations: Violations,
    cost_share: CostShare,
    breakpoints: Breakpoints,
    /// The entering column, and the leaving row of `B^-1`.
    column: SparseVector,
    inverse_row: SparseVector,
    /// Whether the reduced costs were computed afresh since the last step.
    is_fresh: bool,
    /// Whether some column was put off for its small pivot, and whether such pivots must now be taken.
    has_put_off: bool,
    takes_small_pivots: bool,
    stalled_pivots: usize,
    patience: Patience,
    is_perturbing: bool,
}

impl Primal {
    pub fn new(simplex: &Simplex, rule: EdgeRule) -> Self {
        Self {
            pricing: ColumnPricing::new(simplex, rule),
            positive_edge: None,
            violations: Violations::new(simplex.rows()),
            cost_share: CostShare::new(&simplex.problem),
            breakpoints: Breakpoints::default(),
            column: SparseVector::zeros(simplex.rows()),
            inverse_row: SparseVector::zeros(simplex.rows()),
            is_fresh: false,
            has_put_off: false,
            takes_small_pivots: false,
            stalled_pivots: 0,
            patience: Patience::default(),
            is_perturbing: false,
        }
    }

    /// Prefers compatible variables in the pricing.
    pub fn with_positive_edge(self, simplex: &Simplex) -> Self {
        Self { positive_edge: Some(PositiveEdge::new(simplex)), ..self }
    }

    pub fn with_cost_share(self, cost_share: CostShare) -> Self {
        Self { cost_share, ..self }
    }

    /// Iterates until a verdict on the working bounds, which it may perturb, or for `budget` iterations.
    pub fn run(&mut self, simplex: &mut Simplex, budget: u64, monitor: &mut Monitor) -> Result<Option<Verdict>, Stop> {
        simplex.ensure_factors(monitor)?;
        simplex.compute_values(monitor);
        self.reprice(simplex, monitor);
        let last_iteration = monitor.progress.iterations.saturating_add(budget);
        while monitor.progress.iterations < last_iteration {
            self.patience.permit_step(simplex)?;
            match self.iterate(simplex, monitor)? {
                Step::End(verdict) => {
                    self.patience = Patience::default();
                    return Ok(Some(verdict));
                }
                Step::Done if !simplex.factors_are_worn() => {}
                Step::Done | Step::Doubt => self.rebuild(simplex, monitor)?,
            }
        }
        Ok(None)
    }

    fn rebuild(&mut self, simplex: &mut Simplex, monitor: &mut Monitor) -> Result<(), Stop> {
        let repairs = simplex.repairs;
        simplex.refactorise(monitor)?;
        if simplex.repairs != repairs {
            self.pricing.reset(simplex);
        }
        self.recompute(simplex, monitor);
        Ok(())
    }

    fn recompute(&mut self, simplex: &mut Simplex, monitor: &mut Monitor) {
        simplex.compute_values(monitor);
        if self.violations.count == 0 {
            let tolerance = simplex.tolerances.primal;
            for position in 0..simplex.rows() {
                if (tolerance..DRIFT_TOLERANCES * tolerance).contains(&simplex.basics.violation(position)) {
                    simplex.shift_bound(position);
                }
            }
        }
        self.reprice(simplex, monitor);
    }

    fn reprice(&mut self, simplex: &mut Simplex, monitor: &mut Monitor) {
        self.violations.set_costs(simplex, self.cost_share.value());
        if simplex.reports_phase {
            monitor.progress.phase = if self.violations.count > 0 { "primal I" } else { "primal II" };
        }
        simplex.compute_duals(monitor);
        self.pricing.rescore_all(simplex);
        if let Some(positive_edge) = &mut self.positive_edge {
            positive_edge.rescore_all();
        }
        self.is_fresh = true;
    }

    fn iterate(&mut self, simplex: &mut Simplex, monitor: &mut Monitor) -> Result<Step, Stop> {
        let Some(entering) = self.choose_entering(simplex, monitor)? else { return self.conclude(simplex, monitor) };
        simplex.begin_iteration(monitor)?;
        let direction = -simplex.reduced[entering].signum();
        if let Some(step) = self.enter(simplex, entering, direction, monitor) {
            return Ok(step);
        }
        if simplex.lu.update_count() > 0 || !self.is_fresh {
            return Ok(Step::Doubt);
        }
        if self.violations.count > 0 {
            // The violations alone cannot fall without end, so only rounding makes this column attractive.
            if !self.lower_cost_share(simplex, monitor) {
                self.pricing.shortlist.set(entering, 0.0);
            }
            return Ok(Step::Done);
        }
        let mut ray = vec![0.0; simplex.problem.variables()];
        ray[entering] = direction;
        for (position, entry) in self.column.entries() {
            ray[simplex.basics.variable[position] as usize] = -direction * entry;
        }
        Ok(Step::End(Verdict::Unbounded(ray)))
    }

    /// The variable with the best score, checked against its true weight and reduced cost. Leaves its column at hand.
    fn choose_entering(&mut self, simplex: &mut Simplex, monitor: &mut Monitor) -> Result<Option<usize>, Stop> {
        while let Some(mut entering) = self.pricing.shortlist.best() {
            if let Some(positive_edge) = &mut self.positive_edge {
                entering = positive_edge.choose(simplex, self.pricing.shortlist.scores(), entering, monitor);
            }
            simplex.lu.ftran_entering(&simplex.problem.columns, entering, &mut self.column);
            simplex.reduced[entering] = simplex.reduced_cost_by_column(entering, &self.column);
            let is_underweight = self.pricing.measure(entering, &self.column) < WEIGHT_ACCEPTANCE;
            if simplex.is_attractive(entering) && !(is_underweight && self.pricing.rule == EdgeRule::Steepest) {
                return Ok(Some(entering));
            }
            self.pricing.rescore(simplex, entering);
            monitor.work += simplex.lu.take_work();
            monitor.poll()?;
        }
        Ok(None)
    }

    /// No column is a candidate. That is a verdict once fresh prices confirm it and no column was put off.
    fn conclude(&mut self, simplex: &mut Simplex, monitor: &mut Monitor) -> Result<Step, Stop> {
        monitor.poll()?;
        if std::mem::take(&mut self.has_put_off) {
            self.takes_small_pivots = true;
            return Ok(Step::Doubt);
        }
        if !self.is_fresh {
            self.recompute(simplex, monitor);
        } else if self.violations.count == 0 {
            return Ok(Step::End(Verdict::Optimal));
        } else if !self.lower_cost_share(simplex, monitor) {
            return Ok(Step::End(Verdict::Infeasible(simplex.duals.values().to_vec())));
        }
        Ok(Step::Done)
    }

    /// Gives the violations more weight in phase I, unless they have all of it.
    fn lower_cost_share(&mut self, simplex: &mut Simplex, monitor: &mut Monitor) -> bool {
        if !self.cost_share.lower() {
            return false;
        }
        self.reprice(simplex, monitor);
        true
    }

    /// Moves `entering`, whose column is at hand, as far as the ratio test allows. `None` if nothing blocks it.
    fn enter(&mut self, simplex: &mut Simplex, entering: usize, direction: f64, monitor: &mut Monitor) -> Option<Step> {
        let in_phase_one = self.violations.count > 0;
        let block = test_column(simplex, &self.violations, (entering, direction), &self.column, &mut self.breakpoints);
        let degenerate = match block {
            Block::Nothing => return None,
            Block::OwnBound(step) => {
                simplex.move_basics(&self.column, direction * step);
                simplex.place_at_bound(entering, direction > 0.0);
                self.pricing.rescore(simplex, entering);
                false
            }
            Block::Basic { position, at_upper, step } => {
                let pivot = self.column.values()[position];
                if pivot.abs() < SMALL_PIVOT && !self.takes_small_pivots {
                    return Some(self.put_off(entering));
                }
                simplex.lu.btran_leaving(position, &mut self.inverse_row);
                monitor.work += self.pricing.compute_row(simplex, &self.inverse_row, &self.column);
                let updates = simplex.lu.update_count();
                if !pivots_agree(simplex.pivot_row.entry(entering), pivot, updates) {
                    return Some(if updates > 0 { Step::Doubt } else { self.put_off(entering) });
                }
                self.pivot(simplex, position, entering, at_upper, direction * step.max(0.0));
                step * pivot.abs() <= DEGENERATE_TOLERANCES * simplex.tolerances.primal
            }
        };
        (self.is_fresh, self.takes_small_pivots) = (false, false);
        monitor.count_iteration(degenerate);
        monitor.work += ITERATION_COST + 8 * self.column.count() as u64 + self.pricing.shortlist.take_work();
        if let Some(positive_edge) = &mut self.positive_edge {
            positive_edge.note_step(degenerate);
        }
        self.watch_for_stall(simplex, degenerate);
        if in_phase_one {
            self.follow_violations(simplex, monitor);
        }
        if self.pricing.needs_reset() {
            self.pricing.reset(simplex);
            self.pricing.rescore_all(simplex);
        }
        Some(Step::Done)
    }

    /// Passes over a column until its score next changes. Once small pivots are taken, one that still fails is dropped.
    fn put_off(&mut self, entering: usize) -> Step {
        self.pricing.shortlist.set(entering, 0.0);
        self.has_put_off |= !self.takes_small_pivots;
        Step::Done
    }

    fn pivot(&mut self, simplex: &mut Simplex, position: usize, entering: usize, at_upper: bool, change: f64) {
        let leaving = simplex.basics.variable[position] as usize;
        let pivot = self.column.values()[position];
        simplex.move_basics(&self.column, change);
        self.pricing.update(simplex, position, entering, pivot);
        simplex.place_at_bound(leaving, at_upper);
        if change == 0.0 {
            // It may lie just beyond its bound, and moving it there would move the others too.
            simplex.value[leaving] = simplex.basics.value[position];
        }
        self.violations.release(simplex, position, leaving);
        simplex.exchange(position, entering, simplex.value[entering] + change, pivot);
        self.pricing.rescore(simplex, leaving);
        if self.is_perturbing {
            simplex.perturb_bounds(position);
        }
        if let Some(positive_edge) = &mut self.positive_edge {
            positive_edge.follow_row(&simplex.pivot_row.row(), leaving, self.pricing.shortlist.scores());
        }
    }

    fn watch_for_stall(&mut self, simplex: &mut Simplex, degenerate: bool) {
        self.stalled_pivots = if degenerate { self.stalled_pivots + 1 } else { self.stalled_pivots.saturating_sub(1) };
        if self.stalled_pivots > STALL_PIVOTS && !self.is_perturbing {
            self.is_perturbing = true;
            (0..simplex.rows())
                .filter(|&position| self.violations.sides[position] == 0)
                .for_each(|position| simplex.perturb_bounds(position));
        }
    }

    /// Updates the reduced costs for the basic variables that the step took across a bound.
    fn follow_violations(&mut self, simplex: &mut Simplex, monitor: &mut Monitor) {
        self.violations.follow_step(simplex, &self.column);
        if self.violations.count == 0 {
            simplex.right.clear();
            return self.reprice(simplex, monitor);
        }
        if simplex.right.count() == 0 {
            return;
        }
        simplex.lu.btran(&simplex.right, &mut self.inverse_row);
        simplex.right.clear();
        monitor.work += simplex.pivot_row.compute(&self.inverse_row);
        let row = simplex.pivot_row.row();
        row.subtract_from(&mut simplex.reduced, 1.0);
        match row {
            Row::Sparse(row) => {
                row.indices().iter().for_each(|&variable| self.pricing.rescore(simplex, variable as usize))
            }
            Row::Dense(_) => self.pricing.rescore_all(simplex),
        }
        if let Some(positive_edge) = &mut self.positive_edge {
            positive_edge.follow_row(&row, 0, self.pricing.shortlist.scores());
        }
    }
}
