//! The texture and image functions of GLSL 4.60 §8.9 and §8.12. Each overload follows from its sampler's shape.

use smallvec::{SmallVec, smallvec};

use super::{AtomicOp, BuiltinFunction, Overload, TextureCall, TextureOp, TextureOperands as O};
use crate::glsl::feature::{Feature as F, FeatureSet};
use crate::glsl::keyword::TEXTURE_SHAPES;
use crate::glsl::stage::{Stage, StageSet};
use crate::glsl::tree::Direction;
use crate::glsl::types::{Dimension, Opaque, Scalar, Texture, Type};

const PLAIN: O = O::empty();

const fn all(operands: &[O]) -> O {
    match operands {
        [] => PLAIN,
        [first, rest @ ..] => first.union(all(rest)),
    }
}

#[rustfmt::skip]
static MODERN: &[(&str, TextureOp, O, F)] = &[
    ("texture", TextureOp::Sample, PLAIN, F::Glsl130),
    ("textureProj", TextureOp::Sample, O::PROJECTIVE, F::Glsl130),
    ("textureLod", TextureOp::Sample, O::LOD, F::Glsl130),
    ("textureOffset", TextureOp::Sample, O::OFFSET, F::Glsl130),
    ("textureProjOffset", TextureOp::Sample, all(&[O::PROJECTIVE, O::OFFSET]), F::Glsl130),
    ("textureLodOffset", TextureOp::Sample, all(&[O::LOD, O::OFFSET]), F::Glsl130),
    ("textureProjLod", TextureOp::Sample, all(&[O::PROJECTIVE, O::LOD]), F::Glsl130),
    ("textureProjLodOffset", TextureOp::Sample, all(&[O::PROJECTIVE, O::LOD, O::OFFSET]), F::Glsl130),
    ("textureGrad", TextureOp::Sample, O::GRADIENTS, F::Glsl130),
    ("textureGradOffset", TextureOp::Sample, all(&[O::GRADIENTS, O::OFFSET]), F::Glsl130),
    ("textureProjGrad", TextureOp::Sample, all(&[O::PROJECTIVE, O::GRADIENTS]), F::Glsl130),
    ("textureProjGradOffset", TextureOp::Sample, all(&[O::PROJECTIVE, O::GRADIENTS, O::OFFSET]), F::Glsl130),
    ("texelFetch", TextureOp::Fetch, PLAIN, F::Glsl130),
    ("texelFetchOffset", TextureOp::Fetch, O::OFFSET, F::Glsl130),
    ("textureGather", TextureOp::Gather, PLAIN, F::Gather),
    ("textureGatherOffset", TextureOp::Gather, O::OFFSET, F::Gather),
    ("textureGatherOffsets", TextureOp::Gather, O::OFFSETS, F::GpuShader5),
    ("textureSize", TextureOp::Size, PLAIN, F::Glsl130),
    ("textureQueryLod", TextureOp::QueryLod, PLAIN, F::QueryLod),
    ("textureQueryLOD", TextureOp::QueryLod, PLAIN, F::QueryLodArb),
    ("textureQueryLevels", TextureOp::Levels, PLAIN, F::QueryLevels),
    ("textureSamples", TextureOp::Samples, PLAIN, F::SampleQueries),
];

