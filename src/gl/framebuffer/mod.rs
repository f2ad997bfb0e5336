//! Framebuffer objects, renderbuffers, and the commands on whole framebuffers (GL 4.6 §9, §17.4, §18.3.1).

mod attach;
mod blit;
mod buffers;
mod clear;
mod query;
mod renderbuffer;
mod status;
mod targets;
mod write_state;

pub use attach::TextureLayers;
pub use buffers::SavedBuffers;
pub use clear::ClearValue;
pub use renderbuffer::{Renderbuffer, RenderbufferName, WhichRenderbuffer};
pub use targets::{DrawTargets, ReadSource};

use super::enums::*;
use super::namespace::{Namespace, object_name};
use super::surface::Surface;
use super::texture::{DefinedImage, Texture, TextureTarget};
use super::{Context, GlError, GlResult};
use crate::glsl::limits;
use std::sync::Arc;

/// `GL_MAX_COLOR_ATTACHMENTS` and `GL_MAX_DRAW_BUFFERS`.
pub const COLOR_ATTACHMENTS: usize = limits::DRAW_BUFFERS as usize;
/// Places in [`Framebuffer::attachments`], after the colour attachments.
const DEPTH: usize = COLOR_ATTACHMENTS;
const STENCIL: usize = DEPTH + 1;

object_name!(FramebufferName, "framebuffer");

#[derive(Clone)]
enum Attachment {
    /// `layer` counts a cube's faces too. `None` attaches every layer, for layered rendering.
    Texture {
        texture: Arc<Texture>,
        level: u32,
        layer: Option<u32>,
    },
    Renderbuffer(Arc<Renderbuffer>),
}

impl Attachment {
    /// The image as it is now: a texture's level can be redefined while it is attached.
    fn image(&self) -> Option<DefinedImage> {
        match self {
            Self::Renderbuffer(renderbuffer) => renderbuffer.image(),
            Self::Texture { texture, level, layer } => match (texture.target, *layer) {
                (TextureTarget::Cube, face) => texture.image(*level, face),
                (_, Some(layer)) => texture.image(*level, None)?.layers(layer, 1),
                (_, None) => texture.image(*level, None),
            },
        }
    }

    /// The texture's target, if all of its layers are attached.
    fn layered_target(&self) -> Option<TextureTarget> {
        if let Self::Texture { texture, layer: None, .. } = self { Some(texture.target) } else { None }
    }

    fn is_same_object(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Texture { texture: a, .. }, Self::Texture { texture: b, .. }) => Arc::ptr_eq(a, b),
            (Self::Renderbuffer(a), Self::Renderbuffer(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

/// What a framebuffer with no attachments is like (GL 4.6 §9.2.1).
#[derive(Clone, Copy, Default)]
struct Defaults {
    width: u32,
    height: u32,
    layers: u32,
    samples: u32,
    fixed_sample_locations: u32,
}

/// A framebuffer object, or the context's own part of the default framebuffer.
#[derive(Default)]
pub struct Framebuffer {
    attachments: [Option<Attachment>; STENCIL + 1],
    /// `None` until they are set, because the default framebuffer's depend on its surface.
    draw_buffers: Option<[GLenum; COLOR_ATTACHMENTS]>,
    read_buffer: Option<GLenum>,
    defaults: Defaults,
}

/// A context's framebuffers, which are never shared, and its renderbuffer binding.
#[derive(Default)]
pub struct Framebuffers {
    pub objects: Namespace<FramebufferName, Framebuffer>,
    default: Framebuffer,
    pub draw: FramebufferName,
    pub read: FramebufferName,
    pub renderbuffer: Option<Arc<Renderbuffer>>,
}

impl Framebuffers {
    fn get_mut(&mut self, name: FramebufferName) -> &mut Framebuffer {
        self.objects.get_mut(name).unwrap_or(&mut self.default)
    }

    /// Takes a deleted texture off the bound framebuffers.
    pub fn detach_texture(&mut self, texture: &Arc<Texture>) {
        self.detach(&Attachment::Texture { texture: texture.clone(), level: 0, layer: None });
    }

    fn detach(&mut self, deleted: &Attachment) {
        for name in [self.draw, self.read] {
            for slot in &mut self.get_mut(name).attachments {
                slot.take_if(|attachment| attachment.is_same_object(deleted));
            }
        }
    }
}

/// The framebuffer that a command works on: the one bound to a target, or one with a name, which may be 0.
#[derive(Clone, Copy)]
pub enum WhichFramebuffer {
    Bound(GLenum),
    Named(FramebufferName),
}

impl WhichFramebuffer {
    pub const DRAW: Self = Self::Bound(GL_DRAW_FRAMEBUFFER);
    pub const READ: Self = Self::Bound(GL_READ_FRAMEBUFFER);

    pub fn named(name: u32) -> Self {
        Self::Named(FramebufferName(name))
    }
}

/// A framebuffer, with the surface that stands behind it if it is the default one.
#[derive(Clone, Copy)]
struct Selected<'a> {
    name: FramebufferName,
    state: &'a Framebuffer,
    surface: Option<&'a Surface>,
    is_es: bool,
}

impl Selected<'_> {
    fn is_default(&self) -> bool {
        self.name.0 == 0
    }
}

impl Context {
    fn select_framebuffer(&self, which: WhichFramebuffer) -> GlResult<Selected<'_>> {
        let (name, surface) = match which {
            WhichFramebuffer::Bound(GL_FRAMEBUFFER | GL_DRAW_FRAMEBUFFER) => {
                (self.framebuffers.draw, &self.draw_surface)
            }
            WhichFramebuffer::Bound(GL_READ_FRAMEBUFFER) => (self.framebuffers.read, &self.read_surface),
            WhichFramebuffer::Bound(target) => return Err(GlError::bad_enum("framebuffer target", target)),
            WhichFramebuffer::Named(name) => (name, &self.draw_surface),
        };
        let (state, surface) = match self.framebuffers.objects.get(name) {
            Some(state) => (state, None),
            None if name.0 == 0 => (&self.framebuffers.default, surface.as_deref()),
            None => return Err(super::error!(InvalidOperation, "there is no {name}")),
        };
        Ok(Selected { name, state, surface, is_es: self.api.is_es() })
    }

    /// `allow_unreserved` is for `glBindFramebufferEXT`, which takes names that were never generated.
    pub fn bind_framebuffer(&mut self, target: GLenum, name: FramebufferName, allow_unreserved: bool) -> GlResult {
        self.select_framebuffer(WhichFramebuffer::Bound(target))?;
        if name.0 != 0 {
            self.framebuffers.objects.get_or_create(name, allow_unreserved, Framebuffer::default)?;
        }
        if target != GL_READ_FRAMEBUFFER {
            self.framebuffers.draw = name;
        }
        if target != GL_DRAW_FRAMEBUFFER {
            self.framebuffers.read = name;
        }
        Ok(())
    }

    pub fn delete_framebuffers(&mut self, names: &[FramebufferName]) -> GlResult {
        let Framebuffers { objects, draw, read, .. } = &mut self.framebuffers;
        for &name in names {
            objects.remove(name);
            [&mut *draw, &mut *read].into_iter().filter(|bound| **bound == name).for_each(|bound| bound.0 = 0);
        }
        Ok(())
    }
}
