//! `#include`, of files or of named strings (ARB_shading_language_include).

use smol_str::SmolStr;

use super::lexer::Lexer;
use super::{Preprocessor, Stop, source_limit};
use crate::glsl::diagnostic::Diagnostic;
use crate::glsl::extension::Extension;
use crate::glsl::limits;
use crate::glsl::source::Span;

const EXTENSION: Extension = Extension::ARB_shading_language_include;

impl Preprocessor<'_> {
    pub(super) fn include(&mut self, span: Span) -> Result<(), Stop> {
        let (file, text) = self.find_included(span)?;
        if self.included_once.contains(&file) {
            return Ok(());
        } else if self.includers.len() >= limits::NESTING {
            return Err(self.stop(span, format!("includes are nested deeper than the limit of {}", limits::NESTING)));
        } else if self.source.text.len() + text.len() > limits::SOURCE_BYTES {
            return Err(self.stop(span, source_limit()));
        }
        // Opening a file costs about as much as this many tokens, so includes that double at each level stop too.
        self.spend(1024, span)?;
        let lexer = Lexer::new(self.source.append(Some(file.clone()), &text));
        let outer = (
            std::mem::replace(&mut self.lexer, lexer),
            std::mem::replace(&mut self.file, file),
            self.conditionals.len(),
        );
        self.includers.push(outer);
        Ok(())
    }

    /// Reads the directive's operand, and gives the name and the text of what it stands for.
    fn find_included(&mut self, span: Span) -> Result<(SmolStr, Vec<u8>), Stop> {
        let operand = self.rest_of_line();
        let between = |open: char, close: char| Some(operand.strip_prefix(open)?.split_once(close)?.0);
        let (quoted, bracketed) = (between('"', '"'), between('<', '>'));
        let named_strings = self.options.named_strings.filter(|_| self.extensions.contains(EXTENSION));
        let found = match (self.options.includer, named_strings, quoted.or(bracketed)) {
            (None, None, _) => return Err(self.refuse_include(span)),
            (.., None) => Err("expected a file's name in \"quotes\" or <brackets>".to_owned()),
            (Some(includer), _, Some(name)) => includer(name, &self.file),
            (None, Some(find), Some(path)) => {
                find(path, (quoted.is_some() && !self.includers.is_empty()).then_some(&self.file))
            }
        };
        found.map_err(|reason| self.stop(span, reason))
    }

    fn refuse_include(&mut self, span: Span) -> Stop {
        let help = if self.version.is_es() {
            "the application must join the files itself before it calls glShaderSource".to_owned()
        } else {
            format!("it needs `#extension {} : enable`, and strings from glNamedStringARB", EXTENSION.name())
        };
        self.report(span, Diagnostic::error("GLSL has no `#include`").help(help));
        Stop
    }

    /// The path of a `#line`, if `token` is its first quote, and the offset after its last.
    pub(super) fn quoted_path(&self, token: Span) -> Option<(SmolStr, u32)> {
        let rest = self.source.text.get(token.start as usize..)?.strip_prefix(b"\"")?;
        let len = memchr::memchr2(b'"', b'\n', rest).filter(|&at| at > 0 && rest[at] == b'"')?;
        let path = str::from_utf8(&rest[..len]).ok().filter(|path| !path.contains(char::is_control))?;
        self.extensions.contains(EXTENSION).then(|| (path.into(), token.start + len as u32 + 2))
    }
}
