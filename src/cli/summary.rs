//! The summary that `--json` writes.

use std::collections::BTreeMap;
use std::io::{self, Write};

use ips_lp::{Model, Solution, Status};
use serde::Serialize;

#[derive(Default, Serialize)]
pub struct Summary {
    status: &'static str,
    objective: Option<f64>,
    algorithm: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    finished_by: Option<&'static str>,
    iterations: u64,
    degenerate_iterations: u64,
    seconds: f64,
    read_seconds: f64,
    solve_seconds: f64,
    phase_seconds: BTreeMap<&'static str, f64>,
    #[serde(flatten)]
    model: Option<ModelFacts>,
    #[serde(skip_serializing_if = "Option::is_none")]
    residuals: Option<Residuals>,
}

#[derive(Serialize)]
struct ModelFacts {
    rows: usize,
    columns: usize,
    nonzeros: usize,
    relaxed: bool,
}

#[derive(Serialize)]
struct Residuals {
    primal: f64,
    dual: f64,
    gap: f64,
}

impl Summary {
    /// The summary of a run that stopped while reading.
    pub fn of_early_stop(status: Status, algorithm: &str, seconds: f64) -> Self {
        Self {
            status: status.name(),
            algorithm: algorithm.to_owned(),
            seconds,
            read_seconds: seconds,
            ..Self::default()
        }
    }

    pub fn of_answer(model: &Model, relaxed: bool, solution: &Solution, read_seconds: f64, seconds: f64) -> Self {
        let statistics = &solution.statistics;
        let (rows, columns, nonzeros) = (model.row_count(), model.column_count(), model.nonzero_count());
        Self {
            status: solution.status.name(),
            objective: solution.objective.map(|objective| objective + 0.0),
            algorithm: statistics.algorithm.name().to_owned(),
            finished_by: statistics.finished_by.map(|algorithm| algorithm.name()),
            iterations: statistics.iterations,
            degenerate_iterations: statistics.degenerate_iterations,
            seconds,
            read_seconds,
            solve_seconds: statistics.seconds,
            phase_seconds: statistics.phase_seconds.iter().copied().collect(),
            model: Some(ModelFacts { rows, columns, nonzeros, relaxed }),
            residuals: solution.residuals.map(|of| Residuals { primal: of.primal, dual: of.dual, gap: of.gap }),
        }
    }

    pub fn write(&self, out: impl Write) -> io::Result<()> {
        write_json_line(self, out)
    }
}

/// Writes a value and its line end in one piece.
pub fn write_json_line(value: &impl Serialize, mut out: impl Write) -> io::Result<()> {
    let mut line = serde_json::to_vec(value)?;
    line.push(b'\n');
    out.write_all(&line)
}
