//! Expressions, by precedence climbing.

use smallvec::SmallVec;

use super::syntax::{Expr, ExprId, ExprKind, Name};
use super::{Parsed, Parser, literal};
use crate::glsl::arena::List;
use crate::glsl::keyword::{BuiltinType, Keyword, Word};
use crate::glsl::source::Span;
use crate::glsl::token::Kind;
use crate::glsl::tree::{BinaryOp, UnaryOp, Value};

/// The operation of a binary operator or a compound assignment.
fn operation(kind: Kind) -> Option<BinaryOp> {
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

fn step_operation(kind: Kind) -> BinaryOp {
    if kind == Kind::PlusPlus { BinaryOp::Add } else { BinaryOp::Subtract }
}

impl Parser<'_> {
    /// Adds an expression that runs from `start` to the last token read.
    #[inline]
    fn finish(&mut self, kind: ExprKind, start: Span) -> ExprId {
        let span = start.to(self.previous_span());
        self.unit.exprs.push(Expr { kind, span })
    }

    pub(super) fn expression(&mut self) -> Parsed<ExprId> {
        let start = self.token.span;
        let mut left = self.assignment()?;
        while self.eat(Kind::Comma) {
            let right = self.assignment()?;
            left = self.finish(ExprKind::Comma(left, right), start);
        }
        Ok(left)
    }

    pub(super) fn assignment(&mut self) -> Parsed<ExprId> {
        let start = self.token.span;
        let target = self.conditional()?;
        let op = operation(self.token.kind);
        if op.is_none() && self.token.kind != Kind::Equal {
            return Ok(target);
        }
        self.advance();
        let value = self.nested(Self::assignment)?;
        Ok(self.finish(ExprKind::Assign(op, target, value), start))
    }

    #[inline]
    pub(super) fn conditional(&mut self) -> Parsed<ExprId> {
        let start = self.token.span;
        let condition = self.binary(0)?;
        if !self.eat(Kind::Question) {
            return Ok(condition);
        }
        let accept = self.nested(Self::expression)?;
        self.expect(Kind::Colon)?;
        let reject = self.nested(Self::assignment)?;
        Ok(self.finish(ExprKind::Conditional(condition, accept, reject), start))
    }

    fn binary(&mut self, above: u8) -> Parsed<ExprId> {
        let start = self.token.span;
        let mut left = self.unary()?;
        while self.token.kind.precedence() > above
            && let Some(op) = operation(self.token.kind)
        {
            let precedence = self.advance().kind.precedence();
            let right = self.binary(precedence)?;
            left = self.finish(ExprKind::Binary(op, left, right), start);
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<ExprId> {
        let op = match self.token.kind {
            Kind::Plus => Some(UnaryOp::Plus),
            Kind::Minus => Some(UnaryOp::Negate),
            Kind::Bang => Some(UnaryOp::Not),
            Kind::Tilde => Some(UnaryOp::Complement),
            Kind::PlusPlus | Kind::MinusMinus => None,
            _ => return self.postfix(),
        };
        let operator = self.advance();
        let target = self.nested(Self::unary)?;
        let step = ExprKind::Step { op: step_operation(operator.kind), postfix: false, target };
        Ok(self.finish(op.map_or(step, |op| ExprKind::Unary(op, target)), operator.span))
    }

    #[inline]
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
                    ExprKind::Field(base, Name { symbol: field.symbol, span: field.span })
                }
                Kind::PlusPlus | Kind::MinusMinus => {
                    ExprKind::Step { op: step_operation(self.advance().kind), postfix: true, target: base }
                }
                _ => return Ok(base),
            };
            base = self.finish(kind, start);
        }
    }

    fn arguments(&mut self) -> Parsed<List<ExprId>> {
        self.advance();
        if self.word() == Some(Word::Type(BuiltinType::Void)) && self.peek(1).kind == Kind::RightParen {
            self.advance();
        }
        let mut arguments = SmallVec::<[ExprId; 8]>::new();
        while !arguments.is_empty() || self.token.kind != Kind::RightParen {
            arguments.push(self.assignment()?);
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        self.expect(Kind::RightParen)?;
        Ok(self.unit.operands.extend(arguments.iter().copied()))
    }

    #[inline]
    fn primary(&mut self) -> Parsed<ExprId> {
        let token = self.token;
        let kind = match (token.kind, self.words[token.symbol.index()]) {
            (Kind::Name, Word::Identifier) => ExprKind::Name(token.symbol),
            (Kind::Name, Word::Type(ty)) => ExprKind::Type(ty),
            (Kind::Name, Word::Keyword(Keyword::True)) => ExprKind::Literal(Value::Bool(true)),
            (Kind::Name, Word::Keyword(Keyword::False)) => ExprKind::Literal(Value::Bool(false)),
            (Kind::Number, _) => ExprKind::Literal(self.number()?),
            (Kind::LeftParen, _) => {
                self.advance();
                let inner = self.nested(Self::expression)?;
                self.expect(Kind::RightParen)?;
                return Ok(inner);
            }
            _ => return Err(self.expected("an expression")),
        };
        self.advance();
        Ok(self.unit.exprs.push(Expr { kind, span: token.span }))
    }

    fn number(&mut self) -> Parsed<Value> {
        let symbol = self.token.symbol;
        if let Some(value) = self.numbers[symbol.index()] {
            return Ok(value);
        }
        let value = literal::number(self.input.symbols.text(symbol), &self.input.language);
        let (value, warning) = value.map_err(|error| self.report(self.token.span, *error))?;
        if let Some(warning) = warning {
            self.report(self.token.span, warning);
        }
        self.numbers[symbol.index()] = Some(value);
        Ok(value)
    }

    pub(super) fn initializer(&mut self) -> Parsed<ExprId> {
        let start = self.token.span;
        if !self.eat(Kind::LeftBrace) {
            return self.assignment();
        }
        let mut items = SmallVec::<[ExprId; 8]>::new();
        loop {
            items.push(self.nested(Self::initializer)?);
            if !self.eat(Kind::Comma) || self.token.kind == Kind::RightBrace {
                break;
            }
        }
        self.expect(Kind::RightBrace)?;
        let items = self.unit.operands.extend(items);
        Ok(self.finish(ExprKind::List(items), start))
    }
}
