//! Statements.

use smallvec::SmallVec;

use super::syntax::{Condition, ExprId, Item, Statement, StatementKind};
use super::{Failed, Parsed, Parser};
use crate::glsl::arena::{Id, List};
use crate::glsl::keyword::{Keyword, Word};
use crate::glsl::token::Kind;

impl Parser<'_> {
    pub(super) fn compound(&mut self) -> Parsed<List<Statement>> {
        self.expect(Kind::LeftBrace)?;
        let first = self.tables.open_statements.len();
        while !matches!(self.token.kind, Kind::RightBrace | Kind::End) && !self.log.is_full() {
            let (start, span) = (self.position, self.token.span);
            let statement = self.statement().unwrap_or_else(|Failed| {
                self.recover(start);
                Statement { kind: StatementKind::Skipped, span }
            });
            self.tables.open_statements.push(statement);
        }
        let statements = self.unit.statements.extend(self.tables.open_statements.drain(first..));
        self.expect(Kind::RightBrace)?;
        Ok(statements)
    }

    fn inner_statement(&mut self) -> Parsed<Id<Statement>> {
        // Braces count the level for themselves.
        let statement =
            if self.token.kind == Kind::LeftBrace { self.statement() } else { self.nested(Self::statement) }?;
        Ok(self.unit.statements.push(statement))
    }

    fn statement(&mut self) -> Parsed<Statement> {
        self.statement_start = self.position;
        let span = self.token.span;
        let kind = match self.word() {
            Some(Word::Keyword(keyword))
                if !matches!(
                    keyword,
                    Keyword::Struct | Keyword::Precision | Keyword::True | Keyword::False | Keyword::Else
                ) =>
            {
                self.advance();
                self.after_keyword(keyword)?
            }
            None if self.token.kind == Kind::LeftBrace => StatementKind::Compound(self.nested(Self::compound)?),
            _ => self.simple_statement()?,
        };
        Ok(Statement { kind, span })
    }

    fn simple_statement(&mut self) -> Parsed<StatementKind> {
        if self.starts_declaration() {
            let item = self.item(false)?;
            return Ok(StatementKind::Item(self.unit.local_items.push(item)));
        }
        Ok(self.optional_expression(Kind::Semicolon)?.map_or(StatementKind::Empty, StatementKind::Expr))
    }

    /// An expression or nothing, and then `end`.
    fn optional_expression(&mut self, end: Kind) -> Parsed<Option<ExprId>> {
        let expression = (self.token.kind != end).then(|| self.expression()).transpose()?;
        self.expect(end)?;
        Ok(expression)
    }

    fn after_keyword(&mut self, keyword: Keyword) -> Parsed<StatementKind> {
        let (kind, end) = match keyword {
            Keyword::If => return self.if_chain(),
            Keyword::For | Keyword::While => return self.for_or_while(keyword),
            Keyword::Switch => return Ok(StatementKind::Switch(self.parenthesized()?, self.nested(Self::compound)?)),
            Keyword::Return => return Ok(StatementKind::Return(self.optional_expression(Kind::Semicolon)?)),
            Keyword::Do => {
                let body = self.inner_statement()?;
                if !self.eat_keyword(Keyword::While) {
                    return Err(self.expected("`while`"));
                }
                (StatementKind::DoWhile(body, self.parenthesized()?), Kind::Semicolon)
            }
            Keyword::Case => (StatementKind::Label(Some(self.expression()?)), Kind::Colon),
            Keyword::Default => (StatementKind::Label(None), Kind::Colon),
            Keyword::Break => (StatementKind::Break, Kind::Semicolon),
            Keyword::Continue => (StatementKind::Continue, Kind::Semicolon),
            _ => (StatementKind::Discard, Kind::Semicolon),
        };
        self.expect(end)?;
        Ok(kind)
    }

    fn parenthesized(&mut self) -> Parsed<ExprId> {
        self.expect(Kind::LeftParen)?;
        let expression = self.expression()?;
        self.expect(Kind::RightParen)?;
        Ok(expression)
    }

    /// Reads `else if` in a loop, so that a chain of any length is one level deep.
    fn if_chain(&mut self) -> Parsed<StatementKind> {
        let mut branches = SmallVec::<[_; 4]>::new();
        let otherwise = loop {
            branches.push((self.parenthesized()?, self.inner_statement()?));
            if !self.eat_keyword(Keyword::Else) {
                break None;
            } else if !self.eat_keyword(Keyword::If) {
                break Some(self.inner_statement()?);
            }
        };
        Ok(StatementKind::If { branches: self.unit.branches.extend(branches), otherwise })
    }

    fn for_or_while(&mut self, keyword: Keyword) -> Parsed<StatementKind> {
        self.expect(Kind::LeftParen)?;
        let (start, condition, step) = if keyword == Keyword::For {
            let start = Statement { span: self.token.span, kind: self.simple_statement()? };
            let condition = (self.token.kind != Kind::Semicolon).then(|| self.condition()).transpose()?;
            self.expect(Kind::Semicolon)?;
            (Some(self.unit.statements.push(start)), condition, self.optional_expression(Kind::RightParen)?)
        } else {
            let condition = self.condition()?;
            self.expect(Kind::RightParen)?;
            (None, Some(condition), None)
        };
        Ok(StatementKind::For { start, condition, step, body: self.inner_statement()? })
    }

    fn condition(&mut self) -> Parsed<Condition> {
        if !self.starts_declaration() {
            return self.expression().map(Condition::Expr);
        }
        let item = Item::Variables(self.initialized_variable()?);
        Ok(Condition::Declaration(self.unit.local_items.push(item)))
    }
}
