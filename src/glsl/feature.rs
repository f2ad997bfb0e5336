//! The one table of which version or extension brings each part of the language.
//!
//! Keywords, types, qualifiers, built-in functions and built-in variables each name a row of it.

use super::extension::{Extension, ExtensionSet};
use super::stage::Stage;
use super::version::{Profile, Version};

macro_rules! features {
    ($($name:ident $desktop:literal $es:literal [$($extension:ident)*],)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature { $($name,)* }

        const ROWS: &[(u16, u16, ExtensionSet)] =
            &[$(($desktop, $es, ExtensionSet::of(&[$(Extension::$extension),*])),)*];
    };
}

// Name, first desktop version, first ES version (zero means never), and the extensions that bring it sooner.
features! {
    Always 110 100 [],
    Never 0 0 [],
    Desktop 110 0 [],
    Es300 0 300 [],
    After110 120 100 [],
    Glsl120 120 300 [],
    Desktop120 120 0 [],
    Glsl130 130 300 [],
    Desktop130 130 0 [],
    Glsl140 140 300 [],
    Glsl150 150 300 [],
    Desktop150 150 0 [],
    Desktop460 460 0 [],
    // `Language::new` takes these five away again in later versions.
    FixedFunction 110 0 [],
    AttributeVarying 110 100 [],
    FragColor 110 100 [],
    LegacyTexturing 110 100 [],
    LegacyLod 130 0 [ARB_shader_texture_lod EXT_gpu_shader4],

    Precision 130 100 [],
    // Unsigned types, operators on bits, integer inputs, outputs and samplers, and what came with them.
    Integers 130 300 [EXT_gpu_shader4],
    Centroid 120 300 [EXT_gpu_shader4],
    NoPerspective 130 0 [EXT_gpu_shader4 NV_shader_noperspective_interpolation],
    GpuShader4 0 0 [EXT_gpu_shader4],
    // Only `compile` adds it.
    EarlyIntegerForms 0 0 [],
    IntegerToFloat 120 0 [EXT_shader_implicit_conversions],
    // With it comes the ranking of overloads.
    IntToUint 400 0 [ARB_gpu_shader5 EXT_shader_implicit_conversions],
    Layout 140 300 [AMD_conservative_depth ARB_conservative_depth ARB_explicit_attrib_location
        ARB_explicit_uniform_location ARB_separate_shader_objects EXT_separate_shader_objects ARB_uniform_buffer_object
        ARB_fragment_coord_conventions ARB_shading_language_420pack ARB_compute_shader ARB_tessellation_shader
        ARB_shader_image_load_store ARB_shader_atomic_counters ARB_post_depth_coverage KHR_blend_equation_advanced
        EXT_shader_framebuffer_fetch_non_coherent],
    UniformBlocks 140 300 [ARB_uniform_buffer_object],
    StorageBlocks 430 310 [ARB_shader_storage_buffer_object],
    IoBlocks 150 320 [OES_shader_io_blocks EXT_shader_io_blocks OES_geometry_shader EXT_geometry_shader
        OES_tessellation_shader EXT_tessellation_shader],
    AttribLocation 330 300 [ARB_explicit_attrib_location],
    VaryingLocation 410 310 [ARB_separate_shader_objects EXT_separate_shader_objects],
    UniformLocation 430 310 [ARB_explicit_uniform_location],
    OutputIndex 330 0 [ARB_explicit_attrib_location EXT_blend_func_extended],
    Binding 420 310 [ARB_shading_language_420pack ARB_shader_atomic_counters ARB_shader_storage_buffer_object],
    AnyQualifierOrder 420 310 [ARB_shading_language_420pack],
    Pack420 420 0 [ARB_shading_language_420pack],
    VectorLength 420 310 [ARB_shading_language_420pack],
    EnhancedLayouts 440 0 [ARB_enhanced_layouts],
    ArraysOfArrays 430 310 [ARB_arrays_of_arrays],
    FragCoordLayout 150 0 [ARB_fragment_coord_conventions],
    DepthLayout 420 0 [ARB_conservative_depth AMD_conservative_depth],
    Doubles 400 0 [ARB_gpu_shader_fp64],
    DoubleAttributes 410 0 [ARB_vertex_attrib_64bit],
    Int64 0 0 [ARB_gpu_shader_int64],
    Subroutines 400 0 [ARB_shader_subroutine],
    GpuShader5 400 320 [ARB_gpu_shader5 EXT_gpu_shader5 OES_gpu_shader5],
    DesktopGpuShader5 400 0 [ARB_gpu_shader5],
    Bitfields 400 310 [ARB_gpu_shader5],
    SampleInterpolation 400 320 [ARB_gpu_shader5 OES_shader_multisample_interpolation],
    SampleVariables 400 320 [ARB_sample_shading OES_sample_variables],
    SampleMaskIn 400 320 [ARB_gpu_shader5 OES_sample_variables],

    Geometry 150 320 [OES_geometry_shader EXT_geometry_shader],
    GeometryInvocations 400 320 [ARB_gpu_shader5 OES_geometry_shader EXT_geometry_shader],
    GeometryPointSize 150 0 [OES_geometry_point_size EXT_geometry_point_size],
    Tessellation 400 320 [ARB_tessellation_shader OES_tessellation_shader EXT_tessellation_shader],
    TessellationPointSize 150 0 [OES_tessellation_point_size EXT_tessellation_point_size],
    BoundingBox 0 320 [ARB_ES3_2_compatibility],
    BoundingBoxExt 0 0 [EXT_primitive_bounding_box],
    BoundingBoxOes 0 0 [OES_primitive_bounding_box],
    Compute 430 310 [ARB_compute_shader],
    Barrier 400 310 [ARB_tessellation_shader ARB_compute_shader],
    BufferAtomics 430 310 [ARB_shader_storage_buffer_object ARB_compute_shader],
    AtomicCounters 420 310 [ARB_shader_atomic_counters],
    CounterOpsArb 0 0 [ARB_shader_atomic_counter_ops],
    Images 420 310 [ARB_shader_image_load_store],
    MemoryQualifiers 420 310 [ARB_shader_image_load_store ARB_shader_storage_buffer_object],
    ImageAtomics 420 320 [ARB_shader_image_load_store OES_shader_image_atomic],
    FloatImageExchange 450 320 [ARB_ES3_1_compatibility OES_shader_image_atomic],
    BufferImages 110 320 [OES_texture_buffer EXT_texture_buffer],
    CubeArrayImages 110 320 [OES_texture_cube_map_array EXT_texture_cube_map_array],
    AllImageFormats 110 0 [NV_image_formats],
    ImageSize 430 310 [ARB_shader_image_size],
    SampleQueries 450 0 [ARB_shader_texture_image_samples],

    Texture3D 110 300 [OES_texture_3D],
    ShadowSamplers 110 300 [],
    Rectangles 140 0 [ARB_texture_rectangle],
    IntegerRectangles 140 0 [EXT_gpu_shader4],
    TextureArrays 130 300 [EXT_texture_array EXT_gpu_shader4],
    TextureArraysExt 0 0 [EXT_texture_array EXT_gpu_shader4],
    TextureBuffers 140 320 [OES_texture_buffer EXT_texture_buffer EXT_gpu_shader4],
    Multisample 150 310 [ARB_texture_multisample],
    MultisampleArrays 150 320 [ARB_texture_multisample OES_texture_storage_multisample_2d_array],
    CubeArrays 400 320 [ARB_texture_cube_map_array OES_texture_cube_map_array EXT_texture_cube_map_array],
    Gather 400 310 [ARB_texture_gather ARB_gpu_shader5],
    WholeGather 400 310 [ARB_gpu_shader5],
    TextureLodArb 0 0 [ARB_shader_texture_lod],
    TextureLodExt 0 0 [EXT_shader_texture_lod],
    ShadowLod 0 0 [EXT_texture_shadow_lod],
    ShadowArrayOffset 130 0 [EXT_texture_shadow_lod],
    QueryLodArb 0 0 [ARB_texture_query_lod EXT_texture_query_lod],
    QueryLod 400 0 [ARB_texture_query_lod],
    QueryLevels 430 0 [ARB_texture_query_levels],

    Derivatives 110 300 [OES_standard_derivatives],
    DerivativeControl 450 0 [ARB_derivative_control],
    BitEncoding 330 300 [ARB_shader_bit_encoding ARB_gpu_shader5],
    PackUnorm16 400 300 [ARB_shading_language_packing ARB_gpu_shader5],
    Pack16 420 300 [ARB_shading_language_packing],
    Pack8 400 310 [ARB_shading_language_packing ARB_gpu_shader5],
    IntegerMix 450 310 [ARB_ES3_1_compatibility EXT_shader_integer_mix],
    GroupVoteArb 0 0 [ARB_shader_group_vote],
    Ballot 0 0 [ARB_shader_ballot],
    GroupVoteExt 0 0 [EXT_shader_group_vote],

    InstanceId 140 300 [ARB_draw_instanced EXT_gpu_shader4],
    InstanceIdArb 0 0 [ARB_draw_instanced],
    DrawParametersArb 0 0 [ARB_shader_draw_parameters],
    ClipDistance 130 0 [EXT_clip_cull_distance],
    CullDistance 450 0 [ARB_cull_distance EXT_clip_cull_distance],
    ViewportArray 410 0 [ARB_viewport_array OES_viewport_array],
    FragmentLayer 430 320 [ARB_fragment_layer_viewport OES_geometry_shader EXT_geometry_shader],
    FragmentViewport 430 0 [ARB_fragment_layer_viewport OES_viewport_array],
    VertexLayer 0 0 [AMD_vertex_shader_layer ARB_shader_viewport_layer_array],
    VertexViewport 0 0 [AMD_vertex_shader_viewport_index ARB_shader_viewport_layer_array],
    FragDepth 110 300 [],
    FragDepthExt 0 0 [EXT_frag_depth],
    DualSourceExt 0 0 [EXT_blend_func_extended],
    AdvancedBlending 0 320 [KHR_blend_equation_advanced],
    PostDepthCoverage 0 0 [ARB_post_depth_coverage],
    FramebufferFetch 0 0 [EXT_shader_framebuffer_fetch EXT_shader_framebuffer_fetch_non_coherent],
    CoherentFetch 0 0 [EXT_shader_framebuffer_fetch],
    NoncoherentFetch 0 0 [EXT_shader_framebuffer_fetch_non_coherent],
    HelperInvocation 450 310 [ARB_ES3_1_compatibility],
    MaxSamples 450 320 [ARB_ES3_1_compatibility OES_sample_variables],
    OutputResourceLimit 430 310 [ARB_ES3_1_compatibility],
    VectorLimits 410 100 [],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FeatureSet(u128);

impl FeatureSet {
    pub const fn of(features: &[Feature]) -> Self {
        match features {
            [] => Self(0),
            [first, rest @ ..] => Self::of(rest).with(*first),
        }
    }

    pub const fn with(self, feature: Feature) -> Self {
        Self(self.0 | 1 << feature as u8)
    }

    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    fn without(self, feature: Feature) -> Self {
        Self(self.0 & !(1 << feature as u8))
    }
}

/// The language that one shader is written in.
#[derive(Clone, Copy, Debug)]
pub struct Language {
    pub stage: Stage,
    pub version: Version,
    pub extensions: ExtensionSet,
    features: FeatureSet,
}

/// The features that each version has, by its number and whether it is GLSL ES.
static BY_VERSION: [((u16, bool), u128); Version::DESKTOP.len() + Version::ES.len()] = {
    let (mut sets, mut at) = ([((0, false), 0); _], 0);
    while at < sets.len() {
        let is_es = at >= Version::DESKTOP.len();
        let number = if is_es { Version::ES[at - Version::DESKTOP.len()] } else { Version::DESKTOP[at] };
        let (mut set, mut row) = (0, 0);
        while row < ROWS.len() {
            let first = if is_es { ROWS[row].1 } else { ROWS[row].0 };
            set |= ((first != 0 && number >= first) as u128) << row;
            row += 1;
        }
        sets[at] = ((number, is_es), set);
        at += 1;
    }
    sets
};

/// The features that each extension brings.
static BY_EXTENSION: [u128; Extension::COUNT] = {
    let (mut sets, mut cell) = ([0; _], 0);
    while cell < Extension::COUNT * ROWS.len() {
        let (extension, row) = (cell / ROWS.len(), cell % ROWS.len());
        sets[extension] |= (ROWS[row].2.has_index(extension) as u128) << row;
        cell += 1;
    }
    sets
};

impl Language {
    pub fn new(stage: Stage, version: Version, extensions: ExtensionSet) -> Self {
        let by_version = BY_VERSION.iter().find(|row| row.0 == (version.number, version.is_es()));
        let by_version = by_version.map_or(0, |row| row.1);
        let mut features = FeatureSet(extensions.indices().fold(by_version, |set, at| set | BY_EXTENSION[at]));
        if stage == Stage::Vertex {
            features = features.with(Feature::LegacyLod);
        }
        if version.profile != Profile::Compatibility && !extensions.contains(Extension::ARB_compatibility) {
            features = features.without(Feature::FixedFunction);
            if version.at_least(420, 300) {
                features = features.without(Feature::FragColor).without(Feature::LegacyTexturing);
            }
            if version.at_least(0, 300) {
                features = features.without(Feature::AttributeVarying);
            }
        }
        Self { stage, version, extensions, features }
    }

    #[inline]
    pub fn has(&self, feature: Feature) -> bool {
        self.has_all(FeatureSet::of(&[]).with(feature))
    }

    #[inline]
    pub fn has_all(&self, features: FeatureSet) -> bool {
        self.features.0 & features.0 == features.0
    }

    pub fn add(&mut self, feature: Feature) {
        self.features = self.features.with(feature);
    }

    pub fn lacking(&self, features: FeatureSet) -> FeatureSet {
        FeatureSet(features.0 & !self.features.0)
    }

    pub fn is_es(&self) -> bool {
        self.version.is_es()
    }

    /// What the author can do to get `features`.
    pub fn how_to_get(&self, features: FeatureSet) -> String {
        let row = self.lacking(features).0.trailing_zeros() as usize;
        let Some(&(desktop, es, brought_by)) = ROWS.get(row) else { return format!("this is {}", self.version) };
        let (number, suffix) = if self.is_es() { (es, " es") } else { (desktop, "") };
        if number != 0 && number <= self.version.number {
            return if self.is_es() {
                "it was removed in GLSL ES 3.00".to_owned()
            } else {
                format!(
                    "it belongs to the compatibility profile: use `#version {} compatibility`",
                    self.version.number.max(150)
                )
            };
        }
        let by_version = (number != 0).then(|| format!("`#version {number}{suffix}`"));
        let by_extension = Extension::all()
            .filter(|&extension| brought_by.contains(extension) && extension.is_available(self.version))
            // A version is the better way, and a core context does not have this one.
            .filter(|&extension| extension != Extension::EXT_gpu_shader4 || number == 0)
            .take(if row == Feature::Layout as usize { 0 } else { 1 })
            .map(|extension| format!("`#extension {} : enable`", extension.name()));
        let ways: Vec<String> = by_version.into_iter().chain(by_extension).collect();
        if ways.is_empty() {
            format!("{} does not have it", if self.is_es() { "GLSL ES" } else { "desktop GLSL" })
        } else {
            format!("it needs {}", ways.join(" or "))
        }
    }
}
