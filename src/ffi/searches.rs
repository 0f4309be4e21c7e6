//! Searches of a reduced problem.

use super::arguments::{Output, PointsOutput, box_region, square, vector};
use super::boundary::call;
use super::state::ilsq_context;
use super::status::ilsq_status;
use crate::c_types::size_t;
use crate::error::Result;
use crate::problem::region::Region;
use crate::settings::Search;
use crate::steps::search::{GivenFactors, enclosing_box};

unsafe fn quadratic<'a>(
    n: usize,
    l: *const f64,
    ldl: usize,
    d: *const f64,
    z_hat: *const f64,
) -> Result<GivenFactors<'a>> {
    Ok(GivenFactors::Quadratic {
        l: square(c"l", l, n, ldl)?,
        d: vector(c"d", d, n)?,
        z_hat: vector(c"z_hat", z_hat, n)?,
    })
}

unsafe fn standard<'a>(
    n: usize,
    r: *const f64,
    ldr: usize,
    y_bar: *const f64,
) -> Result<GivenFactors<'a>> {
    Ok(GivenFactors::Standard { r: square(c"r", r, n, ldr)?, y_bar: vector(c"y_bar", y_bar, n)? })
}

unsafe fn search<'a>(
    ctx: *mut ilsq_context,
    problem: impl FnOnce() -> Result<(GivenFactors<'a>, Region<'a>)>,
    search: Search,
    count: usize,
    (z, sq_norms): (*mut f64, *mut f64),
) -> ilsq_status {
    call(ctx, |engine| {
        let (factors, region) = problem()?;
        let output = PointsOutput::new(c"z", factors.n(), count, z, sq_norms)?;
        Ok(output.write(&factors.search(engine, region, search, count)?))
    })
}

unsafe fn first_point<'a>(
    ctx: *mut ilsq_context,
    problem: impl FnOnce() -> Result<GivenFactors<'a>>,
    z: *mut f64,
    sq_norm: *mut f64,
) -> ilsq_status {
    call(ctx, |engine| {
        let factors = problem()?;
        let output = PointsOutput::new(c"z", factors.n(), 1, z, sq_norm)?;
        Ok(output.write(&factors.first_point(engine)?))
    })
}

/// The `count` integer vectors z with the least (z - z_hat)' (L' D L)^-1 (z - z_hat), by Schnorr and
/// Euchner's search. z is n by count.
///
/// Sizes: l (n by n), d (n), z_hat (n), z (n by count), sq_norms (count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_search_quadratic(
    ctx: *mut ilsq_context,
    n: size_t,
    l: *const f64,
    ldl: size_t,
    d: *const f64,
    z_hat: *const f64,
    count: size_t,
    z: *mut f64,
    sq_norms: *mut f64,
) -> ilsq_status {
    let problem = || Ok((quadratic(n, l, ldl, d, z_hat)?, Region::All));
    search(ctx, problem, Search::SchnorrEuchner, count, (z, sq_norms))
}

/// The bootstrapped (Babai) point of the quadratic form: rounds z(n-1), conditions on it, and so on.
/// Halves round away from zero. sq_norm is optional.
///
/// Sizes: l (n by n), d (n), z_hat (n), z (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_bootstrap(
    ctx: *mut ilsq_context,
    n: size_t,
    l: *const f64,
    ldl: size_t,
    d: *const f64,
    z_hat: *const f64,
    z: *mut f64,
    sq_norm: *mut f64,
) -> ilsq_status {
    first_point(ctx, || quadratic(n, l, ldl, d, z_hat), z, sq_norm)
}

/// The `count` integer vectors z with the least |y_bar - R z|^2, by Schnorr and Euchner's search. R is
/// n by n, upper triangular and nonsingular. z is n by count.
///
/// Sizes: r (n by n), y_bar (n), z (n by count), sq_norms (count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_search_schnorr_euchner(
    ctx: *mut ilsq_context,
    n: size_t,
    r: *const f64,
    ldr: size_t,
    y_bar: *const f64,
    count: size_t,
    z: *mut f64,
    sq_norms: *mut f64,
) -> ilsq_status {
    let problem = || Ok((standard(n, r, ldr, y_bar)?, Region::All));
    search(ctx, problem, Search::SchnorrEuchner, count, (z, sq_norms))
}

/// ilsq_search_schnorr_euchner() in Fincke and Pohst's order. The radius starts at that of the Babai
/// point and its neighbours, and shrinks.
///
/// Sizes: r (n by n), y_bar (n), z (n by count), sq_norms (count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_search_pohst(
    ctx: *mut ilsq_context,
    n: size_t,
    r: *const f64,
    ldr: size_t,
    y_bar: *const f64,
    count: size_t,
    z: *mut f64,
    sq_norms: *mut f64,
) -> ilsq_status {
    let problem = || Ok((standard(n, r, ldr, y_bar)?, Region::All));
    search(ctx, problem, Search::Pohst, count, (z, sq_norms))
}

