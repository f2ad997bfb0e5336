//! Checked expressions and statements.

use super::{BlockId, FunctionId, GlobalId, LocalId};
use crate::glsl::arena::{Id, List};
use crate::glsl::builtins::BuiltinFunction;
use crate::glsl::source::Span;
use crate::glsl::types::Type;

pub type ExprId = Id<Expr>;

/// One scalar of a constant. It can be infinite or NaN.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Value {
    Bool(bool),
    Int(i32),
    Uint(u32),
    Float(f32),
    Int64(i64),
    Uint64(u64),
    Double(f64),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// For an array that the linker sizes, the unsized type that the checker saw.
    pub ty: Type,
    pub span: Span,
    /// Whether evaluating it may write to something or call a function of the shader's own.
    pub has_effects: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind {
    /// Every scalar, in order of element, field, column and row. All uses of one `const` share a list.
    Constant(List<Value>),
    /// A global, or a member of a block that is not an array.
    Global(GlobalId),
    /// A member of an array of blocks, with one index for each of the block's dimensions.
    Member(GlobalId, List<ExprId>),
    Local(LocalId),
    Field(ExprId, u32),
    /// Into an array, matrix or vector, by an `int` or `uint`. A constant index is within any known size.
    Index(ExprId, ExprId),
    /// Of a vector or a scalar. The type says how many of the components count.
    Swizzle(ExprId, [u8; 4]),
    /// `.length()` of an array that the linker or the bound buffer sizes.
    Length(ExprId),
    Unary(UnaryOp, ExprId),
    /// Both sides have one scalar kind, except in shifts. A scalar can meet a vector or matrix.
    Binary(BinaryOp, ExprId, ExprId),
    Conditional(ExprId, ExprId, ExprId),
    Comma(ExprId, ExprId),
    /// `target = value`, or with an operator `target op= value`, whose operands are as in `Binary`.
    Assign(Option<BinaryOp>, ExprId, ExprId),
    /// `++` and `--`; the operator is `Add` or `Subtract`.
    Step {
        op: BinaryOp,
        postfix: bool,
        target: ExprId,
    },
    /// To the same shape with another scalar kind.
    Convert(ExprId),
    /// Arguments have the scalar kind, element type or field types of the result. As in GLSL 4.60 §5.4.2, one
    /// scalar fills a vector or a diagonal, one matrix is resized, and the last argument may be used in part.
    Construct(List<ExprId>),
    /// `in` arguments have the parameter's type. An `out` argument may have another scalar kind.
    Call(FunctionId, List<ExprId>),
    /// The first operand is the subroutine uniform, and the rest are as in `Call`.
    CallSubroutine(List<ExprId>),
    /// Arguments are as in `Call`, for one of the overloads of GLSL 4.60 §8.
    Builtin(BuiltinFunction, List<ExprId>),
    /// A step on the way to `Global` or `Member`, which no statement reaches.
    Instance(BlockId),
    /// Stands in after an error. No compiled shader holds it.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Negate,
    Not,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    /// The linear-algebraic product if one side is a matrix and the other is not a scalar.
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitOr,
    BitXor,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    /// Of two values of any one type, arrays and structs too. The result is one `bool`.
    Equal,
    NotEqual,
    /// The right side of `And` and `Or` runs only if it is needed.
    And,
    Or,
    Xor,
}

#[derive(Clone, Copy, Debug)]
pub enum Statement {
    Expr(ExprId),
    /// A declaration with an initializer.
    Initialize(LocalId, ExprId),
    /// A whole `if ... else if ... else` chain, however long.
    If {
        branches: List<Branch>,
        otherwise: List<Statement>,
    },
    /// `for`, `while` and `do`. A `for`'s first clause is a statement before it.
    Loop {
        test: LoopTest,
        body: List<Statement>,
        step: Option<ExprId>,
    },
    /// Control falls from one case into the next. The selector is an `int` or a `uint`.
    Switch {
        selector: ExprId,
        cases: List<Case>,
    },
    Break,
    Continue,
    Return(Option<ExprId>),
    Discard,
}

#[derive(Clone, Copy, Debug)]
pub enum LoopTest {
    None,
    Before(ExprId),
    After(ExprId),
}

#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub condition: ExprId,
    pub body: List<Statement>,
}

#[derive(Clone, Copy, Debug)]
pub struct Case {
    /// The label's bits, or `None` for `default`. No label repeats.
    pub label: Option<u32>,
    pub body: List<Statement>,
}
