//! `layout(...) in;` and its kin: defaults for later declarations, and the layout of the stage (GLSL 4.60 §4.4).

use super::Checker;
use super::layout::{Ids, Setting, WrittenLayout};
use super::qualifier::Written;
use crate::glsl::arena::{Id, List};
use crate::glsl::diagnostic::Diagnostic;
use crate::glsl::feature::Feature;
use crate::glsl::keyword::Words;
use crate::glsl::parse::syntax::Qualifier;
use crate::glsl::source::Span;
use crate::glsl::tree::{Declared, Layout, Packing, Primitive, StageLayout, Storage};
use crate::glsl::types::Type;
use crate::glsl::{Stage, limits};

#[derive(Clone, Copy, Default)]
pub struct BlockDefaults {
    pub packing: Packing,
    pub row_major: bool,
}

#[derive(Default)]
pub struct Defaults {
    pub uniform: BlockDefaults,
    pub buffer: BlockDefaults,
    pub stream: u32,
    pub feedback_buffer: u32,
    /// By binding, where the next atomic counter goes.
    pub counter_offsets: [u32; limits::ATOMIC_COUNTER_BINDINGS as usize],
    /// The size of a geometry shader's inputs or a control shader's outputs, once anything has given it.
    vertex_count: Option<Declared<u32>>,
}

