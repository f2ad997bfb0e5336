//! Which instructions the hot loops use. Every choice gives the same results.

/// Whether the processor has AVX2, and `GLASSBOX_PORTABLE` does not rule it out.
#[cfg(target_arch = "x86_64")]
#[inline]
pub fn uses_avx2() -> bool {
    static CHOSEN: once_cell::sync::Lazy<bool> = once_cell::sync::Lazy::new(|| {
        is_x86_feature_detected!("avx2") && std::env::var_os("GLASSBOX_PORTABLE").is_none_or(|value| value == "0")
    });
    *CHOSEN
}
