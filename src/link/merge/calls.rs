//! The static call graph: nothing recurses (GLSL 4.60 §6.1). Lowering reports a call of an undefined function.
//!
//! The search keeps its own stack, since a chain of calls can be as long as the source allows.

use smallvec::SmallVec;

use super::{FunctionRef, MergedStage};
use crate::glsl::Diagnostic;
use crate::glsl::source::Span;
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
    marks: SmallVec<[Mark; 32]>,
    /// Where each object starts in `marks`.
    starts: SmallVec<[usize; 4]>,
    /// Each function on the path, with how many of its callees have been followed.
    path: SmallVec<[(FunctionRef, usize); 8]>,
}

pub fn check(stage: &MergedStage<'_>) -> LinkResult {
    let mut search = Search { stage, marks: SmallVec::new(), starts: SmallVec::new(), path: SmallVec::new() };
    for object in &stage.objects {
        search.starts.push(search.marks.len());
        search.marks.resize(search.marks.len() + object.definitions.len(), Mark::Unseen);
    }
    search.visit(stage.main)?;
    // Recursion is an error even where nothing reaches it.
    let all = stage.objects.iter().flat_map(|object| object.definitions.iter().flatten());
    all.into_iter().try_for_each(|&function| search.visit(function))
}

impl Search<'_, '_> {
    fn mark(&mut self, function: FunctionRef) -> &mut Mark {
        &mut self.marks[self.starts[function.object] + function.function.index()]
    }

    fn visit(&mut self, root: FunctionRef) -> LinkResult {
        self.enter(root, Span::default())?;
        while let Some((caller, followed)) = self.path.last_mut() {
            let (caller, next) = (*caller, *followed);
            *followed += 1;
            let function = self.stage.function(caller);
            let through_subroutines = next.wrapping_sub(function.calls.len());
            let object = &self.stage.objects[caller.object];
            if let Some(&(callee, span)) = object.shader.calls[function.calls].get(next) {
                if let Some(definition) = object.definitions[callee.index()] {
                    self.enter(definition, span)?;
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
