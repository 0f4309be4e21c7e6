//! Builds and runs C and C++ programs against the library that cargo has just built.

use super::skips::skip;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::atomic::{AtomicUsize, Ordering};

pub fn source(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub fn temporary(name: &str) -> PathBuf {
    // Examples get no such folder from cargo, and build nothing.
    option_env!("CARGO_TARGET_TMPDIR").map_or_else(std::env::temp_dir, PathBuf::from).join(name)
}

/// A library file, which cargo puts beside the test program.
pub fn library(name: &str) -> PathBuf {
    std::env::current_exe().expect("a path").with_file_name(name)
}

pub fn shared_library() -> PathBuf {
    library(&libloading::library_filename("ilsq").to_string_lossy())
}

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    C99,
    C11,
    Cpp,
}

/// The system's compiler, with warnings as errors and the header on its path.
pub fn compiler(language: Language) -> Command {
    let target = env!("ILSQ_TARGET");
    let mut build = cc::Build::new();
    build
        .target(target)
        .host(target)
        .opt_level(2)
        .cargo_metadata(false)
        .cpp(language == Language::Cpp);
    let mut command = build.get_compiler().to_command();
    command.arg(["-std=c99", "-std=c11", "-std=c++17"][language as usize]);
    command.args(["-g", "-Wall", "-Wextra", "-Werror", "-I"]).arg(source("include"));
    command
}

/// Finishes a compiler command as a program or shared object linked with the static library.
pub fn link(command: &mut Command, name: &str) -> PathBuf {
    let output = temporary(name);
    run(command.arg(library("libilsq.a")).args(["-lm", "-lpthread", "-ldl", "-o"]).arg(&output));
    output
}

#[track_caller]
pub fn run(command: &mut Command) -> Output {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let (out, err) =
        (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success(), "{command:?}: {}\n{out}\n{err}", output.status);
    output
}

#[track_caller]
pub fn stdout_of(command: &mut Command) -> String {
    String::from_utf8(run(command).stdout).expect("UTF-8")
}

/// Whether `probe` succeeds. If not, says that what needs `package` is skipped.
pub fn is_installed(package: &str, probe: &mut Command) -> bool {
    let installed = probe.output().is_ok_and(|output| output.status.success());
    if !installed {
        skip(&format!("{package} is not installed"));
    }
    installed
}

pub fn has_program(program: &str) -> bool {
    is_installed(program, Command::new(program).arg("--version"))
}

/// Builds `tests/peers/<file>` as a shared object over an installed library, and loads it for good.
/// A missing library is a skip, but a file that does not compile is a failure.
pub fn load_peer(
    package: &str,
    file: &str,
    libraries: &[&str],
) -> Option<&'static libloading::Library> {
    // Tests run in parallel, in one process or in several, so each build has a file of its own.
    static BUILDS: AtomicUsize = AtomicUsize::new(0);
    let object = temporary(&format!(
        "{file}.{}.{}.so",
        std::process::id(),
        BUILDS.fetch_add(1, Ordering::Relaxed)
    ));
    let build = |input: &[&OsStr]| {
        let mut command =
            compiler(if file.ends_with(".cpp") { Language::Cpp } else { Language::C99 });
        command
            .args(["-O3", "-shared", "-Wl,--no-as-needed"])
            .args(input)
            .args(libraries)
            .arg("-o")
            .arg(&object);
        command
    };
    is_installed(package, &mut build(&[])).then(|| {
        run(&mut build(&[source("tests/peers").join(file).as_os_str()]));
        // SAFETY: the object was built just now from this repository's source.
        let library = unsafe { libloading::Library::new(&object) }.expect("loadable");
        std::fs::remove_file(&object).expect("removable");
        &*Box::leak(Box::new(library))
    })
}
