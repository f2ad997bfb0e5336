//! The inputs of a program's first stage and the outputs of its last (GL 4.6 §7.3.1).

use super::Builder;
use crate::glsl::tree::Storage;
use crate::glsl::{Stage, StageSet};
use crate::link::Unit;
use crate::link::error::LinkResult;
use crate::link::flatten::Root;
use crate::link::table::{InOut, Resources};
use crate::link::varyings::{Interface, location_stride};

impl Builder<'_> {
    pub fn add_inputs_and_outputs(&mut self, units: &[Unit<'_>], separable: bool) -> LinkResult {
        if let Some((first, last)) = units.first().zip(units.last()) {
            self.table.inputs = self.list(first, &first.linked.inputs, separable)?;
            self.table.outputs = self.list(last, &last.linked.outputs, separable)?;
        }
        Ok(())
    }

    fn list(&mut self, unit: &Unit<'_>, interface: &Interface, separable: bool) -> LinkResult<Resources<InOut>> {
        let side = (interface.stage, interface.storage);
        let is_color = side == (Stage::Fragment, Storage::Out);
        // Where another program can be on the other side, all that is declared takes part in matching.
        let all_active = separable && !is_color && side != (Stage::Vertex, Storage::In);
        let mut list = Resources::default();
        list.reserve(interface.varyings.len());
        for varying in interface.varyings.iter().filter(|it| it.live || all_active && it.builtin.is_none()) {
            let block = interface.block_of(varying).filter(|block| block.has_instance).map(|block| block.name.as_str());
            // A variable is listed with its per-vertex dimension, whose elements all have the same locations.
            let declared = &varying.declaration(&unit.merged).ty;
            let per_vertex = varying.vertices.is_some() && varying.block.is_none();
            let (mut before, each_vertex) = (0, location_stride(&varying.ty, interface));
            self.flattener.flatten(Root { block, ..Root::new(&varying.name, declared) }, |found| {
                let spans_vertices = per_vertex && varying.ty.as_basic().is_some();
                let stride = if spans_vertices { 0 } else { location_stride(&found.basic().into(), interface) };
                let location = varying.location.map(|first| first + before);
                before = (before + stride * found.array_size) % each_vertex;
                let resource = InOut {
                    ty: found.basic(),
                    array_size: found.array_size,
                    stages: StageSet::of(&[interface.stage]),
                    location,
                    location_stride: stride,
                    component: varying.component,
                    index: location.filter(|_| is_color).map(|_| varying.index),
                    patch: varying.qualifiers.patch,
                };
                list.push(found.name, resource);
            })?;
        }
        Ok(list)
    }
}
