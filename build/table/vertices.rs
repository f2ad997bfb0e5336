//! Current vertex attributes, and vertices given one at a time.

use super::*;

#[rustfmt::skip]
pub fn rows() -> Vec<Row> {
    vec![
        listed("glVertexAttrib1s glVertexAttrib1f glVertexAttrib1d glVertexAttrib1sv glVertexAttrib1fv \
            glVertexAttrib1dv glVertexAttrib2s glVertexAttrib2f glVertexAttrib2d glVertexAttrib2sv \
            glVertexAttrib2fv glVertexAttrib2dv glVertexAttrib3s glVertexAttrib3f glVertexAttrib3d \
            glVertexAttrib3sv glVertexAttrib3fv glVertexAttrib3dv glVertexAttrib4s glVertexAttrib4f \
            glVertexAttrib4d glVertexAttrib4sv glVertexAttrib4fv glVertexAttrib4dv glVertexAttrib4bv \
            glVertexAttrib4iv glVertexAttrib4ubv glVertexAttrib4usv glVertexAttrib4uiv glVertexAttrib4Nub \
            glVertexAttrib4Nbv glVertexAttrib4Nsv glVertexAttrib4Niv glVertexAttrib4Nubv glVertexAttrib4Nusv \
            glVertexAttrib4Nuiv glVertexAttribI1i glVertexAttribI1iv glVertexAttribI2i glVertexAttribI2iv \
            glVertexAttribI3i glVertexAttribI3iv glVertexAttribI4i glVertexAttribI4iv glVertexAttribI4bv \
            glVertexAttribI4sv glVertexAttribI1ui glVertexAttribI1uiv glVertexAttribI2ui glVertexAttribI2uiv \
            glVertexAttribI3ui glVertexAttribI3uiv glVertexAttribI4ui glVertexAttribI4uiv glVertexAttribI4ubv \
            glVertexAttribI4usv glVertexAttribL1d glVertexAttribL1dv glVertexAttribL2d glVertexAttribL2dv \
            glVertexAttribL3d glVertexAttribL3dv glVertexAttribL4d glVertexAttribL4dv glVertexAttribP1ui \
            glVertexAttribP1uiv glVertexAttribP2ui glVertexAttribP2uiv glVertexAttribP3ui glVertexAttribP3uiv \
            glVertexAttribP4ui glVertexAttribP4uiv glColor3b glColor3s glColor3i glColor3f glColor3d glColor3ub \
            glColor3us glColor3ui glColor3bv glColor3sv glColor3iv glColor3fv glColor3dv glColor3ubv glColor3usv \
            glColor3uiv glColor4b glColor4s glColor4i glColor4f glColor4d glColor4ub glColor4us glColor4ui \
            glColor4bv glColor4sv glColor4iv glColor4fv glColor4dv glColor4ubv glColor4usv glColor4uiv \
            glColorP3ui glColorP3uiv glColorP4ui glColorP4uiv glSecondaryColor3b glSecondaryColor3s \
            glSecondaryColor3i glSecondaryColor3f glSecondaryColor3d glSecondaryColor3ub glSecondaryColor3us \
            glSecondaryColor3ui glSecondaryColor3bv glSecondaryColor3sv glSecondaryColor3iv glSecondaryColor3fv \
            glSecondaryColor3dv glSecondaryColor3ubv glSecondaryColor3usv glSecondaryColor3uiv \
            glSecondaryColorP3ui glSecondaryColorP3uiv glNormal3b glNormal3s glNormal3i glNormal3f glNormal3d \
            glNormal3bv glNormal3sv glNormal3iv glNormal3fv glNormal3dv glNormalP3ui glNormalP3uiv glFogCoordf \
            glFogCoordd glFogCoordfv glFogCoorddv glIndexs glIndexi glIndexf glIndexd glIndexub glIndexsv \
            glIndexiv glIndexfv glIndexdv glIndexubv glEdgeFlag glEdgeFlagv glTexCoord1s glTexCoord1i \
            glTexCoord1f glTexCoord1d glTexCoord1sv glTexCoord1iv glTexCoord1fv glTexCoord1dv glTexCoord2s \
            glTexCoord2i glTexCoord2f glTexCoord2d glTexCoord2sv glTexCoord2iv glTexCoord2fv glTexCoord2dv \
            glTexCoord3s glTexCoord3i glTexCoord3f glTexCoord3d glTexCoord3sv glTexCoord3iv glTexCoord3fv \
            glTexCoord3dv glTexCoord4s glTexCoord4i glTexCoord4f glTexCoord4d glTexCoord4sv glTexCoord4iv \
            glTexCoord4fv glTexCoord4dv glTexCoordP1ui glTexCoordP1uiv glTexCoordP2ui glTexCoordP2uiv \
            glTexCoordP3ui glTexCoordP3uiv glTexCoordP4ui glTexCoordP4uiv glMultiTexCoord1s glMultiTexCoord1i \
            glMultiTexCoord1f glMultiTexCoord1d glMultiTexCoord1sv glMultiTexCoord1iv glMultiTexCoord1fv \
            glMultiTexCoord1dv glMultiTexCoord2s glMultiTexCoord2i glMultiTexCoord2f glMultiTexCoord2d \
            glMultiTexCoord2sv glMultiTexCoord2iv glMultiTexCoord2fv glMultiTexCoord2dv glMultiTexCoord3s \
            glMultiTexCoord3i glMultiTexCoord3f glMultiTexCoord3d glMultiTexCoord3sv glMultiTexCoord3iv \
            glMultiTexCoord3fv glMultiTexCoord3dv glMultiTexCoord4s glMultiTexCoord4i glMultiTexCoord4f \
            glMultiTexCoord4d glMultiTexCoord4sv glMultiTexCoord4iv glMultiTexCoord4fv glMultiTexCoord4dv \
            glMultiTexCoordP1ui glMultiTexCoordP1uiv glMultiTexCoordP2ui glMultiTexCoordP2uiv glMultiTexCoordP3ui \
            glMultiTexCoordP3uiv glMultiTexCoordP4ui glMultiTexCoordP4uiv")
            .inside_begin_end(),

        listed("glBegin glRects glRecti glRectf glRectd glRectsv glRectiv glRectfv glRectdv"),
        listed("glEnd glVertex2s glVertex2i glVertex2f glVertex2d glVertex2sv glVertex2iv glVertex2fv glVertex2dv \
            glVertex3s glVertex3i glVertex3f glVertex3d glVertex3sv glVertex3iv glVertex3fv glVertex3dv \
            glVertex4s glVertex4i glVertex4f glVertex4d glVertex4sv glVertex4iv glVertex4fv glVertex4dv \
            glVertexP2ui glVertexP2uiv glVertexP3ui glVertexP3uiv glVertexP4ui glVertexP4uiv")
            .inside_begin_end(),
    ]
}
