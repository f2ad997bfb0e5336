//! Built-in variables: declaring one when it is first named, and the ways that a shader may declare one again.

use smallvec::{SmallVec, smallvec};

use super::Checker;
use super::layout::{Ids, Setting};
use super::qualifier::Written;
use super::scope::Meaning;
use crate::glsl::builtins::{self, BuiltinVariable as B, CONSTANTS, Constant, Group, Variable};
use crate::glsl::diagnostic::Diagnostic;
use crate::glsl::feature::Feature;
use crate::glsl::keyword::Words;
use crate::glsl::parse::syntax::Name;
use crate::glsl::source::Span;
use crate::glsl::tree::*;
use crate::glsl::types::{Scalar, Type};
use crate::glsl::{Stage, limits};

#[derive(Default)]
pub struct Builtins {
    /// Those that the shader has named, outside `gl_in` and `gl_out`.
    pub declared: SmallVec<[(&'static Variable, GlobalId); 8]>,
    /// Whether the group has been redeclared with no instance name, which hides its other members.
    pub group_is_closed: bool,
}

impl Checker<'_> {
    fn has_variable(&self, variable: &Variable) -> bool {
        variable.stages.contains(self.stage()) && self.has(variable.feature)
    }

    fn group_members(&self, group: Group) -> impl Iterator<Item = &'static Variable> + use<> {
        let language = self.language;
        let is_member = move |row: &&Variable| {
            row.group == Some(group) && row.stages.contains(language.stage) && language.has(row.feature)
        };
        builtins::variables().filter(is_member)
    }

