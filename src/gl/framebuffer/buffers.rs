//! The choice of colour buffers to draw to and to read from (GL 4.6 §17.4.1, §18.2.1).

use super::attach::color_index;
use super::{COLOR_ATTACHMENTS, DEPTH, FramebufferName, Framebuffers, STENCIL, Selected, WhichFramebuffer};
use crate::gl::enums::*;
use crate::gl::surface::ColorBuffers;
use crate::gl::texture::DefinedImage;
use crate::gl::{Context, GlError, GlResult, ensure};
use std::ops::Deref;

/// The places of a surface's colour buffers.
pub(super) const FRONT: usize = 0;
pub(super) const BACK: usize = 1;

/// Each name for the default framebuffer's buffers, and which of front and back it covers. None is stereo.
const SURFACE_BUFFERS: [(GLenum, &[usize]); 9] = [
    (GL_FRONT_LEFT, &[FRONT]),
    (GL_BACK_LEFT, &[BACK]),
    (GL_FRONT, &[FRONT]),
    (GL_BACK, &[BACK]),
    (GL_LEFT, &[FRONT, BACK]),
    (GL_FRONT_AND_BACK, &[FRONT, BACK]),
    (GL_FRONT_RIGHT, &[]),
    (GL_BACK_RIGHT, &[]),
    (GL_RIGHT, &[]),
];

impl Selected<'_> {
    pub(super) fn is_double_buffered(&self) -> bool {
        self.surface.is_some_and(|surface| surface.format.is_double_buffered())
    }

    pub(super) fn has_only_back_buffer(&self) -> bool {
        self.surface.is_some_and(|surface| surface.format.buffers == ColorBuffers::Back)
    }

    fn initial_buffer(&self) -> GLenum {
        match self.surface {
            None if self.is_default() => GL_NONE,
            None => GL_COLOR_ATTACHMENT0,
            Some(_) if self.is_double_buffered() || self.has_only_back_buffer() || self.is_es => GL_BACK,
            Some(_) => GL_FRONT,
        }
    }

    pub(super) fn draw_buffers(&self) -> [GLenum; COLOR_ATTACHMENTS] {
        self.state.draw_buffers.unwrap_or_else(|| padded(&[self.initial_buffer()]))
    }

    pub(super) fn read_buffer(&self) -> GLenum {
        self.state.read_buffer.unwrap_or_else(|| self.initial_buffer())
    }

    /// The places that a colour buffer's name covers. `GL_BACK` also names a surface's only buffer, as in EGL.
    pub(super) fn color_places(&self, name: GLenum) -> impl Iterator<Item = usize> {
        let is_double_buffered = self.is_double_buffered();
        let means_only = name == GL_BACK && !is_double_buffered || name == GL_BACK_LEFT && self.has_only_back_buffer();
        let name = if means_only { GL_FRONT } else { name };
        let of_surface = SURFACE_BUFFERS.iter().filter(move |row| row.0 == name).flat_map(|row| row.1.iter().copied());
        of_surface.filter(move |place| *place == FRONT || is_double_buffered).chain(color_index(name).ok().flatten())
    }

    /// The image at a place: an attachment's, or the surface's.
    pub(super) fn image(&self, place: usize) -> Option<DefinedImage> {
        let Some(surface) = self.surface else { return self.state.attachments[place].as_ref()?.image() };
        if place == FRONT {
            surface.catch_up();
        }
        let images = surface.images();
        match place {
            FRONT => Some(images.front),
            BACK => images.back,
            DEPTH => images.depth_stencil.filter(|image| image.shape.internal.base().has_depth()),
            STENCIL => images.depth_stencil.filter(|image| image.shape.internal.base().has_stencil()),
            _ => None,
        }
    }

    /// As [`Self::image`], for a command that changes it.
    pub(super) fn image_to_draw(&self, place: usize) -> Option<DefinedImage> {
        if let Some(surface) = self.surface.filter(|_| place == FRONT) {
            surface.note_front_drawing();
        }
        self.image(place)
    }

    pub(super) fn read_image(&self) -> Option<DefinedImage> {
        self.image(self.color_places(self.read_buffer()).next()?)
    }

    fn check_color_buffer(&self, name: GLenum) -> GlResult {
        let is_attachment = color_index(name)?.is_some();
        let is_surface = if self.is_es { name == GL_BACK } else { SURFACE_BUFFERS.iter().any(|row| row.0 == name) };
        if !is_attachment && !is_surface && !(GL_AUX0..=GL_AUX3).contains(&name) {
            return if name == GL_NONE { Ok(()) } else { Err(GlError::bad_enum("colour buffer", name)) };
        }
        let exists = is_attachment != self.is_default() && self.color_places(name).next().is_some();
        ensure!(exists, InvalidOperation, "{} has no buffer {}", self.name, EnumName(name));
        Ok(())
    }
}

