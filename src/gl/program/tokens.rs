//! GL's enums for the compiler's stages, types and primitives.

use crate::gl::enums::*;
use crate::gl::{GlError, GlResult};
use crate::glsl::Stage;
use crate::glsl::tree::{Primitive, Spacing, Winding};
use crate::glsl::types::{Basic, Dimension, Opaque, Scalar, Texture};
use crate::link::table::Leaf;

/// One enum for each stage, in the order of [`Stage::ALL`].
pub struct PerStage([GLenum; 6]);

impl PerStage {
    pub fn of(&self, stage: Stage) -> GLenum {
        self.0[stage as usize]
    }

    pub fn stage(&self, token: GLenum) -> Option<Stage> {
        Stage::ALL.into_iter().find(|&stage| self.of(stage) == token)
    }
}

pub const SHADER_TYPES: PerStage = PerStage([
    GL_VERTEX_SHADER,
    GL_TESS_CONTROL_SHADER,
    GL_TESS_EVALUATION_SHADER,
    GL_GEOMETRY_SHADER,
    GL_FRAGMENT_SHADER,
    GL_COMPUTE_SHADER,
]);
pub const STAGE_BITS: PerStage = PerStage([
    GL_VERTEX_SHADER_BIT,
    GL_TESS_CONTROL_SHADER_BIT,
    GL_TESS_EVALUATION_SHADER_BIT,
    GL_GEOMETRY_SHADER_BIT,
    GL_FRAGMENT_SHADER_BIT,
    GL_COMPUTE_SHADER_BIT,
]);
pub const SUBROUTINES: PerStage = PerStage([
    GL_VERTEX_SUBROUTINE,
    GL_TESS_CONTROL_SUBROUTINE,
    GL_TESS_EVALUATION_SUBROUTINE,
    GL_GEOMETRY_SUBROUTINE,
    GL_FRAGMENT_SUBROUTINE,
    GL_COMPUTE_SUBROUTINE,
]);
pub const SUBROUTINE_UNIFORMS: PerStage = PerStage([
    GL_VERTEX_SUBROUTINE_UNIFORM,
    GL_TESS_CONTROL_SUBROUTINE_UNIFORM,
    GL_TESS_EVALUATION_SUBROUTINE_UNIFORM,
    GL_GEOMETRY_SUBROUTINE_UNIFORM,
    GL_FRAGMENT_SUBROUTINE_UNIFORM,
    GL_COMPUTE_SUBROUTINE_UNIFORM,
]);
pub const REFERENCED_BY: PerStage = PerStage([
    GL_REFERENCED_BY_VERTEX_SHADER,
    GL_REFERENCED_BY_TESS_CONTROL_SHADER,
    GL_REFERENCED_BY_TESS_EVALUATION_SHADER,
    GL_REFERENCED_BY_GEOMETRY_SHADER,
    GL_REFERENCED_BY_FRAGMENT_SHADER,
    GL_REFERENCED_BY_COMPUTE_SHADER,
]);
pub const BLOCK_REFERENCED_BY: PerStage = PerStage([
    GL_UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER,
    GL_UNIFORM_BLOCK_REFERENCED_BY_TESS_CONTROL_SHADER,
    GL_UNIFORM_BLOCK_REFERENCED_BY_TESS_EVALUATION_SHADER,
    GL_UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER,
    GL_UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER,
    GL_UNIFORM_BLOCK_REFERENCED_BY_COMPUTE_SHADER,
]);
pub const COUNTER_BUFFER_REFERENCED_BY: PerStage = PerStage([
    GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_VERTEX_SHADER,
    GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_TESS_CONTROL_SHADER,
    GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_TESS_EVALUATION_SHADER,
    GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_GEOMETRY_SHADER,
    GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_FRAGMENT_SHADER,
    GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_COMPUTE_SHADER,
]);

pub fn shader_type(stage: Stage) -> GLenum {
    SHADER_TYPES.of(stage)
}

pub fn stage_of_shader_type(shader_type: GLenum) -> GlResult<Stage> {
    SHADER_TYPES.stage(shader_type).ok_or_else(|| GlError::bad_enum("shader type", shader_type))
}

/// A resource's `GL_TYPE` (GL 4.6 table 7.3).
#[inline(always)]
pub fn leaf_type(leaf: Leaf) -> GLenum {
    match leaf {
        Leaf::Basic(basic) => basic_type(basic),
        Leaf::Opaque(opaque) => opaque_type(opaque),
    }
}

fn opaque_type(opaque: Opaque) -> GLenum {
    match opaque {
        Opaque::Sampler(texture) if texture.shadow => shadow_type(texture),
        Opaque::Sampler(texture) => texture_types(texture)[0][texel_column(texture)],
        Opaque::Image(texture) => texture_types(texture)[1][texel_column(texture)],
        Opaque::AtomicCounter => GL_UNSIGNED_INT_ATOMIC_COUNTER,
    }
}

