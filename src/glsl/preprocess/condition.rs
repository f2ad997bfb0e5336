//! The integer expressions of `#if`, `#elif` and `#line`.

use super::{Preprocessor, Stop};
use crate::glsl::arena::descend;
use crate::glsl::limits;
use crate::glsl::token::{Kind, Token, integer_parts};

/// Where an operand stands in its expression.
#[derive(Clone, Copy)]
struct Position {
    depth: usize,
    /// False on the side of `&&` or `||` that is not needed, where only the syntax matters.
    evaluated: bool,
}

impl Preprocessor<'_> {
    pub(super) fn condition(&mut self) -> Result<bool, Stop> {
        let tokens = self.expanded_line()?;
        let mut rest = &tokens[..];
        let value = self.evaluate(&mut rest);
        if value.is_some() {
            self.expect_line_end(rest[0]);
        }
        Ok(value.is_some_and(|value| value != 0))
    }

    /// Takes one expression off `tokens`, which end with the end of the line. `None` after an error.
    pub(super) fn evaluate(&mut self, tokens: &mut &[Token]) -> Option<i64> {
        self.binary(tokens, 0, Position { depth: 0, evaluated: true })
    }

    fn binary(&mut self, tokens: &mut &[Token], above: u8, position: Position) -> Option<i64> {
        let mut left = self.operand(tokens, position)?;
        loop {
            let operator = tokens[0];
            if operator.kind.precedence() <= above || operator.kind == Kind::Xor {
                return Some(left);
            }
            *tokens = &tokens[1..];
            let decided = matches!((operator.kind, left != 0), (Kind::And, false) | (Kind::Or, true));
            let right_position = Position { evaluated: position.evaluated && !decided, ..position };
            let right = self.binary(tokens, operator.kind.precedence(), right_position)?;
            left = match apply(operator.kind, left, right) {
                Some(value) => value,
                None if !position.evaluated => 0,
                None => {
                    self.error(operator.span, "division by zero");
                    return None;
                }
            };
        }
    }

    fn operand(&mut self, tokens: &mut &[Token], position: Position) -> Option<i64> {
        let token = tokens[0];
        if position.depth > limits::NESTING {
            self.error(token.span, format!("the condition is nested deeper than the limit of {}", limits::NESTING));
            return None;
        }
        let inner = Position { depth: position.depth + 1, ..position };
        let text = token.text(&self.symbols);
        *tokens = &tokens[usize::from(token.kind != Kind::Newline)..];
        let value = match token.kind {
            Kind::Number => integer_parts(text)
                .and_then(|(digits, base, _)| u64::from_str_radix(digits, base).ok())
                .map(|n| n as i64),
            Kind::Name if self.version.is_es() && position.evaluated => {
                self.error(token.span, format!("`{text:.64}` is not defined, and GLSL ES does not take it as 0"));
                return None;
            }
            Kind::Name => Some(0),
            Kind::Plus => Some(descend(|| self.operand(tokens, inner))?),
            Kind::Minus => Some(descend(|| self.operand(tokens, inner))?.wrapping_neg()),
            Kind::Tilde => Some(!descend(|| self.operand(tokens, inner))?),
            Kind::Bang => Some((descend(|| self.operand(tokens, inner))? == 0).into()),
            Kind::LeftParen => {
                let value = descend(|| self.binary(tokens, 0, inner))?;
                if tokens[0].kind != Kind::RightParen {
                    self.expected("`)`", tokens[0]);
                    return None;
                }
                *tokens = &tokens[1..];
                Some(value)
            }
            _ => None,
        };
        if value.is_none() {
            self.expected("an integer", token);
        }
        value
    }
}

/// `None` for a division by zero.
fn apply(operator: Kind, left: i64, right: i64) -> Option<i64> {
    Some(match operator {
        Kind::Slash | Kind::Percent if right == 0 => return None,
        Kind::Slash => left.wrapping_div(right),
        Kind::Percent => left.wrapping_rem(right),
        Kind::Star => left.wrapping_mul(right),
        Kind::Plus => left.wrapping_add(right),
        Kind::Minus => left.wrapping_sub(right),
        Kind::ShiftLeft => left.wrapping_shl(right as u32),
        Kind::ShiftRight => left.wrapping_shr(right as u32),
        Kind::Ampersand => left & right,
        Kind::Bar => left | right,
        Kind::Caret => left ^ right,
        Kind::Less => (left < right).into(),
        Kind::Greater => (left > right).into(),
        Kind::LessEqual => (left <= right).into(),
        Kind::GreaterEqual => (left >= right).into(),
        Kind::EqualEqual => (left == right).into(),
        Kind::BangEqual => (left != right).into(),
        Kind::And => (left != 0 && right != 0).into(),
        _ => (left != 0 || right != 0).into(),
    })
}
