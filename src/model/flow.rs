//! The weighted paths and cycles that a point is the sum of.

/// A weighted path or cycle, from [`Solver::decompose`](crate::Solver::decompose).
///
/// It is elementary: no other one uses only some of its columns and rows. Its rates are scaled so that the greatest
/// magnitude among the columns is 1, and they have the signs of the sum that it is a part of.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flow {
    /// Whether it is a cycle. A path is a part of a point that contributes to the activity of some row.
    pub is_cycle: bool,
    /// Its positive multiplier in the sum.
    pub weight: f64,
    /// The change of the objective per unit of weight.
    pub cost: f64,
    /// The rate of each column that it uses: in a network in the order of travel, and otherwise by index.
    pub columns: Vec<(usize, f64)>,
    /// The rate of each row's activity that it changes.
    pub rows: Vec<(usize, f64)>,
    /// In a network, the rows that it passes, in order; a closed tour ends with its first. Otherwise empty.
    pub nodes: Vec<usize>,
}
