//! The replacement for RTKLIB's lambda.c, with and without its own decision.

use crate::support::c_abi::{Lambda, ilsq_lambda, ilsq_lambda_decide, two_candidates};
use crate::support::native::{Language, compiler, link, run, source, temporary};
use crate::support::random::Random;
use crate::support::sky::Sky;
use crate::support::trials::scaled_to_fail;
use ilsq::{Context, Decision};
use std::process::Command;
use std::ptr::null_mut;

const REPLACEMENT: &str = "c_examples/rtklib_lambda.c";
const CALLER: &str = "tests/c/lambda_caller.c";
const FEW_NODES: &str = "-DILSQ_LAMBDA_NODE_LIMIT=100";
const SWITCHES: [&str; 2] = ["-DILSQ_LAMBDA_DECIDES=0", "-DILSQ_LAMBDA_DECIDES"];

#[test]
fn it_serves_callers_in_c_and_cpp() {
    let languages = [(Language::C99, "c"), (Language::Cpp, "c++")];
    // C++ cannot call what was compiled as C, since the caller declares the functions itself.
    for (replacement, caller) in [(0, 0), (1, 0), (1, 1)] {
        for switch in SWITCHES {
            let objects = [(REPLACEMENT, replacement), (CALLER, caller)].map(|(file, language)| {
                let (language, name) = languages[language];
                let object = temporary(&format!("{}.{name}.o", file.replace('/', "_")));
                let flags = ["-c", FEW_NODES, switch, "-x", name];
                run(compiler(language).args(flags).arg(source(file)).arg("-o").arg(&object));
                object
            });
            run(&mut Command::new(link(compiler(Language::Cpp).args(objects), "lambda_caller")));
        }
    }
}

#[test]
fn it_works_with_the_library_that_has_no_heap() {
    let (folder, program) = (temporary("no_heap"), temporary("lambda_caller_no_heap"));
    run(Command::new(env!("CARGO"))
        .args(["rustc", "--lib", "--profile", "firmware", "--no-default-features"])
        .args(["--crate-type", "staticlib", "--target-dir"])
        .arg(&folder)
        .current_dir(source("")));
    for switch in SWITCHES {
        run(compiler(Language::C99)
            .args([FEW_NODES, switch])
            .args([source(REPLACEMENT), source(CALLER), folder.join("firmware/libilsq.a")])
            .args(["-Wl,--gc-sections", "-lm", "-o"])
            .arg(&program));
        run(&mut Command::new(&program));
    }
}

#[test]
fn it_decides_as_resolve_does_and_keeps_the_points_and_the_first_norm() {
    let mut command = compiler(Language::C99);
    let object =
        link(command.args(["-shared", SWITCHES[1]]).arg(source(REPLACEMENT)), "decides.so");
    // SAFETY: the object was built just now, and its lambda() has this type.
    let library = Box::leak(Box::new(unsafe { libloading::Library::new(object) }.unwrap()));
    let deciding: Lambda = *unsafe { library.get(b"lambda") }.unwrap();

    let (mut random, mut context, mut verdicts) = (Random::new(1), Context::new(), [0, 0]);
    for model in 0..200 {
        let w = Sky::typical(random.size(5, 13), random.size(1, 3)).model(&mut random).w;
        let w = scaled_to_fail(&w, [1e-9, 1e-3, 0.01, 0.1][model % 4]);
        // The errors are as W claims or larger. Then one is biased, and then none is near an integer.
        for (scale, bias) in [(1.0, 0.0), (1.0, 0.0), (2.0, 0.0), (1.0, 0.5), (100.0, 0.0)] {
            let mut x_hat = random.noise(&w) * scale;
            x_hat[0] += bias;
            let decision = context.resolve_ambiguities(&w, &x_hat, None).unwrap().decision;
            let is_fixed = decision == Decision::Fixed;
            let (points, [best, _]) = two_candidates(ilsq_lambda, &w, &x_hat).unwrap();
            let (decided, [first, second]) = two_candidates(deciding, &w, &x_hat).unwrap();
            assert_eq!((decided, second), (points, if is_fixed { 999.0 * first } else { first }));
            // The band path may leave only one of the two calls to the general path, which rounds otherwise.
            assert!((first - best).abs() <= 1e-9 * best, "{first} is not {best}");
            verdicts[usize::from(is_fixed)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

#[test]
fn a_verdict_needs_two_points_and_a_place() {
    let (mut points, mut accepted) = ([7.0; 2], 7);
    let mut decide = |m, accepted| unsafe {
        ilsq_lambda_decide(
            null_mut(),
            1,
            m,
            &0.01,
            &1e-3,
            points.as_mut_ptr(),
            null_mut(),
            accepted,
        )
    };
    let refusals = [decide(1, &raw mut accepted), decide(2, null_mut())];
    assert_eq!((refusals, points, accepted), ([-3, -1], [7.0; 2], 7));
}
