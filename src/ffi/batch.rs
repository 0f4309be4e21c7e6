//! Many problems in one call.
//!
//! Outputs are written while inputs are still being read, so here they may not overlap.

use super::arguments::{box_region, extent, matrix, square, vector};
use super::boundary::call;
use super::state::{Detail, Done, ilsq_context};
use super::status::ilsq_status;
use crate::c_types::size_t;
use crate::error::{Argument, Error, Result, check_count, check_unknowns, require_size};
use crate::problem::batch::{Answers, Boxes, Matrices, Sets};
use crate::problem::design::check_rows;
use crate::problem::region::Region;
use crate::solve::batch::{self, Exceptions};
use core::ffi::CStr;
use core::ops::Range;

/// The addresses that a call's arrays take up so far.
#[derive(Default)]
struct Footprint {
    spans: [Range<usize>; 8],
    len: usize,
}

impl Footprint {
    fn add<T>(&mut self, values: &[T]) {
        self.spans[self.len] = values.as_ptr_range().start.addr()..values.as_ptr_range().end.addr();
        self.len += 1;
    }

    fn of_boxes(Boxes { a, y, region }: Boxes) -> Self {
        let mut it = Self::default();
        if let Region::Box { lower, upper } = region {
            [a.data, y.entries().0, lower, upper].iter().for_each(|input| it.add(input));
        }
        it
    }

    /// An output of `len` entries for each problem. Refuses one that overlaps an earlier array.
    unsafe fn output<'a, T>(
        &mut self,
        name: &'static CStr,
        data: *mut T,
        len: usize,
        problems: usize,
    ) -> Result<&'a mut [T]> {
        let len = extent(name, data, len, problems, len)?;
        let (start, end) = (data.addr(), data.addr().saturating_add(len * size_of::<T>()));
        if self.spans.iter().any(|span| span.start.max(start) < span.end.min(end)) {
            return Err(Error::BadParameter(Argument(name)));
        }
        let values = core::slice::from_raw_parts_mut(data, len);
        self.add(values);
        Ok(values)
    }

    unsafe fn optional<'a, T>(
        &mut self,
        name: &'static CStr,
        data: *mut T,
        len: usize,
        problems: usize,
    ) -> Result<Option<&'a mut [T]>> {
        (!data.is_null()).then(|| self.output(name, data, len, problems)).transpose()
    }

    unsafe fn answers<'a>(
        &mut self,
        (x, sq_norms): (*mut f64, *mut f64),
        n: usize,
        count: usize,
        problems: usize,
    ) -> Result<Answers<'a>> {
        let x = self.output(c"x", x, n.checked_mul(count).ok_or(Error::SizeOverflow)?, problems)?;
        Ok(Answers { x, sq_norms: self.optional(c"sq_norms", sq_norms, count, problems)? })
    }

    /// Runs `solve`, and unless that fails writes each problem's status. `solve` names only the problems
    /// that are not complete, in ascending order, so those in between get ILSQ_OK.
    unsafe fn with_statuses(
        mut self,
        statuses: *mut i32,
        problems: usize,
        solve: impl FnOnce(Exceptions) -> Result<()>,
    ) -> Result<Done> {
        let statuses = self.optional(c"statuses", statuses, 1, problems)?.unwrap_or_default();
        let mut written = 0;
        solve(&mut |problem, result| {
            if let Some([complete @ .., own]) = statuses.get_mut(written..=problem) {
                complete.fill(ilsq_status::ILSQ_OK as i32);
                *own = ilsq_status::of(result) as i32;
            }
            written = problem + 1;
        })?;
        statuses.get_mut(written..).unwrap_or_default().fill(ilsq_status::ILSQ_OK as i32);
        let detail = if written > 0 { Detail::Exceptions } else { Detail::None };
        Ok(Done { detail, ..().into() })
    }
}

unsafe fn boxes<'a>(
    (m, n, problems): (usize, usize, usize),
    (a, lda, a_stride): (*const f64, usize, usize),
    (y, ldy): (*const f64, usize),
    (lower, upper): (*const f64, *const f64),
) -> Result<Boxes<'a>> {
    check_unknowns(n)?;
    check_rows(m, 1)?;
    let one = extent(c"a", a, m, n, lda)?;
    // Without problems there need be no matrix, unless it is shared.
    let len = match problems.checked_sub(1) {
        Some(earlier) => earlier.checked_mul(a_stride).and_then(|it| it.checked_add(one)),
        None => Some(if a_stride == 0 { one } else { 0 }),
    };
    let data = vector(c"a", a, len.ok_or(Error::SizeOverflow)?)?;
    let a = Matrices {
        data,
        rows: m,
        columns: n,
        is_by_rows: false,
        line_stride: lda,
        stride: a_stride,
    };
    Ok(Boxes { a, y: matrix(c"y", y, m, problems, ldy)?, region: box_region(lower, upper, n)? })
}

