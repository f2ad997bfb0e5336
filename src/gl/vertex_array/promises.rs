//! The application's promises that parts of its arrays will not change: EXT_compiled_vertex_array's lock, and the
//! counts of EXT_vertex_array. They allow a driver to keep copies. This one keeps none, so they are only state.

use crate::gl::enums::*;
use crate::gl::get::{Values, table};
use crate::gl::{Context, GlResult, ensure};

/// Each array, and the query of its count.
const COUNTS: [(GLenum, GLenum); 6] = [
    (GL_VERTEX_ARRAY, GL_VERTEX_ARRAY_COUNT_EXT),
    (GL_NORMAL_ARRAY, GL_NORMAL_ARRAY_COUNT_EXT),
    (GL_COLOR_ARRAY, GL_COLOR_ARRAY_COUNT_EXT),
    (GL_INDEX_ARRAY, GL_INDEX_ARRAY_COUNT_EXT),
    (GL_TEXTURE_COORD_ARRAY, GL_TEXTURE_COORD_ARRAY_COUNT_EXT),
    (GL_EDGE_FLAG_ARRAY, GL_EDGE_FLAG_ARRAY_COUNT_EXT),
];

impl Context {
    pub fn lock_arrays(&mut self, first: i32, count: i32) -> GlResult {
        ensure!(first >= 0 && count > 0, InvalidValue, "{count} elements from {first} on cannot be locked");
        let locked = &mut self.vertex_arrays.bound_mut().locked;
        ensure!(locked.is_none(), InvalidOperation, "the arrays are already locked");
        *locked = Some([first, count]);
        Ok(())
    }

    pub fn unlock_arrays(&mut self) -> GlResult {
        ensure!(self.vertex_arrays.bound_mut().locked.take().is_some(), InvalidOperation, "the arrays are not locked");
        Ok(())
    }

    /// `glVertexPointerEXT` and its kin.
    pub fn counted_pointer(
        &mut self,
        (array, size, type_name): (GLenum, i32, GLenum),
        [stride, count]: [i32; 2],
        pointer: usize,
    ) -> GlResult {
        ensure!(count >= 0, InvalidValue, "the count {count} is negative");
        self.client_pointer(array, size, type_name, stride, pointer)?;
        let (_, slot) = self.client_array_of(array)?;
        self.vertex_arrays.bound_mut().attributes[slot.index()].given_count = count;
        Ok(())
    }

    pub(in crate::gl) fn array_promise_value(&self, name: GLenum) -> Option<Values> {
        let arrays = self.vertex_arrays.bound();
        let count = || {
            let (_, slot) = self.client_array_of(COUNTS.iter().find(|row| row.1 == name)?.0).ok()?;
            Some(arrays.attributes[slot.index()].given_count.into())
        };
        table!(name {
            GL_ARRAY_ELEMENT_LOCK_FIRST_EXT => arrays.locked.unwrap_or_default()[0],
            GL_ARRAY_ELEMENT_LOCK_COUNT_EXT => arrays.locked.unwrap_or_default()[1],
        })
        .or_else(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gl::ErrorCode;
    use crate::gl::testing::{compatibility_context, refusal};

    #[test]
    fn promises_are_checked_and_read_back() {
        let mut gl = compatibility_context();
        assert_eq!(refusal(gl.unlock_arrays()), Some(ErrorCode::InvalidOperation));
        assert_eq!(refusal(gl.lock_arrays(0, 0)), Some(ErrorCode::InvalidValue));
        gl.lock_arrays(2, 5).unwrap();
        assert_eq!(refusal(gl.lock_arrays(2, 5)), Some(ErrorCode::InvalidOperation));
        gl.counted_pointer((GL_COLOR_ARRAY, 3, GL_FLOAT), [0, 7], 0).unwrap();
        let names = [GL_ARRAY_ELEMENT_LOCK_FIRST_EXT, GL_ARRAY_ELEMENT_LOCK_COUNT_EXT, GL_COLOR_ARRAY_COUNT_EXT];
        assert_eq!(names.map(|name| gl.state_value(name).unwrap().0[0].real()), [2.0, 5.0, 7.0]);
    }
}
