//! What the driver writes in a journal, and the command reads. Both compile this file and come from one build, so the
//! format can change at any time, with `python/glassbox/_journal.py`.
//! [`Finding`] and [`Shader`] are also part of the JSON report, where they cannot.
//!
//! ```text
//! events/NAME.jsonl    one process's records, a line each
//! events/NAME.counts   how often each event happened: 64 bits for each `counter`, in the machine's byte order
//! attempts.jsonl       calls to a window system from processes that had no context yet
//! frames/0, frames/1   the last two frames of all processes; the folder exists only if frames are wanted
//! ```

use super::Reflection;
use serde::{Deserialize, Serialize};

/// Names the journal's folder.
pub const VARIABLE: &str = "GLASSBOX_JOURNAL";
pub const EVENTS: &str = "events";
pub const RECORDS_EXTENSION: &str = "jsonl";
pub const COUNTS_EXTENSION: &str = "counts";
pub const ATTEMPTS: &str = "attempts.jsonl";
pub const FRAMES: &str = "frames";
/// Written in turn, so that a crash tears at most one. The first one's lock guards both.
pub const FRAME_FILES: [&str; 2] = ["0", "1"];

/// Starts a frame's file. Rows of RGBA follow, from the top.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct FrameHeader {
    /// From 1. It is 0 while the pixels are being written.
    pub number: u64,
    pub width: u32,
    pub height: u32,
}

/// Tells why a run has no context.
#[derive(Serialize, Deserialize)]
pub struct Attempt {
    pub program: String,
    /// The function and its error, if it failed.
    pub refusal: Option<String>,
}

/// A hash of all that a link started from, so it is the same in every process.
pub type ProgramKey = u64;

#[derive(Serialize, Deserialize)]
pub enum Record {
    /// The first record of a file.
    Process {
        id: u32,
        command: Vec<String>,
    },
    /// Comes before the first link of its key.
    Program {
        key: ProgramKey,
        program: Box<Program>,
    },
    Event {
        counter: usize,
        program: Option<ProgramKey>,
        event: Event,
    },
}

#[derive(Serialize, Deserialize)]
pub enum Event {
    /// A link of the program object with this name.
    Link(u32),
    Finding(Finding),
}

#[derive(Serialize, Deserialize)]
pub struct Program {
    pub shaders: Vec<Shader>,
    pub log: String,
    /// `None` if the link failed.
    pub reflection: Option<Reflection>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Shader {
    pub stage: String,
    pub source: String,
    pub log: String,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Finding {
    CompileFailure {
        shader: Shader,
    },
    LinkFailure {
        log: String,
    },
    GlError {
        command: String,
        code: String,
        message: String,
    },
    ShortBuffer(ShortBuffer),
    MissingUniform {
        name: String,
        reason: String,
        nearest: Option<String>,
        message: String,
    },
    /// Events past the journal's limits, which are only counted.
    Omitted {
        failures: bool,
    },
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ShortBuffer {
    /// `None` for atomic counters.
    pub block: Option<String>,
    pub target: String,
    pub binding: u32,
    pub needed: u64,
    pub bound: u64,
    /// Whether a draw or a dispatch ran with it.
    pub used: bool,
    pub message: String,
}
