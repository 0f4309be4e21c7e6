/* ilsq: exact integer least squares. SPDX-License-Identifier: MIT OR Apache-2.0
 *
 * Conventions
 *
 * Notation   x is the vector of n integer unknowns. The quadratic form minimizes
 *            (x - x_hat)' W^-1 (x - x_hat), and the standard form |y - A x|^2. A reduction finds an
 *            integer matrix Z with an integer inverse, and z is the vector of reduced unknowns:
 *            z = Z' x in the quadratic form, where Z' W Z = L' D L, and x = Z z in the standard form,
 *            where A Z = Q R. The last z is searched first, and in GNSS is the most precise.
 * Arrays     The caller owns them. Matrices are column-major doubles: entry (i, j) of `a` is
 *            a[i + j * lda]. Lists of points have no leading dimension: point k starts at x[k * n].
 *            A pointer that a function's "Sizes" does not list is to a single value.
 *            Indices count from 0. Integers are exact, held in doubles, and below 2^53.
 * Triangles  Of a covariance `w` only the lower triangle is read, of `l` only what is below the
 *            diagonal, and of `r` only the upper triangle. Outputs are written whole.
 * Status     ILSQ_OK means that the result is proved. A positive status qualifies a result that was
 *            written. A negative status is an error, and then no output was touched.
 * Points     They come best first. If there are fewer than `count`, the rest are NaN with infinite
 *            `sq_norms`, and ilsq_context_found() tells how many there are.
 * NULL       Allowed for what is marked optional, which includes every `sq_norms`, and for `ctx`
 *            except in the setters. A NULL context means default settings and temporary heap memory.
 * Aliasing   Except in the batch calls, inputs are read in full before any output is written, so an
 *            output may overlap an input: x may be x_hat. Outputs must not overlap each other or a
 *            context's memory.
 * Threads    There is no global state. Give each thread its own context, or NULL.
 *
 * The library never exits or unwinds into its caller, and 128 KiB of stack is enough for any
 * call. No input makes it print. Only a fault in ilsq itself can: Rust's panic hook, which ilsq
 * leaves to the host, then writes a message to stderr, and the status is ILSQ_ERROR_INTERNAL.
 */
