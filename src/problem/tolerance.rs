//! The rounding errors that an attempt at a problem may have.

/// The largest relative error that is ever accepted, even far from any tie.
pub const WORST_ERROR: f64 = 1e-6;

/// Measured errors are multiplied by this, because other points may err by more than the few that
/// are measured.
pub const SAFETY_FACTOR: f64 = 8.0;

/// Differences in the objective do not matter below this share of the resolution, which is the
/// least squared distance between integer points.
pub const VISIBLE_SHARE: f64 = 1e-5;

/// The relative errors that one attempt at a problem may have.
#[derive(Clone, Copy)]
pub struct Tolerance {
    /// The error expected of the factorization. The verification may use the same factors, and then
    /// cannot measure it.
    pub expected: f64,
    /// The search looks this much further than it must. Points any closer are near ties.
    pub margin: f64,
    /// Up to this error, near ties are simply ties, and either order is right.
    pub negligible: f64,
}

impl Tolerance {
    /// For the last attempt, with the data factored as accurately as doubles allow.
    pub const CAREFUL: Self = Self { expected: 0.0, margin: WORST_ERROR, negligible: 1e-9 };

    /// For a first attempt in plain arithmetic, if that has a chance.
    pub fn quick(expected: f64) -> Option<Self> {
        let margin = expected.max(1e-9);
        (expected <= WORST_ERROR).then_some(Self { expected, margin, negligible: 1e-12 })
    }

    pub fn is_careful(self) -> bool {
        self.negligible == Self::CAREFUL.negligible
    }
}

/// Whether a relative `error` in a norm could hide differences that matter. Those are measured
/// against the `resolution` of the lattice and not against the norm, which may be mostly a constant.
pub fn hides_differences(error: f64, sq_norm: f64, resolution: f64) -> bool {
    error * sq_norm > VISIBLE_SHARE * resolution
}
