//! The attribute stacks (GL 4.6 compatibility §21.6). A push saves everything, and a pop restores the chosen groups.

use crate::exec::state::RenderState;
use crate::gl::buffer::{BufferName, BufferTarget};
use crate::gl::enums::*;
use crate::gl::framebuffer::SavedBuffers;
use crate::gl::pixels::PixelStores;
use crate::gl::state::State;
use crate::gl::texture::SavedTextures;
use crate::gl::vertex_array::SavedArrays;
use crate::gl::{Context, GlResult, ensure, error};
use crate::glsl::limits::{CLIP_DISTANCES, LIGHTS};

/// `GL_MAX_ATTRIB_STACK_DEPTH` and `GL_MAX_CLIENT_ATTRIB_STACK_DEPTH`.
pub const ATTRIBUTE_DEPTH: usize = 16;

/// The switches of each group, as the first of a run and its length. `GL_ENABLE_BIT` has them all.
#[rustfmt::skip]
const SWITCHES: &[(u32, &[(GLenum, u32)])] = &[
    (GL_COLOR_BUFFER_BIT, &[(GL_ALPHA_TEST, 1), (GL_DITHER, 1), (GL_INDEX_LOGIC_OP, 2), (GL_FRAMEBUFFER_SRGB, 1)]),
    (GL_COLOR_BUFFER_BIT, &[(GL_BLEND_ADVANCED_COHERENT_KHR, 1)]),
    (GL_DEPTH_BUFFER_BIT, &[(GL_DEPTH_TEST, 1)]),
    (GL_STENCIL_BUFFER_BIT, &[(GL_STENCIL_TEST, 1)]),
    (GL_EVAL_BIT, &[(GL_AUTO_NORMAL, 1), (GL_MAP1_COLOR_4, 9), (GL_MAP2_COLOR_4, 9)]),
    (GL_FOG_BIT, &[(GL_FOG, 1), (GL_COLOR_SUM, 1)]),
    (GL_LIGHTING_BIT, &[(GL_LIGHTING, 1), (GL_COLOR_MATERIAL, 1), (GL_LIGHT0, LIGHTS)]),
    (GL_LINE_BIT, &[(GL_LINE_SMOOTH, 1), (GL_LINE_STIPPLE, 1)]),
    (GL_POINT_BIT, &[(GL_POINT_SMOOTH, 1), (GL_POINT_SPRITE, 1)]),
    (GL_POLYGON_BIT, &[(GL_CULL_FACE, 1), (GL_POLYGON_SMOOTH, 2), (GL_POLYGON_OFFSET_POINT, 2), (GL_POLYGON_OFFSET_FILL, 1)]),
    (GL_MULTISAMPLE_BIT, &[(GL_MULTISAMPLE, 4), (GL_SAMPLE_SHADING, 1)]),
    (GL_TRANSFORM_BIT, &[(GL_NORMALIZE, 1), (GL_RESCALE_NORMAL, 1), (GL_DEPTH_CLAMP, 1), (GL_CLIP_PLANE0, CLIP_DISTANCES)]),
    (GL_ENABLE_BIT, &[(GL_PROGRAM_POINT_SIZE, 2), (GL_TEXTURE_CUBE_MAP_SEAMLESS, 1)]),
    (GL_ENABLE_BIT, &[(GL_VERTEX_PROGRAM_ARB, 1), (GL_FRAGMENT_PROGRAM_ARB, 1)]),
];

fn switches(groups: u32) -> impl Iterator<Item = GLenum> {
    let rows = SWITCHES.iter().filter(move |row| groups & (row.0 | GL_ENABLE_BIT) != 0);
    rows.flat_map(|row| row.1).flat_map(|&(first, count)| first..first + count)
}

struct Saved {
    groups: u32,
    state: Box<State>,
    /// As [`switches`] lists them.
    enabled: Vec<bool>,
    textures: Option<SavedTextures>,
    buffers: SavedBuffers,
}

