//! The choice between PDHG and the barrier method, by their predicted work.

use super::barrier::Plan;
use super::pdhg::Pdhg;
use crate::model::{Monitor, Stop};
use crate::simplex::Problem;

/// The usual number of the barrier's iterations.
const BARRIER_ITERATIONS: u64 = 25;

/// PDHG seldom comes near in fewer iterations than this.
const FEW_PDHG_ITERATIONS: u64 = 500;

/// PDHG is near under the first error, promising under the second, and poor over the third.
const NEAR_ERROR: f64 = 1e-3;
const PROMISING_ERROR: f64 = 1e-2;
const POOR_ERROR: f64 = 3e-2;

/// Planning may take this share of the work so far. If that is too little, it is tried again with this many times more.
const PLANNING_SHARE: f64 = 0.5;
const PLANNING_GROWTH: u64 = 4;

/// It is put off if the barrier would take this many times the work so far.
const PLANNING_HORIZON: u64 = 16;

/// Which of the two methods may run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Methods {
    #[default]
    Both,
    Barrier,
    Pdhg,
}

/// How well PDHG is doing, by the lesser of its last two errors, since the error leaps up now and then on the way down.
#[derive(Clone, Copy)]
pub(super) enum Outlook {
    /// Its point is also nearer to a vertex than the barrier's, which lies at the centre of the optimal face.
    Near,
    Promising,
    Fair,
    Poor,
}

impl Outlook {
    /// A small error promises nothing if the end is still far: a crossover has been given up, or none is wanted.
    pub fn new(error: f64, may_end_soon: bool) -> Self {
        match error {
            ..NEAR_ERROR if may_end_soon => Self::Near,
            ..PROMISING_ERROR if may_end_soon => Self::Promising,
            ..POOR_ERROR => Self::Fair,
            _ => Self::Poor,
        }
    }

    /// The share of the barrier's predicted work that PDHG gets.
    fn share(self) -> f64 {
        match self {
            Self::Near => 5.0,
            Self::Promising => 2.0,
            Self::Fair => 0.4,
            Self::Poor => 0.1,
        }
    }

    /// What PDHG's work counts for when the barrier's planning is due.
    pub fn weigh(self, work: u64) -> u64 {
        match self {
            Self::Near | Self::Promising => work / 4,
            Self::Fair => work,
            Self::Poor => work.saturating_mul(2),
        }
    }
}

/// The choice between the two methods, and the barrier's plan once it is made.
pub struct Interior {
    pub(super) methods: Methods,
    pub(super) plan: Option<Plan>,
    /// Planning has run out of memory, and is not tried again.
    lacks_memory: bool,
    /// The work of an iteration of PDHG.
    pub pdhg_work: u64,
    /// The least that planning is known to take.
    planning_work: u64,
}

impl Interior {
    pub fn new(problem: &Problem, methods: Methods) -> Self {
        let (pdhg_work, planning_work) = (Pdhg::iteration_work(problem), Plan::least_planning_work(problem));
        Self { methods, plan: None, lacks_memory: false, pdhg_work, planning_work }
    }

    /// The least work that an approach is expected to take, from what is known so far.
    pub fn expected_work(&self) -> u64 {
        let by_pdhg = (self.methods != Methods::Barrier).then(|| FEW_PDHG_ITERATIONS * self.pdhg_work);
        by_pdhg.into_iter().chain(self.barrier_work()).min().unwrap_or(u64::MAX)
    }

    pub(super) fn barrier_work(&self) -> Option<u64> {
        self.plan.as_ref().map(|plan| BARRIER_ITERATIONS * plan.iteration_work())
    }

    /// Tries to plan the barrier's factorisation within a share of the work `spent` on other methods. The try also
    /// ends once the factor is seen to be too costly to matter yet.
    pub fn plan_after(&mut self, spent: u64, problem: &Problem, monitor: &mut Monitor) -> Result<(), Stop> {
        let budget = (PLANNING_SHARE * spent as f64) as u64;
        if self.plan.is_none() && !self.lacks_memory && self.methods != Methods::Pdhg && budget >= self.planning_work {
            let before = monitor.enter("ordering");
            match Plan::new(problem, spent.saturating_mul(PLANNING_HORIZON) / BARRIER_ITERATIONS, budget, monitor) {
                Err(Stop::OutOfMemory) => {
                    monitor.log("interior   no barrier method, since there is not enough memory for its factor");
                    self.lacks_memory = true;
                }
                plan => self.plan = plan?,
            }
            self.planning_work = budget.saturating_mul(PLANNING_GROWTH);
            monitor.enter(before);
        }
        self.plan.iter_mut().try_for_each(|plan| plan.dissect(budget, monitor))
    }

    pub(super) fn is_barrier_due(&self, pdhg_spent: u64, outlook: Outlook) -> bool {
        self.barrier_work().is_some_and(|work| pdhg_spent as f64 >= outlook.share() * work as f64)
    }
}
