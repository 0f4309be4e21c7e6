//! The problems that are in the lanes together, and how their data get in and out.

use crate::engine::Call;
use crate::linalg::wide::{MOST_LANES, Wide, unroll};
use crate::problem::batch::Chunk;

#[derive(Clone, Copy)]
pub struct Packet<W> {
    wide: W,
    first: usize,
    /// How many lanes have a problem of their own. The others repeat the last one.
    problems: usize,
}

/// What became of a packet.
pub struct Verdict {
    /// One bit for each lane whose outputs are final.
    pub answered: u32,
    pub nodes: u64,
}

/// Exponential backoff: after failures in a row it skips 0, 1, 3, 7 and then always 15 tries.
#[derive(Default)]
pub struct Backoff {
    pause: u32,
    left: u32,
}

impl Backoff {
    #[inline(always)]
    pub fn is_due(&mut self) -> bool {
        let is_due = self.left == 0;
        self.left -= u32::from(!is_due);
        is_due
    }

    #[inline(always)]
    pub fn note(&mut self, succeeded: bool) {
        (self.left, self.pause) =
            if succeeded { (0, 0) } else { (self.pause, (2 * self.pause + 1).min(15)) };
    }
}

/// What the pulse is told of one node of one problem.
pub const STEPS_PER_NODE: usize = 8;

/// `steps` is the work that a problem takes apart from its nodes.
#[inline(always)]
pub fn for_each_packet<W: Wide>(
    wide: W,
    call: &mut Call,
    chunk: &mut Chunk,
    steps: usize,
    mut answer: impl FnMut(Packet<W>) -> Verdict,
) {
    let mut backoff = Backoff::default();
    for first in chunk.problems.clone().step_by(W::LANES) {
        if backoff.is_due() {
            let packet = Packet { wide, first, problems: W::LANES.min(chunk.problems.end - first) };
            let Verdict { answered, nodes } = answer(packet);
            chunk.note_answered(first, answered);
            call.report.nodes += nodes * packet.problems as u64;
            backoff.note(answered != 0);
            call.pulse.count(nodes * packet.problems as u64, STEPS_PER_NODE);
            if call.pulse.work(steps.saturating_mul(packet.problems)) {
                return;
            }
        }
    }
}

impl<W: Wide> Packet<W> {
    /// Calls `take` with each index below `len`, and a vector of that entry of each lane's problem.
    /// Problem p's entries start at `data[p * stride]`.
    #[inline(always)]
    pub fn gather(
        self,
        data: &[f64],
        stride: usize,
        len: usize,
        mut take: impl FnMut(usize, W::Vector),
    ) {
        let (wide, mut lines) = (self.wide, [data; MOST_LANES]);
        unroll!(lane in 0..W::LANES => {
            lines[lane] = &data[(self.first + lane.min(self.problems - 1)) * stride..][..len];
        });
        for start in (0..len).step_by(W::LANES) {
            let (mut square, is_whole) = ([wide.zero(); MOST_LANES], start + W::LANES <= len);
            unroll!(lane in 0..W::LANES => {
                square[lane] = if is_whole { wide.load(&lines[lane][start..]) } else { wide.load_part(lines[lane], start) };
            });
            wide.transpose(&mut square);
            unroll!(i in 0..W::LANES => {
                if start + i < len {
                    take(start + i, square[i]);
                }
            });
        }
    }

    /// The reverse of `gather`, for only the lanes whose bit is set in `lanes`.
    #[inline(always)]
    pub fn scatter(self, values: &[W::Vector], lanes: u32, data: &mut [f64], stride: usize) {
        let (wide, data, mut start) = (self.wide, &mut data[self.first * stride..], 0);
        let lanes = lanes & ((1 << self.problems) - 1);
        if lanes == (1 << W::LANES) - 1 {
            if stride == 1 {
                return data[..W::LANES].copy_from_slice(W::lanes(&values[0]));
            }
            while start + W::LANES <= values.len() {
                let mut square = [wide.zero(); MOST_LANES];
                square[..W::LANES].copy_from_slice(&values[start..][..W::LANES]);
                wide.transpose(&mut square);
                unroll!(lane in 0..W::LANES => {
                    data[lane * stride + start..][..W::LANES].copy_from_slice(W::lanes(&square[lane]));
                });
                start += W::LANES;
            }
        }
        for (i, values) in values.iter().enumerate().skip(start) {
            for lane in (0..W::LANES).filter(|lane| lanes >> lane & 1 == 1) {
                data[lane * stride + i] = W::lanes(values)[lane];
            }
        }
    }
}
