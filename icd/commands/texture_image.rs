//! The images of textures: storage, pixels, copies and mipmaps.

use super::pixels::typed;
use crate::gl::GLenum;
use crate::gl::buffer::BufferName;
use crate::gl::texture::Dimensions::{self, One, Three, Two};
use crate::gl::texture::Which::{self, Bound};
use crate::gl::texture::{Area, ImagePlace, ImageSpec, StorageSpec, TextureName, ViewSpec};

fn image(
    dimensions: Dimensions,
    target: GLenum,
    level: i32,
    internal: GLenum,
    size: [i32; 3],
    border: i32,
) -> ImageSpec {
    ImageSpec { dimensions, target, level, internal, size, border }
}

fn storage(which: Which, dimensions: Dimensions, internal: GLenum, size: [i32; 3]) -> StorageSpec {
    StorageSpec { which, dimensions, internal, size }
}

commands! {
    glTexImage1D(gl, target, level, internal, w, border, format, ty, pixels) =>
        gl.tex_image(image(One, target, level, internal as GLenum, [w, 1, 1], border), typed(format, ty), &pixels);
    glTexImage2D(gl, target, level, internal, w, h, border, format, ty, pixels) =>
        gl.tex_image(image(Two, target, level, internal as GLenum, [w, h, 1], border), typed(format, ty), &pixels);
    glTexImage3D(gl, target, level, internal, w, h, d, border, format, ty, pixels) =>
        gl.tex_image(image(Three, target, level, internal as GLenum, [w, h, d], border), typed(format, ty), &pixels);
    glCompressedTexImage1D(gl, target, level, internal, w, border, size, data) =>
        gl.compressed_tex_image(image(One, target, level, internal, [w, 1, 1], border), size, &data);
    glCompressedTexImage2D(gl, target, level, internal, w, h, border, size, data) =>
        gl.compressed_tex_image(image(Two, target, level, internal, [w, h, 1], border), size, &data);
    glCompressedTexImage3D(gl, target, level, internal, w, h, d, border, size, data) =>
        gl.compressed_tex_image(image(Three, target, level, internal, [w, h, d], border), size, &data);
    glCopyTexImage1D(gl, target, level, internal, x, y, w, border) =>
        gl.copy_tex_image(image(One, target, level, internal, [w, 1, 1], border), [x, y]);
    glCopyTexImage2D(gl, target, level, internal, x, y, w, h, border) =>
        gl.copy_tex_image(image(Two, target, level, internal, [w, h, 1], border), [x, y]);

    glTexSubImage1D(gl, target, level, x, w, format, ty, pixels) =>
        gl.tex_sub_image((Bound(target), One), level, Area([x, 0, 0], [w, 1, 1]), typed(format, ty), &pixels);
    glTexSubImage2D(gl, target, level, x, y, w, h, format, ty, pixels) =>
        gl.tex_sub_image((Bound(target), Two), level, Area([x, y, 0], [w, h, 1]), typed(format, ty), &pixels);
    glTexSubImage3D(gl, target, level, x, y, z, w, h, d, format, ty, pixels) =>
        gl.tex_sub_image((Bound(target), Three), level, Area([x, y, z], [w, h, d]), typed(format, ty), &pixels);
    glTextureSubImage1D(gl, name, level, x, w, format, ty, pixels) =>
        gl.tex_sub_image((Which::named(name), One), level, Area([x, 0, 0], [w, 1, 1]), typed(format, ty), &pixels);
    glTextureSubImage2D(gl, name, level, x, y, w, h, format, ty, pixels) =>
        gl.tex_sub_image((Which::named(name), Two), level, Area([x, y, 0], [w, h, 1]), typed(format, ty), &pixels);
    glTextureSubImage3D(gl, name, level, x, y, z, w, h, d, format, ty, pixels) =>
        gl.tex_sub_image((Which::named(name), Three), level, Area([x, y, z], [w, h, d]), typed(format, ty), &pixels);
    glCompressedTexSubImage1D(gl, target, level, x, w, format, size, data) =>
        gl.compressed_tex_sub_image((Bound(target), One), level, Area([x, 0, 0], [w, 1, 1]), (format, size), &data);
    glCompressedTexSubImage2D(gl, target, level, x, y, w, h, format, size, data) =>
        gl.compressed_tex_sub_image((Bound(target), Two), level, Area([x, y, 0], [w, h, 1]), (format, size), &data);
    glCompressedTexSubImage3D(gl, target, level, x, y, z, w, h, d, format, size, data) =>
        gl.compressed_tex_sub_image((Bound(target), Three), level, Area([x, y, z], [w, h, d]), (format, size), &data);
    glCompressedTextureSubImage1D(gl, name, level, x, w, format, size, data) =>
        gl.compressed_tex_sub_image(
            (Which::named(name), One), level, Area([x, 0, 0], [w, 1, 1]), (format, size), &data,
        );
    glCompressedTextureSubImage2D(gl, name, level, x, y, w, h, format, size, data) =>
        gl.compressed_tex_sub_image(
            (Which::named(name), Two), level, Area([x, y, 0], [w, h, 1]), (format, size), &data,
        );
    glCompressedTextureSubImage3D(gl, name, level, x, y, z, w, h, d, format, size, data) =>
        gl.compressed_tex_sub_image(
            (Which::named(name), Three), level, Area([x, y, z], [w, h, d]), (format, size), &data,
        );
    glCopyTexSubImage1D(gl, target, level, x, left, bottom, w) =>
        gl.copy_tex_sub_image((Bound(target), One), level, Area([x, 0, 0], [w, 1, 1]), [left, bottom]);
    glCopyTexSubImage2D(gl, target, level, x, y, left, bottom, w, h) =>
        gl.copy_tex_sub_image((Bound(target), Two), level, Area([x, y, 0], [w, h, 1]), [left, bottom]);
    glCopyTexSubImage3D(gl, target, level, x, y, z, left, bottom, w, h) =>
        gl.copy_tex_sub_image((Bound(target), Three), level, Area([x, y, z], [w, h, 1]), [left, bottom]);
    glCopyTextureSubImage1D(gl, name, level, x, left, bottom, w) =>
        gl.copy_tex_sub_image((Which::named(name), One), level, Area([x, 0, 0], [w, 1, 1]), [left, bottom]);
    glCopyTextureSubImage2D(gl, name, level, x, y, left, bottom, w, h) =>
        gl.copy_tex_sub_image((Which::named(name), Two), level, Area([x, y, 0], [w, h, 1]), [left, bottom]);
    glCopyTextureSubImage3D(gl, name, level, x, y, z, left, bottom, w, h) =>
        gl.copy_tex_sub_image((Which::named(name), Three), level, Area([x, y, z], [w, h, 1]), [left, bottom]);

    glTexStorage1D(gl, target, levels, internal, w) =>
        gl.tex_storage(storage(Bound(target), One, internal, [w, 1, 1]), levels);
    glTexStorage2D(gl, target, levels, internal, w, h) =>
        gl.tex_storage(storage(Bound(target), Two, internal, [w, h, 1]), levels);
    glTexStorage3D(gl, target, levels, internal, w, h, d) =>
        gl.tex_storage(storage(Bound(target), Three, internal, [w, h, d]), levels);
    glTextureStorage1D(gl, name, levels, internal, w) =>
        gl.tex_storage(storage(Which::named(name), One, internal, [w, 1, 1]), levels);
    glTextureStorage2D(gl, name, levels, internal, w, h) =>
        gl.tex_storage(storage(Which::named(name), Two, internal, [w, h, 1]), levels);
    glTextureStorage3D(gl, name, levels, internal, w, h, d) =>
        gl.tex_storage(storage(Which::named(name), Three, internal, [w, h, d]), levels);
    glTexImage2DMultisample(gl, target, samples, internal, w, h, fixed) =>
        gl.tex_multisample(storage(Bound(target), Two, internal, [w, h, 1]), samples, fixed != 0, false);
    glTexImage3DMultisample(gl, target, samples, internal, w, h, d, fixed) =>
        gl.tex_multisample(storage(Bound(target), Three, internal, [w, h, d]), samples, fixed != 0, false);
    glTexStorage2DMultisample(gl, target, samples, internal, w, h, fixed) =>
        gl.tex_multisample(storage(Bound(target), Two, internal, [w, h, 1]), samples, fixed != 0, true);
    glTexStorage3DMultisample(gl, target, samples, internal, w, h, d, fixed) =>
        gl.tex_multisample(storage(Bound(target), Three, internal, [w, h, d]), samples, fixed != 0, true);
    glTextureStorage2DMultisample(gl, name, samples, internal, w, h, fixed) =>
        gl.tex_multisample(storage(Which::named(name), Two, internal, [w, h, 1]), samples, fixed != 0, true);
    glTextureStorage3DMultisample(gl, name, samples, internal, w, h, d, fixed) =>
        gl.tex_multisample(storage(Which::named(name), Three, internal, [w, h, d]), samples, fixed != 0, true);
    glTexBuffer(gl, target, internal, buffer) => gl.tex_buffer(Bound(target), internal, BufferName(buffer), None);
    glTexBufferRange(gl, target, internal, buffer, offset, size) =>
        gl.tex_buffer(Bound(target), internal, BufferName(buffer), Some((offset, size)));
    glTextureBuffer(gl, name, internal, buffer) =>
        gl.tex_buffer(Which::named(name), internal, BufferName(buffer), None);
    glTextureBufferRange(gl, name, internal, buffer, offset, size) =>
        gl.tex_buffer(Which::named(name), internal, BufferName(buffer), Some((offset, size)));
    glTextureView(gl, name, target, original, internal, first_level, levels, first_layer, layers) => {
        let (original, levels, layers) = (TextureName(original), (first_level, levels), (first_layer, layers));
        gl.texture_view(TextureName(name), ViewSpec { target, original, internal, levels, layers })
    };

    glGetTexImage(gl, target, level, format, ty, out) =>
        gl.get_tex_image(Bound(target), level, None, typed(format, ty), &out);
    glGetnTexImage | glGetnTexImageARB (gl, target, level, format, ty, _, out) =>
        gl.get_tex_image(Bound(target), level, None, typed(format, ty), &out);
    glGetTextureImage(gl, name, level, format, ty, _, out) =>
        gl.get_tex_image(Which::named(name), level, None, typed(format, ty), &out);
    glGetTextureSubImage(gl, name, level, x, y, z, w, h, d, format, ty, _, out) => {
        let area = Some(Area([x, y, z], [w, h, d]));
        gl.get_tex_image(Which::named(name), level, area, typed(format, ty), &out)
    };
    glGetCompressedTexImage(gl, target, level, out) =>
        gl.get_compressed_tex_image(Bound(target), level, None, &out);
    glGetnCompressedTexImage | glGetnCompressedTexImageARB (gl, target, level, _, out) =>
        gl.get_compressed_tex_image(Bound(target), level, None, &out);
    glGetCompressedTextureImage(gl, name, level, _, out) =>
        gl.get_compressed_tex_image(Which::named(name), level, None, &out);
    glGetCompressedTextureSubImage(gl, name, level, x, y, z, w, h, d, _, out) => {
        let area = Some(Area([x, y, z], [w, h, d]));
        gl.get_compressed_tex_image(Which::named(name), level, area, &out)
    };

    glClearTexImage(gl, name, level, format, ty, value) =>
        gl.clear_tex_image(TextureName(name), level, None, typed(format, ty), &value);
    glClearTexSubImage(gl, name, level, x, y, z, w, h, d, format, ty, value) =>
        gl.clear_tex_image(TextureName(name), level, Some(Area([x, y, z], [w, h, d])), typed(format, ty), &value);
    glInvalidateTexImage(gl, name, level) => gl.invalidate_tex_image(TextureName(name), level, None);
    glInvalidateTexSubImage(gl, name, level, x, y, z, w, h, d) =>
        gl.invalidate_tex_image(TextureName(name), level, Some(Area([x, y, z], [w, h, d])));
    glGenerateMipmap(gl, target) => gl.generate_mipmap(Bound(target));
    glGenerateTextureMipmap(gl, name) => gl.generate_mipmap(Which::named(name));
    glCopyImageSubData(gl, name, target, level, x, y, z, to_name, to_target, to_level, to_x, to_y, to_z, w, h, d) => {
        let source = ImagePlace { name, target, level, corner: [x, y, z] };
        let destination = ImagePlace { name: to_name, target: to_target, level: to_level, corner: [to_x, to_y, to_z] };
        gl.copy_image_sub_data(source, destination, [w, h, d])
    };
}
