//! Every type in the tables of `glGetActiveUniform` and `glGetActiveUniformsiv`, with the cube map arrays that they omit.

use super::prelude::*;

/// Scalars, vectors and matrices.
#[rustfmt::skip]
pub const NUMBERS: &[(&str, u32)] = &[
    ("float", GL_FLOAT), ("vec2", GL_FLOAT_VEC2), ("vec3", GL_FLOAT_VEC3), ("vec4", GL_FLOAT_VEC4),
    ("double", GL_DOUBLE), ("dvec2", GL_DOUBLE_VEC2), ("dvec3", GL_DOUBLE_VEC3), ("dvec4", GL_DOUBLE_VEC4),
    ("int", GL_INT), ("ivec2", GL_INT_VEC2), ("ivec3", GL_INT_VEC3), ("ivec4", GL_INT_VEC4),
    ("uint", GL_UNSIGNED_INT), ("uvec2", GL_UNSIGNED_INT_VEC2), ("uvec3", GL_UNSIGNED_INT_VEC3),
    ("uvec4", GL_UNSIGNED_INT_VEC4),
    ("bool", GL_BOOL), ("bvec2", GL_BOOL_VEC2), ("bvec3", GL_BOOL_VEC3), ("bvec4", GL_BOOL_VEC4),
    ("mat2", GL_FLOAT_MAT2), ("mat3", GL_FLOAT_MAT3), ("mat4", GL_FLOAT_MAT4), ("mat2x3", GL_FLOAT_MAT2x3),
    ("mat2x4", GL_FLOAT_MAT2x4), ("mat3x2", GL_FLOAT_MAT3x2), ("mat3x4", GL_FLOAT_MAT3x4), ("mat4x2", GL_FLOAT_MAT4x2),
    ("mat4x3", GL_FLOAT_MAT4x3),
    ("dmat2", GL_DOUBLE_MAT2), ("dmat3", GL_DOUBLE_MAT3), ("dmat4", GL_DOUBLE_MAT4), ("dmat2x3", GL_DOUBLE_MAT2x3),
    ("dmat2x4", GL_DOUBLE_MAT2x4), ("dmat3x2", GL_DOUBLE_MAT3x2), ("dmat3x4", GL_DOUBLE_MAT3x4),
    ("dmat4x2", GL_DOUBLE_MAT4x2), ("dmat4x3", GL_DOUBLE_MAT4x3),
];

/// Float, signed, unsigned and shadow.
#[rustfmt::skip]
pub const SAMPLERS: &[(&str, u32)] = &[
    ("sampler1D", GL_SAMPLER_1D), ("sampler2D", GL_SAMPLER_2D), ("sampler3D", GL_SAMPLER_3D),
    ("samplerCube", GL_SAMPLER_CUBE), ("sampler1DArray", GL_SAMPLER_1D_ARRAY), ("sampler2DArray", GL_SAMPLER_2D_ARRAY),
    ("samplerCubeArray", GL_SAMPLER_CUBE_MAP_ARRAY), ("sampler2DMS", GL_SAMPLER_2D_MULTISAMPLE),
    ("sampler2DMSArray", GL_SAMPLER_2D_MULTISAMPLE_ARRAY), ("samplerBuffer", GL_SAMPLER_BUFFER),
    ("sampler2DRect", GL_SAMPLER_2D_RECT),
    ("isampler1D", GL_INT_SAMPLER_1D), ("isampler2D", GL_INT_SAMPLER_2D), ("isampler3D", GL_INT_SAMPLER_3D),
    ("isamplerCube", GL_INT_SAMPLER_CUBE), ("isampler1DArray", GL_INT_SAMPLER_1D_ARRAY),
    ("isampler2DArray", GL_INT_SAMPLER_2D_ARRAY), ("isamplerCubeArray", GL_INT_SAMPLER_CUBE_MAP_ARRAY),
    ("isampler2DMS", GL_INT_SAMPLER_2D_MULTISAMPLE), ("isampler2DMSArray", GL_INT_SAMPLER_2D_MULTISAMPLE_ARRAY),
    ("isamplerBuffer", GL_INT_SAMPLER_BUFFER), ("isampler2DRect", GL_INT_SAMPLER_2D_RECT),
    ("usampler1D", GL_UNSIGNED_INT_SAMPLER_1D), ("usampler2D", GL_UNSIGNED_INT_SAMPLER_2D),
    ("usampler3D", GL_UNSIGNED_INT_SAMPLER_3D), ("usamplerCube", GL_UNSIGNED_INT_SAMPLER_CUBE),
    ("usampler1DArray", GL_UNSIGNED_INT_SAMPLER_1D_ARRAY), ("usampler2DArray", GL_UNSIGNED_INT_SAMPLER_2D_ARRAY),
    ("usamplerCubeArray", GL_UNSIGNED_INT_SAMPLER_CUBE_MAP_ARRAY),
    ("usampler2DMS", GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE),
    ("usampler2DMSArray", GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY),
    ("usamplerBuffer", GL_UNSIGNED_INT_SAMPLER_BUFFER), ("usampler2DRect", GL_UNSIGNED_INT_SAMPLER_2D_RECT),
    ("sampler1DShadow", GL_SAMPLER_1D_SHADOW), ("sampler2DShadow", GL_SAMPLER_2D_SHADOW),
    ("samplerCubeShadow", GL_SAMPLER_CUBE_SHADOW), ("sampler1DArrayShadow", GL_SAMPLER_1D_ARRAY_SHADOW),
    ("sampler2DArrayShadow", GL_SAMPLER_2D_ARRAY_SHADOW), ("samplerCubeArrayShadow", GL_SAMPLER_CUBE_MAP_ARRAY_SHADOW),
    ("sampler2DRectShadow", GL_SAMPLER_2D_RECT_SHADOW),
];

