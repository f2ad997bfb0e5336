//! What every GL call does around its handler: finds the current context, checks that the command is allowed,
//! catches panics, records the error and delivers debug messages.

use super::entry_points::{COMMANDS, Command};
use super::float_state;
use super::listing::compile;
use super::slot::with_context;
use super::strings::name_as_missing;
use super::word::Arguments;
use crate::gl::{Context, GlError, GlResult, Profile, ensure, error};
use std::any::Any;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A place in [`COMMANDS`].
type CommandIndex = u16;

/// Runs a command's row, and gives the [word](super::word) of its result.
///
/// # Safety
/// Each pointer among the arguments must have the extent that the table of commands gives it.
pub type Handler = unsafe fn(&mut Context, &Arguments) -> GlResult<u64>;

/// Catches a panic, and records an error under the command's name.
#[inline(always)]
fn guarded(
    gl: &mut Context,
    name: impl FnOnce() -> &'static str,
    work: impl FnOnce(&mut Context) -> GlResult<u64>,
) -> Option<u64> {
    let outcome = catch_unwind(AssertUnwindSafe(|| work(gl))).unwrap_or_else(|panic| Err(internal_error(panic)));
    outcome.map_err(|error| refuse(gl, name(), error)).ok()
}

#[cold]
#[inline(never)]
fn refuse(gl: &mut Context, command: &str, error: GlError) {
    // The error's flag is set first, so a panic loses only its message.
    let _ = catch_unwind(AssertUnwindSafe(|| gl.record_error(command, error)));
}

/// `None` after an error, or with no context.
#[inline(always)]
fn in_context(work: impl FnOnce(&mut Context) -> Option<u64>) -> Option<u64> {
    // SAFETY: the application's code, which may call GL again, runs only in `deliver_messages`.
    let (result, has_messages) = unsafe {
        with_context(
            #[inline(always)]
            |gl| (work(gl), gl.debug.has_undelivered()),
        )
    }?;
    if has_messages {
        deliver_messages();
    }
    result
}

/// The body of most commands. While a display list is open, the call is compiled into it first.
///
/// # Safety
/// `words` must be the arguments that the application gave to the command, whose handler this must be.
#[inline(never)]
pub unsafe fn call(words: &[u64], index: CommandIndex, handler: Handler) -> Option<u64> {
    let command = &COMMANDS[usize::from(index)];
    let run = |gl: &mut Context| {
        admit(gl, command)?;
        let arguments = Arguments { words, measured: command.measure.map_or(0, |measure| measure.take(gl, words)) };
        // SAFETY: by this function's contract.
        unsafe {
            let runs = !gl.legacy.lists.is_compiling() || compile(gl, command, &arguments, handler)?;
            if runs { handler(gl, &arguments) } else { Ok(0) }
        }
    };
    in_context(|gl| float_state::with_defaults(|| guarded(gl, || command.name(), run)))
}

/// The body of a query of a program's resources. Such a row is about as short as [`call`], so it gets its own copy of
/// the little that it needs: every profile has it, no list holds it, `glBegin` forbids it, and it uses only integers.
///
/// # Safety
/// As for [`call`].
#[inline(always)]
pub unsafe fn query(words: &[u64], index: CommandIndex, handler: Handler) -> Option<u64> {
    let name = || COMMANDS[usize::from(index)].name();
    in_context(
        #[inline(always)]
        |gl| {
            guarded(
                gl,
                name,
                #[inline(always)]
                |gl| {
                    gl.check_begin_end(false)?;
                    // SAFETY: by this function's contract.
                    unsafe { handler(gl, &Arguments { words, measured: 0 }) }
                },
            )
        },
    )
}

/// The body of a command that is not implemented.
#[cold]
#[inline(never)]
pub fn missing(name: &'static str) -> usize {
    let fail = |_: &mut Context| {
        name_as_missing(name);
        Err(error!(InvalidOperation, "not implemented"))
    };
    in_context(|gl| guarded(gl, || name, fail));
    0
}

#[inline]
fn admit(gl: &Context, command: &Command) -> GlResult {
    // A command that is refused now is still compiled, so `compile` checks this.
    gl.check_begin_end(command.inside_begin_end || gl.legacy.lists.is_compiling())?;
    let has_it = !command.legacy || gl.api.profile == Profile::Compatibility;
    ensure!(has_it, InvalidOperation, "only the compatibility profile has this command");
    Ok(())
}

thread_local! {
    /// How many deliveries this thread is within, and where on its stack the innermost is.
    static DELIVERIES: Cell<(u8, usize)> = const { Cell::new((0, 0)) };
}

/// Counts a delivery while it lives, since a callback whose own calls cause messages would never end.
struct Nesting((u8, usize));

impl Nesting {
    const DEEPEST: u8 = 8;

    fn enter(frame: usize) -> Option<Self> {
        // A callback that left by `longjmp` dropped nothing, but then this frame is not below its.
        let outer = Some(DELIVERIES.get()).filter(|&(_, innermost)| frame < innermost).unwrap_or_default();
        (outer.0 < Self::DEEPEST).then(|| {
            DELIVERIES.set((outer.0 + 1, frame));
            Self(outer)
        })
    }
}

impl Drop for Nesting {
    fn drop(&mut self) {
        DELIVERIES.set(self.0);
    }
}

/// The callback finds the context free and the command over. It may call GL, change or remove the callback, release
/// the context, or throw: an exception passes to the application, and drops the messages that were still to come.
#[cold]
#[inline(never)]
fn deliver_messages() {
    // SAFETY: it only takes the messages.
    let taken = unsafe { with_context(|gl| (std::ptr::from_ref(gl), gl.debug.take_undelivered())) };
    let Some((context, messages)) = taken else { return };
    let Some(_nesting) = Nesting::enter(std::ptr::from_ref(&messages).addr()) else { return };
    for message in messages {
        // SAFETY: it only copies the callback, which runs afterwards.
        let callback = unsafe { with_context(|gl| gl.debug.callback.clone().filter(|_| std::ptr::eq(gl, context))) };
        let Some(Some(callback)) = callback else { return };
        (callback.call)(&message);
    }
}

/// `GL_OUT_OF_MEMORY` is the one error after which the specification leaves the state undefined.
#[cold]
#[inline(never)]
fn internal_error(panic: Box<dyn Any + Send>) -> GlError {
    let text = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref::<&str>().copied());
    error!(OutOfMemory, "internal error in Glassbox: {}", text.unwrap_or("unknown cause"))
}