    /// The row of a member in a redeclared block. The extensions that give a vertex or evaluation shader `gl_Layer` and
    /// `gl_ViewportIndex` let them be listed there too.
    pub(super) fn redeclarable_member(&self, group: Group, member: &Global) -> Option<&'static Variable> {
        let is_routing = |row: &Variable| {
            matches!(row.feature, Feature::VertexLayer | Feature::VertexViewport) && member.storage == Storage::Out
        };
        builtins::variables().find(|row| {
            row.name == member.name && self.has_variable(row) && (row.group == Some(group) || is_routing(row))
        })
    }

    /// Binds a name that starts with `gl_`, if any version or stage has it.
    #[inline(never)]
    pub(super) fn declare_builtin(&mut self, name: Name) {
        let (text, stage) = (self.text(name), self.stage());
        let meaning = match text {
            "gl_in" if stage.has_arrayed_inputs() => Some(self.vertex_array(Storage::In, name.span)),
            "gl_out" if stage == Stage::TessControl => Some(self.vertex_array(Storage::Out, name.span)),
            "gl_WorkGroupSize" if stage == Stage::Compute => Some(self.work_group_size(name.span)),
            _ => (self.builtin_variable(text, name.span))
                .or_else(|| Some(self.builtin_constant(CONSTANTS.iter().find(|row| row.0 == text)?, name.span)))
                .or_else(|| self.sub_group_variable(text, name.span))
                .or_else(|| self.builtin_struct(text)),
        };
        if let Some(meaning) = meaning {
            self.scopes.bind_global(name, meaning);
        }
    }

    fn builtin_variable(&mut self, text: &str, span: Span) -> Option<Meaning> {
        if let Some(&(_, global)) = self.builtins.declared.iter().find(|known| known.0.name == text) {
            return Some(Meaning::Global(global));
        }
        let rows = builtins::variables().filter(|row| row.name == text);
        let row = rows
            .clone()
            .find(|row| self.has_variable(row))
            .or_else(|| rows.clone().max_by_key(|row| row.stages.contains(self.stage())))?;
        if !row.stages.contains(self.stage()) {
            self.error(span, format!("`{text}` is not available in a {} shader", self.stage()));
        } else if !self.has(row.feature) {
            self.require(row.feature, span, &format!("`{text}`"));
        } else if row.group.is_some() && self.stage() == Stage::TessControl {
            let error = Diagnostic::error(format!("`{text}` is a member of `gl_out` in this stage"));
            self.report(span, error.help(format!("write `gl_out[gl_InvocationID].{text}`")));
        } else if row.group.is_some() && self.builtins.group_is_closed {
            self.error(span, format!("`{text}` is not among the members that this shader redeclares"));
        } else {
            // The three names of the bounding box are one variable.
            let is_alias = |known: &Variable| known.builtin == Some(B::BoundingBox) && row.builtin == known.builtin;
            let alias = self.builtins.declared.iter().find(|known| is_alias(known.0)).map(|known| known.1);
            let global = alias.unwrap_or_else(|| self.add_builtin(row, row.storage, span));
            self.builtins.declared.push((row, global));
            return Some(Meaning::Global(global));
        }
        Some(Meaning::Unknown)
    }

    fn sub_group_variable(&mut self, text: &str, span: Span) -> Option<Meaning> {
        let &(_, scalar, op) = builtins::SUB_GROUP_VARIABLES.iter().find(|row| row.0 == text)?;
        Some(match self.require(Feature::Ballot, span, &format!("`{text}`")) {
            true => Meaning::Computed(Type::vector(scalar, 1), builtins::BuiltinFunction::SubGroup(op)),
            false => Meaning::Unknown,
        })
    }

    fn builtin_struct(&self, name: &str) -> Option<Meaning> {
        let is_available = builtins::variables().any(|row| row.element == name && self.has_variable(row));
        builtins::uniform_struct(name).filter(|_| is_available).map(Meaning::Type)
    }

    pub(super) fn mention_builtin(&mut self, name: &str, span: Span) -> ExprId {
        match self.builtin_variable(name, span) {
            Some(Meaning::Global(global)) => self.mention(global, ExprKind::Global(global), span, false),
            _ => self.failed(span),
        }
    }

    fn add_builtin(&mut self, row: &Variable, storage: Storage, span: Span) -> GlobalId {
        let mut global = Global::new(row.name.into(), row.ty(), span, storage);
        global.builtin = row.builtin;
        global.qualifiers.patch = matches!(row.builtin, Some(B::TessLevelOuter | B::TessLevelInner | B::BoundingBox));
        self.add_global(global)
    }

    fn builtin_constant(&mut self, &(name, values, feature): &Constant, span: Span) -> Meaning {
        if !self.has(feature) {
            self.require(feature, span, &format!("`{name}`"));
            return Meaning::Unknown;
        }
        Meaning::Constant(
            Type::vector(Scalar::Int, values.len() as u8),
            self.shader.values.extend(values.iter().copied().map(Value::Int)),
        )
    }

    fn work_group_size(&mut self, span: Span) -> Meaning {
        let Some(size) = self.shader.layout.local_size else {
            self.error(span, "`gl_WorkGroupSize` is used before the local size is declared");
            return Meaning::Unknown;
        };
        Meaning::Constant(Type::vector(Scalar::Uint, 3), self.shader.values.extend(size.value.map(Value::Uint)))
    }

    /// `gl_in` or `gl_out`, as it is when the shader does not redeclare it.
    fn vertex_array(&mut self, storage: Storage, span: Span) -> Meaning {
        let dimensions = smallvec![self.vertex_count(storage, None, span)];
        let id = self.shader.blocks.push(Block {
            name: "gl_PerVertex".into(),
            instance: Some(if storage == Storage::In { "gl_in" } else { "gl_out" }.into()),
            span,
            storage,
            dimensions,
            indexed_len: 0,
            members: Vec::new(),
            packing: Packing::default(),
            patch: false,
            layout: Layout::default(),
            declared: false,
        });
        for row in self.group_members(Group::PerVertex) {
            let member = self.add_builtin(row, storage, span);
            self.shader.globals[member].block = Some(id);
            self.shader.blocks[id].members.push(member);
        }
        Meaning::Instance(id)
    }

    pub(super) fn builtin_size_limit(&self, global: GlobalId) -> Option<u32> {
        let builtin = self.shader.globals[global].builtin?;
        builtins::variables().find(|row| row.builtin == Some(builtin))?.len
    }

    /// Whether `ty` is the built-in's type, with a size that it can have if it is implicitly sized.
    pub(super) fn check_builtin_type(&mut self, row: &Variable, ty: &Type, span: Span) -> bool {
        let own = row.ty();
        match (own.as_array(), ty.as_array()) {
            _ if own == *ty || ty.is_error() => return true,
            (Some(own), Some(new)) if own.element == new.element && (own.len.is_none() || new.len.is_none()) => {
                if new.len <= row.len {
                    return true;
                }
                self.error(span, format!("`{}` cannot be larger than the limit of {}", row.name, row.len.unwrap_or(0)));
            }
            _ => self.error(span, format!("`{}` has the type `{own}`, not `{ty}`", row.name)),
        }
        false
    }

    /// A declaration outside any block whose name is that of the built-in `id`.
    pub(super) fn redeclare_builtin(&mut self, id: GlobalId, name: Name, written: &Written, ty: Type) {
        let (text, span, storage) = (self.text(name), name.span, self.storage(written));
        let Some(&(row, _)) = self.builtins.declared.iter().find(|known| known.1 == id) else { return };
        let (feature, words, ids) = match row.builtin {
            Some(B::FragCoord) => (Feature::FragCoordLayout, Words::empty(), Ids::UPPER_LEFT | Ids::INTEGER_CENTER),
            Some(B::FragDepth) => (Feature::DepthLayout, Words::empty(), Ids::DEPTH),
            Some(B::TexCoord | B::ClipDistance | B::CullDistance) => {
                (Feature::Always, Words::INTERPOLATION | Words::CENTROID, Ids::XFB)
            }
            Some(
                B::FrontColor
                | B::BackColor
                | B::FrontSecondaryColor
                | B::BackSecondaryColor
                | B::Color
                | B::SecondaryColor,
            ) => (Feature::Desktop130, Words::INTERPOLATION | Words::CENTROID, Ids::empty()),
            Some(B::Position | B::PointSize) if self.language.is_es() => {
                (Feature::VaryingLocation, Words::empty(), Ids::empty())
            }
            Some(B::SampleMask) => (Feature::Always, Words::empty(), Ids::empty()),
            Some(B::LastFragData) => {
                self.check_coherence(written, span);
                (Feature::Always, Words::empty(), Ids::NONCOHERENT)
            }
            _ => return self.error(span, format!("`{text}` cannot be declared again")),
        };
        let what = format!("a redeclaration of `{text}`");
        let words = words | Words::STORAGE | Words::PRECISION | Words::INVARIANT | Words::PRECISE;
        if !self.require(feature, span, &what)
            || !self.allow(written, words, ids, &what)
            || !self.check_builtin_type(row, &ty, span)
        {
            return;
        }
        let old = self.shader.globals[id].clone();
        // `gl_LastFragData` is declared with no storage qualifier.
        if storage != if row.builtin == Some(B::LastFragData) { Storage::Private } else { row.storage } {
            return self.error(span, format!("`{text}` cannot change its storage"));
        } else if old.block.is_some() {
            return self.error(span, format!("`{text}` is already redeclared in a block"));
        } else if !old.redeclared && !ty.is_array() && self.is_used(id) {
            return self.error(span, format!("`{text}` must be redeclared before it is used"));
        }
        if ty.is_array() && row.ty().is_unsized_array() && (old.ty.is_unsized_array() || old.ty != ty) {
            self.resize_global(id, name, ty);
        }
        match (row.builtin, written.layout.get(Ids::DEPTH).map(|depth| depth.value)) {
            (Some(B::FragCoord), _) => {
                let [origin_upper_left, pixel_center_integer] =
                    [Ids::UPPER_LEFT, Ids::INTEGER_CENTER].map(|id| written.layout.has(id));
                let value = FragCoordLayout { origin_upper_left, pixel_center_integer };
                self.settle(|layout| &mut layout.frag_coord, Declared { value, span }, "the layout of `gl_FragCoord`");
            }
            (_, Some(Setting::Depth(value))) => {
                self.settle(|layout| &mut layout.frag_depth, Declared { value, span }, "the layout of `gl_FragDepth`")
            }
            _ => {}
        }
        let mut layout = old.layout;
        if storage == Storage::Out && written.layout.has(Ids::XFB) {
            self.output_layout(written, &self.shader.globals[id].ty.clone(), None, &mut layout);
        }
        let global = &mut self.shader.globals[id];
        let invariant = old.qualifiers.invariant || written.has(Words::INVARIANT);
        (global.qualifiers, global.layout, global.redeclared, global.span) =
            (Qualifiers { invariant, ..written.qualifiers() }, layout, true, span);
    }

    /// The rules on built-ins that need the whole shader.
    pub(super) fn check_builtin_use(&mut self) {
        self.check_last_frag_data();
        let outputs =
            self.shader.globals.iter().map(|(_, global)| global).filter(|global| global.storage == Storage::Out);
        if self.stage() == Stage::Fragment {
            let kind = |global: &Global| match global.builtin {
                Some(B::FragColor | B::SecondaryFragColor) => Some(Some(B::FragColor)),
                Some(B::FragData | B::SecondaryFragData) => Some(Some(B::FragData)),
                Some(_) => None,
                None => Some(None),
            };
            let mut colors = outputs.filter(|global| global.usage.written && kind(global).is_some());
            let clash = colors.next().and_then(|first| Some((first, colors.find(|other| kind(other) != kind(first))?)));
            drop(colors);
            if let Some((first, other)) = clash {
                self.conflict(
                    other.span,
                    format!("a shader cannot write both `{}` and `{}`", first.name, other.name),
                    first.span,
                );
            }
        } else {
            let distances = outputs.filter(|global| matches!(global.builtin, Some(B::ClipDistance | B::CullDistance)));
            let len = |global: &Global| global.ty.dimensions().next().flatten().unwrap_or(global.usage.indexed_len);
            let (total, last) =
                distances.fold((0, Span::default()), |(total, _), global| (total + len(global), global.span));
            if total > limits::CLIP_DISTANCES {
                self.error(
                    last,
                    format!("clip and cull distances together pass the limit of {}", limits::CLIP_DISTANCES),
                );
            }
        }
    }
}
