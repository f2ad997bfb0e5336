//! Which extensions a context lists.

use super::{Api, Context, Profile};
use crate::glsl::extension::Extension;
use crate::glsl::{self, Version};

/// The contexts that have an extension. A version is the oldest on which the extension's own specification allows it,
/// as 32 for 3.2.
#[derive(Clone, Copy)]
struct Offered {
    core: Option<u8>,
    compatibility: Option<u8>,
    es: Option<u8>,
}

const NOWHERE: Offered = Offered { core: None, compatibility: None, es: None };
const COMPATIBILITY: Offered = compatibility(20);

const fn compatibility(version: u8) -> Offered {
    Offered { compatibility: Some(version), ..NOWHERE }
}

const fn desktop(version: u8) -> Offered {
    Offered { core: Some(version), ..compatibility(version) }
}

const fn es(version: u8) -> Offered {
    Offered { es: Some(version), ..NOWHERE }
}

const fn both(desktop_version: u8, es_version: u8) -> Offered {
    Offered { es: Some(es_version), ..desktop(desktop_version) }
}

/// The extensions that add nothing to the shading language; the compiler lists the rest. One belongs here only once
/// all its commands work.
const API_EXTENSIONS: &[(&str, Offered)] = &[
    ("GL_APPLE_texture_max_level", es(20)),
    ("GL_ARB_ES2_compatibility", desktop(20)),
    ("GL_ARB_ES3_compatibility", desktop(33)),
    ("GL_ARB_base_instance", desktop(30)),
    ("GL_ARB_blend_func_extended", desktop(30)),
    ("GL_ARB_buffer_storage", desktop(20)),
    ("GL_ARB_clear_buffer_object", desktop(20)),
    ("GL_ARB_clear_texture", desktop(20)),
    ("GL_ARB_clip_control", desktop(20)),
    ("GL_ARB_color_buffer_float", COMPATIBILITY),
    ("GL_ARB_compressed_texture_pixel_storage", desktop(20)),
    ("GL_ARB_conditional_render_inverted", desktop(30)),
    ("GL_ARB_copy_buffer", desktop(20)),
    ("GL_ARB_copy_image", desktop(20)),
    ("GL_ARB_debug_output", desktop(20)),
    ("GL_ARB_depth_buffer_float", desktop(20)),
    ("GL_ARB_depth_clamp", desktop(20)),
    ("GL_ARB_depth_texture", COMPATIBILITY),
    ("GL_ARB_direct_state_access", desktop(20)),
    ("GL_ARB_draw_buffers_blend", desktop(20)),
    ("GL_ARB_draw_elements_base_vertex", desktop(20)),
    ("GL_ARB_draw_indirect", desktop(31)),
    ("GL_ARB_fragment_program", COMPATIBILITY),
    ("GL_ARB_fragment_program_shadow", COMPATIBILITY),
    ("GL_ARB_fragment_shader", desktop(20)),
    ("GL_ARB_framebuffer_no_attachments", desktop(20)),
    ("GL_ARB_framebuffer_object", desktop(20)),
    ("GL_ARB_framebuffer_sRGB", desktop(20)),
    ("GL_ARB_get_program_binary", desktop(30)),
    ("GL_ARB_get_texture_sub_image", desktop(20)),
    ("GL_ARB_gl_spirv", desktop(33)),
    ("GL_ARB_half_float_pixel", desktop(20)),
    ("GL_ARB_half_float_vertex", desktop(20)),
    ("GL_ARB_indirect_parameters", desktop(42)),
    ("GL_ARB_instanced_arrays", desktop(20)),
    ("GL_ARB_internalformat_query", desktop(20)),
    ("GL_ARB_internalformat_query2", desktop(20)),
    ("GL_ARB_invalidate_subdata", desktop(20)),
    ("GL_ARB_map_buffer_alignment", desktop(20)),
    ("GL_ARB_map_buffer_range", desktop(20)),
    ("GL_ARB_multi_bind", desktop(30)),
    ("GL_ARB_multi_draw_indirect", desktop(31)),
    ("GL_ARB_multisample", COMPATIBILITY),
    ("GL_ARB_multitexture", COMPATIBILITY),
    ("GL_ARB_occlusion_query", COMPATIBILITY),
    ("GL_ARB_occlusion_query2", desktop(20)),
    ("GL_ARB_parallel_shader_compile", desktop(20)),
    ("GL_ARB_pipeline_statistics_query", desktop(30)),
    ("GL_ARB_pixel_buffer_object", desktop(20)),
    ("GL_ARB_point_parameters", COMPATIBILITY),
    ("GL_ARB_point_sprite", desktop(20)),
    ("GL_ARB_polygon_offset_clamp", desktop(33)),
    ("GL_ARB_program_interface_query", desktop(20)),
    ("GL_ARB_provoking_vertex", desktop(20)),
    ("GL_ARB_query_buffer_object", desktop(20)),
    ("GL_ARB_robust_buffer_access_behavior", desktop(20)),
    ("GL_ARB_robustness", desktop(20)),
    ("GL_ARB_sampler_objects", desktop(20)),
    ("GL_ARB_seamless_cube_map", desktop(20)),
    ("GL_ARB_seamless_cubemap_per_texture", desktop(32)),
    ("GL_ARB_shader_objects", desktop(20)),
    ("GL_ARB_shading_language_100", COMPATIBILITY),
    ("GL_ARB_shadow", COMPATIBILITY),
    ("GL_ARB_spirv_extensions", desktop(33)),
    ("GL_ARB_stencil_texturing", desktop(20)),
    ("GL_ARB_sync", desktop(31)),
    ("GL_ARB_texture_barrier", desktop(20)),
    ("GL_ARB_texture_border_clamp", COMPATIBILITY),
    ("GL_ARB_texture_buffer_object", desktop(30)),
    ("GL_ARB_texture_buffer_object_rgb32", desktop(30)),
    ("GL_ARB_texture_buffer_range", desktop(30)),
    ("GL_ARB_texture_compression", COMPATIBILITY),
    ("GL_ARB_texture_compression_bptc", desktop(20)),
    ("GL_ARB_texture_compression_rgtc", desktop(20)),
    ("GL_ARB_texture_cube_map", COMPATIBILITY),
    ("GL_ARB_texture_env_add", COMPATIBILITY),
    ("GL_ARB_texture_env_combine", COMPATIBILITY),
    ("GL_ARB_texture_env_crossbar", COMPATIBILITY),
    ("GL_ARB_texture_env_dot3", COMPATIBILITY),
    ("GL_ARB_texture_filter_anisotropic", desktop(20)),
    ("GL_ARB_texture_filter_minmax", desktop(33)),
    ("GL_ARB_texture_float", desktop(20)),
    ("GL_ARB_texture_mirror_clamp_to_edge", desktop(20)),
    ("GL_ARB_texture_mirrored_repeat", COMPATIBILITY),
    ("GL_ARB_texture_non_power_of_two", desktop(20)),
    ("GL_ARB_texture_rg", desktop(20)),
    ("GL_ARB_texture_rgb10_a2ui", desktop(30)),
    ("GL_ARB_texture_stencil8", desktop(20)),
    ("GL_ARB_texture_storage", desktop(20)),
    ("GL_ARB_texture_storage_multisample", desktop(20)),
    ("GL_ARB_texture_swizzle", desktop(20)),
    ("GL_ARB_texture_view", desktop(20)),
    ("GL_ARB_timer_query", desktop(20)),
    ("GL_ARB_transform_feedback2", desktop(20)),
    ("GL_ARB_transform_feedback3", desktop(20)),
    ("GL_ARB_transform_feedback_instanced", desktop(30)),
    ("GL_ARB_transform_feedback_overflow_query", desktop(30)),
    ("GL_ARB_transpose_matrix", COMPATIBILITY),
    ("GL_ARB_vertex_array_bgra", desktop(20)),
    ("GL_ARB_vertex_array_object", desktop(20)),
    ("GL_ARB_vertex_attrib_binding", desktop(20)),
    ("GL_ARB_vertex_buffer_object", COMPATIBILITY),
    ("GL_ARB_vertex_program", COMPATIBILITY),
    ("GL_ARB_vertex_shader", desktop(20)),
    ("GL_ARB_vertex_type_10f_11f_11f_rev", desktop(30)),
    ("GL_ARB_vertex_type_2_10_10_10_rev", desktop(20)),
    ("GL_ARB_window_pos", COMPATIBILITY),
    ("GL_ATI_draw_buffers", COMPATIBILITY),
    ("GL_EXT_EGL_image_storage", both(42, 30)),
    ("GL_EXT_EGL_sync", desktop(20)),
    ("GL_EXT_abgr", desktop(20)),
    ("GL_EXT_base_instance", es(30)),
    ("GL_EXT_bgra", COMPATIBILITY),
    ("GL_EXT_blend_color", COMPATIBILITY),
    ("GL_EXT_blend_equation_separate", desktop(20)),
    ("GL_EXT_blend_func_separate", COMPATIBILITY),
    ("GL_EXT_blend_minmax", both(20, 20)),
    ("GL_EXT_blend_subtract", COMPATIBILITY),
    ("GL_EXT_buffer_storage", es(31)),
    ("GL_EXT_clear_texture", es(31)),
    ("GL_EXT_clip_control", es(20)),
    ("GL_EXT_color_buffer_float", es(30)),
    ("GL_EXT_color_buffer_half_float", es(20)),
    ("GL_EXT_compiled_vertex_array", COMPATIBILITY),
    ("GL_EXT_compressed_ETC1_RGB8_sub_texture", es(20)),
    ("GL_EXT_copy_image", es(30)),
    ("GL_EXT_copy_texture", COMPATIBILITY),
    ("GL_EXT_depth_clamp", es(20)),
    ("GL_EXT_discard_framebuffer", es(20)),
    ("GL_EXT_draw_buffers2", desktop(20)),
    ("GL_EXT_draw_buffers_indexed", es(30)),
    ("GL_EXT_draw_elements_base_vertex", es(20)),
    ("GL_EXT_draw_range_elements", COMPATIBILITY),
    ("GL_EXT_float_blend", es(30)),
    ("GL_EXT_fog_coord", COMPATIBILITY),
    ("GL_EXT_framebuffer_blit", desktop(20)),
    ("GL_EXT_framebuffer_multisample", desktop(20)),
    ("GL_EXT_framebuffer_object", COMPATIBILITY),
    ("GL_EXT_framebuffer_sRGB", desktop(20)),
    ("GL_EXT_gpu_program_parameters", COMPATIBILITY),
    ("GL_EXT_map_buffer_range", es(20)),
    ("GL_EXT_multi_draw_arrays", both(20, 20)),
    ("GL_EXT_multi_draw_indirect", es(31)),
    ("GL_EXT_occlusion_query_boolean", es(20)),
    ("GL_EXT_packed_depth_stencil", desktop(20)),
    ("GL_EXT_packed_float", desktop(20)),
    ("GL_EXT_packed_pixels", COMPATIBILITY),
    ("GL_EXT_pixel_buffer_object", desktop(20)),
    ("GL_EXT_point_parameters", COMPATIBILITY),
    ("GL_EXT_polygon_offset_clamp", both(33, 20)),
    ("GL_EXT_provoking_vertex", desktop(20)),
    ("GL_EXT_read_format_bgra", es(20)),
    ("GL_EXT_render_snorm", es(30)),
    ("GL_EXT_rescale_normal", COMPATIBILITY),
    ("GL_EXT_robustness", es(20)),
    ("GL_EXT_sRGB_write_control", es(30)),
    ("GL_EXT_secondary_color", COMPATIBILITY),
    ("GL_EXT_separate_specular_color", COMPATIBILITY),
    ("GL_EXT_shadow_funcs", COMPATIBILITY),
    ("GL_EXT_stencil_wrap", COMPATIBILITY),
    ("GL_EXT_subtexture", COMPATIBILITY),
    ("GL_EXT_texture3D", COMPATIBILITY),
    ("GL_EXT_texture_border_clamp", es(20)),
    ("GL_EXT_texture_buffer_object", compatibility(30)),
    ("GL_EXT_texture_compression_bptc", es(30)),
    ("GL_EXT_texture_compression_dxt1", both(20, 20)),
    ("GL_EXT_texture_compression_rgtc", both(20, 30)),
    ("GL_EXT_texture_compression_s3tc", both(20, 20)),
    ("GL_EXT_texture_compression_s3tc_srgb", es(20)),
    ("GL_EXT_texture_edge_clamp", COMPATIBILITY),
    ("GL_EXT_texture_env_add", COMPATIBILITY),
    ("GL_EXT_texture_env_combine", COMPATIBILITY),
    ("GL_EXT_texture_env_dot3", COMPATIBILITY),
    ("GL_EXT_texture_filter_anisotropic", both(20, 20)),
    ("GL_EXT_texture_filter_minmax", both(20, 31)),
    ("GL_EXT_texture_format_BGRA8888", es(20)),
    ("GL_EXT_texture_integer", desktop(30)),
    ("GL_EXT_texture_lod_bias", COMPATIBILITY),
    ("GL_EXT_texture_mirror_clamp_to_edge", es(20)),
    ("GL_EXT_texture_norm16", es(31)),
    ("GL_EXT_texture_object", COMPATIBILITY),
    ("GL_EXT_texture_rg", es(20)),
    ("GL_EXT_texture_sRGB", desktop(20)),
    ("GL_EXT_texture_sRGB_R8", both(21, 30)),
    ("GL_EXT_texture_sRGB_RG8", both(21, 30)),
    ("GL_EXT_texture_sRGB_decode", both(20, 30)),
    ("GL_EXT_texture_shared_exponent", desktop(20)),
    ("GL_EXT_texture_swizzle", desktop(20)),
    ("GL_EXT_texture_type_2_10_10_10_REV", es(20)),
    ("GL_EXT_timer_query", desktop(20)),
    ("GL_EXT_transform_feedback", desktop(20)),
    ("GL_EXT_unpack_subimage", es(20)),
    ("GL_EXT_vertex_array", COMPATIBILITY),
    ("GL_EXT_vertex_array_bgra", desktop(20)),
    ("GL_KHR_blend_equation_advanced_coherent", both(20, 20)),
    ("GL_KHR_context_flush_control", both(20, 20)),
    ("GL_KHR_debug", both(20, 20)),
    ("GL_KHR_no_error", both(20, 20)),
    ("GL_KHR_parallel_shader_compile", both(20, 20)),
    ("GL_KHR_robust_buffer_access_behavior", both(32, 20)),
    ("GL_KHR_robustness", both(32, 20)),
    ("GL_KHR_texture_compression_astc_ldr", both(20, 20)),
    ("GL_KHR_texture_compression_astc_sliced_3d", both(20, 20)),
    ("GL_NV_conditional_render", desktop(20)),
    ("GL_NV_fbo_color_attachments", es(20)),
    ("GL_NV_pack_subimage", es(20)),
    ("GL_NV_read_depth", es(20)),
    ("GL_NV_read_depth_stencil", es(20)),
    ("GL_NV_read_stencil", es(20)),
    ("GL_NV_texgen_reflection", COMPATIBILITY),
    ("GL_NV_texture_barrier", both(20, 20)),
    ("GL_OES_EGL_image", both(20, 20)),
    ("GL_OES_EGL_sync", es(20)),
    ("GL_OES_compressed_ETC1_RGB8_texture", es(20)),
    ("GL_OES_copy_image", es(30)),
    ("GL_OES_depth24", es(20)),
    ("GL_OES_depth_texture", es(20)),
    ("GL_OES_depth_texture_cube_map", es(20)),
    ("GL_OES_draw_buffers_indexed", es(30)),
    ("GL_OES_draw_elements_base_vertex", es(20)),
    ("GL_OES_element_index_uint", es(20)),
    ("GL_OES_fbo_render_mipmap", es(20)),
    ("GL_OES_get_program_binary", es(20)),
    ("GL_OES_mapbuffer", es(20)),
    ("GL_OES_packed_depth_stencil", es(20)),
    ("GL_OES_required_internalformat", es(20)),
    ("GL_OES_rgb8_rgba8", es(20)),
    ("GL_OES_sample_shading", es(30)),
    ("GL_OES_stencil8", es(20)),
    ("GL_OES_surfaceless_context", es(20)),
    ("GL_OES_texture_border_clamp", es(20)),
    ("GL_OES_texture_float", es(20)),
    ("GL_OES_texture_float_linear", es(20)),
    ("GL_OES_texture_half_float", es(20)),
    ("GL_OES_texture_half_float_linear", es(20)),
    ("GL_OES_texture_npot", es(20)),
    ("GL_OES_texture_stencil8", es(30)),
    ("GL_OES_vertex_array_object", es(20)),
    ("GL_OES_vertex_half_float", es(20)),
    ("GL_SGIS_generate_mipmap", COMPATIBILITY),
    ("GL_SGIS_texture_lod", COMPATIBILITY),
];

