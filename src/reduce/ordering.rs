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
use crate::linalg::scratch::{Scratch, ScratchSize, matrix_size, vector_size};

pub fn scratch_size(n: usize) -> ScratchSize {
    matrix_size(n, n) + vector_size(n)
}

/// The integers that each z(k) may take.
pub struct Bounds<'s> {
    pub lower: &'s mut [f64],
    pub upper: &'s mut [f64],
}

/// Afterwards each r(k,k) is the largest that the first k + 1 columns allow.
pub fn vblast(basis: &mut Basis, bounds: &mut Bounds, scratch: Scratch) -> Result<()> {
    order_by(basis, bounds, |_, _, _| 1.0, scratch)
}

/// Afterwards each level's second nearest integer costs the most that the first k + 1 columns
/// allow, given the nearest integers at the levels above.
pub fn chang_han(basis: &mut Basis, bounds: &mut Bounds, scratch: Scratch) -> Result<()> {
    order_by(basis, bounds, second_nearest_distance, scratch)
}

/// The distance from `centre` to the second nearest integer in the interval. A one-point interval
/// never branches, which is best of all, so its distance is infinite.
pub fn second_nearest_distance(centre: f64, lower: f64, upper: f64) -> f64 {
    let nearest = clamp(round(centre), lower, upper);
    let below = if nearest > lower { (centre - (nearest - 1.0)).abs() } else { f64::INFINITY };
    let above = if nearest < upper { (centre - (nearest + 1.0)).abs() } else { f64::INFINITY };
    below.min(above)
}

/// Puts last the column with the greatest r(k,k)·`distance(centre, lower, upper)`, and so on.
fn order_by(
    basis: &mut Basis,
    bounds: &mut Bounds,
    distance: fn(f64, f64, f64) -> f64,
    mut scratch: Scratch,
) -> Result<()> {
    let (n, stride) = (basis.n(), basis.factor.stride());
    let rows: &mut [f64] = scratch.take(n * stride)?;
    let centres = scratch.take_copy(basis.target)?;
    basis.factor.solve(centres);
    for (i, row) in rows.chunks_exact_mut(stride).enumerate() {
        basis.factor.inverse_row(i, &mut row[..n]);
        row.iter_mut().zip(basis.factor.d()).for_each(|(entry, &d)| *entry /= sqrt(d));
    }

    dispatch!(basis.cpu, |isa| for last in (1..n).rev() {
        let (mut chosen, mut greatest) = (last, 0.0);
        for (i, row) in rows.chunks_exact(stride).enumerate().take(last + 1) {
            let gap = distance(centres[i], bounds.lower[i], bounds.upper[i]);
            let cost = square(gap) / dot(isa, row, row);
            if cost >= greatest {
                (chosen, greatest) = (i, cost);
            }
        }
        for k in chosen + 1..=last {
            basis.swap(isa, k);
        }
        rows[chosen * stride..(last + 1) * stride].rotate_left(stride);
        for values in [&mut *centres, bounds.lower, bounds.upper] {
            values[chosen..=last].rotate_left(1);
        }

        // Fix the chosen unknown at its nearest integer, and condition the others on it.
        let shift =
            clamp(round(centres[last]), bounds.lower[last], bounds.upper[last]) - centres[last];
        let fixed = &rows[last * stride..][..stride];
        let variance = dot(isa, fixed, fixed);
        for (i, centre) in centres[..last].iter_mut().enumerate() {
            let (row, fixed) = column_pair(rows, stride, i, last);
            let slope = dot(isa, row, fixed) / variance;
            add_scaled(isa, row, -slope, fixed);
            *centre += slope * shift;
        }
    });
    Ok(())
}
