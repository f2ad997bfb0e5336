//! Whether two declarations of one variable or block agree (GLSL 4.60 §4.2, §4.3.5, §4.3.9).
//!
//! Objects of one stage and stages of one program go by the same rules. What only the later declaration gives,
//! such as a size, a binding or an initializer, is added to the earlier.

use super::{MergedBlock, OuterSize, Variable};
use crate::glsl::arena::descend;
use crate::glsl::tree::{Layout, Storage, Value};
use crate::glsl::types::Type;
use crate::link::error::LinkResult;
use crate::link::same_type::{TypeComparer, type_difference};

pub fn variables<'a>(kept: &mut Variable<'a>, other: &Variable<'a>, comparer: &mut TypeComparer) -> LinkResult {
    let (name, sites) = (kept.name(), (other.site(), kept.site()));
    let conflict = |fault: String| sites.0.conflict(sites.1, format!("`{name}` {fault}"));
    if kept.global.storage != other.global.storage {
        return Err(conflict("is declared with different storage qualifiers".into()));
    }
    types(kept, other, comparer).map_err(conflict)?;
    let differing = layouts(kept, other).or_else(|| qualifiers(kept, other)).or_else(|| initializers(kept, other));
    differing.map_or(Ok(()), |what| Err(conflict(format!("is declared with different {what}"))))
}

/// The blocks themselves, and the names of their members. [`variables`] compares the members.
pub fn blocks<'a>(kept: &mut MergedBlock<'a>, other: &MergedBlock<'a>) -> LinkResult {
    let (a, b, sites) = (kept.block, other.block, (other.site(), kept.site()));
    let conflict = |fault: String| sites.0.conflict(sites.1, format!("block `{}` {fault}", a.name));
    let member_names = |of: &MergedBlock<'a>| {
        let shader = of.shader;
        of.block.members.iter().map(move |&member| &shader.globals[member].name)
    };
    let in_buffer = matches!(a.storage, Storage::Uniform | Storage::Buffer);
    let differing = [
        (a.instance.is_some() != b.instance.is_some() || !in_buffer && a.instance != b.instance, "instance names"),
        (a.dimensions.get(1..) != b.dimensions.get(1..), "array sizes"),
        (in_buffer && a.packing != b.packing, "packing layouts"),
        (!a.name.starts_with("gl_") && !member_names(kept).eq(member_names(other)), "members"),
        (!adopt(&mut kept.layout.binding, other.layout.binding), "bindings"),
        (!adopt(&mut kept.layout.location, other.layout.location), "locations"),
    ];
    if let Some(what) = first_true(differing) {
        return Err(conflict(format!("is declared with different {what}")));
    }
    kept.outer = kept.outer.join(other.outer).map_err(conflict)?;
    Ok(())
}

/// What GLSL ES also asks of the members of a uniform or storage block: no stage sizes another's array, and the matrix
/// order agrees even where there is no matrix (GLSL ES 3.20 §4.3.9, §9.2).
pub fn es_members(first: &Variable<'_>, other: &Variable<'_>) -> LinkResult {
    let differing = first_true([
        (first.ty.is_unsized_array() != other.ty.is_unsized_array(), "array sizes"),
        (first.layout.row_major != other.layout.row_major, "matrix orders"),
    ]);
    let Some(what) = differing else { return Ok(()) };
    let message = format!("`{}` is declared with different {what}", first.name());
    Err(other.site().conflict(first.site(), message).forgivable().into())
}

impl MergedBlock<'_> {
    /// Takes what [`blocks`] has gathered in another declaration.
    pub(in crate::link) fn follow(&mut self, leader: &Self) {
        (self.outer, self.layout) = (leader.outer, leader.layout);
    }
}

impl Variable<'_> {
    /// Takes what [`variables`] has gathered in another declaration.
    pub(in crate::link) fn follow(&mut self, leader: &Self) {
        (self.layout, self.initial, self.usage.indexed_len) = (leader.layout, leader.initial, leader.usage.indexed_len);
        if self.ty.is_unsized_array() {
            self.ty = leader.ty.clone();
        }
    }
}

impl OuterSize {
    fn join(self, other: Self) -> Result<Self, String> {
        let mut joined = Self { declared: self.declared, indexed: self.indexed.max(other.indexed) };
        if !adopt(&mut joined.declared, other.declared) {
            return Err("is declared with different array sizes".into());
        }
        match joined.declared {
            Some(len) if joined.indexed > len => {
                Err(format!("is declared with {len} elements, but is indexed with {}", joined.indexed - 1))
            }
            _ => Ok(joined),
        }
    }
}

fn types<'a>(kept: &mut Variable<'a>, other: &Variable<'a>, comparer: &mut TypeComparer) -> Result<(), String> {
    match (kept.ty.as_array(), other.ty.as_array()) {
        (Some(a), Some(b)) if (a.len.is_none() || b.len.is_none()) && comparer.same(&a.element, &b.element) => {
            let size = |declared, of: &Variable<'_>| OuterSize { declared, indexed: of.usage.indexed_len };
            size(a.len, kept).join(size(b.len, other))?;
            if b.len.is_some() {
                kept.ty = other.ty.clone();
            }
        }
        _ if comparer.same(&kept.ty, &other.ty) => {}
        _ => return Err(type_difference(&other.ty, &kept.ty)),
    }
    kept.usage.indexed_len = kept.usage.indexed_len.max(other.usage.indexed_len);
    Ok(())
}

