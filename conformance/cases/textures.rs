//! Textures: their images, parameters, views and copies.

use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: pixel_types_convert, integers_clamp, pixel_store_addressing, pixel_buffers, bad_uploads_change_nothing,
            proxies, cube_faces_in_any_order, rows_of_a_1d_array, immutable_storage, views_share_storage, parameters,
            samplers, mipmaps, compressed_blocks, etc2_decodes, copy_between_images, clear_part, buffer_texture,
            clear_buffer_object, format_properties;
        Compatibility: luminance
    ]
}

pub fn new_texture(target: u32) -> u32 {
    let texture = new_name(|name| glGenTextures(1, name));
    glBindTexture(target, texture);
    texture
}

pub fn stored_texture(format: u32, levels: i32, width: i32, height: i32) -> u32 {
    let texture = new_texture(GL_TEXTURE_2D);
    glTexStorage2D(GL_TEXTURE_2D, levels, format, width, height);
    texture
}

/// A one-component texture of bytes. Rows are packed tightly from here on.
pub fn red_texture(width: i32, bytes: &[u8]) -> u32 {
    let texture = new_texture(GL_TEXTURE_2D);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    let height = bytes.len() as i32 / width;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8 as i32, width, height, 0, GL_RED, GL_UNSIGNED_BYTE, bytes);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST as i32);
    texture
}

#[track_caller]
pub fn texture_bytes<const N: usize>(texture: u32, level: i32, format: u32) -> [u8; N] {
    let mut bytes = [0x5a; N];
    glGetTextureImage(texture, level, format, GL_UNSIGNED_BYTE, N as i32, &mut bytes);
    expect_error(GL_NO_ERROR);
    bytes
}

fn level_value(target: u32, level: i32, name: u32) -> i32 {
    written::<1>(|out| glGetTexLevelParameteriv(target, level, name, out))[0]
}

fn parameter(name: u32) -> i32 {
    written::<1>(|out| glGetTexParameteriv(GL_TEXTURE_2D, name, out))[0]
}

fn pixel_types_convert() {
    let texture = stored_texture(GL_RGBA8, 1, 1, 1);
    for (format, data_type, pixel, expected) in [
        (GL_BGRA, GL_UNSIGNED_BYTE, 0x0403_0201_u32, [3, 2, 1, 4]),
        (GL_RG, GL_UNSIGNED_BYTE, 0x0403_0201, [1, 2, 0, 255]),
        (GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, 0x0403_0201, [4, 3, 2, 1]),
        (GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 0xf800, [255, 0, 0, 255]),
        (GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV, 0x001f, [0, 0, 255, 0]),
        (GL_GREEN, GL_FLOAT, 0.2_f32.to_bits(), [0, 51, 0, 255]),
        (GL_RG, GL_HALF_FLOAT, 0xbc00_4000, [255, 0, 0, 255]),
    ] {
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, format, data_type, &pixel);
        assert_eq!(texture_bytes(texture, 0, GL_RGBA), expected, "{format:#x} as {data_type:#x}");
    }
}

fn integers_clamp() {
    let texture = stored_texture(GL_RGBA16I, 1, 1, 1);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA_INTEGER, GL_INT, &[-5, 7, 300, 1 << 20]);
    assert_eq!(written(|out| glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA_INTEGER, GL_INT, out)), [-5, 7, 300, 32767]);
    assert_eq!(texture_bytes(texture, 0, GL_RGBA_INTEGER), [0, 7, 255, 255]);
}

fn pixel_store_addressing() {
    let texture = red_texture(2, &[0; 4]);
    let source: Vec<u8> = (0..16).collect();
    for (name, value) in
        [(GL_UNPACK_ROW_LENGTH, 3), (GL_UNPACK_ALIGNMENT, 4), (GL_UNPACK_SKIP_ROWS, 1), (GL_UNPACK_SKIP_PIXELS, 1)]
    {
        glPixelStorei(name, value);
    }
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_RED, GL_UNSIGNED_BYTE, &source[..]);
    glPixelStorei(GL_PACK_ALIGNMENT, 4);
    assert_eq!(texture_bytes(texture, 0, GL_RED), [5, 6, 0x5a, 0x5a, 9, 10]);
    refused(GL_INVALID_OPERATION, |out| glGetTextureImage(texture, 0, GL_RED, GL_UNSIGNED_BYTE, 5, out));
    glPixelStorei(GL_PACK_ALIGNMENT, 3);
    expect_error(GL_INVALID_VALUE);
}

