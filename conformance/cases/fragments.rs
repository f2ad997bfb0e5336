//! The tests that fragments pass, and how their colours are written.

use super::canvas::*;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: depth_comparisons, drawn_depth_equals_cleared, written_depth_and_discard, polygon_offset,
            stencil_operations, blend_equations, dual_source, overlaps_blend_in_order, logic_and_mask, srgb,
            targets_of_several_formats, sample_masks, sample_shading, side_effects_precede_late_tests;
        Compatibility: alpha_test
    ]
}

const DEPTH_FORMATS: [u32; 4] =
    [GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT32F, GL_DEPTH32F_STENCIL8];

fn with_depth(format: u32) -> Canvas {
    let canvas = Canvas::new([3, 3], GL_RGBA8, 0);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT, GL_RENDERBUFFER, 0);
    canvas.attach(GL_DEPTH_ATTACHMENT, format);
    glEnable(GL_DEPTH_TEST);
    shade("color = value;");
    canvas
}

fn depth_comparisons() {
    for format in DEPTH_FORMATS {
        let _canvas = with_depth(format);
        glClearBufferfv(GL_DEPTH, 0, &0.5);
        // The low bits of each enum say whether less, equal and greater pass.
        for comparison in GL_NEVER..=GL_ALWAYS {
            glDepthFunc(comparison);
            for (bit, z) in [-0.5, 0.0, 0.5].into_iter().enumerate() {
                glClearBufferfv(GL_DEPTH, 0, &0.5);
                assert_eq!(samples_passed(|| cover(z, [0.0; 4])), 9 * (comparison >> bit & 1), "{comparison:#x} {z}");
            }
        }
    }
}

fn drawn_depth_equals_cleared() {
    let mut random = random(3);
    glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    glDepthFunc(GL_EQUAL);
    for format in DEPTH_FORMATS {
        let _canvas = with_depth(format);
        for depth in (0..100).map(|_| random() * random()).chain([0.0, 1.0]) {
            glClearBufferfv(GL_DEPTH, 0, &depth);
            assert_eq!(samples_passed(|| cover(depth, [0.0; 4])), 9, "{format:#x} {depth}");
        }
    }
}

fn written_depth_and_discard() {
    let _canvas = with_depth(GL_DEPTH_COMPONENT32F);
    glClearBufferfv(GL_DEPTH, 0, &0.5);
    shade("if (gl_FragCoord.x < 1) discard; gl_FragDepth = gl_FragCoord.x < 2 ? 0.25 : 0.75; color = value;");
    assert_eq!(samples_passed(|| cover(0.9, [0.0; 4])), 3);
    let mut depths = [0f32; 3];
    glReadPixels(0, 1, 3, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &mut depths);
    assert_eq!(depths, [0.5, 0.25, 0.5]);
}

fn polygon_offset() {
    for (format, z) in DEPTH_FORMATS.into_iter().flat_map(|format| [(format, -0.7), (format, 0.0), (format, 0.9)]) {
        let _canvas = with_depth(format);
        glClear(GL_DEPTH_BUFFER_BIT);
        glEnable(GL_POLYGON_OFFSET_FILL);
        let passed = [0.0, 0.0, 1.0, -1.0].map(|units| {
            glPolygonOffset(0.0, units);
            samples_passed(|| cover(z, [0.0; 4]))
        });
        assert_eq!(passed, [9, 0, 0, 9], "{format:#x} {z}");
        glPolygonOffset(0.0, 1.0);
        glClear(GL_DEPTH_BUFFER_BIT);
        cover(z, [0.0; 4]);
        glDisable(GL_POLYGON_OFFSET_FILL);
        assert_eq!(samples_passed(|| cover(z, [0.0; 4])), 9, "{format:#x} {z}");
    }
}

