//! The committed header is the generated one. `ILSQ_BLESS=1 cargo test header` rewrites it.

use crate::support::native::{Language, compiler, run, source};
use cbindgen::{Builder, Config, DocumentationStyle, ExportConfig, Style};
use std::fs;

/// The header's parts in reading order, each with its files in `src/ffi`.
const PARTS: [(&str, &[&str]); 8] = [
    ("Statuses, names and the version", &["state", "status", "names", "version"]),
    ("Whole problems", &["solve"]),
    ("Many problems in one call", &["batch"]),
    ("Contexts: memory, settings and reports", &["context", "settings", "progress", "report"]),
    (
        "GNSS: one epoch, estimators, tests and success rates",
        &["resolve", "estimators", "validation", "success_rates"],
    ),
    ("RTKLIB's functions", &["rtklib"]),
    (
        "Single steps: factors and reductions",
        &["quadratic_steps", "factors", "quadratic_reductions", "standard_reductions"],
    ),
    (
        "Single steps: searches, changes of coordinates and measures",
        &["searches", "transformations", "measures"],
    ),
];

const OPEN: &str = "#ifdef __cplusplus\nextern \"C\" {\n#endif // __cplusplus\n";
const CLOSE: &str = "#ifdef __cplusplus\n}  // extern \"C\"\n#endif  // __cplusplus\n";

/// The declarations of one file.
fn declarations(file: &str) -> String {
    let types = ["context", "status", "reduction", "search", "workload", "formula", "rule"];
    let config = Config {
        language: cbindgen::Language::C,
        no_includes: true,
        cpp_compat: true,
        style: Style::Type,
        documentation_style: DocumentationStyle::C99,
        export: ExportConfig {
            include: types.map(|name| format!("ilsq_{name}")).into(),
            ..Default::default()
        },
        ..Default::default()
    };
    let (mut text, path) = (Vec::new(), source(&format!("src/ffi/{file}.rs")));
    Builder::new().with_config(config).with_src(path).generate().unwrap().write(&mut text);
    let text =
        String::from_utf8(text).unwrap().replace(&format!("{OPEN}\n"), "").replace(CLOSE, "");
    format!("{}\n\n", text.trim())
}

fn generate() -> String {
    let mut header = fs::read_to_string(source("src/ffi/conventions.h")).unwrap();
    header += "\n/* Generated from src/ffi by cbindgen. Do not edit. */\n\n";
    header += "#ifndef ILSQ_H\n#define ILSQ_H\n\n#include <stddef.h>\n#include <stdint.h>\n\n";
    header += OPEN;
    header += "\n";
    for (title, files) in PARTS {
        header += &format!("/* {:=<94} */\n\n", format!("== {title} "));
        header.extend(files.iter().map(|file| declarations(file)));
    }
    header + CLOSE + "\n#endif  /* ILSQ_H */\n"
}

#[test]
fn every_function_with_a_matrix_gives_the_sizes() {
    let header = fs::read_to_string(source("include/ilsq.h")).unwrap();
    let with_matrix = header.split("\n\n").filter(|item| item.contains("size_t ld"));
    assert!(with_matrix.inspect(|item| assert!(item.contains("Sizes:"), "{item}")).count() > 50);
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
