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

/* Generated from src/ffi by cbindgen. Do not edit. */

#ifndef ILSQ_H
#define ILSQ_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/* == Statuses, names and the version =========================================================== */

// Scratch memory, settings, and the report of the last call. It stays usable after any error.
typedef struct ilsq_context ilsq_context;

// The result of a call. The values never change; later versions may add more.
enum ilsq_status
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Done, and proved optimal where that applies.
  ILSQ_OK = 0,
  // The node limit was reached. The result is the best so far.
  ILSQ_NODE_LIMIT = 1,
  // Fewer points are feasible than were asked for. All of them were returned.
  ILSQ_FEWER_POINTS = 2,
  // More points lie within the radius than there is room for. The nearest were returned.
  ILSQ_MORE_POINTS = 3,
  // Rounding errors grew too large for the result to be trusted.
  ILSQ_PRECISION_LOST = 4,
  // The fix stands, but the joint covariance was indefinite. The covariance of the real
  // parameters was enlarged to make it positive semi-definite.
  ILSQ_COVARIANCE_REPAIRED = 5,
  // Some problem of a batch has a status other than ILSQ_OK. `statuses` tells which.
  ILSQ_NOT_ALL_OK = 6,
  // The progress callback ended the call. The result is the best so far.
  ILSQ_STOPPED = 7,
  // A required pointer is NULL.
  ILSQ_ERROR_NULL_POINTER = -1,
  // A pointer is not aligned for its type.
  ILSQ_ERROR_MISALIGNED = -2,
  // A size is zero or negative, or an index is out of range.
  ILSQ_ERROR_BAD_DIMENSION = -3,
  // A leading dimension is less than the number of rows.
  ILSQ_ERROR_BAD_LEADING_DIMENSION = -4,
  // The sizes multiply to more than memory can address.
  ILSQ_ERROR_SIZE_OVERFLOW = -5,
  // There are more unknowns than ILSQ_MAX_DIMENSION.
  ILSQ_ERROR_TOO_LARGE = -6,
  // A context in caller memory is too small for this problem.
  ILSQ_ERROR_SCRATCH_TOO_SMALL = -7,
  // Memory could not be allocated.
  ILSQ_ERROR_OUT_OF_MEMORY = -8,
  // An entry is NaN or infinite. The index is the entry's.
  ILSQ_ERROR_NOT_FINITE = -9,
  // An entry that must be an integer is not. The index is the entry's.
  ILSQ_ERROR_NOT_INTEGER = -10,
  // A conditional variance is negative, zero or lost in rounding. The index is the unknown's.
  ILSQ_ERROR_NOT_POSITIVE_DEFINITE = -11,
  // A column depends on the others, as far as double precision can tell once all have unit length.
  // Rows of very different sizes can cause that too. The index is the column's.
  ILSQ_ERROR_RANK_DEFICIENT = -12,
  // There are fewer rows than unknowns or, within a box, than unknowns that lack a bound.
  ILSQ_ERROR_UNDERDETERMINED = -13,
  // No integer lies within an unknown's bounds. The index is the unknown's.
  ILSQ_ERROR_EMPTY_BOX = -14,
  // A radius, such as alpha, is negative or NaN.
  ILSQ_ERROR_BAD_RADIUS = -15,
  // A setting or scalar parameter is outside its range.
  ILSQ_ERROR_BAD_PARAMETER = -16,
  // The selected reduction or search does not apply to this problem form.
  ILSQ_ERROR_UNSUPPORTED = -17,
  // An integer of the result or of Z reaches 2^53, a real result overflows, or a variance or
  // squared column length is outside 1e-280 to 1e280.
  ILSQ_ERROR_NOT_REPRESENTABLE = -18,
  // A fault in ilsq itself. Please report it.
  ILSQ_ERROR_INTERNAL = -19,
  // An unknown has more than 32 values, so a set cannot hold them. The index is the unknown's.
  ILSQ_ERROR_TOO_MANY_VALUES = -20,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ilsq_status ilsq_status;
#else
typedef int32_t ilsq_status;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A static description of an ilsq_status, or of a value that ilsq_lambda() returned. Never NULL.
const char *ilsq_status_text(int32_t status);

// The name of a value of the enum "status", "reduction", "search", "workload", "formula", "rule" or
// "decision": its enumerator in lower case and without the prefix, such as "lambda", "ok" or
// "rank_deficient". A static string, or NULL if there is no such enum or value. Except for statuses,
// the values count up from 0, so a loop that stops at NULL lists them all.
const char *ilsq_enumerator_name(const char *enum_name,
                                 int32_t value);

// The version of this header. ilsq_version() gives that of the library in use.
#define ILSQ_VERSION_MAJOR 0

// See ILSQ_VERSION_MAJOR.
#define ILSQ_VERSION_MINOR 1

// See ILSQ_VERSION_MAJOR.
#define ILSQ_VERSION_PATCH 1

// The library's version, as "major.minor.patch".
const char *ilsq_version(void);

/* == Whole problems ============================================================================ */

// The `count` integer vectors x with the least (x - x_hat)' W^-1 (x - x_hat), as the columns of x
// (n by count), with those values. W is n by n and positive definite.
//
// Sizes: w (n by n), x_hat (n), x (n by count), sq_norms (count).
ilsq_status ilsq_solve_quadratic(ilsq_context *ctx,
                                 size_t n,
                                 const double *w,
                                 size_t ldw,
                                 const double *x_hat,
                                 size_t count,
                                 double *x,
                                 double *sq_norms);

// The `count` integer vectors x with the least |y - A x|^2, as the columns of x (n by count), with
// those values. A is m by n, m >= n, and has full column rank.
//
// Sizes: a (m by n), y (m), x (n by count), sq_norms (count).
ilsq_status ilsq_solve_standard(ilsq_context *ctx,
                                size_t m,
                                size_t n,
                                const double *a,
                                size_t lda,
                                const double *y,
                                size_t count,
                                double *x,
                                double *sq_norms);

// ilsq_solve_standard() subject to lower <= x <= upper. Bounds may be infinite or equal, and
// fractions are rounded inwards. With the default reduction, A may have any rank and m may be less
// than n, so long as the columns of the unknowns that lack a bound are independent, or the rows
// imply the missing bounds.
//
// Sizes: a (m by n), y (m), lower (n), upper (n), x (n by count), sq_norms (count).
ilsq_status ilsq_solve_box(ilsq_context *ctx,
                           size_t m,
                           size_t n,
                           const double *a,
                           size_t lda,
                           const double *y,
                           const double *lower,
                           const double *upper,
                           size_t count,
                           double *x,
                           double *sq_norms);

// ilsq_solve_standard() subject to |A x| <= alpha. The boundary is admitted, with a relative
// tolerance of 1e-11 on alpha^2.
//
// Sizes: a (m by n), y (m), x (n by count), sq_norms (count).
ilsq_status ilsq_solve_ellipsoid(ilsq_context *ctx,
                                 size_t m,
                                 size_t n,
                                 const double *a,
                                 size_t lda,
                                 const double *y,
                                 double alpha,
                                 size_t count,
                                 double *x,
                                 double *sq_norms);

// The `count` integer vectors z with the least |y - A x - B z|^2 over real x. A is m by k, B is m by
// n, and [A B] has full column rank. z is n by count; the optional x is k by count. With k = 0, `a`
// is ignored. An error's column index counts the columns of A first.
//
// Sizes: a (m by k), b (m by n), y (m), x (k by count), z (n by count), sq_norms (count).
ilsq_status ilsq_solve_mixed(ilsq_context *ctx,
                             size_t m,
                             size_t k,
                             size_t n,
                             const double *a,
                             size_t lda,
                             const double *b,
                             size_t ldb,
                             const double *y,
                             size_t count,
                             double *x,
                             double *z,
                             double *sq_norms);