/// Those of OpenGL ES 1.1, sorted.
const ES1_EXTENSIONS: &[&str] = &[
    "GL_EXT_read_format_bgra",
    "GL_KHR_debug",
    "GL_OES_compressed_paletted_texture",
    "GL_OES_depth24",
    "GL_OES_element_index_uint",
    "GL_OES_framebuffer_object",
    "GL_OES_packed_depth_stencil",
    "GL_OES_point_size_array",
    "GL_OES_point_sprite",
    "GL_OES_read_format",
    "GL_OES_rgb8_rgba8",
    "GL_OES_stencil8",
    "GL_OES_surfaceless_context",
    "GL_OES_texture_env_crossbar",
    "GL_OES_texture_mirrored_repeat",
    "GL_OES_texture_npot",
];

fn list(api: &Api) -> Vec<&'static str> {
    if api.is_es1() {
        return ES1_EXTENSIONS.to_vec();
    }
    let dialect = api.dialect();
    let newest = match api.profile {
        Profile::Es => Version { number: dialect.newest_es, profile: glsl::Profile::Es },
        _ => Version { number: dialect.newest_desktop, profile: glsl::Profile::Core },
    };
    let in_language = Extension::all()
        .filter(|extension| extension.is_offered(newest, dialect))
        .filter(|&extension| extension != Extension::ARB_compatibility || api.profile == Profile::Compatibility);
    let in_api = API_EXTENSIONS.iter().filter(|(_, offered)| {
        let oldest = match api.profile {
            Profile::Core => offered.core,
            Profile::Compatibility => offered.compatibility,
            Profile::Es => offered.es,
        };
        oldest.is_some_and(|oldest| (oldest / 10, oldest % 10) <= api.version)
    });
    let mut names: Vec<_> = in_language.map(Extension::name).chain(in_api.map(|row| row.0)).collect();
    names.sort_unstable();
    names.dedup();
    names
}

