//! One triangular factor, and the two sweeps that solve with it and with its transpose.
//!
//! Indices are slots, in pivot order: first the sparse pivots, then the dense block, then one slot of the border
//! for each update. A sweep starts hyper-sparse, visiting only marked slots (the aim of Gilbert and Peierls 1988,
//! with an ordered bit set in place of their graph search). It turns to a plain loop once marking has cost as much
//! as that loop would.

use super::marks::Marks;
use crate::linalg::kernels::{dot_long_line, subtract_line, subtract_multiple};
use crate::linalg::{NOISE, SparseVector};
use crate::model::SparseMatrix;

/// Marking a slot costs about as much as passing this many zeros in a plain loop.
const MARK_COST: usize = 4;

/// Following a link costs about as much as this many entries of a dot product.
const LINK_COST: usize = 5;

/// Visiting a slot costs about as much as this many entries, for the jump that cannot be predicted.
const VISIT_COST: usize = 8;

/// This many dense entries cost as much as one sparse entry.
const DENSE_GAIN: usize = 5;

const NO_LINK: u32 = u32::MAX;

/// An entry of the border, chained to the others that hang on the same earlier slot.
#[derive(Clone, Copy, Debug)]
struct Link {
    slot: u32,
    next: u32,
    value: f64,
}

#[derive(Clone, Copy, Debug)]
struct Chain {
    first: u32,
    length: u32,
}

/// The vector being solved for, by slot. It is all zero between solves.
#[derive(Clone, Debug, Default)]
pub(super) struct Sweep {
    pub values: Vec<f64>,
    pub marks: Marks,
    /// The nonzero slots after an ascent.
    live: Vec<u32>,
    live_count: usize,
    /// All counted work, and the part of it that the updates caused.
    pub work: usize,
    pub border_work: usize,
}

impl Sweep {
    pub fn reset(&mut self, slots: usize) {
        self.values.resize(slots, 0.0);
        self.live.resize(slots + 1, 0);
        self.marks.reset(slots);
        self.border_work = 0;
    }

    pub fn live_entries(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.live[..self.live_count].iter().map(|&slot| (slot as usize, self.values[slot as usize]))
    }

    /// Takes in a right-hand side, and returns how many slots it marked: all or none.
    #[inline]
    pub fn load(&mut self, entries: impl Iterator<Item = (usize, f64)>, count: usize, size: usize) -> Option<usize> {
        self.work += count;
        if count * MARK_COST > size {
            entries.for_each(|(slot, value)| self.values[slot] = value);
            return None;
        }
        for (slot, value) in entries {
            self.values[slot] = value;
            self.marks.insert(slot);
        }
        Some(count)
    }

    /// Finishes a slot of an ascent, and returns its value unless that is zero.
    #[inline(always)]
    fn settle(&mut self, slot: usize, scale: f64) -> Option<f64> {
        let value = self.values[slot] * scale;
        if value.abs() > NOISE {
            self.values[slot] = value;
            self.live[self.live_count] = slot as u32;
            self.live_count += 1;
            Some(value)
        } else {
            self.values[slot] = 0.0;
            None
        }
    }

    #[inline(always)]
    fn subtract_and_mark(&mut self, (indices, values): (&[u32], &[f64]), factor: f64) {
        for (&slot, &value) in indices.iter().zip(values) {
            self.values[slot as usize] -= factor * value;
            self.marks.insert(slot as usize);
        }
    }
}

/// The off-diagonal part of L or U, stored both ways.
#[derive(Clone, Debug, Default)]
pub(super) struct Triangle {
    /// Per slot before the border, its entries in later ones: L by column, U by row.
    pub later: SparseMatrix,
    /// Per slot, border included, its entries in earlier ones: L by row, U by column.
    pub earlier: SparseMatrix,
    /// The dense block. Line `i` holds its `earlier` entries before place `i`, and its `later` ones after.
    pub block: Vec<f64>,
    block_start: usize,
    border_start: usize,
    /// Slots below these have no entries in `later` and in `earlier`.
    first_later: usize,
    first_earlier: usize,
    /// The border again, by the earlier slot of each entry.
    chains: Vec<Chain>,
    links: Vec<Link>,
}

