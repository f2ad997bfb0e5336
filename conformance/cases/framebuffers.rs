//! Framebuffers: completeness, clears, blits and reads.

use super::prelude::*;
use super::textures::{new_texture, red_texture, stored_texture, texture_bytes};

pub fn cases() -> Vec<Case> {
    cases![
        Core: completeness, no_surface, attachment_queries, deleting_detaches, scissored_masked_clear,
            depth_and_stencil_clear, clear_one_draw_buffer, layered_clear, srgb_clear, read_is_clipped, read_errors,
            flipped_blit, multisample_resolve, copy_to_texture, draw_buffer_errors, bindings_read_back
    ]
}

fn new_framebuffer(attachments: &[(u32, u32)]) -> u32 {
    let framebuffer = new_name(|name| glCreateFramebuffers(1, name));
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    attachments.iter().for_each(|&(point, texture)| glFramebufferTexture(GL_FRAMEBUFFER, point, texture, 0));
    framebuffer
}

fn color_framebuffer(texture: u32) -> u32 {
    new_framebuffer(&[(GL_COLOR_ATTACHMENT0, texture)])
}

fn attach_renderbuffer(point: u32, format: u32, samples: i32) -> u32 {
    let renderbuffer = new_name(|name| glCreateRenderbuffers(1, name));
    glNamedRenderbufferStorageMultisample(renderbuffer, samples, format, 1, 1);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, renderbuffer);
    renderbuffer
}

fn status() -> u32 {
    glCheckFramebufferStatus(GL_FRAMEBUFFER)
}

fn attachment_value(point: u32, name: u32) -> u32 {
    written::<1>(|out| glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, point, name, out))[0] as u32
}

fn completeness() {
    new_framebuffer(&[]);
    assert_eq!(status(), GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, 4);
    glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_HEIGHT, 4);
    assert_eq!(status(), GL_FRAMEBUFFER_COMPLETE);

    color_framebuffer(new_texture(GL_TEXTURE_2D));
    assert_eq!(status(), GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 2, 2);
    assert_eq!(status(), GL_FRAMEBUFFER_COMPLETE);
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_RGBA8, 0);
    assert_eq!(status(), GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 4);
    assert_eq!(status(), GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
    let array = new_texture(GL_TEXTURE_2D_ARRAY);
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_DEPTH_COMPONENT16, 2, 2, 2);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, array, 0);
    assert_eq!(status(), GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, array, 0, 2);
    assert_eq!(status(), GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
}

fn no_surface() {
    assert_eq!(status(), GL_FRAMEBUFFER_UNDEFINED);
    glClear(GL_COLOR_BUFFER_BIT);
    expect_error(GL_INVALID_FRAMEBUFFER_OPERATION);
}

fn attachment_queries() {
    let texture = stored_texture(GL_DEPTH32F_STENCIL8, 1, 1, 1);
    new_framebuffer(&[(GL_DEPTH_STENCIL_ATTACHMENT, texture)]);
    assert_eq!(attachment_value(GL_DEPTH_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME), texture);
    assert_eq!(attachment_value(GL_DEPTH_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE), GL_FLOAT);
    assert_eq!(attachment_value(GL_STENCIL_ATTACHMENT, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE), 8);
    assert_eq!(attachment_value(GL_COLOR_ATTACHMENT0, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE), GL_NONE);
    attach_renderbuffer(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 0);
    for point in [GL_COLOR_ATTACHMENT0, GL_DEPTH_STENCIL_ATTACHMENT] {
        let name = GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE;
        refused(GL_INVALID_OPERATION, |out| glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, point, name, out));
    }
}

fn deleting_detaches() {
    let texture = red_texture(1, &[9]);
    let unbound = color_framebuffer(texture);
    color_framebuffer(texture);
    glDeleteTextures(1, &texture);
    assert_eq!(status(), GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    glBindFramebuffer(GL_FRAMEBUFFER, unbound);
    let mut pixel = 0_u8;
    glReadPixels(0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, &mut pixel);
    assert_eq!(pixel, 9);
}

fn scissored_masked_clear() {
    let texture = stored_texture(GL_RGBA8, 1, 2, 1);
    color_framebuffer(texture);
    glClearColor(1.0, 0.2, 2.0, 1.0);
    glColorMask(1, 1, 1, 0);
    glEnable(GL_SCISSOR_TEST);
    glScissor(1, -5, i32::MAX, i32::MAX);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_eq!(texture_bytes(texture, 0, GL_RGBA), [0, 0, 0, 0, 255, 51, 255, 0]);
}

fn depth_and_stencil_clear() {
    let read = || written::<1>(|out| glReadPixels(0, 0, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, out))[0] as u32;
    new_framebuffer(&[(GL_DEPTH_STENCIL_ATTACHMENT, stored_texture(GL_DEPTH24_STENCIL8, 1, 1, 1))]);
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 1.0, 0x1a5);
    assert_eq!(read(), 0xffff_ffa5);
    glDepthMask(0);
    glStencilMask(0x0f);
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.0, 0x33);
    assert_eq!(read(), 0xffff_ffa3);
    attach_renderbuffer(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 0);
    glClearBufferiv(GL_STENCIL, 0, &7);
    assert_eq!(read(), 0xffff_ff07);
}

