//! The built-in inputs, outputs and uniforms of GLSL 4.60 §7.1, §7.2 and §7.4.

use std::sync::Arc;

use super::{BuiltinVariable as B, SubGroupOp};
use crate::glsl::feature::Feature as F;
use crate::glsl::keyword::basic_type;
use crate::glsl::limits::{CLIP_DISTANCES, DRAW_BUFFERS, DUAL_SOURCE_DRAW_BUFFERS, LIGHTS, TEXTURE_COORDS};
use crate::glsl::stage::{Stage, StageSet};
use crate::glsl::tree::Storage;
use crate::glsl::types::{Field, Scalar, Struct, Type};

/// The built-in block that a variable belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    /// Its rows are the outputs. The members of `gl_in` are the same.
    PerVertex,
    PerFragment,
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub name: &'static str,
    /// The name of its type, or of its elements' type.
    pub element: &'static str,
    pub builtin: Option<B>,
    pub storage: Storage,
    pub stages: StageSet,
    pub feature: F,
    pub group: Option<Group>,
    /// The length of an array, or the most that an implicitly sized one can have.
    pub len: Option<u32>,
    is_implicit: bool,
}

const fn uniform(name: &'static str, element: &'static str, feature: F) -> Variable {
    let (storage, stages) = (Storage::Uniform, StageSet::ALL);
    Variable { name, element, builtin: None, storage, stages, feature, group: None, len: None, is_implicit: false }
}

const fn input(name: &'static str, element: &'static str, builtin: B, stages: &[Stage], feature: F) -> Variable {
    Variable {
        builtin: Some(builtin),
        storage: Storage::In,
        stages: StageSet::of(stages),
        ..uniform(name, element, feature)
    }
}

const fn output(name: &'static str, element: &'static str, builtin: B, stages: &[Stage], feature: F) -> Variable {
    Variable { storage: Storage::Out, ..input(name, element, builtin, stages, feature) }
}

impl Variable {
    const fn sized(self, len: u32) -> Self {
        Self { len: Some(len), ..self }
    }

    const fn implicit(self, most: u32) -> Self {
        Self { is_implicit: true, ..self.sized(most) }
    }

    const fn per_vertex(self) -> Self {
        Self { group: Some(Group::PerVertex), ..self }
    }

    const fn per_fragment(self) -> Self {
        Self { group: Some(Group::PerFragment), ..self }
    }

    pub fn ty(&self) -> Type {
        let element =
            basic_type(self.element).map(Type::Basic).or_else(|| uniform_struct(self.element)).unwrap_or(Type::Error);
        if self.len.is_some() { Type::array(element, self.len.filter(|_| !self.is_implicit)) } else { element }
    }
}

const VERTEX: &[Stage] = &[Stage::Vertex];
const CONTROL: &[Stage] = &[Stage::TessControl];
const EVALUATION: &[Stage] = &[Stage::TessEvaluation];
const TESSELLATION: &[Stage] = &[Stage::TessControl, Stage::TessEvaluation];
const VERTEX_MAKERS: &[Stage] = &[Stage::Vertex, Stage::TessEvaluation];
const GEOMETRY: &[Stage] = &[Stage::Geometry];
const BEFORE_RASTER: &[Stage] = &[Stage::Vertex, Stage::TessControl, Stage::TessEvaluation, Stage::Geometry];
const FRAGMENT: &[Stage] = &[Stage::Fragment];
const COMPUTE: &[Stage] = &[Stage::Compute];

pub fn variables() -> impl Iterator<Item = &'static Variable> + Clone {
    VARIABLES.iter()
}

