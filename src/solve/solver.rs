//! The object that users hold.

use super::{Error, Options, run};
use crate::model::{Basis, Interrupter, Model, Monitor, Observer, Solution};

/// Where a solve begins.
#[derive(Clone, Debug, Default)]
pub(super) enum Start {
    #[default]
    Cold,
    Basis(Basis),
    Point(Vec<f64>),
}

/// A model, the options to solve it with, and its latest answer. Solvers share no state.
#[derive(Debug)]
pub struct Solver {
    model: Model,
    options: Options,
    start: Start,
    interrupter: Interrupter,
    solution: Option<Solution>,
}

impl Solver {
    /// A solver for `model`, with default options.
    pub fn new(model: Model) -> Self {
        Self {
            model,
            options: Options::default(),
            start: Start::Cold,
            interrupter: Interrupter::default(),
            solution: None,
        }
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The options, to change.
    pub fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    /// A handle that stops this solver's solves.
    pub fn interrupter(&self) -> Interrupter {
        self.interrupter.clone()
    }

    /// Starts the next solve from `basis`, which is repaired if it is singular or has the wrong number of basics.
    ///
    /// # Errors
    /// The basis must have a status for each column and each row.
    pub fn set_basis(&mut self, basis: Basis) -> Result<(), Error> {
        check_length("column statuses", self.model.column_count(), basis.columns.len())?;
        check_length("row statuses", self.model.row_count(), basis.rows.len())?;
        self.start = Start::Basis(basis);
        Ok(())
    }

    /// Starts the next solve from a point, which need be neither a vertex nor feasible.
    ///
    /// # Errors
    /// The point must have a finite value for each column.
    pub fn set_start(&mut self, values: Vec<f64>) -> Result<(), Error> {
        check_length("start values", self.model.column_count(), values.len())?;
        if let Some(index) = values.iter().position(|value| !value.is_finite()) {
            return Err(Error::NotFinite { what: "start value", index });
        }
        self.start = Start::Point(values);
        Ok(())
    }

    /// Solves the model, reporting to `observer`. Pass `&mut ()` for silence.
    pub fn solve(&mut self, observer: &mut dyn Observer) -> &Solution {
        let mut monitor = Monitor::new(Some(observer), self.options.limits, self.interrupter.clone());
        let solution = run::solve(&self.model, &self.options, &self.start, &mut monitor);
        self.interrupter.reset();
        if let Some(basis) = &solution.basis {
            self.start = Start::Basis(basis.clone());
        }
        self.solution.insert(solution)
    }

    /// The answer of the latest solve.
    pub fn solution(&self) -> Option<&Solution> {
        self.solution.as_ref()
    }
}

fn check_length(what: &'static str, expected: usize, found: usize) -> Result<(), Error> {
    if expected == found { Ok(()) } else { Err(Error::Length { what, expected, found }) }
}
