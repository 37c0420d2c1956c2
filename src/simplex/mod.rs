//! The bounded primal and dual simplex methods, on one shared state.

mod breakpoints;
mod crash;
mod driver;
mod dual;
mod patience;
mod perturbation;
mod pivot_row;
mod positive_edge;
mod primal;
mod problem;
mod push;
mod shortlist;
mod state;
#[cfg(test)]
mod tests;
mod variables;

pub use driver::{Allowance, DualEnd, clean_up, confirm_infeasible, regain_feasibility, solve_dual, solve_primal};
pub use dual::Dual;
pub use positive_edge::Compatibility;
pub use primal::{CostShare, EdgeRule, Primal, Violations};
pub use problem::Problem;
pub use push::{Pushes, reach_vertex};
pub use state::{Simplex, Tolerances};
pub use variables::Place;

/// What a method has established about its problem, in scaled terms.
#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Optimal,
    /// With Farkas multipliers, per row.
    Infeasible(Vec<f64>),
    /// With a ray from the current point, per variable.
    Unbounded(Vec<f64>),
}

/// How one iteration ended.
enum Step {
    Done,
    /// No pivot was made, and the factors may be the reason.
    Doubt,
    End(Verdict),
}

/// The counted work of an iteration apart from its loops.
const ITERATION_COST: u64 = 300;

/// The row and the column each yield the pivot; a wider relative gap means that the factors have drifted.
const MAX_PIVOT_GAP: f64 = 1e-7;

/// With fresh factors nothing better is to be had, so a pivot is refused only past this gap.
const MAX_FRESH_PIVOT_GAP: f64 = 1e-3;

/// False for NaN too, so a broken solve leads to fresh factors.
fn pivots_agree(from_row: f64, from_column: f64, updates: usize) -> bool {
    let allowed = if updates == 0 { MAX_FRESH_PIVOT_GAP } else { MAX_PIVOT_GAP };
    (from_row - from_column).abs() < allowed * from_row.abs().min(from_column.abs())
}

/// A smaller entry does not limit a step. The bar rises as the factors age, since noise does.
fn least_pivot(updates: usize) -> f64 {
    match updates {
        0 => 1e-11,
        1..10 => 1e-9,
        10..20 => 3e-8,
        _ => 2e-7,
    }
}

/// A pivot under this is put off while other candidates remain, since it leads to a nearly singular basis.
const SMALL_PIVOT: f64 = 1e-6;

/// A stored edge weight under this share of the true one misled the pricing, which is then repeated.
const WEIGHT_ACCEPTANCE: f64 = 0.25;
