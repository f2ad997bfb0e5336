//! Textures and renderbuffers that take their image from an EGLImage.

use crate::gl::texture::Which;
use crate::icd::egl::shared_image;

commands! {
    glEGLImageTargetTexture2DOES(gl, target, image) => gl.share_as_texture(target, shared_image(image)).map(drop);
    glEGLImageTargetRenderbufferStorageOES(gl, target, image) => gl.share_as_renderbuffer(target, shared_image(image));
    glEGLImageTargetTexStorageEXT(gl, target, image, list) =>
        gl.share_as_storage(Which::Bound(target), shared_image(image), list.read().ok());
    glEGLImageTargetTextureStorageEXT(gl, texture, image, list) =>
        gl.share_as_storage(Which::named(texture), shared_image(image), list.read().ok());
}
