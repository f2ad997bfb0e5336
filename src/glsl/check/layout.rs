//! The names inside `layout(...)`: one table of their spellings, values and the features that bring them.

use smallvec::SmallVec;

use super::Checker;
use crate::glsl::arena::List;
use crate::glsl::diagnostic::{Diagnostic, nearest};
use crate::glsl::feature::Feature as F;
use crate::glsl::parse::syntax::{ExprKind, LayoutItem, Name};
use crate::glsl::source::Span;
use crate::glsl::tree::{
    AdvancedBlend, BlendSupport, Declared, DepthLayout, ImageFormat, Packing, Primitive, Spacing, Winding,
};

bitflags::bitflags! {
    /// Kinds of layout qualifier. Those of one kind override one another.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Ids: u32 {
        const LOCATION = 1;
        const COMPONENT = 1 << 1;
        const INDEX = 1 << 2;
        const BINDING = 1 << 3;
        const OFFSET = 1 << 4;
        const ALIGN = 1 << 5;
        const PACKING = 1 << 6;
        const MATRIX = 1 << 7;
        const FORMAT = 1 << 8;
        const STREAM = 1 << 9;
        const XFB_BUFFER = 1 << 10;
        const XFB_OFFSET = 1 << 11;
        const XFB_STRIDE = 1 << 12;
        const PRIMITIVE = 1 << 13;
        const MAX_VERTICES = 1 << 14;
        const INVOCATIONS = 1 << 15;
        const VERTICES = 1 << 16;
        const SPACING = 1 << 17;
        const WINDING = 1 << 18;
        const POINT_MODE = 1 << 19;
        const LOCAL_SIZE_X = 1 << 20;
        const LOCAL_SIZE_Y = 1 << 21;
        const LOCAL_SIZE_Z = 1 << 22;
        const EARLY_TESTS = 1 << 23;
        const UPPER_LEFT = 1 << 24;
        const INTEGER_CENTER = 1 << 25;
        const DEPTH = 1 << 26;
        const POST_DEPTH_COVERAGE = 1 << 27;
        const BLEND_SUPPORT = 1 << 28;
        const NONCOHERENT = 1 << 29;
    }
}

impl Ids {
    pub const XFB: Self = Self::XFB_BUFFER.union(Self::XFB_OFFSET).union(Self::XFB_STRIDE);
    pub const LOCAL_SIZE: Self = Self::LOCAL_SIZE_X.union(Self::LOCAL_SIZE_Y).union(Self::LOCAL_SIZE_Z);
}

#[derive(Clone, Copy, PartialEq)]
pub enum Setting {
    Flag,
    Number(u32),
    Packing(Packing),
    RowMajor(bool),
    Format(ImageFormat),
    Primitive(Primitive),
    Spacing(Spacing),
    Winding(Winding),
    Depth(DepthLayout),
    Blend(BlendSupport),
}

const NUMBER: Setting = Setting::Number(0);

const fn supports(equation: AdvancedBlend) -> Setting {
    Setting::Blend(BlendSupport::of(equation))
}

