//! Compiles a call into a display list: its arguments as words, with copies of what its pointers point to.

use super::dispatch::Handler;
use super::entry_points::Command;
use super::pointer::{Count, In};
use super::word::Word;
use crate::exec::image::Extent;
use crate::gl::enums::*;
use crate::gl::legacy::{Action, ListedCall, STIPPLE, checked_extent, list_name_bytes};
use crate::gl::pixels::{Addressing, Arrangement, ClientFormat, PixelType};
use crate::gl::state::lighting_parameter_shape;
use crate::gl::texture::value_count;
use crate::gl::{Context, GlError, GlResult, ensure, error};
use smallvec::SmallVec;

/// What a command does while a list is compiled (GL 4.6 compatibility §21.4.1).
#[derive(Clone, Copy)]
pub enum Listing {
    /// It runs at once.
    Immediate,
    Refused,
    /// It reads vertex arrays, which the list copies.
    Vertices,
    /// It is kept, with a copy of the data behind each of these arguments.
    Kept([Option<(u8, Data)>; 2]),
}

/// How much a pointer points to. Each `u8` is the place of another argument.
#[derive(Clone, Copy)]
pub enum Data {
    Bytes(u8),
    /// A count, and the bytes of each element.
    Counted(u8, u8),
    /// The name of a parameter, and the bytes of each of its values.
    Parameter(u8, u8),
    /// The first of the sizes, and how many there are. The format and the type come just before the pointer.
    Pixels(u8, u8),
    /// Its size comes just before the pointer.
    Compressed,
    Bitmap,
    Stipple,
    ListNames,
}

/// A copy that is aligned for every type.
fn copied(bytes: &[u8]) -> GlResult<Box<[u64]>> {
    let copy = bytemuck::try_zeroed_slice_box(bytes.len().div_ceil(size_of::<u64>()));
    let mut copy = copy.map_err(|()| error!(OutOfMemory, "no memory for {} bytes in a display list", bytes.len()))?;
    bytemuck::cast_slice_mut(&mut copy)[..bytes.len()].copy_from_slice(bytes);
    Ok(copy)
}

fn parameter_values(name: GLenum) -> usize {
    match name {
        GL_COLOR | GL_PATCH_DEFAULT_OUTER_LEVEL => 4,
        GL_POINT_DISTANCE_ATTENUATION => 3,
        GL_PATCH_DEFAULT_INNER_LEVEL => 2,
        _ => value_count(name).max(lighting_parameter_shape(name).0),
    }
}

impl Data {
    fn is_unpacked(self) -> bool {
        matches!(self, Self::Pixels(..) | Self::Compressed | Self::Bitmap | Self::Stipple)
    }

    /// The bytes that the pointer at `place` must have.
    fn addressing(self, gl: &Context, words: &[u64], place: usize) -> GlResult<Addressing> {
        let (int, store) = (|place: usize| words[place] as i32, &gl.pixel_stores.unpack);
        let bytes = match self {
            Self::Bytes(bytes) => bytes.into(),
            Self::Counted(count, bytes) => int(count.into()).checked()? * usize::from(bytes),
            Self::Parameter(name, bytes) => parameter_values(int(name.into()) as GLenum) * usize::from(bytes),
            Self::ListNames => int(0).checked()? * list_name_bytes(int(1) as GLenum)?,
            Self::Compressed => int(place - 1).checked()?,
            Self::Bitmap => return Ok(store.address_bits(checked_extent(int(0), int(1))?)?.bytes),
            Self::Stipple => return Ok(store.address_bits(STIPPLE)?.bytes),
            Self::Pixels(first, axes) => {
                let size = |axis: u8| if axis < axes { int(usize::from(first + axis)).checked() } else { Ok(1) };
                let pixel_type = PixelType { format: int(place - 2) as GLenum, data_type: int(place - 1) as GLenum };
                let extent = Extent::new(size(0)? as u32, size(1)? as u32, size(2)? as u32);
                let arrangement = if axes == 3 { Arrangement::Volume } else { Arrangement::Flat };
                return store.address(&ClientFormat::new(&gl.api, pixel_type)?, extent, arrangement);
            }
        };
        Ok(Addressing::of_bytes(bytes))
    }

