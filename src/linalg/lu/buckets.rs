//! Rows or columns, listed by their number of entries.

const END: u32 = u32::MAX;

/// Doubly linked lists. The nodes are the lines, followed by one head per count.
#[derive(Clone, Debug, Default)]
pub(super) struct Buckets {
    next: Vec<u32>,
    previous: Vec<u32>,
    lines: usize,
}

impl Buckets {
    pub fn reset(&mut self, lines: usize, greatest_count: usize) {
        self.lines = lines;
        self.next.clear();
        self.next.resize(lines + greatest_count + 1, END);
        self.previous.resize(lines, END);
    }

    #[inline]
    pub fn insert(&mut self, line: usize, count: usize) {
        let head = self.lines + count;
        let first = std::mem::replace(&mut self.next[head], line as u32);
        self.next[line] = first;
        self.previous[line] = head as u32;
        if let Some(previous) = self.previous.get_mut(first as usize) {
            *previous = line as u32;
        }
    }

    #[inline]
    pub fn remove(&mut self, line: usize) {
        let (previous, next) = (self.previous[line], self.next[line]);
        self.next[previous as usize] = next;
        if let Some(slot) = self.previous.get_mut(next as usize) {
            *slot = previous;
        }
    }

    #[inline]
    pub fn with_count(&self, count: usize) -> impl Iterator<Item = usize> + '_ {
        let step = |node: usize| self.next.get(node).filter(|&&next| next != END).map(|&next| next as usize);
        std::iter::successors(step(self.lines + count), move |&line| step(line))
    }
}