fn pixel_buffers() {
    let texture = red_texture(2, &[0; 2]);
    let buffer = new_name(|name| glGenBuffers(1, name));
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
    glBufferData(GL_PIXEL_UNPACK_BUFFER, 4, &[1_u8, 2, 3, 4], GL_STATIC_DRAW);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 1, GL_RED, GL_UNSIGNED_BYTE, Offset(2));
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 1, GL_RED, GL_UNSIGNED_BYTE, Offset(3));
    expect_error(GL_INVALID_OPERATION);
    assert_eq!(texture_bytes(texture, 0, GL_RED), [3, 4]);

    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RED, GL_UNSIGNED_BYTE, Offset(1));
    let mut bytes = [0_u8; 4];
    glGetNamedBufferSubData(buffer, 0, 4, &mut bytes);
    assert_eq!(bytes, [1, 3, 4, 4]);
}

fn bad_uploads_change_nothing() {
    let texture = red_texture(1, &[7]);
    for (error, level, internal, width, format, data_type) in [
        (GL_INVALID_VALUE, -1, GL_R8, 1, GL_RED, GL_UNSIGNED_BYTE),
        (GL_INVALID_VALUE, 0, GL_R8, -1, GL_RED, GL_UNSIGNED_BYTE),
        (GL_INVALID_VALUE, 0, GL_R8, i32::MAX, GL_RED, GL_UNSIGNED_BYTE),
        (GL_INVALID_VALUE, 0, GL_LUMINANCE8, 1, GL_RED, GL_UNSIGNED_BYTE),
        (GL_INVALID_ENUM, 0, GL_R8, 1, GL_R8, GL_UNSIGNED_BYTE),
        (GL_INVALID_ENUM, 0, GL_R8, 1, GL_RED, GL_DOUBLE),
        (GL_INVALID_OPERATION, 0, GL_R8, 1, GL_RED, GL_UNSIGNED_SHORT_5_6_5),
        (GL_INVALID_OPERATION, 0, GL_R8, 1, GL_RED_INTEGER, GL_UNSIGNED_BYTE),
        (GL_INVALID_OPERATION, 0, GL_DEPTH_COMPONENT16, 1, GL_RED, GL_UNSIGNED_BYTE),
    ] {
        glTexImage2D(GL_TEXTURE_2D, level, internal as i32, width, 1, 0, format, data_type, NULL);
        expect_error(error);
    }
    glTexSubImage2D(GL_TEXTURE_2D, 0, i32::MAX, 0, i32::MAX, 1, GL_RED, GL_UNSIGNED_BYTE, &0_u8);
    expect_error(GL_INVALID_VALUE);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA32F as i32, 2048, 2048, 2048, 0, GL_RED, GL_FLOAT, NULL);
    expect_error(GL_OUT_OF_MEMORY);
    assert_eq!(texture_bytes(texture, 0, GL_RED), [7]);
}

