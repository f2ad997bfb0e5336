//! Draws that depend on what the framebuffer holds: advanced blending, fetches and texture barriers.

use super::canvas::*;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: advanced_equations, advanced_coverage, advanced_state_and_errors, fetch_in_order, fetch_keeps_the_rest,
            fetch_by_sample, last_frag_data, texture_barrier
    ]
}

const ADVANCED: &str = "#extension GL_KHR_blend_equation_advanced : require\n";
const FETCH: &str = "#extension GL_EXT_shader_framebuffer_fetch : require\n";

fn blending(format: u32, support: &str) -> Canvas {
    let canvas = Canvas::new([2, 2], format, 0);
    shade_with(&format!("{ADVANCED}layout({support}) out; out vec4 color;"), "color = value;");
    glEnable(GL_BLEND);
    canvas
}

fn advanced_equations() {
    let canvas = blending(GL_RGBA32F, "blend_support_all_equations");
    for (equation, expected) in [
        (GL_MULTIPLY, [0.176, 0.33, 0.34]),
        (GL_SCREEN, [0.844, 0.82, 0.91]),
        (GL_OVERLAY, [0.352, 0.64, 0.82]),
        (GL_DARKEN, [0.22, 0.55, 0.4]),
        (GL_LIGHTEN, [0.8, 0.6, 0.85]),
        (GL_COLORDODGE, [1.0, 1.0, 1.0]),
        (GL_COLORBURN, [0.025, 0.2727, 0.625]),
        (GL_HARDLIGHT, [0.688, 0.64, 0.68]),
        (GL_SOFTLIGHT, [0.3697, 0.6175, 0.8245]),
        (GL_DIFFERENCE, [0.58, 0.05, 0.45]),
        (GL_EXCLUSION, [0.668, 0.49, 0.57]),
        (GL_HSL_HUE, [0.8151, 0.4214, 0.1851]),
        (GL_HSL_SATURATION, [0.3272, 0.5684, 0.7272]),
        (GL_HSL_COLOR, [0.705, 0.455, 0.305]),
        (GL_HSL_LUMINOSITY, [0.315, 0.695, 0.945]),
    ] {
        glClearBufferfv(GL_COLOR, 0, &[0.22, 0.6, 0.85, 1.0]);
        glBlendEquation(equation);
        cover(0.0, [0.8, 0.55, 0.4, 1.0]);
        assert_near(&canvas.colors()[3][..3], &expected, 1e-3);
    }
}

fn advanced_coverage() {
    let canvas = blending(GL_RGBA8, "blend_support_multiply");
    glBlendEquation(GL_MULTIPLY);
    cover(0.0, [0.4, 0.0, 0.0, 0.4]);
    assert_near(&canvas.colors()[0], &[0.4, 0.0, 0.0, 0.4], 0.004);
    glBlendBarrier();
    cover(0.0, [0.25, 0.5, 0.0, 0.5]);
    assert_near(&canvas.colors()[0], &[0.45, 0.3, 0.0, 0.7], 0.004);
}

fn advanced_state_and_errors() {
    let canvas = blending(GL_RGBA8, "blend_support_screen, blend_support_darken");
    assert_eq!(integer(GL_BLEND_ADVANCED_COHERENT_KHR), 1);
    glBlendEquationSeparate(GL_SCREEN, GL_SCREEN);
    expect_error(GL_INVALID_ENUM);
    for (equation, error) in [(GL_SCREEN, GL_NO_ERROR), (GL_LIGHTEN, GL_INVALID_OPERATION), (GL_DARKEN, GL_NO_ERROR)] {
        glBlendEquation(equation);
        assert_eq!([GL_BLEND_EQUATION_RGB, GL_BLEND_EQUATION_ALPHA].map(integer), [equation as i32; 2]);
        cover(0.0, [0.0; 4]);
        expect_error(error);
    }
    glDrawBuffers(2, &[GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1]);
    cover(0.0, [0.0; 4]);
    expect_error(GL_INVALID_OPERATION);
    canvas.attach(GL_COLOR_ATTACHMENT1, GL_RGBA8);
    cover(0.0, [0.0; 4]);
    expect_error(GL_INVALID_OPERATION);
    glBlendEquationSeparate(GL_FUNC_ADD, GL_MAX);
    cover(0.0, [0.0; 4]);
    assert_eq!(integer(GL_BLEND_EQUATION_ALPHA), GL_MAX as i32);
}

fn fetch_in_order() {
    let canvas = Canvas::new([3, 3], GL_RGBA32F, 0);
    shade_with(&format!("{FETCH}inout vec4 color;"), "color = color * 10 + value;");
    let layer = |digit: f32| [[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]].map(|[x, y]| [[x, y, 0.0, 1.0], [digit; 4]]);
    draw(GL_TRIANGLES, [1.0, 2.0, 3.0].map(layer).as_flattened());
    assert_eq!(canvas.reds(), [123.0; 9]);
}

fn fetch_keeps_the_rest() {
    let canvas = Canvas::new([2, 2], GL_RGBA8, 0);
    glClearBufferfv(GL_COLOR, 0, &[0.2, 0.4, 0.6, 0.8]);
    shade_with(&format!("{FETCH}inout vec4 color;"), "color.r = color.b;");
    cover(0.0, [0.0; 4]);
    assert_near(&canvas.colors()[3], &[0.6, 0.4, 0.6, 0.8], 1e-6);
}

fn fetch_by_sample() {
    let canvas = Canvas::new([1, 1], GL_RGBA32F, 8);
    shade("color = vec4(gl_SampleID);");
    cover(0.0, [0.0; 4]);
    shade_with(&format!("{FETCH}inout vec4 color;"), "color *= color;");
    cover(0.0, [0.0; 4]);
    assert_near(&canvas.reds(), &[140.0 / 8.0], 1e-4);
}

fn last_frag_data() {
    let canvas = Canvas::new([1, 1], GL_RGBA32F, 0);
    glClearBufferfv(GL_COLOR, 0, &[1.0, 2.0, 3.0, 4.0]);
    let vertex = "#version 100\nattribute vec4 position; void main() { gl_Position = position; }";
    let fragment = "#version 100\n#extension GL_EXT_shader_framebuffer_fetch_non_coherent : require
        layout(noncoherent) highp vec4 gl_LastFragData[gl_MaxDrawBuffers];
        void main() { gl_FragColor = gl_LastFragData[0].wzyx + gl_LastFragData[1]; }";
    glUseProgram(link(&[(GL_VERTEX_SHADER, vertex), (GL_FRAGMENT_SHADER, fragment)]));
    cover(0.0, [0.0; 4]);
    assert_eq!(canvas.colors(), [[4.0, 3.0, 2.0, 1.0]]);
    let undeclared = fragment.replace("layout(noncoherent)", "//");
    assert_eq!(shader_value(compile(GL_FRAGMENT_SHADER, &undeclared), GL_COMPILE_STATUS), 0);
}

fn texture_barrier() {
    let (canvas, texture) = (Canvas::new([2, 2], GL_RGBA32F, 0), new_name(|name| glGenTextures(1, name)));
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA32F, 2, 2);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    shade_with("uniform sampler2D t; out vec4 color;", "color = 2 * texelFetch(t, ivec2(gl_FragCoord), 0) + 1;");
    for _ in 0..3 {
        cover(0.0, [0.0; 4]);
        glTextureBarrier();
    }
    assert_eq!(canvas.reds(), [7.0; 4]);
}
