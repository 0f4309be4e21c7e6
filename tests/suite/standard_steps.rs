//! The standard form's reductions, searches and conversions, one at a time.

use crate::standard::{ORDERINGS, UNIMODULAR, small_matrix};
use crate::support::brute_force::{assert_best_of, assert_solves_standard, points_around};
use crate::support::random::Random;
use crate::support::{Matrix, Vector, assert_close, vector};
use ilsq::{Context, Outcome, ReducedStandard, Reduction, Region, Search};

pub fn assert_factors(a: &Matrix, y: &Vector, reduced: &ReducedStandard) {
    let ReducedStandard { q, r, z, z_inverse, y_bar, outcome, .. } = reduced;
    assert_eq!(*outcome, Outcome::Complete);
    assert!((z * z_inverse).is_identity(0.0) && q.tr_mul(q).is_identity(1e-13));
    assert!(r.diagonal().min() > 0.0 && &r.upper_triangle() == r);
    assert!((a * z - q * r).norm() < 1e-13 * a.norm() * z.norm());
    assert!((q.tr_mul(y) - y_bar).norm() < 1e-13 * y.norm());
}

fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(|j| (0..j).map(move |i| (i, j)))
}

#[test]
fn each_reduction_meets_its_postconditions() {
    let (mut random, mut context) = (Random::new(1), Context::new());
    for round in 0..90 {
        let n = random.size(1, 12);
        let (a, y) = (random.matrix(n + round % 2, n), random.vector(n + round % 2));
        let (setting, delta) = [(1.0, 1.0), (0.75, 0.75), (1.25, 0.64)][round % 3];
        context.set_delta(setting).unwrap();
        for reduction in UNIMODULAR.into_iter().chain(ORDERINGS) {
            let reduced = context.reduce_standard(reduction, &a, Some(&y), Region::All).unwrap();
            assert_factors(&a, &y, &reduced);
            let (r, slack) = (&reduced.r, 1.0 + 1e-9);
            let is_small = |i: usize, j: usize| r[(i, j)].abs() <= 0.5 * r[(i, i)] * slack;
            let no_swap_pays = (1..n).all(|k| {
                let left =
                    r[(k - 1, k)] - (r[(k - 1, k)] / r[(k - 1, k - 1)]).round() * r[(k - 1, k - 1)];
                delta * r[(k - 1, k - 1)].powi(2) <= (left * left + r[(k, k)].powi(2)) * slack
            });
            assert!(
                match reduction {
                    Reduction::None => reduced.z.is_identity(0.0),
                    Reduction::SortedQr =>
                        pairs(n).all(|(i, j)| r[(i, i)] <= r.view_range(i.., j).norm() * slack),
                    Reduction::VBlast => pairs(n).all(|(i, j)| {
                        let inverse = r.view_range(0..=j, 0..=j).try_inverse().unwrap();
                        inverse.row(j).norm() <= inverse.row(i).norm() * slack
                    }),
                    Reduction::Plll => no_swap_pays,
                    Reduction::EffectiveLll => no_swap_pays && (1..n).all(|k| is_small(k - 1, k)),
                    _ => no_swap_pays && pairs(n).all(|(i, j)| is_small(i, j)),
                },
                "{reduction:?}"
            );
        }
    }
}

