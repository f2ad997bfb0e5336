//! The extensions that `#extension` can name.

use super::version::{Dialect, Profile, Version};

macro_rules! extensions {
    ($($name:ident $desktop:literal $es:literal $context:literal,)*) => {
        /// Spelled as in shaders, less `GL_`, so that a search for the name finds the row.
        #[allow(non_camel_case_types)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Extension { $($name,)* }

        const ROWS: &[(Extension, &str, u16, u16, u16)] =
            &[$((Extension::$name, concat!("GL_", stringify!($name)), $desktop, $es, $context),)*];
    };
}

// Name, then the first desktop and the first ES version that can enable it. Zero means never. Last comes the
// version that a desktop context must reach to offer it, by the extension's own dependencies.
extensions! {
    AMD_conservative_depth 110 0 130,
    AMD_vertex_shader_layer 110 0 130,
    AMD_vertex_shader_viewport_index 110 0 150,
    ANDROID_extension_pack_es31a 0 310 0,
    ARB_ES3_1_compatibility 110 0 440,
    ARB_ES3_2_compatibility 110 0 450,
    ARB_arrays_of_arrays 110 0 110,
    ARB_compatibility 110 0 140,
    ARB_compute_shader 110 0 420,
    ARB_conservative_depth 110 0 130,
    ARB_cull_distance 110 0 130,
    ARB_derivative_control 110 0 400,
    ARB_draw_buffers 110 0 110,
    ARB_draw_instanced 110 0 130,
    ARB_enhanced_layouts 110 0 140,
    ARB_explicit_attrib_location 110 0 110,
    ARB_explicit_uniform_location 110 0 110,
    ARB_fragment_coord_conventions 110 0 110,
    ARB_fragment_layer_viewport 110 0 150,
    ARB_gpu_shader5 110 0 150,
    ARB_gpu_shader_fp64 110 0 150,
    ARB_gpu_shader_int64 110 0 400,
    ARB_post_depth_coverage 130 0 130,
    ARB_sample_shading 110 0 110,
    ARB_separate_shader_objects 110 0 110,
    ARB_shader_atomic_counter_ops 110 0 130,
    ARB_shader_atomic_counters 110 0 130,
    ARB_shader_ballot 110 0 400,
    ARB_shader_bit_encoding 110 0 110,
    ARB_shader_draw_parameters 110 0 140,
    ARB_shader_group_vote 110 0 420,
    ARB_shader_image_load_store 110 0 130,
    ARB_shader_image_size 110 0 420,
    ARB_shader_precision 110 0 400,
    ARB_shader_storage_buffer_object 110 0 400,
    ARB_shader_subroutine 110 0 150,
    ARB_shader_texture_image_samples 110 0 150,
    ARB_shader_texture_lod 110 0 110,
    ARB_shader_viewport_layer_array 110 0 410,
    ARB_shading_language_420pack 110 0 130,
    ARB_shading_language_include 110 0 110,
    ARB_shading_language_packing 110 0 110,
    ARB_tessellation_shader 110 0 150,
    ARB_texture_cube_map_array 110 0 110,
    ARB_texture_gather 110 0 110,
    ARB_texture_multisample 110 0 110,
    ARB_texture_query_levels 110 0 130,
    ARB_texture_query_lod 110 0 130,
    ARB_texture_rectangle 110 0 110,
    ARB_uniform_buffer_object 110 0 110,
    ARB_vertex_attrib_64bit 110 0 150,
    ARB_viewport_array 110 0 150,
    EXT_blend_func_extended 0 100 0,
    EXT_clip_cull_distance 0 300 0,
    EXT_draw_buffers 0 100 0,
    EXT_frag_depth 0 100 0,
    EXT_geometry_point_size 0 310 0,
    EXT_geometry_shader 0 310 0,
    EXT_gpu_shader4 110 0 130,
    EXT_gpu_shader5 0 310 0,
    EXT_primitive_bounding_box 0 310 0,
    EXT_separate_shader_objects 0 100 0,
    EXT_shader_framebuffer_fetch 110 100 110,
    EXT_shader_framebuffer_fetch_non_coherent 110 100 110,
    EXT_shader_group_vote 0 300 0,
    EXT_shader_implicit_conversions 0 310 0,
    EXT_shader_integer_mix 130 300 130,
    EXT_shader_io_blocks 0 310 0,
    EXT_shader_texture_lod 0 100 0,
    EXT_tessellation_point_size 0 310 0,
    EXT_tessellation_shader 0 310 0,
    EXT_texture_array 110 0 110,
    EXT_texture_buffer 0 310 0,
    EXT_texture_cube_map_array 0 310 0,
    EXT_texture_query_lod 0 300 0,
    EXT_texture_shadow_lod 130 300 130,
    KHR_blend_equation_advanced 110 100 110,
    NV_image_formats 0 310 0,
    NV_shader_noperspective_interpolation 0 300 0,
    OES_geometry_point_size 0 310 0,
    OES_geometry_shader 0 310 0,
    OES_gpu_shader5 0 310 0,
    OES_primitive_bounding_box 0 310 0,
    OES_sample_variables 0 300 0,
    OES_shader_image_atomic 0 310 0,
    OES_shader_io_blocks 0 310 0,
    OES_shader_multisample_interpolation 0 300 0,
    OES_standard_derivatives 0 100 0,
    OES_tessellation_point_size 0 310 0,
    OES_tessellation_shader 0 310 0,
    OES_texture_3D 0 100 0,
    OES_texture_buffer 0 310 0,
    OES_texture_cube_map_array 0 310 0,
    OES_texture_storage_multisample_2d_array 0 310 0,
    OES_viewport_array 0 310 0,
}

