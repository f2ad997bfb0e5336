//! Finds where the attributes and indices of a draw come from (GL 4.6 §10.3).

use super::buffers::{Access, UsedBuffers, UsedRange, Views};
use super::{Call, ClientArrays, Source};
use crate::exec::shader::BufferView;
use crate::exec::state::{AttributeValue, PolygonMode, VertexFormat};
use crate::exec::vertex::{Array, Attribute, AttributeData, IndexType, Indices, Run};
use crate::gl::enums::GL_TEXTURE0;
use crate::gl::vertex_array::Slot;
use crate::gl::{Context, GlResult, Profile};
use crate::glsl::builtins::BuiltinVariable as Builtin;
use smallvec::SmallVec;
use std::ops::RangeInclusive;

pub const USUAL_ATTRIBUTES: usize = 6;

enum Place<'a> {
    Buffer(UsedRange),
    /// An address.
    Client(ClientArrays<'a>, usize),
    Own(&'a [u8]),
}

enum AttributeSource<'a> {
    Constant(AttributeValue),
    Array { place: Place<'a>, format: VertexFormat, stride: u32, divisor: u32 },
}

/// The sources of a draw's vertices, held but not yet locked.
pub struct VertexSources<'a> {
    /// One for each of the plan's attributes, and then for the edge flags if they matter.
    attributes: SmallVec<[AttributeSource<'a>; USUAL_ATTRIBUTES]>,
    /// A client's address is in each run.
    indices: Option<(Place<'a>, IndexType, Option<u32>)>,
}

fn slot_of(attribute: Attribute) -> GlResult<Slot> {
    match attribute {
        Attribute::Generic(index) => Slot::generic(index),
        Attribute::Builtin(Builtin::Normal) => Ok(Slot::NORMAL),
        Attribute::Builtin(Builtin::VertexColor) => Ok(Slot::COLOR),
        Attribute::Builtin(Builtin::VertexSecondaryColor) => Ok(Slot::SECONDARY_COLOR),
        Attribute::Builtin(Builtin::FogCoord) => Ok(Slot::FOG_COORDINATE),
        Attribute::Builtin(Builtin::MultiTexCoord(unit)) => Slot::texture(GL_TEXTURE0 + u32::from(unit)),
        Attribute::Builtin(_) => Ok(Slot::POSITION),
    }
}

impl<'a> VertexSources<'a> {
    /// Whether the application's memory is read, of which only what one run selects may be touched.
    pub fn reads_client(&self) -> bool {
        let is_client =
            |source: &AttributeSource| matches!(source, AttributeSource::Array { place: Place::Client(..), .. });
        matches!(self.indices, Some((Place::Client(..), ..))) || self.attributes.iter().any(is_client)
    }

    /// The indices of a run, and the run as it then lies among them.
    pub fn indices<'v>(&'v self, views: Views<'v>, run: Run) -> (Option<Indices<'v>>, Run) {
        let Some(&(ref place, ty, restart)) = self.indices.as_ref() else { return (None, run) };
        match place {
            Place::Client(client, _) => {
                let bytes = client.indices(&run, ty);
                let run = Run { first: 0, count: (bytes.byte_len() / ty.size()) as u32, ..run };
                (Some(Indices { bytes, ty, restart }), run)
            }
            Place::Buffer(range) => (Some(Indices { bytes: views.get(range), ty, restart }), run),
            Place::Own(bytes) => (Some(Indices { bytes: BufferView::read_only(bytes), ty, restart }), run),
        }
    }

    /// Those in the application's memory serve only `run`.
    pub fn attribute_data<'v>(
        &'v self,
        views: Views<'v>,
        indices: Option<Indices>,
        run: &Run,
    ) -> SmallVec<[AttributeData<'v>; USUAL_ATTRIBUTES]> {
        let mut vertices = None;
        let data = |source: &AttributeSource<'a>| match *source {
            AttributeSource::Constant(value) => AttributeData::Constant(value),
            AttributeSource::Array { ref place, format, stride, divisor } => {
                let (bytes, origin) = match *place {
                    Place::Buffer(ref range) => (views.get(range), 0),
                    Place::Own(bytes) => (BufferView::read_only(bytes), 0),
                    Place::Client(client, address) => {
                        let elements = match divisor {
                            0 => vertices.get_or_insert_with(|| vertex_bounds(indices, run)).clone(),
                            _ => instance_bounds(run, divisor),
                        };
                        let bytes = |elements| client.elements((address, stride, format), elements);
                        elements.map(|elements| (bytes(elements.clone()), *elements.start())).unwrap_or_default()
                    }
                };
                AttributeData::Array(Array { bytes, origin, stride, format, divisor })
            }
        };
        self.attributes.iter().map(data).collect()
    }
}

