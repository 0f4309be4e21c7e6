//! Many problems in one call: against brute force, the exact oracle and single calls.

use crate::support::box_cases::{BoxCase, mimo};
use crate::support::brute_force::points_between;
use crate::support::families::{self, Form, Problem};
use crate::support::oracle::{self, Claim};
use crate::support::random::Random;
use crate::support::{Matrix, Vector};
use ilsq::{BatchCosts, BatchPoints, Context, Error, Outcome, Reduction, Stack};

const GRAY_SETS: [u32; 6] = [0b1001_1001, 0b0110_0110, 0b1100_0011, 0b0011_1100, 0x0f, 0xf0];

/// Problems that share the first one's box.
struct Batch {
    cases: Vec<BoxCase>,
    a: Vec<f64>,
    y: Matrix,
}

impl Batch {
    fn new(cases: Vec<BoxCase>) -> Self {
        let a = cases.iter().flat_map(|case| case.a.iter().copied()).collect();
        Self { a, y: Matrix::from_fn(cases[0].y.len(), cases.len(), |i, p| cases[p].y[i]), cases }
    }

    fn stack(&self) -> Stack<'_> {
        Stack::by_columns(&self.a, self.cases[0].a.nrows(), self.cases[0].a.ncols())
    }

    fn points(&self, context: &mut Context) -> BatchPoints {
        context
            .solve_box_batch(self.stack(), &self.y, &self.cases[0].lower, &self.cases[0].upper)
            .unwrap()
    }

    fn costs(&self, context: &mut Context, sets: &[u32], clip: f64) -> Result<BatchCosts, Error> {
        let BoxCase { lower, upper, .. } = &self.cases[0];
        context.box_costs_batch(self.stack(), &self.y, lower, upper, sets, clip)
    }
}

fn links(problems: usize, (antennas, side): (usize, usize), decibels: f64) -> Batch {
    let mut random = Random::new(problems as u64);
    Batch::new((0..problems).map(|_| mimo(antennas, side, decibels, &mut random)).collect())
}

/// A structured problem among relatives with other targets, other row orders and other scales.
fn relatives(case: &BoxCase, random: &mut Random) -> Batch {
    let relative = |index: usize| {
        let mut it = case.clone();
        match index % 5 {
            1 => it.y += &it.a * random.integers(it.a.ncols(), 1) / 2.0,
            2 => it.y += random.vector(it.y.len()).component_mul(&it.a.column(0)),
            3 => it.a.swap_columns(0, case.a.ncols() - 1),
            4 => (it.a, it.y) = (it.a * 2_f64.powi(-40), it.y * -(2_f64.powi(-40))),
            _ => {}
        }
        it
    };
    Batch::new((0..9).map(relative).collect())
}

fn in_set(set: u32, case: &BoxCase, unknown: usize, value: f64) -> bool {
    set >> (value - case.lower[unknown].ceil()) as u32 & 1 == 1
}

#[track_caller]
fn assert_costs(
    found: &[f64],
    least_with: impl Fn(usize, u32) -> f64,
    sets: &[u32],
    tolerance: f64,
) {
    for (index, &found) in found.iter().enumerate() {
        let expected = least_with(index / sets.len(), sets[index % sets.len()]);
        assert!(
            found == expected || (found - expected).abs() <= tolerance * expected,
            "entry {index}: {found}, not {expected}"
        );
    }
}

#[test]
fn soft_output_matches_brute_force() {
    let by_value: Vec<u32> = (0..11).map(|value| 1 << value).chain([0, u32::MAX]).collect();
    for (link, decibels, portable) in [
        ((1, 8), 15.0, false),
        ((2, 4), 12.0, false),
        ((2, 8), 25.0, true),
        ((3, 2), 3.0, false),
        ((4, 2), 8.0, false),
        ((1, 32), 20.0, false),
    ] {
        let (batch, mut context) = (links(21, link, decibels), Context::new());
        context.set_portable(portable);
        let points = points_between(&batch.cases[0].lower, &batch.cases[0].upper);
        for (sets, clip) in [
            (&GRAY_SETS[..], f64::INFINITY),
            (&GRAY_SETS[..], 2.0),
            (&by_value[..], 40.0),
            (&by_value[..], f64::INFINITY),
            (&GRAY_SETS[..1], 0.0),
        ] {
            let soft = batch.costs(&mut context, sets, clip).unwrap();
            assert!(soft.outcomes.exceptions().is_empty());
            for (case, found) in
                batch.cases.iter().zip(soft.costs.as_slice().chunks(sets.len() * 2 * link.0))
            {
                let costs: Vec<f64> =
                    points.iter().map(|x| (&case.y - &case.a * x).norm_squared()).collect();
                let most = costs.iter().copied().fold(f64::INFINITY, f64::min) + clip;
                let least_with = |j: usize, set: u32| {
                    points
                        .iter()
                        .zip(&costs)
                        .filter(|(x, _)| in_set(set, case, j, x[j]))
                        .fold(most, |a, (_, &b)| a.min(b))
                };
                assert_costs(found, least_with, sets, 1e-9);
            }
        }
    }
}

