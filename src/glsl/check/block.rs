//! Interface blocks (GLSL 4.60 §4.3.9, §4.4.5), and the redeclared `gl_PerVertex` and `gl_PerFragment` (§7.1).

use super::Checker;
use super::interface::Side;
use super::layout::Ids;
use super::qualifier::Written;
use super::scope::Meaning;
use super::types::Owner;
use crate::glsl::builtins::Group;
use crate::glsl::diagnostic::Diagnostic;
use crate::glsl::feature::Feature;
use crate::glsl::keyword::Words;
use crate::glsl::layout::{BlockCursor, feedback_extent};
use crate::glsl::parse::syntax::{self, Name};
use crate::glsl::tree::{Block, BlockId, Global, Layout, Packing, Qualifiers, Storage};
use crate::glsl::types::{Contents, Type};
use crate::glsl::{Stage, limits};

/// What the members of one block have in common.
struct Head {
    id: BlockId,
    written: Written,
    group: Option<Group>,
    has_instance: bool,
}

impl Checker<'_> {
    pub(super) fn block(&mut self, syntax: &syntax::Block) {
        let written = self.written(syntax.qualifiers);
        let (storage, span) = (self.storage(&written), syntax.name.span);
        if !self.block_is_allowed(&written, storage, syntax.name) {
            // Its names are still known, so that their uses give no further errors.
            let members =
                self.unit.members[syntax.members].iter().flat_map(|member| &self.unit.declarators[member.declarators]);
            members
                .map(|member| member.name)
                .chain(syntax.instance)
                .for_each(|name| self.scopes.bind(name, Meaning::Unknown));
            return;
        }
        let patch = written.has(Words::PATCH);
        let shape = self.with_sizes(Type::BOOL, syntax.sizes, span);
        let mut block = Block {
            name: self.text(syntax.name).into(),
            instance: syntax.instance.map(|instance| self.text(instance).into()),
            span,
            storage,
            dimensions: shape.dimensions().collect(),
            indexed_len: 0,
            members: Vec::with_capacity(syntax.members.len()),
            packing: Packing::default(),
            patch,
            layout: Layout::default(),
            declared: true,
        };
        self.size_instance(&mut block);
        self.block_layout(&written, &mut block, shape.elements());
        let group = self.redeclared_group(syntax, &block);
        let id = self.shader.blocks.push(block);
        self.declare_block_name(syntax.name, storage, id, group);
        let head = Head { id, written, group, has_instance: syntax.instance.is_some() };
        for member in &self.unit.members[syntax.members] {
            self.members_of(&head, member);
        }
        match storage {
            Storage::Uniform | Storage::Buffer => self.check_offsets(id),
            _ => self.finish_interface_block(id),
        }
        match syntax.instance {
            Some(instance) if group.is_some() => self.scopes.bind_global(instance, Meaning::Instance(id)),
            Some(instance) => {
                self.declare(instance, if shape.is_error() { Meaning::Unknown } else { Meaning::Instance(id) })
            }
            None => self.builtins.group_is_closed |= group.is_some(),
        }
    }

    fn block_is_allowed(&mut self, written: &Written, storage: Storage, name: Name) -> bool {
        let side = Side(self.stage(), storage);
        let laid_out = Ids::PACKING | Ids::MATRIX | Ids::BINDING | Ids::ALIGN;
        let (feature, words, ids, what) = match storage {
            _ if !self.scopes.is_global() => {
                return self.refuse_block(name, "a block can only be declared at global scope");
            }
            Storage::Uniform => (Feature::UniformBlocks, Words::UNIFORM, laid_out, "a uniform block"),
            Storage::Buffer => (Feature::StorageBlocks, Words::BUFFER | Words::MEMORY, laid_out, "a storage block"),
            Storage::In | Storage::Out if side.is_outer() || side.0 == Stage::Compute => {
                return self.refuse_block(name, &format!("{side} cannot be a block"));
            }
            Storage::In | Storage::Out => {
                let words = side.words() & (Words::DIRECTION | Words::PATCH);
                (Feature::IoBlocks, words, side.ids() - Ids::COMPONENT, "an input or output block")
            }
            _ => return self.refuse_block(name, "a block must be `in`, `out`, `uniform` or `buffer`"),
        };
        self.require(feature, name.span, what) && self.allow(written, words, ids, &what)
    }

    fn refuse_block(&mut self, name: Name, message: &str) -> bool {
        self.error(name.span, message);
        false
    }

    fn size_instance(&mut self, block: &mut Block) {
        let (span, side) = (block.span, Side(self.stage(), block.storage));
        let is_per_vertex = self.is_per_vertex(block.storage, block.patch);
        if block.instance.is_some() && matches!(block.storage, Storage::Uniform) {
            self.require(Feature::Glsl150, span, "a block's instance name");
        }
        match block.dimensions.first_mut() {
            Some(len) if is_per_vertex => *len = self.vertex_count(block.storage, *len, span),
            None if is_per_vertex => {
                self.error(span, format!("{side} block must be an array, with one element for each vertex"))
            }
            Some(None) if self.language.is_es() || matches!(block.storage, Storage::Uniform | Storage::Buffer) => {
                self.error(span, "this array of blocks needs a size")
            }
            _ => {}
        }
        if block.dimensions.iter().skip(1).any(Option::is_none) {
            self.error(span, "only the outermost dimension of an array can have no size");
        } else if self.language.is_es() && block.dimensions.len() > 1 + usize::from(is_per_vertex) {
            self.error(span, "GLSL ES has no arrays of arrays of blocks");
        }
    }

    fn block_layout(&mut self, written: &Written, block: &mut Block, elements: u64) {
        let (defaults, bindings) = match block.storage {
            Storage::Uniform => (self.defaults.uniform, limits::UNIFORM_BUFFER_BINDINGS),
            Storage::Buffer => (self.defaults.buffer, limits::STORAGE_BUFFER_BINDINGS),
            storage => {
                self.interface_layout(written, Side(self.stage(), storage), &Type::FLOAT, false, &mut block.layout);
                if storage == Storage::Out {
                    self.output_layout(written, &Type::FLOAT, None, &mut block.layout);
                }
                return;
            }
        };
        block.packing = self.packing(written, block.storage).unwrap_or(defaults.packing);
        block.layout.row_major = written.layout.row_major().unwrap_or(defaults.row_major);
        block.layout.binding = self.binding(written, elements, bindings);
        block.layout.align = self.alignment(written, block.packing);
    }

    pub(super) fn packing(&mut self, written: &Written, storage: Storage) -> Option<Packing> {
        let packing = written.layout.packing();
        if packing == Some(Packing::Std430) && storage == Storage::Uniform {
            self.error(written.layout.span(Ids::PACKING), "`std430` is for storage blocks only");
        }
        packing
    }

    fn alignment(&mut self, written: &Written, packing: Packing) -> Option<u32> {
        let layout = &written.layout;
        if layout.has(Ids::ALIGN | Ids::OFFSET) && !matches!(packing, Packing::Std140 | Packing::Std430) {
            self.error(layout.span(Ids::ALIGN | Ids::OFFSET), "`offset` and `align` need a `std140` or `std430` block");
        }
        let align = layout.number(Ids::ALIGN)?;
        if !align.is_power_of_two() {
            self.error(layout.span(Ids::ALIGN), format!("`align` must be a power of two, not {align}"));
        }
        Some(align).filter(|align| align.is_power_of_two())
    }

    /// Which built-in block this declares again, if it does so properly.
    fn redeclared_group(&mut self, syntax: &syntax::Block, block: &Block) -> Option<Group> {
        let (group, instance) = match (block.name.as_str(), self.stage(), block.storage) {
            ("gl_PerVertex", stage, Storage::In) if stage.has_arrayed_inputs() => (Group::PerVertex, Some("gl_in")),
            ("gl_PerVertex", Stage::TessControl, Storage::Out) => (Group::PerVertex, Some("gl_out")),
            ("gl_PerVertex", _, Storage::Out) => (Group::PerVertex, None),
            ("gl_PerFragment", Stage::Fragment, Storage::In) if self.has(Feature::FixedFunction) => {
                (Group::PerFragment, None)
            }
            _ => return None,
        };
        if block.instance.as_deref() != instance || block.dimensions.len() > 1 {
            let wanted = instance.map_or("no instance name".to_owned(), |name| format!("the instance `{name}[]`"));
            self.error(block.span, format!("this `{}` must have {wanted}", block.name));
            return Some(group);
        }
        let earlier = match syntax.instance {
            Some(instance) => self.scopes.find(instance.symbol).map(|binding| binding.span),
            None => self
                .builtins
                .declared
                .iter()
                .find(|known| known.0.group.is_some())
                .map(|known| self.shader.globals[known.1].span),
        };
        if let Some(earlier) = earlier {
            self.conflict(
                block.span,
                format!("`{}` must be redeclared before any other mention of its members", block.name),
                earlier,
            );
        }
        Some(group)
    }

    fn declare_block_name(&mut self, name: Name, storage: Storage, id: BlockId, group: Option<Group>) {
        if let Some(earlier) = self.tables.block_names.insert((storage, name.symbol), id) {
            self.conflict(
                name.span,
                format!("the block `{}` is already declared", self.text(name)),
                self.shader.blocks[earlier].span,
            );
        } else if group.is_none()
            && !self.scopes.find(name.symbol).is_some_and(|binding| matches!(binding.meaning, Meaning::BlockName))
        {
            self.declare(name, Meaning::BlockName);
        }
    }

    fn members_of(&mut self, head: &Head, declaration: &syntax::Declaration) {
        let written = self.written(declaration.qualifiers);
        let storage = self.shader.blocks[head.id].storage;
        let side = Side(self.stage(), storage);
        let laid_out = Ids::MATRIX | Ids::OFFSET | Ids::ALIGN;
        let (words, ids) = match storage {
            Storage::Uniform => (Words::UNIFORM | Words::PRECISION | Words::PRECISE, laid_out),
            Storage::Buffer => (Words::BUFFER | Words::MEMORY | Words::PRECISION | Words::PRECISE, laid_out),
            _ => (side.words(), side.ids()),
        };
        self.allow(&written, words, ids, &"a member of this block");
        let base = self.member_type_spec(&declaration.ty, "a block");
        for declarator in &self.unit.declarators[declaration.declarators] {
            let name = declarator.name;
            let ty = self.with_sizes(base.clone(), declarator.sizes, name.span);
            let mut member =
                Global::new(self.text(name).into(), self.member_type(ty, name, storage), name.span, storage);
            member.block = Some(head.id);
            member.qualifiers = Qualifiers {
                patch: written.has(Words::PATCH) || head.written.has(Words::PATCH),
                memory: written.memory() | head.written.memory(),
                precision: self.precision(&written, &member.ty, name.span),
                ..written.qualifiers()
            };
            self.member_layout(&written, &mut member, head.id);
            self.add_member(head, name, member);
        }
    }

    fn member_type(&mut self, ty: Type, name: Name, storage: Storage) -> Type {
        if ty.contains(Contents::OPAQUE) {
            self.error(name.span, format!("a block cannot hold an opaque `{ty}`"));
            return Type::Error;
        }
        let may_be_unsized = storage == Storage::Buffer || !self.language.is_es() || self.text(name).starts_with("gl_");
        match ty.as_array() {
            Some(array) if may_be_unsized && !array.element.contains(Contents::UNSIZED) => ty,
            _ => self.complete(ty, name.span, "this member"),
        }
    }

    fn member_layout(&mut self, written: &Written, member: &mut Global, block: BlockId) {
        let Block { layout: inherited, packing, .. } = self.shader.blocks[block];
        if matches!(member.storage, Storage::Uniform | Storage::Buffer) {
            if written.layout.has(Ids::OFFSET) {
                self.require(Feature::EnhancedLayouts, written.layout.span(Ids::OFFSET), "a member's `offset`");
            }
            member.layout.row_major = written.layout.row_major().unwrap_or(inherited.row_major);
            member.layout.offset = written.layout.number(Ids::OFFSET);
            member.layout.align = self.alignment(written, packing).or(inherited.align);
            return;
        }
        let (side, ty) = (Side(self.stage(), member.storage), member.ty.clone());
        if written.layout.has(Ids::LOCATION) && !self.language.is_es() {
            self.require(Feature::EnhancedLayouts, written.layout.span(Ids::LOCATION), "a member's `location`");
        }
        self.check_interface_type(side, &ty, member, false);
        self.interface_layout(written, side, &ty, inherited.location.is_some(), &mut member.layout);
        if member.storage == Storage::Out {
            self.output_layout(written, &ty, Some(&inherited), &mut member.layout);
        }
    }

    fn add_member(&mut self, head: &Head, name: Name, mut member: Global) {
        let members = &self.shader.blocks[head.id].members;
        if let Some(&first) = self.tables.members.get(&(Owner::Block(head.id), name.symbol)) {
            return self.duplicate_member(name, self.shader.globals[members[first as usize]].span);
        }
        self.tables.members.insert((Owner::Block(head.id), name.symbol), members.len() as u32);
        let row = head.group.and_then(|group| self.redeclarable_member(group, &member));
        match row {
            Some(row) => {
                self.check_builtin_type(row, &member.ty, name.span);
                (member.builtin, member.redeclared) = (row.builtin, true);
            }
            None if head.group.is_some() => {
                self.error(name.span, format!("the built-in block has no member `{}`", member.name))
            }
            None if head.has_instance => self.check_name(name),
            None => {}
        }
        let id = self.add_global(member);
        self.shader.blocks[head.id].members.push(id);
        if !head.has_instance && head.group.is_some() {
            self.builtins.declared.extend(row.map(|row| (row, id)));
            self.scopes.bind_global(name, Meaning::Global(id));
        } else if !head.has_instance {
            self.declare(name, Meaning::Global(id));
        }
    }

    fn check_offsets(&mut self, id: BlockId) {
        let block = &self.shader.blocks[id];
        let mut cursor = BlockCursor::new(block.packing);
        let has_offsets = block.members.iter().any(|&member| self.shader.globals[member].layout.offset.is_some());
        let mut problems = Vec::new();
        for (position, member) in block.members.iter().map(|&member| &self.shader.globals[member]).enumerate() {
            if block.storage == Storage::Buffer
                && member.ty.is_unsized_array()
                && position + 1 < block.members.len()
                && self.language.is_es()
            {
                problems
                    .push((member.span, Diagnostic::error("only the last member of a storage block can have no size")));
            }
            if !has_offsets {
                continue;
            }
            let end = cursor.end();
            let (_, extent) = cursor.place(&member.ty, &member.layout);
            let message = match member.layout.offset.map(u64::from) {
                Some(offset) if offset < end => {
                    format!("the offset {offset} is before the end of the previous member, {end}")
                }
                Some(offset) if !offset.is_multiple_of(extent.alignment) => {
                    format!(
                        "the offset {offset} is not a multiple of {}, the alignment of {}",
                        extent.alignment,
                        member.ty.with_article()
                    )
                }
                _ => continue,
            };
            problems.push((member.span, Diagnostic::error(message)));
        }
        problems.into_iter().for_each(|(span, problem)| self.report(span, problem));
    }

    fn finish_interface_block(&mut self, id: BlockId) {
        let Block { span, layout, storage, patch, ref members, ref dimensions, .. } = self.shader.blocks[id];
        let (members, is_array) = (members.clone(), dimensions.len() > usize::from(self.is_per_vertex(storage, patch)));
        let located = members.iter().filter(|&&member| self.shader.globals[member].layout.location.is_some()).count();
        if is_array && located != 0 {
            self.error(span, "the members of an array of blocks cannot have a `location`");
        } else if layout.location.is_none() && located != 0 && located != members.len() {
            self.error(span, "a block with no `location` needs one on all of its members or on none");
        }
        // A block's `xfb_offset` captures every member, each after the one before (GLSL 4.60 §4.4.2).
        let Some(start) = layout.feedback_offset else { return };
        let mut next = u64::from(start);
        for member in members {
            let member = &mut self.shader.globals[member];
            let extent = feedback_extent(&member.ty);
            let offset = member.layout.feedback_offset.map_or(next.next_multiple_of(extent.alignment), u64::from);
            member.layout.feedback_offset = Some(offset.min(i32::MAX as u64) as u32);
            next = offset + extent.size;
            if member.ty.is_unsized_array() {
                return self.error(span, "a block with an array of no size cannot have an `xfb_offset`");
            } else if !u64::from(start).is_multiple_of(extent.alignment) {
                return self
                    .error(span, format!("`xfb_offset` must be a multiple of 8 in a block with doubles, not {start}"));
            }
        }
    }
}
