//! Howard's algorithm against Karp's.

use fastrand::Rng;

use super::howard::{Choice, Howard};
use crate::model::Monitor;
use crate::network::problem::Edge;
use crate::network::stars::Stars;

/// A cost and a length.
type Mean = (i64, i64);

fn compare(left: &Mean, right: &Mean) -> std::cmp::Ordering {
    (left.0 * right.1).cmp(&(right.0 * left.1))
}

/// The minimum cycle mean by Karp's theorem, from the cheapest walks of each length.
fn karp(nodes: usize, edges: &[(u32, Choice<i64>)]) -> Option<Mean> {
    let mut walks = vec![vec![Some(0); nodes]];
    for length in 0..nodes {
        let mut longer = vec![None; nodes];
        for &(tail, Choice { head, cost, .. }) in edges {
            let new = walks[length][tail as usize].map(|before: i64| before + cost);
            longer[head as usize] = new.into_iter().chain(longer[head as usize]).min();
        }
        walks.push(longer);
    }
    let worst = |node: usize| {
        let mean = |length: usize| Some((walks[nodes][node]? - walks[length][node]?, (nodes - length) as i64));
        (0..nodes).filter_map(mean).max_by(compare)
    };
    (0..nodes).filter_map(worst).min_by(compare)
}

#[test]
fn howard_finds_the_mean_that_karp_does_with_its_cycle_and_potentials() {
    let (mut negative, mut others) = (0, 0);
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let nodes = rng.u32(1..40);
        let edge = |arc| {
            let (tail, head, cost) = (rng.u32(..nodes), rng.u32(..nodes), rng.i64(-20..30));
            (tail, Choice { edge: Edge::new(arc, false), head, cost })
        };
        let all: Vec<_> = (0..3 * nodes as usize).map(edge).collect();
        // One search after another, as edges come and go.
        let mut howard = Howard::new(all.len());
        for _ in 0..5 {
            let edges: Vec<_> = all.iter().copied().filter(|_| rng.f64() < 0.7).collect();
            let priced = howard.price(&Stars::new(nodes as usize, &edges), &mut Monitor::default()).unwrap();
            let wanted = karp(nodes as usize, &edges).filter(|mean| mean.0 < 0);
            assert!(compare(&(priced.cost, priced.length), &wanted.unwrap_or((0, 1))).is_eq(), "seed {seed}");
            *(if wanted.is_some() { &mut negative } else { &mut others }) += 1;

            let cycle: Vec<_> = priced.cycle.iter().map(|edge| all[edge.arc()]).collect();
            assert_eq!(cycle.len() as i64, wanted.map_or(0, |_| priced.length));
            assert_eq!(cycle.iter().map(|(_, choice)| choice.cost).sum::<i64>(), priced.cost);
            assert!(cycle.iter().zip(cycle.iter().cycle().skip(1)).all(|(one, next)| one.1.head == next.0));
            for (tail, Choice { head, cost, .. }) in edges {
                let reduced = priced.length * cost - priced.values[tail as usize] + priced.values[head as usize];
                assert!(reduced >= priced.cost, "seed {seed}");
            }
        }
    }
    assert!(negative > 200 && others > 100, "{negative}, {others}");
}
