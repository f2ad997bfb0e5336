//! Gives each array its final size, and each member of a buffer-backed block its place.

use super::{MemberPlace, MergedBlockId, MergedStage, OuterSize, VariableId};
use crate::glsl::builtins::BuiltinVariable;
use crate::glsl::layout::{BlockCursor, Rules};
use crate::glsl::tree::Storage;
use crate::glsl::types::Type;
use crate::glsl::{Log, Stage, limits};
use crate::link::error::{LinkResult, Site, StageShader, error, report, within};

impl<'a> MergedStage<'a> {
    /// Called once the stages agree on their uniforms, since another stage can size an array of this one.
    pub(in crate::link) fn finish(&mut self, log: &mut Log) {
        for id in self.variables.since(0).ids() {
            report(log, || self.size_variable(id));
        }
        if let Err(error) = self.members_can_be_listed() {
            return log.push(*error);
        }
        for id in self.blocks.since(0).ids() {
            report(log, || self.size_block(id).and_then(|()| self.place_members(id)));
        }
        report(log, || self.clip_distances_fit());
        if self.stage == Stage::Compute {
            report(log, || self.shared_memory_fits());
        }
    }

    /// The size of a per-vertex dimension (GLSL 4.60 §4.3.4, §4.3.6).
    fn vertices(&self, storage: Storage) -> u32 {
        let given = match (storage, self.stage) {
            (Storage::Out, _) => self.layout.patch_vertices.map(|vertices| vertices.value),
            (_, Stage::Geometry) => self.layout.input_primitive.and_then(|input| input.value.input_vertices()),
            _ => None,
        };
        given.unwrap_or(limits::PATCH_VERTICES)
    }

    fn size_variable(&mut self, id: VariableId<'a>) -> LinkResult {
        let variable = &self.variables[id];
        let Some(array) = variable.ty.as_array() else { return Ok(()) };
        let storage = variable.global.storage;
        let is_loose = variable.block.is_none() && variable.global.builtin.is_none();
        let per_vertex = is_loose && self.is_per_vertex(storage, variable.qualifiers.patch);
        let size = OuterSize { declared: array.len, indexed: variable.usage.indexed_len };
        let len = size.resolve(per_vertex.then(|| self.vertices(storage)), variable.name(), variable.site())?;
        let is_last = |block: MergedBlockId<'a>| self.blocks[block].members.last() == Some(&id);
        if array.len.is_some() || storage == Storage::Buffer && variable.block.is_some_and(is_last) {
            return Ok(());
        }
        if storage == Storage::Buffer && size.indexed == 0 {
            let message = format!("`{}` needs a size, since it is not the last member of its block", variable.name());
            return Err(variable.site().error(message));
        }
        let ty = Type::array(array.element.clone(), Some(len));
        if ty.components() > limits::TYPE_COMPONENTS {
            let (name, limit) = (variable.name(), limits::TYPE_COMPONENTS);
            return Err(variable
                .site()
                .error(format!("`{name}` is {}, past the limit of {limit} components", ty.with_article())));
        }
        self.variables[id].ty = ty;
        Ok(())
    }

    fn size_block(&mut self, id: MergedBlockId<'a>) -> LinkResult {
        let merged = &self.blocks[id];
        let block = merged.block;
        let Some(inner) = block.dimensions.get(1..) else { return Ok(()) };
        let vertices = self.is_per_vertex(block.storage, block.patch).then(|| self.vertices(block.storage));
        let outer = merged.outer.resolve(vertices, block.instance.as_ref().unwrap_or(&block.name), merged.site())?;
        self.blocks[id].dimensions = [outer].into_iter().chain(inner.iter().flatten().copied()).collect();
        Ok(())
    }

