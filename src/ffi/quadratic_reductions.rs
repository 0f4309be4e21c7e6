//! The named reductions of the quadratic form.

use super::arguments::{Output, optional_vector, square};
use super::boundary::call;
use super::state::ilsq_context;
use super::status::ilsq_status;
use crate::c_types::size_t;
use crate::error::Result;
use crate::settings::Reduction;
use crate::steps::quadratic::{self as quadratic_steps, Reduced};

/// The caller's places for a reduced problem. Any may be null.
pub struct Targets {
    pub z: *mut f64,
    pub ldz: usize,
    pub z_inverse: *mut f64,
    pub ldzi: usize,
    pub l: *mut f64,
    pub ldl: usize,
    pub d: *mut f64,
    pub z_hat: *mut f64,
}

impl Targets {
    /// Checks the output pointers, and returns a closure that writes to them.
    pub unsafe fn writer(self, n: usize) -> Result<impl Fn(&Reduced)> {
        let z = Output::optional(c"z", self.z, n, n, self.ldz)?;
        let z_inverse = Output::optional(c"z_inverse", self.z_inverse, n, n, self.ldzi)?;
        let l = Output::optional(c"l", self.l, n, n, self.ldl)?;
        let d = Output::optional_vector(c"d", self.d, n)?;
        let z_hat = Output::optional_vector(c"z_hat", self.z_hat, n)?;
        Ok(move |reduced: &Reduced| {
            z.fill(|i, j| reduced.z(i, j));
            z_inverse.fill(|i, j| reduced.z_inverse(i, j));
            l.fill(|i, j| reduced.l(i, j));
            d.fill(|k, _| reduced.d(k));
            z_hat.fill(|k, _| reduced.z_hat(k));
        })
    }
}

unsafe fn reduce(
    ctx: *mut ilsq_context,
    reduction: Reduction,
    n: usize,
    (w, ldw): (*const f64, usize),
    x_hat: *const f64,
    targets: Targets,
) -> ilsq_status {
    call(ctx, |engine| {
        let w = square(c"w", w, n, ldw)?;
        let x_hat = optional_vector(c"x_hat", x_hat, n, !targets.z_hat.is_null())?;
        let write = targets.writer(n)?;
        let reduced = quadratic_steps::reduce(engine, reduction, w, x_hat)?;
        write(&reduced);
        Ok(reduced.outcome)
    })
}

/// Teunissen's LAMBDA reduction. Finds a unimodular Z and its exact inverse, with Z' W Z = L' D L and
/// z_hat = Z' x_hat. Afterwards every |l(i,j)| <= 1/2, and no swap of neighbours lowers d(k+1).
///
/// All matrices are n by n. Every output is optional, and so is x_hat when z_hat is NULL. z_hat is a
/// double, so take the integer part out of a large x_hat first. If the factors no longer agree with
/// W, the status is ILSQ_PRECISION_LOST.
///
/// Sizes: w (n by n), x_hat (n), z (n by n), z_inverse (n by n), l (n by n), d (n), z_hat (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_reduce_lambda(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    l: *mut f64,
    ldl: size_t,
    d: *mut f64,
    z_hat: *mut f64,
) -> ilsq_status {
    reduce(
        ctx,
        Reduction::Lambda,
        n,
        (w, ldw),
        x_hat,
        Targets { z, ldz, z_inverse, ldzi, l, ldl, d, z_hat },
    )
}

/// MREDUCTION of Chang, Yang and Zhou, with the arguments and postconditions of
/// ilsq_reduce_lambda(). It defers transformations, which is unstable by design: on an
/// ill-conditioned W expect ILSQ_PRECISION_LOST or ILSQ_ERROR_NOT_REPRESENTABLE.
///
/// Sizes: w (n by n), x_hat (n), z (n by n), z_inverse (n by n), l (n by n), d (n), z_hat (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_reduce_mreduction(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    l: *mut f64,
    ldl: size_t,
    d: *mut f64,
    z_hat: *mut f64,
) -> ilsq_status {
    reduce(
        ctx,
        Reduction::MReduction,
        n,
        (w, ldw),
        x_hat,
        Targets { z, ldz, z_inverse, ldzi, l, ldl, d, z_hat },
    )
}

/// Al Borno's MINREDUCTION, with the arguments of ilsq_reduce_lambda(). It gives LAMBDA's D but
/// transforms only l(k+1,k), and only before a swap. Unstable by design, like MREDUCTION.
///
/// Sizes: w (n by n), x_hat (n), z (n by n), z_inverse (n by n), l (n by n), d (n), z_hat (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_reduce_minreduction(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    l: *mut f64,
    ldl: size_t,
    d: *mut f64,
    z_hat: *mut f64,
) -> ilsq_status {
    reduce(
        ctx,
        Reduction::MinReduction,
        n,
        (w, ldw),
        x_hat,
        Targets { z, ldz, z_inverse, ldzi, l, ldl, d, z_hat },
    )
}

/// Al Borno's PREDUCTION, with the arguments of ilsq_reduce_lambda(). It pivots, and transforms a
/// column only before a swap. Afterwards no swap lowers d(k+1), but L need not be small.
///
/// Sizes: w (n by n), x_hat (n), z (n by n), z_inverse (n by n), l (n by n), d (n), z_hat (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_reduce_preduction(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    l: *mut f64,
    ldl: size_t,
    d: *mut f64,
    z_hat: *mut f64,
) -> ilsq_status {
    reduce(
        ctx,
        Reduction::PReduction,
        n,
        (w, ldw),
        x_hat,
        Targets { z, ldz, z_inverse, ldzi, l, ldl, d, z_hat },
    )
}

/// No reduction, with the arguments of ilsq_reduce_lambda(): Z is the identity.
///
/// Sizes: w (n by n), x_hat (n), z (n by n), z_inverse (n by n), l (n by n), d (n), z_hat (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_reduce_none(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    z: *mut f64,
    ldz: size_t,
    z_inverse: *mut f64,
    ldzi: size_t,
    l: *mut f64,
    ldl: size_t,
    d: *mut f64,
    z_hat: *mut f64,
) -> ilsq_status {
    reduce(
        ctx,
        Reduction::None,
        n,
        (w, ldw),
        x_hat,
        Targets { z, ldz, z_inverse, ldzi, l, ldl, d, z_hat },
    )
}