fn stencil_operations() {
    shade("color = value;");
    glEnable(GL_DEPTH_TEST);
    let _canvas = Canvas::new([2, 2], GL_RGBA8, 0);
    glEnable(GL_STENCIL_TEST);
    let result = |stored: i32, z: f32| {
        glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.5, stored);
        cover(z, [0.0; 4]);
        let mut index = 0u8;
        glReadPixels(1, 1, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &mut index);
        index
    };
    glStencilFunc(GL_ALWAYS, 7, 255);
    for (operation, from_ends) in [
        (GL_KEEP, [0, 255]),
        (GL_ZERO, [0, 0]),
        (GL_REPLACE, [7, 7]),
        (GL_INCR, [1, 255]),
        (GL_DECR, [0, 254]),
        (GL_INVERT, [255, 0]),
        (GL_INCR_WRAP, [1, 0]),
        (GL_DECR_WRAP, [255, 254]),
    ] {
        glStencilOp(GL_KEEP, GL_KEEP, operation);
        assert_eq!([result(0, -1.0), result(255, -1.0)], from_ends, "{operation:#x}");
    }
    glStencilFunc(GL_LESS, 7, 15);
    glStencilOp(GL_REPLACE, GL_DECR, GL_INCR);
    assert_eq!([result(0x13, -1.0), result(9, 1.0), result(9, -1.0)], [7, 8, 10]);
}

fn blend_equations() {
    let (source, stored) = ([0.8, 0.4, 0.0, 0.6], [0.2, 0.2, 1.0, 0.8]);
    shade("color = value;");
    glEnable(GL_BLEND);
    glBlendColor(0.5, 0.25, 0.0, 1.0);
    for (format, tolerance) in [(GL_RGBA8, 0.005), (GL_RGBA16, 1e-4), (GL_RGBA16F, 2e-3), (GL_RGBA32F, 1e-6)] {
        let canvas = Canvas::new([2, 2], format, 0);
        for (equation, from, to, expected) in [
            (GL_FUNC_ADD, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, [0.56, 0.32, 0.4, 0.68]),
            (GL_FUNC_SUBTRACT, GL_ONE, GL_SRC_COLOR, [0.64, 0.32, 0.0, 0.12]),
            (GL_FUNC_REVERSE_SUBTRACT, GL_ZERO, GL_CONSTANT_COLOR, [0.1, 0.05, 0.0, 0.8]),
            (GL_FUNC_ADD, GL_SRC_ALPHA_SATURATE, GL_ZERO, [0.16, 0.08, 0.0, 0.6]),
            (GL_MIN, GL_ZERO, GL_ZERO, [0.2, 0.2, 0.0, 0.6]),
            (GL_MAX, GL_ZERO, GL_ZERO, [0.8, 0.4, 1.0, 0.8]),
        ] {
            glClearBufferfv(GL_COLOR, 0, &stored);
            glBlendEquation(equation);
            glBlendFunc(from, to);
            cover(0.0, source);
            assert_near(&canvas.colors()[3], &expected, tolerance);
        }
    }
}

fn dual_source() {
    let canvas = Canvas::new([1, 1], GL_RGBA32F, 0);
    let outputs = "layout(location = 0) out vec4 color; layout(location = 0, index = 1) out vec4 weight;";
    shade_with(outputs, "color = value; weight = vec4(0.5, 0.25, 0, 1);");
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC1_COLOR, GL_ZERO);
    cover(0.0, [2.0; 4]);
    assert_eq!(canvas.colors(), [[1.0, 0.5, 0.0, 2.0]]);
}

fn overlaps_blend_in_order() {
    let canvas = Canvas::new([1, 1], GL_RGBA32F, 0);
    shade("color = vec4(gl_PrimitiveID % 3, 0, 0, 0.5);");
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_SRC_ALPHA);
    canvas.draw_at(GL_POINTS, &[[0.5, 0.5]; 3000]);
    assert_eq!(canvas.reds(), [(0..3000).fold(0.0, |stored, id| (id % 3) as f32 + stored / 2.0)]);
}

fn logic_and_mask() {
    let _canvas = Canvas::new([2, 2], GL_RGBA8, 0);
    shade("color = value;");
    glEnable(GL_COLOR_LOGIC_OP);
    for (operation, expected) in [(GL_XOR, 0x66), (GL_AND, 0x88), (GL_OR_REVERSE, 0xdd), (GL_COPY_INVERTED, 0x33)] {
        glColorMask(1, 1, 1, 1);
        glClearBufferfv(GL_COLOR, 0, &[f32::from(0xaau8) / 255.0; 4]);
        glColorMask(1, 0, 1, 0);
        glLogicOp(operation);
        cover(0.0, [f32::from(0xccu8) / 255.0; 4]);
        let mut bytes = [0u8; 4];
        glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &mut bytes);
        assert_eq!(bytes, [expected, 0xaa, expected, 0xaa], "{operation:#x}");
    }
}

