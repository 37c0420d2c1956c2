//! A linear-programming solver built on the Improved Primal Simplex.

pub mod io;
mod ips;
mod linalg;
mod model;
mod presolve;
mod simplex;
mod solve;

pub use model::{
    Algorithm, Basis, BasisStatus, Interrupter, Model, Names, Observer, Progress, Residuals, Sense, Solution,
    Statistics, Status, TraceStep,
};
pub use solve::{Error, Options, Solver};