#[rustfmt::skip]
static ROWS: &[(&str, Ids, Setting, F)] = &[
    ("location", Ids::LOCATION, NUMBER, F::Always),
    ("binding", Ids::BINDING, NUMBER, F::Always),
    ("std140", Ids::PACKING, Setting::Packing(Packing::Std140), F::UniformBlocks),
    ("std430", Ids::PACKING, Setting::Packing(Packing::Std430), F::StorageBlocks),
    ("shared", Ids::PACKING, Setting::Packing(Packing::Shared), F::UniformBlocks),
    ("packed", Ids::PACKING, Setting::Packing(Packing::Packed), F::UniformBlocks),
    ("row_major", Ids::MATRIX, Setting::RowMajor(true), F::UniformBlocks),
    ("column_major", Ids::MATRIX, Setting::RowMajor(false), F::UniformBlocks),
    ("offset", Ids::OFFSET, NUMBER, F::Always),
    ("align", Ids::ALIGN, NUMBER, F::EnhancedLayouts),
    ("component", Ids::COMPONENT, NUMBER, F::EnhancedLayouts),
    ("index", Ids::INDEX, NUMBER, F::Always),
    ("stream", Ids::STREAM, NUMBER, F::DesktopGpuShader5),
    ("xfb_buffer", Ids::XFB_BUFFER, NUMBER, F::EnhancedLayouts),
    ("xfb_offset", Ids::XFB_OFFSET, NUMBER, F::EnhancedLayouts),
    ("xfb_stride", Ids::XFB_STRIDE, NUMBER, F::EnhancedLayouts),
    ("points", Ids::PRIMITIVE, Setting::Primitive(Primitive::Points), F::Always),
    ("lines", Ids::PRIMITIVE, Setting::Primitive(Primitive::Lines), F::Always),
    ("lines_adjacency", Ids::PRIMITIVE, Setting::Primitive(Primitive::LinesAdjacency), F::Always),
    ("triangles", Ids::PRIMITIVE, Setting::Primitive(Primitive::Triangles), F::Always),
    ("triangles_adjacency", Ids::PRIMITIVE, Setting::Primitive(Primitive::TrianglesAdjacency), F::Always),
    ("line_strip", Ids::PRIMITIVE, Setting::Primitive(Primitive::LineStrip), F::Always),
    ("triangle_strip", Ids::PRIMITIVE, Setting::Primitive(Primitive::TriangleStrip), F::Always),
    ("quads", Ids::PRIMITIVE, Setting::Primitive(Primitive::Quads), F::Always),
    ("isolines", Ids::PRIMITIVE, Setting::Primitive(Primitive::Isolines), F::Always),
    ("max_vertices", Ids::MAX_VERTICES, NUMBER, F::Always),
    ("invocations", Ids::INVOCATIONS, NUMBER, F::GeometryInvocations),
    ("vertices", Ids::VERTICES, NUMBER, F::Always),
    ("equal_spacing", Ids::SPACING, Setting::Spacing(Spacing::Equal), F::Always),
    ("fractional_even_spacing", Ids::SPACING, Setting::Spacing(Spacing::FractionalEven), F::Always),
    ("fractional_odd_spacing", Ids::SPACING, Setting::Spacing(Spacing::FractionalOdd), F::Always),
    ("cw", Ids::WINDING, Setting::Winding(Winding::Clockwise), F::Always),
    ("ccw", Ids::WINDING, Setting::Winding(Winding::CounterClockwise), F::Always),
    ("point_mode", Ids::POINT_MODE, Setting::Flag, F::Always),
    ("local_size_x", Ids::LOCAL_SIZE_X, NUMBER, F::Always),
    ("local_size_y", Ids::LOCAL_SIZE_Y, NUMBER, F::Always),
    ("local_size_z", Ids::LOCAL_SIZE_Z, NUMBER, F::Always),
    ("early_fragment_tests", Ids::EARLY_TESTS, Setting::Flag, F::Images),
    ("origin_upper_left", Ids::UPPER_LEFT, Setting::Flag, F::FragCoordLayout),
    ("pixel_center_integer", Ids::INTEGER_CENTER, Setting::Flag, F::FragCoordLayout),
    ("depth_any", Ids::DEPTH, Setting::Depth(DepthLayout::Any), F::DepthLayout),
    ("depth_greater", Ids::DEPTH, Setting::Depth(DepthLayout::Greater), F::DepthLayout),
    ("depth_less", Ids::DEPTH, Setting::Depth(DepthLayout::Less), F::DepthLayout),
    ("depth_unchanged", Ids::DEPTH, Setting::Depth(DepthLayout::Unchanged), F::DepthLayout),
    ("post_depth_coverage", Ids::POST_DEPTH_COVERAGE, Setting::Flag, F::PostDepthCoverage),
    ("noncoherent", Ids::NONCOHERENT, Setting::Flag, F::NoncoherentFetch),
    ("blend_support_multiply", Ids::BLEND_SUPPORT, supports(AdvancedBlend::Multiply), F::AdvancedBlending),
    ("blend_support_screen", Ids::BLEND_SUPPORT, supports(AdvancedBlend::Screen), F::AdvancedBlending),
    ("blend_support_overlay", Ids::BLEND_SUPPORT, supports(AdvancedBlend::Overlay), F::AdvancedBlending),
    ("blend_support_darken", Ids::BLEND_SUPPORT, supports(AdvancedBlend::Darken), F::AdvancedBlending),
    ("blend_support_lighten", Ids::BLEND_SUPPORT, supports(AdvancedBlend::Lighten), F::AdvancedBlending),
    ("blend_support_colordodge", Ids::BLEND_SUPPORT, supports(AdvancedBlend::ColorDodge), F::AdvancedBlending),
    ("blend_support_colorburn", Ids::BLEND_SUPPORT, supports(AdvancedBlend::ColorBurn), F::AdvancedBlending),
    ("blend_support_hardlight", Ids::BLEND_SUPPORT, supports(AdvancedBlend::HardLight), F::AdvancedBlending),
    ("blend_support_softlight", Ids::BLEND_SUPPORT, supports(AdvancedBlend::SoftLight), F::AdvancedBlending),
    ("blend_support_difference", Ids::BLEND_SUPPORT, supports(AdvancedBlend::Difference), F::AdvancedBlending),
    ("blend_support_exclusion", Ids::BLEND_SUPPORT, supports(AdvancedBlend::Exclusion), F::AdvancedBlending),
    ("blend_support_hsl_hue", Ids::BLEND_SUPPORT, supports(AdvancedBlend::Hue), F::AdvancedBlending),
    ("blend_support_hsl_saturation", Ids::BLEND_SUPPORT, supports(AdvancedBlend::Saturation), F::AdvancedBlending),
    ("blend_support_hsl_color", Ids::BLEND_SUPPORT, supports(AdvancedBlend::Color), F::AdvancedBlending),
    ("blend_support_hsl_luminosity", Ids::BLEND_SUPPORT, supports(AdvancedBlend::Luminosity), F::AdvancedBlending),
    ("blend_support_all_equations", Ids::BLEND_SUPPORT, Setting::Blend(BlendSupport::ALL), F::AdvancedBlending),
];