#[test]
fn structured_boxes_get_exact_answers_and_the_statuses_of_single_calls() {
    let mut context = Context::new();
    context.set_node_limit(100_000).unwrap();
    for seed in 0..700 {
        let batch = relatives(
            &families::small(Form::Box, seed).problem.into_box_case(),
            &mut Random::new(seed),
        );
        let found = batch.points(&mut context);
        for (p, case @ BoxCase { a, y, lower, upper }) in batch.cases.iter().enumerate() {
            let (alone, outcome) = (
                context.solve_box(a, y, lower, upper, 1).map(|it| it.outcome),
                found.outcomes.of(p),
            );
            assert!(
                outcome == alone || (outcome, alone.is_ok()) == (Ok(Outcome::Complete), true),
                "seed {seed}"
            );
            let Ok(outcome) = outcome else { continue };
            let claim = if outcome == Outcome::Complete { Claim::Best(1) } else { Claim::Unproved };
            oracle::check(
                &case.into(),
                &found.points.columns(p, 1).into(),
                &[found.sq_norms[p]],
                claim,
            )
            .unwrap_or_else(|fault| {
                panic!("seed {seed}, problem {p}\n{}{fault}", Problem::from(case))
            });
        }
    }
}

#[test]
fn the_soft_output_of_structured_boxes_is_that_of_single_calls() {
    let (mut context, mut compared) = (Context::new(), 0);
    for seed in 0..400 {
        let batch = relatives(
            &families::small(Form::Box, seed).problem.into_box_case(),
            &mut Random::new(seed),
        );
        let clip = [f64::INFINITY, batch.cases[0].a.column(0).norm_squared()][seed as usize % 2];
        let Ok(soft) = batch.costs(&mut context, &GRAY_SETS, clip) else { continue };
        let n = batch.cases[0].a.ncols();
        for (p, case) in batch
            .cases
            .iter()
            .enumerate()
            .filter(|(p, _)| n <= 8 && soft.outcomes.of(*p) == Ok(Outcome::Complete))
        {
            let most = case.solve(&mut context, 1).sq_norms[0] + clip;
            let mut held = |j: usize, value: f64| {
                let mut it = case.clone();
                (it.lower[j], it.upper[j]) = (value, value);
                (value, it.solve(&mut context, 1).sq_norms[0])
            };
            let values =
                |j: usize| (case.lower[j].ceil() as i64..=case.upper[j].floor() as i64).take(8);
            let table: Vec<Vec<_>> =
                (0..n).map(|j| values(j).map(|value| held(j, value as f64)).collect()).collect();
            let least_with = |j: usize, set: u32| {
                table[j]
                    .iter()
                    .filter(|(value, _)| in_set(set, case, j, *value))
                    .fold(most, |a, &(_, b)| a.min(b))
            };
            assert_costs(
                soft.costs.columns(p * n, n).clone_owned().as_slice(),
                least_with,
                &GRAY_SETS,
                1e-7,
            );
            compared += 1;
        }
    }
    assert!(compared > 1000, "{compared}");
}

#[test]
fn structured_estimates_get_exact_answers() {
    let mut context = Context::new();
    for seed in 0..250 {
        let Problem::Quadratic { w, x_hat } = families::small(Form::Quadratic, seed).problem else {
            unreachable!()
        };
        let (mut random, count, n) = (Random::new(seed), 1 + seed as usize % 5, x_hat.len());
        let estimate = |p: usize| match p % 3 {
            0 => &x_hat + random.integers(n, p as i32) / 2.0,
            1 => &x_hat + random.noise(&w),
            _ => &x_hat + random.vector(n),
        };
        let estimates: Vec<Vector> = (0..26).map(estimate).collect();
        let found =
            context.solve_quadratic_batch(&w, &Matrix::from_columns(&estimates), count).unwrap();
        for (p, x_hat) in estimates.into_iter().enumerate() {
            let alone = context.solve_quadratic(&w, &x_hat, count).unwrap().outcome;
            let is_proved = found.outcomes.of(p) == Ok(Outcome::Complete);
            assert!(is_proved || found.outcomes.of(p) == Ok(alone), "seed {seed}");
            let (problem, claim) = (
                Problem::Quadratic { w: w.clone(), x_hat },
                if is_proved { Claim::Best(count) } else { Claim::Unproved },
            );
            let sq_norms = &found.sq_norms.as_slice()[p * count..][..count];
            oracle::check(
                &problem,
                &found.points.columns(p * count, count).into(),
                sq_norms,
                claim,
            )
            .unwrap_or_else(|fault| panic!("seed {seed}, problem {p}\n{problem}{fault}"));
        }
    }
}