/// ilsq_search_schnorr_euchner() subject to lower <= z <= upper.
///
/// Sizes: r (n by n), y_bar (n), lower (n), upper (n), z (n by count), sq_norms (count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_search_box(
    ctx: *mut ilsq_context,
    n: size_t,
    r: *const f64,
    ldr: size_t,
    y_bar: *const f64,
    lower: *const f64,
    upper: *const f64,
    count: size_t,
    z: *mut f64,
    sq_norms: *mut f64,
) -> ilsq_status {
    let problem = || Ok((standard(n, r, ldr, y_bar)?, box_region(lower, upper, n)?));
    search(ctx, problem, Search::Default, count, (z, sq_norms))
}

/// ilsq_search_schnorr_euchner() subject to |R z| <= alpha, pruned and ordered by the continuous
/// relaxation of the open levels.
///
/// Sizes: r (n by n), y_bar (n), z (n by count), sq_norms (count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_search_ellipsoid(
    ctx: *mut ilsq_context,
    n: size_t,
    r: *const f64,
    ldr: size_t,
    y_bar: *const f64,
    alpha: f64,
    count: size_t,
    z: *mut f64,
    sq_norms: *mut f64,
) -> ilsq_status {
    let problem = || Ok((standard(n, r, ldr, y_bar)?, Region::Ellipsoid { alpha }));
    search(ctx, problem, Search::Default, count, (z, sq_norms))
}

/// SEARCH-EILS as printed in the thesis (Chang and Golub). It finds the points of
/// ilsq_search_ellipsoid(), in far more nodes when the noise is large.
///
/// Sizes: r (n by n), y_bar (n), z (n by count), sq_norms (count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_search_eils(
    ctx: *mut ilsq_context,
    n: size_t,
    r: *const f64,
    ldr: size_t,
    y_bar: *const f64,
    alpha: f64,
    count: size_t,
    z: *mut f64,
    sq_norms: *mut f64,
) -> ilsq_status {
    let problem = || Ok((standard(n, r, ldr, y_bar)?, Region::Ellipsoid { alpha }));
    search(ctx, problem, Search::SchnorrEuchner, count, (z, sq_norms))
}

/// All z with |y_bar - R z|^2 <= sq_radius, to a relative tolerance of 1e-11. z is n by capacity, and
/// the optional `found` receives their number, which may be 0. If they do not fit, the nearest are
/// returned with ILSQ_MORE_POINTS.
///
/// Sizes: r (n by n), y_bar (n), z (n by capacity), sq_norms (capacity).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_search_radius(
    ctx: *mut ilsq_context,
    n: size_t,
    r: *const f64,
    ldr: size_t,
    y_bar: *const f64,
    sq_radius: f64,
    capacity: size_t,
    z: *mut f64,
    sq_norms: *mut f64,
    found: *mut size_t,
) -> ilsq_status {
    call(ctx, |engine| {
        let problem = standard(n, r, ldr, y_bar)?;
        let output = PointsOutput::new(c"z", n, capacity, z, sq_norms)?;
        let found = Output::optional_vector(c"found", found, 1)?;
        let points = problem.list(engine, sq_radius, capacity)?;
        found.copy(&[points.found]);
        Ok(output.write(&points))
    })
}

/// Babai's point of the standard form: rounds z(n-1), substitutes it, and so on. sq_norm is
/// optional.
///
/// Sizes: r (n by n), y_bar (n), z (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_babai(
    ctx: *mut ilsq_context,
    n: size_t,
    r: *const f64,
    ldr: size_t,
    y_bar: *const f64,
    z: *mut f64,
    sq_norm: *mut f64,
) -> ilsq_status {
    first_point(ctx, || standard(n, r, ldr, y_bar), z, sq_norm)
}

/// BOX (Chang and Golub): the real ellipsoid |R z| <= alpha, boxed and rounded inwards. Both outputs
/// are optional.
///
/// Sizes: r (n by n), lower (n), upper (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_enclosing_box(
    ctx: *mut ilsq_context,
    n: size_t,
    r: *const f64,
    ldr: size_t,
    alpha: f64,
    lower: *mut f64,
    upper: *mut f64,
) -> ilsq_status {
    call(ctx, |engine| {
        let r = square(c"r", r, n, ldr)?;
        let lower = Output::optional_vector(c"lower", lower, n)?;
        let upper = Output::optional_vector(c"upper", upper, n)?;
        let half_widths = enclosing_box(engine, r, alpha)?;
        lower.fill(|k, _| 0.0 - half_widths[k]);
        upper.copy(half_widths);
        Ok(())
    })
}
