//! The one thread-local pointer that every GL call reads. It starts null and has no destructor, so calls from `atexit`
//! handlers still work.

pub use model::{get, set};

/// Here rustc reaches a library's thread-locals through `__tls_get_addr`, which is a tenth of a query. A TLS descriptor,
/// the default of other processors, is as safe under `dlopen` and mostly takes two instructions.
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
mod model {
    use std::arch::{asm, global_asm};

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

    #[inline(always)]
    fn slot() -> *mut *mut () {
        let slot;
        // SAFETY: this is the psABI's sequence. It should keep the other registers, but old C libraries do not.
        unsafe {
            asm!(
                "leaq {name}.slot@tlsdesc(%rip), %rax",
                "call *{name}.slot@tlscall(%rax)",
                "addq %fs:0, %rax",
                name = sym NAME,
                out("rax") slot,
                clobber_abi("C"),
                options(att_syntax),
            );
        }
        slot
    }

    #[inline(always)]
    pub fn get() -> *mut () {
        // SAFETY: the slot is this thread's own.
        unsafe { *slot() }
    }

    pub fn set(pointer: *mut ()) {
        // SAFETY: as above.
        unsafe { *slot() = pointer };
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
