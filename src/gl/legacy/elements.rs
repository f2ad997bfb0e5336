//! Vertex arrays read one element at a time: for `glArrayElement`, and for draws that go into a display list.

use super::immediate::Column;
use super::list::Action;
use crate::exec::allocation;
use crate::exec::shader::BufferView;
use crate::exec::state::{AttributeValue, Conversion};
use crate::exec::vertex::{Array, IndexType, Indices, Run};
use crate::gl::buffer::Buffer;
use crate::gl::draw::ClientArrays;
use crate::gl::enums::*;
use crate::gl::vertex_array::Slot;
use crate::gl::{Context, GlResult, ensure};
use smallvec::SmallVec;
use std::sync::Arc;

/// The most vertices that one draw leaves in a list, or that one mesh evaluates.
pub(super) const MOST_VERTICES: u32 = 1 << 26;

/// Runs `work` on as many of these bytes as a buffer has, or on `client` if there is no buffer.
fn with_bytes<T>(
    buffer: Option<&Arc<Buffer>>,
    client: BufferView,
    (start, length): (usize, usize),
    work: impl FnOnce(BufferView) -> T,
) -> GlResult<T> {
    Ok(match buffer {
        Some(buffer) => work(buffer.memory()?.read().view().range(start..start.saturating_add(length))),
        None => work(client),
    })
}

impl Context {
    /// The value of each enabled array. The position, which makes a vertex, is last.
    fn element(&self, client: ClientArrays, index: u32) -> GlResult<SmallVec<[(Slot, AttributeValue); 8]>> {
        let array = self.vertex_arrays.bound();
        let is_enabled = |slot: &Slot| array.attributes[slot.index()].enabled;
        let positions = [Slot::FIRST_GENERIC, Slot::POSITION];
        let others = Slot::all().into_iter().filter(|slot| is_enabled(slot) && !positions.contains(slot));
        let read = |slot: Slot| {
            let attribute = &array.attributes[slot.index()];
            let (binding, format) = (&array.bindings[attribute.binding.index()], attribute.format);
            let has_memory = binding.buffer.is_some() || binding.offset != 0 && self.vertex_arrays.bound_name().0 == 0;
            let stride = if binding.divisor == 0 { binding.stride } else { 0 };
            let address = binding.offset.saturating_add(attribute.relative_offset as usize);
            let start = address.saturating_add(index as usize * stride as usize);
            let span = if has_memory { (start, format.size() as usize) } else { (0, 0) };
            let mut words = [0; 8];
            let in_client = has_memory && binding.buffer.is_none();
            let own = if in_client {
                client.elements((address, stride, format), index..=index)
            } else {
                BufferView::default()
            };
            with_bytes(binding.buffer.as_ref(), own, span, |bytes| {
                let element = Array { bytes, origin: 0, stride: 0, format, divisor: 0 };
                words.chunks_mut(1).enumerate().for_each(|(word, out)| element.read(word, &[0], out));
            })?;
            let [narrow, _]: [[u32; 4]; 2] = bytemuck::cast(words);
            let value = match format.conversion {
                Conversion::Double => AttributeValue::Double(bytemuck::cast(words)),
                Conversion::Integer => AttributeValue::Uint(narrow),
                Conversion::Float | Conversion::Normalized => AttributeValue::Float(bytemuck::cast(narrow)),
            };
            Ok((slot, value))
        };
        others.chain(positions.into_iter().find(is_enabled)).map(read).collect()
    }

    /// Runs an action, or keeps it for the list that is being compiled.
    fn perform(&mut self, action: impl Fn(&mut Self) -> GlResult + Send + Sync + 'static) -> GlResult {
        match &mut self.legacy.lists.dereferenced {
            Some(actions) => {
                allocation::check_kept(size_of_val(&action))?;
                allocation::reserve_kept(actions, 1)?;
                actions.push(Box::new(action) as Action);
            }
            None => action(self)?,
        }
        Ok(())
    }

    pub fn array_element(&mut self, client: ClientArrays, index: i32) -> GlResult {
        let assembly = &self.state.render.assembly;
        if assembly.restart && assembly.restart_index == index as u32 {
            return self.perform(|gl| gl.primitive.map_or(Ok(()), |mode| gl.end().and_then(|()| gl.begin(mode))));
        }
        ensure!(index >= 0, InvalidValue, "the element {index} is negative");
        let values = self.element(client, index as u32)?;
        self.perform(move |gl| values.iter().try_for_each(|&(slot, value)| gl.set_current_value(slot, value)))
    }

    /// Whether draws now go into a display list.
    pub(in crate::gl) fn dereferences(&self) -> bool {
        self.legacy.lists.dereferenced.is_some()
    }