#[test]
fn korkine_zolotareff_puts_the_shortest_vector_at_every_position() {
    let (mut random, mut context) = (Random::new(2), Context::new());
    let mut better_than_lll = 0;
    for n in (2..=18).chain([20; 10]) {
        let a = random.matrix(n, n) * random.unimodular(n, 30.0).0 + random.matrix(n, n);
        let r =
            context.reduce_standard(Reduction::KorkineZolotareff, &a, None, Region::All).unwrap().r;
        for k in 0..n {
            let block = r.view_range(k.., k..).into_owned();
            let two_nearest_zero =
                context.solve_standard(&block, &Vector::zeros(n - k), 2).unwrap();
            assert_close(two_nearest_zero.sq_norms[1], r[(k, k)].powi(2), 1e-9);
        }
        let lll = context.reduce_standard(Reduction::Lll, &a, None, Region::All).unwrap().r;
        better_than_lll += usize::from((lll.diagonal() - r.diagonal()).amax() > 1e-6);
    }
    assert!(better_than_lll > 5);

    context.set_node_limit(10).unwrap();
    let cut_short = context.reduce_standard(
        Reduction::KorkineZolotareff,
        &random.matrix(20, 20),
        None,
        Region::All,
    );
    assert_eq!(cut_short.unwrap().outcome, Outcome::NodeLimit);
}

#[test]
fn one_reduction_serves_many_y() {
    let (mut random, mut context) = (Random::new(3), Context::new());
    for _ in 0..40 {
        let a = small_matrix(&mut random, Random::normal);
        let ReducedStandard { q, r, z, .. } =
            context.reduce_standard(Reduction::Plll, &a, None, Region::All).unwrap();
        for search in [Search::SchnorrEuchner, Search::Pohst] {
            let y = random.vector(a.nrows()) * 10.0;
            let (y_bar, sq_residual) = context.project(&q, &y).unwrap();
            let mut found = context.search_standard(search, &r, &y_bar, Region::All, 4).unwrap();
            found.points = context.map_back_standard(&z, &found.points).unwrap();
            found.sq_norms.add_scalar_mut(sq_residual);
            assert_solves_standard(&found, 4, &a, &y);

            // Babai's is the one point whose every residual is within half its level's step.
            let residuals = &y_bar - &r * context.babai(&r, &y_bar).unwrap().points;
            assert!(residuals.component_div(&r.diagonal()).amax() <= 0.5);
        }
    }
}

#[test]
fn a_radius_lists_its_points_boundary_included() {
    let (mut random, mut context) = (Random::new(4), Context::new());
    for _ in 0..100 {
        let a = small_matrix(&mut random, |random| random.integer(2));
        let (n, sq_radius) = (a.ncols(), random.size(0, 9) as f64);
        let centre = random.integers(n, 6) / 2.0;
        let r = a.clone().qr().r();
        let objective = |x: &Vector| (&a * (x - &centre)).norm_squared();
        let mut inside = points_around(&centre, &a.tr_mul(&a).try_inverse().unwrap(), sq_radius);
        inside.retain(|x| objective(x) <= sq_radius);
        if sq_radius > 0.0 {
            let all =
                context.search_radius(&r, &(&r * &centre), sq_radius, inside.len() + 1).unwrap();
            assert_best_of(&all, inside.len(), &inside, objective);
        }
        if inside.len() > 2 {
            let nearest = context.search_radius(&r, &(&r * &centre), sq_radius, 2).unwrap();
            assert_eq!((nearest.outcome, nearest.points.ncols()), (Outcome::MorePoints, 2));
        }
    }
    let only =
        context.search_radius(&Matrix::identity(2, 2), &vector(&[3.0, -1.0]), 0.0, 5).unwrap();
    assert_eq!(only.points.as_slice(), [3.0, -1.0]);
}

#[test]
fn the_two_forms_convert_into_each_other() {
    let (mut random, mut context) = (Random::new(5), Context::new());
    let (a, y, x) = (random.matrix(9, 6), random.vector(9), random.integers(6, 3));
    let quadratic = context.to_quadratic(&a, &y).unwrap();
    assert!((&quadratic.w * a.tr_mul(&a)).is_identity(1e-12));
    let standard = context.to_standard(&quadratic.w, &quadratic.x_hat).unwrap();
    assert_eq!(standard.a, standard.a.upper_triangle());
    let objective = (standard.y - standard.a * &x).norm_squared() + quadratic.sq_residual;
    assert_close(objective, (y - a * x).norm_squared(), 1e-12);
}
