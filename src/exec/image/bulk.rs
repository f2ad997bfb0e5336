//! Long runs of atomic words, moved at the speed of memory.
//!
//! The compiler never joins atomic accesses into wider ones. These instructions do what a loop of relaxed accesses
//! could, so a race with them is no more undefined than with that loop.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

/// A string instruction takes some tens of cycles to start.
#[cfg(target_arch = "x86_64")]
const LONG: usize = 64;

pub fn fill(cells: &[AtomicU32], value: u32) {
    #[cfg(target_arch = "x86_64")]
    if cells.len() >= LONG {
        // SAFETY: it writes exactly the cells, which a shared reference may change.
        return unsafe {
            std::arch::asm!("rep stosd", inout("rdi") cells.as_ptr() => _, inout("rcx") cells.len() => _,
                in("eax") value, options(nostack, preserves_flags));
        };
    }
    cells.iter().for_each(|cell| cell.store(value, Relaxed));
}

/// Sets the bits of `mask` to those of `value`.
pub fn fill_bits(cells: &[AtomicU32], value: u32, mask: u32) {
    #[cfg(target_arch = "x86_64")]
    let cells = {
        use std::arch::x86_64::__m128i;
        let [kept, set]: [__m128i; 2] = bytemuck::cast([[!mask; 4], [value & mask; 4]]);
        let (groups, rest) = cells.as_chunks::<8>();
        for group in groups {
            // SAFETY: it reads and writes exactly the group's cells, which a shared reference may change.
            unsafe {
                std::arch::asm!(
                    "movdqu {a}, [{at}]", "movdqu {b}, [{at} + 16]",
                    "pand {a}, {kept}", "pand {b}, {kept}", "por {a}, {set}", "por {b}, {set}",
                    "movdqu [{at}], {a}", "movdqu [{at} + 16], {b}",
                    at = in(reg) group, kept = in(xmm_reg) kept, set = in(xmm_reg) set,
                    a = out(xmm_reg) _, b = out(xmm_reg) _, options(nostack, preserves_flags),
                );
            }
        }
        rest
    };
    cells.iter().for_each(|cell| cell.store(cell.load(Relaxed) & !mask | value & mask, Relaxed));
}

/// Copies out as many words as both have.
pub fn read(cells: &[AtomicU32], words: &mut [[u8; 4]]) {
    #[cfg(target_arch = "x86_64")]
    if cells.len() >= LONG && cells.len() == words.len() {
        // SAFETY: it reads exactly the cells, and writes exactly the words.
        return unsafe {
            std::arch::asm!("rep movsb", inout("rsi") cells.as_ptr() => _, inout("rdi") words.as_mut_ptr() => _,
                inout("rcx") size_of_val(cells) => _, options(nostack, preserves_flags));
        };
    }
    words.iter_mut().zip(cells).for_each(|(word, cell)| *word = cell.load(Relaxed).to_le_bytes());
}