fn proxies() {
    for (width, reported) in [(64, 64), (1 << 20, 0)] {
        glTexImage2D(GL_PROXY_TEXTURE_2D, 0, GL_RGBA8 as i32, width, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        assert_eq!(level_value(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), reported);
    }
    assert_eq!(level_value(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 0);
}

fn cube_faces_in_any_order() {
    let texture = new_texture(GL_TEXTURE_CUBE_MAP);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    let define = |face: u8, size| {
        let target = GL_TEXTURE_CUBE_MAP_POSITIVE_X + u32::from(face);
        glTexImage2D(target, 0, GL_R8 as i32, size, size, 0, GL_RED, GL_UNSIGNED_BYTE, &[face; 8]);
    };
    [(3, 2), (5, 1), (0, 1), (4, 1), (2, 1), (1, 1)].into_iter().for_each(|(face, size)| define(face, size));
    refused(GL_INVALID_OPERATION, |out| glGetTextureImage(texture, 0, GL_RED, GL_UNSIGNED_BYTE, 24, out));
    define(3, 1);
    assert_eq!(texture_bytes(texture, 0, GL_RED), [0, 1, 2, 3, 4, 5]);
}

fn rows_of_a_1d_array() {
    let texture = new_texture(GL_TEXTURE_1D_ARRAY);
    glTexStorage2D(GL_TEXTURE_1D_ARRAY, 2, GL_R8, 4, 2);
    glTexSubImage2D(GL_TEXTURE_1D_ARRAY, 0, 1, 1, 2, 1, GL_RED, GL_UNSIGNED_BYTE, &[8_u8, 9]);
    assert_eq!(texture_bytes(texture, 0, GL_RED), [0, 0, 0, 0, 0, 8, 9, 0]);
    assert_eq!(level_value(GL_TEXTURE_1D_ARRAY, 1, GL_TEXTURE_HEIGHT), 2);
}

fn immutable_storage() {
    stored_texture(GL_RGB10_A2, 3, 8, 2);
    assert_eq!([GL_TEXTURE_IMMUTABLE_FORMAT, GL_TEXTURE_IMMUTABLE_LEVELS].map(parameter), [1, 3]);
    let names = [GL_TEXTURE_WIDTH, GL_TEXTURE_HEIGHT, GL_TEXTURE_RED_SIZE, GL_TEXTURE_ALPHA_SIZE];
    assert_eq!(names.map(|name| level_value(GL_TEXTURE_2D, 2, name)), [2, 1, 10, 2]);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8 as i32, 1, 1, 0, GL_RED, GL_UNSIGNED_BYTE, NULL);
    expect_error(GL_INVALID_OPERATION);
    stored_texture(GL_RGBA8, 5, 8, 2);
    expect_error(GL_INVALID_OPERATION);
    stored_texture(GL_RGBA, 1, 8, 2);
    expect_error(GL_INVALID_ENUM);
}

fn views_share_storage() {
    let array = new_texture(GL_TEXTURE_2D_ARRAY);
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 2, GL_RGBA8, 2, 2, 2);
    let view = new_name(|name| glGenTextures(1, name));
    glTextureView(view, GL_TEXTURE_2D, array, GL_RG8, 1, 1, 1, 1);
    expect_error(GL_INVALID_OPERATION);
    glTextureView(view, GL_TEXTURE_2D, array, GL_R32UI, 1, 1, 1, 1);
    glTextureSubImage2D(view, 0, 0, 0, 1, 1, GL_RED_INTEGER, GL_UNSIGNED_INT, &0x0403_0201_u32);
    assert_eq!(texture_bytes(array, 1, GL_RGBA), [0, 0, 0, 0, 1, 2, 3, 4]);
    glDeleteTextures(1, &array);
    assert_eq!(written(|out| glGetTextureImage(view, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, 4, out)), [0x0403_0201]);
}

fn parameters() {
    new_texture(GL_TEXTURE_2D);
    assert_eq!(parameter(GL_TEXTURE_MIN_FILTER) as u32, GL_NEAREST_MIPMAP_LINEAR);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_LOD, 2.75);
    assert_eq!(parameter(GL_TEXTURE_MAX_LOD), 3);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, &[1.0, 0.0, -1.0, 0.0]);
    let border = written(|out| glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, out));
    assert_eq!(border, [i32::MAX, 0, -i32::MAX, 0]);
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA, &[GL_ONE, GL_RED, GL_RED, GL_RGB].map(|name| name as i32));
    expect_error(GL_INVALID_ENUM);
    assert_eq!(parameter(GL_TEXTURE_SWIZZLE_R) as u32, GL_RED);
    for (error, target, name, value) in [
        (GL_INVALID_ENUM, GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, 0),
        (GL_INVALID_ENUM, GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP),
        (GL_INVALID_ENUM, GL_TEXTURE_RECTANGLE, GL_TEXTURE_WRAP_S, GL_REPEAT),
        (GL_INVALID_ENUM, GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_MAG_FILTER, GL_NEAREST),
        (GL_INVALID_OPERATION, GL_TEXTURE_RECTANGLE, GL_TEXTURE_BASE_LEVEL, 1),
        (GL_INVALID_VALUE, GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, u32::MAX),
    ] {
        glTexParameteri(target, name, value as i32);
        expect_error(error);
    }
}

