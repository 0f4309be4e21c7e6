//! Many estimates that share one W, which is reduced once.

use super::lattice_walk::{MOST_POINTS, Walk};
use super::packet::{Verdict, for_each_packet};
use crate::engine::Call;
use crate::linalg::scalar::{Halves, INTEGER_LIMIT, round, sqrt};
use crate::linalg::scratch::{Scratch, ScratchSize, array_size, matrix_size, padded};
use crate::linalg::view::Matrix;
use crate::linalg::wide::{MOST_LANES, Wide, stage, unroll};
use crate::problem::batch::{Answers, Chunk};
use crate::problem::covariance::Covariance;
use crate::problem::tolerance::{SAFETY_FACTOR, WORST_ERROR};
use crate::reduce::lll::lll;

const LARGEST: usize = 64;

/// The reduction takes about as long as this many single solves.
const LEAST_PROBLEMS: usize = 24;

const MOST_SWAPS: u64 = 20_000;

fn applies(n: usize, count: usize) -> bool {
    n <= LARGEST && count <= MOST_POINTS
}

pub fn scratch_size(n: usize, count: usize) -> ScratchSize {
    let in_lanes = array_size::<[f64; MOST_LANES]>(VECTORS_PER_UNKNOWN * padded(n) + 1);
    let own = 4 * matrix_size(n, n + 1) + Covariance::scratch_size(n, true).max(in_lanes);
    if applies(n, count) { own } else { 0 }
}

/// Three for the buffers of `answer`, and the rest for the walk.
const VECTORS_PER_UNKNOWN: usize = 3 + 5 + MOST_POINTS;

/// What all problems share. Each matrix has n padded rows, and row j is what entry j of a vector adds
/// to the product.
struct Lattice<'s> {
    to_reduced: &'s mut [f64],
    from_reduced: &'s mut [f64],
    /// Takes a residual to one of unit covariance. It comes from the factors of W itself, and so checks
    /// the reduction. It is triangular once its rows are put in this `order`.
    whitening: &'s mut [f64],
    order: [u8; LARGEST],
    /// Row k has the slopes of the levels above on level k, and then level k's weight.
    levels: &'s mut [f64],
}

impl<'s> Lattice<'s> {
    /// Returns nothing for a W that needs more care.
    fn new(call: &mut Call, w: Matrix, scratch: &mut Scratch<'s>) -> Option<Self> {
        let (n, stride) = (w.rows(), padded(w.rows()));
        let mut matrix = || scratch.take(n * stride).ok();
        let (to_reduced, from_reduced, whitening, levels) =
            (matrix()?, matrix()?, matrix()?, matrix()?);
        let mut it = Self { to_reduced, from_reduced, whitening, order: [0; _], levels };
        let mut problem = Covariance::new(call.cpu, w, None, true, &mut scratch.nested()).ok()?;
        (problem.factor(true) <= WORST_ERROR).then_some(())?;
        problem.start(round);
        let basis = &mut problem.basis;
        for (k, row) in it.whitening.chunks_exact_mut(stride).enumerate() {
            basis.factor.inverse_row(k, &mut row[..n]);
            row.iter_mut().zip(basis.factor.d()).for_each(|(entry, &d)| *entry /= sqrt(d));
            it.order[k] = problem.cholesky.order()[k] as u8;
        }
        basis.swap_limit = MOST_SWAPS;
        lll(basis, 0.99, Halves::TowardZero);
        call.report.swaps += basis.swaps;
        basis.may_swap().then_some(())?;
        for k in 0..n {
            for j in 0..n {
                it.to_reduced[j * stride + k] = basis.x_to_z_at(j, k);
                it.from_reduced[k * stride + j] = basis.z_to_x.column(k)[j];
            }
            (0..k).for_each(|j| it.levels[k * stride + j] = basis.factor.above(j, k));
            it.levels[k * stride + k] = 1.0 / basis.factor.d()[k];
        }
        Some(it)
    }
}