impl Context {
    /// The names of the extensions, sorted.
    pub fn extensions(&self) -> &[&'static str] {
        self.extensions.get_or_init(|| list(&self.api))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gl::enums::GL_NO_RESET_NOTIFICATION;
    use crate::glsl::{Options, Stage};

    fn api(profile: Profile, version: (u8, u8)) -> Api {
        Api { profile, version, flags: 0, reset_notification: GL_NO_RESET_NOTIFICATION }
    }

    #[test]
    fn an_extension_is_hidden_below_the_version_that_it_needs() {
        for (name, profile, last_without, first_with) in [
            ("GL_ARB_compute_shader", Profile::Core, (4, 1), (4, 2)),
            ("GL_ARB_shader_storage_buffer_object", Profile::Core, (3, 3), (4, 0)),
            ("GL_ARB_tessellation_shader", Profile::Compatibility, (3, 1), (3, 2)),
            ("GL_ARB_multi_bind", Profile::Compatibility, (2, 1), (3, 0)),
            ("GL_EXT_color_buffer_float", Profile::Es, (2, 0), (3, 0)),
            ("GL_EXT_geometry_shader", Profile::Es, (3, 0), (3, 1)),
        ] {
            let listed = [last_without, first_with].map(|version| list(&api(profile, version)).contains(&name));
            assert_eq!(listed, [false, true], "{name}");
        }
    }

    #[test]
    fn the_compiler_hides_it_too() {
        let text = b"#version 330\n#extension GL_ARB_compute_shader : require\nvoid main() {}";
        let compiles = [(3, 3), (4, 2)].map(|version| {
            let options = Options { dialect: api(Profile::Core, version).dialect(), ..Options::default() };
            glsl::compile(Stage::Vertex, text, &options).shader.is_some()
        });
        assert_eq!(compiles, [false, true]);
    }
}
