//! Errors and strings.

use crate::gl::enums::GL_NO_ERROR;
use crate::icd::strings::lasting;

commands! {
    glGetError(gl) => Ok(gl.take_error());
    glGetString(gl, name) => Ok(lasting(&gl.string(name)?));
    glGetStringi(gl, name, index) => Ok(lasting(&gl.indexed_string(name, index)?));
    glFlush | glFinish (gl) => {
        gl.flush();
        Ok(())
    };
    // There is no device to reset.
    glGetGraphicsResetStatus | glGetGraphicsResetStatusARB (_) => Ok(GL_NO_ERROR);
}
