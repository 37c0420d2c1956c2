//! The decomposition theorems (thesis, chapter 4).
//!
//! With the activities of its rows as further variables, any vector of column values solves a homogeneous system. It is
//! thus a sum of extreme rays of the cone with its own signs. They are peeled off one by one, each until a variable is
//! used up, so they are independent, and no more than the nonzero columns: within the counts of Theorems 7, 8 and 9.

mod linear_program;
mod network;

pub use linear_program::rays_of_point;
pub use network::rays_of_circulation;

/// An extreme ray, and its multiplier in the sum.
pub struct Ray {
    pub weight: f64,
    /// Its nonzero rates, by variable: the columns, and then the rows.
    pub rates: Vec<(usize, f64)>,
    /// As in [`Flow::nodes`](crate::Flow::nodes).
    pub nodes: Vec<usize>,
}

/// A variable is used up once less than this share of it is left, which is rounding.
const ROUNDING_SHARE: f64 = 1e-13;

/// What the rays so far have left of a vector.
struct Remainder<'a> {
    total: &'a [f64],
    left: Vec<f64>,
}

impl<'a> Remainder<'a> {
    fn new(total: &'a [f64]) -> Self {
        Self { total, left: total.to_vec() }
    }

    /// Takes off as much of a ray as it holds, and returns that weight. The rates have the signs of the vector.
    fn peel(&mut self, rates: &[(usize, f64)]) -> f64 {
        let weight = rates.iter().map(|&(variable, rate)| self.left[variable] / rate).fold(f64::INFINITY, f64::min);
        for &(variable, rate) in rates {
            let left = self.left[variable] - weight * rate;
            self.left[variable] = if left / self.total[variable] > ROUNDING_SHARE { left } else { 0.0 };
        }
        weight
    }
}
