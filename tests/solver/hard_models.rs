//! Seeded hard models: degenerate, rank-deficient, badly scaled, and on the edge of feasibility.

use fastrand::Rng;
use ips_lp::Sense;

use crate::INF;
use crate::dense::{Column, Dense};

/// A factor lies within this power of 2 either way, so the product of two spans twelve orders of magnitude.
const GREATEST_EXPONENT: i32 = 10;

/// The structure of a matrix, which decides the methods that fit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    /// Whole numbers, with rows and columns rescaled in most models.
    General,
    /// Entries that have magnitudes of their own, which no scaling evens out.
    Uneven,
    Network,
    /// Set partitioning rows, then side constraints.
    Partitioning,
}

fn power(rng: &mut Rng, greatest: i32) -> f64 {
    2_f64.powi(rng.i32(-greatest..=greatest))
}

/// Bounds that hold `value`, and that it mostly lies on. Some are infinite, and some fix it.
fn around(rng: &mut Rng, value: f64, open_share: f64) -> (f64, f64) {
    let mut room = || if rng.f64() < open_share { INF } else { [0.0, 0.0, 1.0, 5.0][rng.usize(..4)] };
    (value - room(), value + room())
}

fn coefficients(rng: &mut Rng, family: Family, rows: usize, density: f64) -> Vec<f64> {
    if family == Family::Network {
        let mut arc = vec![0.0; rows];
        for end in [1.0, -1.0] {
            arc[rng.usize(..rows)] += end * f64::from(rng.f64() < 0.75 + density / 3.0);
        }
        return arc;
    }
    let entry = |row: usize| match (rng.f64() < density, family) {
        (false, _) => 0.0,
        (true, Family::Partitioning) if row <= rows / 2 => 1.0,
        (true, Family::Uneven) if rng.f64() < 0.2 => f64::from(rng.i8(-9..=9)) * power(rng, 2 * GREATEST_EXPONENT),
        (true, _) => f64::from(rng.i8(-9..=9)),
    };
    (0..rows).map(entry).collect()
}

/// A model around a planted point. Some rows are sums of others, and some rows and columns are empty.
fn planted(rng: &mut Rng, family: Family, size: usize) -> Dense {
    let (rows, density) = (rng.usize(1..size), [0.15, 0.4, 0.8][rng.usize(..3)]);
    let sum_count = if family == Family::Network { 0 } else { rng.usize(..=rows / 3) };
    let sums: Vec<(usize, usize)> = (0..sum_count).map(|_| (rng.usize(..rows), rng.usize(..rows))).collect();
    let open_share = [0.0, 0.1, 0.5][rng.usize(..3)];
    let tasks = if family == Family::Partitioning { rows / 2 + 1 } else { 0 };
    let sense = if rng.bool() { Sense::Minimize } else { Sense::Maximize };
    let (mut dense, mut activities) = (Dense { sense, ..Dense::default() }, vec![0.0; rows + sums.len()]);
    let count = rng.usize(1..size + size / 2);
    for column in 0..count {
        let mut coefficients = coefficients(rng, family, rows, density);
        let mut value = if rng.bool() { 0.0 } else { f64::from(rng.i8(-3..=3)) };
        let mut bounds = around(rng, value, open_share);
        if tasks > 0 {
            // A planted duty takes only tasks that are still open, and the last one all of those.
            value = f64::from(value > 0.0 || column == count - 1);
            for task in (0..tasks).filter(|_| value > 0.0) {
                coefficients[task] = (1.0 - activities[task]) * coefficients[task].max(f64::from(column == count - 1));
            }
            bounds = (0.0, [1.0, INF][rng.usize(..2)]);
        }
        for &(first, second) in &sums {
            coefficients.push(coefficients[first] + 2.0 * coefficients[second]);
        }
        activities.iter_mut().zip(&coefficients).for_each(|(activity, entry)| *activity += entry * value);
        dense.columns.push(Column { cost: f64::from(rng.i8(-9..=9)), bounds, coefficients });
    }
    dense.rows = activities.into_iter().map(|activity| around(rng, activity, open_share)).collect();
    dense.rows[..tasks].fill((1.0, 1.0));
    dense
}