impl Checker<'_> {
    pub(super) fn stage_defaults(&mut self, qualifiers: List<Qualifier>) {
        let written = self.written(qualifiers);
        let (storage, span) = (self.storage(&written), self.unit.qualifiers[qualifiers][0].span);
        let ids = match (self.stage(), storage) {
            _ if !self.scopes.is_global() => {
                return self.error(span, "a default layout can only be declared at global scope");
            }
            // Shaders written for ARB_shader_atomic_counters have this form, which other drivers ignore.
            (_, Storage::Uniform) if written.layout.has(Ids::OFFSET) && self.has(Feature::AtomicCounters) => {
                self.allow(&written, Words::UNIFORM, Ids::BINDING | Ids::OFFSET, &"a default offset");
                let warning = Diagnostic::warning("this has no effect")
                    .help("write `uniform atomic_uint;` to set the next counter's offset");
                return self.report(span, warning);
            }
            (_, Storage::Uniform | Storage::Buffer) => Ids::PACKING | Ids::MATRIX,
            (Stage::TessEvaluation, Storage::In) => Ids::PRIMITIVE | Ids::SPACING | Ids::WINDING | Ids::POINT_MODE,
            (Stage::Geometry, Storage::In) => Ids::PRIMITIVE | Ids::INVOCATIONS,
            (Stage::Fragment, Storage::In) => Ids::EARLY_TESTS | Ids::POST_DEPTH_COVERAGE,
            (Stage::Fragment, Storage::Out) => Ids::BLEND_SUPPORT,
            (Stage::Compute, Storage::In) => Ids::LOCAL_SIZE,
            (Stage::Vertex | Stage::TessEvaluation, Storage::Out) => Ids::XFB_BUFFER | Ids::XFB_STRIDE,
            (Stage::TessControl, Storage::Out) => Ids::XFB_BUFFER | Ids::XFB_STRIDE | Ids::VERTICES,
            (Stage::Geometry, Storage::Out) => {
                Ids::XFB_BUFFER | Ids::XFB_STRIDE | Ids::PRIMITIVE | Ids::MAX_VERTICES | Ids::STREAM
            }
            (_, Storage::In | Storage::Out) => Ids::empty(),
            _ => return self.error(span, "expected a type after these qualifiers"),
        };
        let (word, stage) = (written.words & Words::STORAGE, self.stage());
        let what = std::fmt::from_fn(|f| write!(f, "`{}` alone in a {stage} shader", word.spelling()));
        if !written.has(Words::LAYOUT) {
            self.error(span, "expected a type or a layout with this qualifier");
        } else if self.allow(&written, Words::IN | Words::OUT | Words::UNIFORM | Words::BUFFER, ids, &what) {
            match storage {
                Storage::In => self.input_defaults(&written.layout),
                Storage::Out => self.output_defaults(&written),
                _ => {
                    let packing = self.packing(&written, storage);
                    let old = if storage == Storage::Uniform {
                        &mut self.defaults.uniform
                    } else {
                        &mut self.defaults.buffer
                    };
                    *old = BlockDefaults {
                        packing: packing.unwrap_or(old.packing),
                        row_major: written.layout.row_major().unwrap_or(old.row_major),
                    };
                }
            }
        }
    }

    /// Records a fact about the stage, which can be repeated but not changed.
    pub(super) fn settle<T: PartialEq + Copy>(
        &mut self,
        slot: impl FnOnce(&mut StageLayout) -> &mut Option<Declared<T>>,
        new: Declared<T>,
        what: &str,
    ) {
        let old = *slot(&mut self.shader.layout).get_or_insert(new);
        if old.value != new.value {
            self.conflict(new.span, format!("{what} differs from its earlier declaration"), old.span);
        }
    }

    /// The value of `id`, if it is written and in range.
    fn count(&mut self, layout: &WrittenLayout, id: Ids, least: u32, most: u32) -> Option<Declared<u32>> {
        let (value, span) = (self.bounded(layout, id, 1, most + 1)?, layout.span(id));
        if value < least {
            self.error(span, format!("this must be at least {least}"));
        }
        Some(Declared { value, span }).filter(|_| value >= least)
    }

    fn primitive(
        &mut self,
        layout: &WrittenLayout,
        is_allowed: impl Fn(Primitive) -> bool,
    ) -> Option<Declared<Primitive>> {
        let Declared { value: Setting::Primitive(value), span } = layout.get(Ids::PRIMITIVE)? else { return None };
        if !is_allowed(value) {
            self.error(span, format!("this side of a {} shader cannot have this primitive", self.stage()));
            return None;
        }
        Some(Declared { value, span })
    }

    fn input_defaults(&mut self, layout: &WrittenLayout) {
        let is_geometry = self.stage() == Stage::Geometry;
        let is_allowed = |primitive: Primitive| match primitive {
            _ if is_geometry => primitive.input_vertices().is_some(),
            _ => matches!(primitive, Primitive::Triangles | Primitive::Quads | Primitive::Isolines),
        };
        if let Some(primitive) = self.primitive(layout, is_allowed) {
            let is_first = self.shader.layout.input_primitive.is_none();
            self.settle(|stage| &mut stage.input_primitive, primitive, "the input primitive");
            if let Some(value) = primitive.value.input_vertices().filter(|_| is_geometry && is_first) {
                self.size_vertex_arrays(Storage::In, Declared { value, span: primitive.span });
            }
        }
        if let Some(invocations) = self.count(layout, Ids::INVOCATIONS, 1, limits::GEOMETRY_INVOCATIONS) {
            self.settle(|stage| &mut stage.invocations, invocations, "`invocations`");
        }
        if let Some(Declared { value: Setting::Spacing(value), span }) = layout.get(Ids::SPACING) {
            self.settle(|stage| &mut stage.spacing, Declared { value, span }, "the spacing");
        }
        if let Some(Declared { value: Setting::Winding(value), span }) = layout.get(Ids::WINDING) {
            self.settle(|stage| &mut stage.winding, Declared { value, span }, "the vertex order");
        }
        self.shader.layout.point_mode |= layout.has(Ids::POINT_MODE);
        self.shader.layout.early_fragment_tests |= layout.has(Ids::EARLY_TESTS | Ids::POST_DEPTH_COVERAGE);
        self.shader.layout.post_depth_coverage |= layout.has(Ids::POST_DEPTH_COVERAGE);
        if layout.has(Ids::LOCAL_SIZE) {
            self.local_size(layout);
        }
    }

    fn local_size(&mut self, layout: &WrittenLayout) {
        let ids = [Ids::LOCAL_SIZE_X, Ids::LOCAL_SIZE_Y, Ids::LOCAL_SIZE_Z];
        let value = [0, 1, 2]
            .map(|axis| self.count(layout, ids[axis], 1, limits::WORK_GROUP_SIZE[axis]).map_or(1, |size| size.value));
        let (span, invocations) = (layout.span(Ids::LOCAL_SIZE), value.iter().product::<u32>());
        if invocations > limits::WORK_GROUP_INVOCATIONS {
            self.error(
                span,
                format!(
                    "a work group of {invocations} is past the limit of {} invocations",
                    limits::WORK_GROUP_INVOCATIONS
                ),
            );
        }
        self.settle(|stage| &mut stage.local_size, Declared { value, span }, "the local size");
    }

    fn output_defaults(&mut self, written: &Written) {
        let (layout, mut checked) = (&written.layout, Layout::default());
        self.shader.layout.blend_support = self.shader.layout.blend_support.union(layout.blend_support);
        self.output_layout(written, &Type::FLOAT, None, &mut checked);
        (self.defaults.stream, self.defaults.feedback_buffer) = (checked.stream, checked.feedback_buffer);
        let is_allowed =
            |primitive| matches!(primitive, Primitive::Points | Primitive::LineStrip | Primitive::TriangleStrip);
        if let Some(primitive) = self.primitive(layout, is_allowed) {
            self.settle(|stage| &mut stage.output_primitive, primitive, "the output primitive");
        }
        if let Some(most) = self.count(layout, Ids::MAX_VERTICES, 0, limits::GEOMETRY_OUTPUT_VERTICES) {
            self.settle(|stage| &mut stage.max_vertices, most, "`max_vertices`");
        }
        if let Some(vertices) = self.count(layout, Ids::VERTICES, 1, limits::PATCH_VERTICES) {
            if self.shader.layout.patch_vertices.is_none() {
                self.size_vertex_arrays(Storage::Out, vertices);
            }
            self.settle(|stage| &mut stage.patch_vertices, vertices, "`vertices`");
        }
    }

    /// The size of a per-vertex array that is declared with `len`, as far as it is known.
    pub(super) fn vertex_count(&mut self, storage: Storage, len: Option<u32>, span: Span) -> Option<u32> {
        if storage == Storage::In && self.stage() != Stage::Geometry {
            if len.is_some_and(|len| len != limits::PATCH_VERTICES) {
                self.error(span, "a tessellation input must have no size, or the size `gl_MaxPatchVertices`");
            }
            return Some(limits::PATCH_VERTICES);
        }
        let Some(value) = len else {
            let layout = &self.shader.layout;
            let by_primitive = layout.input_primitive.and_then(|primitive| primitive.value.input_vertices());
            return if storage == Storage::In {
                by_primitive
            } else {
                layout.patch_vertices.map(|vertices| vertices.value)
            };
        };
        let known = *self.defaults.vertex_count.get_or_insert(Declared { value, span });
        if known.value != value {
            self.conflict(
                span,
                format!("this makes {value} vertices, but an earlier declaration makes {}", known.value),
                known.span,
            );
        }
        len
    }

    /// Gives the per-vertex arrays that are already declared the size that the layout now sets.
    fn size_vertex_arrays(&mut self, storage: Storage, count: Declared<u32>) {
        self.vertex_count(storage, Some(count.value), count.span);
        let mut indexed_len = 0;
        for index in 0..self.shader.globals.len() {
            let global = &mut self.shader.globals[Id::from_index(index)];
            let is_per_vertex = global.storage == storage && global.block.is_none() && !global.qualifiers.patch;
            if let Some(array) = global.ty.as_array().filter(|array| is_per_vertex && array.len.is_none()) {
                global.ty = Type::array(array.element.clone(), Some(count.value));
                indexed_len = indexed_len.max(global.usage.indexed_len);
            }
        }
        for index in 0..self.shader.blocks.len() {
            let block = &mut self.shader.blocks[Id::from_index(index)];
            if let Some(len @ None) = block.dimensions.first_mut().filter(|_| block.storage == storage && !block.patch)
            {
                *len = Some(count.value);
                indexed_len = indexed_len.max(block.indexed_len);
            }
        }
        self.check_new_size(count.span, &Type::array(Type::FLOAT, Some(count.value)), indexed_len);
    }
}
