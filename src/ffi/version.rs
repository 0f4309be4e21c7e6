//! The version, at compile time and at run time.

use crate::c_types::c_char;

/// The version of this header. ilsq_version() gives that of the library in use.
pub const ILSQ_VERSION_MAJOR: u32 = 0;
/// See ILSQ_VERSION_MAJOR.
pub const ILSQ_VERSION_MINOR: u32 = 1;
/// See ILSQ_VERSION_MAJOR.
pub const ILSQ_VERSION_PATCH: u32 = 1;

const fn is_number(text: &str, number: u32) -> bool {
    matches!(u32::from_str_radix(text, 10), Ok(parsed) if parsed == number)
}

const _: () = assert!(
    is_number(env!("CARGO_PKG_VERSION_MAJOR"), ILSQ_VERSION_MAJOR)
        && is_number(env!("CARGO_PKG_VERSION_MINOR"), ILSQ_VERSION_MINOR)
        && is_number(env!("CARGO_PKG_VERSION_PATCH"), ILSQ_VERSION_PATCH)
);

/// The library's version, as "major.minor.patch".
#[unsafe(no_mangle)]
pub extern "C" fn ilsq_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
