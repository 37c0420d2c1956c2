//! The arguments, and their way into the solver's options.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use ips_lp::{Algorithm, Options, Sense};

use super::failure::Failure;

const EXIT_CODES: &str = "\
Exit codes:
  0  a verdict: optimal, infeasible or unbounded
  1  stopped: time_limit, iteration_limit, interrupted,
     numerical_trouble or out_of_memory
  2  bad input or usage, an unwritable file, or no memory to go on";

/// The heading of the options that pick a variant of one method.
const VARIANTS: &str = "Variants of a method";

/// Solves a linear program
///
/// ips reads one linear program, solves it by the Improved Primal Simplex or by another simplex or interior method,
/// checks the answer on the original model and reports it. An integer model is solved as its relaxation.
///
/// It also answers to the command line of CBC (ips MODEL -solve -solution FILE) and to the AMPL protocol
/// (ips STUB -AMPL), and so serves PuLP, Pyomo, linopy and JuMP.
#[derive(Debug, clap::Parser)]
#[command(name = "ips", version, after_help = EXIT_CODES, arg_required_else_help = true, args_override_self = true)]
pub struct Args {
    /// An MPS, CPLEX LP, DIMACS or AMPL .nl file, plain, gzip or bzip2; - for standard input
    pub model: PathBuf,

    /// The method
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = Choices(Algorithm::ALL.iter().map(|each| each.name()).collect()))]
    pub algorithm: String,

    /// How IPS bounds its directions; boxes by default
    #[arg(long, value_name = "NAME", value_parser = Choices(vec!["boxes", "row"]))]
    #[arg(help_heading = VARIANTS)]
    normalisation: Option<String>,

    /// The expansion scheme of contraction-expansion; loops by default
    #[arg(long, value_name = "NAME", value_parser = Choices(vec!["minimal", "cycle", "loops"]))]
    #[arg(help_heading = VARIANTS)]
    expansion: Option<String>,

    /// The length in the end-phase marker of contraction-expansion; longest by default
    #[arg(long, value_name = "NAME", value_parser = Choices(vec!["cycle", "longest", "nodes"]))]
    #[arg(help_heading = VARIANTS)]
    end_phase: Option<String>,

    /// The interior method that may run; both by default
    #[arg(long, value_name = "NAME", value_parser = Choices(vec!["auto", "barrier", "pdhg"]))]
    #[arg(help_heading = VARIANTS)]
    interior: Option<String>,

    /// The most threads to use; by default, the cores available
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    threads: Option<String>,

    /// Stop after this time, reading included
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    time_limit: Option<String>,

    /// Stop after this many iterations
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    iteration_limit: Option<String>,

    /// The most bytes that an input may hold once unpacked, such as 500M or 64G; 16G by default
    #[arg(long, value_name = "SIZE", allow_negative_numbers = true)]
    input_limit: Option<String>,

    /// Whether to reduce the model before a solve that has no starting basis or point; on by default
    #[arg(long, value_name = "on|off", value_parser = Choices(vec!["on", "off"]), hide_possible_values = true)]
    presolve: Option<String>,

    /// Maximise, whatever the file says
    #[arg(long, conflicts_with = "minimize")]
    maximize: bool,

    /// Minimise, whatever the file says
    #[arg(long)]
    minimize: bool,

    /// Write the answer: JSON for .json, CSV for .csv, else a table
    #[arg(long, value_name = "FILE")]
    pub solution: Option<PathBuf>,

    /// Write the cost and right-hand-side ranging of an optimum, in the formats of --solution
    #[arg(long, value_name = "FILE")]
    pub ranging: Option<PathBuf>,

    /// Write the solution as weighted paths and cycles, in the formats of --solution
    #[arg(long, value_name = "FILE")]
    pub decompose: Option<PathBuf>,

    /// Write a summary in JSON; - for standard output
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,

    /// Write a line of JSON per major step; - for standard output
    #[arg(long, value_name = "FILE")]
    pub trace: Option<PathBuf>,

    /// Write the model before solving: LP for .lp, else MPS; add .gz or .bz2 to pack it
    #[arg(long, value_name = "FILE")]
    pub write_model: Option<PathBuf>,

    /// Start from a basis in the MPS format
    #[arg(long, value_name = "FILE", conflicts_with = "start")]
    pub read_basis: Option<PathBuf>,

    /// Write the last basis in the MPS format
    #[arg(long, value_name = "FILE")]
    pub write_basis: Option<PathBuf>,

    /// Start from the values of a solution in JSON
    #[arg(long, value_name = "FILE")]
    pub start: Option<PathBuf>,

    /// Print no log; warnings and errors still go to standard error
    #[arg(long)]
    pub quiet: bool,
}

impl Args {
    /// The solver's options, which check their own values.
    pub fn options(&self) -> Result<Options, Failure> {
        let mut options = Options::default();
        let cores = || std::thread::available_parallelism().map_or(1, usize::from).to_string();
        let threads = self.threads.clone().unwrap_or_else(cores);
        for (name, value) in [
            ("algorithm", Some(&self.algorithm)),
            ("normalisation", self.normalisation.as_ref()),
            ("expansion", self.expansion.as_ref()),
            ("end-phase", self.end_phase.as_ref()),
            ("interior", self.interior.as_ref()),
            ("threads", Some(&threads)),
            ("time-limit", self.time_limit.as_ref()),
            ("iteration-limit", self.iteration_limit.as_ref()),
            ("input-limit", self.input_limit.as_ref()),
            ("presolve", self.presolve.as_ref()),
        ] {
            if let Some(value) = value {
                options.set(name, value)?;
            }
        }
        Ok(options)
    }

    /// The time limit in seconds, once [`Self::options`] has accepted it.
    pub fn time_limit(&self) -> Option<f64> {
        self.time_limit.as_ref()?.parse().ok()
    }

    /// The sense that overrides the file's.
    pub fn sense(&self) -> Option<Sense> {
        self.maximize.then_some(Sense::Maximize).or(self.minimize.then_some(Sense::Minimize))
    }
}

/// The values that the help and the completions offer. Any other passes too, for the solver's options to refuse.
#[derive(Clone)]
struct Choices(Vec<&'static str>);

impl TypedValueParser for Choices {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().copied().map(PossibleValue::new)))
    }
}

/// Whether a path stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}
