//! The choice of the leaving variable, by dual steepest edge (Forrest and Goldfarb 1992).

use crate::linalg::SparseVector;
use crate::linalg::kernels::{greater, vectorised};
use crate::simplex::Simplex;
use crate::simplex::shortlist::Shortlist;
use crate::simplex::variables::Basics;

/// The recurrence can cancel to nothing or less; a weight is kept above this.
const LEAST_WEIGHT: f64 = 1e-4;

/// Random solves estimate all weights at once. One that is under this share of its estimate is replaced by it.
const PROBES: usize = 8;
const UNDERWEIGHT: f64 = 0.4;

/// Per position, the squared norm of its row of `B^-1`, and its squared violation over that.
#[derive(Clone, Debug)]
pub(super) struct RowPricing {
    pub weights: Vec<f64>,
    pub shortlist: Shortlist,
    /// The work of the solves that only showed a weight to be too small, since the last estimate.
    wasted_work: u64,
}

#[inline(always)]
fn score(violation: f64, weight: f64, tolerance: f64) -> f64 {
    let score = violation * violation / weight;
    if violation > tolerance { score } else { 0.0 }
}

impl RowPricing {
    pub fn new(rows: usize) -> Self {
        Self { weights: vec![1.0; rows], shortlist: Shortlist::new(rows), wasted_work: 0 }
    }

    pub fn rescore_all(&mut self, simplex: &Simplex) {
        score_densely(&simplex.basics, &self.weights, simplex.tolerances.primal, self.shortlist.rewrite());
    }

    #[inline(always)]
    pub fn rescore(&mut self, simplex: &Simplex, position: usize) {
        let violation = simplex.basics.violation(position);
        self.shortlist.set(position, score(violation, self.weights[position], simplex.tolerances.primal));
    }

    /// Follows a solve that took `work` and raised the weight of `position`. Once such solves have cost as much as an
    /// estimate of all the weights, that is made.
    pub fn reject(&mut self, simplex: &mut Simplex, position: usize, work: u64) {
        self.wasted_work += work;
        if self.wasted_work < (PROBES * simplex.recomputation_work() / 2) as u64 {
            return self.rescore(simplex, position);
        }
        self.wasted_work = 0;
        let (mut estimates, mut solved) = (vec![0.0; simplex.rows()], SparseVector::zeros(simplex.rows()));
        for _ in 0..PROBES {
            simplex.draw_signs();
            simplex.lu.ftran(&simplex.right, &mut solved);
            simplex.right.clear();
            solved.entries().for_each(|(position, entry)| estimates[position] += entry * entry / PROBES as f64);
        }
        for (other, (weight, estimate)) in self.weights.iter_mut().zip(estimates).enumerate() {
            if other != position && *weight < UNDERWEIGHT * estimate {
                *weight = estimate;
            }
        }
        self.rescore_all(simplex);
    }

    /// Moves the basic values by `-step * column`.
    pub fn move_values(&mut self, simplex: &mut Simplex, column: &SparseVector, step: f64) {
        if column.is_dense() {
            crate::linalg::kernels::subtract_multiple(&mut simplex.basics.value, column.values(), step);
            self.rescore_all(simplex);
        } else {
            for (position, entry) in column.entries() {
                simplex.basics.value[position] -= step * entry;
                self.rescore(simplex, position);
            }
        }
    }

    /// Updates the weights for a pivot of `column` at `leaving`. `overlaps` is `B^-1` times that row of `B^-1`.
    pub fn update_weights(&mut self, leaving: usize, column: &SparseVector, overlaps: &[f64]) {
        let pivot = column.values()[leaving];
        let new_weight = self.weights[leaving] / (pivot * pivot);
        if column.is_dense() {
            reweigh_densely(&mut self.weights, column.values(), overlaps, new_weight, 2.0 / pivot);
        } else {
            for (position, entry) in column.entries() {
                let weight = &mut self.weights[position];
                *weight = reweigh(*weight, entry, overlaps[position], new_weight, 2.0 / pivot);
            }
        }
        self.weights[leaving] = new_weight.max(LEAST_WEIGHT);
    }
}

#[inline(always)]
fn reweigh(weight: f64, entry: f64, overlap: f64, new_weight: f64, twice_inverse_pivot: f64) -> f64 {
    greater(weight + entry * (entry * new_weight - twice_inverse_pivot * overlap), LEAST_WEIGHT)
}

vectorised! {
    fn reweigh_densely(weights: &mut [f64], column: &[f64], overlaps: &[f64], new_weight: f64, twice_inverse_pivot: f64) {
        for ((weight, &entry), &overlap) in weights.iter_mut().zip(column).zip(overlaps) {
            *weight = reweigh(*weight, entry, overlap, new_weight, twice_inverse_pivot);
        }
    }
}

vectorised! {
    fn score_densely(basics: &Basics, weights: &[f64], tolerance: f64, scores: &mut [f64]) {
        let bounds = basics.lower.iter().zip(&basics.upper);
        for (((target, value), (lower, upper)), &weight) in scores.iter_mut().zip(&basics.value).zip(bounds).zip(weights) {
            *target = score(greater(lower - value, value - upper), weight, tolerance);
        }
    }
}
