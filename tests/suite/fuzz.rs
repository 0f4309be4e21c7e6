//! A short seeded run of the fuzzing harness in `tests/fuzz`.

use crate::abi::function_names;
use crate::support::native::{Language, compiler, has_program, link, run, source};
use std::process::Command;

const SOURCES: [&str; 4] = ["arguments.c", "brute_force.c", "entry_points.c", "seeded.c"];

#[test]
fn random_calls_keep_every_promise() {
    let files = SOURCES.map(|file| source("tests/fuzz").join(file));
    let program = link(compiler(Language::C99).args(files), "seeded_fuzz");
    assert!(run(Command::new(&program).args(["0", "20000"])).stderr.is_empty());
    if has_program("valgrind") {
        run(Command::new("valgrind")
            .args(["--error-exitcode=1", "--leak-check=full"])
            .arg(program)
            .args(["20000", "500"]));
    }
}

#[test]
fn the_harness_calls_every_function() {
    let code = SOURCES
        .map(|file| std::fs::read_to_string(source("tests/fuzz").join(file)).unwrap())
        .concat();
    let words: Vec<&str> = code.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    function_names().iter().for_each(|name| assert!(words.contains(&name.as_str()), "{name}"));
}
