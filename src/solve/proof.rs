//! The check of each answer, on the original model and with no data of the method that found it.

use crate::linalg::kernels::subtract_line;
use crate::model::{Basis, BasisStatus, Model, Residuals};

/// The relative violation of a bound or of a price's sign that an answer may have.
pub(super) const TOLERANCE: f64 = 5e-7;

/// Allowed on top, per unit of the magnitudes that a sum cancels.
const ROUNDING: f64 = 5e-12;

/// With a ray scaled to a largest entry of 1, a product with it counts as zero under this, or under this share of
/// the line's largest coefficient if that is less than 1.
const FARKAS_ZERO: f64 = 5e-10;
const UNBOUNDED_ZERO: f64 = 5e-8;

/// A ray's gain must exceed this share of the terms that it sums, or it may be rounding alone.
const LEAST_GAIN: f64 = 1e-14;

/// `Ax`.
pub(super) fn activities(model: &Model, values: &[f64]) -> Vec<f64> {
    let mut activities = vec![0.0; model.row_count()];
    for (column, &value) in values.iter().enumerate().filter(|&(_, &value)| value != 0.0) {
        subtract_line(&mut activities, model.matrix.line(column), -value);
    }
    activities
}

/// The lower and upper bound of each column, then of each row.
fn bounds(model: &Model) -> impl Iterator<Item = (f64, f64)> + '_ {
    let lower = model.column_lower.iter().chain(&model.row_lower).copied();
    lower.zip(model.column_upper.iter().chain(&model.row_upper).copied())
}

/// Whether some column or row has bounds that no number meets.
pub(super) fn bounds_cross(model: &Model) -> bool {
    bounds(model).any(|(lower, upper)| lower > upper || lower == f64::INFINITY || upper == f64::NEG_INFINITY)
}

/// The greater one, and infinity if `new` is NaN.
fn worse(worst: f64, new: f64) -> f64 {
    if new.is_nan() { f64::INFINITY } else { worst.max(new) }
}

/// A point with the activities of its rows, and the sizes that their errors are measured against.
pub(super) struct Levels<'a> {
    model: &'a Model,
    values: &'a [f64],
    /// Per row, its activity and the sum of the magnitudes of its terms.
    rows: Vec<(f64, f64)>,
    /// The worst relative violation of a bound.
    pub violation: f64,
}

impl<'a> Levels<'a> {
    pub fn new(model: &'a Model, values: &'a [f64]) -> Self {
        let mut rows = vec![(0.0, 0.0); model.row_count()];
        for (column, &value) in values.iter().enumerate().filter(|&(_, &value)| value != 0.0) {
            for (row, entry) in model.matrix.entries(column) {
                let (activity, magnitude) = &mut rows[row];
                *activity += entry * value;
                *magnitude += (entry * value).abs();
            }
        }
        let levels = Self { model, values, rows, violation: 0.0 };
        let violation =
            |((level, scale), (lower, upper)): ((f64, f64), (f64, f64))| (lower - level).max(level - upper) / scale;
        Self { violation: levels.with_scales().zip(bounds(model)).map(violation).fold(0.0, worse), ..levels }
    }

    pub fn activities(&self) -> Vec<f64> {
        self.rows.iter().map(|&(activity, _)| activity).collect()
    }

    /// Each column's value and then each row's activity, with its scale.
    fn with_scales(&self) -> impl Iterator<Item = (f64, f64)> + '_ {
        let levels = self.values.iter().map(|&value| (value, 0.0)).chain(self.rows.iter().copied());
        levels.map(|(level, magnitude)| (level, 1.0 + level.abs() + ROUNDING / TOLERANCE * magnitude))
    }

    /// The residuals of the point with its prices and basis. A nonbasic entry off its bound counts as a primal
    /// violation, and a basic entry's price as a dual one.
    pub fn residuals(&self, reduced_costs: &[f64], duals: &[f64], basis: &Basis) -> Residuals {
        let model = self.model;
        let entries = self.with_scales().zip(bounds(model)).zip(basis.columns.iter().chain(&basis.rows));
        let (mut primal, mut dual, mut gap) = (self.violation, 0.0, 0.0);
        for (index, ((((level, scale), (lower, upper)), &status), price)) in
            entries.zip(reduced_costs.iter().chain(duals)).enumerate()
        {
            let price = model.sense.sign() * price;
            let (offset, wrong_price) = match status {
                BasisStatus::Lower => (level - lower, -price),
                BasisStatus::Upper => (level - upper, price),
                BasisStatus::Basic | BasisStatus::Free => (0.0, price.abs()),
            };
            primal = worse(primal, offset.abs() / scale);
            // A price's whole scale costs a pass over the column, so it is found only where it can matter.
            let least_scale = 1.0 + model.costs.get(index).map_or(0.0, |cost| cost.abs());
            if (lower < upper || status == BasisStatus::Basic)
                && (wrong_price / least_scale > dual || wrong_price.is_nan())
            {
                let terms = (index < self.values.len()).then(|| model.matrix.entries(index)).into_iter().flatten();
                let cancelled: f64 = terms.map(|(row, entry)| (entry * duals[row]).abs()).sum();
                dual = worse(dual, wrong_price / (least_scale + ROUNDING / TOLERANCE * cancelled));
            }
            gap += price * if status == BasisStatus::Basic { level } else { offset };
        }
        Residuals { primal, dual, gap: gap.abs() / (1.0 + objective(model, self.values).abs()) }
    }
}

