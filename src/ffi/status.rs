//! Statuses: their fixed values, their names and texts, and the one mapping from Rust's errors.

use crate::c_types::c_char;
use crate::error::{Error, Outcome};
use core::ffi::CStr;

/// The result of a call. The values never change; later versions may add more.
#[repr(i32)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ilsq_status {
    /// Done, and proved optimal where that applies.
    ILSQ_OK = 0,
    /// The node limit was reached. The result is the best so far.
    ILSQ_NODE_LIMIT = 1,
    /// Fewer points are feasible than were asked for. All of them were returned.
    ILSQ_FEWER_POINTS = 2,
    /// More points lie within the radius than there is room for. The nearest were returned.
    ILSQ_MORE_POINTS = 3,
    /// Rounding errors grew too large for the result to be trusted.
    ILSQ_PRECISION_LOST = 4,
    /// The fix stands, but the joint covariance was indefinite. The covariance of the real
    /// parameters was enlarged to make it positive semi-definite.
    ILSQ_COVARIANCE_REPAIRED = 5,
    /// Some problem of a batch has a status other than ILSQ_OK. `statuses` tells which.
    ILSQ_NOT_ALL_OK = 6,
    /// The progress callback ended the call. The result is the best so far.
    ILSQ_STOPPED = 7,
    /// A required pointer is NULL.
    ILSQ_ERROR_NULL_POINTER = -1,
    /// A pointer is not aligned for its type.
    ILSQ_ERROR_MISALIGNED = -2,
    /// A size is zero or negative, or an index is out of range.
    ILSQ_ERROR_BAD_DIMENSION = -3,
    /// A leading dimension is less than the number of rows.
    ILSQ_ERROR_BAD_LEADING_DIMENSION = -4,
    /// The sizes multiply to more than memory can address.
    ILSQ_ERROR_SIZE_OVERFLOW = -5,
    /// There are more unknowns than ILSQ_MAX_DIMENSION.
    ILSQ_ERROR_TOO_LARGE = -6,
    /// A context in caller memory is too small for this problem.
    ILSQ_ERROR_SCRATCH_TOO_SMALL = -7,
    /// Memory could not be allocated.
    ILSQ_ERROR_OUT_OF_MEMORY = -8,
    /// An entry is NaN or infinite. The index is the entry's.
    ILSQ_ERROR_NOT_FINITE = -9,
    /// An entry that must be an integer is not. The index is the entry's.
    ILSQ_ERROR_NOT_INTEGER = -10,
    /// A conditional variance is negative, zero or lost in rounding. The index is the unknown's.
    ILSQ_ERROR_NOT_POSITIVE_DEFINITE = -11,
    /// A column depends on the others, as far as double precision can tell once all have unit length.
    /// Rows of very different sizes can cause that too. The index is the column's.
    ILSQ_ERROR_RANK_DEFICIENT = -12,
    /// There are fewer rows than unknowns or, within a box, than unknowns that lack a bound.
    ILSQ_ERROR_UNDERDETERMINED = -13,
    /// No integer lies within an unknown's bounds. The index is the unknown's.
    ILSQ_ERROR_EMPTY_BOX = -14,
    /// A radius, such as alpha, is negative or NaN.
    ILSQ_ERROR_BAD_RADIUS = -15,
    /// A setting or scalar parameter is outside its range.
    ILSQ_ERROR_BAD_PARAMETER = -16,
    /// The selected reduction or search does not apply to this problem form.
    ILSQ_ERROR_UNSUPPORTED = -17,
    /// An integer of the result or of Z reaches 2^53, a real result overflows, or a variance or
    /// squared column length is outside 1e-280 to 1e280.
    ILSQ_ERROR_NOT_REPRESENTABLE = -18,
    /// A fault in ilsq itself. Please report it.
    ILSQ_ERROR_INTERNAL = -19,
    /// An unknown has more than 32 values, so a set cannot hold them. The index is the unknown's.
    ILSQ_ERROR_TOO_MANY_VALUES = -20,
}

use ilsq_status::*;

impl ilsq_status {
    pub(super) fn of(result: Result<Outcome, Error>) -> Self {
        result.map_or_else(|error| describe(error).0, Self::from)
    }
}

impl From<Outcome> for ilsq_status {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Complete => ILSQ_OK,
            Outcome::NodeLimit => ILSQ_NODE_LIMIT,
            Outcome::FewerPoints => ILSQ_FEWER_POINTS,
            Outcome::MorePoints => ILSQ_MORE_POINTS,
            Outcome::PrecisionLost => ILSQ_PRECISION_LOST,
            Outcome::CovarianceRepaired => ILSQ_COVARIANCE_REPAIRED,
            Outcome::Stopped => ILSQ_STOPPED,
        }
    }
}

