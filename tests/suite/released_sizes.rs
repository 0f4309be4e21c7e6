//! A buffer that a release asked for still serves, with and without the standard library.

// The recorded sizes are this target's.
#![cfg(all(target_arch = "x86_64", target_os = "linux"))]

use crate::support::native::{Language, compiler, link, run, source, temporary};
use std::path::Path;
use std::process::Command;

fn compile() -> Command {
    let mut command = compiler(Language::C99);
    command.arg(source("tests/c/released_sizes.c"));
    command
}

fn check(program: &Path, build: &str) {
    run(Command::new(program).arg(source("tests/context_sizes.txt")).arg(build));
}

#[test]
fn released_sizes_serve_the_default_build() {
    check(&link(&mut compile(), "released_sizes"), "std");
}

#[test]
fn released_sizes_serve_the_build_without_the_standard_library() {
    let (folder, program) = (temporary("no_std"), temporary("released_sizes_no_std"));
    run(Command::new(env!("CARGO"))
        .args(["rustc", "--lib", "--profile=firmware", "--no-default-features"])
        .args(["--crate-type=staticlib", "--target-dir"])
        .arg(&folder)
        .current_dir(source("")));
    let library = folder.join("firmware/libilsq.a");
    run(compile().arg(library).args(["-Wl,--gc-sections", "-lm", "-o"]).arg(&program));
    check(&program, "no_std");
}