/// The functions that name their sampler's shape. Those called `shadow...` take a shadow sampler.
#[rustfmt::skip]
static LEGACY: &[(&str, &str, O, &[F])] = &[
    ("texture1D", "1D", PLAIN, &[F::LegacyTexturing]),
    ("texture1DLod", "1D", O::LOD, &[F::LegacyTexturing, F::LegacyLod]),
    ("texture1DGradARB", "1D", O::GRADIENTS, &[F::TextureLodArb]),
    ("texture1DProj", "1D", O::PROJECTIVE, &[F::LegacyTexturing]),
    ("texture1DProjLod", "1D", all(&[O::PROJECTIVE, O::LOD]), &[F::LegacyTexturing, F::LegacyLod]),
    ("texture1DProjGradARB", "1D", all(&[O::PROJECTIVE, O::GRADIENTS]), &[F::TextureLodArb]),
    ("texture2D", "2D", PLAIN, &[F::LegacyTexturing]),
    ("texture2DLod", "2D", O::LOD, &[F::LegacyTexturing, F::LegacyLod]),
    ("texture2DGradARB", "2D", O::GRADIENTS, &[F::TextureLodArb]),
    ("texture2DLodEXT", "2D", O::LOD, &[F::TextureLodExt]),
    ("texture2DGradEXT", "2D", O::GRADIENTS, &[F::TextureLodExt]),
    ("texture2DProj", "2D", O::PROJECTIVE, &[F::LegacyTexturing]),
    ("texture2DProjLod", "2D", all(&[O::PROJECTIVE, O::LOD]), &[F::LegacyTexturing, F::LegacyLod]),
    ("texture2DProjGradARB", "2D", all(&[O::PROJECTIVE, O::GRADIENTS]), &[F::TextureLodArb]),
    ("texture2DProjLodEXT", "2D", all(&[O::PROJECTIVE, O::LOD]), &[F::TextureLodExt]),
    ("texture2DProjGradEXT", "2D", all(&[O::PROJECTIVE, O::GRADIENTS]), &[F::TextureLodExt]),
    ("texture3D", "3D", PLAIN, &[F::LegacyTexturing]),
    ("texture3DLod", "3D", O::LOD, &[F::LegacyTexturing, F::LegacyLod]),
    ("texture3DGradARB", "3D", O::GRADIENTS, &[F::TextureLodArb]),
    ("texture3DProj", "3D", O::PROJECTIVE, &[F::LegacyTexturing]),
    ("texture3DProjLod", "3D", all(&[O::PROJECTIVE, O::LOD]), &[F::LegacyTexturing, F::LegacyLod]),
    ("texture3DProjGradARB", "3D", all(&[O::PROJECTIVE, O::GRADIENTS]), &[F::TextureLodArb]),
    ("textureCube", "Cube", PLAIN, &[F::LegacyTexturing]),
    ("textureCubeLod", "Cube", O::LOD, &[F::LegacyTexturing, F::LegacyLod]),
    ("textureCubeGradARB", "Cube", O::GRADIENTS, &[F::TextureLodArb]),
    ("textureCubeLodEXT", "Cube", O::LOD, &[F::TextureLodExt]),
    ("textureCubeGradEXT", "Cube", O::GRADIENTS, &[F::TextureLodExt]),
    ("texture2DRect", "2DRect", PLAIN, &[]),
    ("texture2DRectGradARB", "2DRect", O::GRADIENTS, &[F::TextureLodArb]),
    ("texture2DRectProj", "2DRect", O::PROJECTIVE, &[]),
    ("texture2DRectProjGradARB", "2DRect", all(&[O::PROJECTIVE, O::GRADIENTS]), &[F::TextureLodArb]),
    ("texture1DArray", "1DArray", PLAIN, &[F::TextureArraysExt]),
    ("texture1DArrayLod", "1DArray", O::LOD, &[F::TextureArraysExt, F::LegacyLod]),
    ("texture2DArray", "2DArray", PLAIN, &[F::TextureArraysExt]),
    ("texture2DArrayLod", "2DArray", O::LOD, &[F::TextureArraysExt, F::LegacyLod]),
    ("shadow1D", "1D", O::LEGACY_SHADOW, &[F::LegacyTexturing, F::Desktop]),
    ("shadow1DLod", "1D", all(&[O::LOD, O::LEGACY_SHADOW]), &[F::LegacyTexturing, F::Desktop, F::LegacyLod]),
    ("shadow1DGradARB", "1D", all(&[O::GRADIENTS, O::LEGACY_SHADOW]), &[F::TextureLodArb]),
    ("shadow1DProj", "1D", all(&[O::PROJECTIVE, O::LEGACY_SHADOW]), &[F::LegacyTexturing, F::Desktop]),
    ("shadow1DProjLod", "1D", all(&[O::PROJECTIVE, O::LOD, O::LEGACY_SHADOW]), &[F::LegacyTexturing, F::Desktop, F::LegacyLod]),
    ("shadow1DProjGradARB", "1D", all(&[O::PROJECTIVE, O::GRADIENTS, O::LEGACY_SHADOW]), &[F::TextureLodArb]),
    ("shadow2D", "2D", O::LEGACY_SHADOW, &[F::LegacyTexturing, F::Desktop]),
    ("shadow2DLod", "2D", all(&[O::LOD, O::LEGACY_SHADOW]), &[F::LegacyTexturing, F::Desktop, F::LegacyLod]),
    ("shadow2DGradARB", "2D", all(&[O::GRADIENTS, O::LEGACY_SHADOW]), &[F::TextureLodArb]),
    ("shadow2DProj", "2D", all(&[O::PROJECTIVE, O::LEGACY_SHADOW]), &[F::LegacyTexturing, F::Desktop]),
    ("shadow2DProjLod", "2D", all(&[O::PROJECTIVE, O::LOD, O::LEGACY_SHADOW]), &[F::LegacyTexturing, F::Desktop, F::LegacyLod]),
    ("shadow2DProjGradARB", "2D", all(&[O::PROJECTIVE, O::GRADIENTS, O::LEGACY_SHADOW]), &[F::TextureLodArb]),
    ("shadow2DRect", "2DRect", O::LEGACY_SHADOW, &[F::Desktop]),
    ("shadow2DRectGradARB", "2DRect", all(&[O::GRADIENTS, O::LEGACY_SHADOW]), &[F::TextureLodArb]),
    ("shadow2DRectProj", "2DRect", all(&[O::PROJECTIVE, O::LEGACY_SHADOW]), &[F::Desktop]),
    ("shadow2DRectProjGradARB", "2DRect", all(&[O::PROJECTIVE, O::GRADIENTS, O::LEGACY_SHADOW]), &[F::TextureLodArb]),
    ("shadow1DArray", "1DArray", O::LEGACY_SHADOW, &[F::TextureArraysExt]),
    ("shadow1DArrayLod", "1DArray", all(&[O::LOD, O::LEGACY_SHADOW]), &[F::TextureArraysExt, F::LegacyLod]),
    ("shadow2DArray", "2DArray", O::LEGACY_SHADOW, &[F::TextureArraysExt]),
];

