//! Runs GNU Octave, where it is installed.

use super::native::{has_program, run, source, temporary};
use std::process::Command;
use std::sync::LazyLock;

/// A command that evaluates `code` with only the repository's `folders` added to the path.
pub fn octave(folders: &[&str], code: &str) -> Command {
    let mut command = Command::new("octave");
    command.args(["--norc", "--no-history", "--no-window-system", "--quiet"]);
    for folder in folders {
        command.arg("--path").arg(source(folder));
    }
    command.args(["--eval", code]);
    command
}

/// Builds the MEX file once, as a user would, and returns whether Octave is there to do that.
pub fn build_mex() -> bool {
    static BUILT: LazyLock<bool> = LazyLock::new(|| {
        let available = has_program("octave") && has_program("mkoctfile");
        if available {
            run(octave(&["matlab"], "ilsq_build('-Wall', '-Wextra', '-Werror')")
                .current_dir(temporary("")));
        }
        available
    });
    *BUILT
}
