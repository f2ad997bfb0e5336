//! Errors, strings and the `glBegin` bracket.

commands! {
    glGetError(gl) => Ok(gl.take_error());
}
