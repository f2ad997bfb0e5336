//! Contexts and drawables, and the thread that holds each.

use super::Config;
use crate::gl::surface::Surface;
use crate::gl::{Api, Context, ShareGroup};
use crate::icd::dispatch;
use parking_lot::Mutex;
use std::cell::{RefCell, UnsafeCell};
use std::mem::ManuallyDrop;
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A GL context that can pass between threads.
pub struct RenderContext {
    pub api: Api,
    /// `None` if it can be current with any drawable.
    pub config: Option<Config>,
    shared: Arc<ShareGroup>,
    gl: UnsafeCell<Context>,
    held: AtomicBool,
    has_drawable: AtomicBool,
}

// SAFETY: `gl` is used only by the thread that set `held`, and `HANDOVER` orders one holder after the other.
unsafe impl Sync for RenderContext where Context: Send {}

impl RenderContext {
    pub fn new(api: Api, config: Option<Config>, share_with: Option<&Self>) -> Arc<Self> {
        let shared = share_with.map_or_else(Arc::default, |other| other.shared.clone());
        let gl = UnsafeCell::new(Context::new(api, shared.clone()));
        Arc::new(Self { api, config, shared, gl, held: AtomicBool::new(false), has_drawable: AtomicBool::new(false) })
    }

    /// Whether it is current with a drawable, on any thread.
    pub fn has_drawable(&self) -> bool {
        self.has_drawable.load(Ordering::Relaxed)
    }
}

/// Something to draw to.
pub struct Drawable {
    pub config: Config,
    pub surface: Arc<Surface>,
    held: AtomicBool,
}

impl Drawable {
    pub fn new(config: Config, surface: Surface) -> Arc<Self> {
        Arc::new(Self { config, surface: Arc::new(surface), held: AtomicBool::new(false) })
    }
}

#[derive(Clone, Copy, Debug)]
pub enum BindError {
    /// The context or a drawable is current on another thread.
    Busy,
    /// A drawable's config is not the context's.
    Mismatch,
}

/// What is current on a thread. It keeps destroyed objects alive until they are released.
struct Binding {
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
        self.drawables.iter().flatten().map(|drawable| &drawable.held).chain([&self.context.held])
    }

    fn mark(&self, held: bool) {
        self.flags().for_each(|flag| flag.store(held, Ordering::Relaxed));
        self.context.has_drawable.store(held && self.drawables.is_some(), Ordering::Relaxed);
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

/// Makes a context current on this thread, with drawables for drawing and reading or with none.
/// After an error, what was current still is.
pub fn make_current(context: Arc<RenderContext>, drawables: Option<[Arc<Drawable>; 2]>) -> Result<(), BindError> {
    if drawables.iter().flatten().any(|drawable| context.config.is_some_and(|config| config != drawable.config)) {
        return Err(BindError::Mismatch);
    }
    drawables.iter().flatten().for_each(|drawable| drawable.surface.follow_window());
    rebind(Some(Binding { context, drawables })).then_some(()).ok_or(BindError::Busy)
}

/// Leaves this thread with no context.
pub fn release_current() {
    rebind(None);
}

/// False if another thread holds a part of `new`.
fn rebind(new: Option<Binding>) -> bool {
    BINDING.with(|current| {
        let mut current = current.borrow_mut();
        // Releasing a context flushes it.
        if let Some([draw, _]) = current.as_ref().and_then(|binding| binding.drawables.as_ref()) {
            draw.surface.flush();
        }
        let handover = HANDOVER.lock();
        let is_ours = |flag| current.iter().flat_map(Binding::flags).any(|ours| std::ptr::eq(ours, flag));
        if new.iter().flat_map(Binding::flags).any(|flag| flag.load(Ordering::Relaxed) && !is_ours(flag)) {
            return false;
        }
        current.iter().for_each(Binding::leave);
        new.iter().for_each(Binding::enter);
        // Freeing a destroyed context takes a while, and needs no lock.
        drop(handover);
        *current = new;
        true
    })
}