#[rustfmt::skip]
static IMAGES: &[(&str, BuiltinFunction, F)] = &[
    ("imageLoad", BuiltinFunction::ImageLoad, F::Images),
    ("imageStore", BuiltinFunction::ImageStore, F::Images),
    ("imageSize", BuiltinFunction::ImageSize, F::ImageSize),
    ("imageSamples", BuiltinFunction::ImageSamples, F::SampleQueries),
    ("imageAtomicAdd", BuiltinFunction::ImageAtomic(AtomicOp::Add), F::ImageAtomics),
    ("imageAtomicMin", BuiltinFunction::ImageAtomic(AtomicOp::Min), F::ImageAtomics),
    ("imageAtomicMax", BuiltinFunction::ImageAtomic(AtomicOp::Max), F::ImageAtomics),
    ("imageAtomicAnd", BuiltinFunction::ImageAtomic(AtomicOp::And), F::ImageAtomics),
    ("imageAtomicOr", BuiltinFunction::ImageAtomic(AtomicOp::Or), F::ImageAtomics),
    ("imageAtomicXor", BuiltinFunction::ImageAtomic(AtomicOp::Xor), F::ImageAtomics),
    ("imageAtomicExchange", BuiltinFunction::ImageAtomic(AtomicOp::Exchange), F::ImageAtomics),
    ("imageAtomicCompSwap", BuiltinFunction::ImageAtomic(AtomicOp::CompareSwap), F::ImageAtomics),
];

pub fn names() -> impl Iterator<Item = &'static str> {
    MODERN.iter().map(|row| row.0).chain(LEGACY.iter().map(|row| row.0)).chain(IMAGES.iter().map(|row| row.0))
}

/// Every sampler type, with the name of its shape and what the shape needs.
pub(super) fn textures() -> impl Iterator<Item = (Texture, &'static str, FeatureSet)> {
    TEXTURE_SHAPES.into_iter().flat_map(|(shape, dimension, arrayed, needs, has_shadow)| {
        let kinds = [(Scalar::Float, false), (Scalar::Int, false), (Scalar::Uint, false), (Scalar::Float, true)];
        let texture =
            move |(scalar, shadow)| (Texture { scalar, dimension, arrayed, shadow }, shape, FeatureSet::of(needs));
        kinds.into_iter().take(3 + usize::from(has_shadow)).map(texture)
    })
}

pub fn expand(name: &str, overloads: &mut Vec<Overload>) {
    if let Some(&(_, op, operands, feature)) = MODERN.iter().find(|row| row.0 == name) {
        for (texture, _, needs) in textures().filter(|&(texture, ..)| takes(op, operands, texture)) {
            add_forms(op, operands, texture, needs.with(feature), overloads);
        }
    } else if let Some(&(_, wanted, operands, features)) = LEGACY.iter().find(|row| row.0 == name) {
        let is_shadow = operands.contains(O::LEGACY_SHADOW);
        let fits =
            |texture: Texture, shape| shape == wanted && texture.scalar == Scalar::Float && texture.shadow == is_shadow;
        for (texture, _, needs) in textures().filter(|&(texture, shape, _)| fits(texture, shape)) {
            add_forms(TextureOp::Sample, operands, texture, needs.union(FeatureSet::of(features)), overloads);
        }
    } else if let Some(&(_, function, feature)) = IMAGES.iter().find(|row| row.0 == name) {
        let images = textures().filter(|(texture, ..)| !texture.shadow);
        overloads.extend(images.filter_map(|(texture, ..)| image_overload(function, texture, feature)));
    }
}

