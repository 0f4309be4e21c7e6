//! The named reductions of the standard form, with or without constraints.

use super::arguments::{Output, box_region, optional_vector, tall};
use super::boundary::call;
use super::state::ilsq_context;
use super::status::ilsq_status;
use crate::c_types::size_t;
use crate::problem::region::Region;
use crate::settings::Reduction;
use crate::steps::standard as standard_steps;
use core::ptr::null_mut;

struct Problem {
    m: usize,
    n: usize,
    a: *const f64,
    lda: usize,
    y: *const f64,
}

enum Limits {
    None,
    /// The bounds on x, and the places for the bounds on z.
    Box([*const f64; 2], [*mut f64; 2]),
    Ellipsoid(f64),
}

/// The caller's places for a reduced problem. Any may be null.
struct Targets {
    q: *mut f64,
    ldq: usize,
    r: *mut f64,
    ldr: usize,
    z: *mut f64,
    ldz: usize,
    z_inverse: *mut f64,
    ldzi: usize,
    y_bar: *mut f64,
}

unsafe fn reduce(
    ctx: *mut ilsq_context,
    reduction: Reduction,
    problem: Problem,
    limits: Limits,
    targets: Targets,
) -> ilsq_status {
    call(ctx, |engine| {
        let Problem { m, n, a, lda, y } = problem;
        let a = tall(c"a", a, m, n, lda)?;
        let needs_y = !targets.y_bar.is_null() || !matches!(limits, Limits::None);
        let y = optional_vector(c"y", y, m, needs_y)?;
        let (region, [z_lower, z_upper]) = match limits {
            Limits::None => (Region::All, [null_mut(); 2]),
            Limits::Box([lower, upper], places) => (box_region(lower, upper, n)?, places),
            Limits::Ellipsoid(alpha) => (Region::Ellipsoid { alpha }, [null_mut(); 2]),
        };
        let q = Output::optional(c"q", targets.q, m, n, targets.ldq)?;
        let r = Output::optional(c"r", targets.r, n, n, targets.ldr)?;
        let z = Output::optional(c"z", targets.z, n, n, targets.ldz)?;
        let z_inverse = Output::optional(c"z_inverse", targets.z_inverse, n, n, targets.ldzi)?;
        let y_bar = Output::optional_vector(c"y_bar", targets.y_bar, n)?;
        let z_lower = Output::optional_vector(c"z_lower", z_lower, n)?;
        let z_upper = Output::optional_vector(c"z_upper", z_upper, n)?;

        let reduced = standard_steps::reduce(engine, reduction, a, y, region, q.is_wanted())?;
        q.fill(|i, j| reduced.q.at(i, j));
        r.fill(|i, j| reduced.r(i, j));
        z.fill(|i, j| reduced.z(i, j));
        z_inverse.fill(|i, j| reduced.z_inverse(i, j));
        y_bar.fill(|k, _| reduced.y_bar(k));
        z_lower.copy(reduced.bounds.lower);
        z_upper.copy(reduced.bounds.upper);
        Ok(reduced.outcome)
    })
}

/// The reduction of Lenstra, Lenstra and Lovasz, with the context's delta. Finds a unimodular Z and
/// its exact inverse, with A Z = Q R and y_bar = Q' y. Q is m by n with orthonormal columns, and R is
/// upper triangular with a positive diagonal. Afterwards every |r(i,j)| <= r(i,i) / 2, and no
/// neighbours would swap.
///
/// Every output is optional, and so is y when y_bar is NULL. Keep Q to serve further y with
/// ilsq_project().
///
/// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_reduce_lll(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    a: *const f64,
    lda: size_t,
    y: *const f64,
    q: *mut f64,
    ldq: size_t,
    r: *mut f64,
    ldr: size_t,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    y_bar: *mut f64,
) -> ilsq_status {
    let targets = Targets { q, ldq, r, ldr, z, ldz, z_inverse, ldzi, y_bar };
    reduce(ctx, Reduction::Lll, Problem { m, n, a, lda, y }, Limits::None, targets)
}

/// Householder QR, with the arguments of ilsq_reduce_lll(): Z is the identity.
///
/// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_reduce_qr(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    a: *const f64,
    lda: size_t,
    y: *const f64,
    q: *mut f64,
    ldq: size_t,
    r: *mut f64,
    ldr: size_t,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    y_bar: *mut f64,
) -> ilsq_status {
    let targets = Targets { q, ldq, r, ldr, z, ldz, z_inverse, ldzi, y_bar };
    reduce(ctx, Reduction::None, Problem { m, n, a, lda, y }, Limits::None, targets)
}

/// The sorted QR of Wubben and others, with the arguments of ilsq_reduce_lll(): Z is the permutation
/// that takes the shortest remaining column at each step.
///
/// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_reduce_sorted_qr(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    a: *const f64,
    lda: size_t,
    y: *const f64,
    q: *mut f64,
    ldq: size_t,
    r: *mut f64,
    ldr: size_t,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    y_bar: *mut f64,
) -> ilsq_status {
    let targets = Targets { q, ldq, r, ldr, z, ldz, z_inverse, ldzi, y_bar };
    reduce(ctx, Reduction::SortedQr, Problem { m, n, a, lda, y }, Limits::None, targets)
}

