//! Boxes with exact fits, blocks, bands and sums, at the sizes at which people pose them.

use crate::support::box_cases::{BoxCase, planted};
use crate::support::brute_force::points_between;
use crate::support::random::Random;
use crate::support::structure_cases::{
    BLOCK, FIVE_TAPS, STRUCTURED_KINDS, THREE_TAPS, blocks, five_taps, fixed_portions, pair,
    shuffled, three_taps,
};
use crate::support::viterbi::{band, least_costs};
use crate::support::{Matrix, Vector, assert_close, vector};
use ilsq::{Candidates, Context, Outcome};

const NODES: u64 = 1_000_000;

/// The points, which are checked to be distinct, feasible and as dear as they are said to be, and
/// the nodes that they took.
fn solve(case: &BoxCase, count: usize, node_limit: u64) -> (Candidates, u64) {
    let mut context = Context::new();
    context.set_node_limit(node_limit).unwrap();
    let found = case.solve(&mut context, count);
    assert!(found.points.ncols() == count && found.sq_norms.as_slice().is_sorted());
    for (rank, x) in found.points.column_iter().enumerate() {
        assert!((x - &case.lower).min() >= 0.0 && (&case.upper - x).min() >= 0.0);
        assert!(found.points.column_iter().take(rank).all(|earlier| earlier != x));
        let cost = (&case.y - &case.a * x).norm_squared();
        assert!((found.sq_norms[rank] - cost).abs() <= 1e-6 * (1.0 + cost));
    }
    (found, context.report().nodes)
}

#[track_caller]
fn assert_proves_costs(case: &BoxCase, least: &[f64], node_limit: u64) -> u64 {
    let (found, nodes) = solve(case, least.len(), node_limit);
    assert_eq!(found.outcome, Outcome::Complete);
    found.sq_norms.iter().zip(least).for_each(|(&cost, &least)| assert_close(cost, least, 1e-9));
    nodes
}

#[test]
fn each_kind_is_proved_within_a_million_nodes_in_any_order() {
    let mut unproved = Vec::new();
    // Sixteen levels are beyond a proof, and the longest bands have a test of their own.
    let kinds =
        STRUCTURED_KINDS.iter().filter(|it| !it.0.contains("0..15") && !it.0.contains("2000"));
    for ((name, make), seed) in kinds.flat_map(|kind| (0..3).map(move |seed| (kind, seed))) {
        let mut random = Random::new(seed);
        let case = make(&mut random);
        // An image may have fewer than three exact fits, and the floor cannot prove the next best.
        let counts: &[usize] = if name.starts_with("tomography") { &[1] } else { &[1, 3] };
        for &count in counts {
            let found = [&case, &shuffled(&case, &mut random)].map(|it| solve(it, count, NODES).0);
            if found.iter().any(|it| it.outcome != Outcome::Complete) {
                unproved.push((name, seed, count, found.map(|it| it.outcome)));
                continue;
            }
            let difference = (&found[0].sq_norms - &found[1].sq_norms).amax();
            assert!(difference <= 1e-9 * (1.0 + found[0].sq_norms.max()), "{name}, seed {seed}");
        }
    }
    assert!(unproved.is_empty(), "{unproved:?}");
}

#[test]
fn sums_stop_at_the_cost_that_no_point_can_beat() {
    let ones = |n, total| BoxCase::new(Matrix::repeat(1, n, 1.0), vector(&[total]), 0.0, 1.0);
    assert_proves_costs(&ones(30, 15.0), &[0.0; 3], 10_000);
    assert_proves_costs(&ones(40, 20.3), &[0.09; 3], 10_000);
    assert_proves_costs(&pair(2.3, 1e9), &[0.09; 3], 10_000);
}

#[test]
fn portions_are_solved_with_and_without_upper_bounds() {
    for upper in [100.0, f64::INFINITY] {
        let (found, _) = solve(&fixed_portions(upper), 1, NODES);
        assert_eq!((found.outcome, found.sq_norms[0]), (Outcome::Complete, 44.0));
        assert_eq!(found.points.as_slice(), [8.0, 0.0, 0.0, 8.0, 0.0, 0.0, 0.0, 0.0]);
    }
}

