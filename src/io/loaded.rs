//! What reading a model gives.

use super::Warning;
use crate::model::Model;

/// A model as read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The linear program.
    pub model: Model,
    /// The discrete conditions that the file has and the model lacks.
    pub dropped: Dropped,
    /// The doubtful places, in the order of their lines. Of each kind the first five are kept.
    pub warnings: Vec<Warning>,
}

/// The discrete conditions of a file. If there are any, the model is only its relaxation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dropped {
    /// The number of integer and binary columns.
    pub integer_columns: usize,
    /// The number of semi-continuous columns.
    pub semi_continuous_columns: usize,
    /// Whether there are special ordered sets.
    pub sos: bool,
}

impl Dropped {
    /// Whether the model is a relaxation of its file.
    pub fn any(self) -> bool {
        self != Self::default()
    }
}
