//! Methods for models that are networks. They need no LU.

#[allow(dead_code)]
mod recognise;

#[allow(unused_imports)]
pub(crate) use recognise::Network;
