//! What could not be tested here, listed once when the program ends.

use std::collections::BTreeSet;
use std::ffi::c_int;
use std::sync::Mutex;

static REASONS: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

unsafe extern "C" {
    safe fn atexit(callback: extern "C" fn()) -> c_int;
}

extern "C" fn print_summary() {
    eprintln!("Some checks were skipped, because:");
    REASONS
        .lock()
        .iter()
        .flat_map(|reasons| reasons.iter())
        .for_each(|reason| eprintln!("  {reason}"));
}

/// Notes a skip that is allowed even in CI.
pub fn excuse(reason: &str) {
    let mut reasons = REASONS.lock().expect("not poisoned");
    if reasons.is_empty() {
        atexit(print_summary);
    }
    reasons.insert(reason.into());
}

/// Notes why a test cannot run here. In CI that is a failure.
pub fn skip(reason: &str) {
    assert!(std::env::var("CI").as_deref() != Ok("true"), "cannot be skipped in CI: {reason}");
    excuse(reason);
}
