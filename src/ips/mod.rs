//! The Improved Primal Simplex with bounds (Omer et al. 2015, Algorithm 3; Gauthier's thesis, chapter 3).
//!
//! The whole problem keeps a basis that contains the free variables, but makes no pivot itself. Each round hands
//! the degenerate part of that basis to the complementary problem, and the rest to the reduced problem. Phase I is
//! the same loop on the composite objective, with the variables that violate a bound counted as free.

mod complementary;
mod partition;
mod reduced;
mod restricted_phase_one;

use crate::linalg::Lu;
use crate::linalg::kernels::dot;
use crate::model::{Monitor, Stop, TraceStep};
use crate::simplex::{Compatibility, CostShare, Place, Simplex, Verdict, Violations, clean_up};
use crate::tune;
use complementary::Complementary;
pub use complementary::Normalisation;
use partition::Subspace;
use reduced::{End, Reduced};

const MAX_IDLE_ROUNDS: i32 = 30;

struct Ips<'a> {
    whole: &'a mut Simplex,
    normalisation: Normalisation,
    cost_share: CostShare,
    violations: Violations,
    compatibility: Compatibility,
    elimination: Lu,
    row_weights: Vec<f64>,
    jitter: Vec<f64>,
    is_priced: Vec<bool>,
    merit: f64,
    idle_rounds: i32,
    reduced_pivots: u64,
}

pub fn solve(whole: &mut Simplex, monitor: &mut Monitor) -> Result<Option<Verdict>, Stop> {
    let normalisation = if tune!("ROW", 0.0) > 0.0 { Normalisation::Row } else { Normalisation::Boxes };
    let mut ips = Ips {
        normalisation,
        cost_share: CostShare::new(&whole.problem),
        violations: Violations::new(whole.rows()),
        compatibility: Compatibility::new(whole),
        elimination: Lu::default(),
        row_weights: vec![1.0; whole.rows()],
        jitter: (0..whole.problem.variables()).map(|_| whole.rng.f64()).collect(),
        is_priced: vec![false; whole.problem.variables()],
        merit: f64::INFINITY,
        idle_rounds: 0,
        reduced_pivots: 0,
        whole,
    };
    let mut end = End::Outgrown;
    while ips.idle_rounds < MAX_IDLE_ROUNDS {
        ips.price(monitor)?;
        ips.note_progress();
        ips.renew(monitor);
        let mut support = Some(Vec::new());
        let (i0, w0) = (monitor.progress.iterations, monitor.work);
        if ips.whole.is_dual_feasible() {
            support = None;
        } else if end != End::Outgrown || ips.idle_rounds > 0 {
            support = ips.find_directions(monitor)?;
        }
        if tune!("V", 0.0) > 0.0 { eprint!("viol {:5} merit {:14.6} free {:5} | cp {:5} {:4}M supp {:5} ", ips.violations.count, ips.merit, Subspace::of_free_variables(ips.whole).dimension(), monitor.progress.iterations - i0, (monitor.work - w0) / 1000000, support.as_ref().map_or(0, Vec::len)); }
        let w1 = monitor.work;
        match support {
            Some(support) => end = ips.improve(&support, monitor)?,
            None if ips.violations.count == 0 => return clean_up(ips.whole, monitor).map(Some),
            None if ips.cost_share.lower() => {}
            None => {
                let primal = crate::simplex::Primal::new(ips.whole, crate::simplex::EdgeRule::Steepest).with_cost_share(ips.cost_share);
                return crate::simplex::solve_primal(ips.whole, primal, monitor).map(Some);
            }
        }
        if tune!("V", 0.0) > 0.0 { eprintln!("| rp {:?} {:5} {:4}M {end:?}", monitor.progress.reduced_size.unwrap_or_default(), ips.reduced_pivots, (monitor.work - w1) / 1000000); }
        if end == End::Unbounded {
            return clean_up(ips.whole, monitor).map(Some);
        }
    }
    Ok(None)
}

