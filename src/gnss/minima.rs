//! The upper bound on the success rate from the pull-in region's nearest bounding planes
//! (Teunissen; Verhagen): those halfway to n short, independent integer vectors.

use super::ambiguities::{Ambiguities, walk};
use super::distribution::rounds_to_zero;
use crate::error::{Outcome, Result};
use crate::linalg::factor::Factor;
use crate::linalg::scalar::{sqrt, square, sum_of_squares};
use crate::linalg::scratch::{Scratch, ScratchSize, matrix_size};
use crate::search::best::Best;
use crate::search::tree::{Collector, Path};

/// The vectors are sought among this many points for each unknown, the nearest to zero.
const POINTS_PER_UNKNOWN: usize = 100;

pub fn scratch_size(n: usize) -> ScratchSize {
    Best::scratch_size(0, POINTS_PER_UNKNOWN * n).max(matrix_size(n, n + 2))
}

/// Keeps the shortest vector that is independent of those chosen before.
struct NextVector<'a> {
    factor: &'a Factor<'a>,
    /// The chosen vectors, whitened and made orthonormal, one after the other.
    chosen: &'a [f64],
    /// Shorter vectors than this are known to depend on them.
    least_sq_length: f64,
    sq_length: f64,
    /// The part of the best vector, and of the one in hand, that is orthogonal to the chosen ones.
    best: &'a mut [f64],
    trial: &'a mut [f64],
    is_found: bool,
}

impl NextVector<'_> {
    fn offer(&mut self, integers: impl Iterator<Item = f64>) {
        self.trial.iter_mut().zip(integers).for_each(|(entry, z)| *entry = z);
        self.factor.to_innovations(self.trial);
        self.trial.iter_mut().zip(self.factor.d()).for_each(|(entry, &d)| *entry /= sqrt(d));
        let sq_length = sum_of_squares(self.trial);
        for earlier in self.chosen.chunks_exact(self.trial.len()) {
            let overlap: f64 = earlier.iter().zip(&*self.trial).map(|(a, b)| a * b).sum();
            self.trial
                .iter_mut()
                .zip(earlier)
                .for_each(|(entry, earlier)| *entry -= overlap * earlier);
        }
        if sum_of_squares(self.trial) > 1e-16 * sq_length {
            self.best.copy_from_slice(self.trial);
            (self.sq_length, self.is_found) = (sq_length, true);
        }
    }
}

impl Collector for NextVector<'_> {
    fn sq_radius(&self) -> f64 {
        self.sq_length
    }

    fn collect(&mut self, path: Path, sq_distance: f64) {
        if sq_distance >= self.least_sq_length {
            self.offer(path.integers());
        }
    }
}

/// `float` must have been made without x̂, so that its searches are centred on zero. Where the nearest
/// points span too little, unit vectors complete them, in the order of LᵀDL. Any independent vectors
/// give a true bound.
pub fn upper_bound(float: &mut Ambiguities, mut scratch: Scratch) -> Result<f64> {
    let n = float.n();
    let sq_reach = {
        let mut scratch = scratch.nested();
        let mut nearest = Best::new(0, POINTS_PER_UNKNOWN * n, &mut scratch)?;
        float.find_best(&[], n, &mut nearest, scratch)?;
        nearest.sq_distance(nearest.len() - 1) * (1.0 + 1e-12)
    };
    let (vectors, trial): (&mut [f64], _) = (scratch.take(n * n)?, scratch.take(n)?);
    let Ambiguities { call, problem, outcome, .. } = float;
    let (factor, zeros) = (&problem.basis.factor, &*problem.basis.target);
    let (mut rate, mut least_sq_length) = (1.0, 0.0);
    for index in 0..n {
        let (chosen, rest) = vectors.split_at_mut(index * n);
        let mut next = NextVector {
            factor,
            chosen,
            least_sq_length,
            sq_length: sq_reach,
            best: &mut rest[..n],
            trial,
            is_found: false,
        };
        if least_sq_length < sq_reach {
            let (complete, nodes) = walk(
                call.cpu,
                factor,
                0..n,
                zeros,
                &mut next,
                [call.nodes_left(), 0],
                scratch.nested(),
            )?;
            call.report.nodes += nodes;
            *outcome = outcome.and(Outcome::of_search(complete));
        }
        least_sq_length = if next.is_found { next.sq_length * (1.0 - 1e-12) } else { sq_reach };
        for level in (0..n).rev() {
            if !next.is_found {
                next.offer((0..n).map(|k| f64::from(k == level)));
            }
        }
        // The error's projection on this vector, in units of it and given the earlier projections.
        let sq_orthogonal = sum_of_squares(next.best);
        if next.is_found {
            rate *= rounds_to_zero(sq_orthogonal / square(next.sq_length));
            next.best.iter_mut().for_each(|entry| *entry /= sqrt(sq_orthogonal));
        }
    }
    Ok(rate)
}
