//! The names of the methods.

/// A method of solution.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Let the solver choose.
    #[default]
    Auto,
    /// The Improved Primal Simplex with bounds.
    Ips,
    /// The primal simplex, without Positive Edge.
    Primal,
    /// The primal simplex with the Positive Edge pricing rule.
    PositiveEdge,
    /// The dual simplex.
    Dual,
    /// PDHG or the barrier method, finished by IPS.
    Interior,
    /// The network simplex. The model must be a network.
    Network,
    /// Minimum mean cycle canceling.
    Mmcc,
    /// Cycle canceling by Cancel-and-Tighten. The model must be a network.
    CancelAndTighten,
    /// Cycle canceling on a contracted network. The model must be a network.
    ContractionExpansion,
    /// Dynamic constraint aggregation. The model must have set partitioning rows.
    Dca,
    /// The vector space decomposition. It needs a rule, so only [`Solver::solve_by`](crate::Solver::solve_by) runs it.
    VectorSpace,
}

impl Algorithm {
    /// Every method that the options can name, in the order of the manual.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Ips,
        Self::Primal,
        Self::PositiveEdge,
        Self::Dual,
        Self::Interior,
        Self::Network,
        Self::Mmcc,
        Self::CancelAndTighten,
        Self::ContractionExpansion,
        Self::Dca,
    ];

    /// The name used in options, in the log and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Ips => "ips",
            Self::Primal => "primal",
            Self::PositiveEdge => "positive-edge",
            Self::Dual => "dual",
            Self::Interior => "interior",
            Self::Network => "network",
            Self::Mmcc => "mmcc",
            Self::CancelAndTighten => "cancel-and-tighten",
            Self::ContractionExpansion => "contraction-expansion",
            Self::Dca => "dca",
            Self::VectorSpace => "vector-space",
        }
    }
}
