//! The diagonal steps of PDHG: Ruiz's equilibration (2001), then Pock and Chambolle's scaling (2011).
//!
//! They go into the steps and not into the matrix, whose ones thus stay ones.

use crate::linalg::kernels::greater;
use crate::model::{Monitor, SparseMatrix, Stop};

/// The problem is scaled already, so a few passes do.
const RUIZ_PASSES: usize = 3;

/// The steps of the columns and of the rows. Scaled by their roots, the matrix has a norm of at most 1.
pub(super) fn steps(matrix: &SparseMatrix, rows: usize, monitor: &mut Monitor) -> Result<(Vec<f64>, Vec<f64>), Stop> {
    let (mut columns, mut rows) = (vec![1.0; matrix.line_count()], vec![1.0; rows]);
    for _ in 0..RUIZ_PASSES {
        rescale(matrix, &mut columns, &mut rows, greater);
        monitor.check_clock()?;
    }
    rescale(matrix, &mut columns, &mut rows, |sum, size| sum + size);
    columns.iter_mut().chain(&mut rows).for_each(|factor| *factor *= *factor);
    Ok((columns, rows))
}

/// Divides each line by the root of its norm.
fn rescale(matrix: &SparseMatrix, columns: &mut [f64], rows: &mut [f64], gather: impl Fn(f64, f64) -> f64) {
    let shrink = |factor: &mut f64, norm: f64| *factor /= if norm > 0.0 { norm.sqrt() } else { 1.0 };
    let mut row_norms = vec![0.0; rows.len()];
    for (column, factor) in columns.iter_mut().enumerate() {
        let mut norm = 0.0;
        for (row, value) in matrix.entries(column) {
            let size = value.abs() * *factor * rows[row];
            (norm, row_norms[row]) = (gather(norm, size), gather(row_norms[row], size));
        }
        shrink(factor, norm);
    }
    rows.iter_mut().zip(row_norms).for_each(|(factor, norm)| shrink(factor, norm));
}