/* == Many problems in one call ================================================================= */

// ilsq_solve_box() for the best point of each of many problems that share their bounds. Small problems
// are solved several at a time, which is many times faster than single calls.
//
// Problem p has its A at a + p * a_stride, so a stride of 0 shares one A, and column p of y. Its point
// goes to column p of x. `statuses` is optional, and gets what a single call would return for each
// problem. One that is refused keeps its outputs untouched and spoils no other. The call returns
// ILSQ_OK if every problem does, a negative status for a fault in what they all share, and otherwise
// ILSQ_NOT_ALL_OK. The node limit is for each problem. If the progress callback stops the call, it
// returns ILSQ_STOPPED, and the problems that it has not reached get that status, NaN points and
// infinite norms. There may be no problems at all. In the batch calls no output may overlap an input,
// or the gaps between its columns; one that does is refused with ILSQ_ERROR_BAD_PARAMETER.
//
// Sizes: a (m by n for each problem), y (m by problems), lower (n), upper (n), x (n by problems),
// sq_norms (problems), statuses (problems).
ilsq_status ilsq_solve_box_batch(ilsq_context *ctx,
                                 size_t m,
                                 size_t n,
                                 size_t problems,
                                 const double *a,
                                 size_t lda,
                                 size_t a_stride,
                                 const double *y,
                                 size_t ldy,
                                 const double *lower,
                                 const double *upper,
                                 double *x,
                                 double *sq_norms,
                                 int32_t *statuses);

// Soft output for the problems of ilsq_solve_box_batch(). Bit k of a set stands for the value
// ceil(lower[j]) + k, and no unknown may have more than 32 values. Entry (s, j, p) of `costs` is the
// least |y - A x|^2 of problem p with x[j] in set s, or the least of all plus `clip` if that is less.
// `clip` is zero or more, and may be infinite. Bits beyond an unknown's values are ignored.
//
// Two sets for each bit of a label, the values that have it clear and those that have it set, give exact
// max-log likelihood ratios: the difference of their costs over the noise variance.
//
// Sizes: a (m by n for each problem), y (m by problems), lower (n), upper (n), sets (set_count),
// costs (set_count by n by problems), statuses (problems).
ilsq_status ilsq_box_costs_batch(ilsq_context *ctx,
                                 size_t m,
                                 size_t n,
                                 size_t problems,
                                 const double *a,
                                 size_t lda,
                                 size_t a_stride,
                                 const double *y,
                                 size_t ldy,
                                 const double *lower,
                                 const double *upper,
                                 size_t set_count,
                                 const uint32_t *sets,
                                 double clip,
                                 double *costs,
                                 int32_t *statuses);

// ilsq_solve_quadratic() for one W and each column of x_hat. Many problems of up to 64 unknowns can
// share a reduction of W. Statuses are as in ilsq_solve_box_batch().
//
// Sizes: w (n by n), x_hat (n by problems), x (n by count by problems), sq_norms (count by problems),
// statuses (problems).
ilsq_status ilsq_solve_quadratic_batch(ilsq_context *ctx,
                                       size_t n,
                                       size_t problems,
                                       const double *w,
                                       size_t ldw,
                                       const double *x_hat,
                                       size_t ldx,
                                       size_t count,
                                       double *x,
                                       double *sq_norms,
                                       int32_t *statuses);

/* == Contexts: memory, settings and reports ==================================================== */

// The largest number of unknowns that any call accepts.
#define ILSQ_MAX_DIMENSION 16384

// The calls that ilsq_context_size() allows for.
enum ilsq_workload
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Every call, with m as both the rows of A and the number of real parameters. For the batch calls
  // see ILSQ_WORKLOAD_BATCH.
  ILSQ_WORKLOAD_ALL = 0,
  // ilsq_solve_quadratic() and ilsq_lambda_decide(), which need the least. m is ignored.
  ILSQ_WORKLOAD_SOLVE_QUADRATIC = 1,
  // Every call on a covariance matrix or its factors. m counts the real parameters, if any.
  ILSQ_WORKLOAD_COVARIANCE = 2,
  // Every call on a matrix A of m rows or on its factors. n includes any real unknowns.
  ILSQ_WORKLOAD_STANDARD = 3,
  // The three resolve calls with m real parameters, and ilsq_solve_quadratic().
  ILSQ_WORKLOAD_RESOLVE = 4,
  // The batch calls, for any number of problems. They also work in the room of the single calls,
  // but ilsq_solve_quadratic_batch() may then be slower, or make a heap context grow.
  ILSQ_WORKLOAD_BATCH = 5,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ilsq_workload ilsq_workload;
#else
typedef int32_t ilsq_workload;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The bytes that a context needs for an ilsq_workload with up to m rows, n unknowns and `count`
// points. Returns 0 if an argument is out of range or the size overflows.
size_t ilsq_context_size(int32_t workload, size_t m, size_t n, size_t count);

// Makes a context on the heap. With `size` from ilsq_context_size(), calls of that workload
// allocate nothing. Any size will do, 0 included: the context grows when a call needs more.
// Builds without the standard library return ILSQ_ERROR_OUT_OF_MEMORY.
ilsq_status ilsq_context_create(size_t size, ilsq_context **ctx);

// Makes a context inside `size` bytes of caller memory of any alignment. The memory must stay in
// place and untouched while the context is in use. Such a context never allocates and needs no
// freeing; a call that does not fit returns ILSQ_ERROR_SCRATCH_TOO_SMALL.
ilsq_status ilsq_context_init(void *memory, size_t size, ilsq_context **ctx);

// Frees a context from ilsq_context_create(). Does nothing for NULL or one in caller memory.
void ilsq_context_free(ilsq_context *ctx);

// The node limit of a new context.
#define ILSQ_DEFAULT_NODE_LIMIT 100000000

// The reductions, with the problem forms they apply to. Each is described at its own function.
enum ilsq_reduction
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // In the solve calls, as much reduction as this problem's search needs. In the estimators and
  // success rates, LAMBDA.
  ILSQ_REDUCTION_DEFAULT = 0,
  // Every form: only LtDL or Householder QR.
  ILSQ_REDUCTION_NONE = 1,
  // Quadratic.
  ILSQ_REDUCTION_LAMBDA = 2,
  // Quadratic. Unstable by design.
  ILSQ_REDUCTION_MREDUCTION = 3,
  // Quadratic. Unstable by design.
  ILSQ_REDUCTION_MINREDUCTION = 4,
  // Quadratic.
  ILSQ_REDUCTION_PREDUCTION = 5,
  // Standard, box, ellipsoid.
  ILSQ_REDUCTION_SORTED_QR = 6,
  // Standard, ellipsoid.
  ILSQ_REDUCTION_LLL = 7,
  // Standard, ellipsoid.
  ILSQ_REDUCTION_PLLL = 8,
  // Standard, ellipsoid. Unstable by design.
  ILSQ_REDUCTION_EFFECTIVE_LLL = 9,
  // Standard, ellipsoid.
  ILSQ_REDUCTION_KORKINE_ZOLOTAREFF = 10,
  // Standard, box, ellipsoid.
  ILSQ_REDUCTION_VBLAST = 11,
  // Box.
  ILSQ_REDUCTION_CHANG_HAN = 12,
  // Ellipsoid.
  ILSQ_REDUCTION_CLLL = 13,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ilsq_reduction ilsq_reduction;
#else
typedef int32_t ilsq_reduction;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The searches. All are exact; they differ in the nodes they visit.
enum ilsq_search
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Schnorr-Euchner. Within an ellipsoid it also prunes with the continuous relaxation.
  ILSQ_SEARCH_DEFAULT = 0,
  // Schnorr-Euchner with nothing added. Within an ellipsoid this is the thesis's SEARCH-EILS.
  ILSQ_SEARCH_SCHNORR_EUCHNER = 1,
  // Fincke and Pohst's left-to-right order, for problems without constraints.
  ILSQ_SEARCH_POHST = 2,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ilsq_search ilsq_search;
