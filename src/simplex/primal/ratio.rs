//! The choice of the leaving variable: Harris's ratio test, with long steps in phase I.

use super::phase_one::Violations;
use crate::linalg::SparseVector;
use crate::simplex::breakpoints::Breakpoints;
use crate::simplex::{Simplex, least_pivot};

/// What ends the entering variable's move.
#[derive(Clone, Copy, Debug)]
pub enum Block {
    Nothing,
    /// Its own bound, after this step.
    OwnBound(f64),
    Basic {
        position: usize,
        at_upper: bool,
        step: f64,
    },
}

/// Tests the move of `entering`, up if `direction` is 1 and down if it is -1.
pub fn test_column(
    simplex: &Simplex,
    violations: &Violations,
    (entering, direction): (usize, f64),
    column: &SparseVector,
    breakpoints: &mut Breakpoints,
) -> Block {
    let own_bound = if direction > 0.0 { simplex.upper[entering] } else { simplex.lower[entering] };
    let own_room = (own_bound - simplex.value[entering]).abs();
    let least = least_pivot(simplex.lu.update_count());
    let in_phase_one = violations.count > 0;
    let basics = &simplex.basics;
    breakpoints.start(simplex.reduced[entering].abs(), simplex.tolerances.primal, own_room);
    for (position, entry) in column.entries() {
        let (rises, pivot) = (direction * entry < 0.0, entry.abs());
        let value = basics.value[position];
        let rooms = [value - basics.lower[position], basics.upper[position] - value];
        let ahead = rooms[usize::from(rises)];
        if in_phase_one {
            let side = violations.sides[position] * if rises { 1 } else { -1 };
            if side > 0 || pivot <= least {
                continue;
            }
            let behind = -rooms[usize::from(!rises)];
            if side < 0 && behind <= breakpoints.limit * pivot {
                breakpoints.offer(2 * position + usize::from(!rises), behind, pivot, pivot);
            }
            if ahead <= breakpoints.limit * pivot && ahead.is_finite() {
                breakpoints.offer(2 * position + usize::from(rises), ahead, pivot, f64::INFINITY);
            }
        } else if ahead <= breakpoints.limit * pivot && pivot > least && ahead.is_finite() {
            breakpoints.offer(2 * position + usize::from(rises), ahead, pivot, f64::INFINITY);
        }
    }
    let chosen = breakpoints.choose().map(|(chosen, _)| chosen);
    match chosen {
        Some(chosen) if own_room.is_infinite() || breakpoints.end_the_step() => {
            Block::Basic { position: chosen.id / 2, at_upper: chosen.id % 2 == 1, step: chosen.step }
        }
        _ if own_room.is_finite() => Block::OwnBound(own_room),
        _ => Block::Nothing,
    }
}
