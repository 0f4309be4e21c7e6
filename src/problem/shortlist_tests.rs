//! The shortlist against a sorted vector.

use super::shortlist::Shortlist;
use crate::for_tests::random::Random;
use crate::for_tests::{AMPLE_BYTES, in_call, padded_point};
use crate::linalg::extended::Extended;

/// Few values, so that many points tie, and some that differ only in their low parts.
fn value_of(x: &[f64]) -> Extended {
    Extended { high: 1.0 + (x[0] + x[1]).abs(), low: 1e-20 * x[2].abs() }
}

#[test]
fn a_shortlist_keeps_the_best_points_and_of_equal_ones_the_first() {
    for seed in 0..200 {
        let mut random = Random::new(seed);
        let (n, count) = (random.size(3, 5), random.size(1, 40));
        in_call(AMPLE_BYTES, |_, mut scratch| {
            let mut list = Shortlist::new(n, count, &mut scratch).unwrap();
            let mut sorted: Vec<Vec<f64>> = Vec::new();
            for _ in 0..random.size(1, 400) {
                if random.size(0, 199) == 0 {
                    list.clear();
                    sorted.clear();
                }
                // The sign turns zeros into negative ones, which are the same integers.
                let x = random.integers(n, 2) * 1_f64.copysign(random.normal());
                let x = padded_point(x.as_slice());
                let (value, is_known) = (value_of(&x), sorted.contains(&x));
                assert!(list.value_of(&x) == is_known.then_some(value), "seed {seed}");
                if !is_known {
                    let rank = sorted.partition_point(|it| value_of(it) <= value);
                    assert_eq!(list.insert(&x, value), rank < count, "seed {seed}");
                    sorted.insert(rank, x);
                    sorted.truncate(count);
                }
                assert_eq!(list.len(), sorted.len());
                assert_eq!(list.worst().map(|it| it.0), sorted.get(count - 1).map(Vec::as_slice));
                assert!(list.best().1 == value_of(&sorted[0]), "seed {seed}");
            }
            assert_eq!(list.ranked().map(|it| it.0).collect::<Vec<_>>(), sorted, "seed {seed}");
        });
    }
}
