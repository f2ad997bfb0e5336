//! The draw commands' own arguments (GL 4.6 §10.4). Each becomes a list of runs.

use super::{Call, ClientArrays, Source};
use crate::exec::allocation;
use crate::exec::buffer::BufferView;
use crate::exec::vertex::{IndexType, Run};
use crate::gl::buffer::{BufferTarget, Memory};
use crate::gl::enums::*;
use crate::gl::feedback::FeedbackName;
use crate::gl::{Context, GlError, GlResult, Profile, ensure, error};
use crate::glsl::limits::VERTEX_STREAMS;
use smallvec::SmallVec;
use std::sync::Arc;

const WORD: usize = size_of::<u32>();

/// How many instances a command draws, and the number of the first.
#[derive(Clone, Copy)]
pub struct Instances(pub i32, pub u32);

impl Instances {
    pub const ONE: Self = Self(1, 0);
}

/// Where an indirect draw finds its commands.
#[derive(Clone, Copy)]
pub struct Indirect {
    /// Into the draw indirect buffer, or with none an address.
    pub offset: usize,
    /// The most commands, if a buffer gives their number.
    pub count: i32,
    pub stride: i32,
    /// Where that number is in the parameter buffer.
    pub count_offset: Option<isize>,
}

impl Indirect {
    pub fn single(offset: usize) -> Self {
        Self { offset, count: 1, stride: 0, count_offset: None }
    }
}

fn index_type(name: GLenum) -> GlResult<IndexType> {
    match name {
        GL_UNSIGNED_BYTE => Ok(IndexType::U8),
        GL_UNSIGNED_SHORT => Ok(IndexType::U16),
        GL_UNSIGNED_INT => Ok(IndexType::U32),
        _ => Err(GlError::bad_enum("index type", name)),
    }
}

fn not_negative(value: i32, what: &str) -> GlResult<u32> {
    u32::try_from(value).map_err(|_| error!(InvalidValue, "{what} is negative ({value})"))
}

fn run(first: usize, count: i32, base_vertex: i32, Instances(instances, base_instance): Instances) -> GlResult<Run> {
    let (count, instances) = (not_negative(count, "a count")?, not_negative(instances, "the instance count")?);
    Ok(Run { first, count, base_vertex, instances, base_instance })
}

fn array_run(first: i32, count: i32, instances: Instances) -> GlResult<Run> {
    run(not_negative(first, "the first vertex")? as usize, count, 0, instances)
}

fn collect_runs(runs: impl Iterator<Item = GlResult<Run>>) -> GlResult<SmallVec<[Run; 1]>> {
    let (mut list, count) = (SmallVec::new(), runs.size_hint().0);
    make_room(&mut list, count)?;
    for run in runs {
        list.push(run?);
    }
    Ok(list)
}

fn make_room(runs: &mut SmallVec<[Run; 1]>, count: usize) -> GlResult {
    let fits =
        count <= 1 || allocation::check_kept(count * size_of::<Run>()).is_ok() && runs.try_reserve_exact(count).is_ok();
    ensure!(fits, OutOfMemory, "there is no room for {count} commands");
    Ok(())
}

/// Those past the end are zero.
fn words_at<const N: usize>(bytes: BufferView, offset: usize) -> [u32; N] {
    let mut words = [0; N];
    bytes.read_bytes(offset, bytemuck::cast_slice_mut(&mut words));
    words
}

impl Context {
    pub fn draw_arrays(
        &mut self,
        client: ClientArrays,
        mode: GLenum,
        first: i32,
        count: i32,
        instances: Instances,
    ) -> GlResult {
        let run = array_run(first, count, instances)?;
        self.draw(Call { mode, indices: None, source: Source::Arrays(client) }, &[run])
    }

    pub fn multi_draw_arrays(
        &mut self,
        client: ClientArrays,
        mode: GLenum,
        firsts: &[i32],
        counts: &[i32],
    ) -> GlResult {
        let runs = firsts.iter().zip(counts).map(|(&first, &count)| array_run(first, count, Instances::ONE));
        let runs = collect_runs(runs)?;
        self.draw(Call { mode, indices: None, source: Source::Arrays(client) }, &runs)
    }

    /// Each of `lists` is the offset or address of some indices, their count and their base vertex.
    pub fn draw_elements(
        &mut self,
        client: ClientArrays,
        (mode, type_name): (GLenum, GLenum),
        lists: impl IntoIterator<Item = (usize, i32, i32)>,
        instances: Instances,
    ) -> GlResult {
        let runs = lists.into_iter().map(|(first, count, base_vertex)| run(first, count, base_vertex, instances));
        let runs = collect_runs(runs)?;
        let indices = Some(index_type(type_name)?);
        self.draw(Call { mode, indices, source: Source::Arrays(client) }, &runs)
    }

