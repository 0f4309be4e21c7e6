//! Changes of coordinates: between the two forms, into a reduced problem, and back from it.

use super::arguments::{Output, matrix, square, tall, vector};
use super::boundary::call;
use super::state::ilsq_context;
use super::status::ilsq_status;
use crate::c_types::size_t;
use crate::error::check_count;
use crate::linalg::factor::Form;
use crate::steps::convert;

/// z_hat = Z' x_hat, so that one reduction of W serves many x_hat.
///
/// Sizes: z (n by n), x_hat (n), z_hat (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_transform(
    ctx: *mut ilsq_context,
    n: size_t,
    z: *const f64,
    ldz: size_t,
    x_hat: *const f64,
    z_hat: *mut f64,
) -> ilsq_status {
    call(ctx, |engine| {
        let (z, x_hat) = (square(c"z", z, n, ldz)?, vector(c"x_hat", x_hat, n)?);
        Output::vector(c"z_hat", z_hat, n)?.copy(convert::transform(engine, z, x_hat)?);
        Ok(())
    })
}

/// y_bar = Q' y, so that one reduction of A serves many y. The optional sq_residual is what
/// |y - A x|^2 has over |y_bar - R z|^2.
///
/// Sizes: q (m by n), y (m), y_bar (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_project(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    q: *const f64,
    ldq: size_t,
    y: *const f64,
    y_bar: *mut f64,
    sq_residual: *mut f64,
) -> ilsq_status {
    call(ctx, |engine| {
        let (q, y) = (tall(c"q", q, m, n, ldq)?, vector(c"y", y, m)?);
        let y_bar = Output::vector(c"y_bar", y_bar, n)?;
        let sq_residual = Output::optional_vector(c"sq_residual", sq_residual, 1)?;
        let (projected, rest) = convert::project(engine, q, y)?;
        y_bar.copy(projected);
        sq_residual.copy(&[rest]);
        Ok(())
    })
}

unsafe fn map_back(
    ctx: *mut ilsq_context,
    form: Form,
    n: usize,
    (data, stride): (*const f64, usize),
    count: usize,
    points: *const f64,
    x: *mut f64,
) -> ilsq_status {
    call(ctx, |engine| {
        let transformation =
            square(if form == Form::Standard { c"z" } else { c"z_inverse" }, data, n, stride)?;
        check_count(count)?;
        let points = matrix(c"points", points, n, count, n)?;
        let x = Output::required(c"x", x, n, count, n)?;
        let mapped = convert::map_back(engine, form, transformation, points)?;
        x.fill(|i, rank| mapped.at(i, rank));
        Ok(())
    })
}

/// x = (Z^-1)' z, exactly, for each of the `count` integer points of a quadratic-form search.
///
/// Sizes: z_inverse (n by n), points (n by count), x (n by count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_map_back_quadratic(
    ctx: *mut ilsq_context,
    n: size_t,
    z_inverse: *const f64,
    ldzi: size_t,
    count: size_t,
    points: *const f64,
    x: *mut f64,
) -> ilsq_status {
    map_back(ctx, Form::Quadratic, n, (z_inverse, ldzi), count, points, x)
}

/// x = Z z, exactly, for each of the `count` integer points of a standard-form search.
///
/// Sizes: z (n by n), points (n by count), x (n by count).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_map_back_standard(
    ctx: *mut ilsq_context,
    n: size_t,
    z: *const f64,
    ldz: size_t,
    count: size_t,
    points: *const f64,
    x: *mut f64,
) -> ilsq_status {
    map_back(ctx, Form::Standard, n, (z, ldz), count, points, x)
}

/// The quadratic form of |y - A x|^2: W = (A' A)^-1 and x_hat = W A' y. The two objectives differ by
/// sq_residual. Every output is optional.
///
/// Sizes: a (m by n), y (m), w (n by n), x_hat (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_to_quadratic(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    a: *const f64,
    lda: size_t,
    y: *const f64,
    w: *mut f64,
    ldw: size_t,
    x_hat: *mut f64,
    sq_residual: *mut f64,
) -> ilsq_status {
    call(ctx, |engine| {
        let (a, y) = (tall(c"a", a, m, n, lda)?, vector(c"y", y, m)?);
        let (w, x_hat) =
            (Output::optional(c"w", w, n, n, ldw)?, Output::optional_vector(c"x_hat", x_hat, n)?);
        let sq_residual = Output::optional_vector(c"sq_residual", sq_residual, 1)?;
        let converted = convert::to_quadratic(engine, a, y)?;
        w.fill(|i, j| converted.matrix.at(i, j));
        x_hat.copy(converted.vector);
        sq_residual.copy(&[converted.sq_residual]);
        Ok(())
    })
}

/// The standard form of (x - x_hat)' W^-1 (x - x_hat): an upper triangular A (n by n) with
/// A' A = W^-1, and y = A x_hat. Both outputs are optional.
///
/// Sizes: w (n by n), x_hat (n), a (n by n), y (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_to_standard(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    a: *mut f64,
    lda: size_t,
    y: *mut f64,
) -> ilsq_status {
    call(ctx, |engine| {
        let (w, x_hat) = (square(c"w", w, n, ldw)?, vector(c"x_hat", x_hat, n)?);
        let (a, y) = (Output::optional(c"a", a, n, n, lda)?, Output::optional_vector(c"y", y, n)?);
        let converted = convert::to_standard(engine, w, x_hat)?;
        a.fill(|i, j| converted.matrix.at(i, j));
        y.copy(converted.vector);
        Ok(())
    })
}
