//! Contexts and drawables, and the thread that holds each.

use crate::exec::allocation::{self, OutOfMemory};
use crate::gl::surface::{Surface, SurfaceFormat};
use crate::gl::{Api, Context, ShareGroup};
use crate::icd::slot::{self, Slot};
use parking_lot::Mutex;
use std::any::Any;
use std::cell::{Cell, UnsafeCell};
use std::ffi::c_void;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock};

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
}

// SAFETY: `gl` is used only under the lock of `BINDINGS` while no other thread holds it, or else by the thread that
// holds it. The lock orders one holder after the other.
unsafe impl Sync for RenderContext where Context: Send {}

impl RenderContext {
    pub fn new(api: Api, flushes_on_release: bool, share_with: Option<&Self>) -> Result<Arc<Self>, OutOfMemory> {
        /// An allowance for a new context's tables and default objects.
        const HEAP_BYTES: usize = 1 << 20;
        allocation::check_kept(size_of::<Self>() + HEAP_BYTES)?;
        let shared = share_with.map_or_else(Arc::default, |other| other.shared.clone());
        let mut gl = Context::new(api, shared.clone());
        gl.flushes_on_release = flushes_on_release;
        Ok(Arc::new(Self { api, shared, gl: UnsafeCell::new(gl) }))
    }

    /// That of the drawable that it is current with, on any thread.
    pub fn drawn_format(&self) -> Option<SurfaceFormat> {
        let bindings = BINDINGS.lock();
        let [draw, _] = bindings.iter().find(|binding| binding.holds(self))?.drawables.as_ref()?;
        Some(draw.surface.format)
    }

    /// Runs `work` on this context, which no thread may hold, and on another, which only the calling thread may.
    pub fn with_both<R>(&self, other: &Self, work: impl FnOnce(&mut Context, &mut Context) -> R) -> Result<R, Busy> {
        let bindings = BINDINGS.lock();
        let is_in_the_way = |binding: &Binding| binding.holds(self) || binding.holds(other) && !binding.is_ours();
        if bindings.iter().any(is_in_the_way) || std::ptr::eq(self, other) {
            return Err(Busy);
        }
        // SAFETY: they are two, no other thread holds either or can come to, and this one is not inside a GL command.
        Ok(unsafe { work(&mut *self.gl.get(), &mut *other.gl.get()) })
    }
}

/// Something to draw to.
pub struct Drawable {
    pub surface: Arc<Surface>,
    is_for_one_thread: bool,
}

impl Drawable {
    pub fn for_one_thread(surface: Surface) -> Arc<Self> {
        Arc::new(Self { surface: Arc::new(surface), is_for_one_thread: true })
    }

    pub fn for_any_threads(surface: Surface) -> Arc<Self> {
        Arc::new(Self { surface: Arc::new(surface), is_for_one_thread: false })
    }
}

/// Unlike the system's ids, it is never given to a second thread.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Thread(u64);

/// What is current on a thread. It keeps destroyed objects alive until they are released.
struct Binding {
    /// `None` in the child of a fork, where the thread does not exist.
    thread: Option<Thread>,
    /// `None` unless [`at_thread_end`] is sure to see this binding before the slot goes.
    slot: Option<NonNull<Slot>>,
    context: Arc<RenderContext>,
    /// For drawing, and for reading.
    drawables: Option<[Arc<Drawable>; 2]>,
    record: Option<Box<dyn Any + Send>>,
}

// SAFETY: a slot holds only atomics, and the rest is `Send`.
unsafe impl Send for Binding {}

static BINDINGS: Mutex<Vec<Binding>> = Mutex::new(Vec::new());

thread_local! {
    static THREAD: Thread = {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Thread(NEXT.fetch_add(1, Ordering::Relaxed))
    };
    /// The last to make a context current.
    static INTERFACE: Cell<Option<Interface>> = const { Cell::new(None) };
    static IS_ENDING: Cell<bool> = const { Cell::new(false) };
}

impl Binding {
    fn is_ours(&self) -> bool {
        self.thread == Some(THREAD.with(|thread| *thread))
    }

    fn holds(&self, context: &RenderContext) -> bool {
        self.thread.is_some() && std::ptr::eq(&*self.context, context)
    }

    fn conflicts_with(&self, other: &Self) -> bool {
        let is_shared = |ours: &Arc<Drawable>| other.drawables.iter().flatten().any(|theirs| Arc::ptr_eq(ours, theirs));
        self.holds(&other.context) || self.drawables.iter().flatten().any(|it| it.is_for_one_thread && is_shared(it))
    }

    fn slot(&self) -> Option<&Slot> {
        // SAFETY: it is `None` before its thread's memory goes.
        self.slot.map(|slot| unsafe { slot.as_ref() })
    }

    /// # Safety
    /// No thread may be using the context, or come to.
    unsafe fn attach(&self, drawables: Option<&[Arc<Drawable>; 2]>) {
        let surface = |role: usize| drawables.map(|drawables| drawables[role].surface.clone());
        // SAFETY: by this function's contract.
        unsafe { &mut *self.context.gl.get() }.attach_surfaces(surface(0), surface(1));
    }
}

