//! Debug output (GL 4.6 §20).

use super::enums::*;
use super::{Context, GlError, GlResult, ensure, error};
use crate::exec::allocation;
use std::collections::VecDeque;
use std::sync::Arc;

/// `GL_MAX_DEBUG_MESSAGE_LENGTH`, terminator included.
pub const MAX_MESSAGE_LENGTH: usize = 4096;
/// `GL_MAX_DEBUG_LOGGED_MESSAGES`.
pub const MAX_LOGGED_MESSAGES: usize = 64;
/// `GL_MAX_DEBUG_GROUP_STACK_DEPTH`.
pub const MAX_GROUP_DEPTH: usize = 64;
/// `GL_MAX_LABEL_LENGTH`, terminator included.
pub const MAX_LABEL_LENGTH: usize = 256;

const APPLICATION_SOURCES: &[GLenum] = &[GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_SOURCE_THIRD_PARTY];
const SOURCES: &[GLenum] = &[
    GL_DEBUG_SOURCE_API,
    GL_DEBUG_SOURCE_WINDOW_SYSTEM,
    GL_DEBUG_SOURCE_SHADER_COMPILER,
    GL_DEBUG_SOURCE_THIRD_PARTY,
    GL_DEBUG_SOURCE_APPLICATION,
    GL_DEBUG_SOURCE_OTHER,
];
const TYPES: &[GLenum] = &[
    GL_DEBUG_TYPE_ERROR,
    GL_DEBUG_TYPE_DEPRECATED_BEHAVIOR,
    GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR,
    GL_DEBUG_TYPE_PORTABILITY,
    GL_DEBUG_TYPE_PERFORMANCE,
    GL_DEBUG_TYPE_OTHER,
    GL_DEBUG_TYPE_MARKER,
    GL_DEBUG_TYPE_PUSH_GROUP,
    GL_DEBUG_TYPE_POP_GROUP,
];
const SEVERITIES: &[GLenum] =
    &[GL_DEBUG_SEVERITY_HIGH, GL_DEBUG_SEVERITY_MEDIUM, GL_DEBUG_SEVERITY_LOW, GL_DEBUG_SEVERITY_NOTIFICATION];

#[derive(Clone)]
pub struct Message {
    pub source: GLenum,
    pub kind: GLenum,
    pub id: u32,
    pub severity: GLenum,
    /// Without a terminator.
    pub text: Vec<u8>,
}

/// The application's callback.
#[derive(Clone)]
pub struct Callback {
    /// `GL_DEBUG_CALLBACK_FUNCTION`.
    pub function: usize,
    pub call: Arc<dyn Fn(&Message) + Send + Sync>,
}

/// The messages that one `glDebugMessageControl` selects. `None` selects all.
#[derive(Clone, Copy)]
struct Selector {
    source: Option<GLenum>,
    kind: Option<GLenum>,
    severity: Option<GLenum>,
    id: Option<u32>,
}

impl Selector {
    fn of(message: &Message) -> Self {
        let &Message { source, kind, severity, id, .. } = message;
        Self { source: Some(source), kind: Some(kind), severity: Some(severity), id: Some(id) }
    }

    fn covers(&self, other: &Self) -> bool {
        [(self.source, other.source), (self.kind, other.kind), (self.severity, other.severity), (self.id, other.id)]
            .iter()
            .all(|(mine, theirs)| mine.is_none() || mine == theirs)
    }
}

/// Whether messages are enabled. The last rule that covers a message decides.
type Rules = Vec<(Selector, bool)>;

pub struct DebugState {
    /// `GL_DEBUG_OUTPUT`.
    pub output: bool,
    /// `GL_DEBUG_OUTPUT_SYNCHRONOUS`. Output is synchronous either way.
    pub synchronous: bool,
    pub callback: Option<Callback>,
    /// `GL_DEBUG_CALLBACK_USER_PARAM`.
    pub user_parameter: usize,
    /// The messages that wait for `glGetDebugMessageLog`, oldest first.
    pub log: VecDeque<Message>,
    undelivered: Vec<Message>,
    rules: Rules,
    /// For each pushed group, its message and the rules to restore.
    groups: Vec<(Message, Rules)>,
}

impl DebugState {
    pub fn new(output: bool) -> Self {
        Self {
            output,
            synchronous: false,
            callback: None,
            user_parameter: 0,
            log: VecDeque::new(),
            undelivered: Vec::new(),
            rules: Rules::new(),
            groups: Vec::new(),
        }
    }

