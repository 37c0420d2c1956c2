//! A set of slots that gives them back in order. It steers the hyper-sparse triangular solves.

/// The words under one summary flag. An empty group is skipped with one test.
const GROUP_WORDS: usize = 32;

/// A two-level bit set.
#[derive(Clone, Debug, Default)]
pub(super) struct Marks {
    words: Vec<u64>,
    /// False only where every word of the group is zero.
    groups: Vec<bool>,
}

impl Marks {
    pub fn reset(&mut self, slots: usize) {
        self.words.clear();
        self.words.resize(slots / 64 + 1, 0);
        self.groups.clear();
        self.groups.resize(self.words.len().div_ceil(GROUP_WORDS), false);
    }

    #[inline(always)]
    pub fn insert(&mut self, slot: usize) {
        self.words[slot / 64] |= 1 << (slot % 64);
        self.groups[slot / (64 * GROUP_WORDS)] = true;
    }

    /// Removes the lowest slot, which must not be below `from`.
    #[inline(always)]
    pub fn pop_lowest(&mut self, from: usize) -> Option<usize> {
        let mut word = from / 64;
        loop {
            let bits = *self.words.get(word)?;
            if bits != 0 {
                self.words[word] = bits & (bits - 1);
                return Some(word * 64 + bits.trailing_zeros() as usize);
            }
            word += 1;
            if word.is_multiple_of(GROUP_WORDS) {
                let group = word / GROUP_WORDS;
                self.groups[group - 1] = false;
                word += GROUP_WORDS * self.groups[group..].iter().position(|&used| used)?;
            }
        }
    }

    /// Removes the highest slot, which must not be above `from`.
    #[inline(always)]
    pub fn pop_highest(&mut self, from: usize) -> Option<usize> {
        let mut word = from / 64;
        loop {
            let bits = self.words[word];
            if bits != 0 {
                let bit = bits.ilog2() as usize;
                self.words[word] = bits ^ (1 << bit);
                return Some(word * 64 + bit);
            }
            if word.is_multiple_of(GROUP_WORDS) {
                let group = word / GROUP_WORDS;
                self.groups[group] = false;
                word = GROUP_WORDS * (self.groups[..group].iter().rposition(|&used| used)? + 1);
            }
            word -= 1;
        }
    }

    pub fn clear(&mut self) {
        for (used, words) in self.groups.iter_mut().zip(self.words.chunks_mut(GROUP_WORDS)) {
            if std::mem::take(used) {
                words.fill(0);
            }
        }
    }
}
