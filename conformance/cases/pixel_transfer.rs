//! Scales, biases and maps, on every way that pixels take.

use super::canvas::*;
use super::fixed_functions::row;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![Compatibility: colors_on_every_way, depth_and_stencil, color_indices_and_bits, maps_are_converted]
}

fn texture_reds<const N: usize>() -> [f32; N] {
    let mut reds = [0.0; N];
    glGetTexImage(GL_TEXTURE_1D, 0, GL_RED, GL_FLOAT, &mut reds);
    reds
}

fn colors_on_every_way() {
    let canvas = row(2);
    glPushAttrib(GL_PIXEL_MODE_BIT);
    glPixelTransferi(GL_RED_SCALE, 2);
    glPixelTransferf(GL_RED_BIAS, 1.0);
    glDrawPixels(1, 1, GL_RED, GL_FLOAT, &[1.0f32]);
    glWindowPos2i(1, 0);
    glCopyPixels(0, 0, 1, 1, GL_COLOR);
    assert_eq!(canvas.reds(), [7.0, 15.0]);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_R32F as i32, 3, 0, GL_RED, GL_FLOAT, &[0.0f32; 3]);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 1, 1, GL_RED, GL_FLOAT, &[2.0f32]);
    glCopyTexSubImage1D(GL_TEXTURE_1D, 0, 2, 0, 0, 1);
    assert_eq!(texture_reds(), [1.0, 5.0, 7.0]);
    glPopAttrib();
    assert_eq!(canvas.reds(), [3.0, 7.0]);

    glPixelMapfv(GL_PIXEL_MAP_R_TO_R, 3, &[0.5, 0.25, 0.125]);
    glPixelTransferi(GL_MAP_COLOR, 1);
    glTexSubImage1D(GL_TEXTURE_1D, 0, 0, 3, GL_RED, GL_FLOAT, &[-1.0f32, 0.3, 9.0]);
    assert_eq!(texture_reds(), [0.5, 0.25, 0.125]);
}

fn depth_and_stencil() {
    let _canvas = row(1);
    glPixelTransferi(GL_INDEX_SHIFT, 4);
    glPixelTransferi(GL_INDEX_OFFSET, 1);
    glPixelTransferf(GL_DEPTH_SCALE, 0.5);
    glDrawPixels(1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &[0xffff_ff12u32]);
    let (mut depth, mut index) = (0.0f32, 0u16);
    glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &mut depth);
    glReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_SHORT, &mut index);
    assert_near(&[depth, index.into()], &[0.25, 0x211 as f32], 1e-6);
    glPixelMapusv(GL_PIXEL_MAP_S_TO_S, 2, &[8, 9]);
    glPixelTransferi(GL_MAP_STENCIL, 1);
    let mut bits = 0b0100_0000u8;
    glReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_SHORT, &mut index);
    glReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_BITMAP, &mut bits);
    assert_eq!((index, bits), (9, 0b1100_0000));
}

fn color_indices_and_bits() {
    let canvas = row(3);
    glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 4, &[0.25, 0.5, 0.75, 1.0]);
    glPixelTransferi(GL_INDEX_OFFSET, 1);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_R32F as i32, 3, 0, GL_COLOR_INDEX, GL_FLOAT, &[0.0f32, 2.0, 7.0]);
    assert_eq!(texture_reds(), [0.5, 1.0, 0.25]);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 7);
    glNewList(1, GL_COMPILE);
    glDrawPixels(3, 1, GL_COLOR_INDEX, GL_BITMAP, &[0b0000_0001u8, 0b0100_0000]);
    glEndList();
    glCallList(1);
    assert_eq!(canvas.reds(), [0.75, 0.5, 0.75]);
    refused(GL_INVALID_OPERATION, |out| glReadPixels(0, 0, 1, 1, GL_COLOR_INDEX, GL_INT, out));
    glDrawPixels(1, 1, GL_RED, GL_BITMAP, &[0u8]);
    expect_error(GL_INVALID_ENUM);
}

fn maps_are_converted() {
    let buffer = new_name(|name| glCreateBuffers(1, name));
    glNamedBufferData(buffer, 12, &[9.0f32, 0.2, 2.0], GL_STATIC_DRAW);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
    glNewList(1, GL_COMPILE);
    glPixelMapfv(GL_PIXEL_MAP_I_TO_A, 2, Offset(4));
    glPixelMapfv(GL_PIXEL_MAP_S_TO_S, 2, Offset(4));
    glEndList();
    glPixelMapfv(GL_PIXEL_MAP_I_TO_A, 3, NULL);
    expect_error(GL_INVALID_VALUE);
    glPixelMapfv(GL_PIXEL_MAP_I_TO_A, 2, Offset(2));
    expect_error(GL_INVALID_OPERATION);
    assert_eq!(integer(GL_PIXEL_MAP_I_TO_A_SIZE), 1);
    glCallList(1);
    let [mut alphas, mut indices] = [[0u16; 2]; 2];
    glGetPixelMapusv(GL_PIXEL_MAP_I_TO_A, &mut alphas);
    glGetnPixelMapusv(GL_PIXEL_MAP_S_TO_S, 4, &mut indices);
    assert_eq!([alphas, indices], [[13107, 65535], [0, 2]]);
    glGetnPixelMapusv(GL_PIXEL_MAP_S_TO_S, 3, &mut indices);
    expect_error(GL_INVALID_OPERATION);
}