fn srgb() {
    let canvas = Canvas::new([1, 1], GL_SRGB8_ALPHA8, 0);
    shade("color = value;");
    cover(0.0, [0.5; 4]);
    assert_near(&canvas.colors()[0], &[0.5; 4], 0.004);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    cover(0.0, [0.284; 4]);
    assert_near(&canvas.colors()[0], &[0.735, 0.735, 0.735, 0.786], 0.004);
}

fn targets_of_several_formats() {
    let canvas = Canvas::new([3, 3], GL_RGB565, 0);
    canvas.attach(GL_COLOR_ATTACHMENT1, GL_RG16I);
    glDrawBuffers(2, &[GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1]);
    let outputs = "layout(location = 0) out vec3 color; layout(location = 1) out int x;
        layout(location = 1, component = 1) out int y;";
    shade_with(outputs, "color = vec3(2, -1, 1); x = -int(gl_FragCoord.x); y = 300;");
    cover(0.0, [0.0; 4]);
    assert_eq!(canvas.colors(), [[1.0, 0.0, 1.0, 1.0]; 9]);
    let mut integers = [0i32; 2];
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    glReadPixels(2, 2, 1, 1, GL_RG_INTEGER, GL_INT, &mut integers);
    assert_eq!(integers, [-2, 300]);
}

fn sample_masks() {
    let _canvas = Canvas::new([1, 1], GL_RGBA8, 4);
    shade("color = value; gl_SampleMask[0] = int(value.x);");
    let passed = |mask: f32, alpha: f32| samples_passed(|| cover(0.0, [mask, 0.0, 0.0, alpha]));
    assert_eq!([passed(15.0, 0.0), passed(5.0, 0.0)], [4, 2]);
    glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    assert_eq!([passed(15.0, 0.0), passed(15.0, 0.75), passed(15.0, 1.0)], [0, 3, 4]);
    glEnable(GL_SAMPLE_MASK);
    glSampleMaski(0, 0b1110);
    assert_eq!(passed(7.0, 1.0), 2);
    glDisable(GL_MULTISAMPLE);
    assert_eq!(passed(0.0, 0.0), 4);
}

fn sample_shading() {
    let canvas = Canvas::new([3, 1], GL_RGBA32F, 4);
    shade("color = vec4(gl_SampleID, gl_SampleMaskIn[0], gl_SamplePosition.x == fract(gl_FragCoord.x), 0);");
    cover(0.0, [0.0; 4]);
    assert_near(canvas.colors().as_flattened(), [[1.5, 3.75, 1.0, 0.0]; 3].as_flattened(), 1e-6);
}

fn side_effects_precede_late_tests() {
    let _canvas = with_depth(GL_DEPTH_COMPONENT24);
    glDepthFunc(GL_NEVER);
    for (layout, expected) in [("", 9), ("layout(early_fragment_tests) in;", 0)] {
        glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, new_name(|name| glCreateBuffers(1, name)));
        glBufferData(GL_ATOMIC_COUNTER_BUFFER, 4, &0u32, GL_DYNAMIC_READ);
        shade_with(&format!("{layout} layout(binding = 0) uniform atomic_uint runs;"), "atomicCounterIncrement(runs);");
        cover(0.0, [0.0; 4]);
        let mut runs = u32::MAX;
        glGetBufferSubData(GL_ATOMIC_COUNTER_BUFFER, 0, 4, &mut runs);
        assert_eq!(runs, expected, "{layout}");
    }
}

fn alpha_test() {
    let _canvas = with_depth(GL_DEPTH_COMPONENT24);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GREATER, 0.5);
    assert_eq!(samples_passed(|| cover(-0.5, [0.5; 4])), 0);
    assert_eq!(samples_passed(|| cover(0.0, [0.6; 4])), 9, "what fails the alpha test leaves no depth");
}
