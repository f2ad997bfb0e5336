//! The names that the command and the redirector share. Both compile this file.

pub const LIBRARY: &str = "libglassbox.so";
pub const REDIRECTOR: &str = "glassbox-redirect.so";
/// AddressSanitizer refuses to start behind a preloaded library, in case that replaces `malloc`. Ours do not.
pub const ASAN_OPTION: &core::ffi::CStr = c"verify_asan_link_order=0";

/// A system library that the driver stands in for.
pub struct StandIn {
    /// The file's name, up to `.so`.
    pub stem: &'static str,
    /// What follows `.so` in the names that applications link or open.
    pub versions: &'static [&'static str],
    /// Browsers bring ANGLE as a file of this name with no version. It is a layer that needs a driver beneath it.
    #[allow(dead_code, reason = "the redirector reads it")]
    pub is_also_angle: bool,
}

pub static STAND_INS: [StandIn; 7] = [
    StandIn { stem: "libEGL", versions: &["", ".1"], is_also_angle: true },
    StandIn { stem: "libGL", versions: &["", ".1"], is_also_angle: false },
    StandIn { stem: "libGLESv1_CM", versions: &["", ".1"], is_also_angle: false },
    StandIn { stem: "libGLESv2", versions: &["", ".2"], is_also_angle: true },
    StandIn { stem: "libGLX", versions: &["", ".0"], is_also_angle: false },
    StandIn { stem: "libOpenGL", versions: &["", ".0"], is_also_angle: false },
    OSMESA,
];

/// libglvnd has no part in it.
pub const OSMESA: StandIn = StandIn { stem: "libOSMesa", versions: &["", ".6", ".8"], is_also_angle: false };