/// The draw and the read buffers as `glPushAttrib` keeps them, each with the framebuffer that it belongs to.
pub struct SavedBuffers {
    draw: (FramebufferName, Option<[GLenum; COLOR_ATTACHMENTS]>),
    read: (FramebufferName, Option<GLenum>),
}

impl Framebuffers {
    pub fn save_buffers(&mut self) -> SavedBuffers {
        let (draw, read) = (self.draw, self.read);
        SavedBuffers { draw: (draw, self.get_mut(draw).draw_buffers), read: (read, self.get_mut(read).read_buffer) }
    }

    /// Only while the same framebuffer is bound, since another may not have those buffers.
    pub fn restore_buffers(&mut self, saved: &SavedBuffers, [draw, read]: [bool; 2]) {
        if draw && saved.draw.0 == self.draw {
            self.get_mut(self.draw).draw_buffers = saved.draw.1;
        }
        if read && saved.read.0 == self.read {
            self.get_mut(self.read).read_buffer = saved.read.1;
        }
    }
}

fn padded(names: &[GLenum]) -> [GLenum; COLOR_ATTACHMENTS] {
    std::array::from_fn(|index| names.get(index).copied().unwrap_or(GL_NONE))
}

impl Context {
    pub fn set_draw_buffer(&mut self, which: WhichFramebuffer, name: GLenum) -> GlResult {
        let selected = self.select_framebuffer(which)?;
        selected.check_color_buffer(name)?;
        self.framebuffers.get_mut(selected.name).draw_buffers = Some(padded(&[name]));
        Ok(())
    }

    /// `names` gives the list once its length is known to be allowed.
    pub fn set_draw_buffers<Names: Deref<Target = [GLenum]>>(
        &mut self,
        which: WhichFramebuffer,
        count: i32,
        names: impl FnOnce() -> GlResult<Names>,
    ) -> GlResult {
        let selected = self.select_framebuffer(which)?;
        ensure!(
            count as usize <= COLOR_ATTACHMENTS,
            InvalidValue,
            "{count} is not from 0 to {COLOR_ATTACHMENTS} buffers"
        );
        let names = names()?;
        for (index, &name) in names.iter().enumerate().filter(|(_, name)| **name != GL_NONE) {
            let (shown, is_many) = (EnumName(name), matches!(name, GL_FRONT | GL_LEFT | GL_RIGHT | GL_FRONT_AND_BACK));
            ensure!(!is_many, InvalidEnum, "{shown} can name more than one buffer");
            selected.check_color_buffer(name)?;
            ensure!(name != GL_BACK || count == 1, InvalidOperation, "GL_BACK must be the only buffer");
            ensure!(!names[..index].contains(&name), InvalidOperation, "{shown} is listed twice");
            let is_in_order = name == GL_BACK || name == GL_COLOR_ATTACHMENT0 + index as u32;
            ensure!(!selected.is_es || is_in_order, InvalidOperation, "in OpenGL ES, {shown} cannot be buffer {index}");
        }
        let is_refused = selected.is_es && selected.is_default() && count != 1;
        ensure!(!is_refused, InvalidOperation, "in OpenGL ES, the default framebuffer has one draw buffer");
        self.framebuffers.get_mut(selected.name).draw_buffers = Some(padded(&names));
        Ok(())
    }

    pub fn set_read_buffer(&mut self, which: WhichFramebuffer, name: GLenum) -> GlResult {
        let selected = self.select_framebuffer(which)?;
        selected.check_color_buffer(name)?;
        self.framebuffers.get_mut(selected.name).read_buffer = Some(name);
        Ok(())
    }
}
