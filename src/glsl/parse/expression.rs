//! Expressions, by precedence climbing.

use super::syntax::{Expr, ExprId, ExprKind, Name};
use super::{Parsed, Parser, literal};
use crate::glsl::arena::{Id, List};
use crate::glsl::keyword::{BuiltinType, Keyword, Word};
use crate::glsl::source::Span;
use crate::glsl::token::{Kind, Token};
use crate::glsl::tree::{BinaryOp, UnaryOp, Value};

/// The operation of a binary operator or a compound assignment.
const fn operation(kind: Kind) -> Option<BinaryOp> {
    Some(match kind {
        Kind::Plus | Kind::PlusEqual => BinaryOp::Add,
        Kind::Minus | Kind::MinusEqual => BinaryOp::Subtract,
        Kind::Star | Kind::StarEqual => BinaryOp::Multiply,
        Kind::Slash | Kind::SlashEqual => BinaryOp::Divide,
        Kind::Percent | Kind::PercentEqual => BinaryOp::Remainder,
        Kind::ShiftLeft | Kind::ShiftLeftEqual => BinaryOp::ShiftLeft,
        Kind::ShiftRight | Kind::ShiftRightEqual => BinaryOp::ShiftRight,
        Kind::Ampersand | Kind::AmpersandEqual => BinaryOp::BitAnd,
        Kind::Bar | Kind::BarEqual => BinaryOp::BitOr,
        Kind::Caret | Kind::CaretEqual => BinaryOp::BitXor,
        Kind::Less => BinaryOp::Less,
        Kind::LessEqual => BinaryOp::LessEqual,
        Kind::Greater => BinaryOp::Greater,
        Kind::GreaterEqual => BinaryOp::GreaterEqual,
        Kind::EqualEqual => BinaryOp::Equal,
        Kind::BangEqual => BinaryOp::NotEqual,
        Kind::And => BinaryOp::And,
        Kind::Or => BinaryOp::Or,
        Kind::Xor => BinaryOp::Xor,
        _ => return None,
    })
}

/// How tightly an operator that stands between operands binds (GLSL 4.60 §5.1).
type Power = u8;

const NONE: Power = 0;
const COMMA: Power = 1;
const ASSIGNMENT: Power = 2;
const CONDITIONAL: Power = 3;

#[inline]
fn power(kind: Kind) -> Power {
    const POWERS: [Power; 256] = {
        let (mut powers, mut at) = ([NONE; 256], 0);
        while at < Kind::PUNCTUATORS.len() {
            let kind = Kind::PUNCTUATORS[at];
            powers[kind as usize] = match (kind, kind.precedence(), operation(kind)) {
                (Kind::Comma, ..) => COMMA,
                (Kind::Equal, ..) | (_, 0, Some(_)) => ASSIGNMENT,
                (Kind::Question, ..) => CONDITIONAL,
                (_, 0, None) => NONE,
                (_, precedence, _) => CONDITIONAL + precedence,
            };
            at += 1;
        }
        powers
    };
    POWERS[kind as usize]
}

fn step_operation(kind: Kind) -> BinaryOp {
    if kind == Kind::PlusPlus { BinaryOp::Add } else { BinaryOp::Subtract }
}

