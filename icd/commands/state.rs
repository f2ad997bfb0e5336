//! Enables and fixed-function state.

use crate::gl::enums::*;
use crate::gl::state::Named;
use crate::gl::state::Which::{All, One};
use crate::gl::{Context, GlResult};
use crate::icd::pointer::In;

/// The whole of a command that any value suits.
pub fn set<T>(state: &mut T, value: T) -> GlResult {
    *state = value;
    Ok(())
}

fn set_named<T: Named>(state: &mut T, name: GLenum) -> GlResult {
    set(state, T::named(name)?)
}

fn point_parameters(gl: &mut Context, name: GLenum, values: In<impl bytemuck::Pod + Into<f64>>) -> GlResult {
    gl.point_parameter(name, &Vec::from_iter(values.values()?.map(|value| Into::<f64>::into(value) as f32)))
}

fn tessellation_levels(gl: &mut Context, name: GLenum, values: In<f32>) -> GlResult {
    let levels = gl.default_tessellation_levels(name)?;
    levels.copy_from_slice(&values.slice()?);
    Ok(())
}

commands! {
    glEnable(gl, capability) => gl.set_enabled(capability, true);
    glDisable(gl, capability) => gl.set_enabled(capability, false);
    glIsEnabled(gl, capability) => Ok(gl.is_enabled(capability)?.into());
    glEnablei(gl, capability, index) => gl.set_enabled_at(capability, One(index), true);
    glDisablei(gl, capability, index) => gl.set_enabled_at(capability, One(index), false);
    glIsEnabledi(gl, capability, index) => Ok(gl.is_enabled_at(capability, index)?.into());
    glHint(gl, target, mode) => gl.set_hint(target, mode);

    glPrimitiveRestartIndex(gl, index) => set(&mut gl.state.render.assembly.restart_index, index);
    glProvokingVertex(gl, mode) => set_named(&mut gl.state.render.assembly.provoking_vertex, mode);
    glPatchParameteri(gl, name, value) => gl.patch_vertices(name, value);
    glPatchParameterfv(gl, name, values) => tessellation_levels(gl, name, values);
    glPrimitiveBoundingBox(gl, x0, y0, z0, w0, x1, y1, z1, w1) =>
        set(&mut gl.state.bounding_box, [x0, y0, z0, w0, x1, y1, z1, w1]);

    glClipControl(gl, origin, depth) => gl.clip_control(origin, depth);
    glViewport(gl, x, y, width, height) => gl.set_all_viewports([x, y, width, height]).map(|()| gl.notice_viewport(width, height));
    glViewportIndexedf(gl, index, x, y, width, height) => gl.set_viewports(index, &[[x, y, width, height]]);
    glViewportIndexedfv(gl, index, values) => gl.set_viewports(index, &[values.array()?]);
    glViewportArrayv(gl, first, _, values) => gl.set_viewports(first, &values.cast().slice()?);
    glDepthRange(gl, near, far) => gl.set_depth_range(All, [near, far]);
    glDepthRangef(gl, near, far) => gl.set_depth_range(All, [near.into(), far.into()]);
    glDepthRangeIndexed(gl, index, near, far) => gl.set_depth_range(One(index), [near, far]);
    glDepthRangeArrayv(gl, first, _, values) => gl.set_depth_ranges::<f64>(first, &values.cast().slice()?);
    glDepthRangeIndexedfOES(gl, index, near, far) => gl.set_depth_range(One(index), [near.into(), far.into()]);
    glDepthRangeArrayfvOES(gl, first, _, values) => gl.set_depth_ranges::<f32>(first, &values.cast().slice()?);
    glScissor(gl, x, y, width, height) => gl.set_all_scissors([x, y, width, height]);
    glScissorIndexed(gl, index, x, y, width, height) => gl.set_scissors(index, &[[x, y, width, height]]);
    glScissorIndexedv(gl, index, values) => gl.set_scissors(index, &[values.array()?]);
    glScissorArrayv(gl, first, _, values) => gl.set_scissors(first, &values.cast().slice()?);

    glPointSize(gl, size) => gl.point_size(size);
    glPointParameterf(gl, name, value) => gl.point_parameter(name, &[value]);
    glPointParameteri(gl, name, value) => gl.point_parameter(name, &[value as f32]);
    glPointParameterfv | glPointParameteriv (gl, name, values) => point_parameters(gl, name, values);
    glLineWidth(gl, width) => gl.line_width(width);
    glLineStipple(gl, repeat, pattern) => gl.line_stipple(repeat, pattern);
    glCullFace(gl, faces) => set_named(&mut gl.state.render.raster.polygon.culled_faces, faces);
    glFrontFace(gl, winding) => set_named(&mut gl.state.render.raster.polygon.front, winding);
    glPolygonMode(gl, faces, mode) => gl.polygon_mode(faces, mode);
    glPolygonOffset(gl, factor, units) => gl.polygon_offset(factor, units, 0.0);
    glPolygonOffsetClamp(gl, factor, units, clamp) => gl.polygon_offset(factor, units, clamp);
    glShadeModel(gl, model) => set_named(&mut gl.state.legacy.shade_model, model);
    glSampleCoverage(gl, coverage, invert) => gl.sample_coverage(coverage, invert != 0);
    glSampleMaski(gl, word, mask) => gl.sample_mask(word, mask);
    glMinSampleShading(gl, fraction) => gl.min_sample_shading(fraction);

    glAlphaFunc(gl, comparison, reference) => gl.alpha_func(comparison, reference);
    glStencilFunc(gl, comparison, reference, mask) => gl.stencil_func(GL_FRONT_AND_BACK, comparison, reference, mask);
    glStencilFuncSeparate(gl, faces, comparison, reference, mask) => gl.stencil_func(faces, comparison, reference, mask);
    glStencilOp(gl, fail, depth_fail, pass) => gl.stencil_op(GL_FRONT_AND_BACK, [fail, depth_fail, pass]);
    glStencilOpSeparate(gl, faces, fail, depth_fail, pass) => gl.stencil_op(faces, [fail, depth_fail, pass]);
    glStencilMask(gl, mask) => gl.stencil_mask(GL_FRONT_AND_BACK, mask);
    glStencilMaskSeparate(gl, faces, mask) => gl.stencil_mask(faces, mask);
    glDepthFunc(gl, comparison) => set_named(&mut gl.state.render.depth.comparison, comparison);
    glDepthMask(gl, write) => set(&mut gl.state.render.depth.write, write != 0);

    glBlendColor(gl, r, g, b, a) => set(&mut gl.state.render.color.blend_constant, [r, g, b, a]);
    glBlendEquation(gl, mode) => gl.blend_equation(All, mode);
    glBlendEquationi(gl, buffer, mode) => gl.blend_equation(One(buffer), mode);
    glBlendEquationSeparate(gl, rgb, alpha) => gl.blend_equations(All, rgb, alpha);
    glBlendEquationSeparatei(gl, buffer, rgb, alpha) => gl.blend_equations(One(buffer), rgb, alpha);
    glBlendFunc(gl, from, to) => gl.blend_func(All, [from, to, from, to]);
    glBlendFunci(gl, buffer, from, to) => gl.blend_func(One(buffer), [from, to, from, to]);
    glBlendFuncSeparate(gl, from, to, alpha_from, alpha_to) => gl.blend_func(All, [from, to, alpha_from, alpha_to]);
    glBlendFuncSeparatei(gl, buffer, from, to, alpha_from, alpha_to) =>
        gl.blend_func(One(buffer), [from, to, alpha_from, alpha_to]);
    glLogicOp(gl, operation) => set_named(&mut gl.state.render.color.logic, operation);
    glColorMask(gl, r, g, b, a) => gl.color_mask(All, [r, g, b, a].map(|write| write != 0));
    glColorMaski(gl, buffer, r, g, b, a) => gl.color_mask(One(buffer), [r, g, b, a].map(|write| write != 0));
    glClampColor(gl, target, clamp) => gl.clamp_color(target, clamp);

    glClearColor(gl, r, g, b, a) => set(&mut gl.state.clear.color, [r, g, b, a]);
    // `glClear` gives an integer buffer the bits of the clear colour.
    glClearColorIiEXT | glClearColorIuiEXT (gl, r, g, b, a) => set(&mut gl.state.clear.color, bytemuck::cast([r, g, b, a]));
    glClearDepth(gl, depth) => gl.set_clear_depth(depth);
    glClearDepthf(gl, depth) => gl.set_clear_depth(depth.into());
    glClearStencil(gl, value) => set(&mut gl.state.clear.stencil, value);
}