fn samplers() {
    let sampler = new_name(|name| glGenSamplers(1, name));
    glSamplerParameterIiv(sampler, GL_TEXTURE_BORDER_COLOR, &[-1, 2, -3, 4]);
    assert_eq!(written(|out| glGetSamplerParameterIiv(sampler, GL_TEXTURE_BORDER_COLOR, out)), [-1, 2, -3, 4]);
    glSamplerParameteri(sampler, GL_TEXTURE_BASE_LEVEL, 1);
    expect_error(GL_INVALID_ENUM);
    glDeleteSamplers(1, &sampler);
    glBindSampler(0, sampler);
    expect_error(GL_INVALID_OPERATION);
}

fn mipmaps() {
    let texture = red_texture(4, &[0, 40, 8, 8, 80, 120, 4, 4]);
    glGenerateMipmap(GL_TEXTURE_2D);
    assert_eq!(texture_bytes(texture, 1, GL_RED), [60, 6]);
    assert_eq!(texture_bytes(texture, 2, GL_RED), [33]);

    // Black and white average to half the light, which is not half the code.
    let srgb = stored_texture(GL_SRGB8, 2, 2, 1);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 1, GL_RED, GL_UNSIGNED_BYTE, &[0_u8, 255]);
    glGenerateTextureMipmap(srgb);
    assert_eq!(texture_bytes(srgb, 1, GL_RED), [188]);
}

fn compressed_blocks() {
    let texture = stored_texture(GL_COMPRESSED_RED_RGTC1, 1, 6, 1);
    let block = [200_u8, 10, 0b001_000, 0, 0, 0, 0, 0];
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 4, 0, 2, 1, GL_COMPRESSED_RED_RGTC1, 8, &block);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 1, GL_RED, GL_UNSIGNED_BYTE, &[0_u8, 70, 30, 70]);
    assert_eq!(texture_bytes(texture, 0, GL_RED), [0, 70, 30, 70, 200, 10]);
    let mut blocks = [0_u8; 16];
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, &mut blocks);
    assert_eq!(blocks[8..], block);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 2, 0, 4, 1, GL_COMPRESSED_RED_RGTC1, 8, &block);
    expect_error(GL_INVALID_OPERATION);
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 1, GL_COMPRESSED_RED_RGTC1, 7, &block);
    expect_error(GL_INVALID_VALUE);
}

fn etc2_decodes() {
    // Individual mode: halves of 0x88 and 0x11, and index 0 adds 2 from table 0 and 5 from table 1.
    let texture = stored_texture(GL_COMPRESSED_RGB8_ETC2, 1, 4, 1);
    let block = [0x81_u8, 0, 0, 0b100, 0, 0, 0, 0];
    glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 1, GL_COMPRESSED_RGB8_ETC2, 8, &block);
    assert_eq!(texture_bytes(texture, 0, GL_RED), [0x8a, 0x8a, 0x16, 0x16]);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 1, GL_RED, GL_UNSIGNED_BYTE, &[0_u8; 4]);
    expect_error(GL_INVALID_OPERATION);
}