    /// `GL_DEBUG_GROUP_STACK_DEPTH`.
    pub fn group_depth(&self) -> usize {
        self.groups.len() + 1
    }

    /// `GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH`.
    pub fn next_message_length(&self) -> usize {
        self.log.front().map_or(0, |message| message.text.len() + 1)
    }

    pub fn has_undelivered(&self) -> bool {
        !self.undelivered.is_empty()
    }

    /// Messages go to the callback when the command is over, so that a callback that calls GL finds the context free.
    pub fn take_undelivered(&mut self) -> Vec<Message> {
        std::mem::take(&mut self.undelivered)
    }

    pub fn report_error(&mut self, command: &str, error: &GlError) {
        self.report_failure(GL_DEBUG_SOURCE_API, error.code() as u32, format_args!("{command}: {}", error.cause()));
    }

    /// Reports an error of the driver's own finding.
    pub fn report_failure(&mut self, source: GLenum, id: u32, text: std::fmt::Arguments) {
        if self.output {
            let (kind, severity) = (GL_DEBUG_TYPE_ERROR, GL_DEBUG_SEVERITY_HIGH);
            self.emit(Message { source, kind, id, severity, text: fitted(text.to_string()) });
        }
    }

    /// Reports something about a call that is no error.
    pub fn report(&mut self, kind: GLenum, severity: GLenum, id: u32, text: String) {
        self.emit(Message { source: GL_DEBUG_SOURCE_API, kind, id, severity, text: fitted(text) });
    }

    fn emit(&mut self, message: Message) {
        let selector = Selector::of(&message);
        let rule = self.rules.iter().rfind(|(rule, _)| rule.covers(&selector));
        if !self.output || !rule.map_or(message.severity != GL_DEBUG_SEVERITY_LOW, |&(_, enabled)| enabled) {
            return;
        }
        if self.callback.is_some() {
            // One `glCallLists` can make any number.
            if allocation::check_kept(0).and_then(|()| allocation::reserve_kept(&mut self.undelivered, 1)).is_ok() {
                self.undelivered.push(message);
            }
        } else if self.log.len() < MAX_LOGGED_MESSAGES {
            self.log.push_back(message);
        }
    }

    /// `glGetDebugMessageLog`: how many of the oldest messages, up to `count`, fit in `capacity` bytes.
    pub fn fitting_messages(&self, count: usize, capacity: usize) -> usize {
        let sizes = self.log.iter().take(count).map(|message| message.text.len() + 1);
        sizes.scan(capacity, |room, size| room.checked_sub(size).map(|left| *room = left)).count()
    }

    /// `glDebugMessageControl`.
    pub fn control(&mut self, source: GLenum, kind: GLenum, severity: GLenum, ids: &[u32], enabled: bool) -> GlResult {
        let select = |role, allowed, value| (value != GL_DONT_CARE).then(|| one_of(role, allowed, value)).transpose();
        let all = Selector {
            source: select("debug source", SOURCES, source)?,
            kind: select("debug type", TYPES, kind)?,
            severity: select("debug severity", SEVERITIES, severity)?,
            id: None,
        };
        ensure!(
            ids.is_empty() || all.source.is_some() && all.kind.is_some() && all.severity.is_none(),
            InvalidOperation,
            "a list of ids needs a source, a type, and GL_DONT_CARE as the severity"
        );
        allocation::reserve_kept(&mut self.rules, ids.len() + 1)?;
        let by_id = ids.iter().map(|&id| Selector { id: Some(id), ..all });
        for selector in by_id.chain(ids.is_empty().then_some(all)) {
            self.rules.retain(|(rule, _)| !selector.covers(rule));
            self.rules.push((selector, enabled));
        }
        Ok(())
    }

    /// `glDebugMessageInsert`.
    pub fn insert(&mut self, source: GLenum, kind: GLenum, id: u32, severity: GLenum, text: &[u8]) -> GlResult {
        self.emit(application_message(source, kind, id, severity, text)?);
        Ok(())
    }

    /// `glPushDebugGroup`.
    pub fn push_group(&mut self, source: GLenum, id: u32, text: &[u8]) -> GlResult {
        let message = application_message(source, GL_DEBUG_TYPE_PUSH_GROUP, id, GL_DEBUG_SEVERITY_NOTIFICATION, text)?;
        ensure!(self.group_depth() < MAX_GROUP_DEPTH, StackOverflow, "{MAX_GROUP_DEPTH} debug groups are open");
        allocation::check_kept(size_of_val(&self.rules[..]))?;
        self.groups.push((message.clone(), self.rules.clone()));
        self.emit(message);
        Ok(())
    }

