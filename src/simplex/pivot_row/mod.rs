//! The pivot row: a row of `B^-1` times the matrix, by row or by column, whichever touches fewer entries.

mod by_row;

use super::{Place, Problem};
use crate::linalg::kernels::{dot_line, subtract_line};
use crate::linalg::{Sliced, SparseVector};
use crate::model::{Monitor, Stop};
use by_row::ByRow;

/// Indices are tracked while the rows hold fewer entries than this share of the variables.
const TRACKED_SHARE: f64 = 0.25;

/// Starting on a row costs about as much as this many of its entries.
const ROW_COST: usize = 6;

/// A product with one column, picked out of the matrix, costs this many times its share of a packed pass.
const PICKED_COLUMN_COST: usize = 6;

/// A computed row. The entries of basic and of fixed variables have no meaning.
pub enum Row<'a> {
    Sparse(&'a SparseVector),
    Dense(&'a [f64]),
}

#[derive(Clone, Debug)]
pub struct PivotRow {
    by_row: ByRow,
    /// Without the fixed variables, which never enter the basis.
    by_column: Sliced,
    sparse: SparseVector,
    dense: Vec<f64>,
    is_dense: bool,
    knows_basis: bool,
}

impl PivotRow {
    pub fn new(problem: &Problem) -> Self {
        let movable = (0..problem.variables()).filter(|&variable| !problem.is_fixed(variable));
        Self {
            by_row: ByRow::default(),
            by_column: Sliced::new(&problem.columns, problem.rows, movable),
            sparse: SparseVector::zeros(problem.variables()),
            dense: vec![0.0; problem.variables()],
            is_dense: false,
            knows_basis: false,
        }
    }

    pub fn forget_basis(&mut self) {
        self.knows_basis = false;
    }

    /// Must come before a row is computed.
    #[inline]
    pub fn follow_basis(&mut self, problem: &Problem, place: &[Place], monitor: &mut Monitor) -> Result<(), Stop> {
        if !self.knows_basis {
            self.by_row.rebuild(problem, place, monitor)?;
            self.knows_basis = true;
        }
        Ok(())
    }

    #[inline]
    pub fn exchange(&mut self, problem: &Problem, entering: usize, leaving: usize) {
        self.by_row.reclassify(problem, entering, true);
        self.by_row.reclassify(problem, leaving, false);
    }

    #[inline]
    pub fn row(&self) -> Row<'_> {
        if self.is_dense { Row::Dense(&self.dense) } else { Row::Sparse(&self.sparse) }
    }

    #[inline]
    pub fn entry(&self, variable: usize) -> f64 {
        if self.is_dense { self.dense[variable] } else { self.sparse.values()[variable] }
    }

    /// The product of every column, fixed ones too, with a dense vector.
    pub fn all_products(&mut self, problem: &Problem, operand: &[f64], products: &mut [f64]) {
        self.by_column.multiply(operand, products);
        for variable in (0..problem.variables()).filter(|&variable| problem.is_fixed(variable)) {
            products[variable] = dot_line(problem.columns.line(variable), operand);
        }
    }

    fn entries_by_row(&self, multipliers: &SparseVector) -> usize {
        multipliers.indices().iter().map(|&row| self.by_row.nonbasic_count(row as usize)).sum()
    }

    fn compute_sparse(&mut self, multipliers: &SparseVector) {
        self.is_dense = false;
        self.sparse.clear();
        for (row, multiplier) in multipliers.entries() {
            self.sparse.add_line(self.by_row.nonbasic_line(row), multiplier);
        }
    }

    /// Computes `multipliers' A`, and returns the work of that and of a few passes over the result.
    pub fn compute(&mut self, multipliers: &SparseVector) -> u64 {
        let entries = self.entries_by_row(multipliers);
        let by_row = entries + ROW_COST * multipliers.count();
        if (entries as f64) < TRACKED_SHARE * self.dense.len() as f64 {
            self.compute_sparse(multipliers);
            return (2 * by_row + 4 * self.sparse.count()) as u64;
        }
        self.is_dense = true;
        if by_row < self.by_column.work() {
            self.dense.fill(0.0);
            for (row, multiplier) in multipliers.entries() {
                subtract_line(&mut self.dense, self.by_row.nonbasic_line(row), -multiplier);
            }
        } else {
            self.by_column.multiply(multipliers.values(), &mut self.dense);
        }
        (by_row.min(self.by_column.work()) + self.dense.len()) as u64
    }

    /// As [`Self::compute`], and also each column's product with `second` wherever the row has an entry.
    pub fn compute_with_products(
        &mut self,
        problem: &Problem,
        multipliers: &SparseVector,
        second: &[f64],
        products: &mut [f64],
    ) -> u64 {
        let entries = self.entries_by_row(multipliers);
        let by_column = self.by_column.work() + self.dense.len();
        let by_row = 2 * entries + ROW_COST * multipliers.count();
        let picked = PICKED_COLUMN_COST * entries * by_column / self.dense.len();
        if by_row + picked > by_column {
            self.is_dense = true;
            self.by_column.multiply_pair([multipliers.values(), second], [&mut self.dense, products]);
            return (by_column + self.dense.len()) as u64;
        }
        self.compute_sparse(multipliers);
        for &variable in self.sparse.indices() {
            products[variable as usize] = dot_line(problem.columns.line(variable as usize), second);
        }
        (by_row + picked) as u64
    }
}

impl Row<'_> {
    /// `target -= factor * row`.
    pub fn subtract_from(&self, target: &mut [f64], factor: f64) {
        match self {
            Self::Sparse(row) => row.entries().for_each(|(variable, entry)| target[variable] -= factor * entry),
            Self::Dense(row) => crate::linalg::kernels::subtract_multiple(target, row, factor),
        }
    }
}
