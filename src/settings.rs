//! What a context lets its owner choose, and what it tells about the last call.

use crate::error::{Result, require};

/// The node limit of a new context.
pub const DEFAULT_NODE_LIMIT: u64 = 100_000_000;

/// A reduction. Each names the problem forms it applies to; with another form a call is refused.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reduction {
    /// In the solve calls, as much reduction as this problem's search needs. Elsewhere the classic
    /// one: LAMBDA for a covariance, LLL for a matrix, Chang–Han with a box.
    #[default]
    Default,
    /// Every form: only the factorization, LᵀDL or Householder QR.
    None,
    /// Quadratic form: Teunissen's LAMBDA reduction.
    Lambda,
    /// Quadratic form: MREDUCTION of Chang, Yang and Zhou. Unstable by design.
    MReduction,
    /// Quadratic form: Al Borno's MINREDUCTION. Unstable by design.
    MinReduction,
    /// Quadratic form: Al Borno's PREDUCTION.
    PReduction,
    /// Standard, box and ellipsoid forms: the sorted QR of Wübben and others.
    SortedQr,
    /// Standard and ellipsoid forms: Lenstra, Lenstra and Lovász.
    Lll,
    /// Standard and ellipsoid forms: Al Borno's partial LLL.
    Plll,
    /// Standard and ellipsoid forms: Ling and Howgrave-Graham. Unstable by design.
    EffectiveLll,
    /// Standard and ellipsoid forms: Korkine and Zolotareff.
    KorkineZolotareff,
    /// Standard, box and ellipsoid forms: the V-BLAST ordering.
    VBlast,
    /// Box form: Chang and Han's constraint reduction.
    ChangHan,
    /// Ellipsoid form: Al Borno's constrained LLL.
    Clll,
}

/// A search. All are exact; they differ in the nodes they visit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Search {
    /// Schnorr–Euchner. Within an ellipsoid it also prunes with the continuous relaxation.
    #[default]
    Default,
    /// Schnorr–Euchner with nothing added. Within an ellipsoid this is the thesis's SEARCH-EILS.
    SchnorrEuchner,
    /// Fincke and Pohst's left-to-right order, for problems without constraints.
    Pohst,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub reduction: Reduction,
    pub search: Search,
    pub node_limit: u64,
    /// Lovász's δ, in (¼, 1].
    pub delta: f64,
    pub portable: bool,
    /// Whether a ranked epoch tries integer combinations too. It belongs in `acceptance`, but there it
    /// would enlarge every context, and here it fits in padding.
    pub combination_fallback: bool,
    pub acceptance: Acceptance,
}

impl Settings {
    pub const DEFAULT: Self = Self {
        reduction: Reduction::Default,
        search: Search::Default,
        node_limit: DEFAULT_NODE_LIMIT,
        delta: 1.0,
        portable: false,
        combination_fallback: false,
        acceptance: Acceptance { failure_rate: 0.001, min_ratio: 1.0, min_fixed: 4 },
    };

    pub fn set_node_limit(&mut self, node_limit: u64) -> Result<()> {
        require(node_limit > 0, c"node_limit")?;
        self.node_limit = node_limit;
        Ok(())
    }

    /// Values above 1 follow the thesis, whose δ multiplies lengths on the other side of the test.
    pub fn set_delta(&mut self, delta: f64) -> Result<()> {
        require(delta > 0.25 && delta < 2.0, c"delta")?;
        self.delta = if delta > 1.0 { 1.0 / (delta * delta) } else { delta };
        Ok(())
    }
}

/// What a set of ambiguities must meet to be fixed. It is packed because padding would make a 32-bit
/// context larger than a released one.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub(crate) struct Acceptance {
    pub failure_rate: f64,
    pub min_ratio: f64,
    pub min_fixed: usize,
}

impl Acceptance {
    pub fn set_failure_rate(&mut self, failure_rate: f64) -> Result<()> {
        check_failure_rate(failure_rate).map(|()| self.failure_rate = failure_rate)
    }

    pub fn set_min_ratio(&mut self, min_ratio: f64) -> Result<()> {
        require(min_ratio >= 1.0, c"min_ratio").map(|()| self.min_ratio = min_ratio)
    }

    pub fn set_min_fixed(&mut self, min_fixed: usize) -> Result<()> {
        require(min_fixed > 0, c"min_fixed").map(|()| self.min_fixed = min_fixed)
    }
}

pub(crate) fn check_failure_rate(failure_rate: f64) -> Result<()> {
    require(failure_rate > 0.0 && failure_rate <= 1.0, c"failure_rate")
}

/// The work that the last call did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The integers that searches accepted, at any level, those of a block reduction included, and
    /// the swaps that were charged to the node limit.
    pub nodes: u64,
    /// The swaps of neighbouring columns.
    pub swaps: u64,
}
