//! The problems that RTKLIB gives up on, beside fplll. fplll finds the best point only, and its
//! time leaves out the factorization of W.

use crate::support::assert_close;
use crate::support::c_abi::{ilsq_lambda, two_candidates};
use crate::support::peers::Fplll;
use crate::support::recorded::{Recorded, load};
use crate::timing::{Timings, seconds_of};
use ilsq::{Context, Outcome};

const PASSES: usize = 3;

/// Prints a row. `solve` must prove its points optimal.
fn compare(
    fplll: &Fplll,
    label: &str,
    problems: &[Recorded],
    block: i32,
    mut solve: impl FnMut(&Recorded),
) {
    let (mut ours, mut theirs) = (Timings::default(), Timings::default());
    for _ in 0..PASSES {
        theirs.add_pass(problems.iter().map(|problem| {
            let answer = fplll.closest(&problem.w, &problem.x_hat, block);
            assert_close(answer.sq_norm, problem.sq_norms[0], 1e-6);
            answer.seconds
        }));
        ours.add_pass(problems.iter().map(|problem| seconds_of(|| solve(problem))));
    }
    let ratio = theirs.mean() / ours.mean();
    println!("| {label} | {} | {} | {ratio:.1} |", ours.cells(1e-3), theirs.cells(1e-3));
}

pub fn run() {
    let (Some(fplll), Some(degraded), Some(hard)) = (Fplll::load(), load("degraded"), load("hard"))
    else {
        return;
    };
    println!("\n| set | ilsq mean ms | median | worst | fplll mean ms | median | worst | ratio |");
    println!("{}|", "| --- ".repeat(8));
    compare(&fplll, "degraded, 2 points; fplll LLL", &degraded, 0, |problem| {
        let (points, _) = two_candidates(ilsq_lambda, &problem.w, &problem.x_hat).expect("proved");
        assert_eq!(points, problem.points);
    });
    let mut context = Context::new();
    for (label, count) in [("hard, 1 point; fplll BKZ-20", 1), ("hard, 2 points; fplll BKZ-20", 2)]
    {
        compare(&fplll, label, &hard, 20, |problem| {
            let best = context.solve_quadratic(&problem.w, &problem.x_hat, count).expect("solved");
            assert!(
                best.outcome == Outcome::Complete
                    && best.points == problem.points.columns(0, count)
            );
        });
    }
    let forms = hard.iter().map(|it| context.to_standard(&it.w, &it.x_hat.map(|x| x - x.round())));
    let forms: Vec<_> = forms.collect::<Result<_, _>>().expect("converted");
    let mut in_turn = forms.iter().cycle();
    compare(&fplll, "hard, standard form, 1 point; fplll BKZ-20", &hard, 20, |problem| {
        let form = in_turn.next().expect("endless");
        let best = context.solve_standard(&form.a, &form.y, 1).expect("solved");
        assert_eq!(best.outcome, Outcome::Complete);
        assert_close(best.sq_norms[0], problem.sq_norms[0], 1e-6);
    });
}