#else
typedef int32_t ilsq_search;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Selects the ilsq_reduction of the calls that do not name one. A call to which it does not apply
// returns ILSQ_ERROR_UNSUPPORTED.
ilsq_status ilsq_context_set_reduction(ilsq_context *ctx, int32_t reduction);

// Selects the ilsq_search of the solve calls and the batches.
ilsq_status ilsq_context_set_search(ilsq_context *ctx, int32_t search);

// Limits the nodes of each call to a positive number. A search always goes on to its first points,
// which takes n + count - 1 nodes, or up to n * count under a constraint. In the solve and resolve
// calls the default reduction is bounded too: each swap beyond a free allowance counts as a node.
ilsq_status ilsq_context_set_node_limit(ilsq_context *ctx, uint64_t node_limit);

// Sets delta for LLL, PLLL and the effective LLL; the default is 1. Values in (0.25, 1] are
// Lovasz's: columns swap if r(k-1,k)^2 + r(k,k)^2 < delta * r(k-1,k-1)^2. Values in (1, 2) are the
// thesis's, and stand for 1 / delta^2.
ilsq_status ilsq_context_set_delta(ilsq_context *ctx, double delta);

// If `portable` is not 0, turns off the vector instructions chosen at run time. The integers are
// the same, ties included.
ilsq_status ilsq_context_set_portable(ilsq_context *ctx, int32_t portable);

// Sets the share of epochs that the resolve calls may fix wrongly when W is right, subsets included.
// It is above 0 and at most 1; the default is 0.001. The guard against a wrong W scales with it.
ilsq_status ilsq_context_set_failure_rate(ilsq_context *ctx,
                                          double failure_rate);

// Sets a ratio s2 / s1 that the resolve calls demand as well, of even the strongest model. The default
// is 1, which demands nothing. Large sets seldom reach 2, however sure their fix is.
ilsq_status ilsq_context_set_min_ratio(ilsq_context *ctx,
                                       double min_ratio);

// Sets the smallest subset that the resolve calls fix. The default is 4; n or more rules out partial
// fixes.
ilsq_status ilsq_context_set_min_fixed(ilsq_context *ctx,
                                       size_t min_fixed);

// If `enabled` is not 0, a ranked call whose subsets all fail goes on to the integer combinations of
// ilsq_resolve(), within the same failure rate. A partial fix may then determine few or none of the
// ambiguities themselves, so hold only those that is_fixed marks. The default is 0.
ilsq_status ilsq_context_set_combination_fallback(ilsq_context *ctx,
                                                  int32_t enabled);

// The ilsq_reduction that is selected. This getter and those below give the default for NULL.
int32_t ilsq_context_reduction(const ilsq_context *ctx);

// The ilsq_search that is selected.
int32_t ilsq_context_search(const ilsq_context *ctx);

// The node limit.
uint64_t ilsq_context_node_limit(const ilsq_context *ctx);

// Lovasz's delta, in (0.25, 1], however it was given.
double ilsq_context_delta(const ilsq_context *ctx);

// 1 if the vector instructions chosen at run time are turned off, and otherwise 0.
int32_t ilsq_context_portable(const ilsq_context *ctx);

// The failure rate of the resolve calls.
double ilsq_context_failure_rate(const ilsq_context *ctx);

// The ratio that the resolve calls demand.
double ilsq_context_min_ratio(const ilsq_context *ctx);

// The smallest subset that the resolve calls fix.
size_t ilsq_context_min_fixed(const ilsq_context *ctx);

// 1 if a ranked call falls back on integer combinations, and otherwise 0.
int32_t ilsq_context_combination_fallback(const ilsq_context *ctx);

// Is given the nodes so far, and the objective of the best point so far. That is infinite until there
// is one, and in reductions, estimators, simulations and batches. Returns 0 to go on.
typedef int32_t (*ilsq_progress)(void *user, uint64_t nodes, double best_sq_norm);

// Has every long loop call `callback`, on the calling thread, about once in a few milliseconds of a
// desktop processor's work. An ordinary GNSS epoch of up to 64 ambiguities never calls it. A non-zero
// answer ends the call as the node limit would, with the best result so far and ILSQ_STOPPED. A stopped
// reduction returns factors that are only partly reduced, and a stopped condition number or backward
// error is NaN. A factorization is not interrupted. The callback must return, and must not use this
// context. NULL removes it.
ilsq_status ilsq_context_set_progress(ilsq_context *ctx,
                                      ilsq_progress callback,
                                      void *user);

// The integers that the last call's searches accepted, at any level, and the swaps that were charged
// to the node limit. Like the swaps, it is summed over the problems of a batch.
uint64_t ilsq_context_nodes(const ilsq_context *ctx);

// The swaps of neighbouring columns that the last call made.
uint64_t ilsq_context_swaps(const ilsq_context *ctx);

// The number of points that the last call returned. It is 0 after a batch call.
size_t ilsq_context_found(const ilsq_context *ctx);

// After a resolve call, the posterior probability that the fixed integers are all right. If none were
// fixed, it is that of the best candidate for the whole set. NaN after any other call.
double ilsq_context_probability(const ilsq_context *ctx);

// After a resolve call, how many times larger the errors' covariance is than W, judged by the same
// integers. It is never below 1. NaN after any other call.
double ilsq_context_variance_factor(const ilsq_context *ctx);

// The index that the last call's error names, or -1. Entry (i, j) of a matrix of m rows has the
// index i + j * m, whatever its leading dimension.
int64_t ilsq_context_error_index(const ilsq_context *ctx);

// The name of the argument that the last call refused, such as "x_hat", or "". A static string.
const char *ilsq_context_error_argument(const ilsq_context *ctx);

/* == GNSS: one epoch, estimators, tests and success rates ====================================== */

// What ilsq_resolve() fixed, or why it fixed nothing.
enum ilsq_decision
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // All the ambiguities.
  ILSQ_DECISION_FIXED = 0,
  // The best ranked ambiguities, or the most precise combinations of them.
  ILSQ_DECISION_PARTIAL = 1,
  // Nothing: no set was accepted, and none is precise enough to be sure of. More epochs or
  // satellites will help.
  ILSQ_DECISION_WEAK_MODEL = 2,
  // Nothing: the model is strong enough, but no candidate stands out from its rivals. Suspect a
  // bias, a cycle slip or floats that are not integers.
  ILSQ_DECISION_RATIO_TOO_LOW = 3,
  // Nothing: the status is ILSQ_NODE_LIMIT, ILSQ_STOPPED or ILSQ_PRECISION_LOST.
  ILSQ_DECISION_UNPROVEN = 4,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ilsq_decision ilsq_decision;
#else
typedef int32_t ilsq_decision;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The p real parameters b and their covariance, conditioned on an estimate x in which the last `fixed`
// z are fixed; pass n for a full fix. q_b (p by p) is the covariance of b_hat, and q_bx (p by n) its
// covariance with x_hat. Both outputs are optional. If the conditioned covariance is indefinite, it
// is enlarged and the status is ILSQ_COVARIANCE_REPAIRED. If a negative eigenvalue is beyond 100 times
// the largest entry of q_b, the error is ILSQ_ERROR_NOT_POSITIVE_DEFINITE with the index n + the
// parameter's. With ILSQ_STOPPED, a partial fix leaves b and its covariance as they were.
//
// Sizes: w (n by n), x_hat (n), b_hat (p), q_b (p by p), q_bx (p by n), x (n), b (p),
// q_b_fixed (p by p).
ilsq_status ilsq_fixed_solution(ilsq_context *ctx,
                                size_t n,
                                const double *w,
                                size_t ldw,
                                const double *x_hat,
                                size_t p,
                                const double *b_hat,
                                const double *q_b,
                                size_t ldqb,
                                const double *q_bx,
                                size_t ldqbx,
                                const double *x,
                                size_t fixed,
                                double *b,
                                double *q_b_fixed,
                                size_t ldqf);

