//! The partition of the variables at a point: free, compatible and incompatible (Omer et al., 2.2).

use crate::linalg::SparseVector;
use crate::model::Monitor;
use crate::simplex::{Compatibility, Place, Simplex};

/// An entry of a random combination of columns under this share of the largest is rounding, not a part of any.
const ZERO_SHARE: f64 = 1e-12;

/// Whether a value is on a bound. One beyond a bound, in phase I, is not: it can move either way.
fn is_degenerate(simplex: &Simplex, variable: usize, value: f64) -> bool {
    let near = simplex.tolerances.primal;
    (value - simplex.problem.lower[variable]).abs() <= near || (value - simplex.problem.upper[variable]).abs() <= near
}

/// The span of some basic columns: those of the free variables, and any that directions have added (thesis 3.4.3).
pub struct Subspace {
    /// Per position, whether its column belongs.
    pub contains: Vec<bool>,
}

impl Subspace {
    pub fn of_free_variables(simplex: &Simplex) -> Self {
        let basics = simplex.basics.variable.iter().zip(&simplex.basics.value);
        Self { contains: basics.map(|(&variable, &value)| !is_degenerate(simplex, variable as usize, value)).collect() }
    }

    pub fn dimension(&self) -> usize {
        self.contains.iter().filter(|&&contained| contained).count()
    }

    pub fn positions(&self, contained: bool) -> impl Iterator<Item = usize> + '_ {
        (0..self.contains.len()).filter(move |&position| self.contains[position] == contained)
    }

    /// Grows by the basic columns that it takes to span the given ones too. One FTRAN of a random combination finds
    /// them, as one BTRAN finds the compatible columns.
    pub fn extend(&mut self, simplex: &mut Simplex, variables: &[u32]) {
        let (mut combination, mut solved) = (SparseVector::zeros(simplex.rows()), SparseVector::zeros(simplex.rows()));
        for &variable in variables {
            combination.add_line(simplex.problem.columns.line(variable as usize), 1.0 + simplex.rng.f64());
        }
        simplex.lu.ftran(&combination, &mut solved);
        let zero = ZERO_SHARE * solved.greatest_magnitude();
        solved.entries().for_each(|(position, entry)| self.contains[position] |= entry.abs() > zero);
    }

    /// The nonbasic variables that can move and whose columns lie in the subspace, by Positive Edge.
    pub fn compatible_variables(
        &self,
        simplex: &mut Simplex,
        test: &mut Compatibility,
        monitor: &mut Monitor,
    ) -> Vec<u32> {
        test.test(simplex, self.positions(false), monitor);
        let can_move = |variable: usize| !matches!(simplex.place[variable], Place::Basic | Place::Fixed);
        let compatible =
            (0..simplex.problem.variables()).filter(|&variable| can_move(variable) && test.is_compatible(variable));
        compatible.map(|variable| variable as u32).collect()
    }
}
