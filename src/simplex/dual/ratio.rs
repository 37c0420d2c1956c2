//! The choice of the entering variable, by the bound-flipping ratio test (Koberstein 2005, 6.2.2).

use crate::linalg::kernels::vectorised;
use crate::simplex::breakpoints::Breakpoints;
use crate::simplex::pivot_row::Row;
use crate::simplex::{Place, Simplex, least_pivot};

/// The entries of a dense row that are tested at once before any is looked at alone.
const CHUNK: usize = 32;

/// Offers each variable that can lessen the leaving one's violation. `sign` is 1 if that is above its upper bound.
pub fn offer_breakpoints(simplex: &Simplex, sign: f64, breakpoints: &mut Breakpoints) {
    let least = least_pivot(simplex.lu.update_count());
    match simplex.pivot_row.row() {
        Row::Sparse(row) => {
            for (variable, entry) in row.entries() {
                consider(simplex, variable, sign * entry, least, breakpoints);
            }
        }
        Row::Dense(row) => offer_densely(simplex, row, sign, least, breakpoints),
    }
}

/// Whether the reduced cost, which falls at `rate`, reaches zero within `limit`.
#[inline(always)]
fn blocks(place: Place, reduced: f64, rate: f64, least: f64, limit: f64) -> bool {
    place.allows(rate, least) & (reduced * rate <= limit * rate * rate)
}

#[inline(always)]
fn consider(simplex: &Simplex, variable: usize, rate: f64, least: f64, breakpoints: &mut Breakpoints) {
    let (place, reduced) = (simplex.place[variable], simplex.reduced[variable]);
    if blocks(place, reduced, rate, least, breakpoints.limit) {
        let range =
            if place == Place::Between { f64::INFINITY } else { simplex.upper[variable] - simplex.lower[variable] };
        breakpoints.offer(variable, reduced * rate.signum(), rate.abs(), range * rate.abs());
    }
}

vectorised! {
    fn offer_densely(simplex: &Simplex, row: &[f64], sign: f64, least: f64, breakpoints: &mut Breakpoints) {
        let (chunks, rest) = row.as_chunks::<CHUNK>();
        let places = simplex.place.as_chunks::<CHUNK>().0;
        let reduced = simplex.reduced.as_chunks::<CHUNK>().0;
        for (number, ((entries, places), reduced)) in chunks.iter().zip(places).zip(reduced).enumerate() {
            let mut found = 0_u64;
            for lane in 0..CHUNK {
                found |= u64::from(blocks(places[lane], reduced[lane], sign * entries[lane], least, breakpoints.limit)) << lane;
            }
            while found != 0 {
                let variable = number * CHUNK + found.trailing_zeros() as usize;
                consider(simplex, variable, sign * row[variable], least, breakpoints);
                found &= found - 1;
            }
        }
        for (variable, entry) in (row.len() - rest.len()..).zip(rest) {
            consider(simplex, variable, sign * entry, least, breakpoints);
        }
    }
}
