//! How often resolve fixes, and fixes wrongly, on simulated epochs whose true integers are zero.

use super::random::Random;
use super::sky::{Sky, differenced};
use super::{Matrix, Vector};
use ilsq::{Context, Decision, Ranking, Reduction, Resolution, SuccessRate};

/// Whether some fixed ambiguity or combination is not zero. `z` is the LAMBDA reduction's, whose last
/// columns are those combinations.
pub fn is_wrong(resolved: &Resolution, z: &Matrix) -> bool {
    let mut integers = resolved.x.iter().zip(&resolved.is_fixed).filter(|it| *it.1).map(|it| *it.0);
    if integers.clone().count() == resolved.fixed {
        return integers.any(|x| x != 0.0);
    }
    z.columns(z.ncols() - resolved.fixed, resolved.fixed).tr_mul(&resolved.x).amax() > 0.5
}

/// The shares of `samples` draws from W that are fixed whole, and that have any wrong fix.
pub fn rates(
    context: &mut Context,
    w: &Matrix,
    ranked: bool,
    samples: usize,
    random: &mut Random,
) -> (f64, f64) {
    let z = context.reduce_quadratic(Reduction::Lambda, w, None).expect("reduced").z;
    let quality: Vec<f64> = w.diagonal().iter().map(|variance| -variance).collect();
    let ranking = ranked.then_some(Ranking { quality: &quality, groups: None });
    let root = w.clone().cholesky().expect("positive definite").l();
    let (mut whole, mut wrong) = (0, 0);
    for _ in 0..samples {
        let resolved = context
            .resolve_ambiguities(w, &(&root * random.vector(w.nrows())), ranking)
            .expect("resolved");
        whole += usize::from(resolved.decision == Decision::Fixed);
        wrong += usize::from(is_wrong(&resolved, &z));
    }
    (whole as f64 / samples as f64, wrong as f64 / samples as f64)
}

/// The multiple of `w` on which bootstrapping fails at this rate.
pub fn scaled_to_fail(w: &Matrix, failure_rate: f64) -> Matrix {
    let (mut context, mut scale, mut step) = (Context::new(), 1.0, 1e6_f64);
    for _ in 0..16 {
        let (success, _) =
            context.success_rate(SuccessRate::Bootstrapped, &(w * scale)).expect("a rate");
        step = step.sqrt();
        scale *= if 1.0 - success < failure_rate { step } else { 1.0 / step };
    }
    w * scale
}

/// Covariances of different shapes for n ambiguities, where n is a multiple of 4.
pub fn shapes(n: usize, random: &mut Random) -> [(&'static str, Matrix); 4] {
    let diagonal = |variance: &dyn Fn(usize) -> f64| {
        Matrix::from_diagonal(&Vector::from_fn(n, |i, _| variance(i)))
    };
    let frequencies = if n < 12 { 1 } else { 2 };
    [
        ("sky", Sky::typical(n / frequencies + 1, frequencies).model(random).w),
        ("one weak", diagonal(&|i| if i == 0 { 0.1 } else { 0.003 })),
        ("graded", diagonal(&|i| 0.1 / (1.0 + i as f64).sqrt())),
        ("four weak", differenced(n) * 0.001 + diagonal(&|i| if i < 4 { 0.05 } else { 0.0 })),
    ]
}
