//! Growth that may fail. Every list whose length an input decides grows this way, so a lack of memory is an error.

use std::collections::TryReserveError;

/// The system has no more memory to give.
pub(super) struct OutOfMemory;

impl From<TryReserveError> for OutOfMemory {
    fn from(_: TryReserveError) -> Self {
        Self
    }
}

impl From<hashbrown::TryReserveError> for OutOfMemory {
    fn from(_: hashbrown::TryReserveError) -> Self {
        Self
    }
}

/// The methods of `Vec` of the same names, without their abort.
pub(super) trait Grow<T> {
    fn try_push(&mut self, item: T) -> Result<(), OutOfMemory>;

    fn try_resize(&mut self, length: usize, filler: T) -> Result<(), OutOfMemory>
    where
        T: Clone;
}

impl<T> Grow<T> for Vec<T> {
    #[inline(always)]
    fn try_push(&mut self, item: T) -> Result<(), OutOfMemory> {
        if self.len() == self.capacity() {
            self.try_reserve(1)?;
        }
        self.push(item);
        Ok(())
    }

    #[inline]
    fn try_resize(&mut self, length: usize, filler: T) -> Result<(), OutOfMemory>
    where
        T: Clone,
    {
        self.try_reserve(length.saturating_sub(self.len()))?;
        self.resize(length, filler);
        Ok(())
    }
}

/// `vec![filler; length]`.
pub(super) fn filled<T: Clone>(length: usize, filler: T) -> Result<Vec<T>, OutOfMemory> {
    let mut list = Vec::new();
    list.try_resize(length, filler)?;
    Ok(list)
}
