//! Transform feedback objects (GL 4.6 §13.3). They are not shared.

use super::buffer::{BufferName, BufferRange, IndexedTarget, Span};
use super::enums::*;
use super::namespace::{Namespace, object_name};
use super::program::{ProgramName, ProgramUse};
use super::{Context, GlError, GlResult, ensure, error};
use crate::glsl::Stage;
use crate::glsl::limits::{FEEDBACK_BUFFERS, VERTEX_STREAMS};

object_name!(FeedbackName, "transform feedback");

#[derive(Default)]
pub struct Feedback {
    pub ranges: [Option<BufferRange>; FEEDBACK_BUFFERS as usize],
    capture: Option<Capture>,
    /// The vertices of each stream in the last capture that ended.
    ended: Option<StreamCounts>,
}

type StreamCounts = [u64; VERTEX_STREAMS as usize];

/// The state between `glBeginTransformFeedback` and `glEndTransformFeedback`.
pub struct Capture {
    pub program: ProgramUse,
    /// `GL_POINTS`, `GL_LINES` or `GL_TRIANGLES`.
    pub mode: GLenum,
    /// The vertices recorded so far from each stream.
    pub vertices: StreamCounts,
    paused: bool,
}

impl Feedback {
    pub fn is_active(&self) -> bool {
        self.capture.is_some()
    }

    pub fn is_paused(&self) -> bool {
        self.capture.as_ref().is_some_and(|capture| capture.paused)
    }

    /// The capture that draws now add to.
    pub fn recording(&mut self) -> Option<&mut Capture> {
        self.capture.as_mut().filter(|capture| !capture.paused)
    }

    /// What `glDrawTransformFeedbackStream` draws, if a capture has ended.
    pub fn captured_vertices(&self, stream: u32) -> Option<u64> {
        self.ended.map(|counts| counts[stream as usize])
    }

    /// For the commands that change its buffers.
    pub fn check_inactive(&self) -> GlResult {
        ensure!(!self.is_active(), InvalidOperation, "transform feedback is active");
        Ok(())
    }

    fn capture(&mut self) -> GlResult<&mut Capture> {
        self.capture.as_mut().ok_or_else(|| error!(InvalidOperation, "transform feedback is not active"))
    }

    /// `glGetTransformFeedbackiv`.
    pub fn parameter(&self, name: GLenum) -> GlResult<bool> {
        match name {
            GL_TRANSFORM_FEEDBACK_ACTIVE => Ok(self.is_active()),
            GL_TRANSFORM_FEEDBACK_PAUSED => Ok(self.is_paused()),
            _ => Err(GlError::bad_enum("transform feedback parameter", name)),
        }
    }

    fn range(&self, index: u32) -> GlResult<Option<&BufferRange>> {
        IndexedTarget::TransformFeedback
            .check(index, BufferName(0), None)
            .map(|()| self.ranges[index as usize].as_ref())
    }

    /// `glGetTransformFeedbacki_v`.
    pub fn buffer_name(&self, name: GLenum, index: u32) -> GlResult<BufferName> {
        match name {
            GL_TRANSFORM_FEEDBACK_BUFFER_BINDING => {
                Ok(self.range(index)?.map_or(BufferName(0), |range| range.buffer.name))
            }
            _ => Err(GlError::bad_enum("transform feedback binding parameter", name)),
        }
    }

    /// `glGetTransformFeedbacki64_v`.
    pub fn range_parameter(&self, name: GLenum, index: u32) -> GlResult<usize> {
        match name {
            GL_TRANSFORM_FEEDBACK_BUFFER_START => Ok(self.range(index)?.map_or(0, |range| range.offset)),
            GL_TRANSFORM_FEEDBACK_BUFFER_SIZE => Ok(self.range(index)?.and_then(|range| range.size).unwrap_or(0)),
            _ => Err(GlError::bad_enum("transform feedback range parameter", name)),
        }
    }
}

#[derive(Default)]
pub struct Feedbacks {
    pub names: Namespace<FeedbackName, Feedback>,
    /// Stands for name 0.
    default: Feedback,
    bound_name: FeedbackName,
}

impl Feedbacks {
    pub fn bound(&self) -> &Feedback {
        self.names.get(self.bound_name).unwrap_or(&self.default)
    }

    pub fn bound_mut(&mut self) -> &mut Feedback {
        self.names.get_mut(self.bound_name).unwrap_or(&mut self.default)
    }

    pub fn bound_name(&self) -> FeedbackName {
        self.bound_name
    }

    pub fn named(&mut self, name: FeedbackName) -> GlResult<&mut Feedback> {
        if name.0 == 0 { Ok(&mut self.default) } else { self.names.existing(name) }
    }