fn layouts(kept: &mut Variable<'_>, other: &Variable<'_>) -> Option<&'static str> {
    let (a, b) = (&mut kept.layout, &other.layout);
    let both_located = a.location.is_some() && b.location.is_some();
    if !both_located {
        (a.component, a.index) = (a.component.or(b.component), a.index.or(b.index));
    }
    first_true([
        (!adopt(&mut a.location, b.location), "locations"),
        (both_located && a.component.unwrap_or(0) != b.component.unwrap_or(0), "components"),
        (both_located && a.index.unwrap_or(0) != b.index.unwrap_or(0), "indices"),
        (!adopt(&mut a.binding, b.binding), "bindings"),
        (a.offset != b.offset, "offsets"),
        (a.align != b.align, "alignments"),
        (kept.block.is_some() && a.row_major != b.row_major && has_matrix(&kept.ty), "matrix orders"),
        (a.format != b.format, "image formats"),
        (a.stream != b.stream, "streams"),
        (a.feedback_offset.and(b.feedback_offset).is_some() && a.feedback_buffer != b.feedback_buffer, "`xfb_buffer`s"),
        (!adopt_feedback(a, b), "`xfb_offset`s"),
    ])
}

fn adopt_feedback(kept: &mut Layout, other: &Layout) -> bool {
    if kept.feedback_offset.is_none() {
        kept.feedback_buffer = other.feedback_buffer;
    }
    adopt(&mut kept.feedback_offset, other.feedback_offset)
}

fn qualifiers(kept: &mut Variable<'_>, other: &Variable<'_>) -> Option<&'static str> {
    if kept.is_builtin() && !(kept.global.redeclared && other.global.redeclared) {
        let invariant = kept.qualifiers.invariant || other.qualifiers.invariant;
        if other.global.redeclared {
            kept.qualifiers = other.qualifiers;
        }
        kept.qualifiers.invariant = invariant;
        return None;
    }
    let (a, b) = (kept.qualifiers, other.qualifiers);
    // GLSL ES 1.00 shaders in the wild disagree on uniforms that one stage never uses, and drivers allow it.
    let excused = kept.shader.version.number == 100 && !(kept.usage.is_used() && other.usage.is_used());
    first_true([
        (a.interpolation != b.interpolation, "interpolation qualifiers"),
        ((a.centroid, a.sample, a.patch) != (b.centroid, b.sample, b.patch), "auxiliary storage qualifiers"),
        (a.invariant != b.invariant, "invariance"),
        (a.inout != b.inout, "storage qualifiers"),
        (
            kept.block.is_none()
                && !excused
                && (a.precision != b.precision
                    || kept.shader.version.is_es() && fields_differ_in_precision(&kept.ty, &other.ty)),
            "precisions",
        ),
    ])
}

fn initializers<'a>(kept: &mut Variable<'a>, other: &Variable<'a>) -> Option<&'static str> {
    let runs_code = [&*kept, other].map(|variable| variable.global.has_runtime_initializer);
    if runs_code[0] && (runs_code[1] || other.initial.is_some()) || runs_code[1] && kept.initial.is_some() {
        return Some("initializers; a global that has several needs equal constants");
    }
    if runs_code[1] {
        // So that a third declaration is compared with the one that has the initializer.
        (kept.global, kept.shader) = (other.global, other.shader);
    }
    // Two NaNs are unordered, and count as equal.
    let differ = |(a, b): (&Value, &Value)| a != b && (a.partial_cmp(a).is_some() || b.partial_cmp(b).is_some());
    let differing = kept.initial.zip(other.initial).is_some_and(|(a, b)| a.iter().zip(b).any(differ));
    kept.initial = kept.initial.or(other.initial);
    differing.then_some("initializers")
}

/// Keeps whichever is given. False if both are, and differ.
fn adopt<T: Copy + PartialEq>(kept: &mut Option<T>, other: Option<T>) -> bool {
    let agree = kept.is_none() || other.is_none() || *kept == other;
    *kept = kept.or(other);
    agree
}

pub fn first_true<T, const N: usize>(rows: [(bool, T); N]) -> Option<T> {
    rows.into_iter().find_map(|(holds, value)| holds.then_some(value))
}

/// For two types that are otherwise the same.
pub fn fields_differ_in_precision(a: &Type, b: &Type) -> bool {
    let (Type::Struct(a), Type::Struct(b)) = (a.innermost(), b.innermost()) else { return false };
    a.fields.iter().zip(&b.fields).any(|(a, b)| a.precision != b.precision || fields_differ_in_precision(&a.ty, &b.ty))
}

fn has_matrix(ty: &Type) -> bool {
    match ty.innermost() {
        Type::Struct(definition) => descend(|| definition.fields.iter().any(|field| has_matrix(&field.ty))),
        leaf => leaf.as_basic().is_some_and(|basic| basic.is_matrix()),
    }
}
