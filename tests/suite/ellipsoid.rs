//! Ellipsoid constraints.

use crate::standard::{ORDERINGS, UNIMODULAR, small_matrix};
use crate::standard_steps::assert_factors;
use crate::support::brute_force::{assert_best_of, points_around};
use crate::support::random::Random;
use crate::support::thesis_cases::{EllipsoidCase, ellipsoid_case};
use crate::support::{Matrix, Vector};
use ilsq::{Context, Outcome, Reduction, Region, Search};

#[test]
fn every_method_matches_brute_force_boundary_included() {
    let (mut random, mut context) = (Random::new(1), Context::new());
    for round in 0..300 {
        let ties = round % 2 == 0;
        let a = small_matrix(
            &mut random,
            |random| if ties { random.integer(2) } else { random.normal() },
        );
        let (m, n) = a.shape();
        let on_boundary = &a * random.integers(n, 1);
        let noise = random.vector(m) * [0.1, 3.0, 30.0, 1e3, 1e6][round % 5];
        let y = &on_boundary + if ties { noise.map(f64::round) } else { noise };
        let (alpha, count) = (on_boundary.norm(), random.size(1, 6));
        let mut feasible =
            points_around(&Vector::zeros(n), &a.tr_mul(&a).try_inverse().unwrap(), alpha * alpha);
        feasible.retain(|x| (&a * x).norm() <= alpha * (1.0 + 1e-13));
        for reduction in UNIMODULAR.into_iter().chain(ORDERINGS).chain([Reduction::Clll]) {
            for search in [Search::Default, Search::SchnorrEuchner] {
                context.set_reduction(reduction);
                context.set_search(search);
                let found = context.solve_ellipsoid(&a, &y, alpha, count).unwrap();
                assert_best_of(&found, count, &feasible, |x| (&y - &a * x).norm_squared());
            }
        }
    }
}

#[test]
fn the_steps_agree_with_the_solve_call() {
    let (mut random, mut context) = (Random::new(2), Context::new());
    for n in 1..9 {
        let EllipsoidCase { a, y, alpha } = ellipsoid_case(n, 5, 2.0, &mut random);
        let region = Region::Ellipsoid { alpha };
        let reduced = context.reduce_standard(Reduction::Clll, &a, Some(&y), region).unwrap();
        assert_factors(&a, &y, &reduced);
        let inverse = reduced.r.clone().try_inverse().unwrap();
        let half_widths = Vector::from_fn(n, |k, _| (alpha * inverse.row(k).norm() + 1e-9).floor());
        assert_eq!(context.enclosing_box(&reduced.r, alpha).unwrap(), half_widths);
        for search in [Search::Default, Search::SchnorrEuchner] {
            let found =
                context.search_standard(search, &reduced.r, &reduced.y_bar, region, 3).unwrap();
            assert_eq!(
                &reduced.z * found.points,
                context.solve_ellipsoid(&a, &y, alpha, 3).unwrap().points
            );
        }
    }
}

/// Carries out the thesis's pseudocode on dense matrices, with a new QR after every swap.
#[test]
fn clll_follows_its_pseudocode() {
    let (mut random, mut context) = (Random::new(3), Context::new());
    for n in [2, 3, 4, 5, 6].repeat(6) {
        let EllipsoidCase { a, y, alpha } = ellipsoid_case(n, 5, 4.0, &mut random);
        let cost = |z: &Matrix, k: usize| {
            let (q, r) = (&a * z).qr().unpack();
            let width = (alpha * r.clone().try_inverse().unwrap().row(k).norm()).floor() as i32;
            let y_bar = q.column(k).dot(&y);
            let mut costs: Vec<f64> =
                (-width..=width).map(|z| (r[(k, k)] * f64::from(z) - y_bar).abs()).collect();
            costs.sort_by(f64::total_cmp);
            costs.get(1).copied().unwrap_or(f64::INFINITY)
        };
        let (mut z, mut k) = (Matrix::identity(n, n), 1);
        while k < n {
            for i in (0..k).rev() {
                let r = (&a * &z).qr().r();
                z.set_column(k, &(z.column(k) - z.column(i) * (r[(i, k)] / r[(i, i)]).round()));
            }
            let mut swapped = z.clone();
            swapped.swap_columns(k - 1, k);
            (z, k) = if cost(&swapped, k) > cost(&z, k) {
                (swapped, (k - 1).max(1))
            } else {
                (z, k + 1)
            };
        }
        assert_eq!(
            context
                .reduce_standard(Reduction::Clll, &a, Some(&y), Region::Ellipsoid { alpha })
                .unwrap()
                .z,
            z
        );
    }
}

#[test]
fn the_extreme_radii_are_the_origin_and_no_constraint() {
    let (mut random, mut context) = (Random::new(4), Context::new());
    let a = Matrix::from_fn(6, 5, |_, _| random.integer(9));
    for y in [random.vector(6) * 10.0, &a * Vector::repeat(5, 1e12) + random.vector(6)] {
        let origin = context.solve_ellipsoid(&a, &y, 0.0, 2).unwrap();
        assert_eq!((origin.outcome, origin.points), (Outcome::FewerPoints, Matrix::zeros(5, 1)));
        let free = context.solve_standard(&a, &y, 2).unwrap();
        for alpha in [1e20, f64::INFINITY] {
            assert_eq!(context.solve_ellipsoid(&a, &y, alpha, 2).unwrap(), free);
        }
    }
}

fn mean_nodes(n: usize, reduction: Reduction, search: Search) -> f64 {
    let (mut random, mut context) = (Random::new(5), Context::new());
    context.set_reduction(reduction);
    context.set_search(search);
    let nodes = (0..20).map(|_| {
        let EllipsoidCase { a, y, alpha } = ellipsoid_case(n, 5, 10.0, &mut random);
        assert_eq!(context.solve_ellipsoid(&a, &y, alpha, 1).unwrap().outcome, Outcome::Complete);
        context.report().nodes as f64
    });
    nodes.sum::<f64>() / 20.0
}

#[test]
fn the_relaxation_makes_large_noise_easy() {
    let printed = mean_nodes(8, Reduction::Lll, Search::SchnorrEuchner);
    assert!(printed >= 1000.0 * mean_nodes(8, Reduction::Default, Search::Default));
    assert!(mean_nodes(30, Reduction::Default, Search::Default) < 1e6);
}

#[test]
fn the_node_limit_leaves_a_feasible_point() {
    let (mut random, mut context) = (Random::new(6), Context::new());
    context.set_node_limit(1).unwrap();
    for search in [Search::Default, Search::SchnorrEuchner].repeat(10) {
        context.set_search(search);
        let EllipsoidCase { a, y, alpha } = ellipsoid_case(25, 5, 10.0, &mut random);
        let found = context.solve_ellipsoid(&a, &y, alpha, 1).unwrap();
        assert_eq!(found.outcome, Outcome::NodeLimit);
        assert!((a * found.points).norm() <= alpha * (1.0 + 1e-10));
    }
}
