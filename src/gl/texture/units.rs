//! Texture units, and the life of texture objects (GL 4.6 §8.1).

use super::target::TARGETS;
use super::{ImageBinding, ImageShape, Sampler, Texture, TextureName, TextureTarget};
use crate::gl::enums::*;
use crate::gl::{Api, Context, GlError, GlResult, ensure};
use crate::glsl::limits::COMBINED_TEXTURE_IMAGE_UNITS;
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Default)]
pub(super) struct Unit {
    /// By target. `None` is the default texture.
    pub textures: [Option<Arc<Texture>>; TARGETS.len()],
    pub sampler: Option<Arc<Sampler>>,
}

/// A context's texture state.
pub struct TextureBindings {
    pub active_unit: u32,
    /// Up to the highest unit that was ever bound.
    pub(super) units: Vec<Unit>,
    /// Up to the highest image unit that was ever bound.
    pub(super) image_units: Vec<ImageBinding>,
    pub(super) defaults: [Arc<Texture>; TARGETS.len()],
    /// The images that the proxy textures would have, by target and level.
    pub(super) proxies: FxHashMap<(TextureTarget, u32), ImageShape>,
}

impl TextureBindings {
    pub fn new(api: &Api) -> Self {
        Self {
            active_unit: 0,
            units: Vec::new(),
            image_units: Vec::new(),
            defaults: TARGETS.map(|row| Texture::new(api, TextureName(0), row.0)),
            proxies: FxHashMap::default(),
        }
    }

    pub fn bound(&self, unit: u32, target: TextureTarget) -> &Arc<Texture> {
        let bound = self.units.get(unit as usize).and_then(|unit| unit.textures[target as usize].as_ref());
        bound.unwrap_or(&self.defaults[target as usize])
    }

    pub fn sampler(&self, unit: u32) -> Option<&Arc<Sampler>> {
        self.units.get(unit as usize)?.sampler.as_ref()
    }

    pub(super) fn unit_mut(&mut self, unit: u32) -> &mut Unit {
        if self.units.len() <= unit as usize {
            self.units.resize(unit as usize + 1, Unit::default());
        }
        &mut self.units[unit as usize]
    }
}

/// The multi-bind commands: each name is bound to its own unit, and one that fails does not stop the rest.
/// Without names, the units are unbound.
pub(super) fn bind_each<N: Copy + Default>(
    (first, count): (u32, i32),
    limit: u32,
    names: Option<&[N]>,
    mut bind: impl FnMut(u32, N) -> GlResult,
) -> GlResult {
    let fits = i64::from(first) + i64::from(count) <= i64::from(limit);
    ensure!(fits, InvalidOperation, "{count} units from {first} go past the last of {limit}");
    let mut outcome = Ok(());
    for index in 0..count.max(0) as usize {
        outcome = outcome.and(bind(first + index as u32, names.map_or(N::default(), |names| names[index])));
    }
    outcome
}

impl Context {
    /// `glActiveTexture`.
    pub fn set_active_texture(&mut self, name: GLenum) -> GlResult {
        let unit = name.checked_sub(GL_TEXTURE0).filter(|unit| *unit < COMBINED_TEXTURE_IMAGE_UNITS);
        self.textures.active_unit = unit.ok_or_else(|| GlError::bad_enum("texture unit", name))?;
        Ok(())
    }

    pub fn create_textures(&mut self, target: GLenum, names: &mut [TextureName]) -> GlResult {
        let target = TextureTarget::from_gl(&self.api, target)?;
        self.shared.textures.lock().create(names, |name| Texture::new(&self.api, name, target))
    }

    pub fn bind_texture(&mut self, target: GLenum, name: TextureName) -> GlResult {
        let target = TextureTarget::from_gl(&self.api, target)?;
        let mut texture = None;
        if name.0 != 0 {
            let mut textures = self.shared.textures.lock();
            let found = textures.get_or_create(name, !self.api.is_core(), || Texture::new(&self.api, name, target))?;
            ensure!(found.target == target, InvalidOperation, "{name} is a {}", EnumName(found.target.name()));
            texture = Some(found.clone());
        }
        self.textures.unit_mut(self.textures.active_unit).textures[target as usize] = texture;
        Ok(())
    }

    /// `glBindTextureUnit`. Name 0 unbinds every target.
    pub fn bind_texture_unit(&mut self, unit: u32, name: TextureName) -> GlResult {
        ensure!(unit < COMBINED_TEXTURE_IMAGE_UNITS, InvalidValue, "there is no texture unit {unit}");
        if name.0 == 0 {
            self.textures.unit_mut(unit).textures.fill(None);
        } else {
            let texture = self.texture(name)?;
            let target = texture.target;
            self.textures.unit_mut(unit).textures[target as usize] = Some(texture);
        }
        Ok(())
    }

    pub fn bind_textures(&mut self, first: u32, count: i32, names: Option<&[TextureName]>) -> GlResult {
        bind_each((first, count), COMBINED_TEXTURE_IMAGE_UNITS, names, |unit, name| self.bind_texture_unit(unit, name))
    }

    /// Unbinds each texture from this context's units and bound framebuffers. Other holders keep it alive (§5.1.2).
    pub fn delete_textures(&mut self, names: &[TextureName]) -> GlResult {
        for &name in names {
            let Some(texture) = self.shared.textures.lock().remove(name) else { continue };
            for unit in &mut self.textures.units {
                unit.textures[texture.target as usize].take_if(|bound| Arc::ptr_eq(bound, &texture));
            }
            for binding in &mut self.textures.image_units {
                if binding.texture.as_ref().is_some_and(|bound| Arc::ptr_eq(bound, &texture)) {
                    *binding = ImageBinding::unbound(&self.api);
                }
            }
            self.framebuffers.detach_texture(&texture);
        }
        Ok(())
    }

    /// `glPrioritizeTextures`. Unknown names are ignored.
    pub fn prioritize_textures(&self, names: &[TextureName], priorities: &[f32]) -> GlResult {
        for (texture, priority) in
            names.iter().zip(priorities).filter_map(|(name, p)| Some((self.texture(*name).ok()?, p)))
        {
            texture.lock().priority = priority.clamp(0.0, 1.0);
        }
        Ok(())
    }

    /// `glAreTexturesResident`. Every texture is in main memory, so all are.
    pub fn are_textures_resident(&self, names: &[TextureName]) -> GlResult<bool> {
        for &name in names {
            ensure!(self.shared.textures.lock().contains(name), InvalidValue, "there is no {name}");
        }
        Ok(true)
    }
}