    /// For the commands that change which programs are in use.
    pub fn check_not_capturing(&self) -> GlResult {
        let bound = self.bound();
        ensure!(
            !bound.is_active() || bound.is_paused(),
            InvalidOperation,
            "transform feedback is active and not paused"
        );
        Ok(())
    }

    /// A program cannot be linked while any object captures from it, even one that is paused or not bound.
    pub fn check_not_source(&self, program: ProgramName) -> GlResult {
        let mut captures = self.names.objects().chain([&self.default]).filter_map(|feedback| feedback.capture.as_ref());
        ensure!(
            captures.all(|capture| capture.program.name != program),
            InvalidOperation,
            "transform feedback is capturing from {program}"
        );
        Ok(())
    }

    pub fn bind(&mut self, target: GLenum, name: FeedbackName) -> GlResult {
        if target != GL_TRANSFORM_FEEDBACK {
            return Err(GlError::bad_enum("transform feedback target", target));
        }
        self.check_not_capturing()?;
        if name.0 != 0 {
            self.names.get_or_create(name, false, Feedback::default)?;
        }
        self.bound_name = name;
        Ok(())
    }

    pub fn delete(&mut self, names: &[FeedbackName]) -> GlResult {
        names.iter().filter_map(|&name| self.names.get(name)).try_for_each(Feedback::check_inactive)?;
        for &name in names {
            self.names.remove(name);
            if self.bound_name == name {
                self.bound_name = FeedbackName(0);
            }
        }
        Ok(())
    }

    pub fn pause(&mut self) -> GlResult {
        let capture = self.bound_mut().capture()?;
        ensure!(!capture.paused, InvalidOperation, "transform feedback is already paused");
        capture.paused = true;
        Ok(())
    }

    pub fn end(&mut self) -> GlResult {
        let feedback = self.bound_mut();
        feedback.ended = Some(feedback.capture()?.vertices);
        feedback.capture = None;
        Ok(())
    }
}

impl Context {
    /// The program of the last stage before rasterization.
    fn feedback_source(&mut self) -> Option<ProgramUse> {
        let stages = [Stage::Geometry, Stage::TessEvaluation, Stage::TessControl, Stage::Vertex];
        stages.into_iter().find_map(|stage| self.programs.stage_program(stage).cloned())
    }

    pub fn begin_feedback(&mut self, mode: GLenum) -> GlResult {
        if !matches!(mode, GL_POINTS | GL_LINES | GL_TRIANGLES) {
            return Err(GlError::bad_enum("transform feedback primitive mode", mode));
        }
        self.feedbacks.bound().check_inactive()?;
        let mut program =
            self.feedback_source().ok_or_else(|| error!(InvalidOperation, "no program in use processes vertices"))?;
        let (name, feedback) = (program.name, self.feedbacks.bound_mut());
        let table = program.executable().table();
        ensure!(!table.feedback_varyings.is_empty(), InvalidOperation, "{name} has no transform feedback varyings");
        for binding in
            table.feedback_buffers.iter().filter(|buffer| !buffer.varyings.is_empty()).map(|buffer| buffer.binding)
        {
            ensure!(
                feedback.range(binding)?.is_some(),
                InvalidOperation,
                "{name} writes to binding point {binding}, which has no buffer"
            );
        }
        feedback.capture = Some(Capture { program, mode, vertices: StreamCounts::default(), paused: false });
        Ok(())
    }

    pub fn resume_feedback(&mut self) -> GlResult {
        let source = self.feedback_source().map(|program| program.name);
        let capture = self.feedbacks.bound_mut().capture()?;
        ensure!(capture.paused, InvalidOperation, "transform feedback is not paused");
        ensure!(source == Some(capture.program.name), InvalidOperation, "{} is no longer in use", capture.program.name);
        capture.paused = false;
        Ok(())
    }

    /// `glTransformFeedbackBufferRange` and `glTransformFeedbackBufferBase`.
    pub fn set_feedback_buffer(&mut self, name: FeedbackName, index: u32, buffer: BufferName, span: Span) -> GlResult {
        self.feedbacks.named(name)?.check_inactive()?;
        IndexedTarget::TransformFeedback.check(index, buffer, span)?;
        let found = (buffer.0 != 0)
            .then(|| self.buffer(buffer))
            .transpose()
            .map_err(|_| error!(InvalidValue, "there is no {buffer}"))?;
        self.feedbacks.named(name)?.ranges[index as usize] = found.map(|buffer| BufferRange::new(buffer, span));
        Ok(())
    }
}
