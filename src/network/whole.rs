//! The integers that the methods compute in.

use std::fmt::Debug;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// A signed integer of some width. The narrowest one that a model allows is the fastest.
pub(super) trait Whole:
    Copy
    + Debug
    + Ord
    + From<i32>
    + Into<i128>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
    + Sum
{
    const ZERO: Self;
    /// The capacity of an arc that has none.
    const INFINITE: Self;
    /// No flow exceeds this, so any room that does is what is left of an infinite capacity.
    const LIMIT: Self;

    /// Cuts off the fraction, and saturates.
    fn from_f64(value: f64) -> Self;
    fn to_f64(self) -> f64;
    fn wrapping_add(self, other: Self) -> Self;
    fn wrapping_sub(self, other: Self) -> Self;
}

macro_rules! whole {
    ($($width:ty),*) => {$(
        impl Whole for $width {
            const ZERO: Self = 0;
            const INFINITE: Self = Self::MAX;
            const LIMIT: Self = Self::MAX / 2;

            #[inline(always)]
            fn from_f64(value: f64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn to_f64(self) -> f64 {
                self as f64
            }

            #[inline(always)]
            fn wrapping_add(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn wrapping_sub(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
        }
    )*};
}

whole!(i32, i64, i128);
