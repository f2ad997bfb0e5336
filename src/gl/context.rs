//! A context, and the objects that it shares with others.

use super::assembly::{AssemblyName, AssemblyProgram, AssemblyState};
use super::buffer::{Buffer, BufferBindings, BufferName};
use super::debug::DebugState;
use super::draw::Draws;
use super::enums::*;
use super::feedback::Feedbacks;
use super::framebuffer::{Framebuffers, Renderbuffer, RenderbufferName};
use super::legacy::{Legacy, SharedLists};
use super::namespace::Namespace;
use super::pixels::PixelStores;
use super::program::{ProgramState, SharedPrograms};
use super::query::Queries;
use super::state::State;
use super::surface::Surface;
use super::sync::SyncName;
use super::texture::{Sampler, SamplerName, Texture, TextureBindings, TextureName};
use super::vertex_array::VertexArrays;
use super::{ErrorCode, GlError};
use crate::exec::fork::Mutex;
use crate::journal::Journal;
use once_cell::sync::OnceCell;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profile {
    Core,
    Compatibility,
    Es,
}

/// What kind of context this is. Fixed at creation.
#[derive(Clone, Copy, Debug)]
pub struct Api {
    pub profile: Profile,
    /// Major and minor.
    pub version: (u8, u8),
    /// `GL_CONTEXT_FLAGS`.
    pub flags: u32,
    /// `GL_RESET_NOTIFICATION_STRATEGY`.
    pub reset_notification: GLenum,
}

impl Api {
    /// OpenGL ES 1.1 is a subset of the compatibility profile, and runs as one with this version. It does not count
    /// as [`Profile::Es`], whose rules are those of ES 2.0 and later.
    pub const ES1_VERSION: (u8, u8) = (1, 1);

    pub fn is_es1(&self) -> bool {
        self.version == Self::ES1_VERSION
    }

    pub fn is_es(&self) -> bool {
        self.profile == Profile::Es
    }

    pub fn is_core(&self) -> bool {
        self.profile == Profile::Core
    }
}

/// The objects that contexts share (GL 4.6 §5). Each namespace has its own lock, held only to look a name up or to
/// change it: bindings hold their objects by `Arc`.
#[derive(Default)]
pub struct ShareGroup {
    pub buffers: Mutex<Namespace<BufferName, Arc<Buffer>>>,
    pub textures: Mutex<Namespace<TextureName, Arc<Texture>>>,
    pub samplers: Mutex<Namespace<SamplerName, Arc<Sampler>>>,
    pub renderbuffers: Mutex<Namespace<RenderbufferName, Arc<Renderbuffer>>>,
    pub programs: SharedPrograms,
    pub assembly_programs: Mutex<Namespace<AssemblyName, Arc<AssemblyProgram>>>,
    pub lists: Mutex<SharedLists>,
    pub syncs: Mutex<Namespace<SyncName, ()>>,
}

/// The state of one context. Only the thread on which it is current touches it.
pub struct Context {
    pub api: Api,
    pub shared: Arc<ShareGroup>,
    /// Listed when they are first asked for.
    pub(super) extensions: OnceCell<Vec<&'static str>>,
    error: Option<ErrorCode>,
    pub debug: DebugState,
    /// Set when `glassbox run` records the application.
    pub(super) journal: Option<&'static Journal>,
    /// The mode of the open `glBegin`.
    pub primitive: Option<GLenum>,
    /// The default framebuffer for drawing, if the context is current with one.
    pub draw_surface: Option<Arc<Surface>>,
    /// The default framebuffer for reading.
    pub read_surface: Option<Arc<Surface>>,
    /// `GL_CONTEXT_RELEASE_BEHAVIOR` is not `GL_NONE`.
    pub flushes_on_release: bool,
    pub state: State,
    pub vertex_arrays: VertexArrays,
    pub buffers: BufferBindings,
    pub textures: TextureBindings,
    pub framebuffers: Framebuffers,
    pub pixel_stores: PixelStores,
    pub programs: ProgramState,
    pub assembly: AssemblyState,
    pub queries: Queries,
    pub feedbacks: Feedbacks,
    pub legacy: Legacy,
    pub draws: Draws,
}

impl Context {
    pub fn new(api: Api, shared: Arc<ShareGroup>) -> Self {
        Self {
            api,
            shared,
            extensions: OnceCell::new(),
            error: None,
            debug: DebugState::new(api.flags & GL_CONTEXT_FLAG_DEBUG_BIT != 0),
            journal: Journal::get().inspect(|journal| journal.note_process()),
            primitive: None,
            draw_surface: None,
            read_surface: None,
            flushes_on_release: true,
            state: State::new(api),
            vertex_arrays: VertexArrays::default(),
            buffers: BufferBindings::default(),
            textures: TextureBindings::new(&api),
            framebuffers: Framebuffers::default(),
            pixel_stores: PixelStores::default(),
            programs: ProgramState::default(),
            assembly: AssemblyState::default(),
            queries: Queries::default(),
            feedbacks: Feedbacks::default(),
            legacy: Legacy::default(),
            draws: Draws::default(),
        }
    }

    /// Called by the window system each time the context is made current or released.
    pub fn attach_surfaces(&mut self, draw: Option<Arc<Surface>>, read: Option<Arc<Surface>>) {
        if let Some(surface) = &draw {
            self.state.fit_first_surface(surface.size());
        }
        self.draw_surface = draw;
        self.read_surface = read;
    }

    /// Sets the error flag, unless an earlier error holds it, and reports the cause as debug output.
    #[cold]
    pub fn record_error(&mut self, command: &str, error: GlError) {
        self.error.get_or_insert(error.code());
        self.debug.report_error(command, &error);
        self.note_error(command, &error);
    }

    /// `glGetError`.
    pub fn take_error(&mut self) -> GLenum {
        self.error.take().map_or(GL_NO_ERROR, |code| code as GLenum)
    }
}
