//! Success rates, by formula and by simulation.

use super::arguments::{Enumerator, Output, choose, square, vector};
use super::boundary::call;
use super::measures::{complete, measure};
use super::state::ilsq_context;
use super::status::ilsq_status;
use crate::c_types::size_t;
use crate::gnss::simulation::{self, Rule};
use crate::gnss::success::{self, SuccessRate};

/// The formulas of ilsq_success_rate(). The bounds are on the success rate of integer least squares.
#[repr(i32)]
pub enum ilsq_formula {
    /// Exact for bootstrapping, and usually the sharpest lower bound.
    ILSQ_FORMULA_BOOTSTRAPPED = 0,
    /// As if every conditional variance were ADOP^2. It bounds only bootstrapping, from above.
    ILSQ_FORMULA_ADOP_APPROXIMATION = 1,
    /// The mass of the ellipsoid of volume one.
    ILSQ_FORMULA_ADOP_UPPER_BOUND = 2,
    /// From the variances of z. It bounds rounding too.
    ILSQ_FORMULA_VARIANCE_LOWER_BOUND = 3,
    /// From the greatest eigenvalue of z's covariance.
    ILSQ_FORMULA_EIGENVALUE_LOWER_BOUND = 4,
    /// From the least eigenvalue.
    ILSQ_FORMULA_EIGENVALUE_UPPER_BOUND = 5,
    /// The mass of the largest ellipsoid within the pull-in region. It takes a search.
    ILSQ_FORMULA_PULL_IN_LOWER_BOUND = 6,
    /// From n pairs of the pull-in region's bounding planes.
    ILSQ_FORMULA_PULL_IN_UPPER_BOUND = 7,
    /// The same from the planes of the shortest independent integer vectors, among the 100 n nearest to
    /// zero. It is usually sharper, and takes n searches.
    ILSQ_FORMULA_SHORTEST_VECTORS_UPPER_BOUND = 8,
}

pub const FORMULAS: [Enumerator<SuccessRate>; 9] = {
    use {SuccessRate::*, ilsq_formula::*};
    [
        (ILSQ_FORMULA_BOOTSTRAPPED as i32, c"bootstrapped", Bootstrapped),
        (ILSQ_FORMULA_ADOP_APPROXIMATION as i32, c"adop_approximation", AdopApproximation),
        (ILSQ_FORMULA_ADOP_UPPER_BOUND as i32, c"adop_upper_bound", AdopUpperBound),
        (ILSQ_FORMULA_VARIANCE_LOWER_BOUND as i32, c"variance_lower_bound", VarianceLowerBound),
        (
            ILSQ_FORMULA_EIGENVALUE_LOWER_BOUND as i32,
            c"eigenvalue_lower_bound",
            EigenvalueLowerBound,
        ),
        (
            ILSQ_FORMULA_EIGENVALUE_UPPER_BOUND as i32,
            c"eigenvalue_upper_bound",
            EigenvalueUpperBound,
        ),
        (ILSQ_FORMULA_PULL_IN_LOWER_BOUND as i32, c"pull_in_lower_bound", PullInLowerBound),
        (ILSQ_FORMULA_PULL_IN_UPPER_BOUND as i32, c"pull_in_upper_bound", PullInUpperBound),
        (
            ILSQ_FORMULA_SHORTEST_VECTORS_UPPER_BOUND as i32,
            c"shortest_vectors_upper_bound",
            ShortestVectorsUpperBound,
        ),
    ]
};

/// What ilsq_simulate_rates() does with each sample, and the meaning of its parameter.
#[repr(i32)]
pub enum ilsq_rule {
    /// Always fix, by rounding. The parameter is ignored.
    ILSQ_RULE_ROUNDING = 0,
    /// Always fix, by bootstrapping. The parameter is ignored.
    ILSQ_RULE_BOOTSTRAPPING = 1,
    /// Always fix, by integer least squares. The parameter is ignored.
    ILSQ_RULE_LEAST_SQUARES = 2,
    /// Least squares, accepted if s2 / s1 reaches the parameter.
    ILSQ_RULE_RATIO_TEST = 3,
    /// Least squares, accepted if s2 - s1 reaches the parameter.
    ILSQ_RULE_DIFFERENCE_TEST = 4,
    /// Aperture bootstrapping, with the parameter as beta.
    ILSQ_RULE_APERTURE = 5,
}

