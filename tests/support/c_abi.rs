//! The C functions that are called from Rust, declared as a foreign caller would.

use std::ffi::{c_int, c_void};

pub type Lambda =
    unsafe extern "C" fn(c_int, c_int, *const f64, *const f64, *mut f64, *mut f64) -> c_int;
pub type LambdaReduction = unsafe extern "C" fn(c_int, *const f64, *mut f64) -> c_int;

unsafe extern "C" {
    pub fn ilsq_lambda(
        n: c_int,
        m: c_int,
        a: *const f64,
        q: *const f64,
        f: *mut f64,
        s: *mut f64,
    ) -> c_int;
    pub fn ilsq_lambda_search(
        n: c_int,
        m: c_int,
        a: *const f64,
        q: *const f64,
        f: *mut f64,
        s: *mut f64,
    ) -> c_int;
    pub fn ilsq_lambda_decide(
        ctx: *mut c_void,
        n: c_int,
        m: c_int,
        a: *const f64,
        q: *const f64,
        f: *mut f64,
        s: *mut f64,
        accepted: *mut i32,
    ) -> i32;
    pub fn ilsq_lambda_reduction(n: c_int, q: *const f64, z: *mut f64) -> c_int;
    pub safe fn ilsq_context_size(workload: i32, m: usize, n: usize, count: usize) -> usize;
    pub fn ilsq_context_create(size: usize, ctx: *mut *mut c_void) -> i32;
    pub fn ilsq_context_init(memory: *mut c_void, size: usize, ctx: *mut *mut c_void) -> i32;
    pub fn ilsq_context_free(ctx: *mut c_void);
    pub fn ilsq_solve_quadratic(
        ctx: *mut c_void,
        n: usize,
        w: *const f64,
        ldw: usize,
        x_hat: *const f64,
        count: usize,
        x: *mut f64,
        sq_norms: *mut f64,
    ) -> i32;
    pub fn ilsq_solve_standard(
        ctx: *mut c_void,
        m: usize,
        n: usize,
        a: *const f64,
        lda: usize,
        y: *const f64,
        count: usize,
        x: *mut f64,
        sq_norms: *mut f64,
    ) -> i32;
    pub fn ilsq_solve_box(
        ctx: *mut c_void,
        m: usize,
        n: usize,
        a: *const f64,
        lda: usize,
        y: *const f64,
        lower: *const f64,
        upper: *const f64,
        count: usize,
        x: *mut f64,
        sq_norms: *mut f64,
    ) -> i32;
    pub fn ilsq_solve_box_batch(
        ctx: *mut c_void,
        m: usize,
        n: usize,
        problems: usize,
        a: *const f64,
        lda: usize,
        a_stride: usize,
        y: *const f64,
        ldy: usize,
        lower: *const f64,
        upper: *const f64,
        x: *mut f64,
        sq_norms: *mut f64,
        statuses: *mut i32,
    ) -> i32;
    pub fn ilsq_box_costs_batch(
        ctx: *mut c_void,
        m: usize,
        n: usize,
        problems: usize,
        a: *const f64,
        lda: usize,
        a_stride: usize,
        y: *const f64,
        ldy: usize,
        lower: *const f64,
        upper: *const f64,
        set_count: usize,
        sets: *const u32,
        clip: f64,
        costs: *mut f64,
        statuses: *mut i32,
    ) -> i32;
    pub fn ilsq_solve_quadratic_batch(
        ctx: *mut c_void,
        n: usize,
        problems: usize,
        w: *const f64,
        ldw: usize,
        x_hat: *const f64,
        ldx: usize,
        count: usize,
        x: *mut f64,
        sq_norms: *mut f64,
        statuses: *mut i32,
    ) -> i32;
    pub fn ilsq_solve_ellipsoid(
        ctx: *mut c_void,
        m: usize,
        n: usize,
        a: *const f64,
        lda: usize,
        y: *const f64,
        alpha: f64,
        count: usize,
        x: *mut f64,
        sq_norms: *mut f64,
    ) -> i32;
}

/// Two candidates from a `lambda()`, ours or RTKLIB's, or its non-zero return value.
pub fn two_candidates(
    lambda: Lambda,
    w: &super::Matrix,
    x_hat: &super::Vector,
) -> Result<(super::Matrix, [f64; 2]), c_int> {
    let n = x_hat.len();
    assert_eq!(w.shape(), (n, n));
    let (mut points, mut sq_norms) = (super::Matrix::zeros(n, 2), [0.0; 2]);
    // SAFETY: every buffer has the size that lambda() documents.
    match unsafe {
        lambda(
            n as c_int,
            2,
            x_hat.as_ptr(),
            w.as_ptr(),
            points.as_mut_ptr(),
            sq_norms.as_mut_ptr(),
        )
    } {
        0 => Ok((points, sq_norms)),
        status => Err(status),
    }
}
