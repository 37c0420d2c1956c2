//! All the outputs of a run: checked before any work, and written when their content exists.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use ips_lp::io::{self, Alterations, ModelFormat, Packing, SolutionFormat, WriteError};
use ips_lp::{Error, Model, Solution, Solver, Status};

use super::args::{Args, is_standard_stream};
use super::console::diagnose;
use super::failure::Failure;
use super::summary::Summary;
use super::target::{STDIN_PATH, Target, is_same_file};
use super::watch::Watch;
use super::{EXIT_STOPPED, EXIT_VERDICT};

#[derive(Clone)]
pub struct Outputs {
    pub trace: Option<Target>,
    model: Option<Target>,
    solution: Option<Target>,
    basis: Option<Target>,
    ranging: Option<Target>,
    flows: Option<Target>,
    summary: Option<Target>,
    /// The solution goes to the file that the start comes from.
    replaces_start: bool,
}

impl Outputs {
    /// Fails unless every output can be written without harm to an input or to another output.
    pub fn checked(args: &Args) -> Result<Self, Failure> {
        let target = |flag, path: &Option<PathBuf>| path.as_deref().map(|path| Target::new(flag, path));
        let outputs = Self {
            trace: target("--trace", &args.trace),
            model: target("--write-model", &args.write_model),
            solution: target("--solution", &args.solution),
            basis: target("--write-basis", &args.write_basis),
            ranging: target("--ranging", &args.ranging),
            flows: target("--decompose", &args.decompose),
            summary: target("--json", &args.json),
            replaces_start: args.start.as_ref().zip(args.solution.as_ref()).is_some_and(|(a, b)| is_same_file(a, b)),
        };
        let model = if is_standard_stream(&args.model) { Path::new(STDIN_PATH) } else { &args.model };
        // Each input, and the one output that may renew it.
        let inputs = [
            ("the model", Some(model), None),
            ("the file of --start", args.start.as_deref(), Some("--solution")),
            ("the file of --read-basis", args.read_basis.as_deref(), Some("--write-basis")),
        ];
        let mut taken: Vec<(PathBuf, &str)> = Vec::new();
        for target in outputs.all() {
            let refuse = |victim| Err(Failure::Overwrite { file: target.name(), flag: target.flag, victim });
            for (input, path, renewer) in inputs {
                let is_hit = path.is_some_and(|path| is_same_file(&target.path, path) && path.is_file());
                if is_hit && renewer != Some(target.flag) {
                    return refuse(input.to_owned());
                }
            }
            if let Some(file) = target.check()? {
                if let Some((_, flag)) = taken.iter().find(|(other, _)| *other == file) {
                    return refuse(format!("the output of {flag}"));
                }
                taken.push((file, target.flag));
            }
        }
        Ok(outputs)
    }

    fn all(&self) -> impl Iterator<Item = &Target> {
        [&self.model, &self.trace, &self.solution, &self.basis, &self.ranging, &self.flows, &self.summary]
            .into_iter()
            .flatten()
    }

    pub fn uses_stdout(&self) -> bool {
        self.all().any(|target| target.is_stdout)
    }

    pub fn has_files(&self) -> bool {
        self.all().any(|target| !target.is_stdout)
    }

    pub fn write_model(&self, model: &Model, watch: &Watch) -> Result<(), Failure> {
        let Some(target) = &self.model else { return Ok(()) };
        let (format, packing) = (ModelFormat::from_path(&target.path), Packing::from_path(&target.path));
        let mut altered = Alterations::default();
        let fill = |out: &mut _| io::write_model(model, format, packing, watch.guard(out)).map(|found| altered = found);
        match target.write(fill) {
            Err(Failure::Write { file, cause: WriteError::Io(error) }) if error.kind() == ErrorKind::TimedOut => {
                diagnose("warning", format_args!("{file}: not written, as the run was stopped"));
            }
            written => written?,
        }
        for (count, what) in [
            (altered.renamed, "names replaced because the format cannot carry them"),
            (altered.rounded_ranges, "ranges off by a rounding error, which LP would avoid"),
        ] {
            if count > 0 {
                diagnose("warning", format_args!("{}: {what}: {count}", target.name()));
            }
        }
        Ok(())
    }

