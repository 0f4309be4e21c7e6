//! The worked examples of Al Borno's thesis, with the values that its printed digits give.

use crate::quadratic::REDUCTIONS;
use crate::support::{Matrix, assert_close, rows, vector};
use ilsq::{Context, Reduction};

fn assert_solution(w: &Matrix, x_hat: &[f64], x: &[f64], sq_norm: f64) {
    let mut context = Context::new();
    for reduction in REDUCTIONS {
        context.set_reduction(reduction);
        let best = context.solve_quadratic(w, &vector(x_hat), 1).unwrap();
        assert_eq!(best.points.as_slice(), x);
        assert_close(best.sq_norms[0], sq_norm, 1e-5);
    }
}

fn z_of(reduction: Reduction, w: &Matrix) -> Matrix {
    Context::new().reduce_quadratic(reduction, w, None).unwrap().z
}

fn from_factors(l: f64, d: [f64; 2]) -> Matrix {
    rows(&[[d[0] + l * l * d[1], l * d[1]], [l * d[1], d[1]]])
}

#[test]
fn a_gauss_transformation_decorrelates() {
    let (w, mut context) = (rows(&[[11026.0, 1050.0], [1050.0, 100.0]]), Context::new());
    assert_solution(&w, &[5.38, 18.34], &[2.0, 18.0], 0.037256);
    assert_close(context.condition_number(&w).unwrap().sqrt(), 1113.0, 1e-3);
    let mut problem = context.ltdl(&w).unwrap();
    assert_eq!((problem.l[(1, 0)], problem.d.as_slice()), (10.5, &[1.0, 100.0][..]));
    context.gauss_transform(&mut problem, 1, 0).unwrap();
    assert_eq!(problem.z, rows(&[[1.0, 0.0], [-10.0, 1.0]]));
}

#[test]
fn a_transformation_before_a_swap_flattens_d_further() {
    let (w, mut context) = (from_factors(0.8, [1.0, 100.0]), Context::new());
    assert_solution(&w, &[13.5, 1.2], &[14.0, 2.0], 0.026);
    let mut swapped = context.ltdl(&w).unwrap();
    let mut transformed = swapped.clone();
    context.swap(&mut swapped, 0).unwrap();
    assert_close(swapped.d[1], 65.0, 1e-12);
    context.gauss_transform(&mut transformed, 1, 0).unwrap();
    context.swap(&mut transformed, 0).unwrap();
    assert_eq!(transformed.z, rows(&[[0.0, 1.0], [1.0, -1.0]]));
    assert!((transformed.d - vector(&[20.0, 5.0])).norm() < 1e-12);
}

#[test]
fn minreduction_leaves_the_ambiguities_more_correlated() {
    let w =
        rows(&[[2.8376, -0.0265, -0.8061], [-0.0265, 0.7587, 2.0602], [-0.8061, 2.0602, 5.7845]]);
    assert_solution(&w, &[26.6917, 64.1662, 42.5485], &[27.0, 64.0, 42.0], 2.24762);
    assert_eq!(
        z_of(Reduction::Lambda, &w),
        rows(&[[7.0, -2.0, 1.0], [-73.0, 19.0, -11.0], [27.0, -7.0, 4.0]])
    );
    let z = z_of(Reduction::MinReduction, &w);
    assert_eq!(z, rows(&[[0.0, 0.0, 1.0], [1.0, -3.0, -11.0], [0.0, 1.0, 4.0]]));
    let mut context = Context::new();
    assert_close(context.correlation_sum(&w).unwrap(), 1.2005, 1e-4);
    assert_close(context.correlation_sum(&(z.transpose() * w * z)).unwrap(), 2.0449, 0.05);
}

#[test]
fn preduction_reaches_the_same_d_with_a_simpler_z() {
    let w = rows(&[[1.3616, 1.7318, 0.9696], [1.7318, 2.5813, 1.4713], [0.9696, 1.4713, 0.8694]]);
    assert_solution(&w, &[27.6490, 10.3038, 5.2883], &[28.0, 10.0, 5.0], 1.72828);
    let full = rows(&[[-1.0, 1.0, 0.0], [2.0, 0.0, 1.0], [-2.0, -1.0, -2.0]]);
    let partial = rows(&[[0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [1.0, -1.0, -2.0]]);
    for (reduction, z) in [
        (Reduction::Lambda, &full),
        (Reduction::MReduction, &full),
        (Reduction::PReduction, &partial),
    ] {
        let reduced = Context::new().reduce_quadratic(reduction, &w, None).unwrap();
        assert_eq!(&reduced.z, z);
        assert!((reduced.d - vector(&[0.3205, 0.2710, 0.1738])).amax() < 1e-3);
    }
}

#[test]
fn the_condition_number_misleads() {
    let mut context = Context::new();
    assert_close(
        context.condition_number(&from_factors(1000.5, [4.0, 0.05])).unwrap(),
        1.2527e10,
        1e-4,
    );
    assert_close(context.condition_number(&from_factors(0.5, [4.0, 0.05])).unwrap(), 80.5071, 1e-5);
}
