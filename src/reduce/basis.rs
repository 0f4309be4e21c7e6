//! A problem in triangular form, and the two integer transformations that reduce it.

use super::journal::Journal;
use super::unimodular::Unimodular;
use crate::error::{Error, Result};
use crate::linalg::factor::{Factor, Form, Rotation};
use crate::linalg::isa::{Cpu, Isa, dispatch};
use crate::linalg::scalar::{Halves, square};
use crate::linalg::scratch::{Scratch, ScratchSize, vector_size};
use crate::progress::Pulse;
use core::ops::Range;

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
) -> Rotation {
    let rotation = factor.exchange(isa, k, multiple);
    let pair = &mut target[..factor.n()][k - 1..k + 1];
    [pair[0], pair[1]] = match form {
        Form::Standard => rotation.apply([pair[0], pair[1]]),
        Form::Quadratic => [pair[1] - multiple * pair[0], pair[0]],
    };
    rotation
}

/// The unknowns x = `origin` + `z_to_x`·z, with the objective in z given by `factor` and `target`.
pub struct Basis<'s> {
    pub cpu: Cpu,
    pub form: Form,
    pub factor: Factor<'s>,
    /// Quadratic form: ẑ. Standard form: ȳ(k) / r(k,k).
    pub target: &'s mut [f64],
    /// An integer point near the solution, removed first so that large x lose no digits. Padded.
    pub origin: &'s mut [f64],
    /// Z⁻ᵀ in the quadratic form, Z in the standard form.
    pub z_to_x: Unimodular<'s>,
    /// The inverse transpose of `z_to_x`. Solving does not need it.
    pub x_to_z: Option<Unimodular<'s>>,
    /// Exchanges that have been applied to the factor and the target, but not yet to the two
    /// matrices above. An exchange is a Gauss transformation of two neighbours followed by their
    /// swap. The journal's capacity is zero except in the solve calls.
    pub journal: Journal<'s>,
    pub swaps: u64,
    /// The reductions stop once `swaps` reaches this.
    pub swap_limit: u64,
    pub pulse: Pulse<'s>,
}

impl<'s> Basis<'s> {
    pub fn scratch_size(n: usize, with_x_to_z: bool) -> ScratchSize {
        Factor::scratch_size(n)
            + 2 * vector_size(n)
            + (1 + ScratchSize::from(with_x_to_z)) * Unimodular::scratch_size(n)
    }

    /// All zero: the caller fills the factor and the target, and calls `start_from`.
    #[inline(always)]
    pub fn new(
        cpu: Cpu,
        form: Form,
        n: usize,
        with_x_to_z: bool,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        let z_to_x = Unimodular::new(n, scratch)?;
        let x_to_z = if with_x_to_z { Some(Unimodular::new(n, scratch)?) } else { None };
        Ok(Self { x_to_z, ..Self::with_transformation(cpu, form, n, z_to_x, scratch)? })
    }

    pub fn permuted_scratch_size(n: usize) -> ScratchSize {
        Factor::scratch_size(n) + 2 * vector_size(n) + Unimodular::permutation_scratch_size(n)
    }

    /// As `new`, for a standard form whose columns will be swapped but never combined.
    #[inline(always)]
    pub fn permuted(cpu: Cpu, n: usize, scratch: &mut Scratch<'s>) -> Result<Self> {
        let z_to_x = Unimodular::permutation(n, scratch)?;
        Self::with_transformation(cpu, Form::Standard, n, z_to_x, scratch)
    }

    #[inline(always)]
    fn with_transformation(
        cpu: Cpu,
        form: Form,
        n: usize,
        z_to_x: Unimodular<'s>,
        scratch: &mut Scratch<'s>,
    ) -> Result<Self> {
        Ok(Self {
            cpu,
            form,
            factor: Factor::new(n, scratch)?,
            target: scratch.take(n)?,
            origin: scratch.take_padded(n)?,
            z_to_x,
            x_to_z: None,
            journal: Journal::default(),
            swaps: 0,
            swap_limit: u64::MAX,
            pulse: scratch.pulse,
        })
    }