/// Float, signed and unsigned.
#[rustfmt::skip]
pub const IMAGES: &[(&str, u32)] = &[
    ("image1D", GL_IMAGE_1D), ("image2D", GL_IMAGE_2D), ("image3D", GL_IMAGE_3D), ("imageCube", GL_IMAGE_CUBE),
    ("image1DArray", GL_IMAGE_1D_ARRAY), ("image2DArray", GL_IMAGE_2D_ARRAY),
    ("imageCubeArray", GL_IMAGE_CUBE_MAP_ARRAY), ("image2DMS", GL_IMAGE_2D_MULTISAMPLE),
    ("image2DMSArray", GL_IMAGE_2D_MULTISAMPLE_ARRAY), ("imageBuffer", GL_IMAGE_BUFFER),
    ("image2DRect", GL_IMAGE_2D_RECT),
    ("iimage1D", GL_INT_IMAGE_1D), ("iimage2D", GL_INT_IMAGE_2D), ("iimage3D", GL_INT_IMAGE_3D),
    ("iimageCube", GL_INT_IMAGE_CUBE), ("iimage1DArray", GL_INT_IMAGE_1D_ARRAY),
    ("iimage2DArray", GL_INT_IMAGE_2D_ARRAY), ("iimageCubeArray", GL_INT_IMAGE_CUBE_MAP_ARRAY),
    ("iimage2DMS", GL_INT_IMAGE_2D_MULTISAMPLE), ("iimage2DMSArray", GL_INT_IMAGE_2D_MULTISAMPLE_ARRAY),
    ("iimageBuffer", GL_INT_IMAGE_BUFFER), ("iimage2DRect", GL_INT_IMAGE_2D_RECT),
    ("uimage1D", GL_UNSIGNED_INT_IMAGE_1D), ("uimage2D", GL_UNSIGNED_INT_IMAGE_2D),
    ("uimage3D", GL_UNSIGNED_INT_IMAGE_3D), ("uimageCube", GL_UNSIGNED_INT_IMAGE_CUBE),
    ("uimage1DArray", GL_UNSIGNED_INT_IMAGE_1D_ARRAY), ("uimage2DArray", GL_UNSIGNED_INT_IMAGE_2D_ARRAY),
    ("uimageCubeArray", GL_UNSIGNED_INT_IMAGE_CUBE_MAP_ARRAY), ("uimage2DMS", GL_UNSIGNED_INT_IMAGE_2D_MULTISAMPLE),
    ("uimage2DMSArray", GL_UNSIGNED_INT_IMAGE_2D_MULTISAMPLE_ARRAY), ("uimageBuffer", GL_UNSIGNED_INT_IMAGE_BUFFER),
    ("uimage2DRect", GL_UNSIGNED_INT_IMAGE_2D_RECT),
];

pub fn cases() -> Vec<Case> {
    let case = |&(name, kind): &(&'static str, u32), qualifier: &'static str, usage: &'static str| {
        Case::new(name, Setup::Core, move || check_type(&format!("{qualifier} uniform {name}"), kind, usage))
    };
    let numbers = NUMBERS.iter().map(|row| case(row, "", "float(@)"));
    let samplers = SAMPLERS.iter().map(|row| {
        let has_levels = !["MS", "Buffer", "Rect"].iter().any(|part| row.0.contains(part));
        case(row, "", if has_levels { "float(textureSize(@, 0))" } else { "float(textureSize(@))" })
    });
    let images = IMAGES.iter().map(|row| case(row, "writeonly", "float(imageSize(@))"));
    let counter = case(&("atomic_uint", GL_UNSIGNED_INT_ATOMIC_COUNTER), "layout(binding = 0)", "atomicCounter(@)");
    numbers.chain(samplers).chain(images).chain([counter]).collect()
}

/// `usage` is an expression that uses the uniform `@`.
fn check_type(declaration: &str, kind: u32, usage: &str) {
    let result = format!("{} + {}", usage.replace('@', "one"), usage.replace('@', "many[2]"));
    let program = fragment(&format!("{declaration} one; {declaration} many[3];"), &result);
    for (name, size) in [("one", 1), ("many[0]", 3)] {
        assert_eq!(active_uniform(program, uniform_index(program, name)), (name.into(), kind, size));
    }
    assert_eq!(uniform_property(program, ["one", "many"], GL_UNIFORM_TYPE), [kind as i32; 2]);
}
