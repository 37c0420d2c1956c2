//! The lines that `--trace` writes.

use std::io;

use ips_lp::TraceStep;
use serde::Serialize;

use super::failure::Failure;
use super::summary::write_json_line;
use super::target::{Stream, Target};

#[derive(Serialize)]
struct Line {
    kind: &'static str,
    iterations: u64,
    objective: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    free: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    compatible: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    clusters: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mu: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    step: Option<f64>,
}

/// An open trace. After a failure it takes no more lines.
pub struct Trace<'a> {
    target: &'a Target,
    stream: Stream,
    written: io::Result<()>,
}

impl<'a> Trace<'a> {
    pub fn open(target: &'a Target) -> Result<Self, Failure> {
        Ok(Self { target, stream: target.open()?, written: Ok(()) })
    }

    /// Writes a step. Returns false if the trace is a pipe whose reader has left.
    pub fn add(&mut self, step: &TraceStep) -> bool {
        let &TraceStep { kind, iterations, objective, free, compatible, clusters, mu, step, .. } = step;
        if self.written.is_ok() {
            let line = Line { kind, iterations, objective, free, compatible, clusters, mu, step };
            self.written = write_json_line(&line, &mut self.stream);
        }
        !self.written.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
    }

    pub fn close(self) -> Result<(), Failure> {
        self.target.close(self.stream, self.written)
    }
}
