//! Generates `docs/coverage.md`.

use super::entry_points::{COMMANDS, Command, LACKING};
use crate::gl::enums::GL_NO_RESET_NOTIFICATION;
use crate::gl::{Api, Context, Profile};

const REWRITE: &str = "UPDATE_FIXTURES=1 cargo test --lib coverage";

/// Names as running text, in lines of at most 120 characters.
fn paragraph<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for name in names {
        match lines.last_mut() {
            Some(line) if line.len() + name.len() + 3 <= 120 => *line += &format!(" `{name}`"),
            _ => lines.push(format!("`{name}`")),
        }
    }
    if lines.is_empty() { "None.".to_owned() } else { lines.join("\n") }
}

fn commands() -> String {
    let mut versions = Vec::from_iter(COMMANDS.iter().filter_map(|command| command.version));
    versions.sort_by_key(|version| (version.starts_with("ES"), *version));
    versions.dedup();
    let mut table = "| Added in | Core | Compatibility only |\n|---|---|---|\n".to_owned();
    let mut missing = String::new();
    for version in versions {
        let added = || COMMANDS.iter().filter(move |command| command.version == Some(version));
        let [core, legacy] = [false, true].map(|legacy| {
            let of_profile = || added().filter(|command| command.legacy == legacy);
            match of_profile().count() {
                0 => String::new(),
                all => format!("{} of {all}", of_profile().filter(|command| command.implemented).count()),
            }
        });
        table += &format!("| {version} | {core} | {legacy} |\n");
        let absent = Vec::from_iter(added().filter(|command| !command.implemented).map(Command::name));
        if !absent.is_empty() {
            missing += &format!("\n### Not implemented, of {version}\n\n{}\n", paragraph(absent));
        }
    }
    table + &missing
}

fn extensions() -> String {
    let [core, compatibility, es] = [(Profile::Core, (4, 6)), (Profile::Compatibility, (4, 6)), (Profile::Es, (3, 2))]
        .map(|(profile, version)| {
            let api = Api { profile, version, flags: 0, reset_notification: GL_NO_RESET_NOTIFICATION };
            Context::new(api, Default::default()).extensions().to_vec()
        });
    let sections = [
        ("OpenGL", paragraph(core.iter().copied())),
        (
            "The compatibility profile also has",
            paragraph(compatibility.iter().copied().filter(|name| !core.contains(name))),
        ),
        ("OpenGL ES", paragraph(es.iter().copied())),
        ("EGL", paragraph(super::egl::extensions())),
        ("GLX", paragraph(super::glx::extensions())),
    ];
    sections.map(|(title, names)| format!("\n### {title}\n\n{names}\n")).concat()
}

#[test]
fn every_command_of_a_listed_extension_is_implemented() {
    // ARB_robustness has these only where there is the imaging subset.
    let imaging = ["ColorTable", "ConvolutionFilter", "Histogram", "Minmax", "SeparableFilter"];
    let imaging = imaging.map(|name| format!("glGetn{name}ARB"));
    for (profile, version, api_name) in [
        (Profile::Compatibility, (4, 6), "gl"),
        (Profile::Es, (3, 2), "gles2"),
        (Profile::Compatibility, Api::ES1_VERSION, "gles1"),
    ] {
        let api = Api { profile, version, flags: 0, reset_notification: GL_NO_RESET_NOTIFICATION };
        let gl = Context::new(api, Default::default());
        let applies = |(extension, command, api): &&(&str, &str, Option<&str>)| {
            let is_imaging = imaging.iter().any(|name| name == command);
            !is_imaging && gl.extensions().contains(extension) && api.is_none_or(|api| api == api_name)
        };
        assert_eq!(LACKING.iter().find(applies), None);
    }
}

#[test]
fn the_page_is_current() {
    let page = format!(
        "# Coverage\n\nGenerated from the code by `{REWRITE}`.\n\n## Commands\n\n\
         Every command is exported. One that is not implemented sets `GL_INVALID_OPERATION` and names itself on stderr.\n\n\
         {}\n## Extensions\n{}",
        commands(),
        extensions()
    );
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/coverage.md");
    if std::env::var_os("UPDATE_FIXTURES").is_some() {
        std::fs::write(path, &page).expect("the page is writable");
    }
    assert!(std::fs::read_to_string(path).is_ok_and(|found| found == page), "{path} is stale: run `{REWRITE}`");
}
