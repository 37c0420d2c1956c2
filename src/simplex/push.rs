//! The pushes that turn a point and its duals into a basis (Megiddo 1991; Bixby and Saltzman 1994). Each variable
//! takes one ratio test and at most one pivot, so nothing is priced and nothing can stall.

use super::breakpoints::Breakpoints;
use super::primal::{Block, test_column};
use super::{ITERATION_COST, Place, Simplex, Violations, dual, pivots_agree};
use crate::linalg::SparseVector;
use crate::model::{Monitor, Stop};

/// A push has other ways out, so it takes no smaller pivot than this.
const LEAST_PIVOT: f64 = 1e-5;

/// The least pivot of each pass of the primal pushes. Large pivots first keep the basis well conditioned.
const PASS_PIVOTS: [f64; 3] = [0.1, 3e-3, LEAST_PIVOT];

/// A basis whose inverse has a greater entry would blow up the residuals of an interior point.
const GREATEST_INVERSE_ENTRY: f64 = 1e4;

/// The work vectors of the pushes on one [`Simplex`].
pub struct Pushes {
    breakpoints: Breakpoints,
    no_violations: Violations,
    column: SparseVector,
    inverse_row: SparseVector,
}

impl Pushes {
    pub fn new(simplex: &Simplex) -> Self {
        let zeros = || SparseVector::zeros(simplex.rows());
        Self {
            breakpoints: Breakpoints::default(),
            no_violations: Violations::new(0),
            column: zeros(),
            inverse_row: zeros(),
        }
    }

    /// The primal push: moves a superbasic variable to a bound or into the basis, the way that does not raise the
    /// objective. False if that takes too small a pivot.
    fn push_value(
        &mut self,
        simplex: &mut Simplex,
        variable: usize,
        least_pivot: f64,
        monitor: &mut Monitor,
    ) -> Result<bool, Stop> {
        if !simplex.has_factors() || simplex.factors_are_worn() {
            // Fresh values would put all the rounding so far into the basic ones, and so out of their bounds.
            let repairs = simplex.repairs;
            simplex.refactorise(monitor)?;
            if simplex.repairs != repairs {
                simplex.compute_values(monitor);
            }
        }
        simplex.begin_iteration(monitor)?;
        simplex.lu.ftran_entering(&simplex.problem.columns, variable, &mut self.column);
        monitor.work += ITERATION_COST + 8 * self.column.count() as u64;
        let reduced = simplex.reduced_cost_by_column(variable, &self.column);
        simplex.reduced[variable] = 1.0;
        let (value, lower, upper) = (simplex.value[variable], simplex.lower[variable], simplex.upper[variable]);
        let rises = if reduced.abs() > simplex.tolerances.dual { reduced < 0.0 } else { upper - value < value - lower };
        for direction in if rises { [1.0, -1.0] } else { [-1.0, 1.0] } {
            match test_column(simplex, &self.no_violations, (variable, direction), &self.column, &mut self.breakpoints)
            {
                Block::Nothing => continue,
                Block::OwnBound(step) => {
                    simplex.move_basics(&self.column, direction * step);
                    simplex.place_at_bound(variable, direction > 0.0);
                }
                Block::Basic { position, at_upper, step } => {
                    let pivot = self.column.values()[position];
                    if pivot.abs() < least_pivot || !pivots_agree(simplex.lu.prepare_leaving(position), pivot, 0) {
                        continue;
                    }
                    let change = direction * step.max(0.0);
                    simplex.move_basics(&self.column, change);
                    let leaving = simplex.basics.variable[position] as usize;
                    simplex.place_at_bound(leaving, at_upper);
                    simplex.value[leaving] = simplex.basics.value[position];
                    simplex.exchange(position, variable, value + change, pivot);
                }
            }
            monitor.count_iteration(false);
            return Ok(true);
        }
        Ok(false)
    }

