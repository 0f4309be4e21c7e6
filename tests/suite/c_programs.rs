//! The C tests and examples. Each checks itself and reports through its exit status.

use crate::support::native::{Language, compiler, has_program, link, run, source, stdout_of};
use std::path::PathBuf;
use std::process::Command;

fn build(folder: &str, name: &str) -> PathBuf {
    link(compiler(Language::C99).arg(source(&format!("{folder}/{name}.c"))), name)
}

#[test]
fn the_c_tests_pass_silently_and_under_valgrind() {
    let programs =
        ["statuses", "steps", "contexts", "gnss", "batch"].map(|name| build("tests/c", name));
    for program in &programs {
        let output = run(&mut Command::new(program));
        assert!(output.stdout.is_empty() && output.stderr.is_empty());
    }
    if has_program("valgrind") {
        for program in programs {
            run(Command::new("valgrind")
                .args(["--error-exitcode=1", "--leak-check=full"])
                .arg(program));
        }
    }
}

#[test]
fn the_c_examples_run() {
    let examples = [
        ("resolve_epoch", "18 of 18 right"),
        ("rising_satellite", "partial fix"),
        ("mimo_detector", "success"),
        ("ellipsoid_decoder", "SEARCH-EILS  success"),
        ("deadline", "squared norm"),
    ];
    for (name, expected) in examples {
        assert!(
            stdout_of(&mut Command::new(build("c_examples", name))).contains(expected),
            "{name}"
        );
    }
}
