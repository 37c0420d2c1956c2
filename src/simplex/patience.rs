//! The end of a solve that rounding keeps going in circles.

use super::Simplex;
use crate::model::Stop;

/// A solve gets this many steps, and this many more for each variable.
const LEAST_STEPS: usize = 10_000;
const STEPS_PER_VARIABLE: usize = 200;

/// Counts the steps towards one verdict, those that make no pivot too.
#[derive(Clone, Copy, Debug, Default)]
pub struct Patience {
    steps: usize,
}

impl Patience {
    #[inline]
    pub fn permit_step(&mut self, simplex: &Simplex) -> Result<(), Stop> {
        self.steps += 1;
        if self.steps > LEAST_STEPS + STEPS_PER_VARIABLE * simplex.place.len() {
            return Err(Stop::NumericalTrouble);
        }
        Ok(())
    }
}