    /// `glPopDebugGroup`.
    pub fn pop_group(&mut self) -> GlResult {
        let (message, rules) = self.groups.pop().ok_or_else(|| error!(StackUnderflow, "no debug group is open"))?;
        self.rules = rules;
        self.emit(Message { kind: GL_DEBUG_TYPE_POP_GROUP, ..message });
        Ok(())
    }
}

impl Context {
    /// `glGetPointerv`.
    pub fn pointer(&self, name: GLenum) -> GlResult<usize> {
        match name {
            GL_DEBUG_CALLBACK_FUNCTION => Ok(self.debug.callback.as_ref().map_or(0, |callback| callback.function)),
            GL_DEBUG_CALLBACK_USER_PARAM => Ok(self.debug.user_parameter),
            _ => self
                .client_array_pointer(name)
                .or(self.render_mode_pointer(name))
                .ok_or_else(|| GlError::bad_enum("name of a pointer", name)),
        }
    }
}

fn fitted(mut text: String) -> Vec<u8> {
    text.truncate(text.floor_char_boundary(MAX_MESSAGE_LENGTH - 1));
    text.into_bytes()
}

fn one_of(role: &str, allowed: &[GLenum], value: GLenum) -> GlResult<GLenum> {
    if allowed.contains(&value) { Ok(value) } else { Err(GlError::bad_enum(role, value)) }
}

fn application_message(source: GLenum, kind: GLenum, id: u32, severity: GLenum, text: &[u8]) -> GlResult<Message> {
    one_of("source for an application's message", APPLICATION_SOURCES, source)?;
    one_of("debug type", TYPES, kind)?;
    one_of("debug severity", SEVERITIES, severity)?;
    let length = text.len();
    ensure!(length < MAX_MESSAGE_LENGTH, InvalidValue, "{length} bytes reach GL_MAX_DEBUG_MESSAGE_LENGTH");
    Ok(Message { source, kind, id, severity, text: text.to_vec() })
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOURCE: GLenum = GL_DEBUG_SOURCE_APPLICATION;
    const KIND: GLenum = GL_DEBUG_TYPE_MARKER;

    fn is_logged(debug: &mut DebugState, id: u32, severity: GLenum) -> bool {
        debug.log.clear();
        debug.insert(SOURCE, KIND, id, severity, b"text").unwrap();
        !debug.log.is_empty()
    }

    #[test]
    fn the_last_control_decides_until_its_group_is_popped() {
        let mut debug = DebugState::new(true);
        assert!(!is_logged(&mut debug, 1, GL_DEBUG_SEVERITY_LOW));
        debug.push_group(SOURCE, 0, b"group").unwrap();
        debug.control(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, &[], false).unwrap();
        debug.control(SOURCE, KIND, GL_DONT_CARE, &[1], true).unwrap();
        assert!(is_logged(&mut debug, 1, GL_DEBUG_SEVERITY_LOW));
        assert!(!is_logged(&mut debug, 2, GL_DEBUG_SEVERITY_HIGH));
        debug.pop_group().unwrap();
        assert!(is_logged(&mut debug, 2, GL_DEBUG_SEVERITY_HIGH));
    }

    #[test]
    fn the_log_gives_whole_messages_and_drops_new_ones_when_full() {
        let mut debug = DebugState::new(true);
        (0..100).for_each(|id| debug.insert(SOURCE, KIND, id, GL_DEBUG_SEVERITY_HIGH, b"text").unwrap());
        assert_eq!(debug.log.back().map(|message| message.id as usize), Some(MAX_LOGGED_MESSAGES - 1));
        assert_eq!([4, 5, 14, 15].map(|capacity| debug.fitting_messages(9, capacity)), [0, 1, 2, 3]);
    }

    #[test]
    fn an_error_names_its_command_and_its_enum() {
        let mut debug = DebugState::new(true);
        debug.report_error("glBindBuffer", &GlError::bad_enum("buffer target", GL_TEXTURE_2D));
        assert_eq!(debug.log[0].text, b"glBindBuffer: GL_TEXTURE_2D is not a valid buffer target");
    }
}
