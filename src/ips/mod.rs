//! The Improved Primal Simplex with bounds (Omer et al. 2015, Algorithm 3; Gauthier's thesis, chapter 3).

mod complementary;
mod partition;
mod reduced;
mod restricted_phase_one;

use crate::linalg::Lu;
use crate::model::{Monitor, Stop, TraceStep};
use crate::simplex::{Compatibility, CostShare, Place, Simplex, Verdict, Violations, clean_up};
use crate::tune;
use complementary::Complementary;
pub use complementary::Normalisation;
use partition::Subspace;
use reduced::{End, Reduced};

pub fn solve(whole: &mut Simplex, monitor: &mut Monitor) -> Result<Verdict, Stop> {
    let rows = whole.rows();
    let v = tune!("V", 0.0) > 0.0;
    let mut cost_share = CostShare::new(&whole.problem);
    let mut violations = Violations::new(rows);
    let mut test = Compatibility::new(whole);
    let mut lu = Lu::default();
    let mut row_weights = vec![1.0; rows];
    let mut skip_cp = true;
    let mut stalls = 0;
    let mut last = f64::INFINITY;
    let mut rp_pivots = 0;
    let normalisation = if tune!("ROW", 0.0) > 0.0 { Normalisation::Row } else { Normalisation::Boxes };
    let (mut cpw, mut rpw, mut cpi, mut rpi, mut rounds) = (0, 0, 0, 0, 0);
    loop {
        rounds += 1;
        whole.ensure_factors(monitor)?;
        whole.compute_values(monitor);
        violations.set_costs(whole, cost_share.value());
        whole.compute_duals(monitor);
        let point = whole.point();
        let merit = if violations.count == 0 { 0.0 } else { (0..rows).map(|p| whole.basics.violation(p).max(0.0)).sum::<f64>() } + crate::linalg::kernels::dot(&whole.problem.cost, &point) * if violations.count == 0 { 1.0 } else { cost_share.value() };
        if (merit - last).abs() <= 1e-11 * (1.0 + merit.abs()) { stalls += 1; } else { stalls = 0; }
        last = merit;
        let mut done = whole.is_dual_feasible() || stalls > 30;
        let mut subspace = Subspace::of_free_variables(whole);
        let free = subspace.dimension();
        let boost = 2f64.powi(stalls);
        let mut support = Vec::new();
        let weights = match tune!("W", 0.0) as i32 { 0 => vec![1.0; point.len()], 1 => (0..point.len()).map(|j| (whole.problem.columns.span(j).len() as f64 + 1.0).sqrt()).collect(), _ => whole.estimate_edge_weights(8, monitor).iter().map(|w| w.sqrt()).collect() };
        let (i0, w0) = (monitor.progress.iterations, monitor.work);
        let mut solved = false;
        if !done && !skip_cp && free < rows {
            monitor.progress.phase = "complementary";
            let mut candidates: Vec<u32> = (0..point.len() as u32).filter(|&j| !matches!(whole.place[j as usize], Place::Basic | Place::Fixed)).collect();
            let all = candidates.len();
            keep_best(&mut candidates, ((tune!("CC", 1e6) * rows as f64 + 1000.0) * boost) as usize, |j| whole.appeal(j) / weights[j]);
            let mut cp = Complementary::new(whole, &subspace, &candidates, (normalisation, |j| weights[j]), &row_weights, monitor);
            let budget = ((tune!("CB", 1e6) * (rows - free) as f64 + tune!("CR", 0.0) * rp_pivots as f64 + 20.0) * boost) as u64;
            solved = cp.solve(budget, monitor)?;
            let direction = cp.direction();
            done = solved && !cp.improves() && candidates.len() == all;
            monitor.trace(TraceStep { kind: "complementary", objective: whole.problem.objective(&point), mu: Some(direction.mu), step: Some(direction.step(&whole.problem, &point)), ..TraceStep::default() });
            support.extend(direction.rates.iter().map(|r| r.0));
            while normalisation == Normalisation::Row && solved && cp.improves() && (support.len() as f64) < tune!("RS", 0.1) * all as f64 && monitor.progress.iterations - i0 < budget {
                cp.exclude_direction();
                if !cp.solve(budget, monitor)? { break; }
                support.extend(cp.direction().rates.iter().map(|r| r.0));
                support.sort(); support.dedup();
            }
            cp.finish(whole, &mut row_weights);
            whole.ensure_factors(monitor)?;
            whole.compute_values(monitor);
            whole.compute_duals(monitor);
            subspace = Subspace::of_free_variables(whole);
        }
        let (i1, w1) = (monitor.progress.iterations, monitor.work);
        cpw += w1 - w0; cpi += i1 - i0;
        if done {
            if violations.count > 0 && cost_share.lower() { continue; }
            if v { eprintln!("rounds {rounds} cp {cpi} {}M rp {rpi} {}M stalls {stalls}", cpw / 1000000, rpw / 1000000); }
            if violations.count > 0 {
                let primal = crate::simplex::Primal::new(whole, crate::simplex::EdgeRule::Steepest).with_cost_share(cost_share);
                return crate::simplex::solve_primal(whole, primal, monitor);
            }
            return clean_up(whole, monitor);
        }
        let full_support = support.len();
        if !solved || normalisation == Normalisation::Boxes && tune!("SS", 0.0) > 0.0 {
            support.retain(|&j| whole.is_attractive(j as usize));
            keep_best(&mut support, ((tune!("SC", 1e6) * rows as f64 + 20.0) * boost) as usize, |j| whole.appeal(j) / weights[j]);
        }
        subspace.extend(whole, &support);
        let mut compatible = subspace.compatible_variables(whole, &mut test, monitor);
        let compatible_count = compatible.len();
        let mut is_support = vec![false; point.len()];
        support.iter().for_each(|&j| is_support[j as usize] = true);
        let nonbasic_support = compatible.iter().filter(|&&j| is_support[j as usize]).count();
        keep_best(&mut compatible, nonbasic_support.max(((tune!("RC", 1e6) * subspace.dimension() as f64 + tune!("RK", 500.0)) * boost) as usize), |j| if is_support[j] { f64::INFINITY } else { whole.appeal(j) / weights[j] });
        let mut end = End::Optimal;
        let mut size = (0, 0);
        if compatible.iter().any(|&j| whole.is_attractive(j as usize)) {
            let mut reduced = Reduced::new(whole, &subspace, &compatible, &mut lu, monitor)?;
            size = reduced.size();
            monitor.progress.reduced_size = Some(size);
            monitor.progress.phase = "reduced";
            end = reduced.solve(cost_share, (tune!("RP", 1.0) * rows as f64) as u64 + 10, monitor)?;
            if !reduced.lift(whole, &subspace) { if v { eprintln!("LIFT FAILED"); } stalls += 5; }
            subspace.positions(true).for_each(|p| row_weights[p] = 1.0);
            if end == End::Unbounded { return clean_up(whole, monitor); }
        }
        skip_cp = end == End::Outgrown && tune!("SK", 1.0) > 0.0;
        let (i2, w2) = (monitor.progress.iterations, monitor.work);
        rp_pivots = i2 - i1;
        rpw += w2 - w1; rpi += i2 - i1;
        if v { eprintln!("viol {:5} merit {merit:14.6} free {free:5} | cp {:5} {:5}M solved {solved:5} supp {full_support:5} {:5} | comp {compatible_count:6} rp {size:?} {:5} {:5}M {end:?}", violations.count, i1 - i0, (w1 - w0) / 1000000, support.len(), i2 - i1, (w2 - w1) / 1000000); }
    }
}

/// Keeps the `count` variables of greatest merit, in their order.
fn keep_best(variables: &mut Vec<u32>, count: usize, merit: impl Fn(usize) -> f64) {
    if variables.len() > count {
        let mut ranked: Vec<(f64, u32)> = variables.iter().map(|&variable| (merit(variable as usize), variable)).collect();
        ranked.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0));
        *variables = ranked[..count].iter().map(|&(_, variable)| variable).collect();
        variables.sort_unstable();
    }
}
