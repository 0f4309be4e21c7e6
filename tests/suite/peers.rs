//! Agreement with RTKLIB and fplll, and RTKLIB as a client.

use crate::support::c_abi::{ilsq_lambda, ilsq_lambda_reduction, two_candidates};
use crate::support::native::{Language, compiler, link, run, source, temporary};
use crate::support::peers::{Fplll, Rtklib};
use crate::support::random::Random;
use crate::support::recorded::shared;
use crate::support::sky::Sky;
use crate::support::thesis_cases::quadratic_case;
use crate::support::{Matrix, assert_close};
use std::path::Path;
use std::process::Command;

#[test]
fn rtklib_finds_the_same_points_and_the_same_z() {
    let Some(rtklib) = Rtklib::load() else { return };
    let mut random = Random::new(1);
    for _ in 0..200 {
        let (w, x_hat) = Sky::typical(random.size(5, 12), random.size(1, 3)).epoch(&mut random);
        let theirs = two_candidates(rtklib.lambda, &w, &x_hat).unwrap();
        let ours = two_candidates(ilsq_lambda, &w, &x_hat).unwrap();
        assert_eq!(ours.0, theirs.0.map(f64::round));
        assert_close(ours.1[1], theirs.1[1], 1e-4);

        // Scaled up, so that RTKLIB's absolute swap tolerance plays no part.
        let (n, w) = (w.nrows(), w * 1e9);
        let [ours, theirs] = [ilsq_lambda_reduction, rtklib.lambda_reduction].map(|reduce| {
            let mut z = Matrix::zeros(n, n);
            assert_eq!(unsafe { reduce(n as i32, w.as_ptr(), z.as_mut_ptr()) }, 0);
            z
        });
        assert_eq!(ours, theirs);
    }
    for half in [-2.5, -0.5, 0.5, 1.5] {
        let [ours, theirs] = [ilsq_lambda_reduction, rtklib.lambda_reduction].map(|reduce| {
            let mut z = [0.0; 4];
            assert_eq!(unsafe { reduce(2, [10.25, half, half, 1.0].as_ptr(), z.as_mut_ptr()) }, 0);
            z
        });
        assert_eq!(ours, theirs);
    }
}

#[test]
fn fplll_finds_the_same_distance_where_block_reduction_is_needed() {
    let Some(fplll) = Fplll::load() else { return };
    let (mut random, mut context) = (Random::new(2), ilsq::Context::new());
    for (case, n) in [5, 6, 7].into_iter().flat_map(|case| [25, 32, 36, 39].map(|n| (case, n))) {
        let (w, x_hat) = quadratic_case(case, n, &mut random);
        let expected = fplll.closest(&w, &x_hat, 10).sq_norm;
        assert_close(context.solve_quadratic(&w, &x_hat, 1).unwrap().sq_norms[0], expected, 1e-6);
        let form = context.to_standard(&w, &x_hat).unwrap();
        assert_close(
            context.solve_standard(&form.a, &form.y, 1).unwrap().sq_norms[0],
            expected,
            1e-6,
        );
    }
}

const LOGS: [[&str; 4]; 2] = [
    ["gps_dual.conf", "07590920.05o", "30400920.05o", "30400920.05n"],
    ["multi_dual.conf", "SEPT265G.21O", "3034265G.21O", "SEPT2650.21P"],
];

/// RTKLIB's inexact integers reach its next epoch, where they can tip a printed standard deviation.
fn assert_same_but_for_the_last_digit_of_a_deviation(ours: &str, own: &str) {
    assert_eq!(ours.lines().count(), own.lines().count());
    for (ours, own) in ours.lines().zip(own.lines()) {
        for (column, (a, b)) in ours.split_whitespace().zip(own.split_whitespace()).enumerate() {
            let difference = || (a.parse::<f64>().unwrap() - b.parse::<f64>().unwrap()).abs();
            assert!(
                a == b || ((7..13).contains(&column) && difference() < 1.5e-4),
                "{ours}\n{own}"
            );
        }
    }
}

#[test]
fn rtklib_writes_the_same_positions_with_our_lambda() {
    let (Some(driver), Some(rinex), Some(_)) =
        (shared("tools/rtk_postprocess.c"), shared("data/rinex"), Rtklib::load())
    else {
        return;
    };
    let program = temporary("rtk_postprocess");
    run(compiler(Language::C11).arg(driver).args(["-rdynamic", "-lRTKLib", "-o"]).arg(&program));
    let replacement = |name: &str, flags: &[&str]| {
        link(
            compiler(Language::C99)
                .arg("-shared")
                .args(flags)
                .arg(source("c_examples/rtklib_lambda.c")),
            name,
        )
    };
    let ours = replacement("lambda.so", &[]);
    let rounded = link(
        compiler(Language::C99).arg("-shared").arg(source("tests/peers/rtklib_rounded.c")),
        "rounded.so",
    );
    let starved = replacement("lambda_starved.so", &["-DILSQ_LAMBDA_NODE_LIMIT=1"]);
    let deciding = replacement("lambda_deciding.so", &["-DILSQ_LAMBDA_DECIDES"]);

    for [options, rover, base, navigation] in LOGS {
        let positions = |preload: &Path| {
            let output = temporary("positions.pos");
            let mut command = Command::new(&program);
            command.current_dir(&rinex).arg(options).arg(&output).args([rover, base, navigation]);
            let log = run(command.env("LD_PRELOAD", preload).env("LD_DEBUG", "bindings")).stderr;
            let bound = String::from_utf8_lossy(&log)
                .lines()
                .any(|line| line.contains("lambda.so") && line.contains("`lambda'"));
            (std::fs::read_to_string(output).unwrap(), bound)
        };
        let fixes = |text: &str| {
            text.lines().filter(|line| line.split_whitespace().nth(5) == Some("1")).count()
        };
        let (own, _) = positions(Path::new(""));
        assert!(fixes(&own) > 100);
        let (with_ours, bound_to_ours) = positions(&ours);
        assert!(bound_to_ours);
        assert!(with_ours == positions(&rounded).0);
        assert_same_but_for_the_last_digit_of_a_deviation(&with_ours, &own);
        // The second proof that ours is called: denied its nodes, it takes the fixes away.
        assert!(fixes(&positions(&starved).0) < fixes(&own) / 2);

        // RTKLIB prints the ratio last. An epoch that both rules fix gets the same position.
        let (decided, _) = positions(&deciding);
        assert!(fixes(&decided) * 100 >= fixes(&own) * 95, "{} {}", fixes(&decided), fixes(&own));
        assert_eq!(decided.lines().count(), own.lines().count());
        for lines in decided.lines().zip(with_ours.lines()).filter(|it| !it.0.starts_with('%')) {
            let [decided, plain] =
                [lines.0, lines.1].map(|line| line.split_whitespace().collect::<Vec<_>>());
            assert_eq!(decided[14], if decided[5] == "1" { "999.0" } else { "1.0" });
            assert!(decided[5] != plain[5] || decided[..5] == plain[..5], "{lines:?}");
        }
    }
}