#[rustfmt::skip]
static VARIABLES: &[Variable] = &[
    output("gl_Position", "vec4", B::Position, BEFORE_RASTER, F::Always).per_vertex(),
    output("gl_PointSize", "float", B::PointSize, VERTEX, F::Always).per_vertex(),
    output("gl_PointSize", "float", B::PointSize, TESSELLATION, F::TessellationPointSize).per_vertex(),
    output("gl_PointSize", "float", B::PointSize, GEOMETRY, F::GeometryPointSize).per_vertex(),
    output("gl_ClipDistance", "float", B::ClipDistance, BEFORE_RASTER, F::ClipDistance).per_vertex().implicit(CLIP_DISTANCES),
    output("gl_CullDistance", "float", B::CullDistance, BEFORE_RASTER, F::CullDistance).per_vertex().implicit(CLIP_DISTANCES),
    output("gl_ClipVertex", "vec4", B::ClipVertex, BEFORE_RASTER, F::FixedFunction).per_vertex(),
    output("gl_FrontColor", "vec4", B::FrontColor, BEFORE_RASTER, F::FixedFunction).per_vertex(),
    output("gl_BackColor", "vec4", B::BackColor, BEFORE_RASTER, F::FixedFunction).per_vertex(),
    output("gl_FrontSecondaryColor", "vec4", B::FrontSecondaryColor, BEFORE_RASTER, F::FixedFunction).per_vertex(),
    output("gl_BackSecondaryColor", "vec4", B::BackSecondaryColor, BEFORE_RASTER, F::FixedFunction).per_vertex(),
    output("gl_TexCoord", "vec4", B::TexCoord, BEFORE_RASTER, F::FixedFunction).per_vertex().implicit(TEXTURE_COORDS),
    output("gl_FogFragCoord", "float", B::FogFragCoord, BEFORE_RASTER, F::FixedFunction).per_vertex(),
    input("gl_VertexID", "int", B::VertexId, VERTEX, F::Integers),
    input("gl_InstanceID", "int", B::InstanceId, VERTEX, F::InstanceId),
    input("gl_InstanceIDARB", "int", B::InstanceId, VERTEX, F::InstanceIdArb),
    input("gl_DrawID", "int", B::DrawId, VERTEX, F::Desktop460),
    input("gl_BaseVertex", "int", B::BaseVertex, VERTEX, F::Desktop460),
    input("gl_BaseInstance", "int", B::BaseInstance, VERTEX, F::Desktop460),
    input("gl_DrawIDARB", "int", B::DrawId, VERTEX, F::DrawParametersArb),
    input("gl_BaseVertexARB", "int", B::BaseVertex, VERTEX, F::DrawParametersArb),
    input("gl_BaseInstanceARB", "int", B::BaseInstance, VERTEX, F::DrawParametersArb),
    input("gl_Vertex", "vec4", B::Vertex, VERTEX, F::FixedFunction),
    input("gl_Normal", "vec3", B::Normal, VERTEX, F::FixedFunction),
    input("gl_Color", "vec4", B::VertexColor, VERTEX, F::FixedFunction),
    input("gl_SecondaryColor", "vec4", B::VertexSecondaryColor, VERTEX, F::FixedFunction),
    input("gl_FogCoord", "float", B::FogCoord, VERTEX, F::FixedFunction),
    input("gl_MultiTexCoord0", "vec4", B::MultiTexCoord(0), VERTEX, F::FixedFunction),
    input("gl_MultiTexCoord1", "vec4", B::MultiTexCoord(1), VERTEX, F::FixedFunction),
    input("gl_MultiTexCoord2", "vec4", B::MultiTexCoord(2), VERTEX, F::FixedFunction),
    input("gl_MultiTexCoord3", "vec4", B::MultiTexCoord(3), VERTEX, F::FixedFunction),
    input("gl_MultiTexCoord4", "vec4", B::MultiTexCoord(4), VERTEX, F::FixedFunction),
    input("gl_MultiTexCoord5", "vec4", B::MultiTexCoord(5), VERTEX, F::FixedFunction),
    input("gl_MultiTexCoord6", "vec4", B::MultiTexCoord(6), VERTEX, F::FixedFunction),
    input("gl_MultiTexCoord7", "vec4", B::MultiTexCoord(7), VERTEX, F::FixedFunction),
    input("gl_PatchVerticesIn", "int", B::PatchVerticesIn, TESSELLATION, F::Always),
    input("gl_PrimitiveID", "int", B::PrimitiveId, TESSELLATION, F::Always),
    input("gl_InvocationID", "int", B::InvocationId, CONTROL, F::Always),
    input("gl_TessCoord", "vec3", B::TessCoord, EVALUATION, F::Always),
    output("gl_TessLevelOuter", "float", B::TessLevelOuter, CONTROL, F::Always).sized(4),
    output("gl_TessLevelInner", "float", B::TessLevelInner, CONTROL, F::Always).sized(2),
    output("gl_BoundingBox", "vec4", B::BoundingBox, CONTROL, F::BoundingBox).sized(2),
    output("gl_BoundingBoxEXT", "vec4", B::BoundingBox, CONTROL, F::BoundingBoxExt).sized(2),
    output("gl_BoundingBoxOES", "vec4", B::BoundingBox, CONTROL, F::BoundingBoxOes).sized(2),
    input("gl_TessLevelOuter", "float", B::TessLevelOuter, EVALUATION, F::Always).sized(4),
    input("gl_TessLevelInner", "float", B::TessLevelInner, EVALUATION, F::Always).sized(2),
    input("gl_PrimitiveIDIn", "int", B::PrimitiveId, GEOMETRY, F::Always),
    input("gl_InvocationID", "int", B::InvocationId, GEOMETRY, F::GeometryInvocations),
    output("gl_PrimitiveID", "int", B::PrimitiveId, GEOMETRY, F::Always),
    output("gl_Layer", "int", B::Layer, GEOMETRY, F::Always),
    output("gl_ViewportIndex", "int", B::ViewportIndex, GEOMETRY, F::ViewportArray),
    output("gl_Layer", "int", B::Layer, VERTEX_MAKERS, F::VertexLayer),
    output("gl_ViewportIndex", "int", B::ViewportIndex, VERTEX_MAKERS, F::VertexViewport),
    input("gl_FragCoord", "vec4", B::FragCoord, FRAGMENT, F::Always),
    input("gl_FrontFacing", "bool", B::FrontFacing, FRAGMENT, F::Always),
    input("gl_PointCoord", "vec2", B::PointCoord, FRAGMENT, F::Always),
    input("gl_ClipDistance", "float", B::ClipDistance, FRAGMENT, F::ClipDistance).implicit(CLIP_DISTANCES),
    input("gl_CullDistance", "float", B::CullDistance, FRAGMENT, F::CullDistance).implicit(CLIP_DISTANCES),
    input("gl_PrimitiveID", "int", B::PrimitiveId, FRAGMENT, F::GpuShader4),
    input("gl_PrimitiveID", "int", B::PrimitiveId, FRAGMENT, F::Geometry),
    input("gl_SampleID", "int", B::SampleId, FRAGMENT, F::SampleVariables),
    input("gl_SamplePosition", "vec2", B::SamplePosition, FRAGMENT, F::SampleVariables),
    input("gl_SampleMaskIn", "int", B::SampleMask, FRAGMENT, F::SampleMaskIn).sized(1),
    input("gl_Layer", "int", B::Layer, FRAGMENT, F::FragmentLayer),
    input("gl_ViewportIndex", "int", B::ViewportIndex, FRAGMENT, F::FragmentViewport),
    input("gl_HelperInvocation", "bool", B::HelperInvocation, FRAGMENT, F::HelperInvocation),
    input("gl_LastFragData", "vec4", B::LastFragData, FRAGMENT, F::FramebufferFetch).sized(DRAW_BUFFERS),
    input("gl_Color", "vec4", B::Color, FRAGMENT, F::FixedFunction).per_fragment(),
    input("gl_SecondaryColor", "vec4", B::SecondaryColor, FRAGMENT, F::FixedFunction).per_fragment(),
    input("gl_TexCoord", "vec4", B::TexCoord, FRAGMENT, F::FixedFunction).per_fragment().implicit(TEXTURE_COORDS),
    input("gl_FogFragCoord", "float", B::FogFragCoord, FRAGMENT, F::FixedFunction).per_fragment(),
    output("gl_FragColor", "vec4", B::FragColor, FRAGMENT, F::FragColor),
    output("gl_FragData", "vec4", B::FragData, FRAGMENT, F::FragColor).sized(DRAW_BUFFERS),
    output("gl_SecondaryFragColorEXT", "vec4", B::SecondaryFragColor, FRAGMENT, F::DualSourceExt),
    output("gl_SecondaryFragDataEXT", "vec4", B::SecondaryFragData, FRAGMENT, F::DualSourceExt).sized(DUAL_SOURCE_DRAW_BUFFERS),
    output("gl_FragDepth", "float", B::FragDepth, FRAGMENT, F::FragDepth),
    output("gl_FragDepthEXT", "float", B::FragDepth, FRAGMENT, F::FragDepthExt),
    output("gl_SampleMask", "int", B::SampleMask, FRAGMENT, F::SampleVariables).sized(1),
    input("gl_NumWorkGroups", "uvec3", B::NumWorkGroups, COMPUTE, F::Always),
    input("gl_WorkGroupID", "uvec3", B::WorkGroupId, COMPUTE, F::Always),
    input("gl_LocalInvocationID", "uvec3", B::LocalInvocationId, COMPUTE, F::Always),
    input("gl_GlobalInvocationID", "uvec3", B::GlobalInvocationId, COMPUTE, F::Always),
    input("gl_LocalInvocationIndex", "uint", B::LocalInvocationIndex, COMPUTE, F::Always),
    uniform("gl_DepthRange", "gl_DepthRangeParameters", F::Always),
    uniform("gl_NumSamples", "int", F::SampleVariables),
    uniform("gl_ModelViewMatrix", "mat4", F::FixedFunction),
    uniform("gl_ProjectionMatrix", "mat4", F::FixedFunction),
    uniform("gl_ModelViewProjectionMatrix", "mat4", F::FixedFunction),
    uniform("gl_TextureMatrix", "mat4", F::FixedFunction).sized(TEXTURE_COORDS),
    uniform("gl_ModelViewMatrixInverse", "mat4", F::FixedFunction),
    uniform("gl_ProjectionMatrixInverse", "mat4", F::FixedFunction),
    uniform("gl_ModelViewProjectionMatrixInverse", "mat4", F::FixedFunction),
    uniform("gl_TextureMatrixInverse", "mat4", F::FixedFunction).sized(TEXTURE_COORDS),
    uniform("gl_ModelViewMatrixTranspose", "mat4", F::FixedFunction),
    uniform("gl_ProjectionMatrixTranspose", "mat4", F::FixedFunction),
    uniform("gl_ModelViewProjectionMatrixTranspose", "mat4", F::FixedFunction),
    uniform("gl_TextureMatrixTranspose", "mat4", F::FixedFunction).sized(TEXTURE_COORDS),
    uniform("gl_ModelViewMatrixInverseTranspose", "mat4", F::FixedFunction),
    uniform("gl_ProjectionMatrixInverseTranspose", "mat4", F::FixedFunction),
    uniform("gl_ModelViewProjectionMatrixInverseTranspose", "mat4", F::FixedFunction),
    uniform("gl_TextureMatrixInverseTranspose", "mat4", F::FixedFunction).sized(TEXTURE_COORDS),
    uniform("gl_NormalMatrix", "mat3", F::FixedFunction),
    uniform("gl_NormalScale", "float", F::FixedFunction),
    uniform("gl_ClipPlane", "vec4", F::FixedFunction).sized(CLIP_DISTANCES),
    uniform("gl_Point", "gl_PointParameters", F::FixedFunction),
    uniform("gl_LightSource", "gl_LightSourceParameters", F::FixedFunction).sized(LIGHTS),
    uniform("gl_LightModel", "gl_LightModelParameters", F::FixedFunction),
    uniform("gl_FrontMaterial", "gl_MaterialParameters", F::FixedFunction),
    uniform("gl_FrontLightModelProduct", "gl_LightModelProducts", F::FixedFunction),
    uniform("gl_FrontLightProduct", "gl_LightProducts", F::FixedFunction).sized(LIGHTS),
    uniform("gl_BackMaterial", "gl_MaterialParameters", F::FixedFunction),
    uniform("gl_BackLightModelProduct", "gl_LightModelProducts", F::FixedFunction),
    uniform("gl_BackLightProduct", "gl_LightProducts", F::FixedFunction).sized(LIGHTS),
    uniform("gl_TextureEnvColor", "vec4", F::FixedFunction).sized(TEXTURE_COORDS),
    uniform("gl_EyePlaneS", "vec4", F::FixedFunction).sized(TEXTURE_COORDS),
    uniform("gl_EyePlaneT", "vec4", F::FixedFunction).sized(TEXTURE_COORDS),
    uniform("gl_EyePlaneR", "vec4", F::FixedFunction).sized(TEXTURE_COORDS),
    uniform("gl_EyePlaneQ", "vec4", F::FixedFunction).sized(TEXTURE_COORDS),
    uniform("gl_ObjectPlaneS", "vec4", F::FixedFunction).sized(TEXTURE_COORDS),
    uniform("gl_ObjectPlaneT", "vec4", F::FixedFunction).sized(TEXTURE_COORDS),
    uniform("gl_ObjectPlaneR", "vec4", F::FixedFunction).sized(TEXTURE_COORDS),
    uniform("gl_ObjectPlaneQ", "vec4", F::FixedFunction).sized(TEXTURE_COORDS),
    uniform("gl_Fog", "gl_FogParameters", F::FixedFunction),
];

