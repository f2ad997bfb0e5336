//! A linked program: its resource table, and all that running it needs once the typed trees are gone.

use std::ops::Range;

use smol_str::SmolStr;

use super::lower::LoweredStage;
use super::table::Table;
use super::varyings::Interface;
use crate::glsl::Stage;
use crate::glsl::source::Span;
use crate::glsl::tree::StageLayout;
use crate::glsl::types::Type;

#[derive(Debug)]
pub struct Program {
    pub table: Table,
    /// In pipeline order.
    pub stages: Vec<LinkedStage>,
    /// What transform feedback takes from the outputs of the last stage before the rasterizer.
    pub captures: Vec<Capture>,
    /// Declared uniforms of the default block that the table leaves out, in whole or in part.
    pub inactive_uniforms: Vec<InactiveUniform>,
}

impl Program {
    pub fn stage(&self, stage: Stage) -> Option<&LinkedStage> {
        self.stages.iter().find(|linked| linked.stage == stage)
    }
}

#[derive(Debug)]
pub struct LinkedStage {
    pub stage: Stage,
    pub code: LoweredStage,
    pub layout: StageLayout,
    /// By the variable index in a global's [`Role`](super::lower::Role).
    pub bindings: Vec<Binding>,
    /// See [`Binding::Blocks`].
    pub block_slots: Vec<Option<u32>>,
    pub inputs: Interface,
    pub outputs: Interface,
}

/// Where a variable of a stage has its data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Binding {
    /// It is private, shared or not active.
    None,
    /// These words of the default block. A trimmed array has fewer than its type; no code reads past them.
    Words(Range<u32>),
    /// A subroutine uniform, with an element at each location from this one on.
    Subroutine { location: u32 },
    /// A member of a uniform or storage block. This part of [`LinkedStage::block_slots`] has, for each element of
    /// the block, its index among the table's uniform or storage blocks, if it is active.
    Blocks { storage: bool, slots: Range<u32> },
    /// Into the varyings of [`LinkedStage::inputs`].
    Input(u32),
    /// Into the varyings of [`LinkedStage::outputs`].
    Output(u32),
}

/// A run of words that goes from an output into a transform feedback buffer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Capture {
    /// Into the stage's output varyings. `None` for a built-in that the shader never names, which gives zeros.
    pub output: Option<u32>,
    /// Of the output, packed in order of block element, element, field, column and row.
    pub words: Range<u32>,
    /// The buffer's binding.
    pub buffer: u32,
    /// In bytes, within one vertex.
    pub offset: u32,
}

#[derive(Clone, Debug)]
pub struct InactiveUniform {
    pub name: SmolStr,
    pub ty: Type,
    pub reason: Inactivity,
    /// The first declaration: which of the shaders that were linked, and where in it.
    pub shader: usize,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inactivity {
    NeverRead,
    /// It is read, but only in functions that `main` does not call or under constant false conditions.
    Unreachable,
    /// Only this many elements are active, since no higher index is used.
    Trimmed(u32),
}
