//! What the driver notices about an application, for debug output and for the journal of `glassbox run`.
//!
//! Each hook is one test that is inlined, before a cold function that does the work.

mod buffers;
mod frames;
mod location;
mod programs;

pub use frames::{note_pbuffer_frame, note_window_frame};

use super::{Context, EnumName, GLenum, GlError};
use crate::journal::Identity;
use crate::journal::format::Finding;

impl Context {
    #[inline]
    fn is_observed(&self) -> bool {
        self.debug.output | self.journal.is_some()
    }

    pub(super) fn note_error(&self, command: &str, error: &GlError) {
        let Some(journal) = self.journal else { return };
        let code = error.code() as GLenum;
        let identity = Identity::in_series(("error", command, code), error.cause()).failure(true);
        journal.note_finding(identity, None, || Finding::GlError {
            command: command.to_owned(),
            code: EnumName(code).to_string(),
            message: error.cause().to_owned(),
        });
    }
}
