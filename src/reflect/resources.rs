//! A program's resources (GL 4.6 §7.3.1), as plain data.

use super::{Block, Diagnostic, InactiveUniform, records};
use crate::glsl::Stage;

records! {
    /// Everything that GL can say of a linked program, and why it leaves the rest out.
    ///
    /// A resource's position in its list is its index in GL. A field that is `None` is what GL reports as -1.
    /// Types are spelled as in GLSL, and sizes, offsets and strides are in bytes.
    pub struct Reflection {
        pub(super) version: u32,
        /// The stages that the program has, in pipeline order.
        pub stages: Vec<Stage>,
        /// Those of the default block and those of uniform blocks.
        pub uniforms: Vec<Uniform>,
        /// An array of blocks has one entry for each active element.
        pub uniform_blocks: Vec<Block>,
        /// The buffers that hold atomic counters.
        pub counter_buffers: Vec<CounterBuffer>,
        /// The members of storage blocks.
        pub buffer_variables: Vec<BufferVariable>,
        /// An array of blocks has one entry for each active element.
        pub storage_blocks: Vec<Block>,
        /// Of the first stage.
        pub inputs: Vec<InOut>,
        /// Of the last stage.
        pub outputs: Vec<InOut>,
        /// What transform feedback captures.
        pub feedback_varyings: Vec<FeedbackVarying>,
        /// Where transform feedback writes.
        pub feedback_buffers: Vec<FeedbackBuffer>,
        /// Of every stage, in pipeline order.
        pub subroutines: Vec<Subroutine>,
        /// Of every stage, in pipeline order.
        pub subroutine_uniforms: Vec<SubroutineUniform>,
        /// The output patch size of the tessellation control stage.
        pub patch_vertices: Option<u32>,
        /// The layout of the tessellation evaluation stage.
        pub tessellation: Option<Tessellation>,
        /// The layout of the geometry stage.
        pub geometry: Option<Geometry>,
        /// The work group size of the compute stage.
        pub local_size: Option<[u32; 3]>,
        /// Uniforms that are declared, but left out in whole or in part.
        pub inactive_uniforms: Vec<InactiveUniform>,
        /// From the compiler and the linker. They are not part of the JSON form.
        #[cfg_attr(feature = "json", serde(skip))]
        pub warnings: Vec<Diagnostic>,
    }

    /// A resource of `GL_UNIFORM`.
    pub struct Uniform {
        /// An array's ends in `[0]`.
        pub name: String,
        /// Of one element.
        #[cfg_attr(feature = "json", serde(rename = "type"))]
        pub type_name: String,
        /// 1 if it is not an array.
        pub array_size: u32,
        /// Of the first element. A block's member, an atomic counter and a built-in have none.
        pub location: Option<u32>,
        /// The first unit of a sampler or an image, just after the link.
        pub binding: Option<u32>,
        /// Into [`Reflection::uniform_blocks`].
        pub block: Option<u32>,
        /// Into [`Reflection::counter_buffers`].
        pub counter_buffer: Option<u32>,
        /// In its block or counter buffer.
        pub offset: Option<u32>,
        /// 0 in a buffer if it is not an array.
        pub array_stride: Option<u32>,
        /// 0 in a buffer if it is not a matrix.
        pub matrix_stride: Option<u32>,
        /// Only ever true of a matrix in a block.
        pub row_major: bool,
        /// The stages that refer to it.
        pub stages: Vec<Stage>,
    }

    /// A resource of `GL_BUFFER_VARIABLE`.
    pub struct BufferVariable {
        /// An array's ends in `[0]`.
        pub name: String,
        /// Of one element.
        #[cfg_attr(feature = "json", serde(rename = "type"))]
        pub type_name: String,
        /// 1 if it is not an array, and 0 if the buffer sizes it.
        pub array_size: u32,
        /// Into [`Reflection::storage_blocks`].
        pub block: u32,
        /// In its block.
        pub offset: u32,
        /// 0 if it is not an array.
        pub array_stride: u32,
        /// 0 if it is not a matrix.
        pub matrix_stride: u32,
        /// Only ever true of a matrix.
        pub row_major: bool,
        /// Of the block's member that holds it.
        pub top_level_array_size: u32,
        /// Of the block's member that holds it.
        pub top_level_array_stride: u32,
        /// The stages that refer to it.
        pub stages: Vec<Stage>,
    }

    /// A resource of `GL_ATOMIC_COUNTER_BUFFER`.
    pub struct CounterBuffer {
        /// The binding point.
        pub binding: u32,
        /// The least size of the buffer.
        pub data_size: u32,
        /// Indices into [`Reflection::uniforms`].
        pub variables: Vec<u32>,
        /// The stages that refer to it.
        pub stages: Vec<Stage>,
    }

    /// A resource of `GL_PROGRAM_INPUT` or `GL_PROGRAM_OUTPUT`.
    pub struct InOut {
        /// An array's ends in `[0]`.
        pub name: String,
        /// Of one element.
        #[cfg_attr(feature = "json", serde(rename = "type"))]
        pub type_name: String,
        /// 1 if it is not an array.
        pub array_size: u32,
        /// Of the first element.
        pub location: Option<u32>,
        /// The first component that it takes of its location.
        pub component: u32,
        /// Of a fragment output: 1 for the second source of a blend.
        pub index: Option<u32>,
        /// Whether there is one for each patch.
        pub patch: bool,
        /// The stages that refer to it.
        pub stages: Vec<Stage>,
    }

    /// A resource of `GL_TRANSFORM_FEEDBACK_VARYING`.
    pub struct FeedbackVarying {
        /// As it is captured.
        pub name: String,
        /// `None` for `gl_NextBuffer` and `gl_SkipComponents*`.
        #[cfg_attr(feature = "json", serde(rename = "type"))]
        pub type_name: Option<String>,
        /// 1 if it is not an array.
        pub array_size: u32,
        /// Within one vertex.
        pub offset: Option<u32>,
        /// Into [`Reflection::feedback_buffers`].
        pub buffer: Option<u32>,
    }

    /// A resource of `GL_TRANSFORM_FEEDBACK_BUFFER`.
    pub struct FeedbackBuffer {
        /// The binding point.
        pub binding: u32,
        /// From one vertex to the next.
        pub stride: u32,
        /// Indices into [`Reflection::feedback_varyings`].
        pub variables: Vec<u32>,
    }

    /// A function that a subroutine uniform can select.
    pub struct Subroutine {
        /// The function's name.
        pub name: String,
        /// The stage that it belongs to.
        pub stage: Stage,
        /// Its subroutine index in that stage.
        pub index: u32,
    }

    /// A uniform that selects a subroutine.
    pub struct SubroutineUniform {
        /// An array's ends in `[0]`.
        pub name: String,
        /// The stage that it belongs to.
        pub stage: Stage,
        /// 1 if it is not an array.
        pub array_size: u32,
        /// Of the first element.
        pub location: u32,
        /// The indices of the subroutines that it can select.
        pub compatible: Vec<u32>,
    }

    /// What the tessellator makes, in the words of GLSL's layout qualifiers.
    pub struct Tessellation {
        /// `triangles`, `quads` or `isolines`.
        pub primitive: String,
        /// Such as `equal_spacing`.
        pub spacing: String,
        /// `cw` or `ccw`.
        pub winding: String,
        /// Whether it makes points.
        pub point_mode: bool,
    }

    /// What a geometry shader takes and makes, in the words of GLSL's layout qualifiers.
    pub struct Geometry {
        /// Such as `triangles`.
        pub input: String,
        /// Such as `triangle_strip`.
        pub output: String,
        /// The most vertices that one invocation emits.
        pub max_vertices: u32,
        /// How often it runs for each primitive.
        pub invocations: u32,
    }
}
