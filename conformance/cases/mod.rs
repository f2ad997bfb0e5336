//! The cases, one group to a file.
//!
//! A case is a function that panics if the driver is wrong. To add one, write it in its group's file and name it in
//! that file's `cases![...]`, under what it needs: a `Core` context, a `Compatibility` context or `NoContext`. It gets
//! a new thread and a new context, and fails if it leaves a GL error unread. To add a group, add a file and name it
//! twice below.

mod state;

use crate::harness::Group;

/// What every group imports.
mod prelude {
    pub use crate::client::gl::*;
    pub use crate::client::*;
    pub use crate::harness::*;
}

macro_rules! groups {
    ($($group:ident),* $(,)?) => {
        vec![$((stringify!($group), $group::cases())),*]
    };
}

pub fn all() -> Vec<Group> {
    groups![state,]
}
