//! The texture functions of shaders.

use super::canvas::*;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![Core: functions_of_one_texture, shadow_comparison, shadow_level_of_detail, reductions, image_units_ignore_filters, incomplete_textures; Compatibility: integer_luminance]
}

/// The value of a `vec4` expression of the sampler `t`.
fn evaluated(sampler: &str, expression: &str) -> [f32; 4] {
    let canvas = Canvas::new([1, 1], GL_RGBA32F, 0);
    let extension = "#extension GL_EXT_texture_shadow_lod : enable";
    shade_with(&format!("{extension}\nuniform {sampler} t; out vec4 color;"), &format!("color = vec4({expression});"));
    cover(0.0, [0.0; 4]);
    canvas.colors()[0]
}

/// Level 0 has 1, 2, 3 and 4 tenths, and level 1 has 8.
fn bind_tenths(internal: u32, format: u32) {
    glBindTexture(GL_TEXTURE_2D, new_name(|name| glGenTextures(1, name)));
    glTexImage2D(GL_TEXTURE_2D, 0, internal as i32, 2, 2, 0, format, GL_FLOAT, &[0.1f32, 0.2, 0.3, 0.4]);
    glTexImage2D(GL_TEXTURE_2D, 1, internal as i32, 1, 1, 0, format, GL_FLOAT, &[0.8f32]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR as i32);
}

fn functions_of_one_texture() {
    let rows = [
        ("texture(t, vec2(0.5))", [0.25, 0.0, 0.0, 1.0]),
        ("textureLod(t, vec2(0.75), 0.25)", [0.5, 0.0, 0.0, 1.0]),
        ("textureGrad(t, vec2(0.75), vec2(1, 0), vec2(0))", [0.8, 0.0, 0.0, 1.0]),
        ("textureProjOffset(t, vec3(1, 1, 4), ivec2(-1, 0))", [0.2, 0.0, 0.0, 1.0]),
        ("textureGather(t, vec2(0.5))", [0.3, 0.4, 0.2, 0.1]),
        ("texelFetch(t, ivec2(0, 1), 0)", [0.3, 0.0, 0.0, 1.0]),
        ("texelFetch(t, ivec2(-1, 0), 0) + texelFetch(t, ivec2(0), 2)", [0.0; 4]),
        ("textureSize(t, 0), textureSize(t, 1).x, textureQueryLevels(t)", [2.0, 2.0, 1.0, 2.0]),
    ];
    for internal in [GL_R16, GL_R32F] {
        bind_tenths(internal, GL_RED);
        rows.iter().for_each(|(expression, expected)| assert_near(&evaluated("sampler2D", expression), expected, 1e-4));
    }
}

fn reductions() {
    bind_tenths(GL_R16, GL_RED);
    for (mode, expected) in [(GL_MIN, [0.1, 0.3, 0.4]), (GL_MAX, [0.4, 0.4, 0.8])] {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_ARB, mode as i32);
        // In the second, the lower row has no weight.
        let reds = "texture(t, vec2(0.5)).r, texture(t, vec2(0.5, 0.75)).r, textureLod(t, vec2(0.75), 0.5).r, 0";
        assert_near(&evaluated("sampler2D", reds)[..3], &expected, 1e-4);
    }
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R32I as i32, 2, 1, 0, GL_RED_INTEGER, GL_INT, &[-5i32, 3]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
    assert_eq!(evaluated("isampler2D", "texture(t, vec2(0.5))"), [3.0, 0.0, 0.0, 1.0]);
}

fn image_units_ignore_filters() {
    let texture = new_name(|name| glGenTextures(1, name));
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R32I as i32, 1, 1, 0, GL_RED_INTEGER, GL_INT, &[7i32]);
    glBindImageTexture(0, texture, 0, 0, 0, GL_READ_ONLY, GL_R32I);
    assert_eq!(evaluated("layout(r32i) iimage2D", "imageLoad(t, ivec2(0))")[0], 7.0);
    assert_eq!(evaluated("isampler2D", "texelFetch(t, ivec2(0), 0)")[0], 0.0);
}

fn shadow_comparison() {
    bind_tenths(GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE as i32);
    assert_eq!(evaluated("sampler2DShadow", "texture(t, vec3(0.5, 0.5, 0.15))"), [0.75; 4]);
    assert_eq!(evaluated("sampler2DShadow", "textureGather(t, vec2(0.5), 0.25)"), [1.0, 1.0, 0.0, 0.0]);
}

fn shadow_level_of_detail() {
    let rows = [
        (GL_TEXTURE_2D_ARRAY, "sampler2DArrayShadow", "textureLod(t, vec4(0, 0, 0, 0.5), LOD)"),
        (GL_TEXTURE_2D_ARRAY, "sampler2DArrayShadow", "textureLodOffset(t, vec4(0, 0, 0, 0.5), LOD, ivec2(1))"),
        (GL_TEXTURE_2D_ARRAY, "sampler2DArrayShadow", "texture(t, vec4(gl_FragCoord.xy / 2, 0, 0.5), LOD)"),
        (GL_TEXTURE_CUBE_MAP_ARRAY, "samplerCubeArrayShadow", "textureLod(t, vec4(1, 0, 0, 0), 0.5, LOD)"),
    ];
    for (target, sampler, expression) in rows {
        glBindTexture(target, new_name(|name| glGenTextures(1, name)));
        for (level, side, depth) in [(0, 2, 0.25f32), (1, 1, 0.75)] {
            let (internal, format) = (GL_DEPTH_COMPONENT32F as i32, GL_DEPTH_COMPONENT);
            glTexImage3D(target, level, internal, side, side, 6, 0, format, GL_FLOAT, &[depth; 24]);
        }
        glTexParameteri(target, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE as i32);
        let at = |lod| evaluated(sampler, &expression.replace("LOD", lod))[0];
        assert_eq!([at("0.0"), at("1.0")], [0.0, 1.0], "{expression}");
    }
}

fn incomplete_textures() {
    assert_eq!(evaluated("samplerCube", "texture(t, vec3(1))"), [0.0, 0.0, 0.0, 1.0]);
    assert_eq!(evaluated("usampler2D", "texture(t, vec2(0))"), [0.0, 0.0, 0.0, 1.0]);
}

fn integer_luminance() {
    let (internal, format) = (GL_LUMINANCE_ALPHA8I_EXT as i32, GL_LUMINANCE_ALPHA_INTEGER_EXT);
    glTexImage2D(GL_TEXTURE_2D, 0, internal, 1, 1, 0, format, GL_INT, &[-3i32, 200]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST as i32);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST as i32);
    assert_eq!(evaluated("isampler2D", "texture(t, vec2(0))"), [-3.0, -3.0, -3.0, 127.0]);
}
