//! The tree after each pivot.

use fastrand::Rng;

use super::{Simplex, crash};
use crate::model::Monitor;
use crate::network::problem::{Arc, End, Flow, Problem, Units};

const UNITS: Units = Units { flow: 1.0, cost: 1.0, sense: 1.0, offset: 0.0 };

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
    Problem { arcs, penalty: 6 * supplies.len() as i32, supplies, tolerance: 0, units: UNITS }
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
        let mut flow = crash(&problem, &mut Monitor::default());
        if seed % 2 == 1 {
            flow.is_basic.fill_with(|| rng.f64() < 0.1);
        }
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

#[test]
fn a_cold_start_fills_the_negative_arcs_of_a_circulation_but_not_of_an_assignment() {
    let mut problem = assignment(&mut Rng::with_seed(1), 20);
    problem.arcs.iter_mut().for_each(|arc| (arc.cost, arc.capacity) = (-1, 1));
    assert!(crash(&problem, &mut Monitor::default()).amounts.iter().all(|&amount| amount == 0));

    let returns: Vec<_> = problem.arcs.iter().map(|&arc| Arc { tail: arc.head, head: arc.tail, ..arc }).collect();
    problem.arcs.extend(returns);
    assert!(crash(&problem, &mut Monitor::default()).amounts.iter().all(|&amount| amount == 1));
}

#[test]
fn a_cold_start_hangs_all_but_dead_ends_on_their_shortest_paths() {
    let arcs = [(0, 2, 5), (0, 1, 1), (1, 2, 1), (2, 3, 1), (0, 3, 4)];
    let arcs = arcs.map(|(tail, head, cost)| Arc { tail, head, cost, capacity: 9 }).to_vec();
    let problem = Problem { arcs, supplies: vec![2, 0, 0, -2, 0], penalty: 25, tolerance: 0, units: UNITS };
    let mut flow = crash(&problem, &mut Monitor::default());
    let simplex = Simplex::new(&problem, &mut flow);
    assert_strongly_feasible(&simplex, &flow);
    assert_eq!(flow.is_basic, [false, true, true, false, false]);
}
