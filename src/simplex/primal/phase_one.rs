//! The composite phase I (Wolfe 1965; Maros 2003, 9.6): minimise the bound violations plus a share of the true cost.

use crate::linalg::SparseVector;
use crate::linalg::kernels::greatest_magnitude;
use crate::simplex::{Problem, Simplex};

/// At first the greatest cost weighs this much beside a unit of violation.
const FIRST_COST_WEIGHT: f64 = 0.1;

/// Each time phase I ends infeasible the share falls by this factor, and after the last time to zero.
const FALL: f64 = 0.03;
const FALLS: usize = 2;

/// The weight of the true cost in the objective of phase I.
#[derive(Clone, Copy, Debug)]
pub struct CostShare {
    value: f64,
    falls: usize,
    is_frozen: bool,
}

impl CostShare {
    /// The violations alone count.
    pub const NONE: Self = Self { value: 0.0, falls: 0, is_frozen: false };

    pub fn new(problem: &Problem) -> Self {
        let greatest = greatest_magnitude(&problem.cost);
        Self { value: if greatest > 0.0 { FIRST_COST_WEIGHT / greatest } else { 0.0 }, falls: FALLS, is_frozen: false }
    }

    pub fn value(self) -> f64 {
        self.value
    }

    /// The same share for a part of the problem, whose infeasibility says nothing of the whole.
    pub fn frozen(self) -> Self {
        Self { is_frozen: true, ..self }
    }

    /// Gives the violations more weight, unless they have all of it or the share is frozen.
    pub fn lower(&mut self) -> bool {
        if self.value == 0.0 || self.is_frozen {
            return false;
        }
        self.value *= if self.falls > 0 { FALL } else { 0.0 };
        self.falls = self.falls.saturating_sub(1);
        true
    }
}

/// The side on which each basic variable violates its bounds, which is also its slope in the objective.
#[derive(Clone, Debug)]
pub struct Violations {
    /// Per position: -1 below the lower bound, 1 above the upper one, else 0.
    pub sides: Vec<i8>,
    pub count: usize,
}

#[inline(always)]
fn side(simplex: &Simplex, position: usize) -> i8 {
    let (basics, tolerance) = (&simplex.basics, simplex.tolerances.primal);
    let value = basics.value[position];
    i8::from(value > basics.upper[position] + tolerance) - i8::from(value < basics.lower[position] - tolerance)
}

impl Violations {
    pub fn new(rows: usize) -> Self {
        Self { sides: vec![0; rows], count: 0 }
    }

    /// Finds the violations, and sets the working costs: the true ones if there are none.
    pub fn set_costs(&mut self, simplex: &mut Simplex, cost_share: f64) {
        self.sides.iter_mut().enumerate().for_each(|(position, each)| *each = side(simplex, position));
        self.count = self.sides.iter().filter(|&&side| side != 0).count();
        let share = if self.count == 0 { 1.0 } else { cost_share };
        simplex.cost.iter_mut().zip(&simplex.problem.cost).for_each(|(working, cost)| *working = share * cost);
        for (&variable, &side) in simplex.basics.variable.iter().zip(&self.sides) {
            simplex.cost[variable as usize] += f64::from(side);
        }
    }

    /// Takes the slope off the variable that has just left `position`.
    pub fn release(&mut self, simplex: &mut Simplex, position: usize, variable: usize) {
        let side = std::mem::take(&mut self.sides[position]);
        self.count -= usize::from(side != 0);
        simplex.cost[variable] -= f64::from(side);
        simplex.reduced[variable] -= f64::from(side);
    }

    /// Brings the costs up to date after a step along `column`, and leaves their changes in `simplex.right`.
    pub fn follow_step(&mut self, simplex: &mut Simplex, column: &SparseVector) {
        for &position in column.indices() {
            let position = position as usize;
            let (old, new) = (self.sides[position], side(simplex, position));
            if old != new {
                self.sides[position] = new;
                self.count = self.count + usize::from(new != 0) - usize::from(old != 0);
                simplex.cost[simplex.basics.variable[position] as usize] += f64::from(new - old);
                simplex.right.add(position, f64::from(new - old));
            }
        }
    }
}
