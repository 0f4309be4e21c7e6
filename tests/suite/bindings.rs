//! The examples in other languages. All solve de Jonge and Tiberius's three-dimensional example.

use crate::support::native::{
    Language, compiler, has_program, is_installed, link, shared_library, source, stdout_of,
    temporary,
};
use std::process::Command;

const BEST: &str = "best: 5 3 4\n";

#[test]
fn cpp_with_eigen() {
    let mut flags = Command::new("pkg-config");
    if is_installed("libeigen3-dev", flags.args(["--cflags", "eigen3"])) {
        let mut command = compiler(Language::Cpp);
        command.args(stdout_of(&mut flags).replace("-I", "-isystem").split_whitespace());
        let program = link(command.arg(source("c_examples/bindings/eigen.cpp")), "eigen");
        assert!(stdout_of(&mut Command::new(program)).starts_with(BEST));
    }
}

#[test]
fn python_with_ctypes_and_numpy() {
    if is_installed("numpy", Command::new("python3").args(["-c", "import numpy"])) {
        let script = source("c_examples/bindings/numpy_ctypes.py");
        assert!(
            stdout_of(Command::new("python3").arg(script).arg(shared_library())).starts_with(BEST)
        );
    }
}

#[test]
fn fortran_with_iso_c_binding() {
    if has_program("gfortran") {
        let mut command = Command::new("gfortran");
        command.args(["-std=f2008", "-Wall", "-Wextra", "-Werror"]).current_dir(temporary(""));
        let program = link(command.arg(source("c_examples/bindings/iso_c_binding.f90")), "fortran");
        assert!(stdout_of(&mut Command::new(program)).starts_with(BEST));
    }
}
