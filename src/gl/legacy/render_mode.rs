//! `glRenderMode`, and where primitives go when they are not rasterized (GL 4.6 compatibility §21.2, §21.3).

use super::feedback::Feedback;
use super::selection::Selection;
use crate::exec::buffer::KeptRoom;
use crate::gl::draw::{ShadedPrimitive, ShadedVertex};
use crate::gl::enums::*;
use crate::gl::get::{Values, table};
use crate::gl::state::Named;
use crate::gl::{Context, GlResult, Profile, ensure};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RenderMode {
    #[default]
    Render,
    Select,
    Feedback,
}

/// The application's array for hit records or feedback.
#[derive(Default)]
pub(super) struct Records {
    /// `None` until the application gives one.
    room: Option<KeptRoom>,
    /// Counts the words that did not fit too.
    wanted: usize,
}

impl Records {
    pub fn new(room: KeptRoom) -> GlResult<Self> {
        ensure!(room.length() >= 0, InvalidValue, "the size {} is negative", room.length());
        ensure!(room.length() == 0 || room.address() != 0, InvalidValue, "the buffer is NULL");
        Ok(Self { room: Some(room), wanted: 0 })
    }

    pub fn extend(&mut self, words: impl IntoIterator<Item = u32>) {
        for word in words {
            if let Some(room) = &self.room {
                room.set_word(self.wanted, word);
            }
            self.wanted += 1;
        }
    }

    /// Goes back to the start. Gives the words that were written, or `None` if some did not fit.
    pub fn rewind(&mut self) -> Option<i32> {
        i32::try_from(std::mem::take(&mut self.wanted)).ok().filter(|&wanted| wanted <= self.length())
    }

    fn length(&self) -> i32 {
        self.room.as_ref().map_or(0, KeptRoom::length)
    }

    fn address(&self) -> usize {
        self.room.as_ref().map_or(0, KeptRoom::address)
    }
}

/// Takes the place of the rasterizer. A draw borrows it, and gives it one primitive at a time.
#[derive(Default)]
pub struct Taker {
    pub(super) selection: Selection,
    pub(super) feedback: Feedback,
    /// What the vertex stage made of the raster position.
    pub(super) point: Option<ShadedVertex>,
}

impl Taker {
    pub fn accept(&mut self, gl: &Context, primitive: &ShadedPrimitive) {
        match gl.legacy.mode {
            _ if gl.finds_raster_position() => self.point = Some(primitive.vertices[0]),
            _ if gl.state.render.raster.discard => {}
            RenderMode::Select => gl.clip(primitive).vertices.iter().for_each(|it| self.selection.hit(it.position[2])),
            _ => self.feedback.write_primitive(&gl.clip(primitive), primitive.continues),
        }
    }
}

impl Context {
    /// Gives what the mode that ends has counted, or -1 if its array was too small.
    pub fn set_render_mode(&mut self, name: GLenum) -> GlResult<i32> {
        let (mode, Taker { selection, feedback, .. }) = (RenderMode::named(name)?, &mut self.legacy.taker);
        let lacks = |wanted: RenderMode, records: &Records| mode == wanted && records.room.is_none();
        ensure!(!lacks(RenderMode::Select, &selection.records), InvalidOperation, "there was no glSelectBuffer");
        ensure!(!lacks(RenderMode::Feedback, &feedback.records), InvalidOperation, "there was no glFeedbackBuffer");
        let count = match std::mem::replace(&mut self.legacy.mode, mode) {
            RenderMode::Render => Some(0),
            RenderMode::Select => selection.finish(),
            RenderMode::Feedback => feedback.records.rewind(),
        };
        Ok(count.unwrap_or(-1))
    }

    pub(in crate::gl) fn render_mode_value(&self, name: GLenum) -> Option<Values> {
        let Taker { selection, feedback, .. } = &self.legacy.taker;
        table!(name {
            GL_RENDER_MODE => self.legacy.mode,
            GL_NAME_STACK_DEPTH => selection.depth(),
            GL_SELECTION_BUFFER_SIZE => selection.records.length(),
            GL_FEEDBACK_BUFFER_SIZE => feedback.records.length(),
            GL_FEEDBACK_BUFFER_TYPE => feedback.kind,
        })
    }

    pub(in crate::gl) fn render_mode_pointer(&self, name: GLenum) -> Option<usize> {
        match name {
            _ if self.api.profile != Profile::Compatibility => None,
            GL_SELECTION_BUFFER_POINTER => Some(self.legacy.taker.selection.records.address()),
            GL_FEEDBACK_BUFFER_POINTER => Some(self.legacy.taker.feedback.records.address()),
            _ => None,
        }
    }
}
