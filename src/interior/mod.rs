//! Methods that find a good point that is not a vertex.

#![allow(dead_code, unused_imports)]

pub mod barrier;