impl Ips<'_> {
    fn price(&mut self, monitor: &mut Monitor) -> Result<(), Stop> {
        self.whole.ensure_factors(monitor)?;
        self.whole.compute_values(monitor);
        self.violations.set_costs(self.whole, self.cost_share.value());
        self.whole.compute_duals(monitor);
        Ok(())
    }

    fn note_progress(&mut self) {
        let whole = &*self.whole;
        let mut merit = dot(&whole.problem.cost, &whole.point());
        if self.violations.count > 0 {
            merit = self.cost_share.value() * merit + whole.infeasibility();
        }
        let is_idle = (merit - self.merit).abs() <= 1e-11 * (1.0 + merit.abs());
        self.idle_rounds = if is_idle { self.idle_rounds + 1 } else { 0 };
        self.merit = merit;
    }

    fn widened(&self, count: f64) -> usize {
        (count * tune!("BO", 2.0).powi(self.idle_rounds)) as usize
    }

    fn edge_lengths(&mut self, kind: f64, monitor: &mut Monitor) -> Vec<f64> {
        let columns = &self.whole.problem.columns;
        match kind as usize {
            0 => vec![1.0; columns.line_count()],
            1 => (0..columns.line_count()).map(|j| (columns.span(j).len() as f64 + 1.0).sqrt()).collect(),
            probes => self.whole.estimate_edge_weights(probes, monitor).iter().map(|w| w.sqrt()).collect(),
        }
    }

    fn renew(&mut self, monitor: &mut Monitor) {
        let whole = &*self.whole;
        let rows = whole.rows() as f64;
        whole.basics.variable.iter().for_each(|&j| self.is_priced[j as usize] = true);
        let can_move = |&variable: &u32| !matches!(whole.place[variable as usize], Place::Basic | Place::Fixed);
        let (mut old, mut new): (Vec<u32>, Vec<u32>) = (0..whole.problem.variables() as u32).filter(can_move).partition(|&j| self.is_priced[j as usize]);
        let keep = ((tune!("K1", 2.0) * rows + tune!("KA", 1000.0)) * tune!("KG", 1.5).powi(self.idle_rounds)) as usize;
        let add = (tune!("K2", 2.0) * rows + tune!("KB", 1000.0)) as usize;
        monitor.work += 30 * self.is_priced.len() as u64;
        if ((old.len() + new.len()) as f64) < tune!("KW", 2.0) * (keep + add) as f64 {
            return self.is_priced.fill(true);
        }
        old.iter().for_each(|&j| self.is_priced[j as usize] = false);
        keep_best(&mut old, keep, |j| whole.appeal(j));
        let weights = self.edge_lengths(tune!("WK2", 0.0), monitor);
        let add = add + keep - old.len();
        keep_best(&mut new, add, |j| { let appeal = self.whole.appeal(j); if appeal > 0.0 { appeal / weights[j] } else { appeal } });
        old.iter().chain(&new).for_each(|&j| self.is_priced[j as usize] = true);
    }

    fn find_directions(&mut self, monitor: &mut Monitor) -> Result<Option<Vec<u32>>, Stop> {
        let free = Subspace::of_free_variables(self.whole);
        let rows = self.whole.rows();
        let degenerate = rows - free.dimension();
        let can_move = |&variable: &u32| !matches!(self.whole.place[variable as usize], Place::Basic | Place::Fixed);
        let mut candidates: Vec<u32> = (0..self.whole.problem.variables() as u32).filter(can_move).collect();
        let all = candidates.len();
        candidates.retain(|&j| self.is_priced[j as usize]);
        let mut support;
        let mut solved = false;
        if (degenerate as f64) <= tune!("DG", 0.0) * rows as f64 && self.idle_rounds == 0 {
            support = candidates;
        } else {
            monitor.progress.phase = "complementary";
            let weights = self.edge_lengths(tune!("WN", 0.0), monitor);
            let budget = self.widened(tune!("CB", 0.3) * degenerate as f64 + tune!("CR", 0.0) * self.reduced_pivots as f64 + 20.0) as u64;
            let last = monitor.progress.iterations.saturating_add(budget);
            let mut problem = Complementary::new(self.whole, &free, &candidates, (self.normalisation, |j| weights[j]), (&self.row_weights, &self.jitter), monitor);
            solved = problem.solve(budget, monitor)?;
            let direction = problem.direction();
            let is_optimal = solved && !problem.improves() && candidates.len() == all;
            support = direction.rates.iter().map(|rate| rate.0).collect::<Vec<_>>();
            while self.normalisation == Normalisation::Row && solved && problem.improves() && (support.len() as f64) < 0.1 * all as f64 && monitor.progress.iterations < last {
                problem.exclude_direction();
                if !problem.solve(last - monitor.progress.iterations, monitor)? { break; }
                support.extend(problem.direction().rates.iter().map(|rate| rate.0));
                support.sort_unstable();
                support.dedup();
            }
            problem.finish(self.whole, &mut self.row_weights);
            self.price(monitor)?;
            if is_optimal || self.whole.is_dual_feasible() {
                return Ok(None);
            }
            if tune!("AT", 0.0) > 0.0 {
                support.extend((0..self.whole.problem.variables() as u32).filter(|&j| self.whole.is_attractive(j as usize)));
                support.sort_unstable();
                support.dedup();
            }
        }
        let (mut nonbasic, basic): (Vec<u32>, Vec<u32>) = support.iter().partition(|&&j| self.whole.place[j as usize] != Place::Basic);
        let cap = self.widened(tune!("SC", 0.1) * rows as f64 + tune!("SD", 20.0));
        if !solved { nonbasic.retain(|&j| self.whole.is_attractive(j as usize)); }
        if nonbasic.len() > cap && (!solved || tune!("SS", 0.0) > 0.0) {
            let weights = self.edge_lengths(tune!("WR", 0.0), monitor);
            keep_best(&mut nonbasic, cap, |j| self.whole.appeal(j) / weights[j]);
        } else if solved {
            nonbasic.extend(basic);
        }
        Ok(Some(nonbasic))
    }

    fn improve(&mut self, support: &[u32], monitor: &mut Monitor) -> Result<End, Stop> {
        let mut subspace = Subspace::of_free_variables(self.whole);
        subspace.extend(self.whole, support);
        let mut compatible = subspace.compatible_variables(self.whole, &mut self.compatibility, monitor);
        compatible.retain(|&j| self.is_priced[j as usize]);
        self.reduced_pivots = 0;
        if !compatible.iter().any(|&variable| self.whole.is_attractive(variable as usize)) {
            return Ok(End::Optimal);
        }
        let mut reduced = Reduced::new(self.whole, &subspace, &compatible, &mut self.elimination, monitor)?;
        monitor.progress.reduced_size = Some(reduced.size());
        monitor.progress.phase = "reduced";
        let before = monitor.progress.iterations;
        let end = reduced.solve(self.cost_share, (tune!("RP", 1.0) * self.whole.rows() as f64) as u64 + 10, monitor)?;
        self.reduced_pivots = monitor.progress.iterations - before;
        reduced.lift(self.whole, &subspace);
        subspace.positions(true).for_each(|position| self.row_weights[position] = 1.0);
        monitor.trace(TraceStep::default());
        Ok(end)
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
