//! Framebuffer completeness (GL 4.6 §9.4).

use super::{Attachment, DEPTH, FramebufferName, STENCIL, Selected, WhichFramebuffer};
use crate::exec::image::{Extent, SAMPLES, supported_samples};
use crate::gl::enums::*;
use crate::gl::texture::ImageShape;
use crate::gl::{Api, Context, GlResult, error};
use smallvec::SmallVec;

/// What the attachments of a complete framebuffer have in common.
#[derive(Clone, Copy, Default)]
pub struct Geometry {
    /// The part that every attachment has. One layer, unless it is layered.
    pub extent: Extent,
    /// 0 unless it is multisample.
    pub samples: u32,
}

/// A status other than complete, and its reason.
struct Incomplete(GLenum, &'static str);

fn require(holds: bool, status: GLenum, reason: &'static str) -> Result<(), Incomplete> {
    if holds { Ok(()) } else { Err(Incomplete(status, reason)) }
}

fn attachment_shape(api: &Api, place: usize, attachment: &Attachment) -> Result<ImageShape, Incomplete> {
    const STATUS: GLenum = GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT;
    let shape = attachment.image().map(|image| image.shape).filter(|shape| !shape.extent.is_empty());
    let shape = shape.ok_or(Incomplete(STATUS, "an attached level or layer has no image"))?;
    if let Attachment::Texture { texture, level, .. } = attachment {
        // OpenGL has the rule too, but applications fill a chain level by level, and drivers long let them.
        require(
            !api.is_es() || texture.may_attach_level(*level),
            STATUS,
            "a texture with a level attached lacks others",
        )?;
    }
    let base = shape.internal.base();
    let suits = match place {
        DEPTH => base.has_depth(),
        STENCIL => base.has_stencil(),
        _ => base.is_color(),
    };
    require(suits && shape.internal.is_renderable(api), STATUS, "a format cannot be rendered at its attachment point")?;
    Ok(shape)
}

impl Selected<'_> {
    fn completeness(&self, api: &Api) -> Result<Geometry, Incomplete> {
        if self.is_default() {
            let surface = self.surface.ok_or(Incomplete(GL_FRAMEBUFFER_UNDEFINED, "the context has no surface"))?;
            let ImageShape { extent, samples, .. } = surface.images().front.shape;
            return Ok(Geometry { extent, samples });
        }
        let mut attached = SmallVec::<[_; STENCIL + 1]>::new();
        for (place, attachment) in self.state.attachments.iter().enumerate() {
            if let Some(attachment) = attachment {
                attached.push((place, attachment.layered_target(), attachment_shape(api, place, attachment)?));
            }
        }
        let Some(&(_, first_target, first)) = attached.first() else { return self.geometry_without_attachments() };
        let mut extent = first.extent;
        for &(place, target, shape) in &attached {
            let samples_match =
                (shape.samples, shape.fixed_sample_locations) == (first.samples, first.fixed_sample_locations);
            require(samples_match, GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE, "the attachments' samples differ")?;
            let layers_match =
                if place < DEPTH { target == first_target } else { target.is_some() == first_target.is_some() };
            require(layers_match, GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS, "the attachments are not layered alike")?;
            let Extent { width, height, layers } = shape.extent;
            extent = Extent::new(extent.width.min(width), extent.height.min(height), extent.layers.min(layers));
        }
        if api.is_es()
            && api.version.0 >= 3
            && let [Some(depth), Some(stencil)] = &self.state.attachments[DEPTH..]
        {
            require(
                depth.is_same_object(stencil),
                GL_FRAMEBUFFER_UNSUPPORTED,
                "depth and stencil are different images",
            )?;
        }
        Ok(Geometry { extent, samples: first.samples })
    }

    fn geometry_without_attachments(&self) -> Result<Geometry, Incomplete> {
        let defaults = self.state.defaults;
        let extent = Extent::new(defaults.width, defaults.height, defaults.layers.max(1));
        require(
            !extent.is_empty(),
            GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT,
            "it has no attachment and no default size",
        )?;
        Ok(Geometry { extent, samples: supported_samples(defaults.samples).unwrap_or(SAMPLES) })
    }

    /// The geometry, or `GL_INVALID_FRAMEBUFFER_OPERATION` with the reason why the framebuffer is incomplete.
    pub(super) fn geometry(&self, api: &Api) -> GlResult<Geometry> {
        self.completeness(api).map_err(|Incomplete(_, reason)| {
            error!(InvalidFramebufferOperation, "{} is incomplete: {reason}", self.name)
        })
    }
}

impl Context {
    /// `glCheckFramebufferStatus`, and with a name `glCheckNamedFramebufferStatus`.
    pub fn framebuffer_status(&self, target: GLenum, name: Option<FramebufferName>) -> GlResult<GLenum> {
        let mut selected = self.select_framebuffer(WhichFramebuffer::Bound(target))?;
        if let Some(name) = name {
            selected = self.select_framebuffer(WhichFramebuffer::Named(name))?;
        }
        Ok(selected.completeness(&self.api).map_or_else(|Incomplete(status, _)| status, |_| GL_FRAMEBUFFER_COMPLETE))
    }
}