// One epoch. Fixes all the ambiguities if the evidence for them is strong enough, or else the largest
// set of their most precise combinations for which it is, and updates the real parameters. The scale
// of W is not taken on trust: the success rate and q_b_fixed are inflated by the misfit.
//
// Inputs: the float ambiguities x_hat (n) with their covariance w (n by n), the real parameters b_hat
// (p) with their covariance q_b (p by p), and the covariance q_bx (p by n) of b_hat with x_hat. With
// p = 0 the last three are ignored.
//
// Outputs, of which only `decision` is required: x (n), in which every ambiguity that the fix
// determines is an exact integer; b (p) and q_b_fixed (p by p); the number fixed; and the ratio
// s2 / s1 and the bootstrapped success rate of what was fixed. When nothing is fixed the outputs
// repeat the float solution, and the last two describe the whole set. Declining to fix is not an
// error. See also ilsq_context_probability() and ilsq_context_variance_factor().
//
// ILSQ_COVARIANCE_REPAIRED is a usable result, so act on `decision` after any status that is not
// negative. q_b is checked for definiteness, as in ilsq_fixed_solution(), only when something is fixed.
//
// Sizes: w (n by n), x_hat (n), b_hat (p), q_b (p by p), q_bx (p by n), x (n), b (p),
// q_b_fixed (p by p).
ilsq_status ilsq_resolve(ilsq_context *ctx,
                         size_t n,
                         const double *w,
                         size_t ldw,
                         const double *x_hat,
                         size_t p,
                         const double *b_hat,
                         const double *q_b,
                         size_t ldqb,
                         const double *q_bx,
                         size_t ldqbx,
                         ilsq_decision *decision,
                         double *x,
                         double *b,
                         double *q_b_fixed,
                         size_t ldqf,
                         size_t *fixed,
                         double *ratio,
                         double *success_rate);

// ilsq_resolve(), leaving out the worst ambiguities first. A partial fix then consists of real
// ambiguities, which a filter can hold, unless ilsq_context_set_combination_fallback() allows more.
//
// quality (n) is higher for a better ambiguity: elevation, signal strength or lock time. Ambiguities
// with the same label in the optional groups (n), such as their satellite, are left out together, and
// a group is as good as its worst member. With groups alone, a smaller variance in W is better. If both
// are NULL, the subsets are those of ilsq_resolve(). The optional is_fixed (n) receives 1 where x is a
// fixed integer, and 0 elsewhere.
//
// Sizes: w (n by n), x_hat (n), b_hat (p), q_b (p by p), q_bx (p by n), quality (n), groups (n),
// x (n), is_fixed (n), b (p), q_b_fixed (p by p).
ilsq_status ilsq_resolve_ranked(ilsq_context *ctx,
                                size_t n,
                                const double *w,
                                size_t ldw,
                                const double *x_hat,
                                size_t p,
                                const double *b_hat,
                                const double *q_b,
                                size_t ldqb,
                                const double *q_bx,
                                size_t ldqbx,
                                const double *quality,
                                const int32_t *groups,
                                ilsq_decision *decision,
                                double *x,
                                int32_t *is_fixed,
                                double *b,
                                double *q_b_fixed,
                                size_t ldqf,
                                size_t *fixed,
                                double *ratio,
                                double *success_rate);

// The short form of ilsq_resolve_ranked(), without real parameters. quality, groups, x and is_fixed are
// optional.
//
// Sizes: w (n by n), x_hat (n), quality (n), groups (n), x (n), is_fixed (n).
ilsq_status ilsq_resolve_ambiguities(ilsq_context *ctx,
                                     size_t n,
                                     const double *w,
                                     size_t ldw,
                                     const double *x_hat,
                                     const double *quality,
                                     const int32_t *groups,
                                     ilsq_decision *decision,
                                     double *x,
                                     int32_t *is_fixed);

// Integer rounding. Like every estimator it works on z, after the context's reduction, rounds halves
// away from zero, and returns the unknowns x with their squared distance from x_hat. Every output but
// x is optional.
//
// Sizes: w (n by n), x_hat (n), x (n).
ilsq_status ilsq_estimate_rounding(ilsq_context *ctx,
                                   size_t n,
                                   const double *w,
                                   size_t ldw,
                                   const double *x_hat,
                                   double *x,
                                   double *sq_norm);

// Integer bootstrapping: rounds the last z, conditions the others on it, and so on.
//
// Sizes: w (n by n), x_hat (n), x (n).
ilsq_status ilsq_estimate_bootstrapping(ilsq_context *ctx,
                                        size_t n,
                                        const double *w,
                                        size_t ldw,
                                        const double *x_hat,
                                        double *x,
                                        double *sq_norm);

// Vectorial bootstrapping (Teunissen, Massarweh and Verhagen): fixes blocks of z, the last block
// first, by least squares or, if `rounding` is not 0, by rounding. The block sizes are positive. If
// they sum to less than n, the leading z stay real and so does x.
//
// Sizes: w (n by n), x_hat (n), blocks (block_count), x (n).
ilsq_status ilsq_estimate_vectorial(ilsq_context *ctx,
                                    size_t n,
                                    const double *w,
                                    size_t ldw,
                                    const double *x_hat,
                                    size_t block_count,
                                    const size_t *blocks,
                                    int32_t rounding,
                                    double *x,
                                    double *sq_norm,
                                    size_t *fixed);

// Partial fixing: the `count` best values of the most trailing z whose bootstrapped success rate is at
// least min_success_rate. In x (n by count) the entries that those z determine are exact integers.
// If none are fixed, the one point is x_hat, and success_rate is that of all n.
//
// Sizes: w (n by n), x_hat (n), x (n by count), sq_norms (count).
ilsq_status ilsq_estimate_partial(ilsq_context *ctx,
                                  size_t n,
                                  const double *w,
                                  size_t ldw,
                                  const double *x_hat,
                                  double min_success_rate,
                                  size_t count,
                                  double *x,
                                  double *sq_norms,
                                  size_t *fixed,
                                  double *success_rate);

// Partial fixing that drops leading z until s2 / s1 of the rest reaches `threshold`, or fewer than
// min_fixed would be left. If none are fixed, x is x_hat, and the ratio and the success rate are those
// of all n.
//
// Sizes: w (n by n), x_hat (n), x (n).
ilsq_status ilsq_estimate_partial_ratio(ilsq_context *ctx,
                                        size_t n,
                                        const double *w,
                                        size_t ldw,
                                        const double *x_hat,
                                        double threshold,
                                        size_t min_fixed,
                                        double *x,
                                        double *sq_norm,
                                        size_t *fixed,
                                        double *success_rate,
                                        double *ratio);

// Teunissen's aperture bootstrapping, for 0 < beta <= 1: bootstraps if every conditional residual is
// below beta / 2, and otherwise returns x_hat with `fixed` 0.
//
// Sizes: w (n by n), x_hat (n), x (n).
ilsq_status ilsq_estimate_aperture(ilsq_context *ctx,
                                   size_t n,
                                   const double *w,
                                   size_t ldw,
                                   const double *x_hat,
                                   double beta,
                                   double *x,
                                   double *sq_norm,
                                   size_t *fixed);