#[test]
fn every_layout_and_setting_gives_the_same_points_across_chunks() {
    let (batch, mut context) = (links(8300, (2, 4), 15.0), Context::new());
    let (expected, BoxCase { a, lower, upper, .. }) =
        (batch.points(&mut context).points, &batch.cases[0]);
    let by_rows: Vec<f64> =
        batch.cases.iter().flat_map(|case| case.a.transpose().as_slice().to_vec()).collect();
    let repeated = a.as_slice().repeat(batch.cases.len());
    for setting in 0..3 {
        context.set_portable(setting == 1);
        context.set_reduction(if setting == 2 { Reduction::VBlast } else { Reduction::Default });
        let mut solve =
            |stack| context.solve_box_batch(stack, &batch.y, lower, upper).unwrap().points;
        assert_eq!(solve(Stack::by_rows(&by_rows, 4, 4)), expected);
        assert_eq!(solve(Stack::shared(a)), solve(Stack::by_columns(&repeated, 4, 4)));
    }
}

#[test]
fn a_bad_problem_gets_its_error_and_spoils_no_other() {
    let (mut batch, mut context) = (links(40, (4, 4), 20.0), Context::new());
    let (points, costs) =
        (batch.points(&mut context), batch.costs(&mut context, &GRAY_SETS, 5.0).unwrap());
    (batch.y[(2, 0)], batch.a[64 * 13 + 9], batch.y[(0, 39)]) = (f64::NAN, f64::INFINITY, 1e300);
    let (hard, soft) =
        (batch.points(&mut context), batch.costs(&mut context, &GRAY_SETS, 5.0).unwrap());
    for outcomes in [&hard.outcomes, &soft.outcomes] {
        let [(0, Err(Error::NotFinite(_, 2))), (13, Err(Error::NotFinite(_, 9))), (39, Err(_))] =
            outcomes.exceptions()
        else {
            panic!("{outcomes:?}")
        };
    }
    for p in 0..40 {
        let (x, own) = (hard.points.column(p), soft.costs.columns(8 * p, 8));
        match hard.outcomes.of(p) {
            Ok(_) => assert!(
                x == points.points.column(p) && (own - costs.costs.columns(8 * p, 8)).amax() < 1e-9
            ),
            Err(_) => assert!(x.iter().chain(&own).all(|it| it.is_nan())),
        }
    }
}

/// Soft output takes the most stack of all calls.
#[test]
fn the_documented_stack_is_enough() {
    let work = || {
        for antennas in [1, 2, 4, 8] {
            let batch = links(9, (antennas, 4), 0.0);
            for node_limit in [1000, 100_000] {
                let mut context = Context::new();
                context.set_node_limit(node_limit).unwrap();
                let soft = batch.costs(&mut context, &[0b0101, 0b1010], 9.0).unwrap();
                assert!(soft.costs.iter().all(|cost| cost.is_finite()));
            }
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn the_node_limit_is_for_each_problem() {
    let (batch, mut context) = (links(300, (8, 4), 10.0), Context::new());
    for limit in [20, 400, 5000] {
        context.set_node_limit(limit).unwrap();
        let found = batch.points(&mut context);
        assert!(
            context.report().nodes > limit && found.outcomes.exceptions().len() < 300
                || limit == 20
        );
        for (p, case) in batch.cases.iter().enumerate() {
            let alone = case.solve(&mut context, 1);
            assert!(found.sq_norms[p] <= alone.sq_norms[0] * (1.0 + 1e-9));
            assert!([Ok(alone.outcome), Ok(Outcome::Complete)].contains(&found.outcomes.of(p)));
        }
    }
}

#[test]
fn a_fault_in_what_all_problems_share_refuses_the_call() {
    let (mut batch, mut context) = (links(3, (1, 4), 20.0), Context::new());
    assert!(matches!(batch.costs(&mut context, &[1], -1.0), Err(Error::BadParameter(_))));
    assert!(matches!(batch.costs(&mut context, &[], 1.0), Err(Error::BadDimension(_))));
    batch.cases[0].upper[1] = 32.0;
    assert_eq!(batch.costs(&mut context, &[1], 1.0), Err(Error::TooManyValues(1)));
    batch.cases[0].upper[1] = -1.0;
    assert_eq!(batch.costs(&mut context, &[1], 1.0), Err(Error::EmptyBox(1)));
    let indefinite = context.solve_quadratic_batch(&-Matrix::identity(2, 2), &batch.y, 1);
    assert!(matches!(indefinite, Err(Error::NotPositiveDefinite(_))));
    let none = context.solve_quadratic_batch(&Matrix::identity(2, 2), &Matrix::zeros(2, 0), 1);
    assert_eq!(none.unwrap().points.shape(), (2, 0));
}
