//! A first flow and a first basis for a cold start. Both are guesses, which save pivots.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::Monitor;
use crate::network::problem::{Edge, Flow, Problem};
use crate::network::stars::Stars;
use crate::network::whole::Whole;

/// A stop cuts the guessing short.
pub(in crate::network) fn crash<T: Whole>(problem: &Problem<T>, monitor: &mut Monitor) -> Flow<T> {
    let mut flow = Flow::zero(problem.arcs.len());
    let excesses = fill_gainful_arcs(problem, &mut flow.amounts);
    grow_shortest_paths(problem, &excesses, &mut flow, monitor);
    flow
}

/// Fills all arcs of negative cost, if most of that flow cancels at the nodes and so can stay, as in a circulation.
/// Each would otherwise take a pivot. Returns the excesses.
fn fill_gainful_arcs<T: Whole>(problem: &Problem<T>, amounts: &mut [T]) -> Vec<T> {
    let mut filled = 0.0;
    for (arc, amount) in problem.arcs.iter().zip(amounts.iter_mut()) {
        if arc.cost < T::ZERO && arc.capacity != T::INFINITE {
            *amount = arc.capacity;
            filled += arc.capacity.to_f64();
        }
    }
    if filled > 0.0 {
        let surplus = |excesses: &[T]| excesses.iter().map(|&excess| excess.max(T::ZERO).to_f64()).sum::<f64>();
        let excesses = problem.excesses(amounts);
        if surplus(&excesses) - surplus(&problem.supplies) < filled / 2.0 {
            return excesses;
        }
        amounts.fill(T::ZERO);
    }
    problem.supplies.clone()
}

/// Hangs each node that flow can pass through on the nearest node with an excess, by Dijkstra's algorithm. The simplex
/// would find these paths by degenerate pivots. Dead ends stay loose: hung on their cheapest source, the sinks of an
/// assignment double its pivots.
fn grow_shortest_paths<T: Whole>(problem: &Problem<T>, excesses: &[T], flow: &mut Flow<T>, monitor: &mut Monitor) {
    let open = || flow.amounts.iter().enumerate().map(|(arc, &amount)| Edge::new(arc, amount != T::ZERO));
    let mut is_passage = vec![false; problem.nodes()];
    open().map(|edge| problem.tail(edge)).for_each(|node| is_passage[node] = excesses[node] <= T::ZERO);
    is_passage[problem.ground()] = false;
    let step = |edge| (problem.tail(edge) as u32, (edge, problem.head(edge) as u32, problem.cost(edge).max(T::ZERO)));
    let steps: Vec<_> = open().filter(|&edge| is_passage[problem.head(edge)]).map(step).collect();
    let leaving = Stars::new(problem.nodes(), &steps);

    flow.roots = (0..problem.nodes() as u32).filter(|&node| excesses[node as usize] > T::ZERO).collect();
    let mut waiting: BinaryHeap<_> = flow.roots.iter().map(|&root| (Reverse(T::ZERO), root)).collect();
    let (mut distances, mut entering) = (vec![T::INFINITE; problem.nodes()], vec![None; problem.nodes()]);
    for _ in (0..).take_while(|&turn| monitor.check_clock_at(turn).is_ok()) {
        let Some((Reverse(distance), node)) = waiting.pop() else { break };
        if distance > distances[node as usize] {
            continue;
        }
        for &(edge, head, length) in leaving.of(node as usize) {
            if distance + length < distances[head as usize] {
                (distances[head as usize], entering[head as usize]) = (distance + length, Some(edge));
                waiting.push((Reverse(distance + length), head));
            }
        }
    }
    entering.iter().flatten().for_each(|edge| flow.is_basic[edge.arc()] = true);
}
