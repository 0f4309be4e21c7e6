//! A problem in triangular form, and the two integer transformations that reduce it.

use super::journal::Journal;
use super::unimodular::Unimodular;
use crate::error::{Error, Result};
use crate::linalg::factor::{Factor, Form};
use crate::linalg::isa::{Cpu, Isa, dispatch};
use crate::linalg::scalar::Halves;
use crate::linalg::scratch::{Scratch, Words, vector_words};

/// A swap must gain more than rounding can, or two columns could swap for ever.
const LEAST_GAIN: f64 = 1.0 - 8.0 * f64::EPSILON;

/// Lovász's test: whether a Gauss transformation and a swap of two neighbours, with `u` between
/// them, would take the first one's d below `delta` times its value.
#[inline(always)]
pub fn swap_pays<I: Isa>(isa: I, d: [f64; 2], u: f64, delta: f64) -> bool {
    let u = u - isa.round(u);
    d[1] + u * u * d[0] < delta * LEAST_GAIN * d[0]
}

/// [`Factor::exchange`], and the same change of basis for the target.
#[inline(always)]
pub fn exchange<I: Isa>(
    isa: I,
    form: Form,
    factor: &mut Factor,
    target: &mut [f64],
    k: usize,
    multiple: f64,
) {
    let rotation = factor.exchange(isa, k, multiple);
    let pair = &mut target[..factor.n][k - 1..k + 1];
    [pair[0], pair[1]] = match form {
        Form::Standard => rotation.apply([pair[0], pair[1]]),
        Form::Quadratic => [pair[1] - multiple * pair[0], pair[0]],
    };
}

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
    /// Steps that the factor and the target have taken and `back` and `forth` have not. It has no
    /// room unless the solver gives it some.
    pub journal: Journal<'s>,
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
            journal: Journal::default(),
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
        self.journal.clear();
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
        self.factor.subtract(j, i, multiple);
        if self.form == Form::Quadratic {
            self.target[j] -= multiple * self.target[i];
        }
        self.record_subtraction(isa, j, i, multiple);
    }

    #[inline(always)]
    fn record_subtraction<I: Isa>(&mut self, isa: I, j: usize, i: usize, multiple: f64) {
        debug_assert!(self.journal.is_empty());
        let (target, source, multiple) = match self.form {
            Form::Standard => (j, i, -multiple),
            Form::Quadratic => (i, j, multiple),
        };
        self.back.add(isa, target, source, multiple);
        if let Some(forth) = &mut self.forth {
            forth.add(isa, source, target, -multiple);
        }
    }

    /// The integer Gauss transformation: afterwards |u(i,j)| ≤ ½.
    #[cfg_attr(feature = "std", inline(always))]
    pub fn gauss<I: Isa>(&mut self, isa: I, i: usize, j: usize, halves: Halves) {
        let u = self.factor.above(i, j);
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

    /// [`swap_pays`] for vectors k − 1 and k.
    #[inline(always)]
    pub fn swap_pays<I: Isa>(&self, isa: I, k: usize, delta: f64) -> bool {
        swap_pays(isa, [self.factor.d[k - 1], self.factor.d[k]], self.factor.above(k - 1, k), delta)
    }

    /// Swaps vectors k − 1 and k.
    #[cfg_attr(feature = "std", inline(always))]
    pub fn swap<I: Isa>(&mut self, isa: I, k: usize) {
        self.exchange(isa, k, 0.0);
        self.record_swap(k);
    }

    /// Subtracts `multiple` times vector k − 1 from vector k and swaps the two, in one pass.
    #[inline(always)]
    pub fn subtract_and_swap<I: Isa>(&mut self, isa: I, k: usize, multiple: f64) {
        self.exchange(isa, k, multiple);
        self.record_subtraction(isa, k, k - 1, multiple);
        self.record_swap(k);
    }

    /// Brings the transformation up to date. Every reduction but the sweeps needs that.
    pub fn apply_journal(&mut self) {
        let mut journal = core::mem::take(&mut self.journal);
        dispatch!(self.cpu, |isa| for (k, multiple) in journal.entries() {
            self.record_subtraction(isa, k, k - 1, multiple);
            self.record_swap(k);
        });
        journal.clear();
        self.journal = journal;
    }

    #[inline(always)]
    fn exchange<I: Isa>(&mut self, isa: I, k: usize, multiple: f64) {
        exchange(isa, self.form, &mut self.factor, self.target, k, multiple);
        self.swaps += 1;
    }

    #[inline(always)]
    fn record_swap(&mut self, k: usize) {
        debug_assert!(self.journal.is_empty());
        self.back.swap(k - 1, k);
        self.forth.iter_mut().for_each(|forth| forth.swap(k - 1, k));
    }

    /// Writes the unknowns x of the integer point `z(k)` to the padded vector `x`. The journal must
    /// have been undone on the point.
    #[inline(always)]
    pub fn map_back<I: Isa>(&self, isa: I, z: impl Fn(usize) -> f64, x: &mut [f64]) -> Result<()> {
        x.copy_from_slice(self.origin);
        self.back.add_product(isa, x, z)
    }
}
