//! The C types at the boundary. On bare metal `libc` defines none.

#[cfg(not(feature = "std"))]
pub use core::{
    ffi::{c_char, c_int, c_void},
    primitive::usize as size_t,
};
#[cfg(feature = "std")]
pub use libc::{c_char, c_int, c_void, size_t};