fn row(name: &str, is_es: bool) -> Option<(Ids, Setting, F)> {
    if let Some(&(_, id, setting, feature)) = ROWS.iter().find(|row| row.0 == name) {
        return Some((id, setting, feature));
    }
    let format = ImageFormat::named(name)?;
    Some((
        Ids::FORMAT,
        Setting::Format(format),
        if format.is_in_es() || !is_es { F::Images } else { F::AllImageFormats },
    ))
}

/// The names that only Vulkan's GLSL has.
const VULKAN_ONLY: [&str; 4] = ["set", "push_constant", "constant_id", "input_attachment_index"];

#[derive(Default)]
pub struct WrittenLayout {
    pub ids: Ids,
    /// These add up, where other kinds override.
    pub blend_support: BlendSupport,
    /// One for each kind in `ids`.
    settings: SmallVec<[(Ids, Setting, Name); 3]>,
}

impl WrittenLayout {
    pub fn has(&self, ids: Ids) -> bool {
        self.ids.intersects(ids)
    }

    pub fn get(&self, id: Ids) -> Option<Declared<Setting>> {
        self.settings
            .iter()
            .find(|entry| id.contains(entry.0))
            .map(|&(_, value, name)| Declared { value, span: name.span })
    }

    pub fn span(&self, id: Ids) -> Span {
        self.get(id).map_or_else(Span::default, |setting| setting.span)
    }

    pub fn number(&self, id: Ids) -> Option<u32> {
        if let Setting::Number(number) = self.get(id)?.value { Some(number) } else { None }
    }

    pub fn packing(&self) -> Option<Packing> {
        if let Setting::Packing(packing) = self.get(Ids::PACKING)?.value { Some(packing) } else { None }
    }

    pub fn row_major(&self) -> Option<bool> {
        self.get(Ids::MATRIX).map(|order| order.value == Setting::RowMajor(true))
    }

    pub fn format(&self) -> Option<ImageFormat> {
        if let Setting::Format(format) = self.get(Ids::FORMAT)?.value { Some(format) } else { None }
    }
}

