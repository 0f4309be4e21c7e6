//! A beam search around the real relaxation. It proves nothing, but unlike a depth-first search it
//! spends its nodes evenly over the levels, and so finds better points in a tree that is too large.

use super::method::{Method, Problem, Verdict};
use crate::engine::Call;
use crate::error::Result;
use crate::linalg::isa::Portable;
use crate::linalg::scalar::sqrt;
use crate::linalg::scratch::Scratch;
use crate::search::sweep::{Equations, Limits, Sweep};
use crate::solve::filter::Filter;

/// The nodes for each level. A narrower beam gains little, and a wider one little more.
const WIDTHS: core::ops::RangeInclusive<u64> = 16..=1024;

/// The nodes to keep back for a beam, out of those `left`.
pub fn reserve(left: u64, n: usize) -> u64 {
    let width = (left / 16 / n as u64).min(*WIDTHS.end());
    if WIDTHS.contains(&width) && !cfg!(ilsq_without = "beam") { width * n as u64 } else { 0 }
}

/// The nodes of the narrowest beam that is of use.
pub fn narrowest(n: usize) -> u64 {
    WIDTHS.start() * n as u64
}

pub struct Beam<'a, 's> {
    pub relaxation: &'a Filter<'s>,
}

impl Method for Beam<'_, '_> {
    fn applies(&self, _: &Problem) -> bool {
        true
    }

    fn run(
        &mut self,
        call: &mut Call,
        problem: &mut Problem,
        mut scratch: Scratch,
    ) -> Result<Verdict> {
        let Filter { basis, fence, open, .. } = self.relaxation;
        let (levels, factor) = (open.len(), &basis.factor);
        let (scales, y): (&mut [f64], &mut [f64]) = (scratch.take(levels)?, scratch.take(levels)?);
        for k in 0..levels {
            scales[k] = sqrt(factor.d()[k]);
            y[k] = scales[k] * basis.target[k];
        }
        let (z, x): (&mut [f64], _) = (scratch.take(basis.n())?, scratch.take_padded(basis.n())?);
        let column = |level: usize| levels - 1 - level;
        let entry = |i: usize, level: usize| scales[i] * factor.at(i, column(level));
        let count = problem.contest.list.capacity();
        let limits =
            Limits { count, nodes: call.nodes_left(), sq_radius: f64::INFINITY, is_beam: true };
        let equations = Equations { levels, y, entry: &entry, most_open: levels };
        let spans = scratch.take(levels)?;
        let mut sweep = Sweep::new(equations, limits, &mut scratch)?;
        sweep.run(&|level| fence.penalty(column(level)), spans);
        call.report.nodes += sweep.nodes;
        for integers in sweep.points() {
            z.iter_mut().zip(integers).for_each(|(z, integer)| *z = integer);
            basis.map_back(Portable, |k| z[k], x)?;
            problem.contest.offer(x)?;
        }
        Ok(Verdict::Unfinished)
    }
}
