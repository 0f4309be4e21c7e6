//! The MATLAB interface, in GNU Octave. Each folder is tested with only itself on the path.

use crate::support::native::{has_program, run, source, stdout_of, temporary};
use crate::support::octave::{build_mex, octave};
use crate::support::recorded::shared;
use std::process::Command;

fn run_with(folder: &str, code: &str) {
    if build_mex() {
        run(octave(&[folder, "tests/matlab"], code).current_dir(temporary("")));
    }
}

#[test]
fn the_package_gives_the_right_results() {
    run_with("matlab", &format!("test_package('{}')", source("matlab").display()));
}

#[test]
fn input_is_accepted_or_refused_by_name() {
    run_with("matlab", "test_input()");
}

#[test]
fn hard_and_soft_output_match_brute_force() {
    run_with("matlab", &format!("test_mimo('{}')", source("matlab").display()));
}

#[test]
fn stacks_match_single_calls() {
    run_with("matlab", "test_stacks()");
}

#[test]
fn complex_problems_match_their_real_form() {
    run_with("matlab", "test_complex()");
}

#[test]
fn a_time_limit_stops_every_long_call() {
    run_with("matlab", "test_time_limit()");
}

#[test]
fn the_demo_draws() {
    if has_program("gnuplot") {
        run_with("matlab", "test_demo('demo.svg')");
    }
}

#[test]
fn the_drop_ins_match_their_definitions() {
    for name in ["lambda3", "lambda4", "miles", "mlambda"] {
        run_with(&format!("matlab/compat/{name}"), &format!("test_{name}()"));
    }
    run_with("matlab/compat/lambda4", "test_lambda4_functions()");
}

#[test]
fn the_drop_ins_repeat_the_252_recorded_calls() {
    let Some(file) = shared("data/lambda_toolbox.mat") else { return };
    for (version, count) in [(3, 108), (4, 144)] {
        let code = format!("test_recorded('{}', 'v{version}', {count})", file.display());
        run_with(&format!("matlab/compat/lambda{version}"), &code);
    }
}

#[test]
fn the_drop_ins_repeat_the_520_recorded_calls_of_the_other_functions() {
    let Some(file) = shared("data/lambda_functions.mat") else { return };
    for (folder, count) in [("lambda3", 24), ("lambda4", 496)] {
        let code = format!("test_recorded_functions('{}', '{folder}', {count})", file.display());
        run_with(&format!("matlab/compat/{folder}"), &code);
    }
}

#[test]
fn the_build_suits_each_platform_and_compiler() {
    run_with("matlab", "test_build_plan()");
}

#[test]
fn the_gateway_compiles_with_mingw_after_ansi_and_for_both_complex_layouts() {
    if has_program("mkoctfile") && has_program("x86_64-w64-mingw32-gcc") {
        let headers = stdout_of(Command::new("mkoctfile").args(["-p", "OCTINCLUDEDIR"]));
        let files =
            std::fs::read_dir(source("matlab/gateway")).unwrap().map(|entry| entry.unwrap().path());
        let files: Vec<_> = files.filter(|path| path.extension().unwrap() == "c").collect();
        for (compiler, interleaved) in [("x86_64-w64-mingw32-gcc", 0), ("gcc", 0), ("gcc", 1)] {
            let mut command = Command::new(compiler);
            command.arg(format!("-DMX_HAS_INTERLEAVED_COMPLEX={interleaved}"));
            command.args([
                "-ansi",
                "-std=gnu99",
                "-O2",
                "-Wall",
                "-Wextra",
                "-Werror",
                "-c",
                "-isystem",
                headers.trim(),
            ]);
            run(command.arg("-I").arg(source("include")).args(&files).current_dir(temporary("")));
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_mex_file_is_self_contained_and_exports_only_the_gateway() {
    if build_mex() {
        let mex = source("matlab/ilsq_mex.mex");
        let symbols = stdout_of(Command::new("nm").args(["-D", "--defined-only", "-j"]).arg(&mex));
        assert_eq!(symbols.trim(), "mexFunction");
        assert!(!stdout_of(Command::new("ldd").arg(mex)).contains("ilsq"));
    }
}
