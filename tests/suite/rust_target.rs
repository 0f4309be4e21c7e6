//! The Rust target that CMake derives from the macros of compilers that cannot be run here.

use crate::support::native::{Language, compiler, has_program, run, source, stdout_of, temporary};
use std::process::Command;

fn target_for(macros: &str) -> Option<String> {
    // Each test has its own thread, and so its own files.
    let headers = temporary(&format!("no_headers_{:?}", std::thread::current().id()));
    std::fs::create_dir_all(&headers).unwrap();
    std::fs::write(headers.join("limits.h"), "").unwrap();
    // The preprocessor alone would not expand the macros within the message.
    let code = std::fs::read_to_string(source("src/rust_target.c")).unwrap();
    let file = headers.join("probe.c");
    std::fs::write(&file, code.replace("#pragma message", "message")).unwrap();

    let mut command = compiler(Language::C99);
    command.args(["-E", "-P", "-undef", "-nostdinc", "-I"]).arg(headers).arg(file);
    let text = stdout_of(command.args(macros.split(' ').map(|name| format!("-D{name}"))));
    let message = text.split_once("Rust target:")?.1.split(')').next()?;
    Some(message.replace(['"', ' '], ""))
}

#[test]
fn each_compiler_gets_its_target() {
    let cases = [
        ("_MSC_VER _M_X64", "x86_64-pc-windows-msvc"),
        ("_MSC_VER _M_IX86", "i686-pc-windows-msvc"),
        ("_MSC_VER _M_ARM64 __clang__", "aarch64-pc-windows-msvc"),
        ("__MINGW32__ __i386__ _M_IX86", "i686-pc-windows-gnu"),
        ("__MINGW32__ __AARCH64EL__ __clang__", "aarch64-pc-windows-gnullvm"),
        ("__ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__ __x86_64__", "x86_64-apple-darwin"),
        ("__ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__ __AARCH64EL__", "aarch64-apple-darwin"),
        ("__linux__ __ANDROID__ __ARMEL__ __ARM_ARCH=7", "armv7-linux-androideabi"),
        ("__linux__ __ANDROID__ __riscv __riscv_xlen=64", "riscv64-linux-android"),
        ("__linux__ __UCLIBC__ __ARMEL__ __ARM_ARCH=7", "armv7-unknown-linux-uclibceabi"),
        ("__linux__ __GLIBC__ __ARMEL__ __ARM_ARCH=6 __ARM_PCS_VFP", "arm-unknown-linux-gnueabihf"),
        ("__linux__ __GLIBC__ __riscv __riscv_xlen=64", "riscv64gc-unknown-linux-gnu"),
        ("__linux__ __ARMEL__ __ARM_ARCH=7 __ARM_PCS_VFP", "armv7-unknown-linux-musleabihf"),
    ];
    for (macros, target) in cases {
        assert_eq!(target_for(macros).as_deref(), Some(target));
    }
    assert_eq!(target_for("__linux__ __GLIBC__ __mips__"), None);
    assert_eq!(target_for("__FreeBSD__ __x86_64__"), None);
}

#[test]
fn every_answer_is_a_target_that_rust_has() {
    let processors = [
        "__x86_64__",
        "__i386__",
        "__AARCH64EL__",
        "__ARMEL__ __ARM_ARCH=7",
        "__ARMEL__ __ARM_ARCH=7 __ARM_PCS_VFP",
        "__ARMEL__ __ARM_ARCH=6",
        "__ARMEL__ __ARM_ARCH=6 __ARM_PCS_VFP",
        "__riscv __riscv_xlen=64",
    ];
    let systems = [
        "__MINGW32__",
        "__MINGW32__ __clang__",
        "_MSC_VER",
        "__ENVIRONMENT_MAC_OS_X_VERSION_MIN_REQUIRED__",
        "__linux__ __ANDROID__",
        "__linux__ __UCLIBC__ __GLIBC__",
        "__linux__ __GLIBC__",
        "__linux__",
    ];
    let known = stdout_of(Command::new("rustc").args(["--print", "target-list"]));
    let answers: Vec<String> = processors
        .iter()
        .flat_map(|processor| systems.map(|system| target_for(&format!("{processor} {system}"))))
        .flatten()
        .collect();
    let unknown: Vec<_> =
        answers.iter().filter(|it| !known.lines().any(|line| line == *it)).collect();
    assert!(unknown.is_empty(), "{unknown:?}");
    assert_eq!(answers.len(), 37);
}

#[cfg(target_os = "linux")]
#[test]
fn android_does_not_link_pthread() {
    if !has_program("cmake") {
        return;
    }
    for (target, links_pthread) in
        [("aarch64-linux-android", false), ("aarch64-unknown-linux-gnu", true)]
    {
        let build = temporary(target);
        let mut command = Command::new("cmake");
        run(command
            .arg("-S")
            .arg(source(""))
            .arg("-B")
            .arg(&build)
            .arg(format!("-DILSQ_RUST_TARGET={target}")));
        for file in ["ilsq.pc", "package/ilsqConfig.cmake"] {
            let text = std::fs::read_to_string(build.join(file)).unwrap();
            assert_eq!(text.contains("pthread"), links_pthread, "{text}");
        }
    }
}
