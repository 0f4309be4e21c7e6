//! The triangular factor that every reduction edits and every search reads.

use super::isa::{Isa, Quad};
use super::kernels::quads_mut;
use super::scalar::Halves;
use super::scratch::{Scratch, ScratchSize, matrix_size, padded, vector_size};
use crate::error::Result;

/// Which lattice a [`Factor`] describes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// AᵀA = UᵀDU, so R = √D U. The search fixes the last unknown first.
    Standard,
    /// W = UᵀDU: the thesis's LᵀDL with the indices reversed. The search fixes the first unknown
    /// first.
    Quadratic,
}

/// The Gram matrix UᵀDU of a basis, in Gram–Schmidt form: U is unit upper triangular and D holds
/// the squared lengths of the orthogonalized vectors.
///
/// U is stored by rows, which is how the factorization writes it and how swaps and searches read
/// it. Rows are padded to whole quads. The ones on the diagonal are not stored, so a row is zero up
/// to and including the diagonal, and a kernel may start at any quad before it.
pub struct Factor<'s> {
    // The unchecked code below relies on `u` having n rows of `stride` entries, on `d` having
    // `stride` entries, and on `stride` being n rounded up to whole quads. Only `new` sets them.
    n: usize,
    stride: usize,
    u: &'s mut [f64],
    d: &'s mut [f64],
}

/// What an exchange does to entries k − 1 and k of a vector's Gram–Schmidt coordinates.
#[derive(Clone, Copy, Default)]
pub struct Rotation {
    u: f64,
    new_u: f64,
    kept: f64,
}

impl Rotation {
    #[inline(always)]
    pub fn apply(self, [x, y]: [f64; 2]) -> [f64; 2] {
        [self.new_u * x + self.kept * y, x - self.u * y]
    }

    /// The same for each column of two rows, over the shorter of them.
    #[inline(always)]
    pub fn apply_to_rows<I: Isa>(self, isa: I, first: &mut [Quad], second: &mut [Quad]) {
        let (minus_u, new_u, kept) =
            (isa.splat(-self.u), isa.splat(self.new_u), isa.splat(self.kept));
        for (a, b) in first.iter_mut().zip(second) {
            let (x, y) = (isa.load(*a), isa.load(*b));
            *a = isa.store(isa.add_product(isa.mul(new_u, x), kept, y));
            *b = isa.store(isa.add_product(x, minus_u, y));
        }
    }
}

impl<'s> Factor<'s> {
    pub fn scratch_size(n: usize) -> ScratchSize {
        matrix_size(n, n) + vector_size(n)
    }

    /// U starts as the identity.
    #[inline(always)]
    pub fn new(n: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        let stride = padded(n);
        Ok(Self { n, stride, u: scratch.take(n.saturating_mul(stride))?, d: scratch.take(stride)? })
    }

