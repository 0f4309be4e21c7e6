//! Sets the soname, the `has_lanes` flag and the target's name for the tests. It writes no file:
//! `tests/suite/header.rs` keeps the committed header current.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");

    // A soname would send programs that link to `target/release` looking for a file that is not
    // there, so only an installation sets one.
    println!("cargo::rerun-if-env-changed=ILSQ_SONAME");
    if let Ok(name) = env::var("ILSQ_SONAME") {
        let apple = env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple");
        let flag = if apple { "-install_name,@rpath/" } else { "-soname," };
        println!("cargo::rustc-link-arg-cdylib=-Wl,{flag}{name}");
    }

    // `fast::band` and `fast::lockstep` need vector instructions, and the standard library to detect them.
    println!("cargo::rustc-check-cfg=cfg(has_lanes)");
    let architecture = env::var("CARGO_CFG_TARGET_ARCH").expect("cargo sets the architecture");
    if env::var_os("CARGO_FEATURE_STD").is_some() && matches!(&*architecture, "x86_64" | "aarch64")
    {
        println!("cargo::rustc-cfg=has_lanes");
    }

    // The tests hand this to `cc`, which otherwise works only inside a build script.
    let target = env::var("TARGET").expect("cargo sets TARGET");
    println!("cargo::rustc-env=ILSQ_TARGET={target}");
}
