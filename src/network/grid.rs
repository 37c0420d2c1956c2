//! The units in which a model's flows and costs are whole numbers.
//!
//! Whole data keeps its unit, and short decimals get a power of ten. Both are then solved exactly, unless a number has
//! more digits in that unit than an `f64`. Other fractions are rounded once, to the finest power of two that 128 bits
//! allow. No method rounds after that.

use super::whole::Whole;

/// The finest decimal unit is one part in this.
const MAX_DECIMAL_SCALE: f64 = 1e9;

/// The greatest number of units, 2^120. The rest of the 127 bits is for the sums that complete a basis.
const MAX_REACH: f64 = (1_u128 << 120) as f64;

/// Keeps the scale finite if all numbers are tiny.
const MAX_BINARY_EXPONENT: f64 = 900.0;

/// From here up every `f64` is whole.
const ALL_WHOLE: f64 = (1_u64 << 52) as f64;

/// A unit for some numbers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    /// The units in 1.
    pub scale: f64,
    /// Whether the numbers are whole in this unit without rounding.
    pub is_exact: bool,
    /// The greatest magnitude among the numbers, and the sum of all magnitudes.
    pub sizes: Sizes,
    /// The most units that a computation can come to.
    reach: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sizes {
    pub greatest: f64,
    pub sum: f64,
}

impl Grid {
    /// The grid for the finite numbers in `lists`. `reach` bounds what is computed from numbers of given sizes.
    pub fn new(lists: &[&[f64]], reach: impl Fn(Sizes) -> f64) -> Self {
        let (mut sizes, mut scale) = (Sizes::default(), 1.0);
        for list in lists {
            for size in list.iter().map(|number| number.abs()).filter(|size| size.is_finite()) {
                sizes = Sizes { greatest: sizes.greatest.max(size), sum: sizes.sum + size };
                if size < ALL_WHOLE && (size + ALL_WHOLE) - ALL_WHOLE != size {
                    while scale <= MAX_DECIMAL_SCALE && (size * scale).round() / scale != size {
                        scale *= 10.0;
                    }
                }
            }
        }
        let reach = reach(sizes);
        let is_decimal = scale <= MAX_DECIMAL_SCALE && reach * scale <= MAX_REACH;
        let is_exact = is_decimal && (scale == 1.0 || sizes.greatest * scale < ALL_WHOLE);
        if !is_decimal {
            scale = 2.0_f64.powi((MAX_REACH / reach).log2().floor().min(MAX_BINARY_EXPONENT) as i32);
        }
        Self { scale, is_exact, sizes, reach: reach * scale }
    }

    pub fn fits<T: Whole>(&self) -> bool {
        self.reach < T::LIMIT.to_f64()
    }

    /// Whether the numbers are whole as they are.
    pub fn is_whole(&self) -> bool {
        self.is_exact && self.scale == 1.0
    }

    #[inline]
    pub fn units<T: Whole>(&self, number: f64) -> T {
        T::from_f64(if self.scale == 1.0 { number } else { (number * self.scale).round() })
    }

    #[inline]
    pub fn number<T: Whole>(&self, units: T) -> f64 {
        units.to_f64() / self.scale
    }
}
