//! Why a call fails, and the X error that tells the application (GLX 1.4 §3.1).

use crate::gl::GlError;
use crate::icd::winsys::x11::{ExtensionCodes, XlibDisplay};
use std::ffi::c_ulong;

/// X11's `Bad…` errors, and then GLX's `GLXBad…`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum XError {
    Value,
    Window,
    Pixmap,
    Font,
    Match,
    Access,
    Alloc,
    GlxContext,
    GlxContextState,
    GlxDrawable,
    GlxPixmap,
    GlxFbConfig,
    GlxPbuffer,
    GlxWindow,
    GlxProfile,
}

/// The minor opcodes of GLX's protocol, which tell an error handler what call failed.
#[derive(Clone, Copy)]
pub enum Request {
    CreateContext = 3,
    DestroyContext = 4,
    MakeCurrent = 5,
    IsDirect = 6,
    CopyContext = 10,
    SwapBuffers = 11,
    UseXFont = 12,
    CreateGlxPixmap = 13,
    DestroyGlxPixmap = 15,
    VendorPrivate = 16,
    CreatePixmap = 22,
    DestroyPixmap = 23,
    CreateNewContext = 24,
    QueryContext = 25,
    MakeContextCurrent = 26,
    CreatePbuffer = 27,
    DestroyPbuffer = 28,
    GetDrawableAttributes = 29,
    ChangeDrawableAttributes = 30,
    CreateWindow = 31,
    DestroyWindow = 32,
    CreateContextAttribs = 34,
}

/// Each cause is the end of a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlxError {
    /// Applications probe for versions and configs, so not finding one is no news, though it may be an X error.
    NotOffered(Option<XError>),
    /// A mistake for which GLX has no X error.
    Misuse(&'static str),
    Refused(XError, &'static str),
}

pub type GlxResult<T = ()> = Result<T, GlxError>;

impl From<GlError> for GlxError {
    fn from(_: GlError) -> Self {
        Self::Misuse("a pointer that is needed is NULL")
    }
}

impl GlxError {
    pub const NOT_OFFERED: Self = Self::NotOffered(None);

    pub fn cause(self) -> Option<&'static str> {
        if let Self::Misuse(cause) | Self::Refused(_, cause) = self { Some(cause) } else { None }
    }

    /// Calls the application's error handler, if this is an X error. `resource` is the id that the call was given.
    pub fn raise(self, display: XlibDisplay, request: Request, resource: c_ulong) {
        let (Self::NotOffered(Some(error)) | Self::Refused(error, _)) = self else { return };
        let ExtensionCodes { opcode, first_error, .. } = codes(display);
        let code = match error {
            XError::Value => 2,
            XError::Window => 3,
            XError::Pixmap => 4,
            XError::Font => 7,
            XError::Match => 8,
            XError::Access => 10,
            XError::Alloc => 11,
            XError::GlxContext => first_error,
            XError::GlxContextState => first_error + 1,
            XError::GlxDrawable => first_error + 2,
            XError::GlxPixmap => first_error + 3,
            XError::GlxFbConfig => first_error + 9,
            XError::GlxPbuffer => first_error + 10,
            XError::GlxWindow => first_error + 12,
            XError::GlxProfile => first_error + 13,
        };
        display.raise(code as u8, [opcode as u8, request as u8], resource);
    }
}

/// The server's numbers for GLX. If it has no such extension, the last that it could have given.
pub fn codes(display: XlibDisplay) -> ExtensionCodes {
    display.extension(c"GLX").unwrap_or(ExtensionCodes { opcode: 255, first_event: 111, first_error: 242 })
}

pub fn require(condition: bool, error: XError, cause: &'static str) -> GlxResult {
    if condition { Ok(()) } else { Err(GlxError::Refused(error, cause)) }
}
