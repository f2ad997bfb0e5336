//! Counters in a mapped file. Counting needs no system call, and the counts outlive a crash.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::path::Path;
use std::sync::atomic::AtomicU64;

/// Makes a file of `count` zeros, and maps it for the rest of the process's life.
pub fn create(path: &Path, count: usize) -> io::Result<&'static [AtomicU64]> {
    let length = count.checked_mul(size_of::<AtomicU64>()).ok_or(io::ErrorKind::OutOfMemory)?;
    let mut file = File::create_new(path)?;
    // Not a sparse file: on a full disk, a store into a hole would end the process with SIGBUS.
    file.write_all(&vec![0; length])?;
    let access = libc::PROT_READ | libc::PROT_WRITE;
    // SAFETY: a new mapping, at an address that the kernel chooses.
    let start = unsafe { libc::mmap(std::ptr::null_mut(), length, access, libc::MAP_SHARED, file.as_raw_fd(), 0) };
    if start == libc::MAP_FAILED {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the mapping is page-aligned, holds `count` words and is never unmapped. Nothing shortens its file.
    Ok(unsafe { std::slice::from_raw_parts(start.cast(), count) })
}
