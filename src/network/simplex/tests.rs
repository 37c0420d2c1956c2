//! The tree after each pivot.

use fastrand::Rng;

use super::Simplex;
use crate::model::Monitor;
use crate::network::problem::{Arc, End, Flow, Problem, Units};

/// An assignment problem with few distinct costs. Half of the arcs have the capacity 1, which adds more ties.
fn assignment(rng: &mut Rng, side: u32) -> Problem<i32> {
    let mut arcs = Vec::new();
    for tail in 0..side {
        for head in (0..side).filter(|&head| head == tail || rng.f64() < 0.4).collect::<Vec<_>>() {
            let capacity = if rng.bool() { 1 } else { i32::MAX };
            arcs.push(Arc { tail, head: side + head, cost: rng.i32(0..6), capacity });
        }
    }
    let supplies = [vec![1; side as usize], vec![-1; side as usize], vec![0]].concat();
    let units = Units { flow: 1.0, cost: 1.0, sense: 1.0, offset: 0.0 };
    Problem { arcs, penalty: 6 * supplies.len() as i32, supplies, tolerance: 0, units }
}

/// Bertsekas's definition (section 2.3): a tree arc without flow points away from the root, and a full one towards it.
fn assert_strongly_feasible(simplex: &Simplex<i32>, flow: &Flow<i32>) {
    let (problem, potentials) = (simplex.problem, simplex.potentials());
    let excesses = problem.excesses(&flow.amounts);
    for node in 0..problem.ground() {
        let parent = simplex.tree.nodes[node].parent as usize;
        let Some(edge) = simplex.upward(node) else {
            // The artificial arc points to the root just if it has flow to take there.
            let towards_root = if excesses[node] > 0 { 1 } else { -1 };
            assert_eq!((parent, potentials[node]), (problem.ground(), towards_root * problem.penalty));
            continue;
        };
        let (arc, amount) = (problem.arcs[edge.arc()], flow.amounts[edge.arc()]);
        let ends = (arc.tail as usize, arc.head as usize);
        assert!((0..=arc.capacity).contains(&amount) && excesses[node] == 0);
        assert!((ends == (parent, node) && amount < arc.capacity) || (ends == (node, parent) && amount > 0));
        assert_eq!(arc.cost, potentials[ends.0] - potentials[ends.1]);
    }
}

#[test]
fn the_tree_is_strongly_feasible_after_each_pivot_on_assignment_networks() {
    let monitor = &mut Monitor::default();
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let problem = assignment(rng, 5 + seed as u32);
        let is_basic = problem.arcs.iter().map(|_| seed % 2 == 1 && rng.f64() < 0.1).collect();
        let mut flow = Flow { is_basic, ..Flow::zero(problem.arcs.len()) };
        let mut simplex = Simplex::new(&problem, &mut flow);
        let end = loop {
            simplex.store(&mut flow);
            assert_strongly_feasible(&simplex, &flow);
            if let Some(end) = simplex.iterate(monitor).unwrap() {
                break end;
            }
        };
        assert!(matches!(end, End::Optimal(_)) && problem.is_feasible(&flow.amounts));
    }
    assert!(monitor.progress.degenerate_iterations > 1000);
}