    /// The range is only advice, so indices outside it are drawn like any others.
    pub fn check_element_range(&self, start: u32, end: u32) -> GlResult {
        ensure!(start <= end, InvalidValue, "the range of indices ends at {end}, before its start at {start}");
        Ok(())
    }

    pub fn draw_feedback(
        &mut self,
        client: ClientArrays,
        mode: GLenum,
        name: FeedbackName,
        stream: u32,
        instances: i32,
    ) -> GlResult {
        self.topology(mode)?;
        let feedback = self.feedbacks.named(name).map_err(|_| error!(InvalidValue, "there is no {name}"))?;
        ensure!(stream < VERTEX_STREAMS, InvalidValue, "there is no vertex stream {stream}");
        let count =
            feedback.captured_vertices(stream).ok_or_else(|| error!(InvalidOperation, "{name} has never ended"))?;
        self.draw_arrays(client, mode, 0, count.try_into().unwrap_or(i32::MAX), Instances(instances, 0))
    }

    /// The memory of the buffer at a target, which must have `size` bytes at `offset`.
    fn command_buffer(&self, target: GLenum, offset: usize, size: usize) -> GlResult<Arc<Memory>> {
        ensure!(offset.is_multiple_of(WORD), InvalidValue, "the offset {offset} is not a multiple of {WORD}");
        let buffer = self.buffer_at(target)?;
        let memory = buffer.memory()?;
        let fits = size == 0 || offset.checked_add(size).is_some_and(|end| end <= memory.size());
        ensure!(fits, InvalidOperation, "{size} bytes at {offset} pass the end of {}", buffer.name);
        Ok(memory)
    }

    /// `N` words of the buffer at a target.
    pub fn command_words<const N: usize>(&self, target: GLenum, offset: isize) -> GlResult<[u32; N]> {
        ensure!(offset >= 0, InvalidValue, "the offset {offset} is negative");
        let memory = self.command_buffer(target, offset as usize, N * WORD)?;
        Ok(words_at(memory.read().view(), offset as usize))
    }

    fn check_indirect_sources(&self, indexed: bool) -> GlResult {
        let array = self.vertex_arrays.bound();
        ensure!(
            !indexed || array.element_buffer.is_some(),
            InvalidOperation,
            "no buffer is bound to GL_ELEMENT_ARRAY_BUFFER"
        );
        let is_refused = self.api.is_es() && self.vertex_arrays.bound_name().0 == 0;
        ensure!(!is_refused, InvalidOperation, "OpenGL ES cannot draw indirectly from the default vertex array");
        let in_client =
            array.attributes.iter().position(|it| it.enabled && array.bindings[it.binding.index()].buffer.is_none());
        match in_client.filter(|_| self.api.is_es()) {
            Some(index) => Err(error!(InvalidOperation, "attribute {index} is enabled but has no buffer")),
            None => Ok(()),
        }
    }

    pub fn draw_indirect(
        &mut self,
        client: ClientArrays,
        mode: GLenum,
        type_name: Option<GLenum>,
        at: Indirect,
    ) -> GlResult {
        self.topology(mode)?;
        let indices = type_name.map(index_type).transpose()?;
        let (most, stride) =
            (not_negative(at.count, "the draw count")?, not_negative(at.stride, "the stride")? as usize);
        ensure!(stride.is_multiple_of(WORD), InvalidValue, "the stride {stride} is not a multiple of {WORD}");
        self.check_indirect_sources(indices.is_some())?;
        let size = if indices.is_some() { 5 * WORD } else { 4 * WORD };
        let stride = if stride == 0 { size } else { stride };
        let span = most.checked_sub(1).map_or(0, |last| last as usize * stride + size);
        let may_be_client = self.api.profile == Profile::Compatibility && at.count_offset.is_none() && at.offset != 0;
        let memory = match self.bound_buffer(BufferTarget::DrawIndirect) {
            None if may_be_client => None,
            _ => Some(self.command_buffer(GL_DRAW_INDIRECT_BUFFER, at.offset, span)?),
        };
        let count = match at.count_offset {
            Some(offset) => self.command_words::<1>(GL_PARAMETER_BUFFER, offset)?[0].min(most),
            None => most,
        };
        let mut runs = SmallVec::new();
        make_room(&mut runs, count as usize)?;
        runs.extend((0..count as usize).map(|index| {
            let offset = at.offset + index * stride;
            let [count, instances, first, fourth, fifth] = match &memory {
                Some(memory) => words_at(memory.read().view(), offset),
                None => words_at(client.command(offset, size), 0),
            };
            let first = first as usize * indices.map_or(1, IndexType::size);
            let (base_vertex, base_instance) =
                if indices.is_some() { (fourth.cast_signed(), fifth) } else { (0, fourth) };
            Run { first, count, base_vertex, instances, base_instance }
        }));
        self.draw(Call { mode, indices, source: Source::Arrays(client) }, &runs)
    }
}
