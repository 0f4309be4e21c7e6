//! Programs in `../shared` that the lanes are measured against. They are built for this processor.

use crate::support::native::{is_installed, run, temporary};
use crate::support::recorded::shared;
use std::process::Command;

fn build(file: &str, compiler: &str, flags: &str) -> Option<&'static libloading::Library> {
    let (source, object) = (shared(file)?, temporary(&format!("{}.so", file.replace('/', "_"))));
    is_installed(compiler, Command::new(compiler).arg("--version")).then(|| {
        let mut command = Command::new(compiler);
        run(command
            .args(flags.split(' '))
            .args(["-shared", "-fPIC", "-w"])
            .arg(source)
            .arg("-o")
            .arg(&object));
        // SAFETY: the object was built just now, and only fills tables when it is loaded.
        &*Box::leak(Box::new(unsafe { libloading::Library::new(object) }.expect("loadable")))
    })
}

/// The prototype of the band path, with the instructions that ilsq uses here.
#[cfg(target_arch = "x86_64")]
pub fn band_prototype() -> Option<crate::support::c_abi::Lambda> {
    let level = if is_x86_feature_detected!("avx512vl") { 4 } else { 3 };
    let flags = format!(
        "-O2 -std=c++17 -fno-math-errno -fno-strict-aliasing -fno-tree-vectorize \
         -fno-tree-loop-distribute-patterns -fno-semantic-interposition -mtune=znver3 -march=x86-64-v{level}"
    );
    let library =
        is_x86_feature_detected!("avx2").then(|| build("trials/band.cc", "g++", &flags))??;
    // SAFETY: it takes the arguments of lambda().
    Some(*unsafe { library.get(b"band_lambda") }.expect("exported"))
}

#[cfg(not(target_arch = "x86_64"))]
pub fn band_prototype() -> Option<crate::support::c_abi::Lambda> {
    None
}

type Hard = unsafe extern "C" fn(i32, i32, i32, usize, *const f64, *const f64, *mut f64, *mut f64);
type Soft = unsafe extern "C" fn(i32, i32, i32, usize, *const f64, i32, *const f64, f64, *mut f64);

/// A textbook decoder: sorted QR, Schnorr and Euchner's search, and Studer and Bölcskei's soft search.
pub struct SphereDecoder {
    pub hard: Hard,
    pub hard_with_one_channel: Hard,
    pub soft: Soft,
}

impl SphereDecoder {
    pub fn load() -> Option<Self> {
        let library = build("tools/sphere_decoder.c", "gcc", "-O3 -march=native")?;
        // SAFETY: these are the functions' types in that file.
        unsafe {
            Some(Self {
                hard: *library.get(b"baseline_hard_fresh").expect("exported"),
                hard_with_one_channel: *library.get(b"baseline_hard_shared").expect("exported"),
                soft: *library.get(b"baseline_soft").expect("exported"),
            })
        }
    }
}
