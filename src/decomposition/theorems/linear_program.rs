//! The decomposition of a point of any linear program (thesis, Theorems 8 and 9).
//!
//! The pricing problem of cycle canceling yields the rays. It sees only the variables that are not used up, each in the
//! direction of its sign and with a gain, so any ray that is left is a negative cycle.

use super::{Ray, Remainder};
use crate::ips::{Complementary, Subspace};
use crate::model::{Monitor, Stop};
use crate::simplex::{Problem, Simplex};

/// The primal tolerance. A smaller rate is lost, and its variable is then left over.
const LEAST_RATE: f64 = 1e-10;

/// The extreme rays that add up to `point`, which solves the equations of `problem`. Bounds and costs play no part.
pub fn rays_of_point(problem: &Problem, point: &[f64], monitor: &mut Monitor) -> Result<Vec<Ray>, Stop> {
    let support: Vec<usize> = (0..point.len()).filter(|&variable| point[variable] != 0.0).collect();
    let mut cone = cone(problem, point, &support, monitor)?;
    let (origin, weights) = (vec![0.0; cone.problem.variables()], vec![1.0; cone.problem.variables()]);
    let mut pricing =
        Complementary::weighted(&cone, &Subspace { contains: vec![false; cone.rows()] }, &weights, monitor);
    let (mut remainder, mut rays) = (Remainder::new(point), Vec::new());
    while let Some(cycle) = pricing.least_cycle(monitor)? {
        let in_point = |&(number, rate): &(u32, f64)| {
            let variable = *support.get(number as usize)?;
            (rate > 0.0 && remainder.left[variable] != 0.0).then(|| (variable, rate * point[variable].signum()))
        };
        let mut rates: Vec<(usize, f64)> = cycle.rates.iter().filter_map(in_point).collect();
        if rates.is_empty() {
            return Err(Stop::NumericalTrouble);
        }
        rates.sort_unstable_by_key(|&(variable, _)| variable);
        rays.push(Ray { weight: remainder.peel(&rates), rates, nodes: Vec::new() });
        for (upper, &variable) in cone.problem.upper.iter_mut().zip(&support) {
            if remainder.left[variable] == 0.0 {
                *upper = 0.0;
            }
        }
        pricing.move_to(&cone, &origin);
    }
    Ok(rays)
}

/// The cone of the variables of `support`, each turned to be positive, at its apex.
fn cone(problem: &Problem, point: &[f64], support: &[usize], monitor: &mut Monitor) -> Result<Simplex, Stop> {
    let mut cone = Problem::with_rows(problem.rows);
    // Equal gains would tie every ratio test.
    let mut rng = fastrand::Rng::with_seed(0);
    for &variable in support {
        let entries = problem.columns.entries(variable).map(|(row, entry)| (row, entry * point[variable].signum()));
        cone.push_variable(entries, -1.0 - rng.f64(), 0.0, f64::INFINITY);
    }
    (0..problem.rows).for_each(|row| cone.push_variable([(row, 1.0)], 0.0, 0.0, 0.0));
    let mut cone = Simplex::new(cone);
    cone.tolerances.primal = LEAST_RATE;
    cone.ensure_factors(monitor)?;
    cone.compute_duals(monitor);
    Ok(cone)
}