/// Al Borno's partial LLL, with the arguments of ilsq_reduce_lll(). It sorts, and transforms a column
/// only before a swap. Afterwards no neighbours would swap, but R need not be size-reduced.
///
/// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_reduce_plll(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    a: *const f64,
    lda: size_t,
    y: *const f64,
    q: *mut f64,
    ldq: size_t,
    r: *mut f64,
    ldr: size_t,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    y_bar: *mut f64,
) -> ilsq_status {
    let targets = Targets { q, ldq, r, ldr, z, ldz, z_inverse, ldzi, y_bar };
    reduce(ctx, Reduction::Plll, Problem { m, n, a, lda, y }, Limits::None, targets)
}

/// The effective LLL of Ling and Howgrave-Graham, with the arguments of ilsq_reduce_lll(). It
/// transforms only r(k-1,k), which is unstable by design: on an ill-conditioned A expect
/// ILSQ_PRECISION_LOST or ILSQ_ERROR_NOT_REPRESENTABLE.
///
/// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_reduce_effective_lll(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    a: *const f64,
    lda: size_t,
    y: *const f64,
    q: *mut f64,
    ldq: size_t,
    r: *mut f64,
    ldr: size_t,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    y_bar: *mut f64,
) -> ilsq_status {
    let targets = Targets { q, ldq, r, ldr, z, ldz, z_inverse, ldzi, y_bar };
    reduce(ctx, Reduction::EffectiveLll, Problem { m, n, a, lda, y }, Limits::None, targets)
}

/// The reduction of Korkine and Zolotareff, with the arguments of ilsq_reduce_lll(): each r(k,k) is
/// the least possible. That takes n searches. At the node limit the result is still LLL-reduced.
///
/// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_reduce_korkine_zolotareff(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    a: *const f64,
    lda: size_t,
    y: *const f64,
    q: *mut f64,
    ldq: size_t,
    r: *mut f64,
    ldr: size_t,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    y_bar: *mut f64,
) -> ilsq_status {
    let targets = Targets { q, ldq, r, ldr, z, ldz, z_inverse, ldzi, y_bar };
    reduce(ctx, Reduction::KorkineZolotareff, Problem { m, n, a, lda, y }, Limits::None, targets)
}

/// The V-BLAST ordering, with the arguments of ilsq_reduce_lll(): Z is the permutation that makes
/// each r(k,k) the greatest possible, last first. A box becomes Z' lower <= z <= Z' upper.
///
/// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_reduce_vblast(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    a: *const f64,
    lda: size_t,
    y: *const f64,
    q: *mut f64,
    ldq: size_t,
    r: *mut f64,
    ldr: size_t,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    y_bar: *mut f64,
) -> ilsq_status {
    let targets = Targets { q, ldq, r, ldr, z, ldz, z_inverse, ldzi, y_bar };
    reduce(ctx, Reduction::VBlast, Problem { m, n, a, lda, y }, Limits::None, targets)
}

/// Chang and Han's ordering for lower <= x <= upper, which also uses y. The outputs are those of
/// ilsq_reduce_lll(), and the optional integer bounds on z.
///
/// Sizes: a (m by n), y (m), lower (n), upper (n), q (m by n), r (n by n), z (n by n),
/// z_inverse (n by n), y_bar (n), z_lower (n), z_upper (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_reduce_chang_han(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    a: *const f64,
    lda: size_t,
    y: *const f64,
    lower: *const f64,
    upper: *const f64,
    q: *mut f64,
    ldq: size_t,
    r: *mut f64,
    ldr: size_t,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    y_bar: *mut f64,
    z_lower: *mut f64,
    z_upper: *mut f64,
) -> ilsq_status {
    let targets = Targets { q, ldq, r, ldr, z, ldz, z_inverse, ldzi, y_bar };
    let limits = Limits::Box([lower, upper], [z_lower, z_upper]);
    reduce(ctx, Reduction::ChangHan, Problem { m, n, a, lda, y }, limits, targets)
}

/// Al Borno's constrained LLL for |A x| <= alpha, which also uses y. The outputs are those of
/// ilsq_reduce_lll(). A level whose box holds one integer counts as infinitely costly, and swapping
/// stops after 16 n^2 swaps.
///
/// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_reduce_clll(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    a: *const f64,
    lda: size_t,
    y: *const f64,
    alpha: f64,
    q: *mut f64,
    ldq: size_t,
    r: *mut f64,
    ldr: size_t,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    y_bar: *mut f64,
) -> ilsq_status {
    let targets = Targets { q, ldq, r, ldr, z, ldz, z_inverse, ldzi, y_bar };
    reduce(ctx, Reduction::Clll, Problem { m, n, a, lda, y }, Limits::Ellipsoid(alpha), targets)
}
