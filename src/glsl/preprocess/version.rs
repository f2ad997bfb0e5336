//! `#version` and `#extension`.

use super::{Preprocessor, Stop};
use crate::glsl::diagnostic::{Diagnostic, nearest};
use crate::glsl::extension::{Extension, ExtensionSet};
use crate::glsl::source::Span;
use crate::glsl::token::Kind;
use crate::glsl::{Dialect, Profile, Version};

/// The version of a shader with no `#version`.
pub fn implied(dialect: Dialect) -> Version {
    match dialect.profile {
        Profile::Es => Version { number: 100, profile: Profile::Es },
        _ => Version { number: 110, profile: Profile::Compatibility },
    }
}

/// Rectangle textures are older than `#extension`, so they need none (ARB_texture_rectangle).
pub fn enabled_at_start(version: Version) -> ExtensionSet {
    ExtensionSet::of(if version.is_es() { &[] } else { &[Extension::ARB_texture_rectangle] })
}

fn choose(number: u16, profile: Option<&str>, dialect: Dialect) -> Result<Version, Box<Diagnostic>> {
    let refuse = |message: &str| Err(Diagnostic::error(message).into());
    let profile = match (number, profile) {
        (100, None) | (300.., Some("es")) => Profile::Es,
        (300 | 310 | 320, None) => {
            return Err(Diagnostic::error(format!("version {number} is GLSL ES"))
                .help(format!("write `#version {number} es`"))
                .into());
        }
        (..140, None) => Profile::Compatibility,
        // 1.40 has the removed features if its context has (GLSL 1.40 §1.2.1).
        (140, None) => dialect.profile,
        (_, None) | (150.., Some("core")) => Profile::Core,
        (150.., Some("compatibility")) if dialect.profile == Profile::Core => {
            return refuse("a core context cannot compile a `compatibility` shader");
        }
        (150.., Some("compatibility")) => Profile::Compatibility,
        (_, Some("core" | "compatibility" | "es")) => {
            return refuse(&format!("version {number} takes no such profile"));
        }
        (_, Some(_)) => return refuse("the profile must be `core`, `compatibility` or `es`"),
    };
    let desktop =
        Version::DESKTOP.into_iter().filter(|&known| dialect.profile != Profile::Es && known <= dialect.newest_desktop);
    let es = Version::ES.into_iter().filter(|&known| known <= dialect.newest_es);
    if if profile == Profile::Es {
        es.clone().any(|known| known == number)
    } else {
        desktop.clone().any(|known| known == number)
    } {
        return Ok(Version { number, profile });
    }
    let es = es.map(|known| format!("{known}{}", if known > 100 { " es" } else { "" }));
    let offered: Vec<String> = desktop.map(|known| known.to_string()).chain(es).collect();
    Err(Diagnostic::error(format!("this context has no GLSL version {number}"))
        .help(format!("it has {}", offered.join(", ")))
        .into())
}

impl Preprocessor<'_> {
    pub(super) fn version_directive(&mut self, span: Span, was_started: bool) -> Result<(), Stop> {
        let line = self.line();
        if was_started {
            return Err(self.stop(span, "`#version` must come before everything but comments and blank lines"));
        }
        let number = line[0].text(&self.symbols);
        let Some(number) = number.parse().ok().filter(|_| !number.starts_with('0')) else {
            self.expected("a version number such as 330", line[0]);
            return Err(Stop);
        };
        let profile = (line[1].kind == Kind::Name).then(|| line[1].text(&self.symbols));
        let end = line[1 + usize::from(profile.is_some())];
        self.version = choose(number, profile, self.options.dialect).map_err(|error| {
            self.report(line[0].span, *error);
            Stop
        })?;
        self.extensions = enabled_at_start(self.version);
        self.expect_line_end(end);
        Ok(())
    }

    /// Whether an extension that the shader asks about is offered.
    pub(super) fn sees(&self, extension: Extension) -> bool {
        let is_offered = extension.is_offered(self.version, self.options.dialect);
        self.sees_later_extensions.update(|before| before || is_offered && !extension.is_original());
        is_offered
    }

    pub(super) fn extension_directive(&mut self, span: Span) {
        let line = self.line();
        let shape = [(Kind::Name, "an extension's name"), (Kind::Colon, "`:`"), (Kind::Name, "a behavior")];
        if let Some((&token, (_, what))) = line.iter().zip(shape).find(|(token, (kind, _))| token.kind != *kind) {
            return self.expected(what, token);
        }
        self.expect_line_end(line[3]);
        if self.has_code {
            self.error(span, "`#extension` must come before any declaration");
        }
        let (name, behavior) = (line[0].text(&self.symbols), line[2].text(&self.symbols));
        if !["require", "enable", "warn", "disable"].contains(&behavior) {
            return self.expected("`require`, `enable`, `warn` or `disable`", line[2]);
        }
        let (version, dialect, enabled) = (self.version, self.options.dialect, behavior != "disable");
        let mut available = Extension::all().filter(|extension| extension.is_offered(version, dialect));
        if name == "all" {
            if matches!(behavior, "require" | "enable") {
                return self.error(line[2].span, "`all` can only be set to `warn` or `disable`");
            }
            self.sees_later_extensions.update(|before| before || enabled && !dialect.hides_later_extensions);
            available.for_each(|extension| self.extensions.set(extension, enabled));
        } else if let Some(extension) = Extension::named(name).filter(|&extension| self.sees(extension)) {
            self.extensions.set(extension, enabled);
            extension.parts().iter().for_each(|&part| self.extensions.set(part, enabled));
        } else {
            let message = format!("the extension `{name:.64}` is not supported in {version}");
            let mut diagnostic =
                if behavior == "require" { Diagnostic::error(message) } else { Diagnostic::warning(message) };
            if let Some(meant) = nearest(name, available.by_ref().map(Extension::name)) {
                diagnostic = diagnostic.help(format!("did you mean `{meant}`?"));
            }
            self.report(line[0].span, diagnostic);
        }
    }
}