/// ilsq_solve_box() for the best point of each of many problems that share their bounds. Small problems
/// are solved several at a time, which is many times faster than single calls.
///
/// Problem p has its A at a + p * a_stride, so a stride of 0 shares one A, and column p of y. Its point
/// goes to column p of x. `statuses` is optional, and gets what a single call would return for each
/// problem. One that is refused keeps its outputs untouched and spoils no other. The call returns
/// ILSQ_OK if every problem does, a negative status for a fault in what they all share, and otherwise
/// ILSQ_NOT_ALL_OK. The node limit is for each problem. If the progress callback stops the call, it
/// returns ILSQ_STOPPED, and the problems that it has not reached get that status, NaN points and
/// infinite norms. There may be no problems at all. In the batch calls no output may overlap an input,
/// or the gaps between its columns; one that does is refused with ILSQ_ERROR_BAD_PARAMETER.
///
/// Sizes: a (m by n for each problem), y (m by problems), lower (n), upper (n), x (n by problems),
/// sq_norms (problems), statuses (problems).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_solve_box_batch(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    problems: size_t,
    a: *const f64,
    lda: size_t,
    a_stride: size_t,
    y: *const f64,
    ldy: size_t,
    lower: *const f64,
    upper: *const f64,
    x: *mut f64,
    sq_norms: *mut f64,
    statuses: *mut i32,
) -> ilsq_status {
    call(ctx, |engine| {
        let boxes = boxes((m, n, problems), (a, lda, a_stride), (y, ldy), (lower, upper))?;
        let mut footprint = Footprint::of_boxes(boxes);
        let answers = footprint.answers((x, sq_norms), n, 1, problems)?;
        footprint
            .with_statuses(statuses, problems, |it| batch::boxes::solve(engine, boxes, answers, it))
    })
}

/// Soft output for the problems of ilsq_solve_box_batch(). Bit k of a set stands for the value
/// ceil(lower[j]) + k, and no unknown may have more than 32 values. Entry (s, j, p) of `costs` is the
/// least |y - A x|^2 of problem p with x[j] in set s, or the least of all plus `clip` if that is less.
/// `clip` is zero or more, and may be infinite. Bits beyond an unknown's values are ignored.
///
/// Two sets for each bit of a label, the values that have it clear and those that have it set, give exact
/// max-log likelihood ratios: the difference of their costs over the noise variance.
///
/// Sizes: a (m by n for each problem), y (m by problems), lower (n), upper (n), sets (set_count),
/// costs (set_count by n by problems), statuses (problems).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_box_costs_batch(
    ctx: *mut ilsq_context,
    m: size_t,
    n: size_t,
    problems: size_t,
    a: *const f64,
    lda: size_t,
    a_stride: size_t,
    y: *const f64,
    ldy: size_t,
    lower: *const f64,
    upper: *const f64,
    set_count: size_t,
    sets: *const u32,
    clip: f64,
    costs: *mut f64,
    statuses: *mut i32,
) -> ilsq_status {
    call(ctx, |engine| {
        let boxes = boxes((m, n, problems), (a, lda, a_stride), (y, ldy), (lower, upper))?;
        require_size(set_count > 0, c"set_count")?;
        let (sets, mut footprint) =
            (Sets { members: vector(c"sets", sets, set_count)?, clip }, Footprint::of_boxes(boxes));
        footprint.add(sets.members);
        let len = n.checked_mul(set_count).ok_or(Error::SizeOverflow)?;
        let costs = footprint.output(c"costs", costs, len, problems)?;
        footprint.with_statuses(statuses, problems, |it| {
            batch::costs::solve(engine, boxes, sets, costs, it)
        })
    })
}

/// ilsq_solve_quadratic() for one W and each column of x_hat. Many problems of up to 64 unknowns can
/// share a reduction of W. Statuses are as in ilsq_solve_box_batch().
///
/// Sizes: w (n by n), x_hat (n by problems), x (n by count by problems), sq_norms (count by problems),
/// statuses (problems).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_solve_quadratic_batch(
    ctx: *mut ilsq_context,
    n: size_t,
    problems: size_t,
    w: *const f64,
    ldw: size_t,
    x_hat: *const f64,
    ldx: size_t,
    count: size_t,
    x: *mut f64,
    sq_norms: *mut f64,
    statuses: *mut i32,
) -> ilsq_status {
    call(ctx, |engine| {
        let (w, x_hat) = (square(c"w", w, n, ldw)?, matrix(c"x_hat", x_hat, n, problems, ldx)?);
        check_count(count)?;
        let mut footprint = Footprint::default();
        [w, x_hat].iter().for_each(|input| footprint.add(input.entries().0));
        let answers = footprint.answers((x, sq_norms), n, count, problems)?;
        footprint.with_statuses(statuses, problems, |it| {
            batch::quadratic::solve(engine, (w, x_hat), count, answers, it)
        })
    })
}
