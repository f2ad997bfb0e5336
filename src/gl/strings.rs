//! `glGetString` and `glGetStringi`: who the driver is, and what it offers.

use super::enums::*;
use super::{Api, Context, GlError, GlResult, Profile, error};
use crate::glsl::extension::Extension;
use crate::glsl::{self, Dialect, Version};
use once_cell::sync::OnceCell;

const RELEASE: &str = concat!("Glassbox ", env!("CARGO_PKG_VERSION"));

/// The contexts that have an extension.
#[derive(Clone, Copy)]
enum Offered {
    Everywhere,
    Desktop,
    Compatibility,
    Es,
}

/// The extensions that add nothing to the shading language; the compiler lists the rest. One belongs here only once
/// all its commands work.
const API_EXTENSIONS: &[(&str, Offered)] = &[
    ("GL_ARB_ES2_compatibility", Offered::Desktop),
    ("GL_ARB_ES3_compatibility", Offered::Desktop),
    ("GL_ARB_base_instance", Offered::Desktop),
    ("GL_ARB_blend_func_extended", Offered::Desktop),
    ("GL_ARB_buffer_storage", Offered::Desktop),
    ("GL_ARB_clear_buffer_object", Offered::Desktop),
    ("GL_ARB_clear_texture", Offered::Desktop),
    ("GL_ARB_clip_control", Offered::Desktop),
    ("GL_ARB_compressed_texture_pixel_storage", Offered::Desktop),
    ("GL_ARB_conditional_render_inverted", Offered::Desktop),
    ("GL_ARB_copy_buffer", Offered::Desktop),
    ("GL_ARB_copy_image", Offered::Desktop),
    ("GL_ARB_debug_output", Offered::Desktop),
    ("GL_ARB_depth_buffer_float", Offered::Desktop),
    ("GL_ARB_depth_clamp", Offered::Desktop),
    ("GL_ARB_depth_texture", Offered::Compatibility),
    ("GL_ARB_direct_state_access", Offered::Desktop),
    ("GL_ARB_draw_buffers_blend", Offered::Desktop),
    ("GL_ARB_draw_elements_base_vertex", Offered::Desktop),
    ("GL_ARB_draw_indirect", Offered::Desktop),
    ("GL_ARB_fragment_shader", Offered::Desktop),
    ("GL_ARB_framebuffer_no_attachments", Offered::Desktop),
    ("GL_ARB_framebuffer_object", Offered::Desktop),
    ("GL_ARB_framebuffer_sRGB", Offered::Desktop),
    ("GL_ARB_get_program_binary", Offered::Desktop),
    ("GL_ARB_get_texture_sub_image", Offered::Desktop),
    ("GL_ARB_half_float_pixel", Offered::Desktop),
    ("GL_ARB_half_float_vertex", Offered::Desktop),
    ("GL_ARB_indirect_parameters", Offered::Desktop),
    ("GL_ARB_instanced_arrays", Offered::Desktop),
    ("GL_ARB_internalformat_query", Offered::Desktop),
    ("GL_ARB_internalformat_query2", Offered::Desktop),
    ("GL_ARB_invalidate_subdata", Offered::Desktop),
    ("GL_ARB_map_buffer_alignment", Offered::Desktop),
    ("GL_ARB_map_buffer_range", Offered::Desktop),
    ("GL_ARB_multi_bind", Offered::Desktop),
    ("GL_ARB_multi_draw_indirect", Offered::Desktop),
    ("GL_ARB_multisample", Offered::Compatibility),
    ("GL_ARB_multitexture", Offered::Compatibility),
    ("GL_ARB_occlusion_query", Offered::Compatibility),
    ("GL_ARB_occlusion_query2", Offered::Desktop),
    ("GL_ARB_parallel_shader_compile", Offered::Desktop),
    ("GL_ARB_pipeline_statistics_query", Offered::Desktop),
    ("GL_ARB_pixel_buffer_object", Offered::Desktop),
    ("GL_ARB_point_parameters", Offered::Compatibility),
    ("GL_ARB_point_sprite", Offered::Desktop),
    ("GL_ARB_polygon_offset_clamp", Offered::Desktop),
    ("GL_ARB_program_interface_query", Offered::Desktop),
    ("GL_ARB_provoking_vertex", Offered::Desktop),
    ("GL_ARB_query_buffer_object", Offered::Desktop),
    ("GL_ARB_robust_buffer_access_behavior", Offered::Desktop),
    ("GL_ARB_sampler_objects", Offered::Desktop),
    ("GL_ARB_seamless_cube_map", Offered::Desktop),
    ("GL_ARB_seamless_cubemap_per_texture", Offered::Desktop),
    ("GL_ARB_shader_objects", Offered::Desktop),
    ("GL_ARB_shading_language_100", Offered::Compatibility),
    ("GL_ARB_shadow", Offered::Compatibility),
    ("GL_ARB_stencil_texturing", Offered::Desktop),
    ("GL_ARB_sync", Offered::Desktop),
    ("GL_ARB_texture_border_clamp", Offered::Compatibility),
    ("GL_ARB_texture_buffer_object", Offered::Desktop),
    ("GL_ARB_texture_buffer_object_rgb32", Offered::Desktop),
    ("GL_ARB_texture_buffer_range", Offered::Desktop),
    ("GL_ARB_texture_compression", Offered::Compatibility),
    ("GL_ARB_texture_compression_bptc", Offered::Desktop),
    ("GL_ARB_texture_compression_rgtc", Offered::Desktop),
    ("GL_ARB_texture_cube_map", Offered::Compatibility),
    ("GL_ARB_texture_env_add", Offered::Compatibility),
    ("GL_ARB_texture_env_combine", Offered::Compatibility),
    ("GL_ARB_texture_env_crossbar", Offered::Compatibility),
    ("GL_ARB_texture_env_dot3", Offered::Compatibility),
    ("GL_ARB_texture_filter_anisotropic", Offered::Desktop),
    ("GL_ARB_texture_float", Offered::Desktop),
    ("GL_ARB_texture_mirror_clamp_to_edge", Offered::Desktop),
    ("GL_ARB_texture_mirrored_repeat", Offered::Compatibility),
    ("GL_ARB_texture_non_power_of_two", Offered::Desktop),
    ("GL_ARB_texture_rg", Offered::Desktop),
    ("GL_ARB_texture_rgb10_a2ui", Offered::Desktop),
    ("GL_ARB_texture_stencil8", Offered::Desktop),
    ("GL_ARB_texture_storage", Offered::Desktop),
    ("GL_ARB_texture_storage_multisample", Offered::Desktop),
    ("GL_ARB_texture_swizzle", Offered::Desktop),
    ("GL_ARB_texture_view", Offered::Desktop),
    ("GL_ARB_timer_query", Offered::Desktop),
    ("GL_ARB_transform_feedback2", Offered::Desktop),
    ("GL_ARB_transform_feedback3", Offered::Desktop),
    ("GL_ARB_transform_feedback_instanced", Offered::Desktop),
    ("GL_ARB_transform_feedback_overflow_query", Offered::Desktop),
    ("GL_ARB_transpose_matrix", Offered::Compatibility),
    ("GL_ARB_vertex_array_bgra", Offered::Desktop),
    ("GL_ARB_vertex_array_object", Offered::Desktop),
    ("GL_ARB_vertex_attrib_binding", Offered::Desktop),
    ("GL_ARB_vertex_buffer_object", Offered::Compatibility),
    ("GL_ARB_vertex_shader", Offered::Desktop),
    ("GL_ARB_vertex_type_10f_11f_11f_rev", Offered::Desktop),
    ("GL_ARB_vertex_type_2_10_10_10_rev", Offered::Desktop),
    ("GL_ARB_window_pos", Offered::Compatibility),
    ("GL_EXT_abgr", Offered::Desktop),
    ("GL_EXT_base_instance", Offered::Es),
    ("GL_EXT_bgra", Offered::Compatibility),
    ("GL_EXT_blend_color", Offered::Compatibility),
    ("GL_EXT_blend_equation_separate", Offered::Desktop),
    ("GL_EXT_blend_func_separate", Offered::Compatibility),
    ("GL_EXT_blend_minmax", Offered::Everywhere),
    ("GL_EXT_blend_subtract", Offered::Compatibility),
    ("GL_EXT_buffer_storage", Offered::Es),
    ("GL_EXT_color_buffer_float", Offered::Es),
    ("GL_EXT_discard_framebuffer", Offered::Es),
    ("GL_EXT_draw_buffers2", Offered::Desktop),
    ("GL_EXT_draw_elements_base_vertex", Offered::Es),
    ("GL_EXT_draw_range_elements", Offered::Compatibility),
    ("GL_EXT_fog_coord", Offered::Compatibility),
    ("GL_EXT_framebuffer_blit", Offered::Desktop),
    ("GL_EXT_framebuffer_multisample", Offered::Desktop),
    ("GL_EXT_framebuffer_object", Offered::Compatibility),
    ("GL_EXT_map_buffer_range", Offered::Es),
    ("GL_EXT_multi_draw_arrays", Offered::Everywhere),
    ("GL_EXT_multi_draw_indirect", Offered::Es),
    ("GL_EXT_occlusion_query_boolean", Offered::Es),
    ("GL_EXT_packed_depth_stencil", Offered::Desktop),
    ("GL_EXT_packed_float", Offered::Desktop),
    ("GL_EXT_packed_pixels", Offered::Compatibility),
    ("GL_EXT_point_parameters", Offered::Compatibility),
    ("GL_EXT_polygon_offset_clamp", Offered::Everywhere),
    ("GL_EXT_provoking_vertex", Offered::Desktop),
    ("GL_EXT_rescale_normal", Offered::Compatibility),
    ("GL_EXT_secondary_color", Offered::Compatibility),
    ("GL_EXT_separate_specular_color", Offered::Compatibility),
    ("GL_EXT_shadow_funcs", Offered::Compatibility),
    ("GL_EXT_stencil_wrap", Offered::Compatibility),
    ("GL_EXT_texture3D", Offered::Compatibility),
    ("GL_EXT_texture_compression_s3tc", Offered::Everywhere),
    ("GL_EXT_texture_edge_clamp", Offered::Compatibility),
    ("GL_EXT_texture_env_add", Offered::Compatibility),
    ("GL_EXT_texture_env_combine", Offered::Compatibility),
    ("GL_EXT_texture_env_dot3", Offered::Compatibility),
    ("GL_EXT_texture_filter_anisotropic", Offered::Everywhere),
    ("GL_EXT_texture_integer", Offered::Desktop),
    ("GL_EXT_texture_lod_bias", Offered::Compatibility),
    ("GL_EXT_texture_sRGB", Offered::Desktop),
    ("GL_EXT_texture_sRGB_decode", Offered::Everywhere),
    ("GL_EXT_texture_shared_exponent", Offered::Desktop),
    ("GL_EXT_texture_swizzle", Offered::Desktop),
    ("GL_EXT_timer_query", Offered::Desktop),
    ("GL_EXT_transform_feedback", Offered::Desktop),
    ("GL_EXT_vertex_array_bgra", Offered::Desktop),
    ("GL_KHR_context_flush_control", Offered::Everywhere),
    ("GL_KHR_debug", Offered::Everywhere),
    ("GL_KHR_no_error", Offered::Everywhere),
    ("GL_KHR_parallel_shader_compile", Offered::Everywhere),
    ("GL_KHR_robust_buffer_access_behavior", Offered::Everywhere),
    ("GL_KHR_robustness", Offered::Everywhere),
    ("GL_KHR_texture_compression_astc_ldr", Offered::Everywhere),
    ("GL_NV_conditional_render", Offered::Desktop),
    ("GL_NV_texgen_reflection", Offered::Compatibility),
    ("GL_OES_depth24", Offered::Es),
    ("GL_OES_depth_texture", Offered::Es),
    ("GL_OES_draw_buffers_indexed", Offered::Es),
    ("GL_OES_draw_elements_base_vertex", Offered::Es),
    ("GL_OES_element_index_uint", Offered::Es),
    ("GL_OES_get_program_binary", Offered::Es),
    ("GL_OES_mapbuffer", Offered::Es),
    ("GL_OES_packed_depth_stencil", Offered::Es),
    ("GL_OES_rgb8_rgba8", Offered::Es),
    ("GL_OES_surfaceless_context", Offered::Es),
    ("GL_OES_texture_npot", Offered::Es),
    ("GL_OES_vertex_array_object", Offered::Es),
    ("GL_SGIS_generate_mipmap", Offered::Compatibility),
    ("GL_SGIS_texture_lod", Offered::Compatibility),
];