    #[inline(always)]
    pub fn reborrow(&mut self) -> Factor<'_> {
        Factor { n: self.n, stride: self.stride, u: self.u, d: self.d }
    }

    #[inline(always)]
    pub fn n(&self) -> usize {
        self.n
    }

    /// The length of a padded row.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.stride
    }

    /// All the padded rows of U.
    #[inline(always)]
    pub fn rows(&self) -> &[f64] {
        self.u
    }

    /// All the padded rows of U, and the padded D.
    #[inline(always)]
    pub fn parts_mut(&mut self) -> (&mut [f64], &mut [f64]) {
        (self.u, self.d)
    }

    /// What Lovász's test reads: d(k−1) and d(k), and u(k−1,k).
    #[inline(always)]
    pub fn neighbours(&self, k: usize) -> ([f64; 2], f64) {
        assert!(0 < k && k < self.n);
        // SAFETY: by the sizes that `new` gave U and D.
        unsafe {
            let d = [*self.d.get_unchecked(k - 1), *self.d.get_unchecked(k)];
            (d, *self.u.get_unchecked((k - 1) * self.stride + k))
        }
    }

    #[inline(always)]
    pub fn d(&self) -> &[f64] {
        &self.d[..self.n]
    }

    /// An entry above the diagonal.
    #[inline(always)]
    pub fn above(&self, row: usize, column: usize) -> f64 {
        self.u[row * self.stride + column]
    }

    /// Any entry.
    pub fn at(&self, row: usize, column: usize) -> f64 {
        if row == column { 1.0 } else { self.above(row, column) }
    }

    /// A whole padded row, with zero in place of the diagonal's one.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.u[row * self.stride..][..self.stride]
    }

    /// Takes U's strictly upper part and D from the given functions.
    pub fn fill(&mut self, u: impl Fn(usize, usize) -> f64, d: impl Fn(usize) -> f64) {
        for (i, row) in self.u.chunks_exact_mut(self.stride).enumerate() {
            (i + 1..self.n).for_each(|j| row[j] = u(i, j));
            self.d[i] = d(i);
        }
    }

    /// Subtracts `multiple` times vector i from vector j > i.
    #[cfg_attr(feature = "std", inline(always))]
    pub fn subtract(&mut self, j: usize, i: usize, multiple: f64) {
        assert!(i < j && j < self.n);
        let mut start = 0;
        // SAFETY: `new` gave U n rows of `stride` ≥ n entries.
        unsafe {
            while start < i * self.stride {
                *self.u.get_unchecked_mut(start + j) -= multiple * *self.u.get_unchecked(start + i);
                start += self.stride;
            }
            *self.u.get_unchecked_mut(start + j) -= multiple;
        }
    }

    /// The thesis's PERMUTE (Algorithm 3.1.2) and its Givens swap (section 2.2.2), joined with GAUSS.
    ///
    /// Subtracts `multiple` times vector k − 1 from vector k, swaps the two, and restores the
    /// triangle by a Givens rotation without square roots (Gentleman), which keeps R's diagonal
    /// positive.
    #[cfg_attr(feature = "std", inline(always))]
    pub fn exchange<I: Isa>(&mut self, isa: I, k: usize, multiple: f64) -> Rotation {
        let (n, stride) = (self.n, self.stride);
        assert!(0 < k && k < n);
        // SAFETY: `new` gave D at least n entries, and U n rows of `stride` ≥ n entries, a whole
        // number of quads. Bounds checks took a third of this function's time.
        unsafe {
            let (d, entries) = (self.d.as_mut_ptr().add(k - 1), self.u.as_mut_ptr());
            let (first, second) = (entries.add((k - 1) * stride), entries.add(k * stride));
            let u = *first.add(k) - multiple;
            let swapped = *d.add(1) + u * u * *d;
            let rotation = Rotation { u, new_u: *d * u / swapped, kept: *d.add(1) / swapped };
            (*d, *d.add(1)) = (swapped, rotation.kept * *d);

            // Rows 0 to k − 2 need their columns k − 1 and k changed, and the loop does two rows at a
            // time. If their number is odd it also changes row k − 1. That does no harm, because
            // those two entries are overwritten at the end.
            let mut pair = entries.add(k - 1);
            while pair < first {
                for pair in [pair, pair.add(stride)] {
                    (*pair, *pair.add(1)) = (*pair.add(1) - multiple * *pair, *pair);
                }
                pair = pair.wrapping_add(2 * stride);
            }

            let (minus_u, new_u, kept) =
                (isa.splat(-u), isa.splat(rotation.new_u), isa.splat(rotation.kept));
            let mut column = (k + 1) & !3;
            while column < stride {
                let (a, b) = (first.add(column).cast::<Quad>(), second.add(column).cast::<Quad>());
                let (x, y) = (isa.load(*a), isa.load(*b));
                *a = isa.store(isa.add_product(isa.mul(new_u, x), kept, y));
                *b = isa.store(isa.add_product(x, minus_u, y));
                column += 4;
            }
            *first.add(k - 1).cast::<[f64; 2]>() = [0.0, rotation.new_u];
            *second.add(k - 1).cast::<[f64; 2]>() = [0.0; 2];

            rotation
        }
    }

    /// Adds the equations row·z = value to the standard form with this `target`, by Gentleman's
    /// rotations without square roots, and returns the cost that they add at every z. Entries of D
    /// may be zero until enough rows have been added. The padded `rows` are used up. Several are
    /// taken at once so that U passes through the cache less often.
    #[inline(always)]
    pub fn add_observations<I: Isa, const ROWS: usize>(
        &mut self,
        isa: I,
        rows: &mut [f64],
        mut values: [f64; ROWS],
        target: &mut [f64],
    ) -> f64 {
        let (mut weights, stride) = ([1.0; ROWS], self.stride);
        let levels = self.u.chunks_exact_mut(stride).zip(&mut *self.d).zip(target);
        for (k, ((above, d), target)) in levels.enumerate() {
            let equations = rows.chunks_exact_mut(stride).zip(&mut values).zip(&mut weights);
            for ((row, value), weight) in equations {
                let entry = core::mem::take(&mut row[k]);
                let added = *weight * entry * entry;
                if added == 0.0 {
                    continue;
                }
                let (kept, gain) = (*d / (*d + added), *weight * entry / (*d + added));
                (*d, *weight) = (*d + added, *weight * kept);
                (*target, *value) = (kept * *target + gain * *value, *value - entry * *target);
                let (first, [kept, gain, entry]) =
                    ((k + 1) & !3, [isa.splat(kept), isa.splat(gain), isa.splat(-entry)]);
                for (u, x) in
                    quads_mut(&mut above[first..]).iter_mut().zip(quads_mut(&mut row[first..]))
                {
                    let (old_u, old_x) = (isa.load(*u), isa.load(*x));
                    *u = isa.store(isa.add_product(isa.mul(kept, old_u), gain, old_x));
                    *x = isa.store(isa.add_product(old_x, entry, old_u));
                }
            }
        }
        weights.iter().zip(values).map(|(weight, value)| weight * value * value).sum()
    }

    /// Overwrites `v` with U⁻¹v, within U's leading block of that size.
    pub fn solve(&self, v: &mut [f64]) {
        for i in (0..v.len()).rev() {
            v[i] -= self.row_product(i, v);
        }
    }

    /// Overwrites `v` with U⁻ᵀv, within U's leading block of that size. In the quadratic form, each
    /// entry loses what the entries before it predict.
    pub fn to_innovations(&self, v: &mut [f64]) {
        (0..v.len()).for_each(|k| self.add_row(k, -v[k], v));
    }

    /// Σ u(i,j)·v(j) over j > i.
    pub fn row_product(&self, i: usize, v: &[f64]) -> f64 {
        v.iter().zip(self.row(i)).skip(i + 1).map(|(v, u)| v * u).sum()
    }

    /// Adds `scale` times u(i,j) to v(j), for j > i.
    #[inline(always)]
    pub fn add_row(&self, i: usize, scale: f64, v: &mut [f64]) {
        v[i + 1..].iter_mut().zip(&self.row(i)[i + 1..]).for_each(|(v, u)| *v += scale * u);
    }

    /// Turns a quadratic form's estimates `z` into their bootstrapped integers. Returns the largest
    /// conditional residual.
    pub fn bootstrap(&self, z: &mut [f64]) -> f64 {
        let mut largest: f64 = 0.0;
        for k in 0..z.len() {
            let centre = z[k];
            z[k] = Halves::AwayFromZero.round(centre);
            self.add_row(k, z[k] - centre, z);
            largest = largest.max((z[k] - centre).abs());
        }
        largest
    }

    /// An entry of UᵀDU.
    pub fn gram(&self, i: usize, j: usize) -> f64 {
        (0..=i.min(j)).map(|k| self.at(k, i) * self.at(k, j) * self.d[k]).sum()
    }

    /// Writes row `i` of U⁻¹ to `row`, and returns entry (i, i) of (UᵀDU)⁻¹.
    pub fn inverse_row(&self, i: usize, row: &mut [f64]) -> f64 {
        row.fill(0.0);
        row[i] = 1.0;
        (i..row.len()).for_each(|j| self.add_row(j, -row[j], row));
        row.iter().zip(self.d()).map(|(v, d)| v * v / d).sum()
    }
}

impl Form {
    /// What a unit step costs at a level with this d.
    #[inline(always)]
    pub fn weight(self, d: f64) -> f64 {
        if self == Self::Standard { d } else { 1.0 / d }
    }

    /// The position of the unknown that a search over n unknowns fixes at `level`, and conversely.
    #[inline(always)]
    pub fn unknown_at_level(self, level: usize, n: usize) -> usize {
        if self == Self::Standard { n - 1 - level } else { level }
    }
}
