//! The raster position, and what is drawn there.

use super::canvas::*;
use super::fixed_functions::row;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![Compatibility: transformed_and_clipped, through_a_vertex_shader, zoomed_pixels, copied_pixels, bitmaps]
}

fn transformed_and_clipped() {
    let _canvas = row(4);
    glEnable(GL_LIGHTING);
    glRasterPos3f(2.0, 0.0, -5.0);
    assert_near(&floats::<4>(GL_CURRENT_RASTER_POSITION), &[2.5, 0.5, 0.75, 1.0], 1e-5);
    assert_near(&floats::<4>(GL_CURRENT_RASTER_COLOR), &[0.04, 0.04, 0.04, 1.0], 1e-5);
    glClipPlane(GL_CLIP_PLANE2, &[-1.0, 0.0, 0.0, 1.0]);
    glEnable(GL_CLIP_PLANE2);
    for (x, is_valid) in [(2, 0), (0, 1), (-1, 0)] {
        glRasterPos2i(x, 0);
        assert_eq!(integer(GL_CURRENT_RASTER_POSITION_VALID), is_valid, "{x}");
    }
}

fn through_a_vertex_shader() {
    let _canvas = row(4);
    glUseProgram(link(&[(
        GL_VERTEX_SHADER,
        "void main() { gl_Position = gl_Vertex.yxzw; gl_FrontColor = vec4(0.5); }",
    )]));
    glRasterPos2f(0.0, 0.5);
    assert_eq!(floats(GL_CURRENT_RASTER_POSITION), [3.0, 0.5, 0.5, 1.0]);
    assert_eq!(floats(GL_CURRENT_RASTER_COLOR), [0.5; 4]);
}

/// Fixed-point colours are written directly, and floats go through the rasterizer.
fn zoomed_pixels() {
    for format in [GL_RGBA8, GL_RGBA32F] {
        let canvas = Canvas::new([6, 1], format, 0);
        glWindowPos2i(5, 0);
        glPixelZoom(-2.0, 1.0);
        glDrawPixels(2, 1, GL_RED, GL_UNSIGNED_BYTE, &[51u8, 102]);
        assert_near(&canvas.reds(), &[0.0, 0.4, 0.4, 0.2, 0.2, 0.0], 1e-5);
    }
}

fn copied_pixels() {
    let canvas = row(4);
    glDrawPixels(2, 1, GL_RED, GL_FLOAT, &[0.25f32, 0.5]);
    glUseProgram(link(&[(GL_FRAGMENT_SHADER, "void main() { gl_FragColor = 2.0 * gl_Color; }")]));
    glCopyPixels(-1, 0, 3, 1, GL_COLOR);
    assert_eq!(canvas.reds(), [0.25, 0.5, 1.0, 0.0]);
    glStencilMask(0x0f);
    glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &[0x35u8]);
    let mut index = 0u8;
    glReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &mut index);
    assert_eq!(index, 5);
}

fn bitmaps() {
    let canvas = Canvas::new([8, 2], GL_RGBA8, 0);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glWindowPos2i(0, 0);
    glBitmap(4, 2, 1.0, 0.0, 5.0, 0.0, &[0b1101_0000u8, 0b0010_0000]);
    glPixelStorei(GL_UNPACK_LSB_FIRST, 1);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 7);
    glBitmap(3, 1, 0.0, 0.0, 0.0, 0.0, &[0b1000_0000u8, 0b0000_0010]);
    assert_eq!(canvas.take_picture(), [".1......", "1.1..1.1"]);
}
