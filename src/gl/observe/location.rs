//! Why a name has no uniform location.

use crate::gl::enums::*;
use crate::gl::program::{Executable, Interface, ProgramName};
use crate::gl::{Context, GlResult};
use crate::glsl::diagnostic::nearest;
use crate::glsl::{Dialect, Stage};
use crate::journal::Identity;
use crate::journal::format::Finding;
use crate::link::Table;
use crate::link::table::Names;
use crate::{InactiveUniform, Reason};

impl Context {
    /// `glGetProgramResourceLocation` and `glGetUniformLocation`.
    #[inline(always)]
    pub fn resource_location(&mut self, program: ProgramName, interface: Interface, name: &[u8]) -> GlResult<i32> {
        let location = self.reflect(program)?.location(interface, name)?;
        if location == -1 && interface == Interface::Uniform && self.is_observed() {
            self.note_missing_uniform(program, name)?;
        }
        Ok(location)
    }

    #[cold]
    #[inline(never)]
    fn note_missing_uniform(&mut self, program: ProgramName, name: &[u8]) -> GlResult {
        let (journal, is_debugged, dialect) = (self.journal, self.debug.output, self.api.dialect());
        let (executable, name) = (self.executable(program)?, String::from_utf8_lossy(name));
        if let Some(journal) = journal {
            let key = executable.journal_key;
            journal.note_finding(Identity::of(("location", key, &name)), key, || {
                let Absence { reason, nearest, message } = explain(&Program { executable, dialect }, &name);
                Finding::MissingUniform { name: name.to_string(), reason: reason.to_owned(), nearest, message }
            });
        }
        if is_debugged {
            let message = explain(&Program { executable, dialect }, &name).message;
            let text = format!("the location of `{name}` in {program} is -1: {message}");
            self.debug.report(GL_DEBUG_TYPE_OTHER, GL_DEBUG_SEVERITY_NOTIFICATION, GL_LOCATION, text);
        }
        Ok(())
    }
}

struct Program<'a> {
    executable: &'a Executable,
    dialect: Dialect,
}

impl Program<'_> {
    fn table(&self) -> &Table {
        self.executable.table()
    }

    /// The reasons come from the typed trees. A link does not keep those, so they are made again, once.
    fn inactive_uniforms(&self) -> &[InactiveUniform] {
        self.executable.inactive_uniforms.get_or_init(|| {
            let compilations = self.executable.recipe.compile(self.dialect);
            let trees: Option<Vec<_>> = compilations.iter().map(|compilation| compilation.shader.as_ref()).collect();
            trees.map_or_else(Vec::new, |trees| InactiveUniform::all(&self.executable.program, &trees))
        })
    }
}

struct Absence {
    /// As the report's schema lists them.
    reason: &'static str,
    /// A name that the application may have meant.
    nearest: Option<String>,
    message: String,
}

impl Absence {
    fn new(reason: &'static str, message: impl Into<String>) -> Self {
        Self { reason, nearest: None, message: message.into() }
    }

    fn suggest(self, name: Option<&str>) -> Self {
        let Some(name) = name else { return self };
        Self { nearest: Some(name.to_owned()), message: format!("{}; did you mean `{name}`?", self.message), ..self }
    }
}

fn explain(program: &Program, name: &str) -> Absence {
    [listed, inactive, aggregate, other_resource, bad_subscript]
        .iter()
        .find_map(|rule| rule(program, name))
        .unwrap_or_else(|| unknown(program, name))
}

/// The variable that a name starts with.
fn root(name: &str) -> &str {
    name.split(['.', '[']).next().unwrap_or(name)
}

fn all(names: &Names) -> impl Iterator<Item = &str> {
    (0..names.count()).map(|index| names.name(index))
}

/// An active uniform of a kind that has no location, or an element past its end.
fn listed(program: &Program, name: &str) -> Option<Absence> {
    if name.starts_with("gl_") {
        return Some(Absence::new("built_in", "a name that starts with `gl_` never has a location"));
    }
    let table = program.table();
    let (index, element) = table.uniforms.names().element_of(name.as_bytes())?;
    let uniform = &table.uniforms[index as usize];
    if let (Some(block), Some(placement)) = (uniform.block, uniform.placement) {
        let block = &table.uniform_blocks[block as usize].declaration.name;
        let offset = placement.offset + placement.array_stride * element.min(uniform.array_size.saturating_sub(1));
        let message = format!("it is a member of uniform block `{block}`, set through a buffer at offset {offset}");
        return Some(Absence::new("block_member", message));
    }
    if uniform.counter_buffer.is_some() {
        return Some(Absence::new("atomic_counter", "it is an atomic counter, set through a buffer"));
    }
    let message = format!("the array's last element is [{}]", uniform.array_size.saturating_sub(1));
    inactive(program, name).or(Some(Absence::new("out_of_range", message)))
}