    /// A shorter borrow of the basis. The journal must be empty, and the borrower must not change
    /// the transformation, because its exactness flags are copies.
    pub fn reborrow(&mut self) -> Basis<'_> {
        Basis {
            factor: self.factor.reborrow(),
            target: self.target,
            origin: self.origin,
            z_to_x: self.z_to_x.reborrow(),
            x_to_z: None,
            journal: Journal::default(),
            ..*self
        }
    }

    #[inline(always)]
    pub fn n(&self) -> usize {
        self.factor.n()
    }

    /// Sets the transformation, which must be all zero, to the permutation that has `unknown(k)` at
    /// position k.
    #[inline(always)]
    pub fn start_from(&mut self, unknown: impl Fn(usize) -> usize) {
        self.z_to_x.permute(&unknown);
        self.x_to_z.iter_mut().for_each(|x_to_z| x_to_z.permute(&unknown));
    }

    pub fn clear_transformation(&mut self) {
        self.journal.clear();
        self.z_to_x.clear();
        self.x_to_z.iter_mut().for_each(Unimodular::clear);
    }

    /// The caller's index of the unknown at position k, while the basis has only been permuted.
    pub fn unknown_at(&self, k: usize) -> usize {
        self.z_to_x.unit_row(k)
    }

    /// An entry of the inverse transpose of `z_to_x`, or NaN where that is not kept.
    pub fn x_to_z_at(&self, row: usize, column: usize) -> f64 {
        self.x_to_z.as_ref().map_or(f64::NAN, |x_to_z| x_to_z.column(column)[row])
    }

    /// What a unit step costs at each level of a search, root first.
    #[inline(always)]
    pub fn weights(&self) -> impl Iterator<Item = f64> + Clone {
        let (form, d) = (self.form, self.factor.d());
        (0..d.len()).map(move |level| form.weight(d[form.unknown_at_level(level, d.len())]))
    }

    /// No two integer points are closer than this, in squared distance.
    #[inline(always)]
    pub fn resolution(&self) -> f64 {
        self.resolution_of(0..self.n())
    }

    /// The same for points that differ only in these `columns`.
    #[inline(always)]
    pub fn resolution_of(&self, columns: Range<usize>) -> f64 {
        let d = self.factor.d()[columns].iter();
        match self.form {
            Form::Standard => d.fold(f64::INFINITY, |least, &d| if d < least { d } else { least }),
            Form::Quadratic => 1.0 / d.fold(0.0, |most, &d| if d > most { d } else { most }),
        }
    }

    /// The cost of z = 0 in a search over these `columns` alone.
    pub fn cost_of_origin(&self, columns: Range<usize>, mut scratch: Scratch) -> Result<f64> {
        let residuals = scratch.take_copy(&self.target[..columns.end])?;
        if self.form == Form::Quadratic {
            columns.clone().for_each(|k| self.factor.add_row(k, -residuals[k], residuals));
        }
        Ok(columns.map(|k| self.form.weight(self.factor.d()[k]) * square(residuals[k])).sum())
    }

    /// Whether the transformation is still exact. Reductions stop when it is not.
    #[inline(always)]
    pub fn is_exact(&self) -> bool {
        self.z_to_x.exact && self.x_to_z.as_ref().is_none_or(|x_to_z| x_to_z.exact)
    }

    /// Whether a reduction may take another step. Each call reports one swap's work to the pulse.
    #[inline(always)]
    pub fn may_swap(&self) -> bool {
        self.is_exact() && self.swaps < self.swap_limit && !self.pulse.work(20 + 2 * self.n())
    }

    pub fn check_exact(&self) -> Result<()> {
        if self.is_exact() { Ok(()) } else { Err(Error::NotRepresentable) }
    }

    /// Subtracts an integer multiple of basis vector i from vector j > i. D does not change.
    #[inline(always)]
    pub fn subtract<I: Isa>(&mut self, isa: I, j: usize, i: usize, multiple: f64) {
        self.pulse.work(self.n());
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
        self.z_to_x.add(isa, target, source, multiple);
        if let Some(x_to_z) = &mut self.x_to_z {
            x_to_z.add(isa, source, target, -multiple);
        }
    }

    /// The integer Gauss transformation (the thesis's Algorithm 3.1.1): afterwards |u(i,j)| ≤ ½.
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
        self.factor.d()[k] + u * u * self.factor.d()[k - 1]
    }

    /// [`swap_pays`] for vectors k − 1 and k.
    #[inline(always)]
    pub fn swap_pays<I: Isa>(&self, isa: I, k: usize, delta: f64) -> bool {
        let (d, u) = self.factor.neighbours(k);
        swap_pays(isa, d, u, delta)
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

    /// Records an exchange that the factor and the target have had: in the journal if there is room,
    /// and otherwise in the transformation.
    #[inline(always)]
    pub fn record_exchange<I: Isa>(&mut self, isa: I, k: usize, multiple: f64) {
        self.swaps += 1;
        if !self.journal.push(k, multiple) {
            self.apply_journal();
            self.record_subtraction(isa, k, k - 1, multiple);
            self.record_swap(k);
        }
    }

    /// Applies the journal to the transformation and empties it. Only the odd–even sweeps may start
    /// with a journal that is not empty.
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
        self.z_to_x.swap(k - 1, k);
        self.x_to_z.iter_mut().for_each(|x_to_z| x_to_z.swap(k - 1, k));
    }

    /// Writes the unknowns x of the integer point `z(k)` to the padded vector `x`. The journal must
    /// have been undone on the point.
    #[inline(always)]
    pub fn map_back<I: Isa>(&self, isa: I, z: impl Fn(usize) -> f64, x: &mut [f64]) -> Result<()> {
        x.copy_from_slice(self.origin);
        self.z_to_x.add_product(isa, x, z)
    }
}
