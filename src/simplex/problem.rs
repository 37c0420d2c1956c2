//! The one form that every method works on.

use crate::linalg::kernels::{dot, dot_line, subtract_line};
use crate::model::SparseMatrix;

/// Minimise `c'x` subject to `Ax + s = 0`, with bounds on `x` and on the logical variables `s`.
///
/// The variables are numbered together, the logicals last, and `columns` holds `[A I]`.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub rows: usize,
    pub columns: SparseMatrix,
    pub cost: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// The user's objective is `objective_offset + objective_factor * c'x`.
    pub objective_factor: f64,
    pub objective_offset: f64,
}

impl Problem {
    /// A problem with no variables yet. Its structural ones are to be added first, then a logical for each row.
    pub fn with_rows(rows: usize) -> Self {
        Self { rows, objective_factor: 1.0, ..Self::default() }
    }

    pub fn push_variable(
        &mut self,
        entries: impl IntoIterator<Item = (usize, f64)>,
        cost: f64,
        lower: f64,
        upper: f64,
    ) {
        entries.into_iter().for_each(|(row, value)| self.columns.push(row, value));
        self.columns.close_line();
        self.cost.push(cost);
        self.lower.push(lower);
        self.upper.push(upper);
    }

    #[inline]
    pub fn variables(&self) -> usize {
        self.cost.len()
    }

    #[inline]
    pub fn structurals(&self) -> usize {
        self.variables() - self.rows
    }

    #[inline]
    pub fn is_fixed(&self, variable: usize) -> bool {
        self.lower[variable] == self.upper[variable]
    }

    /// The memory of something that takes this many bytes per entry and per variable.
    pub fn bytes(&self, (per_entry, per_variable): (usize, usize)) -> usize {
        per_entry * self.columns.entry_count() + per_variable * self.variables()
    }

    /// `-[A I]x`, which is zero if the point satisfies the rows.
    pub fn residuals(&self, point: &[f64]) -> Vec<f64> {
        let mut residuals = vec![0.0; self.rows];
        for (variable, &value) in point.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            subtract_line(&mut residuals, self.columns.line(variable), value);
        }
        residuals
    }

    /// `c - [A I]'y`.
    pub fn reduced_costs(&self, duals: &[f64]) -> Vec<f64> {
        self.cost
            .iter()
            .enumerate()
            .map(|(variable, cost)| cost - dot_line(self.columns.line(variable), duals))
            .collect()
    }

    /// The user's objective at a point.
    pub fn objective(&self, point: &[f64]) -> f64 {
        self.objective_offset + self.objective_factor * dot(&self.cost, point)
    }
}