impl Checker<'_> {
    pub(super) fn read_layout(&mut self, items: List<LayoutItem>, layout: &mut WrittenLayout) {
        for item in &self.unit.layout_items[items] {
            let Some((id, setting)) = self.layout_item(item) else { continue };
            if let Some(at) = layout.settings.iter().position(|entry| entry.0 == id) {
                self.check_override(layout.settings.remove(at), setting, item.name);
            }
            if let Setting::Blend(support) = setting {
                layout.blend_support = layout.blend_support.union(support);
            }
            layout.ids |= id;
            layout.settings.push((id, setting, item.name));
        }
    }

    /// The last of a kind wins (GLSL 4.60 §4.4), but the kinds that describe the stage must always agree.
    fn check_override(&mut self, (id, old, old_name): (Ids, Setting, Name), new: Setting, name: Name) {
        let may_repeat = id.intersects(Ids::PACKING | Ids::MATRIX | Ids::BLEND_SUPPORT)
            || id.intersects(Ids::BINDING | Ids::OFFSET) && self.has(F::AtomicCounters);
        if id.intersects(Ids::PRIMITIVE | Ids::SPACING | Ids::WINDING | Ids::DEPTH) && old != new {
            self.error(name.span, format!("`{}` cannot go with `{}`", self.text(name), self.text(old_name)));
        } else if !may_repeat && !self.has(F::EnhancedLayouts) {
            self.require(F::AnyQualifierOrder, name.span, &format!("a second `{}`", self.text(name)));
        }
    }

    fn layout_item(&mut self, item: &LayoutItem) -> Option<(Ids, Setting)> {
        let (text, span) = (self.text(item.name), item.name.span);
        // Only desktop GLSL ignores the case of these names (GLSL 4.60 §4.4).
        let is_es = self.language.is_es();
        let row = row(text, is_es).or_else(|| row(&text.to_ascii_lowercase(), is_es).filter(|_| !is_es));
        let Some((id, setting, feature)) = row else {
            let mut error = Diagnostic::error(format!("`{text:.64}` is not a layout qualifier"));
            error.help.extend(if VULKAN_ONLY.contains(&text) {
                Some("it belongs to Vulkan's GLSL, not OpenGL's".to_owned())
            } else {
                nearest(text, ROWS.iter().map(|row| row.0)).map(|meant| format!("did you mean `{meant}`?"))
            });
            self.report(span, error);
            return None;
        };
        if !self.has(feature) {
            self.require(feature, span, &format!("`{text}`"));
        }
        let Some(value) = item.value else {
            if setting == NUMBER {
                self.error(span, format!("`{text}` needs a value"));
            }
            return Some((id, setting)).filter(|_| setting != NUMBER);
        };
        if setting != NUMBER {
            self.error(span, format!("`{text}` takes no value"));
            return None;
        }
        let syntax = self.unit.exprs[value];
        let number = self.constant_integer(value, &format_args!("the value of `{text}`"))?;
        if !(0..=i32::MAX.into()).contains(&number) {
            self.error(syntax.span, format!("`{text}` cannot be {number}"));
            return None;
        } else if !matches!(syntax.kind, ExprKind::Literal(_)) {
            self.require(F::EnhancedLayouts, syntax.span, "an expression in a layout qualifier");
        }
        Some((id, Setting::Number(number as u32)))
    }

    #[inline]
    pub(super) fn allow_layout(&mut self, layout: &WrittenLayout, ids: Ids, what: &dyn std::fmt::Display) -> bool {
        let Some(&(_, _, name)) = layout.settings.iter().find(|entry| !ids.contains(entry.0)) else { return true };
        self.error(name.span, format!("`{}` is not allowed on {what}", self.text(name)));
        false
    }

    /// The value of `id`, if it is written and it and the `count - 1` after it are under `limit`.
    pub(super) fn bounded(&mut self, layout: &WrittenLayout, id: Ids, count: u64, limit: u32) -> Option<u32> {
        let first = layout.number(id)?;
        if u64::from(first) + count <= limit.into() {
            return Some(first);
        }
        let &(_, _, name) = layout.settings.iter().find(|entry| entry.0 == id)?;
        let reach = if count > 1 { format!(" for {count} elements") } else { String::new() };
        self.error(name.span, format!("`{} = {first}`{reach} is past the highest, {}", self.text(name), limit - 1));
        None
    }
}
