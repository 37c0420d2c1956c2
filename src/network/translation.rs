//! From a model to a [`Problem`], and from its flows and proofs back.
//!
//! A variable with a lower bound becomes an arc that counts up from there, and one with only an upper bound a reversed
//! arc that counts down. A free variable becomes one of each, and a fixed one becomes none.

use super::grid::{Grid, Sizes};
use super::problem::{Arc, Edge, Flow, Problem, Units};
use super::proofs::Spanning;
use super::whole::Whole;
use super::{Network, Start};
use crate::model::{Basis, BasisStatus};

/// With fractional data a flow may miss a supply by this much, or by this share of the greatest bound if that is less.
const FEASIBILITY_TOLERANCE: f64 = 1e-7;

/// The grids of a model.
#[derive(Clone, Copy)]
pub(super) struct Grids {
    pub flows: Grid,
    pub costs: Grid,
}

impl Grids {
    /// Grids with room for every flow, for the values of `point`, and for `headroom` times the penalty.
    pub fn new(network: &Network, point: &[f64], headroom: f64) -> Self {
        let model = network.model;
        let bounds = [&model.column_lower, &model.column_upper, &model.row_lower, &model.row_upper, point];
        // A tree arc carries what the other arcs of a cut do, and counts from a bound of its own.
        let flows = Grid::new(&bounds, |Sizes { sum, .. }| 2.0 * sum);
        let costs = Grid::new(&[&model.costs], |sizes| headroom * sizes.greatest * (network.ground() + 2) as f64);
        Self { flows, costs }
    }

    pub fn fit<T: Whole>(&self) -> bool {
        self.flows.fits::<T>() && self.costs.fits::<T>()
    }
}

pub(super) struct Translation<'a> {
    network: &'a Network<'a>,
    grids: Grids,
    /// Per arc, its variable as an edge of the model's own network.
    origins: Vec<Edge>,
}

impl<'a> Translation<'a> {
    pub fn new<T: Whole>(network: &'a Network, grids: Grids) -> (Self, Problem<T>) {
        let (model, Grids { flows, costs }) = (network.model, grids);
        let mut this = Self { network, grids, origins: Vec::with_capacity(model.column_count()) };
        let (mut arcs, mut supplies) = (Vec::with_capacity(model.column_count()), vec![T::ZERO; network.ground() + 1]);
        let (mut offset, mut greatest_cost) = (model.constant, T::from(1));
        for variable in 0..this.variables() {
            let ((tail, head), (lower, upper)) = (network.ends(variable), this.bounds(variable));
            let (cost, base) = (model.costs.get(variable).copied().unwrap_or(0.0), base(lower, upper));
            if base != 0.0 {
                offset += cost * base;
                supplies[tail] -= flows.units(base);
                supplies[head] += flows.units(base);
            }
            let is_boxed = lower.is_finite() && upper.is_finite();
            let capacity = if is_boxed { flows.units::<T>(upper) - flows.units(lower) } else { T::INFINITE };
            let mut add = |tail: usize, head: usize, cost: f64, is_backward| {
                // Rounded costs lean upwards here, so that rounding alone makes no endless cycle negative.
                let lean = if is_boxed || costs.is_exact { 0.0 } else { cost.abs() * f64::EPSILON };
                let cost: T = costs.units(cost + lean);
                greatest_cost = greatest_cost.max(cost).max(-cost);
                arcs.push(Arc { tail: tail as u32, head: head as u32, cost, capacity });
                this.origins.push(Edge::new(variable, is_backward));
            };
            if capacity > T::ZERO && (lower.is_finite() || upper.is_infinite()) {
                add(tail, head, model.sense.sign() * cost, false);
            }
            if lower.is_infinite() {
                add(head, tail, -model.sense.sign() * cost, true);
            }
        }
        let penalty = greatest_cost * T::from(supplies.len() as i32);
        let rounding = f64::EPSILON * supplies.iter().map(|&supply| flows.number(supply).abs()).sum::<f64>();
        let tolerance = (FEASIBILITY_TOLERANCE * flows.sizes.greatest.min(1.0)).max(rounding);
        let tolerance = if flows.is_whole() { T::ZERO } else { T::from_f64(tolerance * flows.scale) };
        let units = Units { flow: 1.0 / flows.scale, cost: 1.0 / costs.scale, sense: model.sense.sign(), offset };
        (this, Problem { arcs, supplies, penalty, tolerance, units })
    }

    fn variables(&self) -> usize {
        self.network.model.column_count() + self.network.ground()
    }

    #[inline]
    fn bounds(&self, variable: usize) -> (f64, f64) {
        let model = self.network.model;
        match variable.checked_sub(model.column_count()) {
            Some(row) => (model.row_lower[row], model.row_upper[row]),
            None => (model.column_lower[variable], model.column_upper[variable]),
        }
    }

    #[inline]
    fn base<T: Whole>(&self, variable: usize) -> T {
        let (lower, upper) = self.bounds(variable);
        self.grids.flows.units(base(lower, upper))
    }

