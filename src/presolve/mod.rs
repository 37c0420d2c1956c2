//! Changes of the model before a method sees it, each beside its undoing.

mod scaling;

pub use scaling::Scaling;
