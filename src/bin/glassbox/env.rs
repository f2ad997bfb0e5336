//! `glassbox env`.

use crate::Status;
use crate::driver::{self, Route};
use std::io::Write;
use std::os::unix::ffi::OsStrExt;

#[derive(clap::Args)]
pub struct Arguments {
    /// Keep the system's libglvnd, and have it choose Glassbox as its vendor
    #[arg(long)]
    glvnd: bool,
    #[arg(long, value_enum, default_value_t = Format::Shell)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// For `eval "$(glassbox env)"`
    Shell,
    /// Unquoted NAME=VALUE lines, for `$GITHUB_ENV` and `docker --env-file`
    Plain,
}

impl Format {
    fn line(self, name: &str, value: &[u8]) -> Result<Vec<u8>, String> {
        match self {
            Self::Shell => {
                let quoted = value.split(|&byte| byte == b'\'').collect::<Vec<_>>().join(&br"'\''"[..]);
                Ok([b"export ", name.as_bytes(), b"='", &quoted, b"'\n"].concat())
            }
            Self::Plain if value.contains(&b'\n') || value.contains(&b'\r') => {
                Err(format!("{name} would hold a line break, which the plain format cannot"))
            }
            Self::Plain => Ok([name.as_bytes(), b"=", value, b"\n"].concat()),
        }
    }
}

fn print(arguments: Arguments) -> Result<(), String> {
    let route = if arguments.glvnd { Route::Vendor } else { Route::Direct };
    let variables = driver::environment(route, &driver::unpacked(route)?);
    let lines = variables.iter().map(|(name, value)| arguments.format.line(name, value.as_bytes()));
    let text = lines.collect::<Result<Vec<_>, _>>()?.concat();
    std::io::stdout().write_all(&text).map_err(|error| format!("cannot write the variables: {error}"))
}

pub fn run(arguments: Arguments) -> Status {
    print(arguments).inspect_err(|message| eprintln!("glassbox: {message}")).map_or(2, |()| 0)
}
