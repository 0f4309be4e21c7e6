//! Input that is refused, through the Rust interface. `tests/c/statuses.c` has what only C can pass.

use crate::support::random::Random;
use crate::support::{Matrix, Vector, rows, vector};
use ilsq::{Context, Error, Reduction, Region, Search};

fn message<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
    result.unwrap_err().to_string()
}

#[test]
fn every_non_finite_entry_is_named() {
    let (mut random, mut context) = (Random::new(1), Context::new());
    let (w, x_hat) = (random.covariance(6), random.vector(6));
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        for index in 0..36 {
            let mut spoiled = w.clone();
            spoiled[index] = bad;
            let expected = |name: &str| format!("entry {index} of {name} is NaN or infinite");
            assert_eq!(message(context.solve_standard(&spoiled, &x_hat, 1)), expected("a"));
            if index % 6 >= index / 6 {
                assert_eq!(message(context.solve_quadratic(&spoiled, &x_hat, 1)), expected("w"));
                assert_eq!(message(context.ltdl(&spoiled)), expected("w"));
            }
        }
        let mut spoiled = x_hat.clone();
        spoiled[4] = bad;
        assert_eq!(
            message(context.solve_quadratic(&w, &spoiled, 1)),
            "entry 4 of x_hat is NaN or infinite"
        );
        assert_eq!(
            message(context.solve_standard(&w, &spoiled, 1)),
            "entry 4 of y is NaN or infinite"
        );
    }
}

#[test]
fn indefinite_and_singular_covariances_name_an_unknown() {
    let mut solve = {
        let mut context = Context::new();
        move |w: Matrix| context.solve_quadratic(&w, &Vector::zeros(w.nrows()), 1).unwrap_err()
    };
    assert_eq!(
        solve(Matrix::from_diagonal(&vector(&[1.0, -2.0, 3.0]))),
        Error::NotPositiveDefinite(1)
    );
    assert_eq!(
        solve(Matrix::from_diagonal(&vector(&[1.0, 2.0, 0.0]))),
        Error::NotPositiveDefinite(2)
    );
    assert_eq!(solve(rows(&[[1.0, 3.0], [3.0, 4.0]])), Error::NotPositiveDefinite(1));
    assert_eq!(solve(rows(&[[1.0, 1e300], [1e300, 4.0]])), Error::NotPositiveDefinite(1));
    let mut random = Random::new(2);
    for n in 2..20 {
        let root = Matrix::from_fn(n, n - 1, |_, _| random.integer(9));
        assert!(matches!(solve(&root * root.transpose()), Error::NotPositiveDefinite(_)));
    }
}

#[test]
fn dependent_columns_are_refused_at_any_scale() {
    let (mut random, mut context) = (Random::new(3), Context::new());
    for round in 0..300 {
        let n = random.size(2, 9);
        let entry =
            |random: &mut Random| if round % 2 == 0 { random.integer(9) } else { random.normal() };
        let mut a = Matrix::from_fn(n + round % 3, n - 1, |_, _| entry(&mut random))
            * Matrix::from_fn(n - 1, n, |_, _| entry(&mut random));
        a.column_mut(0).scale_mut([1.0, 1.0, 30.0_f64.exp2(), (-30.0_f64).exp2(), 1.0][round % 5]);
        let (y, wide) = (random.vector(a.nrows()), Vector::repeat(n, f64::INFINITY));
        for result in [
            context.solve_standard(&a, &y, 1),
            context.solve_box(&a, &y, &-&wide, &wide, 1),
            context.solve_ellipsoid(&a, &y, 3.0, 1),
        ] {
            assert!(matches!(result, Err(Error::RankDeficient(_))), "{a} {result:?}");
        }
    }
    let zero_column = rows(&[[1.0, 0.0], [2.0, 0.0]]);
    assert_eq!(
        context.solve_standard(&zero_column, &Vector::zeros(2), 1),
        Err(Error::RankDeficient(1))
    );
}

#[test]
fn what_doubles_cannot_hold_is_refused() {
    let (mut context, one) = (Context::new(), Matrix::identity(1, 1));
    let refused = Some(Error::NotRepresentable);
    assert_eq!(context.solve_quadratic(&one, &vector(&[1e16]), 1).err(), refused);
    assert_eq!(context.solve_quadratic(&one, &vector(&[9007199254740991.0]), 3).err(), refused);
    assert_eq!(context.solve_quadratic(&(&one * 1e-310), &vector(&[0.4]), 1).err(), refused);
    assert_eq!(context.solve_standard(&one, &vector(&[1e300]), 1).err(), refused);
    assert_eq!(context.map_back_standard(&(&one * 1e9), &(&one * 1e9)).err(), refused);
    let huge_slope = rows(&[[2e40, 1e20], [1e20, 1.0]]);
    assert_eq!(context.reduce_quadratic(Reduction::Lambda, &huge_slope, None).err(), refused);
}

#[test]
fn sizes_bounds_and_settings_are_checked() {
    let mut context = Context::new();
    let (a, y) = (Matrix::identity(2, 2), vector(&[0.1, 0.2]));
    assert!(message(context.solve_quadratic(&a, &y, 0)).starts_with("count is"));
    assert!(message(context.solve_quadratic(&a, &Vector::zeros(3), 1)).starts_with("x_hat is"));
    assert!(message(context.solve_quadratic(&Matrix::zeros(2, 3), &y, 1)).starts_with("w is"));
    assert!(message(context.solve_quadratic(&Matrix::zeros(0, 0), &y, 1)).starts_with("n is"));
    assert_eq!(context.solve_quadratic(&a, &y, usize::MAX), Err(Error::SizeOverflow));
    assert_eq!(context.solve_standard(&Matrix::zeros(2, 3), &y, 1), Err(Error::Underdetermined));
    assert_eq!(
        message(context.map_back_standard(&a, &(&a * 0.5))),
        "entry 0 of points is not an integer"
    );

    for (lower, upper) in [(0.2, 0.8), (1.0, 0.0), (f64::INFINITY, f64::INFINITY)] {
        let result = context.solve_box(&a, &y, &vector(&[0.0, lower]), &vector(&[0.0, upper]), 1);
        assert_eq!(result, Err(Error::EmptyBox(1)));
    }
    for alpha in [-1.0, f64::NAN] {
        assert_eq!(message(context.solve_ellipsoid(&a, &y, alpha, 1)), "alpha is negative or NaN");
    }
    assert!(context.set_node_limit(0).is_err());
    assert!([0.25, 2.0, f64::NAN].into_iter().all(|delta| context.set_delta(delta).is_err()));

    assert!(matches!(
        context.reduce_standard(Reduction::Clll, &a, None, Region::All),
        Err(Error::Unsupported(_))
    ));
    context.set_search(Search::Pohst);
    assert!(matches!(context.solve_ellipsoid(&a, &y, 1.0, 1), Err(Error::Unsupported(_))));
    context.set_reduction(Reduction::Lll);
    assert!(matches!(context.solve_quadratic(&a, &y, 1), Err(Error::Unsupported(_))));
}
