//! Textures and samplers.

use super::Extent::*;
use super::*;

#[rustfmt::skip]
pub fn rows() -> Vec<Row> {
    vec![
        immediate("glGenTextures glCreateTextures glDeleteTextures glIsTexture glBindTextureUnit glBindTextures \
            glAreTexturesResident glBindImageTextures glGenSamplers glCreateSamplers glDeleteSamplers \
            glIsSampler glBindSamplers glTextureParameterf glTextureParameteri"),
        listed("glActiveTexture glBindTexture glPrioritizeTextures glBindImageTexture glBindSampler glTexParameterf \
            glTexParameteri glSamplerParameterf glSamplerParameteri"),
        listed("glTexParameterfv glTexParameteriv glTexParameterIiv glTexParameterIuiv")
            .reads("params", Values("pname", Family::Texture)),
        immediate("glGetTexParameterfv glGetTexParameteriv glGetTexParameterIiv glGetTexParameterIuiv \
            glGetTextureParameterfv glGetTextureParameteriv glGetTextureParameterIiv glGetTextureParameterIuiv \
            glGetSamplerParameterfv glGetSamplerParameteriv glGetSamplerParameterIiv glGetSamplerParameterIuiv")
            .writes("params", Answer),
        immediate("glTextureParameterfv glTextureParameteriv").reads("param", Values("pname", Family::Texture)),
        immediate("glTextureParameterIiv glTextureParameterIuiv").reads("params", Values("pname", Family::Texture)),
        listed("glSamplerParameterfv glSamplerParameteriv glSamplerParameterIiv glSamplerParameterIuiv")
            .reads("param", Values("pname", Family::Texture)),
        immediate("glGetTexLevelParameteriv glGetTexLevelParameterfv glGetTextureLevelParameteriv \
            glGetTextureLevelParameterfv")
            .writes("params", Count(1)),
        listed("glTextureBarrier"),

        listed_unless_proxy("glTexImage1D").reads("pixels", Pixels(1)),
        listed_unless_proxy("glTexImage2D").reads("pixels", Pixels(2)),
        listed_unless_proxy("glTexImage3D").reads("pixels", Pixels(3)),
        listed_unless_proxy("glCompressedTexImage1D").corrects("data", Blocks(1, "internalformat")),
        listed_unless_proxy("glCompressedTexImage2D").corrects("data", Blocks(2, "internalformat")),
        listed_unless_proxy("glCompressedTexImage3D").corrects("data", Blocks(3, "internalformat")),
        listed("glCopyTexImage1D glCopyTexImage2D glCopyTexSubImage1D glCopyTexSubImage2D glCopyTexSubImage3D"),
        listed("glTexSubImage1D").reads("pixels", Pixels(1)),
        listed("glTexSubImage2D").reads("pixels", Pixels(2)),
        listed("glTexSubImage3D").reads("pixels", Pixels(3)),
        immediate("glTextureSubImage1D").reads("pixels", Pixels(1)),
        immediate("glTextureSubImage2D").reads("pixels", Pixels(2)),
        immediate("glTextureSubImage3D").reads("pixels", Pixels(3)),
        listed("glCompressedTexSubImage1D").corrects("data", Blocks(1, "format")),
        listed("glCompressedTexSubImage2D").corrects("data", Blocks(2, "format")),
        listed("glCompressedTexSubImage3D").corrects("data", Blocks(3, "format")),
        immediate("glCompressedTextureSubImage1D").corrects("data", Blocks(1, "format")),
        immediate("glCompressedTextureSubImage2D").corrects("data", Blocks(2, "format")),
        immediate("glCompressedTextureSubImage3D").corrects("data", Blocks(3, "format")),
        immediate("glCopyTextureSubImage1D glCopyTextureSubImage2D glCopyTextureSubImage3D glTexStorage1D \
            glTexStorage2D glTexStorage3D glTextureStorage1D glTextureStorage2D glTextureStorage3D \
            glTexStorage2DMultisample glTexStorage3DMultisample glTextureStorage2DMultisample \
            glTextureStorage3DMultisample glTexBuffer glTexBufferRange glTextureBuffer glTextureBufferRange \
            glTextureView glGetnTexImage glGetnTexImageARB glGetnCompressedTexImageARB glInvalidateTexImage \
            glInvalidateTexSubImage glGenerateMipmap glGenerateTextureMipmap glCopyImageSubData"),
        listed_unless_proxy("glTexImage2DMultisample glTexImage3DMultisample"),
        immediate("glGetTexImage").writes("pixels", TextureImage),
        immediate("glGetTextureImage glGetTextureSubImage glGetnCompressedTexImage glGetCompressedTextureImage \
            glGetCompressedTextureSubImage")
            .writes("pixels", each("bufSize")),
        immediate("glGetCompressedTexImage").writes("img", CompressedTextureImage),
        immediate("glEGLImageTargetTexture2DOES glEGLImageTargetRenderbufferStorageOES"),
        immediate("glEGLImageTargetTexStorageEXT glEGLImageTargetTextureStorageEXT").reads("attrib_list", Count(1)),
        immediate("glClearTexImage glClearTexSubImage").reads("data", Pixel),
    ]
}
