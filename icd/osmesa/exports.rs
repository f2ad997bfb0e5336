//! The exported OSMesa functions.

use super::context::{self, Handle, Target};
use super::enums::*;
use super::{OsMesaResult, Refusal, require};
use crate::gl::GLenum;
use crate::gl::state::Clamp;
use crate::gl::surface::MAX_SIZE;
use crate::icd::entry_points::Address;
use crate::icd::pointer::{AttributeList, OutOne, Text};
use crate::icd::strings::warn;
use crate::icd::winsys::{self, Interface};
use crate::journal::Journal;
use std::sync::atomic::{AtomicBool, Ordering};

/// Runs a function's body, and gives zero if it fails. Only its first failure is reported, since it may be in a loop.
fn guarded<R: Default>(name: &str, reported: &AtomicBool, mut body: impl FnMut() -> OsMesaResult<R>) -> R {
    let outcome = winsys::shielded(&mut body).unwrap_or(Err(Refusal("internal error")));
    let cause = outcome.as_ref().err().map(|refusal| refusal.0);
    Journal::note_attempt(name, cause);
    if let Some(cause) = cause.filter(|_| !reported.swap(true, Ordering::Relaxed)) {
        warn(format_args!("{name}: {cause}"));
    }
    outcome.unwrap_or_default()
}

/// Exports each row, and lists it in `FUNCTIONS`.
macro_rules! functions {
    ($($name:ident($($parameters:tt)*) $(-> $Result:ty)? => $body:expr;)*) => {
        $(
            #[unsafe(no_mangle)]
            unsafe extern "C" fn $name($($parameters)*) $(-> $Result)? {
                static REPORTED: AtomicBool = AtomicBool::new(false);
                guarded(stringify!($name), &REPORTED, || $body)
            }
        )*
        static FUNCTIONS: &[(&str, Address)] = &[$((stringify!($name), Address($name as _)),)*];
    };
}

functions! {
    OSMesaGetProcAddress(name: Text) -> usize => Ok(winsys::procedure(name, FUNCTIONS));
    OSMesaCreateContext(format: i32, share: Handle) -> Handle =>
        context::create(&[[FORMAT, format], [DEPTH_BITS, 24], [STENCIL_BITS, 8]], share);
    OSMesaCreateContextExt(format: i32, depth: i32, stencil: i32, accumulation: i32, share: Handle) -> Handle =>
        context::create(&[[FORMAT, format], [DEPTH_BITS, depth], [STENCIL_BITS, stencil], [ACCUM_BITS, accumulation]], share);
    OSMesaCreateContextAttribs(list: AttributeList<i32, 0>, share: Handle) -> Handle => context::create(&list.pairs(), share);
    OSMesaDestroyContext(context: Handle) => context::destroy(context);
    OSMesaMakeCurrent(context: Handle, buffer: usize, data_type: GLenum, width: i32, height: i32) -> bool =>
        // SAFETY: the application promises the buffer.
        unsafe { context::make_current(context, buffer, data_type, [width, height]) }.and(Ok(true));
    OSMesaGetCurrentContext() -> Handle => Ok(context::current_handle());
    // SAFETY: the application promises that its buffer has these rows.
    OSMesaPixelStore(name: i32, value: i32) => unsafe { context::current()?.set_storage(name, value) };
    OSMesaGetIntegerv(name: i32, value: OutOne<i32>) => Ok(value.write(match name {
        MAX_WIDTH | MAX_HEIGHT => MAX_SIZE as i32,
        _ => context::current()?.integer(name)?,
    })?);
    OSMesaGetColorBuffer(context: Handle, width: OutOne<i32>, height: OutOne<i32>, format: OutOne<i32>, buffer: OutOne<usize>)
        -> bool => put_buffer(context, [width, height, format], buffer, |target, format| {
            if context == context::current_handle() {
                target.flush();
            }
            Some((target.buffer.address()?, format))
        });
    OSMesaGetDepthBuffer(context: Handle, width: OutOne<i32>, height: OutOne<i32>, bytes: OutOne<i32>, buffer: OutOne<usize>)
        -> bool => put_buffer(context, [width, height, bytes], buffer, |target, _| {
            target.depth_values().map(|(address, bytes)| (address, bytes as i32))
        });
    OSMesaColorClamp(enable: u8) => {
        let clamp = if enable == 0 { Clamp::FixedOnly } else { Clamp::Always };
        winsys::with_current(Interface::OsMesa, |gl| gl.state.legacy.fragment_color_clamp = clamp)
            .ok_or(Refusal("no context is current"))
    };
    OSMesaPostprocess(_context: Handle, _filter: Text, level: u32) =>
        require(level == 0, "there are no filters for post-processing");
}

/// Writes a buffer's width, height, one more number and address. `find` gets the context's format, and gives the last
/// two. With no such buffer, all four are zero.
fn put_buffer(
    context: Handle,
    numbers: [OutOne<i32>; 3],
    address: OutOne<usize>,
    find: impl FnOnce(&Target, i32) -> Option<(usize, i32)>,
) -> OsMesaResult<bool> {
    let context = context::lookup(context);
    let found = context.as_ref().ok().and_then(|context| {
        let target = context.target()?;
        let (address, number) = find(&target, context.format)?;
        Some((address, [target.buffer.width as i32, target.buffer.height as i32, number]))
    });
    let (start, values) = found.unwrap_or_default();
    address.write_optional(start);
    numbers.into_iter().zip(values).for_each(|(out, value)| out.write_optional(value));
    context.and(Ok(found.is_some()))
}
