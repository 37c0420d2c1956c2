//! The command line: arguments, outputs, the log, signals and the calls of modelling tools. It holds no solver logic.

mod args;
mod console;
mod failure;
mod log;
mod outputs;
mod run;
mod summary;
mod target;
mod tools;
mod trace;
mod watch;

use clap::Parser;

/// The exit code of a run that ends in a verdict.
const EXIT_VERDICT: u8 = 0;
/// The exit code of a run that was stopped.
const EXIT_STOPPED: u8 = 1;
/// The exit code for bad input or usage, and for a file that cannot be written. clap uses it too.
const EXIT_REFUSED: u8 = 2;

/// Runs the command, and returns its exit code.
pub fn main() -> u8 {
    let started = std::time::Instant::now();
    let words: Vec<_> = std::env::args_os().collect();
    tools::serve(&words, started).unwrap_or_else(|| {
        run::run(&args::Args::parse_from(&words), started).unwrap_or_else(|failure| failure.report())
    })
}
