//! Display lists, matrices, lighting, and the rest of the fixed functions.

use super::Extent::*;
use super::*;

#[rustfmt::skip]
pub fn rows() -> Vec<Row> {
    vec![
        immediate("glGenLists glDeleteLists glIsList glNewList glEndList glPushClientAttrib glPopClientAttrib \
            glGetnPolygonStippleARB"),
        listed("glCallList").inside_begin_end(),
        listed("glCallLists").inside_begin_end().reads("lists", ListNames),
        listed("glListBase glPushAttrib glPopAttrib glRasterPos2s glRasterPos2i glRasterPos2f glRasterPos2d \
            glRasterPos2sv glRasterPos2iv glRasterPos2fv glRasterPos2dv glRasterPos3s glRasterPos3i glRasterPos3f \
            glRasterPos3d glRasterPos3sv glRasterPos3iv glRasterPos3fv glRasterPos3dv glRasterPos4s glRasterPos4i \
            glRasterPos4f glRasterPos4d glRasterPos4sv glRasterPos4iv glRasterPos4fv glRasterPos4dv glWindowPos2s \
            glWindowPos2i glWindowPos2f glWindowPos2d glWindowPos2sv glWindowPos2iv glWindowPos2fv glWindowPos2dv \
            glWindowPos3s glWindowPos3i glWindowPos3f glWindowPos3d glWindowPos3sv glWindowPos3iv glWindowPos3fv \
            glWindowPos3dv glPixelZoom glCopyPixels"),
        listed("glDrawPixels").reads("pixels", Pixels(2)),
        listed("glBitmap").reads("bitmap", Bitmap),
        listed("glPolygonStipple").reads("mask", Stipple),
        immediate("glGetPolygonStipple").writes("mask", Stipple),
        immediate("glGetnPolygonStipple").writes("pattern", each("bufSize")),
        listed("glAccum glClearAccum glClearIndex glIndexMask glPixelTransferf glPixelTransferi"),
        listed("glPixelMapfv glPixelMapuiv glPixelMapusv").corrects("values", NewPixelMap),
        immediate("glGetPixelMapfv glGetPixelMapuiv glGetPixelMapusv").writes("values", PixelMap),
        immediate("glGetnPixelMapfv glGetnPixelMapuiv glGetnPixelMapusv").corrects("values", PixelMap),
        // The imaging subset.
        immediate("glGetnColorTable glGetnConvolutionFilter glGetnHistogram glGetnMinmax glGetnSeparableFilter")
            .not_implemented(),

        immediate("glLockArraysEXT glUnlockArraysEXT"),
        immediate("glVertexPointerEXT glNormalPointerEXT glColorPointerEXT glIndexPointerEXT glEdgeFlagPointerEXT \
            glTexCoordPointerEXT")
            .reads("pointer", Address),

        immediate("glGenProgramsARB glDeleteProgramsARB glIsProgramARB glGetProgramivARB \
            glGetProgramEnvParameterfvARB glGetProgramEnvParameterdvARB glGetProgramLocalParameterfvARB \
            glGetProgramLocalParameterdvARB"),
        immediate("glGetProgramStringARB").writes("string", Answer),
        listed("glBindProgramARB glProgramStringARB glProgramEnvParameter4fARB glProgramEnvParameter4dARB \
            glProgramEnvParameter4fvARB glProgramEnvParameter4dvARB glProgramEnvParameters4fvEXT \
            glProgramLocalParameter4fARB glProgramLocalParameter4dARB glProgramLocalParameter4fvARB \
            glProgramLocalParameter4dvARB glProgramLocalParameters4fvEXT"),

        immediate("glRenderMode"),
        immediate("glSelectBuffer glFeedbackBuffer").writes("buffer", Kept("size")),
        listed("glInitNames glLoadName glPushName glPopName glPassThrough"),

        listed("glMap1f glMap1d").reads("points", ControlPoints(1)),
        listed("glMap2f glMap2d").reads("points", ControlPoints(2)),
        listed("glMapGrid1f glMapGrid1d glMapGrid2f glMapGrid2d glEvalMesh1 glEvalMesh2"),
        listed("glEvalCoord1d glEvalCoord1dv glEvalCoord1f glEvalCoord1fv glEvalCoord2d glEvalCoord2dv glEvalCoord2f \
            glEvalCoord2fv glEvalPoint1 glEvalPoint2")
            .inside_begin_end(),
        immediate("glGetMapdv glGetMapfv glGetMapiv").writes("v", Answer),
        immediate("glGetnMapdv glGetnMapfv glGetnMapiv").corrects("v", Answer),

        listed("glMatrixMode glPushMatrix glPopMatrix glLoadIdentity glLoadMatrixf glLoadMatrixd \
            glLoadTransposeMatrixf glLoadTransposeMatrixd glMultMatrixf glMultMatrixd glMultTransposeMatrixf \
            glMultTransposeMatrixd glTranslatef glTranslated glScalef glScaled glRotatef glRotated glOrtho \
            glFrustum glClipPlane"),
        immediate("glGetClipPlane"),

        listed("glLightf glLighti glLightModelf glLightModeli glColorMaterial glTexEnvf glTexEnvi glTexGenf glTexGeni \
            glTexGend glFogf glFogi"),
        listed("glLightfv glLightiv glLightModelfv glLightModeliv glTexEnvfv glTexEnviv glTexGenfv glTexGeniv \
            glTexGendv glFogfv glFogiv")
            .reads("params", Values("pname", Family::FixedFunction)),
        immediate("glGetLightfv glGetLightiv glGetMaterialfv glGetMaterialiv glGetTexEnvfv glGetTexEnviv \
            glGetTexGenfv glGetTexGeniv glGetTexGendv")
            .writes("params", Answer),
        listed("glMaterialf glMateriali").inside_begin_end(),
        listed("glMaterialfv glMaterialiv").inside_begin_end().reads("params", Values("pname", Family::FixedFunction)),
    ]
}
