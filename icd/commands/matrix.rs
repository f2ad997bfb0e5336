//! The matrix stacks and user clip planes.

use crate::gl::GlResult;
use crate::gl::state::Matrix;
use crate::icd::pointer::In;

fn matrix(elements: In<impl bytemuck::Pod + Into<f64>>) -> GlResult<Matrix> {
    Ok(Matrix::from_columns(elements.array()?))
}

fn wide<const N: usize>(values: [impl Into<f64>; N]) -> [f64; N] {
    values.map(Into::into)
}

fn rotation(arguments: [impl Into<f64>; 4]) -> Matrix {
    let [degrees, axis @ ..] = wide(arguments);
    Matrix::rotation(degrees, axis)
}

commands! {
    glMatrixMode(gl, mode) => gl.matrix_mode(mode);
    glPushMatrix(gl) => gl.push_matrix();
    glPopMatrix(gl) => gl.pop_matrix();
    glLoadIdentity(gl) => gl.load_matrix(Matrix::IDENTITY);
    glLoadMatrixf | glLoadMatrixd (gl, m) => gl.load_matrix(matrix(m)?);
    glLoadTransposeMatrixf | glLoadTransposeMatrixd (gl, m) => gl.load_matrix(matrix(m)?.transposed());
    glMultMatrixf | glMultMatrixd (gl, m) => gl.multiply_matrix(matrix(m)?);
    glMultTransposeMatrixf | glMultTransposeMatrixd (gl, m) => gl.multiply_matrix(matrix(m)?.transposed());
    glTranslatef | glTranslated (gl, x, y, z) => gl.multiply_matrix(Matrix::translation(wide([x, y, z])));
    glScalef | glScaled (gl, x, y, z) => gl.multiply_matrix(Matrix::scale(wide([x, y, z])));
    glRotatef | glRotated (gl, degrees, x, y, z) => gl.multiply_matrix(rotation([degrees, x, y, z]));
    glOrtho(gl, left, right, bottom, top, near, far) =>
        gl.multiply_matrix(Matrix::orthographic([left, right, bottom, top, near, far])?);
    glFrustum(gl, left, right, bottom, top, near, far) =>
        gl.multiply_matrix(Matrix::frustum([left, right, bottom, top, near, far])?);
    glClipPlane(gl, plane, equation) => gl.set_clip_plane(plane, equation.array()?);
    glGetClipPlane(gl, plane, equation) => equation.write_all(gl.clip_plane(plane)?);
}