    /// Writes every output of a finished solve, also after one has failed. Returns the exit code.
    pub fn write_answer(&self, solver: &Solver, solution: &Solution, summary: &Summary) -> u8 {
        let model = solver.model();
        let solution_written = self.solution.as_ref().map(|target| {
            target.write(|out| io::write_solution(model, solution, SolutionFormat::from_path(&target.path), out))
        });
        let basis_written = self.write_basis(model, solution);
        let (ranging_written, ranging_code) = self.write_ranging(solver);
        let (flows_written, flows_code) = self.write_flows(solver, solution);
        let written = [solution_written, basis_written, ranging_written, flows_written];
        self.conclude(solution.status, summary, written).max(ranging_code).max(flows_code)
    }

    /// Writes the outputs of a run that stopped while reading. Returns the exit code.
    pub fn write_early_stop(&self, status: Status, summary: &Summary) -> u8 {
        let solution_written =
            self.solution.as_ref().filter(|_| !self.replaces_start).map(|target| {
                target.write(|out| io::write_status(status, SolutionFormat::from_path(&target.path), out))
            });
        let kept_start = self.solution.as_ref().filter(|_| self.replaces_start);
        for target in
            [&self.model, &self.trace, &self.basis, &self.ranging, &self.flows].into_iter().flatten().chain(kept_start)
        {
            diagnose("warning", format_args!("{}: not written, as the run stopped while reading", target.name()));
        }
        self.conclude(status, summary, [solution_written])
    }

    fn write_basis(&self, model: &Model, solution: &Solution) -> Option<Result<(), Failure>> {
        self.basis.as_ref().map(|target| target.write_basis(model, solution))
    }

    /// Computes and writes the ranging. The exit code tells whether its computation was stopped.
    fn write_ranging(&self, solver: &Solver) -> (Option<Result<(), Failure>>, u8) {
        let Some(target) = &self.ranging else { return (None, EXIT_VERDICT) };
        let format = SolutionFormat::from_path(&target.path);
        match solver.ranging() {
            Ok(found) => {
                (Some(target.write(|out| io::write_ranging(solver.model(), &found, format, out))), EXIT_VERDICT)
            }
            Err(Error::Stopped(status)) => {
                diagnose(
                    "warning",
                    format_args!("{}: not written, as ranging stopped: {}", target.name(), status.name()),
                );
                (None, EXIT_STOPPED)
            }
            Err(_) => {
                diagnose("warning", format_args!("{}: not written, as the answer is not optimal", target.name()));
                (None, EXIT_VERDICT)
            }
        }
    }

    /// Decomposes the solution and writes it. The exit code tells whether the decomposition was stopped.
    fn write_flows(&self, solver: &Solver, solution: &Solution) -> (Option<Result<(), Failure>>, u8) {
        let Some(target) = &self.flows else { return (None, EXIT_VERDICT) };
        if solution.objective.is_none() && solution.status != Status::Unbounded {
            diagnose("warning", format_args!("{}: not written, as there is no feasible point", target.name()));
            return (None, EXIT_VERDICT);
        }
        let format = SolutionFormat::from_path(&target.path);
        match solver.decompose(&solution.values, None) {
            Ok(flows) => (Some(target.write(|out| io::write_flows(solver.model(), &flows, format, out))), EXIT_VERDICT),
            Err(error) => {
                diagnose("warning", format_args!("{}: not written, as {error}", target.name()));
                (None, EXIT_STOPPED)
            }
        }
    }

    /// Writes the summary, last of all, and reports each failure.
    fn conclude<const N: usize>(
        &self,
        status: Status,
        summary: &Summary,
        earlier: [Option<Result<(), Failure>>; N],
    ) -> u8 {
        let summary_written = self.summary.as_ref().map(|target| target.write(|out| summary.write(out)));
        let failures = earlier.into_iter().chain([summary_written]).flatten().filter_map(Result::err);
        let code = if status.is_verdict() { EXIT_VERDICT } else { EXIT_STOPPED };
        failures.map(|failure| failure.report()).fold(code, u8::max)
    }
}
