//! Problems large enough for the single-precision look-ahead walk, against the portable walk.

use crate::support::random::Random;
use crate::support::reference::assert_enumeration_agrees;
use crate::support::sky::Sky;
use crate::support::thesis_cases::quadratic_case;
use crate::support::{Matrix, Vector, assert_close};
use ilsq::{Context, Outcome};

fn problem(round: usize, random: &mut Random) -> (Matrix, Vector) {
    if round.is_multiple_of(2) {
        return quadratic_case([5, 6, 7][round % 3], random.size(27, 35), random);
    }
    let sky = Sky { ionosphere_sigma: 0.02, ..Sky::typical(random.size(10, 22), 3) };
    let (w, x_hat) = sky.epoch(random);
    let bias = random.noise(&w) * 1.5;
    (w, x_hat + bias)
}

fn native_and_portable() -> [Context; 2] {
    let mut contexts = [Context::new(), Context::new()];
    contexts[1].set_portable(true);
    contexts
}

#[test]
fn both_walks_find_the_same_points() {
    let (mut random, mut contexts) = (Random::new(1), native_and_portable());
    let mut walked_differently = 0;
    for round in 0..120 {
        let (w, x_hat) = problem(round, &mut random);
        let (w, count) = (w * random.integer(200).exp2(), random.size(1, 4));
        let [native, portable] =
            contexts.each_mut().map(|it| it.solve_quadratic(&w, &x_hat, count).unwrap());
        assert_eq!((&native.points, native.outcome), (&portable.points, Outcome::Complete));
        assert_close(native.sq_norms[count - 1], portable.sq_norms[count - 1], 1e-9);
        let form = Context::new().to_standard(&w, &x_hat.map(|x| x - x.round())).unwrap();
        let standard = Context::new().solve_standard(&form.a, &form.y, count).unwrap();
        assert!(
            standard
                .points
                .column_iter()
                .zip(native.points.column_iter())
                .all(|(a, b)| b - a == x_hat.map(f64::round))
        );
        let looked_ahead = contexts[0].report().nodes != contexts[1].report().nodes;
        if looked_ahead && contexts[1].report().nodes < 200_000 {
            assert_enumeration_agrees(&native, &w, &x_hat);
            walked_differently += 1;
        }
    }
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
        assert!(walked_differently > 20, "{walked_differently}");
    }
}

/// Around an integer point, or midway between two, the lattice is symmetric: points tie in pairs.
#[test]
fn ties_and_near_ties_fall_the_same_way() {
    let (mut random, mut contexts) = (Random::new(2), native_and_portable());
    for round in 0..60 {
        let (w, x_hat) = problem(2 * round, &mut random);
        let nudge = random.vector(w.nrows()) * [0.0, 1e-11, 1e-9, 1e-7][round % 4];
        let x_hat = (x_hat * 2.0).map(f64::round) / 2.0 + nudge;
        let count = random.size(1, 3);
        let [native, portable] =
            contexts.each_mut().map(|it| it.solve_quadratic(&w, &x_hat, count).unwrap());
        assert_eq!((native.points, native.outcome), (portable.points, portable.outcome));
    }
}

#[test]
fn the_node_limit_holds() {
    let (mut random, mut context) = (Random::new(3), Context::new());
    let (w, x_hat) = quadratic_case(7, 48, &mut random);
    for limit in [5_000, 20_001, 100_003] {
        context.set_node_limit(limit).unwrap();
        let found = context.solve_quadratic(&w, &x_hat, 2).unwrap();
        assert_eq!((found.outcome, context.report().nodes), (Outcome::NodeLimit, limit));
        let residual = found.points.column(1) - &x_hat;
        let sq_norm = residual.dot(&w.clone().cholesky().unwrap().solve(&residual));
        assert_close(found.sq_norms[1], sq_norm, 1e-6);
    }
}