/// Components of a coordinate, without the layer.
pub fn axes(texture: Texture) -> u8 {
    match texture.dimension {
        Dimension::D1 | Dimension::Buffer => 1,
        Dimension::D2 | Dimension::Rectangle | Dimension::Multisample => 2,
        Dimension::D3 | Dimension::Cube => 3,
    }
}

pub fn has_levels(texture: Texture) -> bool {
    !matches!(texture.dimension, Dimension::Rectangle | Dimension::Buffer | Dimension::Multisample)
}

/// The shadow samplers whose coordinate fills a `vec4` with the layer in it.
fn is_layered_shadow(texture: Texture) -> bool {
    texture.shadow && texture.arrayed && texture.dimension != Dimension::D1
}

fn size_type(texture: Texture) -> Type {
    let axes = if texture.dimension == Dimension::Cube { 2 } else { axes(texture) };
    Type::vector(Scalar::Int, axes + u8::from(texture.arrayed))
}

fn takes(op: TextureOp, operands: O, texture: Texture) -> bool {
    let is_cube = texture.dimension == Dimension::Cube;
    let is_filtered = has_levels(texture) || texture.dimension == Dimension::Rectangle;
    let by_op = match op {
        TextureOp::Sample => is_filtered,
        TextureOp::Fetch => !texture.shadow && !is_cube,
        TextureOp::Gather => matches!(texture.dimension, Dimension::D2 | Dimension::Cube | Dimension::Rectangle),
        TextureOp::QueryLod | TextureOp::Levels => has_levels(texture),
        TextureOp::Size => true,
        TextureOp::Samples => texture.dimension == Dimension::Multisample,
    };
    let refusals = [
        (O::OFFSET | O::OFFSETS, is_cube || !is_filtered),
        (O::PROJECTIVE, is_cube || texture.arrayed),
        (O::LOD, !has_levels(texture)),
        (O::GRADIENTS, is_cube && is_layered_shadow(texture)),
    ];
    by_op && !refusals.iter().any(|&(operand, refused)| refused && operands.intersects(operand))
}

/// What brings the look-ups of layered and cube shadow samplers that the language itself leaves out.
fn shadow_feature(operands: O, texture: Texture) -> F {
    let (is_layered, is_cube) = (is_layered_shadow(texture), texture.shadow && texture.dimension == Dimension::Cube);
    if operands.contains(O::LOD) && (is_layered || is_cube) || operands.contains(O::BIAS) && is_layered {
        F::ShadowLod
    } else if operands == O::OFFSET && is_layered {
        F::ShadowArrayOffset
    } else {
        F::Always
    }
}

/// Adds one sampler's overloads: each size of coordinate, with and without the optional last argument.
pub(super) fn add_forms(
    op: TextureOp,
    mut operands: O,
    texture: Texture,
    mut needs: FeatureSet,
    overloads: &mut Vec<Overload>,
) {
    let plain = axes(texture) + u8::from(texture.arrayed);
    let sizes: SmallVec<[u8; 2]> = match op {
        TextureOp::Sample if operands.contains(O::PROJECTIVE) && (texture.shadow || plain == 3) => smallvec![4],
        TextureOp::Sample if operands.contains(O::PROJECTIVE) => smallvec![plain + 1, 4],
        TextureOp::Sample if texture.shadow && plain < 4 => smallvec![plain.max(2) + 1],
        TextureOp::QueryLod => smallvec![axes(texture)],
        _ => smallvec![plain],
    };
    let is_fragment_only = op == TextureOp::QueryLod;
    let mut optional = None;
    match op {
        TextureOp::Sample => {
            operands.set(O::COMPARE, texture.shadow && plain == 4);
            needs = needs.with(shadow_feature(operands, texture));
            let is_legacy_array = operands.contains(O::LEGACY_SHADOW) && is_layered_shadow(texture);
            if has_levels(texture) && !is_legacy_array && !operands.intersects(O::LOD | O::GRADIENTS) {
                optional = Some((O::BIAS, shadow_feature(operands | O::BIAS, texture), true));
            }
        }
        TextureOp::Fetch | TextureOp::Size if has_levels(texture) => operands |= O::LOD,
        TextureOp::Fetch if texture.dimension == Dimension::Multisample => operands |= O::SAMPLE,
        TextureOp::Gather if texture.shadow => (operands, needs) = (operands | O::COMPARE, needs.with(F::WholeGather)),
        TextureOp::Gather => optional = Some((O::COMPONENT, F::WholeGather, false)),
        _ => {}
    }
    for size in sizes {
        overloads.push(texture_overload(TextureCall { op, operands }, texture, size, needs, is_fragment_only));
        overloads.extend(optional.map(|(operand, feature, is_fragment_only)| {
            texture_overload(
                TextureCall { op, operands: operands | operand },
                texture,
                size,
                needs.with(feature),
                is_fragment_only,
            )
        }));
    }
}

