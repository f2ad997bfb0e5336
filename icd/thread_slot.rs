//! The one thread-local pointer that every GL call reads. It starts null and has no destructor, so calls from `atexit`
//! handlers still work.

pub use model::{get, set};

/// Here rustc reaches a library's thread-locals through `__tls_get_addr`, which is a tenth of a query. A TLS descriptor,
/// the default of other processors, is as safe under `dlopen` and mostly takes two instructions.
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
mod model {
    use std::arch::{asm, global_asm};
    use std::sync::atomic::AtomicIsize;
    use std::sync::atomic::Ordering::Relaxed;

    /// Gives the slot a symbol that no other copy of this crate has.
    static NAME: u8 = 0;

    global_asm!(
        ".pushsection .tbss,\"awT\",@nobits",
        ".globl {name}.slot",
        ".hidden {name}.slot",
        ".balign 8",
        "{name}.slot: .zero 8",
        ".popsection",
        name = sym NAME,
    );

    /// The slot's distance from the thread pointer, if that is known to be the same in every thread, or else 0. It
    /// saves the descriptor's call, whose return stalls some AMD processors for longer than a query takes.
    static FIXED_OFFSET: AtomicIsize = AtomicIsize::new(0);

    struct Resolved {
        /// Two words: a function and its argument. In an executable the linker puts the offset in this pointer's stead.
        descriptor: *const isize,
        offset: isize,
    }

    #[inline(always)]
    fn resolve() -> Resolved {
        let (descriptor, offset);
        // SAFETY: this is the psABI's sequence. It should keep the other registers, but old C libraries do not.
        unsafe {
            asm!(
                "leaq {name}.slot@tlsdesc(%rip), %rax",
                "movq %rax, %r12",
                "call *{name}.slot@tlscall(%rax)",
                name = sym NAME,
                out("rax") offset,
                out("r12") descriptor,
                clobber_abi("C"),
                options(att_syntax),
            );
        }
        Resolved { descriptor, offset }
    }

    impl Resolved {
        /// Static storage lies below the thread pointer, and its descriptor's argument is the offset itself. Storage
        /// that is allocated for each thread, as under `dlopen`, has a pointer there, which is never negative.
        fn is_fixed(&self) -> bool {
            // SAFETY: a descriptor that the linker has not replaced is in this library's own table.
            self.offset < 0
                && (self.descriptor as isize == self.offset || unsafe { *self.descriptor.add(1) } == self.offset)
        }
    }

    #[inline(always)]
    pub fn get() -> *mut () {
        let offset = match FIXED_OFFSET.load(Relaxed) {
            0 => resolve().offset,
            fixed => fixed,
        };
        let pointer;
        // SAFETY: the offset is that of this thread's slot.
        unsafe {
            asm!("mov {}, fs:[{}]", lateout(reg) pointer, in(reg) offset, options(nostack, readonly, preserves_flags))
        };
        pointer
    }

    pub fn set(pointer: *mut ()) {
        let resolved = resolve();
        if resolved.is_fixed() {
            FIXED_OFFSET.store(resolved.offset, Relaxed);
        }
        // SAFETY: as in `get`.
        unsafe { asm!("mov fs:[{}], {}", in(reg) resolved.offset, in(reg) pointer, options(nostack, preserves_flags)) };
    }
}

#[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64")))]
mod model {
    use std::cell::Cell;

    thread_local! {
        static SLOT: Cell<*mut ()> = const { Cell::new(std::ptr::null_mut()) };
    }

    #[inline(always)]
    pub fn get() -> *mut () {
        SLOT.get()
    }

    pub fn set(pointer: *mut ()) {
        SLOT.set(pointer);
    }
}

#[cfg(test)]
mod tests {
    use super::{get, set};

    #[test]
    fn each_thread_has_its_own() {
        let exchange = |address| {
            let old = get();
            set(std::ptr::without_provenance_mut(address));
            (old.addr(), get().addr())
        };
        assert_eq!(exchange(8), (0, 8));
        assert_eq!(std::thread::spawn(move || exchange(16)).join().unwrap(), (0, 16));
        assert_eq!(exchange(0), (8, 0));
    }
}
