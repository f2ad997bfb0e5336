//! Texture and sampler objects, their bindings and their parameters.

use crate::gl::texture::ValueKind::{self, Float, Int, PureInt};
use crate::gl::texture::Which::{self, Bound};
use crate::gl::texture::{ImageRequest, SamplerName, TextureName, Values, value_count};
use crate::gl::{GLenum, GlResult};
use crate::icd::pointer::{In, Out};

/// The values of the parameter `name`, from a vector command.
fn vector<T: Copy>(kind: ValueKind, name: GLenum, values: In<'_, T>) -> GlResult<Values<'_>> {
    Ok(Values(kind, values.cast().slice(value_count(name))?))
}

fn answer<T: Copy>(out: Out<T>, bits: &[u32]) -> GlResult {
    out.cast().write_all(bits)
}

commands! {
    glGenTextures(gl, n, names) => gl.shared.textures.lock().generate(names.cast().slice(n)?);
    glCreateTextures(gl, target, n, names) => gl.create_textures(target, names.cast().slice(n)?);
    glDeleteTextures(gl, n, names) => gl.delete_textures(names.cast().slice(n)?);
    glIsTexture(gl, name) => Ok(gl.shared.textures.lock().contains(TextureName(name)).into());
    glActiveTexture(gl, unit) => gl.set_active_texture(unit);
    glBindTexture(gl, target, name) => gl.bind_texture(target, TextureName(name));
    glBindTextureUnit(gl, unit, name) => gl.bind_texture_unit(unit, TextureName(name));
    glBindTextures(gl, first, n, names) => gl.bind_textures(first, n, names.cast().optional_slice(n)?);
    glPrioritizeTextures(gl, n, names, priorities) =>
        gl.prioritize_textures(names.cast().slice(n)?, priorities.slice(n)?);
    glAreTexturesResident(gl, n, names, _) => gl.are_textures_resident(names.cast().slice(n)?).map(u8::from);

    glBindImageTexture(gl, unit, name, level, layered, layer, access, format) =>
        gl.bind_image_texture(
            unit, TextureName(name), ImageRequest { level, layered: layered != 0, layer, access, format },
        );
    glBindImageTextures(gl, first, n, names) => gl.bind_image_textures(first, n, names.cast().optional_slice(n)?);

    glGenSamplers | glCreateSamplers (gl, n, names) => gl.create_samplers(names.cast().slice(n)?);
    glDeleteSamplers(gl, n, names) => gl.delete_samplers(names.cast().slice(n)?);
    glIsSampler(gl, name) => Ok(gl.shared.samplers.lock().contains(SamplerName(name)).into());
    glBindSampler(gl, unit, name) => gl.bind_sampler(unit, SamplerName(name));
    glBindSamplers(gl, first, n, names) => gl.bind_samplers(first, n, names.cast().optional_slice(n)?);

    glTexParameterf(gl, target, name, value) =>
        gl.set_texture_parameter(Bound(target), name, Values(Float, &[value.to_bits()]));
    glTexParameteri(gl, target, name, value) =>
        gl.set_texture_parameter(Bound(target), name, Values(Int, &[value.cast_unsigned()]));
    glTexParameterfv(gl, target, name, values) =>
        gl.set_texture_parameter(Bound(target), name, vector(Float, name, values)?);
    glTexParameteriv(gl, target, name, values) =>
        gl.set_texture_parameter(Bound(target), name, vector(Int, name, values)?);
    glTexParameterIiv | glTexParameterIuiv (gl, target, name, values) =>
        gl.set_texture_parameter(Bound(target), name, vector(PureInt, name, values)?);
    glGetTexParameterfv(gl, target, name, out) => answer(out, &gl.texture_parameter(Bound(target), name, Float)?);
    glGetTexParameteriv(gl, target, name, out) => answer(out, &gl.texture_parameter(Bound(target), name, Int)?);
    glGetTexParameterIiv | glGetTexParameterIuiv (gl, target, name, out) =>
        answer(out, &gl.texture_parameter(Bound(target), name, PureInt)?);

    glTextureParameterf(gl, texture, name, value) =>
        gl.set_texture_parameter(Which::named(texture), name, Values(Float, &[value.to_bits()]));
    glTextureParameteri(gl, texture, name, value) =>
        gl.set_texture_parameter(Which::named(texture), name, Values(Int, &[value.cast_unsigned()]));
    glTextureParameterfv(gl, texture, name, values) =>
        gl.set_texture_parameter(Which::named(texture), name, vector(Float, name, values)?);
    glTextureParameteriv(gl, texture, name, values) =>
        gl.set_texture_parameter(Which::named(texture), name, vector(Int, name, values)?);
    glTextureParameterIiv | glTextureParameterIuiv (gl, texture, name, values) =>
        gl.set_texture_parameter(Which::named(texture), name, vector(PureInt, name, values)?);
    glGetTextureParameterfv(gl, texture, name, out) =>
        answer(out, &gl.texture_parameter(Which::named(texture), name, Float)?);
    glGetTextureParameteriv(gl, texture, name, out) =>
        answer(out, &gl.texture_parameter(Which::named(texture), name, Int)?);
    glGetTextureParameterIiv | glGetTextureParameterIuiv (gl, texture, name, out) =>
        answer(out, &gl.texture_parameter(Which::named(texture), name, PureInt)?);

    glSamplerParameterf(gl, sampler, name, value) =>
        gl.set_sampler_parameter(SamplerName(sampler), name, Values(Float, &[value.to_bits()]));
    glSamplerParameteri(gl, sampler, name, value) =>
        gl.set_sampler_parameter(SamplerName(sampler), name, Values(Int, &[value.cast_unsigned()]));
    glSamplerParameterfv(gl, sampler, name, values) =>
        gl.set_sampler_parameter(SamplerName(sampler), name, vector(Float, name, values)?);
    glSamplerParameteriv(gl, sampler, name, values) =>
        gl.set_sampler_parameter(SamplerName(sampler), name, vector(Int, name, values)?);
    glSamplerParameterIiv | glSamplerParameterIuiv (gl, sampler, name, values) =>
        gl.set_sampler_parameter(SamplerName(sampler), name, vector(PureInt, name, values)?);
    glGetSamplerParameterfv(gl, sampler, name, out) =>
        answer(out, &gl.sampler_parameter(SamplerName(sampler), name, Float)?);
    glGetSamplerParameteriv(gl, sampler, name, out) =>
        answer(out, &gl.sampler_parameter(SamplerName(sampler), name, Int)?);
    glGetSamplerParameterIiv | glGetSamplerParameterIuiv (gl, sampler, name, out) =>
        answer(out, &gl.sampler_parameter(SamplerName(sampler), name, PureInt)?);

    glGetTexLevelParameteriv(gl, target, level, name, out) =>
        out.write(gl.texture_level_parameter(Bound(target), level, name)?);
    glGetTexLevelParameterfv(gl, target, level, name, out) =>
        out.write(gl.texture_level_parameter(Bound(target), level, name)? as f32);
    glGetTextureLevelParameteriv(gl, texture, level, name, out) =>
        out.write(gl.texture_level_parameter(Which::named(texture), level, name)?);
    glGetTextureLevelParameterfv(gl, texture, level, name, out) =>
        out.write(gl.texture_level_parameter(Which::named(texture), level, name)? as f32);
}
