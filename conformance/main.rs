//! Named cases, run on the built library through its C interface.
//!
//! ```text
//! cargo test --test conformance -- [FILTER...] [--skip FILTER] [--exact] [--list] [--junit FILE]
//! ```
//!
//! A case is named `group.case`, and a filter is any part of a name. `cases/mod.rs` describes how to add one.

#[macro_use]
mod harness;
mod cases;
pub mod client;

fn main() -> std::process::ExitCode {
    harness::run(cases::all())
}
