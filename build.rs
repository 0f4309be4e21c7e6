//! Passes build facts on. It writes no file: `tests/header.rs` keeps the committed header current.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");

    // The tests hand this to `cc`, which otherwise works only inside a build script.
    let target = env::var("TARGET").expect("cargo sets TARGET");
    println!("cargo::rustc-env=ILSQ_TARGET={target}");
}
