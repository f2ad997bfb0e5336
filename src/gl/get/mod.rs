//! `glGet*v` and `glGet*i_v`: the state tables of GL 4.6 §23.
//!
//! Each table is a function that gives `None` for a name that is not its own. To add a value, add a row to the table
//! of its subject.

mod context;
mod images;
mod legacy;
mod limits;
mod objects;
mod render;
mod values;

pub use values::{Returned, Value, Values};

use super::{Context, GLenum, GlError, GlResult, Profile};

/// Matches a name against rows whose values are of any type that converts to [`Values`].
macro_rules! table {
    ($name:ident { $($pattern:pat $(if $guard:expr)? => $value:expr),* $(,)? }) => {
        match $name {
            $($pattern $(if $guard)? => Some($crate::gl::get::Values::from($value)),)*
            _ => None,
        }
    };
}

pub(super) use table;

impl Context {
    pub fn state_value(&mut self, name: GLenum) -> GlResult<Values> {
        let mut value = (self.object_value(name))
            .or_else(|| self.render_value(name))
            .or_else(|| limits::limit(name))
            .or_else(|| self.context_value(name))
            .or_else(|| self.enabled(name).map(Values::from))
            .or_else(|| self.hint(name).map(Values::from));
        if value.is_none() {
            value = self.image_value(name)?;
        }
        if value.is_none() && !self.api.is_es() {
            value = self.desktop_render_value(name).or_else(|| limits::desktop_limit(name));
        }
        if value.is_none() && self.api.profile == Profile::Compatibility {
            value = self.legacy_value(name)?.or_else(|| limits::legacy_limit(name));
        }
        let value = value.filter(|_| self.has_state(name)).map(|values| self.clamped_answer(name, values));
        value.ok_or_else(|| GlError::bad_enum("name of state in this context", name))
    }

    /// The tables are those of the newest desktop version, so only other contexts need a look-up.
    fn has_state(&self, name: GLenum) -> bool {
        self.api.version >= (4, 6) || self.has_enum(name)
    }

    pub fn indexed_state_value(&mut self, name: GLenum, index: u32) -> GlResult<Values> {
        let limit = |_: &Self, name, index| limits::indexed_limit(name, index);
        let tables = [Self::indexed_object_value, Self::indexed_image_value, Self::indexed_render_value, limit];
        let value =
            tables.iter().filter(|_| self.has_state(name)).find_map(|table| table(self, name, index).transpose());
        value.unwrap_or_else(|| Err(GlError::bad_enum("name of indexed state", name)))
    }
}

/// The element of indexed state that a query asks for, or `GL_INVALID_VALUE`.
fn element<T>(elements: &[T], index: u32) -> GlResult<&T> {
    check_index(index, elements.len() as u32)?;
    Ok(&elements[index as usize])
}

fn check_index(index: u32, count: u32) -> GlResult {
    super::ensure!(index < count, InvalidValue, "there is no index {index}: the last is {}", count - 1);
    Ok(())
}
