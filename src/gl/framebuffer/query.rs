//! Queries of framebuffers and their attachments (GL 4.6 §9.2.3).

use super::attach::attachment_places;
use super::buffers::{BACK, FRONT};
use super::{Attachment, DEPTH, STENCIL, Selected, WhichFramebuffer};
use crate::exec::image::sample_positions;
use crate::gl::enums::*;
use crate::gl::pixels::{Component, PixelType};
use crate::gl::texture::TextureTarget;
use crate::gl::{Context, GlError, GlResult, ensure, error};

const SIZES: [GLenum; 6] = [
    GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE,
    GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE,
    GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE,
    GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE,
    GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE,
    GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE,
];

const BITS: [GLenum; 6] = [GL_RED_BITS, GL_GREEN_BITS, GL_BLUE_BITS, GL_ALPHA_BITS, GL_DEPTH_BITS, GL_STENCIL_BITS];

impl Selected<'_> {
    /// The place that a query's attachment name means; `None` for a stereo buffer.
    fn queried_place(&self, point: GLenum) -> GlResult<Option<usize>> {
        if !self.is_default() {
            let places = attachment_places(point)?;
            if let [depth, stencil] = &self.state.attachments[places.clone()] {
                let is_same = depth
                    .as_ref()
                    .zip(stencil.as_ref())
                    .map_or(depth.is_none() && stencil.is_none(), |(a, b)| a.is_same_object(b));
                ensure!(is_same, InvalidOperation, "different objects are attached for depth and stencil");
            }
            return Ok(Some(places.start));
        }
        match point {
            GL_DEPTH => Ok(Some(DEPTH)),
            GL_STENCIL => Ok(Some(STENCIL)),
            GL_BACK => Ok(self.color_places(point).next()),
            GL_FRONT | GL_FRONT_LEFT if !self.is_es => Ok(Some(FRONT)),
            GL_BACK_LEFT if !self.is_es && self.has_only_back_buffer() => Ok(Some(FRONT)),
            GL_BACK_LEFT if !self.is_es => Ok(Some(BACK)),
            GL_FRONT_RIGHT | GL_BACK_RIGHT if !self.is_es => Ok(None),
            _ => Err(GlError::bad_enum("buffer of the default framebuffer", point)),
        }
    }

    fn attachment_parameter(&self, place: usize, name: GLenum) -> Option<u32> {
        let internal = self.image(place).map(|image| image.shape.internal);
        if let Some(component) = Component::asked_by(name, &SIZES) {
            return Some(internal.map_or(0, |internal| internal.bits(component)));
        }
        Some(match (name, &self.state.attachments[place]) {
            (GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, _) if place == STENCIL => GL_UNSIGNED_INT,
            (GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, _) => internal.map_or(GL_NONE, |internal| internal.data_type()),
            (GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, _) => {
                internal.map_or(GL_LINEAR, |internal| internal.color_encoding())
            }
            (GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, None) => GL_FRAMEBUFFER_DEFAULT,
            (GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, Some(Attachment::Renderbuffer(_))) => GL_RENDERBUFFER,
            (GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, Some(Attachment::Renderbuffer(renderbuffer))) => {
                renderbuffer.name.0
            }
            (GL_FRAMEBUFFER_ATTACHMENT_LAYERED, Some(Attachment::Renderbuffer(_))) => GL_FALSE,
            (_, Some(Attachment::Texture { texture, level, layer })) => {
                let face = layer.filter(|_| texture.target == TextureTarget::Cube);
                match name {
                    GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE => GL_TEXTURE,
                    GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME => texture.name.0,
                    GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL => *level,
                    GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE => {
                        face.map_or(0, |face| GL_TEXTURE_CUBE_MAP_POSITIVE_X + face)
                    }
                    GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER => layer.filter(|_| face.is_none()).unwrap_or(0),
                    GL_FRAMEBUFFER_ATTACHMENT_LAYERED => layer.is_none().into(),
                    _ => return None,
                }
            }
            _ => return None,
        })
    }

    fn bits(&self, component: Component) -> u32 {
        let place = match component {
            Component::Depth => Some(DEPTH),
            Component::Stencil => Some(STENCIL),
            _ => self.color_places(self.draw_buffers()[0]).next(),
        };
        place.and_then(|place| self.image(place)).map_or(0, |image| image.shape.internal.bits(component))
    }
}

