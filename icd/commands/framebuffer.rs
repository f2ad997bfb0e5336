//! Framebuffers and renderbuffers, clears and blits.

use crate::gl::framebuffer::WhichFramebuffer::{self as Which, Bound};
use crate::gl::framebuffer::{
    ClearValue, Framebuffer, FramebufferName, Renderbuffer, RenderbufferName, TextureLayers, WhichRenderbuffer,
};
use crate::gl::texture::Dimensions::{One, Three, Two};
use crate::gl::texture::TextureName;

commands! {
    glGenRenderbuffers(gl, _, names) => names.fill(|names| gl.shared.renderbuffers.lock().generate(names));
    glCreateRenderbuffers(gl, _, names) =>
        names.fill(|names| gl.shared.renderbuffers.lock().create(names, Renderbuffer::new));
    glDeleteRenderbuffers(gl, _, names) => gl.delete_renderbuffers(&names.cast().slice()?);
    glIsRenderbuffer(gl, name) => Ok(gl.shared.renderbuffers.lock().contains(RenderbufferName(name)).into());
    glBindRenderbuffer(gl, target, name) => gl.bind_renderbuffer(target, RenderbufferName(name), !gl.api.is_core());
    glBindRenderbufferEXT(gl, target, name) => gl.bind_renderbuffer(target, RenderbufferName(name), true);
    glRenderbufferStorage(gl, target, format, w, h) =>
        gl.renderbuffer_storage(WhichRenderbuffer::Bound(target), 0, format, [w, h]);
    glRenderbufferStorageMultisample(gl, target, samples, format, w, h) =>
        gl.renderbuffer_storage(WhichRenderbuffer::Bound(target), samples, format, [w, h]);
    glNamedRenderbufferStorage(gl, name, format, w, h) =>
        gl.renderbuffer_storage(WhichRenderbuffer::Named(RenderbufferName(name)), 0, format, [w, h]);
    glNamedRenderbufferStorageMultisample(gl, name, samples, format, w, h) =>
        gl.renderbuffer_storage(WhichRenderbuffer::Named(RenderbufferName(name)), samples, format, [w, h]);
    glGetRenderbufferParameteriv(gl, target, parameter, out) =>
        out.write(gl.renderbuffer_parameter(WhichRenderbuffer::Bound(target), parameter)?);
    glGetNamedRenderbufferParameteriv(gl, name, parameter, out) =>
        out.write(gl.renderbuffer_parameter(WhichRenderbuffer::Named(RenderbufferName(name)), parameter)?);

    glGenFramebuffers(gl, _, names) => names.fill(|names| gl.framebuffers.objects.generate(names));
    glCreateFramebuffers(gl, _, names) =>
        names.fill(|names| gl.framebuffers.objects.create(names, |_| Framebuffer::default()));
    glDeleteFramebuffers(gl, _, names) => gl.delete_framebuffers(&names.cast().slice()?);
    glIsFramebuffer(gl, name) => Ok(gl.framebuffers.objects.contains(FramebufferName(name)).into());
    glBindFramebuffer(gl, target, name) => gl.bind_framebuffer(target, FramebufferName(name), !gl.api.is_core());
    glBindFramebufferEXT(gl, target, name) => gl.bind_framebuffer(target, FramebufferName(name), true);
    glCheckFramebufferStatus(gl, target) => gl.framebuffer_status(target, None);
    glCheckNamedFramebufferStatus(gl, name, target) => gl.framebuffer_status(target, Some(FramebufferName(name)));

    glFramebufferRenderbuffer(gl, target, point, kind, renderbuffer) =>
        gl.attach_renderbuffer(Bound(target), point, kind, RenderbufferName(renderbuffer));
    glNamedFramebufferRenderbuffer(gl, name, point, kind, renderbuffer) =>
        gl.attach_renderbuffer(Which::named(name), point, kind, RenderbufferName(renderbuffer));
    glFramebufferTexture(gl, target, point, texture, level) =>
        gl.attach_texture(Bound(target), point, TextureName(texture), level, TextureLayers::All);
    glNamedFramebufferTexture(gl, name, point, texture, level) =>
        gl.attach_texture(Which::named(name), point, TextureName(texture), level, TextureLayers::All);
    glFramebufferTextureLayer(gl, target, point, texture, level, layer) =>
        gl.attach_texture(Bound(target), point, TextureName(texture), level, TextureLayers::One(layer));
    glNamedFramebufferTextureLayer(gl, name, point, texture, level, layer) =>
        gl.attach_texture(Which::named(name), point, TextureName(texture), level, TextureLayers::One(layer));
    glFramebufferTexture1D(gl, target, point, kind, texture, level) =>
        gl.attach_texture(Bound(target), point, TextureName(texture), level, TextureLayers::Of(One, kind, 0));
    glFramebufferTexture2D(gl, target, point, kind, texture, level) =>
        gl.attach_texture(Bound(target), point, TextureName(texture), level, TextureLayers::Of(Two, kind, 0));
    glFramebufferTexture3D(gl, target, point, kind, texture, level, slice) =>
        gl.attach_texture(Bound(target), point, TextureName(texture), level, TextureLayers::Of(Three, kind, slice));

    glFramebufferParameteri(gl, target, parameter, value) =>
        gl.set_framebuffer_parameter(Bound(target), parameter, value);
    glNamedFramebufferParameteri(gl, name, parameter, value) =>
        gl.set_framebuffer_parameter(Which::named(name), parameter, value);
    glGetFramebufferParameteriv(gl, target, parameter, out) =>
        out.write(gl.framebuffer_parameter(Bound(target), parameter)?);
    glGetNamedFramebufferParameteriv(gl, name, parameter, out) =>
        out.write(gl.framebuffer_parameter(Which::named(name), parameter)?);
    glGetFramebufferAttachmentParameteriv(gl, target, point, parameter, out) =>
        out.write(gl.attachment_parameter(Bound(target), point, parameter)?);
    glGetNamedFramebufferAttachmentParameteriv(gl, name, point, parameter, out) =>
        out.write(gl.attachment_parameter(Which::named(name), point, parameter)?);
    glGetMultisamplefv(gl, parameter, index, out) => out.write_all(&gl.sample_position(parameter, index)?);

    glDrawBuffer(gl, buffer) => gl.set_draw_buffer(Which::DRAW, buffer);
    glNamedFramebufferDrawBuffer(gl, name, buffer) => gl.set_draw_buffer(Which::named(name), buffer);
    glDrawBuffers(gl, n, buffers) => gl.set_draw_buffers(Which::DRAW, n, || buffers.slice());
    glNamedFramebufferDrawBuffers(gl, name, n, buffers) =>
        gl.set_draw_buffers(Which::named(name), n, || buffers.slice());
    glReadBuffer(gl, buffer) => gl.set_read_buffer(Which::READ, buffer);
    glNamedFramebufferReadBuffer(gl, name, buffer) => gl.set_read_buffer(Which::named(name), buffer);

    glInvalidateFramebuffer | glDiscardFramebufferEXT (gl, target, _, points) =>
        gl.invalidate_framebuffer(Bound(target), &points.slice()?, [0, 0]);
    glInvalidateSubFramebuffer(gl, target, _, points, _, _, w, h) =>
        gl.invalidate_framebuffer(Bound(target), &points.slice()?, [w, h]);
    glInvalidateNamedFramebufferData(gl, name, _, points) =>
        gl.invalidate_framebuffer(Which::named(name), &points.slice()?, [0, 0]);
    glInvalidateNamedFramebufferSubData(gl, name, _, points, _, _, w, h) =>
        gl.invalidate_framebuffer(Which::named(name), &points.slice()?, [w, h]);

    glClear(gl, mask) => gl.clear(mask);
    glClearBufferfv(gl, buffer, index, value) =>
        gl.clear_buffer(Which::DRAW, buffer, index, ClearValue::Floats(&value.slice()?));
    glClearBufferiv(gl, buffer, index, value) =>
        gl.clear_buffer(Which::DRAW, buffer, index, ClearValue::Ints(&value.slice()?));
    glClearBufferuiv(gl, buffer, index, value) =>
        gl.clear_buffer(Which::DRAW, buffer, index, ClearValue::Uints(&value.slice()?));
    glClearBufferfi(gl, buffer, index, depth, stencil) =>
        gl.clear_buffer(Which::DRAW, buffer, index, ClearValue::DepthStencil(depth, stencil));
    glClearNamedFramebufferfv(gl, name, buffer, index, value) =>
        gl.clear_buffer(Which::named(name), buffer, index, ClearValue::Floats(&value.slice()?));
    glClearNamedFramebufferiv(gl, name, buffer, index, value) =>
        gl.clear_buffer(Which::named(name), buffer, index, ClearValue::Ints(&value.slice()?));
    glClearNamedFramebufferuiv(gl, name, buffer, index, value) =>
        gl.clear_buffer(Which::named(name), buffer, index, ClearValue::Uints(&value.slice()?));
    glClearNamedFramebufferfi(gl, name, buffer, index, depth, stencil) =>
        gl.clear_buffer(Which::named(name), buffer, index, ClearValue::DepthStencil(depth, stencil));

    glBlitFramebuffer(gl, x0, y0, x1, y1, to_x0, to_y0, to_x1, to_y1, mask, filter) =>
        gl.blit_framebuffer((Which::READ, Which::DRAW), [[x0, y0, x1, y1], [to_x0, to_y0, to_x1, to_y1]], mask, filter);
    glBlitNamedFramebuffer(gl, read, draw, x0, y0, x1, y1, to_x0, to_y0, to_x1, to_y1, mask, filter) => {
        let rectangles = [[x0, y0, x1, y1], [to_x0, to_y0, to_x1, to_y1]];
        gl.blit_framebuffer((Which::named(read), Which::named(draw)), rectangles, mask, filter)
    };
}
