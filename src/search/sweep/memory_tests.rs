//! The sweep in every amount of memory, from too little for one path to enough for all.

use super::{Equations, Limits, Sweep};
use crate::error::{Error, Result};
use crate::for_tests::box_cases::{BoxCase, planted};
use crate::for_tests::random::Random;
use crate::for_tests::viterbi::{band, least_costs};
use crate::for_tests::{Vector, in_call};
use crate::search::penalty::Penalty;

const TAPS: [f64; 3] = [0.407, 0.815, 0.407];
const LEVELS: usize = 400;
const LARGEST: usize = 3;

/// A sweep without a radius makes a link for every state of nearly every level, and a link holds at
/// least two 32-bit numbers. Less memory than this serves only if the trail is compacted.
const BYTES_OF_WHOLE_TRAIL: usize = (LEVELS - 4) * (LARGEST + 1).pow(2) * 8;

/// The true costs of the points that a sweep returns, and whether it says that they are the best.
fn sweep_in(bytes: usize, case: &BoxCase, limits: Limits) -> Result<(Vec<f64>, bool)> {
    in_call(bytes, |_, mut scratch| {
        let (y, entry) = (case.y.as_slice(), &|i: usize, level: usize| case.a[(i, level)]);
        let equations = Equations { levels: LEVELS, y, entry, most_open: TAPS.len() - 1 };
        let mut sweep = Sweep::new(equations, limits, &mut scratch)?;
        sweep.run(&|_| Penalty::new(0.0, LARGEST as f64, 0.0), &mut [0.0; LEVELS]);
        assert!(!sweep.lacked_nodes);
        let mut points: Vec<Vec<f64>> = sweep.points().map(Iterator::collect).collect();
        points.iter_mut().for_each(|x| x.reverse());
        for (rank, x) in points.iter().enumerate() {
            assert!(x.len() == LEVELS && !points[..rank].contains(x));
            assert!(x.iter().all(|x| (0.0..=LARGEST as f64).contains(x)));
        }
        let cost = |x: Vec<f64>| (&case.y - &case.a * Vector::from_vec(x)).norm_squared();
        Ok((points.into_iter().map(cost).collect(), sweep.is_exact()))
    })
}

#[test]
fn a_sweep_that_is_short_of_memory_is_exact_or_says_that_it_is_not() {
    for (count, is_beam) in [(1, false), (1, true), (2, false), (3, true)] {
        let case = planted(band(&TAPS, LEVELS), LARGEST, 0.3, &mut Random::new(count as u64));
        let least = least_costs(&TAPS, case.y.as_slice(), LARGEST, count);
        let limits = Limits { count, nodes: 10_000_000, sq_radius: f64::INFINITY, is_beam };
        let (mut refused, mut out_of_room, mut compacted) = (0, 0, 0);
        for bytes in (2048..BYTES_OF_WHOLE_TRAIL).step_by(384) {
            match sweep_in(bytes, &case, limits) {
                Ok((costs, true)) => {
                    assert_eq!(costs.len(), count);
                    assert!(costs.iter().zip(&least).all(|(a, b)| (a - b).abs() < 1e-9 * b));
                    compacted += 1;
                }
                Ok((costs, false)) => {
                    assert_eq!(costs.is_empty(), !is_beam, "{bytes} bytes for {count} points");
                    assert!(costs.is_sorted());
                    out_of_room += 1;
                }
                Err(error) => {
                    assert_eq!(error, Error::ScratchTooSmall);
                    refused += 1;
                }
            }
        }
        let tally = [refused, out_of_room, compacted];
        assert!(!tally.contains(&0), "{count} points: {tally:?} refused, out of room and exact");
    }
}
