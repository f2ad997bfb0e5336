//! What is bound, as `glGet` reports it.

use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: buffer_targets, indexed_buffers, bad_range_changes_nothing, buffer_contents, texture_units, image_units,
            cleared_framebuffer, stencil_reference_is_clamped, pixel_store;
        Compatibility: texture_state_follows_the_active_unit
    ]
}

const INDEXED: [(u32, u32, [u32; 3]); 4] = [
    (
        GL_UNIFORM_BUFFER,
        GL_MAX_UNIFORM_BUFFER_BINDINGS,
        [GL_UNIFORM_BUFFER_BINDING, GL_UNIFORM_BUFFER_START, GL_UNIFORM_BUFFER_SIZE],
    ),
    (
        GL_SHADER_STORAGE_BUFFER,
        GL_MAX_SHADER_STORAGE_BUFFER_BINDINGS,
        [GL_SHADER_STORAGE_BUFFER_BINDING, GL_SHADER_STORAGE_BUFFER_START, GL_SHADER_STORAGE_BUFFER_SIZE],
    ),
    (
        GL_ATOMIC_COUNTER_BUFFER,
        GL_MAX_ATOMIC_COUNTER_BUFFER_BINDINGS,
        [GL_ATOMIC_COUNTER_BUFFER_BINDING, GL_ATOMIC_COUNTER_BUFFER_START, GL_ATOMIC_COUNTER_BUFFER_SIZE],
    ),
    (
        GL_TRANSFORM_FEEDBACK_BUFFER,
        GL_MAX_TRANSFORM_FEEDBACK_BUFFERS,
        [GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, GL_TRANSFORM_FEEDBACK_BUFFER_START, GL_TRANSFORM_FEEDBACK_BUFFER_SIZE],
    ),
];

fn buffer() -> u32 {
    let buffer = new_name(|name| glCreateBuffers(1, name));
    glNamedBufferData(buffer, 1024, NULL, GL_STATIC_DRAW);
    buffer
}

fn buffer_targets() {
    let targets = [
        (GL_ARRAY_BUFFER, GL_ARRAY_BUFFER_BINDING),
        (GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER_BINDING),
        (GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER_BINDING),
        (GL_DISPATCH_INDIRECT_BUFFER, GL_DISPATCH_INDIRECT_BUFFER_BINDING),
        (GL_DRAW_INDIRECT_BUFFER, GL_DRAW_INDIRECT_BUFFER_BINDING),
        (GL_PARAMETER_BUFFER, GL_PARAMETER_BUFFER_BINDING),
        (GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING),
        (GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER_BINDING),
        (GL_QUERY_BUFFER, GL_QUERY_BUFFER_BINDING),
        (GL_TEXTURE_BUFFER, GL_TEXTURE_BUFFER_BINDING),
    ];
    for (target, query) in targets.into_iter().chain(INDEXED.map(|row| (row.0, row.2[0]))) {
        let buffer = buffer();
        glBindBuffer(target, buffer);
        assert_eq!(integer(query), buffer as i32, "{target:#x}");
        glDeleteBuffers(1, &buffer);
        assert_eq!(integer(query), 0, "{target:#x}");
    }
}

fn indexed_buffers() {
    for (target, limit, queries) in INDEXED {
        let (buffer, last) = (buffer(), integer(limit) as u32 - 1);
        let range = |index| queries.map(|query| integers_at::<1>(query, index)[0] as u32);
        glBindBufferRange(target, last, buffer, 256, 64);
        glBindBufferBase(target, 0, buffer);
        assert_eq!([0, 1, last].map(range), [[buffer, 0, 0], [0; 3], [buffer, 256, 64]]);
        assert_eq!(integer(queries[0]), buffer as i32);
        refused(GL_INVALID_VALUE, |out| glGetIntegeri_v(queries[0], last + 1, out));
    }
}

fn bad_range_changes_nothing() {
    let (buffer, alignment) = (buffer(), integer(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT) as isize);
    for (offset, size) in [(alignment / 2, 16), (-alignment, 16), (0, 0)] {
        glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, offset, size);
        expect_error(GL_INVALID_VALUE);
    }
    assert_eq!((integer(GL_UNIFORM_BUFFER_BINDING), integers_at(GL_UNIFORM_BUFFER_BINDING, 0)), (0, [0]));
    glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, alignment, 16);
}

fn buffer_contents() {
    let buffer = buffer();
    glNamedBufferSubData(buffer, 8, 12, &[1, 2, 3]);
    assert_eq!(written(|out| glGetNamedBufferSubData(buffer, 12, 8, out)), [2, 3]);
    refused(GL_INVALID_VALUE, |out| glGetNamedBufferSubData(buffer, 1020, 8, out));
    glNamedBufferData(buffer, isize::MAX, NULL, GL_STATIC_DRAW);
    expect_error(GL_OUT_OF_MEMORY);
}