struct SavedClient {
    groups: u32,
    stores: PixelStores,
    arrays: SavedArrays,
    /// As in [`CLIENT_BUFFERS`].
    buffers: [BufferName; 3],
}

const CLIENT_BUFFERS: [(u32, GLenum); 3] = [
    (GL_CLIENT_PIXEL_STORE_BIT, GL_PIXEL_PACK_BUFFER),
    (GL_CLIENT_PIXEL_STORE_BIT, GL_PIXEL_UNPACK_BUFFER),
    (GL_CLIENT_VERTEX_ARRAY_BIT, GL_ARRAY_BUFFER),
];

#[derive(Default)]
pub struct AttributeStacks {
    server: Vec<Saved>,
    client: Vec<SavedClient>,
}

impl AttributeStacks {
    /// Of the server's stack and of the client's.
    pub fn depths(&self) -> [usize; 2] {
        [self.server.len(), self.client.len()]
    }
}

/// Defines a function that restores the listed fields of each group that a mask names.
macro_rules! groups {
    (fn $name:ident($Type:ty) { $($group:expr => [$($($field:ident).+),+];)* }) => {
        fn $name(groups: u32, now: &mut $Type, saved: &$Type) {
            $(if groups & $group != 0 {
                $(now.$($field).+.clone_from(&saved.$($field).+);)+
            })*
        }
    };
}

groups! {
    fn restore_render(RenderState) {
        GL_COLOR_BUFFER_BIT => [targets, color];
        GL_DEPTH_BUFFER_BIT => [depth];
        GL_STENCIL_BUFFER_BIT => [stencil];
        GL_LIGHTING_BIT => [assembly.provoking_vertex];
        GL_LINE_BIT => [raster.line];
        GL_POINT_BIT => [raster.point.size, raster.point.fade_threshold, raster.point.sprite_origin];
        GL_POLYGON_BIT => [raster.polygon];
        GL_MULTISAMPLE_BIT => [multisample.coverage, multisample.invert_coverage, multisample.min_sample_shading];
        GL_SCISSOR_BIT => [scissors];
        GL_TRANSFORM_BIT => [clipping];
        GL_VIEWPORT_BIT => [viewports];
    }
}

groups! {
    fn restore_state(State) {
        GL_COLOR_BUFFER_BIT => [clear.color, read_color_clamp, legacy.alpha_comparison, legacy.alpha_reference];
        GL_COLOR_BUFFER_BIT | GL_ENABLE_BIT => [legacy.fragment_color_clamp];
        GL_COLOR_BUFFER_BIT => [legacy.clear_index, legacy.index_mask];
        GL_ACCUM_BUFFER_BIT => [legacy.clear_accumulation];
        GL_EVAL_BIT => [legacy.grids];
        GL_CURRENT_BIT => [current, raster_position];
        GL_DEPTH_BUFFER_BIT => [clear.depth];
        GL_STENCIL_BUFFER_BIT => [clear.stencil];
        GL_FOG_BIT => [fog];
        GL_HINT_BIT => [hints];
        GL_LIGHTING_BIT => [lighting, legacy.shade_model];
        GL_LIGHTING_BIT | GL_ENABLE_BIT => [legacy.vertex_color_clamp];
        GL_LINE_BIT => [legacy.line_stipple_repeat, legacy.line_stipple_pattern];
        GL_LIST_BIT => [legacy.list_base];
        GL_PIXEL_MODE_BIT => [legacy.zoom, legacy.transfer];
        GL_POINT_BIT => [legacy.point_size_range, legacy.point_attenuation, legacy.replaced_coordinates];
        GL_POLYGON_STIPPLE_BIT => [legacy.polygon_stipple];
        GL_TEXTURE_BIT => [environments, generations];
        GL_TEXTURE_BIT | GL_ENABLE_BIT => [legacy.unit_switches];
        GL_TRANSFORM_BIT => [matrices.mode, matrices.clip_planes];
    }
}

