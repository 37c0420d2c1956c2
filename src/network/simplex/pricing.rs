//! The choice of the entering arc.
//!
//! Each arc sits in a slot, turned in the direction in which its flow can change. So a negative reduced cost always
//! means a gain, and the search needs no status: an arc of the tree has no reduced cost in either direction.

use super::tree::NONE;
use crate::network::problem::{Edge, Problem};
use crate::network::whole::Whole;

/// A block has the square root of the number of arcs, and at least this many.
const MIN_BLOCK: usize = 10;

/// The slots take the arcs at a stride of the arcs per node, and at least this.
const MIN_STRIDE: usize = 3;

/// The best arcs that a search notes. Those that do not enter compete again, which saves a fifth of the pivots.
const CANDIDATES: usize = 5;

/// What the search reads of an arc.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot<T> {
    pub from: u32,
    pub to: u32,
    pub cost: T,
}

pub(super) struct Pricing<T> {
    pub slots: Vec<Slot<T>>,
    /// Per slot, its arc in its present direction.
    pub edges: Vec<Edge>,
    block: usize,
    /// Where the next block starts.
    cursor: usize,
    /// The best slots of the latest search, which may have lost their gain since.
    candidates: [u32; CANDIDATES],
    /// The slots read since this was last taken.
    pub work: u64,
}

impl<T: Whole> Pricing<T> {
    /// Files list arcs node by node. The slots take them at a stride, so that a block samples the whole network.
    pub fn new(problem: &Problem<T>, amounts: &[T]) -> Self {
        let arcs = problem.arcs.len();
        let stride = (arcs / problem.nodes()).max(MIN_STRIDE);
        let mut edges = Vec::with_capacity(arcs);
        for first in 0..stride {
            let edge = |arc: usize| Edge::new(arc, amounts[arc] == problem.arcs[arc].capacity);
            edges.extend((first..arcs).step_by(stride).map(edge));
        }
        let slot =
            |&edge| Slot { from: problem.tail(edge) as u32, to: problem.head(edge) as u32, cost: problem.cost(edge) };
        let (slots, block) = (edges.iter().map(slot).collect(), arcs.isqrt().max(MIN_BLOCK));
        Self { slots, edges, block, cursor: 0, candidates: [NONE; CANDIDATES], work: 0 }
    }

    #[inline]
    pub fn reverse(&mut self, slot: usize) {
        let Slot { from, to, cost } = self.slots[slot];
        (self.slots[slot], self.edges[slot]) = (Slot { from: to, to: from, cost: -cost }, self.edges[slot].reversed());
    }

    /// The best slot among the candidates and the next block, or else of the first later block that has a gain.
    /// The length of `potentials` is a power of two.
    #[inline(never)]
    pub fn choose(&mut self, potentials: &[T]) -> Option<usize> {
        // A mask that changes no node shows the compiler that each is in range.
        let mask = potentials.len().checked_sub(1)?;
        let reduced = |slot: &Slot<T>| {
            let (from, to) = (potentials[slot.from as usize & mask], potentials[slot.to as usize & mask]);
            slot.cost.wrapping_sub(from).wrapping_add(to)
        };
        let mut best = Ranking([(T::ZERO, NONE); CANDIDATES]);
        for &index in &self.candidates[1..] {
            best.offer(self.slots.get(index as usize).map_or(T::ZERO, reduced), index);
        }
        let mut searched = 0;
        while searched < self.slots.len() {
            let end = (self.cursor + self.block).min(self.slots.len());
            for (slot, index) in self.slots[self.cursor..end].iter().zip(self.cursor as u32..) {
                best.offer(reduced(slot), index);
            }
            searched += end - self.cursor;
            self.cursor = if end == self.slots.len() { 0 } else { end };
            if best.0[0].1 != NONE {
                break;
            }
        }
        self.work += searched as u64;
        self.candidates = best.0.map(|(_, index)| index);
        (self.candidates[0] != NONE).then_some(self.candidates[0] as usize)
    }
}

/// The slots of the least reduced costs so far, the least first. Places that none has taken hold 0.
struct Ranking<T>([(T, u32); CANDIDATES]);

impl<T: Whole> Ranking<T> {
    #[inline(always)]
    fn offer(&mut self, cost: T, slot: u32) {
        if cost < self.0[CANDIDATES - 1].0 {
            self.insert((cost, slot));
        }
    }

    /// The entry of the greatest cost drops out. This is written as selections, since branches would be mispredicted.
    #[inline(always)]
    fn insert(&mut self, mut new: (T, u32)) {
        for entry in &mut self.0 {
            (*entry, new) = std::hint::select_unpredictable(new.0 < entry.0, (new, *entry), (*entry, new));
        }
    }
}
