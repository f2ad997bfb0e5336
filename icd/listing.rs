//! Compiles a call into a display list: its arguments as words, with copies of what its pointers point to.

use super::dispatch::Handler;
use super::entry_points::Command;
use super::extent::{Length, Place};
use super::pointer::{Count, In};
use super::word::{Arguments, pointer};
use crate::exec::allocation;
use crate::exec::buffer::ClientBytes;
use crate::gl::enums::*;
use crate::gl::legacy::{Action, ListedCall};
use crate::gl::pixels::Addressing;
use crate::gl::{Context, GlError, GlResult, error};
use smallvec::SmallVec;

/// What a command does while a list is compiled (GL 4.6 compatibility §21.4.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    /// It runs at once.
    Immediate,
    Refused,
    /// It reads vertex arrays, which the list copies.
    Dereferenced,
    Listed,
    /// It runs at once if its first argument is a proxy target.
    ListedUnlessProxy,
}

/// A pointer whose memory a list copies.
#[derive(Clone, Copy)]
pub struct Copied {
    pub place: Place,
    pub element_bytes: u8,
    pub length: Length,
}

const PROXY_TARGETS: [GLenum; 10] = [
    GL_PROXY_TEXTURE_1D,
    GL_PROXY_TEXTURE_2D,
    GL_PROXY_TEXTURE_3D,
    GL_PROXY_TEXTURE_1D_ARRAY,
    GL_PROXY_TEXTURE_2D_ARRAY,
    GL_PROXY_TEXTURE_CUBE_MAP,
    GL_PROXY_TEXTURE_CUBE_MAP_ARRAY,
    GL_PROXY_TEXTURE_RECTANGLE,
    GL_PROXY_TEXTURE_2D_MULTISAMPLE,
    GL_PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY,
];

/// In words, so that it is aligned for every type.
fn aligned_copy(bytes: ClientBytes) -> GlResult<Vec<u64>> {
    let size = bytes.size();
    allocation::check_kept(size)?;
    let copy = bytemuck::try_zeroed_vec(size.div_ceil(size_of::<u64>()));
    let mut copy = copy.map_err(|()| error!(OutOfMemory, "no memory for {size} bytes in a display list"))?;
    bytes.copy_out(0, &mut bytemuck::cast_slice_mut(&mut copy)[..size]);
    Ok(copy)
}

/// What a pointer points to, or `None` if it is null.
///
/// # Safety
/// `arguments` must be those that the application gave to `command`, and `copied` one of its pointers.
unsafe fn copy(gl: &Context, command: &Command, copied: Copied, arguments: &Arguments) -> GlResult<Option<Vec<u64>>> {
    let size = arguments.length(copied.length).checked()? * usize::from(copied.element_bytes);
    // SAFETY: by this function's contract, the pointer has this extent.
    let source = unsafe { In::<u8>::new(pointer(arguments.word(copied.place.into())), size as i64) };
    let keep = |bytes: Option<ClientBytes>| bytes.map(aligned_copy).transpose();
    match command.measure.filter(|measure| measure.is_unpacked()) {
        Some(measure) => {
            let mut addressing = Addressing::of_bytes(size);
            addressing.unit_bytes = measure.unit_bytes(gl, arguments.words).max(copied.element_bytes.into());
            gl.with_unpack_bytes(&source, &addressing, keep)
        }
        None => keep(source.optional_bytes()?),
    }
}

/// # Safety
/// As for [`compile`].
unsafe fn listed(gl: &Context, command: &Command, arguments: &Arguments, handler: Handler) -> GlResult<Action> {
    let (mut words, mut copies) = (SmallVec::<[u64; 4]>::from_slice(arguments.words), Vec::new());
    for copied in command.copied.into_iter().flatten() {
        // SAFETY: by this function's contract.
        let copy = unsafe { copy(gl, command, copied, arguments) }?;
        words[usize::from(copied.place)] = copy.as_ref().map_or(0, |copy| copy.as_ptr().expose_provenance() as u64);
        copies.push(copy);
    }
    let store = command.measure.is_some_and(|measure| measure.is_unpacked()).then(|| Box::new(gl.pixel_stores.unpack));
    let measured = arguments.measured;
    Ok(Box::new(move |gl| {
        let _alive = &copies;
        // SAFETY: each pointer is now to one of `copies`, which has the length that these same arguments gave it.
        let run = |gl: &mut Context| unsafe { handler(gl, &Arguments { words: &words, measured }) }.map(drop);
        match &store {
            Some(store) => gl.with_unpacking(**store, run),
            None => run(gl),
        }
    }))
}

/// Adds a call to the open list, if such a call is listed. Gives whether it is also to run now.
///
/// # Safety
/// `arguments` must be those that the application gave to `command`, whose handler this must be.
#[cold]
#[inline(never)]
pub unsafe fn compile(
    gl: &mut Context,
    command: &'static Command,
    arguments: &Arguments,
    handler: Handler,
) -> GlResult<bool> {
    let run_now = |gl: &Context| gl.check_begin_end(command.inside_begin_end).map(|()| true);
    let actions = match command.listing {
        Listing::Immediate => return run_now(gl),
        Listing::ListedUnlessProxy if PROXY_TARGETS.contains(&(arguments.word(0) as GLenum)) => return run_now(gl),
        Listing::Refused => {
            return Err(error!(InvalidOperation, "this command cannot be compiled into a display list"));
        }
        // SAFETY: by this function's contract.
        Listing::Dereferenced => gl.dereference(&mut |gl| unsafe { handler(gl, arguments) }.map(drop)),
        Listing::Listed | Listing::ListedUnlessProxy => {
            // SAFETY: by this function's contract.
            unsafe { listed(gl, command, arguments, handler) }.map(|action| vec![action])
        }
    };
    if actions.as_ref().is_err_and(|error| error.code() == crate::gl::ErrorCode::OutOfMemory) {
        gl.legacy.lists.abandon();
    }
    // Any other error belongs to the time when the list is called.
    let deferred = |error: GlError| {
        Box::new(move |_: &mut Context| Err(GlError::new(error.code(), format_args!("{}", error.cause())))) as Action
    };
    for action in actions.unwrap_or_else(|error| vec![deferred(error)]) {
        gl.legacy.lists.add(ListedCall { command: command.name(), inside_begin_end: command.inside_begin_end, action });
    }
    if gl.legacy.lists.executes() { run_now(gl) } else { Ok(false) }
}