pub fn rules(parameter: f64) -> [Enumerator<Rule>; 6] {
    use ilsq_rule::*;
    [
        (ILSQ_RULE_ROUNDING as i32, c"rounding", Rule::Rounding),
        (ILSQ_RULE_BOOTSTRAPPING as i32, c"bootstrapping", Rule::Bootstrapping),
        (ILSQ_RULE_LEAST_SQUARES as i32, c"least_squares", Rule::LeastSquares),
        (ILSQ_RULE_RATIO_TEST as i32, c"ratio_test", Rule::RatioTest(parameter)),
        (ILSQ_RULE_DIFFERENCE_TEST as i32, c"difference_test", Rule::DifferenceTest(parameter)),
        (ILSQ_RULE_APERTURE as i32, c"aperture", Rule::Aperture(parameter)),
    ]
}

/// The ambiguity dilution of precision, det(W)^(1 / 2n), in cycles.
///
/// Sizes: w (n by n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_adop(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    adop: *mut f64,
) -> ilsq_status {
    measure(ctx, n, (w, ldw), (c"adop", adop), |engine, w| success::adop(engine, w).map(complete))
}

/// A success rate by an ilsq_formula, after the context's reduction.
///
/// Sizes: w (n by n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_success_rate(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    formula: i32,
    rate: *mut f64,
) -> ilsq_status {
    measure(ctx, n, (w, ldw), (c"rate", rate), |engine, w| {
        success::success_rate(engine, w, choose(c"formula", formula, &FORMULAS)?)
    })
}

/// Monte Carlo rates at which an ilsq_rule fixes to the right and to wrong integers. Each optional
/// output is three doubles: the estimate, and the ends of Wilson's 95% interval. The same seed gives
/// the same samples. The node limit applies to each sample, and the first to reach it ends the run.
/// Then, or after a stop, the rates are those of the samples so far.
///
/// Sizes: w (n by n), success (3), failure (3).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_simulate_rates(
    ctx: *mut ilsq_context,
    n: size_t,
    w: *const f64,
    ldw: size_t,
    rule: i32,
    parameter: f64,
    samples: u64,
    seed: u64,
    success: *mut f64,
    failure: *mut f64,
) -> ilsq_status {
    call(ctx, |engine| {
        let (w, rule) = (square(c"w", w, n, ldw)?, choose(c"rule", rule, &rules(parameter))?);
        let outputs = [
            Output::optional_vector(c"success", success, 3)?,
            Output::optional_vector(c"failure", failure, 3)?,
        ];
        let rates = simulation::rates(engine, w, rule, samples, seed)?;
        for (output, rate) in outputs.iter().zip([rates.success, rates.failure]) {
            output.copy(&[rate.estimate, rate.lower, rate.upper]);
        }
        Ok(rates.outcome)
    })
}

/// Bootstrapped success rates from the conditional variances d of L' D L. trailing[k] is that of the z
/// from k on, so trailing[0] is that of all. single[k] is that of z(k) if those after it are right. Both
/// outputs are optional.
///
/// Sizes: d (n), trailing (n), single (n).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ilsq_level_success_rates(
    ctx: *mut ilsq_context,
    n: size_t,
    d: *const f64,
    trailing: *mut f64,
    single: *mut f64,
) -> ilsq_status {
    call(ctx, |engine| {
        let outputs = [
            Output::optional_vector(c"trailing", trailing, n)?,
            Output::optional_vector(c"single", single, n)?,
        ];
        let rates = success::level_rates(engine, vector(c"d", d, n)?)?;
        outputs.iter().zip(rates).for_each(|(output, rates)| output.copy(rates));
        Ok(())
    })
}
