//! The rough start of IPS: a short run of PDHG gives it estimates of the duals, and a point to push to a vertex.
//!
//! How long IPS will take is not known. So the first start is very short, and a longer one replaces it only once IPS
//! has taken so much work that all of PDHG's stays under a fifth.

use super::pdhg::{self, Pdhg};
use super::point::Point;
use crate::ips::{self, Crossover, Normalisation};
use crate::model::{Monitor, Stop, memory};
use crate::simplex::{Problem, Simplex, Verdict};

/// IPS takes pivots in proportion to the rows. The first start has an iteration for this many of them, up to a limit.
/// A problem that is too small for one check of PDHG gets none.
const ROWS_PER_ITERATION: u64 = 4;
const MAX_FIRST_ITERATIONS: u64 = 200;

/// Where rows are long, pivots are cheap beside its iterations. It then gets only this many, and the second figure over
/// the mean length of a row.
const LONG_ROW_ITERATIONS: (u64, u64) = (110, 2000);

/// Once IPS has taken this many times the work of PDHG, that goes on to the second multiple of its iterations.
const IPS_RATIO: u64 = 30;
const GROWTH: u64 = 6;

/// The first point is left unused if it has more variables inside their bounds than this for each row. Its pushes would be
/// many, and end at a vertex that is no better than the cold one and far less degenerate.
const MAX_INSIDE_PER_ROW: f64 = 1.2;

/// The last start is never replaced, so that IPS finishes by itself.
const STARTS: usize = 3;

fn first_iterations(problem: &Problem) -> u64 {
    let (rows, entries) = (problem.rows as u64, problem.columns.entry_count().max(1) as u64);
    let (base, per_row) = LONG_ROW_ITERATIONS;
    (rows / ROWS_PER_ITERATION).min(base + per_row * rows / entries).min(MAX_FIRST_ITERATIONS)
}

fn is_near_vertex(point: &Point, whole: &Simplex) -> bool {
    let inside = whole.problem().inside_bounds(&point.values, whole.tolerances().primal).count();
    inside as f64 <= MAX_INSIDE_PER_ROW * whole.rows() as f64
}

/// As [`ips::solve`], in place of a cold start.
pub fn solve_ips_from_rough_start(
    whole: &mut Simplex,
    normalisation: Normalisation,
    monitor: &mut Monitor,
) -> Result<Option<Verdict>, Stop> {
    let mut iterations = first_iterations(whole.problem());
    if iterations < pdhg::CHECK_INTERVAL || memory::ensure_room(whole.problem().bytes(pdhg::BYTES)).is_err() {
        return ips::solve(whole, None, normalisation, monitor);
    }
    let (phase, first_work) = (monitor.enter("pdhg"), monitor.work);
    let (mut pdhg, mut ips_work) = (Pdhg::new(whole.problem(), monitor)?, 0);
    for start in 1..=STARTS {
        while pdhg.iterations + pdhg::CHECK_INTERVAL <= iterations {
            pdhg.run_interval(whole.problem(), monitor)?;
        }
        let point = pdhg.point(whole.problem());
        if !point.is_finite() {
            break;
        }
        monitor.enter(phase);
        let uses_point = start > 1 || is_near_vertex(&point, whole);
        let used = if uses_point { "a rough point and duals" } else { "rough duals" };
        monitor.log(&format!("start      {used}, from {} iterations of PDHG", pdhg.iterations));
        let (pdhg_work, work_before) = (monitor.work - first_work - ips_work, monitor.work);
        let budget = if start < STARTS { (IPS_RATIO * pdhg_work).saturating_sub(ips_work) } else { u64::MAX };
        let solve = |monitor: &mut Monitor| {
            if !uses_point {
                let estimates = whole.problem().reduced_costs(&point.duals);
                return ips::solve(whole, Some(&estimates), normalisation, monitor);
            }
            let crossover = Crossover::new(whole, point.values, &point.duals, monitor)?;
            crossover.reach_basis(whole, monitor)?;
            crossover.solve_further_rounds(whole, normalisation, monitor)
        };
        if let Some(verdict) = monitor.within(budget, solve)? {
            return Ok(verdict);
        }
        (ips_work, iterations) = (ips_work + monitor.work - work_before, GROWTH * pdhg.iterations);
        whole.restart();
        monitor.enter("pdhg");
    }
    monitor.enter(phase);
    ips::solve(whole, None, normalisation, monitor)
}