/// Has [`at_thread_end`] called for this thread. Unlike a thread-local's destructor, a key's does not run at `exit`,
/// whose handlers may still use the context.
fn watch_thread() -> bool {
    static KEY: LazyLock<Option<libc::pthread_key_t>> = LazyLock::new(|| {
        let mut key = 0;
        // SAFETY: both handlers are safe functions, and the library is never unloaded.
        let is_made = unsafe {
            libc::pthread_atfork(None, None, Some(in_child)) == 0
                && libc::pthread_key_create(&mut key, Some(at_thread_end)) == 0
        };
        is_made.then_some(key)
    });
    // SAFETY: the key exists, and its value is never followed.
    KEY.is_some_and(|key| unsafe { libc::pthread_setspecific(key, std::ptr::dangling()) } == 0)
}

/// It shows nothing, since the thread may have freed what it drew to.
extern "C" fn at_thread_end(_: *mut c_void) {
    super::shielded(&mut || {
        // The application's own destructors get one round in which the context is still current.
        if !IS_ENDING.replace(true) && watch_thread() {
            with_binding(|binding| binding.slot = None);
        } else {
            let _ = rebind(None, false);
        }
    });
}

/// Frees what the parent's other threads held. A context that was in the middle of a command stays held.
extern "C" fn in_child() {
    let Some(mut bindings) = BINDINGS.try_lock() else { return };
    for binding in bindings.iter_mut().filter(|binding| !binding.is_ours()) {
        if binding.slot().is_some_and(|slot| !slot.is_in_use()) {
            binding.thread = None;
        }
        binding.slot = None;
    }
}

fn with_binding<R>(work: impl FnOnce(&mut Binding) -> R) -> Option<R> {
    BINDINGS.lock().iter_mut().find(|binding| binding.is_ours()).map(work)
}

/// Keeps an interface's record of what is current on this thread, for as long as it is.
pub fn keep_record(record: impl Any + Send) {
    with_binding(|binding| binding.record = Some(Box::new(record)));
}

/// What [`keep_record`] was given, if it is a `T`.
pub fn record<T: Any + Clone>() -> Option<T> {
    with_binding(|binding| binding.record.as_deref()?.downcast_ref::<T>().cloned())?
}

/// The interface that made this thread's context current.
pub fn current_interface() -> Option<Interface> {
    INTERFACE.get().filter(|_| slot::has_context())
}

/// Runs `work` on this thread's context, if `interface` made it current. Only for an interface's functions.
pub fn with_current<R>(interface: Interface, work: impl FnOnce(&mut Context) -> R) -> Option<R> {
    // SAFETY: this thread's slot lives as long as it does.
    assert!(!unsafe { slot::own().as_ref() }.is_in_use(), "the context is in use");
    // SAFETY: the assertion keeps `work` from coming here again.
    (INTERFACE.get() == Some(interface)).then(|| unsafe { slot::with_context(work) })?
}

/// Makes a context current on this thread, with drawables for drawing and reading or with none.
/// After an error, what was current still is.
pub fn make_current(
    interface: Interface,
    context: Arc<RenderContext>,
    drawables: Option<[Arc<Drawable>; 2]>,
) -> Result<(), Busy> {
    flush_for_release();
    let slot = (watch_thread() && !IS_ENDING.get()).then(slot::own);
    let binding = Binding { thread: Some(THREAD.with(|thread| *thread)), slot, context, drawables, record: None };
    // OSMesa's applications move a context between threads without releasing it.
    rebind(Some(binding), interface == Interface::OsMesa).map(|()| INTERFACE.set(Some(interface)))
}

/// Leaves this thread with no context, unless another interface made it current.
pub fn release_current(interface: Interface) {
    if current_interface() == Some(interface) {
        flush_for_release();
        // Nothing is asked for, so nothing is busy.
        let _ = rebind(None, false);
    }
}

fn flush_for_release() {
    let to_flush = |gl: &mut Context| gl.draw_surface.clone().filter(|_| gl.flushes_on_release);
    if let Some(surface) = current_interface().and_then(|interface| with_current(interface, to_flush)?) {
        surface.flush();
    }
}

fn rebind(new: Option<Binding>, takes_over: bool) -> Result<(), Busy> {
    let mut bindings = BINDINGS.lock();
    let is_over = |old: &Binding| old.is_ours() || old.thread.is_none();
    let is_wanted = |old: &Binding| new.as_ref().is_some_and(|new| old.conflicts_with(new));
    let gives_way = |old: &Binding| is_over(old) || takes_over && old.slot().is_some_and(Slot::revoke);
    if !bindings.iter().filter(|old| is_wanted(old)).all(gives_way) {
        return Err(Busy);
    }
    let ended = Vec::from_iter(bindings.extract_if(.., |old| is_over(old) || is_wanted(old)));
    // SAFETY: this thread is not inside a GL command, and no other can reach these contexts any more. `BINDINGS` keeps
    // the new one alive and held until this thread's slot is set again or revoked.
    unsafe {
        slot::set(None);
        ended.iter().for_each(|old| old.attach(None));
        if let Some(new) = new {
            new.attach(new.drawables.as_ref());
            let context = NonNull::new(new.context.gl.get());
            bindings.push(new);
            slot::set(context);
        }
    }
    // Freeing a destroyed context takes a while, and needs no lock.
    drop(bindings);
    drop(ended);
    Ok(())
}
