//! Allocation that can fail, for the arrays that fill makes far larger than the model.
//!
//! Rust aborts when a plain allocation fails. So a step that makes many arrays of a size known beforehand first asks
//! whether there is room for their sum, and an array that grows with fill asks for each growth.

use crate::model::{Monitor, SparseMatrix, Stop};

/// What must be left after a large allocation, for the small ones that follow and for faer's own buffers. It is over
/// the 32 MiB up to which glibc adapts its policy to the blocks that are freed, so a probe leaves no trace there.
const SLACK_BYTES: usize = 33 << 20;

/// A smaller need is not worth a question to the system.
const LEAST_LARGE_BYTES: usize = 1 << 20;

/// The entries that are first touched between two looks at the clock: a few hundredths of a second.
const ENTRIES_PER_LOOK: usize = 1 << 22;

/// Fails unless this much could be allocated now. No page is touched, and nothing stays reserved.
pub fn ensure_room(bytes: usize) -> Result<(), Stop> {
    if bytes < LEAST_LARGE_BYTES { Ok(()) } else { probe(bytes.saturating_add(SLACK_BYTES)) }
}

fn probe(bytes: usize) -> Result<(), Stop> {
    let mut trial = Vec::<u8>::new();
    trial.try_reserve_exact(bytes)?;
    // The compiler may otherwise drop an allocation that nothing uses, and assume that it succeeds.
    std::hint::black_box(trial);
    Ok(())
}

/// Makes room for `more` items, with the usual doubling if that is to be had.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), Stop> {
    if items.capacity() - items.len() >= more { Ok(()) } else { grow(items, more) }
}

#[cold]
fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<(), Stop> {
    items.try_reserve(more).or_else(|_| items.try_reserve_exact(more + items.len() / 16))?;
    if items.capacity() * size_of::<T>() >= LEAST_LARGE_BYTES { probe(SLACK_BYTES) } else { Ok(()) }
}

#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), Stop> {
    reserve(items, 1)?;
    items.push(item);
    Ok(())
}

/// Makes room for `more` entries.
#[inline]
pub fn reserve_entries(matrix: &mut SparseMatrix, more: usize) -> Result<(), Stop> {
    // The starts of its lines have 32 bits.
    if matrix.entry_count() + more > u32::MAX as usize {
        return Err(Stop::OutOfMemory);
    }
    reserve(&mut matrix.indices, more)?;
    reserve(&mut matrix.values, more)
}

/// As [`SparseMatrix::transpose_into`].
pub fn transpose(matrix: &SparseMatrix, width: usize, result: &mut SparseMatrix) -> Result<(), Stop> {
    reserve_entries(result, matrix.entry_count().saturating_sub(result.entry_count()))?;
    matrix.transpose_into(width, result);
    Ok(())
}

/// As [`Vec::resize`] with zeros, for an array of gigabytes.
pub fn resize(values: &mut Vec<f64>, length: usize, monitor: &mut Monitor) -> Result<(), Stop> {
    reserve(values, length.saturating_sub(values.len()))?;
    while values.len() + ENTRIES_PER_LOOK < length {
        values.resize(values.len() + ENTRIES_PER_LOOK, 0.0);
        monitor.check_clock()?;
    }
    values.resize(length, 0.0);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_impossible_size_is_a_stop_that_leaves_the_array_as_it_was() {
        let (mut values, impossible) = (vec![1.0], usize::MAX / 32);
        assert_eq!(resize(&mut values, impossible, &mut Monitor::default()), Err(Stop::OutOfMemory));
        assert_eq!(ensure_room(impossible), Err(Stop::OutOfMemory));
        assert_eq!(values, [1.0]);
    }
}
