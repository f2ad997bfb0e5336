//! What every GL call does around its handler: finds the current context, checks that the command is allowed,
//! catches panics, records the error and delivers debug messages.

use super::entry_points::{COMMANDS, Command};
use super::listing::{Argument, Handler, compile};
use super::strings::warn;
use crate::gl::{Context, GlError, GlResult, Profile, error};
use std::any::Any;
use std::cell::Cell;
use std::mem::transmute;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local! {
    /// The current context. It has no destructor, so calls from `atexit` handlers still work.
    static CURRENT: Cell<Option<NonNull<Context>>> = const { Cell::new(None) };
}

/// Makes this thread's GL calls go to `context`.
///
/// # Safety
/// Until the next call on this thread, the context must stay alive, and nothing else may use it during a GL call.
pub unsafe fn set_current(context: Option<NonNull<Context>>) {
    CURRENT.set(context);
}

/// A place in [`COMMANDS`].
type CommandIndex = u16;

#[inline]
fn dispatch(index: CommandIndex, handler: &mut dyn FnMut(&mut Context) -> GlResult) {
    let Some(mut context) = CURRENT.get() else { return };
    // SAFETY: by the contract of `set_current`. The application's code, which may call GL again, runs only in
    // `deliver_messages`, after the last use of this borrow.
    let gl = unsafe { context.as_mut() };
    let command = &COMMANDS[usize::from(index)];
    let outcome = catch_unwind(AssertUnwindSafe(|| admit(gl, command).and_then(|()| handler(gl))));
    if let Err(error) = outcome.unwrap_or_else(|panic| Err(internal_error(panic))) {
        gl.record_error(command.name, error);
    }
    if gl.debug.has_undelivered() {
        deliver_messages(gl.debug.take_undelivered());
    }
}

#[cold]
fn deliver_messages(delivery: crate::gl::debug::Delivery) {
    delivery.run();
}

#[inline]
fn admit(gl: &Context, command: &Command) -> GlResult {
    // A command that is refused now is still compiled, so `compile` checks this.
    gl.check_bracket(command.in_primitive || gl.legacy.lists.is_compiling())?;
    if command.legacy && gl.api.profile != Profile::Compatibility {
        return Err(error!(InvalidOperation, "only the compatibility profile has this command"));
    }
    Ok(())
}

/// `GL_OUT_OF_MEMORY` is the one error after which the specification leaves the state undefined.
#[cold]
fn internal_error(panic: Box<dyn Any + Send>) -> GlError {
    let text = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref::<&str>().copied());
    error!(OutOfMemory, "internal error in Glassbox: {}", text.unwrap_or("unknown cause"))
}

/// The body of a command that has no row.
#[cold]
pub fn missing(index: CommandIndex) -> usize {
    static NAMED: [AtomicBool; COMMANDS.len()] = [const { AtomicBool::new(false) }; COMMANDS.len()];
    dispatch(index, &mut |_| {
        if !NAMED[usize::from(index)].swap(true, Ordering::Relaxed) {
            warn(format_args!("{} is not implemented", COMMANDS[usize::from(index)].name));
        }
        Err(error!(InvalidOperation, "not implemented"))
    });
    0
}

/// Defines `callN`, which runs a handler of N arguments. Commands with the same types share one instance.
/// While a display list is open, the call is compiled into it first.
macro_rules! calls {
    ($($call:ident($($argument:ident: $Type:ident),*);)*) => {$(
        pub fn $call<$($Type: Argument,)* R>(
            ($($argument,)*): ($($Type,)*),
            index: CommandIndex,
            handler: fn(&mut Context, $($Type),*) -> GlResult<R>,
            failure: R,
        ) -> R {
            /// # Safety
            /// `function` must be a handler of these types, and the words valid for [`Argument::from_word`].
            unsafe fn call<$($Type: Argument,)* R>(function: fn(), gl: &mut Context, words: &[u64]) -> GlResult {
                let &[$($argument),*] = words else { return Ok(()) };
                // SAFETY: by this function's contract.
                unsafe {
                    let handler = transmute::<fn(), fn(&mut Context, $($Type),*) -> GlResult<R>>(function);
                    handler(gl, $($Type::from_word($argument)),*).map(drop)
                }
            }
            let mut result = failure;
            dispatch(index, &mut |gl| {
                // SAFETY: `call` gives the handler its type back, and the words are the application's arguments.
                let runs = !gl.legacy.lists.is_compiling() || unsafe {
                    let function = transmute::<fn(&mut Context, $($Type),*) -> GlResult<R>, fn()>(handler);
                    let handler = Handler { function, call: call::<$($Type,)* R> };
                    compile(gl, &COMMANDS[usize::from(index)], &[$($argument.to_word()),*], handler)?
                };
                if !runs {
                    return Ok(());
                }
                result = handler(gl, $($argument),*)?;
                Ok(())
            });
            result
        }
    )*};
}

calls! {
    call0();
    call1(a: A);
    call2(a: A, b: B);
    call3(a: A, b: B, c: C);
    call4(a: A, b: B, c: C, d: D);
    call5(a: A, b: B, c: C, d: D, e: E);
    call6(a: A, b: B, c: C, d: D, e: E, f: F);
    call7(a: A, b: B, c: C, d: D, e: E, f: F, g: G);
    call8(a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H);
    call9(a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I);
    call10(a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I, j: J);
    call11(a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I, j: J, k: K);
    call12(a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I, j: J, k: K, l: L);
    call15(a: A, b: B, c: C, d: D, e: E, f: F, g: G, h: H, i: I, j: J, k: K, l: L, m: M, n: N, o: O);
}
