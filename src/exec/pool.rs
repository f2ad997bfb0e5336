//! Spreads work over the cores.
//!
//! The calling thread always takes part, so a single job never leaves it. Other threads start the first time there is
//! work for them, start again in the child of a fork, and are never joined. `GLASSBOX_THREADS` sets how many work at
//! once. If they cannot be started, the calling thread does it all. Waking one takes tens of microseconds: a caller
//! with less work than that makes it one job.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use once_cell::sync::Lazy;
use parking_lot::Mutex;
use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

use super::{allocation, thread};

const MOST_THREADS: usize = 64;
/// A thread's stack, and the arena that glibc reserves for its allocations.
const THREAD_ADDRESS_SPACE: usize = thread::STACK_BYTES + (64 << 20);

/// How many threads work at once, the calling one included.
pub fn threads() -> usize {
    static THREADS: Lazy<usize> = Lazy::new(|| {
        let chosen = std::env::var("GLASSBOX_THREADS").ok().and_then(|text| parse_count(&text));
        // Under a cap on the address space, the workers leave three quarters of it to the application.
        let affordable = 1 + thread::address_space_limit() / 4 / THREAD_ADDRESS_SPACE;
        let cores = || std::thread::available_parallelism().map_or(1, usize::from).min(affordable);
        chosen.unwrap_or_else(cores).min(MOST_THREADS)
    });
    *THREADS
}

fn parse_count(text: &str) -> Option<usize> {
    let count = text.trim().parse().ok().filter(|&count| count > 0);
    if count.is_none() && !text.is_empty() {
        use std::io::Write;
        let _ = writeln!(std::io::stderr(), "glassbox: GLASSBOX_THREADS is {text:?}, not a positive number; ignored");
    }
    count
}

/// Hands out each of a number of jobs once, in order, to whichever thread asks next.
pub struct Jobs<I>(Mutex<I>);

impl<I: Iterator> Iterator for &Jobs<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        self.0.lock().next()
    }
}

/// Runs `worker` once on each of up to [`threads`] threads, and returns when all are done. Each loops over the jobs
/// that it is given, so it can set up its scratch memory once. Jobs may be indices, or chunks of a mutable slice.
pub fn share<I: ExactSizeIterator + Send>(jobs: I, worker: impl Fn(&Jobs<I>) + Sync) {
    let helpers = if jobs.len() > 1 { threads().min(jobs.len()) - 1 } else { 0 };
    let jobs = Jobs(Mutex::new(jobs));
    run(helpers, &|| worker(&jobs));
}

/// [`share`], for jobs that need no scratch memory.
pub fn for_each<I: ExactSizeIterator + Send>(jobs: I, work: impl Fn(I::Item) + Sync) {
    share(jobs, |jobs| jobs.for_each(&work));
}

fn run(helpers: usize, worker: &(dyn Fn() + Sync)) {
    /// The last job usually ends sooner than a thread that slept could be woken.
    const SPINS: usize = 4000;
    let Some(pool) = (helpers > 0).then(pool).flatten() else { return worker() };
    let running = AtomicUsize::new(helpers);
    pool.in_place_scope(|scope| {
        for _ in 0..helpers {
            scope.spawn(|_| {
                worker();
                running.fetch_sub(1, Relaxed);
            });
        }
        worker();
        (0..SPINS).take_while(|_| running.load(Relaxed) > 0).for_each(|_| std::hint::spin_loop());
    });
}

/// This process's threads, unless they cannot be started.
fn pool() -> Option<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, Option<&'static ThreadPool>)>> = Mutex::new(None);
    // Never wait: the thread that holds the lock may have been left behind by a fork.
    let mut slot = POOL.try_lock()?;
    let process = std::process::id();
    if slot.is_none_or(|(owner, _)| owner != process) {
        // With no room now, there may be some for a later draw.
        if !allocation::can_map((threads() - 1) * thread::STACK_BYTES + THREAD_ADDRESS_SPACE) {
            return None;
        }
        let start = |worker: ThreadBuilder| thread::start(format!("glassbox-{}", worker.index()), || worker.run());
        let pool = ThreadPoolBuilder::new().num_threads(threads() - 1).spawn_handler(start).build().ok();
        *slot = Some((process, pool.map(|pool| &*Box::leak(Box::new(pool)))));
    }
    slot.and_then(|(_, pool)| pool)
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_job_runs_once() {
        let mut counts = vec![0; 1000];
        super::for_each(counts.chunks_mut(7), |chunk| chunk.iter_mut().for_each(|count| *count += 1));
        assert_eq!(counts, vec![1; 1000]);
    }
}