// Teunissen's best integer equivariant estimator, for 0 < alpha < 1: the weighted mean of the integer
// vectors in the chi-squared ellipsoid of probability 1 - alpha or, if there are none, of the
// 2 n^2 - 1 best.
//
// Sizes: w (n by n), x_hat (n), x (n).
ilsq_status ilsq_estimate_equivariant(ilsq_context *ctx,
                                      size_t n,
                                      const double *w,
                                      size_t ldw,
                                      const double *x_hat,
                                      double alpha,
                                      double *x,
                                      double *sq_norm);

// ilsq_estimate_equivariant() over the integer vectors within sq_radius, whose number the optional
// `averaged` receives. If there are none, or more than `limit`, the mean is over the 2 n^2 - 1 best and
// `averaged` is 0.
//
// Sizes: w (n by n), x_hat (n), x (n).
ilsq_status ilsq_estimate_equivariant_within(ilsq_context *ctx,
                                             size_t n,
                                             const double *w,
                                             size_t ldw,
                                             const double *x_hat,
                                             double sq_radius,
                                             uint64_t limit,
                                             double *x,
                                             double *sq_norm,
                                             uint64_t *averaged);

// Sets `accepted` to 1 if second / best reaches `threshold`, which is at least 1, and otherwise to 0.
// best <= second are the two least squared norms. A perfect fit, best = 0, passes.
ilsq_status ilsq_ratio_test(ilsq_context *ctx,
                            double best,
                            double second,
                            double threshold,
                            int32_t *accepted);

// Tiberius and de Jonge's test: whether second - best reaches `threshold`, which is at least 0.
ilsq_status ilsq_difference_test(ilsq_context *ctx,
                                 double best,
                                 double second,
                                 double threshold,
                                 int32_t *accepted);

// The threshold of Teunissen and Verhagen's fixed failure-rate ratio test, from a table, in constant
// time. success_rate is the bootstrapped one of the n ambiguities. The table covers the failure rates
// 0.001 and 0.01. Any other of 0.001 or more gets the next stricter of those, unless the model meets
// it without a test, where the threshold is 1.
ilsq_status ilsq_ratio_threshold(ilsq_context *ctx,
                                 size_t n,
                                 double success_rate,
                                 double failure_rate,
                                 double *threshold);

// The same threshold, simulated for this W and any failure rate. It may be infinite. Take at least
// 100 / failure_rate samples; fewer than 1 / failure_rate are refused, and a simulation that ends
// before it has so many gives infinity.
//
// Sizes: w (n by n).
ilsq_status ilsq_simulate_ratio_threshold(ilsq_context *ctx,
                                          size_t n,
                                          const double *w,
                                          size_t ldw,
                                          double failure_rate,
                                          uint64_t samples,
                                          uint64_t seed,
                                          double *threshold);

// The largest beta at which ilsq_estimate_aperture() fixes wrongly at no more than failure_rate, from
// Teunissen's exact sum. At the node limit it is a smaller one.
//
// Sizes: w (n by n).
ilsq_status ilsq_aperture_for_failure_rate(ilsq_context *ctx,
                                           size_t n,
                                           const double *w,
                                           size_t ldw,
                                           double failure_rate,
                                           double *beta);

// The formulas of ilsq_success_rate(). The bounds are on the success rate of integer least squares.
enum ilsq_formula
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Exact for bootstrapping, and usually the sharpest lower bound.
  ILSQ_FORMULA_BOOTSTRAPPED = 0,
  // As if every conditional variance were ADOP^2. It bounds only bootstrapping, from above.
  ILSQ_FORMULA_ADOP_APPROXIMATION = 1,
  // The mass of the ellipsoid of volume one.
  ILSQ_FORMULA_ADOP_UPPER_BOUND = 2,
  // From the variances of z. It bounds rounding too.
  ILSQ_FORMULA_VARIANCE_LOWER_BOUND = 3,
  // From the greatest eigenvalue of z's covariance.
  ILSQ_FORMULA_EIGENVALUE_LOWER_BOUND = 4,
  // From the least eigenvalue.
  ILSQ_FORMULA_EIGENVALUE_UPPER_BOUND = 5,
  // The mass of the largest ellipsoid within the pull-in region. It takes a search.
  ILSQ_FORMULA_PULL_IN_LOWER_BOUND = 6,
  // From n pairs of the pull-in region's bounding planes.
  ILSQ_FORMULA_PULL_IN_UPPER_BOUND = 7,
  // The same from the planes of the shortest independent integer vectors, among the 100 n nearest to
  // zero. It is usually sharper, and takes n searches.
  ILSQ_FORMULA_SHORTEST_VECTORS_UPPER_BOUND = 8,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ilsq_formula ilsq_formula;
#else
typedef int32_t ilsq_formula;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What ilsq_simulate_rates() does with each sample, and the meaning of its parameter.
enum ilsq_rule
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Always fix, by rounding. The parameter is ignored.
  ILSQ_RULE_ROUNDING = 0,
  // Always fix, by bootstrapping. The parameter is ignored.
  ILSQ_RULE_BOOTSTRAPPING = 1,
  // Always fix, by integer least squares. The parameter is ignored.
  ILSQ_RULE_LEAST_SQUARES = 2,
  // Least squares, accepted if s2 / s1 reaches the parameter.
  ILSQ_RULE_RATIO_TEST = 3,
  // Least squares, accepted if s2 - s1 reaches the parameter.
  ILSQ_RULE_DIFFERENCE_TEST = 4,
  // Aperture bootstrapping, with the parameter as beta.
  ILSQ_RULE_APERTURE = 5,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum ilsq_rule ilsq_rule;
#else
typedef int32_t ilsq_rule;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The ambiguity dilution of precision, det(W)^(1 / 2n), in cycles.
//
// Sizes: w (n by n).
ilsq_status ilsq_adop(ilsq_context *ctx, size_t n, const double *w, size_t ldw, double *adop);

// A success rate by an ilsq_formula, after the context's reduction.
//
// Sizes: w (n by n).
ilsq_status ilsq_success_rate(ilsq_context *ctx,
                              size_t n,
                              const double *w,
                              size_t ldw,
                              int32_t formula,
                              double *rate);

// Monte Carlo rates at which an ilsq_rule fixes to the right and to wrong integers. Each optional
// output is three doubles: the estimate, and the ends of Wilson's 95% interval. The same seed gives
// the same samples. The node limit applies to each sample, and the first to reach it ends the run.
// Then, or after a stop, the rates are those of the samples so far.
//
// Sizes: w (n by n), success (3), failure (3).
ilsq_status ilsq_simulate_rates(ilsq_context *ctx,
                                size_t n,
                                const double *w,
                                size_t ldw,
                                int32_t rule,
                                double parameter,
                                uint64_t samples,
                                uint64_t seed,
                                double *success,
                                double *failure);

// Bootstrapped success rates from the conditional variances d of L' D L. trailing[k] is that of the z
// from k on, so trailing[0] is that of all. single[k] is that of z(k) if those after it are right. Both
// outputs are optional.
//
// Sizes: d (n), trailing (n), single (n).
ilsq_status ilsq_level_success_rates(ilsq_context *ctx,
                                     size_t n,
                                     const double *d,
                                     double *trailing,
                                     double *single);

/* == RTKLIB's functions ======================================================================== */

// The node limit of ilsq_lambda() and ilsq_lambda_search().
#define ILSQ_LAMBDA_DEFAULT_NODE_LIMIT 1000000

// RTKLIB's lambda(): the m best integer vectors F (n by m) for the float solution a with covariance Q
// (n by n), and their ascending squared norms s. Returns an ilsq_status, so 0 means proved optimal.
// Like a NULL context, it takes its scratch memory from the heap.
//
// Sizes: a (n), Q (n by n), F (n by m), s (m).
int ilsq_lambda(int n,
                int m,
                const double *a,
                const double *Q,
                double *F,
                double *s);

