//! Keeps the application's floating-point state (rounding, flushing, traps and flags) and the driver's apart.

/// Runs `work` in the default floating-point environment, and leaves the thread's as it was.
#[inline(always)]
pub fn with_defaults<R>(work: impl FnOnce() -> R) -> R {
    /// The compiler moves arithmetic freely, but not out of a call.
    #[inline(never)]
    fn apart<R>(work: impl FnOnce() -> R) -> R {
        work()
    }
    let _restored_when_dropped = Saved::and_reset();
    apart(work)
}

use environment::Saved;

/// Rust and the C library's mathematics use only SSE here. `fegetenv` and `fesetenv` also save the x87 unit, which
/// takes several times as long as a whole `glVertex3f`.
#[cfg(target_arch = "x86_64")]
mod environment {
    use std::arch::asm;

    /// Round to nearest, keep subnormals, mask every trap.
    const DEFAULT: u32 = 0x1f80;
    const FLAGS: u32 = 0x3f;

    pub struct Saved(u32);

    #[inline(always)]
    fn mxcsr() -> u32 {
        let mut value = 0;
        // SAFETY: it only stores the register in `value`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut value, options(nostack, preserves_flags)) };
        value
    }

    impl Saved {
        #[inline(always)]
        pub fn and_reset() -> Self {
            let saved = mxcsr();
            if saved & !FLAGS != DEFAULT {
                // SAFETY: this is the state that Rust code assumes.
                unsafe { asm!("ldmxcsr [{}]", in(reg) &DEFAULT, options(nostack)) };
            }
            Self(saved)
        }
    }

    impl Drop for Saved {
        #[inline(always)]
        fn drop(&mut self) {
            if mxcsr() != self.0 {
                // SAFETY: the thread came with this state, and the driver does no more arithmetic before it returns.
                unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const self.0, options(nostack)) };
            }
        }
    }
}

#[cfg(not(target_arch = "x86_64"))]
mod environment {
    /// Room for any processor's `fenv_t`.
    type Environment = [u64; 8];

    /// `FE_DFL_ENV`.
    const DEFAULT: *const Environment = std::ptr::without_provenance(usize::MAX);

    unsafe extern "C" {
        fn fegetenv(environment: *mut Environment) -> i32;
        fn fesetenv(environment: *const Environment) -> i32;
    }

    pub struct Saved(Environment);

    impl Saved {
        pub fn and_reset() -> Self {
            let mut saved = Self(Environment::default());
            // SAFETY: there is room for the environment, and the default is the state that Rust code assumes.
            unsafe { (fegetenv(&raw mut saved.0), fesetenv(DEFAULT)) };
            saved
        }
    }

    impl Drop for Saved {
        fn drop(&mut self) {
            // SAFETY: the thread came with this state, and the driver does no more arithmetic before it returns.
            unsafe { fesetenv(&raw const self.0) };
        }
    }
}
