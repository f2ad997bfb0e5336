//! Inputs and outputs: the types, qualifiers and layouts that each stage allows (GLSL 4.60 §4.3.4, §4.3.6, §4.4).

use super::Checker;
use super::layout::Ids;
use super::qualifier::Written;
use crate::glsl::diagnostic::Diagnostic;
use crate::glsl::feature::Feature;
use crate::glsl::keyword::Words;
use crate::glsl::layout::feedback_extent;
use crate::glsl::source::Span;
use crate::glsl::tree::{Declared, Global, Interpolation, Layout, Storage};
use crate::glsl::types::{Contents, Type};
use crate::glsl::{Stage, limits};

/// One side of one stage, which messages name as "a vertex input".
#[derive(Clone, Copy, PartialEq)]
pub struct Side(pub Stage, pub Storage);

const ATTRIBUTE: Side = Side(Stage::Vertex, Storage::In);
const FRAGMENT_INPUT: Side = Side(Stage::Fragment, Storage::In);
const COLOR: Side = Side(Stage::Fragment, Storage::Out);

impl std::fmt::Display for Side {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "a {} {}", self.0, if self.1 == Storage::In { "input" } else { "output" })
    }
}

impl Side {
    /// Whether it meets the application and not another stage.
    pub fn is_outer(self) -> bool {
        self == ATTRIBUTE || self == COLOR
    }

    pub fn words(self) -> Words {
        let patch = match self {
            Self(Stage::TessControl, Storage::Out) | Self(Stage::TessEvaluation, Storage::In) => Words::PATCH,
            _ => Words::empty(),
        };
        let between =
            if self.is_outer() { Words::empty() } else { Words::INTERPOLATION | Words::CENTROID | Words::SAMPLE };
        let direction = if self.1 == Storage::In { Words::IN } else { Words::OUT };
        direction | patch | between | Words::PRECISION | Words::PRECISE | Words::INVARIANT
    }

    pub fn ids(self) -> Ids {
        Ids::LOCATION
            | Ids::COMPONENT
            | match self {
                COLOR => Ids::INDEX,
                Self(Stage::Geometry, Storage::Out) => Ids::XFB | Ids::STREAM,
                Self(_, Storage::Out) => Ids::XFB,
                _ => Ids::empty(),
            }
    }
}