// RTKLIB's lambda_reduction(): the Z of ilsq_reduce_lambda(), but with halves rounded upwards as RTKLIB
// rounds them. Returns an ilsq_status.
//
// Sizes: Q (n by n), Z (n by n).
int ilsq_lambda_reduction(int n,
                          const double *Q,
                          double *Z);

// RTKLIB's lambda_search(), meant for a Q that is already reduced. The answer does not depend on the
// reduction, so this is ilsq_lambda(), which spends almost nothing on reducing such a Q.
//
// Sizes: a (n), Q (n by n), F (n by m), s (m).
int ilsq_lambda_search(int n,
                       int m,
                       const double *a,
                       const double *Q,
                       double *F,
                       double *s);

// ilsq_lambda() in a context, with a verdict from the same search: `accepted` receives 1 if
// ilsq_resolve() would fix the whole set to the first column of F, and otherwise 0. m is at least 2.
// The settings that ilsq_resolve() reads apply, and so does the context's node limit.
// ILSQ_WORKLOAD_SOLVE_QUADRATIC covers the call.
//
// Sizes: a (n), Q (n by n), F (n by m), s (m).
ilsq_status ilsq_lambda_decide(ilsq_context *ctx,
                               int n,
                               int m,
                               const double *a,
                               const double *Q,
                               double *F,
                               double *s,
                               int32_t *accepted);

/* == Single steps: factors and reductions ====================================================== */

// W = L' D L, with L unit lower triangular (n by n) and D = diag(d). Both outputs are optional.
//
// Sizes: w (n by n), l (n by n), d (n).
ilsq_status ilsq_ltdl(ilsq_context *ctx,
                      size_t n,
                      const double *w,
                      size_t ldw,
                      double *l,
                      size_t ldl,
                      double *d);

// P' W P = L' D L, taking the least conditional variance first, for position n - 1. Position k holds
// unknown pivots[k]. Every output is optional.
//
// Sizes: w (n by n), l (n by n), d (n), pivots (n).
ilsq_status ilsq_ltdl_pivoted(ilsq_context *ctx,
                              size_t n,
                              const double *w,
                              size_t ldw,
                              double *l,
                              size_t ldl,
                              double *d,
                              size_t *pivots);

// The integer Gauss transformation that makes |l(row, column)| <= 1/2, for row > column, in place.
// Halves round toward zero. z, z_inverse and z_hat are optional and are updated to match. All
// entries are checked, so a call costs O(n^2).
//
// Sizes: z (n by n), z_inverse (n by n), l (n by n), z_hat (n).
ilsq_status ilsq_gauss_transform(ilsq_context *ctx,
                                 size_t n,
                                 size_t row,
                                 size_t column,
                                 double *z,
                                 size_t ldz,
                                 double *z_inverse,
                                 size_t ldzi,
                                 double *l,
                                 size_t ldl,
                                 double *z_hat);

// Swaps unknowns k and k + 1 and updates L and d, in place. The rest is as in
// ilsq_gauss_transform().
//
// Sizes: z (n by n), z_inverse (n by n), l (n by n), d (n), z_hat (n).
ilsq_status ilsq_swap(ilsq_context *ctx,
                      size_t n,
                      size_t k,
                      double *z,
                      size_t ldz,
                      double *z_inverse,
                      size_t ldzi,
                      double *l,
                      size_t ldl,
                      double *d,
                      double *z_hat);

// W = L' D L, exactly symmetric. It undoes ilsq_ltdl().
//
// Sizes: l (n by n), d (n), w (n by n).
ilsq_status ilsq_ltdl_product(ilsq_context *ctx,
                              size_t n,
                              const double *l,
                              size_t ldl,
                              const double *d,
                              double *w,
                              size_t ldw);

// De Jonge and Tiberius's squared radius for a search that is to find `count` points; ilsq's own
// searches need none. For count <= n + 1 it holds that many of the bootstrapped point and its n variants
// that take the second nearest integer at one level, with 1e-6 to spare. Otherwise its ellipsoid has
// the volume factor * count, and may hold fewer.
//
// Sizes: l (n by n), d (n), z_hat (n).
ilsq_status ilsq_initial_radius(ilsq_context *ctx,
                                size_t n,
                                const double *l,
                                size_t ldl,
                                const double *d,
                                const double *z_hat,
                                size_t count,
                                double factor,
                                double *sq_radius);

// Householder QR of a matrix of any shape and rank, taking the shortest remaining column first.
// Position k of R holds column pivots[k], and `rotated` is all of Q' y. The rows of R have either sign.
// Every output is optional, and so is y when `rotated` is NULL.
//
// Sizes: a (m by n), y (m), r (min(m, n) by n), pivots (n), rotated (m).
ilsq_status ilsq_qr_pivoted(ilsq_context *ctx,
                            size_t m,
                            size_t n,
                            const double *a,
                            size_t lda,
                            const double *y,
                            double *r,
                            size_t ldr,
                            size_t *pivots,
                            double *rotated);

// Teunissen's LAMBDA reduction. Finds a unimodular Z and its exact inverse, with Z' W Z = L' D L and
// z_hat = Z' x_hat. Afterwards every |l(i,j)| <= 1/2, and no swap of neighbours lowers d(k+1).
//
// All matrices are n by n. Every output is optional, and so is x_hat when z_hat is NULL. z_hat is a
// double, so take the integer part out of a large x_hat first. If the factors no longer agree with
// W, the status is ILSQ_PRECISION_LOST.
//
// Sizes: w (n by n), x_hat (n), z (n by n), z_inverse (n by n), l (n by n), d (n), z_hat (n).
ilsq_status ilsq_reduce_lambda(ilsq_context *ctx,
                               size_t n,
                               const double *w,
                               size_t ldw,
                               const double *x_hat,
                               double *z,
                               size_t ldz,
                               double *z_inverse,
                               size_t ldzi,
                               double *l,
                               size_t ldl,
                               double *d,
                               double *z_hat);

// MREDUCTION of Chang, Yang and Zhou, with the arguments and postconditions of
// ilsq_reduce_lambda(). It defers transformations, which is unstable by design: on an
// ill-conditioned W expect ILSQ_PRECISION_LOST or ILSQ_ERROR_NOT_REPRESENTABLE.
//
// Sizes: w (n by n), x_hat (n), z (n by n), z_inverse (n by n), l (n by n), d (n), z_hat (n).
ilsq_status ilsq_reduce_mreduction(ilsq_context *ctx,
                                   size_t n,
                                   const double *w,
                                   size_t ldw,
                                   const double *x_hat,
                                   double *z,
                                   size_t ldz,
                                   double *z_inverse,
                                   size_t ldzi,
                                   double *l,
                                   size_t ldl,
                                   double *d,
                                   double *z_hat);

// Al Borno's MINREDUCTION, with the arguments of ilsq_reduce_lambda(). It gives LAMBDA's D but
// transforms only l(k+1,k), and only before a swap. Unstable by design, like MREDUCTION.
//
// Sizes: w (n by n), x_hat (n), z (n by n), z_inverse (n by n), l (n by n), d (n), z_hat (n).
ilsq_status ilsq_reduce_minreduction(ilsq_context *ctx,
                                     size_t n,
                                     const double *w,
                                     size_t ldw,
                                     const double *x_hat,
                                     double *z,
                                     size_t ldz,
                                     double *z_inverse,
                                     size_t ldzi,
                                     double *l,
                                     size_t ldl,
                                     double *d,
                                     double *z_hat);

// Al Borno's PREDUCTION, with the arguments of ilsq_reduce_lambda(). It pivots, and transforms a
// column only before a swap. Afterwards no swap lowers d(k+1), but L need not be small.
//
// Sizes: w (n by n), x_hat (n), z (n by n), z_inverse (n by n), l (n by n), d (n), z_hat (n).
ilsq_status ilsq_reduce_preduction(ilsq_context *ctx,
                                   size_t n,
                                   const double *w,
                                   size_t ldw,
                                   const double *x_hat,
                                   double *z,
                                   size_t ldz,
                                   double *z_inverse,
                                   size_t ldzi,
                                   double *l,
                                   size_t ldl,
                                   double *d,
                                   double *z_hat);

