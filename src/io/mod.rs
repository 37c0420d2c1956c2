//! Bytes to models, and answers to bytes.
//!
//! Models are read from MPS, LP, DIMACS and `.nl`, plain or packed, and written to MPS and LP. Answers are written as
//! JSON, CSV or a table, and a point or a basis is read back to start from. `docs/formats.md` describes each format.
//!
//! ```
//! let text = "Maximize\n 3 x + 2 y\nSubject To\n cap: x + y <= 4\nGeneral\n x\nEnd\n";
//! let loaded = ips_lp::io::read_model_from(text.as_bytes(), "example")?;
//! assert_eq!(loaded.model.costs(), [3.0, 2.0]);
//! assert_eq!(loaded.dropped.integer_columns, 1);
//! # Ok::<(), ips_lp::io::ReadError>(())
//! ```

mod basis;
mod dimacs;
mod draft;
mod error;
mod flows;
mod lp;
mod mps;
mod nl;
mod number;
mod output;
mod packing;
mod ranging;
mod read;
mod solution;
mod source;
mod start;
mod table;
mod text;
mod warning;
mod write;

pub use basis::{read_basis, write_basis};
pub use draft::{Dropped, Loaded};
pub use error::{Cause, ReadError, WriteError};
pub use flows::write_flows;
pub use nl::NlHeader;
pub use output::OutputFile;
pub use packing::Packing;
pub use ranging::write_ranging;
pub use read::{read_model, read_model_from};
pub use solution::{SolutionFormat, write_solution, write_status};
pub use start::read_start;
pub use warning::{Warning, WarningKind};
pub use write::{Alterations, ModelFormat, write_model};