#[inline(always)]
pub fn basic_type(basic: Basic) -> GLenum {
    const NONE: [GLenum; 4] = [GL_NONE; 4];
    /// By scalar, then by columns, then by rows.
    static TYPES: [[[GLenum; 4]; 4]; 7] = [
        [[GL_BOOL, GL_BOOL_VEC2, GL_BOOL_VEC3, GL_BOOL_VEC4], NONE, NONE, NONE],
        [[GL_INT, GL_INT_VEC2, GL_INT_VEC3, GL_INT_VEC4], NONE, NONE, NONE],
        [[GL_UNSIGNED_INT, GL_UNSIGNED_INT_VEC2, GL_UNSIGNED_INT_VEC3, GL_UNSIGNED_INT_VEC4], NONE, NONE, NONE],
        [
            [GL_FLOAT, GL_FLOAT_VEC2, GL_FLOAT_VEC3, GL_FLOAT_VEC4],
            [GL_NONE, GL_FLOAT_MAT2, GL_FLOAT_MAT2x3, GL_FLOAT_MAT2x4],
            [GL_NONE, GL_FLOAT_MAT3x2, GL_FLOAT_MAT3, GL_FLOAT_MAT3x4],
            [GL_NONE, GL_FLOAT_MAT4x2, GL_FLOAT_MAT4x3, GL_FLOAT_MAT4],
        ],
        [[GL_INT64_ARB, GL_INT64_VEC2_ARB, GL_INT64_VEC3_ARB, GL_INT64_VEC4_ARB], NONE, NONE, NONE],
        [
            [GL_UNSIGNED_INT64_ARB, GL_UNSIGNED_INT64_VEC2_ARB, GL_UNSIGNED_INT64_VEC3_ARB, GL_UNSIGNED_INT64_VEC4_ARB],
            NONE,
            NONE,
            NONE,
        ],
        [
            [GL_DOUBLE, GL_DOUBLE_VEC2, GL_DOUBLE_VEC3, GL_DOUBLE_VEC4],
            [GL_NONE, GL_DOUBLE_MAT2, GL_DOUBLE_MAT2x3, GL_DOUBLE_MAT2x4],
            [GL_NONE, GL_DOUBLE_MAT3x2, GL_DOUBLE_MAT3, GL_DOUBLE_MAT3x4],
            [GL_NONE, GL_DOUBLE_MAT4x2, GL_DOUBLE_MAT4x3, GL_DOUBLE_MAT4],
        ],
    ];
    TYPES[basic.scalar as usize][usize::from(basic.columns) - 1][usize::from(basic.rows) - 1]
}

fn texel_column(texture: Texture) -> usize {
    match texture.scalar {
        Scalar::Int => 1,
        Scalar::Uint => 2,
        _ => 0,
    }
}