fn clear_one_draw_buffer() {
    let textures = [0; 2].map(|_| stored_texture(GL_R8UI, 1, 1, 1));
    new_framebuffer(&[(GL_COLOR_ATTACHMENT0, textures[0]), (GL_COLOR_ATTACHMENT3, textures[1])]);
    glDrawBuffers(2, &[GL_COLOR_ATTACHMENT3, GL_COLOR_ATTACHMENT0]);
    glClearBufferuiv(GL_COLOR, 0, &[42; 4]);
    assert_eq!(textures.map(|texture| texture_bytes(texture, 0, GL_RED_INTEGER)), [[0], [42]]);
    glClearBufferuiv(GL_DEPTH, 0, &[0; 4]);
    expect_error(GL_INVALID_ENUM);
}

fn layered_clear() {
    let cube = new_texture(GL_TEXTURE_CUBE_MAP);
    glTexStorage2D(GL_TEXTURE_CUBE_MAP, 1, GL_R8, 1, 1);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    color_framebuffer(cube);
    glClearBufferfv(GL_COLOR, 0, &[1.0; 4]);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_CUBE_MAP_POSITIVE_Y, cube, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    assert_eq!(texture_bytes(cube, 0, GL_RED), [255, 255, 0, 255, 255, 255]);
}

fn srgb_clear() {
    let texture = stored_texture(GL_SRGB8_ALPHA8, 1, 1, 1);
    color_framebuffer(texture);
    glClearBufferfv(GL_COLOR, 0, &[0.5; 4]);
    assert_eq!(texture_bytes(texture, 0, GL_RGBA), [128; 4]);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glClearBufferfv(GL_COLOR, 0, &[0.5; 4]);
    assert_eq!(texture_bytes(texture, 0, GL_RGBA), [188, 188, 188, 128]);
}

fn read_is_clipped() {
    color_framebuffer(red_texture(2, &[1, 2, 3, 4]));
    let mut pixels = [9_u8; 6];
    glReadPixels(-1, 1, 3, 2, GL_RED, GL_UNSIGNED_BYTE, &mut pixels);
    glReadPixels(i32::MAX, i32::MIN, 3, 2, GL_RED, GL_UNSIGNED_BYTE, &mut pixels);
    assert_eq!(pixels, [9, 3, 4, 9, 9, 9]);
}

fn read_errors() {
    color_framebuffer(red_texture(1, &[0]));
    for format in [GL_RED_INTEGER, GL_DEPTH_COMPONENT, GL_STENCIL_INDEX] {
        refused(GL_INVALID_OPERATION, |out| glReadPixels(0, 0, 1, 1, format, GL_UNSIGNED_BYTE, out));
    }
    refused(GL_INVALID_OPERATION, |out| glReadnPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, 15, out));
    glReadBuffer(GL_NONE);
    refused(GL_INVALID_OPERATION, |out| glReadPixels(0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, out));
}

fn flipped_blit() {
    let target = red_texture(4, &[9; 4]);
    let (from, to) = (color_framebuffer(red_texture(2, &[0, 200])), color_framebuffer(target));
    glBlitNamedFramebuffer(from, to, 0, 0, 2, 1, 4, 0, 0, 1, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    assert_eq!(texture_bytes(target, 0, GL_RED), [200, 150, 50, 0]);
    glBlitNamedFramebuffer(from, to, 0, 0, 2, 1, 0, 0, 2, 1, GL_DEPTH_BUFFER_BIT, GL_LINEAR);
    expect_error(GL_INVALID_OPERATION);
}

fn multisample_resolve() {
    let target = red_texture(1, &[0]);
    let (to, from) = (color_framebuffer(target), new_framebuffer(&[]));
    attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_R8, 2);
    glClearBufferfv(GL_COLOR, 0, &[0.2; 4]);
    refused(GL_INVALID_OPERATION, |out| glReadPixels(0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, out));
    glBlitNamedFramebuffer(from, to, 0, 0, 1, 1, 0, 0, 1, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    assert_eq!(texture_bytes(target, 0, GL_RED), [51]);
}

fn copy_to_texture() {
    color_framebuffer(red_texture(2, &[1, 2, 3, 4]));
    let texture = new_texture(GL_TEXTURE_2D);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RG8, 1, 0, 1, 2, 0);
    glCopyTextureSubImage2D(texture, 0, 0, 0, 0, 1, 1, 2);
    assert_eq!(texture_bytes(texture, 0, GL_RG), [3, 0, 4, 0]);
}

fn draw_buffer_errors() {
    new_framebuffer(&[]);
    for (error, buffers) in [
        (GL_INVALID_OPERATION, [GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT1]),
        (GL_INVALID_OPERATION, [GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT31]),
        (GL_INVALID_OPERATION, [GL_NONE, GL_BACK_LEFT]),
        (GL_INVALID_ENUM, [GL_NONE, GL_FRONT_AND_BACK]),
    ] {
        glDrawBuffers(2, &buffers);
        expect_error(error);
    }
    assert_eq!(integer(GL_DRAW_BUFFER0) as u32, GL_COLOR_ATTACHMENT0);
}

fn bindings_read_back() {
    glActiveTexture(GL_TEXTURE5);
    let texture = stored_texture(GL_RGB565, 1, 1, 1);
    let framebuffer = color_framebuffer(texture);
    let names = [GL_TEXTURE_BINDING_2D, GL_READ_FRAMEBUFFER_BINDING, GL_IMPLEMENTATION_COLOR_READ_TYPE];
    assert_eq!(names.map(|name| integer(name) as u32), [texture, framebuffer, GL_UNSIGNED_SHORT_5_6_5]);
    glDeleteFramebuffers(1, &framebuffer);
    glDeleteTextures(1, &texture);
    assert_eq!([GL_TEXTURE_BINDING_2D, GL_DRAW_FRAMEBUFFER_BINDING].map(integer), [0, 0]);
}