impl Context {
    pub fn push_attributes(&mut self, groups: u32) -> GlResult {
        ensure!(self.legacy.stacks.server.len() < ATTRIBUTE_DEPTH, StackOverflow, "the attribute stack is full");
        let saved = self.save_attributes(groups)?;
        self.legacy.stacks.server.push(saved);
        Ok(())
    }

    pub fn pop_attributes(&mut self) -> GlResult {
        let saved =
            self.legacy.stacks.server.pop().ok_or_else(|| error!(StackUnderflow, "no attributes were pushed"))?;
        self.restore_attributes(saved)
    }

    /// `glXCopyContext`.
    pub fn copy_attributes_from(&mut self, source: &mut Self, groups: u32) -> GlResult {
        self.restore_attributes(source.save_attributes(groups)?)
    }

    fn save_attributes(&mut self, groups: u32) -> GlResult<Saved> {
        Ok(Saved {
            groups,
            state: Box::new(self.state.clone()),
            enabled: switches(groups).map(|switch| self.is_enabled(switch)).collect::<GlResult<_>>()?,
            textures: (groups & GL_TEXTURE_BIT != 0).then(|| self.textures.save()),
            buffers: self.framebuffers.save_buffers(),
        })
    }

    fn restore_attributes(&mut self, saved: Saved) -> GlResult {
        let (groups, render) = (saved.groups, &mut self.state.render);
        restore_render(groups, render, &saved.state.render);
        if groups & GL_ENABLE_BIT != 0 {
            render.targets.iter_mut().zip(saved.state.render.targets).for_each(|(now, saved)| now.blend = saved.blend);
            render
                .scissors
                .iter_mut()
                .zip(saved.state.render.scissors)
                .for_each(|(now, saved)| now.enabled = saved.enabled);
        }
        restore_state(groups, &mut self.state, &saved.state);
        self.framebuffers
            .restore_buffers(&saved.buffers, [GL_COLOR_BUFFER_BIT, GL_PIXEL_MODE_BIT].map(|group| groups & group != 0));
        if let Some(textures) = saved.textures {
            self.restore_textures(textures);
        }
        self.track_color();
        switches(groups).zip(saved.enabled).try_for_each(|(switch, enabled)| self.set_enabled(switch, enabled))
    }

    pub fn push_client_attributes(&mut self, groups: u32) -> GlResult {
        ensure!(self.legacy.stacks.client.len() < ATTRIBUTE_DEPTH, StackOverflow, "the client attribute stack is full");
        let bound = |target| Some(self.bound_buffer(BufferTarget::from_gl(target).ok()?)?.name);
        let buffers = CLIENT_BUFFERS.map(|(_, target)| bound(target).unwrap_or_default());
        let saved = SavedClient { groups, stores: self.pixel_stores, arrays: self.vertex_arrays.save(), buffers };
        self.legacy.stacks.client.push(saved);
        Ok(())
    }

    pub fn pop_client_attributes(&mut self) -> GlResult {
        let saved = self
            .legacy
            .stacks
            .client
            .pop()
            .ok_or_else(|| error!(StackUnderflow, "no client attributes were pushed"))?;
        if saved.groups & GL_CLIENT_PIXEL_STORE_BIT != 0 {
            self.pixel_stores = saved.stores;
        }
        if saved.groups & GL_CLIENT_VERTEX_ARRAY_BIT != 0 {
            self.vertex_arrays.restore(saved.arrays);
        }
        for ((_, target), name) in
            CLIENT_BUFFERS.into_iter().zip(saved.buffers).filter(|(row, _)| saved.groups & row.0 != 0)
        {
            let exists = self.shared.buffers.lock().contains(name);
            self.bind_buffer(target, if exists { name } else { BufferName(0) })?;
        }
        Ok(())
    }
}