    /// `None` for a null pointer.
    fn copy(self, gl: &Context, words: &[u64], place: usize) -> GlResult<Option<Box<[u64]>>> {
        let addressing = self.addressing(gl, words, place)?;
        // SAFETY: this is the application's own pointer, and only as much is read as the command would.
        let pointer = unsafe { In::<u8>::from_word(words[place]) };
        if !self.is_unpacked() {
            return pointer.optional_slice(addressing.size)?.map(copied).transpose();
        }
        let is_plain = !matches!(self, Self::Compressed) || !gl.pixel_stores.unpack.addresses_blocks();
        ensure!(is_plain, InvalidOperation, "compressed pixel storage settings are not implemented in display lists");
        gl.with_unpack_bytes(&pointer, &addressing, |bytes| bytes.map(|bytes| copied(&bytes.whole()?)).transpose())
    }
}

fn kept(gl: &Context, pointers: [Option<(u8, Data)>; 2], words: &[u64], handler: Handler) -> GlResult<Action> {
    let (mut arguments, mut copies) = (SmallVec::<[u64; 4]>::from_slice(words), Vec::new());
    for (place, data) in pointers.into_iter().flatten() {
        copies.push((usize::from(place), data.copy(gl, words, place.into())?));
    }
    for (place, copy) in &copies {
        arguments[*place] = copy.as_ref().map_or(0, |copy| copy.as_ptr().expose_provenance() as u64);
    }
    let store = pointers.iter().flatten().any(|(_, data)| data.is_unpacked()).then(|| Box::new(gl.pixel_stores.unpack));
    Ok(Box::new(move |gl| {
        let _alive = &copies;
        // SAFETY: the words came from this handler's own arguments, and each pointer is now to one of `copies`.
        let run = |gl: &mut Context| unsafe { handler(gl, &arguments) }.map(drop);
        match &store {
            Some(store) => gl.with_unpacking(**store, run),
            None => run(gl),
        }
    }))
}

fn is_proxy(command: &Command, words: &[u64]) -> bool {
    let targets = [
        GL_PROXY_TEXTURE_1D,
        GL_PROXY_TEXTURE_2D,
        GL_PROXY_TEXTURE_3D,
        GL_PROXY_TEXTURE_1D_ARRAY,
        GL_PROXY_TEXTURE_2D_ARRAY,
        GL_PROXY_TEXTURE_CUBE_MAP,
        GL_PROXY_TEXTURE_CUBE_MAP_ARRAY,
        GL_PROXY_TEXTURE_RECTANGLE,
    ];
    words.first().is_some_and(|&target| targets.contains(&(target as GLenum))) && command.name().contains("TexImage")
}

/// Adds a call to the open list, if such a call is listed. Gives whether it is also to run now.
///
/// # Safety
/// `words` must be the arguments that the application gave to `command`, whose handler this must be.
#[cold]
#[inline(never)]
pub unsafe fn compile(gl: &mut Context, command: &'static Command, words: &[u64], handler: Handler) -> GlResult<bool> {
    let run_now = |gl: &Context| gl.check_bracket(command.in_primitive).map(|()| true);
    let actions = match command.listing {
        Listing::Immediate => return run_now(gl),
        Listing::Kept(_) if is_proxy(command, words) => return run_now(gl),
        Listing::Refused => {
            return Err(error!(InvalidOperation, "this command cannot be compiled into a display list"));
        }
        // SAFETY: by this function's contract.
        Listing::Vertices => gl.dereference(&mut |gl| unsafe { handler(gl, words) }.map(drop)),
        Listing::Kept(pointers) => kept(gl, pointers, words, handler).map(|action| vec![action]),
    };
    // An error belongs to the time when the list is called.
    let deferred = |error: GlError| {
        Box::new(move |_: &mut Context| Err(GlError::new(error.code(), format_args!("{}", error.cause())))) as Action
    };
    for action in actions.unwrap_or_else(|error| vec![deferred(error)]) {
        gl.legacy.lists.add(ListedCall { command: command.name(), in_primitive: command.in_primitive, action });
    }
    if gl.legacy.lists.executes() { run_now(gl) } else { Ok(false) }
}
