//! What every GL call does around its handler: finds the current context, checks that the command is allowed,
//! catches panics, records the error and delivers debug messages.

use super::entry_points::{COMMANDS, Command};
use super::listing::compile;
use super::strings::warn;
use super::thread_slot;
use crate::gl::{Context, GlError, GlResult, Profile, ensure, error};
use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::{NonNull, null_mut};
use std::sync::atomic::{AtomicBool, Ordering};

#[inline(always)]
fn current() -> Option<NonNull<Context>> {
    NonNull::new(thread_slot::get().cast())
}

/// Makes this thread's GL calls go to `context`.
///
/// # Safety
/// Until the next call on this thread, the context must stay alive, and nothing else may use it during a GL call.
pub unsafe fn set_current(context: Option<NonNull<Context>>) {
    thread_slot::set(context.map_or(null_mut(), NonNull::as_ptr).cast());
}

/// A place in [`COMMANDS`].
type CommandIndex = u16;

/// Runs a command's row on the [words](super::word) of its arguments, and gives the word of its result.
///
/// # Safety
/// There must be a word for each parameter, valid for `Word::from_word` of its type.
pub type Handler = unsafe fn(&mut Context, &[u64]) -> GlResult<u64>;

/// `None` after an error, or with no context.
#[inline(always)]
fn in_context<R>(index: CommandIndex, work: impl FnOnce(&mut Context) -> GlResult<R>) -> Option<R> {
    // SAFETY: by the contract of `set_current`. The application's code, which may call GL again, runs only in
    // `deliver_messages`, after the last use of this borrow.
    let gl = unsafe { current()?.as_mut() };
    let outcome = catch_unwind(AssertUnwindSafe(|| work(gl))).unwrap_or_else(|panic| Err(internal_error(panic)));
    let result = outcome.map_err(|error| refuse(gl, index, error)).ok();
    if gl.debug.has_undelivered() {
        deliver_messages();
    }
    result
}

/// The body of most commands. While a display list is open, the call is compiled into it first.
///
/// # Safety
/// `words` must be the arguments that the application gave to the command, whose handler this must be.
#[inline(never)]
#[expect(improper_ctypes_definitions, reason = "C's convention only tells the callers that nothing unwinds")]
pub unsafe extern "C" fn call(words: *const u64, index: CommandIndex, handler: Handler) -> Option<u64> {
    in_context(index, |gl| {
        let command = &COMMANDS[usize::from(index)];
        admit(gl, command)?;
        // SAFETY: by this function's contract.
        unsafe {
            let words = std::slice::from_raw_parts(words, command.parameters.into());
            let runs = !gl.legacy.lists.is_compiling() || compile(gl, command, words, handler)?;
            if runs { handler(gl, words) } else { Ok(0) }
        }
    })
}

/// The body of a query of a program's resources. Such a row is about as short as [`call`], so it gets its own copy of
/// the little that it needs: every profile has it, no list holds it, and `glBegin` forbids it.
#[inline(always)]
pub fn query<R>(index: CommandIndex, row: impl FnOnce(&mut Context) -> GlResult<R>) -> Option<R> {
    in_context(
        index,
        #[inline(always)]
        |gl| gl.check_bracket(false).and_then(|()| row(gl)),
    )
}

/// The body of a command that has no row.
#[cold]
pub fn missing(index: CommandIndex) -> usize {
    static NAMED: [AtomicBool; COMMANDS.len()] = [const { AtomicBool::new(false) }; COMMANDS.len()];
    let command = &COMMANDS[usize::from(index)];
    let fail = |gl: &mut Context| {
        admit(gl, command)?;
        if !NAMED[usize::from(index)].swap(true, Ordering::Relaxed) {
            warn(format_args!("{} is not implemented", command.name()));
        }
        Err(error!(InvalidOperation, "not implemented"))
    };
    in_context(index, fail).unwrap_or(0)
}

#[inline]
fn admit(gl: &Context, command: &Command) -> GlResult {
    // A command that is refused now is still compiled, so `compile` checks this.
    gl.check_bracket(command.in_primitive || gl.legacy.lists.is_compiling())?;
    let has_it = !command.legacy || gl.api.profile == Profile::Compatibility;
    ensure!(has_it, InvalidOperation, "only the compatibility profile has this command");
    Ok(())
}

#[cold]
#[inline(never)]
fn refuse(gl: &mut Context, index: CommandIndex, error: GlError) {
    gl.record_error(COMMANDS[usize::from(index)].name(), error);
}

#[cold]
#[inline(never)]
fn deliver_messages() {
    let Some(mut context) = current() else { return };
    // SAFETY: by the contract of `set_current`. The borrow ends before the application's callback runs.
    let delivery = unsafe { context.as_mut() }.debug.take_undelivered();
    delivery.run();
}

/// `GL_OUT_OF_MEMORY` is the one error after which the specification leaves the state undefined.
#[cold]
#[inline(never)]
fn internal_error(panic: Box<dyn Any + Send>) -> GlError {
    let text = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref::<&str>().copied());
    error!(OutOfMemory, "internal error in Glassbox: {}", text.unwrap_or("unknown cause"))
}
