//! OpenGL ES 1.1.

use super::prelude::*;
use crate::client::egl::Context;

pub fn cases() -> Vec<Case> {
    cases![NoContext: fixed_point_state, a_paletted_point_takes_its_size_from_an_array]
}

const ONE: i32 = 1 << 16;

fn fixed_point_state() {
    let _context = Context::current_es(1);
    assert!(text_at(glGetString(GL_VERSION)).starts_with("OpenGL ES-CM 1.1 "));
    glFogx(GL_FOG_MODE, GL_LINEAR as i32);
    glFogx(GL_FOG_END, ONE / 2);
    assert_eq!((integer(GL_FOG_MODE), floats(GL_FOG_END)), (GL_LINEAR as i32, [0.5]));
    glOrthox(0, 4 * ONE, 0, ONE, -ONE, ONE);
    assert_eq!(written::<16>(|out| glGetFixedv(GL_MODELVIEW_MATRIX, out))[..6], [ONE / 2, 0, 0, 0, 0, 2 * ONE]);
    expect_error(GL_NO_ERROR);
}

fn a_paletted_point_takes_its_size_from_an_array() {
    let _context = Context::current_es(1);
    let target = new_name(|name| glGenTextures(1, name));
    glBindTexture(GL_TEXTURE_2D, target);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA as i32, 4, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &[0u32; 4]);
    glBindFramebuffer(GL_FRAMEBUFFER, new_name(|name| glGenFramebuffers(1, name)));
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, target, 0);
    glViewport(0, 0, 4, 1);

    // Sixteen colours, the two indices of level 0, and the one of level 1.
    let image = Vec::<u8>::from_iter((0..16 * 4).chain([0x12, 0x30]));
    glBindTexture(GL_TEXTURE_2D, 0);
    glCompressedTexImage2D(GL_TEXTURE_2D, -1, GL_PALETTE4_RGBA8_OES, 2, 1, 0, 66, &image[..]);
    glTexParameterx(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST as i32);
    glEnable(GL_TEXTURE_2D);
    glMultiTexCoord4x(GL_TEXTURE0, 3 * ONE / 4, 0, 0, ONE);
    glVertexPointer(2, GL_BYTE, 0, &[0i8; 2]);
    let size = 2 * ONE;
    glPointSizePointerOES(GL_FIXED, 0, &size);
    [GL_VERTEX_ARRAY, GL_POINT_SIZE_ARRAY_OES].into_iter().for_each(glEnableClientState);
    glDrawArrays(GL_POINTS, 0, 1);
    let mut pixels = [0u8; 16];
    glReadPixels(0, 0, 4, 1, GL_RGBA, GL_UNSIGNED_BYTE, &mut pixels);
    assert_eq!(pixels, [0, 0, 0, 0, 8, 9, 10, 11, 8, 9, 10, 11, 0, 0, 0, 0]);
    expect_error(GL_NO_ERROR);
}
