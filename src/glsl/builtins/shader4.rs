//! The texture functions of EXT_gpu_shader4, whose names hold their sampler's shape.

use super::textures::{add_forms, textures};
use super::{Overload, TextureOp, TextureOperands as O};
use crate::glsl::feature::Feature;
use crate::glsl::types::Dimension;

/// The names that start alike.
struct Family {
    op: TextureOp,
    operands: O,
    shape: &'static str,
    /// Each whole name, and the operands that its ending adds.
    names: &'static [(&'static str, O)],
}

macro_rules! families {
    ($($stem:literal $op:ident $operands:expr, $shape:literal $([$($word:ident)+])*;)*) => {
        &[$(Family {
            op: TextureOp::$op,
            operands: $operands,
            shape: $shape,
            names: &[
                (concat!($stem, $shape), O::empty()),
                $((concat!($stem, $shape $(, stringify!($word))+), O::empty()$(.union(families!(@ $word)))+),)*
            ],
        },)*]
    };
    (@ Proj) => { O::PROJECTIVE };
    (@ Lod) => { O::LOD };
    (@ Grad) => { O::GRADIENTS };
    (@ Offset) => { O::OFFSET };
}

// The stem of the names, what it means, the shape, and the endings that can follow.
static FAMILIES: &[Family] = families! {
    "texture" Sample O::empty(), "1D" [Lod] [Grad] [Offset] [Lod Offset] [Grad Offset]
        [Proj] [Proj Lod] [Proj Grad] [Proj Offset] [Proj Lod Offset] [Proj Grad Offset];
    "texture" Sample O::empty(), "2D" [Lod] [Grad] [Offset] [Lod Offset] [Grad Offset]
        [Proj] [Proj Lod] [Proj Grad] [Proj Offset] [Proj Lod Offset] [Proj Grad Offset];
    "texture" Sample O::empty(), "3D" [Lod] [Grad] [Offset] [Lod Offset] [Grad Offset]
        [Proj] [Proj Lod] [Proj Grad] [Proj Offset] [Proj Lod Offset] [Proj Grad Offset];
    "texture" Sample O::empty(), "Cube" [Lod] [Grad];
    "texture" Sample O::empty(), "2DRect" [Grad] [Offset] [Grad Offset]
        [Proj] [Proj Grad] [Proj Offset] [Proj Grad Offset];
    "texture" Sample O::empty(), "1DArray" [Lod] [Grad] [Offset] [Lod Offset] [Grad Offset];
    "texture" Sample O::empty(), "2DArray" [Lod] [Grad] [Offset] [Lod Offset] [Grad Offset];
    "shadow" Sample O::LEGACY_SHADOW, "1D" [Lod] [Grad] [Offset] [Lod Offset] [Grad Offset]
        [Proj] [Proj Lod] [Proj Grad] [Proj Offset] [Proj Lod Offset] [Proj Grad Offset];
    "shadow" Sample O::LEGACY_SHADOW, "2D" [Lod] [Grad] [Offset] [Lod Offset] [Grad Offset]
        [Proj] [Proj Lod] [Proj Grad] [Proj Offset] [Proj Lod Offset] [Proj Grad Offset];
    "shadow" Sample O::LEGACY_SHADOW, "Cube" [Grad];
    "shadow" Sample O::LEGACY_SHADOW, "2DRect" [Grad] [Offset] [Grad Offset]
        [Proj] [Proj Grad] [Proj Offset] [Proj Grad Offset];
    "shadow" Sample O::LEGACY_SHADOW, "1DArray" [Lod] [Grad] [Offset] [Lod Offset] [Grad Offset];
    "shadow" Sample O::LEGACY_SHADOW, "2DArray" [Grad] [Offset] [Grad Offset];
    "texelFetch" Fetch O::empty(), "1D" [Offset];
    "texelFetch" Fetch O::empty(), "2D" [Offset];
    "texelFetch" Fetch O::empty(), "3D" [Offset];
    "texelFetch" Fetch O::empty(), "2DRect" [Offset];
    "texelFetch" Fetch O::empty(), "1DArray" [Offset];
    "texelFetch" Fetch O::empty(), "2DArray" [Offset];
    "texelFetch" Fetch O::empty(), "Buffer";
    "textureSize" Size O::empty(), "1D";
    "textureSize" Size O::empty(), "2D";
    "textureSize" Size O::empty(), "3D";
    "textureSize" Size O::empty(), "Cube";
    "textureSize" Size O::empty(), "2DRect";
    "textureSize" Size O::empty(), "1DArray";
    "textureSize" Size O::empty(), "2DArray";
    "textureSize" Size O::empty(), "Buffer";
};

pub fn names() -> impl Iterator<Item = &'static str> {
    FAMILIES.iter().flat_map(|family| family.names).map(|row| row.0)
}

/// Adds the overloads that the list lacks: GLSL 1.10 has some of the names, for samplers of floats.
pub fn expand(name: &str, overloads: &mut Vec<Overload>) {
    let ending = |family: &Family| family.names.iter().find(|row| row.0 == name).map(|row| row.1);
    let Some((family, ending)) = FAMILIES.iter().find_map(|family| Some((family, ending(family)?))) else { return };
    let (operands, mut forms) = (family.operands | ending, Vec::new());
    for (texture, shape, needs) in textures() {
        if shape == family.shape && texture.shadow == operands.contains(O::LEGACY_SHADOW) {
            let needs = needs.with(Feature::GpuShader4);
            add_forms(family.op, operands, texture, needs, &mut forms);
            // The extension gives this one a level, and other drivers take it without.
            if family.op == TextureOp::Size && texture.dimension == Dimension::Rectangle {
                add_forms(family.op, O::LOD, texture, needs, &mut forms);
            }
        }
    }
    forms.retain(|form| overloads.iter().all(|known| known.parameters != form.parameters));
    overloads.append(&mut forms);
}
