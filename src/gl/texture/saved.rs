//! What `glPushAttrib` keeps of textures: the bindings, and the parameters of the textures that are bound.

use super::units::Unit;
use super::{Texture, TextureBindings};
use crate::exec::format::{Base, Swizzle};
use crate::exec::texture::SamplerState;
use crate::gl::Context;
use std::sync::Arc;

struct Parameters {
    sampler: SamplerState,
    levels: (u32, u32),
    swizzle: [Swizzle; 4],
    depth_mode: Base,
    generates_mipmaps: bool,
    priority: f32,
}

pub struct SavedTextures {
    active_unit: u32,
    units: Vec<Unit>,
    parameters: Vec<(Arc<Texture>, Parameters)>,
}

impl TextureBindings {
    pub fn save(&self) -> SavedTextures {
        let textures = self.units.iter().flat_map(|unit| unit.textures.iter().flatten()).chain(&self.defaults);
        let parameters = textures.map(|texture| {
            let state = texture.lock();
            let super::TextureState { sampler, swizzle, depth_mode, generates_mipmaps, priority, .. } = *state;
            let levels = (state.base_level, state.max_level);
            (texture.clone(), Parameters { sampler, levels, swizzle, depth_mode, generates_mipmaps, priority })
        });
        SavedTextures { active_unit: self.active_unit, units: self.units.clone(), parameters: parameters.collect() }
    }
}

impl Context {
    /// A texture that has been deleted meanwhile gives way to the default one.
    pub fn restore_textures(&mut self, saved: SavedTextures) {
        for (texture, saved) in saved.parameters {
            let state = &mut *texture.lock();
            (state.sampler, (state.base_level, state.max_level), state.swizzle) =
                (saved.sampler, saved.levels, saved.swizzle);
            (state.depth_mode, state.generates_mipmaps, state.priority) =
                (saved.depth_mode, saved.generates_mipmaps, saved.priority);
        }
        let names = self.shared.textures.lock();
        let exists = |texture: &Arc<Texture>| names.get(texture.name).is_some_and(|named| Arc::ptr_eq(named, texture));
        for unit in 0..self.textures.units.len().max(saved.units.len()) {
            let textures = saved.units.get(unit).cloned().unwrap_or_default().textures;
            self.textures.unit_mut(unit as u32).textures = textures.map(|texture| texture.filter(exists));
        }
        self.textures.active_unit = saved.active_unit;
    }
}
