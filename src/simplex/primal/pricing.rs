//! The choice of the entering variable, by Devex (Harris 1973) or projected steepest edge (Forrest and Goldfarb 1992).
//!
//! Both measure an edge in a reference space: the variables that were nonbasic at the last reset, or all of them if
//! the basis was then the logical one. Steepest edge updates that length exactly, for one more BTRAN and one more
//! product with the matrix; Devex estimates it.

use crate::linalg::SparseVector;
use crate::linalg::kernels::{greater, vectorised};
use crate::simplex::pivot_row::Row;
use crate::simplex::shortlist::Shortlist;
use crate::simplex::{Place, Simplex};

/// An edge with no part in the reference space still needs a length.
const LEAST_WEIGHT: f64 = 1e-4;

/// Devex starts a new reference space after this many weights were found `DEVEX_ERROR` times too large.
const MAX_DEVEX_ERRORS: usize = 3;
const DEVEX_ERROR: f64 = 9.0;

/// How edges are weighed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeRule {
    Devex,
    Steepest,
}

/// Per variable, the squared length of its edge, and its squared reduced cost over that.
#[derive(Clone, Debug)]
pub(super) struct ColumnPricing {
    pub rule: EdgeRule,
    pub weights: Vec<f64>,
    pub shortlist: Shortlist,
    /// 1 for a variable of the reference space, else 0; and the same by position.
    reference: Vec<f32>,
    basic_reference: Vec<f64>,
    /// `B^-T` times the entering edge, and each column's product with that.
    overlap: SparseVector,
    overlaps: Vec<f64>,
    devex_errors: usize,
}

/// What a pivot does to every other nonbasic variable.
#[derive(Clone, Copy)]
struct Change {
    inverse_pivot: f64,
    entering_reduced: f64,
    entering_weight: f64,
    entering_reference: f64,
    tolerance: f64,
}

#[inline(always)]
fn score(place: Place, reduced: f64, weight: f64, tolerance: f64) -> f64 {
    let score = reduced * reduced / weight;
    if place.allows(-reduced, tolerance) { score } else { 0.0 }
}

impl Change {
    #[inline(always)]
    fn weight<const STEEPEST: bool>(&self, weight: f64, ratio: f64, overlap: f64, reference: f32) -> f64 {
        if STEEPEST {
            let least = greater(f64::from(reference) + self.entering_reference * ratio * ratio, LEAST_WEIGHT);
            greater(weight + ratio * (ratio * self.entering_weight - 2.0 * overlap), least)
        } else {
            greater(ratio * ratio * self.entering_weight, weight)
        }
    }
}

impl ColumnPricing {
    pub fn new(simplex: &Simplex, rule: EdgeRule) -> Self {
        let (rows, variables) = (simplex.rows(), simplex.problem.variables());
        let mut pricing = Self {
            rule,
            weights: vec![1.0; variables],
            shortlist: Shortlist::new(variables),
            reference: vec![1.0; variables],
            basic_reference: vec![1.0; rows],
            overlap: SparseVector::zeros(rows),
            overlaps: vec![0.0; variables],
            devex_errors: 0,
        };
        let structurals = simplex.problem.structurals();
        if rule == EdgeRule::Steepest && simplex.place[structurals..].iter().all(|&place| place == Place::Basic) {
            for (variable, weight) in pricing.weights.iter_mut().enumerate() {
                *weight += simplex.problem.columns.line(variable).1.iter().map(|value| value * value).sum::<f64>();
            }
        } else {
            pricing.reset(simplex);
        }
        pricing
    }

    /// Takes the nonbasic variables as the reference space.
    pub fn reset(&mut self, simplex: &Simplex) {
        self.weights.fill(1.0);
        self.basic_reference.fill(0.0);
        for (reference, &place) in self.reference.iter_mut().zip(&simplex.place) {
            *reference = f32::from(place != Place::Basic);
        }
        self.devex_errors = 0;
    }

    pub fn rescore_all(&mut self, simplex: &Simplex) {
        score_densely(
            &simplex.place,
            &simplex.reduced,
            &self.weights,
            simplex.tolerances.dual,
            self.shortlist.rewrite(),
        );
    }

    #[inline(always)]
    pub fn rescore(&mut self, simplex: &Simplex, variable: usize) {
        let (place, reduced) = (simplex.place[variable], simplex.reduced[variable]);
        self.shortlist.set(variable, score(place, reduced, self.weights[variable], simplex.tolerances.dual));
    }

