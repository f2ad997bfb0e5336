//! GL errors, each with a sentence that names its cause.

use super::enums::*;
use std::fmt;

pub type GlResult<T = ()> = Result<T, GlError>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum ErrorCode {
    InvalidEnum = GL_INVALID_ENUM,
    InvalidValue = GL_INVALID_VALUE,
    InvalidOperation = GL_INVALID_OPERATION,
    InvalidFramebufferOperation = GL_INVALID_FRAMEBUFFER_OPERATION,
    OutOfMemory = GL_OUT_OF_MEMORY,
    StackOverflow = GL_STACK_OVERFLOW,
    StackUnderflow = GL_STACK_UNDERFLOW,
}

/// A refused call. The cause leaves out the command's name, which is put before it when the error is recorded.
/// It is boxed so that a `GlResult` fits in registers.
#[derive(Debug)]
pub struct GlError(Box<(ErrorCode, String)>);

impl GlError {
    #[cold]
    #[inline(never)]
    pub fn new(code: ErrorCode, cause: fmt::Arguments) -> Self {
        Self(Box::new((code, cause.to_string())))
    }

    /// `GL_INVALID_ENUM`, as in "GL_TEXTURE_2D is not a valid buffer target".
    #[cold]
    #[inline(never)]
    pub fn bad_enum(role: &str, value: GLenum) -> Self {
        error!(InvalidEnum, "{} is not a valid {role}", EnumName(value))
    }

    pub fn code(&self) -> ErrorCode {
        self.0.0
    }

    pub fn cause(&self) -> &str {
        &self.0.1
    }
}

/// Makes a [`GlError`]: `error!(InvalidValue, "level {level} is negative")`.
macro_rules! error {
    ($code:ident, $($cause:tt)+) => {
        $crate::gl::GlError::new($crate::gl::ErrorCode::$code, format_args!($($cause)+))
    };
}

/// Returns a [`GlError`] unless a condition holds: `ensure!(level >= 0, InvalidValue, "level {level} is negative")`.
macro_rules! ensure {
    ($condition:expr, $code:ident, $($cause:tt)+) => {
        match $condition {
            true => {}
            false => return Err($crate::gl::error!($code, $($cause)+)),
        }
    };
}

pub(crate) use {ensure, error};
