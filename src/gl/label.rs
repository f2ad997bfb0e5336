//! The debug labels of objects (GL 4.6 §20.7).

use super::debug::MAX_LABEL_LENGTH;
use super::enums::*;
use super::{Context, GlError, GlResult, Profile, ensure, error};

impl Context {
    fn with_label(&mut self, kind: GLenum, name: u32, visit: &mut dyn FnMut(&mut Vec<u8>) -> GlResult) -> GlResult {
        match kind {
            GL_BUFFER => self.shared.buffers.lock().label(name.into()).and_then(visit),
            GL_SHADER if !self.is_shader(name.into()) => Err(error!(InvalidValue, "there is no shader {name}")),
            GL_PROGRAM if !self.is_program(name.into()) => Err(error!(InvalidValue, "there is no program {name}")),
            GL_SHADER | GL_PROGRAM => self.shared.programs.lock().label(name.into()).and_then(visit),
            GL_PROGRAM_PIPELINE => self.programs.pipelines.label(name.into()).and_then(visit),
            GL_VERTEX_ARRAY => self.vertex_arrays.names.label(name.into()).and_then(visit),
            GL_DISPLAY_LIST if self.api.profile == Profile::Compatibility => {
                self.shared.lists.lock().label(name.into()).and_then(visit)
            }
            GL_QUERY => self.queries.names.label(name.into()).and_then(visit),
            GL_TEXTURE => self.shared.textures.lock().label(name.into()).and_then(visit),
            GL_SAMPLER => self.shared.samplers.lock().label(name.into()).and_then(visit),
            GL_RENDERBUFFER => self.shared.renderbuffers.lock().label(name.into()).and_then(visit),
            GL_FRAMEBUFFER => self.framebuffers.objects.label(name.into()).and_then(visit),
            GL_TRANSFORM_FEEDBACK => self.feedbacks.names.label(name.into()).and_then(visit),
            _ => Err(GlError::bad_enum("kind of object to label", kind)),
        }
    }

    pub fn label(&mut self, kind: GLenum, name: u32) -> GlResult<Vec<u8>> {
        let mut copy = Vec::new();
        self.with_label(kind, name, &mut |label| {
            copy.clone_from(label);
            Ok(())
        })?;
        Ok(copy)
    }

    pub fn set_label(&mut self, kind: GLenum, name: u32, text: &[u8]) -> GlResult {
        self.with_label(kind, name, &mut |label| replace_label(label, text))
    }
}

pub fn replace_label(label: &mut Vec<u8>, text: &[u8]) -> GlResult {
    ensure!(text.len() < MAX_LABEL_LENGTH, InvalidValue, "{} bytes reach GL_MAX_LABEL_LENGTH", text.len());
    text.clone_into(label);
    Ok(())
}
