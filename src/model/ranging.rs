//! How far the data can move before an optimal basis stops being optimal.

/// The interval in which one number of the model can move, the others staying, while the basis remains optimal.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Interval {
    /// The number as it is in the model.
    pub value: f64,
    /// Its least value, which may be minus infinity.
    pub lower: f64,
    /// Its greatest value, which may be infinity.
    pub upper: f64,
    /// The optimal objective with the number at `lower`, or its limit if that is infinite.
    pub objective_at_lower: f64,
    /// The same at `upper`. In between the objective is linear.
    pub objective_at_upper: f64,
}

/// The sensitivity of an optimal basis. At a degenerate optimum, another basis may have other intervals.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ranging {
    /// Per column, the interval of its cost.
    pub costs: Vec<Interval>,
    /// Per row, the interval of its right-hand side. That is both bounds of an equation, the bound that a nonbasic
    /// row is at, and the bound nearest to a basic row's activity: the upper one in a tie.
    pub right_hand_sides: Vec<Interval>,
}
