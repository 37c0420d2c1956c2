//! Scaling by powers of two, which loses no digit, and the step from a model to the engine's form.

use crate::model::{Model, Monitor, Stop};
use crate::simplex::Problem;

/// A matrix whose entries all lie in this range is left as it is.
const WELL_SCALED: std::ops::RangeInclusive<f64> = 0.2..=5.0;

/// Passes of geometric scaling; later ones change little.
const GEOMETRIC_PASSES: usize = 2;

/// The greatest cost is brought into this range, where the absolute dual tolerance has a meaning.
const LEAST_TOP_COST: f64 = 1.0;
const GREATEST_TOP_COST: f64 = 1e7;

/// No factor is further from 1 than two to this power, so that scaled data stays far from overflow.
const MAX_EXPONENT: f64 = 100.0;

/// The engine's matrix is `rows * A * columns`, and its costs `cost * c * columns`.
#[derive(Clone, Debug)]
pub struct Scaling {
    rows: Vec<f64>,
    columns: Vec<f64>,
    /// Negative for a maximisation.
    cost: f64,
}

fn power_of_two_near(factor: f64) -> f64 {
    factor.log2().round().clamp(-MAX_EXPONENT, MAX_EXPONENT).exp2()
}

impl Scaling {
    /// Leaves the numbers as they are.
    pub fn none(model: &Model) -> Self {
        Self { rows: vec![1.0; model.row_count()], columns: vec![1.0; model.column_count()], cost: model.sense.sign() }
    }

    /// Geometric scaling, then equilibration of the rows and the columns.
    pub fn new(model: &Model, monitor: &mut Monitor) -> Result<Self, Stop> {
        let mut scaling = Self::none(model);
        if !model.matrix.values.iter().all(|value| WELL_SCALED.contains(&value.abs())) {
            scaling.balance(model, monitor)?;
        }
        let top =
            model.costs.iter().zip(&scaling.columns).fold(0.0, |top: f64, (cost, factor)| top.max(cost.abs() * factor));
        if top > 0.0 {
            scaling.cost *= power_of_two_near(top.clamp(LEAST_TOP_COST, GREATEST_TOP_COST) / top);
        }
        Ok(scaling)
    }

    fn balance(&mut self, model: &Model, monitor: &mut Monitor) -> Result<(), Stop> {
        const EMPTY: (f64, f64) = (f64::INFINITY, 0.0);
        let widen = |(least, greatest): (f64, f64), size: f64| (least.min(size), greatest.max(size));
        let centre =
            |(least, greatest): (f64, f64)| if greatest > 0.0 { 1.0 / (least.sqrt() * greatest.sqrt()) } else { 1.0 };
        let equilibrate =
            |(_, greatest): (f64, f64)| if greatest > 0.0 { power_of_two_near(1.0 / greatest) } else { 1.0 };
        let column_range = |column: usize, rows: &[f64]| {
            model.matrix.entries(column).fold(EMPTY, |range, (row, value)| widen(range, value.abs() * rows[row]))
        };
        let mut ranges = vec![EMPTY; self.rows.len()];
        for pass in 1..=GEOMETRIC_PASSES {
            ranges.fill(EMPTY);
            for column in 0..self.columns.len() {
                monitor.check_clock_at(column)?;
                let factor = centre(column_range(column, &self.rows));
                for (row, value) in model.matrix.entries(column) {
                    ranges[row] = widen(ranges[row], value.abs() * factor);
                }
            }
            for (factor, &range) in self.rows.iter_mut().zip(&ranges) {
                *factor = if pass < GEOMETRIC_PASSES { centre(range) } else { equilibrate(range) };
            }
        }
        for (column, factor) in self.columns.iter_mut().enumerate() {
            monitor.check_clock_at(column)?;
            *factor = equilibrate(column_range(column, &self.rows));
        }
        Ok(())
    }

    /// The scaled model in the engine's form. A row's logical is its activity with the sign turned.
    pub fn problem(&self, model: &Model, monitor: &mut Monitor) -> Result<Problem, Stop> {
        let mut problem = Problem::with_rows(model.row_count());
        problem.objective_factor = 1.0 / self.cost;
        problem.objective_offset = model.constant;
        problem.columns.indices.reserve(model.nonzero_count() + model.row_count());
        problem.columns.values.reserve(model.nonzero_count() + model.row_count());
        for (column, &factor) in self.columns.iter().enumerate() {
            monitor.check_clock_at(column)?;
            let entries = model.matrix.entries(column).map(|(row, value)| (row, value * self.rows[row] * factor));
            let (lower, upper) = (model.column_lower[column] / factor, model.column_upper[column] / factor);
            problem.push_variable(entries, model.costs[column] * factor * self.cost, lower, upper);
        }
        for (row, &factor) in self.rows.iter().enumerate() {
            monitor.check_clock_at(row)?;
            problem.push_variable([(row, 1.0)], 0.0, -model.row_upper[row] * factor, -model.row_lower[row] * factor);
        }
        Ok(problem)
    }

    /// The engine's point for these column values and row activities.
    pub fn scale_point(&self, values: &[f64], activities: &[f64]) -> Vec<f64> {
        let structurals = values.iter().zip(&self.columns).map(|(value, factor)| value / factor);
        structurals.chain(activities.iter().zip(&self.rows).map(|(activity, factor)| -activity * factor)).collect()
    }

    /// What 1 becomes in the engine, for each column and then for each row's activity.
    pub fn units(&self) -> Vec<f64> {
        self.scale_point(&vec![1.0; self.columns.len()], &vec![1.0; self.rows.len()])
    }

    /// The column values of a point or a ray of the engine.
    pub fn unscale_point(&self, point: &[f64]) -> Vec<f64> {
        point.iter().zip(&self.columns).map(|(value, factor)| value * factor + 0.0).collect()
    }

    /// The duals in the model's own sense.
    pub fn unscale_duals(&self, duals: &[f64]) -> Vec<f64> {
        duals.iter().zip(&self.rows).map(|(dual, factor)| dual * factor / self.cost + 0.0).collect()
    }
}
