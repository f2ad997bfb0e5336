//! Gives a package's command, tests and benchmarks the package's own shared library.
//!
//! Stable Cargo tells no target where that is, and its folders are no interface. But it must tell rustc where the rlib
//! is, with `--extern`, and one run of rustc writes the rlib and the shared library side by side. So the file found here
//! is always of the same build as the code that asks for it.

use proc_macro::{Literal, TokenStream};
use std::path::{Path, PathBuf};
use std::{env, fs};

/// `shared_library_path!(CRATE)` is a `&str`. It is empty where nothing is linked, as in `cargo check`.
#[proc_macro]
pub fn shared_library_path(name: TokenStream) -> TokenStream {
    expand(name, |path| path.to_string(), r#""""#)
}

/// `shared_library_bytes!(CRATE)` is a `&[u8]`. It is empty where nothing is linked, as in `cargo check`.
#[proc_macro]
pub fn shared_library_bytes(name: TokenStream) -> TokenStream {
    expand(name, |path| format!("::core::include_bytes!({path})"), "&[]")
}

fn expand(name: TokenStream, found: fn(Literal) -> String, unlinked: &str) -> TokenStream {
    let code = match shared_library(&compiler_arguments(), &name.to_string()) {
        Ok(Some(path)) => found(Literal::string(&path.to_string_lossy())),
        Ok(None) => unlinked.to_owned(),
        Err(message) => format!("::core::compile_error!({})", Literal::string(&message)),
    };
    code.parse().expect("the code is Rust")
}

/// A macro runs inside rustc. Cargo moves a long command line into an `@FILE`, with one argument on each line.
fn compiler_arguments() -> Vec<String> {
    let words = env::args_os().map(|word| word.to_string_lossy().into_owned());
    let read = |word: String| match word.strip_prefix('@').map(fs::read_to_string) {
        Some(Ok(text)) => text.lines().map(str::to_owned).collect(),
        _ => vec![word],
    };
    words.flat_map(read).collect()
}

/// Each value of `--option VALUE` and `--option=VALUE`.
fn values<'a>(arguments: &'a [String], option: &'a str) -> impl Iterator<Item = &'a str> {
    arguments.iter().enumerate().filter_map(move |(index, word)| match word.strip_prefix(option)? {
        "" => arguments.get(index + 1).map(String::as_str),
        rest => rest.strip_prefix('='),
    })
}

fn shared_library(arguments: &[String], name: &str) -> Result<Option<PathBuf>, String> {
    let files = values(arguments, "--extern").filter_map(|value| value.strip_prefix(name)?.strip_prefix('='));
    let rlib = files.map(Path::new).find(|file| file.extension().is_some_and(|extension| extension == "rlib"));
    let is_linking = values(arguments, "--emit").flat_map(|kinds| kinds.split(',')).any(|it| it.starts_with("link"));
    match rlib.map(|rlib| rlib.with_extension("so")) {
        Some(library) if library.is_file() => Ok(Some(library)),
        Some(library) => Err(format!("{} is missing: `{name}` must be built as a cdylib too", library.display())),
        None if is_linking => Err(format!("rustc was given no `--extern {name}=FILE.rlib`")),
        None => Ok(None),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_build_that_links_nothing_goes_without_the_library() {
        let find = |line: &str| super::shared_library(&Vec::from_iter(line.split(' ').map(String::from)), "toy");
        assert_eq!(find("--emit=dep-info,metadata --extern toy=/absent/libtoy.rmeta"), Ok(None));
        assert!(find("--emit dep-info,link --extern toys=/absent/libtoys.rlib").unwrap_err().contains("no `--extern"));
        assert!(find("--emit=link --extern=toy=/absent/libtoy.rlib").unwrap_err().contains("libtoy.so is missing"));
    }
}