impl Context {
    pub fn attachment_parameter(&self, which: WhichFramebuffer, point: GLenum, name: GLenum) -> GlResult<i32> {
        let selected = self.select_framebuffer(which)?;
        let is_filled =
            |place: &usize| selected.state.attachments[*place].is_some() || selected.image(*place).is_some();
        let Some(place) = selected.queried_place(point)?.filter(is_filled) else {
            let is_answered =
                matches!(name, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE | GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME);
            ensure!(is_answered, InvalidOperation, "nothing is attached at {}", EnumName(point));
            return Ok(0);
        };
        let is_mixed = (point, name) == (GL_DEPTH_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE);
        ensure!(!is_mixed, InvalidOperation, "depth and stencil have no single component type");
        let value = selected.attachment_parameter(place, name).map(u32::cast_signed);
        value.ok_or_else(|| GlError::bad_enum("parameter of this attachment", name))
    }

    /// `glGetFramebufferParameteriv`.
    pub fn framebuffer_parameter(&self, which: WhichFramebuffer, name: GLenum) -> GlResult<i32> {
        let selected = self.select_framebuffer(which)?;
        if let Some((value, _)) = { selected.state.defaults }.field(name) {
            ensure!(!selected.is_default(), InvalidOperation, "the default framebuffer has no {}", EnumName(name));
            return Ok(*value as i32);
        }
        let value = self.dependent_value(selected, name).filter(|_| !selected.is_es);
        value.ok_or_else(|| GlError::bad_enum("framebuffer parameter", name))?.map(u32::cast_signed)
    }

    /// GL 4.6 table 23.73.
    fn dependent_value(&self, selected: Selected, name: GLenum) -> Option<GlResult<u32>> {
        let samples = || selected.geometry(&self.api).map_or(0, |geometry| geometry.samples);
        let read_type = || {
            let image = selected.read_image().filter(|_| selected.geometry(&self.api).is_ok());
            let image = image.ok_or_else(|| error!(InvalidOperation, "{} has no colour buffer to read", selected.name));
            image.map(|image| PixelType::natural(image.view.format()))
        };
        Some(match name {
            GL_DOUBLEBUFFER => Ok(selected.is_double_buffered().into()),
            GL_STEREO => Ok(GL_FALSE),
            GL_SAMPLES => Ok(samples()),
            GL_SAMPLE_BUFFERS => Ok(samples().min(1)),
            GL_IMPLEMENTATION_COLOR_READ_FORMAT => read_type().map(|natural| natural.format),
            GL_IMPLEMENTATION_COLOR_READ_TYPE => read_type().map(|natural| natural.data_type),
            _ => return None,
        })
    }

    /// The `glGet` values that depend on the bound framebuffers; `None` for any other name.
    pub fn framebuffer_value(&self, name: GLenum) -> Option<GlResult<u32>> {
        let reads =
            matches!(name, GL_READ_BUFFER | GL_IMPLEMENTATION_COLOR_READ_FORMAT | GL_IMPLEMENTATION_COLOR_READ_TYPE);
        let selected =
            self.select_framebuffer(if reads { WhichFramebuffer::READ } else { WhichFramebuffer::DRAW }).ok()?;
        Some(Ok(match name {
            GL_DRAW_FRAMEBUFFER_BINDING => self.framebuffers.draw.0,
            GL_READ_FRAMEBUFFER_BINDING => self.framebuffers.read.0,
            GL_RENDERBUFFER_BINDING => self.framebuffers.renderbuffer.as_ref().map_or(0, |bound| bound.name.0),
            GL_READ_BUFFER => selected.read_buffer(),
            GL_DRAW_BUFFER => selected.draw_buffers()[0],
            GL_DRAW_BUFFER0..=GL_DRAW_BUFFER15 => *selected.draw_buffers().get((name - GL_DRAW_BUFFER0) as usize)?,
            _ => match Component::asked_by(name, &BITS) {
                Some(component) if !self.api.is_core() => selected.bits(component),
                _ => return self.dependent_value(selected, name),
            },
        }))
    }

    /// `glGetMultisamplefv`.
    pub fn sample_position(&self, name: GLenum, index: u32) -> GlResult<[f32; 2]> {
        ensure!(name == GL_SAMPLE_POSITION, InvalidEnum, "{} is not GL_SAMPLE_POSITION", EnumName(name));
        let samples =
            self.select_framebuffer(WhichFramebuffer::DRAW)?.geometry(&self.api).map_or(0, |geometry| geometry.samples);
        ensure!(index < samples, InvalidValue, "the framebuffer has no sample {index}");
        Ok(sample_positions(samples)[index as usize])
    }
}
