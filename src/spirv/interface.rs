//! Inputs and outputs: built-in or with locations, loose or in blocks.

use std::rc::Rc;

use smallvec::SmallVec;
use smol_str::{SmolStr, format_smolstr};
use spirv::{BuiltIn, Decoration as D};

use super::memory::{Blocks, Pointer, Target};
use super::module::Decorations;
use super::translator::Translator;
use super::variable::Variable;
use super::{Result, require};
use crate::glsl::builtins::{self, BuiltinVariable as B, Group};
use crate::glsl::layout::feedback_extent;
use crate::glsl::tree::{Block, BlockId, Global, GlobalId, Interpolation, Layout, Packing, Storage};
use crate::glsl::types::{Contents, Scalar, Struct, Type};
use crate::glsl::{Stage, limits};

#[rustfmt::skip]
fn builtin(number: u32) -> Option<B> {
    use BuiltIn::*;
    Some(match BuiltIn::from_u32(number)? {
        VertexId => B::VertexId, InstanceId => B::InstanceId, DrawIndex => B::DrawId,
        BaseVertex => B::BaseVertex, BaseInstance => B::BaseInstance,
        Position => B::Position, PointSize => B::PointSize,
        ClipDistance => B::ClipDistance, CullDistance => B::CullDistance,
        PatchVertices => B::PatchVerticesIn, PrimitiveId => B::PrimitiveId, InvocationId => B::InvocationId,
        TessCoord => B::TessCoord, TessLevelOuter => B::TessLevelOuter, TessLevelInner => B::TessLevelInner,
        Layer => B::Layer, ViewportIndex => B::ViewportIndex,
        FragCoord => B::FragCoord, FrontFacing => B::FrontFacing, PointCoord => B::PointCoord,
        SampleId => B::SampleId, SamplePosition => B::SamplePosition, SampleMask => B::SampleMask,
        HelperInvocation => B::HelperInvocation, FragDepth => B::FragDepth,
        NumWorkgroups => B::NumWorkGroups, WorkgroupId => B::WorkGroupId, LocalInvocationId => B::LocalInvocationId,
        GlobalInvocationId => B::GlobalInvocationId, LocalInvocationIndex => B::LocalInvocationIndex,
        _ => return None,
    })
}

/// The decorations of a variable or member, and those that a member takes from its block.
#[derive(Clone, Copy)]
struct Decorated<'m> {
    own: &'m Decorations,
    block: Option<&'m Decorations>,
}

impl Decorated<'_> {
    fn get(self, decoration: D) -> Option<u32> {
        self.own.get(decoration).or_else(|| self.block?.get(decoration))
    }

    fn has(self, decoration: D) -> bool {
        self.get(decoration).is_some()
    }
}

fn direction(storage: Storage) -> &'static str {
    if storage == Storage::In { "input" } else { "output" }
}

impl<'m> Translator<'m> {
    pub fn varying(&mut self, variable: &Variable<'m>, storage: Storage) -> Result<Pointer> {
        let (ty, decorated) = (&variable.data.ty, Decorated { own: variable.decorations, block: None });
        if let Some(number) = decorated.get(D::BuiltIn) {
            let computed = if storage == Storage::In { self.subgroup_input(number, ty)? } else { None };
            return computed.map_or_else(|| self.loose_builtin(variable, storage, number), Ok);
        }
        if let Type::Struct(definition) = ty.innermost() {
            let is_captured_by_member =
                self.shader.layout.captures && !decorated.has(D::Offset) && decorated.has(D::XfbBuffer);
            let acts_as_block = |it: &Decorations| {
                it.has(D::BuiltIn)
                    || it.has(D::Location)
                    || is_captured_by_member && it.has(D::Offset) && !ty.is_array()
            };
            if self.module.decorations(variable.data.innermost).has(D::Block)
                || self.members(variable, definition).any(acts_as_block)
            {
                return self.varying_block(variable, storage, definition);
            }
        }
        let location =
            decorated.get(D::Location).ok_or_else(|| format!("an {} needs a Location", direction(storage)))?;
        let name =
            self.resource_name(variable.id, variable, storage, format_smolstr!("{}_{location}", direction(storage)));
        let vertices = self.vertices(storage, decorated.has(D::Patch));
        let each = if vertices.is_some() { per_vertex(ty)? } else { ty };
        let mut global = self.own_varying(name, each, storage, decorated)?;
        if vertices.is_some() {
            global.ty = Type::array(global.ty, vertices);
        }
        Ok(self.add_global(global))
    }