pub(super) fn objective(model: &Model, values: &[f64]) -> f64 {
    model.constant + model.costs.iter().zip(values).map(|(cost, value)| cost * value).sum::<f64>()
}

fn normalised(ray: &[f64]) -> Option<Vec<f64>> {
    let greatest = ray.iter().fold(0.0, |greatest, entry| worse(greatest, entry.abs()));
    (greatest > 0.0 && greatest.is_finite()).then(|| ray.iter().map(|entry| entry / greatest + 0.0).collect())
}

/// The multipliers `y`, scaled and signed so that `y'r - (A'y)'x` is positive for all `x` and `r` within the column
/// and row bounds, although it is zero for `r = Ax`. `None` if neither sign does that.
pub(super) fn farkas_ray(model: &Model, ray: &[f64]) -> Option<Vec<f64>> {
    let ray = normalised(ray)?;
    [1.0, -1.0].into_iter().find_map(|sign| {
        let row_bounds = model.row_lower.iter().zip(&model.row_upper);
        let usable = |(&entry, (lower, upper)): (&f64, (&f64, &f64))| {
            let bound = if sign * entry > 0.0 { lower } else { upper };
            if bound.is_finite() { sign * entry + 0.0 } else { 0.0 }
        };
        let ray = normalised(&ray.iter().zip(row_bounds).map(usable).collect::<Vec<_>>())?;
        let column_weights = (0..model.column_count()).map(|column| {
            let add =
                |(sum, top): (f64, f64), (row, entry): (usize, f64)| (sum - entry * ray[row], top.max(entry.abs()));
            let (weight, top) = model.matrix.entries(column).fold((0.0, 0.0), add);
            (weight, FARKAS_ZERO * top.min(1.0))
        });
        let (mut least, mut magnitude) = (0.0, 0.0);
        for ((weight, zero), (lower, upper)) in
            column_weights.chain(ray.iter().map(|&entry| (entry, 0.0))).zip(bounds(model))
        {
            let bound = if weight > 0.0 { lower } else { upper };
            if bound.is_finite() {
                least += weight * bound;
                magnitude += (weight * bound).abs();
            } else if weight.abs() > zero {
                return None;
            }
        }
        (least > LEAST_GAIN * magnitude).then_some(ray)
    })
}

/// The ray, scaled to a largest entry of 1, if it improves the objective and no bound blocks it.
pub(super) fn unbounded_ray(model: &Model, ray: &[f64]) -> Option<Vec<f64>> {
    let blocked = |rate: f64, (lower, upper): (f64, f64)| (if rate > 0.0 { upper } else { lower }).is_finite();
    let open: Vec<f64> =
        ray.iter().zip(bounds(model)).map(|(&rate, bounds)| if blocked(rate, bounds) { 0.0 } else { rate }).collect();
    let ray = normalised(&open)?;
    let mut tops = vec![0.0_f64; model.row_count()];
    for (&row, entry) in model.matrix.indices.iter().zip(&model.matrix.values) {
        tops[row as usize] = tops[row as usize].max(entry.abs());
    }
    let mut rows = activities(model, &ray).into_iter().zip(tops).zip(bounds(model).skip(ray.len()));
    let is_open =
        rows.all(|((rate, top), bounds)| rate.abs() <= UNBOUNDED_ZERO * top.min(1.0) || !blocked(rate, bounds));
    let terms = || model.costs.iter().zip(&ray).map(|(cost, rate)| model.sense.sign() * cost * rate);
    (is_open && terms().sum::<f64>() < -LEAST_GAIN * terms().map(f64::abs).sum::<f64>()).then_some(ray)
}
