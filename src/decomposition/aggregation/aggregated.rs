//! The aggregated problem (thesis 3.6.3): one row for each cluster, and the compatible columns.

use super::clusters::{Breaks, Clusters, END};
use crate::linalg::kernels::subtract_line;
use crate::model::{Monitor, Stop};
use crate::simplex::{CostShare, EdgeRule, Place, Primal, Problem, Simplex, Verdict, solve_primal};

pub(super) struct Aggregated {
    simplex: Simplex,
    /// The whole problem's number of each variable here.
    variables: Vec<u32>,
}

impl Aggregated {
    /// The problem at the whole one's point, with as much of its basis as is compatible.
    pub fn new(whole: &Simplex, clusters: &Clusters, breaks: &[Breaks], monitor: &mut Monitor) -> Self {
        let (structurals, columns) = (whole.problem.structurals(), &whole.problem.columns);
        let mut row_numbers = vec![END; whole.rows()];
        clusters.first_rows().zip(0..).for_each(|(row, number)| row_numbers[row] = number);
        let compatible = (0..structurals).filter(|&column| breaks[column].rank == 0);
        let variables: Vec<u32> =
            compatible.chain(clusters.first_rows().map(|row| structurals + row)).map(|each| each as u32).collect();

        let (whole_point, mut problem) = (whole.point(), Problem::with_rows(clusters.count()));
        let (mut point, mut basis) = (Vec::with_capacity(variables.len()), Vec::new());
        for (number, variable) in variables.iter().map(|&variable| variable as usize).enumerate() {
            let kept = columns.entries(variable).filter(|&(row, _)| row_numbers[row] != END);
            problem.push_variable(
                kept.map(|(row, entry)| (row_numbers[row] as usize, entry)),
                whole.problem.cost[variable],
                whole.problem.lower[variable],
                whole.problem.upper[variable],
            );
            point.push(whole_point[variable]);
            if whole.place[variable] == Place::Basic {
                basis.push(number as u32);
            }
        }
        (problem.objective_factor, problem.objective_offset) =
            (whole.problem.objective_factor, whole.problem.objective_offset);
        let mut simplex = whole.subproblem(problem, monitor);
        simplex.set_point(basis, &point);
        Self { simplex, variables }
    }

    /// Its rows and its columns.
    pub fn size(&self) -> (usize, usize) {
        (self.simplex.rows(), self.simplex.problem.structurals())
    }

    /// Runs the primal simplex. If it is infeasible, the multipliers are the duals for `cost_share` of the costs.
    pub fn solve(&mut self, cost_share: CostShare, monitor: &mut Monitor) -> Result<Verdict, Stop> {
        let primal = Primal::new(&self.simplex, EdgeRule::Steepest).with_cost_share(cost_share.frozen());
        let mut verdict = solve_primal(&mut self.simplex, primal, monitor);
        self.simplex.restore_bounds();
        if self.simplex.has_factors() && verdict != Ok(Verdict::Optimal) {
            self.simplex.compute_values(monitor);
        }
        if let Ok(Verdict::Unbounded(rates)) = &mut verdict {
            rates.truncate(self.simplex.problem.structurals());
        }
        verdict
    }

    /// The dual of each cluster, after an optimum.
    pub fn duals(&self) -> Vec<f64> {
        self.simplex.duals.values().to_vec()
    }

    /// The whole problem's vector with these values of the compatible columns, and the logicals that go with them.
    pub fn expand(&self, whole: &Problem, values: &[f64]) -> Vec<f64> {
        let mut expanded = vec![0.0; whole.variables()];
        let (structurals, logicals) = expanded.split_at_mut(whole.structurals());
        for (&column, &value) in self.variables[..self.size().1].iter().zip(values).filter(|(_, value)| **value != 0.0)
        {
            structurals[column as usize] = value;
            subtract_line(logicals, whole.columns.line(column as usize), value);
        }
        expanded
    }

    /// Gives the whole problem this point, and this basis with the logicals of the rows that were left out.
    pub fn lift(&self, whole: &mut Simplex, clusters: &Clusters) {
        let (structurals, ours) = (whole.problem.structurals(), self.simplex.point());
        let mut point = self.expand(&whole.problem, &ours);
        self.variables.iter().zip(ours).for_each(|(&variable, value)| point[variable as usize] = value);
        let left_out = (0..whole.rows()).filter(|&row| clusters.before[row] != END);
        let basis = self.simplex.basics.variable.iter().map(|&number| self.variables[number as usize]);
        whole.set_point(basis.chain(left_out.map(|row| (structurals + row) as u32)).collect(), &point);
    }
}
