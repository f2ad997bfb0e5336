//! State queries.

use crate::gl::GlResult;
use crate::gl::get::{Returned, Values};
use crate::icd::pointer::Out;

pub fn answer(values: Values, out: Out<impl Returned>) -> GlResult {
    values.write(out.slice(values.0.len())?);
    Ok(())
}

commands! {
    glGetBooleanv | glGetIntegerv | glGetInteger64v | glGetFloatv | glGetDoublev (gl, name, out) =>
        answer(gl.state_value(name)?, out);
    glGetBooleani_v | glGetIntegeri_v | glGetInteger64i_v | glGetFloati_v | glGetDoublei_v (gl, name, index, out) =>
        answer(gl.indexed_state_value(name, index)?, out);
}
