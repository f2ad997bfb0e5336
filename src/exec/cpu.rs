//! Which instructions the hot loops use. Every choice gives the same results.

/// Proof that the processor has AVX2 and POPCNT.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
pub struct Avx2(());

#[cfg(target_arch = "x86_64")]
impl Avx2 {
    /// `None` if the processor lacks them, or `GLASSBOX_PORTABLE` rules them out.
    #[inline]
    pub fn detect() -> Option<Self> {
        // A race, not a lock: a fork must not catch it half done.
        static IS_USED: once_cell::race::OnceBool = once_cell::race::OnceBool::new();
        let choose = || {
            is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("popcnt")
                && std::env::var_os("GLASSBOX_PORTABLE").is_none_or(|value| value == "0")
        };
        IS_USED.get_or_init(choose).then_some(Self(()))
    }

    /// # Safety
    /// [`Self::detect`] must have given a proof before.
    #[inline(always)]
    pub unsafe fn assume() -> Self {
        Self(())
    }

    /// Runs `body`, which must be `#[inline(always)]`, as one function compiled with these instructions.
    #[inline(always)]
    pub fn run<R>(self, body: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,popcnt")]
        #[inline(never)]
        fn with_features<R>(body: impl FnOnce() -> R) -> R {
            body()
        }
        // SAFETY: `self` proves both features.
        unsafe { with_features(body) }
    }
}
