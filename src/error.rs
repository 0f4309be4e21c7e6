//! Why a call was refused, and how far a successful one got.

use core::{ffi::CStr, fmt};

pub(crate) type Result<T> = core::result::Result<T, Error>;

/// The largest number of unknowns that any call accepts.
pub const MAX_DIMENSION: usize = 16384;

/// The name of the argument at fault, as the documentation spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Argument(pub(crate) &'static CStr);

impl fmt::Display for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.to_str().unwrap_or_default())
    }
}

/// A refused call. Indices count from 0; in a matrix they are `row + column * rows`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A required pointer is null (C only).
    #[error("{0} is a null pointer")]
    NullPointer(Argument),
    /// A pointer is not aligned for its type (C only).
    #[error("{0} is not aligned for its type")]
    Misaligned(Argument),
    /// A size is zero or does not match another argument, or an index is out of range.
    #[error("{0} is empty, out of range or does not match the other sizes")]
    BadDimension(Argument),
    /// A leading dimension is smaller than the number of rows (C only).
    #[error("the leading dimension of {0} is less than its number of rows")]
    BadLeadingDimension(Argument),
    /// The sizes multiply to more than memory can address.
    #[error("the sizes overflow the address space")]
    SizeOverflow,
    /// More unknowns than [`MAX_DIMENSION`].
    #[error("there are more than {MAX_DIMENSION} unknowns")]
    TooLarge,
    /// A context in caller memory is too small for this problem (C only).
    #[error("the context's memory is too small for this problem")]
    ScratchTooSmall,
    /// The allocator refused.
    #[error("memory could not be allocated")]
    OutOfMemory,
    /// This entry of this argument is NaN or infinite.
    #[error("entry {1} of {0} is NaN or infinite")]
    NotFinite(Argument, usize),
    /// This entry of this argument must be an integer.
    #[error("entry {1} of {0} is not an integer")]
    NotInteger(Argument, usize),
    /// This unknown's conditional variance is negative, zero or lost in rounding. The real parameters
    /// of a fixed solution are numbered after the n ambiguities.
    #[error("the covariance matrix is not positive definite at unknown {0}")]
    NotPositiveDefinite(usize),
    /// This column depends on the others, as far as double precision can tell. Rows of very
    /// different sizes can cause that too.
    #[error(
        "the matrix is rank deficient at column {0}, or too ill-conditioned for double precision; \
         in a box, give such unknowns both bounds"
    )]
    RankDeficient(usize),
    /// Fewer equations than unknowns or, within a box, than unknowns that lack a bound.
    #[error("there are fewer rows than unknowns; in a box, give them both bounds")]
    Underdetermined,
    /// No integer lies between this unknown's bounds.
    #[error("no integer lies within the bounds of unknown {0}")]
    EmptyBox(usize),
    /// A radius is negative or NaN.
    #[error("{0} is negative or NaN")]
    BadRadius(Argument),
    /// A setting or scalar parameter is outside its documented range.
    #[error("{0} is outside its range")]
    BadParameter(Argument),
    /// The selected reduction or search does not apply to this problem form.
    #[error("the selected {0} does not apply to this problem form")]
    Unsupported(Argument),
    /// An integer of the result or of Z reaches 2⁵³, or a real leaves the range of doubles.
    #[error("a result or the transformation Z cannot be held exactly in doubles")]
    NotRepresentable,
    /// This unknown has more than the 32 values that a set of a batch's soft output can hold.
    #[error("unknown {0} has more than 32 values")]
    TooManyValues(usize),
}

/// What a successful call proved. Of a search, only [`Outcome::Complete`] means optimal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The call did all that was asked.
    #[default]
    Complete,
    /// The node limit ended the work; the result is the best so far.
    NodeLimit,
    /// Fewer points are feasible than were asked for; all of them are returned.
    FewerPoints,
    /// More points lie within the radius than there is room for; the nearest are returned.
    MorePoints,
    /// Rounding errors grew too large for the result to be trusted.
    PrecisionLost,
    /// The fix stands, but the joint covariance was indefinite. The covariance of the real
    /// parameters was enlarged to make it positive semi-definite.
    CovarianceRepaired,
    /// The closure of [`Context::set_progress`](crate::Context::set_progress) ended the work; the
    /// result is the best so far.
    Stopped,
}

impl Outcome {
    pub(crate) fn of_search(finished: bool) -> Self {
        if finished { Self::Complete } else { Self::NodeLimit }
    }

    /// The first of the two that is not `Complete`, if any.
    pub(crate) fn and(self, later: Self) -> Self {
        if self == Self::Complete { later } else { self }
    }
}

/// Refuses a parameter unless it is `valid`.
pub(crate) fn require(valid: bool, name: &'static CStr) -> Result<()> {
    if valid { Ok(()) } else { Err(Error::BadParameter(Argument(name))) }
}

/// Refuses a size or index unless it is `valid`.
pub(crate) fn require_size(valid: bool, name: &'static CStr) -> Result<()> {
    if valid { Ok(()) } else { Err(Error::BadDimension(Argument(name))) }
}

pub(crate) fn check_unknowns(n: usize) -> Result<()> {
    require_size(n > 0, c"n")?;
    if n > MAX_DIMENSION { Err(Error::TooLarge) } else { Ok(()) }
}

pub(crate) fn check_count(count: usize) -> Result<()> {
    require_size(count > 0, c"count")?;
    if count > i32::MAX as usize { Err(Error::SizeOverflow) } else { Ok(()) }
}
