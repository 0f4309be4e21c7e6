//! Monte Carlo rates and thresholds, from float solutions drawn around zero.

use super::ambiguities::{Ambiguities, walk, within_aperture};
use super::estimators::check_beta;
use super::validation::{check_difference, check_threshold, ratio};
use crate::engine::Engine;
use crate::error::{Outcome, Result, require};
use crate::linalg::scalar::{sqrt, square};
use crate::linalg::scratch::{Scratch, ScratchSize, array_size, vector_size};
use crate::linalg::view::Matrix;
use crate::search::best::Best;
use crate::settings::check_failure_rate;
use core::f64::consts::TAU;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// What is done with each simulated float solution.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rule {
    /// Always fix, by rounding.
    Rounding,
    /// Always fix, by bootstrapping.
    Bootstrapping,
    /// Always fix, by integer least squares.
    LeastSquares,
    /// Least squares, accepted if s₂/s₁ reaches this threshold.
    RatioTest(f64),
    /// Least squares, accepted if s₂ − s₁ reaches this threshold.
    DifferenceTest(f64),
    /// Aperture bootstrapping with this β.
    Aperture(f64),
}

/// A simulated probability, with Wilson's 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Proportion {
    /// The fraction of the samples.
    pub estimate: f64,
    /// The interval's lower end.
    pub lower: f64,
    /// The interval's upper end.
    pub upper: f64,
}

impl Proportion {
    fn new(hits: u64, samples: u64) -> Self {
        const QUANTILE: f64 = 1.959_963_984_540_054;
        let (estimate, spread) = (hits as f64 / samples as f64, square(QUANTILE) / samples as f64);
        let centre = (estimate + spread / 2.0) / (1.0 + spread);
        let reach = sqrt(spread * (estimate * (1.0 - estimate) + spread / 4.0)) / (1.0 + spread);
        Self {
            estimate,
            lower: (centre - reach).max(0.0).min(estimate),
            upper: (centre + reach).min(1.0).max(estimate),
        }
    }
}

/// How often a rule fixes to the right and to wrong integers. The rest of the time it declines.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SimulatedRates {
    /// Accepted and right.
    pub success: Proportion,
    /// Accepted and wrong.
    pub failure: Proportion,
    /// The node limit applies to each sample, and the first to reach it ends the simulation. Then, or
    /// after a stop, the rates are those of the samples so far.
    pub outcome: Outcome,
}

/// The wrong fixes are counted by √(s₁/s₂), in this many bins.
const BINS: usize = 2048;

pub fn scratch_size(n: usize) -> ScratchSize {
    Ambiguities::scratch_size(n, false, false)
        + vector_size(n)
        + Best::scratch_size(n, 2)
        + array_size::<u64>(BINS)
}

struct Sampler<'a, 'e> {
    float: Ambiguities<'a, 'e>,
    generator: Xoshiro256PlusPlus,
    z: &'e mut [f64],
    best: Best<'e>,
    scratch: Scratch<'e>,
}

impl<'a, 'e> Sampler<'a, 'e> {
    fn new(
        engine: &'e mut Engine,
        w: Matrix<'a>,
        count: usize,
        samples: u64,
        seed: u64,
    ) -> Result<Self> {
        let n = w.order()?;
        require(samples > 0, c"samples")?;
        let (call, mut scratch) = engine.begin(scratch_size(n))?;
        let float = Ambiguities::new(call, w, None, false, &mut scratch)?;
        let (z, best) = (scratch.take(n)?, Best::new(n, count, &mut scratch)?);
        Ok(Self { float, generator: Xoshiro256PlusPlus::seed_from_u64(seed), z, best, scratch })
    }

    /// Draws ẑ = Uᵀ√D·e, with e from Box and Muller's transformation.
    fn draw(&mut self) {
        let mut uniform =
            || ((self.generator.next_u64() >> 12) as f64 + 0.5) / (1_u64 << 52) as f64;
        for pair in self.z.chunks_mut(2) {
            let (radius, (sine, cosine)) =
                (sqrt(-2.0 * libm::log(uniform())), libm::sincos(TAU * uniform()));
            pair.iter_mut().zip([cosine, sine]).for_each(|(z, direction)| *z = radius * direction);
        }
        let factor = &self.float.basis().factor;
        for k in (0..factor.n()).rev() {
            self.z[k] *= sqrt(factor.d()[k]);
            factor.add_row(k, self.z[k], self.z);
        }
    }

