//! Tree sizes and distances by the Gaussian heuristic: a region holds about as many lattice points
//! as lattice cells fit into it. The levels' weights come root first.

use crate::linalg::scalar::sqrt;
use core::f64::consts::{E, TAU};

/// The number of nodes within `sq_radius`. If the tree only widens from some level down, those
/// levels are not counted, because the first path into them reaches a point and shrinks the radius.
#[inline(always)]
pub fn expected_nodes(weights: impl Iterator<Item = f64>, sq_radius: f64) -> f64 {
    let (mut width, mut total, mut down_to_last_narrowing, mut dimension) = (1.0, 0.0, 0.0, 1.0);
    for weight in weights {
        // The unit balls of dimensions k and k − 1 have a volume ratio near √(2π / (k + ½)).
        let growth = sqrt(TAU * sq_radius / (weight * (dimension + 0.5)));
        width *= growth;
        total += width;
        down_to_last_narrowing = if growth < 1.0 { total } else { down_to_last_narrowing };
        dimension += 1.0;
    }
    down_to_last_narrowing
}

/// The squared radius of the ball that holds one point, on average.
#[inline(always)]
pub fn typical_sq_distance(weights: impl Iterator<Item = f64>) -> f64 {
    // A double's bits are nearly its logarithm, so their mean is within 6% of the geometric mean.
    let (n, bits) =
        weights.fold((0, 0), |(n, bits), weight| (n + 1, bits + (weight.to_bits() >> 32)));
    f64::from_bits((bits / n.max(1)) << 32) * (n + 5) as f64 / (TAU * E)
}

/// The nodes that a walk is likely to visit if its radius is `sq_radius` now. A radius far above the
/// typical distance will soon shrink.
#[inline(always)]
pub fn expected_nodes_from(weights: impl Iterator<Item = f64> + Clone, sq_radius: f64) -> f64 {
    expected_nodes(weights.clone(), sq_radius.min(1.1 * typical_sq_distance(weights)))
}
