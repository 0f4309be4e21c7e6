//! The released C interface only grows. `tests/abi.txt` lists every declaration that has been
//! released; `ILSQ_BLESS=1 cargo test abi` appends new ones, and nothing ever removes one.

use crate::support::native::{Language, compiler, shared_library, source, stdout_of};
use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

/// The header's functions, typedefs, enumerators and constants, one a line, without comments. The
/// version macros are left out, since their values do change.
fn declarations() -> BTreeSet<String> {
    let text =
        stdout_of(compiler(Language::C99).args(["-E", "-P", "-dD"]).arg(source("include/ilsq.h")));
    let (directives, code): (Vec<&str>, Vec<&str>) =
        text.lines().partition(|line| line.starts_with('#'));
    let code = code.join(" ");
    let mut found: Vec<&str> = directives
        .into_iter()
        .filter(|line| line.contains("ILSQ_") && !line.contains("ILSQ_VERSION_"))
        .collect();
    for statement in code.split(';').filter(|statement| statement.contains("ilsq_")) {
        match statement.split_once('{') {
            Some((_, enumerators)) => found.extend(enumerators.split([',', '}'])),
            None => found.push(statement),
        }
    }
    let tidy = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    found.into_iter().map(tidy).filter(|line| !line.is_empty()).collect()
}

pub fn function_names() -> BTreeSet<String> {
    let name = |line: String| Some(line.split_once('(')?.0.rsplit([' ', '*']).next()?.to_owned());
    declarations().into_iter().filter_map(name).collect()
}

#[test]
fn nothing_released_is_removed_or_changed() {
    let (path, current) = (source("tests/abi.txt"), declarations());
    let mut released: BTreeSet<String> =
        fs::read_to_string(&path).unwrap().lines().map(Into::into).collect();
    assert_eq!(released.difference(&current).next(), None, "this declaration must stay as it is");
    if std::env::var_os("ILSQ_BLESS").is_some() {
        released.extend(current.iter().cloned());
        fs::write(path, released.iter().map(|line| format!("{line}\n")).collect::<String>())
            .unwrap();
    }
    assert_eq!(
        current.difference(&released).next(),
        None,
        "new: run `ILSQ_BLESS=1 cargo test abi`"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn the_shared_library_exports_the_header_and_nothing_else() {
    let symbols =
        stdout_of(Command::new("nm").args(["-D", "--defined-only", "-j"]).arg(shared_library()));
    assert_eq!(symbols.lines().map(Into::into).collect::<BTreeSet<String>>(), function_names());
    assert!(symbols.lines().all(|symbol| symbol.starts_with("ilsq_")));
}
