//! Contexts, and the buffer that each was last current with.

use super::buffer::{self, ClientBuffer, Pixels, Rows};
use super::enums::*;
use super::{OsMesaResult, Refusal, require};
use crate::gl::enums::GL_UNSIGNED_BYTE;
use crate::gl::surface::{ColorBuffers, MAX_SIZE, Surface, SurfaceFormat};
use crate::gl::{GLenum, Profile};
use crate::icd::winsys::{self, ContextRequest, Drawable, Interface, RenderContext};
use parking_lot::Mutex;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// An `OSMesaContext`. It is a number that is looked up, so a stale one is an error.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Handle(usize);

impl Handle {
    pub const NONE: Self = Self(0);
}

pub struct OsMesaContext {
    context: Arc<RenderContext>,
    pub format: i32,
    depth_bits: u8,
    stencil_bits: u8,
    accumulation_bits: u8,
    rows: Mutex<Rows>,
    target: Mutex<Option<Target>>,
}

#[derive(Clone)]
pub struct Target {
    pub buffer: Arc<ClientBuffer>,
    drawable: Arc<Drawable>,
}

static CONTEXTS: Mutex<BTreeMap<Handle, Arc<OsMesaContext>>> = Mutex::new(BTreeMap::new());

thread_local! {
    static CURRENT: Cell<Handle> = const { Cell::new(Handle::NONE) };
}

const MISSING: Refusal = Refusal("the context does not exist");
const NO_MEMORY: Refusal = Refusal("there is no memory for a buffer of this size");

pub fn lookup(handle: Handle) -> OsMesaResult<Arc<OsMesaContext>> {
    CONTEXTS.lock().get(&handle).cloned().ok_or(MISSING)
}

pub fn current_handle() -> Handle {
    if winsys::current_interface() == Some(Interface::OsMesa) { CURRENT.get() } else { Handle::NONE }
}

pub fn current() -> OsMesaResult<Arc<OsMesaContext>> {
    lookup(current_handle()).or(Err(Refusal("no context is current")))
}

/// `OSMesaCreateContextAttribs`. Having no such version is no news, since applications probe for them.
pub fn create(list: &[[i32; 2]], share: Handle) -> OsMesaResult<Handle> {
    static NEXT: AtomicUsize = AtomicUsize::new(0x2_0000);
    let mut request =
        ContextRequest { profile: Profile::Compatibility, major: 1, minor: 0, flags: 0, lose_on_reset: false };
    let (mut format, mut depth, mut stencil, mut accumulation) = (RGBA, 0, 0, 0);
    for &[name, value] in list {
        match (name, value) {
            (FORMAT, _) => format = value,
            (DEPTH_BITS, 0..) => depth = value,
            (STENCIL_BITS, 0..) => stencil = value,
            (ACCUM_BITS, 0..) => accumulation = value,
            (PROFILE, CORE_PROFILE) => request.profile = Profile::Core,
            (PROFILE, COMPAT_PROFILE) => request.profile = Profile::Compatibility,
            (CONTEXT_MAJOR_VERSION, 1..) => request.major = value,
            (CONTEXT_MINOR_VERSION, 0..) => request.minor = value,
            _ => return Err(Refusal("an attribute or its value is unknown")),
        }
    }
    require(buffer::is_format(format), "the format is not RGBA, BGRA, ARGB, RGB, BGR or RGB_565")?;
    // Unlike the other interfaces, this one means the core profile even if it names no version that has profiles.
    if request.profile == Profile::Core && (request.major, request.minor) < (3, 1) {
        (request.major, request.minor) = (3, 1);
    }
    let share = (share != Handle::NONE).then(|| lookup(share)).transpose()?;
    let Ok(api) = request.grant() else { return Ok(Handle::NONE) };
    let context = OsMesaContext {
        context: RenderContext::new(api, true, share.as_ref().map(|share| &*share.context))
            .or(Err(Refusal("there is no memory for a context")))?,
        format,
        depth_bits: match (depth, stencil) {
            (0, _) => 0,
            (..=16, 0) => 16,
            (..=24, _) => 24,
            _ => 32,
        },
        stencil_bits: if stencil > 0 { 8 } else { 0 },
        accumulation_bits: if accumulation > 0 { 16 } else { 0 },
        rows: Rows { length: 0, y_up: true }.into(),
        target: None.into(),
    };
    let handle = Handle(NEXT.fetch_add(1, Ordering::Relaxed));
    CONTEXTS.lock().insert(handle, Arc::new(context));
    Ok(handle)
}

/// It leaves the buffer alone, which applications often free first.
pub fn destroy(handle: Handle) -> OsMesaResult {
    let removed = CONTEXTS.lock().remove(&handle);
    let Some(context) = removed else { return require(handle == Handle::NONE, MISSING.0) };
    context.target().inspect(|target| target.buffer.forget());
    if current_handle() == handle {
        winsys::release_current(Interface::OsMesa);
    }
    Ok(())
}

