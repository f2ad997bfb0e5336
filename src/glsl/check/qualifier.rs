//! A declaration's qualifiers, gathered into one value, with the rules on their order and repetition.

use super::Checker;
use super::layout::{Ids, WrittenLayout};
use crate::glsl::arena::List;
use crate::glsl::feature::Feature;
use crate::glsl::keyword::Words;
use crate::glsl::parse::syntax::{Name, Qualifier};
use crate::glsl::source::Span;
use crate::glsl::tree::{Interpolation, Memory, Precision, Qualifiers, Storage};

/// Qualifiers as they are written, before it is known whether the declaration can take them.
pub struct Written {
    list: List<Qualifier>,
    pub words: Words,
    pub layout: WrittenLayout,
    pub subroutine_types: List<Name>,
}

pub fn precision_of(words: Words) -> Option<Precision> {
    match words & Words::PRECISION {
        Words::LOWP => Some(Precision::Low),
        Words::MEDIUMP => Some(Precision::Medium),
        Words::HIGHP => Some(Precision::High),
        _ => None,
    }
}

impl Written {
    pub fn has(&self, words: Words) -> bool {
        self.words.intersects(words)
    }

    pub fn memory(&self) -> Memory {
        // The two sets list the memory qualifiers in the same order.
        Memory::from_bits_truncate((self.words.bits() / Words::COHERENT.bits()) as u8)
    }

    /// All but the precision, which depends on the type.
    pub fn qualifiers(&self) -> Qualifiers {
        Qualifiers {
            interpolation: match self.words & Words::INTERPOLATION {
                Words::SMOOTH => Some(Interpolation::Smooth),
                Words::FLAT => Some(Interpolation::Flat),
                Words::NOPERSPECTIVE => Some(Interpolation::NoPerspective),
                _ => None,
            },
            centroid: self.has(Words::CENTROID),
            sample: self.has(Words::SAMPLE),
            patch: self.has(Words::PATCH),
            invariant: self.has(Words::INVARIANT),
            inout: self.has(Words::INOUT),
            precision: None,
            memory: self.memory(),
        }
    }
}

/// Each group can appear once. Before GLSL 4.20 they must come in this order (GLSL 4.10 §4.7).
const GROUPS: [Words; 7] = [
    Words::PRECISE,
    Words::INVARIANT,
    Words::INTERPOLATION,
    Words::LAYOUT,
    Words::AUXILIARY,
    Words::STORAGE,
    Words::PRECISION,
];

impl Checker<'_> {
    #[inline(always)]
    pub(super) fn written(&mut self, list: List<Qualifier>) -> Written {
        let mut written =
            Written { list, words: Words::empty(), layout: WrittenLayout::default(), subroutine_types: List::EMPTY };
        if !list.is_empty() {
            self.read_qualifiers(&mut written);
        }
        written
    }

    fn read_qualifiers(&mut self, written: &mut Written) {
        for qualifier in &self.unit.qualifiers[written.list] {
            if !written.words.is_empty() {
                self.check_sequence(written.words, qualifier);
            }
            written.words |= qualifier.word;
            if !qualifier.subroutine_types.is_empty() {
                written.subroutine_types = qualifier.subroutine_types;
            }
            self.read_layout(qualifier.layout, &mut written.layout);
        }
    }

    fn check_sequence(&mut self, before: Words, qualifier: &Qualifier) {
        let Qualifier { word, span, .. } = *qualifier;
        if word == Words::SUBROUTINE && before.contains(word) {
            return self.error(span, "`subroutine` is written twice");
        }
        // EXT_gpu_shader4 has `varying out` for a fragment shader's outputs, and takes these two in either order.
        let is_shader4_pair = word == Words::OUT
            && before & Words::STORAGE == Words::VARYING
            && self.stage() == crate::glsl::Stage::Fragment
            || word == Words::NOPERSPECTIVE && before - Words::INVARIANT == Words::CENTROID;
        if is_shader4_pair && self.has(Feature::GpuShader4) {
            return;
        }
        let Some(rank) = GROUPS.iter().position(|group| group.contains(word)) else { return };
        let same_group = before & GROUPS[rank];
        // A parameter can be `const in`, and `in out` is `inout`.
        let is_parameter =
            (Words::CONST | Words::IN | Words::OUT).contains(same_group | word) && !same_group.contains(word);
        if word == Words::LAYOUT && !same_group.is_empty() {
            self.require(Feature::AnyQualifierOrder, span, "a second `layout`");
        } else if same_group.contains(word) {
            self.error(span, format!("`{}` is written twice", word.spelling()));
        } else if !same_group.is_empty() && !is_parameter {
            self.error(span, format!("`{}` cannot go with `{}`", word.spelling(), same_group.spelling()));
        } else if !self.has(Feature::AnyQualifierOrder) {
            // No version orders `layout` against the qualifiers that come before it.
            let later = GROUPS[rank + 1..].iter().fold(Words::empty(), |all, &group| all | group) - Words::LAYOUT;
            let misplaced = before & if word == Words::CONST { later | Words::DIRECTION } else { later };
            if !misplaced.is_empty() {
                self.require(
                    Feature::AnyQualifierOrder,
                    span,
                    &format!("`{}` after `{}`", word.spelling(), misplaced.spelling()),
                );
            }
        }
    }

    /// The place of the first of `words` that is written.
    pub(super) fn span_of(&self, written: &Written, words: Words) -> Span {
        let found = self.unit.qualifiers[written.list].iter().find(|qualifier| words.contains(qualifier.word));
        found.map_or_else(Span::default, |qualifier| qualifier.span)
    }

    /// Reports the first qualifier that `what` cannot take, and returns whether it can take them all.
    #[inline]
    pub(super) fn allow(&mut self, written: &Written, words: Words, ids: Ids, what: &dyn std::fmt::Display) -> bool {
        let extra = written.words - words - Words::LAYOUT;
        if !extra.is_empty() {
            let first = extra.iter().next().unwrap_or(extra);
            self.error(self.span_of(written, first), format!("`{}` is not allowed on {what}", first.spelling()));
            return false;
        }
        self.allow_layout(&written.layout, ids, what)
    }

    /// The storage of a declaration at global scope.
    pub(super) fn storage(&self, written: &Written) -> Storage {
        let is_fragment = self.stage() == crate::glsl::Stage::Fragment;
        match written.words & Words::STORAGE {
            Words::IN | Words::ATTRIBUTE => Storage::In,
            Words::VARYING if is_fragment => Storage::In,
            Words::OUT | Words::VARYING => Storage::Out,
            Words::INOUT if is_fragment => Storage::Out,
            Words::UNIFORM => Storage::Uniform,
            Words::BUFFER => Storage::Buffer,
            Words::SHARED => Storage::Shared,
            words if words == Words::VARYING | Words::OUT => Storage::Out,
            words if words.contains(Words::CONST) => Storage::Const,
            _ => Storage::Private,
        }
    }
}