/// The number in the brackets that follow a name's root.
fn first_subscript(name: &str) -> Option<u32> {
    name[root(name).len()..].strip_prefix('[')?.split_once(']')?.0.parse().ok()
}

fn inactive(program: &Program, name: &str) -> Option<Absence> {
    let linked = &program.executable.program.inactive_uniforms;
    let index = linked.iter().position(|uniform| uniform.name == root(name))?;
    let InactiveUniform { name: variable, reason, place, read_at, .. } = program.inactive_uniforms().get(index)?;
    let line = read_at.as_ref().unwrap_or(place).line;
    let (kind, message) = match reason {
        Reason::NeverRead => ("never_read", format!("declared on line {line}, but {reason}")),
        Reason::UncalledFunction { .. } => ("uncalled_function", format!("{reason} (line {line})")),
        Reason::ConstantCondition => ("constant_condition", format!("{reason} (line {line})")),
        Reason::PastHighestIndex { active_elements } => {
            let element = first_subscript(name).filter(|element| element >= active_elements)?;
            match linked[index].ty.as_array()?.len.filter(|&declared| element >= declared) {
                Some(declared) => ("out_of_range", format!("`{variable}` is declared with {declared} elements")),
                None => ("past_highest_index", reason.to_string()),
            }
        }
    };
    Some(Absence::new(kind, message))
}

/// A struct, or an array of structs or of arrays.
fn aggregate(program: &Program, name: &str) -> Option<Absence> {
    let is_part = |full: &&str| full.strip_prefix(name).is_some_and(|rest| rest.starts_with(['.', '[']));
    let mut located = program.table().uniforms.named().filter(|(_, uniform)| uniform.location.is_some());
    let part = located.find_map(|(full, _)| Some(full).filter(is_part))?;
    Some(Absence::new("aggregate", "only its members and their elements have locations").suggest(Some(part)))
}

/// Something that another command finds.
fn other_resource(program: &Program, name: &str) -> Option<Absence> {
    let (table, variable) = (program.table(), root(name));
    for (noun, blocks) in [("uniform", &table.uniform_blocks), ("storage", &table.storage_blocks)] {
        for declaration in blocks.iter().map(|block| &block.declaration) {
            let block = &declaration.name;
            let is_block = block == variable || declaration.instance.as_deref() == Some(variable);
            if is_block && !name.contains('.') {
                let message = format!("it is {noun} block `{block}`, which has an index and a binding instead");
                return Some(Absence::new("block", message));
            }
            if is_block || declaration.members.iter().any(|member| member.name == variable) {
                let message = format!("it is a member of {noun} block `{block}`, set through a buffer");
                return Some(Absence::new("block_member", message));
            }
        }
    }
    let has = |names| all(names).any(|other| root(other) == variable);
    let message = if Stage::ALL.iter().any(|&stage| has(table.subroutines(stage).uniforms.names())) {
        "it is a subroutine uniform, which glGetSubroutineUniformLocation finds"
    } else if has(table.inputs.names()) {
        "it is an input of the program, not a uniform"
    } else if has(table.outputs.names()) {
        "it is an output of the program, not a uniform"
    } else {
        return None;
    };
    Some(Absence::new("not_a_uniform", message))
}

/// A name that differs from a uniform's only in its subscripts.
fn bad_subscript(program: &Program, name: &str) -> Option<Absence> {
    let bare = |name: &str| -> String { name.split('[').map(|part| part.rsplit(']').next().unwrap_or(part)).collect() };
    let wanted = bare(name);
    let found = all(program.table().uniforms.names()).filter(|other| root(other) == root(name));
    let last = found.filter(|other| bare(other) == wanted).last()?;
    let message = "a subscript is missing, extra, past the end of its array, or not a plain decimal number";
    Some(Absence::new("bad_subscript", message).suggest(Some(last)))
}

fn unknown(program: &Program, name: &str) -> Absence {
    let active = all(program.table().uniforms.names());
    let active = active.map(|full| if name.ends_with(']') { full } else { full.strip_suffix("[0]").unwrap_or(full) });
    let inactive = program.executable.program.inactive_uniforms.iter().map(|uniform| uniform.name.as_str());
    let candidates = Vec::from_iter(active.chain(inactive));
    let trimmed = candidates.iter().copied().find(|&candidate| candidate == name.trim());
    let member = || candidates.iter().copied().find(|candidate| candidate.rsplit('.').next() == Some(name));
    let suggestion = trimmed.or_else(|| nearest(name, candidates.iter().copied())).or_else(member);
    Absence::new("undeclared", "no shader of the program declares a uniform of this name").suggest(suggestion)
}