    /// Placing and matching a block takes time for each field, and a short source can declare billions.
    fn members_can_be_listed(&self) -> LinkResult {
        let variables = self.variables.iter().map(|(_, variable)| variable);
        let members =
            variables.filter(|it| it.block.is_some() || matches!(it.global.storage, Storage::In | Storage::Out));
        if members.map(|member| member.ty.summary().fields).sum::<u64>() <= limits::RESOURCES as u64 {
            return Ok(());
        }
        let (stage, limit) = (self.stage, limits::RESOURCES);
        Err(error(format!(
            "the {stage} shader's blocks, inputs and outputs are past the limit of {limit} struct members"
        )))
    }

    fn place_members(&mut self, id: MergedBlockId<'a>) -> LinkResult {
        let merged = &mut self.blocks[id];
        let (limit, limit_name) = match merged.block.storage {
            Storage::Uniform => (limits::UNIFORM_BLOCK_SIZE, "GL_MAX_UNIFORM_BLOCK_SIZE"),
            Storage::Buffer => (limits::STORAGE_BLOCK_SIZE, "GL_MAX_SHADER_STORAGE_BLOCK_SIZE"),
            _ => return Ok(()),
        };
        let mut cursor = BlockCursor::new(merged.block.packing);
        for &member in &merged.members {
            let member = &mut self.variables[member];
            let (end, rules) = (cursor.end(), Rules::new(merged.block.packing, member.layout.row_major));
            if let Some(given) = member.layout.place {
                member.place = Some(MemberPlace { offset: given.offset, rules: rules.at(given) });
                continue;
            }
            let (offset, _) = cursor.place(&member.ty, &member.layout);
            if offset < end {
                let message =
                    format!("`{}` is at offset {offset}, but the member before it ends at {end}", member.name());
                return Err(member.site().error(message));
            }
            member.place = Some(MemberPlace { offset: offset as u32, rules });
        }
        let (name, size) = (&merged.block.name, merged.layout.data_size.map_or(cursor.data_size(), u64::from));
        if size > limit.into() {
            let message = format!("block `{name}` takes {size} bytes; the limit is {limit} ({limit_name})");
            return Err(merged.site().error(message));
        }
        merged.data_size = size as u32;
        Ok(())
    }

    fn clip_distances_fit(&self) -> LinkResult {
        let storage = if self.stage == Stage::Fragment { Storage::In } else { Storage::Out };
        let arrays = [BuiltinVariable::ClipDistance, BuiltinVariable::CullDistance].map(|it| self.builtin(it, storage));
        let used = arrays.into_iter().flatten().filter(|array| array.usage.is_used());
        let count = used.map(|array| array.ty.elements()).sum();
        let limit_name = "GL_MAX_COMBINED_CLIP_AND_CULL_DISTANCES";
        within(count, limits::CLIP_DISTANCES, StageShader(self.stage), "clip and cull distances", limit_name)
    }

    fn shared_memory_fits(&self) -> LinkResult {
        let variables = self.variables.iter().map(|(_, variable)| variable);
        let shared =
            variables.filter(|variable| variable.global.storage == Storage::Shared && variable.usage.is_used());
        let bytes = shared.map(|variable| variable.ty.summary().words * 4).sum();
        let limit_name = "GL_MAX_COMPUTE_SHARED_MEMORY_SIZE";
        within(bytes, limits::SHARED_MEMORY_SIZE, StageShader(self.stage), "bytes of shared variables", limit_name)
    }
}

impl OuterSize {
    fn resolve(self, vertices: Option<u32>, name: &str, site: Site<'_>) -> LinkResult<u32> {
        let Some(vertices) = vertices else { return Ok(self.declared.unwrap_or(self.indexed.max(1))) };
        let fault = match self.declared {
            Some(len) if len != vertices => format!("is declared with {len} elements"),
            _ if self.indexed > vertices => format!("is indexed with {}", self.indexed - 1),
            _ => return Ok(vertices),
        };
        Err(site.error(format!("`{name}` {fault}, but the stage's layout gives it {vertices} vertices")))
    }
}
