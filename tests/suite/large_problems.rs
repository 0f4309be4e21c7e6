//! Sizes at which the factorization works by panels and the reduction by windows, and the bound on
//! the reduction's time.

use crate::support::random::Random;
use crate::support::sky::network;
use crate::support::{Matrix, Vector, assert_close};
use ilsq::{Context, Error, Outcome, Reduction};

#[test]
fn the_factors_of_a_large_matrix_multiply_back_and_take_the_least_pivot() {
    let (mut random, mut context) = (Random::new(1), Context::new());
    for n in [271, 272, 275, 321, 590] {
        let w = random.covariance(n) + Matrix::identity(n, n);
        for (it, pivoted) in
            [(context.ltdl(&w).unwrap(), false), (context.ltdl_pivoted(&w).unwrap(), true)]
        {
            let scaled = Matrix::from_diagonal(&it.d) * &it.l;
            assert!(
                (it.l.transpose() * scaled - it.z.transpose() * &w * &it.z).amax()
                    < 1e-10 * w.amax()
            );
            // Had the neighbour been taken first, its variance would have been this.
            let is_least = |k: usize| {
                it.d[k] <= (it.d[k - 1] + it.l[(k, k - 1)].powi(2) * it.d[k]) * (1.0 + 1e-9)
            };
            assert_eq!((1..n).all(is_least), pivoted);
        }
        let mut indefinite = w;
        indefinite[(7, 7)] = -1.0;
        assert_eq!(context.ltdl_pivoted(&indefinite), Err(Error::NotPositiveDefinite(7)));
    }
}

#[test]
fn a_network_has_the_same_points_by_every_route() {
    let (mut random, mut context) = (Random::new(2), Context::new());
    for (baselines, dropped) in [(18, 0), (20, 3), (22, 19)] {
        let (w, x_hat, truth) = network(baselines, 70.0, &mut random);
        let n = x_hat.len() - dropped;
        let (w, x_hat) = (w.view((0, 0), (n, n)).into_owned(), x_hat.rows(0, n).into_owned());
        context.set_reduction(Reduction::Default);
        let found = context.solve_quadratic(&w, &x_hat, 2).unwrap();
        assert_eq!(
            (found.outcome, found.points.column(0)),
            (Outcome::Complete, truth.column(0).rows(0, n))
        );

        let mut portable = Context::new();
        portable.set_portable(true);
        assert_eq!(
            (&portable.solve_quadratic(&w, &x_hat, 2).unwrap(), portable.report()),
            (&found, context.report())
        );
        let form = context.to_standard(&w, &x_hat).unwrap();
        assert_eq!(context.solve_standard(&form.a, &form.y, 2).unwrap().points, found.points);
        context.set_reduction(Reduction::PReduction);
        assert_eq!(context.solve_quadratic(&w, &x_hat, 2).unwrap().points, found.points);
    }
}

#[test]
fn the_node_limit_bounds_the_reduction_too() {
    let (mut random, mut context, n) = (Random::new(3), Context::new(), 200);
    let q = random.matrix(n, n).qr().q();
    let w = &q
        * Matrix::from_diagonal(&Vector::from_fn(n, |i, _| if i < n / 2 { 1e-6 } else { 1e4 }))
        * q.transpose();
    let x_hat = random.vector(n) * 10.0;
    let form = context.to_standard(&w, &x_hat).unwrap();
    context.set_node_limit(1000).unwrap();
    let assert_bounded = |context: &Context| {
        assert!(context.report().swaps < 35_000 && context.report().nodes <= 1201)
    };

    let found = context.solve_quadratic(&w, &x_hat, 2).unwrap();
    assert_bounded(&context);
    assert_eq!(found.outcome, Outcome::NodeLimit);
    assert_close(
        found.sq_norms[0],
        (&form.y - &form.a * found.points.column(0)).norm_squared(),
        1e-4,
    );
    assert_eq!(context.solve_standard(&form.a, &form.y, 2).unwrap().outcome, Outcome::NodeLimit);
    assert_bounded(&context);
    assert_eq!(
        context.resolve_ambiguities(&w, &x_hat, None).unwrap().decision,
        ilsq::Decision::Unproven
    );
    assert_bounded(&context);
}
