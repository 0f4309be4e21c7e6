//! A problem in triangular form, and the two integer transformations that reduce it.

use super::unimodular::Unimodular;
use crate::error::{Error, Result};
use crate::linalg::factor::{Factor, Form};
use crate::linalg::isa::{Cpu, Isa};
use crate::linalg::kernels::{add_scaled, column_pair, quads_mut};
use crate::linalg::scalar::Halves;
use crate::linalg::scratch::{Scratch, Words, vector_words};

/// A swap must gain more than rounding can, or two columns could swap for ever.
const LEAST_GAIN: f64 = 1.0 - 8.0 * f64::EPSILON;

/// The unknowns x = `origin` + `back`·z, with the objective in z given by `factor` and `target`.
pub struct Basis<'s> {
    pub cpu: Cpu,
    pub form: Form,
    pub factor: Factor<'s>,
    /// Quadratic form: ẑ. Standard form: ȳ(k) / r(k,k).
    pub target: &'s mut [f64],
    /// An integer point near the solution, removed first so that large x lose no digits. Padded.
    pub origin: &'s mut [f64],
    /// Z⁻ᵀ in the quadratic form, Z in the standard form.
    pub back: Unimodular<'s>,
    /// The inverse transpose of `back`. Solving does not need it.
    pub forth: Option<Unimodular<'s>>,
    pub swaps: u64,
}

impl<'s> Basis<'s> {
    pub fn words(n: usize, with_forth: bool) -> Words {
        Factor::words(n)
            + 2 * vector_words(n)
            + (1 + Words::from(with_forth)) * Unimodular::words(n)
    }

    /// All zero: the caller fills the factor and the target, and calls `start_from`.
    #[inline(always)]
    pub fn new(
        cpu: Cpu,
        form: Form,
        n: usize,
        with_forth: bool,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        Ok(Self {
            cpu,
            form,
            factor: Factor::new(n, scratch)?,
            target: scratch.take(n)?,
            origin: scratch.take_padded(n)?,
            back: Unimodular::new(n, scratch)?,
            forth: if with_forth { Some(Unimodular::new(n, scratch)?) } else { None },
            swaps: 0,
        })
    }

    #[inline(always)]
    pub fn n(&self) -> usize {
        self.factor.n
    }

    /// Starts the transformation, so far zero, as the permutation with `unknown(k)` at position k.
    #[inline(always)]
    pub fn start_from(&mut self, unknown: impl Fn(usize) -> usize) {
        self.back.permute(&unknown);
        self.forth.iter_mut().for_each(|forth| forth.permute(&unknown));
    }

    pub fn clear_transformation(&mut self) {
        self.back.clear();
        self.forth.iter_mut().for_each(Unimodular::clear);
    }

    /// An entry of the inverse transpose of `back`, or NaN where that is not kept.
    pub fn forth_at(&self, row: usize, column: usize) -> f64 {
        self.forth.as_ref().map_or(f64::NAN, |forth| forth.column(column)[row])
    }

    /// Whether the transformation is still exact. Reductions stop when it is not.
    #[inline(always)]
    pub fn is_exact(&self) -> bool {
        self.back.exact && self.forth.as_ref().is_none_or(|forth| forth.exact)
    }

    pub fn check_exact(&self) -> Result<()> {
        if self.is_exact() { Ok(()) } else { Err(Error::NotRepresentable) }
    }

    /// Subtracts an integer multiple of basis vector i from vector j > i. D does not change.
    #[inline(always)]
    pub fn subtract<I: Isa>(&mut self, isa: I, j: usize, i: usize, multiple: f64) {
        let (column, source) = column_pair(self.factor.u, self.factor.stride, j, i);
        add_scaled(isa, column, -multiple, &source[..(i + 4) & !3]);
        self.record_subtraction(isa, j, i, multiple);
    }

    #[inline(always)]
    fn record_subtraction<I: Isa>(&mut self, isa: I, j: usize, i: usize, multiple: f64) {
        let (target, source, multiple) = match self.form {
            Form::Standard => (j, i, -multiple),
            Form::Quadratic => {
                self.target[j] -= multiple * self.target[i];
                (i, j, multiple)
            }
        };
        self.back.add(isa, target, source, multiple);
        if let Some(forth) = &mut self.forth {
            forth.add(isa, source, target, -multiple);
        }
    }