/// Moves the bounds of a row other than the first a little, which leaves the model barely feasible or barely not.
fn nudge(rng: &mut Rng, dense: &mut Dense) {
    let (row, shift) = (rng.usize(1..dense.rows.len()), 2_f64.powi(-rng.i32(4..=20)));
    let shift = if rng.bool() { shift } else { -shift };
    dense.rows[row] = (dense.rows[row].0 + shift, dense.rows[row].1 + shift);
}

/// Powers of 2 lose no digit. Other factors leave dependent rows, and planted points, exact only up to rounding.
fn rescale(rng: &mut Rng, dense: &mut Dense) {
    let blur = f64::from(rng.bool());
    let mut factor = || power(rng, GREATEST_EXPONENT) * (1.0 + blur * rng.f64());
    let factors: Vec<f64> = dense.rows.iter().map(|_| factor()).collect();
    dense.rows.iter_mut().zip(&factors).for_each(|(bounds, factor)| *bounds = (bounds.0 * factor, bounds.1 * factor));
    for column in &mut dense.columns {
        let unit = factor();
        column.coefficients.iter_mut().zip(&factors).for_each(|(entry, factor)| *entry *= factor * unit);
        (column.cost, column.bounds) = (column.cost * unit, (column.bounds.0 / unit, column.bounds.1 / unit));
    }
}

pub struct Hard {
    pub family: Family,
    pub dense: Dense,
    /// The model before it was rescaled, which has the same answer.
    pub plain: Dense,
    /// Whether the planted point is still feasible.
    pub has_point: bool,
}

/// Half of the models are small. One in a hundred is middling, with up to 200 rows.
pub fn generate(seed: u64) -> Hard {
    use Family::*;
    let rng = &mut Rng::with_seed(seed);
    let family = [General, General, General, General, General, Uneven, Network, Partitioning][rng.usize(..8)];
    let size = if rng.f64() < 0.01 { 150 } else { [6, 6, 6, 15, 15, 40][rng.usize(..6)] };
    let mut plain = planted(rng, family, size);
    let is_nudged = rng.f64() < 0.4 && plain.rows.len() > 1;
    if is_nudged {
        nudge(rng, &mut plain);
    }
    if rng.f64() < 0.3 {
        plain.columns.iter_mut().for_each(|column| column.cost *= power(rng, 2 * GREATEST_EXPONENT));
    }
    let mut dense = plain.clone();
    if family == General && rng.f64() < 0.6 {
        rescale(rng, &mut dense);
    }
    Hard { family, dense, plain, has_point: !is_nudged }
}

/// The model of that seed, unless it is middling, with some numbers at the ends of what a model may hold.
pub fn with_extremes(seed: u64) -> Option<(Family, Dense)> {
    let (Hard { family, mut dense, .. }, rng) = (generate(seed), &mut Rng::with_seed(seed));
    let keeps_matrix = matches!(family, Family::Network | Family::Partitioning);
    let mut replace = |number: &mut f64| {
        if number.is_finite() && rng.f64() < 0.15 {
            *number = number.signum() * [5e-324, 1e-300, 1e-100, 1e-17, 1e15, 9e19][rng.usize(..6)];
        }
    };
    for column in &mut dense.columns {
        replace(&mut column.cost);
        replace(&mut column.bounds.1);
        column.bounds.0 = column.bounds.0.min(column.bounds.1);
        column.coefficients.iter_mut().filter(|entry| !keeps_matrix && **entry != 0.0).for_each(&mut replace);
    }
    (dense.rows.len() <= 40).then_some((family, dense))
}