    pub fn start<T: Whole>(&self, problem: &Problem<T>, start: Start) -> Flow<T> {
        let mut flow = Flow::zero(problem.arcs.len());
        let origins = self.origins.iter().zip(&problem.arcs).enumerate();
        match start {
            Start::Cold => {}
            Start::Basis(Basis { columns, rows }) => {
                flow.roots.extend((0..rows.len() as u32).filter(|&row| rows[row as usize] == BasisStatus::Basic));
                for (arc, (origin, &Arc { capacity, .. })) in origins {
                    match columns.get(origin.arc()).unwrap_or_else(|| &rows[origin.arc() - columns.len()]) {
                        BasisStatus::Basic => flow.is_basic[arc] = true,
                        BasisStatus::Upper if capacity != T::INFINITE => flow.amounts[arc] = capacity,
                        _ => {}
                    }
                }
            }
            Start::Point(point) => {
                for (arc, (origin, &Arc { capacity, .. })) in origins {
                    let rise = self.grids.flows.units::<T>(point[origin.arc()]) - self.base(origin.arc());
                    flow.amounts[arc] = (if origin.is_backward() { -rise } else { rise }).clamp(T::ZERO, capacity);
                    flow.is_basic[arc] = problem.is_free(arc, &flow.amounts);
                }
            }
        }
        flow
    }

    /// The value of each column.
    pub fn values<T: Whole>(&self, amounts: &[T]) -> Vec<f64> {
        let model = self.network.model;
        let mut values: Vec<f64> =
            model.column_lower.iter().zip(&model.column_upper).map(|(&l, &u)| base(l, u)).collect();
        for (origin, &amount) in self.origins.iter().zip(amounts).filter(|&(_, &amount)| amount != T::ZERO) {
            let (column, rise) = (origin.arc(), if origin.is_backward() { -amount } else { amount });
            let (lower, upper) = self.bounds(column);
            if let Some(value) = values.get_mut(column) {
                // Both arcs of a free column may have flow. Any other column has one arc.
                let other_arc = if lower.is_infinite() && upper.is_infinite() { *value } else { 0.0 };
                *value = other_arc + self.grids.flows.number(self.base::<T>(column) + rise).clamp(lower, upper);
            }
        }
        values
    }

    /// The dual of each row.
    pub fn duals(&self, potentials: &[i128]) -> Vec<f64> {
        let sign = |row| self.network.model.sense.sign() * self.network.sign(row);
        (0..self.network.ground()).map(|row| sign(row) * self.grids.costs.number(potentials[row]) + 0.0).collect()
    }

    pub fn basis<T: Whole>(&self, problem: &Problem<T>, amounts: &[T], tree: &Spanning) -> Basis {
        let model = self.network.model;
        let at_rest = |variable| match self.bounds(variable) {
            (lower, upper) if lower.is_infinite() && upper.is_infinite() => BasisStatus::Free,
            (lower, _) if lower.is_infinite() => BasisStatus::Upper,
            (lower, upper) if lower == upper && self.gains_by_rising(variable, &tree.potentials) => BasisStatus::Upper,
            _ => BasisStatus::Lower,
        };
        let mut statuses: Vec<BasisStatus> = (0..self.variables()).map(at_rest).collect();
        for (arc, origin) in self.origins.iter().enumerate() {
            let status = &mut statuses[origin.arc()];
            if tree.is_basic[arc] {
                *status = BasisStatus::Basic;
            } else if amounts[arc] != T::ZERO && *status != BasisStatus::Basic {
                *status = if problem.is_free(arc, amounts) { BasisStatus::Free } else { BasisStatus::Upper };
            }
        }
        let mut rows = statuses.split_off(model.column_count());
        tree.grounded.iter().for_each(|&row| rows[row as usize] = BasisStatus::Basic);
        Basis { columns: statuses, rows }
    }

    fn gains_by_rising(&self, variable: usize, potentials: &[i128]) -> bool {
        let (model, (tail, head)) = (self.network.model, self.network.ends(variable));
        let cost = model.costs.get(variable).map_or(0, |cost| self.grids.costs.units(model.sense.sign() * cost));
        cost < potentials[tail] - potentials[head]
    }

    /// The multipliers of the rows that add up a set of nodes.
    pub fn farkas_ray(&self, is_inside: &[bool]) -> Vec<f64> {
        (0..self.network.ground()).map(|row| if is_inside[row] { self.network.sign(row) } else { 0.0 }).collect()
    }

    /// The direction of the columns along a cycle.
    pub fn unbounded_ray(&self, cycle: &[Edge]) -> Vec<f64> {
        let mut ray = vec![0.0; self.variables()];
        for edge in cycle {
            let origin = self.origins[edge.arc()];
            ray[origin.arc()] += if origin.is_backward() == edge.is_backward() { 1.0 } else { -1.0 };
        }
        ray.truncate(self.network.model.column_count());
        ray
    }
}

/// The value of a variable whose arcs have no flow.
#[inline]
fn base(lower: f64, upper: f64) -> f64 {
    [lower, upper].into_iter().find(|bound| bound.is_finite()).unwrap_or(0.0)
}
