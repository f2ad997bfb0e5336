//! Declarations: qualifiers, types, variables, blocks and functions.

use super::syntax::*;
use super::{Failed, Parsed, Parser};
use crate::glsl::arena::List;
use crate::glsl::keyword::{Keyword, Word, Words};
use crate::glsl::limits;
use crate::glsl::token::Kind;

impl Parser<'_> {
    pub(super) fn starts_declaration(&self) -> bool {
        match self.word() {
            Some(Word::Qualifier(_) | Word::Keyword(Keyword::Struct | Keyword::Precision)) => true,
            Some(Word::Type(_)) => self.after_sizes() != Kind::LeftParen,
            Some(Word::Identifier) => self.after_sizes() == Kind::Name,
            _ => false,
        }
    }

    /// The token after the current one and any brackets that follow it.
    fn after_sizes(&self) -> Kind {
        let mut depth = 0usize;
        for token in &self.tokens[self.position + 1..] {
            match token.kind {
                Kind::LeftBracket => depth += 1,
                Kind::RightBracket if depth > 0 => depth -= 1,
                kind if depth == 0 || kind == Kind::Semicolon => return kind,
                _ => {}
            }
        }
        Kind::End
    }

    /// A whole declaration. Only one at global scope can have a function body.
    pub(super) fn item(&mut self, is_global: bool) -> Parsed<Item> {
        if self.eat_keyword(Keyword::Precision) {
            return self.default_precision();
        }
        let qualifiers = self.qualifiers()?;
        if !qualifiers.is_empty() {
            if self.eat(Kind::Semicolon) {
                return Ok(Item::Defaults(qualifiers));
            }
            match (self.word(), self.peek(1).kind) {
                (Some(Word::Identifier), Kind::LeftBrace) => return self.block(qualifiers),
                // With a storage qualifier, the name is a type that starts a list of declarators.
                (Some(Word::Identifier), Kind::Comma) if self.has_storage(qualifiers) => {}
                (Some(Word::Identifier), Kind::Comma | Kind::Semicolon) => {
                    return Ok(Item::Requalify(qualifiers, self.names(Kind::Semicolon)?));
                }
                _ => {}
            }
        }
        let ty = self.type_spec()?;
        if self.eat(Kind::Semicolon) {
            Ok(Item::Variables(Declaration { qualifiers, ty, declarators: List::EMPTY }))
        } else if self.peek(1).kind == Kind::LeftParen {
            self.function(qualifiers, ty, is_global)
        } else {
            // The grammar lets the first declarator be empty, as in `int, a;`.
            self.eat(Kind::Comma);
            Ok(Item::Variables(Declaration { qualifiers, ty, declarators: self.declarators(true)? }))
        }
    }

    fn has_storage(&self, qualifiers: List<Qualifier>) -> bool {
        self.unit.qualifiers[qualifiers].iter().any(|qualifier| Words::STORAGE.contains(qualifier.word))
    }

    fn default_precision(&mut self) -> Parsed<Item> {
        let precision = match self.word() {
            Some(Word::Qualifier(word)) if Words::PRECISION.contains(word) => word,
            _ => return Err(self.expected("`lowp`, `mediump` or `highp`")),
        };
        self.advance();
        let ty = self.type_spec()?;
        self.expect(Kind::Semicolon)?;
        Ok(Item::Precision(precision, ty))
    }

    /// Names between commas, and then `end`.
    fn names(&mut self, end: Kind) -> Parsed<List<Name>> {
        let start = self.unit.names.len();
        loop {
            let name = self.name()?;
            self.unit.names.push(name);
            if !self.eat(Kind::Comma) {
                self.expect(end)?;
                return Ok(self.unit.names.since(start));
            }
        }
    }

    #[inline(always)]
    fn qualifiers(&mut self) -> Parsed<List<Qualifier>> {
        if matches!(self.word(), Some(Word::Qualifier(_))) { self.some_qualifiers() } else { Ok(List::EMPTY) }
    }

    fn some_qualifiers(&mut self) -> Parsed<List<Qualifier>> {
        let start = self.unit.qualifiers.len();
        while let Some(Word::Qualifier(word)) = self.word() {
            let span = self.advance().span;
            let layout = if word == Words::LAYOUT { self.layout()? } else { List::EMPTY };
            let has_types = word == Words::SUBROUTINE && self.eat(Kind::LeftParen);
            let subroutine_types = if has_types { self.names(Kind::RightParen)? } else { List::EMPTY };
            self.unit.qualifiers.push(Qualifier { word, span, layout, subroutine_types });
        }
        Ok(self.unit.qualifiers.since(start))
    }

    fn layout(&mut self) -> Parsed<List<LayoutItem>> {
        self.expect(Kind::LeftParen)?;
        let start = self.unit.layout_items.len();
        loop {
            // `shared` and `packed` are keywords elsewhere.
            if self.token.kind != Kind::Name {
                return Err(self.expected("a layout qualifier"));
            }
            let token = self.advance();
            let value = self.eat(Kind::Equal).then(|| self.conditional()).transpose()?;
            self.unit.layout_items.push(LayoutItem { name: Name { symbol: token.symbol, span: token.span }, value });
            if !self.eat(Kind::Comma) {
                self.expect(Kind::RightParen)?;
                return Ok(self.unit.layout_items.since(start));
            }
        }
    }

    #[inline(always)]
    fn type_spec(&mut self) -> Parsed<TypeSpec> {
        let span = self.token.span;
        let base = match self.word() {
            Some(Word::Type(ty)) => {
                self.advance();
                BaseType::Builtin(ty)
            }
            Some(Word::Identifier) => BaseType::Named(self.advance().symbol),
            _ => self.struct_definition()?,
        };
        Ok(TypeSpec { base, sizes: self.sizes()?, span })
    }

    #[inline(never)]
    fn struct_definition(&mut self) -> Parsed<BaseType> {
        if !self.eat_keyword(Keyword::Struct) {
            return Err(self.expected("a type"));
        }
        let name = (self.token.kind != Kind::LeftBrace).then(|| self.name()).transpose()?;
        Ok(BaseType::Struct(name, self.nested(Self::members)?))
    }

    #[inline(always)]
    fn sizes(&mut self) -> Parsed<Sizes> {
        if self.token.kind == Kind::LeftBracket { self.some_sizes() } else { Ok(List::EMPTY) }
    }

    fn some_sizes(&mut self) -> Parsed<Sizes> {
        let start = self.unit.sizes.len();
        while self.eat(Kind::LeftBracket) {
            let size = (self.token.kind != Kind::RightBracket).then(|| self.conditional()).transpose()?;
            self.expect(Kind::RightBracket)?;
            self.unit.sizes.push(size);
        }
        Ok(self.unit.sizes.since(start))
    }

    /// The names after a type, and the closing `;`.
    fn declarators(&mut self, may_initialize: bool) -> Parsed<List<Declarator>> {
        let start = self.unit.declarators.len();
        loop {
            let (name, sizes) = (self.name()?, self.sizes()?);
            let initializer = (may_initialize && self.eat(Kind::Equal)).then(|| self.initializer()).transpose()?;
            self.unit.declarators.push(Declarator { name, sizes, initializer });
            if !self.eat(Kind::Comma) {
                self.expect(Kind::Semicolon)?;
                return Ok(self.unit.declarators.since(start));
            }
        }
    }

    /// The declaration in a loop's condition.
    pub(super) fn initialized_variable(&mut self) -> Parsed<Declaration> {
        let (qualifiers, ty, name) = (self.qualifiers()?, self.type_spec()?, self.name()?);
        self.expect(Kind::Equal)?;
        let declarator = Declarator { name, sizes: List::EMPTY, initializer: Some(self.initializer()?) };
        Ok(Declaration { qualifiers, ty, declarators: self.unit.declarators.extend([declarator]) })
    }

    fn members(&mut self) -> Parsed<List<Declaration>> {
        self.expect(Kind::LeftBrace)?;
        let first = self.tables.open_members.len();
        loop {
            self.statement_start = self.position;
            let (qualifiers, ty, declarators) = (self.qualifiers()?, self.type_spec()?, self.declarators(false)?);
            self.tables.open_members.push(Declaration { qualifiers, ty, declarators });
            if self.eat(Kind::RightBrace) {
                return Ok(self.unit.members.extend(self.tables.open_members.drain(first..)));
            }
        }
    }

    fn block(&mut self, qualifiers: List<Qualifier>) -> Parsed<Item> {
        let (name, members) = (self.name()?, self.members()?);
        let has_instance = self.word() == Some(Word::Identifier);
        let instance = has_instance.then(|| self.name()).transpose()?;
        let sizes = if has_instance { self.sizes()? } else { List::EMPTY };
        self.expect(Kind::Semicolon)?;
        Ok(Item::Block(Block { qualifiers, name, members, instance, sizes }))
    }

    fn function(&mut self, qualifiers: List<Qualifier>, result: TypeSpec, is_global: bool) -> Parsed<Item> {
        let name = self.name()?;
        let parameters = self.parameters()?;
        let body = match self.token.kind {
            Kind::LeftBrace if is_global => Some(self.compound()?),
            Kind::LeftBrace => return Err(self.error(name.span, "a function cannot be defined inside another")),
            _ => self.expect(Kind::Semicolon).map(|_| None)?,
        };
        let pragmas = &self.input.global_pragmas;
        let next_pragma = pragmas.get(pragmas.partition_point(|pragma| pragma.start < name.span.start));
        if let Some(&pragma) = next_pragma.filter(|pragma| pragma.start < self.previous.start) {
            self.error(pragma, "this `#pragma` cannot be inside a function");
        }
        Ok(Item::Function(Function { qualifiers, result, name, parameters, body }))
    }

    fn parameters(&mut self) -> Result<List<Parameter>, Failed> {
        self.expect(Kind::LeftParen)?;
        let start = self.unit.parameters.len();
        let mut more = self.token.kind != Kind::RightParen;
        while more {
            let (qualifiers, ty) = (self.qualifiers()?, self.type_spec()?);
            let name = (self.token.kind == Kind::Name).then(|| self.name()).transpose()?;
            let sizes = self.sizes()?;
            self.unit.parameters.push(Parameter { qualifiers, ty, name, sizes });
            if self.unit.parameters.len() - start > limits::PARAMETERS {
                return Err(self.error(
                    ty.span,
                    format!("the function has more than the limit of {} parameters", limits::PARAMETERS),
                ));
            }
            more = self.eat(Kind::Comma);
        }
        self.expect(Kind::RightParen)?;
        Ok(self.unit.parameters.since(start))
    }
}
