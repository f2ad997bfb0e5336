//! Contexts and drawables, and the thread that holds each.

use crate::gl::surface::{Surface, SurfaceFormat};
use crate::gl::{Api, Context, ShareGroup};
use crate::icd::dispatch;
use parking_lot::Mutex;
use std::cell::{RefCell, UnsafeCell};
use std::mem::ManuallyDrop;
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A thread has one current context, whichever of these made it current.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Interface {
    Egl,
    Glx,
    OsMesa,
}

/// A context or a drawable is current on another thread.
#[derive(Clone, Copy, Debug)]
pub struct Busy;

/// A GL context that can pass between threads.
pub struct RenderContext {
    pub api: Api,
    pub shared: Arc<ShareGroup>,
    gl: UnsafeCell<Context>,
    held: AtomicBool,
    drawn_format: Mutex<Option<SurfaceFormat>>,
}

// SAFETY: `gl` is used only under `HANDOVER` while `held` is clear, or else by the thread that set `held`. `HANDOVER`
// orders one holder after the other.
unsafe impl Sync for RenderContext where Context: Send {}

impl RenderContext {
    pub fn new(api: Api, flushes_on_release: bool, share_with: Option<&Self>) -> Arc<Self> {
        let shared = share_with.map_or_else(Arc::default, |other| other.shared.clone());
        let mut gl = Context::new(api, shared.clone());
        gl.flushes_on_release = flushes_on_release;
        Arc::new(Self { api, shared, gl: UnsafeCell::new(gl), held: false.into(), drawn_format: None.into() })
    }

    /// That of the drawable that it is current with, on any thread.
    pub fn drawn_format(&self) -> Option<SurfaceFormat> {
        *self.drawn_format.lock()
    }

    /// Runs `work` on this context, which no thread may hold, and on another, which only the calling thread may.
    pub fn with_both<R>(&self, other: &Self, work: impl FnOnce(&mut Context, &mut Context) -> R) -> Result<R, Busy> {
        let holds_other =
            BINDING.with(|now| now.borrow().as_ref().is_some_and(|now| std::ptr::eq(&*now.context, other)));
        let _handover = HANDOVER.lock();
        let [is_held, other_is_held] = [self, other].map(|context| context.held.load(Ordering::Relaxed));
        if is_held || other_is_held && !holds_other || std::ptr::eq(self, other) {
            return Err(Busy);
        }
        // SAFETY: they are two, no other thread holds either or can come to, and this one is not inside a GL command.
        Ok(unsafe { work(&mut *self.gl.get(), &mut *other.gl.get()) })
    }
}

/// Something to draw to.
pub struct Drawable {
    pub surface: Arc<Surface>,
    /// `None` if any number of threads may hold it.
    held: Option<AtomicBool>,
}

impl Drawable {
    pub fn for_one_thread(surface: Surface) -> Arc<Self> {
        Arc::new(Self { surface: Arc::new(surface), held: Some(false.into()) })
    }

    pub fn for_any_threads(surface: Surface) -> Arc<Self> {
        Arc::new(Self { surface: Arc::new(surface), held: None })
    }
}

/// What is current on a thread. It keeps destroyed objects alive until they are released.
struct Binding {
    interface: Interface,
    context: Arc<RenderContext>,
    /// For drawing, and for reading.
    drawables: Option<[Arc<Drawable>; 2]>,
}

thread_local! {
    /// Never dropped: the library runs nothing at exit.
    static BINDING: ManuallyDrop<RefCell<Option<Binding>>> = const { ManuallyDrop::new(RefCell::new(None)) };
}

/// Held while any `held` flag is tested and changed.
static HANDOVER: Mutex<()> = Mutex::new(());

impl Binding {
    fn flags(&self) -> impl Iterator<Item = &AtomicBool> {
        self.drawables.iter().flatten().filter_map(|drawable| drawable.held.as_ref()).chain([&self.context.held])
    }

    fn mark(&self, held: bool) {
        self.flags().for_each(|flag| flag.store(held, Ordering::Relaxed));
        *self.context.drawn_format.lock() =
            self.drawables.as_ref().filter(|_| held).map(|[draw, _]| draw.surface.format);
    }

    fn enter(&self) {
        self.mark(true);
        let surface = |role: usize| self.drawables.as_ref().map(|drawables| drawables[role].surface.clone());
        // SAFETY: this thread now holds the context, and is not inside a GL command.
        unsafe { &mut *self.context.gl.get() }.attach_surfaces(surface(0), surface(1));
        // SAFETY: `BINDING` keeps the context alive and held until `leave`.
        unsafe { dispatch::set_current(NonNull::new(self.context.gl.get())) };
    }

    fn leave(&self) {
        // SAFETY: no context is always valid.
        unsafe { dispatch::set_current(None) };
        // SAFETY: this thread still holds the context, and is not inside a GL command.
        unsafe { &mut *self.context.gl.get() }.attach_surfaces(None, None);
        self.mark(false);
    }
}

/// The interface that made this thread's context current.
pub fn current_interface() -> Option<Interface> {
    BINDING.with(|current| Some(current.borrow().as_ref()?.interface))
}

/// Runs `work` on this thread's context, if `interface` made it current. Only for an interface's functions.
pub fn with_current<R>(interface: Interface, work: impl FnOnce(&mut Context) -> R) -> Option<R> {
    BINDING.with(|current| {
        let current = current.borrow_mut();
        let binding = current.as_ref().filter(|binding| binding.interface == interface)?;
        // SAFETY: this thread holds the context, and is not inside a GL command. The borrow of `BINDING` keeps `work`
        // from coming here again.
        Some(work(unsafe { &mut *binding.context.gl.get() }))
    })
}

/// Makes a context current on this thread, with drawables for drawing and reading or with none.
/// After an error, what was current still is.
pub fn make_current(
    interface: Interface,
    context: Arc<RenderContext>,
    drawables: Option<[Arc<Drawable>; 2]>,
) -> Result<(), Busy> {
    rebind(Some(Binding { interface, context, drawables }))
}

/// Leaves this thread with no context, unless another interface made it current.
pub fn release_current(interface: Interface) {
    if current_interface() == Some(interface) {
        // Nothing is asked for, so nothing is busy.
        let _ = rebind(None);
    }
}

fn rebind(new: Option<Binding>) -> Result<(), Busy> {
    let to_flush = |gl: &mut Context| gl.draw_surface.clone().filter(|_| gl.flushes_on_release);
    if let Some(surface) = current_interface().and_then(|interface| with_current(interface, to_flush)?) {
        surface.flush();
    }
    BINDING.with(|current| {
        let mut current = current.borrow_mut();
        let handover = HANDOVER.lock();
        let is_ours = |flag| current.iter().flat_map(Binding::flags).any(|ours| std::ptr::eq(ours, flag));
        if new.iter().flat_map(Binding::flags).any(|flag| flag.load(Ordering::Relaxed) && !is_ours(flag)) {
            return Err(Busy);
        }
        current.iter().for_each(Binding::leave);
        new.iter().for_each(Binding::enter);
        // Freeing a destroyed context takes a while, and needs no lock.
        drop(handover);
        *current = new;
        Ok(())
    })
}
