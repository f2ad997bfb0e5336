//! The call graph, for functions of the source and of the IR alike.
//!
//! Its search keeps its own stack, since a chain of calls can be as long as the source allows.

use naga::{Arena, Function, Handle, Statement};
use smallvec::{SmallVec, smallvec};

use super::walk::statements;
use crate::glsl::arena::Id;

/// Names a function by a number. Those of one graph count up from zero.
pub trait Callable: Copy + Eq {
    fn index(self) -> usize;
}

impl Callable for Handle<Function> {
    fn index(self) -> usize {
        Handle::index(self)
    }
}

impl<T> Callable for Id<T> {
    fn index(self) -> usize {
        Id::index(self)
    }
}

type Functions<F> = SmallVec<[F; 16]>;

#[derive(Debug)]
pub struct CallGraph<F> {
    /// The target of every call, caller by caller.
    callees: Functions<F>,
    /// Where each caller starts in `callees`, and then where the last one ends.
    starts: SmallVec<[usize; 16]>,
}

/// Functions of which each calls the next, and the last calls the first. There is at least one.
#[derive(Debug, PartialEq, Eq)]
pub struct Cycle<F>(pub Vec<F>);

#[derive(Clone, Copy)]
enum Mark {
    Unseen,
    OnPath,
    Done,
}

impl<F> Default for CallGraph<F> {
    fn default() -> Self {
        Self { callees: SmallVec::new(), starts: smallvec![0] }
    }
}

impl CallGraph<Handle<Function>> {
    /// The graph of the `Call` statements, those of intrinsics too.
    pub fn of_ir(functions: &Arena<Function>) -> Self {
        let mut graph = Self::default();
        for (_, function) in functions.iter() {
            graph.push(statements(&function.body).filter_map(|statement| match *statement {
                Statement::Call { function, .. } => Some(function),
                _ => None,
            }));
        }
        graph
    }
}

impl<F: Callable> CallGraph<F> {
    /// Adds the function with the next number. Its callees may be added later.
    pub fn push(&mut self, callees: impl IntoIterator<Item = F>) {
        self.callees.extend(callees);
        self.starts.push(self.callees.len());
    }

    pub fn function_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn call_count(&self) -> usize {
        self.callees.len()
    }

    /// One for each call, so a function can repeat.
    pub fn callees(&self, caller: F) -> &[F] {
        &self.callees[self.starts[caller.index()]..self.starts[caller.index() + 1]]
    }

    /// By function, how many calls name it.
    pub fn times_called(&self) -> Vec<usize> {
        let mut counts = vec![0; self.function_count()];
        self.callees.iter().for_each(|callee| counts[callee.index()] += 1);
        counts
    }

    /// By function, whether it is a root or a chain of calls leads to it from one.
    pub fn reachable(&self, roots: impl IntoIterator<Item = F>) -> Vec<bool> {
        let (mut reached, mut pending) = (vec![false; self.function_count()], Vec::from_iter(roots));
        while let Some(function) = pending.pop() {
            if !std::mem::replace(&mut reached[function.index()], true) {
                pending.extend(self.callees(function));
            }
        }
        reached
    }

    /// What the roots reach, each function after all that it calls; or else the first cycle that they lead to.
    pub fn callees_first(&self, roots: impl IntoIterator<Item = F>) -> Result<Functions<F>, Cycle<F>> {
        let mut order = Functions::with_capacity(self.function_count());
        let mut marks: SmallVec<[Mark; 64]> = smallvec![Mark::Unseen; self.function_count()];
        // Each function that is open, with the calls that are still to follow.
        let mut path: SmallVec<[(F, std::slice::Iter<'_, F>); 8]> = SmallVec::new();
        let mut roots = roots.into_iter();
        loop {
            let next = match path.last_mut() {
                Some((_, rest)) => rest.next().copied(),
                None => roots.next(),
            };
            let Some(next) = next else {
                let Some((finished, _)) = path.pop() else { return Ok(order) };
                marks[finished.index()] = Mark::Done;
                order.push(finished);
                continue;
            };
            match marks[next.index()] {
                Mark::Done => {}
                Mark::OnPath => {
                    return Err(Cycle(path.iter().map(|open| open.0).skip_while(|&open| open != next).collect()));
                }
                Mark::Unseen => {
                    marks[next.index()] = Mark::OnPath;
                    path.push((next, self.callees(next).iter()));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ids(numbers: &[usize]) -> Vec<Id<()>> {
        numbers.iter().copied().map(Id::from_index).collect()
    }

    fn graph(rows: &[&[usize]]) -> CallGraph<Id<()>> {
        let mut graph = CallGraph::default();
        rows.iter().for_each(|row| graph.push(ids(row)));
        graph
    }

    #[test]
    fn a_shared_callee_comes_once_and_first() {
        let graph = graph(&[&[2, 1, 2], &[3], &[3], &[], &[0]]);
        assert_eq!(graph.callees_first(ids(&[0, 3])).unwrap()[..], ids(&[3, 2, 1, 0]));
        assert_eq!(graph.reachable(ids(&[1])), [false, true, false, true, false]);
        assert_eq!(graph.times_called(), [1, 1, 2, 2, 0]);
    }

    #[test]
    fn a_cycle_is_found_without_the_way_to_it() {
        let graph = graph(&[&[1], &[4, 2], &[1], &[3], &[]]);
        assert_eq!(graph.callees_first(ids(&[0])), Err(Cycle(ids(&[1, 2]))));
        assert_eq!(graph.callees_first(ids(&[4, 3])), Err(Cycle(ids(&[3]))));
        assert_eq!(graph.reachable(ids(&[2])), [false, true, true, false, true]);
    }
}
