//! A NumPy array's own memory. Stacks are too large to copy, and the stable ABI of Python 3.10 has no
//! buffer protocol, so this reads NumPy's array interface.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use std::ptr::NonNull;

/// Every bit pattern is a value of these types.
pub trait Entry {
    /// NumPy's name for the type, without its byte order.
    const CODE: &str;
}

impl Entry for f64 {
    const CODE: &str = "f8";
}

impl Entry for i64 {
    const CODE: &str = "i8";
}

impl Entry for u8 {
    const CODE: &str = "u1";
}

pub struct Lent<'py, T> {
    /// NumPy neither frees nor moves the memory of an array that is referred to.
    _array: Bound<'py, PyAny>,
    entries: NonNull<[T]>,
    is_read_only: bool,
}

impl<'py, T: Entry> Lent<'py, T> {
    pub fn new(array: &Bound<'py, PyAny>) -> PyResult<Self> {
        let interface = array.getattr("__array_interface__")?;
        let (address, is_read_only): (usize, bool) = interface.get_item("data")?.extract()?;
        let len = interface.get_item("shape")?.extract::<Vec<usize>>()?.iter().product();
        let is_plain = interface.get_item("strides")?.is_none()
            && interface.get_item("typestr")?.extract::<String>()?.ends_with(T::CODE);
        let start = match len {
            0 => Some(NonNull::dangling()),
            _ => NonNull::new(std::ptr::with_exposed_provenance_mut::<T>(address)),
        };
        let start = start.filter(|it| is_plain && it.is_aligned()).ok_or_else(|| {
            PyTypeError::new_err(format!("expected an aligned array of {} in C order", T::CODE))
        })?;
        let entries = NonNull::slice_from_raw_parts(start, len);
        Ok(Self { _array: array.clone(), entries, is_read_only })
    }

    pub fn entries(&self) -> &[T] {
        // SAFETY: `new` checked the layout, and the array is alive. As with NumPy's own functions,
        // the caller must not write to an argument during a call, which the manual says.
        unsafe { self.entries.as_ref() }
    }

    /// # Safety
    /// Nothing else may use the array meanwhile.
    pub unsafe fn entries_mut(&mut self) -> &mut [T] {
        assert!(!self.is_read_only);
        // SAFETY: as for `entries`, and by this function's contract.
        unsafe { self.entries.as_mut() }
    }
}