/// What a program binary of version 1 can have seen. The list never grows.
#[rustfmt::skip]
const ORIGINAL: ExtensionSet = {
    use Extension::*;
    ExtensionSet::of(&[
        AMD_conservative_depth, AMD_vertex_shader_layer, AMD_vertex_shader_viewport_index, ARB_ES3_1_compatibility,
        ARB_arrays_of_arrays, ARB_compatibility, ARB_compute_shader, ARB_conservative_depth, ARB_cull_distance,
        ARB_derivative_control, ARB_draw_buffers, ARB_draw_instanced, ARB_enhanced_layouts,
        ARB_explicit_attrib_location, ARB_explicit_uniform_location, ARB_fragment_coord_conventions,
        ARB_fragment_layer_viewport, ARB_gpu_shader5, ARB_gpu_shader_fp64, ARB_sample_shading,
        ARB_separate_shader_objects, ARB_shader_atomic_counter_ops, ARB_shader_atomic_counters, ARB_shader_bit_encoding,
        ARB_shader_draw_parameters, ARB_shader_group_vote, ARB_shader_image_load_store, ARB_shader_image_size,
        ARB_shader_precision, ARB_shader_storage_buffer_object, ARB_shader_subroutine, ARB_shader_texture_image_samples,
        ARB_shader_texture_lod, ARB_shader_viewport_layer_array, ARB_shading_language_420pack,
        ARB_shading_language_packing, ARB_tessellation_shader, ARB_texture_cube_map_array, ARB_texture_gather,
        ARB_texture_multisample, ARB_texture_query_levels, ARB_texture_query_lod, ARB_texture_rectangle,
        ARB_uniform_buffer_object, ARB_vertex_attrib_64bit, ARB_viewport_array, EXT_blend_func_extended,
        EXT_clip_cull_distance, EXT_draw_buffers, EXT_frag_depth, EXT_geometry_point_size, EXT_geometry_shader,
        EXT_gpu_shader5, EXT_separate_shader_objects, EXT_shader_integer_mix, EXT_shader_io_blocks,
        EXT_shader_texture_lod, EXT_tessellation_point_size, EXT_tessellation_shader, EXT_texture_array,
        EXT_texture_buffer, EXT_texture_cube_map_array, OES_geometry_point_size, OES_geometry_shader, OES_gpu_shader5,
        OES_sample_variables, OES_shader_image_atomic, OES_shader_io_blocks, OES_shader_multisample_interpolation,
        OES_standard_derivatives, OES_tessellation_point_size, OES_tessellation_shader, OES_texture_3D,
        OES_texture_buffer, OES_texture_cube_map_array, OES_texture_storage_multisample_2d_array,
    ])
};

impl Extension {
    pub const COUNT: usize = ROWS.len();

    pub fn all() -> impl Iterator<Item = Self> {
        ROWS.iter().map(|row| row.0)
    }

    pub fn named(name: &str) -> Option<Self> {
        ROWS.binary_search_by_key(&name, |row| row.1).ok().map(|row| ROWS[row].0)
    }

    pub fn name(self) -> &'static str {
        ROWS[self as usize].1
    }

    /// The others that `#extension` sets along with this one.
    pub fn parts(self) -> &'static [Self] {
        use Extension::*;
        match self {
            ANDROID_extension_pack_es31a => &[
                EXT_geometry_shader,
                EXT_gpu_shader5,
                EXT_primitive_bounding_box,
                EXT_shader_io_blocks,
                EXT_tessellation_shader,
                EXT_texture_buffer,
                EXT_texture_cube_map_array,
                KHR_blend_equation_advanced,
                OES_sample_variables,
                OES_shader_image_atomic,
                OES_shader_multisample_interpolation,
                OES_texture_storage_multisample_2d_array,
            ],
            _ => &[],
        }
    }

    pub fn is_original(self) -> bool {
        ORIGINAL.contains(self)
    }

    pub fn is_available(self, version: Version) -> bool {
        let (_, _, desktop, es, _) = ROWS[self as usize];
        version.at_least(desktop, es)
    }

    /// Whether a shader of this version can enable it in such a context.
    pub fn is_offered(self, version: Version, dialect: Dialect) -> bool {
        self.is_available(version)
            && (version.is_es() || ROWS[self as usize].4 <= dialect.newest_desktop)
            && (self.is_original() || !dialect.hides_later_extensions)
            && (self != Self::EXT_gpu_shader4 || dialect.profile == Profile::Compatibility)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ExtensionSet(u128);

impl ExtensionSet {
    pub const fn of(extensions: &[Extension]) -> Self {
        match extensions {
            [] => Self(0),
            [first, rest @ ..] => Self(1 << *first as u8 | Self::of(rest).0),
        }
    }

    pub fn contains(self, extension: Extension) -> bool {
        self.0 & 1 << extension as u8 != 0
    }

    /// By `Extension as usize`.
    pub const fn has_index(self, index: usize) -> bool {
        self.0 >> index & 1 != 0
    }

    pub fn indices(self) -> impl Iterator<Item = usize> {
        let rests = std::iter::successors(Some(self.0), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
    }

    pub fn set(&mut self, extension: Extension, member: bool) {
        self.0 = self.0 & !(1 << extension as u8) | u128::from(member) << extension as u8;
    }
}

#[cfg(test)]
mod tests {
    use super::Extension;

    #[test]
    fn every_extension_is_found_by_its_name() {
        for extension in Extension::all() {
            assert_eq!(Extension::named(extension.name()), Some(extension));
        }
    }
}
