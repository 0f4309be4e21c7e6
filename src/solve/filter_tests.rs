//! Sharpening and pinning, on triangles whose first levels add a huge constant.

use super::fence::Fence;
use super::filter::{Filter, Verdict};
use crate::error::Outcome;
use crate::for_tests::families::Problem;
use crate::for_tests::oracle::{self, Claim};
use crate::for_tests::random::Random;
use crate::for_tests::{AMPLE_BYTES, Matrix, Vector, contents_of, design_of, in_call};
use crate::linalg::factor::Form;
use crate::problem::blur::Provenance;
use crate::problem::contest::Contest;
use crate::problem::objective::Misfit;
use crate::problem::region::Region;
use crate::problem::shortlist::Shortlist;
use crate::problem::ties::Ties;
use crate::reduce::basis::Basis;

const LIGHT: usize = 6;
const BOUND: f64 = 3.0;

/// A unit triangle whose last rows are scaled by `weight`, and have the targets `heavy`.
struct Case {
    u: Matrix,
    scales: Vector,
    target: Vector,
}

impl Case {
    fn new(heavy: &[f64], weight: f64, random: &mut Random) -> Self {
        let n = LIGHT + heavy.len();
        let u = Matrix::from_fn(n, n, |i, j| match i < j && i < LIGHT {
            true => random.uniform(-0.7, 0.7),
            false => f64::from(i == j),
        });
        let scales = Vector::from_fn(n, |i, _| if i < LIGHT { 1.0 } else { weight });
        let target =
            Vector::from_fn(n, |i, _| if i < LIGHT { random.normal() } else { heavy[i - LIGHT] });
        Self { u, scales, target }
    }

    /// The proved best points, and the number of levels that stayed open.
    fn filter(&self, is_boxed: bool, count: usize) -> (Matrix, usize) {
        let (n, scales) = (self.u.ncols(), Matrix::from_diagonal(&self.scales));
        let (a, y, bounds) = (&scales * &self.u, &scales * &self.target, [-BOUND, BOUND]);
        let [lower, upper] = bounds.map(|bound| vec![bound; n]);
        let (fence, region) = match is_boxed {
            true => (Fence::ByLevel, Region::Box { lower: &lower, upper: &upper }),
            false => (Fence::Mapped, Region::All),
        };
        in_call(AMPLE_BYTES, |mut call, mut scratch| {
            let mut basis = Basis::new(call.cpu, Form::Standard, n, false, &mut scratch).unwrap();
            basis.start_from(|k| k);
            basis.factor.fill(|i, j| self.u[(i, j)], |k| self.scales[k].powi(2));
            basis.target.copy_from_slice(self.target.as_slice());
            let mut list = Shortlist::new(n, count, &mut scratch).unwrap();
            let objective = Misfit::new(call.cpu, design_of(&a, &y), &mut scratch).unwrap();
            let mut contest = Contest::new(objective, &mut list, Ties::of_lattice(1.0));
            let mut filter = Filter::new(basis, fence);
            let provenance = Provenance::factored(n, n, y.norm(), 0.0);
            filter.calibrate(region, provenance, scratch.nested()).unwrap();
            let call = &mut call.with_allowance(1_000_000);
            let verdict = filter.search(call, &mut contest, region, scratch).unwrap();
            assert_eq!(verdict, Verdict::Proved);
            assert_eq!(verdict.outcome(&mut contest, region), Ok(Outcome::Complete));
            (contents_of(contest.list, n).0, filter.open.len())
        })
    }

    /// Judges the light unknowns on the light rows alone. Beside the constant, the oracle would take
    /// any of their values for a tie.
    fn assert_best_given(&self, heavy: &[f64], points: &Matrix, is_boxed: bool) {
        assert!(points.column_iter().all(|x| x.as_slice()[LIGHT..] == *heavy), "{points}");
        let fixed = self.u.view((0, LIGHT), (LIGHT, heavy.len())) * Vector::from_row_slice(heavy);
        let (a, y) =
            (self.u.view((0, 0), (LIGHT, LIGHT)).into(), self.target.rows(0, LIGHT) - fixed);
        let [lower, upper] = [-BOUND, BOUND].map(|bound| Vector::repeat(LIGHT, bound));
        let light =
            if is_boxed { Problem::Box { a, y, lower, upper } } else { Problem::Standard { a, y } };
        let points: Matrix = points.rows(0, LIGHT).into();
        let costs: Vec<f64> =
            points.column_iter().map(|x| oracle::cost(&light, x.as_slice())).collect();
        let verdict = oracle::judge(&light, &points, &costs, Claim::Best(costs.len()));
        assert_eq!(verdict, Ok(oracle::Verdict::Right));
    }
}

#[test]
fn forced_heavy_levels_are_pinned_and_do_not_blur_the_others() {
    for seed in 0..300 {
        let mut random = Random::new(seed);
        let forced = random.integers(1 + seed as usize % 3, 2);
        let heavy = forced.map(|z| z + random.uniform(0.1, 0.4));
        let case = Case::new(heavy.as_slice(), (random.size(26, 38) as f64).exp2(), &mut random);
        let is_boxed = seed % 2 == 0;
        let (points, open) = case.filter(is_boxed, random.size(1, 6));
        assert_eq!(open, LIGHT, "seed {seed}");
        case.assert_best_given(forced.as_slice(), &points, is_boxed);
    }
}

/// The root's two nearest integers tie, so the light rows decide between them.
#[test]
fn a_heavy_level_with_two_good_integers_stays_open() {
    for seed in 0..100 {
        let draw = |weight: f64| Case::new(&[0.5], weight, &mut Random::new(seed));
        let (expected, _) = draw(16.0).filter(true, 3);
        assert_eq!(draw(2_f64.powi(24)).filter(true, 3), (expected, LIGHT + 1), "seed {seed}");
    }
}