/// The sampler types and the image types of one shape, each for float, int and uint texels.
fn texture_types(texture: Texture) -> &'static [[GLenum; 3]; 2] {
    match (texture.dimension, texture.arrayed) {
        (Dimension::D1, false) => &[
            [GL_SAMPLER_1D, GL_INT_SAMPLER_1D, GL_UNSIGNED_INT_SAMPLER_1D],
            [GL_IMAGE_1D, GL_INT_IMAGE_1D, GL_UNSIGNED_INT_IMAGE_1D],
        ],
        (Dimension::D1, true) => &[
            [GL_SAMPLER_1D_ARRAY, GL_INT_SAMPLER_1D_ARRAY, GL_UNSIGNED_INT_SAMPLER_1D_ARRAY],
            [GL_IMAGE_1D_ARRAY, GL_INT_IMAGE_1D_ARRAY, GL_UNSIGNED_INT_IMAGE_1D_ARRAY],
        ],
        (Dimension::D2, false) => &[
            [GL_SAMPLER_2D, GL_INT_SAMPLER_2D, GL_UNSIGNED_INT_SAMPLER_2D],
            [GL_IMAGE_2D, GL_INT_IMAGE_2D, GL_UNSIGNED_INT_IMAGE_2D],
        ],
        (Dimension::D2, true) => &[
            [GL_SAMPLER_2D_ARRAY, GL_INT_SAMPLER_2D_ARRAY, GL_UNSIGNED_INT_SAMPLER_2D_ARRAY],
            [GL_IMAGE_2D_ARRAY, GL_INT_IMAGE_2D_ARRAY, GL_UNSIGNED_INT_IMAGE_2D_ARRAY],
        ],
        (Dimension::D3, _) => &[
            [GL_SAMPLER_3D, GL_INT_SAMPLER_3D, GL_UNSIGNED_INT_SAMPLER_3D],
            [GL_IMAGE_3D, GL_INT_IMAGE_3D, GL_UNSIGNED_INT_IMAGE_3D],
        ],
        (Dimension::Cube, false) => &[
            [GL_SAMPLER_CUBE, GL_INT_SAMPLER_CUBE, GL_UNSIGNED_INT_SAMPLER_CUBE],
            [GL_IMAGE_CUBE, GL_INT_IMAGE_CUBE, GL_UNSIGNED_INT_IMAGE_CUBE],
        ],
        (Dimension::Cube, true) => &[
            [GL_SAMPLER_CUBE_MAP_ARRAY, GL_INT_SAMPLER_CUBE_MAP_ARRAY, GL_UNSIGNED_INT_SAMPLER_CUBE_MAP_ARRAY],
            [GL_IMAGE_CUBE_MAP_ARRAY, GL_INT_IMAGE_CUBE_MAP_ARRAY, GL_UNSIGNED_INT_IMAGE_CUBE_MAP_ARRAY],
        ],
        (Dimension::Rectangle, _) => &[
            [GL_SAMPLER_2D_RECT, GL_INT_SAMPLER_2D_RECT, GL_UNSIGNED_INT_SAMPLER_2D_RECT],
            [GL_IMAGE_2D_RECT, GL_INT_IMAGE_2D_RECT, GL_UNSIGNED_INT_IMAGE_2D_RECT],
        ],
        (Dimension::Buffer, _) => &[
            [GL_SAMPLER_BUFFER, GL_INT_SAMPLER_BUFFER, GL_UNSIGNED_INT_SAMPLER_BUFFER],
            [GL_IMAGE_BUFFER, GL_INT_IMAGE_BUFFER, GL_UNSIGNED_INT_IMAGE_BUFFER],
        ],
        (Dimension::Multisample, false) => &[
            [GL_SAMPLER_2D_MULTISAMPLE, GL_INT_SAMPLER_2D_MULTISAMPLE, GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE],
            [GL_IMAGE_2D_MULTISAMPLE, GL_INT_IMAGE_2D_MULTISAMPLE, GL_UNSIGNED_INT_IMAGE_2D_MULTISAMPLE],
        ],
        (Dimension::Multisample, true) => &[
            [
                GL_SAMPLER_2D_MULTISAMPLE_ARRAY,
                GL_INT_SAMPLER_2D_MULTISAMPLE_ARRAY,
                GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY,
            ],
            [
                GL_IMAGE_2D_MULTISAMPLE_ARRAY,
                GL_INT_IMAGE_2D_MULTISAMPLE_ARRAY,
                GL_UNSIGNED_INT_IMAGE_2D_MULTISAMPLE_ARRAY,
            ],
        ],
    }
}

fn shadow_type(texture: Texture) -> GLenum {
    match (texture.dimension, texture.arrayed) {
        (Dimension::D1, false) => GL_SAMPLER_1D_SHADOW,
        (Dimension::D1, true) => GL_SAMPLER_1D_ARRAY_SHADOW,
        (Dimension::Cube, false) => GL_SAMPLER_CUBE_SHADOW,
        (Dimension::Cube, true) => GL_SAMPLER_CUBE_MAP_ARRAY_SHADOW,
        (Dimension::Rectangle, _) => GL_SAMPLER_2D_RECT_SHADOW,
        (_, false) => GL_SAMPLER_2D_SHADOW,
        (_, true) => GL_SAMPLER_2D_ARRAY_SHADOW,
    }
}

pub fn primitive(primitive: Primitive) -> GLenum {
    match primitive {
        Primitive::Points => GL_POINTS,
        Primitive::Lines => GL_LINES,
        Primitive::LinesAdjacency => GL_LINES_ADJACENCY,
        Primitive::Triangles => GL_TRIANGLES,
        Primitive::TrianglesAdjacency => GL_TRIANGLES_ADJACENCY,
        Primitive::LineStrip => GL_LINE_STRIP,
        Primitive::TriangleStrip => GL_TRIANGLE_STRIP,
        Primitive::Quads => GL_QUADS,
        Primitive::Isolines => GL_ISOLINES,
    }
}

pub fn spacing(spacing: Spacing) -> GLenum {
    match spacing {
        Spacing::Equal => GL_EQUAL,
        Spacing::FractionalEven => GL_FRACTIONAL_EVEN,
        Spacing::FractionalOdd => GL_FRACTIONAL_ODD,
    }
}

pub fn winding(winding: Winding) -> GLenum {
    match winding {
        Winding::Clockwise => GL_CW,
        Winding::CounterClockwise => GL_CCW,
    }
}
