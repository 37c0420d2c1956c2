//! Where the variables stand, and the values of the basic ones.

use crate::linalg::kernels::greater;

/// Where a variable stands. The two low bits say whether it may rise and fall while nonbasic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Place {
    Fixed = 0,
    Lower = 1,
    Upper = 2,
    /// Nonbasic at no bound: free, or superbasic.
    Between = 3,
    Basic = 4,
}

impl Place {
    #[inline(always)]
    pub fn can_rise(self) -> bool {
        self as u8 & 1 != 0
    }

    #[inline(always)]
    pub fn can_fall(self) -> bool {
        self as u8 & 2 != 0
    }

    /// Whether a nonbasic variable here can move the way that `rate` points, and by more than `least`.
    #[inline(always)]
    pub fn allows(self, rate: f64, least: f64) -> bool {
        (self.can_rise() & (rate > least)) | (self.can_fall() & (rate < -least))
    }
}

/// The basic variables by position. Values and bounds are kept here too, for the loops over a column.
#[derive(Clone, Debug, Default)]
pub struct Basics {
    pub variable: Vec<u32>,
    pub value: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

impl Basics {
    /// How far the variable at `position` lies outside its bounds; negative inside them.
    #[inline(always)]
    pub fn violation(&self, position: usize) -> f64 {
        greater(self.lower[position] - self.value[position], self.value[position] - self.upper[position])
    }
}
