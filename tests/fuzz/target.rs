//! Hands libFuzzer's bytes to the C harness.

#![no_main]

use ilsq as _;

unsafe extern "C" {
    fn fuzz_one(data: *const u8, size: usize);
}

// SAFETY: the harness reads at most `size` bytes.
libfuzzer_sys::fuzz_target!(|data: &[u8]| unsafe { fuzz_one(data.as_ptr(), data.len()) });
