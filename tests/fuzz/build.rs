//! The harness is C, so that it calls ilsq through the header as a user would.

fn main() {
    let sources = ["arguments.c", "brute_force.c", "entry_points.c"];
    for file in sources.iter().chain(&["harness.h"]) {
        println!("cargo::rerun-if-changed={file}");
    }
    cc::Build::new()
        .files(sources)
        .include("../../include")
        .warnings_into_errors(true)
        .compile("harness");
}