impl Parser<'_> {
    /// Adds an expression that runs from `start` to the last token read.
    #[inline(always)]
    fn finish(&mut self, kind: ExprKind, start: Span) -> ExprId {
        let span = start.to(self.previous);
        self.unit.exprs.push(Expr { kind, span })
    }

    #[inline]
    pub(super) fn expression(&mut self) -> Parsed<ExprId> {
        self.operators(NONE)
    }

    #[inline]
    pub(super) fn assignment(&mut self) -> Parsed<ExprId> {
        self.operators(COMMA)
    }

    #[inline]
    pub(super) fn conditional(&mut self) -> Parsed<ExprId> {
        self.operators(ASSIGNMENT)
    }

    /// An operand, and every operator after it that binds more tightly than `above`.
    fn operators(&mut self, above: Power) -> Parsed<ExprId> {
        let start = self.token.span;
        let mut left = self.postfix()?;
        loop {
            let power = power(self.token.kind);
            if power <= above {
                return Ok(left);
            }
            let kind = match (power, operation(self.advance().kind)) {
                (COMMA, _) => ExprKind::Comma(left, self.assignment()?),
                (ASSIGNMENT, op) => ExprKind::Assign(op, left, self.nested(Self::assignment)?),
                (_, Some(op)) => ExprKind::Binary(op, left, self.operators(power)?),
                (_, None) => {
                    let accept = self.nested(Self::expression)?;
                    self.expect(Kind::Colon)?;
                    ExprKind::Conditional(left, accept, self.nested(Self::assignment)?)
                }
            };
            left = self.finish(kind, start);
        }
    }

    /// A prefix operator with its operand, which takes any postfix operators for itself.
    fn prefixed(&mut self) -> Parsed<ExprId> {
        let op = match self.token.kind {
            Kind::Plus => Some(UnaryOp::Plus),
            Kind::Minus => Some(UnaryOp::Negate),
            Kind::Bang => Some(UnaryOp::Not),
            Kind::Tilde => Some(UnaryOp::Complement),
            Kind::PlusPlus | Kind::MinusMinus => None,
            _ => return Err(self.expected("an expression")),
        };
        let operator = self.advance();
        let target = self.nested(|this| this.operators(Power::MAX))?;
        let step = ExprKind::Step { op: step_operation(operator.kind), postfix: false, target };
        Ok(self.finish(op.map_or(step, |op| ExprKind::Unary(op, target)), operator.span))
    }

    #[inline(always)]
    fn postfix(&mut self) -> Parsed<ExprId> {
        let start = self.token.span;
        let mut base = self.primary()?;
        loop {
            let kind = match self.token.kind {
                Kind::LeftParen => ExprKind::Call(base, self.nested(Self::arguments)?),
                Kind::LeftBracket => {
                    self.advance();
                    let index =
                        (self.token.kind != Kind::RightBracket).then(|| self.nested(Self::expression)).transpose()?;
                    self.expect(Kind::RightBracket)?;
                    ExprKind::Index(base, index)
                }
                Kind::Dot => {
                    self.advance();
                    if self.token.kind != Kind::Name {
                        return Err(self.expected("a member's name or a swizzle"));
                    }
                    let field = self.advance();
                    ExprKind::Field(base, self.unit.names.push(Name { symbol: field.symbol, span: field.span }))
                }
                Kind::PlusPlus | Kind::MinusMinus => {
                    ExprKind::Step { op: step_operation(self.advance().kind), postfix: true, target: base }
                }
                _ => return Ok(base),
            };
            base = self.finish(kind, start);
        }
    }

    #[inline(never)]
    fn arguments(&mut self) -> Parsed<List<ExprId>> {
        self.advance();
        if self.word() == Some(Word::Type(BuiltinType::Void)) && self.peek(1).kind == Kind::RightParen {
            self.advance();
        }
        let first = self.tables.open_operands.len();
        let mut more = self.token.kind != Kind::RightParen;
        while more {
            let argument = self.assignment()?;
            self.tables.open_operands.push(argument);
            more = self.eat(Kind::Comma);
        }
        self.expect(Kind::RightParen)?;
        Ok(self.close_operands(first))
    }

    #[inline(always)]
    fn close_operands(&mut self, first: usize) -> List<ExprId> {
        let start = self.unit.operands.len();
        // Most lists are too short to repay a call of `memcpy`.
        self.tables.open_operands[first..].iter().for_each(|&operand| _ = self.unit.operands.push(operand));
        self.tables.open_operands.truncate(first);
        self.unit.operands.since(start)
    }

    #[inline(always)]
    fn primary(&mut self) -> Parsed<ExprId> {
        let token = self.token;
        let kind = match (token.kind, self.tables.words[token.symbol.index()]) {
            (Kind::Name, Word::Identifier) => ExprKind::Name(token.symbol),
            (Kind::Name, Word::Type(ty)) => ExprKind::Type(ty),
            (Kind::Number, _) | (Kind::Name, Word::Keyword(Keyword::True | Keyword::False)) => {
                ExprKind::Literal(self.tables.literals[token.symbol.index()].map_or_else(|| self.new_literal(), Ok)?)
            }
            (Kind::LeftParen, _) => {
                self.advance();
                let inner = self.nested(Self::expression)?;
                self.expect(Kind::RightParen)?;
                return Ok(inner);
            }
            _ => return self.prefixed(),
        };
        self.advance();
        Ok(self.unit.exprs.push(Expr { kind, span: token.span }))
    }

    /// Reads a literal that has not come before.
    #[inline(never)]
    fn new_literal(&mut self) -> Parsed<Id<Value>> {
        let Token { symbol, span, .. } = self.token;
        let (value, warning) = match self.word() {
            Some(word) => (Value::Bool(word == Word::Keyword(Keyword::True)), None),
            None => literal::number(self.input.symbols.text(symbol), &self.input.language)
                .map_err(|error| self.report(span, *error))?,
        };
        if let Some(warning) = warning {
            self.report(span, warning);
        }
        let id = self.unit.literals.push(value);
        self.tables.literals[symbol.index()] = Some(id);
        Ok(id)
    }

    pub(super) fn initializer(&mut self) -> Parsed<ExprId> {
        let start = self.token.span;
        if !self.eat(Kind::LeftBrace) {
            return self.assignment();
        }
        let first = self.tables.open_operands.len();
        loop {
            let item = self.nested(Self::initializer)?;
            self.tables.open_operands.push(item);
            if !self.eat(Kind::Comma) || self.token.kind == Kind::RightBrace {
                break;
            }
        }
        self.expect(Kind::RightBrace)?;
        let items = self.close_operands(first);
        Ok(self.finish(ExprKind::List(items), start))
    }
}
