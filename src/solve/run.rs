//! One solve, from the model to its checked answer.

use super::Options;
use super::solver::Start;
use crate::model::{Model, Monitor, Solution, Status};

/// No method is built yet, so nothing can be proved.
pub(super) fn solve(_model: &Model, _options: &Options, _start: &Start, _monitor: &mut Monitor) -> Solution {
    Solution::new(Status::NumericalTrouble)
}
