//! What the caller wants of an interior method, and the best point that it has come by.

use super::point::Point;
use crate::model::{Monitor, Stop};
use crate::simplex::Problem;

/// A point is offered if its gap is within this many times the wanted one, and its residuals within the second figure
/// times theirs. The caller measures both in its own way, and on another model.
const GAP_RATIO: f64 = 2.0;
const RESIDUAL_RATIO: f64 = 10.0;

/// PDHG gains digits slowly, so a wanted gap is within its reach only from this many times that.
const REACH: f64 = 100.0;

/// Under this error, further iterations would not help a point that the caller still refuses.
const HOPELESS: f64 = 1e-13;

/// The relative errors that an interior point may have, if it is to be the answer.
#[derive(Clone, Copy, Debug)]
pub struct Accuracy {
    pub residual: f64,
    pub gap: f64,
}

/// Takes a point that may be the answer, and tells whether that is proved.
pub type Judge<'a> = &'a dyn Fn(Point) -> bool;

pub struct Goal<'a> {
    /// `None` if a vertex is wanted.
    accuracy: Option<Accuracy>,
    judge: Judge<'a>,
    /// With its error.
    best: Option<(f64, Point)>,
}

impl<'a> Goal<'a> {
    pub fn new(accuracy: Option<Accuracy>, judge: Judge<'a>) -> Self {
        Self { accuracy, judge, best: None }
    }

    /// Whether a point of this error is of use only as the start of a crossover.
    pub(super) fn needs_crossover(&self, error: f64) -> bool {
        self.accuracy.is_none() || error < HOPELESS
    }

    /// Whether PDHG may soon be done, going on from a small error.
    pub(super) fn is_within_reach(&self, error: f64) -> bool {
        self.accuracy.is_none_or(|wanted| error <= REACH * wanted.gap)
    }

    /// Ends with [`Stop::Superseded`] if the point is wanted as it is, and the judge accepts it.
    pub(super) fn offer(
        &self,
        found: Accuracy,
        point: impl FnOnce() -> Point,
        monitor: &mut Monitor,
    ) -> Result<(), Stop> {
        let is_near = |wanted: Accuracy| {
            found.gap <= GAP_RATIO * wanted.gap && found.residual <= RESIDUAL_RATIO * wanted.residual
        };
        if self.accuracy.is_some_and(is_near) { self.submit(point(), monitor) } else { Ok(()) }
    }

    fn submit(&self, point: Point, monitor: &mut Monitor) -> Result<(), Stop> {
        let before = monitor.enter("proof");
        if (self.judge)(point) {
            return Err(Stop::Superseded);
        }
        monitor.enter(before);
        Ok(())
    }

    /// Keeps a point if it is the best so far, and returns its error.
    pub(super) fn note(&mut self, point: &Point, problem: &Problem, monitor: &mut Monitor) -> f64 {
        let error = point.error(problem, monitor);
        if error < self.best.as_ref().map_or(f64::INFINITY, |best| best.0) {
            self.best = Some((error, point.clone()));
        }
        error
    }

    /// Hands the best point to the judge, so that a stop need not lose it.
    pub(super) fn submit_best(&mut self, monitor: &mut Monitor) -> Result<(), Stop> {
        self.best.take().map_or(Ok(()), |(_, point)| self.submit(point, monitor))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_error_is_far_from_a_tight_gap_but_near_a_vertex_or_a_loose_gap() {
        let reaches = |gap: Option<f64>| {
            Goal::new(gap.map(|gap| Accuracy { residual: 1e-7, gap }), &|_| false).is_within_reach(1e-3)
        };
        assert_eq!([Some(1e-8), None, Some(1e-4)].map(reaches), [false, true, true]);
    }
}
