//! The formats that OpenGL ES has by its extensions, and the conversions that it refuses.

use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Es: pixels_come_back, bgra_is_read, etc1_is_stored, rows_are_skipped, uploads_are_refused, copies_keep_their_sizes,
            a_level_is_attached_only_with_its_chain, even_an_empty_image_needs_a_filterable_format, depth_is_read_without_stencil,
            a_volume_takes_no_etc2
    ]
}

/// Binds a new texture, and attaches one of its levels.
fn attached(level: i32) {
    let texture = new_name(|name| glGenTextures(1, name));
    glBindTexture(GL_TEXTURE_2D, texture);
    glBindFramebuffer(GL_FRAMEBUFFER, new_name(|name| glGenFramebuffers(1, name)));
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, level);
}

fn define(internal: u32, format: u32, data_type: u32, bytes: &[u8]) {
    glTexImage2D(GL_TEXTURE_2D, 0, internal as i32, 1, 1, 0, format, data_type, bytes);
}

fn read<T: bytemuck::Pod>(format: u32, data_type: u32) -> [T; 4] {
    let mut pixel = [T::zeroed(); 4];
    glReadPixels(0, 0, 1, 1, format, data_type, bytemuck::bytes_of_mut(&mut pixel));
    pixel
}

fn depth_is_read_without_stencil() {
    glClearDepthf(0.25);
    attached(0);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 0, 0);
    define(GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &[0; 4]);
    let texture = integer(GL_TEXTURE_BINDING_2D) as u32;
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_TEXTURE_2D, texture, 0);
    glClear(GL_DEPTH_BUFFER_BIT);
    assert_eq!(read::<u32>(GL_DEPTH_COMPONENT, GL_UNSIGNED_INT_24_8)[0] >> 8, 1 << 22);
}

fn a_volume_takes_no_etc2() {
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8 as i32, 1, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &[0u8; 4]);
    glCompressedTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, 4, 4, 1, GL_COMPRESSED_RGB8_ETC2, 8, &[0u8; 8]);
    expect_error(GL_INVALID_OPERATION);
}

fn pixels_come_back() {
    attached(0);
    for (internal, format, expected) in [
        (GL_BGRA, GL_BGRA, [3, 2, 1, 4]),
        (GL_BGRA8_EXT, GL_BGRA, [3, 2, 1, 4]),
        (GL_RED, GL_RED, [1, 0, 0, 255]),
        (GL_RG, GL_RG, [1, 2, 0, 255]),
    ] {
        define(internal, format, GL_UNSIGNED_BYTE, &[1, 2, 3, 4]);
        assert_eq!(read::<u8>(GL_RGBA, GL_UNSIGNED_BYTE), expected, "{internal:#x}");
    }
    define(GL_RGBA, GL_RGBA, GL_HALF_FLOAT_OES, bytemuck::bytes_of(&[0x3c00u16, 0x4000, 0xc000, 0]));
    assert_eq!(read::<f32>(GL_RGBA, GL_FLOAT), [1.0, 2.0, -2.0, 0.0]);
    define(GL_R16, GL_RED, GL_UNSIGNED_SHORT, &1234u16.to_ne_bytes());
    assert_eq!(read::<u16>(GL_RGBA, GL_UNSIGNED_SHORT), [1234, 0, 0, u16::MAX]);
}

fn bgra_is_read() {
    attached(0);
    define(GL_RGBA, GL_RGBA, GL_UNSIGNED_BYTE, &[1, 2, 3, 4]);
    assert_eq!(read::<u8>(GL_BGRA, GL_UNSIGNED_BYTE), [3, 2, 1, 4]);
}

fn etc1_is_stored() {
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_ETC1_RGB8_OES, 4, 4, 0, 8, &[0u8; 8]);
    let format = written(|out| glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_INTERNAL_FORMAT, out));
    assert_eq!(format, [GL_ETC1_RGB8_OES as i32]);
}

fn rows_are_skipped() {
    attached(0);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 8);
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 1);
    define(GL_RED, GL_RED, GL_UNSIGNED_BYTE, &[0, 1, 2, 3, 4, 5, 6, 7, 8]);
    assert_eq!(read::<u8>(GL_RGBA, GL_UNSIGNED_BYTE)[0], 8);
}

fn uploads_are_refused() {
    for (internal, format, data_type, error) in [
        (GL_BGRA, GL_RGBA, GL_UNSIGNED_BYTE, GL_INVALID_OPERATION),
        (GL_RGBA8, GL_BGRA, GL_UNSIGNED_BYTE, GL_INVALID_OPERATION),
        (GL_RGBA, GL_RGBA, GL_HALF_FLOAT, GL_INVALID_OPERATION),
        (GL_COMPRESSED_RGB8_ETC2, GL_RGB, GL_UNSIGNED_BYTE, GL_INVALID_VALUE),
    ] {
        define(internal, format, data_type, &[0; 16]);
        expect_error(error);
    }
}

fn copies_keep_their_sizes() {
    attached(0);
    define(GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, &[0; 4]);
    glBindTexture(GL_TEXTURE_2D, 0);
    for (internal, is_allowed) in
        [(GL_RG8, true), (GL_LUMINANCE, true), (GL_RGB565, false), (GL_R8_SNORM, false), (GL_RGB9_E5, false)]
    {
        glCopyTexImage2D(GL_TEXTURE_2D, 0, internal, 0, 0, 1, 1, 0);
        expect_error(if is_allowed { GL_NO_ERROR } else { GL_INVALID_OPERATION });
    }
}

fn a_level_is_attached_only_with_its_chain() {
    attached(1);
    let status_with = |level: i32| {
        glTexImage2D(GL_TEXTURE_2D, level, GL_R8 as i32, 4 >> level, 4 >> level, 0, GL_RED, GL_UNSIGNED_BYTE, NULL);
        glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE
    };
    assert_eq!([0, 1, 2].map(status_with), [false, false, true]);
}

fn even_an_empty_image_needs_a_filterable_format() {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8I as i32, 0, 0, 0, GL_RED_INTEGER, GL_BYTE, NULL);
    glGenerateMipmap(GL_TEXTURE_2D);
    expect_error(GL_INVALID_OPERATION);
}
