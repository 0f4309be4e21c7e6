//! Charges the default strategy's reductions and orderings to the node limit, so that one setting
//! bounds a call.

use crate::engine::Call;
use crate::reduce::basis::Basis;

/// The swaps that are not charged, in a call on up to 100 unknowns. GNSS epochs need a few hundred.
const FREE_SWAPS: u64 = 20_000;

/// Up to this many unknowns, a box's preparations take milliseconds and are free.
const FREE_UNKNOWNS: u64 = 256;

/// The nodes that a preparation of O(n³) steps counts for, such as the ordering of a box's columns.
pub fn cubic_fee(n: usize) -> u64 {
    (n as u64).pow(3).saturating_sub(FREE_UNKNOWNS.pow(3)) / 128
}

/// Whether the `fee` would leave at least as many nodes for a search.
pub fn can_pay(call: &Call, fee: u64) -> bool {
    call.nodes_left() >= 2 * fee
}

/// Charges the `fee` if the call can pay it, and returns whether it did.
pub fn pay(call: &mut Call, fee: u64) -> bool {
    let is_paid = can_pay(call, fee);
    call.charge(if is_paid { fee } else { 0 });
    is_paid
}

/// Limits a basis's swaps while it runs. Each swap beyond the free ones costs one node.
#[must_use]
pub struct SwapMeter {
    /// The basis's count of swaps from which they are charged.
    charged_from: u64,
}

impl SwapMeter {
    /// For the reductions that size-reduce. Each of their swaps can cost O(n²), so a large problem
    /// gets fewer free ones.
    pub fn start(call: &Call, basis: &mut Basis) -> Self {
        let n = basis.n().max(100) as u64;
        Self::with_free(FREE_SWAPS * 100 * 100 / (n * n), call, basis)
    }

    /// For the sweeps, whose swaps cost O(n). The free ones take about as long as a few
    /// factorizations, and are more than a network of baselines needs.
    pub fn for_sweeps(call: &Call, basis: &mut Basis) -> Self {
        Self::with_free(FREE_SWAPS + (basis.n() as u64).pow(2) / 4, call, basis)
    }

    fn with_free(free: u64, call: &Call, basis: &mut Basis) -> Self {
        // The report has the swaps of the call's earlier bases, and not yet those of this one.
        let charged_from = free.saturating_sub(call.report.swaps).max(basis.swaps);
        basis.swap_limit = charged_from.saturating_add(call.nodes_left());
        Self { charged_from }
    }

    /// Returns whether the reduction was allowed to finish.
    pub fn stop(self, call: &mut Call, basis: &mut Basis) -> bool {
        call.charge(basis.swaps.saturating_sub(self.charged_from));
        basis.swaps < core::mem::replace(&mut basis.swap_limit, u64::MAX)
            && !call.pulse.is_stopped()
    }
}