    /// Returns whether the least-squares solution of the last draw is the true one.
    fn solve(&mut self) -> Result<bool> {
        let Ambiguities { call, problem, outcome, .. } = &mut self.float;
        let (n, scratch) = (self.z.len(), self.scratch.nested());
        self.best.reset(f64::INFINITY, 0.0);
        let limit = [call.settings.node_limit, n as u64 + 1];
        let (complete, nodes) =
            walk(call.cpu, &problem.basis.factor, 0..n, self.z, &mut self.best, limit, scratch)?;
        call.report.nodes += nodes;
        *outcome = outcome.and(Outcome::of_search(complete));
        self.best.finish()?;
        Ok(is_zero(self.best.point(0)))
    }

    fn ratio(&self) -> f64 {
        ratio(self.best.sq_distance(0), self.best.sq_distance(1))
    }

    /// Calls `judge` on each draw, and returns their number.
    fn repeat(
        &mut self,
        samples: u64,
        mut judge: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<u64> {
        for done in 1..=samples {
            self.draw();
            judge(self)?;
            let is_stopped = self.scratch.pulse.work((50 + self.z.len() / 2) * self.z.len());
            if is_stopped || self.float.outcome != Outcome::Complete {
                return Ok(done);
            }
        }
        Ok(samples)
    }
}

fn is_zero(z: &[f64]) -> bool {
    z.iter().all(|&z| z == 0.0)
}

pub fn rates(
    engine: &mut Engine,
    w: Matrix,
    rule: Rule,
    samples: u64,
    seed: u64,
) -> Result<SimulatedRates> {
    match rule {
        Rule::RatioTest(threshold) => check_threshold(threshold)?,
        Rule::DifferenceTest(threshold) => check_difference(threshold)?,
        Rule::Aperture(beta) => check_beta(beta)?,
        Rule::Rounding | Rule::Bootstrapping | Rule::LeastSquares => {}
    }
    let mut sampler =
        Sampler::new(engine, w, if rule == Rule::LeastSquares { 1 } else { 2 }, samples, seed)?;
    let (mut successes, mut failures) = (0, 0);
    let samples = sampler.repeat(samples, |it| {
        let (right, accepted) = match rule {
            Rule::Rounding => (it.z.iter().all(|z| z.abs() < 0.5), true),
            Rule::Bootstrapping | Rule::Aperture(_) => {
                let beta = if let Rule::Aperture(beta) = rule { beta } else { 1.0 };
                let largest = it.float.basis().factor.bootstrap(it.z);
                (is_zero(it.z), within_aperture(largest, beta))
            }
            Rule::LeastSquares => (it.solve()?, true),
            Rule::RatioTest(threshold) => (it.solve()?, it.ratio() >= threshold),
            Rule::DifferenceTest(threshold) => {
                (it.solve()?, it.best.sq_distance(1) - it.best.sq_distance(0) >= threshold)
            }
        };
        *(if right { &mut successes } else { &mut failures }) += u64::from(accepted);
        Ok(())
    })?;
    let [success, failure] = [successes, failures].map(|hits| Proportion::new(hits, samples));
    Ok(SimulatedRates { success, failure, outcome: sampler.float.outcome })
}

/// The least ratio threshold, rounded up to the histogram's resolution, at which no more than
/// `failure_rate` of the samples are accepted and wrong.
pub fn ratio_threshold(
    engine: &mut Engine,
    w: Matrix,
    failure_rate: f64,
    samples: u64,
    seed: u64,
) -> Result<(f64, Outcome)> {
    check_failure_rate(failure_rate)?;
    // With fewer, even a sample without failures would say nothing about this rate.
    require(samples as f64 * failure_rate >= 1.0, c"samples")?;
    let mut sampler = Sampler::new(engine, w, 2, samples, seed)?;
    let wrong: &mut [u64] = sampler.scratch.take(BINS)?;
    let samples = sampler.repeat(samples, |it| {
        if !it.solve()? {
            wrong[((BINS as f64 / sqrt(it.ratio())) as usize).min(BINS - 1)] += 1;
        }
        Ok(())
    })?;
    // The simulation was cut short too early to vouch for any threshold.
    if failure_rate * (samples as f64) < 1.0 {
        return Ok((f64::INFINITY, sampler.float.outcome));
    }
    let mut accepted = 0;
    let is_affordable = |count: &&u64| {
        accepted += **count;
        accepted as f64 <= failure_rate * samples as f64
    };
    let bins = wrong.iter().take_while(is_affordable).count();
    Ok((square(BINS as f64 / bins as f64), sampler.float.outcome))
}