// No reduction, with the arguments of ilsq_reduce_lambda(): Z is the identity.
//
// Sizes: w (n by n), x_hat (n), z (n by n), z_inverse (n by n), l (n by n), d (n), z_hat (n).
ilsq_status ilsq_reduce_none(ilsq_context *ctx,
                             size_t n,
                             const double *w,
                             size_t ldw,
                             const double *x_hat,
                             double *z,
                             size_t ldz,
                             double *z_inverse,
                             size_t ldzi,
                             double *l,
                             size_t ldl,
                             double *d,
                             double *z_hat);

// The reduction of Lenstra, Lenstra and Lovasz, with the context's delta. Finds a unimodular Z and
// its exact inverse, with A Z = Q R and y_bar = Q' y. Q is m by n with orthonormal columns, and R is
// upper triangular with a positive diagonal. Afterwards every |r(i,j)| <= r(i,i) / 2, and no
// neighbours would swap.
//
// Every output is optional, and so is y when y_bar is NULL. Keep Q to serve further y with
// ilsq_project().
//
// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
ilsq_status ilsq_reduce_lll(ilsq_context *ctx,
                            size_t m,
                            size_t n,
                            const double *a,
                            size_t lda,
                            const double *y,
                            double *q,
                            size_t ldq,
                            double *r,
                            size_t ldr,
                            double *z,
                            size_t ldz,
                            double *z_inverse,
                            size_t ldzi,
                            double *y_bar);

// Householder QR, with the arguments of ilsq_reduce_lll(): Z is the identity.
//
// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
ilsq_status ilsq_reduce_qr(ilsq_context *ctx,
                           size_t m,
                           size_t n,
                           const double *a,
                           size_t lda,
                           const double *y,
                           double *q,
                           size_t ldq,
                           double *r,
                           size_t ldr,
                           double *z,
                           size_t ldz,
                           double *z_inverse,
                           size_t ldzi,
                           double *y_bar);

// The sorted QR of Wubben and others, with the arguments of ilsq_reduce_lll(): Z is the permutation
// that takes the shortest remaining column at each step.
//
// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
ilsq_status ilsq_reduce_sorted_qr(ilsq_context *ctx,
                                  size_t m,
                                  size_t n,
                                  const double *a,
                                  size_t lda,
                                  const double *y,
                                  double *q,
                                  size_t ldq,
                                  double *r,
                                  size_t ldr,
                                  double *z,
                                  size_t ldz,
                                  double *z_inverse,
                                  size_t ldzi,
                                  double *y_bar);

// Al Borno's partial LLL, with the arguments of ilsq_reduce_lll(). It sorts, and transforms a column
// only before a swap. Afterwards no neighbours would swap, but R need not be size-reduced.
//
// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
ilsq_status ilsq_reduce_plll(ilsq_context *ctx,
                             size_t m,
                             size_t n,
                             const double *a,
                             size_t lda,
                             const double *y,
                             double *q,
                             size_t ldq,
                             double *r,
                             size_t ldr,
                             double *z,
                             size_t ldz,
                             double *z_inverse,
                             size_t ldzi,
                             double *y_bar);

// The effective LLL of Ling and Howgrave-Graham, with the arguments of ilsq_reduce_lll(). It
// transforms only r(k-1,k), which is unstable by design: on an ill-conditioned A expect
// ILSQ_PRECISION_LOST or ILSQ_ERROR_NOT_REPRESENTABLE.
//
// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
ilsq_status ilsq_reduce_effective_lll(ilsq_context *ctx,
                                      size_t m,
                                      size_t n,
                                      const double *a,
                                      size_t lda,
                                      const double *y,
                                      double *q,
                                      size_t ldq,
                                      double *r,
                                      size_t ldr,
                                      double *z,
                                      size_t ldz,
                                      double *z_inverse,
                                      size_t ldzi,
                                      double *y_bar);

// The reduction of Korkine and Zolotareff, with the arguments of ilsq_reduce_lll(): each r(k,k) is
// the least possible. That takes n searches. At the node limit the result is still LLL-reduced.
//
// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
ilsq_status ilsq_reduce_korkine_zolotareff(ilsq_context *ctx,
                                           size_t m,
                                           size_t n,
                                           const double *a,
                                           size_t lda,
                                           const double *y,
                                           double *q,
                                           size_t ldq,
                                           double *r,
                                           size_t ldr,
                                           double *z,
                                           size_t ldz,
                                           double *z_inverse,
                                           size_t ldzi,
                                           double *y_bar);

// The V-BLAST ordering, with the arguments of ilsq_reduce_lll(): Z is the permutation that makes
// each r(k,k) the greatest possible, last first. A box becomes Z' lower <= z <= Z' upper.
//
// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
ilsq_status ilsq_reduce_vblast(ilsq_context *ctx,
                               size_t m,
                               size_t n,
                               const double *a,
                               size_t lda,
                               const double *y,
                               double *q,
                               size_t ldq,
                               double *r,
                               size_t ldr,
                               double *z,
                               size_t ldz,
                               double *z_inverse,
                               size_t ldzi,
                               double *y_bar);

// Chang and Han's ordering for lower <= x <= upper, which also uses y. The outputs are those of
// ilsq_reduce_lll(), and the optional integer bounds on z.
//
// Sizes: a (m by n), y (m), lower (n), upper (n), q (m by n), r (n by n), z (n by n),
// z_inverse (n by n), y_bar (n), z_lower (n), z_upper (n).
ilsq_status ilsq_reduce_chang_han(ilsq_context *ctx,
                                  size_t m,
                                  size_t n,
                                  const double *a,
                                  size_t lda,
                                  const double *y,
                                  const double *lower,
                                  const double *upper,
                                  double *q,
                                  size_t ldq,
                                  double *r,
                                  size_t ldr,
                                  double *z,
                                  size_t ldz,
                                  double *z_inverse,
                                  size_t ldzi,
                                  double *y_bar,
                                  double *z_lower,
                                  double *z_upper);

// Al Borno's constrained LLL for |A x| <= alpha, which also uses y. The outputs are those of
// ilsq_reduce_lll(). A level whose box holds one integer counts as infinitely costly, and swapping
// stops after 16 n^2 swaps.
//
// Sizes: a (m by n), y (m), q (m by n), r (n by n), z (n by n), z_inverse (n by n), y_bar (n).
ilsq_status ilsq_reduce_clll(ilsq_context *ctx,
                             size_t m,
                             size_t n,
                             const double *a,
                             size_t lda,
                             const double *y,
                             double alpha,
                             double *q,
                             size_t ldq,
                             double *r,
                             size_t ldr,
                             double *z,
                             size_t ldz,
                             double *z_inverse,
                             size_t ldzi,
                             double *y_bar);

/* == Single steps: searches, changes of coordinates and measures =============================== */

// The `count` integer vectors z with the least (z - z_hat)' (L' D L)^-1 (z - z_hat), by Schnorr and
// Euchner's search. z is n by count.
//
// Sizes: l (n by n), d (n), z_hat (n), z (n by count), sq_norms (count).
ilsq_status ilsq_search_quadratic(ilsq_context *ctx,
                                  size_t n,
                                  const double *l,
                                  size_t ldl,
                                  const double *d,
                                  const double *z_hat,
                                  size_t count,
                                  double *z,
                                  double *sq_norms);

