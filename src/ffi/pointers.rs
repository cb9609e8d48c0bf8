//! All conversions between C's pointers and Rust's values.

use std::ffi::{CStr, c_char, c_void};
use std::mem::MaybeUninit;
use std::{ptr, slice};

use super::guard::{Failure, Outcome, guard};
use super::status::*;
use std::ops::ControlFlow;

/// The argument called `name`, which must not be NULL.
pub fn required<T>(pointer: Option<T>, name: &str) -> Outcome<T> {
    pointer.ok_or_else(|| Failure::new(VF_ERROR_NULL, format!("`{name}` is NULL")))
}

pub fn element<T>(items: &[T], index: usize) -> Outcome<&T> {
    items.get(index).ok_or_else(|| {
        let message = format!("index {index} is out of range: the length is {}", items.len());
        Failure::new(VF_ERROR_INDEX, message)
    })
}

/// Sets `*out` to the pointer that `make` gives, or to NULL if it fails.
fn deliver<T>(
    out: Option<&mut MaybeUninit<*mut T>>,
    make: impl FnOnce() -> Outcome<*mut T>,
) -> vf_status {
    guard(|| {
        let out = required(out, "out")?.write(ptr::null_mut());
        *out = make()?;
        Ok(())
    })
}

/// Gives the caller a handle to the value of `make`.
pub fn deliver_handle<T>(
    out: Option<&mut MaybeUninit<*mut T>>,
    make: impl FnOnce() -> Outcome<T>,
) -> vf_status {
    deliver(out, || Ok(Box::into_raw(Box::new(make()?))))
}

/// Gives the caller a handle to each value of `make`, through the pointers with these names, or
/// sets them all to NULL.
pub fn deliver_handles<T, const N: usize>(
    outs: [Option<&mut MaybeUninit<*mut T>>; N],
    names: [&str; N],
    make: impl FnOnce() -> Outcome<[T; N]>,
) -> vf_status {
    let outs = outs.map(|out| out.map(|out| out.write(ptr::null_mut())));
    guard(|| {
        outs.iter()
            .zip(names)
            .try_for_each(|(out, name)| required(out.as_ref(), name).map(drop))?;
        for (out, value) in outs.into_iter().flatten().zip(make()?) {
            *out = Box::into_raw(Box::new(value));
        }
        Ok(())
    })
}

/// Gives the caller a handle to a factor, and its multiplicity.
pub fn deliver_power<T>(
    out: Option<&mut MaybeUninit<*mut T>>,
    multiplicity: Option<&mut MaybeUninit<u64>>,
    make: impl FnOnce() -> Outcome<(T, u64)>,
) -> vf_status {
    let multiplicity = multiplicity.map(|multiplicity| multiplicity.write(0));
    deliver_handle(out, || {
        let (factor, power) = make()?;
        *required(multiplicity, "multiplicity")? = power;
        Ok(factor)
    })
}

/// Gives the caller a copy of the text of `make`.
pub fn deliver_string(
    out: Option<&mut MaybeUninit<*mut c_char>>,
    make: impl FnOnce() -> Outcome<String>,
) -> vf_status {
    deliver(out, || Ok(OwnedString::new(&make()?)?.into_raw()))
}

/// A string for the caller. It comes from `malloc`, so that it can be freed even after the caller
/// has shortened it, as `strtok` does.
pub struct OwnedString(*mut c_char);

impl OwnedString {
    pub fn new(text: &str) -> Outcome<Self> {
        // SAFETY: `malloc` accepts any size.
        let block = unsafe { libc::malloc(text.len() + 1) }.cast::<u8>();
        if block.is_null() {
            return Err(Failure::new(VF_ERROR_MEMORY_LIMIT, "out of memory for a string"));
        }
        // SAFETY: the block is new, and has room for the text and its terminator.
        unsafe {
            block.copy_from_nonoverlapping(text.as_ptr(), text.len());
            block.add(text.len()).write(0);
        }
        Ok(Self(block.cast()))
    }

    pub fn into_raw(self) -> *mut c_char {
        std::mem::ManuallyDrop::new(self).0
    }

    /// # Safety
    /// `string` is NULL, or came from [`into_raw`](Self::into_raw) and is not used again.
    pub unsafe fn from_raw(string: *mut c_char) -> Self {
        Self(string)
    }
}

impl Drop for OwnedString {
    fn drop(&mut self) {
        // SAFETY: the pointer is NULL or a block from `malloc` that this value owns.
        unsafe { libc::free(self.0.cast()) }
    }
}

/// # Safety
/// `string` is NULL, or a terminated string that does not change during `'a`.
pub unsafe fn text<'a>(string: *const c_char, name: &str) -> Outcome<&'a str> {
    required((!string.is_null()).then_some(()), name)?;
    // SAFETY: it is not NULL, and the caller vouches for the rest.
    unsafe { CStr::from_ptr(string) }.to_str().map_err(|error| {
        let offset = error.valid_up_to();
        Failure::new(VF_ERROR_UTF8, format!("`{name}` is not valid UTF-8 at byte offset {offset}"))
    })
}

/// Like [`text`], where NULL is the empty string.
///
/// # Safety
/// As for [`text`].
pub unsafe fn optional_text<'a>(string: *const c_char, name: &str) -> Outcome<&'a str> {
    // SAFETY: the caller's promise is the same.
    if string.is_null() { Ok("") } else { unsafe { text(string, name) } }
}

