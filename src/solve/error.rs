//! What a caller can get wrong.

/// A request that a [`Solver`](super::Solver) refuses. Infeasibility and limits are statuses, not errors.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No option has this name.
    #[error("there is no option '{0}'")]
    UnknownOption(String),
    /// The option does not take this value.
    #[error("{name} must be {expected}, not '{value}'")]
    OptionValue {
        /// The option.
        name: String,
        /// The value refused.
        value: String,
        /// What the option takes.
        expected: String,
    },
    /// A list has the wrong length for the model.
    #[error("expected {expected} {what}, found {found}")]
    Length {
        /// What the list holds.
        what: &'static str,
        /// The length that fits the model.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// A number is NaN, or infinite where it must be finite.
    #[error("{what} {index} is not a finite number")]
    NotFinite {
        /// What the number stands for.
        what: &'static str,
        /// Its place in its list.
        index: usize,
    },
}
