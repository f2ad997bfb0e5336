//! Statements (GLSL 4.60 §6.2 to §6.4).

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Checker;
use super::scope::Meaning;
use crate::glsl::Stage;
use crate::glsl::arena::{Id, List, descend};
use crate::glsl::feature::Feature;
use crate::glsl::parse::syntax::{self, Condition, Item, StatementKind as Syntax};
use crate::glsl::source::Span;
use crate::glsl::tree::{Branch, Case, ExprId, ExprKind, LoopTest, Statement, UnaryOp};
use crate::glsl::types::Type;

impl Checker<'_> {
    /// The statements that `check` adds, as one list.
    pub(super) fn gather(&mut self, check: impl FnOnce(&mut Self)) -> List<Statement> {
        let first = self.tables.open_statements.len();
        descend(|| check(self));
        self.shader.statements.extend(self.tables.open_statements.drain(first..))
    }

    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let scope = self.scopes.open();
        let result = check(self);
        self.scopes.close(scope);
        result
    }

    pub(super) fn statements(&mut self, statements: List<syntax::Statement>) {
        for statement in &self.unit.statements[statements] {
            if !self.log.is_full() {
                self.statement(statement);
            }
        }
    }

    /// The body of an `if` or a loop, in the scope that is open.
    fn controlled(&mut self, body: Id<syntax::Statement>) {
        self.body.control_depth += 1;
        match &self.unit.statements[body] {
            syntax::Statement { kind: Syntax::Compound(statements), .. } => self.statements(*statements),
            statement => self.statement(statement),
        }
        self.body.control_depth -= 1;
    }

    fn branch_body(&mut self, body: Id<syntax::Statement>) -> List<Statement> {
        self.scoped(|this| this.gather(|this| this.controlled(body)))
    }

    fn statement(&mut self, &syntax::Statement { kind, span }: &syntax::Statement) {
        let statement = match kind {
            Syntax::Empty => return,
            Syntax::Skipped => return self.body.has_return = self.body.result != Some(Type::Void),
            Syntax::Expr(expr) => Statement::Expr(self.value(expr)),
            Syntax::Item(item) => return self.item(&self.unit.local_items[item]),
            Syntax::Compound(statements) => return self.scoped(|this| descend(|| this.statements(statements))),
            Syntax::If { branches, otherwise } => self.if_chain(branches, otherwise),
            Syntax::For { start, condition, step, body } => {
                self.scoped(|this| this.for_loop(start, condition, step, body))
            }
            Syntax::DoWhile(body, condition) => {
                let body = self.in_loop(|this| this.branch_body(body));
                Statement::Loop { body, test: LoopTest::After(self.condition(condition)), step: None }
            }
            Syntax::Switch(selector, body) => self.switch(selector, body),
            Syntax::Label(_) => return self.error(span, "a label must be directly inside a `switch`"),
            Syntax::Break if self.body.breakable_depth == 0 => {
                return self.error(span, "`break` must be in a loop or `switch`");
            }
            Syntax::Break => Statement::Break,
            Syntax::Continue if self.body.loop_depth == 0 => return self.error(span, "`continue` must be in a loop"),
            Syntax::Continue => Statement::Continue,
            Syntax::Discard if self.stage() != Stage::Fragment => {
                return self.error(span, "only a fragment shader can `discard`");
            }
            Syntax::Discard => Statement::Discard,
            Syntax::Return(value) => self.return_statement(value, span),
        };
        self.tables.open_statements.push(statement);
    }

    fn if_chain(
        &mut self,
        branches: List<(syntax::ExprId, Id<syntax::Statement>)>,
        otherwise: Option<Id<syntax::Statement>>,
    ) -> Statement {
        let branch = |this: &mut Self, &(condition, body)| Branch {
            condition: this.condition(condition),
            body: this.branch_body(body),
        };
        let branches: SmallVec<[Branch; 4]> =
            self.unit.branches[branches].iter().map(|syntax| branch(self, syntax)).collect();
        let otherwise = otherwise.map_or(List::EMPTY, |body| self.branch_body(body));
        Statement::If { branches: self.shader.branches.extend(branches), otherwise }
    }

    fn in_loop<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.body.loop_depth += 1;
        self.body.breakable_depth += 1;
        let result = check(self);
        self.body.loop_depth -= 1;
        self.body.breakable_depth -= 1;
        result
    }

    fn for_loop(
        &mut self,
        start: Option<Id<syntax::Statement>>,
        condition: Option<Condition>,
        step: Option<syntax::ExprId>,
        body: Id<syntax::Statement>,
    ) -> Statement {
        if let Some(start) = start {
            self.statement(&self.unit.statements[start]);
        }
        let (mut test, mut checked_step) = (LoopTest::None, None);
        let body = self.gather(|this| {
            match condition {
                Some(Condition::Expr(condition)) => test = LoopTest::Before(this.condition(condition)),
                Some(Condition::Declaration(item)) => this.declared_condition(&this.unit.local_items[item]),
                None => {}
            }
            checked_step = step.map(|step| this.value(step));
            // The body shares the scope of the loop's own declarations (GLSL 4.60 §6.3).
            this.in_loop(|this| this.controlled(body));
        });
        Statement::Loop { test, body, step: checked_step }
    }

    /// `while (bool more = ...)` becomes a declaration and a `break` at the top of the body.
    fn declared_condition(&mut self, item: &Item) {
        let Item::Variables(declaration) = item else { return };
        self.variables(declaration);
        let name = self.unit.declarators[declaration.declarators][0].name;
        let variable = match self.look_up(name) {
            Some(Meaning::Local(local)) => self.local_use(local, name.span),
            Some(Meaning::Constant(ty, values)) => self.add(ExprKind::Constant(values), ty, name.span, false),
            _ => return,
        };
        let more = self.expect_type(variable, &Type::BOOL, "the condition");
        let condition = self.add(ExprKind::Unary(UnaryOp::Not, more), Type::BOOL, name.span, false);
        let body = self.shader.statements.extend([Statement::Break]);
        let branches = self.shader.branches.extend([Branch { condition, body }]);
        self.tables.open_statements.push(Statement::If { branches, otherwise: List::EMPTY });
    }

    fn switch(&mut self, selector: syntax::ExprId, body: List<syntax::Statement>) -> Statement {
        let mut selector = self.value(selector);
        if !matches!(self.ty(selector), &Type::INT | &Type::UINT | Type::Error) {
            selector = self.fail(
                self.span(selector),
                format!("a `switch` needs an integer, not {}", self.ty(selector).with_article()),
            );
        }
        let is_label = |statement: &syntax::Statement| matches!(statement.kind, Syntax::Label(_));
        let statements = &self.unit.statements[body];
        if let Some(first) =
            statements.first().filter(|first| !is_label(first) && !matches!(first.kind, Syntax::Skipped))
        {
            self.error(first.span, "a `switch` must start with a label");
        } else if let Some(last) = statements.last().filter(|last| is_label(last)) {
            self.error(last.span, "the last label of a `switch` needs a statement");
        }
        let (mut cases, mut seen) = (Vec::new(), FxHashMap::default());
        self.body.breakable_depth += 1;
        self.body.control_depth += 1;
        let scope = self.scopes.open();
        for run in statements.chunk_by(|_, next| !is_label(next)) {
            let Syntax::Label(label) = run[0].kind else {
                self.gather(|this| run.iter().for_each(|statement| this.statement(statement)));
                continue;
            };
            let value = label.map(|label| self.case_label(label, selector));
            if let Some(first) = (value != Some(None)).then(|| seen.insert(value, run[0].span)).flatten() {
                self.conflict(run[0].span, "this label is already in the `switch`", first);
            }
            let body = self.gather(|this| run[1..].iter().for_each(|statement| this.statement(statement)));
            cases.push(Case { label: value.flatten(), body });
        }
        self.scopes.close(scope);
        self.body.breakable_depth -= 1;
        self.body.control_depth -= 1;
        Statement::Switch { selector, cases: self.shader.cases.extend(cases) }
    }

    /// The label's bits. `None` after an error.
    fn case_label(&mut self, label: syntax::ExprId, selector: ExprId) -> Option<u32> {
        let label = self.value(label);
        let wanted = self.ty(selector).clone();
        let is_integer = matches!(self.ty(label), &Type::INT | &Type::UINT);
        if self.any_failed(&[label, selector]) {
            return None;
        } else if *self.ty(label) != wanted && !(is_integer && self.has(Feature::DesktopGpuShader5)) {
            self.mismatch(label, &wanted, "the label");
            return None;
        }
        let bits = self.constant(label).map(|values| values[0].to_i64() as u32);
        if bits.is_none() {
            self.error(self.span(label), "a label must be a constant expression");
        }
        bits
    }

    fn return_statement(&mut self, value: Option<syntax::ExprId>, span: Span) -> Statement {
        self.body.has_return = true;
        let result = self.body.result.clone().unwrap_or(Type::Error);
        let Some(value) = value.map(|value| self.value(value)) else {
            if !matches!(result, Type::Void | Type::Error) {
                self.error(span, format!("this function must return {}", result.with_article()));
            }
            return Statement::Return(None);
        };
        let converts =
            self.has(Feature::Pack420) || *self.ty(value) == result || self.ty(value).is_error() || result.is_error();
        Statement::Return(Some(match result {
            Type::Void => self.fail(span, "a `void` function cannot return a value"),
            // A returned value converts only from GLSL 4.20 on.
            _ if !converts => self.mismatch(value, &result, "the returned value"),
            _ => self.expect_type(value, &result, "the returned value"),
        }))
    }
}
