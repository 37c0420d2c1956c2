//! The one form that every method works on.

use super::variables::{is_on_bound, room_to_move};
use crate::linalg::kernels::{dot, dot_line, subtract_line};
use crate::linalg::{Idx, PerRow, PerVariable, Row, Variable};
use crate::model::SparseMatrix;

/// Minimise `c'x` subject to `Ax + s = 0`, with bounds on `x` and on the logical variables `s`.
///
/// The variables are numbered together, the logicals last, and `columns` holds `[A I]`.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub rows: usize,
    pub columns: SparseMatrix,
    pub cost: PerVariable<f64>,
    pub lower: PerVariable<f64>,
    pub upper: PerVariable<f64>,
    /// The user's objective is `objective_offset + objective_factor * c'x`.
    pub objective_factor: f64,
    pub objective_offset: f64,
}

impl Problem {
    /// A problem with no variables yet. Its structural ones are to be added first, then a logical for each row.
    pub fn with_rows(rows: usize) -> Self {
        Self { rows, objective_factor: 1.0, ..Self::default() }
    }

    /// The same, with room for this many variables and entries.
    pub fn with_capacity(rows: usize, variables: usize, entries: usize) -> Self {
        let mut problem = Self::with_rows(rows);
        problem.columns.starts.reserve(variables);
        problem.columns.indices.reserve(entries);
        problem.columns.values.reserve(entries);
        [problem.cost, problem.lower, problem.upper] = [(); 3].map(|()| Vec::with_capacity(variables).into());
        problem
    }

    pub fn push_variable(&mut self, entries: impl IntoIterator<Item = (Row, f64)>, cost: f64, lower: f64, upper: f64) {
        entries.into_iter().for_each(|(row, value)| self.columns.push(row.index(), value));
        self.columns.close_line();
        self.cost.push(cost);
        self.lower.push(lower);
        self.upper.push(upper);
    }

    #[inline]
    pub fn variable_count(&self) -> usize {
        self.cost.len()
    }

    #[inline]
    pub fn structural_count(&self) -> usize {
        self.variable_count() - self.rows
    }

    #[inline]
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = Variable> + Clone + use<> {
        self.cost.indices()
    }

    pub fn structurals(&self) -> impl Iterator<Item = Variable> + Clone + use<> {
        Variable::range(self.structural_count())
    }

    pub fn logicals(&self) -> impl Iterator<Item = Variable> + use<> {
        (self.structural_count()..self.variable_count()).map(Variable::new)
    }

    #[inline]
    pub fn logical(&self, row: Row) -> Variable {
        Variable::new(self.structural_count() + row.index())
    }

    /// The row of a logical variable; `None` for a structural one.
    #[inline]
    pub fn row_of(&self, variable: Variable) -> Option<Row> {
        variable.index().checked_sub(self.structural_count()).map(Row::new)
    }

    /// The rows and the values of a column.
    #[inline(always)]
    pub fn column(&self, variable: Variable) -> (&[u32], &[f64]) {
        self.columns.line(variable.index())
    }

    #[inline(always)]
    pub fn entries(&self, variable: Variable) -> impl Iterator<Item = (Row, f64)> + '_ {
        self.columns.entries(variable.index()).map(|(row, value)| (Row::new(row), value))
    }

    #[inline(always)]
    pub fn bounds(&self, variable: Variable) -> (f64, f64) {
        (self.lower[variable], self.upper[variable])
    }

    #[inline]
    pub fn is_fixed(&self, variable: Variable) -> bool {
        self.lower[variable] == self.upper[variable]
    }

    /// Whether `value` is on either bound of the variable.
    #[inline]
    pub fn is_on_a_bound(&self, variable: Variable, value: f64, tolerance: f64) -> bool {
        is_on_bound(value, self.lower[variable], tolerance) || is_on_bound(value, self.upper[variable], tolerance)
    }

    /// Whether the variable can fall from `value`, and whether it can rise.
    #[inline]
    pub fn room_to_move(&self, variable: Variable, value: f64, tolerance: f64) -> (bool, bool) {
        room_to_move(value, self.bounds(variable), tolerance)
    }

    /// The variables that can both fall and rise from `point`.
    pub fn inside_bounds(&self, point: &PerVariable<f64>, tolerance: f64) -> impl Iterator<Item = Variable> {
        self.variables().filter(move |&each| self.room_to_move(each, point[each], tolerance) == (true, true))
    }

    /// The memory of something that takes this many bytes per entry and per variable.
    pub fn bytes(&self, (per_entry, per_variable): (usize, usize)) -> usize {
        per_entry * self.columns.entry_count() + per_variable * self.variable_count()
    }

    /// `-[A I]x`, which is zero if the point satisfies the rows.
    pub fn residuals(&self, point: &[f64]) -> PerRow<f64> {
        let mut residuals = PerRow::filled(0.0, self.rows);
        for (variable, &value) in point.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            subtract_line(&mut residuals, self.columns.line(variable), value);
        }
        residuals
    }

    /// `c - [A I]'y`.
    pub fn reduced_costs(&self, duals: &[f64]) -> PerVariable<f64> {
        self.cost.indexed().map(|(variable, cost)| cost - dot_line(self.column(variable), duals)).collect()
    }

    /// The user's objective at a point.
    pub fn objective(&self, point: &[f64]) -> f64 {
        self.objective_offset + self.objective_factor * dot(&self.cost, point)
    }
}
