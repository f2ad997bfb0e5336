//! The order of a block's members that wastes least.
//!
//! Members with the same alignment, and the same size modulo the widest alignment, are interchangeable. A member never
//! ends later for starting earlier, so the best order of a set is the best order of that set less one member, followed
//! by that member. The search therefore runs over how many of each kind are placed.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{Block, Member};

/// Bounds the search's time and memory.
const MOST_STATES: usize = 1 << 22;

/// An order of a block's members.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Order {
    /// Indices into [`Block::members`].
    pub members: Vec<usize>,
    /// The block's size in this order.
    pub data_size: u32,
    /// Whether it is certain that no order is smaller. Only a block with very many members can leave that open.
    pub is_least: bool,
}

struct Kind {
    alignment: u32,
    /// Modulo the widest alignment.
    size: u32,
    members: Vec<usize>,
}

impl Block {
    /// The order that makes the block smallest, given no `offset` or `align` qualifier. It is the declared order if
    /// that is as good as any. Structs stay as they are, and an unsized array stays last.
    pub fn best_order(&self) -> Order {
        let count = self.members.len();
        let movable = &self.members[..count - usize::from(self.members.last().is_some_and(Member::is_unsized))];
        let measure = |mut members: Vec<usize>| {
            members.extend(movable.len()..count);
            let placed = members.iter().map(|&index| &self.members[index]);
            let end = placed.fold(0u32, |end, member| end.next_multiple_of(member.alignment) + member.size);
            Order { members, data_size: end.next_multiple_of(16), is_least: true }
        };
        let floor = self.members.iter().map(|member| member.size).sum::<u32>().next_multiple_of(16);
        let declared = measure((0..movable.len()).collect());
        let (whole, kinds) = sort_into_kinds(movable);
        let mut best = measure([whole.clone(), greedy(&kinds)].concat());
        if best.data_size.min(declared.data_size) > floor {
            match search(&kinds) {
                Some(order) => best = measure([whole, order].concat()),
                None => best.is_least = false,
            }
        }
        if declared.data_size <= best.data_size { Order { is_least: best.is_least, ..declared } } else { best }
    }
}

/// First come the members that fill whole multiples of the widest alignment, which cost nothing at the front.
fn sort_into_kinds(members: &[Member]) -> (Vec<usize>, Vec<Kind>) {
    let widest = members.iter().map(|member| member.alignment).max().unwrap_or(1);
    let (mut whole, mut kinds) = (Vec::new(), BTreeMap::<_, Vec<usize>>::new());
    for (index, member) in members.iter().enumerate() {
        match member.size % widest {
            0 => whole.push(index),
            size => kinds.entry((member.alignment, size)).or_default().push(index),
        }
    }
    (whole, kinds.into_iter().map(|((alignment, size), members)| Kind { alignment, size, members }).collect())
}

/// At each step, the most strictly aligned of the members that need the least padding.
fn greedy(kinds: &[Kind]) -> Vec<usize> {
    let (mut order, mut taken, mut end) = (Vec::new(), vec![0; kinds.len()], 0u32);
    while let Some(at) = (0..kinds.len())
        .filter(|&at| taken[at] < kinds[at].members.len())
        .min_by_key(|&at| (end.next_multiple_of(kinds[at].alignment), Reverse(at)))
    {
        order.push(kinds[at].members[taken[at]]);
        taken[at] += 1;
        end = end.next_multiple_of(kinds[at].alignment) + kinds[at].size;
    }
    order
}

/// A state is a number with one digit for each kind: how many of it are placed.
fn search(kinds: &[Kind]) -> Option<Vec<usize>> {
    let (mut weights, mut states) = (Vec::new(), 1usize);
    for kind in kinds {
        weights.push(states);
        states = states.checked_mul(kind.members.len() + 1).filter(|&states| states <= MOST_STATES)?;
    }
    let placed = |state: usize, at: usize| state / weights[at] % (kinds[at].members.len() + 1);
    let best_last = |ends: &[u32], state: usize| {
        let end_with = |at: usize| ends[state - weights[at]].next_multiple_of(kinds[at].alignment) + kinds[at].size;
        (0..kinds.len()).filter(|&at| placed(state, at) > 0).map(|at| (end_with(at), at)).min()
    };
    let mut ends = vec![0; states];
    for state in 1..states {
        ends[state] = best_last(&ends, state)?.0;
    }
    let (mut order, mut state) = (Vec::new(), states - 1);
    while let Some((_, at)) = best_last(&ends, state) {
        order.push(kinds[at].members[placed(state, at) - 1]);
        state -= weights[at];
    }
    order.reverse();
    Some(order)
}
