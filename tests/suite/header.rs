//! The committed header is the generated one. `ILSQ_BLESS=1 cargo test header` rewrites it.

use crate::support::native::{Language, compiler, run, source};
use cbindgen::{Builder, Config, DocumentationStyle, ExportConfig, Style};
use std::fs;

fn generate() -> String {
    let conventions = fs::read_to_string(source("src/ffi/conventions.h")).unwrap();
    let enums = ["ilsq_reduction", "ilsq_search", "ilsq_workload", "ilsq_formula", "ilsq_rule"];
    let config = Config {
        language: cbindgen::Language::C,
        header: Some(conventions.trim_end().into()),
        autogen_warning: Some("/* Generated from src/ffi by cbindgen. Do not edit. */".into()),
        include_guard: Some("ILSQ_H".into()),
        no_includes: true,
        sys_includes: vec!["stddef.h".into(), "stdint.h".into()],
        cpp_compat: true,
        style: Style::Type,
        documentation_style: DocumentationStyle::C99,
        export: ExportConfig { include: enums.map(String::from).into(), ..Default::default() },
        ..Default::default()
    };
    let mut header = Vec::new();
    Builder::new()
        .with_config(config)
        .with_src(source("src/ffi/mod.rs"))
        .generate()
        .unwrap()
        .write(&mut header);
    String::from_utf8(header).unwrap()
}

#[test]
fn the_header_is_current() {
    let (path, generated) = (source("include/ilsq.h"), generate());
    if std::env::var_os("ILSQ_BLESS").is_some() {
        fs::write(&path, &generated).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == generated,
        "stale: run `ILSQ_BLESS=1 cargo test header`"
    );
}

#[test]
fn the_header_is_valid_c99_and_cpp() {
    for (language, name) in [(Language::C99, "c"), (Language::Cpp, "c++")] {
        run(compiler(language)
            .args(["-pedantic", "-fsyntax-only", "-x", name])
            .arg(source("include/ilsq.h")));
    }
}