    /// The integer Gauss transformation: afterwards |u(i,j)| ≤ ½.
    #[inline(always)]
    pub fn gauss<I: Isa>(&mut self, isa: I, i: usize, j: usize, halves: Halves) {
        let u = self.factor.at(i, j);
        if u.abs() >= 0.5 {
            self.subtract(isa, j, i, halves.round(u));
        }
    }

    /// Afterwards no entry of column j above the diagonal exceeds ½.
    #[inline(always)]
    pub fn size_reduce<I: Isa>(&mut self, isa: I, j: usize, halves: Halves) {
        for i in (0..j).rev() {
            self.gauss(isa, i, j, halves);
        }
    }

    /// What d(k−1) would become if vectors k − 1 and k swapped while u(k−1,k) was `u`.
    #[inline(always)]
    pub fn swapped_d(&self, k: usize, u: f64) -> f64 {
        self.factor.d[k] + u * u * self.factor.d[k - 1]
    }

    /// Lovász's test: whether a Gauss transformation and a swap of vectors k − 1 and k would take
    /// d(k−1) below `delta` times its value.
    #[inline(always)]
    pub fn swap_pays<I: Isa>(&self, isa: I, k: usize, delta: f64) -> bool {
        let u = self.factor.at(k - 1, k);
        self.swapped_d(k, u - isa.round(u)) < delta * LEAST_GAIN * self.factor.d[k - 1]
    }

    /// Swaps vectors k − 1 and k.
    #[inline(always)]
    pub fn swap<I: Isa>(&mut self, isa: I, k: usize) {
        self.exchange(isa, k, 0.0);
    }

    /// Subtracts `multiple` times vector k − 1 from vector k and swaps the two, in one pass.
    #[inline(always)]
    pub fn subtract_and_swap<I: Isa>(&mut self, isa: I, k: usize, multiple: f64) {
        self.record_subtraction(isa, k, k - 1, multiple);
        self.exchange(isa, k, multiple);
    }

    /// Restores the triangle by a Givens rotation without square roots (Gentleman), which keeps
    /// R's diagonal positive.
    #[inline(always)]
    fn exchange<I: Isa>(&mut self, isa: I, k: usize, multiple: f64) {
        let u = self.factor.at(k - 1, k) - multiple;
        let swapped = self.swapped_d(k, u);
        let Factor { stride, u: ref mut entries, ref mut d, .. } = self.factor;
        let (kept, new_u) = (d[k] / swapped, d[k - 1] * u / swapped);
        (d[k - 1], d[k]) = (swapped, kept * d[k - 1]);
        let rotate = |pair: &mut [f64]| {
            (pair[0], pair[1]) = (new_u * pair[0] + kept * pair[1], pair[0] - u * pair[1]);
        };

        let (first, rest) = entries[(k - 1) * stride..].split_at_mut(stride);
        let (second, mut later) = rest.split_at_mut(stride);
        let minus_multiple = isa.splat(-multiple);
        for (a, b) in quads_mut(&mut first[..(k + 2) & !3]).iter_mut().zip(quads_mut(second)) {
            (*a, *b) = (isa.store(isa.add_product(isa.load(*b), minus_multiple, isa.load(*a))), *a);
        }
        first[k - 1..=k].copy_from_slice(&[1.0, 0.0]);
        second[k - 1..=k].copy_from_slice(&[new_u, 1.0]);
        while let Some((column, rest)) = later.split_at_mut_checked(stride) {
            rotate(&mut column[k - 1..=k]);
            later = rest;
        }

        match self.form {
            Form::Standard => rotate(&mut self.target[k - 1..=k]),
            Form::Quadratic => self.target.swap(k - 1, k),
        }
        self.back.swap(k - 1, k);
        self.forth.iter_mut().for_each(|forth| forth.swap(k - 1, k));
        self.swaps += 1;
    }

    /// Writes the unknowns x of the integer point `z(k)` to the padded vector `x`.
    #[inline(always)]
    pub fn map_back<I: Isa>(&self, isa: I, z: impl Fn(usize) -> f64, x: &mut [f64]) -> Result<()> {
        x.copy_from_slice(self.origin);
        self.back.add_product(isa, x, z)
    }
}
