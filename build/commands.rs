//! Joins gl.xml and the table into one description of each command, and fails the build where they do not fit.

use super::registry::{Prototype, Registry};
use super::table::{self, Extent, Listing, Row, Use};
use std::collections::BTreeMap;

pub struct Command<'a> {
    pub name: &'a str,
    pub prototype: &'a Prototype,
    pub row: Row,
    /// For each parameter that is a pointer, if the command is implemented.
    pub extents: Vec<Option<Extent<'a>>>,
}

pub type Commands<'a> = BTreeMap<&'a str, Command<'a>>;

impl Command<'_> {
    /// Where a parameter stands among the others.
    pub fn place(&self, parameter: &str) -> usize {
        let place = self.prototype.parameters.iter().position(|other| other.name == parameter);
        place.unwrap_or_else(|| panic!("the row of {} needs a parameter named {parameter}", self.name))
    }
}

pub fn join(registry: &Registry) -> Commands<'_> {
    let mut commands = Commands::new();
    for row in table::rows() {
        for name in row.names.split_whitespace() {
            let prototype = registry.commands.get(name);
            let prototype = prototype.unwrap_or_else(|| panic!("the table names {name}, which gl.xml does not have"));
            let command = Command { name, prototype, extents: extents(name, prototype, &row), row: row.clone() };
            check(&command);
            assert!(commands.insert(name, command).is_none(), "{name} has two rows in build/table/");
        }
    }
    for name in &registry.standard_commands {
        assert!(commands.contains_key(name.as_str()), "{name} has no row in build/table/");
    }
    commands
}

/// A length in gl.xml that is a number, a parameter, or a parameter times a number.
fn plain_length(length: &str) -> Option<Extent<'_>> {
    let (parameter, factor) = length.split_once('*').unwrap_or((length, "1"));
    let is_name = parameter.chars().all(|letter| letter.is_ascii_alphabetic());
    if is_name { Some(Extent::Times(parameter, factor.parse().ok()?)) } else { length.parse().ok().map(Extent::Count) }
}

fn extents<'a>(name: &str, prototype: &'a Prototype, row: &Row) -> Vec<Option<Extent<'a>>> {
    let mut extents = Vec::new();
    for parameter in &prototype.parameters {
        let stated = row.pointers.iter().find(|pointer| pointer.0 == parameter.name);
        let known = parameter.length.as_deref().and_then(plain_length);
        let extent = match (stated.map(|&(_, usage, extent)| (usage, extent)), known) {
            _ if !parameter.is_pointer() || !row.implemented => None,
            (None, None) => panic!("the row of {name} must say how much `{}` points to", parameter.name),
            (None, Some(extent)) | (Some((Use::Corrects, extent)), _) => Some(extent),
            (Some((usage, extent)), known) => {
                // A list of strings is as long as gl.xml says.
                let length = if let Extent::Texts(count, _) | Extent::Kept(count) = extent {
                    table::each(count)
                } else {
                    extent
                };
                let agrees = known.is_none_or(|known| known == length) && parameter.is_const() == (usage == Use::Reads);
                assert!(agrees, "the row of {name} disagrees with gl.xml about `{}`", parameter.name);
                Some(extent)
            }
        };
        extents.push(extent);
    }
    extents
}

fn check(command: &Command) {
    let Command { name, prototype, row, extents } = command;
    for &(parameter, ..) in &row.pointers {
        assert!(prototype.parameters[command.place(parameter)].is_pointer(), "`{parameter}` of {name} is no pointer");
    }
    let gives_results =
        prototype.result != "void" || prototype.parameters.iter().any(|it| it.is_pointer() && !it.is_const());
    assert!(!gives_results || row.listing == Listing::Immediate, "{name} gives results, so it must be immediate");
    let is_replayed = matches!(row.listing, Listing::Listed | Listing::ListedUnlessProxy);
    assert!(!(row.draws && is_replayed), "{name} reads arrays, which may be gone when a list is called");
    let measured = extents.iter().flatten().filter(|extent| extent.is_measured()).count();
    assert!(measured <= usize::from(!row.is_query), "{name} has too many pointers that must be measured");
}

impl Extent<'_> {
    /// Whether it takes more than a product to know it. See `icd::extent::Measure`.
    pub fn is_measured(self) -> bool {
        use Extent::*;
        !matches!(self, Count(_) | Times(..) | Text | CountedText(_) | Texts(..) | Kept(_) | Address | Answer)
    }
}
