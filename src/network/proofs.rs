//! From the optimum of the problem with artificial arcs to a proof without them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::forest::Forest;
use super::problem::{Edge, Problem};
use super::stars::Stars;
use super::whole::Whole;

/// Per node, whether it is in a set that has more to send out, or to take in, than the arcs at its border can carry.
///
/// `amounts` is optimal and yet misses a supply. So no path with room leads from an excess to a deficit or the ground,
/// or it would save a penalty, and all that the excesses reach is such a set. The same holds backwards for deficits.
pub(super) fn blocked_set<T: Whole>(problem: &Problem<T>, amounts: &[T]) -> Vec<bool> {
    let excesses = &problem.excesses(amounts)[..problem.ground()];
    let is_forward = excesses.iter().any(|&excess| excess > problem.tolerance);
    let is_open = |&edge: &Edge| problem.room(if is_forward { edge } else { edge.reversed() }, amounts) > T::ZERO;
    let edges = (0..problem.arcs.len()).flat_map(Edge::both).filter(is_open);
    let pairs: Vec<_> = edges.map(|edge| (problem.tail(edge) as u32, problem.head(edge))).collect();
    let neighbours = Stars::new(problem.nodes(), &pairs);
    let is_seed = |&node: &usize| if is_forward { excesses[node] > T::ZERO } else { excesses[node] < T::ZERO };
    let mut waiting: Vec<usize> = (0..excesses.len()).filter(is_seed).collect();
    let mut is_inside = vec![false; problem.nodes()];
    while let Some(node) = waiting.pop() {
        if !std::mem::replace(&mut is_inside[node], true) {
            waiting.extend(neighbours.of(node));
        }
    }
    is_inside
}

/// A spanning tree in the model's terms, with its potentials.
pub(super) struct Spanning {
    pub is_basic: Vec<bool>,
    /// The nodes that hang on the ground by their row's activity. Their potential is 0, like the ground's.
    pub grounded: Vec<u32>,
    pub potentials: Vec<i128>,
}

impl Spanning {
    /// Hangs each tree of `forest` on the ground by its root.
    pub fn plain<T: Whole>(problem: &Problem<T>, forest: &Forest) -> Self {
        let potentials = forest.potentials(problem).into_iter().map(Into::into).collect();
        Self { is_basic: forest.marks(problem.arcs.len()), grounded: forest.roots[1..].to_vec(), potentials }
    }

    /// Completes the forest of an optimal flow to an optimal basis, without a change of flow.
    ///
    /// The potentials of all loose trees fall together. A tree is tied on, and stops, once an edge into it loses its
    /// reduced cost or its root's potential is 0. Those that are left have negative roots, and rise in the same way.
    pub fn optimal<T: Whole>(problem: &Problem<T>, forest: &Forest, amounts: &[T], potentials: &[T]) -> Self {
        let tree = |node: usize| forest.tree[node] as usize;
        let potential = |node: usize| potentials[node].into() - potentials[problem.ground()].into();
        let crosses = |&arc: &usize| tree(problem.arcs[arc].tail as usize) != tree(problem.arcs[arc].head as usize);
        let edges = (0..problem.arcs.len()).filter(crosses).flat_map(Edge::both);
        let pairs: Vec<_> = edges.map(|edge| (forest.tree[problem.tail(edge)], edge)).collect();
        let leaving = Stars::new(forest.roots.len(), &pairs);

        let (mut is_basic, mut grounded) = (forest.marks(problem.arcs.len()), Vec::new());
        let mut shifts = vec![None; forest.roots.len()];
        shifts[0] = Some(0);
        let mut loose_shift = 0;
        for sign in [-1, 1] {
            // An event is the shift of the loose trees, times the sign, at which one is tied on, and the edge if any.
            let mut events = BinaryHeap::new();
            let mut tied = Vec::new();
            for (each, &root) in forest.roots.iter().enumerate() {
                let at_zero = -sign * potential(root as usize);
                match shifts[each] {
                    Some(shift) => tied.push((each, shift)),
                    None if at_zero >= sign * loose_shift => events.push(Reverse((at_zero, None, each))),
                    None => {}
                }
            }
            loop {
                for (each, shift) in tied.drain(..) {
                    for &edge in leaving.of(each) {
                        let (tail, head) = (problem.tail(edge), problem.head(edge));
                        let cheapening = if sign < 0 { edge } else { edge.reversed() };
                        if shifts[tree(head)].is_none() && problem.room(cheapening, amounts) > T::ZERO {
                            let tight = potential(tail) + shift - problem.cost(edge).into() - potential(head);
                            events.push(Reverse((sign * tight, Some(edge), tree(head))));
                        }
                    }
                }
                let Some(Reverse((moment, edge, each))) = events.pop() else { break };
                if shifts[each].is_none() {
                    loose_shift = sign * moment;
                    shifts[each] = Some(loose_shift);
                    tied.push((each, loose_shift));
                    match edge {
                        Some(edge) => is_basic[edge.arc()] = true,
                        None => grounded.push(forest.roots[each]),
                    }
                }
            }
        }
        let potentials = (0..problem.nodes()).map(|node| potential(node) + shifts[tree(node)].unwrap_or(0)).collect();
        Self { is_basic, grounded, potentials }
    }
}