    fn members(&self, variable: &Variable<'m>, definition: &Struct) -> impl Iterator<Item = &'m Decorations> + use<'m> {
        let (module, id) = (self.module, variable.data.innermost);
        (0..definition.fields.len() as u32).map(move |member| module.member_decorations(id, member))
    }

    /// The length of the outer array that has an element for each vertex, if there is one.
    fn vertices(&self, storage: Storage, patch: bool) -> Option<u32> {
        let layout = &self.shader.layout;
        match (self.shader.stage, storage) {
            (Stage::Geometry, Storage::In) => layout.input_primitive?.value.input_vertices(),
            _ if patch => None,
            (Stage::TessControl, Storage::Out) => Some(layout.patch_vertices?.value),
            (Stage::TessControl | Stage::TessEvaluation, Storage::In) => Some(limits::PATCH_VERTICES),
            _ => None,
        }
    }

    fn builtin_row(&self, number: u32, storage: Storage) -> Option<&'static builtins::Variable> {
        let (builtin, stage) = (builtin(number)?, self.shader.stage);
        builtins::variables().find(|row| {
            let is_in_gl_in = row.group == Some(Group::PerVertex) && stage.has_arrayed_inputs();
            row.builtin == Some(builtin) && row.stages.contains(stage) && (row.storage == storage || is_in_gl_in)
        })
    }

    fn loose_builtin(&mut self, variable: &Variable<'m>, storage: Storage, number: u32) -> Result<Pointer> {
        let row = self.builtin_row(number, storage).ok_or_else(|| {
            let name = BuiltIn::from_u32(number).map_or(number.to_string(), |builtin| format!("{builtin:?}"));
            format!("in OpenGL a {} shader has no built-in {} {name}", self.shader.stage, direction(storage))
        })?;
        let (ty, decorated) = (&variable.data.ty, Decorated { own: variable.decorations, block: None });
        let Some(vertices) = self.vertices(storage, false).filter(|_| row.group.is_some()) else {
            return self.builtin_varying(row, ty, storage, decorated).map(|global| self.add_global(global));
        };
        let member = self.builtin_varying(row, per_vertex(ty)?, storage, decorated)?;
        let members = vec![Some(self.add_member(member))];
        self.add_block(self.vertex_block(storage, vertices), &members);
        Ok(Pointer::new(Target::Blocks(Rc::new(Blocks { dimensions: 1, members, is_struct: false })), storage))
    }

    fn builtin_varying(
        &mut self,
        row: &builtins::Variable,
        ty: &Type,
        storage: Storage,
        decorated: Decorated<'m>,
    ) -> Result<Global> {
        let (usual, name) = (row.ty(), row.name);
        let signless = |ty: &Type| {
            ty.as_basic().map(|it| if it.scalar == Scalar::Uint { it.with_scalar(Scalar::Int) } else { it })
        };
        let fits = match (ty.as_array(), usual.as_array()) {
            (Some(a), Some(b)) => signless(&a.element) == signless(&b.element) && a.len <= row.len && a.len >= b.len,
            _ => signless(ty).is_some() && signless(ty) == signless(&usual),
        };
        require!(fits, "`{name}` cannot be {}", ty.with_article());
        require!(self.taken_names.insert((storage, name.into())), "`{name}` is declared twice");
        let mut global = Global { builtin: row.builtin, ..Global::new(name.into(), ty.clone(), self.span(), storage) };
        global.qualifiers.patch = matches!(row.builtin, Some(B::TessLevelOuter | B::TessLevelInner));
        global.qualifiers.invariant = decorated.has(D::Invariant);
        self.route(&mut global, decorated)?;
        Ok(global)
    }

    /// One that is not built in, without any dimension for vertices.
    fn own_varying(&mut self, name: SmolStr, ty: &Type, storage: Storage, decorated: Decorated<'m>) -> Result<Global> {
        let (stage, leaf) = (self.shader.stage, ty.innermost().as_basic());
        let is_color = (stage, storage) == (Stage::Fragment, Storage::Out);
        let is_allowed = match (stage, storage) {
            (Stage::Compute, _) => false,
            (Stage::Vertex, Storage::In) => leaf.is_some(),
            _ => !is_color || leaf.is_some_and(|leaf| !leaf.is_matrix() && leaf.scalar.words() == 1),
        };
        require!(
            is_allowed && !ty.contains(Contents::BOOL),
            "a {stage} shader's {} cannot be {}",
            direction(storage),
            ty.with_article()
        );
        let mut global = Global::new(name, ty.clone(), self.span(), storage);
        let (layout, qualifiers) = (&mut global.layout, &mut global.qualifiers);
        (layout.location, layout.component) = (decorated.own.get(D::Location), decorated.own.get(D::Component));
        layout.index = decorated.get(D::Index).filter(|_| is_color);
        check_location(layout.location)?;
        require!(layout.index <= Some(1), "an Index must be 0 or 1");
        if let Some(component @ 1..) = layout.component {
            let words = leaf.filter(|leaf| !leaf.is_matrix()).map(|leaf| (leaf.scalar.words(), u32::from(leaf.rows)));
            let fits = words
                .is_some_and(|(each, rows)| component < 4 && component % each == 0 && component + each * rows <= 4);
            require!(fits, "{} cannot start at Component {component}", ty.with_article());
        }
        let cannot_be_mixed =
            ty.contains(Contents::INTEGER | Contents::DOUBLE) && (stage, storage) == (Stage::Fragment, Storage::In);
        qualifiers.interpolation = match decorated.has(D::NoPerspective) {
            _ if decorated.has(D::Flat) || cannot_be_mixed => Some(Interpolation::Flat),
            is_linear => is_linear.then_some(Interpolation::NoPerspective),
        };
        [qualifiers.centroid, qualifiers.sample, qualifiers.invariant, qualifiers.patch] =
            [D::Centroid, D::Sample, D::Invariant, D::Patch].map(|it| decorated.has(it));
        let has_patches =
            matches!((stage, storage), (Stage::TessControl, Storage::Out) | (Stage::TessEvaluation, Storage::In));
        require!(has_patches || !qualifiers.patch, "a {stage} shader's {} cannot be Patch", direction(storage));
        self.route(&mut global, decorated)?;
        Ok(global)
    }

    /// Gives an output its stream and its place in transform feedback.
    fn route(&mut self, output: &mut Global, decorated: Decorated<'m>) -> Result {
        if output.storage != Storage::Out {
            return Ok(());
        }
        let stream = decorated.get(D::Stream).filter(|_| self.shader.stage == Stage::Geometry).unwrap_or(0);
        require!(stream < limits::VERTEX_STREAMS, "there is no Stream {stream}");
        output.layout.stream = stream;
        let Some(buffer) = decorated.get(D::XfbBuffer).filter(|_| self.shader.layout.captures) else { return Ok(()) };
        require!(buffer < limits::FEEDBACK_BUFFERS, "there is no XfbBuffer {buffer}");
        (output.layout.feedback_buffer, output.layout.feedback_offset) = (buffer, decorated.own.get(D::Offset));
        let Some(offset) = output.layout.feedback_offset else { return Ok(()) };
        require!(
            u64::from(offset).is_multiple_of(feedback_extent(&output.ty).alignment),
            "the Offset {offset} is not aligned"
        );
        if let Some(stride) = decorated.get(D::XfbStride) {
            let known = self.shader.layout.feedback_strides[buffer as usize];
            require!(known.is_none_or(|known| known.value == stride), "XfbBuffer {buffer} has two values of XfbStride");
            self.shader.layout.feedback_strides[buffer as usize] = self.declared(stride);
        }
        Ok(())
    }

    fn varying_block(&mut self, variable: &Variable<'m>, storage: Storage, definition: &Struct) -> Result<Pointer> {
        let (ty, stage) = (&variable.data.ty, self.shader.stage);
        let is_builtin = self.members(variable, definition).any(|member| member.has(D::BuiltIn));
        let patch =
            !is_builtin && self.members(variable, definition).chain([variable.decorations]).any(|it| it.has(D::Patch));
        let vertices = self.vertices(storage, patch);
        let each = if vertices.is_some() { per_vertex(ty)? } else { ty };
        let location = variable.decorations.get(D::Location);
        let block = if is_builtin {
            require!(!each.is_array(), "a block of built-ins cannot be an array");
            vertices.map(|vertices| self.vertex_block(storage, vertices))
        } else {
            let is_between_stages =
                !matches!((stage, storage), (Stage::Vertex, Storage::In) | (Stage::Fragment, Storage::Out));
            require!(is_between_stages, "a {stage} shader's {} cannot be a block", direction(storage));
            let first = location.or_else(|| self.members(variable, definition).next()?.get(D::Location));
            let first = first.ok_or_else(|| format!("an {} block needs a Location", direction(storage)))?;
            check_location(location)?;
            let invented = format_smolstr!("{}_block_{first}", direction(storage));
            let name = self.resource_name(variable.data.innermost, variable, storage, invented);
            Some(Block {
                instance: self.instance_name(variable, &name),
                name,
                dimensions: vertices.map(Some).into_iter().chain(each.dimensions()).collect(),
                patch,
                layout: Layout { location, ..Layout::default() },
                ..self.vertex_block(storage, 0)
            })
        };
        let mut members = Vec::new();
        for (field, own) in definition.fields.iter().zip(self.members(variable, definition)) {
            let decorated = Decorated { own, block: Some(variable.decorations) };
            let global = if is_builtin {
                // Compilers declare members that a stage never uses, so those are faults only where they are used.
                let row = own.get(D::BuiltIn).and_then(|number| self.builtin_row(number, storage));
                let row = row.filter(|row| row.group.is_some() || block.is_none());
                row.map(|row| self.builtin_varying(row, &field.ty, storage, decorated)).transpose()?
            } else {
                require!(decorated.has(D::Patch) == patch, "all the members of a block must be Patch, or none");
                Some(self.own_varying(field.name.clone(), &field.ty, storage, decorated)?)
            };
            members.push(
                global.map(|it| if block.is_some() { self.add_member(it) } else { self.shader.globals.push(it) }),
            );
        }
        if let Some(block) = block.filter(|_| members.iter().any(Option::is_some)) {
            self.add_block(block, &members);
        }
        let blocks = Blocks { dimensions: ty.dimensions().count(), members, is_struct: true };
        Ok(Pointer::new(Target::Blocks(Rc::new(blocks)), storage))
    }

    /// `gl_in` or `gl_out`, with no members yet.
    fn vertex_block(&self, storage: Storage, vertices: u32) -> Block {
        Block {
            name: "gl_PerVertex".into(),
            instance: Some(if storage == Storage::In { "gl_in" } else { "gl_out" }.into()),
            span: self.span(),
            storage,
            dimensions: SmallVec::from_slice(&[Some(vertices)]),
            indexed_len: 0,
            members: Vec::new(),
            packing: Packing::default(),
            patch: false,
            layout: Layout::default(),
            declared: true,
        }
    }

    /// Of the block that is added next.
    fn add_member(&mut self, member: Global) -> GlobalId {
        self.shader.globals.push(Global { block: Some(BlockId::from_index(self.shader.blocks.len())), ..member })
    }

    fn add_block(&mut self, block: Block, members: &[Option<GlobalId>]) {
        self.shader.blocks.push(Block { members: members.iter().flatten().copied().collect(), ..block });
    }
}

fn per_vertex(ty: &Type) -> Result<&Type> {
    ty.as_array()
        .map(|array| &array.element)
        .ok_or_else(|| "it must be an array, with an element for each vertex".into())
}

/// The linker holds each stage to its own limit.
fn check_location(location: Option<u32>) -> Result {
    require!(location < Some(limits::VARYING_COMPONENTS), "there is no Location {}", location.unwrap_or(0));
    Ok(())
}
