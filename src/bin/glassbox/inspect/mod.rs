//! The commands that read shaders: `reflect`, `layout`, `bindings` and `check`.

pub mod bindings;
pub mod check;
mod difference;
mod input;
pub mod layout;
pub mod manual;
mod portability;
pub mod reflect;
mod svg;
mod terminal;

use crate::Status;

/// Why a command ends without success.
pub enum Failure {
    /// A bad shader or a failed check, in full.
    Failed(String),
    /// The command was used wrongly, or a file that it names cannot be used.
    Usage(String),
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl From<glassbox::Error> for Failure {
    fn from(error: glassbox::Error) -> Self {
        Self::Failed(error.to_string())
    }
}

/// Shows the failure, if any, and gives the exit status.
pub fn finish(outcome: Outcome) -> Status {
    let (message, status) = match outcome {
        Ok(()) => return 0,
        Err(Failure::Failed(message)) => (message, 1),
        Err(Failure::Usage(message)) => (format!("error: {message}"), 2),
    };
    terminal::complain(&message);
    status
}
