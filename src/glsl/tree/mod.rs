//! The typed tree: what a successful compile leaves for the linker.
//!
//! Names are resolved, implicit conversions are explicit and constant expressions are folded. A built-in
//! variable is here only if the shader names it. Whatever one shader object can get wrong has been reported.

mod blending;
mod code;
mod qualifiers;

use smallvec::SmallVec;
use smol_str::SmolStr;

pub use self::blending::*;
pub use self::code::*;
pub use self::qualifiers::*;
use super::arena::{Arena, Id, List};
use super::builtins::BuiltinVariable;
use super::extension::ExtensionSet;
use super::source::{Source, Span};
use super::stage::Stage;
use super::types::Type;
use super::version::Version;

pub type GlobalId = Id<Global>;
pub type BlockId = Id<Block>;
pub type FunctionId = Id<Function>;
pub type LocalId = Id<Local>;

#[derive(Debug)]
pub struct Shader {
    pub stage: Stage,
    pub version: Version,
    pub extensions: ExtensionSet,
    pub source: Source,
    pub layout: StageLayout,
    /// In order of declaration. A built-in counts as declared where it is first named.
    pub globals: Arena<Global>,
    pub blocks: Arena<Block>,
    pub functions: Arena<Function>,
    /// Assignments to globals whose initializers are not constant. They run in order, before `main`.
    pub initializers: Vec<ExprId>,
    pub calls: Arena<(FunctionId, Span)>,
    pub locals: Arena<Local>,
    pub exprs: Arena<Expr>,
    pub operands: Arena<ExprId>,
    pub statements: Arena<Statement>,
    pub branches: Arena<Branch>,
    pub cases: Arena<Case>,
    pub values: Arena<Value>,
}

impl Shader {
    pub fn empty(stage: Stage, version: Version, source: Source) -> Self {
        Self {
            stage,
            version,
            extensions: ExtensionSet::default(),
            source,
            layout: StageLayout::default(),
            globals: Arena::default(),
            blocks: Arena::default(),
            functions: Arena::default(),
            initializers: Vec::new(),
            calls: Arena::default(),
            locals: Arena::default(),
            exprs: Arena::default(),
            operands: Arena::default(),
            statements: Arena::default(),
            branches: Arena::default(),
            cases: Arena::default(),
            values: Arena::default(),
        }
    }

