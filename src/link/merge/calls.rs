//! The static calls of a stage, whatever the conditions around them. Lowering reports a call of an undefined function.

use smallvec::SmallVec;
use smol_str::SmolStr;

use super::{FunctionRef, MergedStage};
use crate::glsl::Diagnostic;
use crate::glsl::arena::Id;
use crate::link::analysis::{CallGraph, Cycle};
use crate::link::error::{LinkResult, Site};

/// A function, or a subroutine type. The type stands between its callers and its subroutines, so that the graph grows
/// with their sum and not their product.
type Node = Id<FunctionRef>;

pub struct StaticCalls<'s, 'a> {
    stage: &'s MergedStage<'a>,
    graph: CallGraph<Node>,
    /// The number of each object's first function, and then that of the first subroutine type.
    starts: SmallVec<[usize; 4]>,
}

impl<'s, 'a> StaticCalls<'s, 'a> {
    pub fn of(stage: &'s MergedStage<'a>) -> Self {
        let mut this = Self { stage, graph: CallGraph::default(), starts: SmallVec::from_slice(&[0]) };
        let mut functions = 0;
        for object in &stage.objects {
            functions += object.definitions.len();
            this.starts.push(functions);
        }
        // Each subroutine with each of its types, by type.
        let mut selectable: Vec<(&SmolStr, FunctionRef)> = Vec::new();
        for subroutine in &stage.subroutines {
            selectable.extend(subroutine.types.iter().map(|ty| (ty, subroutine.function)));
        }
        selectable.sort_by_key(|&(ty, _)| ty);
        let types: Vec<_> = selectable.chunk_by(|a, b| a.0 == b.0).collect();
        let type_node = |ty| Some(Node::from_index(functions + types.binary_search_by_key(&ty, |of| of[0].0).ok()?));

        let mut graph = CallGraph::default();
        for object in &stage.objects {
            for (_, function) in object.shader.functions.iter() {
                let direct = object.shader.calls[function.calls].iter();
                let direct = direct.filter_map(|(callee, _)| Some(this.node(object.definitions[callee.index()]?)));
                graph.push(direct.chain(function.called_subroutine_types.iter().filter_map(type_node)));
            }
        }
        for subroutines in &types {
            graph.push(subroutines.iter().map(|&(_, function)| this.node(function)));
        }
        this.graph = graph;
        this
    }

    fn node(&self, function: FunctionRef) -> Node {
        Node::from_index(self.starts[function.object] + function.function.index())
    }

    /// `None` for a subroutine type.
    fn function(&self, node: Node) -> Option<FunctionRef> {
        let object = self.starts.partition_point(|&start| start <= node.index()) - 1;
        let function = Id::from_index(node.index() - self.starts[object]);
        (object < self.stage.objects.len()).then_some(FunctionRef { object, function })
    }

    /// The roots, and the functions that a chain of calls leads to from one.
    pub fn reachable(&self, roots: impl IntoIterator<Item = FunctionRef>) -> impl Iterator<Item = FunctionRef> {
        let reached = self.graph.reachable(roots.into_iter().map(|root| self.node(root)));
        (0..reached.len()).filter(move |&at| reached[at]).filter_map(|at| self.function(Node::from_index(at)))
    }

    /// Recursion is an error even where nothing reaches it (GLSL 4.60 §6.1).
    pub(super) fn refuse_recursion(&self) -> LinkResult {
        let all = self.stage.objects.iter().flat_map(|object| object.definitions.iter().flatten());
        let roots = std::iter::once(&self.stage.main).chain(all).map(|&function| self.node(function));
        self.graph.callees_first(roots).map(drop).map_err(|cycle| self.recursion(&cycle))
    }

    #[cold]
    fn recursion(&self, cycle: &Cycle<Node>) -> Box<Diagnostic> {
        const MOST_SHOWN: usize = 8;
        // A type calls only functions, so there is at least one.
        let cycle: Vec<_> = cycle.0.iter().filter_map(|&node| self.function(node)).collect();
        let (callee, caller) = (cycle[0], cycle[cycle.len() - 1]);
        let name = |&function: &FunctionRef| self.stage.function(function).name.as_str();
        let mut names: Vec<_> = cycle.iter().take(MOST_SHOWN + 1).map(name).collect();
        if let Some(rest) = names.get_mut(MOST_SHOWN) {
            *rest = "...";
        }
        let (object, function) = (&self.stage.objects[caller.object], self.stage.function(caller));
        let mut calls = object.shader.calls[function.calls].iter();
        let direct = calls.find(|(called, _)| object.definitions[called.index()] == Some(callee));
        let message = format!("function `{0}` is recursive: {1} -> {0}", name(&callee), names.join(" -> "));
        Site { shader: object.shader, span: direct.map_or(function.span, |&(_, span)| span) }.error(message)
    }
}