type Bounds = Option<RangeInclusive<u32>>;

fn vertex_bounds(indices: Option<Indices>, run: &Run) -> Bounds {
    let Some(indices) = indices else {
        return Some(run.first as u32..=(run.first as u32).saturating_add(run.count.checked_sub(1)?));
    };
    let (low, high) = indices.bounds(run)?.into_inner();
    Some(low.saturating_add_signed(run.base_vertex)..=high.checked_add_signed(run.base_vertex)?)
}

fn instance_bounds(run: &Run, divisor: u32) -> Bounds {
    Some(run.base_instance..=run.base_instance.saturating_add(run.instances.checked_sub(1)? / divisor))
}

impl Context {
    fn has_array(&self, source: Source, slot: Slot) -> bool {
        match source {
            Source::Arrays(_) => self.vertex_arrays.bound().attributes[slot.index()].enabled,
            Source::Own(arrays) => arrays.iter().any(|array| array.slot == slot),
        }
    }

    /// In the compatibility profile, generic attribute 0 and the position are one (GL 4.6 compatibility §10.7.1).
    pub(super) fn position_array(&self, source: Source) -> Option<Slot> {
        [Slot::FIRST_GENERIC, Slot::POSITION].into_iter().find(|&slot| self.has_array(source, slot))
    }

    fn attribute_source<'a>(
        &self,
        source: Source<'a>,
        slot: Slot,
        used: &mut UsedBuffers,
    ) -> GlResult<AttributeSource<'a>> {
        let is_position = matches!(slot, Slot::FIRST_GENERIC | Slot::POSITION);
        let slot = if is_position { self.position_array(source).unwrap_or(Slot::FIRST_GENERIC) } else { slot };
        let (array, constant) = (self.vertex_arrays.bound(), AttributeSource::Constant(self.state.current[slot]));
        let attribute = &array.attributes[slot.index()];
        Ok(match source {
            Source::Own(arrays) => {
                arrays.iter().find(|own| own.slot == slot).map_or(constant, |own| AttributeSource::Array {
                    place: Place::Own(own.bytes),
                    format: own.format,
                    stride: own.stride,
                    divisor: 0,
                })
            }
            Source::Arrays(_) if !attribute.enabled => constant,
            Source::Arrays(client) => {
                let binding = &array.bindings[attribute.binding.index()];
                let offset = binding.offset.saturating_add(attribute.relative_offset as usize);
                let place = match &binding.buffer {
                    Some(buffer) => Place::Buffer(used.add(buffer.memory()?, offset..usize::MAX, Access::Read)),
                    None if self.vertex_arrays.bound_name().0 == 0 && binding.offset != 0 => {
                        Place::Client(client, offset)
                    }
                    None => Place::Own(&[]),
                };
                AttributeSource::Array {
                    place,
                    format: attribute.format,
                    stride: binding.stride,
                    divisor: binding.divisor,
                }
            }
        })
    }

    /// Fails if a buffer is mapped.
    pub(super) fn sources<'a>(
        &self,
        call: Call<'a>,
        attributes: &[Attribute],
        used: &mut UsedBuffers,
    ) -> GlResult<VertexSources<'a>> {
        let mut sources = VertexSources { attributes: SmallVec::new(), indices: None };
        for &attribute in attributes {
            sources.attributes.push(self.attribute_source(call.source, slot_of(attribute)?, used)?);
        }
        let render = &self.state.render;
        if self.api.profile == Profile::Compatibility && render.raster.polygon.modes != [PolygonMode::Fill; 2] {
            sources.attributes.push(self.attribute_source(call.source, Slot::EDGE_FLAG, used)?);
        }
        if let (Some(ty), Source::Arrays(client)) = (call.indices, call.source) {
            let place = match &self.vertex_arrays.bound().element_buffer {
                Some(buffer) => Place::Buffer(used.add(buffer.memory()?, 0..usize::MAX, Access::Read)),
                None => Place::Client(client, 0),
            };
            let chosen = render.assembly.restart.then_some(render.assembly.restart_index);
            sources.indices = Some((place, ty, render.assembly.restart_at_largest.then_some(ty.largest()).or(chosen)));
        }
        Ok(sources)
    }
}