    /// Sets a variable's weight from its column, and returns the stored weight over that.
    pub fn measure(&mut self, variable: usize, column: &SparseVector) -> f64 {
        let basic_part: f64 =
            column.entries().map(|(position, entry)| self.basic_reference[position] * entry * entry).sum();
        let weight = (f64::from(self.reference[variable]) + basic_part).max(LEAST_WEIGHT);
        let ratio = std::mem::replace(&mut self.weights[variable], weight) / weight;
        self.devex_errors += usize::from(self.rule == EdgeRule::Devex && ratio > DEVEX_ERROR);
        ratio
    }

    pub fn needs_reset(&self) -> bool {
        self.devex_errors > MAX_DEVEX_ERRORS
    }

    /// Computes the pivot row, with the products that the weights need, and returns the work.
    pub fn compute_row(&mut self, simplex: &mut Simplex, inverse_row: &SparseVector, column: &SparseVector) -> u64 {
        if self.rule == EdgeRule::Devex {
            return simplex.pivot_row.compute(inverse_row);
        }
        simplex.right.assign_product(column, &self.basic_reference);
        simplex.lu.btran(&simplex.right, &mut self.overlap);
        simplex.right.clear();
        simplex.pivot_row.compute_with_products(
            &simplex.problem,
            inverse_row,
            self.overlap.values(),
            &mut self.overlaps,
        )
    }

    /// Updates the reduced costs, weights and scores for a pivot, before the exchange.
    pub fn update(&mut self, simplex: &mut Simplex, position: usize, entering: usize, pivot: f64) {
        let change = Change {
            inverse_pivot: 1.0 / pivot,
            entering_reduced: simplex.reduced[entering],
            entering_weight: self.weights[entering],
            entering_reference: f64::from(self.reference[entering]),
            tolerance: simplex.tolerances.dual,
        };
        match self.rule {
            EdgeRule::Devex => self.apply::<false>(simplex, change),
            EdgeRule::Steepest => self.apply::<true>(simplex, change),
        }
        let leaving = simplex.basics.variable[position] as usize;
        let least = if self.rule == EdgeRule::Devex { 1.0 } else { LEAST_WEIGHT };
        simplex.reduced[leaving] = -change.entering_reduced / pivot;
        self.weights[leaving] = (change.entering_weight / (pivot * pivot)).max(least);
        self.basic_reference[position] = change.entering_reference;
        self.shortlist.set(entering, 0.0);
    }

    fn apply<const STEEPEST: bool>(&mut self, simplex: &mut Simplex, change: Change) {
        match simplex.pivot_row.row() {
            Row::Sparse(row) => {
                for (variable, entry) in row.entries() {
                    let ratio = entry * change.inverse_pivot;
                    let (reduced, weight) = (&mut simplex.reduced[variable], &mut self.weights[variable]);
                    *reduced -= ratio * change.entering_reduced;
                    *weight =
                        change.weight::<STEEPEST>(*weight, ratio, self.overlaps[variable], self.reference[variable]);
                    self.shortlist.set(variable, score(simplex.place[variable], *reduced, *weight, change.tolerance));
                }
            }
            Row::Dense(row) => {
                let (overlaps, reference) = (&self.overlaps, &self.reference);
                let (reduced, scores) = (&mut simplex.reduced, self.shortlist.rewrite());
                apply_densely::<STEEPEST>(
                    change,
                    row,
                    (overlaps, reference, &simplex.place),
                    reduced,
                    &mut self.weights,
                    scores,
                );
            }
        }
    }
}

vectorised! {
    fn apply_densely<const STEEPEST: bool>(
        change: Change,
        row: &[f64],
        (overlaps, reference, places): (&[f64], &[f32], &[Place]),
        reduced: &mut [f64],
        weights: &mut [f64],
        scores: &mut [f64],
    ) {
        let count = row.len();
        let (overlaps, reference, places) = (&overlaps[..count], &reference[..count], &places[..count]);
        let (reduced, weights, scores) = (&mut reduced[..count], &mut weights[..count], &mut scores[..count]);
        for each in 0..count {
            let ratio = row[each] * change.inverse_pivot;
            reduced[each] -= ratio * change.entering_reduced;
            weights[each] = change.weight::<STEEPEST>(weights[each], ratio, overlaps[each], reference[each]);
            scores[each] = score(places[each], reduced[each], weights[each], change.tolerance);
        }
    }
}

vectorised! {
    fn score_densely(places: &[Place], reduced: &[f64], weights: &[f64], tolerance: f64, scores: &mut [f64]) {
        for (((target, &place), &reduced), &weight) in scores.iter_mut().zip(places).zip(reduced).zip(weights) {
            *target = score(place, reduced, weight, tolerance);
        }
    }
}
