//! Current vertex attribute values.

use crate::exec::state::AttributeValue;
use crate::gl::state::{Component, unpack_attribute};
use crate::gl::vertex_array::Slot;
use crate::gl::{Context, GlResult};

/// Missing components are taken from (0, 0, 0, 1).
pub fn padded<T: Copy + From<u8>, const N: usize>(values: [T; N]) -> [T; 4] {
    std::array::from_fn(|index| values.get(index).copied().unwrap_or(u8::from(index == 3).into()))
}

pub fn plain<const N: usize>(gl: &mut Context, slot: Slot, values: [impl Component; N]) -> GlResult {
    float(gl, slot, values.map(Component::plain))
}

/// Hundreds of commands share these four instances.
#[inline(never)]
fn float<const N: usize>(gl: &mut Context, slot: Slot, values: [f32; N]) -> GlResult {
    gl.set_current_value(slot, AttributeValue::Float(padded(values)))
}

fn normalized<const N: usize>(gl: &mut Context, slot: Slot, values: [impl Component; N]) -> GlResult {
    plain(gl, slot, values.map(Component::normalized))
}

pub fn packed<const N: usize>(gl: &mut Context, slot: Slot, kind: u32, normalized: bool, bits: u32) -> GlResult {
    plain(gl, slot, unpack_attribute::<N>(kind, normalized, bits)?)
}

fn signed<const N: usize>(gl: &mut Context, index: u32, values: [impl Into<i32>; N]) -> GlResult {
    gl.set_current_value(Slot::generic(index)?, AttributeValue::Int(padded(values.map(Into::into))))
}

fn unsigned<const N: usize>(gl: &mut Context, index: u32, values: [impl Into<u32>; N]) -> GlResult {
    gl.set_current_value(Slot::generic(index)?, AttributeValue::Uint(padded(values.map(Into::into))))
}

fn double<const N: usize>(gl: &mut Context, index: u32, values: [f64; N]) -> GlResult {
    gl.set_current_value(Slot::generic(index)?, AttributeValue::Double(padded(values)))
}