/// `OSMesaMakeCurrent`.
///
/// # Safety
/// While the context is current, `address` must be null or that of a buffer of this size, with the context's rows.
pub unsafe fn make_current(handle: Handle, address: usize, data_type: GLenum, size: [i32; 2]) -> OsMesaResult {
    if handle == Handle::NONE && address == 0 {
        winsys::release_current(Interface::OsMesa);
        return Ok(());
    }
    let context = lookup(handle)?;
    require(address != 0, "the buffer is NULL")?;
    require(size.iter().all(|side| (1..=MAX_SIZE as i32).contains(side)), "a side is not from 1 to 16384 pixels")?;
    let pixels = Pixels::new(context.format, data_type).ok_or(Refusal("the type does not go with the format"))?;
    let [width, height] = size.map(i32::cast_unsigned);
    let old = context.target();
    let fits = |Target { buffer, .. }: &Target| (buffer.pixels, buffer.width, buffer.height) == (pixels, width, height);
    let kept = old.clone().filter(fits);
    let stays = kept.as_ref().is_some_and(|kept| kept.buffer.address() == Some(address));
    let target = kept.map_or_else(|| context.new_target(ClientBuffer::new(pixels, width, height)), Ok)?;

    // An application that resizes frees the old buffer before it gives the new one.
    if let Some(old) = old.filter(|_| current_handle() == handle && !stays) {
        old.buffer.forget();
    }
    let drawables = Some([target.drawable.clone(), target.drawable.clone()]);
    winsys::make_current(Interface::OsMesa, context.context.clone(), drawables)
        .or(Err(Refusal("the context is current on another thread")))?;
    CURRENT.set(handle);
    // The thread that had the context may have left drawing for this buffer.
    if stays {
        target.drawable.surface.flush();
    }
    let rows = *context.rows.lock();
    // SAFETY: by this function's contract. The surface is used only while the context is current.
    unsafe { target.buffer.move_to(address, rows) };
    target.drawable.surface.abandon_front();
    // A row length may be left from another buffer, and about to be set.
    if rows.length == 0 {
        target.drawable.surface.catch_up();
    }
    *context.target.lock() = Some(target);
    Ok(())
}

impl OsMesaContext {
    pub fn target(&self) -> Option<Target> {
        self.target.lock().clone()
    }

    fn new_target(&self, buffer: ClientBuffer) -> OsMesaResult<Target> {
        let (buffer, &Self { depth_bits, stencil_bits, accumulation_bits, .. }) = (Arc::new(buffer), self);
        let color = buffer.pixels.stored;
        let format = SurfaceFormat {
            color,
            depth_bits,
            stencil_bits,
            accumulation_bits,
            samples: 0,
            buffers: ColorBuffers::Front,
            srgb: false,
        };
        let surface = Surface::for_native(format, buffer.clone()).ok_or(NO_MEMORY)?;
        Ok(Target { buffer, drawable: Drawable::for_one_thread(surface) })
    }

    /// `OSMesaPixelStore`. Unless there is drawing that the buffer has yet to get, it is read again in the new way.
    ///
    /// # Safety
    /// The buffer must have room for the rows as they are when it is next drawn to or read.
    pub unsafe fn set_storage(&self, name: i32, value: i32) -> OsMesaResult {
        let mut rows = self.rows.lock();
        match name {
            ROW_LENGTH => rows.length = value.try_into().or(Err(Refusal("the row length is negative")))?,
            Y_UP => rows.y_up = value != 0,
            _ => return Err(Refusal("the name is neither OSMESA_ROW_LENGTH nor OSMESA_Y_UP")),
        }
        if let Some(Target { buffer, drawable }) = self.target()
            && let Some(address) = buffer.address()
        {
            // SAFETY: by this function's contract.
            unsafe { buffer.move_to(address, *rows) };
            if !drawable.surface.has_unshown_drawing() {
                drawable.surface.abandon_front();
            }
        }
        Ok(())
    }

    /// `OSMesaGetIntegerv`.
    pub fn integer(&self, name: i32) -> OsMesaResult<i32> {
        let (buffer, rows) = (self.target().map(|target| target.buffer), *self.rows.lock());
        Ok(match name {
            WIDTH => buffer.map_or(0, |buffer| buffer.width as i32),
            HEIGHT => buffer.map_or(0, |buffer| buffer.height as i32),
            FORMAT => self.format,
            TYPE => buffer.map_or(GL_UNSIGNED_BYTE, |buffer| buffer.pixels.data_type) as i32,
            ROW_LENGTH => rows.length as i32,
            Y_UP => rows.y_up.into(),
            _ => return Err(Refusal("the name is unknown")),
        })
    }
}

impl Target {
    pub fn flush(&self) {
        self.drawable.surface.flush();
    }

    /// The address of the depth values and the size of one, if there is a depth buffer.
    pub fn depth_values(&self) -> Option<(usize, usize)> {
        let depth = self.drawable.surface.images().depth_stencil?.view;
        depth.format().base().has_depth().then(|| self.buffer.depth_values(&depth))?
    }
}
