//! Framebuffers, renderbuffers and pixel transfers.

use super::Extent::*;
use super::*;

#[rustfmt::skip]
pub fn rows() -> Vec<Row> {
    vec![
        immediate("glGenRenderbuffers glCreateRenderbuffers glDeleteRenderbuffers glIsRenderbuffer glBindRenderbuffer \
            glBindRenderbufferEXT glRenderbufferStorage glRenderbufferStorageMultisample \
            glNamedRenderbufferStorage glNamedRenderbufferStorageMultisample glGenFramebuffers \
            glCreateFramebuffers glDeleteFramebuffers glIsFramebuffer glBindFramebuffer glBindFramebufferEXT \
            glCheckFramebufferStatus glCheckNamedFramebufferStatus glFramebufferRenderbuffer \
            glNamedFramebufferRenderbuffer glFramebufferTexture glNamedFramebufferTexture \
            glFramebufferTextureLayer glNamedFramebufferTextureLayer glFramebufferTexture1D \
            glFramebufferTexture2D glFramebufferTexture3D glFramebufferParameteri glNamedFramebufferParameteri \
            glNamedFramebufferDrawBuffer glNamedFramebufferReadBuffer glInvalidateFramebuffer \
            glDiscardFramebufferEXT glInvalidateSubFramebuffer glClearNamedFramebufferfi glBlitFramebuffer \
            glBlitNamedFramebuffer"),
        immediate("glGetRenderbufferParameteriv glGetNamedRenderbufferParameteriv glGetFramebufferParameteriv \
            glGetFramebufferAttachmentParameteriv glGetNamedFramebufferAttachmentParameteriv")
            .writes("params", Count(1)),
        immediate("glGetNamedFramebufferParameteriv").writes("param", Count(1)),
        immediate("glGetMultisamplefv").writes("val", Count(2)),
        listed("glDrawBuffer glDrawBuffers glReadBuffer glClear glClearBufferfi"),
        immediate("glNamedFramebufferDrawBuffers").reads("bufs", each("n")),
        immediate("glInvalidateNamedFramebufferData glInvalidateNamedFramebufferSubData")
            .reads("attachments", each("numAttachments")),
        listed("glClearBufferfv glClearBufferiv glClearBufferuiv").reads("value", Values("buffer", Family::ClearValue)),
        immediate("glClearNamedFramebufferfv glClearNamedFramebufferiv glClearNamedFramebufferuiv")
            .reads("value", Values("buffer", Family::ClearValue)),

        immediate("glPixelStorei glPixelStoref glReadnPixels glGetInternalformati64v glGetInternalformativ"),
        immediate("glReadPixels").writes("pixels", Pixels(2)),
        immediate("glClearBufferData glClearBufferSubData glClearNamedBufferData glClearNamedBufferSubData")
            .reads("data", Pixel),
    ]
}
