//! The released C interface only grows. `tests/abi.txt` lists every declaration that has been
//! released; `ILSQ_BLESS=1 cargo test abi` appends new ones, and nothing ever removes one.

use crate::support::native::{Language, compiler, shared_library, source, stdout_of};
use std::collections::BTreeSet;
use std::ffi::{CStr, CString, c_char};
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
    declarations()
        .into_iter()
        .filter(|line| !line.starts_with("typedef"))
        .filter_map(name)
        .collect()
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

#[test]
fn each_enumerator_has_the_headers_name() {
    unsafe extern "C" {
        fn ilsq_enumerator_name(enum_name: *const c_char, value: i32) -> *const c_char;
    }
    let name_of = |enum_name: &str, value: i32| unsafe {
        let name = ilsq_enumerator_name(CString::new(enum_name).unwrap().as_ptr(), value);
        (!name.is_null()).then(|| CStr::from_ptr(name).to_str().unwrap())
    };
    let enums = ["reduction", "search", "workload", "formula", "rule", "decision", "status"];
    let mut counts = [0; 7];
    for line in declarations().iter().map(|line| line.to_lowercase()) {
        let Some((enumerator, value)) = line.split_once(" = ") else { continue };
        let enumerator = enumerator.strip_prefix("ilsq_").unwrap();
        let (enum_name, name) = match enumerator.split_once('_') {
            Some(("error", name)) => ("status", name),
            Some((prefix, name)) if enums.contains(&prefix) => (prefix, name),
            _ => ("status", enumerator),
        };
        assert_eq!(name_of(enum_name, value.parse().unwrap()), Some(name));
        counts[enums.iter().position(|it| *it == enum_name).unwrap()] += 1;
    }
    for (enum_name, count) in enums.into_iter().zip(counts) {
        let named = |values: std::ops::Range<i32>| values.filter_map(|it| name_of(enum_name, it));
        assert_eq!(named(-100..100).count(), count);
        assert!(enum_name == "status" || named(0..count as i32).count() == count);
    }
    assert_eq!(name_of("colour", 0), None);
    assert!(unsafe { ilsq_enumerator_name(std::ptr::null(), 0) }.is_null());
    assert!(
        ilsq::Reduction::all()
            .map(|it| it.name())
            .eq((0..).map_while(|it| name_of("reduction", it)))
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
