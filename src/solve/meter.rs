//! Charges the default strategy's reduction to the node limit, so that one setting bounds a call.

use crate::engine::Call;
use crate::reduce::basis::Basis;

/// The swaps that a call gets for nothing. They take no longer than a few factorizations, and are
/// several times what GNSS epochs and networks need.
fn free_swaps(n: usize) -> u64 {
    20_000 + (n as u64).pow(2) / 4
}

/// Limits a basis's swaps while it runs. Each swap beyond the free ones costs one node.
#[must_use]
pub struct SwapMeter {
    /// The basis's count of swaps from which they are charged.
    charged_from: u64,
}

impl SwapMeter {
    pub fn start(call: &Call, basis: &mut Basis) -> Self {
        // The report has the swaps of the call's earlier bases, and not yet those of this one.
        let charged_from = free_swaps(basis.n()).saturating_sub(call.report.swaps).max(basis.swaps);
        basis.swap_limit = charged_from.saturating_add(call.nodes_left());
        Self { charged_from }
    }

    /// Returns whether the reduction was allowed to finish.
    pub fn stop(self, call: &mut Call, basis: &mut Basis) -> bool {
        call.report.nodes += basis.swaps.saturating_sub(self.charged_from).min(call.nodes_left());
        basis.swaps < core::mem::replace(&mut basis.swap_limit, u64::MAX)
    }
}