    /// Exchanges basic variables for logicals while a solve with a random vector shows `B^-1` to have huge entries
    /// (Schork and Gondzio 2020). Those that leave keep their values.
    pub fn steady_basis(&mut self, simplex: &mut Simplex, monitor: &mut Monitor) -> Result<(), Stop> {
        let greatest = |vector: &SparseVector| vector.entries().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
        for _ in 0..simplex.rows() {
            simplex.ensure_factors(monitor)?;
            simplex.begin_iteration(monitor)?;
            (0..simplex.rows()).for_each(|row| simplex.right.add(row, simplex.rng.f64() - 0.5));
            simplex.lu.ftran(&simplex.right, &mut self.column);
            simplex.right.clear();
            let Some((position, _)) = greatest(&self.column) else { break };
            simplex.lu.btran_leaving(position, &mut self.inverse_row);
            let Some((row, pivot)) = greatest(&self.inverse_row).filter(|entry| entry.1.abs() > GREATEST_INVERSE_ENTRY)
            else {
                break;
            };
            let logical = simplex.problem.structurals() + row;
            simplex.lu.ftran_entering(&simplex.problem.columns, logical, &mut self.column);
            simplex.place_at(simplex.basics.variable[position] as usize, simplex.basics.value[position]);
            simplex.exchange(position, logical, simplex.value[logical], pivot);
            monitor.count_iteration(true);
        }
        Ok(())
    }

    /// The dual push: changes the working cost of the basic variable at `position`, which is on a bound, by `change`.
    /// If a reduced cost would change sign on the way, that variable takes its place, and it keeps the rest of the
    /// change as its own reduced cost. No value moves.
    pub fn push_cost(
        &mut self,
        simplex: &mut Simplex,
        position: usize,
        change: f64,
        monitor: &mut Monitor,
    ) -> Result<(), Stop> {
        simplex.begin_iteration(monitor)?;
        simplex.lu.btran_leaving(position, &mut self.inverse_row);
        monitor.work += ITERATION_COST + simplex.pivot_row.compute(&self.inverse_row);
        self.breakpoints.start(f64::MIN_POSITIVE, simplex.tolerances.dual, change.abs());
        dual::offer_breakpoints(simplex, change.signum(), &mut self.breakpoints);
        let variable = simplex.basics.variable[position] as usize;
        let chosen = self.breakpoints.choose().map(|(chosen, _)| chosen);
        monitor.count_iteration(false);
        let Some(blocking) = chosen.filter(|_| self.breakpoints.limit < change.abs()) else {
            simplex.pivot_row.row().subtract_from(&mut simplex.reduced, change);
            simplex.cost[variable] += change;
            return Ok(());
        };
        let entering = blocking.id;
        if blocking.pivot < LEAST_PIVOT {
            return Ok(());
        }
        let pivot = simplex.pivot_row.entry(entering);
        if !pivots_agree(pivot, simplex.lu.prepare_entering(&simplex.problem.columns, entering), 0) {
            return Ok(());
        }
        if blocking.step <= 0.0 {
            simplex.shift_cost(entering, 0.0);
        }
        let step = simplex.reduced[entering] / pivot;
        simplex.pivot_row.row().subtract_from(&mut simplex.reduced, step);
        simplex.place_at_bound(variable, change < 0.0);
        simplex.cost[variable] += change;
        simplex.reduced[variable] = change - step;
        simplex.exchange(position, entering, simplex.value[entering], pivot);
        Ok(())
    }
}

/// Pushes every superbasic variable, so that the point is a vertex. One that cannot be pushed goes to its nearest
/// bound, or to zero if it is free. The values are then to be computed.
pub fn reach_vertex(simplex: &mut Simplex, monitor: &mut Monitor) -> Result<(), Stop> {
    let mut pushes = Pushes::new(simplex);
    let mut loose: Vec<usize> =
        (0..simplex.problem.variables()).filter(|&variable| simplex.place[variable] == Place::Between).collect();
    let room = |variable: usize| {
        (simplex.value[variable] - simplex.lower[variable]).min(simplex.upper[variable] - simplex.value[variable])
    };
    loose.sort_by(|&a, &b| room(a).total_cmp(&room(b)));
    simplex.ensure_factors(monitor)?;
    simplex.compute_values(monitor);
    for least_pivot in PASS_PIVOTS {
        for variable in std::mem::take(&mut loose) {
            if simplex.place[variable] == Place::Between
                && !pushes.push_value(simplex, variable, least_pivot, monitor)?
            {
                loose.push(variable);
            }
        }
    }
    loose.into_iter().for_each(|variable| simplex.place_at_nearest_bound(variable));
    Ok(())
}
