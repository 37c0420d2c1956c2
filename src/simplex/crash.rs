//! A triangular crash basis (Bixby 1992): structural variables in place of the logicals of equations, which would
//! otherwise take a pivot each to leave.

use super::{Place, Simplex};

/// A pivot must reach this share of its column's largest entry.
const PIVOT_SHARE: f64 = 0.5;

impl Simplex {
    /// Whether this is the basis of all logicals, with no variable placed between its bounds.
    pub fn is_cold(&self) -> bool {
        self.is_vertex() && self.place[self.problem.structurals()..].iter().all(|&place| place == Place::Basic)
    }

    /// Whether each nonbasic variable is at a bound, or else at zero.
    pub fn is_vertex(&self) -> bool {
        self.place.iter().zip(&self.value).all(|(&place, &value)| place != Place::Between || value == 0.0)
    }

    /// Improves on a cold basis that is infeasible. Columns with fewer bounds and fewer entries are preferred.
    pub fn crash(&mut self) {
        let problem = &self.problem;
        let (structurals, columns) = (problem.structurals(), &problem.columns);
        let mut is_open: Vec<bool> = (structurals..problem.variables()).map(|each| problem.is_fixed(each)).collect();
        let bounds =
            |each: usize| u8::from(problem.lower[each].is_finite()) + u8::from(problem.upper[each].is_finite());
        let mut candidates: Vec<usize> = (0..structurals).filter(|&each| !problem.is_fixed(each)).collect();
        candidates.sort_by_key(|&each| (bounds(each), columns.span(each).len()));
        let mut basis = self.basics.variable.clone();
        for column in candidates {
            let greatest = columns.entries(column).fold(0.0, |greatest: f64, (_, value)| greatest.max(value.abs()));
            let fits = |&(row, value): &(usize, f64)| is_open[row] && value.abs() >= PIVOT_SHARE * greatest;
            if let Some((row, _)) = columns.entries(column).find(fits) {
                basis[row] = column as u32;
                columns.entries(column).for_each(|(row, _)| is_open[row] = false);
            }
        }
        self.set_basis(basis);
    }
}