/// The variables of ARB_shader_ballot. They follow from an invocation's lane, so no stage has to supply them.
pub static SUB_GROUP_VARIABLES: &[(&str, Scalar, SubGroupOp)] = &[
    ("gl_SubGroupSizeARB", Scalar::Uint, SubGroupOp::Size),
    ("gl_SubGroupInvocationARB", Scalar::Uint, SubGroupOp::Invocation),
    ("gl_SubGroupEqMaskARB", Scalar::Uint64, SubGroupOp::EqualMask),
    ("gl_SubGroupGeMaskARB", Scalar::Uint64, SubGroupOp::GreaterEqualMask),
    ("gl_SubGroupGtMaskARB", Scalar::Uint64, SubGroupOp::GreaterMask),
    ("gl_SubGroupLeMaskARB", Scalar::Uint64, SubGroupOp::LessEqualMask),
    ("gl_SubGroupLtMaskARB", Scalar::Uint64, SubGroupOp::LessMask),
];

/// Each struct's members, in runs of one type.
#[rustfmt::skip]
static STRUCTS: &[(&str, &[(&str, &str)])] = &[
    ("gl_DepthRangeParameters", &[("float", "near far diff")]),
    ("gl_PointParameters", &[
        ("float", "size sizeMin sizeMax fadeThresholdSize"),
        ("float", "distanceConstantAttenuation distanceLinearAttenuation distanceQuadraticAttenuation"),
    ]),
    ("gl_MaterialParameters", &[("vec4", "emission ambient diffuse specular"), ("float", "shininess")]),
    ("gl_LightSourceParameters", &[
        ("vec4", "ambient diffuse specular position halfVector"),
        ("vec3", "spotDirection"),
        ("float", "spotExponent spotCutoff spotCosCutoff constantAttenuation linearAttenuation quadraticAttenuation"),
    ]),
    ("gl_LightModelParameters", &[("vec4", "ambient")]),
    ("gl_LightModelProducts", &[("vec4", "sceneColor")]),
    ("gl_LightProducts", &[("vec4", "ambient diffuse specular")]),
    ("gl_FogParameters", &[("vec4", "color"), ("float", "density start end scale")]),
];

/// The type of a built-in uniform that is a struct, by the struct's name.
pub fn uniform_struct(name: &str) -> Option<Type> {
    let &(name, runs) = STRUCTS.iter().find(|row| row.0 == name)?;
    let fields = runs.iter().flat_map(|&(ty, names)| {
        let ty = basic_type(ty).map_or(Type::Error, Type::Basic);
        names.split(' ').map(move |name| Field { name: name.into(), ty: ty.clone(), precision: None })
    });
    Some(Type::Struct(Arc::new(Struct::new(name.into(), fields.collect()))))
}