/// # Safety
/// `strings` is NULL or holds `len` pointers, each fit for [`text`] while `name` is borrowed.
pub unsafe fn texts(
    strings: *const *const c_char,
    len: usize,
    name: &str,
) -> Outcome<impl Iterator<Item = Outcome<&str>>> {
    // SAFETY: the caller vouches for the array.
    let strings = unsafe { array(strings, len, name) }?;
    // SAFETY: and for every string in it.
    Ok(strings.iter().map(move |&string| unsafe { text(string, name) }))
}

/// An empty array may be NULL.
///
/// # Safety
/// `start` is NULL, or holds `len` values that do not change during `'a`.
pub unsafe fn array<'a, T>(start: *const T, len: usize, name: &str) -> Outcome<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    check_array(start, len, name)?;
    // SAFETY: pointer and size were checked, and the caller vouches for the memory.
    Ok(unsafe { slice::from_raw_parts(start, len) })
}

/// Like [`array`], where NULL means that there is none.
///
/// # Safety
/// As for [`array`].
pub unsafe fn optional_array<'a, T>(
    start: *const T,
    len: usize,
    name: &str,
) -> Outcome<Option<&'a [T]>> {
    // SAFETY: the caller's promise is the same.
    (!start.is_null()).then(|| unsafe { array(start, len, name) }).transpose()
}

fn check_array<T>(start: *const T, len: usize, name: &str) -> Outcome<()> {
    required((!start.is_null()).then_some(()), name)?;
    if len > isize::MAX as usize / size_of::<T>() {
        Err(Failure::new(VF_ERROR_ARGUMENT, format!("the length of `{name}` overflows")))
    } else if !start.is_aligned() {
        Err(Failure::new(VF_ERROR_ARGUMENT, format!("`{name}` is not aligned")))
    } else {
        Ok(())
    }
}

/// An array of the caller's that is filled from its start.
pub struct Buffer<'a, T> {
    free: slice::IterMut<'a, MaybeUninit<T>>,
    name: &'a str,
}

impl<'a, T> Buffer<'a, T> {
    /// An empty buffer may be NULL.
    ///
    /// # Safety
    /// `start` is NULL, or has room for `capacity` values that nothing else uses during `'a`.
    pub unsafe fn new(start: *mut T, capacity: usize, name: &'a str) -> Outcome<Self> {
        if capacity == 0 {
            return Ok(Self { free: [].iter_mut(), name });
        }
        check_array(start, capacity, name)?;
        // SAFETY: pointer and size were checked, and the caller vouches for the memory.
        let free = unsafe { slice::from_raw_parts_mut(start.cast(), capacity) }.iter_mut();
        Ok(Self { free, name })
    }

    /// Like [`new`](Self::new), where NULL means that there is none.
    ///
    /// # Safety
    /// As for [`new`](Self::new).
    pub unsafe fn optional(start: *mut T, capacity: usize, name: &'a str) -> Outcome<Option<Self>> {
        // SAFETY: the caller's promise is the same.
        (!start.is_null()).then(|| unsafe { Self::new(start, capacity, name) }).transpose()
    }

    /// Appends all of `values`, or none if they do not fit.
    pub fn extend(&mut self, values: impl ExactSizeIterator<Item = T>) -> Outcome<()> {
        if values.len() > self.free.len() {
            return Err(Failure::new(VF_ERROR_ARGUMENT, format!("`{}` is too short", self.name)));
        }
        for (value, slot) in values.zip(&mut self.free) {
            slot.write(value);
        }
        Ok(())
    }

    pub fn push(&mut self, value: T) -> Outcome<()> {
        self.extend(std::iter::once(value))
    }
}

pub type ProgressFunction = unsafe extern "C" fn(*mut c_void, i32, f64) -> i32;
pub type ValuesFunction =
    unsafe extern "C" fn(*mut c_void, u64, *const u64, usize, *mut u64) -> i32;

/// A C function with the caller's data.
pub struct Callback<F> {
    function: F,
    user_data: *mut c_void,
}

// SAFETY: the data is only handed back to the caller's function, on a thread on which the caller
// passed this value to the library.
unsafe impl<F> Send for Callback<F> {}
// SAFETY: as for `Send`.
unsafe impl<F> Sync for Callback<F> {}

impl<F> Callback<F> {
    /// # Safety
    /// `function` may be called with `user_data` during any call that is given this value.
    pub unsafe fn new(function: F, user_data: *mut c_void) -> Self {
        Self { function, user_data }
    }
}

fn flow(answer: i32) -> ControlFlow<()> {
    if answer == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}

impl Callback<ProgressFunction> {
    pub fn call(&self, phase: i32, elapsed_seconds: f64) -> ControlFlow<()> {
        // SAFETY: promised to `new`.
        flow(unsafe { (self.function)(self.user_data, phase, elapsed_seconds) })
    }
}

impl Callback<ValuesFunction> {
    /// `points` holds one point for each of `values`.
    pub fn call(&self, prime: u64, points: &[u64], values: &mut [u64]) -> ControlFlow<()> {
        // SAFETY: promised to `new`, and both arrays have the lengths that the header states.
        flow(unsafe {
            (self.function)(
                self.user_data,
                prime,
                points.as_ptr(),
                values.len(),
                values.as_mut_ptr(),
            )
        })
    }
}