    pub fn is_spirv(&self) -> bool {
        self.source.module.is_some()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Storage {
    /// No storage qualifier.
    Private,
    /// Every use is folded. It is kept so that the linker can compare shader objects.
    Const,
    /// Also `attribute`, and `varying` in a fragment shader.
    In,
    Out,
    /// Also a subroutine uniform, whose innermost type is [`Type::Subroutine`].
    Uniform,
    Buffer,
    Shared,
}

/// A variable at global scope, or one member of a block.
#[derive(Clone, Debug)]
pub struct Global {
    /// A member's own name, with no block name. Only built-ins start with `gl_`.
    pub name: SmolStr,
    /// A member's own type, without the dimensions of its block. Only the outermost dimension can be unsized.
    pub ty: Type,
    pub span: Span,
    pub storage: Storage,
    pub block: Option<BlockId>,
    /// Set for built-in inputs and outputs. A built-in uniform is known by its name.
    pub builtin: Option<BuiltinVariable>,
    /// Whether this is a built-in that the shader declared again.
    pub redeclared: bool,
    /// A member's include those of its block.
    pub qualifiers: Qualifiers,
    pub layout: Layout,
    /// A constant initializer.
    pub initial: Option<List<Value>>,
    /// Whether it has an initializer in [`Shader::initializers`].
    pub has_runtime_initializer: bool,
    pub usage: Usage,
}

impl Global {
    pub fn new(name: SmolStr, ty: Type, span: Span, storage: Storage) -> Self {
        Self {
            name,
            ty,
            span,
            storage,
            block: None,
            builtin: None,
            redeclared: false,
            qualifiers: Qualifiers::default(),
            layout: Layout::default(),
            initial: None,
            has_runtime_initializer: false,
            usage: Usage::default(),
        }
    }
}

/// Static use (GLSL 4.60 §4.3.4): anywhere in the text, reachable or not.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub read: bool,
    pub written: bool,
    /// The highest constant index on the outermost dimension, plus one; 0 if there is none.
    pub indexed_len: u32,
}

impl Usage {
    pub fn is_used(self) -> bool {
        self.read || self.written
    }
}

#[derive(Clone, Debug)]
pub struct Block {
    pub name: SmolStr,
    pub instance: Option<SmolStr>,
    pub span: Span,
    /// `In`, `Out`, `Uniform` or `Buffer`.
    pub storage: Storage,
    /// Of the instance, outermost first, the per-vertex one included. Only the first can be unsized.
    pub dimensions: SmallVec<[Option<u32>; 2]>,
    /// As [`Usage::indexed_len`], for the instance.
    pub indexed_len: u32,
    pub members: Vec<GlobalId>,
    pub packing: Packing,
    pub patch: bool,
    /// What is written on the block itself, with the defaults in force. The members' own are on the members.
    pub layout: Layout,
    /// False for `gl_in` and `gl_out` when the shader does not redeclare `gl_PerVertex`.
    pub declared: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    In,
    Out,
    InOut,
}

/// A parameter or a local variable. A `const` with a constant value is folded and has none.
#[derive(Clone, Debug)]
pub struct Local {
    pub ty: Type,
    /// `In` for a local variable.
    pub direction: Direction,
    /// Whether anything writes to it, its own initializer apart. If not, it can stand for its value.
    pub reassigned: bool,
    pub read_only: bool,
    pub precision: Option<Precision>,
    pub memory: Memory,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: SmolStr,
    /// The name in the definition, or else in the first prototype.
    pub span: Span,
    pub result: Type,
    pub parameters: List<Local>,
    /// `None` if only another shader object can define it.
    pub body: Option<List<Statement>>,
    /// The parameters, and after them every local variable of the body.
    pub locals: List<Local>,
    /// Static calls, reachable or not, with a place for each. May repeat a function.
    pub calls: List<(FunctionId, Span)>,
    /// The subroutine types that it is declared with.
    pub subroutine_types: Vec<SmolStr>,
    /// The subroutine types that it calls through.
    pub called_subroutine_types: Vec<SmolStr>,
    /// `layout(index = N)` of a subroutine.
    pub subroutine_index: Option<u32>,
}

/// A value with the declaration that gave it.
#[derive(Clone, Copy, Debug)]
pub struct Declared<T> {
    pub value: T,
    pub span: Span,
}

/// What `layout(...) in;`, `layout(...) out;` and the like say of the whole stage.
#[derive(Clone, Debug, Default)]
pub struct StageLayout {
    /// The input of a geometry or tessellation evaluation shader.
    pub input_primitive: Option<Declared<Primitive>>,
    pub output_primitive: Option<Declared<Primitive>>,
    pub max_vertices: Option<Declared<u32>>,
    pub invocations: Option<Declared<u32>>,
    pub patch_vertices: Option<Declared<u32>>,
    pub spacing: Option<Declared<Spacing>>,
    pub winding: Option<Declared<Winding>>,
    pub point_mode: bool,
    pub local_size: Option<Declared<[u32; 3]>>,
    pub early_fragment_tests: bool,
    /// `gl_SampleMaskIn` leaves out the samples that fail the early tests.
    pub post_depth_coverage: bool,
    pub blend_support: BlendSupport,
    /// Set if `gl_FragCoord` is redeclared.
    pub frag_coord: Option<Declared<FragCoordLayout>>,
    /// Set if `gl_FragDepth` is redeclared with a layout.
    pub frag_depth: Option<Declared<DepthLayout>>,
    /// `xfb_stride` by buffer, from wherever it was written.
    pub feedback_strides: [Option<Declared<u32>>; super::limits::FEEDBACK_BUFFERS as usize],
    /// Whether any `xfb_` qualifier appears, which puts the shader in capturing mode (GLSL 4.60 §4.4.2).
    pub captures: bool,
    /// `#pragma STDGL invariant(all)`.
    pub all_invariant: bool,
}
