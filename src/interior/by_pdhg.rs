//! PDHG as far as pays, and then the crossover, unless the barrier method falls due first.

use super::choice::{Interior, Outlook};
use super::crossover_criterion::CrossoverCriterion;
use super::dual_face::reach_basis;
use super::end::{CONVERGED, End};
use super::goal::{Accuracy, Goal};
use super::pdhg::Pdhg;
use crate::ips::Normalisation;
use crate::model::{Monitor, Stop};
use crate::simplex::Simplex;

/// The crossover is considered from this error on. Past the second figure of work the error allowed grows in
/// proportion, since the gap may close slowly.
const NEAR: f64 = 2e-3;
const RELAXATION_WORK: f64 = 3e8;

/// A gap can close by chance, so the error counts as at least this share of the objective's last change.
const DRIFT_SHARE: f64 = 0.25;

/// It takes about this many further pivots for each variable that changed sides since the last check, and each of them
/// at least this share of the work of an iteration of PDHG.
const PIVOTS_PER_CHANGE: f64 = 8.0;
const PIVOT_SHARE: f64 = 0.15;

/// If those take this many times the work before them, PDHG goes on for as long again.
const FINISH_RATIO: u64 = 3;

/// A basis that multiplies the point's residuals by more than this needs the barrier's accuracy, if that is cheap.
const MAX_RESIDUAL_GROWTH: f64 = 1e3;

/// PDHG is given up after this many iterations, once they are this many times those that last halved its error.
const LEAST_STALL_ITERATIONS: u64 = 5_000;
const STALL_RATIO: u64 = 10;

/// After this many it is given up in any case, since a huge error can halve for a very long time.
const MAX_ITERATIONS: u64 = 500_000;

/// `None` if it gives way.
pub(super) fn solve(
    interior: &mut Interior,
    whole: &mut Simplex,
    goal: &mut Goal,
    normalisation: Normalisation,
    monitor: &mut Monitor,
) -> Result<Option<End>, Stop> {
    monitor.enter("pdhg");
    monitor.log("interior   PDHG, which needs no factorisation");
    let (start, mut criterion) = (monitor.work, CrossoverCriterion::new(PIVOT_SHARE * interior.pdhg_work as f64));
    let mut pdhg = Pdhg::new(whole.problem(), monitor)?;
    let (mut own_work, mut lost_work, mut least_own_work) = (0, 0, 0);
    let (mut best_error, mut iteration_limit) = (f64::INFINITY, 0);
    let (mut last_objective, mut last_error) = (f64::INFINITY, f64::INFINITY);
    while pdhg.iterations <= iteration_limit.min(MAX_ITERATIONS) {
        let before = monitor.work;
        let advanced = pdhg.advance(whole.problem(), monitor);
        let point = pdhg.point(whole.problem());
        let error = goal.note(&point, whole.problem(), monitor);
        advanced?;
        goal.offer(Accuracy { residual: error, gap: 0.0 }, || point.clone(), monitor)?;
        own_work += monitor.work - before;
        if error < best_error / 2.0 {
            (best_error, iteration_limit) = (error, LEAST_STALL_ITERATIONS.max(STALL_RATIO * pdhg.iterations));
        }
        let objective = whole.problem().objective(&point.values) / whole.problem().objective_factor;
        let drift = (objective - std::mem::replace(&mut last_objective, objective)).abs() / (1.0 + objective.abs());
        let is_near = error.max(DRIFT_SHARE * drift) < NEAR * (own_work as f64 / RELAXATION_WORK).max(1.0)
            && own_work >= least_own_work;
        let work_limit = match error {
            _ if !goal.needs_crossover(error) => -1.0,
            ..CONVERGED => f64::INFINITY,
            _ if is_near => own_work as f64 / PIVOTS_PER_CHANGE,
            _ => -1.0,
        };
        let residual = point.infeasibility(whole.problem());
        if let Some(crossover) = criterion.check(point, work_limit, whole, monitor)? {
            monitor.enter("crossover");
            let crossover = reach_basis(crossover, whole, monitor)?;
            let spent = monitor.work - start;
            let budget = if error < CONVERGED { u64::MAX } else { FINISH_RATIO * spent };
            if whole.infeasibility() > MAX_RESIDUAL_GROWTH * residual {
                interior.plan_after(spent, whole.problem(), monitor)?;
                if interior.barrier_work().is_some_and(|work| work <= 2 * spent) {
                    whole.restore_costs();
                    break;
                }
            }
            least_own_work = own_work + spent;
            if criterion.confirm(spent as f64 / PIVOTS_PER_CHANGE, whole, monitor)? {
                // The rounds first get as much as all before them. The rest is theirs unless the barrier is as cheap.
                let first = if error < CONVERGED { budget } else { spent };
                for work in [first, budget - first] {
                    if let Some(verdict) =
                        monitor.within(work, |monitor| crossover.finish(whole, normalisation, monitor))?
                    {
                        return Ok(Some(End::Finished(verdict)));
                    }
                    interior.plan_after(2 * spent, whole.problem(), monitor)?;
                    if interior.barrier_work().is_some_and(|work| work <= budget - first) {
                        break;
                    }
                }
                (lost_work, least_own_work) = (monitor.work - start - own_work, own_work + budget);
            }
            monitor.enter("pdhg");
            monitor.log("interior   going on, since the point was not near enough for a short crossover");
            whole.restore_bounds();
            whole.restore_costs();
        }
        let recent_error = error.min(std::mem::replace(&mut last_error, error));
        let may_end_soon = lost_work == 0 && goal.is_within_reach(recent_error);
        let (spent, outlook) = (own_work + lost_work, Outlook::new(recent_error, may_end_soon));
        interior.plan_after(outlook.weigh(spent), whole.problem(), monitor)?;
        if error.is_infinite() || interior.is_barrier_due(spent, outlook) {
            break;
        }
    }
    Ok(None)
}
