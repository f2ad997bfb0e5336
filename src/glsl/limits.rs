//! Every limit, once: the `gl_Max*` constants, the linker's checks and `glGet` all read these.

// The compiler's own bounds. They keep time and memory small on any input.
pub const SOURCE_BYTES: usize = 16 << 20;
/// Tokens after macro expansion, counting those that were expanded again.
pub const TOKENS: usize = 4 << 20;
/// Of one SPIR-V module, and as many decorations.
pub const SPIRV_INSTRUCTIONS: usize = 1 << 20;
/// Brackets, statements, struct types, macro calls and includes inside one another.
pub const NESTING: usize = 256;
/// Operators on the longest path through one expression, as in `a + a + ...`.
pub const EXPRESSION_DEPTH: usize = 32_768;
pub const IDENTIFIER_BYTES: usize = 32_768;
/// GLSL ES 3.20 §3.9 sets this one.
pub const ES_IDENTIFIER_BYTES: usize = 1024;
/// Structs and arrays inside one another, in one type.
pub const TYPE_DEPTH: usize = 64;
pub const ARRAY_DIMENSIONS: usize = 16;
/// Of one function or macro.
pub const PARAMETERS: usize = 1024;
/// Functions with one name.
pub const OVERLOADS: usize = 256;
/// Scalars in one type.
pub const TYPE_COMPONENTS: u64 = 1 << 26;
/// Members of one struct, counting those of the structs inside it.
pub const STRUCT_FIELDS: u64 = 65_536;
/// Scalars in all the constants of one shader.
pub const CONSTANT_COMPONENTS: usize = 2 << 20;
/// Expressions and statements of naga's IR in one linked stage.
pub const LOWERED_OPERATIONS: usize = 2 << 20;
/// Branches and loops inside one another in a linked function, counting those that `?:`, `&&` and `||` need.
pub const LOWERED_NESTING: usize = 1024;
/// Functions and calls, times the global variables that they use, in one linked stage.
pub const LOWERED_CALLS_BY_GLOBALS: usize = 1 << 28;
/// Bytes in one variable, as an array that the linker sizes or a member of an array of blocks.
pub const VARIABLE_BYTES: u64 = 1 << 30;
/// Entries in all the resource lists of one program, and the bytes of their names.
pub const RESOURCES: usize = 1 << 20;
pub const RESOURCE_NAME_BYTES: usize = 64 << 20;
/// Errors and warnings in one log.
pub const DIAGNOSTICS: usize = 100;

// The same in every stage.
pub const UNIFORM_COMPONENTS: u32 = 16_384;
pub const UNIFORM_BLOCKS: u32 = 15;
pub const STORAGE_BLOCKS: u32 = 16;
pub const TEXTURE_IMAGE_UNITS: u32 = 32;
pub const IMAGE_UNIFORMS: u32 = 32;
pub const ATOMIC_COUNTERS: u32 = 4096;
pub const ATOMIC_COUNTER_BUFFERS: u32 = 16;
/// Components that one stage passes to the next, for each vertex or for each patch.
pub const VARYING_COMPONENTS: u32 = 128;
pub const SUBROUTINES: u32 = 256;
pub const SUBROUTINE_UNIFORM_LOCATIONS: u32 = 1024;

// For a whole program or context.
pub const UNIFORM_LOCATIONS: u32 = 98_304;
pub const UNIFORM_BLOCK_SIZE: u32 = 65_536;
pub const UNIFORM_BUFFER_BINDINGS: u32 = 90;
pub const COMBINED_UNIFORM_BLOCKS: u32 = 90;
pub const STORAGE_BLOCK_SIZE: u32 = 1 << 27;
pub const STORAGE_BUFFER_BINDINGS: u32 = 80;
pub const COMBINED_STORAGE_BLOCKS: u32 = 80;
pub const COMBINED_TEXTURE_IMAGE_UNITS: u32 = 192;
pub const IMAGE_UNITS: u32 = 192;
pub const COMBINED_IMAGE_UNIFORMS: u32 = 192;
pub const COMBINED_OUTPUT_RESOURCES: u32 = 280;
pub const ATOMIC_COUNTER_BINDINGS: u32 = 16;
pub const ATOMIC_COUNTER_BUFFER_SIZE: u32 = 16_384;
pub const COMBINED_ATOMIC_COUNTERS: u32 = 4096;
pub const COMBINED_ATOMIC_COUNTER_BUFFERS: u32 = 80;

pub const VERTEX_ATTRIBS: u32 = 16;
pub const CLIP_DISTANCES: u32 = 8;
pub const PATCH_VERTICES: u32 = 32;
pub const TESS_GEN_LEVEL: u32 = 64;
pub const TESS_CONTROL_TOTAL_OUTPUT_COMPONENTS: u32 = 4096;
pub const GEOMETRY_OUTPUT_VERTICES: u32 = 1024;
pub const GEOMETRY_TOTAL_OUTPUT_COMPONENTS: u32 = 1024;
pub const GEOMETRY_INVOCATIONS: u32 = 32;
pub const VERTEX_STREAMS: u32 = 4;
pub const VIEWPORTS: u32 = 16;
pub const FEEDBACK_BUFFERS: u32 = 4;
pub const FEEDBACK_INTERLEAVED_COMPONENTS: u32 = 64;
pub const FEEDBACK_SEPARATE_COMPONENTS: u32 = 64;
pub const DRAW_BUFFERS: u32 = 8;
pub const DUAL_SOURCE_DRAW_BUFFERS: u32 = 1;
pub const SAMPLES: u32 = 8;
pub const TEXEL_OFFSET_MIN: i32 = -32;
pub const TEXEL_OFFSET_MAX: i32 = 31;

pub const WORK_GROUP_COUNT: [u32; 3] = [65_535; 3];
pub const WORK_GROUP_SIZE: [u32; 3] = [1024; 3];
pub const WORK_GROUP_INVOCATIONS: u32 = 1024;
pub const SHARED_MEMORY_SIZE: u32 = 32_768;

// The fixed-function state behind the built-in uniforms.
pub const LIGHTS: u32 = 8;
pub const TEXTURE_COORDS: u32 = 8;
