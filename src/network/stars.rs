//! Items grouped by node.

/// For each node the items that belong to it, such as the edges that leave it, in the order given.
#[derive(Debug)]
pub(super) struct Stars<I> {
    starts: Vec<u32>,
    items: Vec<I>,
}

impl<I: Copy> Stars<I> {
    /// Groups pairs of a node and an item.
    pub fn new(nodes: usize, pairs: &[(u32, I)]) -> Self {
        // The starts sit one place to the right while they serve as cursors.
        let mut starts = vec![0; nodes + 2];
        pairs.iter().for_each(|&(node, _)| starts[node as usize + 2] += 1);
        (2..nodes + 2).for_each(|node| starts[node] += starts[node - 1]);
        let mut items = pairs.first().map_or_else(Vec::new, |&(_, any)| vec![any; pairs.len()]);
        for &(node, item) in pairs {
            let cursor = &mut starts[node as usize + 1];
            items[*cursor as usize] = item;
            *cursor += 1;
        }
        starts.pop();
        Self { starts, items }
    }

    pub fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn item_count(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn of(&self, node: usize) -> &[I] {
        &self.items[self.starts[node] as usize..self.starts[node + 1] as usize]
    }
}
