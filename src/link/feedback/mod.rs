//! Transform feedback: which outputs are captured, and where they go (GL 4.6 §11.1.2.1, GLSL 4.60 §4.4.2).

mod by_name;
mod by_qualifier;

use super::error::{LinkResult, error, within};
use super::program::Capture;
use super::resources::Builder;
use super::table::{FeedbackBuffer, FeedbackVarying, Table};
use super::{LinkOptions, Unit};
use crate::glsl::types::Basic;
use crate::glsl::{Profile, Stage, limits};

const WORD_BYTES: u32 = 4;

/// One entry of the list of captured varyings.
struct Entry {
    name: String,
    ty: Option<Basic>,
    array_size: u32,
    stream: u32,
    /// `None` for `gl_NextBuffer` and `gl_SkipComponents*`.
    capture: Option<Capture>,
}

/// What is captured, and the bytes from one vertex to the next in each buffer.
struct Plan {
    entries: Vec<Entry>,
    strides: [u32; limits::FEEDBACK_BUFFERS as usize],
}

/// OpenGL ES captures nothing from a tessellation control shader (ES 3.2 §11.1.2.1).
pub fn check_source(units: &[Unit<'_>], options: &LinkOptions) -> LinkResult {
    let source = units.iter().map(|unit| unit.merged.stage).rfind(|&stage| stage < Stage::Fragment);
    if options.profile == Profile::Es && source == Some(Stage::TessControl) && !options.feedback_varyings.is_empty() {
        let message = "transform feedback cannot capture the outputs of a tessellation control shader in OpenGL ES";
        return Err(error(message).forgivable().into());
    }
    Ok(())
}

pub fn link(units: &[Unit<'_>], options: &LinkOptions, builder: &mut Builder<'_>) -> LinkResult<Vec<Capture>> {
    builder.table.feedback_mode = options.feedback_mode;
    let plan = match units.iter().rfind(|unit| unit.merged.stage < Stage::Fragment) {
        Some(unit) if unit.merged.layout.captures => by_qualifier::plan(unit, &mut builder.flattener)?,
        _ if options.feedback_varyings.is_empty() => return Ok(Vec::new()),
        Some(unit) => by_name::plan(&unit.linked.outputs, options)?,
        None => return Err(error("transform feedback needs a vertex, tessellation or geometry shader")),
    };
    record(plan, &mut builder.table)
}

fn record(plan: Plan, table: &mut Table) -> LinkResult<Vec<Capture>> {
    let mut indices = [None; limits::FEEDBACK_BUFFERS as usize];
    for (binding, stride) in (0..).zip(plan.strides) {
        let in_buffer = |(_, entry): &(u32, &Entry)| entry.capture.as_ref().is_some_and(|it| it.buffer == binding);
        let entries = (0..).zip(&plan.entries).filter(in_buffer);
        let Some((_, first)) = entries.clone().next() else { continue };
        if let Some((_, other)) = entries.clone().find(|(_, entry)| entry.stream != first.stream) {
            let (a, b) = (&first.name, &other.name);
            return Err(error(format!("`{a}` and `{b}` are captured in one buffer, but belong to different streams")));
        }
        indices[binding as usize] = Some(table.feedback_buffers.len() as u32);
        let varyings = entries.map(|(index, _)| index).collect();
        table.feedback_buffers.push(FeedbackBuffer { binding, stride, stream: first.stream, varyings });
    }
    let mut captures = Vec::with_capacity(plan.entries.len());
    for Entry { name, ty, array_size, capture, .. } in plan.entries {
        let offset = capture.as_ref().map(|capture| capture.offset);
        let buffer = capture.as_ref().and_then(|capture| indices[capture.buffer as usize]);
        table.feedback_varyings.push(&name, FeedbackVarying { ty, array_size, offset, buffer });
        captures.extend(capture);
    }
    Ok(captures)
}

fn interleaved_fits(bytes: u64) -> LinkResult {
    let (words, limit) = (bytes / u64::from(WORD_BYTES), limits::FEEDBACK_INTERLEAVED_COMPONENTS);
    let things = "components in one transform feedback buffer";
    within(words, limit, "program", things, "GL_MAX_TRANSFORM_FEEDBACK_INTERLEAVED_COMPONENTS")
}

fn buffer_exists(buffer: u64) -> LinkResult {
    let limit_name = "GL_MAX_TRANSFORM_FEEDBACK_BUFFERS";
    within(buffer.saturating_add(1), limits::FEEDBACK_BUFFERS, "program", "transform feedback buffers", limit_name)
}
