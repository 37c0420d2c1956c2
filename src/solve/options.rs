//! The options of a solve, and the one place where their values are checked.

use super::Error;
use crate::decomposition::PivotRule;
use crate::interior::Methods;
use crate::io::ReadOptions;
use crate::ips::Normalisation;
use crate::model::{Algorithm, Limits};
use crate::network::{EndPhase, Expansion};

const EXPANSIONS: [(&str, Expansion); 3] =
    [("minimal", Expansion::Minimal), ("cycle", Expansion::Cycle), ("loops", Expansion::Loops)];
const END_PHASES: [(&str, EndPhase); 3] =
    [("cycle", EndPhase::Cycle), ("longest", EndPhase::Longest), ("nodes", EndPhase::Nodes)];
const INTERIOR_METHODS: [(&str, Methods); 3] =
    [("auto", Methods::Both), ("barrier", Methods::Barrier), ("pdhg", Methods::Pdhg)];

/// The settings of a [`Solver`](super::Solver). They are set by name, as on the command line.
#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    pub(crate) algorithm: Algorithm,
    pub(crate) normalisation: Normalisation,
    pub(crate) expansion: Expansion,
    pub(crate) end_phase: EndPhase,
    pub(crate) interior: Methods,
    pub(crate) limits: Limits,
    pub(crate) threads: usize,
    pub(crate) presolve: bool,
    pub(crate) reading: ReadOptions,
    /// For [`Algorithm::VectorSpace`].
    pub(crate) rule: Option<PivotRule>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Auto,
            normalisation: Normalisation::default(),
            expansion: Expansion::default(),
            end_phase: EndPhase::default(),
            interior: Methods::default(),
            limits: Limits::default(),
            threads: 1,
            presolve: true,
            reading: ReadOptions::default(),
            rule: None,
        }
    }
}

impl Options {
    /// Sets `algorithm`, `normalisation`, `interior`, `expansion`, `end-phase`, `time-limit`, `iteration-limit`,
    /// `input-limit`, `threads` or `presolve` from its text.
    ///
    /// # Errors
    /// An unknown name or an unfit value is refused, and nothing changes.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
        let unfit = |expected: &str| Error::OptionValue {
            name: name.to_owned(),
            value: value.to_owned(),
            expected: expected.to_owned(),
        };
        match name {
            "algorithm" => {
                let names = || Algorithm::ALL.iter().map(|each| each.name()).collect::<Vec<_>>().join(", ");
                let found = Algorithm::ALL.iter().find(|each| each.name() == value);
                self.algorithm = *found.ok_or_else(|| unfit(&format!("one of {}", names())))?;
            }
            "normalisation" => {
                self.normalisation = match value {
                    "boxes" => Normalisation::Boxes,
                    "row" => Normalisation::Row,
                    _ => return Err(unfit("boxes or row")),
                };
            }
            "expansion" => {
                self.expansion = named(&EXPANSIONS, value).ok_or_else(|| unfit("minimal, cycle or loops"))?
            }
            "end-phase" => {
                self.end_phase = named(&END_PHASES, value).ok_or_else(|| unfit("cycle, longest or nodes"))?
            }
            "interior" => {
                self.interior = named(&INTERIOR_METHODS, value).ok_or_else(|| unfit("auto, barrier or pdhg"))?
            }
            "time-limit" => {
                let seconds = value.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
                self.limits.seconds = seconds.ok_or_else(|| unfit("a number of seconds, 0 or more"))?;
            }
            "iteration-limit" => {
                self.limits.iterations = value.parse().map_err(|_| unfit("a whole number, 0 or more"))?;
            }
            "input-limit" => {
                self.reading.input_limit =
                    byte_count(value).ok_or_else(|| unfit("a size such as 4096, 500M or 64G"))?;
            }
            "threads" => {
                let threads = value.parse().ok().filter(|&threads: &usize| threads > 0);
                self.threads = threads.ok_or_else(|| unfit("a whole number, 1 or more"))?;
            }
            "presolve" => {
                self.presolve = match value {
                    "on" => true,
                    "off" => false,
                    _ => return Err(unfit("on or off")),
                };
            }
            _ => return Err(Error::UnknownOption(name.to_owned())),
        }
        Ok(())
    }

    /// The value of an option, as text that [`set`](Self::set) takes.
    ///
    /// # Errors
    /// No option has this name.
    pub fn get(&self, name: &str) -> Result<String, Error> {
        Ok(match name {
            "algorithm" => self.algorithm.name().to_owned(),
            "normalisation" => if self.normalisation == Normalisation::Row { "row" } else { "boxes" }.to_owned(),
            "expansion" => name_of(&EXPANSIONS, self.expansion),
            "end-phase" => name_of(&END_PHASES, self.end_phase),
            "interior" => name_of(&INTERIOR_METHODS, self.interior),
            "time-limit" => self.limits.seconds.to_string(),
            "iteration-limit" => self.limits.iterations.to_string(),
            "input-limit" => self.reading.input_limit.to_string(),
            "threads" => self.threads.to_string(),
            "presolve" => if self.presolve { "on" } else { "off" }.to_owned(),
            _ => return Err(Error::UnknownOption(name.to_owned())),
        })
    }

    /// The options that concern files, ready to read one.
    pub fn reading(&self) -> &ReadOptions {
        &self.reading
    }
}

/// A whole number of bytes, which `K`, `M`, `G` or `T` multiplies by a power of 1024.
fn byte_count(text: &str) -> Option<u64> {
    let (digits, unit) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let power = ["", "K", "M", "G", "T"].iter().position(|each| each.eq_ignore_ascii_case(unit))?;
    digits.parse::<u64>().ok()?.checked_mul(1 << (10 * power))
}

fn named<T: Copy>(choices: &[(&str, T)], name: &str) -> Option<T> {
    choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1)
}

fn name_of<T: PartialEq>(choices: &[(&str, T)], chosen: T) -> String {
    choices.iter().filter(|choice| choice.1 == chosen).map(|choice| choice.0).collect()
}
