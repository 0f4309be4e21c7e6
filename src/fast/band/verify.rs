//! The objective of three points from the first factor, and W's condition number, one in each lane.

use super::factor::FirstFactor;
use crate::linalg::isa::Quad;
use crate::linalg::pile::Pile;
use crate::linalg::scalar::sqrt;
use crate::linalg::wide::{MOST_LANES, Wide, unroll};

pub const POINTS_AT_ONCE: usize = 3;

/// Returns rᵀW⁻¹r for the residual r of each padded point, and then the condition number of W scaled
/// to a unit diagonal. That is estimated as in LINPACK, by a residual of standard deviations whose signs
/// are picked for growth.
#[inline(always)]
pub fn sq_norms<W: Wide>(
    wide: W,
    factor: &FirstFactor<W>,
    estimates: &[f64],
    points: [&[f64]; POINTS_AT_ONCE],
    solved: &mut Pile<Quad>,
) -> Quad {
    let quads = wide.quads();
    substitute::<W, true>(
        wide,
        factor,
        0,
        solved,
        #[inline(always)]
        |first| {
            let mut entries = [quads.zero(); MOST_LANES];
            unroll!(lane in 0..POINTS_AT_ONCE => {
                entries[lane] = quads.sub(quads.load(&estimates[first..]), quads.load(&points[lane][first..]));
            });
            quads.transpose(&mut entries);
            entries
        },
    )
}

/// Returns rᵀW⁻¹r for four r, whose entries before position `from` are zero. `four_from` gives their
/// next four entries. `solved` becomes D⁻¹U⁻ᵀr, from that position on.
#[inline(always)]
pub fn substitute<W: Wide, const PROBES_CONDITION: bool>(
    wide: W,
    factor: &FirstFactor<W>,
    from: usize,
    solved: &mut Pile<Quad>,
    four_from: impl Fn(usize) -> [<W::Quads as Wide>::Vector; MOST_LANES],
) -> Quad {
    let quads = wide.quads();
    let (last_lane, mut sums) = (quads.load(&[0.0, 0.0, 0.0, 1.0]), quads.zero());
    solved.truncate(0);
    for first in (from..factor.n()).step_by(4) {
        let (mut entries, mut own) = (four_from(first), [[0.0; 4]; 4]);
        for (solved, slopes) in solved.iter().zip(factor.columns(from, first)) {
            let solved = quads.load(solved);
            unroll!(r in 0..4 => { entries[r] = quads.sub_product(entries[r], quads.splat(slopes[r]), solved); });
        }
        let (weights, variances) = (&factor.weights[first..][..4], &factor.variances[first..][..4]);
        unroll!(r in 0..4 => {
            let mut innovation = entries[r];
            if PROBES_CONDITION {
                let deviation = quads.mul(last_lane, quads.splat(sqrt(variances[r])));
                innovation = quads.add(innovation, quads.times_sign(deviation, innovation));
            }
            let (solved, slopes) = (quads.mul(innovation, quads.splat(weights[r])), &factor.row(first + r)[first..][..4]);
            sums = quads.add_product(sums, innovation, solved);
            own[r].copy_from_slice(W::Quads::lanes(&solved));
            for later in r + 1..4 {
                entries[later] = quads.sub_product(entries[later], quads.splat(slopes[later]), solved);
            }
        });
        solved.push_all(own);
    }
    core::array::from_fn(|lane| W::Quads::lanes(&sums)[lane])
}