fn list_extensions(profile: Profile) -> Vec<&'static str> {
    let newest = match profile {
        Profile::Es => Version { number: 320, profile: glsl::Profile::Es },
        _ => Version { number: 460, profile: glsl::Profile::Core },
    };
    let in_language = Extension::all()
        .filter(|extension| extension.is_available(newest))
        .filter(|&extension| extension != Extension::ARB_compatibility || profile == Profile::Compatibility);
    let in_api = API_EXTENSIONS.iter().filter(|row| match row.1 {
        Offered::Everywhere => true,
        Offered::Desktop => profile != Profile::Es,
        Offered::Compatibility => profile == Profile::Compatibility,
        Offered::Es => profile == Profile::Es,
    });
    let mut names: Vec<_> = in_language.map(Extension::name).chain(in_api.map(|row| row.0)).collect();
    names.sort_unstable();
    names.dedup();
    names
}

impl Api {
    /// The versions of GLSL that a context of this kind compiles.
    pub fn dialect(&self) -> Dialect {
        let number = u16::from(self.version.0) * 100 + u16::from(self.version.1) * 10;
        let newest_desktop = match number {
            200 => 110,
            210 => 120,
            300 => 130,
            310 => 140,
            320 => 150,
            _ => number,
        };
        match self.profile {
            Profile::Core => Dialect { profile: glsl::Profile::Core, newest_desktop, ..Dialect::default() },
            Profile::Compatibility => Dialect { newest_desktop, ..Dialect::default() },
            Profile::Es => Dialect {
                profile: glsl::Profile::Es,
                newest_desktop: 0,
                newest_es: if number < 300 { 100 } else { number },
            },
        }
    }

