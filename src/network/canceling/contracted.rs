//! The contracted network (thesis, sections 5.2.3 and 5.3): each tree of hidden arcs is one node.

use super::howard::Choice;
use super::residual::Residual;
use crate::network::forest::Forest;
use crate::network::problem::{Edge, Problem};
use crate::network::stars::Stars;
use crate::network::whole::Whole;

pub(super) struct Contracted<T> {
    forest: Forest,
    /// Per node, the cost of the path to its root.
    potentials: Vec<T>,
    /// The visible edges by tree, with their rooted costs.
    pub graph: Stars<Choice<T>>,
}

impl<T: Whole> Contracted<T> {
    /// Contracts the hidden arcs, which must be free and form a forest.
    pub fn new(residual: &Residual<T>, is_hidden: &[bool]) -> Self {
        let forest = Forest::new(&residual.problem, is_hidden, &[]);
        let potentials = forest.potentials(&residual.problem);
        let mut choices = Vec::new();
        residual.for_each_edge(|edge, tail, head, cost| {
            let (cost, tail, head) = (cost - potentials[tail] + potentials[head], forest.tree[tail], forest.tree[head]);
            // This leaves out the hidden arcs, and the loops that cannot gain.
            if tail != head || cost < T::ZERO {
                choices.push((tail, Choice { edge, head, cost }));
            }
        });
        Self { graph: Stars::new(forest.roots.len(), &choices), forest, potentials }
    }

    /// The edges inside one tree, which are those of the compatible arcs, if their rooted costs are negative.
    pub fn negative_loops(&self) -> impl Iterator<Item = &Choice<T>> {
        let loops_of = |tree: usize| self.graph.of(tree).iter().filter(move |choice| choice.head as usize == tree);
        (0..self.graph.nodes()).flat_map(loops_of)
    }

    /// The extended cycle: `cycle` with the path through each tree that it visits (section 5.3.2).
    pub fn extend(&self, problem: &Problem<T>, cycle: &[Edge]) -> Vec<Edge> {
        let upward = &self.forest.upward;
        let to_root = |node: usize| std::iter::successors(upward[node], |&edge| upward[problem.head(edge)]);
        let mut extended = Vec::new();
        for (&entering, &leaving) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            extended.push(entering);
            extended.extend(to_root(problem.head(entering)));
            let mut descent: Vec<Edge> = to_root(problem.tail(leaving)).collect();
            while descent.last().is_some_and(|shared| extended.last() == Some(shared)) {
                descent.pop();
                extended.pop();
            }
            extended.extend(descent.into_iter().rev().map(Edge::reversed));
        }
        extended
    }

    /// The potentials of all nodes, from those of the roots.
    pub fn expand(&self, of_roots: &[T]) -> Vec<T> {
        self.potentials.iter().zip(&self.forest.tree).map(|(&own, &tree)| own + of_roots[tree as usize]).collect()
    }
}