impl Triangle {
    /// Makes the triangle ready for sweeps, once `later`, `earlier` and `block` are filled.
    pub fn seal(&mut self, block_start: usize, slots: usize) {
        let first_used = |lines: &SparseMatrix| (lines.starts.partition_point(|&start| start == 0) - 1).min(block_start);
        self.block_start = block_start;
        self.border_start = self.later.line_count();
        self.first_later = first_used(&self.later);
        self.first_earlier = first_used(&self.earlier);
        self.chains.clear();
        self.chains.resize(slots, Chain { first: NO_LINK, length: 0 });
        self.links.clear();
    }

    /// Adds a slot to the border, with its entries in earlier slots.
    pub fn extend_border(&mut self, entries: impl Iterator<Item = (usize, f64)>) {
        let slot = self.earlier.line_count() as u32;
        for (earlier, value) in entries {
            self.earlier.push(earlier, value);
            let chain = &mut self.chains[earlier];
            self.links.push(Link { slot, next: chain.first, value });
            *chain = Chain { first: self.links.len() as u32 - 1, length: chain.length + 1 };
        }
        self.earlier.close_line();
    }

    fn block_line(&self, slot: usize) -> &[f64] {
        let size = self.border_start - self.block_start;
        &self.block[(slot - self.block_start) * size..][..size]
    }

    /// Solves from the first slot to the last. `marked` is what [`Sweep::load`] returned, and `scale` gives the
    /// inverse of each diagonal entry.
    #[inline]
    pub fn ascend(&self, sweep: &mut Sweep, marked: Option<usize>, scale: impl Fn(usize) -> f64) {
        sweep.live_count = 0;
        let mut entries = 0;
        let mut plain_from = Some(0);
        if let Some(marked) = marked {
            let mut from = 0;
            plain_from = loop {
                let Some(slot) = sweep.marks.pop_lowest(from) else { break None };
                if slot >= self.block_start || (marked + entries) * MARK_COST > self.block_start - slot {
                    sweep.marks.clear();
                    break (slot < self.border_start).then_some(slot.min(self.block_start));
                }
                from = slot;
                if let Some(value) = sweep.settle(slot, scale(slot)) {
                    let line = self.later.line(slot);
                    sweep.subtract_and_mark(line, value);
                    entries += line.0.len();
                }
            };
        }
        if let Some(from) = plain_from {
            entries += self.ascend_plainly(sweep, from, &scale);
        }
        sweep.work += entries + sweep.live_count * VISIT_COST;
        self.ascend_border(sweep, &scale);
    }

    #[inline]
    fn ascend_plainly(&self, sweep: &mut Sweep, from: usize, scale: &impl Fn(usize) -> f64) -> usize {
        let mut work = (self.border_start - from) / 2;
        for slot in from..self.first_later {
            let value = sweep.values[slot] * scale(slot);
            let counts = value.abs() > NOISE;
            sweep.values[slot] = if counts { value } else { 0.0 };
            sweep.live[sweep.live_count] = slot as u32;
            sweep.live_count += usize::from(counts);
        }
        for slot in from.max(self.first_later)..self.block_start {
            if sweep.values[slot] != 0.0
                && let Some(value) = sweep.settle(slot, scale(slot))
            {
                let line = self.later.line(slot);
                subtract_line(&mut sweep.values, line, value);
                work += line.0.len();
            }
        }
        for slot in self.block_start..self.border_start {
            if let Some(value) = sweep.settle(slot, scale(slot)) {
                let line = &self.block_line(slot)[slot + 1 - self.block_start..];
                subtract_multiple(&mut sweep.values[slot + 1..self.border_start], line, value);
                work += line.len() / DENSE_GAIN;
            }
        }
        work
    }