commands! {
    glVertexAttrib1s | glVertexAttrib1f | glVertexAttrib1d (gl, index, x) => plain(gl, Slot::generic(index)?, [x]);
    glVertexAttrib1sv | glVertexAttrib1fv | glVertexAttrib1dv (gl, index, v) =>
        plain(gl, Slot::generic(index)?, v.array::<1>()?);
    glVertexAttrib2s | glVertexAttrib2f | glVertexAttrib2d (gl, index, x, y) =>
        plain(gl, Slot::generic(index)?, [x, y]);
    glVertexAttrib2sv | glVertexAttrib2fv | glVertexAttrib2dv (gl, index, v) =>
        plain(gl, Slot::generic(index)?, v.array::<2>()?);
    glVertexAttrib3s | glVertexAttrib3f | glVertexAttrib3d (gl, index, x, y, z) =>
        plain(gl, Slot::generic(index)?, [x, y, z]);
    glVertexAttrib3sv | glVertexAttrib3fv | glVertexAttrib3dv (gl, index, v) =>
        plain(gl, Slot::generic(index)?, v.array::<3>()?);
    glVertexAttrib4s | glVertexAttrib4f | glVertexAttrib4d (gl, index, x, y, z, w) =>
        plain(gl, Slot::generic(index)?, [x, y, z, w]);
    glVertexAttrib4sv | glVertexAttrib4fv | glVertexAttrib4dv | glVertexAttrib4bv
    | glVertexAttrib4iv | glVertexAttrib4ubv | glVertexAttrib4usv | glVertexAttrib4uiv (gl, index, v) =>
        plain(gl, Slot::generic(index)?, v.array::<4>()?);
    glVertexAttrib4Nub(gl, index, x, y, z, w) => normalized(gl, Slot::generic(index)?, [x, y, z, w]);
    glVertexAttrib4Nbv | glVertexAttrib4Nsv | glVertexAttrib4Niv | glVertexAttrib4Nubv
    | glVertexAttrib4Nusv | glVertexAttrib4Nuiv (gl, index, v) =>
        normalized(gl, Slot::generic(index)?, v.array::<4>()?);
    glVertexAttribI1i(gl, index, x) => signed(gl, index, [x]);
    glVertexAttribI1iv(gl, index, v) => signed(gl, index, v.array::<1>()?);
    glVertexAttribI2i(gl, index, x, y) => signed(gl, index, [x, y]);
    glVertexAttribI2iv(gl, index, v) => signed(gl, index, v.array::<2>()?);
    glVertexAttribI3i(gl, index, x, y, z) => signed(gl, index, [x, y, z]);
    glVertexAttribI3iv(gl, index, v) => signed(gl, index, v.array::<3>()?);
    glVertexAttribI4i(gl, index, x, y, z, w) => signed(gl, index, [x, y, z, w]);
    glVertexAttribI4iv | glVertexAttribI4bv | glVertexAttribI4sv (gl, index, v) => signed(gl, index, v.array::<4>()?);
    glVertexAttribI1ui(gl, index, x) => unsigned(gl, index, [x]);
    glVertexAttribI1uiv(gl, index, v) => unsigned(gl, index, v.array::<1>()?);
    glVertexAttribI2ui(gl, index, x, y) => unsigned(gl, index, [x, y]);
    glVertexAttribI2uiv(gl, index, v) => unsigned(gl, index, v.array::<2>()?);
    glVertexAttribI3ui(gl, index, x, y, z) => unsigned(gl, index, [x, y, z]);
    glVertexAttribI3uiv(gl, index, v) => unsigned(gl, index, v.array::<3>()?);
    glVertexAttribI4ui(gl, index, x, y, z, w) => unsigned(gl, index, [x, y, z, w]);
    glVertexAttribI4uiv | glVertexAttribI4ubv | glVertexAttribI4usv (gl, index, v) =>
        unsigned(gl, index, v.array::<4>()?);
    glVertexAttribL1d(gl, index, x) => double(gl, index, [x]);
    glVertexAttribL1dv(gl, index, v) => double(gl, index, v.array::<1>()?);
    glVertexAttribL2d(gl, index, x, y) => double(gl, index, [x, y]);
    glVertexAttribL2dv(gl, index, v) => double(gl, index, v.array::<2>()?);
    glVertexAttribL3d(gl, index, x, y, z) => double(gl, index, [x, y, z]);
    glVertexAttribL3dv(gl, index, v) => double(gl, index, v.array::<3>()?);
    glVertexAttribL4d(gl, index, x, y, z, w) => double(gl, index, [x, y, z, w]);
    glVertexAttribL4dv(gl, index, v) => double(gl, index, v.array::<4>()?);
    glVertexAttribP1ui(gl, index, kind, normalize, bits) =>
        packed::<1>(gl, Slot::generic(index)?, kind, normalize != 0, bits);
    glVertexAttribP1uiv(gl, index, kind, normalize, bits) =>
        packed::<1>(gl, Slot::generic(index)?, kind, normalize != 0, bits.read()?);
    glVertexAttribP2ui(gl, index, kind, normalize, bits) =>
        packed::<2>(gl, Slot::generic(index)?, kind, normalize != 0, bits);
    glVertexAttribP2uiv(gl, index, kind, normalize, bits) =>
        packed::<2>(gl, Slot::generic(index)?, kind, normalize != 0, bits.read()?);
    glVertexAttribP3ui(gl, index, kind, normalize, bits) =>
        packed::<3>(gl, Slot::generic(index)?, kind, normalize != 0, bits);
    glVertexAttribP3uiv(gl, index, kind, normalize, bits) =>
        packed::<3>(gl, Slot::generic(index)?, kind, normalize != 0, bits.read()?);
    glVertexAttribP4ui(gl, index, kind, normalize, bits) =>
        packed::<4>(gl, Slot::generic(index)?, kind, normalize != 0, bits);
    glVertexAttribP4uiv(gl, index, kind, normalize, bits) =>
        packed::<4>(gl, Slot::generic(index)?, kind, normalize != 0, bits.read()?);

    glColor3b | glColor3s | glColor3i | glColor3f | glColor3d | glColor3ub | glColor3us | glColor3ui (gl, r, g, b) =>
        normalized(gl, Slot::COLOR, [r, g, b]);
    glColor3bv | glColor3sv | glColor3iv | glColor3fv | glColor3dv | glColor3ubv | glColor3usv
    | glColor3uiv (gl, v) => normalized(gl, Slot::COLOR, v.array::<3>()?);
    glColor4b | glColor4s | glColor4i | glColor4f | glColor4d | glColor4ub | glColor4us | glColor4ui (gl, r, g, b, a) =>
        normalized(gl, Slot::COLOR, [r, g, b, a]);
    glColor4bv | glColor4sv | glColor4iv | glColor4fv | glColor4dv | glColor4ubv | glColor4usv
    | glColor4uiv (gl, v) => normalized(gl, Slot::COLOR, v.array::<4>()?);
    glColorP3ui(gl, kind, bits) => packed::<3>(gl, Slot::COLOR, kind, true, bits);
    glColorP3uiv(gl, kind, bits) => packed::<3>(gl, Slot::COLOR, kind, true, bits.read()?);
    glColorP4ui(gl, kind, bits) => packed::<4>(gl, Slot::COLOR, kind, true, bits);
    glColorP4uiv(gl, kind, bits) => packed::<4>(gl, Slot::COLOR, kind, true, bits.read()?);
    glSecondaryColor3b | glSecondaryColor3s | glSecondaryColor3i | glSecondaryColor3f
    | glSecondaryColor3d | glSecondaryColor3ub | glSecondaryColor3us | glSecondaryColor3ui (gl, r, g, b) =>
        normalized(gl, Slot::SECONDARY_COLOR, [r, g, b]);
    glSecondaryColor3bv | glSecondaryColor3sv | glSecondaryColor3iv | glSecondaryColor3fv
    | glSecondaryColor3dv | glSecondaryColor3ubv | glSecondaryColor3usv | glSecondaryColor3uiv (gl, v) =>
        normalized(gl, Slot::SECONDARY_COLOR, v.array::<3>()?);
    glSecondaryColorP3ui(gl, kind, bits) => packed::<3>(gl, Slot::SECONDARY_COLOR, kind, true, bits);
    glSecondaryColorP3uiv(gl, kind, bits) => packed::<3>(gl, Slot::SECONDARY_COLOR, kind, true, bits.read()?);
    glNormal3b | glNormal3s | glNormal3i | glNormal3f | glNormal3d (gl, x, y, z) =>
        normalized(gl, Slot::NORMAL, [x, y, z]);
    glNormal3bv | glNormal3sv | glNormal3iv | glNormal3fv | glNormal3dv (gl, v) =>
        normalized(gl, Slot::NORMAL, v.array::<3>()?);
    glNormalP3ui(gl, kind, bits) => packed::<3>(gl, Slot::NORMAL, kind, true, bits);
    glNormalP3uiv(gl, kind, bits) => packed::<3>(gl, Slot::NORMAL, kind, true, bits.read()?);
    glFogCoordf | glFogCoordd (gl, x) => plain(gl, Slot::FOG_COORDINATE, [x]);
    glFogCoordfv | glFogCoorddv (gl, v) => plain(gl, Slot::FOG_COORDINATE, v.array::<1>()?);
    glIndexs | glIndexi | glIndexf | glIndexd | glIndexub (gl, x) => plain(gl, Slot::COLOR_INDEX, [x]);
    glIndexsv | glIndexiv | glIndexfv | glIndexdv | glIndexubv (gl, v) => plain(gl, Slot::COLOR_INDEX, v.array::<1>()?);
    glEdgeFlag(gl, x) => plain(gl, Slot::EDGE_FLAG, [x]);
    glEdgeFlagv(gl, v) => plain(gl, Slot::EDGE_FLAG, v.array::<1>()?);

    glTexCoord1s | glTexCoord1i | glTexCoord1f | glTexCoord1d (gl, s) => plain(gl, Slot::FIRST_TEXTURE, [s]);
    glTexCoord1sv | glTexCoord1iv | glTexCoord1fv | glTexCoord1dv (gl, v) =>
        plain(gl, Slot::FIRST_TEXTURE, v.array::<1>()?);
    glTexCoord2s | glTexCoord2i | glTexCoord2f | glTexCoord2d (gl, s, t) => plain(gl, Slot::FIRST_TEXTURE, [s, t]);
    glTexCoord2sv | glTexCoord2iv | glTexCoord2fv | glTexCoord2dv (gl, v) =>
        plain(gl, Slot::FIRST_TEXTURE, v.array::<2>()?);
    glTexCoord3s | glTexCoord3i | glTexCoord3f | glTexCoord3d (gl, s, t, r) =>
        plain(gl, Slot::FIRST_TEXTURE, [s, t, r]);
    glTexCoord3sv | glTexCoord3iv | glTexCoord3fv | glTexCoord3dv (gl, v) =>
        plain(gl, Slot::FIRST_TEXTURE, v.array::<3>()?);
    glTexCoord4s | glTexCoord4i | glTexCoord4f | glTexCoord4d (gl, s, t, r, q) =>
        plain(gl, Slot::FIRST_TEXTURE, [s, t, r, q]);
    glTexCoord4sv | glTexCoord4iv | glTexCoord4fv | glTexCoord4dv (gl, v) =>
        plain(gl, Slot::FIRST_TEXTURE, v.array::<4>()?);
    glTexCoordP1ui(gl, kind, bits) => packed::<1>(gl, Slot::FIRST_TEXTURE, kind, false, bits);
    glTexCoordP1uiv(gl, kind, bits) => packed::<1>(gl, Slot::FIRST_TEXTURE, kind, false, bits.read()?);
    glTexCoordP2ui(gl, kind, bits) => packed::<2>(gl, Slot::FIRST_TEXTURE, kind, false, bits);
    glTexCoordP2uiv(gl, kind, bits) => packed::<2>(gl, Slot::FIRST_TEXTURE, kind, false, bits.read()?);
    glTexCoordP3ui(gl, kind, bits) => packed::<3>(gl, Slot::FIRST_TEXTURE, kind, false, bits);
    glTexCoordP3uiv(gl, kind, bits) => packed::<3>(gl, Slot::FIRST_TEXTURE, kind, false, bits.read()?);
    glTexCoordP4ui(gl, kind, bits) => packed::<4>(gl, Slot::FIRST_TEXTURE, kind, false, bits);
    glTexCoordP4uiv(gl, kind, bits) => packed::<4>(gl, Slot::FIRST_TEXTURE, kind, false, bits.read()?);
    glMultiTexCoord1s | glMultiTexCoord1i | glMultiTexCoord1f | glMultiTexCoord1d (gl, unit, s) =>
        plain(gl, Slot::texture(unit)?, [s]);
    glMultiTexCoord1sv | glMultiTexCoord1iv | glMultiTexCoord1fv | glMultiTexCoord1dv (gl, unit, v) =>
        plain(gl, Slot::texture(unit)?, v.array::<1>()?);
    glMultiTexCoord2s | glMultiTexCoord2i | glMultiTexCoord2f | glMultiTexCoord2d (gl, unit, s, t) =>
        plain(gl, Slot::texture(unit)?, [s, t]);
    glMultiTexCoord2sv | glMultiTexCoord2iv | glMultiTexCoord2fv | glMultiTexCoord2dv (gl, unit, v) =>
        plain(gl, Slot::texture(unit)?, v.array::<2>()?);
    glMultiTexCoord3s | glMultiTexCoord3i | glMultiTexCoord3f | glMultiTexCoord3d (gl, unit, s, t, r) =>
        plain(gl, Slot::texture(unit)?, [s, t, r]);
    glMultiTexCoord3sv | glMultiTexCoord3iv | glMultiTexCoord3fv | glMultiTexCoord3dv (gl, unit, v) =>
        plain(gl, Slot::texture(unit)?, v.array::<3>()?);
    glMultiTexCoord4s | glMultiTexCoord4i | glMultiTexCoord4f | glMultiTexCoord4d (gl, unit, s, t, r, q) =>
        plain(gl, Slot::texture(unit)?, [s, t, r, q]);
    glMultiTexCoord4sv | glMultiTexCoord4iv | glMultiTexCoord4fv | glMultiTexCoord4dv (gl, unit, v) =>
        plain(gl, Slot::texture(unit)?, v.array::<4>()?);
    glMultiTexCoordP1ui(gl, unit, kind, bits) => packed::<1>(gl, Slot::texture(unit)?, kind, false, bits);
    glMultiTexCoordP1uiv(gl, unit, kind, bits) => packed::<1>(gl, Slot::texture(unit)?, kind, false, bits.read()?);
    glMultiTexCoordP2ui(gl, unit, kind, bits) => packed::<2>(gl, Slot::texture(unit)?, kind, false, bits);
    glMultiTexCoordP2uiv(gl, unit, kind, bits) => packed::<2>(gl, Slot::texture(unit)?, kind, false, bits.read()?);
    glMultiTexCoordP3ui(gl, unit, kind, bits) => packed::<3>(gl, Slot::texture(unit)?, kind, false, bits);
    glMultiTexCoordP3uiv(gl, unit, kind, bits) => packed::<3>(gl, Slot::texture(unit)?, kind, false, bits.read()?);
    glMultiTexCoordP4ui(gl, unit, kind, bits) => packed::<4>(gl, Slot::texture(unit)?, kind, false, bits);
    glMultiTexCoordP4uiv(gl, unit, kind, bits) => packed::<4>(gl, Slot::texture(unit)?, kind, false, bits.read()?);
}
