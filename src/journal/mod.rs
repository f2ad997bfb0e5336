//! The driver's side of `glassbox run --report`, `--strict` and `--screenshot`.
//!
//! Each process appends to its own file as things happen, so a crash loses nothing and nothing runs at exit. An event
//! is written once and then only counted. No file stays open, since an application may close descriptors that it does
//! not know and reuse their numbers.

mod counters;
pub mod format;
mod frames;

use self::format::{Attempt, Event, Finding, Program, ProgramKey, Record};
use crate::Reflection;
use once_cell::race::OnceBox;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt::Display;
use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

/// Different events in one process. The first two counters are for those that come after.
const MOST_EVENTS: usize = 16384;
/// Different events of one series.
const MOST_IN_SERIES: usize = 100;
/// Calls to a window system that one process writes down.
const MOST_ATTEMPTS: usize = 16;

pub struct Journal {
    events: PathBuf,
    frames: Option<PathBuf>,
    first_process: OnceBox<Process>,
    attempts: AtomicUsize,
    has_warned: AtomicBool,
}

/// What tells an event from the others, cheaply: the event itself is made only the first time.
pub struct Identity {
    hash: u64,
    /// Events of a series differ only in a detail that can change with every frame, such as a number in a message.
    series: Option<u64>,
    is_failure: bool,
}

impl Identity {
    pub fn of(parts: impl Hash) -> Self {
        Self { hash: hash(parts), series: None, is_failure: false }
    }

    pub fn in_series(series: impl Hash, detail: impl Hash) -> Self {
        let series = hash(series);
        Self { series: Some(series), ..Self::of((series, detail)) }
    }

    /// Marks what `--strict` must learn of, even past the limits.
    pub fn failure(self, is_failure: bool) -> Self {
        Self { is_failure, ..self }
    }
}

/// The same in every process of one build.
pub fn hash(parts: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    parts.hash(&mut hasher);
    hasher.finish()
}

/// A link in the chain from the process that loaded the driver to its forks. A fork never touches its parent's state,
/// whose lock may be held by a thread that the fork does not have.
struct Process {
    id: u32,
    writer: Mutex<Option<Writer>>,
    fork: OnceBox<Process>,
}

impl Journal {
    /// The journal that the environment names.
    pub fn get() -> Option<&'static Self> {
        static JOURNAL: OnceBox<Option<Journal>> = OnceBox::new();
        let open = || std::env::var_os(format::VARIABLE).map(|folder| Self::at(folder.as_ref()));
        JOURNAL.get_or_init(|| Box::new(open().filter(|journal| journal.events.is_dir()))).as_ref()
    }

    fn at(folder: &Path) -> Self {
        Self {
            events: folder.join(format::EVENTS),
            frames: Some(folder.join(format::FRAMES)).filter(|frames| frames.is_dir()),
            first_process: OnceBox::new(),
            attempts: AtomicUsize::new(0),
            has_warned: AtomicBool::new(false),
        }
    }

    /// Lists this process, even if nothing happens in it.
    pub fn note_process(&self) {
        self.write(|_| Ok(()));
    }

    /// Until there is a context, notes the first call to EGL, GLX or OSMesa, and each that fails.
    pub fn note_attempt(function: &str, error: Option<impl Display>) {
        let Some(journal) = Self::get().filter(|journal| journal.first_process.get().is_none()) else { return };
        let limit = if error.is_some() { MOST_ATTEMPTS } else { 1 };
        let count = |written| (written < limit).then_some(written + 1);
        if journal.attempts.fetch_update(Ordering::Relaxed, Ordering::Relaxed, count).is_ok() {
            let program = std::env::args_os().next().unwrap_or_default().to_string_lossy().into_owned();
            let attempt = Attempt { program, refusal: error.map(|error| format!("{function}: {error}")) };
            journal.warn_once(append(&journal.events.with_file_name(format::ATTEMPTS), &attempt));
        }
    }

    pub fn note_finding(&self, identity: Identity, program: Option<ProgramKey>, finding: impl FnOnce() -> Finding) {
        self.write(|writer| writer.count(identity, program, || Event::Finding(finding())));
    }

    pub fn note_link(&self, key: ProgramKey, name: u32, program: impl FnOnce() -> Program) {
        self.write(|writer| {
            if !writer.is_full() && writer.programs.insert(key) {
                writer.append(&Record::Program { key, program: Box::new(program()) })?;
            }
            writer.count(Identity::of(("link", key, name)), Some(key), || Event::Link(name))
        });
    }

    /// Keeps a frame as the last one, if frames are wanted.
    pub fn note_frame(&self, size: (u32, u32), rows: frames::Rows) {
        if let Some(folder) = self.frames.as_ref().filter(|_| size.0 != 0 && size.1 != 0) {
            self.warn_once(frames::write(folder, size, rows));
        }
    }

    fn write(&self, work: impl FnOnce(&mut Writer) -> io::Result<()>) {
        let mut writer = self.this_process().writer.lock().unwrap_or_else(PoisonError::into_inner);
        self.warn_once(match &mut *writer {
            Some(writer) => work(writer),
            None => Writer::create(&self.events).and_then(|new| work(writer.insert(new))),
        });
    }

    fn this_process(&self) -> &Process {
        let id = std::process::id();
        let mut link = &self.first_process;
        loop {
            let process = link.get_or_init(|| Box::new(Process { id, writer: Mutex::new(None), fork: OnceBox::new() }));
            if process.id == id {
                return process;
            }
            link = &process.fork;
        }
    }

    fn warn_once(&self, outcome: io::Result<()>) {
        // The folder is gone once the command has ended, which a background process can outlive.
        if let Some(error) = outcome.err().filter(|error| error.kind() != io::ErrorKind::NotFound)
            && !self.has_warned.swap(true, Ordering::Relaxed)
        {
            let folder = self.events.display();
            let _ = writeln!(io::stderr(), "glassbox: cannot write in {folder}, so the report is incomplete: {error}");
        }
    }
}