    /// The elements of a run, with `None` at each restart.
    fn elements_of(&self, client: ClientArrays, ty: Option<IndexType>, run: &Run) -> GlResult<Vec<Option<u32>>> {
        allocation::check_kept(run.count as usize * size_of::<Option<u32>>())?;
        let Some(ty) = ty else {
            return Ok((0..run.count).map(|at| Some(at.wrapping_add(run.first as u32))).collect());
        };
        let assembly = &self.state.render.assembly;
        let restart =
            assembly.restart_at_largest.then_some(ty.largest()).or(assembly.restart.then_some(assembly.restart_index));
        let span = (run.first, run.count as usize * ty.size());
        let buffer = self.vertex_arrays.bound().element_buffer.as_ref();
        with_bytes(
            buffer,
            if buffer.is_none() { client.indices(run, ty) } else { BufferView::default() },
            span,
            |bytes| {
                let (indices, run) = (Indices { bytes, ty, restart }, Run { first: 0, ..*run });
                let element = |index: u32| (Some(index) != restart).then(|| index.wrapping_add_signed(run.base_vertex));
                (0..(bytes.byte_len() / ty.size()) as u32).map(|at| element(indices.at(&run, at))).collect()
            },
        )
    }

    /// Copies the vertices of a draw into the list.
    pub(in crate::gl) fn list_draw(
        &mut self,
        client: ClientArrays,
        mode: GLenum,
        ty: Option<IndexType>,
        runs: &[Run],
    ) -> GlResult {
        for run in runs {
            ensure!(run.count <= MOST_VERTICES, OutOfMemory, "{} vertices do not fit in a display list", run.count);
            for strip in self.elements_of(client, ty, run)?.split(Option::is_none) {
                let mut columns = Vec::new();
                for &index in strip.iter().flatten() {
                    for (place, (slot, value)) in self.element(client, index)?.iter().enumerate() {
                        if place == columns.len() {
                            columns.push(Column::new(*slot, value));
                        }
                        columns[place].push(value);
                        columns[place].check_whole()?;
                    }
                }
                let count = strip.len() as u32;
                self.perform(move |gl| gl.draw_columns(mode, &columns, count))?;
            }
        }
        Ok(())
    }

    /// `glInterleavedArrays` (GL 4.6 compatibility table 10.6).
    pub fn interleaved_arrays(&mut self, format: GLenum, stride: i32, pointer: usize) -> GlResult {
        /// For each format from `GL_V2F` on: the components of the coordinates, the colour, the normal and the position.
        #[rustfmt::skip]
        const SIZES: [[i32; 4]; 14] = [
            [0, 0, 0, 2], [0, 0, 0, 3], [0, 4, 0, 2], [0, 4, 0, 3], [0, 3, 0, 3], [0, 0, 3, 3], [0, 4, 3, 3],
            [2, 0, 0, 3], [4, 0, 0, 4], [2, 4, 0, 3], [2, 3, 0, 3], [2, 0, 3, 3], [2, 4, 3, 3], [4, 4, 3, 4],
        ];
        const ARRAYS: [GLenum; 4] = [GL_TEXTURE_COORD_ARRAY, GL_COLOR_ARRAY, GL_NORMAL_ARRAY, GL_VERTEX_ARRAY];
        ensure!(stride >= 0, InvalidValue, "the stride {stride} is negative");
        ensure!(
            (GL_V2F..=GL_T4F_C4F_N3F_V4F).contains(&format),
            InvalidEnum,
            "{} is not an interleaved format",
            EnumName(format)
        );
        let has_bytes = matches!(format, GL_C4UB_V2F | GL_C4UB_V3F | GL_T2F_C4UB_V3F);
        let parts = ARRAYS.into_iter().zip(SIZES[(format - GL_V2F) as usize]).map(|(array, size)| match array {
            GL_COLOR_ARRAY if has_bytes => (array, size, GL_UNSIGNED_BYTE, size),
            _ => (array, size, GL_FLOAT, 4 * size),
        });
        let (stride, mut at) = (if stride == 0 { parts.clone().map(|part| part.3).sum() } else { stride }, pointer);
        for (array, size, type_name, bytes) in parts {
            if size > 0 {
                self.client_pointer(array, size, type_name, stride, at)?;
            }
            self.enable_client_array(array, size > 0)?;
            at = at.wrapping_add(bytes as usize);
        }
        let others = [GL_EDGE_FLAG_ARRAY, GL_INDEX_ARRAY, GL_SECONDARY_COLOR_ARRAY, GL_FOG_COORD_ARRAY];
        others.into_iter().try_for_each(|array| self.enable_client_array(array, false))
    }
}