#[test]
fn blocks_match_brute_force_on_each() {
    let points = points_between(&Vector::zeros(BLOCK), &Vector::repeat(BLOCK, 3.0));
    let three_least = |mut costs: Vec<f64>| {
        costs.sort_by(f64::total_cmp);
        costs[..3.min(costs.len())].to_vec()
    };
    for seed in 0..3 {
        let (mut random, mut least) = (Random::new(seed), vec![0.0]);
        let case = blocks(3, &mut random);
        for first in (0..case.a.ncols()).step_by(BLOCK) {
            let (a, y) = (case.a.view((first, first), (BLOCK, BLOCK)), case.y.rows(first, BLOCK));
            let own = three_least(points.iter().map(|x| (y - a * x).norm_squared()).collect());
            least =
                three_least(least.iter().flat_map(|a| own.iter().map(move |b| a + b)).collect());
        }
        assert_proves_costs(&case, &least[..1], NODES);
        assert_proves_costs(&shuffled(&case, &mut random), &least, NODES);
    }
}

#[test]
fn bands_match_viterbis_algorithm() {
    let channels: [(&[f64], usize, f64); 4] = [
        (&THREE_TAPS, 1, 0.25),
        (&THREE_TAPS, 3, 0.18),
        (&FIVE_TAPS, 3, 0.12),
        (&[0.5, 0.7, 0.0, 0.5], 3, 0.3),
    ];
    for (seed, (taps, largest, noise)) in (10..).zip(channels) {
        let mut random = Random::new(seed);
        let case = planted(band(taps, 200), largest, noise, &mut random);
        let least = least_costs(taps, case.y.as_slice(), largest, 3);
        assert_proves_costs(&case, &least[..1], NODES);
        assert_proves_costs(&shuffled(&case, &mut random), &least, NODES);
    }
}

#[test]
fn the_nodes_of_a_band_grow_as_its_length() {
    let per_unknown = [250, 500, 1000, 2000].map(|n| {
        let case = three_taps(n, &mut Random::new(0));
        let least = least_costs(&THREE_TAPS, case.y.as_slice(), 3, 1);
        assert_proves_costs(&case, &least, NODES) as f64 / n as f64
    });
    assert!(per_unknown.iter().all(|&it| it <= 1.25 * per_unknown[0]), "{per_unknown:?}");
}

#[test]
fn five_taps_on_two_thousand_unknowns_are_proved_within_ten_million_nodes() {
    let case = five_taps(2000, 3, &mut Random::new(0));
    assert_proves_costs(&case, &least_costs(&FIVE_TAPS, case.y.as_slice(), 3, 1), 10 * NODES);
}

#[test]
fn five_taps_on_sixteen_levels_end_within_five_percent_of_the_optimum() {
    let excesses = [0, 1, 2].map(|seed| {
        let case = five_taps(200, 15, &mut Random::new(seed));
        let least = least_costs(&FIVE_TAPS, case.y.as_slice(), 15, 1)[0];
        solve(&case, 1, NODES).0.sq_norms[0] / least - 1.0
    });
    assert!(excesses.iter().all(|&it| it > -1e-9), "{excesses:?}");
    assert!(excesses.iter().sum::<f64>() <= 0.05 * excesses.len() as f64, "{excesses:?}");
}

/// The nodes allow about a hundred paths a level, far fewer than there are levels.
#[test]
fn a_long_band_that_is_not_proved_ends_near_the_optimum() {
    let case = five_taps(2000, 3, &mut Random::new(0));
    let least = least_costs(&FIVE_TAPS, case.y.as_slice(), 3, 1)[0];
    let cost = solve(&case, 1, NODES / 4).0.sq_norms[0];
    assert!(cost <= 1.05 * least, "{cost} against {least}");
}