fn texture_overload(
    call: TextureCall,
    texture: Texture,
    size: u8,
    needs: FeatureSet,
    is_fragment_only: bool,
) -> Overload {
    let TextureCall { op, operands } = call;
    let scalar = if matches!(op, TextureOp::Fetch | TextureOp::Size) { Scalar::Int } else { Scalar::Float };
    let mut parameters = vec![Type::Opaque(Opaque::Sampler(texture))];
    if !matches!(op, TextureOp::Size | TextureOp::Levels | TextureOp::Samples) {
        parameters.push(Type::vector(scalar, size));
    }
    for operand in operands.iter() {
        match operand {
            O::COMPARE | O::BIAS => parameters.push(Type::FLOAT),
            O::LOD => parameters.push(Type::vector(scalar, 1)),
            O::GRADIENTS => parameters.extend([0, 1].map(|_| Type::vector(Scalar::Float, axes(texture)))),
            O::SAMPLE | O::COMPONENT => parameters.push(Type::INT),
            O::OFFSET => parameters.push(Type::vector(Scalar::Int, axes(texture))),
            O::OFFSETS => parameters.push(Type::array(Type::vector(Scalar::Int, 2), Some(4))),
            _ => {}
        }
    }
    let result = match op {
        TextureOp::Size => size_type(texture),
        TextureOp::Levels | TextureOp::Samples => Type::INT,
        TextureOp::QueryLod => Type::vector(Scalar::Float, 2),
        TextureOp::Sample if texture.shadow && !operands.contains(O::LEGACY_SHADOW) => Type::FLOAT,
        _ => Type::vector(texture.scalar, 4),
    };
    Overload {
        function: BuiltinFunction::Texture(call),
        result,
        parameters: parameters.into_iter().map(|ty| (Direction::In, ty)).collect(),
        needs,
        stages: if is_fragment_only { StageSet::of(&[Stage::Fragment]) } else { StageSet::ALL },
    }
}

fn image_overload(function: BuiltinFunction, texture: Texture, mut feature: F) -> Option<Overload> {
    let is_multisample = texture.dimension == Dimension::Multisample;
    let (texel, scalar) = (Type::vector(texture.scalar, 4), Type::vector(texture.scalar, 1));
    let mut parameters = vec![Type::Opaque(Opaque::Image(texture))];
    if !matches!(function, BuiltinFunction::ImageSize | BuiltinFunction::ImageSamples) {
        // A cube array's layer and face share the third component.
        parameters.push(Type::vector(Scalar::Int, (axes(texture) + u8::from(texture.arrayed)).min(3)));
        parameters.extend(is_multisample.then_some(Type::INT));
    }
    let result = match function {
        BuiltinFunction::ImageSize => size_type(texture),
        BuiltinFunction::ImageSamples => is_multisample.then_some(Type::INT)?,
        BuiltinFunction::ImageStore => {
            parameters.push(texel);
            Type::Void
        }
        BuiltinFunction::ImageAtomic(op) => {
            if texture.scalar == Scalar::Float {
                feature = (op == AtomicOp::Exchange).then_some(F::FloatImageExchange)?;
            }
            parameters.extend(std::iter::repeat_n(scalar.clone(), if op == AtomicOp::CompareSwap { 2 } else { 1 }));
            scalar
        }
        _ => texel,
    };
    let parameters = parameters.into_iter().map(|ty| (Direction::In, ty)).collect();
    Some(Overload { function, result, parameters, needs: FeatureSet::of(&[feature]), stages: StageSet::ALL })
}