    /// Goes by the chains of the nonzero slots if those are short, and else by one dot product per update.
    #[inline]
    fn ascend_border(&self, sweep: &mut Sweep, scale: &impl Fn(usize) -> f64) {
        let border = self.border_start..self.earlier.line_count();
        let by_products = self.links.len() + border.len() * VISIT_COST;
        let mut by_chains = sweep.live_count;
        for &slot in &sweep.live[..sweep.live_count] {
            if by_chains >= by_products {
                break;
            }
            by_chains += self.chains[slot as usize].length as usize * LINK_COST;
        }
        if by_chains >= by_products {
            for slot in border {
                sweep.values[slot] -= dot_long_line(self.earlier.line(slot), &sweep.values);
                sweep.settle(slot, scale(slot));
            }
        } else {
            for place in 0..sweep.live_count {
                self.follow_chain(sweep, sweep.live[place] as usize);
            }
            for slot in border {
                if sweep.values[slot] != 0.0 && sweep.settle(slot, scale(slot)).is_some() {
                    self.follow_chain(sweep, slot);
                    by_chains += self.chains[slot].length as usize * LINK_COST + VISIT_COST;
                }
            }
            by_chains += (self.earlier.line_count() - self.border_start) / 2;
        }
        let work = by_chains.min(by_products);
        sweep.work += work;
        sweep.border_work += work;
    }

    #[inline(always)]
    fn follow_chain(&self, sweep: &mut Sweep, slot: usize) {
        let factor = sweep.values[slot];
        let mut next = self.chains[slot].first;
        while let Some(link) = self.links.get(next as usize) {
            sweep.values[link.slot as usize] -= factor * link.value;
            next = link.next;
        }
    }

    /// Solves from the last slot to the first, after an ascent. The value of each slot that `targets` covers
    /// goes to that place of `result`.
    #[inline]
    pub fn descend(&self, sweep: &mut Sweep, scale: impl Fn(usize) -> f64, targets: &[u32], result: &mut SparseVector) {
        result.clear();
        let mut end = self.earlier.line_count();
        let mut marked = sweep.live_count;
        let mut finish = |sweep: &mut Sweep, slot: usize| {
            let value = std::mem::take(&mut sweep.values[slot]) * scale(slot);
            if value.abs() <= NOISE || value.is_nan() {
                return None;
            }
            if let Some(&target) = targets.get(slot) {
                result.values[target as usize] = value;
                result.indices[result.count] = target;
                result.count += 1;
            }
            let work = self.earlier.span(slot).len() + VISIT_COST;
            sweep.work += work;
            if slot >= self.block_start {
                if slot >= self.border_start {
                    sweep.border_work += work;
                } else {
                    let line = &self.block_line(slot)[..slot - self.block_start];
                    subtract_multiple(&mut sweep.values[self.block_start..slot], line, value);
                    sweep.work += line.len() / DENSE_GAIN;
                }
            }
            Some(value)
        };
        if marked * MARK_COST <= end {
            for &slot in &sweep.live[..sweep.live_count] {
                sweep.marks.insert(slot as usize);
            }
            let mut block_is_marked = false;
            loop {
                let Some(slot) = sweep.marks.pop_highest(end) else { return };
                let line = self.earlier.line(slot);
                marked += line.0.len();
                if marked * MARK_COST > slot {
                    sweep.marks.clear();
                    end = slot + 1;
                    break;
                }
                end = slot;
                if !block_is_marked && (self.block_start..self.border_start).contains(&slot) {
                    (self.block_start..slot).for_each(|earlier| sweep.marks.insert(earlier));
                    block_is_marked = true;
                }
                if let Some(value) = finish(sweep, slot) {
                    sweep.subtract_and_mark(line, value);
                }
            }
        }
        for slot in (self.first_earlier..end).rev() {
            if sweep.values[slot] != 0.0
                && let Some(value) = finish(sweep, slot)
            {
                subtract_line(&mut sweep.values, self.earlier.line(slot), value);
            }
        }
        for (slot, &target) in targets[..self.first_earlier.min(end)].iter().enumerate() {
            let value = std::mem::take(&mut sweep.values[slot]) * scale(slot);
            let counts = value.abs() > NOISE;
            // A replaced slot shares its target with the slot that replaced it, so this adds.
            result.values[target as usize] += if counts { value } else { 0.0 };
            result.indices[result.count] = target;
            result.count += usize::from(counts);
        }
        sweep.work += end;
    }
}