fn texture_units() {
    let targets = [
        (GL_TEXTURE_1D, GL_TEXTURE_BINDING_1D),
        (GL_TEXTURE_2D, GL_TEXTURE_BINDING_2D),
        (GL_TEXTURE_3D, GL_TEXTURE_BINDING_3D),
        (GL_TEXTURE_1D_ARRAY, GL_TEXTURE_BINDING_1D_ARRAY),
        (GL_TEXTURE_2D_ARRAY, GL_TEXTURE_BINDING_2D_ARRAY),
        (GL_TEXTURE_RECTANGLE, GL_TEXTURE_BINDING_RECTANGLE),
        (GL_TEXTURE_BUFFER, GL_TEXTURE_BINDING_BUFFER),
        (GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BINDING_CUBE_MAP),
        (GL_TEXTURE_CUBE_MAP_ARRAY, GL_TEXTURE_BINDING_CUBE_MAP_ARRAY),
        (GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_BINDING_2D_MULTISAMPLE),
        (GL_TEXTURE_2D_MULTISAMPLE_ARRAY, GL_TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY),
    ];
    glActiveTexture(GL_TEXTURE3);
    for (target, query) in targets {
        let texture = new_name(|name| glGenTextures(1, name));
        glBindTexture(target, texture);
        assert_eq!(
            [integers(query), integers_at(query, 3), integers_at(query, 0)],
            [[texture as i32], [texture as i32], [0]]
        );
    }
    let sampler = new_name(|name| glGenSamplers(1, name));
    glBindSampler(3, sampler);
    assert_eq!([GL_ACTIVE_TEXTURE, GL_SAMPLER_BINDING].map(integer), [GL_TEXTURE3 as i32, sampler as i32]);
}

fn texture(format: u32) -> u32 {
    let texture = new_name(|name| glCreateTextures(GL_TEXTURE_2D, 1, name));
    glTextureStorage2D(texture, 2, format, 4, 4);
    texture
}

fn image_units() {
    let names = [GL_IMAGE_BINDING_NAME, GL_IMAGE_BINDING_LEVEL, GL_IMAGE_BINDING_ACCESS, GL_IMAGE_BINDING_FORMAT];
    let (texture, unit) = (texture(GL_RGBA8), |index| names.map(|name| integers_at::<1>(name, index)[0] as u32));
    glBindImageTexture(2, texture, 1, 0, 0, GL_WRITE_ONLY, GL_R32UI);
    assert_eq!([0, 2].map(unit), [[0, 0, GL_READ_ONLY, GL_R8], [texture, 1, GL_WRITE_ONLY, GL_R32UI]]);
}

fn bind_framebuffer(attachment: u32, format: u32) -> u32 {
    let framebuffer = new_name(|name| glGenFramebuffers(1, name));
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, attachment, texture(format), 0);
    framebuffer
}

fn cleared_framebuffer() {
    let framebuffer = bind_framebuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8);
    let names = [
        GL_DRAW_FRAMEBUFFER_BINDING,
        GL_READ_FRAMEBUFFER_BINDING,
        GL_DRAW_BUFFER0,
        GL_DRAW_BUFFER1,
        GL_READ_BUFFER,
        GL_SAMPLES,
    ];
    let expected = [framebuffer, framebuffer, GL_COLOR_ATTACHMENT0, GL_NONE, GL_COLOR_ATTACHMENT0, 0];
    assert_eq!(names.map(|name| integer(name) as u32), expected);
    glClearColor(1.0, 1.0, 1.0, 1.0);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_SCISSOR_TEST);
    glScissor(1, 0, 1, 1);
    glColorMask(1, 0, 1, 0);
    glClearColor(0.0, 0.0, 0.2, 0.0);
    glClear(GL_COLOR_BUFFER_BIT);
    let mut pixels = [7_u8; 8];
    glReadPixels(0, 0, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, &mut pixels);
    assert_eq!(pixels, [255, 255, 255, 255, 0, 255, 51, 255]);
}

/// GL 4.6 §17.3.3.
fn stencil_reference_is_clamped() {
    glStencilFuncSeparate(GL_FRONT, GL_LESS, 1000, 0);
    glStencilFuncSeparate(GL_BACK, GL_LESS, -5, 0);
    bind_framebuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8);
    assert_eq!([GL_STENCIL_REF, GL_STENCIL_BACK_REF].map(integer), [255, 0]);
}

fn pixel_store() {
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 17);
    assert_eq!([GL_UNPACK_ROW_LENGTH, GL_PACK_ROW_LENGTH, GL_PACK_ALIGNMENT].map(integer), [17, 0, 4]);
}

fn texture_state_follows_the_active_unit() {
    glActiveTexture(GL_TEXTURE1);
    glEnable(GL_TEXTURE_2D);
    glMatrixMode(GL_TEXTURE);
    glScalef(3.0, 1.0, 1.0);
    glMultiTexCoord1f(GL_TEXTURE1, 5.0);
    let state = || (glIsEnabled(GL_TEXTURE_2D), floats(GL_TEXTURE_MATRIX), floats(GL_CURRENT_TEXTURE_COORDS));
    assert_eq!(state(), (1, [3.0], [5.0]));
    glActiveTexture(GL_TEXTURE0);
    assert_eq!(state(), (0, [1.0], [0.0]));
    glActiveTexture(GL_TEXTURE0 + integer(GL_MAX_TEXTURE_COORDS) as u32);
    glLoadIdentity();
    expect_error(GL_INVALID_OPERATION);
}
