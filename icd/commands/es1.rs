//! The commands that only OpenGL ES 1.1 has: those of the compatibility profile, in 16.16 fixed point or in floats.

use super::attribute::plain;
use super::state::set;
use crate::gl::GlResult;
use crate::gl::enums::*;
use crate::gl::get::Values;
use crate::gl::state::Matrix;
use crate::gl::texture::{self, ValueKind, Which};
use crate::gl::vertex_array::Slot;
use crate::icd::pointer::{Elements, In};

const ONE: f64 = 65536.0;

/// The parameters whose values are enums, which are not scaled (ES 1.1 §2.1.1).
#[rustfmt::skip]
const NAMING_PARAMETERS: [GLenum; 16] = [
    GL_FOG_MODE, GL_TEXTURE_ENV_MODE, GL_COMBINE_RGB, GL_COMBINE_ALPHA, GL_SRC0_RGB, GL_SRC1_RGB, GL_SRC2_RGB,
    GL_SRC0_ALPHA, GL_SRC1_ALPHA, GL_SRC2_ALPHA, GL_OPERAND0_RGB, GL_OPERAND1_RGB, GL_OPERAND2_RGB, GL_OPERAND0_ALPHA,
    GL_OPERAND1_ALPHA, GL_OPERAND2_ALPHA,
];

fn wide(fixed: i32) -> f64 {
    f64::from(fixed) / ONE
}

fn real(fixed: i32) -> f32 {
    wide(fixed) as f32
}

fn fixed(value: f64) -> i32 {
    (value * ONE).round() as i32
}

fn parameter(name: GLenum, value: i32) -> f32 {
    if NAMING_PARAMETERS.contains(&name) { value as f32 } else { real(value) }
}

fn parameters(name: GLenum, values: In<i32>) -> GlResult<Elements<f32>> {
    Ok(values.values()?.map(|value| parameter(name, value)).collect())
}

fn answer(name: GLenum, values: Values) -> impl ExactSizeIterator<Item = i32> {
    let is_name = NAMING_PARAMETERS.contains(&name);
    values.converted().map(move |value: f64| if is_name { value as i32 } else { fixed(value) })
}

commands! {
    glColor4x(gl, r, g, b, a) => plain(gl, Slot::COLOR, [r, g, b, a].map(real));
    glNormal3x(gl, x, y, z) => plain(gl, Slot::NORMAL, [x, y, z].map(real));
    glMultiTexCoord4x(gl, unit, s, t, r, q) => plain(gl, Slot::texture(unit)?, [s, t, r, q].map(real));
    glPointSizePointerOES(gl, kind, stride, at) => gl.client_pointer(GL_POINT_SIZE_ARRAY_OES, 1, kind, stride, at);

    glLoadMatrixx(gl, m) => gl.load_matrix(Matrix::from_columns(m.array()?.map(wide)));
    glMultMatrixx(gl, m) => gl.multiply_matrix(Matrix::from_columns(m.array()?.map(wide)));
    glTranslatex(gl, x, y, z) => gl.multiply_matrix(Matrix::translation([x, y, z].map(wide)));
    glScalex(gl, x, y, z) => gl.multiply_matrix(Matrix::scale([x, y, z].map(wide)));
    glRotatex(gl, degrees, x, y, z) => gl.multiply_matrix(Matrix::rotation(wide(degrees), [x, y, z].map(wide)));
    glOrthof(gl, l, r, b, t, n, f) => gl.multiply_matrix(Matrix::orthographic([l, r, b, t, n, f].map(f64::from))?);
    glOrthox(gl, l, r, b, t, n, f) => gl.multiply_matrix(Matrix::orthographic([l, r, b, t, n, f].map(wide))?);
    glFrustumf(gl, l, r, b, t, n, f) => gl.multiply_matrix(Matrix::frustum([l, r, b, t, n, f].map(f64::from))?);
    glFrustumx(gl, l, r, b, t, n, f) => gl.multiply_matrix(Matrix::frustum([l, r, b, t, n, f].map(wide))?);
    glClipPlanef(gl, plane, equation) => gl.set_clip_plane(plane, equation.array()?.map(f64::from));
    glClipPlanex(gl, plane, equation) => gl.set_clip_plane(plane, equation.array()?.map(wide));
    glGetClipPlanef(gl, plane, out) => out.write_all(&gl.clip_plane(plane)?.map(|value| value as f32));
    glGetClipPlanex(gl, plane, out) => out.write_all(&gl.clip_plane(plane)?.map(fixed));

    glLightx(gl, light, name, value) => gl.set_light(light, name, &[real(value)]);
    glLightxv(gl, light, name, values) => gl.set_light(light, name, &parameters(name, values)?);
    glLightModelx(gl, name, value) => gl.set_light_model(name, &[real(value)]);
    glLightModelxv(gl, name, values) => gl.set_light_model(name, &parameters(name, values)?);
    glMaterialx(gl, faces, name, value) => gl.set_material(faces, name, &[real(value)]);
    glMaterialxv(gl, faces, name, values) => gl.set_material(faces, name, &parameters(name, values)?);
    glFogx(gl, name, value) => gl.set_fog(name, &[parameter(name, value)]);
    glFogxv(gl, name, values) => gl.set_fog(name, &parameters(name, values)?);
    glTexEnvx(gl, target, name, value) => gl.set_texture_environment(target, name, &[parameter(name, value)]);
    glTexEnvxv(gl, target, name, values) => gl.set_texture_environment(target, name, &parameters(name, values)?);
    // Every parameter of a texture is an enum or a boolean.
    glTexParameterx(gl, target, name, value) =>
        gl.set_texture_parameter(Which::Bound(target), name, texture::Values(ValueKind::Int, &[value.cast_unsigned()]));
    glTexParameterxv(gl, target, name, values) =>
        gl.set_texture_parameter(Which::Bound(target), name, texture::Values(ValueKind::Int, &values.cast().slice()?));

    glPointSizex(gl, size) => gl.point_size(real(size));
    glPointParameterx(gl, name, value) => gl.point_parameter(name, &[real(value)]);
    glPointParameterxv(gl, name, values) => gl.point_parameter(name, &parameters(name, values)?);
    glLineWidthx(gl, width) => gl.line_width(real(width));
    glPolygonOffsetx(gl, factor, units) => gl.polygon_offset(real(factor), real(units), 0.0);
    glSampleCoveragex(gl, coverage, invert) => gl.sample_coverage(real(coverage), invert != 0);
    glAlphaFuncx(gl, comparison, reference) => gl.alpha_func(comparison, real(reference));
    glDepthRangex(gl, near, far) => gl.set_depth_range(crate::gl::state::Which::All, [near, far].map(wide));
    glClearColorx(gl, r, g, b, a) => set(&mut gl.state.clear.color, [r, g, b, a].map(real));
    glClearDepthx(gl, depth) => gl.set_clear_depth(wide(depth));
}

answers! {
    glGetFixedv(gl, name) => Ok(answer(name, gl.state_value(name)?));
    glGetLightxv(gl, light, name) => Ok(answer(name, gl.light_value(light, name)?));
    glGetMaterialxv(gl, face, name) => Ok(answer(name, gl.material_value(face, name)?));
    glGetTexEnvxv(gl, target, name) => Ok(answer(name, gl.texture_environment_value(target, name)?));
    glGetTexParameterxv(gl, target, name) =>
        Ok(gl.texture_parameter(Which::Bound(target), name, ValueKind::Int)?.into_iter().map(u32::cast_signed));
}
