//! A linked program: its resource table, and all that running it needs once the typed trees are gone.

use super::table::Table;

#[derive(Debug)]
pub struct Program {
    pub table: Table,
}
