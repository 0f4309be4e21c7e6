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
fn the_demo_draws() {
    if has_program("gnuplot") {
        run_with("matlab", "test_demo('demo.svg')");
    }
}

#[test]
fn the_drop_ins_match_their_definitions() {
    for name in ["lambda3", "lambda4", "miles"] {
        run_with(&format!("matlab/compat/{name}"), &format!("test_{name}()"));
    }
}

#[test]
fn the_drop_ins_repeat_the_252_recorded_calls() {
    let Some(file) = shared("data/lambda_toolbox.mat") else { return };
    for (version, count) in [(3, 108), (4, 144)] {
        let code = format!("test_recorded('{}', 'v{version}', {count})", file.display());
        run_with(&format!("matlab/compat/lambda{version}"), &code);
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
