//! The `glBegin` and `glEnd` bracket (GL 4.6 compatibility §10.7).

use super::enums::*;
use super::{Context, GlError, GlResult, error};

impl Context {
    pub fn begin(&mut self, mode: GLenum) -> GlResult {
        if mode > GL_PATCHES {
            return Err(GlError::bad_enum("primitive mode", mode));
        }
        self.primitive = Some(mode);
        Ok(())
    }

    pub fn end(&mut self) -> GlResult {
        self.primitive.take().map(drop).ok_or_else(|| error!(InvalidOperation, "there was no glBegin"))
    }
}
