//! Errors and strings.

use crate::gl::Profile;
use crate::gl::enums::GL_NO_ERROR;
use crate::gl::enums::GL_PROGRAM_ERROR_STRING_ARB;
use crate::icd::strings::lasting;

commands! {
    glGetError(gl) => Ok(gl.take_error());
    glGetString(gl, name) => Ok(match (name, gl.api.profile) {
        (GL_PROGRAM_ERROR_STRING_ARB, Profile::Compatibility) => gl.assembly.error_string().as_ptr().expose_provenance(),
        _ => lasting(&gl.string(name)?),
    });
    glGetStringi(gl, name, index) => Ok(lasting(&gl.indexed_string(name, index)?));
    glFlush | glFinish (gl) => {
        gl.flush();
        Ok(())
    };
    // There is no device to reset.
    glGetGraphicsResetStatus | glGetGraphicsResetStatusARB (_) => Ok(GL_NO_ERROR);
}
