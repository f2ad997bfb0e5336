//! Curves and patches.

use super::canvas::*;
use super::fixed_functions::points;
use super::prelude::*;
use super::render_modes::fed_back;

pub fn cases() -> Vec<Case> {
    cases![Compatibility: curves_leave_current_values, derived_normals, meshes, maps_are_read_back, bad_maps]
}

/// A square over the viewport, which rises towards the viewer as x grows.
fn enable_slope() {
    let corners: [f32; 12] = [-1.0, -1.0, -1.0, -1.0, 1.0, -1.0, 1.0, -1.0, 1.0, 1.0, 1.0, 1.0];
    glMap2f(GL_MAP2_VERTEX_3, 0.0, 1.0, 6, 2, 0.0, 1.0, 3, 2, &corners);
    glEnable(GL_MAP2_VERTEX_3);
}

fn curves_leave_current_values() {
    let _canvas = Canvas::new([4, 4], GL_RGBA8, 0);
    glMap1d(GL_MAP1_VERTEX_3, 2.0, 4.0, 4, 3, &[-1.0, 0.0, 0.0, 9.0, 0.0, 1.0, 0.0, 9.0, 1.0, 0.0, 0.0]);
    glMap1f(GL_MAP1_COLOR_4, 3.0, 5.0, 4, 2, &[0.25; 8]);
    glMap1f(GL_MAP1_TEXTURE_COORD_1, 0.0, 1.0, 1, 1, &[7.0]);
    glMap1f(GL_MAP1_TEXTURE_COORD_2, 0.0, 1.0, 2, 1, &[5.0, 6.0]);
    for map in [GL_MAP1_VERTEX_3, GL_MAP1_COLOR_4, GL_MAP1_TEXTURE_COORD_1, GL_MAP1_TEXTURE_COORD_2] {
        glEnable(map);
    }
    let found = fed_back(GL_3D_COLOR_TEXTURE, || {
        points(|| {
            glEvalCoord1f(3.0);
            glVertex2f(0.0, 0.0);
        });
    });
    assert_eq!(found[1..12], [2.0, 3.0, 0.5, 0.25, 0.25, 0.25, 0.25, 5.0, 6.0, 0.0, 1.0]);
    assert_eq!(found[16..], [1.0, 1.0, 1.0, 1.0, 0.0, 0.0, 0.0, 1.0]);
}

fn derived_normals() {
    let _canvas = Canvas::new([4, 4], GL_RGBA8, 0);
    enable_slope();
    glEnable(GL_AUTO_NORMAL);
    for coordinate in 0..3 {
        glTexGeni(GL_S + coordinate, GL_TEXTURE_GEN_MODE, GL_NORMAL_MAP as i32);
        glEnable(GL_TEXTURE_GEN_S + coordinate);
    }
    let normal = || fed_back(GL_3D_COLOR_TEXTURE, || points(|| glEvalCoord2f(0.5, 0.25)))[8..11].to_vec();
    assert_near(&normal(), &[-0.5f32.sqrt(), 0.0, 0.5f32.sqrt()], 1e-6);
    // A vertex shader gets the normal at its own length.
    let shader = "void main() { gl_Position = gl_Vertex; gl_TexCoord[0] = gl_Normal.xyzz; }";
    glUseProgram(link(&[(GL_VERTEX_SHADER, shader)]));
    assert_eq!(normal(), [-4.0, 0.0, 4.0]);
}

fn meshes() {
    let canvas = Canvas::new([4, 2], GL_RGBA8, 0);
    glNewList(1, GL_COMPILE);
    enable_slope();
    glMapGrid2f(4, 0.0, 1.0, 2, 0.0, 1.0);
    glEvalMesh2(GL_FILL, 1, 3, 0, 1);
    glEndList();
    glPushAttrib(GL_EVAL_BIT);
    glCallList(1);
    assert_eq!(canvas.take_picture(), ["....", ".11."]);
    assert_eq!(fed_back(GL_2D, || points(|| glEvalPoint2(1, 2)))[1..], [1.0, 2.0]);
    assert_eq!(fed_back(GL_2D, || glEvalMesh2(GL_POINT, 0, 2, 0, 1)).len(), 6 * 3);
    assert_eq!(fed_back(GL_2D, || glEvalMesh2(GL_LINE, 0, 2, 0, 1)).len(), 7 * 5);
    glPopAttrib();
    assert_eq!((integers(GL_MAP2_GRID_SEGMENTS), glIsEnabled(GL_MAP2_VERTEX_3)), ([1, 1], 0));
}

fn maps_are_read_back() {
    assert_eq!(written(|out| glGetMapiv(GL_MAP2_NORMAL, GL_COEFF, out)), [0, 0, 1]);
    glMap2f(GL_MAP2_INDEX, 1.0, 2.0, 1, 2, 3.0, 4.0, 2, 3, &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    assert_eq!(written(|out| glGetMapiv(GL_MAP2_INDEX, GL_COEFF, out)), [1, 3, 5, 2, 4, 6]);
    assert_eq!(written(|out| glGetMapiv(GL_MAP2_INDEX, GL_DOMAIN, out)), [1, 2, 3, 4]);
    assert_eq!(written(|out| glGetnMapiv(GL_MAP2_INDEX, GL_ORDER, 8, out)), [2, 3]);
    refused(GL_INVALID_OPERATION, |out| glGetnMapiv(GL_MAP2_INDEX, GL_ORDER, 7, out));
}

fn bad_maps() {
    for (target, end, stride, order, error) in [
        (GL_MAP2_NORMAL, 1.0, 3, 1, GL_INVALID_ENUM),
        (GL_MAP1_NORMAL, 0.0, 3, 1, GL_INVALID_VALUE),
        (GL_MAP1_NORMAL, 1.0, 2, 1, GL_INVALID_VALUE),
        (GL_MAP1_NORMAL, 1.0, 3, 0, GL_INVALID_VALUE),
        (GL_MAP1_NORMAL, 1.0, 3, integer(GL_MAX_EVAL_ORDER) + 1, GL_INVALID_VALUE),
    ] {
        glMap1f(target, 0.0, end, stride, order, &[0.0; 3]);
        expect_error(error);
    }
    glEvalMesh1(GL_FILL, 0, 1);
    expect_error(GL_INVALID_ENUM);
    enable_slope();
    glEvalMesh2(GL_POINT, i32::MIN, i32::MAX, i32::MIN, i32::MAX);
    expect_error(GL_OUT_OF_MEMORY);
}
