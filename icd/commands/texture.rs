//! Texture and sampler objects, their bindings and their parameters.

use crate::gl::texture::ValueKind::{Float, Int, PureInt};
use crate::gl::texture::Which::{self, Bound};
use crate::gl::texture::{ImageRequest, SamplerName, TextureName, Values};
use bytemuck::Pod;

/// Values that are held as their bits.
fn typed<T: Pod>(bits: impl IntoIterator<Item = u32, IntoIter: ExactSizeIterator>) -> impl ExactSizeIterator<Item = T> {
    bits.into_iter().map(bytemuck::cast)
}

commands! {
    glGenTextures(gl, _, names) => names.fill(|names| gl.shared.textures.lock().generate(names));
    glCreateTextures(gl, target, _, names) => names.fill(|names| gl.create_textures(target, names));
    glDeleteTextures(gl, _, names) => gl.delete_textures(&names.cast().slice()?);
    glIsTexture(gl, name) => Ok(gl.shared.textures.lock().contains(TextureName(name)).into());
    glActiveTexture(gl, unit) => gl.set_active_texture(unit);
    glBindTexture(gl, target, name) => gl.bind_texture(target, TextureName(name));
    glBindTextureUnit(gl, unit, name) => gl.bind_texture_unit(unit, TextureName(name));
    glBindTextures(gl, first, n, names) => gl.bind_textures(first, n, names.cast().optional_slice()?.as_deref());
    glPrioritizeTextures(gl, _, names, priorities) =>
        gl.prioritize_textures(&names.cast().slice()?, &priorities.slice()?);
    glAreTexturesResident(gl, _, names, _) => gl.are_textures_resident(&names.cast().slice()?).map(u8::from);

    glBindImageTexture(gl, unit, name, level, layered, layer, access, format) =>
        gl.bind_image_texture(
            unit, TextureName(name), ImageRequest { level, layered: layered != 0, layer, access, format },
        );
    glBindImageTextures(gl, first, n, names) => gl.bind_image_textures(first, n, names.cast().optional_slice()?.as_deref());

    glGenSamplers | glCreateSamplers (gl, _, names) => names.fill(|names| gl.create_samplers(names));
    glDeleteSamplers(gl, _, names) => gl.delete_samplers(&names.cast().slice()?);
    glIsSampler(gl, name) => Ok(gl.shared.samplers.lock().contains(SamplerName(name)).into());
    glBindSampler(gl, unit, name) => gl.bind_sampler(unit, SamplerName(name));
    glBindSamplers(gl, first, n, names) => gl.bind_samplers(first, n, names.cast().optional_slice()?.as_deref());

    glTexParameterf(gl, target, name, value) =>
        gl.set_texture_parameter(Bound(target), name, Values(Float, &[value.to_bits()]));
    glTexParameteri(gl, target, name, value) =>
        gl.set_texture_parameter(Bound(target), name, Values(Int, &[value.cast_unsigned()]));
    glTexParameterfv(gl, target, name, values) =>
        gl.set_texture_parameter(Bound(target), name, Values(Float, &values.cast().slice()?));
    glTexParameteriv(gl, target, name, values) =>
        gl.set_texture_parameter(Bound(target), name, Values(Int, &values.cast().slice()?));
    glTexParameterIiv | glTexParameterIuiv (gl, target, name, values) =>
        gl.set_texture_parameter(Bound(target), name, Values(PureInt, &values.cast().slice()?));

    glTextureParameterf(gl, texture, name, value) =>
        gl.set_texture_parameter(Which::named(texture), name, Values(Float, &[value.to_bits()]));
    glTextureParameteri(gl, texture, name, value) =>
        gl.set_texture_parameter(Which::named(texture), name, Values(Int, &[value.cast_unsigned()]));
    glTextureParameterfv(gl, texture, name, values) =>
        gl.set_texture_parameter(Which::named(texture), name, Values(Float, &values.cast().slice()?));
    glTextureParameteriv(gl, texture, name, values) =>
        gl.set_texture_parameter(Which::named(texture), name, Values(Int, &values.cast().slice()?));
    glTextureParameterIiv | glTextureParameterIuiv (gl, texture, name, values) =>
        gl.set_texture_parameter(Which::named(texture), name, Values(PureInt, &values.cast().slice()?));

    glSamplerParameterf(gl, sampler, name, value) =>
        gl.set_sampler_parameter(SamplerName(sampler), name, Values(Float, &[value.to_bits()]));
    glSamplerParameteri(gl, sampler, name, value) =>
        gl.set_sampler_parameter(SamplerName(sampler), name, Values(Int, &[value.cast_unsigned()]));
    glSamplerParameterfv(gl, sampler, name, values) =>
        gl.set_sampler_parameter(SamplerName(sampler), name, Values(Float, &values.cast().slice()?));
    glSamplerParameteriv(gl, sampler, name, values) =>
        gl.set_sampler_parameter(SamplerName(sampler), name, Values(Int, &values.cast().slice()?));
    glSamplerParameterIiv | glSamplerParameterIuiv (gl, sampler, name, values) =>
        gl.set_sampler_parameter(SamplerName(sampler), name, Values(PureInt, &values.cast().slice()?));

    glGetTexLevelParameteriv(gl, target, level, name, out) =>
        out.write(gl.texture_level_parameter(Bound(target), level, name)?);
    glGetTexLevelParameterfv(gl, target, level, name, out) =>
        out.write(gl.texture_level_parameter(Bound(target), level, name)? as f32);
    glGetTextureLevelParameteriv(gl, texture, level, name, out) =>
        out.write(gl.texture_level_parameter(Which::named(texture), level, name)?);
    glGetTextureLevelParameterfv(gl, texture, level, name, out) =>
        out.write(gl.texture_level_parameter(Which::named(texture), level, name)? as f32);
}

answers! {
    glGetTexParameterfv(gl, target, name) => Ok(typed(gl.texture_parameter(Bound(target), name, Float)?));
    glGetTexParameteriv(gl, target, name) => Ok(typed(gl.texture_parameter(Bound(target), name, Int)?));
    glGetTexParameterIiv | glGetTexParameterIuiv (gl, target, name) =>
        Ok(typed(gl.texture_parameter(Bound(target), name, PureInt)?));
    glGetTextureParameterfv(gl, texture, name) =>
        Ok(typed(gl.texture_parameter(Which::named(texture), name, Float)?));
    glGetTextureParameteriv(gl, texture, name) =>
        Ok(typed(gl.texture_parameter(Which::named(texture), name, Int)?));
    glGetTextureParameterIiv | glGetTextureParameterIuiv (gl, texture, name) =>
        Ok(typed(gl.texture_parameter(Which::named(texture), name, PureInt)?));
    glGetSamplerParameterfv(gl, sampler, name) =>
        Ok(typed(gl.sampler_parameter(SamplerName(sampler), name, Float)?));
    glGetSamplerParameteriv(gl, sampler, name) =>
        Ok(typed(gl.sampler_parameter(SamplerName(sampler), name, Int)?));
    glGetSamplerParameterIiv | glGetSamplerParameterIuiv (gl, sampler, name) =>
        Ok(typed(gl.sampler_parameter(SamplerName(sampler), name, PureInt)?));
}
