//! Transform feedback objects.

use crate::gl::buffer::BufferName;
use crate::gl::feedback::{Feedback, FeedbackName};

commands! {
    glGenTransformFeedbacks(gl, _, names) => names.fill(|names| gl.feedbacks.names.generate(names));
    glCreateTransformFeedbacks(gl, _, names) => names.fill(|names| gl.feedbacks.names.create(names, |_| Feedback::default()));
    glDeleteTransformFeedbacks(gl, _, names) => gl.feedbacks.delete(&names.cast().slice()?);
    glIsTransformFeedback(gl, feedback) => Ok(gl.feedbacks.names.contains(FeedbackName(feedback)).into());
    glBindTransformFeedback(gl, target, feedback) => gl.feedbacks.bind(target, FeedbackName(feedback));
    glBeginTransformFeedback(gl, mode) => gl.begin_feedback(mode);
    glPauseTransformFeedback(gl) => gl.feedbacks.pause();
    glResumeTransformFeedback(gl) => gl.resume_feedback();
    glEndTransformFeedback(gl) => gl.feedbacks.end();
    glBindBufferOffsetEXT(gl, target, index, buffer, offset) => gl.bind_buffer_tail(target, index, BufferName(buffer), offset);
    glTransformFeedbackBufferBase(gl, feedback, index, buffer) =>
        gl.set_feedback_buffer(FeedbackName(feedback), index, BufferName(buffer), None);
    glTransformFeedbackBufferRange(gl, feedback, index, buffer, offset, size) =>
        gl.set_feedback_buffer(FeedbackName(feedback), index, BufferName(buffer), Some((offset, size)));
    glGetTransformFeedbackiv(gl, feedback, name, out) =>
        out.write(gl.feedbacks.named(FeedbackName(feedback))?.parameter(name)?.into());
    glGetTransformFeedbacki_v(gl, feedback, name, index, out) =>
        out.cast().write(gl.feedbacks.named(FeedbackName(feedback))?.buffer_name(name, index)?);
    glGetTransformFeedbacki64_v(gl, feedback, name, index, out) =>
        out.write(gl.feedbacks.named(FeedbackName(feedback))?.range_parameter(name, index)? as i64);
}