pub fn answer<W: Wide>(
    wide: W,
    call: &mut Call,
    (w, x_hat): (Matrix, Matrix),
    count: usize,
    chunk: &mut Chunk,
    answers: &mut Answers,
    mut scratch: Scratch,
) -> Option<()> {
    let (n, mut scratch) = (w.rows(), scratch.nested());
    (applies(n, count) && chunk.problems.len() >= LEAST_PROBLEMS).then_some(())?;
    let lattice = Lattice::new(call, w, &mut scratch)?;
    // Beyond this, the stronger reductions of the general path pay.
    let budget = (64 * (n as u64 + 2).pow(2)).min(call.settings.node_limit / 2);
    let vectors = scratch.take_pile(VECTORS_PER_UNKNOWN * padded(n))?.filled(wide.zero());
    let (estimates, vectors) = vectors.split_at_mut(padded(n));
    let (input, vectors) = vectors.split_at_mut(padded(n));
    let (output, vectors) = vectors.split_at_mut(padded(n));
    let mut walk = Walk::new(wide, lattice.levels, n, count, vectors);
    let (x_hat, stride) = x_hat.entries();

    stage!(
        wide,
        for_each_packet(
            wide,
            call,
            chunk,
            count * n * n / 2,
            #[inline(always)]
            |packet| {
                // Zero, but NaN in a lane whose estimate is not finite or too large.
                let mut flaw = wide.zero();
                packet.gather(
                    x_hat,
                    stride,
                    n,
                    #[inline(always)]
                    |i, estimate| {
                        let is_in_range =
                            wide.less(wide.abs(estimate), wide.splat(INTEGER_LIMIT / 4.0));
                        flaw = wide.select(is_in_range, flaw, wide.splat(f64::NAN));
                        (estimates[i], input[i]) =
                            (estimate, wide.sub(estimate, wide.round(estimate)));
                    },
                );
                multiply(wide, lattice.to_reduced, &input[..n], false, output);
                let (mut answered, nodes) = stage!(wide, walk.run(&output[..n], flaw, budget));
                let (written, mut sq_norms) = (answered, [wide.zero(); MOST_POINTS]);
                for (rank, sq_norm) in
                    sq_norms[..count].iter_mut().enumerate().filter(|_| written != 0)
                {
                    let (z, searched) = walk.point(rank);
                    multiply(wide, lattice.from_reduced, z, false, output);
                    for (x, &estimate) in output[..n].iter_mut().zip(&*estimates) {
                        *x = wide.add(*x, wide.round(estimate));
                    }
                    // The points are written before they are verified. A lane that then fails has a valid
                    // estimate, so the general path will overwrite them.
                    packet.scatter(&output[..n], written, &mut answers.x[rank * n..], count * n);
                    for (residual, &i) in input[..n].iter_mut().zip(&lattice.order) {
                        *residual = wide.sub(estimates[usize::from(i)], output[usize::from(i)]);
                    }
                    multiply(wide, lattice.whitening, &input[..n], true, output);
                    for &entry in &output[..n] {
                        *sq_norm = wide.add_product(*sq_norm, entry, entry);
                    }
                    let error = wide.mul(
                        wide.abs(wide.sub(*sq_norm, searched)),
                        wide.splat(SAFETY_FACTOR / WORST_ERROR),
                    );
                    answered &= wide
                        .bits(wide.less(error, wide.add(*sq_norm, wide.splat(f64::MIN_POSITIVE))));
                }
                if let Some(all) = &mut answers.sq_norms {
                    packet.scatter(&sq_norms[..count], answered, all, count);
                }
                Verdict { answered, nodes }
            }
        )
    );
    Some(())
}

/// Sums the `rows`, each times its entry of `input`, into the padded `output`. `is_upper` says that
/// they form an upper triangle, whose zeros can be skipped.
#[inline(always)]
fn multiply<W: Wide>(
    wide: W,
    rows: &[f64],
    input: &[W::Vector],
    is_upper: bool,
    output: &mut [W::Vector],
) {
    stage!(wide, {
        let (stride, mut first) = (output.len(), 0);
        // Eight sums keep the multipliers busy.
        macro_rules! next {
            ($len:literal) => {{
                let (mut sums, mut rest) = ([wide.zero(); $len], rows);
                for &entry in &input[..if is_upper { input.len().min(first + $len) } else { input.len() }] {
                    let row;
                    (row, rest) = rest.split_at(stride);
                    let row = &row[first..first + $len];
                    unroll!(i in 0..$len => { sums[i] = wide.add_product(sums[i], wide.splat(row[i]), entry); });
                }
                output[first..first + $len].copy_from_slice(&sums);
                first += $len;
            }};
        }
        while first < stride {
            if stride - first >= 8 { next!(8) } else { next!(4) }
        }
    });
}
