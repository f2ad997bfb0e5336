//! The static call graph: nothing recurses, and all that can run is defined (GLSL 4.60 §6.1).
//!
//! The search keeps its own stack, since a chain of calls can be as long as the source allows.

use super::{FunctionRef, MergedStage};
use crate::glsl::source::Span;
use crate::glsl::tree::{ExprKind, FunctionId};
use crate::glsl::{Diagnostic, Shader};
use crate::link::error::{LinkResult, Site};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Unseen,
    OnPath,
    Done,
}

struct Search<'s, 'a> {
    stage: &'s MergedStage<'a>,
    /// For each object in turn, for each function.
    marks: Vec<Mark>,
    /// Where each object starts in `marks`.
    starts: smallvec::SmallVec<[usize; 4]>,
    /// Each function on the path, with how many of its callees have been followed.
    path: Vec<(FunctionRef, usize)>,
}

pub fn check(stage: &MergedStage<'_>) -> LinkResult {
    let mut search = Search { stage, marks: Vec::new(), starts: Default::default(), path: Vec::new() };
    for object in &stage.objects {
        search.starts.push(search.marks.len());
        search.marks.resize(search.marks.len() + object.definitions.len(), Mark::Unseen);
    }
    search.visit(stage.main, true)?;
    stage.subroutines.iter().try_for_each(|subroutine| search.visit(subroutine.function, true))?;
    for (index, object) in stage.objects.iter().enumerate() {
        for (function, span) in initializer_calls(object.shader) {
            search.visit(search.definition(index, function, span)?, true)?;
        }
    }
    // Recursion is an error even where nothing reaches it.
    let all = stage.objects.iter().flat_map(|object| object.definitions.iter().flatten());
    all.into_iter().try_for_each(|&function| search.visit(function, false))
}

impl Search<'_, '_> {
    fn mark(&mut self, function: FunctionRef) -> &mut Mark {
        &mut self.marks[self.starts[function.object] + function.function.index()]
    }

    fn definition(&self, object: usize, function: FunctionId, span: Span) -> LinkResult<FunctionRef> {
        let object = &self.stage.objects[object];
        object.definitions[function.index()].ok_or_else(|| {
            let (shader, prototype) = (object.shader, &object.shader.functions[function]);
            let message = format!("function `{}` is called, but no {} shader defines it", prototype.name, shader.stage);
            let error = Site { shader, span }.error(message);
            Box::new(error.note("it is declared here", shader.source.place(prototype.span)))
        })
    }

    fn visit(&mut self, root: FunctionRef, can_run: bool) -> LinkResult {
        self.enter(root, Span::default())?;
        while let Some((caller, followed)) = self.path.last_mut() {
            let (caller, next) = (*caller, *followed);
            *followed += 1;
            let function = self.stage.function(caller);
            let through_subroutines = next.wrapping_sub(function.calls.len());
            if let Some(&(callee, span)) = function.calls.get(next) {
                if can_run || self.stage.objects[caller.object].definitions[callee.index()].is_some() {
                    self.enter(self.definition(caller.object, callee, span)?, span)?;
                }
            } else if !function.called_subroutine_types.is_empty()
                && let Some(subroutine) = self.stage.subroutines.get(through_subroutines)
            {
                if subroutine.types.iter().any(|ty| function.called_subroutine_types.contains(ty)) {
                    self.enter(subroutine.function, function.span)?;
                }
            } else {
                *self.mark(caller) = Mark::Done;
                self.path.pop();
            }
        }
        Ok(())
    }

    fn enter(&mut self, function: FunctionRef, call: Span) -> LinkResult {
        match *self.mark(function) {
            Mark::Done => {}
            Mark::OnPath => return Err(self.recursion(function, call)),
            Mark::Unseen => {
                *self.mark(function) = Mark::OnPath;
                self.path.push((function, 0));
            }
        }
        Ok(())
    }

    fn recursion(&self, callee: FunctionRef, call: Span) -> Box<Diagnostic> {
        const MOST_SHOWN: usize = 8;
        let name = |function| self.stage.function(function).name.as_str();
        let cycle = self.path.iter().map(|&(function, _)| function).skip_while(|&function| function != callee);
        let mut names: Vec<_> = cycle.take(MOST_SHOWN + 1).map(name).collect();
        if let Some(rest) = names.get_mut(MOST_SHOWN) {
            *rest = "...";
        }
        let caller = self.path.last().map_or(callee, |&(function, _)| function);
        let message = format!("function `{0}` is recursive: {1} -> {0}", name(callee), names.join(" -> "));
        Site { shader: self.stage.objects[caller.object].shader, span: call }.error(message)
    }
}

/// The calls in the initializers of globals, which belong to no function.
fn initializer_calls(shader: &Shader) -> Vec<(FunctionId, Span)> {
    let (mut calls, mut pending) = (Vec::new(), shader.initializers.clone());
    while let Some(id) = pending.pop() {
        let expr = &shader.exprs[id];
        if let ExprKind::Call(function, _) = expr.kind {
            calls.push((function, expr.span));
        }
        match expr.kind {
            ExprKind::Field(a, _)
            | ExprKind::Swizzle(a, _)
            | ExprKind::Length(a)
            | ExprKind::Unary(_, a)
            | ExprKind::Convert(a)
            | ExprKind::Step { target: a, .. } => pending.push(a),
            ExprKind::Index(a, b) | ExprKind::Binary(_, a, b) | ExprKind::Comma(a, b) | ExprKind::Assign(_, a, b) => {
                pending.extend([a, b]);
            }
            ExprKind::Conditional(a, b, c) => pending.extend([a, b, c]),
            ExprKind::Member(_, operands)
            | ExprKind::Construct(operands)
            | ExprKind::Call(_, operands)
            | ExprKind::CallSubroutine(operands)
            | ExprKind::Builtin(_, operands) => pending.extend_from_slice(&shader.operands[operands]),
            ExprKind::Constant(_) | ExprKind::Global(_) | ExprKind::Local(_) => {}
            ExprKind::Instance(_) | ExprKind::Error => {}
        }
    }
    calls
}
