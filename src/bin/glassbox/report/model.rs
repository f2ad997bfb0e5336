//! The report, as `docs/report.schema.json` describes it. Fields may be added; none may change or go.

use super::format::{self, Event, Finding, ProgramKey, Record, ShortBuffer};
use super::journal::ProcessLog;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Report {
    pub version: u32,
    pub generator: String,
    pub command: Vec<String>,
    pub exit: Exit,
    pub processes: Vec<Process>,
    pub findings: Vec<Counted>,
    pub programs: Vec<Program>,
    pub screenshot: Option<Screenshot>,
}

/// One of the two is set.
#[derive(Serialize, Deserialize)]
pub struct Exit {
    pub status: Option<i32>,
    pub signal: Option<i32>,
}

#[derive(Serialize, Deserialize)]
pub struct Process {
    pub id: u32,
    pub command: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Counted {
    #[serde(flatten)]
    pub finding: Finding,
    pub count: u64,
    /// Into [`Report::programs`].
    pub program: Option<usize>,
    pub processes: BTreeSet<u32>,
}

#[derive(Serialize, Deserialize)]
pub struct Program {
    /// The GL names of the program objects that were linked from these sources and settings.
    pub names: BTreeSet<u32>,
    pub links: u64,
    pub processes: BTreeSet<u32>,
    #[serde(flatten)]
    pub content: format::Program,
}

#[derive(Serialize, Deserialize)]
pub struct Screenshot {
    pub width: u32,
    pub height: u32,
    pub png_base64: String,
}

impl Finding {
    /// Whether `--strict` fails for it.
    pub fn is_failure(&self) -> bool {
        match self {
            Self::CompileFailure { .. } | Self::LinkFailure { .. } | Self::GlError { .. } => true,
            Self::ShortBuffer(_) | Self::MissingUniform { .. } => false,
            Self::Omitted { failures } => *failures,
        }
    }

    /// Causes come before what they tend to cause.
    fn rank(&self) -> u8 {
        match self {
            Self::CompileFailure { .. } => 0,
            Self::LinkFailure { .. } => 1,
            Self::GlError { .. } => 2,
            Self::ShortBuffer(_) => 3,
            Self::MissingUniform { .. } => 4,
            Self::Omitted { .. } => 5,
        }
    }
}

impl Report {
    pub fn new(command: Vec<String>, status: ExitStatus, logs: Vec<ProcessLog>) -> Self {
        let mut merger = Merger {
            report: Self {
                version: VERSION,
                generator: concat!("glassbox ", env!("CARGO_PKG_VERSION")).to_owned(),
                command,
                exit: Exit { status: status.code(), signal: status.signal() },
                processes: Vec::new(),
                findings: Vec::new(),
                programs: Vec::new(),
                screenshot: None,
            },
            programs: HashMap::new(),
            findings: HashMap::new(),
        };
        logs.into_iter().for_each(|log| merger.add(log));
        let mut report = merger.report;
        report.drop_superseded_ranges();
        report.findings.sort_by_key(|counted| counted.finding.rank());
        report
    }

    /// A range that a draw used is not listed again for having been bound.
    fn drop_superseded_ranges(&mut self) {
        let range = |counted: &Counted, used: bool| match &counted.finding {
            Finding::ShortBuffer(range) if range.used == used => {
                Some((counted.program, ShortBuffer { used: true, ..range.clone() }))
            }
            _ => None,
        };
        let used: HashSet<_> = self.findings.iter().filter_map(|counted| range(counted, true)).collect();
        self.findings.retain(|counted| range(counted, false).is_none_or(|bound| !used.contains(&bound)));
    }
}

/// Joins what is equal in the logs of all processes.
struct Merger {
    report: Report,
    programs: HashMap<ProgramKey, usize>,
    findings: HashMap<(Option<usize>, Finding), usize>,
}

impl Merger {
    fn add(&mut self, log: ProcessLog) {
        let mut process = 0;
        for record in log.records {
            match record {
                Record::Process { id, command } => {
                    process = id;
                    self.report.processes.push(Process { id, command });
                }
                Record::Program { key, program } => self.add_program(key, *program),
                Record::Event { counter, program, event } => {
                    let program = program.and_then(|key| self.programs.get(&key).copied());
                    self.add_event(event, program, process, log.counts.get(counter).copied().unwrap_or(1));
                }
            }
        }
    }

    fn add_program(&mut self, key: ProgramKey, content: format::Program) {
        let programs = &mut self.report.programs;
        self.programs.entry(key).or_insert_with(|| {
            programs.push(Program { names: BTreeSet::new(), links: 0, processes: BTreeSet::new(), content });
            programs.len() - 1
        });
    }

    fn add_event(&mut self, event: Event, program: Option<usize>, process: u32, count: u64) {
        match event {
            Event::Link(name) => {
                let Some(program) = program.map(|index| &mut self.report.programs[index]) else { return };
                program.names.insert(name);
                program.processes.insert(process);
                program.links += count;
            }
            Event::Finding(finding) => {
                let findings = &mut self.report.findings;
                let index = *self.findings.entry((program, finding.clone())).or_insert_with(|| {
                    findings.push(Counted { finding, count: 0, program, processes: BTreeSet::new() });
                    findings.len() - 1
                });
                findings[index].count += count;
                findings[index].processes.insert(process);
            }
        }
    }
}
