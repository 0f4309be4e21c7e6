//! The manual's snippets and links.
//!
//! C and MATLAB snippets are whole programs and run here, Python's run under pytest, and the README's
//! Rust is a doctest. Each line of shell or CMake must also stand in a file that CI runs.

use crate::support::native::{Language, compiler, link, run, source, temporary};
use crate::support::octave::{build_mex, octave};
use std::fs::{read_dir, read_to_string, write};
use std::path::PathBuf;
use std::process::Command;

fn pages() -> Vec<(PathBuf, String)> {
    let docs = read_dir(source("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = docs.filter(|path| path.is_file()).chain([source("README.md")]);
    paths.map(|path| (path.clone(), read_to_string(path).unwrap())).collect()
}

fn snippets(wanted: &str) -> Vec<String> {
    let mut found = Vec::new();
    for (path, page) in pages() {
        for block in page.split("```").skip(1).step_by(2) {
            let (language, code) = block.split_once('\n').unwrap();
            let is_doctest = language == "rust" && path.ends_with("README.md");
            let is_tested =
                is_doctest || ["c", "matlab", "python", "sh", "cmake"].contains(&language);
            assert!(is_tested, "nothing tests `{language}` in {}", path.display());
            found.extend((language == wanted).then(|| code.to_string()));
        }
    }
    assert!(!found.is_empty());
    found
}

#[test]
fn the_c_snippets_run() {
    for (index, code) in snippets("c").iter().enumerate() {
        let file = temporary(&format!("snippet_{index}.c"));
        write(&file, code).unwrap();
        let program = link(compiler(Language::C99).arg(file), &format!("snippet_{index}"));
        run(&mut Command::new(program));
    }
}

#[test]
fn the_matlab_snippets_run() {
    if build_mex() {
        for code in snippets("matlab") {
            // `build_mex` made this call. A second one would replace the file under other tests.
            let code = code.replace("ilsq_build\n", "assert(exist('ilsq_build') == 2)\n");
            run(octave(&[], &code).current_dir(source("")));
        }
    }
}

#[test]
fn ci_runs_every_shell_and_cmake_line() {
    let scripts = [
        ".ci/run",
        ".ci/consumers",
        ".ci/python",
        ".ci/platforms",
        "tests/consumers/cmake/CMakeLists.txt",
    ]
    .map(|file| read_to_string(source(file)).unwrap())
    .concat();
    for line in [snippets("sh"), snippets("cmake")].concat().concat().lines() {
        let command = line.split('#').next().unwrap().trim();
        assert!(scripts.lines().any(|line| line.trim() == command), "not run: {command}");
    }
}

#[test]
fn every_link_leads_somewhere() {
    for (path, page) in pages() {
        for rest in page.split("](").skip(1) {
            let target = rest.split([')', '#']).next().unwrap();
            assert!(path.with_file_name(target).exists(), "{target} in {}", path.display());
        }
    }
}