impl Checker<'_> {
    /// Whether such a variable or block has an outer array with one element for each vertex.
    pub(super) fn is_per_vertex(&self, storage: Storage, patch: bool) -> bool {
        !patch
            && (storage == Storage::In && self.stage().has_arrayed_inputs()
                || storage == Storage::Out && self.stage() == Stage::TessControl)
    }

    pub(super) fn interface_variable(&mut self, written: &Written, global: &mut Global) {
        let (side, span) = (Side(self.stage(), global.storage), global.span);
        if side.0 == Stage::Compute {
            return self.error(span, "a compute shader cannot declare inputs or outputs");
        }
        self.check_interface_keyword(written, side, span);
        let mut ids = side.ids();
        if global.qualifiers.inout {
            ids |= Ids::NONCOHERENT;
            self.check_inout(written, self.span_of(written, Words::INOUT));
        }
        if !self.allow(written, side.words() | Words::ATTRIBUTE | Words::VARYING | Words::INOUT, ids, &side)
            || global.ty.is_error()
        {
            return;
        }
        let mut element = global.ty.clone();
        if self.is_per_vertex(global.storage, global.qualifiers.patch) {
            let Some(array) = global.ty.as_array() else {
                return self.error(span, format!("{side} must be an array, with one element for each vertex"));
            };
            element = array.element.clone();
            global.ty = Type::array(element.clone(), self.vertex_count(global.storage, array.len, span));
        }
        self.check_interface_type(side, &element, global, written.has(Words::VARYING));
        self.interface_layout(written, side, &element, false, &mut global.layout);
        if global.storage == Storage::Out && side != COLOR {
            self.output_layout(written, &element, None, &mut global.layout);
        }
    }

    fn check_interface_keyword(&mut self, written: &Written, side: Side, span: Span) {
        if written.has(Words::ATTRIBUTE) && side.0 != Stage::Vertex {
            self.error(span, "only a vertex shader has attributes");
        } else if written.has(Words::VARYING)
            && !matches!(side.0, Stage::Vertex | Stage::Fragment)
            && !self.has(Feature::FixedFunction)
        {
            self.error(span, format!("a {} shader uses `in` and `out`, not `varying`", side.0));
        } else if written.has(Words::VARYING) && written.has(Words::INTERPOLATION) && !self.has(Feature::GpuShader4) {
            self.error(span, "an interpolation qualifier goes with `in` or `out`, not `varying`");
        } else if written.has(Words::ATTRIBUTE | Words::VARYING) && written.has(Words::LAYOUT) && !self.language.is_es()
        {
            self.error(span, "a layout goes with `in` or `out`, not `attribute` or `varying`");
        } else if written.words.contains(Words::VARYING | Words::FLAT | Words::CENTROID) {
            self.error(span, "a `flat varying` cannot be `centroid`");
        } else if written.has(Words::IN | Words::OUT)
            && !written.has(Words::VARYING)
            && !self.has(Feature::AttribLocation)
            && !self.has(Feature::VaryingLocation)
        {
            let (span, what) = (self.span_of(written, Words::DIRECTION), "`in` or `out` at global scope");
            if self.has(Feature::GpuShader4) && !self.has(Feature::Glsl130) {
                self.report(
                    span,
                    Diagnostic::warning(format!("EXT_gpu_shader4 has no {what}, though drivers take it")),
                );
            } else {
                self.require(Feature::Glsl130, span, what);
            }
        }
    }

    pub(super) fn check_invariant(&mut self, storage: Storage, span: Span) {
        let version = self.language.version;
        let allowed = match Side(self.stage(), storage) {
            COLOR => version.at_least(130, 100),
            Side(_, Storage::Out) => true,
            ATTRIBUTE => false,
            Side(_, Storage::In) => !version.at_least(0, 300),
            _ => false,
        };
        if !allowed {
            self.error(span, "only a shader's outputs can be `invariant`");
        }
    }

    /// `ty` is the variable's type without any per-vertex array.
    pub(super) fn check_interface_type(&mut self, side: Side, ty: &Type, global: &Global, is_varying: bool) {
        let (contents, span, version) = (ty.summary().contents, global.span, self.language.version);
        if global.qualifiers.invariant {
            self.check_invariant(side.1, span);
        }
        let is_refused = match side {
            _ if contents.intersects(Contents::BOOL | Contents::OPAQUE) => true,
            ATTRIBUTE => contents.contains(Contents::STRUCT) || version.is_es() && ty.is_array(),
            COLOR => {
                contents.intersects(Contents::STRUCT | Contents::DOUBLE | Contents::INT64)
                    || ty.innermost().as_basic().is_some_and(|basic| basic.is_matrix())
                    || version.is_es() && ty.summary().depth > 1
            }
            // GLSL ES 3.20 §4.3.4 allows one level of array or struct.
            _ => {
                is_varying && contents.contains(Contents::STRUCT)
                    || version.is_es() && global.block.is_none() && ty.summary().depth > 1
            }
        };
        if is_refused {
            return self.error(span, format!("{side} cannot be {}", ty.with_article()));
        }
        for (applies, feature) in [
            (contents.contains(Contents::INTEGER), Feature::Integers),
            (contents.contains(Contents::STRUCT), Feature::Glsl150),
            (side == ATTRIBUTE && ty.is_array(), Feature::Glsl150),
            (side == ATTRIBUTE && contents.contains(Contents::DOUBLE), Feature::DoubleAttributes),
        ] {
            if applies && !self.has(feature) {
                self.require(feature, span, &format!("{} as {side}", ty.with_article()));
                return;
            }
        }
        if is_varying && side == COLOR && ty.is_array() {
            self.report(
                span,
                Diagnostic::warning("EXT_gpu_shader4 has no `varying out` arrays, though drivers take them"),
            );
        }
        let is_interpolated = side == FRAGMENT_INPUT
            || is_varying && side != COLOR && self.has(Feature::GpuShader4) && !self.has(Feature::Glsl130)
            || side == Side(Stage::Vertex, Storage::Out) && version.is_es() && version.number == 300;
        if is_interpolated
            && contents.intersects(Contents::INTEGER | Contents::DOUBLE)
            && global.qualifiers.interpolation != Some(Interpolation::Flat)
        {
            self.report(
                span,
                Diagnostic::error(format!("{} cannot be interpolated", ty.with_article())).help("declare it `flat`"),
            );
        }
    }

    /// `location`, `component` and `index`. A member can take its location from its block.
    pub(super) fn interface_layout(
        &mut self,
        written: &Written,
        side: Side,
        ty: &Type,
        has_block_location: bool,
        layout: &mut Layout,
    ) {
        let written = &written.layout;
        if written.has(Ids::LOCATION) {
            let feature = if side.is_outer() { Feature::AttribLocation } else { Feature::VaryingLocation };
            if !self.has(feature) {
                self.require(feature, written.span(Ids::LOCATION), &format!("`location` on {side}"));
            }
            layout.location = written.number(Ids::LOCATION);
        } else if written.has(Ids::COMPONENT | Ids::INDEX) && !has_block_location {
            return self.error(written.span(Ids::COMPONENT | Ids::INDEX), "this needs a `location` too");
        }
        if written.has(Ids::INDEX) {
            self.require(Feature::OutputIndex, written.span(Ids::INDEX), "`index`");
            layout.index = self.bounded(written, Ids::INDEX, 1, 2);
        }
        let Some(component) = written.number(Ids::COMPONENT) else { return };
        let span = written.span(Ids::COMPONENT);
        match ty.innermost().as_basic().filter(|basic| !basic.is_matrix()) {
            Some(vector) if component + u32::from(vector.rows) * vector.scalar.words() > 4 => {
                self.error(
                    span,
                    format!("{} does not fit in a location from component {component}", vector.with_article()),
                );
            }
            Some(vector) if vector.scalar.words() == 2 && component % 2 == 1 => {
                self.error(span, format!("{} must start at component 0 or 2", vector.element().with_article()))
            }
            Some(_) => layout.component = Some(component),
            None => self.error(span, format!("{} cannot have a `component`", ty.with_article())),
        }
    }

    /// The stream and the transform feedback of an output, a block or, given its `block`, a member.
    pub(super) fn output_layout(&mut self, written: &Written, ty: &Type, block: Option<&Layout>, layout: &mut Layout) {
        let written = &written.layout;
        let inherited = block.map_or((self.defaults.stream, self.defaults.feedback_buffer), |block| {
            (block.stream, block.feedback_buffer)
        });
        layout.stream = self.bounded(written, Ids::STREAM, 1, limits::VERTEX_STREAMS).unwrap_or(inherited.0);
        layout.feedback_buffer =
            self.bounded(written, Ids::XFB_BUFFER, 1, limits::FEEDBACK_BUFFERS).unwrap_or(inherited.1);
        if block.is_some() && (layout.stream, layout.feedback_buffer) != inherited {
            self.error(
                written.span(Ids::STREAM | Ids::XFB_BUFFER),
                "a member must have the stream and buffer of its block",
            );
        }
        self.shader.layout.captures |= written.has(Ids::XFB);
        let alignment = feedback_extent(ty).alignment as u32;
        if let Some(offset) = written.number(Ids::XFB_OFFSET) {
            let span = written.span(Ids::XFB_OFFSET);
            if !offset.is_multiple_of(alignment) {
                self.error(span, format!("`xfb_offset` must be a multiple of {alignment} here, not {offset}"));
            } else if ty.is_unsized_array() {
                self.error(span, "an array with no size cannot have an `xfb_offset`");
            }
            layout.feedback_offset = Some(offset);
        }
        if let Some(value) = written.number(Ids::XFB_STRIDE) {
            let (span, buffer) = (written.span(Ids::XFB_STRIDE), layout.feedback_buffer as usize);
            let alignment = if layout.feedback_offset.is_some() { alignment } else { 4 };
            if !value.is_multiple_of(alignment) {
                self.error(span, format!("`xfb_stride` must be a multiple of {alignment} here, not {value}"));
            }
            self.settle(
                |stage| &mut stage.feedback_strides[buffer],
                Declared { value, span },
                "this buffer's `xfb_stride`",
            );
        }
    }
}
