//! Column orderings for box constraints, which allow no other transformation: V-BLAST (Foschini,
//! Golden, Valenzuela and Wolniansky) and the constraint reduction of Chang and Han (the thesis's
//! section 5.2.1).
//!
//! Both pick the last column first. They work on the rows of R⁻¹, as Breen and Chang do: the row of
//! a column has length 1/r(k,k) if that column goes last, so the whole ordering costs O(n³).

use super::basis::Basis;
use crate::error::Result;
use crate::linalg::isa::dispatch;
use crate::linalg::kernels::{add_scaled, column_pair, dot};
use crate::linalg::scalar::{clamp, round, sqrt, square};
use crate::linalg::scratch::{Scratch, ScratchSize, array_size, matrix_size, vector_size};

pub fn scratch_size(n: usize) -> ScratchSize {
    matrix_size(n, n) + 2 * vector_size(n) + array_size::<usize>(n)
}

/// The integers that each z(k) may take.
pub struct Bounds<'s> {
    pub lower: &'s mut [f64],
    pub upper: &'s mut [f64],
}

/// Afterwards each r(k,k) is the largest that the first k + 1 columns allow.
pub fn vblast(basis: &mut Basis, scratch: Scratch) -> Result<()> {
    order_by(basis, &|_, weight, centre| (centre, weight), scratch)
}

/// Afterwards each level's second nearest integer costs the most that the first k + 1 columns
/// allow, given the nearest integers at the levels above.
pub fn chang_han(basis: &mut Basis, bounds: &Bounds, scratch: Scratch) -> Result<()> {
    let judge = |i: usize, weight: f64, centre: f64| {
        let (lower, upper) = (bounds.lower[i], bounds.upper[i]);
        (
            clamp(round(centre), lower, upper),
            weight * square(second_nearest_distance(centre, lower, upper)),
        )
    };
    order_by(basis, &judge, scratch)
}

/// The distance from `centre` to the second nearest integer in the interval. A one-point interval
/// never branches, which is best of all, so its distance is infinite.
pub fn second_nearest_distance(centre: f64, lower: f64, upper: f64) -> f64 {
    let nearest = clamp(round(centre), lower, upper);
    let below = if nearest > lower { (centre - (nearest - 1.0)).abs() } else { f64::INFINITY };
    let above = if nearest < upper { (centre - (nearest + 1.0)).abs() } else { f64::INFINITY };
    below.min(above)
}

/// Puts last the column with the greatest merit, fixes its unknown, and so on.
///
/// `judge(i, weight, centre)` is asked about the column that started at position i, as if it were
/// last. It returns the value at which to fix the unknown, and the merit.
pub fn order_by(
    basis: &mut Basis,
    judge: &dyn Fn(usize, f64, f64) -> (f64, f64),
    mut scratch: Scratch,
) -> Result<()> {
    let started_at: &mut [usize] = scratch.take(basis.n())?;
    started_at.iter_mut().enumerate().for_each(|(i, position)| *position = i);
    let (n, stride) = (basis.n(), basis.factor.stride());
    let rows: &mut [f64] = scratch.take(n * stride)?;
    let centres = scratch.take_copy(basis.target)?;
    // The squared length of each row.
    let variances: &mut [f64] = scratch.take(n)?;
    basis.factor.solve(centres);
    variances.iter_mut().zip(basis.factor.d()).for_each(|(scale, &d)| *scale = 1.0 / sqrt(d));
    dispatch!(basis.cpu, |isa| for (i, row) in rows.chunks_exact_mut(stride).enumerate() {
        row[i] = 1.0;
        for j in i..n {
            let (entry, first) = (row[j], j & !3);
            add_scaled(isa, &mut row[first..], -entry, &basis.factor.row(j)[first..]);
            row[j] = entry * variances[j];
        }
        variances[i] = dot(isa, row, row);
    });

    dispatch!(basis.cpu, |isa| for last in (1..n).rev() {
        if basis.pulse.work(last * n) {
            break;
        }
        let (mut chosen, mut greatest, mut value) = (last, 0.0, centres[last]);
        for i in 0..=last {
            let (best, merit) = judge(started_at[i], 1.0 / variances[i], centres[i]);
            if merit >= greatest {
                (chosen, greatest, value) = (i, merit, best);
            }
        }
        for k in chosen + 1..=last {
            basis.swap(isa, k);
        }
        rows[chosen * stride..(last + 1) * stride].rotate_left(stride);
        centres[chosen..=last].rotate_left(1);
        variances[chosen..=last].rotate_left(1);
        started_at[chosen..=last].rotate_left(1);

        // Fix the chosen unknown, and condition the others on it.
        let shift = value - centres[last];
        let fixed = &rows[last * stride..][..stride];
        let variance = dot(isa, fixed, fixed);
        for (i, centre) in centres[..last].iter_mut().enumerate() {
            let (row, fixed) = column_pair(rows, stride, i, last);
            let slope = dot(isa, row, fixed) / variance;
            add_scaled(isa, row, -slope, fixed);
            *centre += slope * shift;
            // The subtraction is cheaper, but would lose digits if it took most of the variance.
            let explained = slope * slope * variance;
            variances[i] = if explained < 0.25 * variances[i] {
                variances[i] - explained
            } else {
                dot(isa, row, row)
            };
        }
    });
    Ok(())
}
