//! The build without the standard library, on an emulated Cortex-M4F.

use crate::support::native::{Language, compiler, has_program, link, source, stdout_of};
use std::process::Command;

#[test]
fn a_cortex_m_finds_the_hosts_integers_within_its_budgets() {
    if !["arm-none-eabi-gcc", "qemu-system-arm", "/usr/bin/rustc"].into_iter().all(has_program) {
        return;
    }
    let folder = source("c_examples/firmware");
    // The linker script refuses more than 64 KiB of data, inputs and outputs included.
    let board = stdout_of(Command::new("make").arg("--silent").current_dir(&folder));
    let figure = |report: &str, name: &str| -> usize {
        report.lines().find_map(|line| line.strip_prefix(name)).unwrap().trim().parse().unwrap()
    };
    assert!(
        figure(&board, "flash:") <= 100 * 1024 && figure(&board, "stack:") < 4 * 1024,
        "{board}"
    );
    // QEMU's count does not depend on the machine's load. The factorization alone has n³/6 products.
    let instructions = figure(&board, "instructions to solve:");
    assert!((40 * 40 * 40 / 6..9_000_000).contains(&instructions), "{board}");

    let resolving = ["--silent", "RESOLVE=1", "SATELLITES=16", "CONTEXT_BYTES=52000"];
    let resolved = stdout_of(Command::new("make").args(resolving).current_dir(&folder));
    assert!(
        figure(&resolved, "flash:") <= 128 * 1024 && figure(&resolved, "stack:") < 6 * 1024,
        "{resolved}"
    );

    let mut command = compiler(Language::C99);
    command
        .arg("-DCONTEXT_BYTES=131072")
        .args(["main.c", "board_host.c"].map(|file| folder.join(file)));
    let host = stdout_of(&mut Command::new(link(&mut command, "firmware_on_host")));
    let integers = |text: &str| -> Vec<String> {
        text.lines().filter(|line| line.starts_with("integers:")).map(Into::into).collect()
    };
    assert_eq!((integers(&board).len(), integers(&board)), (2, integers(&host)));
}
