//! The commands that only OpenGL ES 1.1 has. It has no display lists.

use super::Extent::*;
use super::*;

#[rustfmt::skip]
pub fn rows() -> Vec<Row> {
    vec![
        immediate("glAlphaFuncx glClearColorx glClearDepthx glClipPlanef glClipPlanex glColor4x glDepthRangex glFogx \
            glFrustumf glFrustumx glGetClipPlanef glGetClipPlanex glLightModelx glLightx glLineWidthx glLoadMatrixx \
            glMaterialx glMultMatrixx glMultiTexCoord4x glNormal3x glOrthof glOrthox glPointParameterx glPointSizex \
            glPolygonOffsetx glRotatex glSampleCoveragex glScalex glTexEnvx glTexParameterx glTranslatex"),
        immediate("glFogxv glLightModelxv glMaterialxv").reads("param", Values("pname", Family::FixedFunction)),
        immediate("glLightxv glTexEnvxv").reads("params", Values("pname", Family::FixedFunction)),
        immediate("glPointParameterxv").reads("params", Values("pname", Family::Point)),
        immediate("glTexParameterxv").reads("params", Values("pname", Family::Texture)),
        immediate("glGetFixedv glGetLightxv glGetMaterialxv glGetTexEnvxv glGetTexParameterxv").writes("params", Answer),
        immediate("glPointSizePointerOES").reads("pointer", Address),
    ]
}