struct Writer {
    records: PathBuf,
    counts: &'static [AtomicU64],
    /// The counter of each event that has been written, by its hash.
    counters: FxHashMap<u64, usize>,
    series_lengths: FxHashMap<u64, usize>,
    programs: FxHashSet<ProgramKey>,
}

impl Writer {
    const OMITTED_COUNTERS: usize = 2;

    fn create(folder: &Path) -> io::Result<Self> {
        let id = std::process::id();
        // The time orders the processes, and parts those that have one id because of an exec.
        let time = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        let stem = folder.join(format!("{time:020}-{id}"));
        let writer = Self {
            records: stem.with_extension(format::RECORDS_EXTENSION),
            counts: counters::create(&stem.with_extension(format::COUNTS_EXTENSION), MOST_EVENTS)?,
            counters: FxHashMap::default(),
            series_lengths: FxHashMap::default(),
            programs: FxHashSet::default(),
        };
        let command = std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
        writer.append(&Record::Process { id, command })?;
        Ok(writer)
    }

    fn is_full(&self) -> bool {
        Self::OMITTED_COUNTERS + self.counters.len() == MOST_EVENTS
    }

    fn count(
        &mut self,
        identity: Identity,
        program: Option<ProgramKey>,
        event: impl FnOnce() -> Event,
    ) -> io::Result<()> {
        if let Some(&counter) = self.counters.get(&identity.hash) {
            self.counts[counter].fetch_add(1, Ordering::Relaxed);
            return Ok(());
        }
        if self.is_full() || identity.series.is_some_and(|series| !self.extend_series(series)) {
            return self.omit(identity.is_failure);
        }
        let counter = Self::OMITTED_COUNTERS + self.counters.len();
        self.counters.insert(identity.hash, counter);
        self.counts[counter].store(1, Ordering::Relaxed);
        self.append(&Record::Event { counter, program, event: event() })
    }

    /// False if the series has no more room.
    fn extend_series(&mut self, series: u64) -> bool {
        let length = self.series_lengths.entry(series).or_default();
        *length += 1;
        *length <= MOST_IN_SERIES
    }

    fn omit(&self, failures: bool) -> io::Result<()> {
        let counter = usize::from(failures);
        if self.counts[counter].fetch_add(1, Ordering::Relaxed) != 0 {
            return Ok(());
        }
        self.append(&Record::Event { counter, program: None, event: Event::Finding(Finding::Omitted { failures }) })
    }

    fn append(&self, record: &Record) -> io::Result<()> {
        append(&self.records, record)
    }
}

fn append(path: &Path, record: &impl serde::Serialize) -> io::Result<()> {
    // A record starts its own line, so that it does not depend on the one before being whole.
    let mut line = vec![b'\n'];
    // Through `dyn`, so that the code to grow the line is not repeated for every field.
    serde_json::to_writer(&mut line as &mut dyn Write, record)?;
    File::options().append(true).create(true).open(path)?.write_all(&line)
}
