//! Huge pages for the executable's largest arrays.
//!
//! With millions of rows or columns, page faults take up to half of the time that sets up a method or restores a
//! point. Linux by default gives huge pages, which need 512 times fewer faults, only on request.

/// A smaller block would waste too large a share of its last huge page.
#[cfg(target_os = "linux")]
const LEAST_BYTES: usize = 16 << 20;

/// Where pages are larger than this, the request is refused.
#[cfg(target_os = "linux")]
const PAGE_BYTES: usize = 4096;

/// Asks for huge pages behind a block that has just been allocated, if it is large. A refusal does no harm.
#[cfg(target_os = "linux")]
#[inline]
pub fn request(block: *mut u8, bytes: usize) {
    use rustix::mm::{Advice, madvise};
    if bytes >= LEAST_BYTES {
        // A request for a part of a mapping would split it, and `realloc` could then no longer move it without a copy.
        let before = block.addr() % PAGE_BYTES;
        // SAFETY: this advice changes neither the content of memory nor the right to use it, wherever it points.
        _ = unsafe { madvise(block.wrapping_sub(before).cast(), before + bytes, Advice::LinuxHugepage) };
    }
}

#[cfg(not(target_os = "linux"))]
pub fn request(_: *mut u8, _: usize) {}
