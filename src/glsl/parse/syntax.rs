//! The syntax tree: a shader as it is written, before any name has a meaning.

use crate::glsl::arena::{Arena, Id, List};
use crate::glsl::keyword::{BuiltinType, Words};
use crate::glsl::source::Span;
use crate::glsl::symbol::Symbol;
use crate::glsl::token::{Kind, Token};
use crate::glsl::tree::{BinaryOp, UnaryOp, Value};

pub type ExprId = Id<Expr>;

#[derive(Default)]
pub struct Unit {
    pub items: Vec<Item>,
    pub exprs: Arena<Expr>,
    /// Each that is spelled differently, once.
    pub literals: Arena<Value>,
    pub operands: Arena<ExprId>,
    pub statements: Arena<Statement>,
    pub branches: Arena<(ExprId, Id<Statement>)>,
    pub local_items: Arena<Item>,
    pub qualifiers: Arena<Qualifier>,
    pub layout_items: Arena<LayoutItem>,
    pub names: Arena<Name>,
    /// An array's dimensions, outermost first; `None` is `[]`.
    pub sizes: Arena<Option<ExprId>>,
    pub declarators: Arena<Declarator>,
    pub members: Arena<Declaration>,
    pub parameters: Arena<Parameter>,
    /// Names in text that was skipped after a syntax error. Any of them may have been declared there.
    pub skipped_names: rustc_hash::FxHashSet<Symbol>,
}

impl Unit {
    /// Empty, with about the room that these tokens need, so that the arenas seldom grow.
    pub fn with_room_for(tokens: &[Token]) -> Self {
        // Past this, growing costs little beside the rest, and a wrong guess costs much memory.
        const MOST_RESERVED: usize = 4096;
        let semicolons = tokens.iter().filter(|token| token.kind == Kind::Semicolon).count().min(MOST_RESERVED);
        Self {
            items: Vec::with_capacity(semicolons.min(64)),
            exprs: Arena::with_capacity(tokens.len() * 2 / 3),
            literals: Arena::with_capacity(32),
            operands: Arena::with_capacity(tokens.len() / 8),
            statements: Arena::with_capacity(semicolons),
            local_items: Arena::with_capacity(semicolons / 2),
            qualifiers: Arena::with_capacity(semicolons.min(64)),
            declarators: Arena::with_capacity(semicolons),
            ..Self::default()
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

pub type Sizes = List<Option<ExprId>>;

#[derive(Clone, Copy)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum ExprKind {
    Name(Symbol),
    Literal(Id<Value>),
    /// The start of a constructor.
    Type(BuiltinType),
    Unary(UnaryOp, ExprId),
    Binary(BinaryOp, ExprId, ExprId),
    Assign(Option<BinaryOp>, ExprId, ExprId),
    Step {
        op: BinaryOp,
        postfix: bool,
        target: ExprId,
    },
    Conditional(ExprId, ExprId, ExprId),
    Comma(ExprId, ExprId),
    /// An index, or a dimension in a constructor's type, which can be empty.
    Index(ExprId, Option<ExprId>),
    Field(ExprId, Id<Name>),
    /// A function call, a constructor, or `.length()`.
    Call(ExprId, List<ExprId>),
    /// An initializer in braces.
    List(List<ExprId>),
}

#[derive(Clone, Copy)]
pub struct Qualifier {
    pub word: Words,
    pub span: Span,
    pub layout: List<LayoutItem>,
    /// The types in `subroutine(...)`.
    pub subroutine_types: List<Name>,
}

#[derive(Clone, Copy)]
pub struct LayoutItem {
    pub name: Name,
    pub value: Option<ExprId>,
}

#[derive(Clone, Copy)]
pub struct TypeSpec {
    pub base: BaseType,
    pub sizes: Sizes,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum BaseType {
    Builtin(BuiltinType),
    Named(Symbol),
    Struct(Option<Name>, List<Declaration>),
}

#[derive(Clone, Copy)]
pub struct Declaration {
    pub qualifiers: List<Qualifier>,
    pub ty: TypeSpec,
    pub declarators: List<Declarator>,
}

#[derive(Clone, Copy)]
pub struct Declarator {
    pub name: Name,
    pub sizes: Sizes,
    pub initializer: Option<ExprId>,
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub qualifiers: List<Qualifier>,
    pub ty: TypeSpec,
    pub name: Option<Name>,
    pub sizes: Sizes,
}

#[derive(Clone, Copy)]
pub struct Function {
    pub qualifiers: List<Qualifier>,
    pub result: TypeSpec,
    pub name: Name,
    pub parameters: List<Parameter>,
    pub body: Option<List<Statement>>,
}

#[derive(Clone, Copy)]
pub struct Block {
    pub qualifiers: List<Qualifier>,
    pub name: Name,
    pub members: List<Declaration>,
    pub instance: Option<Name>,
    pub sizes: Sizes,
}

#[derive(Clone, Copy)]
pub enum Item {
    Variables(Declaration),
    Function(Function),
    Block(Block),
    /// `precision highp float;`
    Precision(Words, TypeSpec),
    /// `layout(...) in;`
    Defaults(List<Qualifier>),
    /// `invariant a, b;`
    Requalify(List<Qualifier>, List<Name>),
}

#[derive(Clone, Copy)]
pub struct Statement {
    pub kind: StatementKind,
    /// Its first token.
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Condition {
    Expr(ExprId),
    /// `while (bool more = next())`
    Declaration(Id<Item>),
}

#[derive(Clone, Copy)]
pub enum StatementKind {
    Empty,
    Expr(ExprId),
    Item(Id<Item>),
    Compound(List<Statement>),
    If {
        branches: List<(ExprId, Id<Statement>)>,
        otherwise: Option<Id<Statement>>,
    },
    /// `for`, and `while` as a `for` with only a condition.
    For {
        start: Option<Id<Statement>>,
        condition: Option<Condition>,
        step: Option<ExprId>,
        body: Id<Statement>,
    },
    DoWhile(Id<Statement>, ExprId),
    Switch(ExprId, List<Statement>),
    /// `case` with its value, or `default`.
    Label(Option<ExprId>),
    Break,
    Continue,
    Discard,
    Return(Option<ExprId>),
    /// Text with a syntax error.
    Skipped,
}
