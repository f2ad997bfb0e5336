//! Work groups on several threads, with the result that one thread would give.
//!
//! Nothing stops two groups from reaching the same word, and then the result would depend on timing. So the threads
//! note what they read and write. In the rare case that they met, the words that they stored are put back and the
//! groups run in order. None of this is tried while a storage buffer is persistently mapped.

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use parking_lot::Mutex;

use super::{Dispatch, Worker};
use crate::exec::pool;
use crate::exec::shader::{AccessedWords, BufferView, Footprint, StoredWords};

const JOBS_PER_THREAD: u64 = 8;
/// About twice what it costs to wake the threads, and to copy one word aside.
const WAKING: Duration = Duration::from_micros(150);
const COPYING_A_WORD: Duration = Duration::from_nanos(1);

/// Words of memory that one job reached.
struct Access {
    addresses: Range<usize>,
    is_write: bool,
    job: usize,
}

fn written_blocks<'a>(dispatch: &Dispatch<'a>) -> impl Iterator<Item = (usize, BufferView<'a>)> {
    let blocks = dispatch.resources.storage_blocks.iter().enumerate();
    blocks.filter(|&(block, _)| dispatch.kernel.may_store_to(block)).map(|(block, view)| (block, *view))
}

pub fn is_worth_trying(dispatch: &Dispatch<'_>, on_one_thread: Duration) -> bool {
    let facts = dispatch.kernel.facts();
    let is_ordered = facts.has_atomics || facts.has_unrecorded_accesses || dispatch.kernel.has_collided.load(Relaxed);
    let copying = |(_, view): (usize, BufferView<'_>)| COPYING_A_WORD * view.word_len() as u32;
    !is_ordered
        && !dispatch.is_mapped
        && on_one_thread > WAKING
        && on_one_thread > WAKING + written_blocks(dispatch).map(copying).sum()
        && pool::threads() > 1
}

/// Runs the groups, or else leaves the buffers as they were and gives `false`.
pub fn try_on_all_cores(dispatch: &Dispatch<'_>, groups: Range<u64>) -> bool {
    let Some(copies) = written_blocks(dispatch).map(|(_, view)| copy(view)).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let Some(stored) = unmarked_words(dispatch) else { return false };
    let jobs = split(dispatch, groups);
    let (accesses, has_failed) = (Mutex::new(Vec::new()), AtomicBool::new(false));
    pool::share(jobs.iter().enumerate(), |jobs| {
        let Ok(mut worker) = Worker::new(*dispatch) else { return has_failed.store(true, Relaxed) };
        for (job, groups) in jobs.take_while(|_| !has_failed.load(Relaxed)) {
            worker.machine.footprint = Some(Footprint::new(&stored));
            has_failed.fetch_or(worker.run(groups.clone()).is_err(), Relaxed);
            let reaches = worker.machine.footprint.take().into_iter().flat_map(Footprint::reaches);
            accesses.lock().extend(reaches.flat_map(|reach| located(dispatch, reach, job)));
        }
    });
    // These may be the same memory as a storage block, and any group may have read any of it.
    let mut accesses = accesses.into_inner();
    let others = dispatch.resources.uniform_blocks.iter().chain(dispatch.resources.counter_buffers);
    accesses.extend(others.map(|view| Access { addresses: view.word_addresses(), is_write: false, job: jobs.len() }));
    if !has_failed.into_inner() && !collide(accesses, jobs.len() + 1) {
        return true;
    }
    dispatch.kernel.has_collided.store(true, Relaxed);
    for ((block, view), words) in written_blocks(dispatch).zip(copies) {
        let marked = words.into_iter().enumerate().filter(|&(index, _)| stored[block][index].load(Relaxed));
        marked.for_each(|(index, word)| view.set_word(index, word));
    }
    false
}

/// By storage block. Pages cost nothing until they are written.
fn unmarked_words(dispatch: &Dispatch<'_>) -> Option<Vec<StoredWords>> {
    let mut stored = Vec::from_iter(dispatch.resources.storage_blocks.iter().map(|_| StoredWords::default()));
    for (block, view) in written_blocks(dispatch) {
        stored[block] = bytemuck::try_zeroed_slice_box(view.word_len()).ok()?;
    }
    Some(stored)
}

fn copy(view: BufferView<'_>) -> Option<Vec<u32>> {
    let mut words = Vec::new();
    words.try_reserve_exact(view.word_len()).ok()?;
    words.extend((0..view.word_len()).map(|index| view.word(index)));
    Some(words)
}

/// In a grid, jobs are whole rows or layers of groups, whose words are then likely to lie apart.
fn split(dispatch: &Dispatch<'_>, groups: Range<u64>) -> Vec<Range<u64>> {
    let unit = match dispatch.groups.map(u64::from) {
        [_, 1, 1] => dispatch.groups_per_batch() as u64,
        [x, _, 1] => x,
        [x, y, _] => x * y,
    };
    let size = groups.end.div_ceil(pool::threads() as u64 * JOBS_PER_THREAD).next_multiple_of(unit);
    let jobs = groups.start / size..groups.end.div_ceil(size);
    jobs.map(|job| groups.start.max(job * size)..groups.end.min((job + 1) * size)).collect()
}

fn located(dispatch: &Dispatch<'_>, reach: AccessedWords, job: usize) -> impl Iterator<Item = Access> {
    let AccessedWords { block, words, is_write } = reach;
    let views = dispatch.resources.storage_blocks.iter().enumerate();
    views.filter(move |&(index, _)| block.is_none_or(|block| block == index)).map(move |(_, view)| {
        let whole = view.word_addresses();
        Access { addresses: whole.start + words.start..whole.end.min(whole.start + words.end), is_write, job }
    })
}

/// Whether one job wrote a word that another reached.
fn collide(mut accesses: Vec<Access>, jobs: usize) -> bool {
    accesses.retain(|access| !access.addresses.is_empty());
    accesses.sort_unstable_by_key(|access| access.addresses.start);
    // By job: how far its writes go, and how far any of its accesses, among those that start earlier.
    let mut ends = vec![[0; 2]; jobs];
    accesses.into_iter().any(|Access { addresses, is_write, job }| {
        ends[job][usize::from(!is_write)..].iter_mut().for_each(|end| *end = addresses.end.max(*end));
        ends.iter().enumerate().any(|(other, ends)| other != job && ends[usize::from(is_write)] > addresses.start)
    })
}

#[cfg(test)]
mod tests {
    use super::{Access, collide};

    #[test]
    fn only_a_write_shared_with_another_job_collides() {
        // For each of two accesses: its words, whether it writes, and its job. Then whether they collide.
        let rows = [
            ([(0..4, true, 0), (4..8, true, 1)], false),
            ([(0..5, true, 0), (4..8, true, 0)], false),
            ([(0..5, false, 0), (4..8, false, 1)], false),
            ([(0..5, true, 0), (4..8, false, 1)], true),
            ([(0..9, false, 0), (4..8, true, 1)], true),
            ([(4..8, true, 0), (0..5, true, 1)], true),
        ];
        for (pair, expected) in rows {
            let accesses = pair.clone().map(|(addresses, is_write, job)| Access { addresses, is_write, job });
            assert_eq!(collide(accesses.into(), 2), expected, "{pair:?}");
        }
    }
}