    fn version_string(&self) -> String {
        let (major, minor) = self.version;
        match self.profile {
            Profile::Es => format!("OpenGL ES {major}.{minor} {RELEASE}"),
            _ if self.version < (3, 2) => format!("{major}.{minor} {RELEASE}"),
            Profile::Core => format!("{major}.{minor} (Core Profile) {RELEASE}"),
            Profile::Compatibility => format!("{major}.{minor} (Compatibility Profile) {RELEASE}"),
        }
    }

    fn language_string(&self) -> String {
        let dialect = self.dialect();
        let (prefix, number) =
            if self.is_es() { ("OpenGL ES GLSL ES ", dialect.newest_es) } else { ("", dialect.newest_desktop) };
        format!("{prefix}{}.{:02}", number / 100, number % 100)
    }
}

impl Context {
    /// The names of the extensions, sorted.
    pub fn extensions(&self) -> &'static [&'static str] {
        static LISTS: [OnceCell<Vec<&str>>; 3] = [const { OnceCell::new() }; 3];
        LISTS[self.api.profile as usize].get_or_init(|| list_extensions(self.api.profile))
    }

    /// Each text that may follow `#version`, newest first. The empty one stands for no directive (GL 4.6 §22.2).
    pub fn shading_language_versions(&self) -> Vec<String> {
        let dialect = self.api.dialect();
        let mut versions = Vec::new();
        for number in Version::DESKTOP.into_iter().rev().filter(|&number| number <= dialect.newest_desktop) {
            versions.push(if number < 150 { number.to_string() } else { format!("{number} core") });
            if number >= 150 && self.api.profile == Profile::Compatibility {
                versions.push(format!("{number} compatibility"));
            }
        }
        let es = Version::ES.into_iter().rev().filter(|&number| number <= dialect.newest_es);
        versions.extend(es.map(|number| if number == 100 { number.to_string() } else { format!("{number} es") }));
        versions.extend((!self.api.is_es()).then(String::new));
        versions
    }

    /// `glGetString`.
    pub fn string(&self, name: GLenum) -> GlResult<String> {
        Ok(match name {
            GL_VENDOR | GL_RENDERER => "Glassbox".to_owned(),
            GL_VERSION => self.api.version_string(),
            GL_SHADING_LANGUAGE_VERSION => self.api.language_string(),
            GL_EXTENSIONS if self.api.is_core() => {
                return Err(error!(InvalidEnum, "the core profile lists GL_EXTENSIONS only through glGetStringi"));
            }
            // Old applications search for a name and a space.
            GL_EXTENSIONS => self.extensions().join(" ") + " ",
            _ => return Err(GlError::bad_enum("string name", name)),
        })
    }

    /// `glGetStringi`.
    pub fn indexed_string(&self, name: GLenum, index: u32) -> GlResult<String> {
        let string = match name {
            GL_EXTENSIONS => self.extensions().get(index as usize).map(|&name| name.to_owned()),
            GL_SHADING_LANGUAGE_VERSION if !self.api.is_es() => {
                self.shading_language_versions().into_iter().nth(index as usize)
            }
            GL_SPIR_V_EXTENSIONS if !self.api.is_es() => None,
            _ => return Err(GlError::bad_enum("indexed string name", name)),
        };
        string.ok_or_else(|| error!(InvalidValue, "{} has no string {index}", EnumName(name)))
    }
}
