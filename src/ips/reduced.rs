//! The reduced problem (Omer et al., RED): the independent rows, and the columns of the subspace and compatible ones.

use super::partition::{Subspace, is_degenerate};
use super::restricted_phase_one::independent_rows;
use crate::linalg::Lu;
use crate::model::{Monitor, Stop};
use crate::simplex::{CostShare, Dual, EdgeRule, Place, Primal, Problem, Simplex, Verdict};

/// It is to be rebuilt once this share of its basis is degenerate and this share has changed (Omer et al., 3.4).
const DEGENERATE_SHARE: f64 = 0.1;
const CHANGED_SHARE: f64 = 0.3;

/// A dropped row that moves by more than this many tolerances shows that some column was not compatible.
const DROPPED_ROW_TOLERANCES: f64 = 10.0;

/// How the solve of a reduced problem ended.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum End {
    Optimal,
    /// It has become degenerate, and a smaller one will do.
    Outgrown,
    Unbounded,
}

pub(super) struct Reduced {
    pub simplex: Simplex,
    /// The whole problem's number of each variable here but the artificial ones; the first basis comes first.
    variables: Vec<u32>,
}

impl Reduced {
    /// The other variables keep their values, which is the constant that each row's fixed logical takes.
    pub fn new(whole: &Simplex, subspace: &Subspace, compatible: &[u32], lu: &mut Lu, monitor: &mut Monitor) -> Result<Self, Stop> {
        let mut variables: Vec<u32> = subspace.positions(true).map(|position| whole.basics.variable[position]).collect();
        let basis = (0..variables.len() as u32).collect();
        let is_kept = independent_rows(&whole.problem, &variables, lu, monitor)?;
        variables.extend_from_slice(compatible);
        let mut rows = 0;
        let row_numbers: Vec<Option<usize>> = is_kept.iter().map(|&kept| kept.then(|| (rows, rows += 1).0)).collect();

        let whole_point = whole.point();
        let mut problem = Problem::with_rows(rows);
        let mut point = Vec::with_capacity(variables.len() + rows);
        let mut constants = vec![0.0; rows];
        for variable in variables.iter().map(|&variable| variable as usize) {
            let value = whole_point[variable];
            let entries = whole.problem.columns.entries(variable).filter_map(|(row, entry)| Some((row_numbers[row]?, entry)));
            let entries = entries.inspect(|&(row, entry)| constants[row] -= entry * value);
            problem.push_variable(entries, whole.problem.cost[variable], whole.problem.lower[variable], whole.problem.upper[variable]);
            point.push(value);
        }
        for (row, &constant) in constants.iter().enumerate() {
            problem.push_variable([(row, 1.0)], 0.0, constant, constant);
            point.push(constant);
        }
        problem.objective_factor = whole.problem.objective_factor;
        problem.objective_offset = whole.problem.objective(&whole_point) - problem.objective(&point);
        let mut simplex = whole.subproblem(problem, monitor);
        simplex.set_point(basis, &point);
        Ok(Self { simplex, variables })
    }

    /// Its rows and its columns, the artificial ones not counted.
    pub fn size(&self) -> (usize, usize) {
        (self.simplex.rows(), self.variables.len())
    }

    /// Runs the primal simplex, `pivots` at a time, and ends at a point within the true bounds if it had reached one.
    pub fn solve(&mut self, cost_share: CostShare, pivots: u64, monitor: &mut Monitor) -> Result<End, Stop> {
        self.simplex.ensure_factors(monitor)?;
        let mut primal = Primal::new(&self.simplex, EdgeRule::Steepest).with_cost_share(cost_share.frozen());
        if crate::tune!("PE", 0.0) > 0.0 { primal = primal.with_positive_edge(&self.simplex); }
        primal.measure_edges(&mut self.simplex, monitor);
        let slice = (crate::tune!("RS", 0.1) * self.simplex.rows() as f64).max(crate::tune!("RM", 50.0)) as u64;
        let first_pivot = monitor.progress.iterations;
        let mut next_check = first_pivot + pivots;
        let mut verdict = primal.run(&mut self.simplex, 0, monitor)?;
        let mut slices = 0.0;
        let mut gained = 0.0;
        let end = loop {
            let before = primal.gain;
            let was_infeasible = primal.is_in_phase_one();
            verdict = verdict.or(primal.resume(&mut self.simplex, slice, monitor)?);
            match verdict {
                Some(Verdict::Optimal | Verdict::Infeasible(_)) => break End::Optimal,
                Some(Verdict::Unbounded(_)) => break End::Unbounded,
                None => {}
            }
            let gain = primal.gain - before;
            gained += gain;
            slices += 1.0;
            if was_infeasible != primal.is_in_phase_one() { gained = 0.0; slices = 0.0; }
            if gain * slices < crate::tune!("RT", 0.0) * gained { break if crate::tune!("TO", 0.0) > 0.0 && self.is_outgrown() { End::Outgrown } else { End::Optimal }; }
            if monitor.progress.iterations >= next_check {
                next_check += pivots;
                if self.is_outgrown() { break if crate::tune!("SK", 1.0) > 0.0 { End::Outgrown } else { End::Optimal }; }
            }
        };
        let simplex = &mut self.simplex;
        let was_feasible = simplex.is_primal_feasible();
        simplex.restore_bounds();
        simplex.ensure_factors(monitor)?;
        simplex.compute_values(monitor);
        if was_feasible && !simplex.is_primal_feasible() {
            Dual::new(simplex).run(simplex, u64::MAX, monitor)?;
        }
        Ok(end)
    }

    fn is_outgrown(&self) -> bool {
        let simplex = &self.simplex;
        let (rows, basics) = (simplex.rows(), &simplex.basics);
        let is_free = |&position: &usize| !simplex.is_nearly_degenerate(position);
        let free = (0..rows).filter(is_free).count();
        let unchanged = (0..rows).filter(is_free).filter(|&position| (basics.variable[position] as usize) < rows).count();
        free as f64 <= (1.0 - DEGENERATE_SHARE) * rows as f64 && unchanged as f64 <= (1.0 - CHANGED_SHARE) * rows as f64
    }

    /// Gives the whole problem this point, and this basis in place of the subspace's. Returns false, and changes
    /// nothing, if the point breaks a dropped row.
    pub fn lift(&self, whole: &mut Simplex, subspace: &Subspace) -> bool {
        let (mut point, reached) = (whole.point(), self.simplex.point());
        let (mut drift, mut magnitude) = (vec![0.0; whole.rows()], vec![1.0; whole.rows()]);
        for (&variable, &value) in self.variables.iter().zip(&reached) {
            let change = value - std::mem::replace(&mut point[variable as usize], value);
            if change != 0.0 {
                for (row, entry) in whole.problem.columns.entries(variable as usize) {
                    drift[row] += entry * change;
                    magnitude[row] += 1e-5 * (entry * change).abs();
                }
            }
        }
        let allowed = DROPPED_ROW_TOLERANCES * whole.tolerances.primal;
        if !drift.iter().zip(&magnitude).all(|(drift, magnitude)| drift.abs() <= allowed * magnitude) {
            return false;
        }
        let mut basis = whole.basics.variable.clone();
        let mut ours = self.simplex.basics.variable.iter().filter_map(|&variable| self.variables.get(variable as usize));
        subspace.positions(true).for_each(|position| basis[position] = ours.next().copied().unwrap_or(u32::MAX));
        basis.retain(|&variable| variable != u32::MAX);
        whole.set_point(basis, &point);
        let _ = (is_degenerate, Place::Basic);
        true
    }
}