/// An error's status, with the argument and the index that it names.
pub fn describe(error: Error) -> (ilsq_status, &'static CStr, Option<usize>) {
    match error {
        Error::NullPointer(name) => (ILSQ_ERROR_NULL_POINTER, name.0, None),
        Error::Misaligned(name) => (ILSQ_ERROR_MISALIGNED, name.0, None),
        Error::BadDimension(name) => (ILSQ_ERROR_BAD_DIMENSION, name.0, None),
        Error::BadLeadingDimension(name) => (ILSQ_ERROR_BAD_LEADING_DIMENSION, name.0, None),
        Error::SizeOverflow => (ILSQ_ERROR_SIZE_OVERFLOW, c"", None),
        Error::TooLarge => (ILSQ_ERROR_TOO_LARGE, c"", None),
        Error::ScratchTooSmall => (ILSQ_ERROR_SCRATCH_TOO_SMALL, c"", None),
        Error::OutOfMemory => (ILSQ_ERROR_OUT_OF_MEMORY, c"", None),
        Error::NotFinite(name, index) => (ILSQ_ERROR_NOT_FINITE, name.0, Some(index)),
        Error::NotInteger(name, index) => (ILSQ_ERROR_NOT_INTEGER, name.0, Some(index)),
        Error::NotPositiveDefinite(index) => (ILSQ_ERROR_NOT_POSITIVE_DEFINITE, c"", Some(index)),
        Error::RankDeficient(index) => (ILSQ_ERROR_RANK_DEFICIENT, c"", Some(index)),
        Error::Underdetermined => (ILSQ_ERROR_UNDERDETERMINED, c"", None),
        Error::EmptyBox(index) => (ILSQ_ERROR_EMPTY_BOX, c"", Some(index)),
        Error::BadRadius(name) => (ILSQ_ERROR_BAD_RADIUS, name.0, None),
        Error::BadParameter(name) => (ILSQ_ERROR_BAD_PARAMETER, name.0, None),
        Error::Unsupported(name) => (ILSQ_ERROR_UNSUPPORTED, name.0, None),
        Error::NotRepresentable => (ILSQ_ERROR_NOT_REPRESENTABLE, c"", None),
        Error::TooManyValues(index) => (ILSQ_ERROR_TOO_MANY_VALUES, c"upper", Some(index)),
    }
}

/// Each status with its name for other languages, and its text.
pub const STATUSES: [(ilsq_status, &CStr, &CStr); 28] = [
    (ILSQ_OK, c"ok", c"success"),
    (ILSQ_NODE_LIMIT, c"node_limit", c"the node limit was reached; the result is the best so far"),
    (ILSQ_FEWER_POINTS, c"fewer_points", c"fewer points are feasible than were asked for"),
    (ILSQ_MORE_POINTS, c"more_points", c"more points lie within the radius than there is room for"),
    (ILSQ_PRECISION_LOST, c"precision_lost", c"precision was lost; the result cannot be trusted"),
    (
        ILSQ_COVARIANCE_REPAIRED,
        c"covariance_repaired",
        c"the joint covariance was indefinite, and was repaired",
    ),
    (ILSQ_NOT_ALL_OK, c"not_all_ok", c"some problem of the batch has another status than success"),
    (ILSQ_STOPPED, c"stopped", c"the call was stopped; the result is the best so far"),
    (ILSQ_ERROR_NULL_POINTER, c"null_pointer", c"a required pointer is NULL"),
    (ILSQ_ERROR_MISALIGNED, c"misaligned", c"a pointer is not aligned for its type"),
    (ILSQ_ERROR_BAD_DIMENSION, c"bad_dimension", c"a dimension or index is out of range"),
    (
        ILSQ_ERROR_BAD_LEADING_DIMENSION,
        c"bad_leading_dimension",
        c"a leading dimension is less than the number of rows",
    ),
    (ILSQ_ERROR_SIZE_OVERFLOW, c"size_overflow", c"the sizes overflow the address space"),
    (ILSQ_ERROR_TOO_LARGE, c"too_large", c"there are more than 16384 unknowns"),
    (
        ILSQ_ERROR_SCRATCH_TOO_SMALL,
        c"scratch_too_small",
        c"the context's memory is too small for this problem",
    ),
    (ILSQ_ERROR_OUT_OF_MEMORY, c"out_of_memory", c"memory could not be allocated"),
    (ILSQ_ERROR_NOT_FINITE, c"not_finite", c"an entry is NaN or infinite"),
    (ILSQ_ERROR_NOT_INTEGER, c"not_integer", c"an entry is not an integer"),
    (
        ILSQ_ERROR_NOT_POSITIVE_DEFINITE,
        c"not_positive_definite",
        c"the covariance matrix is not positive definite",
    ),
    (
        ILSQ_ERROR_RANK_DEFICIENT,
        c"rank_deficient",
        c"the matrix is rank deficient, or too ill-conditioned for double precision; \
          in a box, give such unknowns both bounds",
    ),
    (
        ILSQ_ERROR_UNDERDETERMINED,
        c"underdetermined",
        c"there are fewer rows than unknowns; in a box, give them both bounds",
    ),
    (ILSQ_ERROR_EMPTY_BOX, c"empty_box", c"no integer lies within the bounds"),
    (ILSQ_ERROR_BAD_RADIUS, c"bad_radius", c"a radius is negative or NaN"),
    (ILSQ_ERROR_BAD_PARAMETER, c"bad_parameter", c"a setting or parameter is outside its range"),
    (
        ILSQ_ERROR_UNSUPPORTED,
        c"unsupported",
        c"the reduction or search does not apply to this problem form",
    ),
    (
        ILSQ_ERROR_NOT_REPRESENTABLE,
        c"not_representable",
        c"a result or Z cannot be held exactly in doubles",
    ),
    (ILSQ_ERROR_INTERNAL, c"internal", c"internal error in ilsq"),
    (ILSQ_ERROR_TOO_MANY_VALUES, c"too_many_values", c"an unknown has more than 32 values"),
];

/// A static description of an ilsq_status, or of a value that ilsq_lambda() returned. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn ilsq_status_text(status: i32) -> *const c_char {
    let known = STATUSES.iter().find(|(known, ..)| *known as i32 == status);
    known.map_or(c"unknown status", |(.., text)| text).as_ptr()
}
