//! The default solver's reduction: LLL in the odd–even order of Villard's parallel algorithm.
//!
//! A sweep tests every other pair and only then makes the swaps that pay. The tests need no
//! branches and the swaps are independent, so the processor overlaps them. U also grows far less
//! than in the sequential order, so it is size-reduced only when it has grown.

use super::basis::{Basis, exchange, swap_pays};
use super::journal::Journal;
use super::lll::{SWEEPS_BETWEEN_CHECKS, TOLERATED_GROWTH, size_reduce};
use super::window;
use crate::error::Result;
use crate::linalg::factor::{Factor, Form};
use crate::linalg::isa::{Isa, Portable, dispatch};
use crate::linalg::kernels::max_abs;
use crate::linalg::scalar::round;
use crate::linalg::scratch::Scratch;

/// Why a run of sweeps ended.
#[derive(PartialEq)]
enum Stop {
    Reduced,
    TimeToCheckGrowth,
    /// The journal cannot take the exchange of vectors k − 1 and k.
    Unrecordable {
        k: usize,
    },
}

/// Afterwards no swap pays. The exchanges may still be in the journal.
pub fn sweep(basis: &mut Basis, delta: f64, mut scratch: Scratch) -> Result<()> {
    if window::applies(basis.n()) && scratch.holds(window::scratch_size(basis.n())) {
        return sweep_by_windows(basis, delta, scratch);
    }
    let pairs = scratch.take(basis.n() / 2 + 1)?;
    while basis.may_swap() {
        let Basis { cpu, form, factor, target, journal, .. } = basis;
        let noted = journal.len();
        let stop = dispatch!(*cpu, |isa| {
            // Local copies, which the compiler keeps in registers.
            let (mut factor, mut notes) = (factor.reborrow(), core::mem::take(journal));
            let stop = some_sweeps(isa, *form, &mut factor, target, &mut notes, delta, pairs);
            *journal = notes;
            stop
        });
        basis.swaps += (basis.journal.len() - noted) as u64;
        basis.pulse.work((basis.journal.len() - noted + basis.n()) * basis.n());
        if stop == Stop::Reduced {
            return Ok(());
        }
        if let Stop::Unrecordable { k } = stop {
            basis.apply_journal();
            basis.subtract_and_swap(Portable, k, round(basis.factor.above(k - 1, k)));
        }
        let largest = dispatch!(basis.cpu, |_isa| max_abs(basis.factor.rows()));
        check_growth(basis, largest);
    }
    basis.check_exact()
}

fn sweep_by_windows(basis: &mut Basis, delta: f64, mut scratch: Scratch) -> Result<()> {
    // Every pair of neighbours is within a window of one of the two kinds of pass.
    let (mut idle_passes, mut shifted) = (0, false);
    while idle_passes < 2 {
        let largest = window::visit_all(basis, delta, shifted, scratch.nested())?;
        check_growth(basis, largest);
        (idle_passes, shifted) = (if largest == 0.0 { idle_passes + 1 } else { 0 }, !shifted);
    }
    basis.check_exact()
}

fn check_growth(basis: &mut Basis, largest: f64) {
    if largest > TOLERATED_GROWTH {
        basis.apply_journal();
        size_reduce(basis);
    }
}

/// `pairs` is work space for more than n/2 indices.
#[inline(always)]
fn some_sweeps<I: Isa>(
    isa: I,
    form: Form,
    factor: &mut Factor,
    target: &mut [f64],
    journal: &mut Journal,
    delta: f64,
    pairs: &mut [usize],
) -> Stop {
    let n = factor.n();
    for round in 0..SWEEPS_BETWEEN_CHECKS {
        let (mut k, mut chosen) = (1 + round % 2, 0);
        while k < n {
            let (d, u) = factor.neighbours(k);
            pairs[chosen] = k;
            chosen += usize::from(swap_pays(isa, d, u, delta));
            k += 2;
        }
        // The previous sweep left the pairs of the other parity reduced. If this one changes
        // nothing, all pairs are.
        if chosen == 0 && round > 0 {
            return Stop::Reduced;
        }
        for &k in &pairs[..chosen] {
            let (_, u) = factor.neighbours(k);
            if !journal.push(k, isa.round(u)) {
                return Stop::Unrecordable { k };
            }
            exchange(isa, form, factor, target, k, isa.round(u));
        }
    }
    Stop::TimeToCheckGrowth
}
