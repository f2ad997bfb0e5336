//! State queries.

answers! {
    glGetBooleanv | glGetIntegerv | glGetInteger64v | glGetFloatv | glGetDoublev (gl, name) =>
        Ok(gl.state_value(name)?.converted());
    glGetBooleani_v | glGetIntegeri_v | glGetInteger64i_v | glGetFloati_v | glGetDoublei_v (gl, name, index) =>
        Ok(gl.indexed_state_value(name, index)?.converted());
}