fn copy_between_images() {
    let (source, target) = (red_texture(2, &[1, 2, 3, 4]), red_texture(3, &[0; 3]));
    let copy =
        |target, x| glCopyImageSubData(source, GL_TEXTURE_2D, 0, 0, 1, 0, target, GL_TEXTURE_2D, 0, x, 0, 0, 2, 1, 1);
    copy(target, 1);
    copy(target, 2);
    expect_error(GL_INVALID_VALUE);
    copy(stored_texture(GL_RG8, 1, 2, 2), 0);
    expect_error(GL_INVALID_OPERATION);
    glTextureParameteri(source, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST as i32);
    copy(target, 0);
    expect_error(GL_INVALID_OPERATION);
    assert_eq!(texture_bytes(target, 0, GL_RED), [0, 3, 4]);
}

fn clear_part() {
    let texture = red_texture(2, &[1, 2, 3, 4]);
    glClearTexSubImage(texture, 0, 1, 0, 0, 1, 2, 1, GL_RED, GL_FLOAT, &1.0_f32);
    assert_eq!(texture_bytes(texture, 0, GL_RED), [1, 255, 3, 255]);
    glClearTexImage(texture, 0, GL_RED, GL_FLOAT, NULL);
    assert_eq!(texture_bytes(texture, 0, GL_RED), [0; 4]);
}

fn buffer_texture() {
    let buffer = new_name(|name| glCreateBuffers(1, name));
    glNamedBufferData(buffer, 64, NULL, GL_STATIC_DRAW);
    new_texture(GL_TEXTURE_BUFFER);
    glTexBufferRange(GL_TEXTURE_BUFFER, GL_RGB32F, buffer, 16, 40);
    let names = [GL_TEXTURE_WIDTH, GL_TEXTURE_BUFFER_OFFSET, GL_TEXTURE_BUFFER_SIZE];
    assert_eq!(names.map(|name| level_value(GL_TEXTURE_BUFFER, 0, name)), [3, 16, 40]);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGB8, buffer);
    expect_error(GL_INVALID_ENUM);
}

fn clear_buffer_object() {
    let buffer = new_name(|name| glCreateBuffers(1, name));
    glNamedBufferData(buffer, 6, &[9_u8; 6], GL_STATIC_DRAW);
    glClearNamedBufferSubData(buffer, GL_RG8, 2, 4, GL_GREEN, GL_FLOAT, &1.0_f32);
    glClearNamedBufferData(buffer, GL_RGBA8, GL_RED, GL_FLOAT, NULL);
    expect_error(GL_INVALID_VALUE);
    glClearBufferData(GL_ARRAY_BUFFER, GL_R8, GL_RED, GL_FLOAT, NULL);
    expect_error(GL_INVALID_VALUE);
    let mut bytes = [0_u8; 6];
    glGetNamedBufferSubData(buffer, 0, 6, &mut bytes);
    assert_eq!(bytes, [9, 9, 0, 255, 0, 255]);
}

fn format_properties() {
    for (target, format, name, expected) in [
        (GL_TEXTURE_2D, GL_RGBA8, GL_NUM_SAMPLE_COUNTS, 0),
        (GL_TEXTURE_3D, GL_DEPTH_COMPONENT24, GL_INTERNALFORMAT_SUPPORTED, GL_FALSE),
        (GL_TEXTURE_2D, GL_RGB9_E5, GL_INTERNALFORMAT_SHARED_SIZE, 5),
        (GL_TEXTURE_2D, GL_RGB16F, GL_VIEW_COMPATIBILITY_CLASS, GL_VIEW_CLASS_48_BITS),
        (GL_TEXTURE_2D, GL_RG32UI, GL_FILTER, GL_NONE),
    ] {
        assert_eq!(written(|out| glGetInternalformativ(target, format, name, 4, out)), [expected as i32], "{name:#x}");
    }
    refused(GL_INVALID_ENUM, |out| glGetInternalformativ(GL_TEXTURE_2D, GL_RGBA8, GL_RED, 1, out));
}

fn luminance() {
    let texture = new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE_ALPHA as i32, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, &[1_u8, 2, 3, 4]);
    assert_eq!(texture_bytes(texture, 0, GL_RGBA), [1, 0, 0, 4]);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA as i32, 1, 1, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, &7_u8);
    assert_eq!(texture_bytes(texture, 0, GL_RGBA), [7, 7, 7, 255]);
}
