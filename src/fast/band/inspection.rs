//! What the decision to fix an epoch takes from a solve: the reduced D, and W's inverse.

use super::factor::FirstFactor;
use super::history::History;
use super::layout::Band;
use super::order::{LARGEST, Order};
use super::reduction::reduce;
use super::rounds::Goal;
use super::verify::substitute;
use crate::engine::Call;
use crate::linalg::cholesky::{Inverse, PLAIN_FACTOR_ERROR};
use crate::linalg::isa::Quad;
use crate::linalg::pile::Pile;
use crate::linalg::scalar::square;
use crate::linalg::scratch::Scratch;
use crate::linalg::wide::{MOST_LANES, Wide, stage, unroll};
use crate::problem::points::{Inspector, Points, Shape};

/// `solved` holds D⁻¹U⁻ᵀr for the residuals r of the two best points, in its first two lanes.
/// `expected_error` is the factor's relative error.
/// Returns nothing if there is no room for a reduction that the `inspector` wants.
#[inline(always)]
pub fn inspect<W: Wide>(
    wide: W,
    call: &mut Call,
    (factor, order, solved): (&FirstFactor<W>, &Order, Pile<Quad>),
    mut band: Band<W>,
    (points, expected_error): (&Points, f64),
    inspector: &mut Inspector,
    mut scratch: Scratch,
) -> Option<()> {
    let (n, steps) = (factor.n(), solved.iter().zip(&*factor.weights));
    let sq_separation = steps.map(|(solved, weight)| square(solved[0] - solved[1]) / weight).sum();
    let (mut inverse, mut variances) = (Factored { wide, factor, order, solved }, [0.0; LARGEST]);
    for stricter in [Some(0.9), Some(0.99), None] {
        (0..n).for_each(|k| variances[k] = band.at(k, k));
        let inverse =
            Some(&mut inverse as &mut dyn Inverse).filter(|_| expected_error <= PLAIN_FACTOR_ERROR);
        let is_content =
            inspector(points, Shape { variances: &variances[..n], sq_separation, inverse });
        let Some(delta) = stricter.filter(|_| !is_content) else { break };
        let mut scratch = scratch.nested();
        let mut history = History::new(band.places(), &mut scratch)?;
        reduce(wide, call, &mut band, Goal { delta, slack: 0.0 }, &mut history, &mut scratch)?;
    }
    Some(())
}

/// Applies W⁻¹ through the first factor, to four vectors at a time, one in each lane.
struct Factored<'a, 's, W: Wide> {
    wide: W,
    factor: &'a FirstFactor<'a, W>,
    order: &'a Order,
    solved: Pile<'s, Quad>,
}

impl<W: Wide> Inverse for Factored<'_, '_, W> {
    fn solve(&mut self, vectors: &mut [f64]) {
        let (quads, factor, n) = (self.wide.quads(), self.factor, self.factor.n());
        for four in vectors.chunks_mut(4 * n) {
            let mut given = [[0.0; 4]; LARGEST];
            for (lane, vector) in four.chunks_exact(n).enumerate() {
                vector
                    .iter()
                    .zip(self.order.positions(0))
                    .for_each(|(&entry, k)| given[k][lane] = entry);
            }
            stage!(self.wide, {
                substitute::<W, false>(
                    self.wide,
                    factor,
                    0,
                    &mut self.solved,
                    #[inline(always)]
                    |first| {
                        let mut entries = [quads.zero(); MOST_LANES];
                        unroll!(r in 0..4 => { entries[r] = quads.load(&given[first + r]); });
                        entries
                    },
                );
                for k in (0..n).rev() {
                    // The newest entry is added last, so most of this sum need not wait for the row before.
                    let mut sum = quads.zero();
                    for (&slope, later) in
                        factor.row(k)[k + 1..n].iter().zip(&self.solved[k + 1..n]).rev()
                    {
                        sum = quads.add_product(sum, quads.splat(slope), quads.load(later));
                    }
                    let entry = quads.sub_product(
                        quads.load(&self.solved[k]),
                        sum,
                        quads.splat(factor.weights[k]),
                    );
                    self.solved[k].copy_from_slice(W::Quads::lanes(&entry));
                }
            });
            for (lane, vector) in four.chunks_exact_mut(n).enumerate() {
                vector
                    .iter_mut()
                    .zip(self.order.positions(0))
                    .for_each(|(entry, k)| *entry = self.solved[k][lane]);
            }
        }
    }

    /// The sum of rᵀW⁻¹r over the unit vectors.
    fn trace(&mut self) -> f64 {
        let (quads, n, mut trace) = (self.wide.quads(), self.factor.n(), 0.0);
        for from in (0..n).step_by(4) {
            let sums = stage!(
                self.wide,
                substitute::<W, false>(
                    self.wide,
                    self.factor,
                    from,
                    &mut self.solved,
                    #[inline(always)]
                    |first| {
                        let mut entries = [quads.zero(); MOST_LANES];
                        unroll!(r in 0..4 => {
                            let is_own = quads.equal(quads.indices(), quads.splat((first - from + r) as i32 as f64));
                            entries[r] = quads.keep(is_own, quads.splat(1.0));
                        });
                        entries
                    }
                )
            );
            trace += sums.iter().take(n - from).sum::<f64>();
        }
        trace
    }
}
