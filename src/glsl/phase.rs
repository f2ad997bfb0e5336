//! A stopwatch for the phases of a compile and link. Without the feature `unstable-phases` it is nothing.

#![cfg_attr(feature = "unstable-phases", allow(missing_docs, reason = "public only to the benchmark"))]

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Preprocess,
    Parse,
    Check,
    /// Joining a stage's shader objects, and matching the stages.
    Match,
    Layout,
    Lower,
    Validate,
    Table,
}

impl Phase {
    /// Counts the time since the last phase ended toward this one.
    #[inline]
    pub(crate) fn end(self) {
        #[cfg(feature = "unstable-phases")]
        stopwatch::lap(self);
    }
}

#[cfg(feature = "unstable-phases")]
pub mod stopwatch {
    use std::cell::RefCell;
    use std::time::{Duration, Instant};

    use super::Phase;

    pub const PHASES: [Phase; 8] = [
        Phase::Preprocess,
        Phase::Parse,
        Phase::Check,
        Phase::Match,
        Phase::Layout,
        Phase::Lower,
        Phase::Validate,
        Phase::Table,
    ];

    thread_local! {
        static LAPS: RefCell<(Instant, [Duration; PHASES.len()])> = RefCell::new((Instant::now(), Default::default()));
    }

    pub(super) fn lap(phase: Phase) {
        LAPS.with_borrow_mut(|(last, totals)| {
            let now = Instant::now();
            totals[phase as usize] += now - std::mem::replace(last, now);
        });
    }

    /// The time of each phase of some work.
    pub fn laps(work: impl FnOnce() -> Option<()>) -> Option<[Duration; PHASES.len()]> {
        LAPS.set((Instant::now(), Default::default()));
        work().map(|()| LAPS.with_borrow(|laps| laps.1))
    }
}