// The bootstrapped (Babai) point of the quadratic form: rounds z(n-1), conditions on it, and so on.
// Halves round away from zero. sq_norm is optional.
//
// Sizes: l (n by n), d (n), z_hat (n), z (n).
ilsq_status ilsq_bootstrap(ilsq_context *ctx,
                           size_t n,
                           const double *l,
                           size_t ldl,
                           const double *d,
                           const double *z_hat,
                           double *z,
                           double *sq_norm);

// The `count` integer vectors z with the least |y_bar - R z|^2, by Schnorr and Euchner's search. R is
// n by n, upper triangular and nonsingular. z is n by count.
//
// Sizes: r (n by n), y_bar (n), z (n by count), sq_norms (count).
ilsq_status ilsq_search_schnorr_euchner(ilsq_context *ctx,
                                        size_t n,
                                        const double *r,
                                        size_t ldr,
                                        const double *y_bar,
                                        size_t count,
                                        double *z,
                                        double *sq_norms);

// ilsq_search_schnorr_euchner() in Fincke and Pohst's order. The radius starts at that of the Babai
// point and its neighbours, and shrinks.
//
// Sizes: r (n by n), y_bar (n), z (n by count), sq_norms (count).
ilsq_status ilsq_search_pohst(ilsq_context *ctx,
                              size_t n,
                              const double *r,
                              size_t ldr,
                              const double *y_bar,
                              size_t count,
                              double *z,
                              double *sq_norms);

// ilsq_search_schnorr_euchner() subject to lower <= z <= upper.
//
// Sizes: r (n by n), y_bar (n), lower (n), upper (n), z (n by count), sq_norms (count).
ilsq_status ilsq_search_box(ilsq_context *ctx,
                            size_t n,
                            const double *r,
                            size_t ldr,
                            const double *y_bar,
                            const double *lower,
                            const double *upper,
                            size_t count,
                            double *z,
                            double *sq_norms);

// ilsq_search_schnorr_euchner() subject to |R z| <= alpha, pruned and ordered by the continuous
// relaxation of the open levels.
//
// Sizes: r (n by n), y_bar (n), z (n by count), sq_norms (count).
ilsq_status ilsq_search_ellipsoid(ilsq_context *ctx,
                                  size_t n,
                                  const double *r,
                                  size_t ldr,
                                  const double *y_bar,
                                  double alpha,
                                  size_t count,
                                  double *z,
                                  double *sq_norms);

// SEARCH-EILS as printed in the thesis (Chang and Golub). It finds the points of
// ilsq_search_ellipsoid(), in far more nodes when the noise is large.
//
// Sizes: r (n by n), y_bar (n), z (n by count), sq_norms (count).
ilsq_status ilsq_search_eils(ilsq_context *ctx,
                             size_t n,
                             const double *r,
                             size_t ldr,
                             const double *y_bar,
                             double alpha,
                             size_t count,
                             double *z,
                             double *sq_norms);

// All z with |y_bar - R z|^2 <= sq_radius, to a relative tolerance of 1e-11. z is n by capacity, and
// the optional `found` receives their number, which may be 0. If they do not fit, the nearest are
// returned with ILSQ_MORE_POINTS.
//
// Sizes: r (n by n), y_bar (n), z (n by capacity), sq_norms (capacity).
ilsq_status ilsq_search_radius(ilsq_context *ctx,
                               size_t n,
                               const double *r,
                               size_t ldr,
                               const double *y_bar,
                               double sq_radius,
                               size_t capacity,
                               double *z,
                               double *sq_norms,
                               size_t *found);

// Babai's point of the standard form: rounds z(n-1), substitutes it, and so on. sq_norm is
// optional.
//
// Sizes: r (n by n), y_bar (n), z (n).
ilsq_status ilsq_babai(ilsq_context *ctx,
                       size_t n,
                       const double *r,
                       size_t ldr,
                       const double *y_bar,
                       double *z,
                       double *sq_norm);

// BOX (Chang and Golub): the real ellipsoid |R z| <= alpha, boxed and rounded inwards. Both outputs
// are optional.
//
// Sizes: r (n by n), lower (n), upper (n).
ilsq_status ilsq_enclosing_box(ilsq_context *ctx,
                               size_t n,
                               const double *r,
                               size_t ldr,
                               double alpha,
                               double *lower,
                               double *upper);

// z_hat = Z' x_hat, so that one reduction of W serves many x_hat.
//
// Sizes: z (n by n), x_hat (n), z_hat (n).
ilsq_status ilsq_transform(ilsq_context *ctx,
                           size_t n,
                           const double *z,
                           size_t ldz,
                           const double *x_hat,
                           double *z_hat);

// y_bar = Q' y, so that one reduction of A serves many y. The optional sq_residual is what
// |y - A x|^2 has over |y_bar - R z|^2.
//
// Sizes: q (m by n), y (m), y_bar (n).
ilsq_status ilsq_project(ilsq_context *ctx,
                         size_t m,
                         size_t n,
                         const double *q,
                         size_t ldq,
                         const double *y,
                         double *y_bar,
                         double *sq_residual);

// x = (Z^-1)' z, exactly, for each of the `count` integer points of a quadratic-form search.
//
// Sizes: z_inverse (n by n), points (n by count), x (n by count).
ilsq_status ilsq_map_back_quadratic(ilsq_context *ctx,
                                    size_t n,
                                    const double *z_inverse,
                                    size_t ldzi,
                                    size_t count,
                                    const double *points,
                                    double *x);

// x = Z z, exactly, for each of the `count` integer points of a standard-form search.
//
// Sizes: z (n by n), points (n by count), x (n by count).
ilsq_status ilsq_map_back_standard(ilsq_context *ctx,
                                   size_t n,
                                   const double *z,
                                   size_t ldz,
                                   size_t count,
                                   const double *points,
                                   double *x);

// The quadratic form of |y - A x|^2: W = (A' A)^-1 and x_hat = W A' y. The two objectives differ by
// sq_residual. Every output is optional.
//
// Sizes: a (m by n), y (m), w (n by n), x_hat (n).
ilsq_status ilsq_to_quadratic(ilsq_context *ctx,
                              size_t m,
                              size_t n,
                              const double *a,
                              size_t lda,
                              const double *y,
                              double *w,
                              size_t ldw,
                              double *x_hat,
                              double *sq_residual);

// The standard form of (x - x_hat)' W^-1 (x - x_hat): an upper triangular A (n by n) with
// A' A = W^-1, and y = A x_hat. Both outputs are optional.
//
// Sizes: w (n by n), x_hat (n), a (n by n), y (n).
ilsq_status ilsq_to_standard(ilsq_context *ctx,
                             size_t n,
                             const double *w,
                             size_t ldw,
                             const double *x_hat,
                             double *a,
                             size_t lda,
                             double *y);

// The relative backward error of a reduction, in the 2-norm: |W - (Z^-1)' L' D L Z^-1| / |W|.
//
// Sizes: w (n by n), z_inverse (n by n), l (n by n), d (n).
ilsq_status ilsq_backward_error(ilsq_context *ctx,
                                size_t n,
                                const double *w,
                                size_t ldw,
                                const double *z_inverse,
                                size_t ldzi,
                                const double *l,
                                size_t ldl,
                                const double *d,
                                double *error);

// The thesis's psi: the sum of the magnitudes of W's correlation coefficients below the diagonal.
//
// Sizes: w (n by n).
ilsq_status ilsq_correlation_sum(ilsq_context *ctx,
                                 size_t n,
                                 const double *w,
                                 size_t ldw,
                                 double *sum);

// W's condition number in the 2-norm. The search ellipsoid's elongation is its square root.
//
// Sizes: w (n by n).
ilsq_status ilsq_condition_number(ilsq_context *ctx,
                                  size_t n,
                                  const double *w,
                                  size_t ldw,
                                  double *condition);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* ILSQ_H */
